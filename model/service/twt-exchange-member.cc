// SPDX-License-Identifier: GPL-2.0-only

#include "twt-exchange-member.h"

#include "ns3/twt-agreement.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

/// The share of a member's airtime that still counts a period later. It spans about 20 periods, so
/// that a member that was idle cannot claim the channel for long. On steady loads it has no effect.
constexpr double AIRTIME_MEMORY = 0.95;
/// The time over which the share of a member's packets that were delivered is taken, so that
/// admission follows a change of load. On steady loads it has no effect.
constexpr double SHARE_SECONDS = 2;
/// How often in a period an unanswered poll is repeated. Otherwise one lost frame would cost a
/// member its period; more would waste airtime on one that has left.
constexpr uint32_t POLL_RETRIES = 2;
/// A busy member is polled for its other TIDs once a period, or so often within its deadline if
/// that is more. With only the first, voice beside bulk traffic loses 15% of its packets in long
/// periods.
constexpr double TID_POLLS = 3;
/// The lowest MCS at which 26 tones carry 1,500 bytes in the longest TB PPDU.
constexpr int FLOOR_MCS = 2;

/// The least gain of the bands with which a station can send a payload.
double
FindGainFloor(const TwtServicePolicy::Member& member, uint32_t bytes)
{
    const TwtRuLayouts& layouts = *member.ruLayouts;
    const uint32_t ru = layouts.Find(26, 0);
    const TwtMcsLinkModel& model = layouts.GetRateModel(ru);
    const std::vector<double> ones(member.gains.size(), 1);
    constexpr double rounding = 1.001;
    return rounding * model.GetThreshold(std::min(FLOOR_MCS, model.GetMaxMcs()), bytes) /
           model.GetPowers().GetMaximum() / layouts.GetGain(ru, ones.data());
}

/// Whether the AP does not know the sizes of a flow's packets, so that a grant may not fit them.
bool
HasUnknownSizes(const TwtFlowSpec& flow)
{
    return !flow.declared || flow.mixed;
}

} // namespace

TwtExchangeMember::TwtExchangeMember(const TwtServicePolicy::Member& member,
                                     const TwtServicePolicy::Setup& setup)
    : m_estimate(member.flow.deadline, member.flow.period, member.flow.burstPackets),
      m_earlyEnd(setup.earlyEnd),
      m_gainFloor(setup.largestPacket > 0 ? FindGainFloor(member, setup.largestPacket) : 0),
      m_shareMemory(std::exp(-setup.group.interval.GetSeconds() / SHARE_SECONDS))
{
}

void
TwtExchangeMember::Read(const TwtGroupView& view, uint32_t index)
{
    m_status = view.GetStatus(index);
    m_hasPendingFrames = view.HasPendingFrames(index);
    // An unanswered poll is repeated by forgetting that it was sent.
    if (const auto before = std::exchange(m_pollBefore, std::nullopt);
        before && m_retries++ < POLL_RETRIES)
    {
        m_lastPoll = *before;
    }
}

void
TwtExchangeMember::BeginPeriod(const TwtFlowSpec& flow, const TwtExchangeTime& time)
{
    m_ended = false;
    m_retries = 0;
    m_airtime *= AIRTIME_MEMORY;
    m_arrived = m_arrived * m_shareMemory + m_estimate.TakeArrivals();
    m_delivered *= m_shareMemory;
    if (!m_status.optional)
    {
        m_asleepSince.reset();
        return;
    }
    const TwtSkipRule rule(TwtToNanoSeconds(flow.wakeTime));
    const double cutoff =
        static_cast<double>(rule.GetCutoffNs(TwtToNanoSeconds(time.start))) * 1e-9;
    // The station is sure to skip the period if no packet can have reached it by the cutoff.
    const bool empty = m_estimate.GetBursts(time.now, cutoff).empty();
    m_asleepSince = std::max(cutoff, m_asleepSince.value_or(cutoff));
    m_ended = empty && m_estimate.GetEarliestArrival() >= cutoff;
}

