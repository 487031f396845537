// SPDX-License-Identifier: GPL-2.0-only

#include "twt-burst-history.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// A packet that comes within so long of the last belongs to its burst. Radios cannot sleep through
/// such a gap anyway.
constexpr int64_t BURST_GAP_US = 1000;
/// An unbroken stream is cut into bursts of this length.
constexpr int64_t LONGEST_BURST_MS = 10;
/// The times that are kept. A call's talk spurts and silences seldom last for so many packets, so a
/// flow that has once been irregular is not soon taken for periodic again.
constexpr std::size_t KEPT_TIMES = 32;
/// With a known period only so many of them count, so that a new phase is soon followed.
constexpr std::size_t PHASE_TIMES = 4;
/// A flow has only begun if the gap after its first burst was so many times its next.
constexpr int64_t PAUSE_GAPS = 4;
/// The mean size is over about so many bursts, which brings that of video to within a tenth.
constexpr uint64_t MEAN_BURSTS = 100;
/// Periodic bursts keep to their period to within this share of it.
constexpr double JITTER_SHARE = 0.125;
/// Bursts count as equal if their sizes differ by less than this share.
constexpr double EQUAL_SHARE = 0.1;

} // namespace

std::optional<TwtBurstTiming>
TwtBurstTiming::Fit(const std::vector<Time>& times, Time period)
{
    const bool known = period.IsStrictlyPositive();
    if (times.size() < (known ? 1 : 3))
    {
        return std::nullopt;
    }
    const std::size_t first = known ? times.size() - std::min(times.size(), PHASE_TIMES) : 0;
    std::vector<double> gaps;
    for (std::size_t i = first + 1; i < times.size(); ++i)
    {
        gaps.push_back((times[i] - times[i - 1]).GetSeconds());
    }
    std::vector<double> sorted = gaps;
    std::sort(sorted.begin(), sorted.end());
    double seconds = known ? period.GetSeconds() : sorted[(sorted.size() - 1) / 2];

    std::vector<double> ticks{0};
    for (double gap : gaps)
    {
        ticks.push_back(ticks.back() + std::round(gap / seconds));
    }
    if (!known)
    {
        // Any times fit a period that is short enough, so nearly each tick must have had its burst.
        if (ticks.back() > static_cast<double>(gaps.size()) * (1 + JITTER_SHARE))
        {
            return std::nullopt;
        }
        seconds = (times.back() - times[first]).GetSeconds() / ticks.back();
    }
    double earliest = 0;
    double latest = 0;
    for (std::size_t i = 0; i < ticks.size(); ++i)
    {
        const double lag =
            (ticks.back() - ticks[i]) * seconds - (times.back() - times[first + i]).GetSeconds();
        earliest = std::min(earliest, lag);
        latest = std::max(latest, lag);
    }
    if (latest - earliest > JITTER_SHARE * seconds)
    {
        return std::nullopt;
    }
    return TwtBurstTiming{known ? period : Seconds(seconds), times.back() + Seconds(latest)};
}

bool
TwtBurstHistory::Add(Time now, uint32_t bytes)
{
    const bool begins = m_times.empty() || now - m_lastPacket > MicroSeconds(BURST_GAP_US) ||
                        now - m_times.back() >= MilliSeconds(LONGEST_BURST_MS);
    // A lone packet ahead of the flow, such as one of ARP, says nothing of its times.
    if (begins && m_times.size() == 2 && m_times[1] - m_times[0] > (now - m_times[1]) * PAUSE_GAPS)
    {
        m_times.erase(m_times.begin());
    }
    if (begins && !m_times.empty())
    {
        const auto count = static_cast<double>(std::min(++m_ended, MEAN_BURSTS));
        m_mean += (m_bytes - m_mean) / count;
        m_deviation += (std::abs(m_bytes - m_mean) - m_deviation) / count;
        m_bytes = 0;
    }
    if (begins)
    {
        m_times.erase(m_times.begin(), m_times.begin() + (m_times.size() == KEPT_TIMES ? 1 : 0));
        m_times.push_back(now);
    }
    m_lastPacket = now;
    m_bytes += bytes;
    m_packetSize = std::max(m_packetSize, bytes);
    return begins;
}

const std::vector<Time>&
TwtBurstHistory::GetTimes() const
{
    return m_times;
}

Time
TwtBurstHistory::GetMeanGap() const
{
    return m_times.size() < 2
               ? Time()
               : (m_times.back() - m_times.front()) / static_cast<int64_t>(m_times.size() - 1);
}

double
TwtBurstHistory::GetMeanBytes() const
{
    return m_ended == 0 ? m_bytes : m_mean;
}

bool
TwtBurstHistory::HasEqualSizes() const
{
    return m_deviation <= EQUAL_SHARE / 2 * m_mean;
}

uint32_t
TwtBurstHistory::GetPacketSize() const
{
    return m_packetSize;
}

} // namespace ns3
