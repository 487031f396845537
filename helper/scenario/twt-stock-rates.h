// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_RATES_H
#define TWT_STOCK_RATES_H

#include "twt-scenario.h"

#include "ns3/net-device-container.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/**
 * The MCS of each link under stock access, and each stock station's transmit power. They follow
 * from the thresholds and the channel that a TWT AP goes by.
 */
class TwtStockRates : public SimpleRefCount<TwtStockRates>
{
  public:
    /// The longest A-MSDU that HT allows. A longer one would save under a thousandth more.
    static constexpr uint32_t AMSDU_BYTES = 7935;

    /// For a measurement from a start; null if no station contends.
    static Ptr<TwtStockRates> Make(const TwtScenario& scenario, Time start);

    /// The constant MCS that carries the most from a station, fading included.
    int GetMcs(uint32_t station) const;
    /// The lowest of those of the stations that contend.
    int GetLowestMcs() const;
    /// Sets the powers and the rate managers of a link of the devices: the AP's, then the
    /// stations'.
    void Install(const NetDeviceContainer& devices, uint8_t link);

  private:
    /// One direction between a station and the AP.
    struct Link
    {
        double power;   ///< watts that the sender can count on
        uint32_t bytes; ///< of the longest payload in a frame
        int maxMcs;
        Ptr<const TwtMcsLinkModel> rates;
        int mcs{0}; ///< the best constant one
    };

    struct Station
    {
        double power; ///< watts that its PHY is set to
        Link uplink;
        Link downlink;
    };

    TwtStockRates(const TwtScenario& scenario, Time start);

    Station Choose(uint32_t station, Ptr<const TwtMcsLinkModel> rates, bool overloaded) const;
    /// Gives a station the power and MCS that cost the least energy, if its PPDUs may be longer by
    /// a ratio.
    void SaveEnergy(uint32_t station, double slowdown);
    /// Gives a station the least of the radio's listed powers that reaches its own.
    void KeepToPowerLevels(uint32_t station);
    /// Gains of a station that are equally likely.
    std::vector<double> SampleGains(uint32_t station, const TwtLinkModel& rates) const;
    /// Sets a link's MCS for gains that are equally likely. Returns what it carries, in any unit.
    double ChooseMcs(Link& link, const std::vector<double>& gains) const;
    /// A station's SNR per watt over its whole width.
    double GetGain(const TwtRandom& random,
                   uint32_t station,
                   const TwtLinkModel& rates,
                   int64_t block) const;
    /// The MCS of a PPDU that begins now.
    int GetPresentMcs(uint32_t station, Link link) const;
    /// That which the AP uses for a station, in its triggers too.
    int GetApMcs(uint32_t station) const;

    TwtScenario m_scenario;
    TwtProblem m_problem;
    TwtRandom m_fades;
    Time m_start;
    std::vector<Station> m_stations;
};

/// @}

} // namespace ns3

#endif /* TWT_STOCK_RATES_H */
