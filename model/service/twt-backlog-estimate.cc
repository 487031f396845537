// SPDX-License-Identifier: GPL-2.0-only

#include "twt-backlog-estimate.h"

#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-traffic.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

constexpr uint32_t HEADERS = TwtMcsLinkModel::MPDU_OVERHEAD;

} // namespace

void
TwtBacklogEstimate::Declare(uint32_t packetSize, Time lifetime, bool guessed)
{
    m_guessed = guessed;
    m_declared = packetSize;
    m_lifetime = lifetime;
}

void
TwtBacklogEstimate::NotifyReport(Time now,
                                 uint64_t exchange,
                                 uint8_t tid,
                                 Range size,
                                 uint32_t dataBytes)
{
    if (m_guessed && dataBytes > HEADERS)
    {
        // With no declared size, grants are sized for the largest packet of the last PPDU.
        m_declared = std::max(std::exchange(m_learnt, exchange) == exchange ? m_declared : 0,
                              dataBytes - HEADERS);
    }
    Report& report = m_reports.at(tid);
    m_used[tid] = m_used[tid] || size.least > 0;
    if (report.exchange != exchange)
    {
        const Report before = now - report.time < m_lifetime ? report : Report{};
        report = {exchange, size.least, size.most, now, before.passedOver};
        if (report.least > before.most)
        {
            ++m_arrivals.bursts;
            m_arrivals.packets +=
                static_cast<double>(report.least + report.most - before.least - before.most) / 2 /
                (m_declared + HEADERS);
        }
    }
    report.least = std::max<int64_t>(report.least - dataBytes, 0);
    report.most = std::max<int64_t>(report.most - dataBytes, 0);
    if (dataBytes > 0)
    {
        report.passedOver = 0;
        CountPassedOver(now, exchange, tid);
    }
    if (dataBytes > m_declared + HEADERS && GetPacketSize(now) > m_declared)
    {
        m_largerSeen = now;
    }
    m_lastReport = now;
}

void
TwtBacklogEstimate::CountPassedOver(Time now, uint64_t exchange, uint8_t served)
{
    if (m_reports[served].least > 0 || std::exchange(m_emptiedIn, exchange) == exchange)
    {
        return;
    }
    // A TID gives way to a starved one only if its packets outlive three gaps between grants: two
    // that it may have to wait, and one to spare.
    const bool canWait = (now - std::exchange(m_emptied, now)) * 3 < m_lifetime;
    for (Report& report : m_reports)
    {
        report.passedOver += canWait && &report != &m_reports[served] && report.least > 0 ? 1 : 0;
    }
}

TwtBacklogEstimate::Range
TwtBacklogEstimate::Get(Time now, std::optional<uint8_t> tid) const
{
    const int64_t bytes = GetPacketSize(now) + HEADERS;
    Range range;
    for (uint8_t each = tid.value_or(0); each <= tid.value_or(7); ++each)
    {
        if (const Report& report = m_reports[each];
            report.most > 0 && now - report.time < m_lifetime)
        {
            const int64_t least = (report.least + bytes - 1) / bytes;
            range.least += least;
            range.most += std::max(least, report.most / bytes);
        }
    }
    return range;
}

uint8_t
TwtBacklogEstimate::GetFirstTid(Time now, uint8_t restricted) const
{
    // A grant carries one TID. Where grants are few, a trickle of a higher one would take them all.
    constexpr uint32_t patience = 2;
    for (uint8_t tid : TwtOrderTids(restricted))
    {
        if (const Report& report = m_reports[tid];
            restricted == 0 && report.passedOver >= patience && report.least > 0 &&
            now - report.time < m_lifetime)
        {
            return tid;
        }
    }
    for (uint8_t tid : TwtOrderTids(restricted))
    {
        if (m_reports[tid].least > 0 && now - m_reports[tid].time < m_lifetime)
        {
            return tid;
        }
    }
    return 0;
}

bool
TwtBacklogEstimate::HasOverdueReport(Time now) const
{
    for (std::size_t tid = 0; m_used.count() > 1 && tid < m_reports.size(); ++tid)
    {
        if (m_used[tid] && (now - m_reports[tid].time) * 4 > m_lifetime)
        {
            return true;
        }
    }
    return false;
}

uint32_t
TwtBacklogEstimate::GetPacketSize(Time now) const
{
    return m_larger > m_declared && now - m_largerSeen < m_memory ? m_larger : m_declared;
}

void
TwtBacklogEstimate::NotifyEmptyResponse(Time now, uint32_t largest, Time memory)
{
    constexpr uint32_t usual = 1500; // tried first, as a weak link may not carry the largest
    const uint32_t size = GetPacketSize(now);
    const int64_t held = m_reports[GetFirstTid(now)].most - HEADERS;
    m_larger =
        std::max<int64_t>(size, std::min<int64_t>({held, largest, size < usual ? usual : largest}));
    m_largerSeen = now;
    m_memory = memory;
}

} // namespace ns3
