// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGREEMENT_H
#define TWT_AGREEMENT_H

#include "twt-error.h"
#include "twt-group.h"

#include <algorithm>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/**
 * When a station may sleep through a whole service period, and so skip it. The station follows
 * this rule, and the AP and the slotted engine use it to foresee what the station will do.
 *
 * - A station that only sends may skip the periods of an announced, trigger-enabled broadcast TWT,
 *   except for about one a second, in which its AP can reach it.
 * - It wakes for such a period only if it holds a packet early enough for its radio to leave sleep
 *   and be up by a lead before the start. A packet that comes later waits for the next period.
 */
class TwtSkipRule
{
  public:
    /// The default of TwtStationManager's WakeLead, which the AP assumes for all stations.
    static constexpr int64_t LEAD_NS = 10'000;

    /// Whether the period that starts at a time, in a group with an interval, may be skipped.
    static bool MaySkip(int64_t startNs, int64_t intervalNs)
    {
        return startNs / intervalNs % std::max<int64_t>(1'000'000'000 / intervalNs, 1) != 0;
    }

    /// For a radio that takes so long to leave sleep.
    explicit TwtSkipRule(int64_t wakeTimeNs, int64_t leadNs = LEAD_NS)
        : m_noticeNs(wakeTimeNs + leadNs)
    {
    }

    /// The same, for a station.
    TwtSkipRule(Time wakeTime, Time lead)
        : TwtSkipRule(wakeTime.GetNanoSeconds(), lead.GetNanoSeconds())
    {
    }

    /// The latest time at which a packet wakes the station for the period that starts at a time.
    int64_t GetCutoffNs(int64_t startNs) const
    {
        return startNs - m_noticeNs;
    }

    /// The earliest start of a period for which a packet that comes at a time wakes the station.
    Time GetEarliestStart(Time arrival) const
    {
        return arrival + NanoSeconds(m_noticeNs);
    }

  private:
    int64_t m_noticeNs;
};

/// A station can hold an individual agreement for each TWT Flow Identifier.
constexpr uint8_t TWT_MAX_FLOWS = 8;

/// An individual agreement as a station's profile gives it.
struct TwtIndividualTerms
{
    Time interval;                ///< from the start of one period to the next
    Time duration;                ///< of a period
    bool trigger{false};          ///< see TwtAgreement
    bool announced{false};        ///< likewise
    std::optional<Time> offset{}; ///< of its first period from the start; by default the AP chooses
    uint8_t link{0};              ///< the link ID, at a multi-link AP

    bool operator==(const TwtIndividualTerms& other) const
    {
        return interval == other.interval && duration == other.duration &&
               trigger == other.trigger && announced == other.announced && offset == other.offset &&
               link == other.link;
    }
};

/// Now TwtSkipRule::MaySkip(); see @ref twt-released.
inline bool
TwtIsOptionalPeriod(int64_t startNs, int64_t intervalNs)
{
    return TwtSkipRule::MaySkip(startNs, intervalNs);
}

/// What a station and its AP agree on: a membership of a broadcast TWT, or an individual TWT.
struct TwtAgreement
{
    TwtGroup periods;      ///< the offset is a simulation time
    bool individual{true}; ///< or else broadcast
    uint8_t id{0};         ///< the flow identifier, 0 to 7, or the Broadcast TWT ID
    bool trigger{true};    ///< the station sends when triggered; or else by EDCA, in its periods
    /// The AP sends nothing in a period until it has heard the station, which may therefore sleep
    /// through it.
    bool announced{false};

    /// The earliest start at or after a time. Broadcast periods have no first one on the air.
    Time GetNextStart(Time time) const
    {
        return periods.GetNextStart(individual ? Max(time, periods.offset) : time);
    }

    /// The end of the period that holds a time; that time itself if none does.
    Time GetPeriodEnd(Time time) const
    {
        return individual && time < periods.offset
                   ? time
                   : Max(time, periods.GetLastStart(time) + periods.duration);
    }

    /// Whether a station that only sends may skip the period that starts at a time; see
    /// TwtSkipRule.
    bool IsOptional(Time start) const
    {
        return announced && trigger && !individual &&
               TwtSkipRule::MaySkip(start.GetNanoSeconds(), periods.interval.GetNanoSeconds());
    }

    /// The earliest start at or after a time of a period that may not be skipped.
    Time GetNextRequiredStart(Time time) const
    {
        time = GetNextStart(time);
        while (IsOptional(time))
        {
            time += periods.interval;
        }
        return time;
    }

    /// Whether both have one kind and ID, so that one replaces the other, on whichever link.
    bool HasSameName(const TwtAgreement& other) const
    {
        return individual == other.individual && id == other.id;
    }

    /// Whether both have the same name, flags and timeline.
    bool HasSameTerms(const TwtAgreement& other) const
    {
        return HasSameName(other) && trigger == other.trigger && announced == other.announced &&
               periods.interval == other.periods.interval &&
               periods.duration == other.periods.duration &&
               periods.restricted == other.periods.restricted &&
               periods.link == other.periods.link &&
               periods.GetLastStart(other.periods.offset) == other.periods.offset;
    }

    /// The terms in words, for logs.
    std::string ToString() const
    {
        return TwtJoin(individual ? "individual TWT " : "broadcast TWT ",
                       +id,
                       " (",
                       TwtFormat(periods.duration),
                       " every ",
                       TwtFormat(periods.interval),
                       " from ",
                       TwtFormat(periods.offset),
                       periods.link > 0 ? TwtJoin(", link ID ", +periods.link) : "",
                       periods.restricted ? ", restricted" : "",
                       trigger ? ", trigger-enabled" : "",
                       announced ? ", announced)" : ")");
    }
};

/// Of some agreements, the one whose period holds a time, or else starts next; null if there are
/// none.
inline const TwtAgreement*
TwtFindPresent(const std::vector<TwtAgreement>& agreements, Time time)
{
    const auto wait = [time](const TwtAgreement& agreement) {
        return agreement.GetPeriodEnd(time) > time ? time : agreement.GetNextStart(time);
    };
    const TwtAgreement* present = nullptr;
    for (const TwtAgreement& agreement : agreements)
    {
        present = present == nullptr || wait(agreement) <= wait(*present) ? &agreement : present;
    }
    return present;
}

/// Of some agreements, the one with the shortest interval; null if there are none.
inline const TwtAgreement*
TwtFindMostFrequent(const std::vector<TwtAgreement>& agreements)
{
    const TwtAgreement* found = nullptr;
    for (const TwtAgreement& agreement : agreements)
    {
        const bool sooner =
            found == nullptr || agreement.periods.interval <= found->periods.interval;
        found = sooner ? &agreement : found;
    }
    return found;
}

/// Whether a station with More Data Ack ends the periods of its agreements by itself. It does if
/// they are all individual ones without triggers, and it has not asked for them.
inline bool
TwtAllowEarlyTermination(const std::vector<TwtAgreement>& agreements)
{
    bool allowed = !agreements.empty();
    for (const TwtAgreement& agreement : agreements)
    {
        allowed = allowed && agreement.individual && !agreement.trigger;
    }
    return allowed;
}

/// The earliest start of any of them after a time; Time::Max() if there are none.
inline Time
TwtFindNextStart(const std::vector<TwtAgreement>& agreements, Time time)
{
    Time next = Time::Max();
    for (const TwtAgreement& agreement : agreements)
    {
        next = Min(next, agreement.GetNextStart(time + TimeStep(1)));
    }
    return next;
}

/// @}

} // namespace ns3

#endif /* TWT_AGREEMENT_H */
