// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-controller.h"

#include "ns3/twt-assignment.h"

namespace ns3
{

namespace
{

/**
 * Sends a Basic Trigger for each block in which the allocator grants something, and polls for the
 * backlogs that it does not know.
 *
 * A trigger that a poll or a beacon has delayed goes as soon as it can. Exchanges are a little
 * shorter than a block, so the delay wears off, and the last is cut to end with the period.
 */
class BlockController final : public TwtGroupController
{
  public:
    BlockController(TwtApContext& context,
                    uint32_t index,
                    const TwtGroup& group,
                    Ptr<TwtAllocator> allocator)
        : TwtGroupController(context, index, group),
          m_blocks(group.GetBlocks(context.block)),
          m_needsBacklogs(allocator->UsesBacklog()),
          m_scheduler(group, context.block, context.link, allocator),
          m_lastLength(context.block)
    {
    }

  private:
    struct Member
    {
        Time lastPolled;
        uint32_t packetSize{0};
        double leastGain{0}; ///< with which it can send a packet
        uint32_t tids{0};
        uint32_t held{0};
    };

    /// A poll that could be made.
    struct PollOffer
    {
        TwtGrant grant;
        double score{0};
    };

    void DoAdd(const TwtApStation& station) override
    {
        m_scheduler.Add(m_members.back(),
                        station.profile.weight,
                        station.profile.averagePower,
                        station.profile.traffic->GetPacketSize());
        m_states.push_back({m_context.origin - m_group.interval});
    }

    void DoRemove(uint32_t member) override
    {
        m_scheduler.Remove(member);
        m_states.erase(m_states.begin() + member);
    }

    TwtPowerAccount& GetAccount(uint32_t member) override
    {
        return m_scheduler.GetAccount(member);
    }

    void BeginPeriod() override
    {
        m_block = 0;
        m_polled = false;
    }

    void Hear(uint32_t /* member */,
              uint32_t /* delivered */,
              TwtBacklogEstimate::Range /* left */) override
    {
    }

    TwtTurn Decide(Time now) override;
    TwtTurn TakeTurn(Time now);
    /// Refreshes gains and backlogs; returns how many members are known to hold packets.
    uint32_t Survey(Time now);
    std::optional<TwtTrigger> Poll(Time now, uint32_t busy, bool idle);
    std::optional<TwtTrigger> Allocate(Time now);
    /// Lets members go that have nothing left and whose next packets can wait.
    TwtTurn Release(Time now) const;
    /// Whether an exchange of this length, started now, leaves room for all remaining blocks.
    bool CostsNoBlock(Time now, Time length) const;

    Time GetBlockStart() const
    {
        return m_periodStart + m_context.block * m_block;
    }

    Time GetOverhead(bool poll) const
    {
        return m_context.radio.GetOverhead(
            std::min<uint32_t>(m_members.size(), m_context.link->GetLayout().count),
            poll);
    }

    /// The longest TB PPDU whose exchange, started now, ends within the period.
    double GetAirtimeLeft(Time now, bool poll) const
    {
        const Time propagation = MicroSeconds(3); // three trips of 300 m
        const Time left = m_periodStart + m_group.duration - now - GetOverhead(poll) - propagation;
        return Max(left, Time()).GetSeconds(); // ns-3.37 shifts the sign bit of a negative time
    }

