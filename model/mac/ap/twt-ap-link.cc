// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-link.h"

#include "../../frames/twt-management-body.h"
#include "twt-beacon-elements.h"

#include "ns3/log.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtApLink");

TwtApLink::TwtApLink(const Device& device,
                     const TwtBssParameters& bss,
                     Ptr<TwtApFrameExchangeManager> feManager,
                     Ptr<TwtUplinkChannel> channel)
    : m_device(device),
      m_bss(bss),
      m_feManager(feManager),
      m_states(feManager->GetPowerStates()),
      m_knowledge(channel,
                  bss.rateModel,
                  bss.radio,
                  bss.apPower,
                  bss.dataPower,
                  bss.measuredChannel),
      m_tracker(device.peers, m_states, m_knowledge, bss.largestPacket),
      m_delivery(bss,
                 device.peers,
                 feManager,
                 [this](uint32_t station, const WifiMpdu& mpdu, TwtOutcome reason) {
                     m_device.meter.NotifyHeldDrop(station, mpdu, reason);
                     m_device.listener.NotifyDrop(station, mpdu.GetPacket(), reason);
                 }),
      m_scheduled(device.peers, feManager, m_delivery),
      m_contending(device.peers,
                   feManager,
                   m_delivery,
                   device.meter,
                   [this](uint32_t station) { m_device.owner.NotifyHeld(station); }),
      m_protector(bss, device.peers, device.listener),
      m_periods(
          {bss, device.peers, *feManager, m_device.responder, m_delivery, m_tracker, m_knowledge},
          device.schedule,
          feManager,
          channel,
          m_delivery,
          m_scheduled,
          m_protector,
          device.listener)
{
    m_feManager->Connect(this, &m_contending);
    NoteOwnGroups();
}

TwtApLink::~TwtApLink()
{
    m_feManager->Connect(nullptr, nullptr);
}

const TwtPeerPowerState&
TwtApLink::GetPowerState(uint32_t station) const
{
    return m_states[station];
}

const TwtHeldFrames&
TwtApLink::GetHeldFrames(uint32_t station) const
{
    return m_delivery.GetHeld(station);
}

const TwtTriggerTracker&
TwtApLink::GetTracker() const
{
    return m_tracker;
}

const TwtChannelKnowledge&
TwtApLink::GetChannelKnowledge() const
{
    return m_knowledge;
}

const TwtNeighbourTable&
TwtApLink::GetNeighbours() const
{
    return m_neighbours;
}

double
TwtApLink::GetShareKeptWaiting() const
{
    const double seconds = m_periods.GetTotalSeconds();
    return seconds > 0 ? m_periods.GetScheduler().GetTimeKeptWaiting().GetSeconds() / seconds : 0;
}

void
TwtApLink::CompleteStatus(uint32_t station, TwtStationStatus& status, bool main) const
{
    if (main)
    {
        status.associated = m_feManager->IsAssociated(status.address);
        status.downlinkBacklog = m_delivery.GetHeld(station).GetSize();
    }
    m_tracker.CompleteStatus(station, status, main);
}

void
TwtApLink::NotifyProfile(uint32_t station)
{
    const Mac48Address address = m_device.peers.GetAddress(station);
    if (station == m_stations)
    {
        ++m_stations;
        m_states.AddStation(address);
        m_delivery.AddStation();
    }
    m_states[station].SetSkipsPeriods(m_device.peers.SkipsPeriods(station));

    m_knowledge.SetRadio(station, m_device.peers.GetRadio(station, m_bss.link));
    m_tracker.NotifyProfile(station);
    const auto first = m_firstRssi.find(address);
    if (const auto rssi =
            first != m_firstRssi.end() ? first->second : m_device.peers.FindTwtSupport(address);
        rssi && m_states[station].GetMode() != TwtPowerMode::TWT)
    {
        Calibrate(station, *rssi);
    }
    m_periods.Regroup(station);
}

void
TwtApLink::NotifySchedule(const std::vector<TwtAgreement>& before)
{
    NoteOwnGroups();
    m_periods.NotifyGroupsChanged(before);
}

void
TwtApLink::UpdateDelivery(uint32_t station)
{
    m_delivery.Update(station);
}

void
TwtApLink::AdoptFrames(uint32_t station)
{
    m_delivery.Adopt(station);
}

