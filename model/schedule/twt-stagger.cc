// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stagger.h"

#include "twt-air-schedule.h"

#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

double
GetOverlapCost(const std::vector<TwtGroup>& groups, Time delay, const std::vector<TwtGroup>& others)
{
    double cost = 0;
    for (const TwtGroup& group : groups)
    {
        for (const TwtGroup& other : others)
        {
            cost += TwtGetOverlapCost(group, delay, other);
        }
    }
    return cost;
}

} // namespace

double
TwtGetOverlapCost(const TwtGroup& group, Time delay, const TwtGroup& other)
{
    if (group.link != other.link)
    {
        return 0;
    }
    const auto intrusion = [](int64_t afterUs, Time duration) {
        return std::pow(std::max(1 - static_cast<double>(afterUs) /
                                         static_cast<double>(duration.GetMicroSeconds()),
                                 0.0),
                        2);
    };
    // Over time, their starts differ by every multiple of this, and no less.
    const int64_t cycle =
        std::gcd(group.interval.GetMicroSeconds(), other.interval.GetMicroSeconds());
    const int64_t lead = (group.offset + delay).GetMicroSeconds() - other.offset.GetMicroSeconds();
    const int64_t after = (lead % cycle + cycle) % cycle;
    return intrusion(after, other.duration) + intrusion(cycle - after, group.duration);
}

bool
TwtOverlap(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others)
{
    return GetOverlapCost(groups, Time(), others) > 0;
}

Time
TwtFindCheapestDelay(const std::vector<TwtGroup>& groups,
                     Time first,
                     const std::function<double(Time)>& getCost)
{
    constexpr int64_t maxSteps = 4096;
    const Time step = MicroSeconds(TWT_WAKE_TIME_STEP_US);
    int64_t steps = 0;
    for (const TwtGroup& group : groups)
    {
        steps = std::max(steps, std::min(TwtCountBlocks(group.interval, step), maxSteps));
    }
    Time best = first;
    double least = getCost(first);
    for (int64_t i = 1; i <= steps && least > 0; ++i)
    {
        const Time delay = Rem(first + step * i, step * steps);
        if (const double cost = getCost(delay); cost < least - 1e-12 || cost == 0)
        {
            least = cost;
            best = delay;
        }
    }
    return best;
}

Time
TwtFindStagger(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others)
{
    return TwtFindCheapestDelay(groups, Time(), [&](Time delay) {
        return GetOverlapCost(groups, delay, others);
    });
}

} // namespace ns3
