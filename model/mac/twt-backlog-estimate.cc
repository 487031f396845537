// SPDX-License-Identifier: GPL-2.0-only

#include "twt-backlog-estimate.h"

#include <algorithm>

namespace ns3
{

TwtBacklogEstimate::TwtBacklogEstimate(uint32_t mpduBytes, Time lifetime)
    : m_mpduBytes(mpduBytes),
      m_lifetime(lifetime)
{
}

void
TwtBacklogEstimate::Hear(Time now, uint64_t exchange, uint8_t tid, uint8_t queueSize, bool hasData)
{
    constexpr uint8_t saturated = 254; // IEEE 802.11-2020, 9.2.4.5.6
    Report& report = m_reports.at(tid);
    if (report.exchange != exchange)
    {
        // Sizes are rounded up, so the quotient is exact for frames of 256 bytes or more.
        report = {exchange, queueSize == 0 ? 0 : std::max(queueSize * 256 / m_mpduBytes, 1U), now};
    }
    if (hasData && report.packets > 0 && queueSize < saturated)
    {
        --report.packets;
    }
    m_lastHeard = now;
}

uint32_t
TwtBacklogEstimate::Get(Time now) const
{
    uint32_t packets = 0;
    for (const Report& report : m_reports)
    {
        packets += now - report.time < m_lifetime ? report.packets : 0;
    }
    return packets;
}

} // namespace ns3