uint32_t
TwtExchangeMember::ListBursts(const TwtExchangeTime& time, double ppduStart, bool optimistic)
{
    m_bursts.clear();
    m_backlog = 0;
    const double foreseen = m_status.optional ? m_asleepSince.value_or(time.start) : time.now;
    for (const auto& burst : m_estimate.GetBursts(time.now, foreseen))
    {
        if (const double deadline = optimistic ? burst.latest : burst.GetDeadline();
            deadline > ppduStart && IsListening())
        {
            m_bursts.push_back(
                {burst.packets, deadline - ppduStart, time.GetService(deadline), burst.begun});
            m_backlog += burst.packets;
        }
    }
    return m_backlog;
}

void
TwtExchangeMember::NotifyPoll(double now)
{
    m_pollBefore = std::exchange(m_lastPoll, now);
    m_mayHoldMore = false;
}

void
TwtExchangeMember::NotifyGrant(double now, uint32_t packets, double airtime)
{
    m_lastGrant = now;
    m_granted = packets;
    m_airtime += airtime;
}

void
TwtExchangeMember::NotifyResponse(const TwtFlowSpec& flow,
                                  double now,
                                  double began,
                                  uint32_t delivered,
                                  uint32_t least,
                                  uint32_t most)
{
    // A saturated flow replaces its packets once they are acknowledged, which is after its report.
    if (flow.saturated)
    {
        least = std::max(least, delivered);
        most = std::max(most, delivered);
    }
    m_estimate.NotifyReport(began, delivered, least, most);
    m_pollBefore.reset();
    m_delivered += delivered;
    // A grant for packets of a known size allows for the rounding of the report.
    m_mayHoldMore =
        HasUnknownSizes(flow) && delivered >= std::max(m_granted, 1U) && least == 0 && most > 0;
    // In a period that it may skip, a station sleeps as soon as its queue is empty.
    const bool sleeps = m_status.optional && most == 0;
    m_ended = m_ended || sleeps;
    m_asleepSince = sleeps ? std::optional(now) : std::nullopt;
}

void
TwtExchangeMember::NotifySilence(double periodStart)
{
    m_estimate.NotifyReport(m_asleepSince.value_or(periodStart), 0, 0, 0);
    m_pollBefore.reset();
    m_ended = true;
}

bool
TwtExchangeMember::NeedsPoll(const TwtFlowSpec& flow, const TwtExchangeTime& time) const
{
    if (!IsListening())
    {
        return false;
    }
    if (!m_bursts.empty())
    {
        // Its data frames report only their own TID.
        return m_status.mayHoldHigher && m_lastGrant > m_lastPoll &&
               m_lastPoll < std::max(time.start, time.now - flow.deadline / TID_POLLS);
    }
    // It is polled once in a period, or once in a block if it cannot wait for the next period.
    const double since = CanWait(flow, time) ? time.start : time.now - time.block;
    return (m_status.optional || m_status.awaited || GetUnknownFrom() < time.now) &&
           (m_lastPoll < since || m_mayHoldMore);
}

bool
TwtExchangeMember::IsPollUrgent(const TwtFlowSpec& flow) const
{
    return !flow.declared || !m_bursts.empty() || m_status.optional || m_status.awaited ||
           m_mayHoldMore;
}

bool
TwtExchangeMember::CanWait(const TwtFlowSpec& flow, const TwtExchangeTime& time) const
{
    return m_earlyEnd && (m_status.optional || flow.deadline >= time.interval + time.duration ||
                          m_estimate.GetNextChange() >= time.end);
}

bool
TwtExchangeMember::CanDoze(const TwtFlowSpec& flow, const TwtExchangeTime& time) const
{
    return CanWait(flow, time) && !m_hasPendingFrames &&
           flow.downlinkDeadline >= time.interval + time.duration;
}

bool
TwtExchangeMember::IsDoneAfter(const TwtFlowSpec& flow,
                               const TwtExchangeTime& time,
                               uint32_t granted) const
{
    // Without a report in this period, a grant is only for what was left in the last one. Packets
    // that have come since would then always be served a period late.
    const bool unreported = m_lastPoll < time.start &&
                            (m_status.optional ? granted == 0 : GetUnknownFrom() < time.start);
    // Packets of unknown sizes may not all fit the grant, so wait for the response's buffer report.
    const bool unsure = granted > 0 && HasUnknownSizes(flow);
    return !IsListening() ||
           (CanDoze(flow, time) && !unreported && !unsure && granted >= m_backlog);
}

} // namespace ns3
