// SPDX-License-Identifier: GPL-2.0-only

#include "twt-multi-user-scheduler.h"

#include "../../compat/twt-compat.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/he-configuration.h"
#include "ns3/he-phy.h"
#include "ns3/log.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-protection.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtMultiUserScheduler");

NS_OBJECT_ENSURE_REGISTERED(TwtMultiUserScheduler);

TypeId
TwtMultiUserScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtMultiUserScheduler").SetParent<MultiUserScheduler>().SetGroupName("Twt");
    return tid;
}

void
TwtMultiUserScheduler::DoDispose()
{
    Stop();
    MultiUserScheduler::DoDispose();
}

void
TwtMultiUserScheduler::Start(Source& source,
                             const TwtBssParameters& bss,
                             const TwtPeerTable& peers,
                             Ptr<TwtApFrameExchangeManager> feManager)
{
    m_apMac = StaticCast<ApWifiMac>(feManager->GetMac()); // only one can be aggregated to it
    m_source = &source;
    m_bss = &bss;
    m_peers = &peers;
    m_feManager = feManager;
    // Only AC_VO's backoff is short enough to fit a 1500-byte packet in a 1 ms block. With no
    // TXOP limit each access is one exchange, of any length, and reserves no more than that.
    m_apMac->GetQosTxop(AC_VO)->SetTxopLimit(Time(), feManager->GetOwnLinkId());
}

void
TwtMultiUserScheduler::Stop()
{
    m_event.Cancel();
    m_source = nullptr;
    m_feManager = nullptr;
}

void
TwtMultiUserScheduler::ScheduleUpdate()
{
    m_event.Cancel();
    m_event = Simulator::ScheduleNow(&TwtMultiUserScheduler::Update, this);
}

Time
TwtMultiUserScheduler::GetNextAccess() const
{
    return m_eosp.empty() ? m_source->GetNextAccess() : Simulator::Now();
}

void
TwtMultiUserScheduler::EndWait(Time time)
{
    // The AP's own backoff and a beacon take less than this, so a longer wait is due to others.
    constexpr int64_t ownUs = 500;
    if (const Time waited = time - std::exchange(m_requested, std::nullopt).value_or(time);
        waited > MicroSeconds(ownUs))
    {
        m_keptWaiting += waited;
    }
}

Time
TwtMultiUserScheduler::GetTimeKeptWaiting() const
{
    return m_keptWaiting;
}

void
TwtMultiUserScheduler::Update()
{
    const Time now = Simulator::Now();
    const Time next = GetNextAccess();
    NS_ASSERT(next >= now);

    if (next == now)
    {
        NS_LOG_LOGIC(m_apMac->GetAddress() << " requests channel access");
        m_requested = m_requested.value_or(now);
        // Update() is called again when access is granted or a TXOP ends.
        m_feManager->RequestAccess(AC_VO, m_source->NeedsBackoff());
    }
    else if (next != Time::Max())
    {
        m_event = Simulator::Schedule(next - now, &TwtMultiUserScheduler::Update, this);
    }
    m_feManager->SetPriorityAccess(
        next == now && !m_source->NeedsBackoff() ? m_source->GetPriorityAifsn() : std::nullopt);
}

MultiUserScheduler::TxFormat
TwtMultiUserScheduler::SelectTxFormat()
{
    if (m_source == nullptr || m_edca->GetAccessCategory() != AC_VO)
    {
        return SU_TX;
    }
    EndWait(Simulator::Now());
    if (m_eosp.empty())
    {
        TwtTxDecision decision = m_source->Decide();
        if (const auto& nav = decision.nav)
        {
            // At the lowest rate, for all stations to hear
            TwtRadio radio = m_bss->radio;
            radio.controlRate = 6;
            m_feManager->SetNav(nav->end,
                                nav->neighbour.value_or(m_feManager->GetAddress()),
                                MakeControlTxVector(radio));
            return NO_TX;
        }
        if (decision.trigger)
        {
            m_trigger = std::move(*decision.trigger);
            if (m_trigger.more)
            {
                QueueEosp(decision); // for those whose period it was not allowed to end
            }
            return UL_MU_TX;
        }
        if (decision.downlink)
        {
            m_downlink = std::move(*decision.downlink);
            DropIdleUsers();
            if (!m_downlink.users.empty())
            {
                return DL_MU_TX;
            }
        }
        QueueEosp(decision);
    }
    ScheduleUpdate();
    return SendEosp() ? NO_TX : SU_TX;
}

