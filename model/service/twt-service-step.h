// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SERVICE_STEP_H
#define TWT_SERVICE_STEP_H

#include "ns3/twt-allocator.h"
#include "ns3/twt-traffic.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// What the AP does next in a service period. Times are seconds from the start of the schedule.
struct TwtServiceStep
{
    /// The kinds of step.
    enum Kind
    {
        WAIT, ///< nothing
        POLL, ///< a Buffer Status Report Poll
        DATA, ///< a Basic Trigger and its trigger-based PPDUs, or a downlink PPDU and its BlockAcks
        END   ///< a frame with the end of service period (EOSP) bit, for one member or all
    };

    /// The seconds that a step leaves free, for propagation and for the rounding of lengths.
    static constexpr double GUARD = 4e-6;

    Kind kind{WAIT};
    /// Direction of the PPDUs that the grants are for.
    TwtDirection direction{TwtDirection::UPLINK};
    std::vector<TwtGrant> grants;   ///< for POLL and DATA; see TwtServicePolicy::GetRu()
    double airtime{0};              ///< length of the PPDUs that the grants are for
    bool more{true};                ///< if false, the period ends for members without a grant
    std::optional<uint32_t> member; ///< the member whose period an END ends; unset for all
    double until{0};                ///< the next step is not due before this
    std::vector<TwtGrant> acks{};   ///< in the downlink, the power and MCS of each grant's BlockAck
    double ackAirtime{0};           ///< length of the PPDUs with those BlockAcks

    /// Whether a member has a grant.
    bool Grants(uint32_t candidate) const
    {
        return std::any_of(grants.begin(), grants.end(), [candidate](const TwtGrant& grant) {
            return grant.candidate == candidate;
        });
    }

    /// Whether a member may sleep for the rest of the period once it has received the AP's frame.
    bool EndsPeriodFor(uint32_t candidate) const
    {
        return kind == END ? member.value_or(candidate) == candidate : !more && !Grants(candidate);
    }
};

/// A moment in one of a group's service periods. Times are in seconds.
struct TwtPeriodTime
{
    double now;
    double start;    ///< start of this period
    double duration; ///< length of each period
    double interval; ///< time between the starts of periods

    /// Returns how much of the time from now to `until` lies in the group's service periods.
    double GetService(double until) const
    {
        const double periods = std::floor((until - start) / interval);
        return periods * duration + std::min(until - start - periods * interval, duration) -
               (now - start);
    }
};

/// A grant as it was used, with the inputs that led to it.
struct TwtAllocationRecord
{
    int64_t timeNs;    ///< start of the block or trigger, from the start of the schedule
    uint32_t group;    ///< from 0
    uint32_t station;  ///< from 0
    uint32_t ru;       ///< index of the resource unit (RU), from 0
    uint32_t tones;    ///< subcarriers in the RU
    int mcs;           ///< modulation and coding scheme; -1 under the Shannon model
    double power;      ///< watts
    uint32_t packets;  ///< sent, in the slotted engine; asked for, in the packet engine
    double airtime;    ///< seconds for which the station transmits
    uint32_t backlog;  ///< as in TwtCandidate
    uint32_t held;     ///< as in TwtCandidate
    double gain;       ///< linear signal-to-noise ratio per watt on the RU
    double powerQueue; ///< as in TwtCandidate
    /// In the downlink, the power and the airtime are the AP's, and the backlog is exact.
    TwtDirection direction{TwtDirection::UPLINK};
};

/// A callback for each grant.
using TwtAllocationObserver = std::function<void(const TwtAllocationRecord&)>;

/// @}

} // namespace ns3

#endif /* TWT_SERVICE_STEP_H */
