// SPDX-License-Identifier: GPL-2.0-only

#include "twt-period-protector.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtPeriodProtector");

namespace
{

/// For PIFS and a CTS at 6 Mb/s. Less of a period is not worth a CTS or a CF-End either.
constexpr int64_t FRAME_US = 100;
/// The most that a Duration field holds.
constexpr int64_t LONGEST_NAV_US = 32767;
/// An RTS, a CTS, the longest PPDU and its BlockAck.
constexpr int64_t LONGEST_EXCHANGE_US = 5700;

} // namespace

TwtPeriodProtector::TwtPeriodProtector(const TwtBssParameters& bss,
                                       const TwtPeerTable& peers,
                                       TwtApListener& listener)
    : m_protection(bss.protection),
      m_link(bss.link),
      m_peers(peers),
      m_listener(listener)
{
}

TwtPeriodProtector::~TwtPeriodProtector()
{
    m_event.Cancel();
}

void
TwtPeriodProtector::SetSchedules(std::vector<TwtAgreement> schedules)
{
    m_schedules = std::move(schedules);
    // A period whose protection has begun runs its course.
    if (!m_period || Simulator::Now() < GetLeadStart())
    {
        m_period.reset();
        Advance();
    }
}

bool
TwtPeriodProtector::IsActive(uint8_t id) const
{
    return std::any_of(m_schedules.begin(), m_schedules.end(), [id](const TwtAgreement& schedule) {
        return schedule.id == id;
    });
}

TwtNeighbourProtector&
TwtPeriodProtector::GetNeighbours()
{
    return m_neighbours;
}

const TwtNeighbourProtector&
TwtPeriodProtector::GetNeighbours() const
{
    return m_neighbours;
}

Time
TwtPeriodProtector::GetNextStart(Time time) const
{
    return Min(GetNextOwnStart(time), m_neighbours.GetNextStart(time));
}

Time
TwtPeriodProtector::GetNextOwnStart(Time time) const
{
    Time next = Time::Max();
    for (const TwtAgreement& schedule : m_schedules)
    {
        next = Min(next,
                   schedule.periods.GetNextStart(Max(time + TimeStep(1), schedule.periods.offset)));
    }
    return next;
}

bool
TwtPeriodProtector::HasUnawareStation() const
{
    return m_peers.HasUnawareStation(m_link, m_protection.quiet);
}

Time
TwtPeriodProtector::GetTxopLimit() const
{
    return !(m_schedules.empty() && m_neighbours.GetGroups().empty()) && HasUnawareStation()
               ? m_protection.txopLimit
               : Time();
}

void
TwtPeriodProtector::Advance()
{
    const Time now = Simulator::Now();
    m_event.Cancel();
    EndReservation();
    const auto over = std::exchange(m_period, std::nullopt);
    const Time start = GetNextOwnStart(now - TimeStep(1));
    Time lastEnd = Time::Min();
    for (const TwtAgreement& schedule : m_schedules)
    {
        const TwtGroup& periods = schedule.periods;
        lastEnd = Max(lastEnd, periods.GetLastStart(start - TimeStep(1)) + periods.duration);
        if (periods.GetLastStart(start) == start && start >= periods.offset)
        {
            m_period = {{schedule.id, start, periods.duration, {}, {}},
                        start + periods.duration,
                        {}};
        }
    }
    if (m_period)
    {
        m_period->lastEnd = Min(lastEnd, start);
        m_event = Simulator::Schedule(m_period->end - now, &TwtPeriodProtector::Advance, this);
    }
    if (over)
    {
        NS_LOG_INFO("The period of restricted TWT " << +over->record.id << " began "
                                                    << TwtFormat(over->record.delay)
                                                    << " late, and kept others off the air for "
                                                    << TwtFormat(over->record.reserved));
        m_listener.NotifyRestrictedPeriod(over->record);
    }
}

Time
TwtPeriodProtector::GetLeadStart() const
{
    const Time start = m_period->record.start;
    const Time gap = start - m_period->lastEnd;
    const Time txop = !HasUnawareStation()              ? Time()
                      : m_protection.txopLimit.IsZero() ? MicroSeconds(LONGEST_EXCHANGE_US)
                                                        : m_protection.txopLimit;
    // By default protection starts one TXOP ahead, but leaves others at least half of the time
    // between periods.
    const Time first =
        start -
        (m_protection.lead.IsStrictlyPositive()
             ? Min(m_protection.lead, gap)
             : Min(Max(txop, m_neighbours.GetTxopLimit()) + MicroSeconds(FRAME_US), gap / 2));
    return Max(first, Min(m_neighbours.GetLastEnd(start), start));
}

