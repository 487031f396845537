// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-run.h"

#include "../allocation/twt-decision-log.h"
#include "twt-slotted-buffer.h"
#include "twt-slotted-station.h"

#include "ns3/assert.h"
#include "ns3/twt-agreement.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSlottedRun");

namespace
{

/// A station with individual agreements may have a narrower channel than the groups.
Ptr<const TwtLinkModel>
GetLink(const TwtSlottedRun::Setup& setup)
{
    return setup.owner != nullptr ? Ptr(&setup.problem.GetRateModel(setup.members.front()))
                                  : setup.problem.link;
}

} // namespace

struct TwtSlottedRun::Member
{
    uint32_t place; ///< among the setup's members
    uint32_t station;
    Status status; ///< as of its last response
    TwtSlottedStation& state;
    double downlinkPower;
    int64_t lifetimeNs;                     ///< of a report
    Backlog report{0, 0, 0, INT64_MIN / 2}; ///< its last
    double spent{0};                        ///< by its power account, as far as its state has that
    int64_t endedNs{0};                     ///< when a polled period was last ended for it
    double endedPeriod{-1};                 ///< the start of the last that was ended for it
    std::optional<TwtSkipRule> skipRule{};  ///< if it skips periods
    bool absent{false};                     ///< it skips this period
};

TwtSlottedRun::TwtSlottedRun(const Setup& setup)
    : TwtSlottedRun(setup, setup.problem.MakeAllocator())
{
}

TwtSlottedRun::TwtSlottedRun(const Setup& setup, Ptr<TwtAllocator> allocator)
    : m_group(setup.index),
      m_channel(PeekPointer(setup.problem.channel)),
      m_random(setup.draws.channel),
      m_rus(GetLink(setup)->GetLayout().count),
      m_blockNs(setup.problem.block.GetNanoSeconds()),
      m_endNs(setup.endNs),
      m_apPower(setup.problem.apPower > 0 ? setup.problem.apPower
                                          : setup.problem.link->GetPowers().GetMaximum()),
      m_intervalNs(setup.group.interval.GetNanoSeconds()),
      m_hasDownlink(std::any_of(setup.members.begin(),
                                setup.members.end(),
                                [&setup](uint32_t station) {
                                    return setup.problem.stations[station].HasFlow(
                                        TwtDirection::DOWNLINK);
                                })),
      m_individual(setup.owner != nullptr),
      m_polled((setup.problem.polled || setup.owner != nullptr) &&
               setup.problem.link->GetRuLayouts() != nullptr &&
               TwtServiceMode(*allocator).HasBlocks()),
      m_observer(setup.observers.allocation),
      m_policy(TwtServicePolicy::Make({setup.group,
                                       setup.problem.block,
                                       GetLink(setup),
                                       allocator,
                                       setup.problem.earlyEnd,
                                       !m_polled,
                                       0,
                                       m_hasDownlink}))
{
    std::vector<std::pair<uint32_t, TwtFlowSpec>> specs;
    for (uint32_t place = 0; place < setup.members.size(); ++place)
    {
        const TwtStationProfile& profile = setup.problem.stations[setup.members[place]];
        if (profile.JoinsGroup() || setup.owner != nullptr)
        {
            TwtFlowSpec& spec =
                specs.emplace_back(place, profile.GetFlowSpec(setup.members[place])).second;
            spec.Divide(profile.agreements.size());
            m_policy->Add(spec);
        }
    }
    m_clock = m_policy->MakeClock(m_endNs);
    m_tickNs = m_individual                ? setup.owner->tickNs
               : setup.stations != nullptr ? setup.stations->front().tickNs
                                           : m_clock->GetTickNs();
    m_members.reserve(specs.size());
    m_stations.reserve(specs.size());
    const bool announced =
        setup.owner == nullptr && setup.problem.AnnouncesGroups(TwtServiceMode(*allocator));
    for (const auto& [place, spec] : specs)
    {
        // The paper's model has no beacons, and with an ideal radio they cost next to nothing.
        const TwtDeviceProfile device = setup.problem.stations[spec.station].GetDevice();
        const bool ideal = device.GetShortestSleep().IsZero() && device.drift == 0;
        TwtSlottedStation& state =
            m_individual ? *setup.owner
            : setup.stations != nullptr
                ? setup.stations->at(spec.station)
                : m_stations.emplace_back(setup, spec.station, m_tickNs, !ideal);
        m_clock->AddMember(state.sleep);
        if (device.MetersOverhearing())
        {
            m_overhearers.push_back(m_members.size());
        }
        m_members.push_back({place,
                             spec.station,
                             {spec.packetSize},
                             state,
                             setup.problem.GetDownlinkPower(spec.station),
                             TwtToNanoSeconds(spec.deadline)});
        if (state.account)
        {
            TwtPowerAccount& account = m_policy->GetAccount(m_members.size() - 1);
            account.ContinueFrom(*state.account);
            m_members.back().spent = account.GetSpent();
        }
        if (announced && setup.problem.stations[spec.station].OnlySends())
        {
            m_members.back().skipRule.emplace(TwtToNanoSeconds(spec.wakeTime));
        }
    }
}

