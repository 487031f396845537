// SPDX-License-Identifier: GPL-2.0-only

#include "twt-burst-priority.h"

#include "ns3/twt-ru-layouts.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// The factor on a burst that cannot be completed. It is above 0, since its packets still count.
/// Under overload it buys 8% more whole bursts for up to 1.5% of the timely packets.
constexpr double HOPELESS = 0.6;
/// The factor on a burst that is not at risk. It buys up to 1% more timely packets.
constexpr double CAN_WAIT = 0.9;

/// Seconds that a candidate's oldest burst needs.
struct Need
{
    double alone{HUGE_VAL};   ///< on its fastest RU
    double channel{HUGE_VAL}; ///< of the whole channel, if others use the rest
};

Need
FindNeed(const TwtBlock& block, const TwtCandidate& station)
{
    const TwtRuLayouts& ruLayouts = block.GetRuLayouts(station);
    const auto& sizes = ruLayouts.GetSizes();
    const double snr = block.GetPowers(station).GetMaximum() * ruLayouts.GetGain(0, station.gains) *
                       sizes.back().bandwidth;
    Need need;
    for (std::size_t size = sizes.size(); size-- > 0;)
    {
        const double* thresholds = &(*station.thresholds)[size * ruLayouts.GetMcsCount()];
        int mcs = ruLayouts.GetMcsCount() - 1;
        while (mcs >= 0 && thresholds[mcs] * sizes[size].bandwidth > snr)
        {
            --mcs;
        }
        if (mcs >= 0)
        {
            const double time = sizes[size].link->GetAirtime(station.packetSize,
                                                             mcs,
                                                             station.bursts->front().packets);
            need.alone = std::min(need.alone, time);
            need.channel = std::min(need.channel,
                                    (time + block.ruLayouts->GetTiming().basic[1]) /
                                        static_cast<double>(sizes[size].rus.size()));
        }
        if (mcs == ruLayouts.GetMcsCount() - 1)
        {
            break;
        }
    }
    return need;
}

} // namespace

const std::vector<TwtBurstPriority::Entry>&
TwtBurstPriority::Rank(const TwtBlock& block, double urgency)
{
    m_entries.clear();
    for (uint32_t i = 0; i < block.candidates.size(); ++i)
    {
        if (block.candidates[i].held > 0)
        {
            m_entries.push_back({i, 1});
        }
    }
    const auto oldest = [&block](const Entry& entry) -> const TwtKnownBurst& {
        return block.candidates[entry.candidate].bursts->front();
    };
    std::sort(m_entries.begin(), m_entries.end(), [&](const Entry& a, const Entry& b) {
        return std::pair(oldest(a).slack, a.candidate) < std::pair(oldest(b).slack, b.candidate);
    });

    std::size_t atRisk = 1;
    double busy = 0;
    for (std::size_t i = 0; i < m_entries.size(); ++i)
    {
        const TwtKnownBurst& burst = oldest(m_entries[i]);
        const Need need = FindNeed(block, block.candidates[m_entries[i].candidate]);
        const bool hopeless = need.alone > burst.service;
        m_entries[i].factor = hopeless ? HOPELESS : 1;
        // Leave room for one exchange, which may go to a burst that has not been reported yet.
        if (busy + need.channel + block.airtime > burst.service && !hopeless)
        {
            atRisk = i + 1;
        }
        busy = std::max(busy, std::min(busy + need.channel, burst.service));
    }
    for (std::size_t i = 0; i < m_entries.size(); ++i)
    {
        Entry& entry = m_entries[i];
        const double horizon =
            oldest(m_entries[i < atRisk ? atRisk - 1 : m_entries.size() - 1]).slack;
        if (entry.factor == 1)
        {
            entry.factor =
                (i < atRisk ? 1 : CAN_WAIT) * (1 + urgency * (1 - oldest(entry).slack / horizon));
        }
    }
    std::stable_sort(m_entries.begin(), m_entries.end(), [](const Entry& a, const Entry& b) {
        return a.factor > b.factor;
    });
    return m_entries;
}

} // namespace ns3
