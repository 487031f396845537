// SPDX-License-Identifier: GPL-2.0-only

#include "twt-frame-exchange-manager.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-link-information.h"
#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/mac-tx-middle.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac-trailer.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-protection.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtFrameExchangeManager");

NS_OBJECT_ENSURE_REGISTERED(TwtFrameExchangeManager);

namespace
{

/// Stock code aborts on these frames wherever it reads a category, so none may reach it.
bool
IsTwtFrame(Ptr<const WifiMpdu> mpdu)
{
    uint8_t category = 0;
    return mpdu->GetHeader().IsAction() && mpdu->GetPacket()->CopyData(&category, 1) == 1 &&
           (category == TwtSetupHeader::CATEGORY || category == TwtScsHeader::CATEGORY);
}

} // namespace

TypeId
TwtFrameExchangeManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtFrameExchangeManager")
                            .SetParent<TwtBaseFrameExchangeManager>()
                            .SetGroupName("Twt");
    return tid;
}

void
TwtFrameExchangeManager::DoDispose()
{
    m_legacyListener = nullptr;
    m_actionListener = nullptr;
    TwtBaseFrameExchangeManager::DoDispose();
}

Ptr<WifiMac>
TwtFrameExchangeManager::GetMac() const
{
    return m_mac;
}

uint8_t
TwtFrameExchangeManager::GetOwnLinkId() const
{
    return m_linkId;
}

Ptr<WifiPhy>
TwtFrameExchangeManager::GetPhy() const
{
    return m_phy;
}

void
TwtFrameExchangeManager::SetActionListener(TwtActionListener* listener)
{
    NS_ASSERT_MSG(listener == nullptr || m_actionListener == nullptr, "TWT is installed once");
    m_actionListener = listener;
}

void
TwtFrameExchangeManager::SetLegacyListener(LegacyListener* listener)
{
    m_legacyListener = listener;
}

bool
TwtFrameExchangeManager::StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    return (m_legacyListener != nullptr &&
            m_legacyListener->NotifyAccess(edca->GetAccessCategory())) ||
           TwtBaseFrameExchangeManager::StartNextFrame(edca, availableTime, initialFrame);
}

Time
TwtFrameExchangeManager::Transmit(Ptr<const Packet> packet, WifiMacHeader& header)
{
    if (header.HasData() && !header.IsRetry())
    {
        header.SetSequenceNumber(m_txMiddle->GetNextSequenceNumberFor(&header));
    }
    WifiTxVector vector =
        GetWifiRemoteStationManager()->GetDataTxVector(header, m_phy->GetChannelWidth());
    ForwardMpduDown(Create<WifiMpdu>(packet, header), vector);
    const Time longestAck = MicroSeconds(50); // in OFDM
    return m_phy->GetDelayUntilIdle() + m_phy->GetSifs() + m_phy->GetSlot() + longestAck;
}

Time
TwtFrameExchangeManager::GetTxDuration(uint32_t bytes, const WifiMacHeader& header) const
{
    return WifiPhy::CalculateTxDuration(
        bytes + header.GetSize() + WIFI_MAC_FCS_LENGTH,
        GetWifiRemoteStationManager()->GetDataTxVector(header, m_phy->GetChannelWidth()),
        m_phy->GetPhyBand());
}

void
TwtFrameExchangeManager::AwaitResponse(Time timeout)
{
    m_channelAccessManager->NotifyAckTimeoutStartNow(timeout);
}

void
TwtFrameExchangeManager::EndExchange(bool succeeded)
{
    succeeded ? m_edca->ResetCw(m_linkId) : m_edca->UpdateFailedCw(m_linkId);
    std::exchange(m_edca, nullptr)->NotifyChannelReleased(m_linkId);
}

bool
TwtFrameExchangeManager::HasLegacyListener() const
{
    return m_legacyListener != nullptr;
}

TwtFrameExchangeManager::LegacyListener*
TwtFrameExchangeManager::GetLegacyListener() const
{
    return m_legacyListener;
}

bool
TwtFrameExchangeManager::AwaitsResponse() const
{
    return m_txTimer.IsRunning();
}

bool
TwtFrameExchangeManager::IsTwtInstalled() const
{
    return m_actionListener != nullptr;
}

void
TwtFrameExchangeManager::Send(Mac48Address to, TwtSetupHeader setup)
{
    auto& individual = setup.element.individual;
    if (individual && IsMultiLinkPeer(to))
    {
        individual->links = 1 << setup.link;
    }
    Send(to,
         static_cast<const Header&>(setup),
         individual ? std::nullopt : std::optional(setup.link));
}

