// SPDX-License-Identifier: GPL-2.0-only

#include "twt-access-point.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtAccessPoint");

namespace
{

/// More would make a beacon too long.
constexpr std::size_t MAX_QUIET_ELEMENTS = 32;

/// The place of the group that has an agreement's name; their number if none has.
uint32_t
FindGroup(const std::vector<TwtAgreement>& groups, const TwtAgreement& named)
{
    return std::find_if(groups.begin(),
                        groups.end(),
                        [&named](const TwtAgreement& group) { return group.HasSameName(named); }) -
           groups.begin();
}

/// Those of some agreements that are not among others.
std::vector<TwtAgreement>
Subtract(std::vector<TwtAgreement> some, const std::vector<TwtAgreement>& others)
{
    for (const TwtAgreement& other : others)
    {
        some.erase(
            std::remove_if(some.begin(),
                           some.end(),
                           [&other](const TwtAgreement& one) { return one.HasSameTerms(other); }),
            some.end());
    }
    return some;
}

} // namespace

TwtAccessPoint::TwtAccessPoint(Ptr<WifiMac> mac,
                               TwtBssParameters bss,
                               Ptr<TwtUplinkChannel> channel,
                               TwtApListener& listener)
    : m_listener(listener),
      m_bss(std::move(bss)),
      m_feManager(StaticCast<TwtApFrameExchangeManager>(mac->GetFrameExchangeManager())),
      m_scheduler(mac->GetObject<TwtMultiUserScheduler>()),
      m_channel(channel),
      m_knowledge(channel,
                  m_bss.link,
                  m_bss.radio,
                  m_bss.apPower,
                  m_bss.dataPower,
                  m_bss.measuredChannel),
      m_table(mac),
      m_tracker(m_table, m_knowledge, m_bss.largestPacket),
      m_buffer(m_bss, m_table, mac, listener),
      m_responder(m_bss, m_table, m_feManager, *this),
      m_scsResponder(listener),
      m_protector(m_bss.protection, m_table, listener)
{
    m_feManager->SetActionListener(&m_responder);
    m_feManager->Connect(this, &m_buffer);
    m_scheduler->Start(*this, m_bss, m_table);
    if (m_bss.triggerEarly && Simulator::Now() < m_bss.origin)
    {
        m_startEvent = Simulator::Schedule(m_bss.origin - Simulator::Now(),
                                           &TwtAccessPoint::StartBudgets,
                                           this);
    }
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetQosTxop(ac)->TraceConnectWithoutContext(
            "TxopTrace",
            MakeCallback(&TwtAccessPoint::NotifyTxopEnd, this));
    }
    twtcompat::WatchBlockAck(mac, MakeCallback(&TwtAccessPoint::NotifyBlockAckState, this));
}

TwtAccessPoint::~TwtAccessPoint()
{
    m_startEvent.Cancel();
    m_scheduler->Stop();
    m_feManager->Connect(nullptr, nullptr);
    m_feManager->SetActionListener(nullptr);
}

const TwtBssParameters&
TwtAccessPoint::GetParameters() const
{
    return m_bss;
}

const TwtStationTable&
TwtAccessPoint::GetStations() const
{
    return m_table;
}

bool
TwtAccessPoint::IsResponsive(uint32_t station) const
{
    return !m_tracker.IsUnresponsive(station);
}

bool
TwtAccessPoint::IsActiveMember(uint32_t station) const
{
    const auto& targets = GetTargets(station);
    return targets.size() == 1 && !targets.front().individual && IsResponsive(station);
}

const std::vector<TwtAgreement>&
TwtAccessPoint::GetTargets(uint32_t station) const
{
    return m_responder.GetState(station).GetTargets();
}

TwtStationStatus
TwtAccessPoint::GetStatus(uint32_t station) const
{
    TwtStationStatus status = m_table.GetStatus(station);
    status.responsive = IsResponsive(station);
    status.settled = !m_responder.GetState(station).GetPendingFrame();
    for (const TwtAgreement& target : GetTargets(station))
    {
        if (!target.individual)
        {
            status.groups.push_back(FindGroup(m_bss.groups, target));
        }
    }
    status.lastReport = m_tracker.GetBacklog(station).GetLastReport();
    status.uplinkBacklog = m_tracker.GetBacklog(station).Get(Simulator::Now()).least;
    status.downlinkBacklog = m_buffer.CountHeld(station);
    status.downlinkPackets = m_buffer.CountArrived(station);
    return status;
}

