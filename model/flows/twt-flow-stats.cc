// SPDX-License-Identifier: GPL-2.0-only

#include "twt-flow-stats.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3
{

namespace
{

constexpr uint64_t LINEAR_BINS = 1000;
constexpr uint64_t BINS_PER_DECADE = 900;

std::size_t
GetBin(int64_t delayNs)
{
    uint64_t digits = (static_cast<uint64_t>(delayNs) + 999) / 1000;
    std::size_t base = 0;
    for (; digits >= LINEAR_BINS; base += BINS_PER_DECADE)
    {
        digits = (digits + 9) / 10;
    }
    return base + digits;
}

double
GetBinSeconds(std::size_t bin)
{
    double unit = 1;
    for (; bin >= LINEAR_BINS; bin -= BINS_PER_DECADE)
    {
        unit *= 10;
    }
    return static_cast<double>(bin) * unit / 1e6;
}

} // namespace

const char*
TwtGetName(TwtOutcome outcome)
{
    static constexpr std::array names{"timely", "late", "expired", "overflow", "lost", "queued"};
    return names.at(static_cast<std::size_t>(outcome));
}

TwtLossCause
TwtGetLossCause(TwtOutcome outcome)
{
    return outcome == TwtOutcome::EXPIRED      ? TwtLossCause::EXPIRED
           : outcome == TwtOutcome::OVERFLOWED ? TwtLossCause::QUEUE_FULL
                                               : TwtLossCause::UNKNOWN;
}

const char*
TwtGetName(TwtLossCause cause)
{
    static constexpr std::array<const char*, TWT_LOSS_CAUSES> names{"expired",
                                                                    "queue_full",
                                                                    "queue_disc",
                                                                    "retry_limit",
                                                                    "not_associated",
                                                                    "arp",
                                                                    "no_route",
                                                                    "wire",
                                                                    "unknown"};
    return names.at(static_cast<std::size_t>(cause));
}

void
TwtFlowStats::Add(const TwtPacketRecord& record)
{
    m_outcomes[static_cast<std::size_t>(record.outcome)] += record.packets;
    if (!keepsDelays)
    {
        return;
    }
    age.NotifyCreated(record.createdNs);
    if (record.outcome == TwtOutcome::TIMELY || record.outcome == TwtOutcome::LATE)
    {
        const std::size_t bin = GetBin(record.timeNs - record.createdNs);
        if (bin >= m_delays.size())
        {
            m_delays.resize(bin + 1);
        }
        m_delays[bin] += record.packets;
        age.NotifyDelivered(record.createdNs, record.timeNs);
        timelyBytes +=
            record.outcome == TwtOutcome::TIMELY ? uint64_t{record.packets} * record.bytes : 0;
    }
    else if (record.outcome != TwtOutcome::QUEUED)
    {
        const TwtLossCause implied = TwtGetLossCause(record.outcome);
        m_losses[static_cast<std::size_t>(record.cause.value_or(implied))] += record.packets;
    }
}

void
TwtFlowStats::Merge(const TwtFlowStats& other)
{
    generated += other.generated;
    bursts += other.bursts;
    timelyBursts += other.timelyBursts;
    timelyBurstPackets += other.timelyBurstPackets;
    timelyBytes += other.timelyBytes;
    age.Merge(other.age);
    std::transform(other.m_losses.begin(),
                   other.m_losses.end(),
                   m_losses.begin(),
                   m_losses.begin(),
                   std::plus<>());
    m_delays.resize(std::max(m_delays.size(), other.m_delays.size()));
    std::transform(other.m_delays.begin(),
                   other.m_delays.end(),
                   m_delays.begin(),
                   m_delays.begin(),
                   std::plus<>());
    std::transform(other.m_outcomes.begin(),
                   other.m_outcomes.end(),
                   m_outcomes.begin(),
                   m_outcomes.begin(),
                   std::plus<>());
}

uint64_t
TwtFlowStats::Get(TwtOutcome outcome) const
{
    return m_outcomes[static_cast<std::size_t>(outcome)];
}

uint64_t
TwtFlowStats::GetLosses(TwtLossCause cause) const
{
    return m_losses[static_cast<std::size_t>(cause)];
}

std::optional<double>
TwtFlowStats::GetDelayQuantile(double share) const
{
    const auto received = static_cast<double>(Get(TwtOutcome::TIMELY) + Get(TwtOutcome::LATE));
    const double rank = std::ceil(share * received - 1e-9);
    uint64_t seen = 0;
    for (std::size_t bin = 0; bin < m_delays.size(); ++bin)
    {
        seen += m_delays[bin];
        if (seen > 0 && static_cast<double>(seen) >= rank)
        {
            return GetBinSeconds(bin);
        }
    }
    return std::nullopt;
}

} // namespace ns3
