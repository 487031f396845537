// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_CONTEXT_H
#define TWT_AP_CONTEXT_H

#include "../../phy/twt-channel-view.h"
#include "twt-backlog-estimate.h"
#include "twt-membership.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-problem.h"

#include <deque>

namespace ns3
{

/// What the AP knows of a station that was declared to it.
struct TwtApStation
{
    /// After so many triggers in a row with no answer, it counts as gone until it answers one.
    static constexpr uint32_t MAX_MISSED = 8;

    Mac48Address address;
    TwtStationProfile profile;
    uint32_t group{0}; ///< that the plan gives it
    TwtMembership membership;
    TwtBacklogEstimate backlog;
    std::optional<TwtPowerAccount> account; ///< as its last group left it

    Time lastHeard{Time::Min()}; ///< any frame
    Time asleepUntil;            ///< after a period that was ended early
    uint32_t missed{0};          ///< triggers in a row
    Time lastTriggered;
    bool failed{false};    ///< its last grant did
    uint32_t delivered{0}; ///< data frames since then
    double rssi{0};        ///< of its last TB PPDU, in dBm

    /// Until when the AP may send to it: now if it sleeps, and Time::Max() with no agreement.
    Time GetAwakeUntil(Time now) const
    {
        const auto& agreement = membership.GetCurrent();
        if (!agreement)
        {
            return Time::Max();
        }
        const bool unannounced =
            agreement->announced && lastHeard < agreement->periods.GetLastStart(now);
        return now < asleepUntil || unannounced ? now : agreement->GetPeriodEnd(now);
    }
};

/// What the parts of a TWT AP share.
struct TwtApContext
{
    TwtRadio radio;                     ///< of the BSS
    Ptr<const TwtMcsLinkModel> link;    ///< made from the radio
    Ptr<TwtUplink> uplink;              ///< the channel
    std::optional<TwtChannelView> view; ///< what the AP knows of it
    Time origin;                        ///< from which offsets, blocks and budgets count
    Time block;                         ///< between Basic Triggers
    double apPower{0};                  ///< of triggers, in dBm
    bool earlyEnd{true};                ///< members are let go when they are done
    uint32_t largestPacket{0};          ///< the payload that a grant can carry at best
    ObjectFactory allocator;            ///< makes one for each group
    std::vector<TwtAgreement> groups;   ///< the broadcast ones
    std::deque<TwtApStation> stations;  ///< in the order in which they were declared
    std::map<Mac48Address, uint32_t> stationAt;
    /// Those that claimed TWT support when they associated, with the RSSI of that frame in dBm.
    std::map<Mac48Address, double> capable;
    Time lastUnanswered{Time::Min()}; ///< the last trigger to which nobody answered
    uint64_t exchange{0};             ///< counts the triggers

    /// How many TIDs a station has Block Ack agreements for; with none it cannot be triggered.
    std::function<uint32_t(uint32_t station)> countTids;
    /// Whether the AP has data for a station.
    std::function<bool(uint32_t station)> hasDownlink;
    TwtAllocationObserver onAllocation; ///< told of each grant in a Basic Trigger

    /// The number of the station with an address, if it was declared.
    std::optional<uint32_t> Find(Mac48Address address) const
    {
        const auto found = stationAt.find(address);
        return found == stationAt.end() ? std::nullopt : std::optional(found->second);
    }
};

} // namespace ns3

#endif /* TWT_AP_CONTEXT_H */