void
TwtAccessPoint::AddStation(Mac48Address address, const TwtStationProfile& profile)
{
    const uint32_t station = m_table.Add(address);
    m_responder.AddStation();
    m_accounts.emplace_back();
    SetProfile(station, profile);
}

void
TwtAccessPoint::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    m_table.SetProfile(station, profile);
    m_tracker.NotifyProfile(station);
    if (const auto rssi = m_table.FindTwtSupport(m_table.GetAddress(station));
        rssi && m_table.GetAgreements(station).empty())
    {
        m_knowledge.Calibrate(station, *rssi);
    }
    Regroup(station);
}

void
TwtAccessPoint::Move(uint32_t station, uint32_t group)
{
    m_responder.Move(station, group);
}

void
TwtAccessPoint::Teardown(uint32_t station)
{
    m_responder.Teardown(station);
}

TwtMeasuredTraffic
TwtAccessPoint::TakeArrivals(uint32_t station)
{
    const auto [packets, bytes] = m_buffer.TakeArrivals(station);
    return {m_tracker.TakeArrivals(station),
            m_tracker.GetBacklog(station).GetPacketSize(Simulator::Now()),
            packets,
            static_cast<uint32_t>(bytes / std::max(packets, 1U))};
}

std::optional<double>
TwtAccessPoint::GetMeasuredGain(uint32_t station) const
{
    return m_knowledge.GetMeasuredGain(station);
}

void
TwtAccessPoint::SetRadio(const TwtRadio& radio,
                         Ptr<const TwtMcsLinkModel> link,
                         uint32_t largestPacket)
{
    m_bss.largestPacket = largestPacket;
    m_bss.radio = radio;
    m_bss.link = link;
    RegroupAll();
}

void
TwtAccessPoint::SetGroups(std::vector<TwtAgreement> groups, const TwtPartition& partition)
{
    m_bss.groups = std::move(groups);
    RegroupAll();
    for (uint32_t station = 0; station < m_table.GetN(); ++station)
    {
        m_responder.Offer(station, partition[station]);
    }
}

void
TwtAccessPoint::ChangeGroups(std::vector<TwtAgreement> groups, const TwtPartition& partition)
{
    // The controllers of the groups that stay as they are, and in their places, keep what they
    // know.
    std::swap(m_bss.groups, groups);
    std::set<uint32_t> stations;
    for (uint32_t i = 0; i < groups.size(); ++i)
    {
        if (i < m_bss.groups.size() && m_bss.groups[i].HasSameTerms(groups[i]))
        {
            continue;
        }
        for (uint32_t station = 0; station < m_table.GetN(); ++station)
        {
            if (const auto& held = m_table.GetAgreements(station);
                FindGroup(held, groups[i]) < held.size())
            {
                stations.insert(station);
                Ungroup(station);
            }
        }
        m_controllers.erase({0, false, groups[i].id});
    }
    for (uint32_t station : stations)
    {
        Regroup(station);
    }
    for (uint32_t station = 0; station < m_table.GetN(); ++station)
    {
        m_responder.FollowGroups(station, partition[station]);
    }
}

void
TwtAccessPoint::SetMembership(uint32_t station, uint32_t group, bool member)
{
    m_responder.SetMembership(station, group, member);
}

void
TwtAccessPoint::RegroupAll()
{
    for (uint32_t station = 0; station < m_table.GetN(); ++station)
    {
        Ungroup(station);
    }
    m_controllers.clear();
    for (uint32_t station = 0; station < m_table.GetN(); ++station)
    {
        Regroup(station);
    }
}

Ptr<Packet>
TwtAccessPoint::MakeBeaconElements(const TwtManagementBody& beacon) const
{
    std::vector<TwtQuietElement> quiet;
    const Time tbtt = beacon.GetTimestamp() + beacon.GetBeaconInterval(); // the next
    for (Time start = m_protector.GetNextStart(tbtt - TimeStep(1));
         m_bss.protection.quiet && start < tbtt + beacon.GetBeaconInterval() &&
         quiet.size() < MAX_QUIET_ELEMENTS;
         start = m_protector.GetNextStart(start))
    {
        quiet.push_back(TwtQuietElement::Cover(start, tbtt));
    }
    const auto elements = Create<Packet>();
    std::for_each(quiet.rbegin(), quiet.rend(), [&elements](const TwtQuietElement& element) {
        elements->AddHeader(element);
    });
    if (const TwtElement element = MakeTwtElement(); !element.sets.empty())
    {
        elements->AddHeader(element);
    }
    return elements;
}

Time
TwtAccessPoint::GetTxopLimit() const
{
    return m_protector.GetTxopLimit();
}