std::optional<uint8_t>
TwtPeriodProtector::GetPriorityAifsn() const
{
    // PIFS for its own period. A slot more lets a neighbour take the medium by itself if it can.
    return IsProtecting()         ? std::optional<uint8_t>(1)
           : m_neighbours.IsDue() ? std::optional<uint8_t>(2)
                                  : std::nullopt;
}

bool
TwtPeriodProtector::IsProtecting() const
{
    return m_protection.nav && m_period && !m_period->released &&
           Simulator::Now() >= GetLeadStart();
}

bool
TwtPeriodProtector::IsReserved() const
{
    return Simulator::Now() < m_navEnd;
}

bool
TwtPeriodProtector::IsDone(Time nextStep) const
{
    return nextStep >= m_period->end;
}

Time
TwtPeriodProtector::GetNextAccess(Time nextStep) const
{
    return m_neighbours.IsDue() ? Simulator::Now() : GetNextOwnAccess(nextStep);
}

Time
TwtPeriodProtector::GetNextOwnAccess(Time nextStep) const
{
    const Time now = Simulator::Now();
    if (!m_protection.nav || !m_period)
    {
        return Time::Max();
    }
    const Time lastUse = m_period->end - MicroSeconds(FRAME_US);
    const Time next = IsDone(nextStep) ? (IsReserved() ? now : Time::Max())
                                       : Max(Max(GetLeadStart(), m_navEnd), now);
    // With nothing left to do in this period, look again when it ends, for the next one.
    return !m_period->released && next < lastUse ? next : Max(m_period->end + TimeStep(1), now);
}

std::optional<TwtPeriodProtector::Nav>
TwtPeriodProtector::Decide(Time nextStep)
{
    const Time now = Simulator::Now();
    if (const auto neighbour = m_neighbours.TakeDue(); neighbour && !IsProtecting())
    {
        NS_LOG_DEBUG("Handing the medium to " << neighbour->first << ", for its restricted period");
        return Nav{std::clamp(neighbour->second,
                              now + MicroSeconds(FRAME_US),
                              now + MicroSeconds(LONGEST_NAV_US)),
                   neighbour->first};
    }
    if (GetNextOwnAccess(nextStep) > now)
    {
        return std::nullopt;
    }
    EndReservation();
    m_period->released = IsDone(nextStep);
    m_navEnd = m_period->released ? now : Min(m_period->end, now + MicroSeconds(LONGEST_NAV_US));
    NS_LOG_DEBUG("Setting the NAV to " << TwtFormat(m_navEnd - now) << ", "
                                       << TwtFormat(m_period->record.start - now)
                                       << " before a restricted period");
    return Nav{m_navEnd};
}

void
TwtPeriodProtector::EndReservation()
{
    const Time now = Simulator::Now();
    if (m_period && m_navEnd > m_navStart)
    {
        const Time end = Min(m_navEnd, now);
        m_period->record.reserved += end - m_navStart;
        m_period->record.reservedBefore +=
            Max(Min(end, m_period->record.start) - m_navStart, Time());
    }
    m_navStart = now;
    m_navEnd = now;
}

void
TwtPeriodProtector::NotifyStep(const TwtAgreement& terms)
{
    const Time now = Simulator::Now();
    if (m_period && !terms.individual && terms.id == m_period->record.id &&
        now >= m_period->record.start && !std::exchange(m_period->served, true))
    {
        m_period->record.delay = now - m_period->record.start;
    }
}

bool
TwtPeriodProtector::NotifyTxop()
{
    if (m_protection.nav && !m_neighbours.GetGroups().empty() && HasUnawareStation())
    {
        m_neighbours.NotifyTxop(m_protection.txopLimit.IsZero() ? MicroSeconds(LONGEST_EXCHANGE_US)
                                                                : m_protection.txopLimit);
    }
    return m_neighbours.IsDue();
}

void
TwtPeriodProtector::NotifyIntrusion()
{
    if (IsReserved())
    {
        NS_LOG_DEBUG("A station is on the air despite the NAV, which will be set again");
        EndReservation();
    }
}

} // namespace ns3
