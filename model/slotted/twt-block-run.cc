// SPDX-License-Identifier: GPL-2.0-only

#include "../service/twt-block-clock.h"
#include "twt-slotted-queue.h"
#include "twt-slotted-run.h"

namespace ns3
{

namespace
{

class BlockRun final : public TwtSlottedRun
{
  public:
    BlockRun(const Setup& setup, Ptr<TwtAllocator> allocator)
        : m_group(setup.index),
          m_members(setup.members),
          m_channel(PeekPointer(setup.problem.channel)),
          m_random(setup.draws.channel),
          m_observer(setup.observers.allocation),
          m_blockNs(setup.problem.block.GetNanoSeconds()),
          m_endNs(setup.endNs),
          m_rus(setup.problem.link->GetLayout().count),
          m_airtime(setup.problem.link->GetMaxAirtime()),
          m_clock(setup.group, setup.problem.block),
          m_scheduler(setup.group, setup.problem.block, setup.problem.link, allocator),
          m_transmitting(m_members.size())
    {
        m_queues.reserve(m_members.size());
        for (uint32_t station : m_members)
        {
            const TwtStationProfile& profile = setup.problem.stations[station];
            m_scheduler.Add(station,
                            profile.weight,
                            profile.averagePower,
                            profile.traffic->GetPacketSize());
            m_queues.emplace_back(setup, station, m_blockNs);
        }
    }

    int64_t GetTimeNs() const override
    {
        return (m_clock.Get() + 1) * m_blockNs <= m_endNs ? m_clock.Get() * m_blockNs : INT64_MAX;
    }

    void RunTo(int64_t timeNs) override
    {
        for (timeNs = std::min(timeNs, m_endNs); GetTimeNs() <= timeNs;)
        {
            Step();
        }
    }

    TwtStationStats Finish(uint32_t member) override
    {
        const double asleep = static_cast<double>(m_endNs - m_awakeBlocks * m_blockNs) * 1e-9;
        return {m_queues[member].Finish(m_endNs),
                {m_scheduler.GetAccount(member).GetSpent(), asleep, m_transmitting[member]}};
    }

  private:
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
    int64_t m_endNs;
    uint32_t m_rus;
    double m_airtime;
    TwtBlockClock m_clock;
    TwtGroupScheduler m_scheduler;
    std::vector<TwtSlottedQueue> m_queues;
    std::vector<double> m_transmitting;
    int64_t m_awakeBlocks{0};
};

} // namespace

std::unique_ptr<TwtSlottedRun>
TwtMakeBlockRun(const TwtSlottedRun::Setup& setup, Ptr<TwtAllocator> allocator)
{
    return std::make_unique<BlockRun>(setup, allocator);
}

} // namespace ns3