Time
TwtAccessPoint::GetNextRestrictedStart() const
{
    return m_protector.GetNextStart(Simulator::Now());
}

bool
TwtAccessPoint::IsReserved() const
{
    return m_protector.IsReserved();
}

void
TwtAccessPoint::NotifyIntrusion()
{
    if (IsReserved())
    {
        m_protector.NotifyIntrusion();
        m_scheduler->ScheduleUpdate();
    }
}

TwtElement
TwtAccessPoint::MakeTwtElement() const
{
    const Time now = Simulator::Now();
    TwtElement element;
    element.longUnit =
        std::any_of(m_bss.groups.begin(), m_bss.groups.end(), [](const TwtAgreement& group) {
            return TwtNeedsLongUnit(group.periods.duration);
        });
    for (const TwtAgreement& group : m_bss.groups)
    {
        if (TwtGetNamingTime(group.periods, now) == now)
        {
            element.sets.push_back(
                TwtBroadcastSet::From(group.periods, group.id, element.longUnit, now));
            element.sets.back().unannounced = !group.announced;
            element.sets.back().scheduleInfo = m_protector.IsActive(group.id) ? 1 : 0;
        }
    }
    return element;
}

Time
TwtAccessPoint::GetNextStep() const
{
    return m_scheduler->GetNextAccess();
}

void
TwtAccessPoint::NotifyRx(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    const auto station = m_table.Find(header.GetAddr2());
    if (header.IsAssocReq() || header.IsReassocReq() || header.IsDisassociation())
    {
        const TwtManagementBody body(header, mpdu->GetPacket());
        const bool supported = body.HasTwtSupport(false);
        m_table.SetAwareness(header.GetAddr2(),
                             header.IsDisassociation() || body.HasRestrictedTwtSupport(),
                             body.HasSpectrumManagement());
        NS_LOG_INFO(header.GetAddr2() << (header.IsDisassociation() ? " disassociates"
                                          : supported               ? " associates with TWT support"
                                                      : " associates without TWT support"));
        m_table.SetTwtSupport(header.GetAddr2(), supported ? std::optional(rssi) : std::nullopt);
        if (station)
        {
            m_knowledge.Calibrate(*station, rssi);
            m_responder.Reset(*station);
            m_scsResponder.Reset(*station);
        }
    }
    if (!station)
    {
        return;
    }
    m_table.NotifyRx(*station, header.HasData(), rssi);
    if (triggered)
    {
        m_tracker.ReceiveResponse(*station, *mpdu, rssi);
    }
    m_buffer.Update(*station); // it may have announced itself
}

void
TwtAccessPoint::NotifyBlockAckState(Mac48Address recipient, uint8_t tid)
{
    if (const auto station = m_table.Find(recipient);
        station && !m_table.GetAgreements(*station).empty())
    {
        // With Block Ack, queued frames wait for a grant, and so steps no longer wait for them.
        m_buffer.ScheduleCollection(*station);
        m_buffer.Update(*station);
        m_scheduler->ScheduleUpdate();
    }
    else
    {
        m_feManager->RealignLateBlockAck(recipient, tid); // a period may have held up its response
    }
}

void
TwtAccessPoint::NotifyRequest(Mac48Address from, double rssi)
{
    m_table.SetTwtSupport(from, rssi); // TWT may have been installed on it after it associated
    m_table.SetAwareness(from, true, false);
    if (const auto station = m_table.Find(from))
    {
        m_knowledge.Calibrate(*station, rssi);
    }
}

void
TwtAccessPoint::NotifyAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements)
{
    const auto ended = Subtract(m_table.GetAgreements(station), agreements);
    const auto begun = Subtract(agreements, m_table.GetAgreements(station));
    m_table.SetAgreements(station, agreements);
    if (ended.empty() && begun.empty())
    {
        return;
    }
    m_table.SetDozeEnd(station, Time());
    m_tracker.NotifyAgreement(station);
    Regroup(station);
    m_buffer.Update(station);

    const Mac48Address address = m_table.GetAddress(station);
    for (const TwtAgreement& agreement : ended)
    {
        NS_LOG_INFO("No longer serving " << address << " by " << agreement.ToString());
        m_listener.NotifyEnded(address, agreement);
    }
    for (const TwtAgreement& agreement : begun)
    {
        NS_LOG_INFO("Serving " << address << " by " << agreement.ToString());
        m_listener.NotifyAccepted(address, agreement);
    }
}

TwtScsHeader
TwtAccessPoint::ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request)
{
    return m_scsResponder.Respond(m_table.Find(from), request);
}

