// SPDX-License-Identifier: GPL-2.0-only

#include "twt-burst-estimate.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

/// Each burst widens the span of the next by so many seconds, so that a wrong phase cannot confirm
/// itself for good. Without it, a period that is 0.1% off raises the 99th percentile of the delay
/// by 13%.
constexpr double DRIFT = 200e-6;
/// A station may have flows that it did not declare, so no report is trusted for more seconds than
/// this. It bounds their delay, for five polls a second.
constexpr double TRUST = 0.2;
/// The phase is given up at this count of bursts that came out of turn. Each burst in turn
/// multiplies the count by the first factor, or by the second while there is no phase. So two close
/// surprises end predictions, and they resume slowly. Beside an undeclared flow, that buys 6% more
/// timely packets.
constexpr double MAX_SURPRISES = 1.7;
constexpr double SURPRISE_MEMORY = 0.8;
constexpr double SURPRISE_MEMORY_UNPHASED = 0.98;
/// A burst is foreseen only if its span is under this share of the deadline, since it waits for the
/// end of that span. With no limit, the 99th percentile of the delay rises by up to 28%.
constexpr double WIDEST_FORESEEN = 0.25;
/// Where in its span a deadline is taken to lie. The middle loses 2% of the packets under overload.
constexpr double DEADLINE_GUESS = 0.25;
/// The phase is wrong if a report shows less than this share of the expected packets. Giving it up
/// then buys 1% more timely packets under overload.
constexpr double VANISHED_SHARE = 0.5;

} // namespace

double
TwtBurstEstimate::Burst::GetDeadline() const
{
    return earliest + (latest - earliest) * DEADLINE_GUESS;
}

TwtBurstEstimate::TwtBurstEstimate(double deadline, double period, uint32_t packets)
    : m_deadline(deadline),
      m_period(period),
      m_packets(packets)
{
}

uint32_t
TwtBurstEstimate::CountPackets() const
{
    uint32_t packets = 0;
    for (const Burst& burst : m_bursts)
    {
        packets += burst.packets;
    }
    return packets;
}

void
TwtBurstEstimate::Remove(uint32_t packets)
{
    auto burst = m_bursts.begin();
    for (; burst != m_bursts.end() && burst->packets <= packets; ++burst)
    {
        packets -= burst->packets;
    }
    if (burst != m_bursts.end())
    {
        burst->packets -= packets;
    }
    m_bursts.erase(m_bursts.begin(), burst);
}

void
TwtBurstEstimate::SkipTo(double time)
{
    if (m_hasPhase && m_nextTo < time)
    {
        const double shift = std::ceil((time - m_nextTo) / m_period) * m_period;
        m_nextFrom += shift;
        m_nextTo += shift;
    }
}

void
TwtBurstEstimate::Add(double now, uint32_t packets)
{
    double from = std::max(m_lastReport, now - m_deadline);
    double to = now;
    SkipTo(from);
    const bool surprise = m_hasPhase && m_nextFrom > now;
    m_surprises = surprise
                      ? m_surprises + 1
                      : m_surprises * (m_hasPhase ? SURPRISE_MEMORY : SURPRISE_MEMORY_UNPHASED);
    if (m_hasPhase && !surprise)
    {
        from = std::max(from, m_nextFrom);
        to = std::min(to, m_nextTo);
    }
    m_arrivals += packets;
    m_bursts.push_back({packets, from + m_deadline, to + m_deadline});
    m_hasPhase = to - from < m_period && m_surprises < MAX_SURPRISES;
    m_nextFrom = from + m_period - DRIFT;
    m_nextTo = to + m_period + DRIFT;
}

bool
TwtBurstEstimate::CanPredict() const
{
    return m_hasPhase && m_packets > 0 && m_nextTo - m_nextFrom < m_deadline * WIDEST_FORESEEN;
}

void
TwtBurstEstimate::NotifyReport(double now, uint32_t delivered, uint32_t least, uint32_t most)
{
    GetBursts(now);
    const auto agrees = [&] {
        return CountPackets() >= least + delivered && CountPackets() <= most + delivered;
    };
    while (!m_bursts.empty() && m_bursts.front().GetDeadline() < now && !agrees())
    {
        m_bursts.erase(m_bursts.begin());
    }
    if (const uint32_t known = CountPackets(); known < least + delivered)
    {
        Add(now, most + delivered - known);
    }
    else
    {
        // The learnt arrival times are wrong if a burst expires too soon, or fails to come when
        // due.
        const bool vanished = most + delivered < known * VANISHED_SHARE;
        const bool missing = now > m_nextTo && now < m_nextFrom + m_deadline;
        m_hasPhase = m_hasPhase && !vanished && !missing;
        Remove(known - std::min(known, most + delivered));
        SkipTo(now);
        m_nextFrom = std::max(m_nextFrom, now);
    }
    SkipTo(now);
    uint32_t ahead = 0;
    for (auto burst = m_bursts.begin(); burst != m_bursts.end() && ahead < delivered; ++burst)
    {
        burst->begun = true;
        ahead += burst->packets;
    }
    Remove(delivered);
    m_sure = least > 0;
    m_lastReport = now;
}

const std::vector<TwtBurstEstimate::Burst>&
TwtBurstEstimate::GetBursts(double now)
{
    return GetBursts(now, now);
}

const std::vector<TwtBurstEstimate::Burst>&
TwtBurstEstimate::GetBursts(double now, double foreseen)
{
    static const std::vector<Burst> none;
    for (; CanPredict() && m_nextTo <= foreseen; m_nextFrom += m_period, m_nextTo += m_period)
    {
        m_arrivals += m_packets;
        m_bursts.push_back({m_packets, m_nextFrom + m_deadline, m_nextTo + m_deadline});
        m_sure = true;
    }
    while (!m_bursts.empty() && m_bursts.front().latest < now)
    {
        m_bursts.erase(m_bursts.begin());
    }
    return m_sure ? m_bursts : none;
}

double
TwtBurstEstimate::GetUnknownFrom() const
{
    return m_hasPhase && (m_sure || m_bursts.empty())
               ? std::clamp(CanPredict() ? HUGE_VAL : m_nextFrom,
                            m_lastReport,
                            m_lastReport + TRUST)
               : m_lastReport;
}

double
TwtBurstEstimate::GetNextChange() const
{
    return std::min(GetUnknownFrom(), CanPredict() ? m_nextTo : HUGE_VAL);
}

double
TwtBurstEstimate::GetEarliestArrival() const
{
    return std::min(GetUnknownFrom(), m_hasPhase ? std::max(m_nextFrom, m_lastReport) : HUGE_VAL);
}

uint32_t
TwtBurstEstimate::TakeArrivals()
{
    return std::exchange(m_arrivals, 0);
}

} // namespace ns3
