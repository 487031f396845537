// SPDX-License-Identifier: GPL-2.0-only

#include "twt-adaptive-allocator.h"

#include "twt-burst-priority.h"
#include "twt-layout-search.h"

#include "ns3/double.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtAdaptiveAllocator);

struct TwtAdaptiveAllocator::Work
{
    TwtBurstPriority priority;
    TwtLayoutSearch search;
    std::vector<TwtLayoutSearch::Weights> users;
};

TypeId
TwtAdaptiveAllocator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtAdaptiveAllocator")
            .SetParent<TwtAllocator>()
            .SetGroupName("Twt")
            .AddConstructor<TwtAdaptiveAllocator>()
            .AddAttribute("V",
                          "Weight of throughput against the queues.",
                          DoubleValue(10000),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_v),
                          MakeDoubleChecker<double>(0, 1e15))
            .AddAttribute("Urgency",
                          "The share by which a packet's worth rises as its deadline comes.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_urgency),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("BurstWorth",
                          "What completing a burst is worth, in packets.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_burstWorth),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("SleepWorth",
                          "The share by which an exchange's worth rises if it ends the period, so "
                          "that the other members can sleep through it.",
                          DoubleValue(0.2),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_sleepWorth),
                          MakeDoubleChecker<double>(0, 100));
    return tid;
}

TwtAdaptiveAllocator::TwtAdaptiveAllocator()
    : m_work(std::make_unique<Work>())
{
}

TwtAdaptiveAllocator::~TwtAdaptiveAllocator() = default;

void
TwtAdaptiveAllocator::Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants)
{
    auto& users = m_work->users;
    users.clear();
    for (const auto& [candidate, factor] : m_work->priority.Rank(block, m_urgency))
    {
        const auto [reward, queue] =
            TwtGetDppFactors(block.candidates[candidate], m_v, IsBudgetEnforced());
        users.push_back(
            {candidate, factor * reward, factor * reward * m_burstWorth, queue / block.length});
    }
    std::stable_sort(users.begin(), users.end(), [](const auto& a, const auto& b) {
        return a.perPacket > b.perPacket;
    });
    m_work->search.Run(block, users, m_sleepWorth, grants);
    AddHeadroom(block, grants);
}

void
TwtAdaptiveAllocator::AddHeadroom(const TwtBlock& block, std::vector<TwtGrant>& grants) const
{
    constexpr double headroom = 1.6; // 2 dB, which ends nearly all errors
    constexpr double errors = 0.01;
    const double airtime = block.GetAirtime(grants);
    for (TwtGrant& grant : grants)
    {
        const TwtCandidate& station = block.candidates[grant.candidate];
        const auto [reward, queue] = TwtGetDppFactors(station, m_v, IsBudgetEnforced());
        const double power = block.ruLayouts->GetLink(grant.ru).GetPowers().AtMost(
            std::min(grant.power * headroom, station.credit / airtime));
        if (power > grant.power && errors * reward * grant.packets >
                                       queue * (power - grant.power) * airtime / block.length)
        {
            grant.power = power;
        }
    }
}

} // namespace ns3
