// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-controller.h"

#include "ns3/twt-exchange-scheduler.h"

namespace ns3
{

namespace
{

/// The gain of the bands at which 26 tones carry a packet in the longest PPDU.
double
FindLeastGain(const TwtApContext& context)
{
    constexpr int mcs = 2;
    const TwtRuMenu& menu = *context.link->GetMenu();
    const uint32_t ru = menu.Find(26, 0);
    const std::vector<double> ones(context.link->GetLayout().count, 1);
    return 1.001 * menu.GetLink(ru).GetThreshold(mcs, context.largestPacket) /
           context.link->GetPowers().GetMaximum() / menu.GetGain(ru, ones.data());
}

/// Puts a TwtExchangeScheduler on the air.
class ExchangeController final : public TwtGroupController
{
  public:
    ExchangeController(TwtApContext& context,
                       uint32_t index,
                       const TwtGroup& group,
                       Ptr<TwtAllocator> allocator)
        : TwtGroupController(context, index, group),
          m_scheduler(group, context.block, context.link, allocator, context.earlyEnd),
          m_gains([&context, floor = FindLeastGain(context)](uint32_t station, double* gains) {
              context.view->GetGains(station, floor, gains);
          })
    {
    }

  private:
    void DoAdd(const TwtApStation& station) override
    {
        m_scheduler.Add(TwtDescribeFlow(m_members.back(), station.profile));
    }

    void DoRemove(uint32_t member) override
    {
        m_scheduler.Remove(member);
    }

    TwtPowerAccount& GetAccount(uint32_t member) override
    {
        return m_scheduler.GetAccount(member);
    }

    void BeginPeriod() override
    {
    }

    void Hear(uint32_t member, uint32_t delivered, TwtBacklogEstimate::Range left) override
    {
        m_scheduler.Hear(member, delivered, left.least, left.most);
    }

    void Survey(Time now)
    {
        for (uint32_t i = 0; i < m_members.size(); ++i)
        {
            const TwtBacklogEstimate& backlog = GetStation(i).backlog;
            auto& flow = m_scheduler.GetFlow(i);
            flow.tids = CountTids(i, now);
            flow.reachable = flow.tids > 0;
            flow.needed = IsNeeded(i);
            flow.packetSize = backlog.GetPacketSize(now);
            // A TB PPDU carries one TID.
            flow.limit = flow.tids > 1
                             ? std::max(backlog.Get(now, backlog.GetFirstTid(now)).most, 1U)
                             : UINT32_MAX;
            // After a loss the answer may be a BlockAckReq, for which a long PPDU would be wasted.
            flow.limit = GetStation(i).failed ? 1 : flow.limit;
        }
    }

    TwtTrigger MakeTrigger(const TwtStep& step, Time now)
    {
        const TwtRuMenu& menu = *m_context.link->GetMenu();
        TwtTrigger trigger{m_index, step.kind == TwtStep::POLL, step.airtime, {}, step.more};
        for (TwtGrant grant : step.grants)
        {
            TwtGrant placed = grant;
            placed.ru = menu.GetRus()[grant.ru].index;
            grant.power = AddUser(trigger, placed, menu.GetLink(grant.ru).GetLayout().tones, now);
            if (!trigger.poll)
            {
                m_context.onAllocation(
                    m_scheduler.Describe(grant,
                                         m_index,
                                         (now - m_context.origin).GetNanoSeconds()));
            }
        }
        return trigger;
    }

    TwtTurn Decide(Time now) override
    {
        Survey(now);
        const TwtStep& step = m_scheduler.Next(GetElapsed(now), GetElapsed(m_periodStart), m_gains);
        m_due = now;
        TwtTurn turn;
        if (step.kind == TwtStep::WAIT)
        {
            const bool over = step.until + 1e-6 >= GetElapsed(m_periodStart + m_group.duration);
            m_due =
                over ? m_periodStart + m_group.duration : m_context.origin + Seconds(step.until);
        }
        else if (step.kind == TwtStep::RELEASE)
        {
            turn.releasesAll = !step.member;
            for (uint32_t i = 0; i < m_members.size(); ++i)
            {
                if (step.member.value_or(i) == i && now >= GetStation(i).asleepUntil)
                {
                    turn.released.push_back(m_members[i]);
                }
            }
        }
        else
        {
            turn.trigger = MakeTrigger(step, now);
        }
        return turn;
    }

    TwtExchangeScheduler m_scheduler;
    TwtExchangeScheduler::GainSource m_gains;
};

} // namespace

std::unique_ptr<TwtGroupController>
TwtMakeExchangeController(TwtApContext& context,
                          uint32_t index,
                          const TwtGroup& group,
                          Ptr<TwtAllocator> allocator)
{
    return std::make_unique<ExchangeController>(context, index, group, allocator);
}

} // namespace ns3
