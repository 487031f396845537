// SPDX-License-Identifier: GPL-2.0-only

#include "twt-access-point.h"

#include "../../compat/twt-compat.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtAccessPoint");

TwtAccessPoint::TwtAccessPoint(Ptr<WifiMac> mac,
                               TwtBssParameters bss,
                               const TwtProblem& problem,
                               TwtApListener& listener)
    : m_mac(mac),
      m_listener(listener),
      m_bss(std::move(bss)),
      m_rateModels(m_bss.block),
      m_peers(problem),
      m_scsResponder(m_peers, listener)
{
}

TwtAccessPoint::~TwtAccessPoint()
{
    ConnectTraces(false);
}

void
TwtAccessPoint::Start(Ptr<TwtUplinkChannel> channel)
{
    NS_ASSERT_MSG(m_links.empty(), "An AP starts once");
    for (uint8_t id = 0; id < m_mac->GetNLinks(); ++id)
    {
        m_links.push_back(std::make_unique<TwtApLink>(
            TwtApLink::Device{m_bss, m_peers, m_schedule, m_meter, m_scsResponder, m_listener},
            StaticCast<TwtApFrameExchangeManager>(m_mac->GetFrameExchangeManager(id)),
            channel));
        for (uint32_t station = 0; station < m_peers.GetN(); ++station)
        {
            m_links.back()->NotifyProfile(station);
        }
    }
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_edcas.push_back(m_mac->GetQosTxop(ac));
        m_queues.push_back(m_mac->GetTxopQueue(ac));
    }
    for (auto& [station, agreements] : std::exchange(m_firstAgreements, {}))
    {
        Assign(station, std::move(agreements), true);
    }
    ConnectTraces(true);
    twtcompat::WatchBlockAck(m_mac, MakeCallback(&TwtAccessPoint::NotifyBlockAckState, this));
}

void
TwtAccessPoint::ConnectTraces(bool connect)
{
    const auto link =
        [connect](ObjectBase& source, const char* name, const CallbackBase& callback) {
            connect ? source.TraceConnectWithoutContext(name, callback)
                    : source.TraceDisconnectWithoutContext(name, callback);
        };
    link(*m_mac, "AckedMpdu", MakeCallback(&TwtAccessPoint::NotifyAcked, this));
    link(*m_mac, "DroppedMpdu", MakeCallback(&TwtAccessPoint::NotifyDropped, this));
    for (std::size_t i = 0; i < m_edcas.size(); ++i)
    {
        link(*m_edcas[i], "TxopTrace", MakeCallback(&TwtAccessPoint::NotifyTxopEnd, this));
        link(*m_queues[i], "Enqueue", MakeCallback(&TwtAccessPoint::NotifyEnqueue, this));
        link(*m_queues[i], "Dequeue", MakeCallback(&TwtAccessPoint::NotifyDequeue, this));
    }
}

const TwtBssParameters&
TwtAccessPoint::GetParameters() const
{
    return m_bss;
}

const TwtPeerTable&
TwtAccessPoint::GetPeers() const
{
    return m_peers;
}

const TwtBroadcastSchedule&
TwtAccessPoint::GetSchedule() const
{
    return m_schedule;
}

const TwtDownlinkMeter&
TwtAccessPoint::GetDownlinkMeter() const
{
    return m_meter;
}

TwtNeighbourGroups
TwtAccessPoint::GetNeighbours() const
{
    TwtNeighbourGroups groups;
    for (const auto& link : m_links)
    {
        link->GetNeighbours().Complete(groups);
    }
    return groups;
}

const TwtApLink*
TwtAccessPoint::GetLink(uint32_t /* station */) const
{
    // Multi-link devices are refused, so every station is on the one link.
    return m_links.empty() ? nullptr : m_links.front().get();
}

TwtApLink&
TwtAccessPoint::GetOwnLink(uint32_t /* station */)
{
    return *m_links.at(0);
}

TwtStationStatus
TwtAccessPoint::GetStatus(uint32_t station) const
{
    TwtStationStatus status = m_peers.GetStatus(station);
    m_scsResponder.CompleteStatus(station, status);
    status.downlink = m_meter.GetStatus(station);
    status.downlinkPackets = status.downlink.packets;
    if (const TwtApLink* link = GetLink(station))
    {
        link->CompleteStatus(station, status);
    }
    return status;
}

uint32_t
TwtAccessPoint::SetStation(Mac48Address address,
                           const TwtStationProfile& profile,
                           const TwtPeerTable::Capabilities& capabilities,
                           const TwtRadio& radio)
{
    auto station = m_peers.Find(address);
    if (!station)
    {
        NS_LOG_INFO(m_mac->GetAddress()
                    << " gives " << address << " the number " << m_peers.GetN());
        station = m_peers.Add(address);

        m_schedule.AddStation();
        m_meter.AddStation();
    }
    TwtRadio planned = radio;
    planned.width = m_bss.radio.width;
    m_peers.SetRates(*station, radio, m_rateModels.Get(radio), m_rateModels.Get(planned));
    m_peers.SetCapabilities(*station, capabilities);
    m_peers.SetProfile(*station, profile);
    for (const auto& link : m_links)
    {
        link->NotifyProfile(*station);
    }
    return *station;
}

