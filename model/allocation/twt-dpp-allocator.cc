// SPDX-License-Identifier: GPL-2.0-only

#include "twt-dpp-allocator.h"

#include "ns3/double.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDppAllocator);

TypeId
TwtDppAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtDppAllocator")
            .SetParent<TwtMatchingAllocator>()
            .SetGroupName("Twt")
            .AddConstructor<TwtDppAllocator>()
            .AddAttribute("V",
                          "The parameter V of drift-plus-penalty (DPP) scheduling: a larger V "
                          "favours weighted throughput over short queues.",
                          DoubleValue(10000),
                          MakeDoubleAccessor(&TwtDppAllocator::m_v),
                          MakeDoubleChecker<double>(0, 1e15));
    return tid;
}

bool
TwtDppAllocator::Score(const TwtBlock& block, uint32_t candidate, double* scores) const
{
    const TwtCandidate& station = block.candidates[candidate];
    if (station.held == 0)
    {
        return false;
    }
    const auto [reward, queue] = TwtGetDppFactors(station, m_v, IsBudgetEnforced());
    // The rates that the best RU allows serve for all: a branch on each random gain would often
    // be mispredicted, which costs more than the arithmetic.
    double bestGain = 0;
    for (uint32_t ru = 0; ru < block.rus; ++ru)
    {
        bestGain = std::max(bestGain, station.gains[ru]);
    }
    const double reach = station.powerCap * bestGain * (1 + 1e-9);
    const TwtPowerSet& powers = block.GetPowers(station);
    const TwtRate* first = station.rates->data();
    const TwtRate* end = first;
    for (const TwtRate* last = first + station.rates->size(); end != last && end->snr <= reach;)
    {
        if ((end++)->packets >= station.held)
        {
            break;
        }
    }
    for (uint32_t ru = 0; ru < block.rus; ++ru)
    {
        const double loss = 1 / station.gains[ru];
        double best = 0;
        for (const TwtRate* rate = first; rate != end; ++rate)
        {
            const double power = powers.RoundUp(rate->snr * loss);
            const double score = reward * std::min(rate->packets, station.held) - queue * power;
            // This rules out a power above the cap by a score of minus infinity. A comparison would
            // compile to a branch that is often mispredicted.
            const double ceiling = std::copysign(HUGE_VAL, station.powerCap - power);
            best = std::max(best, std::min(ceiling, score));
        }
        scores[ru] = best;
    }
    return first != end;
}

TwtGrant
TwtDppAllocator::Grant(const TwtBlock& block, uint32_t candidate, uint32_t ru) const
{
    const TwtCandidate& station = block.candidates[candidate];
    const auto [reward, queue] = TwtGetDppFactors(station, m_v, IsBudgetEnforced());
    TwtGrant best{candidate, ru};
    double bestScore = 0;
    const double loss = 1 / station.gains[ru];
    for (const TwtRate& rate : *station.rates)
    {
        const double power = block.GetPowers(station).RoundUp(rate.snr * loss);
        if (power > station.powerCap || best.packets == station.held)
        {
            break;
        }
        const uint32_t packets = std::min(rate.packets, station.held);
        if (const double score = reward * packets - queue * power; score > bestScore)
        {
            best = {candidate, ru, power, packets, rate.mcs};
            bestScore = score;
        }
    }
    return best;
}

} // namespace ns3
