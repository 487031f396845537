// SPDX-License-Identifier: GPL-2.0-only

#include "twt-downlink-service.h"

#include "../allocation/twt-decision-log.h"

#include "ns3/assert.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtDownlinkService");

namespace
{

/// The AP's power costs no station anything, so it keeps 1 dB above an MCS's threshold, at which 1%
/// of the packets would be lost.
constexpr double HEADROOM = 1.26;
/// A lost BlockAck costs a whole A-MPDU, so it gets 6 dB.
constexpr double ACK_HEADROOM = 4;
/// A faster BlockAck would save at most a symbol, and needs more power.
constexpr int MAX_ACK_MCS = 5;
/// A direction gives up its turn to an earlier deadline only if its own is more than so many of the
/// longest PPDUs away. With overload both ways, that changes the whole bursts by up to 14%.
constexpr double YIELDING_PPDUS = 2;
/// The seconds of airtime that an idle direction can save up: about two of the longest exchanges.
constexpr double MAX_BALANCE = 0.01;
/// A member's SNR is discounted by 2 dB more after a lost PPDU, by 0.2 dB less after a good one,
/// and by 20 dB at most. That settles where one PPDU in eleven is lost.
constexpr double MARGIN_UP = 1.585;
constexpr double MARGIN_DOWN = 0.955;
constexpr double MAX_MARGIN = 100;

void
LogPassedOver(const TwtDownlinkBlock& block, const TwtServiceStep& step)
{
    for (uint32_t i = 0; i < block.candidates.size(); ++i)
    {
        if (!step.Grants(i))
        {
            TWT_LOG_STATION(block.candidates[i].station,
                            " gets no downlink: "
                                << (block.FindMcs(i, 0) < 0 ? "no MCS reaches it"
                                    : step.grants.empty()
                                        ? "the allocator found no PPDU to send in the time left"
                                        : "the allocator preferred other members"));
        }
    }
}

} // namespace

TwtDownlinkService::TwtDownlinkService(Ptr<const TwtLinkModel> link,
                                       Ptr<TwtAllocator> allocator,
                                       bool insists)
    : m_link(link),
      m_allocator(allocator),
      m_insists(insists)
{
    m_block.ruLayouts = link->GetRuLayouts();
}

void
TwtDownlinkService::Add(double weight,
                        int maxMcs,
                        double powerMargin,
                        const TwtRuLayouts* ruLayouts,
                        uint32_t station)
{
    m_members.push_back({weight, maxMcs, powerMargin, ruLayouts, station});
}

void
TwtDownlinkService::Remove(uint32_t member)
{
    m_members.erase(m_members.begin() + member);
}

void
TwtDownlinkService::Begin(const TwtPeriodTime& time)
{
    m_time = time;
    m_block.candidates.clear();
    m_block.left = time.start + time.duration - time.now - TwtServiceStep::GUARD;
}

void
TwtDownlinkService::Read(uint32_t member, TwtGroupView& view)
{
    m_queued.clear();
    view.GetQueued(member, m_queued);
    if (m_queued.empty())
    {
        return;
    }
    NS_ASSERT_MSG(m_block.ruLayouts != nullptr, "The downlink needs the HE rates");
    Member& state = m_members[member];
    // A member that had nothing to receive is owed at most one period of airtime.
    state.airtime = std::max(state.airtime, m_leastAirtime - m_time.duration);
    TwtDownlinkCandidate& station = m_block.candidates.emplace_back();
    station.member = member;
    station.weight = state.weight;
    station.maxMcs = state.maxMcs;
    station.ruLayouts = state.ruLayouts;
    station.station = state.station;
    station.airtime = state.airtime;
    for (const auto& [packets, size, deadline] : m_queued)
    {
        const double due = deadline.value_or(HUGE_VAL);
        station.bursts.push_back({packets,
                                  size,
                                  due - m_time.now - TwtServiceStep::GUARD,
                                  std::isfinite(due) ? m_time.GetService(due)
                                  : deadline         ? HUGE_VAL
                                                     : m_block.left});
    }
    station.gains.resize(m_link->GetLayout().count);
    view.GetGains(member, 0, station.gains.data());
    SetRates(view.GetDownlinkPower(member), view.KnowsGains(member));
    if (!FitsPeriod())
    {
        TWT_LOG_STATION(state.station,
                        " gets no downlink: its first packet takes longer than a period");
        m_block.candidates.pop_back();
        view.NotifyTooLong(member);
    }
}

bool
TwtDownlinkService::FitsPeriod() const
{
    const auto index = static_cast<uint32_t>(m_block.candidates.size() - 1);
    const TwtGrant grant{index, 0, 0, 1, std::max(m_block.FindMcs(index, 0), 0)};
    const auto& timing = m_block.ruLayouts->GetTiming();
    const double bytes =
        m_block.GetLoad(grant, 0).bytes +
        TwtMcsLinkModel::GetSubframeBytes(m_block.candidates.back().bursts.front().packetSize);
    return timing.longestWait + m_block.GetAirtime(grant, bytes) + timing.sifs +
               m_block.GetAckAirtime({grant}) + TwtServiceStep::GUARD <=
           m_time.duration;
}