void
TwtAccessPoint::StartBudgets()
{
    m_controllers.clear();
    m_accounts.assign(m_accounts.size(), std::nullopt);
    for (uint32_t station = 0; station < m_table.GetN(); ++station)
    {
        Regroup(station);
    }
}

void
TwtAccessPoint::Ungroup(uint32_t station)
{
    for (auto& [index, controller] : m_controllers)
    {
        if (const auto account = controller.Remove(station))
        {
            m_accounts[station] = account;
        }
    }
    m_controllers.erase(m_controllers.lower_bound({1 + station, false, 0}),
                        m_controllers.lower_bound({2 + station, false, 0}));
}

void
TwtAccessPoint::Regroup(uint32_t station)
{
    Ungroup(station);
    const auto& groups = m_bss.groups;
    for (const TwtAgreement& agreement : m_table.GetAgreements(station))
    {
        if (!agreement.trigger)
        {
            continue;
        }
        // A member of a group that has been retimed or removed is served alone until it has heard.
        const uint32_t index = FindGroup(groups, agreement);
        const bool shared = index < groups.size() && groups[index].HasSameTerms(agreement);
        const auto entry = m_controllers.try_emplace(
            {shared ? 0 : 1 + station, agreement.individual, agreement.id},
            index < groups.size() ? index : index + station,
            shared ? groups[index] : agreement,
            m_bss,
            m_table,
            m_responder,
            m_buffer,
            m_tracker,
            m_knowledge);
        entry.first->second.Add(station, m_accounts[station]);
        m_scheduler->ScheduleUpdate();
    }
    UpdateProtector();
}

void
TwtAccessPoint::UpdateProtector()
{
    std::vector<TwtAgreement> restricted;
    for (const auto& [key, controller] : m_controllers)
    {
        if (const auto terms = controller.GetTerms(); terms && terms->periods.restricted)
        {
            restricted.push_back(*terms);
        }
    }
    m_protector.SetSchedules(std::move(restricted));
}

Time
TwtAccessPoint::GetNextControllerAccess() const
{
    Time next = Time::Max();
    for (const auto& [key, controller] : m_controllers)
    {
        next = Min(next, controller.GetNextAccess());
    }
    return next;
}

Time
TwtAccessPoint::GetNextAccess() const
{
    const Time step = GetNextControllerAccess();
    return Min(step, m_protector.GetNextAccess(step));
}

bool
TwtAccessPoint::HasPriority() const
{
    return m_protector.IsProtecting();
}

bool
TwtAccessPoint::NeedsBackoff() const
{
    // With their backoffs spent, neighbours on one timeline would collide in every block.
    return m_tracker.SuspectsCollisions();
}

TwtTxDecision
TwtAccessPoint::Decide()
{
    TwtTxDecision decision;
    if (decision.navEnd = m_protector.Decide(GetNextControllerAccess()); decision.navEnd)
    {
        return decision;
    }
    std::vector<uint32_t> overloaded;
    for (auto entry = m_controllers.begin(); entry != m_controllers.end() && !decision.trigger &&
                                             !decision.downlink && decision.ended.empty();
         ++entry)
    {
        if (entry->second.GetNextAccess() <= Simulator::Now())
        {
            m_buffer.Collect();
            m_channel->HoldBlock();
            m_protector.NotifyStep(entry->second.GetTerms().value());
            decision = entry->second.Next();
            overloaded.insert(overloaded.end(),
                              decision.overloaded.begin(),
                              decision.overloaded.end());
            for (uint32_t station : decision.tooLong)
            {
                m_buffer.LeaveToContention(station);
            }
        }
    }
    for (std::size_t i = 0; decision.downlink && i < decision.downlink->users.size(); ++i)
    {
        m_buffer.Release(decision.downlink->users[i],
                         Simulator::Now() + Seconds(decision.downlink->airtime));
    }
    for (uint32_t station : decision.ended)
    {
        m_table.SetDozeEnd(station, decision.periodEnd);
    }
    for (uint32_t station : overloaded)
    {
        m_listener.NotifyOverload(station);
    }
    for (const TwtAllocationRecord& record : decision.allocations)
    {
        m_listener.NotifyAllocation(record);
    }
    if (decision.trigger)
    {
        m_listener.NotifyTrigger(*decision.trigger);
    }
    return decision;
}

void
TwtAccessPoint::NotifyTxopEnd(Time /* start */, Time /* duration */, uint8_t /* linkId */)
{
    m_buffer.NotifyTxopEnd();
    m_scheduler->ScheduleUpdate();
}

} // namespace ns3