void
TwtApLink::NotifyQueued(uint32_t station, uint8_t tid)
{
    if (!m_delivery.HasTurn(station, tid))
    {
        return;
    }
    m_scheduled.NotifyQueued(station, tid);
    if (m_states[station].EndsPeriodsEarly() &&
        !m_device.peers.GetCapabilities(station).readsDeadlines)
    {
        m_delivery.Collect(station); // a frame gets its deadline as it passes through the buffer
    }
}

void
TwtApLink::NotifyTxopEnd(Time start)
{
    m_periods.GetScheduler().EndWait(start);
    m_contending.ChargeAirtime();
    m_scheduled.NotifyTxopEnd();
    m_delivery.NotifyTxopEnd();
    m_periods.GetScheduler().ScheduleUpdate();
}

void
TwtApLink::NotifyBlockAckState(Mac48Address recipient, uint8_t tid)
{
    if (m_states.GetMode(recipient) != TwtPowerMode::TWT)
    {
        m_feManager->RealignLateBlockAck(recipient, tid); // a period may have held up the response
        return;
    }
    // With Block Ack the station's frames are scheduled, so its period no longer waits for them.
    const uint32_t station = m_device.peers.Find(recipient).value();
    m_scheduled.ScheduleCollection(station);
    m_delivery.Update(station);
    m_periods.GetScheduler().ScheduleUpdate();
}

Ptr<Packet>
TwtApLink::MakeBeaconElements(const TwtManagementBody& beacon) const
{
    return TwtMakeBeaconElements(beacon,
                                 TwtSelectLink(m_device.schedule.GetGroups(), m_bss.link),
                                 m_protector,
                                 m_bss.protection.quiet);
}

void
TwtApLink::NoteOwnGroups()
{
    std::vector<TwtGroup> groups;
    for (const TwtAgreement& group : TwtSelectLink(m_device.schedule.GetGroups(), m_bss.link))
    {
        groups.push_back(group.periods);
    }
    if (m_bss.coordination != TwtCoordination::NONE)
    {
        m_neighbours.SetOwnGroups(groups, Simulator::Now());
    }
}

void
TwtApLink::ProtectNeighbours()
{
    if (m_bss.coordination == TwtCoordination::RESTRICTED)
    {
        m_protector.GetNeighbours().Update(m_neighbours);
        m_periods.GetScheduler().ScheduleUpdate();
    }
}

void
TwtApLink::NotifyBeaconSent(const TwtManagementBody& beacon)
{
    if (m_bss.coordination != TwtCoordination::NONE)
    {
        m_neighbours.Expire(Simulator::Now());
        ProtectNeighbours();
        m_periods.SetClearOfNeighbours(m_neighbours.IsClear());
        m_device.listener.NotifyBeacon(beacon.GetTimestamp() + beacon.GetBeaconInterval());
    }
}

void
TwtApLink::ReceiveBeacon(const WifiMpdu& beacon, double rssi)
{
    if (m_bss.coordination != TwtCoordination::NONE)
    {
        auto read = TwtReadBeaconElements({beacon.GetHeader(), beacon.GetPacket()},
                                          m_feManager->GetOwnLinkId());
        read.rssi = rssi;
        m_neighbours.ReceiveBeacon(beacon.GetHeader().GetAddr2(),
                                   std::move(read),
                                   Simulator::Now());
        ProtectNeighbours();
    }
}

bool
TwtApLink::IsAwaited(Mac48Address address) const
{
    const auto station = m_device.peers.Find(address);
    return station && m_device.responder.GetState(*station).GetPendingFrame();
}

std::vector<Mac48Address>
TwtApLink::ListAwaited() const
{
    std::vector<Mac48Address> addresses;
    for (uint32_t station : m_device.responder.GetAwaited())
    {
        addresses.push_back(m_device.peers.GetAddress(station));
    }
    return addresses;
}

Time
TwtApLink::GetTxopLimit() const
{
    return m_protector.GetTxopLimit();
}

Time
TwtApLink::GetNextRestrictedStart() const
{
    return m_protector.GetNextStart(Simulator::Now());
}

bool
TwtApLink::IsReserved() const
{
    return m_protector.IsReserved();
}

void
TwtApLink::NotifyCfEnd(Mac48Address sender)
{
    if (!m_protector.GetNeighbours().GetGroups().empty())
    {
        m_protector.GetNeighbours().NotifyCfEnd(sender);
        m_periods.GetScheduler().ScheduleUpdate();
    }
}