void
TwtFrameExchangeManager::Send(Mac48Address to, const Header& body, std::optional<uint8_t> about)
{
    NS_LOG_DEBUG(m_self << " queues for " << to << ": " << body);
    WifiMacHeader header(WIFI_MAC_MGT_ACTION);
    header.SetAddr1(GetLinkAddress(to));
    header.SetAddr2(m_self);
    header.SetAddr3(m_bssid);
    header.SetDsNotFrom();
    header.SetDsNotTo();
    auto packet = Create<Packet>();
    packet->AddHeader(body);
    if (about && *about != m_linkId && IsMultiLinkPeer(to))
    {
        TwtAddLinkInformation(*packet, *about);
    }
    // Stations all ask after the same beacon, and would collide in AC_VO's small window.
    const auto edca = m_mac->GetQosTxop(m_apMac ? AC_VO : AC_BE);
    if (!std::exchange(m_watchesQueue, true))
    {
        // A frame can also end in the queue, which only these traces tell.
        for (const char* name : {"Expired", "DropBeforeEnqueue"})
        {
            edca->GetWifiMacQueue()->TraceConnectWithoutContext(
                name,
                MakeCallback(&TwtFrameExchangeManager::NotifyExpired, this));
        }
    }
    edca->Queue(Create<WifiMpdu>(packet, header));
}

bool
TwtFrameExchangeManager::EndTxopBefore(Ptr<QosTxop> edca,
                                       Time end,
                                       Time& availableTime,
                                       bool& initialFrame) const
{
    // A TXOP with a limit has set the NAV for all of it, and needs room for a CF-End at 6 Mb/s.
    const Time cfEnd = MicroSeconds(edca->GetTxopLimit(m_linkId).IsZero() ? 0 : 74);
    const Time longest = MicroSeconds(10000); // longer than any frame exchange
    if (const Time left = end - Simulator::Now() - cfEnd;
        left < longest && edca->HasFramesToTransmit(m_linkId))
    {
        // An initial frame may exceed the TXOP limit, but not this.
        const bool roomy = availableTime != Time::Min() && left >= availableTime + longest / 2;
        availableTime = availableTime == Time::Min() ? left : Min(left, availableTime);
        initialFrame = initialFrame && roomy;
        return left >= twtcompat::GetUncheckedTxTime();
    }
    return true;
}

void
TwtFrameExchangeManager::SendQosNull(Mac48Address to,
                                     bool endOfPeriod,
                                     const WifiTxVector& txVector)
{
    to = GetLinkAddress(to);
    WifiMacHeader header(WIFI_MAC_QOSDATA_NULL);
    header.SetAddr1(to);
    header.SetAddr2(m_self);
    header.SetAddr3(m_bssid);
    m_apMac ? header.SetDsFrom() : header.SetDsTo();
    m_apMac ? header.SetDsNotTo() : header.SetDsNotFrom();
    header.SetQosTid(0);
    header.SetQosAckPolicy(WifiMacHeader::NO_ACK);
    endOfPeriod ? header.SetQosEosp() : header.SetQosNoEosp();
    header.SetQosNoAmsdu();
    header.SetQosTxopLimit(0);
    const auto mpdu = Create<WifiMpdu>(Create<Packet>(), header);
    WifiTxParameters parameters;
    parameters.m_txVector = txVector;
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    parameters.m_acknowledgment = std::make_unique<WifiNoAck>();
    parameters.m_acknowledgment->SetQosAckPolicy(to, 0, WifiMacHeader::NO_ACK);
    parameters.AddMpdu(mpdu);
    UpdateTxDuration(to, parameters);
    SendMpduWithProtection(mpdu, parameters);
}

