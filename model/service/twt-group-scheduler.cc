// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-scheduler.h"

#include "ns3/twt-error.h"

#include <utility>

namespace ns3
{

TwtGroupScheduler::TwtGroupScheduler(const TwtGroup& group,
                                     Time block,
                                     Ptr<const TwtLinkModel> link,
                                     Ptr<TwtAllocator> allocator)
    : m_link(link),
      m_allocator(allocator),
      m_blockSeconds(block.GetSeconds()),
      m_intervalSeconds(group.interval.GetSeconds()),
      m_dutyCycle(group.GetDutyCycle(block))
{
    m_block.rus = link->GetLayout().count;
    m_block.powers = &link->GetPowers();
    m_grants.reserve(m_block.rus);
}

void
TwtGroupScheduler::Add(uint32_t station, double weight, double budget, uint32_t packetSize)
{
    const double maxPower = m_block.powers->GetMaximum();
    m_members.push_back(
        {TwtPowerAccount(budget, maxPower, m_blockSeconds, m_intervalSeconds, m_dutyCycle),
         packetSize,
         {}});
    TwtCandidate& candidate = m_block.candidates.emplace_back();
    candidate.station = station;
    candidate.weight = weight;
    // The paper holds its baselines to the average in every block, though they mostly sleep.
    candidate.steadyPower =
        std::min(m_allocator->IsBudgetEnforced() ? budget / m_dutyCycle : budget, maxPower);
    candidate.powerCap = maxPower;
    m_gains.resize(m_members.size() * m_block.rus);
    m_lastUse.resize(m_block.rus + m_members.size());
    m_ratesAirtime = 0;
}

void
TwtGroupScheduler::Remove(uint32_t member)
{
    m_members.erase(m_members.begin() + member);
    m_block.candidates.erase(m_block.candidates.begin() + member);
    m_ratesAirtime = 0;
}

void
TwtGroupScheduler::SetPacketSize(uint32_t member, uint32_t packetSize)
{
    if (std::exchange(m_members[member].packetSize, packetSize) != packetSize)
    {
        m_ratesAirtime = 0;
    }
}

const std::vector<TwtGrant>&
TwtGroupScheduler::Decide(double now, double airtime)
{
    Prepare(now, airtime);
    m_grants.clear();
    m_allocator->Allocate(m_block, m_grants);
    m_grants.erase(std::remove_if(m_grants.begin(),
                                  m_grants.end(),
                                  [](const TwtGrant& grant) { return grant.packets == 0; }),
                   m_grants.end());
    ++m_decision;
    m_airtime = 0;
    for (const TwtGrant& grant : m_grants)
    {
        Check(grant);
        m_airtime = std::max(
            m_airtime,
            m_link->GetAirtime(m_members[grant.candidate].packetSize, grant.mcs, grant.packets));
    }
    return m_grants;
}

void
TwtGroupScheduler::Prepare(double now, double airtime)
{
    const bool enforced = m_allocator->IsBudgetEnforced();
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        TwtCandidate& candidate = m_block.candidates[i];
        if (airtime != m_ratesAirtime)
        {
            member.rates = m_link->GetRates(member.packetSize, airtime);
            candidate.rates = &member.rates;
            candidate.gains = GetGains(i);
        }
        member.account.AdvanceTo(now);
        candidate.powerQueue = member.account.GetQueue();
        if (enforced)
        {
            candidate.powerPrice = member.account.GetPrice();
            candidate.powerCap =
                std::min(member.account.GetCredit() / airtime, m_block.powers->GetMaximum());
        }
    }
    m_ratesAirtime = airtime;
}

void
TwtGroupScheduler::Check(const TwtGrant& grant)
{
    const char* fault = nullptr;
    if (grant.candidate >= m_members.size() || grant.ru >= m_block.rus)
    {
        fault = "names a candidate or an RU that does not exist";
    }
    else if (std::exchange(m_lastUse[grant.ru], m_decision) == m_decision ||
             std::exchange(m_lastUse[m_block.rus + grant.candidate], m_decision) == m_decision)
    {
        fault = "repeats a candidate or an RU";
    }
    else
    {
        const TwtCandidate& station = m_block.candidates[grant.candidate];
        const auto carries = [&](const TwtRate& rate) {
            return rate.mcs == grant.mcs && rate.packets >= grant.packets &&
                   rate.snr <= grant.power * station.gains[grant.ru] * (1 + 1e-9);
        };
        if (grant.power > station.powerCap * (1 + 1e-9) ||
            m_block.powers->AtLeast(grant.power) != grant.power)
        {
            fault = "has a power that the station cannot use";
        }
        else if (std::none_of(station.rates->begin(), station.rates->end(), carries))
        {
            fault = "asks for more than its RU carries at that power";
        }
    }
    if (fault != nullptr)
    {
        TwtRefuse("a grant of ",
                  m_allocator->GetInstanceTypeId().GetName(),
                  " ",
                  fault,
                  "; give each candidate and RU once, through TwtBlock::MakeGrant()");
    }
}

TwtAllocationRecord
TwtGroupScheduler::Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const
{
    const TwtCandidate& station = m_block.candidates[grant.candidate];
    return {timeNs,
            group,
            station.station,
            grant.ru,
            m_link->GetLayout().tones,
            grant.mcs,
            grant.power,
            grant.packets,
            m_airtime,
            station.backlog,
            station.held,
            station.gains[grant.ru],
            station.powerQueue};
}

} // namespace ns3
