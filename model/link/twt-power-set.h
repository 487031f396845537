// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SET_H
#define TWT_POWER_SET_H

#include <algorithm>
#include <limits>
#include <vector>

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// The transmit powers, in watts, that a station can use.
class TwtPowerSet
{
  public:
    /// Any power up to a maximum.
    explicit TwtPowerSet(double maximum);
    /// Only the given levels. Throws TwtConfigError if there is none or one is not positive.
    explicit TwtPowerSet(std::vector<double> levels);

    /// The largest power.
    double GetMaximum() const
    {
        return m_maximum;
    }

    /// The least usable power that reaches the given one; infinite if there is none.
    double AtLeast(double power) const
    {
        return power > m_maximum ? std::numeric_limits<double>::infinity() : RoundUp(power);
    }

    /// Rounds up as AtLeast() does, but returns a power above the maximum unchanged, which is
    /// faster.
    double RoundUp(double power) const
    {
        return m_levels.empty() || power > m_maximum
                   ? power
                   : *std::lower_bound(m_levels.begin(), m_levels.end(), power);
    }

    /// The largest usable power that stays within the given one; 0 if there is none.
    double AtMost(double power) const;

  private:
    std::vector<double> m_levels; ///< ascending; empty when any power will do
    double m_maximum;
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SET_H */