void
TwtAccessPoint::SetRadio(const TwtRadio& radio)
{
    if (radio.streams == m_bss.radio.streams && radio.maxPower == m_bss.radio.maxPower &&
        radio.maxDensity == m_bss.radio.maxDensity)
    {
        return;
    }
    m_bss.radio = radio;
    m_bss.rateModel = m_rateModels.Get(radio);
    m_peers.SetRateModel(m_bss.rateModel);
    m_bss.largestPacket = m_peers.GetProblem().FindLargestPacket();
}

void
TwtAccessPoint::SetChannel(const TwtPeerTable::Channel& channel)
{
    m_peers.SetChannel(channel);
}

void
TwtAccessPoint::SetSchedule(TwtBroadcastSchedule schedule)
{
    std::swap(m_schedule, schedule);
    for ([[maybe_unused]] const auto& group :
         TwtSubtract(m_schedule.GetGroups(), schedule.GetGroups()))
    {
        NS_LOG_INFO(m_mac->GetAddress() << " announces " << group.ToString());
    }
    for (const auto& link : m_links)
    {
        link->NotifySchedule(schedule.GetGroups());
    }
}

void
TwtAccessPoint::Place(uint32_t station, uint32_t group)
{
    m_schedule.SetMemberships(station, {group});
    for (const auto& link : m_links)
    {
        link->GetResponder().FollowSchedule(station);
    }
}

void
TwtAccessPoint::Invite(uint32_t station, const std::vector<uint32_t>& groups, bool exclusive)
{
    m_schedule.SetMemberships(station, groups);
    m_schedule.SetSuspended(station, false);
    GetOwnLink(station).GetResponder().Invite(station, exclusive);
}

void
TwtAccessPoint::Assign(uint32_t station, std::vector<TwtAgreement> agreements, bool keepOwn)
{
    if (m_links.empty())
    {
        m_firstAgreements[station] = std::move(agreements);
    }
    else if (keepOwn)
    {
        GetOwnLink(station).GetResponder().Propose(station, std::move(agreements));
    }
    else
    {
        GetOwnLink(station).GetResponder().Assign(station, std::move(agreements));
    }
}

void
TwtAccessPoint::Dismiss(uint32_t station, bool all)
{
    m_schedule.SetSuspended(station, true);
    TwtSetupResponder& responder = GetOwnLink(station).GetResponder();
    all ? responder.Teardown(station) : responder.FollowSchedule(station);
}

std::optional<uint32_t>
TwtAccessPoint::FindReceiver(const WifiMpdu& mpdu) const
{
    const WifiMacHeader& header = mpdu.GetHeader();
    return header.IsQosData() ? m_peers.Find(header.GetAddr1()) : std::nullopt;
}

void
TwtAccessPoint::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    const auto station = FindReceiver(*mpdu);
    if (!station)
    {
        return;
    }
    // A frame that the buffer has lent to the queue was counted when it first came. It may
    // come back as an A-MSDU that has taken in another.
    const bool lent = GetLink(*station)->GetHeldFrames(*station).IsLent(mpdu);
    if (!lent || mpdu->GetHeader().IsQosAmsdu())
    {
        m_meter.NotifyQueued(*station, *mpdu, false);
    }
    if (!lent)
    {
        m_peers.NotifyDownlink(*station, mpdu->GetPacketSize());
        GetOwnLink(*station).NotifyQueued(*station, mpdu->GetHeader().GetQosTid());
    }
}

void
TwtAccessPoint::NotifyDequeue(Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyDequeued(*station, *mpdu);
    }
}

void
TwtAccessPoint::NotifyAcked(Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyEnd(*station, *mpdu, true);
    }
}

void
TwtAccessPoint::NotifyDropped(WifiMacDropReason /* reason */, Ptr<const WifiMpdu> mpdu)
{
    if (const auto station = FindReceiver(*mpdu))
    {
        m_meter.NotifyEnd(*station, *mpdu, false);
    }
}

void
TwtAccessPoint::NotifyTxopEnd(Time start, Time /* duration */, uint8_t linkId)
{
    m_links.at(linkId)->NotifyTxopEnd(start);
}

void
TwtAccessPoint::NotifyBlockAckState(Mac48Address recipient, uint8_t tid)
{
    for (const auto& link : m_links)
    {
        link->NotifyBlockAckState(recipient, tid);
    }
}

} // namespace ns3
