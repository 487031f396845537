// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-set.h"

#include "ns3/twt-error.h"

namespace ns3
{

TwtPowerSet::TwtPowerSet(double maximum)
    : m_maximum(maximum)
{
    if (!(maximum > 0))
    {
        TwtRefuse("the maximum power is ", maximum, " W; give a positive power");
    }
}

TwtPowerSet::TwtPowerSet(std::vector<double> levels)
    : m_levels(std::move(levels))
{
    std::sort(m_levels.begin(), m_levels.end());
    if (m_levels.empty() || !(m_levels.front() > 0))
    {
        TwtRefuse("the power levels are unusable; list one or more positive powers");
    }
    m_maximum = m_levels.back();
}

double
TwtPowerSet::AtMost(double power) const
{
    if (m_levels.empty())
    {
        return std::clamp(power, 0.0, m_maximum);
    }
    // A level that came from decibels may sit a rounding error above the same power in watts.
    const auto above = std::upper_bound(m_levels.begin(), m_levels.end(), power * (1 + 1e-9));
    return above == m_levels.begin() ? 0 : *(above - 1);
}

} // namespace ns3
