// SPDX-License-Identifier: GPL-2.0-only

#include "twt-air-schedule.h"

#include "twt-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

constexpr int64_t MAX_DURATION_UNITS = 255;
constexpr int64_t SHORT_UNIT_US = 256;
constexpr int64_t LONG_UNIT_US = 1024;
/// The field wraps every 67.1 s. Naming only starts within 30 s leaves 3.5 s for queueing.
constexpr int64_t REACH_US = 30'000'000;

int64_t
RoundTo(int64_t value, int64_t step)
{
    return (value + step / 2) / step * step;
}

/// The time between starts that fall on a step of the Target Wake Time field.
int64_t
GetRealignment(Time interval)
{
    return std::lcm(interval.GetMicroSeconds(), TWT_WAKE_TIME_STEP_US);
}

/// The nearest interval that frames can carry, but none beyond the limit of a day.
TwtWakeInterval
RoundInterval(Time asked)
{
    auto interval = TwtWakeInterval::From(asked);
    interval.mantissa -= interval.ToTime() > MicroSeconds(TWT_MAX_INTERVAL_US) ? 1 : 0;
    return interval;
}

TwtGroup
RoundGroup(const TwtGroup& asked, std::size_t id, int64_t unit)
{
    const int64_t units = (asked.duration.GetMicroSeconds() + unit - 1) / unit;
    if (units > MAX_DURATION_UNITS)
    {
        TwtRefuse("group ",
                  id,
                  " lasts ",
                  TwtFormat(asked.duration),
                  ", but a TWT element holds at most 261.12 ms; shorten its duration");
    }
    TwtGroup group = asked;
    group.offset = MicroSeconds(RoundTo(asked.offset.GetMicroSeconds(), TWT_WAKE_TIME_STEP_US));
    group.offset -= group.offset > MicroSeconds(TWT_MAX_INTERVAL_US)
                        ? MicroSeconds(TWT_WAKE_TIME_STEP_US)
                        : Time();
    group.duration = MicroSeconds(units * unit);
    auto interval = RoundInterval(Max(asked.interval, group.duration));
    while (GetRealignment(interval.ToTime()) >
           std::max(2 * REACH_US, interval.ToTime().GetMicroSeconds()))
    {
        --interval.mantissa; // an even mantissa meets the field's steps twice as often
    }
    group.interval = interval.ToTime();
    return group;
}

std::string
DescribeRounding(std::size_t index, const TwtGroup& asked, const TwtGroup& rounded)
{
    std::string text;
    const auto add = [&text](const char* name, Time before, Time after) {
        if (before != after)
        {
            text += TwtJoin(text.empty() ? "" : ", ",
                            name,
                            " ",
                            TwtFormat(before),
                            " to ",
                            TwtFormat(after));
        }
    };
    add("offset", asked.offset, rounded.offset);
    add("interval", asked.interval, rounded.interval);
    add("duration", asked.duration, rounded.duration);
    return text.empty() ? text : TwtJoin("group ", index + 1, " rounded for the air: ", text);
}

} // namespace

TwtWakeInterval
TwtWakeInterval::From(Time interval)
{
    const int64_t us = interval.GetMicroSeconds();
    uint8_t exponent = 0;
    while (RoundTo(us, int64_t{1} << exponent) >> exponent > UINT16_MAX)
    {
        ++exponent;
    }
    return {static_cast<uint16_t>(RoundTo(us, int64_t{1} << exponent) >> exponent), exponent};
}

Time
TwtWakeInterval::ToTime() const
{
    return MicroSeconds(int64_t{mantissa} << exponent);
}