TwtSlottedRun::~TwtSlottedRun() = default;

int64_t
TwtSlottedRun::GetTimeNs() const
{
    return m_members.empty() ? INT64_MAX : m_clock->GetTimeNs();
}

void
TwtSlottedRun::RunTo(int64_t timeNs)
{
    const int64_t lastNs = std::min(timeNs, INT64_MAX - 1);
    for (int64_t nowNs = GetTimeNs(); nowNs <= lastNs; nowNs = GetTimeNs())
    {
        m_block = nowNs / m_blockNs;
        m_tick = nowNs / m_tickNs;
        const auto [now, periodStart] = m_clock->GetNow();
        if (std::exchange(m_periodStart, periodStart) != periodStart)
        {
            BeginPeriod(periodStart);
        }
        for (auto member = m_members.begin(); m_hasDownlink && member != m_members.end(); ++member)
        {
            member->state.downlink.AdvanceTo(m_tick);
        }
        for (auto member = m_members.begin(); m_polled && member != m_members.end(); ++member)
        {
            member->status.dozing = member->endedPeriod == periodStart;
            member->status.tids = member->status.dozing ? 0 : 1;
        }
        const TwtServiceStep& step = m_policy->Next(now, periodStart, *this);
        if (TWT_LOGS_DECISIONS())
        {
            Log(step);
        }
        for (uint32_t i = 0; m_polled && i < m_members.size(); ++i)
        {
            if (step.EndsPeriodFor(i) &&
                std::exchange(m_members[i].endedPeriod, periodStart) != periodStart)
            {
                m_members[i].endedNs = nowNs;
            }
        }
        if (const auto ticks = GetTicks(step); ticks && step.direction == TwtDirection::DOWNLINK)
        {
            Deliver(step, *ticks);
        }
        else if (ticks)
        {
            for (const TwtGrant& grant : step.grants)
            {
                Respond(step, grant, *ticks);
            }
        }
        Overhear(step);
        m_clock->Advance(step);
    }
}

std::optional<TwtStepClock::Ticks>
TwtSlottedRun::GetTicks(const TwtServiceStep& step) const
{
    const auto ticks = m_clock->GetTicks(step);
    const int64_t clockNs = m_clock->GetTickNs();
    return !ticks || clockNs == m_tickNs
               ? ticks
               : TwtStepClock::Ticks{ticks->first * clockNs / m_tickNs,
                                     (ticks->last + 1) * clockNs / m_tickNs - 1};
}

