// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCENARIO_H
#define TWT_SCENARIO_H

#include "twt-results.h"

#include "ns3/twt-grouping.h"
#include "ns3/twt-radio.h"

namespace ns3
{

/// One BSS to simulate, in either engine. The defaults are the paper's, but for the stations.
struct TwtScenario
{
    /// The planner's stream. The channel has the next, and each station one of those after.
    static constexpr int64_t FIRST_STREAM = 0;

    TwtScenario();

    Time duration{Seconds(10)};        ///< measured time
    Time block{MilliSeconds(1)};       ///< between decisions
    TwtRadio radio;                    ///< the packet engine sets its PHYs to match
    bool shannon{false};               ///< the slotted engine's rates are Shannon's, not the MCSs'
    Ptr<const TwtChannelModel> fading; ///< null for a fixed loss
    double loss{65};                   ///< dB, when there is no fading
    std::vector<TwtGroup> groups;      ///< offsets count from the start of the measurement
    ObjectFactory grouping{"ns3::TwtGreedyGrouping"}; ///< makes a TwtGrouping
    ObjectFactory allocator{"ns3::TwtDppAllocator"};  ///< makes a TwtAllocator
    std::vector<TwtStationProfile> stations;          ///< each needs traffic

    /// Adds stations that repeat the paper's mix: three video, three CBR-1 and two CBR-2.
    void AddMixedLoad(uint32_t count, double averagePower = 0.05);

    /// The scenario as the slotted model sees it.
    TwtProblem MakeProblem() const;
    /// The draws of the measured run, which are the same in both engines.
    TwtDraws MakeDraws() const;
    /// Plans the groups for the slotted engine.
    TwtPlan Plan() const;
    /// Runs a plan in the slotted engine.
    TwtResults RunSlotted(const TwtPlan& plan, const TwtObservers& observers = {}) const;
};

} // namespace ns3

#endif /* TWT_SCENARIO_H */
