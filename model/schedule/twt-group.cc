// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group.h"

#include "twt-error.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3
{

namespace
{

/// Holds the product of two intervals in microseconds.
__extension__ using Wide = __int128;

/// A later clash matters to nobody, and might not fit in a Time.
constexpr int64_t CENTURY_US = 36'500 * TWT_MAX_INTERVAL_US;

int64_t
CeilDiv(Wide a, int64_t b)
{
    return static_cast<int64_t>((a + b - 1) / b);
}

/**
 * The least x with low <= (step * x) mod modulus <= high, for 0 < low <= high < modulus.
 * It descends as Euclid's algorithm does, because two intervals that differ by a microsecond
 * may take millions of periods to drift into each other.
 */
std::optional<int64_t>
FirstMultipleIn(int64_t step, int64_t modulus, int64_t low, int64_t high)
{
    if (step == 0)
    {
        return std::nullopt;
    }
    if (const int64_t x = CeilDiv(low, step); x * step <= high)
    {
        return x;
    }
    const auto wraps = FirstMultipleIn(modulus % step, step, step - high % step, step - low % step);
    if (!wraps)
    {
        return std::nullopt;
    }
    return CeilDiv(low + Wide{modulus} * *wraps, step);
}

/// The earliest start of a period of a that falls in a period of b.
std::optional<int64_t>
FirstStartInside(const TwtGroup& a, const TwtGroup& b)
{
    const int64_t first = a.GetNextStart(Max(a.offset, b.offset)).GetMicroSeconds();
    const int64_t step = a.interval.GetMicroSeconds();
    const int64_t modulus = b.interval.GetMicroSeconds();
    const int64_t length = b.duration.GetMicroSeconds();
    const int64_t phase = (first - b.offset.GetMicroSeconds()) % modulus;
    if (phase < length)
    {
        return first;
    }
    const auto periods =
        FirstMultipleIn(step % modulus, modulus, modulus - phase, modulus - phase + length - 1);
    if (!periods || *periods > CENTURY_US / step)
    {
        return std::nullopt;
    }
    return first + *periods * step;
}

void
CheckGroup(const TwtGroup& group, std::size_t id, Time block)
{
    for (const Time& time : {group.offset, group.interval, group.duration})
    {
        if (time.IsStrictlyNegative() || time.GetMicroSeconds() > TWT_MAX_INTERVAL_US ||
            time.GetNanoSeconds() % 1000 != 0)
        {
            TwtRefuse("group ",
                      id,
                      " has the time ",
                      TwtFormat(time),
                      "; give whole microseconds between 0 and a day");
        }
    }
    if (group.duration < block)
    {
        TwtRefuse("group ",
                  id,
                  " lasts ",
                  TwtFormat(group.duration),
                  ", less than one block of ",
                  TwtFormat(block),
                  "; lengthen its duration or shorten the block");
    }
    if (group.duration > group.interval)
    {
        TwtRefuse("group ",
                  id,
                  " lasts ",
                  TwtFormat(group.duration),
                  ", more than its interval of ",
                  TwtFormat(group.interval),
                  "; shorten its duration");
    }
}

void
CheckRestrictedShare(const std::vector<TwtGroup>& groups, uint8_t link)
{
    double share = 0;
    std::string ids;
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        if (groups[i].restricted && groups[i].link == link)
        {
            share += groups[i].duration.GetSeconds() / groups[i].interval.GetSeconds();
            ids += TwtJoin(ids.empty() ? "group " : " and group ", i + 1);
        }
    }
    if (share > TWT_MAX_RESTRICTED_SHARE + 1e-9)
    {
        TwtRefuse("the restricted periods of ",
                  ids,
                  " take ",
                  std::ceil(share * 100 - 1e-6),
                  "% of the time, which leaves too little airtime for beacons and other stations; "
                  "shorten them to at most ",
                  TWT_MAX_RESTRICTED_SHARE * 100,
                  "%");
    }
}

} // namespace

std::vector<uint32_t>
TwtListTids(uint8_t bitmap)
{
    std::vector<uint32_t> tids;
    for (uint32_t tid = 0; tid < 8; ++tid)
    {
        if ((bitmap >> tid & 1) != 0)
        {
            tids.push_back(tid);
        }
    }
    return tids;
}

Time
TwtGroup::GetLastStart(Time t) const
{
    const int64_t step = interval.GetNanoSeconds();
    const int64_t phase = ((t - offset).GetNanoSeconds() % step + step) % step;
    return t - NanoSeconds(phase);
}

Time
TwtGroup::GetNextStart(Time t) const
{
    const Time last = GetLastStart(t);
    return last == t ? t : last + interval;
}

bool
TwtGroup::Contains(Time t) const
{
    return t >= offset && t < GetLastStart(t) + duration;
}

int64_t
TwtGroup::GetBlocks(Time block) const
{
    return duration.GetNanoSeconds() / block.GetNanoSeconds();
}

double
TwtGroup::GetDutyCycle(Time block) const
{
    return static_cast<double>(GetBlocks(block) * block.GetNanoSeconds()) /
           static_cast<double>(interval.GetNanoSeconds());
}

std::optional<int64_t>
TwtFindClash(const TwtGroup& a, const TwtGroup& b)
{
    if (a.link != b.link)
    {
        return std::nullopt;
    }
    // Placing hundreds of agreements asks this of every pair, and most share their interval.
    if (const int64_t interval = a.interval.GetTimeStep(); interval == b.interval.GetTimeStep())
    {
        const int64_t lag = (a.offset.GetTimeStep() - b.offset.GetTimeStep()) % interval;
        if (const int64_t phase = lag < 0 ? lag + interval : lag;
            phase >= b.duration.GetTimeStep() && phase + a.duration.GetTimeStep() <= interval)
        {
            return std::nullopt;
        }
    }
    const auto ab = FirstStartInside(a, b);
    const auto ba = FirstStartInside(b, a);
    if (ab && ba)
    {
        return std::min(*ab, *ba);
    }
    return ab ? ab : ba;
}

void
TwtCheckGroups(const std::vector<TwtGroup>& groups, Time block)
{
    if (!block.IsStrictlyPositive())
    {
        TwtRefuse("the block has no length; give a positive time");
    }
    if (groups.empty())
    {
        TwtRefuse("there is no TWT group; add at least one");
    }
    for (std::size_t j = 0; j < groups.size(); ++j)
    {
        CheckGroup(groups[j], j + 1, block);
        for (std::size_t i = 0; i < j; ++i)
        {
            if (const auto clash = TwtFindClash(groups[i], groups[j]))
            {
                TwtRefuse("group ",
                          i + 1,
                          " and group ",
                          j + 1,
                          " overlap, first at ",
                          std::setprecision(15),
                          static_cast<double>(*clash) / 1e3,
                          " ms; move an offset or shorten a duration");
            }
        }
    }
    for (const TwtGroup& group : groups)
    {
        CheckRestrictedShare(groups, group.link);
    }
}

} // namespace ns3
