// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FLOW_LOAD_H
#define TWT_FLOW_LOAD_H

#include "ns3/twt-problem.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// What all of a station's flows in one direction ask of the channel, if they contend for it.
struct TwtFlowLoad
{
    Time latency{Time::Max()}; ///< the shortest of their deadlines; Time::Max() if there is no flow
    Time period;               ///< between bursts, if there is one flow and it is periodic
    bool equalBursts{false};   ///< its bursts are all alike
    double bursts{0};          ///< a second
    double share{0};           ///< of all time that their MPDUs take
    double overhead{0};        ///< the seconds that one channel access adds
    double byteTime{0}; ///< the seconds that a byte takes in the uplink, even if there is no flow
    bool inReach{true}; ///< likewise, whether it has the SNR for triggers at their usual 24 Mb/s

    /// The airtime of a mean burst, with its access.
    Time GetBurstAirtime() const;
    /// The longest wake interval that suits them, or 0 if they cannot wait at all.
    Time GetLongestInterval() const;
    /// The share of all time that their accesses take, if they wait for as long as they can.
    double GetOverheadShare() const;
};

/// Works out the loads of stations, and remembers the flows that it has drawn bursts from.
class TwtLoadCalculator
{
  public:
    /// The loads of a station.
    struct Station
    {
        TwtFlowLoad uplink;
        TwtFlowLoad downlink;
    };

    /// The load of each station of a problem, at its link's fastest MCS. Saturated flows have none.
    std::vector<Station> Calculate(const TwtProblem& problem);

  private:
    /// What a flow offers in a second.
    struct Rates
    {
        double bursts{0};
        double bytes{0}; ///< of A-MPDU subframes
    };

    static Rates Measure(const TwtTraffic& flow);

    std::map<Ptr<TwtTraffic>, Rates> m_rates;
};

/// @}

} // namespace ns3

#endif /* TWT_FLOW_LOAD_H */
