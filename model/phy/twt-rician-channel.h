// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RICIAN_CHANNEL_H
#define TWT_RICIAN_CHANNEL_H

#include "ns3/nstime.h"
#include "ns3/twt-channel-model.h"

#include <complex>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

struct TwtRadio;

/// How fading differs from Rayleigh fading that is independent for each resource unit (RU) and
/// coherence time.
struct TwtFadingSpec
{
    double kFactor{0}; ///< the power of the direct path over that of the scattered ones
    /// The largest Doppler shift in hertz; if 0, a fade lasts for the coherence time.
    double doppler{0};
    /// Hertz at which powers correlate by a half; if 0, RUs fade independently.
    double coherenceBandwidth{0};

    /// Whether any field is set, so that the fading differs from that Rayleigh fading.
    bool IsSet() const
    {
        return kFactor > 0 || doppler > 0 || coherenceBandwidth > 0;
    }
};

/**
 * Rician fading with a mean power of 1. The scattered part is Gaussian. In time it has Clarke's
 * correlation, and in frequency that of an exponential delay profile.
 */
class TwtRicianChannel : public TwtChannelModel
{
  public:
    /**
     * The fades of a radio's RUs; null unless the spec is set. Throws TwtConfigError without GSL.
     *
     * @param spec how they differ
     * @param coherence how long one lasts, without a Doppler shift
     * @param block the time between the gains
     * @param radio whose layout of RUs they are for
     */
    static Ptr<const TwtRicianChannel> Make(const TwtFadingSpec& spec,
                                            Time coherence,
                                            Time block,
                                            const TwtRadio& radio);

    /// Returns a channel that applies this fading to the gains of another model.
    Ptr<const TwtChannelModel> WithMean(Ptr<const TwtChannelModel> mean) const;
    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override;
    /// Multiplies gains[0 .. rus) by the fades of a block.
    void Fade(const TwtRandom& random,
              uint32_t station,
              int64_t block,
              uint32_t rus,
              double* gains) const;

  private:
    using Complex = std::complex<double>;

    /// Fills in the value of each independent mode.
    void DrawModes(const TwtRandom& draws, int64_t block, std::vector<Complex>& modes) const;

    Ptr<const TwtChannelModel> m_mean; ///< null for gains of 1
    double m_kFactor{0};
    double m_phaseStep{0};                     ///< radians of the Doppler shift in a block
    int64_t m_coherence{1};                    ///< blocks
    std::vector<std::vector<Complex>> m_modes; ///< each one's amplitude on each RU
    std::vector<double> m_series; ///< the weights of a mode's draws, by phase and then by order
};

/// @}

} // namespace ns3

#endif /* TWT_RICIAN_CHANNEL_H */
