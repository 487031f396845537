// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-estimate.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

constexpr double RECENT = 0.01;   ///< seconds
constexpr double SMOOTHING = 0.1; ///< the weight of a new sample
/// In dB. The margin settles where one grant in twenty fails.
constexpr double STEP_UP = 1;
constexpr double STEP_DOWN = STEP_UP / 19;
constexpr double MAX_MARGIN = 20;
/// More failures in a row show that the estimate is far off. A boost then reaches the largest
/// margin by the time that the AP takes the station to have gone, after eight. It may be only a
/// long fade, so each success halves the boost.
constexpr uint32_t UNLUCKY_FAILURES = 3;
constexpr double BOOST_STEP = 3;

} // namespace

TwtChannelEstimate::TwtChannelEstimate(uint32_t bands, double gain)
    : m_samples(bands),
      m_meanDb(10 * std::log10(gain))
{
}

void
TwtChannelEstimate::Measure(double now, uint32_t first, uint32_t last, double gain)
{
    const double db = 10 * std::log10(gain);
    if (const Sample& before = m_samples[first]; now - before.time < RECENT)
    {
        m_recentError += SMOOTHING * (std::pow(db - before.db, 2) - m_recentError);
        m_meanError += SMOOTHING * (std::pow(db - m_meanDb, 2) - m_meanError);
    }
    m_meanDb += SMOOTHING * (db - m_meanDb);
    std::fill(m_samples.begin() + first, m_samples.begin() + last + 1, Sample{db, now});
}

void
TwtChannelEstimate::NotifyGrantResult(bool succeeded)
{
    m_failures = succeeded ? 0 : m_failures + 1;
    m_marginDb = std::clamp(m_marginDb + (succeeded ? -STEP_DOWN : STEP_UP), 0.0, MAX_MARGIN);
    m_boostDb = m_failures > UNLUCKY_FAILURES ? m_boostDb + BOOST_STEP
                : succeeded                   ? m_boostDb / 2
                                              : m_boostDb;
    m_boostDb = std::min(m_boostDb, MAX_MARGIN - m_marginDb);
}

double
TwtChannelEstimate::GetMargin() const
{
    return std::pow(10, (m_marginDb + m_boostDb) / 10);
}

void
TwtChannelEstimate::GetGains(double now, double floor, double* gains) const
{
    for (const Sample& sample : m_samples)
    {
        const double db =
            now - sample.time < RECENT && m_recentError <= m_meanError ? sample.db : m_meanDb;
        *gains++ = std::max(std::pow(10, (db - m_marginDb - m_boostDb) / 10),
                            std::min(std::pow(10, db / 10), floor));
    }
}

} // namespace ns3
