// SPDX-License-Identifier: GPL-2.0-only

#include "twt-adaptive-allocator.h"

#include "twt-burst-admission.h"
#include "twt-burst-priority.h"
#include "twt-downlink-block.h"
#include "twt-layout-search.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtAdaptiveAllocator);

namespace
{

/// 2 dB above a threshold ends nearly all errors. On the air it buys 1 to 3% more timely packets
/// for 3% more energy.
constexpr double GRANT_HEADROOM = 1.6;
/// The share of packets that are lost at a threshold: the default of TwtRadio::maxErrorRate.
constexpr double THRESHOLD_ERRORS = 0.01;
/// A downlink burst of up to so many packets rides along with an admitted one. Without that, flows
/// of single packets lose a fifth of them.
constexpr uint32_t NEGLIGIBLE_PACKETS = 2;

} // namespace

struct TwtAdaptiveAllocator::Work
{
    TwtBurstPriority priority;
    TwtBurstAdmission admission;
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
            .AddAttribute(
                "Objective",
                "What to deliver the most of: timely \"packets\", or packets in timely \"bursts\".",
                StringValue("packets"),
                MakeStringAccessor(&TwtAdaptiveAllocator::SetObjective,
                                   &TwtAdaptiveAllocator::GetObjective),
                MakeStringChecker())
            .AddAttribute(
                "Admission",
                "Under the Objective \"bursts\", turn down bursts that cannot be completed in "
                "time. If false, all bursts are served in order of deadline.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtAdaptiveAllocator::SetAdmission,
                                    &TwtAdaptiveAllocator::GetAdmission),
                MakeBooleanChecker())
            .AddAttribute("V",
                          "The parameter V of drift-plus-penalty (DPP) scheduling: a larger V "
                          "favours weighted throughput over short queues.",
                          DoubleValue(10000),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_v),
                          MakeDoubleChecker<double>(0, 1e15))
            .AddAttribute("Urgency",
                          "The share by which a packet's utility rises as its deadline approaches.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_urgency),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("BurstWorth",
                          "The extra utility of completing a burst, as a number of packets.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&TwtAdaptiveAllocator::m_burstWorth),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute(
                "SleepWorth",
                "The share by which an exchange's utility rises if it ends the service period, so "
                "that the group's other members can sleep through the exchange.",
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
TwtAdaptiveAllocator::SetObjective(
    std::string objective) // NOLINT(performance-unnecessary-value-param): as attributes pass it
{
    if (objective != "packets" && objective != "bursts")
    {
        TwtRefuse("the Objective \"", objective, "\" does not exist; give packets or bursts");
    }
    m_countsBursts = objective == "bursts";
}

std::string
TwtAdaptiveAllocator::GetObjective() const
{
    return m_countsBursts ? "bursts" : "packets";
}

void
TwtAdaptiveAllocator::SetAdmission(bool selective)
{
    m_work->admission.selective = selective;
}

bool
TwtAdaptiveAllocator::GetAdmission() const
{
    return m_work->admission.selective;
}

void
TwtAdaptiveAllocator::Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants)
{
    m_work->users.clear();
    // Packets that were not declared come in no bursts.
    const bool bursts =
        m_countsBursts && std::any_of(block.candidates.begin(),
                                      block.candidates.end(),
                                      [](const TwtCandidate& station) {
                                          return station.held > 0 && station.declared;
                                      });
    bursts ? WeighBursts(block) : WeighPackets(block);
    if (!m_work->users.empty())
    {
        m_work->search.Run(block, m_work->users, bursts ? 0 : m_sleepWorth, grants);
        AddHeadroom(block, grants);
    }
}

double
TwtAdaptiveAllocator::AllocateDownlink(const TwtDownlinkBlock& block, std::vector<TwtGrant>& grants)
{
    if (!m_countsBursts)
    {
        return TwtAllocator::AllocateDownlink(block, grants);
    }
    const auto& jobs = m_work->admission.ChooseDownlink(block);
    TwtDownlinkBlock taken{{}, block.ruLayouts, block.left};
    for (const TwtBurstAdmission::Job& job : jobs)
    {
        // Only the first burst has been admitted, so the list ends at the next that is not
        // negligible.
        auto& bursts = taken.candidates.emplace_back(block.candidates[job.candidate]).bursts;
        bursts.erase(std::find_if(bursts.begin() + 1,
                                  bursts.end(),
                                  [](const TwtQueuedBurst& burst) {
                                      return burst.packets > NEGLIGIBLE_PACKETS &&
                                             std::isfinite(burst.slack);
                                  }),
                     bursts.end());
    }
    const double airtime = jobs.empty() ? 0 : TwtAllocator::AllocateDownlink(taken, grants);
    for (TwtGrant& grant : grants)
    {
        grant.candidate = jobs[grant.candidate].candidate;
    }
    m_work->admission.NotifyDownlink(block, grants);
    return airtime;
}

void
TwtAdaptiveAllocator::WeighBursts(const TwtBlock& block)
{
    for (const TwtBurstAdmission::Job& job : m_work->admission.ChooseUplink(block))
    {
        const auto [reward, queue] =
            TwtGetDppFactors(block.candidates[job.candidate], m_v, IsBudgetEnforced());
        m_work->users.push_back(
            {job.candidate, reward, job.small ? reward : 0, queue / block.length});
    }
}

void
TwtAdaptiveAllocator::WeighPackets(const TwtBlock& block)
{
    auto& users = m_work->users;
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
}

void
TwtAdaptiveAllocator::AddHeadroom(const TwtBlock& block, std::vector<TwtGrant>& grants) const
{
    const double airtime = block.GetAirtime(grants);
    for (TwtGrant& grant : grants)
    {
        const TwtCandidate& station = block.candidates[grant.candidate];
        const auto [reward, queue] = TwtGetDppFactors(station, m_v, IsBudgetEnforced());
        const double power =
            block.GetRateModel(station, grant.ru)
                .GetPowers()
                .AtMost(std::min(grant.power * GRANT_HEADROOM, station.credit / airtime));
        if (power > grant.power && THRESHOLD_ERRORS * reward * grant.packets >
                                       queue * (power - grant.power) * airtime / block.length)
        {
            grant.power = power;
        }
    }
}

} // namespace ns3