void
TwtMultiUserScheduler::QueueEosp(const TwtTxDecision& decision)
{
    const auto& associated = m_apMac->GetStaList(m_feManager->GetOwnLinkId());
    if (decision.endsAll && decision.ended.size() > 1 &&
        std::all_of(associated.begin(), associated.end(), [this](const auto& entry) {
            return m_peers->FindTwtSupport(m_feManager->GetPeerAddress(entry.second)) ||
                   twtcompat::StockStationTakesQosNull();
        }))
    {
        m_eosp.emplace_back(Mac48Address::GetBroadcast(), decision.periodEnd);
        return;
    }
    for (uint32_t station : decision.ended)
    {
        m_eosp.emplace_back(m_peers->GetAddress(station), decision.periodEnd);
    }
}

bool
TwtMultiUserScheduler::SendEosp()
{
    for (; !m_eosp.empty(); m_eosp.pop_front())
    {
        // A frame that overran its period could end the station's next period too.
        if (const auto [to, end] = m_eosp.front();
            Simulator::Now() + m_bss->radio.GetNullFrameTime() + MicroSeconds(1) < end)
        {
            NS_LOG_DEBUG("Sending a QoS Null frame with EOSP to " << to);
            m_feManager->EndPeriod(to, MakeControlTxVector(m_bss->radio));
            m_eosp.pop_front();
            return true;
        }
    }
    return false;
}

WifiTxVector
TwtMultiUserScheduler::MakeControlTxVector(const TwtRadio& radio) const
{
    WifiTxVector vector = radio.GetControlTxVector();
    vector.SetTxPowerLevel(GetPowerLevel());
    return vector;
}

uint8_t
TwtMultiUserScheduler::GetPowerLevel() const
{
    return m_apMac->GetWifiRemoteStationManager(m_feManager->GetOwnLinkId())
        ->GetDefaultTxPowerLevel();
}

Mac48Address
TwtMultiUserScheduler::GetAddress(uint32_t station) const
{
    return m_feManager->GetLinkAddress(m_peers->GetAddress(station));
}

uint16_t
TwtMultiUserScheduler::GetAid(uint32_t station) const
{
    return m_apMac->GetAssociationId(GetAddress(station), m_feManager->GetOwnLinkId());
}

Ptr<WifiMpdu>
TwtMultiUserScheduler::PeekFrame(const TwtDownlinkPpdu::User& user, Ptr<WifiMpdu> after) const
{
    return m_apMac->GetQosTxop(user.tid)->PeekNextMpdu(m_feManager->GetOwnLinkId(),
                                                       user.tid,
                                                       m_peers->GetAddress(user.station),
                                                       after);
}

void
TwtMultiUserScheduler::DropIdleUsers()
{
    auto& users = m_downlink.users;
    const auto idle = std::remove_if(users.begin(), users.end(), [this](const auto& user) {
        return !PeekFrame(user);
    });
    if (idle != users.end())
    {
        users.resize(idle == users.begin() ? 0 : 1, users.front());
        for (TwtDownlinkPpdu::User& user : users)
        {
            user.ru = 0;
            user.tones = m_peers->GetRateModel(user.station, m_bss->link)
                             ->GetRuLayouts()
                             ->GetRateModel(0)
                             .GetLayout()
                             .tones;
        }
    }
}

MultiUserScheduler::DlMuInfo
TwtMultiUserScheduler::ComputeDlMuInfo()
{
    DlMuInfo info;
    WifiTxParameters& parameters = info.txParams;
    WifiTxVector& vector = parameters.m_txVector =
        twtcompat::MakeMuTxVector(m_downlink.width, m_bss->radio.eht);
    UintegerValue color;
    m_apMac->GetHeConfiguration()->GetAttribute("BssColor", color);
    vector.SetBssColor(color.Get());
    vector.SetTxPowerLevel(GetPowerLevel());
    for (const TwtDownlinkPpdu::User& user : m_downlink.users)
    {
        twtcompat::AddUser(vector,
                           GetAid(user.station),
                           user.tones,
                           user.ru,
                           user.mcs,
                           m_peers->GetRadio(user.station, m_bss->link).streams);
    }
    for (const TwtDownlinkPpdu::User& user : m_downlink.users)
    {
        if (!m_feManager->TryAddUser(m_feManager->MakeAlias(PeekFrame(user)),
                                     parameters,
                                     user.ackTargetRssi,
                                     m_bss->dataPower))
        {
            ScheduleUpdate();
            return {};
        }
    }
    auto& blockAcks = dynamic_cast<WifiDlMuAggregateTf&>(*parameters.m_acknowledgment);
    for (const TwtDownlinkPpdu::User& user : m_downlink.users)
    {
        // The grant limits the A-MPDU, where the EDCA function's own limits would apply to its
        // TXOPs.
        std::vector<Ptr<WifiMpdu>> mpdus;
        for (auto mpdu = PeekFrame(user); mpdu && mpdus.size() < user.packets;
             mpdu = PeekFrame(user, mpdu))
        {
            m_apMac->GetQosTxop(user.tid)->AssignSequenceNumber(mpdu);
            mpdus.push_back(m_feManager->MakeAlias(mpdu));
        }
        NS_LOG_DEBUG("Sending " << mpdus.size() << " frames to "
                                << m_peers->GetAddress(user.station) << " in an HE MU PPDU");
        info.psduMap[GetAid(user.station)] = mpdus.size() == 1
                                                 ? Create<WifiPsdu>(mpdus.front(), true)
                                                 : Create<WifiPsdu>(std::move(mpdus));
        twtcompat::AddUser(
            blockAcks.stationsReplyingWithBlockAck.at(GetAddress(user.station)).blockAckTxVector,
            GetAid(user.station),
            user.tones,
            user.ru,
            user.ackMcs,
            m_peers->GetRadio(user.station, m_bss->link).streams);
    }
    m_feManager->CalculateAcknowledgmentTime(&blockAcks);
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    return info;
}