    int64_t m_blocks; ///< in a period
    bool m_needsBacklogs;
    TwtGroupScheduler m_scheduler;
    TwtAssignment m_assignment;
    std::vector<Member> m_states;
    int64_t m_block{0};   ///< the first of this period that has had no turn
    bool m_polled{false}; ///< in this period
    Time m_lastLength;    ///< of a Basic Trigger's exchange, access included
};

TwtTurn
BlockController::Decide(Time now)
{
    m_block = std::max(m_block, Div(now - m_periodStart, m_context.block));
    TwtTurn turn = m_block < m_blocks ? TakeTurn(now) : TwtTurn{};
    m_due = m_block < m_blocks && !turn.releasesAll ? GetBlockStart()
                                                    : m_periodStart + m_group.duration;
    return turn;
}

TwtTurn
BlockController::TakeTurn(Time now)
{
    const uint32_t busy = Survey(now);
    TwtTurn turn = Release(now);
    if (!turn.released.empty() &&
        (busy == 0 || CostsNoBlock(now, m_context.radio.GetNullFrameTime())))
    {
        return turn;
    }
    if (auto poll = Poll(now, busy, false))
    {
        return {poll, {}};
    }
    auto trigger = Allocate(now);
    if (!trigger && !turn.released.empty())
    {
        return turn;
    }
    if (auto poll = trigger ? std::nullopt : Poll(now, busy, true))
    {
        return {poll, {}};
    }
    if (++m_block == m_blocks && trigger && m_context.earlyEnd)
    {
        trigger->more = false;
        for (uint32_t i = 0; i < m_members.size(); ++i)
        {
            trigger->more = trigger->more || IsNeeded(i);
        }
    }
    return {trigger, {}};
}

uint32_t
BlockController::Survey(Time now)
{
    const TwtMcsLinkModel& link = *m_context.link;
    uint32_t busy = 0;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_states[i];
        const TwtBacklogEstimate& backlog = GetStation(i).backlog;
        if (const uint32_t size = backlog.GetPacketSize(now);
            std::exchange(member.packetSize, size) != size)
        {
            m_scheduler.SetPacketSize(i, size);
            member.leastGain = link.GetRates(size, link.GetMaxAirtime()).front().snr /
                               link.GetPowers().GetMaximum() * (1 + 1e-6);
        }
        member.tids = CountTids(i, now);
        member.held = member.tids > 0 ? backlog.Get(now).least : 0;
        if (member.tids > 0)
        {
            m_context.view->GetGains(m_members[i], member.leastGain, m_scheduler.GetGains(i));
        }
        else
        {
            std::fill_n(m_scheduler.GetGains(i), link.GetLayout().count, 0.0);
        }
        m_scheduler.SetBacklog(i, member.held, member.held);
        m_scheduler.GetAccount(i).AdvanceTo(GetElapsed(now));
        busy += member.held > 0 ? 1 : 0;
    }
    return busy;
}

TwtTurn
BlockController::Release(Time now) const
{
    TwtTurn turn{{}, {}, true};
    const Time left = m_periodStart + m_group.duration - now;
    for (uint32_t i = 0; i < m_members.size() && m_context.earlyEnd && m_needsBacklogs; ++i)
    {
        const TwtApStation& station = GetStation(i);
        if (now < station.asleepUntil)
        {
            continue;
        }
        if (station.backlog.Get(now).most == 0 && station.backlog.GetLastHeard() > m_periodStart &&
            station.profile.traffic->GetDeadline() >= m_group.interval + m_group.duration &&
            !IsNeeded(i))
        {
            turn.released.push_back(m_members[i]);
        }
        else
        {
            turn.releasesAll = false;
        }
    }
    if (turn.released.empty() ||
        left < (turn.releasesAll ? m_context.radio.GetNullFrameTime() * 2 : m_context.block))
    {
        return {};
    }
    turn.released.resize(turn.releasesAll ? turn.released.size() : 1);
    return turn;
}

std::optional<TwtTrigger>
BlockController::Poll(Time now, uint32_t busy, bool idle)
{
    if (!m_needsBacklogs)
    {
        return std::nullopt;
    }
    const TwtMcsLinkModel& link = *m_context.link;
    const std::size_t rus = link.GetLayout().count;
    const TwtRate rate = link.GetReportRate();
    const auto most =
        std::max_element(m_states.begin(), m_states.end(), [](const Member& a, const Member& b) {
            return a.tids < b.tids;
        });
    TwtTrigger trigger{m_index,
                       true,
                       link.GetReportAirtime(rate.mcs, std::max(most->tids, 1U)),
                       {}};

    // A member is in doubt if it is not known to hold anything and was not asked in this block.
    std::vector<PollOffer> offers;
    bool overdue = false;
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        const Member& member = m_states[i];
        const Time last = Max(member.lastPolled, GetStation(i).backlog.GetLastHeard());
        if (member.held > 0 || last >= GetBlockStart())
        {
            continue;
        }
        const double allowed = TwtPowerAccount::POLL_SHARE * GetStation(i).profile.averagePower *
                               (now - member.lastPolled).GetSeconds();
        for (uint32_t ru = 0; ru < rus; ++ru)
        {
            const double power = link.GetPowers().AtLeast(rate.snr / m_scheduler.GetGains(i)[ru]);
            const double energy = power * trigger.airtime;
            const bool affordable = energy <= allowed && m_scheduler.CanSpend(i, energy);
            // The longest unheard go first, each on the RU that costs it least.
            offers.push_back({{i, ru, power, 0, rate.mcs},
                              affordable ? (now - last).GetSeconds() *
                                               (1 - 0.5 * power / link.GetPowers().GetMaximum())
                                         : 0});
            overdue = overdue || (affordable && last < m_periodStart);
        }
    }
    // Members not heard in this period get one poll, and more while RUs would go unused.
    if (trigger.airtime > GetAirtimeLeft(now, true) ||
        !(idle || (overdue && (!m_polled || busy < rus)) ||
          CostsNoBlock(now, Seconds(trigger.airtime) + GetOverhead(true))))
    {
        return std::nullopt;
    }
    m_assignment.ForEachMatch(
        offers.size() / rus,
        rus,
        [&](uint32_t row, uint32_t ru) { return offers[row * rus + ru].score; },
        [&](uint32_t row, uint32_t ru) {
            const TwtGrant& grant = offers[row * rus + ru].grant;
            AddUser(trigger, grant, link.GetLayout().tones, now);
            m_states[grant.candidate].lastPolled = now;
        });
    m_polled = m_polled || !trigger.users.empty();
    return trigger.users.empty() ? std::nullopt : std::optional(trigger);
}

bool
BlockController::CostsNoBlock(Time now, Time length) const
{
    const Time end = now + length + m_context.radio.GetAccessDelay();
    return end < GetBlockStart() + m_context.block / 2 &&
           end + m_lastLength * (m_blocks - m_block) <= m_periodStart + m_group.duration;
}

std::optional<TwtTrigger>
BlockController::Allocate(Time now)
{
    const double limit = std::min(m_context.link->GetMaxAirtime(), GetAirtimeLeft(now, false));
    if (limit <= 0)
    {
        return std::nullopt;
    }
    const auto& grants = m_scheduler.Decide(GetElapsed(now), limit);
    if (grants.empty())
    {
        return std::nullopt;
    }
    TwtTrigger trigger{m_index, false, m_scheduler.GetAirtime(), {}};
    for (TwtGrant grant : grants)
    {
        grant.power = AddUser(trigger, grant, m_context.link->GetLayout().tones, now);
        m_context.onAllocation(
            m_scheduler.Describe(grant, m_index, (now - m_context.origin).GetNanoSeconds()));
    }
    m_lastLength = Seconds(trigger.airtime) + GetOverhead(false) + m_context.radio.GetAccessDelay();
    return trigger;
}

} // namespace

std::unique_ptr<TwtGroupController>
TwtMakeBlockController(TwtApContext& context,
                       uint32_t index,
                       const TwtGroup& group,
                       Ptr<TwtAllocator> allocator)
{
    return std::make_unique<BlockController>(context, index, group, allocator);
}

} // namespace ns3