void
TwtSlottedRun::Log(const TwtServiceStep& step) const
{
    const bool uplink = step.direction == TwtDirection::UPLINK;
    [[maybe_unused]] constexpr std::array kinds{"waits", "polls", "triggers", "ends a period"};
    NS_LOG_DEBUG("At " << GetTimeNs() / 1000 << " us, group " << m_group + 1 << " "
                       << (uplink ? kinds.at(step.kind) : "sends a downlink"));
    for (const TwtGrant& grant : step.grants)
    {
        [[maybe_unused]] const TwtAllocationRecord record = m_policy->Describe(grant, m_group, 0);
        TWT_LOG_STATION(record.station,
                        " gets RU " << record.ru + 1 << " of " << record.tones << " tones, for "
                                    << grant.packets << " packets at MCS " << grant.mcs << " and "
                                    << grant.power << " W");
    }
    const bool allocates =
        uplink && (step.kind == TwtServiceStep::DATA || step.kind == TwtServiceStep::WAIT);
    for (uint32_t i = 0; allocates && i < m_members.size(); ++i)
    {
        if (!step.Grants(i))
        {
            TWT_LOG_STATION(m_members[i].station,
                            " gets no RU: " << (m_clock->IsAwake(i) ? m_policy->ExplainNoGrant(i)
                                                                    : "it sleeps"));
        }
    }
}

void
TwtSlottedRun::Overhear(const TwtServiceStep& step)
{
    for (uint32_t i : m_overhearers)
    {
        const bool ended = !step.more && step.EndsPeriodFor(i);
        if (m_clock->IsAwake(i) && !step.Grants(i) && !ended)
        {
            m_members[i].state.radio.overhearing += step.airtime + step.ackAirtime;
        }
    }
}

void
TwtSlottedRun::BeginPeriod(double start)
{
    const int64_t startNs = TwtToNanoSeconds(start);
    const bool maySkip = TwtSkipRule::MaySkip(startNs, m_intervalNs);
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        if (Member& member = m_members[i]; member.skipRule)
        {
            member.state.uplink.AdvanceTo(
                std::max<int64_t>(member.skipRule->GetCutoffNs(startNs), 0) / m_tickNs);
            member.status.optional = maySkip;
            member.absent = maySkip && member.state.uplink.GetHeld() == 0;
            if (member.absent)
            {
                m_clock->Skip(i);
            }
        }
    }
}

void
TwtSlottedRun::Deliver(const TwtServiceStep& step, TwtStepClock::Ticks ticks)
{
    for (const TwtGrant& grant : step.grants)
    {
        Member& member = m_members[grant.candidate];
        if (m_observer)
        {
            TwtAllocationRecord record = m_policy->Describe(grant, m_group, GetTimeNs());
            record.power = m_apPower;
            m_observer(record);
        }
        member.state.downlink.Expire(ticks.last);
        member.state.downlink.Send(ticks.last, grant.packets);
        member.state.radio.receiving += step.airtime;
        member.state.radio.transmitting += step.ackAirtime;
    }
    for (const TwtGrant& ack : step.acks)
    {
        m_policy->GetAccount(ack.candidate)
            .ChargeBlockAck(m_clock->GetNow().time, ack.power * step.ackAirtime);
    }
}

void
TwtSlottedRun::Respond(const TwtServiceStep& step, TwtGrant grant, TwtStepClock::Ticks ticks)
{
    Member& member = m_members[grant.candidate];
    if (member.absent)
    {
        m_policy->NotifySilence(grant.candidate);
        return;
    }
    TwtSlottedBuffer& queue = member.state.uplink;
    queue.AdvanceTo(ticks.first);
    queue.Expire(ticks.last);
    grant.packets = std::min(grant.packets, queue.GetHeld());
    if (grant.packets == 0 && !m_policy->SolicitsReports())
    {
        return;
    }
    if (m_observer && grant.packets > 0)
    {
        m_observer(m_policy->Describe(grant, m_group, GetTimeNs()));
    }
    const uint32_t delivered = queue.Send(ticks.last, grant.packets);
    if (m_policy->SolicitsReports())
    {
        queue.Report(member.status, step.kind == TwtServiceStep::POLL);
    }
    member.report = {queue.GetHeld(), queue.GetHeld(), queue.GetHeld(), ticks.last * m_tickNs};
    member.state.reported = queue.GetHeld();
    member.state.reportedNs = member.report.reportedNs;
    m_policy->NotifyResponse(grant.candidate, delivered, queue.GetHeld(), queue.GetHeld());
    m_policy->GetAccount(grant.candidate).Charge(grant.power * step.airtime);
    member.state.radio.transmitting += step.airtime;
    if (member.status.optional && queue.GetHeld() == 0)
    {
        m_clock->Leave(grant.candidate, step);
    }
}

