// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RUN_RECORD_H
#define TWT_RUN_RECORD_H

#include "ns3/twt-agreement.h"
#include "ns3/twt-slotted-engine.h"

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// The packets of one flow or, where flows are not known, of one direction and TID of a station.
struct TwtFlowRecord
{
    TwtDirection direction{TwtDirection::UPLINK};
    uint64_t offered{0};    ///< that its sender was given
    uint64_t ended{0};      ///< those of them whose fate is known
    uint64_t missed{0};     ///< those that were dropped, late or overdue
    uint64_t overflowed{0}; ///< those of the missed that a full buffer dropped
    uint64_t abandoned{0};  ///< those of the missed that a MAC gave up for another reason than time
    uint32_t packetSize{0}; ///< the mean payload
    double seconds{0};      ///< over which they were offered
    std::optional<double> deadline{}; ///< in seconds, if it was declared
    bool saturated{false};            ///< it offers as much as is taken
    double burstPackets{1};           ///< in the mean, if that is known
    uint64_t queued{0};               ///< at the end of the run
    uint64_t overdue{0}; ///< those of the missed that are still queued after a long wait
    uint64_t copies{0};  ///< those of the offered that are copies of group-addressed frames
    uint8_t tid{0};
    bool counted{false}; ///< the user sees its counts, so a plain overload needs no note

    /// Whether both are in the same direction and access category.
    bool SharesQueue(const TwtFlowRecord& other) const;
    /// The payload that was offered, in bytes a second.
    double GetOfferedRate() const;
    /// The share of the packets that have ended and were not missed; 1 if none has ended.
    double GetTimelyShare() const;
};

/// What became of one station in a run.
struct TwtStationRecord
{
    /// Why it has no agreement at the end of the run, if it should have one.
    enum class Lack
    {
        NONE,
        NEVER_ASSOCIATED,
        LOST_AP,
        REFUSED,
        UNANSWERED,
        NOTHING_TO_JOIN, ///< the AP has no groups, and the station asked for nothing else
        NO_BEACON,
        TOO_EARLY ///< the run ended before it could ask
    };

    std::vector<TwtFlowRecord> flows{};
    std::optional<TwtGroup> periods{}; ///< of its last agreement; of several, the most frequent
    double dutyCycle{0};               ///< of all those together
    bool triggered{true};              ///< that agreement is trigger-enabled
    bool individual{false};
    bool announced{false};
    bool endsEarly{false}; ///< it has planned agreements, whose periods it ends by itself
    bool flowsAreLearnt{
        false};             ///< its profile has what it has reported, not what its user declared
    bool overlapped{false}; ///< the periods of a neighbouring BSS meet its own
    bool changed{false};    ///< it got another interval or duration after the traffic had begun
    bool neverBegan{false}; ///< the first of its periods lies beyond the run
    double postponed{
        0}; ///< seconds by which its individual periods began later than an interval would have it
    Lack lack{Lack::NONE};
    Lack failedRequest{Lack::NONE}; ///< why its last request failed, if it has an agreement
    double agreed{0};               ///< seconds for which it held an agreement
    double asleep{0};               ///< seconds
    double radiated{0};             ///< joules
    uint32_t disassociations{0};
    uint64_t solicitations{0}; ///< triggers and HE MU PPDUs that named it
    uint64_t failures{0};      ///< those that it did not answer, or whose packets were lost
    double unheard{0};         ///< seconds of the traffic in which it missed its AP's beacons
    double outage{0};          ///< those of them in spans in which it lost its AP
    /// When it associated, if that was late and after the traffic began.
    std::optional<double> associatedLate{};
    std::optional<double> joinedLate{}; ///< likewise of its first broadcast agreement
    uint64_t unexpected{0}; ///< packets for it, if it skips periods since it has declared none
    std::optional<double> switchedOff{}; ///< the time, if its radio has been off since

    /// Sets the periods and the duty cycle, from at least one agreement.
    void SetAgreements(const std::vector<TwtAgreement>& agreements);
    /// Whether it is sent more than the odd packet for which it wakes once a second.
    bool IsSentUndeclared() const;
};

/// What an audit needs to know of a run, beside its TwtProblem.
struct TwtRunRecord
{
    /// The record that a monitor's or the slotted engine's counts give, over so many seconds.
    static TwtRunRecord From(const TwtProblem& problem,
                             const std::vector<TwtStationStats>& stats,
                             double seconds);

    double seconds{0};
    std::vector<TwtStationRecord> stations{};
    double contended{0};      ///< the share of the periods' time in which the AP waited for others
    double maxAwake{1};       ///< that the plan was to keep to
    bool constantRate{false}; ///< all data has the one MCS of a ConstantRateWifiManager
    uint32_t controlRate{0};  ///< of triggers and their BlockAcks in Mb/s, on the air
    bool controlled{false};   ///< the user has changed the groups during the run
    /// The same run in the slotted engine, if its flows were declared. It is called only if needed.
    std::function<TwtRunRecord()> predict{};
};

/**
 * The slotted engine's record of the start of a run, with the polls that the AP needs on the air.
 * It has no flows if it cannot run the problem.
 *
 * @param problem with the groups as they ran
 * @param partition of the stations
 * @param stream the planner's; a scenario's channel and flows have the next ones. -1 for any
 * @param seconds of the run
 */
TwtRunRecord TwtPredictRun(TwtProblem problem,
                           const TwtPartition& partition,
                           int64_t stream,
                           double seconds);

/// @}

} // namespace ns3

#endif /* TWT_RUN_RECORD_H */
