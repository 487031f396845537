// SPDX-License-Identifier: GPL-2.0-only

#include "twt-downlink-block.h"

#include "ns3/twt-ru-layouts.h"
#include "ns3/twt-traffic.h"

namespace ns3
{

namespace
{

/// In an A-MPDU, with their delimiters (IEEE 802.11ax-2021, 9.3.1.22.4 and 9.3.1.8.2)
constexpr double MU_BAR_BYTES = 44;
constexpr double BLOCK_ACK_BYTES = 36;

} // namespace

const TwtRuLayouts&
TwtDownlinkBlock::GetRuLayouts(uint32_t candidate) const
{
    const TwtRuLayouts* own = candidates[candidate].ruLayouts;
    return own != nullptr ? *own : *ruLayouts;
}

const TwtMcsLinkModel&
TwtDownlinkBlock::GetRateModel(uint32_t candidate, uint32_t ru) const
{
    return GetRuLayouts(candidate).GetRateModel(ru);
}

double
TwtDownlinkBlock::GetSnr(uint32_t candidate, uint32_t ru) const
{
    const auto& sizes = ruLayouts->GetSizes();
    const double share = sizes[ruLayouts->GetRus()[ru].size].bandwidth / sizes.back().bandwidth;
    return candidates[candidate].power * share *
           ruLayouts->GetGain(ru, candidates[candidate].gains.data());
}

double
TwtDownlinkBlock::GetThreshold(uint32_t candidate, uint32_t ru, int mcs) const
{
    // Thresholds differ little by packet size and are costly to find, so two sizes stand for all.
    constexpr uint32_t usual = 1500;
    const bool larger = candidates[candidate].bursts.front().packetSize > usual;
    const auto& thresholds =
        GetRuLayouts(candidate).GetThresholds(larger ? TwtTraffic::MAX_PACKET_SIZE : usual,
                                              candidates[candidate].maxMcs);
    return thresholds[ruLayouts->GetRus()[ru].size * ruLayouts->GetMcsCount() + mcs];
}

int
TwtDownlinkBlock::FindMcs(uint32_t candidate, uint32_t ru) const
{
    const double snr = GetSnr(candidate, ru);
    int mcs = ruLayouts->GetMcsCount() - 1;
    while (mcs >= 0 && GetThreshold(candidate, ru, mcs) > snr)
    {
        --mcs;
    }
    return mcs;
}

TwtDownlinkBlock::Load
TwtDownlinkBlock::GetLoad(const TwtGrant& grant, double airtime) const
{
    const double heSigB = ruLayouts->GetTiming().heSigB[ruLayouts->GetRus()[grant.ru].size];
    const double room =
        GetRateModel(grant.candidate, grant.ru).GetPsduRoom(grant.mcs, airtime - heSigB);
    Load load{0, MU_BAR_BYTES};
    for (const TwtQueuedBurst& burst : candidates[grant.candidate].bursts)
    {
        if (burst.slack < airtime)
        {
            continue;
        }
        const double each = TwtMcsLinkModel::GetSubframeBytes(burst.packetSize);
        const uint32_t packets =
            std::min({static_cast<uint32_t>(std::max(room - load.bytes, 0.0) / each),
                      burst.packets,
                      TwtMcsLinkModel::BLOCK_ACK_WINDOW - load.packets});
        load.packets += packets;
        load.bytes += packets * each;
        if (packets < burst.packets)
        {
            load.all = false;
            break;
        }
    }
    return load;
}

double
TwtDownlinkBlock::GetAirtime(const TwtGrant& grant, double bytes) const
{
    return ruLayouts->GetTiming().heSigB[ruLayouts->GetRus()[grant.ru].size] +
           GetRateModel(grant.candidate, grant.ru).GetPsduAirtime(bytes, grant.mcs);
}

double
TwtDownlinkBlock::GetAckAirtime(const std::vector<TwtGrant>& grants) const
{
    double longest = 0;
    for (const TwtGrant& grant : grants)
    {
        longest =
            std::max(longest,
                     GetRateModel(grant.candidate, grant.ru)
                         .GetPsduAirtime(BLOCK_ACK_BYTES, candidates[grant.candidate].ackMcs));
    }
    return longest;
}

double
TwtDownlinkBlock::GetLongest(const std::vector<TwtGrant>& grants) const
{
    const auto& timing = ruLayouts->GetTiming();
    return std::min(timing.longest, left - timing.sifs - GetAckAirtime(grants));
}

const char*
TwtDownlinkBlock::FindFault(const std::vector<TwtGrant>& grants, double airtime) const
{
    const auto& rus = ruLayouts->GetRus();
    for (auto grant = grants.begin(); grant != grants.end(); ++grant)
    {
        if (grant->candidate >= candidates.size() || grant->ru >= rus.size() || grant->mcs < 0 ||
            grant->mcs >= ruLayouts->GetMcsCount())
        {
            return "names a candidate, an RU or an MCS that does not exist";
        }
        const uint32_t size = rus[grant->ru].size;
        if (size == 0 || ruLayouts->GetSizes()[size].rus.size() != grants.size() ||
            std::any_of(grants.begin(), grant, [&grant](const TwtGrant& other) {
                return other.candidate == grant->candidate || other.ru == grant->ru;
            }))
        {
            return "does not fill the channel with equal RUs of 52 tones or more, one for a "
                   "candidate";
        }
        if (GetThreshold(grant->candidate, grant->ru, grant->mcs) >
                GetSnr(grant->candidate, grant->ru) ||
            grant->packets == 0 || grant->packets > GetLoad(*grant, airtime).packets)
        {
            return "has no packets, or more than its RU and MCS carry";
        }
    }
    return airtime > GetLongest(grants) + 1e-12 ? "is too long for a PPDU or for the period"
                                                : nullptr;
}

} // namespace ns3