TwtAirSchedule
TwtAirSchedule::Round(const std::vector<TwtGroup>& groups, Time block)
{
    TwtCheckGroups(groups, block);
    if (groups.size() > TWT_MAX_GROUPS)
    {
        TwtRefuse("there are ",
                  groups.size(),
                  " groups, but a TWT element holds at most ",
                  TWT_MAX_GROUPS,
                  "; merge some");
    }
    TwtAirSchedule air;
    air.longUnit = std::any_of(groups.begin(), groups.end(), [](const TwtGroup& group) {
        return TwtNeedsLongUnit(group.duration);
    });
    std::string changes;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        air.groups.push_back(
            RoundGroup(groups[i], i + 1, air.longUnit ? LONG_UNIT_US : SHORT_UNIT_US));
        if (const auto change = DescribeRounding(i, groups[i], air.groups[i]); !change.empty())
        {
            air.notes.push_back(change);
            changes += "; " + air.notes.back();
        }
    }
    try
    {
        TwtCheckGroups(air.groups, block);
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse("once rounded to what a TWT element can carry, ", error.what(), changes);
    }
    return air;
}

std::vector<std::string>
TwtNoteRounding(const std::vector<TwtGroup>& asked, const TwtAirSchedule& air)
{
    const auto getShare = [](const TwtGroup& group) {
        return group.duration.GetSeconds() / group.interval.GetSeconds();
    };
    std::vector<std::string> notes;
    for (std::size_t i = 0; i < asked.size(); ++i)
    {
        if (std::abs(getShare(air.groups[i]) / getShare(asked[i]) - 1) > 0.1)
        {
            notes.push_back(DescribeRounding(i, asked[i], air.groups[i]));
        }
    }
    return notes;
}

bool
TwtNeedsLongUnit(Time duration)
{
    return duration.GetMicroSeconds() > MAX_DURATION_UNITS * SHORT_UNIT_US;
}

TwtGroup
TwtRoundIndividual(const TwtGroup& periods)
{
    const int64_t unit = TwtNeedsLongUnit(periods.duration) ? LONG_UNIT_US : SHORT_UNIT_US;
    const int64_t units = (periods.duration.GetMicroSeconds() + unit - 1) / unit;
    if (units < 1 || units > MAX_DURATION_UNITS || periods.duration > periods.interval ||
        periods.interval > MicroSeconds(TWT_MAX_INTERVAL_US) || periods.offset.IsStrictlyNegative())
    {
        TwtRefuse("an individual TWT cannot last ",
                  TwtFormat(periods.duration),
                  " every ",
                  TwtFormat(periods.interval),
                  " from ",
                  TwtFormat(periods.offset),
                  "; give a duration of up to 261.12 ms, an interval between that duration and a "
                  "day, and no negative offset");
    }
    const Time duration = MicroSeconds(units * unit);
    return {MicroSeconds(periods.offset.GetMicroSeconds()),
            RoundInterval(Max(periods.interval, duration)).ToTime(),
            duration,
            std::nullopt,
            periods.link};
}

Time
TwtGetNamingTime(const TwtGroup& group, Time now)
{
    const TwtGroup aligned{group.offset, MicroSeconds(GetRealignment(group.interval)), Time()};
    const Time reach = MicroSeconds(REACH_US);
    return Max(now, aligned.GetNextStart(now - reach) - reach);
}

uint16_t
TwtEncodeWakeTime(const TwtGroup& group, Time now)
{
    const TwtGroup aligned{group.offset, MicroSeconds(GetRealignment(group.interval)), Time()};
    const Time reach = MicroSeconds(REACH_US);
    // A station may sleep until the start that is named, so that should not lie beyond the next.
    Time start = aligned.GetLastStart(group.GetNextStart(Max(now, group.offset)));
    if (start > now + reach)
    {
        start = aligned.GetLastStart(now + reach);
    }
    else if (start < now - reach)
    {
        start += aligned.interval;
    }
    return static_cast<uint16_t>(start.GetNanoSeconds() / 1000 / TWT_WAKE_TIME_STEP_US);
}

Time
TwtDecodeWakeTime(uint16_t field, Time now)
{
    const int64_t current = now.GetMicroSeconds() / TWT_WAKE_TIME_STEP_US;
    const auto ahead = static_cast<int16_t>(field - static_cast<uint16_t>(current));
    return Time(MicroSeconds(TWT_WAKE_TIME_STEP_US).GetTimeStep() * (current + ahead));
}

} // namespace ns3
