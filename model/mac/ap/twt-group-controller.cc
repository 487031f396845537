// SPDX-License-Identifier: GPL-2.0-only

#include "twt-group-controller.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtGroupController");

std::unique_ptr<TwtGroupController>
TwtGroupController::Make(TwtApContext& context, uint32_t index, const TwtGroup& group)
{
    const auto allocator = context.allocator.Create<TwtAllocator>();
    return (allocator->ChoosesLayout() ? TwtMakeExchangeController
                                       : TwtMakeBlockController)(context, index, group, allocator);
}

TwtGroupController::TwtGroupController(TwtApContext& context, uint32_t index, const TwtGroup& group)
    : m_context(context),
      m_index(index),
      m_group(group)
{
    m_group.offset = group.GetNextStart(Max(group.offset, context.origin));
}

void
TwtGroupController::Add(uint32_t station)
{
    m_members.push_back(station);
    const TwtApStation& known = m_context.stations[station];
    DoAdd(known);
    if (known.account)
    {
        GetAccount(m_members.size() - 1).ContinueFrom(*known.account);
    }
}

void
TwtGroupController::Remove(uint32_t station)
{
    if (const auto found = std::find(m_members.begin(), m_members.end(), station);
        found != m_members.end())
    {
        Settle();
        const auto member = static_cast<uint32_t>(found - m_members.begin());
        m_context.stations[station].account = GetAccount(member);
        DoRemove(member);
        m_members.erase(found);
    }
}

double
TwtGroupController::GetElapsed(Time time) const
{
    return (time - m_context.origin).GetSeconds();
}

uint32_t
TwtGroupController::CountTids(uint32_t member, Time now) const
{
    const TwtApStation& station = GetStation(member);
    const bool gone = station.missed >= TwtApStation::MAX_MISSED &&
                      station.lastHeard < station.lastTriggered &&
                      now < station.lastTriggered + MilliSeconds(100);
    return gone || now < station.asleepUntil ? 0 : m_context.countTids(m_members[member]);
}

bool
TwtGroupController::IsNeeded(uint32_t member) const
{
    return m_context.hasDownlink(m_members[member]) || GetStation(member).membership.GetErrand();
}

Time
TwtGroupController::GetNextAttempt(Time now) const
{
    if (m_members.empty())
    {
        return Time::Max();
    }
    if (now < m_group.offset)
    {
        return m_group.offset;
    }
    const Time start = m_group.GetLastStart(now);
    Time next = start == m_periodStart ? Max(now, m_due) : now;
    if (next >= start + m_group.duration)
    {
        return start + m_group.interval;
    }
    // Triggers would starve the downlink's access categories, so it may have the first half.
    Time half = start + m_group.duration / 2;
    for (uint32_t i = 0; next < half && i < m_members.size(); ++i)
    {
        if (m_context.hasDownlink(m_members[i]) && GetStation(i).GetAwakeUntil(now) > now)
        {
            return half;
        }
    }
    return next;
}

TwtTurn
TwtGroupController::Next(Time now)
{
    if (GetNextAttempt(now) > now)
    {
        return {};
    }
    Settle();
    if (const Time start = m_group.GetLastStart(now); start != m_periodStart)
    {
        m_periodStart = start;
        BeginPeriod();
    }
    m_context.uplink->HoldBlock();
    TwtTurn turn = Decide(now);
    const Time end = m_periodStart + m_group.duration;
    for (uint32_t station : turn.released)
    {
        m_context.stations[station].asleepUntil = end;
    }
    if (turn.trigger)
    {
        NS_LOG_DEBUG("Group " << m_index + 1 << (turn.trigger->poll ? " polls " : " triggers ")
                              << turn.trigger->users.size() << " stations");
        ++m_context.exchange;
        m_last = turn.trigger;
        for (uint32_t i = 0; !turn.trigger->more && i < m_members.size(); ++i)
        {
            GetStation(i).asleepUntil =
                GetStation(i).lastTriggered == now ? GetStation(i).asleepUntil : end;
        }
    }
    return turn;
}

double
TwtGroupController::AddUser(TwtTrigger& trigger, const TwtGrant& grant, uint32_t tones, Time now)
{
    const uint32_t index = m_members[grant.candidate];
    TwtApStation& station = m_context.stations[index];
    const TwtPowerRequest request = m_context.view->Request(index, grant.power);
    GetAccount(grant.candidate).Charge(request.power * trigger.airtime);
    station.lastTriggered = now;
    station.delivered = 0;
    trigger.users.push_back({index,
                             grant.ru,
                             grant.mcs,
                             request.targetRssi,
                             request.power,
                             tones,
                             grant.packets,
                             station.backlog.GetFirstTid(now)});
    return request.power;
}

void
TwtGroupController::Settle()
{
    if (!m_last)
    {
        return;
    }
    bool answered = false;
    for (const TwtTrigger::User& user : m_last->users)
    {
        TwtApStation& station = m_context.stations[user.station];
        station.missed = station.lastHeard > station.lastTriggered ? 0 : station.missed + 1;
        answered = answered || station.missed == 0;
        // With no report, an answer was a BlockAckReq.
        const bool succeeded = station.backlog.GetLastHeard() > station.lastTriggered
                                   ? TakeReport(user)
                                   : station.missed == 0;
        if (!m_last->poll || !succeeded)
        {
            station.failed = !succeeded && !m_last->poll;
            m_context.view->Judge(user.station, succeeded);
        }
    }
    m_context.lastUnanswered =
        answered ? m_context.lastUnanswered
                 : m_context.stations[m_last->users.front().station].lastTriggered;
    m_last.reset();
}

bool
TwtGroupController::TakeReport(const TwtTrigger::User& user)
{
    const auto member = static_cast<uint32_t>(
        std::find(m_members.begin(), m_members.end(), user.station) - m_members.begin());
    TwtApStation& station = GetStation(member);
    if (const auto power = m_context.view->Measure(user.station, station.rssi))
    {
        GetAccount(member).Charge((*power - user.power) * m_last->airtime);
    }
    const Time heard = station.backlog.GetLastHeard();
    const bool left = station.backlog.Get(heard, user.tid).least > 0;
    if (!m_last->poll && left && station.delivered == 0)
    {
        station.backlog.SuspectLarger(heard,
                                      m_context.largestPacket,
                                      Max(Seconds(1), m_group.interval * 4));
    }
    Hear(member, station.delivered, station.backlog.Get(heard));
    return !left || station.delivered == 0 || station.delivered >= 0.9 * user.packets;
}

} // namespace ns3
