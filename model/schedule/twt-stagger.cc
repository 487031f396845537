// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stagger.h"

#include "twt-air-schedule.h"

#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

/// Zero if no periods meet. It weighs their beginnings most, since periods often end early.
double
GetOverlapCost(const std::vector<TwtGroup>& groups,
               int64_t delayUs,
               const std::vector<TwtGroup>& others)
{
    const auto intrusion = [](int64_t afterUs, Time duration) {
        return std::pow(std::max(1 - static_cast<double>(afterUs) /
                                         static_cast<double>(duration.GetMicroSeconds()),
                                 0.0),
                        2);
    };
    double cost = 0;
    for (const TwtGroup& a : groups)
    {
        for (const TwtGroup& b : others)
        {
            // Over time, their starts differ by every multiple of this, and no less.
            const int64_t cycle =
                std::gcd(a.interval.GetMicroSeconds(), b.interval.GetMicroSeconds());
            const int64_t lead = a.offset.GetMicroSeconds() + delayUs - b.offset.GetMicroSeconds();
            const int64_t after = (lead % cycle + cycle) % cycle;
            cost += intrusion(after, b.duration) + intrusion(cycle - after, a.duration);
        }
    }
    return cost;
}

} // namespace

bool
TwtOverlap(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others)
{
    return GetOverlapCost(groups, 0, others) > 0;
}

Time
TwtFindStagger(const std::vector<TwtGroup>& groups, const std::vector<TwtGroup>& others)
{
    constexpr int64_t maxSteps = 4096;
    int64_t longestUs = 0;
    for (const TwtGroup& group : groups)
    {
        longestUs = std::max(longestUs, group.interval.GetMicroSeconds());
    }
    int64_t bestUs = 0;
    double least = HUGE_VAL;
    for (int64_t delayUs = 0;
         delayUs < std::min(longestUs, maxSteps * TWT_WAKE_TIME_STEP_US) && least > 0;
         delayUs += TWT_WAKE_TIME_STEP_US)
    {
        if (const double cost = GetOverlapCost(groups, delayUs, others);
            cost < least - 1e-12 || cost == 0)
        {
            least = cost;
            bestUs = delayUs;
        }
    }
    return MicroSeconds(bestUs);
}

} // namespace ns3
