// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-terms.h"

#include "twt-air-schedule.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

/// The most of a triggered agreement's periods that may meet others. Beyond this, so many would
/// have to share their time that the agreement promises what the AP cannot give.
constexpr double MAX_MET_SHARE = 0.2;

/// Whether two timelines meet sooner or later, whatever their offsets.
bool
MustMeet(const TwtGroup& a, const TwtGroup& b)
{
    return a.link == b.link && a.interval != b.interval &&
           std::gcd(a.interval.GetMicroSeconds(), b.interval.GetMicroSeconds()) <
               (a.duration + b.duration).GetMicroSeconds();
}

/// The share of some periods that will meet those of others, wherever they are put.
double
GetMetShare(const TwtGroup& periods, const std::vector<TwtGroup>& taken)
{
    double share = 0;
    for (const TwtGroup& other : taken)
    {
        if (MustMeet(periods, other))
        {
            share += (periods.duration + other.duration).GetSeconds() / other.interval.GetSeconds();
        }
    }
    return share;
}

/// The earliest place within an interval at which some periods meet no others. Those that they must
/// meet, they avoid at first.
std::optional<TwtGroup>
FindPlace(TwtGroup periods, const std::vector<TwtGroup>& taken)
{
    const Time limit = periods.offset + periods.interval;
    std::size_t clear = 0; // of the others, since the last move
    for (std::size_t i = 0; clear < taken.size(); i = (i + 1) % taken.size())
    {
        const TwtGroup& other = taken[i];
        const auto clash = TwtFindClash(periods, other);
        if (!clash || (MustMeet(periods, other) &&
                       MicroSeconds(*clash) >= Max(periods.offset, other.offset) +
                                                   Min(periods.interval, other.interval)))
        {
            ++clear;
            continue;
        }
        const Time time = MicroSeconds(*clash);
        periods.offset += other.GetLastStart(time) + other.duration - periods.GetLastStart(time);
        if (periods.offset >= limit)
        {
            return std::nullopt;
        }
        clear = 0;
    }
    return periods;
}

} // namespace

Time
TwtGetShortestTriggered(Time block)
{
    return block + MicroSeconds(256); // a poll fits in one unit of duration
}

std::optional<TwtAgreement>
TwtFindIndividualTerms(TwtAgreement asked, const std::vector<TwtGroup>& taken, Time shortest)
{
    TwtGroup& periods = asked.periods;
    periods.duration = asked.trigger ? Max(periods.duration, shortest) : periods.duration;
    if (periods.duration.IsZero() ||
        periods.duration > Min(periods.interval, MicroSeconds(255 * 1024)) ||
        periods.interval > MicroSeconds(TWT_MAX_INTERVAL_US))
    {
        return std::nullopt;
    }
    periods = TwtRoundIndividual(periods);
    if (!asked.trigger)
    {
        return asked;
    }
    const auto place =
        GetMetShare(periods, taken) <= MAX_MET_SHARE ? FindPlace(periods, taken) : std::nullopt;
    periods = place.value_or(periods);
    return place ? std::optional(asked) : std::nullopt;
}

TwtAgreement
TwtSpreadTerms(TwtAgreement terms, const std::vector<TwtGroup>& taken)
{
    TwtGroup& periods = terms.periods;
    if (const auto place = FindPlace(periods, taken))
    {
        periods = *place;
    }
    else if (!terms.trigger)
    {
        // With no room left, steps of the golden section keep periods from piling up in one place.
        constexpr double goldenSection = 0.618034;
        const double phase = std::fmod(goldenSection * static_cast<double>(taken.size()), 1);
        periods.offset += MicroSeconds(
            static_cast<int64_t>(phase * static_cast<double>(periods.interval.GetMicroSeconds())));
    }
    return terms;
}

bool
TwtOftenMeets(const TwtGroup& periods, const std::vector<TwtGroup>& others)
{
    return GetMetShare(periods, others) > MAX_MET_SHARE ||
           std::any_of(others.begin(), others.end(), [&periods](const TwtGroup& other) {
               return !MustMeet(periods, other) && TwtFindClash(periods, other);
           });
}

TwtAgreementPlacer::TwtAgreementPlacer(const std::vector<TwtGroup>& groups, Time block)
    : m_groups(groups),
      m_shortest(TwtGetShortestTriggered(block)),
      m_all(groups)
{
}

std::optional<TwtAgreement>
TwtAgreementPlacer::Place(uint32_t station, TwtAgreement asked, bool fixed)
{
    Time& free = m_free[asked.periods.interval];
    asked.periods.offset = fixed ? asked.periods.offset : free;
    std::vector<TwtGroup> triggered = m_groups;
    for (auto other = m_placed.begin(); asked.trigger && other != m_placed.end(); ++other)
    {
        if (other->first != station && other->second.trigger)
        {
            triggered.push_back(other->second.periods);
        }
    }
    auto terms = TwtFindIndividualTerms(asked, triggered, m_shortest);
    if (!terms || (fixed && terms->periods.offset != asked.periods.offset))
    {
        return std::nullopt;
    }
    if (!fixed)
    {
        terms = TwtSpreadTerms(*terms, m_all);
        TwtGroup& periods = terms->periods;
        periods.offset = periods.GetNextStart(Time());
        free = periods.offset + periods.duration;
    }
    m_placed.emplace_back(station, *terms);
    m_all.push_back(terms->periods);
    return terms;
}

std::vector<TwtAgreement>
TwtPackIndividualTerms(std::vector<TwtAgreement> movable,
                       const TwtAgreement& asked,
                       std::vector<TwtGroup> fixed,
                       Time shortest)
{
    if (movable.empty())
    {
        return {};
    }
    const Time anchor = movable.front().periods.offset;
    std::vector<std::size_t> order(movable.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return movable[a].periods.GetNextStart(anchor) < movable[b].periods.GetNextStart(anchor);
    });
    order.push_back(movable.size());
    movable.push_back(asked);

    TwtGroup free{anchor, asked.periods.interval, Time()};
    for (std::size_t i : order)
    {
        movable[i].periods.offset = free.GetNextStart(movable[i].periods.offset);
        const auto placed = TwtFindIndividualTerms(movable[i], fixed, shortest);
        if (!placed)
        {
            return {};
        }
        movable[i] = *placed;
        fixed.push_back(placed->periods);
        free.offset = placed->periods.offset + placed->periods.duration;
    }
    return movable;
}

} // namespace ns3
