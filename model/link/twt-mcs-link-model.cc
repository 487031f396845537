// SPDX-License-Identifier: GPL-2.0-only

#include "twt-mcs-link-model.h"

#include "twt-ru-layouts.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

constexpr uint32_t QOS_NULL_BYTES = 30;
constexpr uint32_t DELIMITER_BYTES = 4;
constexpr uint32_t SERVICE_AND_TAIL_BITS = 22;
/// Thresholds come from ns-3's error models, which are not made for threads.
std::mutex g_thresholdMutex;

/// Subframes but the last are padded to four bytes (IEEE 802.11-2020, 9.7.1).
uint32_t
GetAmpduBytes(uint32_t mpduBytes, uint32_t mpdus)
{
    const uint32_t subframe = DELIMITER_BYTES + mpduBytes;
    return (mpdus - 1) * ((subframe + 3) / 4 * 4) + subframe;
}

} // namespace

TwtMcsLinkModel::TwtMcsLinkModel(TwtRuLayout layout,
                                 TwtPowerSet powers,
                                 double maxAirtime,
                                 TwtMcsTable table)
    : TwtLinkModel(layout, std::move(powers), maxAirtime),
      m_table(std::move(table))
{
}

TwtMcsLinkModel::~TwtMcsLinkModel() = default;

void
TwtMcsLinkModel::SetRuLayouts(Ptr<const TwtRuLayouts> ruLayouts)
{
    m_ruLayouts = ruLayouts;
}

void
TwtMcsLinkModel::SetMenu(Ptr<const TwtRuLayouts> ruLayouts)
{
    SetRuLayouts(ruLayouts);
}

const TwtRuLayouts*
TwtMcsLinkModel::GetMenu() const
{
    return PeekPointer(m_ruLayouts);
}

uint32_t
TwtMcsLinkModel::GetSubframeBytes(uint32_t bytes)
{
    return GetAmpduBytes(bytes + MPDU_OVERHEAD, 2) - GetAmpduBytes(bytes + MPDU_OVERHEAD, 1);
}

double
TwtMcsLinkModel::GetPsduRoom(int mcs, double airtime) const
{
    const double symbols = std::floor((airtime + 1e-12 - m_table.preamble) / m_table.symbol);
    return std::min<double>((symbols * m_table.bitsPerSymbol[mcs] - SERVICE_AND_TAIL_BITS) / 8,
                            MAX_AMPDU_BYTES);
}

uint32_t
TwtMcsLinkModel::CountPackets(uint32_t bytes, int mcs, double airtime) const
{
    const double room = GetPsduRoom(mcs, airtime);
    const uint32_t first = GetAmpduBytes(bytes + MPDU_OVERHEAD, 1);
    const uint32_t further = GetSubframeBytes(bytes);
    return room < first
               ? 0
               : std::min(1 + (static_cast<uint32_t>(room) - first) / further, BLOCK_ACK_WINDOW);
}

double
TwtMcsLinkModel::GetThreshold(int mcs, uint32_t bytes) const
{
    // With one MCS for data, a higher one is out of reach and a lower one saves no power.
    if (m_table.onlyMcs && bytes > 0 && std::exchange(mcs, *m_table.onlyMcs) > *m_table.onlyMcs)
    {
        return HUGE_VAL;
    }
    const std::lock_guard lock(g_thresholdMutex);
    return m_table.threshold(mcs, bytes + MPDU_OVERHEAD);
}

std::vector<TwtRate>
TwtMcsLinkModel::GetRates(uint32_t bytes, double airtime) const
{
    return ListRates(GetMcsCount() - 1, bytes, airtime);
}

std::vector<TwtRate>
TwtMcsLinkModel::GetRatesUpTo(int maxMcs, uint32_t bytes, double airtime) const
{
    // A subclass may have its own GetRates().
    return maxMcs >= GetMcsCount() - 1 ? GetRates(bytes, airtime)
                                       : ListRates(maxMcs, bytes, airtime);
}

std::vector<TwtRate>
TwtMcsLinkModel::ListRates(int maxMcs, uint32_t bytes, double airtime) const
{
    std::vector<TwtRate> rates;
    uint32_t packets = 0;
    for (int mcs = m_table.onlyMcs.value_or(0); mcs <= std::min(maxMcs, GetMaxMcs()); ++mcs)
    {
        const uint32_t before = packets;
        packets = std::max(packets, CountPackets(bytes, mcs, airtime));
        if (packets > before)
        {
            const double snr = GetThreshold(mcs, bytes);
            // Where the preamble sets the threshold, a faster MCS costs no more power.
            while (!rates.empty() && rates.back().snr >= snr)
            {
                rates.pop_back();
            }
            rates.push_back({packets, snr, mcs});
        }
    }
    return rates;
}

double
TwtMcsLinkModel::GetAirtime(uint32_t bytes, int mcs, uint32_t packets) const
{
    return GetAmpduAirtime(bytes + MPDU_OVERHEAD, mcs, packets);
}

TwtRate
TwtMcsLinkModel::GetReportRate() const
{
    const double limit = 2 * m_table.threshold(0, QOS_NULL_BYTES);
    int mcs = 0;
    while (mcs + 1 < GetMcsCount() && m_table.threshold(mcs + 1, QOS_NULL_BYTES) <= limit)
    {
        ++mcs;
    }
    return {0, m_table.threshold(mcs, QOS_NULL_BYTES), mcs};
}

double
TwtMcsLinkModel::GetReportAirtime(int mcs, uint32_t tids) const
{
    return GetAmpduAirtime(QOS_NULL_BYTES, mcs, tids);
}

double
TwtMcsLinkModel::GetAmpduAirtime(uint32_t mpduBytes, int mcs, uint32_t mpdus) const
{
    return GetPsduAirtime(GetAmpduBytes(mpduBytes, mpdus), mcs);
}

double
TwtMcsLinkModel::GetPsduAirtime(double bytes, int mcs) const
{
    const double bits = 8 * bytes + SERVICE_AND_TAIL_BITS;
    return m_table.preamble + std::ceil(bits / m_table.bitsPerSymbol[mcs]) * m_table.symbol;
}

} // namespace ns3
