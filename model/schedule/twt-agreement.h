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

    /// Creates the rule for a radio that takes `wakeTimeNs` to leave sleep, and must be up `leadNs`
    /// before a period starts.
    explicit TwtSkipRule(int64_t wakeTimeNs, int64_t leadNs = LEAD_NS)
        : m_noticeNs(wakeTimeNs + leadNs)
    {
    }

    /// Creates the rule from the radio's wake-up time and its lead, given as Time values.
    TwtSkipRule(Time wakeTime, Time lead)
        : TwtSkipRule(wakeTime.GetNanoSeconds(), lead.GetNanoSeconds())
    {
    }

    /// Returns the latest arrival of a packet that still wakes the station for the period at
    /// `startNs`.
    int64_t GetCutoffNs(int64_t startNs) const
    {
        return startNs - m_noticeNs;
    }

    /// Returns the earliest start of a period that the station can wake for after a packet's
    /// arrival.
    Time GetEarliestStart(Time arrival) const
    {
        return arrival + NanoSeconds(m_noticeNs);
    }

  private:
    int64_t m_noticeNs;
};

/// The number of TWT Flow Identifiers. A station can hold one individual agreement for each.
constexpr uint8_t TWT_MAX_FLOWS = 8;

/// The terms of an individual TWT agreement, as a station's profile or a TwtSchedule gives them.
struct TwtIndividualTerms
{
    Time interval;         ///< from the start of one period to the next
    Time duration;         ///< length of a service period
    bool trigger{false};   ///< see TwtAgreement::trigger
    bool announced{false}; ///< see TwtAgreement::announced
    /// Start of the first period, from the AP's StartTime; by default the AP chooses.
    std::optional<Time> offset{};
    uint8_t link{0}; ///< the link ID, at a multi-link AP

    bool operator==(const TwtIndividualTerms& other) const
    {
        return interval == other.interval && duration == other.duration &&
               trigger == other.trigger && announced == other.announced && offset == other.offset &&
               link == other.link;
    }
};

/// An earlier name of TwtSkipRule::MaySkip(); see @ref twt-released.
inline bool
TwtIsOptionalPeriod(int64_t startNs, int64_t intervalNs)
{
    return TwtSkipRule::MaySkip(startNs, intervalNs);
}

/// A Target Wake Time (TWT) agreement between a station and its access point (AP). It is either a
/// membership of a broadcast TWT, whose service periods a group shares, or an individual TWT.
struct TwtAgreement
{
    TwtGroup periods;      ///< the service periods; the offset is a simulation time
    bool individual{true}; ///< false for a membership of a broadcast TWT
    uint8_t id{0};         ///< the flow identifier, 0 to 7, or the Broadcast TWT ID
    /// The station sends when the AP triggers it; if false, it contends in its periods.
    bool trigger{true};
    /// If true, the AP sends the station nothing in a period until it has heard from it, so the
    /// station may sleep through the period.
    bool announced{false};

    /// Returns the earliest start of a period at or after a time. Only an individual agreement
    /// waits for its offset, since frames name no first period of a broadcast TWT.
    Time GetNextStart(Time time) const
    {
        return periods.GetNextStart(individual ? Max(time, periods.offset) : time);
    }

    /// Returns the end of the period that contains a time, or that time itself if no period does.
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

    /// Whether both agreements have the same kind (individual or broadcast) and ID, so that one
    /// replaces the other, whatever their links.
    bool HasSameName(const TwtAgreement& other) const
    {
        return individual == other.individual && id == other.id;
    }

    /// Whether both agreements have the same kind, ID, flags, link and period times.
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

/// Returns the agreement whose period contains a time, or else the one whose period starts next;
/// null if the list is empty.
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

/// Returns the agreement with the shortest interval; null if the list is empty.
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

/// Whether agreements let a station with the More Data Ack capability end its periods early by
/// itself: there is at least one, and all are individual and without triggers.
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

/// Returns the earliest start of a period of any agreement strictly after a time; Time::Max() if
/// the list is empty.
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
