// SPDX-License-Identifier: GPL-2.0-only

#include "twt-allocator.h"

#include "ns3/boolean.h"
#include "ns3/twt-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtAllocator);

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
    TwtGrant grant{candidate, ru, powers->AtMost(std::min(power, station.powerCap))};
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

TypeId
TwtAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtAllocator")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddAttribute(
                "EnforceBudget",
                "Keep each station within 2% of its average power in any run of 5 s or more. If "
                "false, follow the paper, whose guarantee holds only in the limit.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtAllocator::m_enforceBudget),
                MakeBooleanChecker());
    return tid;
}

} // namespace ns3