void
TwtDownlinkService::SetRates(double power, bool known)
{
    const auto index = static_cast<uint32_t>(m_block.candidates.size() - 1);
    TwtDownlinkCandidate& station = m_block.candidates.back();
    constexpr double rounding = 1.001;
    const double least = rounding * m_block.GetThreshold(index, 0, 0) /
                         m_block.ruLayouts->GetGain(0, station.gains.data());
    // The lowest MCS has none to fall back on, so it goes without headroom or margin.
    station.power =
        std::max(power / HEADROOM / m_members[station.member].margin, std::min(power, least));
    // A few packets still arrive up to 1 dB below a threshold.
    const bool hopeless = known && power * HEADROOM < least;
    if (m_insists && power < least && std::isfinite(least) && !hopeless)
    {
        station.power = least;
        // Such a try risks only one packet. A constant rate is tried in full until a PPDU is lost.
        if (!m_block.GetRateModel(index, 0).IsConstantRate() ||
            m_members[station.member].margin > 1)
        {
            station.bursts = {station.bursts.front()};
            station.bursts.front().packets = 1;
        }
    }
    station.ackMcs = std::min(MAX_ACK_MCS, station.maxMcs);
    while (station.ackMcs > 0 &&
           GetAckPower(index, 0) > m_block.GetRateModel(index, 0).GetPowers().GetMaximum())
    {
        --station.ackMcs;
    }
}

double
TwtDownlinkService::GetAckPower(uint32_t candidate, uint32_t ru) const
{
    const TwtDownlinkCandidate& station = m_block.candidates[candidate];
    const TwtRuLayouts& layouts = m_block.GetRuLayouts(candidate);
    const Member& member = m_members[station.member];
    return ACK_HEADROOM * member.margin * member.powerMargin *
           layouts.GetThresholds(
               0)[layouts.GetRus()[ru].size * layouts.GetMcsCount() + station.ackMcs] /
           layouts.GetGain(ru, station.gains.data());
}

bool
TwtDownlinkService::GoesFirst(double uplinkService) const
{
    double service = HUGE_VAL;
    for (const TwtDownlinkCandidate& station : m_block.candidates)
    {
        service = std::min(service, station.bursts.front().service);
    }
    const auto yields = [this](double own, double other) {
        // Packets with no deadline are all due at the end of the period, give or take the guard.
        return other < own - 2 * TwtServiceStep::GUARD &&
               own > YIELDING_PPDUS * m_block.ruLayouts->GetTiming().longest;
    };
    return m_balance <= 0 ? !yields(service, uplinkService) : yields(uplinkService, service);
}

bool
TwtDownlinkService::Allocate(TwtServiceStep& step)
{
    NS_ASSERT_MSG(step.grants.empty(), "A step is one exchange");
    const double airtime = HasData() ? m_allocator->AllocateDownlink(m_block, step.grants) : 0;
    if (TWT_LOGS_DECISIONS())
    {
        LogPassedOver(m_block, step);
    }
    if (step.grants.empty())
    {
        return false;
    }
    if (const char* fault = m_block.FindFault(step.grants, airtime))
    {
        TwtRefuse("a downlink grant of ",
                  m_allocator->GetInstanceTypeId().GetName(),
                  " ",
                  fault,
                  "; see TwtDownlinkBlock");
    }
    const auto& timing = m_block.ruLayouts->GetTiming();
    step.kind = TwtServiceStep::DATA;
    step.direction = TwtDirection::DOWNLINK;
    step.airtime = airtime;
    step.ackAirtime = m_block.GetAckAirtime(step.grants);
    step.until = m_time.now + airtime + timing.sifs + step.ackAirtime;
    const double length = step.until - m_time.now + timing.wait;
    for (TwtGrant& grant : step.grants)
    {
        const TwtDownlinkCandidate& station = m_block.candidates[grant.candidate];
        const TwtPowerSet& powers = m_block.GetRateModel(grant.candidate, grant.ru).GetPowers();
        step.acks.push_back(
            {station.member,
             grant.ru,
             powers.AtLeast(std::min(GetAckPower(grant.candidate, grant.ru), powers.GetMaximum())),
             0,
             station.ackMcs});
        grant.candidate = station.member;
        grant.power = station.power;
        m_members[station.member].airtime +=
            length / static_cast<double>(step.grants.size()) / std::max(station.weight, 1e-3);
    }
    double least = HUGE_VAL;
    for (const TwtDownlinkCandidate& station : m_block.candidates)
    {
        least = std::min(least, station.airtime);
    }
    m_leastAirtime = std::max(m_leastAirtime, least);
    AddToBalance(length / static_cast<double>(m_block.candidates.size()));
    return true;
}

void
TwtDownlinkService::NotifyUplink(double airtime, uint32_t busy)
{
    AddToBalance(-airtime / std::max(busy, 1U));
}

void
TwtDownlinkService::AddToBalance(double airtime)
{
    m_balance = std::clamp(m_balance + airtime, -MAX_BALANCE, MAX_BALANCE);
}

void
TwtDownlinkService::NotifyResult(uint32_t member, bool succeeded)
{
    double& margin = m_members[member].margin;
    margin = std::clamp(margin * (succeeded ? MARGIN_DOWN : MARGIN_UP), 1.0, MAX_MARGIN);
}

const TwtDownlinkCandidate&
TwtDownlinkService::GetCandidate(uint32_t member) const
{
    return *std::find_if(
        m_block.candidates.begin(),
        m_block.candidates.end(),
        [member](const TwtDownlinkCandidate& station) { return station.member == member; });
}

} // namespace ns3
