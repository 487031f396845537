// SPDX-License-Identifier: GPL-2.0-only

#include "twt-access-point.h"

#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtAccessPoint");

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
      m_responder(m_bss, m_table, m_feManager, *this)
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
    const auto& target = m_responder.GetState(station).GetTarget();
    return target && !target->individual && IsResponsive(station);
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
        rssi && !m_table.GetAgreement(station))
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
TwtAccessPoint::SetRadio(const TwtRadio& radio, Ptr<const TwtMcsLinkModel> link)
{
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

TwtElement
TwtAccessPoint::GetTwtElement() const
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
        const bool supported = TwtManagementBody(header, mpdu->GetPacket()).HasTwtSupport(false);
        NS_LOG_INFO(header.GetAddr2() << (header.IsDisassociation() ? " disassociates"
                                          : supported               ? " associates with TWT support"
                                                      : " associates without TWT support"));
        m_table.SetTwtSupport(header.GetAddr2(), supported ? std::optional(rssi) : std::nullopt);
        if (station)
        {
            m_knowledge.Calibrate(*station, rssi);
            m_responder.Reset(*station);
        }
    }
    if (!station)
    {
        return;
    }
    m_table.NotifyRx(*station);
    if (triggered)
    {
        m_tracker.ReceiveResponse(*station, *mpdu, rssi);
    }
    if (header.IsAction() && m_table.GetAgreement(*station))
    {
        m_buffer.ScheduleCollection(*station); // with Block Ack, queued frames wait for a grant
    }
    m_buffer.Update(*station); // it may have announced itself, or agreed to Block Ack
}

void
TwtAccessPoint::NotifyRequest(Mac48Address from, double rssi)
{
    m_table.SetTwtSupport(from, rssi); // TWT may have been installed on it after it associated
    if (const auto station = m_table.Find(from))
    {
        m_knowledge.Calibrate(*station, rssi);
    }
}

void
TwtAccessPoint::NotifyAgreement(uint32_t station, const std::optional<TwtAgreement>& agreement)
{
    const auto earlier = m_table.GetAgreement(station);
    m_table.SetAgreement(station, agreement);
    if (earlier.has_value() == agreement.has_value() &&
        (!earlier || earlier->HasSameTerms(*agreement)))
    {
        return;
    }
    m_table.SetDozeEnd(station, Time());
    m_tracker.NotifyAgreement(station);
    Regroup(station);
    m_buffer.Update(station);

    const Mac48Address address = m_table.GetAddress(station);
    if (earlier)
    {
        NS_LOG_INFO("No longer serving " << address << " by " << earlier->ToString());
        m_listener.NotifyEnded(address, *earlier);
    }
    if (agreement)
    {
        NS_LOG_INFO("Serving " << address << " by " << agreement->ToString());
        m_listener.NotifyAccepted(address, *agreement);
    }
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
    m_controllers.erase(TWT_MAX_GROUPS + station);
}

void
TwtAccessPoint::Regroup(uint32_t station)
{
    Ungroup(station);
    const auto& agreement = m_table.GetAgreement(station);
    if (!agreement || !agreement->trigger)
    {
        return;
    }
    NS_ASSERT_MSG(agreement->individual || agreement->id >= 1,
                  "The AP accepts only its own groups");
    const auto index = static_cast<uint32_t>(agreement->individual ? m_bss.groups.size() + station
                                                                   : agreement->id - 1);
    // A member of a group that has been retimed is served alone until it has the new times.
    const bool shared = index < m_bss.groups.size() && m_bss.groups[index].HasSameTerms(*agreement);
    const auto entry = m_controllers.try_emplace(shared ? index : TWT_MAX_GROUPS + station,
                                                 index,
                                                 shared ? m_bss.groups[index] : *agreement,
                                                 m_bss,
                                                 m_table,
                                                 m_responder,
                                                 m_buffer,
                                                 m_tracker,
                                                 m_knowledge);
    entry.first->second.Add(station, m_accounts[station]);
    m_scheduler->ScheduleUpdate();
}

Time
TwtAccessPoint::GetNextAccess() const
{
    Time next = Time::Max();
    for (const auto& [index, controller] : m_controllers)
    {
        next = Min(next, controller.GetNextAccess());
    }
    return next;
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
    std::vector<uint32_t> overloaded;
    for (auto entry = m_controllers.begin(); entry != m_controllers.end() && !decision.trigger &&
                                             !decision.downlink && decision.ended.empty();
         ++entry)
    {
        if (entry->second.GetNextAccess() <= Simulator::Now())
        {
            m_buffer.Collect();
            m_channel->HoldBlock();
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