CtrlTriggerHeader
TwtMultiUserScheduler::MakeHeader() const
{
    const TwtRadio& radio = m_bss->radio;
    WifiTxVector response = twtcompat::MakeTbTxVector(m_trigger.width, radio.eht);
    std::map<uint16_t, const TwtTrigger::User*> users;
    for (const TwtTrigger::User& user : m_trigger.users)
    {
        const uint16_t aid = GetAid(user.station);
        twtcompat::AddUser(response,
                           aid,
                           user.tones,
                           user.ru,
                           user.mcs,
                           m_peers->GetRadio(user.station, m_bss->link).streams);
        NS_ASSERT_MSG(users.count(aid) == 0, "A trigger names a station once");
        users[aid] = &user;
    }
    response.SetLength(HePhy::ConvertHeTbPpduDurationToLSigLength(
                           NanoSeconds(std::llround(m_trigger.airtime * 1e9)),
                           response,
                           radio.band)
                           .first);

    CtrlTriggerHeader header(m_trigger.poll ? TriggerFrameType::BSRP_TRIGGER
                                            : TriggerFrameType::BASIC_TRIGGER,
                             response);
    NS_LOG_DEBUG("Sending a " << (m_trigger.poll ? "BSRP" : "Basic") << " Trigger to "
                              << users.size() << " stations, UL Length " << header.GetUlLength()
                              << ", More TF " << m_trigger.more);
    header.SetApTxPower(static_cast<int8_t>(std::lround(m_bss->apPower)));
    header.SetMoreTF(m_trigger.more);
    // Stations must sense the medium before all but a short answer (IEEE 802.11ax-2021, 26.5.2.5).
    header.SetCsRequired(header.GetUlLength() > 76);
    for (CtrlTriggerUserInfoField& user : header)
    {
        twtcompat::SetTargetRssi(user, users[user.GetAid12()]->targetRssi);

        if (!m_trigger.poll)
        {
            user.SetBasicTriggerDepUserInfo(0, 1, QosUtilsMapTidToAc(users[user.GetAid12()]->tid));
        }
    }
    twtcompat::SetCoding(header);
    return header;
}

MultiUserScheduler::UlMuInfo
TwtMultiUserScheduler::ComputeUlMuInfo()
{
    UlMuInfo info{MakeHeader(), WifiMacHeader(WIFI_MAC_CTL_TRIGGER), {}};
    // One user is addressed by name (IEEE 802.11ax-2021, 9.3.1.22.1).
    info.macHdr.SetAddr1(m_trigger.users.size() == 1 ? GetAddress(m_trigger.users.front().station)
                                                     : Mac48Address::GetBroadcast());
    info.macHdr.SetAddr2(m_feManager->GetAddress());
    info.macHdr.SetDsNotTo();
    info.macHdr.SetDsNotFrom();

    // Left alone, a broadcast trigger would go at the lowest basic rate.
    WifiTxParameters& parameters = info.txParams;
    parameters.m_txVector =
        m_peers->GetRadio(m_trigger.users.front().station, m_bss->link).GetTriggerTxVector();
    parameters.m_txVector.SetTxPowerLevel(GetPowerLevel());
    auto packet = Create<Packet>();
    packet->AddHeader(info.trigger);
    m_feManager->TryAddMpdu(Create<WifiMpdu>(packet, info.macHdr), parameters, Time::Min());
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    if (auto* blockAck = dynamic_cast<WifiUlMuMultiStaBa*>(parameters.m_acknowledgment.get()))
    {
        blockAck->multiStaBaTxVector = MakeControlTxVector(m_bss->radio);
        m_feManager->CalculateAcknowledgmentTime(blockAck);
    }
    return info;
}

} // namespace ns3