void
TwtFrameExchangeManager::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                                     RxSignalInfo rxSignalInfo,
                                     const WifiTxVector& txVector,
                                     bool inAmpdu)
{
    using Reception = LegacyListener::Reception;
    if (const auto reception =
            m_legacyListener != nullptr ? m_legacyListener->NotifyRx(*mpdu) : Reception::STOCK;
        reception != Reception::STOCK)
    {
        if (reception == Reception::ACKNOWLEDGE)
        {
            Acknowledge(mpdu->GetHeader(), txVector, rxSignalInfo.snr);
        }
        return;
    }
    if (!IsTwtFrame(mpdu))
    {
        TwtBaseFrameExchangeManager::ReceiveMpdu(ForStock(mpdu), rxSignalInfo, txVector, inAmpdu);
        return;
    }
    const WifiMacHeader& header = mpdu->GetHeader();
    if (header.GetAddr1() != m_self)
    {
        return;
    }
    Acknowledge(header, txVector, rxSignalInfo.snr);
    const auto [last, isFirst] = m_lastSequence.try_emplace(header.GetAddr2());
    const bool repeated =
        std::exchange(last->second, header.GetSequenceNumber()) == header.GetSequenceNumber();
    if (!IsTwtInstalled() || (!isFirst && repeated && header.IsRetry()))
    {
        NS_LOG_DEBUG(m_self << " ignores a TWT frame from " << header.GetAddr2()
                            << (IsTwtInstalled() ? ", which is a duplicate" : ", having no TWT"));
        return;
    }
    const Mac48Address from = GetPeerAddress(header.GetAddr2());
    m_actionListener->NotifyLink(m_linkId);
    if (const auto setup = TwtReadSetup(*mpdu->GetPacket(), m_linkId))
    {
        m_actionListener->ReceiveSetup(from, *setup, rxSignalInfo.rssi);
    }
    else if (TwtTeardownHeader teardown; mpdu->GetPacket()->PeekHeader(teardown) != 0)
    {
        m_actionListener->ReceiveTeardown(from, teardown);
    }
    else if (TwtInformationHeader information; mpdu->GetPacket()->PeekHeader(information) != 0)
    {
        m_actionListener->ReceiveInformation(from, information);
    }
    else if (TwtScsHeader scs; mpdu->GetPacket()->PeekHeader(scs) != 0)
    {
        m_actionListener->ReceiveScs(from, scs);
    }
}

std::optional<TwtManagementBody>
TwtFrameExchangeManager::Amend(const WifiMpdu& mpdu) const
{
    const WifiMacHeader& header = mpdu.GetHeader();
    if (!header.IsMgt() || header.IsAction())
    {
        return std::nullopt;
    }
    TwtManagementBody body(header, mpdu.GetPacket());
    if (IsTwtInstalled())
    {
        body.SetTwtSupport(
            bool(m_apMac)); // ns-3's HeCapabilities has the bits, but never sets them
    }
    AmendManagementBody(header, body);
    return body;
}

uint32_t
TwtFrameExchangeManager::GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const
{
    // A frame's duration is worked out before ForwardMpduDown() extends it.
    const auto body = Amend(*mpdu);
    return TwtBaseFrameExchangeManager::GetPsduSize(mpdu, txVector) +
           (body ? body->GetSize() - mpdu->GetPacket()->GetSize() : 0);
}

void
TwtFrameExchangeManager::ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector)
{
    const auto body = Amend(*mpdu);
    TwtBaseFrameExchangeManager::ForwardMpduDown(
        body ? Create<WifiMpdu>(body->ToPacket(), mpdu->GetHeader()) : mpdu,
        txVector);
}

void
TwtFrameExchangeManager::NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu, true))
    {
        TwtBaseFrameExchangeManager::NotifyReceivedNormalAck(mpdu);
    }
}

void
TwtFrameExchangeManager::NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu)
{
    if (!NotifySent(mpdu, false))
    {
        TwtBaseFrameExchangeManager::NotifyPacketDiscarded(mpdu);
    }
}

void
TwtFrameExchangeManager::NotifyExpired(Ptr<const WifiMpdu> mpdu)
{
    // All links share the queue.
    if (IsTwtFrame(mpdu) && mpdu->GetHeader().GetAddr2() == m_self)
    {
        Simulator::ScheduleNow([this, mpdu] { NotifySent(mpdu, false); });
    }
}

bool
TwtFrameExchangeManager::NotifySent(Ptr<const WifiMpdu> mpdu, bool acknowledged)
{
    if (!IsTwtFrame(mpdu))
    {
        return false;
    }
    // An Ack can come for a frame that has just expired.
    if (std::exchange(m_lastEnded, mpdu->GetPacket()->GetUid()) == mpdu->GetPacket()->GetUid() ||
        !IsTwtInstalled())
    {
        return true;
    }
    NS_LOG_DEBUG("The TWT frame from " << m_self << " to " << mpdu->GetHeader().GetAddr1()
                                       << (acknowledged ? " was acknowledged" : " was given up"));
    const Mac48Address to = GetPeerAddress(mpdu->GetHeader().GetAddr1());
    if (const auto setup = TwtReadSetup(*mpdu->GetPacket(), m_linkId))
    {
        m_actionListener->NotifySetupSent(to, *setup, acknowledged);
    }
    else if (TwtTeardownHeader teardown; mpdu->GetPacket()->PeekHeader(teardown) != 0)
    {
        m_actionListener->NotifyTeardownSent(to, teardown, acknowledged);
    }
    else if (TwtInformationHeader information; mpdu->GetPacket()->PeekHeader(information) != 0)
    {
        m_actionListener->NotifyInformationSent(to, acknowledged);
    }
    return true;
}

} // namespace ns3
