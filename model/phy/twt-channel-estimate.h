// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CHANNEL_ESTIMATE_H
#define TWT_CHANNEL_ESTIMATE_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/**
 * One station's channel as an AP can measure it, from the RSSI of its frames and the power that
 * they state. Gains are SNRs per watt, by band, and times are in seconds.
 */
class TwtChannelEstimate
{
  public:
    /// Starts from one gain on all bands.
    TwtChannelEstimate(uint32_t bands, double gain);

    /// Takes in the gain of a frame on the bands from first to last.
    void Measure(double now, uint32_t first, uint32_t last, double gain);
    /// Widens the margin after a grant that failed, and narrows it after one that did not.
    void NotifyGrantResult(bool succeeded);
    /**
     * Fills in the gains to count on: the recent one of a band, if recent ones have predicted
     * better than the station's mean, or else that mean; less the margin. The margin takes no
     * gain below the floor, since a station that is never tried could not earn it back.
     */
    void GetGains(double now, double floor, double* gains) const;

    /// The margin, as a ratio of at least 1.
    double GetMargin() const;

  private:
    struct Sample
    {
        double db{0};
        double time{-1e9};
    };

    std::vector<Sample> m_samples;
    double m_meanDb;
    double m_marginDb{0};
    uint32_t m_failures{0};  ///< in a row
    double m_boostDb{0};     ///< on top of the margin, after many of those
    double m_meanError{0};   ///< of predictions, in dB squared
    double m_recentError{0}; ///< likewise
};

/// @}

} // namespace ns3

#endif /* TWT_CHANNEL_ESTIMATE_H */
