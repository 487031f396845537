// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-queue.h"
#include "twt-slotted-run.h"

#include "ns3/twt-exchange-scheduler.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

constexpr int64_t TICK_NS = 1000;

int64_t
ToNs(double seconds)
{
    return std::llround(seconds * 1e9);
}

class ExchangeRun final : public TwtSlottedRun
{
  public:
    ExchangeRun(const Setup& setup, Ptr<TwtAllocator> allocator)
        : m_scheduler(setup.group,
                      setup.problem.block,
                      setup.problem.link,
                      allocator,
                      setup.problem.earlyEnd),
          m_timing(setup.problem.link->GetMenu()->GetTiming()),
          m_group(setup.index),
          m_observer(setup.observers.allocation),
          m_end(static_cast<double>(setup.endNs) * 1e-9),
          m_interval(setup.group.interval.GetSeconds()),
          m_duration(setup.group.duration.GetSeconds()),
          m_start(setup.group.offset.GetSeconds()),
          m_now(m_start + m_timing.wait),
          m_uses(setup.members.size())
    {
        m_gains = [this,
                   channel = PeekPointer(setup.problem.channel),
                   random = setup.draws.channel,
                   block = setup.problem.block.GetNanoSeconds(),
                   rus = setup.problem.link->GetLayout().count](uint32_t station, double* gains) {
            channel->GetGains(random, station, ToNs(m_now) / block, rus, gains);
        };
        m_queues.reserve(setup.members.size());
        for (uint32_t station : setup.members)
        {
            m_scheduler.Add(TwtDescribeFlow(station, setup.problem.stations[station]));
            m_queues.emplace_back(setup, station, TICK_NS);
        }
    }

    int64_t GetTimeNs() const override
    {
        return m_now < m_end ? ToNs(m_now) : INT64_MAX;
    }

    void RunTo(int64_t timeNs) override
    {
        while (m_now < m_end && ToNs(m_now) <= timeNs)
        {
            Step();
        }
    }

    TwtStationStats Finish(uint32_t member) override
    {
        const Use& use = m_uses[member];
        return {m_queues[member].Finish(ToNs(m_end)),
                {m_scheduler.GetAccount(member).GetSpent(), m_end - use.awake, use.transmitting}};
    }

  private:
    struct Use
    {
        double awake{0};
        double transmitting{0};
        bool asleep{false}; ///< for the rest of this period
    };

    void Step()
    {
        const TwtStep& step = m_scheduler.Next(m_now, m_start, m_gains);
        const std::size_t users = step.grants.size();
        // Members that are let go sleep once they have heard the AP's frame.
        for (uint32_t i = 0; (step.kind == TwtStep::RELEASE || !step.more) && i < m_uses.size();
             ++i)
        {
            if (m_scheduler.IsReleased(i))
            {
                Sleep(i, m_now + m_timing.release - m_timing.wait);
            }
        }
        // An exchange that the end of the run would cut short brings nothing.
        for (std::size_t i = 0; i < users && m_now + m_timing.basic[users] + step.airtime <= m_end;
             ++i)
        {
            Answer(step.grants[i], step);
        }
        m_now = step.kind == TwtStep::WAIT ? step.until
                : step.kind == TwtStep::RELEASE
                    ? m_now + m_timing.release
                    : m_now + step.airtime +
                          (step.kind == TwtStep::POLL ? m_timing.poll : m_timing.basic)[users];
        if (m_now >= std::min(m_start + m_duration, m_end))
        {
            for (uint32_t i = 0; i < m_uses.size(); ++i)
            {
                Sleep(i, m_start + m_duration);
                m_uses[i].asleep = false;
            }
            m_start += m_interval;
            m_now = std::max(m_now, m_start + m_timing.wait);
        }
    }

    void Sleep(uint32_t member, double time)
    {
        if (Use& use = m_uses[member]; !std::exchange(use.asleep, true))
        {
            use.awake += std::min(time, m_end) - m_start;
        }
    }

    void Answer(const TwtGrant& grant, const TwtStep& step)
    {
        const double start = m_now + m_timing.poll[step.grants.size()] - m_timing.wait;
        const int64_t end = ToNs(start + step.airtime) / TICK_NS;
        TwtSlottedQueue& queue = m_queues[grant.candidate];
        queue.AdvanceTo(ToNs(start) / TICK_NS);
        queue.Expire(end);
        const uint32_t packets = std::min(grant.packets, queue.GetHeld());
        queue.Send(end, packets);
        m_scheduler.Hear(grant.candidate, packets, queue.GetHeld(), queue.GetHeld());
        m_scheduler.GetAccount(grant.candidate).Charge(grant.power * step.airtime);
        m_uses[grant.candidate].transmitting += step.airtime;
        if (m_observer && packets > 0)
        {
            TwtAllocationRecord record = m_scheduler.Describe(grant, m_group, ToNs(m_now));
            record.packets = packets;
            m_observer(record);
        }
    }

    TwtExchangeScheduler m_scheduler;
    const TwtRuMenu::Timing& m_timing;
    uint32_t m_group;
    TwtAllocationObserver m_observer;
    double m_end;
    double m_interval;
    double m_duration;
    double m_start; ///< of the current period
    double m_now;
    std::vector<Use> m_uses;
    std::vector<TwtSlottedQueue> m_queues;
    TwtExchangeScheduler::GainSource m_gains;
};

} // namespace

std::unique_ptr<TwtSlottedRun>
TwtMakeExchangeRun(const TwtSlottedRun::Setup& setup, Ptr<TwtAllocator> allocator)
{
    return std::make_unique<ExchangeRun>(setup, allocator);
}

} // namespace ns3