void
TwtSlottedRun::RunPeriod(int64_t startNs, int64_t endNs)
{
    TwtSleepAccount& sleep = m_members.at(0).state.sleep;
    m_clock->GetAccount(0) = sleep;
    m_clock->SkipTo(startNs);
    RunTo(endNs - 1);
    if (!m_polled)
    {
        sleep = m_clock->GetAccount(0);
        return;
    }
    // The paper's clock keeps a member awake in all blocks, where a real one heeds the AP's EOSP.
    const Member& member = m_members.front();
    const bool early = sleep.EndsEarly() && member.endedPeriod == m_periodStart;
    sleep.NotifyAwake(static_cast<double>(startNs) * 1e-9,
                      static_cast<double>(early ? std::max(member.endedNs, startNs) : endNs) * 1e-9,
                      early);
}

void
TwtSlottedRun::UpdateStations()
{
    for (uint32_t i = 0; i < m_members.size(); ++i)
    {
        Member& member = m_members[i];
        const TwtPowerAccount& account = member.state.account.emplace(m_policy->GetAccount(i));
        member.state.radio.radiated +=
            account.GetSpent() - std::exchange(member.spent, account.GetSpent());
        if (!m_individual) // RunPeriod() keeps the sleep of an owner
        {
            member.state.sleep = m_clock->GetAccount(i);
        }
    }
}

TwtStationStats
TwtSlottedRun::Finish(uint32_t place)
{
    NS_ASSERT_MSG(GetTimeNs() == INT64_MAX, "The run is not over");
    const auto found =
        std::partition_point(m_members.begin(), m_members.end(), [place](const Member& member) {
            return member.place < place;
        });
    if (found == m_members.end() || found->place != place)
    {
        return {};
    }
    const auto member = static_cast<uint32_t>(found - m_members.begin());
    found->state.radio.radiated = m_policy->GetAccount(member).GetSpent();
    return found->state.Finish(m_endNs, m_clock->Finish(member));
}

TwtGroupView::Status
TwtSlottedRun::GetStatus(uint32_t member) const
{
    return m_members[member].status;
}

TwtGroupView::Backlog
TwtSlottedRun::GetBacklog(uint32_t member)
{
    if (const Backlog& report = m_members[member].report; m_polled)
    {
        return GetTimeNs() - report.reportedNs < m_members[member].lifetimeNs
                   ? report
                   : Backlog{0, 0, 0, report.reportedNs};
    }
    TwtSlottedBuffer& queue = m_members[member].state.uplink;
    const uint32_t earlier = queue.AdvanceTo(m_tick);
    return {earlier, queue.GetHeld(), queue.GetHeld(), m_block * m_blockNs};
}

bool
TwtSlottedRun::HasPendingFrames(uint32_t member) const
{
    return m_members[member].state.downlink.GetHeld() > 0;
}

bool
TwtSlottedRun::HoldsRestricted(uint32_t member, TwtDirection direction) const
{
    const Member& station = m_members[member];
    return (direction == TwtDirection::UPLINK ? station.state.uplink : station.state.downlink)
        .HoldsRestricted();
}

void
TwtSlottedRun::GetQueued(uint32_t member, std::vector<Queued>& queued)
{
    m_members[member].state.downlink.GetQueued(queued);
}

double
TwtSlottedRun::GetDownlinkPower(uint32_t member) const
{
    return m_members[member].downlinkPower;
}

void
TwtSlottedRun::GetGains(uint32_t member, double /* floor */, double* gains) const
{
    m_channel->GetGains(m_random, m_members[member].station, m_block, m_rus, gains);
}

} // namespace ns3