void
TwtApLink::NotifyIntrusion()
{
    if (IsReserved())
    {
        m_protector.NotifyIntrusion();
        m_periods.GetScheduler().ScheduleUpdate();
    }
}

Time
TwtApLink::GetNextStep() const
{
    return m_periods.GetScheduler().GetNextAccess();
}

void
TwtApLink::Calibrate(uint32_t station, double rssi)
{
    m_knowledge.Calibrate(station, rssi, !m_device.peers.GetCapabilities(station).declared);
}

void
TwtApLink::Manage(Mac48Address station, uint16_t listenInterval)
{
    m_feManager->Manage(station, listenInterval);
}

void
TwtApLink::NotifyRx(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.IsAssocReq() || header.IsReassocReq() || header.IsDisassociation())
    {
        m_device.owner.NotifyAssociation(m_bss.link, mpdu, rssi);
    }
    if (!triggered && m_protector.NotifyTxop())
    {
        m_periods.GetScheduler().ScheduleUpdate();
    }
    const Mac48Address address = m_feManager->GetPeerAddress(header.GetAddr2());
    const auto station = m_device.peers.Find(address);
    if (header.GetType() == WIFI_MAC_DATA_NULL && m_feManager->IsMultiLinkPeer(address))
    {
        m_firstRssi[address] = rssi;
        if (station)
        {
            Calibrate(*station, rssi);
        }
    }
    if (!station)
    {
        return;
    }
    m_device.peers.NotifyRx(*station, header.HasData(), rssi);
    TwtPeerPowerState& state = m_states[*station];
    const bool announces = state.HasMoreDataAck() && !triggered
                               ? !header.IsCtl()
                               : state.IsUnannounced(Simulator::Now());
    if (announces)
    {
        m_device.responder.NotifyAwake(*station, m_bss.link);
    }
    state.NotifyRx(!header.IsCtl());
    if (triggered)
    {
        m_tracker.ReceiveResponse(*station, *mpdu, rssi);
    }
    m_delivery.Update(*station); // under an announced agreement, its frames have waited for this
}

void
TwtApLink::SetUse(uint32_t station, const TwtLinkUse& use)
{
    const TwtLinkUse before = m_states[station].GetUse();
    m_states[station].SetUse(use);
    if (!(before.tids == use.tids) || before.otherAgreements != use.otherAgreements)
    {
        m_tracker.NotifyProfile(station);
        m_periods.Regroup(station);
    }
}

void
TwtApLink::SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements)
{
    TwtPeerPowerState& state = m_states[station];
    const auto ended = TwtSubtract(state.GetAgreements(), agreements);
    const auto begun = TwtSubtract(agreements, state.GetAgreements());
    // A period that is put off by whole intervals leaves the terms as they were. It may be the
    // one that is under way.
    const Time now = Simulator::Now();
    const bool postponed =
        std::any_of(agreements.begin(), agreements.end(), [&state, now](const TwtAgreement& next) {
            return next.individual &&
                   std::any_of(state.GetAgreements().begin(),
                               state.GetAgreements().end(),
                               [&next, now](const TwtAgreement& old) {
                                   return old.HasSameName(next) &&
                                          (old.GetNextStart(now) != next.GetNextStart(now) ||
                                           old.GetPeriodEnd(now) != next.GetPeriodEnd(now));
                               });
        });
    state.SetAgreements(agreements);
    state.SetMoreDataAck(m_device.peers.GetCapabilities(station).moreDataAck &&
                         !m_device.responder.HasOwnTerms(station));
    if (ended.empty() && begun.empty() && !postponed)
    {
        return;
    }
    state.SetDozeEnd(Time());
    m_tracker.NotifyAgreement(station);
    m_periods.Regroup(station);
    // Frames that came under other terms must last as long as new ones do.
    m_delivery.GetHeld(station).KeepUntil(now + m_delivery.GetPatience(station));
    m_delivery.Update(station);

    const Mac48Address address = m_device.peers.GetAddress(station);
    for (const TwtAgreement& agreement : ended)
    {
        NS_LOG_INFO("No longer serving " << address << " by " << agreement.ToString());
        m_device.listener.NotifyEnded(address, agreement);
    }
    for (const TwtAgreement& agreement : begun)
    {
        NS_LOG_INFO("Serving " << address << " by " << agreement.ToString());
        m_device.listener.NotifyAccepted(address, agreement);
    }
}

} // namespace ns3
