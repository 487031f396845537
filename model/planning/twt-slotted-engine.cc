// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-engine.h"

#include "twt-block-clock.h"
#include "twt-slotted-queue.h"

namespace ns3
{

namespace
{

/// One group's run. Groups never overlap, so they do not affect each other.
class GroupRun
{
  public:
    GroupRun(const TwtProblem& problem,
             uint32_t group,
             std::vector<uint32_t> members,
             const TwtDraws& draws,
             const TwtObservers& observers)
        : m_group(group),
          m_members(std::move(members)),
          m_channel(PeekPointer(problem.channel)),
          m_random(draws.channel),
          m_observer(observers.allocation),
          m_blockNs(problem.block.GetNanoSeconds()),
          m_rus(problem.link->GetLayout().count),
          m_airtime(problem.link->GetMaxAirtime()),
          m_clock(problem.groups[group], problem.block),
          m_scheduler(problem.groups[group],
                      problem.block,
                      problem.link,
                      problem.allocator.Create<TwtAllocator>()),
          m_transmitting(m_members.size())
    {
        m_queues.reserve(m_members.size());
        for (uint32_t station : m_members)
        {
            const TwtStationProfile& profile = problem.stations[station];
            m_scheduler.Add(station,
                            profile.weight,
                            profile.averagePower,
                            profile.traffic->GetPacketSize());
            m_queues.emplace_back(problem, station, draws.traffic.at(station), observers.packet);
        }
    }

    int64_t GetBlock() const
    {
        return m_clock.Get();
    }

    void Step()
    {
        const int64_t block = m_clock.Get();

        for (uint32_t i = 0; i < m_members.size(); ++i)
        {
            const uint32_t backlog = m_queues[i].AdvanceTo(block);
            m_scheduler.SetBacklog(i, backlog, m_queues[i].GetHeld());
            m_channel->GetGains(m_random, m_members[i], block, m_rus, m_scheduler.GetGains(i));
        }
        for (const TwtGrant& grant :
             m_scheduler.Decide(static_cast<double>(block * m_blockNs) * 1e-9, m_airtime))
        {
            Send(grant, block);
        }
        ++m_awakeBlocks;
        m_clock.Advance();
    }

    TwtStationStats Finish(uint32_t member, int64_t endNs)
    {
        const double asleep = static_cast<double>(endNs - m_awakeBlocks * m_blockNs) * 1e-9;
        return {m_queues[member].Finish(endNs),
                {m_scheduler.GetAccount(member).GetSpent(), asleep, m_transmitting[member]}};
    }

    const std::vector<uint32_t>& GetMembers() const
    {
        return m_members;
    }

  private:
    void Send(TwtGrant grant, int64_t block)
    {
        TwtSlottedQueue& queue = m_queues[grant.candidate];
        grant.packets = std::min(grant.packets, queue.GetHeld());
        if (grant.packets == 0)
        {
            return;
        }
        if (m_observer)
        {
            m_observer(m_scheduler.Describe(grant, m_group, block * m_blockNs));
        }
        queue.Send(block, grant.packets);
        m_scheduler.GetAccount(grant.candidate).Charge(grant.power * m_scheduler.GetAirtime());
        m_transmitting[grant.candidate] += m_scheduler.GetAirtime();
    }

    uint32_t m_group;
    std::vector<uint32_t> m_members;
    const TwtChannelModel* m_channel;
    TwtRandom m_random;
    TwtAllocationObserver m_observer;
    int64_t m_blockNs;
    uint32_t m_rus;
    double m_airtime;
    TwtBlockClock m_clock;
    TwtGroupScheduler m_scheduler;
    std::vector<TwtSlottedQueue> m_queues;
    std::vector<double> m_transmitting;
    int64_t m_awakeBlocks{0};
};

} // namespace

std::vector<TwtStationStats>
TwtRunSlotted(const TwtProblem& problem,
              const TwtPartition& partition,
              const TwtDraws& draws,
              Time duration,
              const TwtObservers& observers)
{
    problem.Check();
    std::deque<GroupRun> runs;
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        if (auto members = problem.GetMembers(partition, group); !members.empty())
        {
            runs.emplace_back(problem, group, std::move(members), draws, observers);
        }
    }

    const int64_t endNs = duration.GetNanoSeconds();
    const int64_t blocks = endNs / problem.block.GetNanoSeconds();
    const auto earlier = [](const GroupRun& a, const GroupRun& b) {
        return a.GetBlock() < b.GetBlock();
    };
    while (!runs.empty())
    {
        GroupRun& run = *std::min_element(runs.begin(), runs.end(), earlier);
        if (run.GetBlock() >= blocks)
        {
            break;
        }
        // No other group can come between consecutive blocks.
        for (int64_t block = run.GetBlock(); block == run.GetBlock() && block < blocks; ++block)
        {
            run.Step();
        }
    }

    std::vector<TwtStationStats> stats(problem.stations.size());
    for (GroupRun& run : runs)
    {
        for (uint32_t i = 0; i < run.GetMembers().size(); ++i)
        {
            stats[run.GetMembers()[i]] = run.Finish(i, endNs);
        }
    }
    return stats;
}

double
TwtEvaluateGroup(const TwtProblem& problem,
                 uint32_t group,
                 const std::vector<uint32_t>& members,
                 const TwtDraws& draws,
                 Time duration)
{
    if (members.empty())
    {
        return 0;
    }
    GroupRun run(problem, group, members, draws, {});
    const int64_t endNs = duration.GetNanoSeconds();
    for (const int64_t blocks = endNs / problem.block.GetNanoSeconds(); run.GetBlock() < blocks;)
    {
        run.Step();
    }
    double worth = 0;
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        worth += problem.stations[members[i]].weight *
                 static_cast<double>(run.Finish(i, endNs).flow.Get(TwtOutcome::TIMELY));
    }
    return worth / duration.GetSeconds();
}

} // namespace ns3
