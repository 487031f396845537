// SPDX-License-Identifier: GPL-2.0-only

#include "twt-allocator.h"

#include "twt-downlink-search.h"

#include "ns3/boolean.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtAllocator);

namespace
{

/// An exchange is of use if it is so many times as long as its overhead, that is, half data. Trying
/// shorter ones costs up to 3% of the energy under overload.
constexpr double SHORTEST_EXCHANGE = 2;

} // namespace

TwtGrant
TwtBlock::MakeGrant(uint32_t candidate, uint32_t ru, double power, uint32_t limit) const
{
    if (candidate >= candidates.size() || ru >= rus)
    {
        TwtRefuse("an allocator asked for candidate ",
                  candidate,
                  " on RU ",
                  ru,
                  "; count both from 0, below ",
                  candidates.size(),
                  " and ",
                  rus);
    }
    const TwtCandidate& station = candidates[candidate];
    TwtGrant grant{candidate, ru, GetPowers(station).AtMost(std::min(power, station.powerCap))};
    for (const TwtRate& rate : *station.rates)
    {
        if (grant.packets >= limit || !(rate.snr / station.gains[ru] <= grant.power))
        {
            break;
        }
        grant.packets = std::min(rate.packets, limit);
        grant.mcs = rate.mcs;
    }
    return grant;
}

double
TwtBlock::GetAirtime(const std::vector<TwtGrant>& grants) const
{
    double longest = 0;
    for (const TwtGrant& grant : grants)
    {
        const TwtCandidate& station = candidates[grant.candidate];
        longest = std::max(longest,
                           GetRateModel(station, grant.ru)
                               .GetAirtime(station.packetSize, grant.mcs, grant.packets));
    }
    return longest;
}

bool
TwtBlock::IsTooShort(double rest) const
{
    return rest < SHORTEST_EXCHANGE * ruLayouts->GetTiming().basic[1];
}

const char*
TwtBlock::FindLayoutFault(const std::vector<TwtGrant>& grants) const
{
    constexpr double rounding = 1 + 1e-9;
    const auto& all = ruLayouts->GetRus();
    for (auto grant = grants.begin(); grant != grants.end(); ++grant)
    {
        if (grant->candidate >= candidates.size() || candidates[grant->candidate].held == 0 ||
            grant->ru >= all.size() || grant->mcs < 0 || grant->mcs >= ruLayouts->GetMcsCount())
        {
            return "names an idle candidate, or an RU or MCS that does not exist";
        }
        const TwtRuLayouts::Ru& ru = all[grant->ru];
        const auto clashes = [&](const TwtGrant& other) {
            const TwtRuLayouts::Ru& taken = all[other.ru];
            return other.candidate == grant->candidate ||
                   (taken.firstUnit < ru.firstUnit + ru.units &&
                    ru.firstUnit < taken.firstUnit + taken.units);
        };
        if (std::any_of(grants.begin(), grant, clashes))
        {
            return "repeats a candidate or overlaps another RU";
        }
    }
    const double needed = GetAirtime(grants);
    if (needed > std::min(airtime, left - ruLayouts->GetTiming().basic[grants.size()]) * rounding)
    {
        return "is too long for a PPDU or for the period";
    }
    for (const TwtGrant& grant : grants)
    {
        const TwtCandidate& station = candidates[grant.candidate];
        if (GetRateModel(station, grant.ru).GetPowers().AtLeast(grant.power) != grant.power ||
            grant.power * needed > station.credit * rounding)
        {
            return "has a power that the station cannot use";
        }
        if ((*station.thresholds)[all[grant.ru].size * ruLayouts->GetMcsCount() + grant.mcs] >
            grant.power * ruLayouts->GetGain(grant.ru, station.gains) * rounding)
        {
            return "has too little power for its MCS";
        }
    }
    return nullptr;
}

double
TwtAllocator::AllocateDownlink(const TwtDownlinkBlock& block, std::vector<TwtGrant>& grants)
{
    return TwtDownlinkSearch(block).Run(grants);
}

TypeId
TwtAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtAllocator")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddAttribute("EnforceBudget",
                          "Keep each station within 2% of its average power budget in any run of 5 "
                          "s or more. If false, follow the paper, whose guarantee holds only as "
                          "the run's length tends to infinity.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtAllocator::m_enforceBudget),
                          MakeBooleanChecker());
    return tid;
}

} // namespace ns3
