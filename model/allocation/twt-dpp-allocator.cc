// SPDX-License-Identifier: GPL-2.0-only

#include "twt-dpp-allocator.h"

#include "ns3/double.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDppAllocator);

TypeId
TwtDppAllocator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtDppAllocator")
                            .SetParent<TwtMatchingAllocator>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtDppAllocator>()
                            .AddAttribute("V",
                                          "Weight of throughput against the queues.",
                                          DoubleValue(10000),
                                          MakeDoubleAccessor(&TwtDppAllocator::m_v),
                                          MakeDoubleChecker<double>(0, 1e15));
    return tid;
}

bool
TwtDppAllocator::MakeOffers(const TwtBlock& block, uint32_t candidate, Offer* offers) const
{
    const TwtCandidate& station = block.candidates[candidate];
    if (station.held == 0)
    {
        return false;
    }
    const double reward = station.backlog + m_v * station.weight;
    // The price is in packets, so it is scaled by the worth of a packet with a short backlog.
    const double queue =
        IsBudgetEnforced() ? (1 + m_v * station.weight) * station.powerPrice : station.powerQueue;
    for (uint32_t ru = 0; ru < block.rus; ++ru)
    {
        Offer& best = offers[ru];
        best.score = 0;
        for (const TwtRate& rate : *station.rates)
        {
            const double power = block.powers->AtLeast(rate.snr / station.gains[ru]);
            if (power > station.powerCap)
            {
                break;
            }
            const uint32_t packets = std::min(rate.packets, station.held);
            if (const double score = reward * packets - queue * power; score > best.score)
            {
                best = {{candidate, ru, power, packets, rate.mcs}, score};
            }
            if (packets == station.held)
            {
                break;
            }
        }
    }
    return true;
}

} // namespace ns3
