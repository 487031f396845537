// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trigger-sender.h"

#include "../compat/twt-compat.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/he-phy.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-protection.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTriggerSender);

TypeId
TwtTriggerSender::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtTriggerSender").SetParent<MultiUserScheduler>().SetGroupName("Twt");
    return tid;
}

void
TwtTriggerSender::DoDispose()
{
    m_event.Cancel();
    m_groups.clear();
    m_fem = nullptr;
    onTrigger = nullptr;
    MultiUserScheduler::DoDispose();
}

void
TwtTriggerSender::Start(const TwtApContext& context,
                        std::vector<TwtGroupController*> groups,
                        std::vector<Mac48Address> stations)
{
    m_context = &context;
    m_groups = std::move(groups);
    m_stations = std::move(stations);
    m_fem = StaticCast<TwtApFem>(m_apMac->GetFrameExchangeManager());
    // Only AC_VO's backoff is short enough to fit a 1500-byte packet in a 1 ms block. With no
    // TXOP limit each access is one exchange, of any length, and reserves no more than that.
    const auto edca = m_apMac->GetQosTxop(AC_VO);
    edca->SetTxopLimit(Time());
    edca->TraceConnectWithoutContext("TxopTrace",
                                     MakeCallback(&TwtTriggerSender::NotifyTxopEnd, this));
}

void
TwtTriggerSender::NotifyTxopEnd(Time /* start */, Time /* duration */, uint8_t /* linkId */)
{
    UpdateSoon();
}

void
TwtTriggerSender::UpdateSoon()
{
    m_event.Cancel();
    m_event = Simulator::ScheduleNow(&TwtTriggerSender::Update, this);
}

void
TwtTriggerSender::Update()
{
    m_event.Cancel();
    const Time now = Simulator::Now();
    Time next = Time::Max();
    for (const TwtGroupController* group : m_groups)
    {
        next = Min(next, group->GetNextAttempt(now));
    }
    if (next == now)
    {
        m_fem->RequestAccess(AC_VO); // the grant, or the end of a TXOP under way, leads back here
    }
    else if (next != Time::Max())
    {
        m_event = Simulator::Schedule(next - now, &TwtTriggerSender::Update, this);
    }
}

MultiUserScheduler::TxFormat
TwtTriggerSender::SelectTxFormat()
{
    if (m_edca->GetAccessCategory() != AC_VO)
    {
        return SU_TX;
    }
    for (TwtGroupController* group : m_groups)
    {
        if (auto trigger = group->Next(Simulator::Now()))
        {
            m_trigger = std::move(*trigger);
            onTrigger(m_trigger);
            return UL_MU_TX;
        }
    }
    UpdateSoon();
    return SU_TX;
}

MultiUserScheduler::DlMuInfo
TwtTriggerSender::ComputeDlMuInfo()
{
    return {};
}

CtrlTriggerHeader
TwtTriggerSender::MakeHeader() const
{
    const TwtRadio& radio = m_context->radio;
    WifiTxVector response = twtcompat::MakeTbTxVector(radio.width);
    std::map<uint16_t, int> targets;
    for (const TwtTrigger::User& user : m_trigger.users)
    {
        const uint16_t aid = m_apMac->GetAssociationId(m_stations[user.station], 0);
        twtcompat::AddUser(response, aid, radio.ruTones, user.ru, user.mcs);
        targets[aid] = user.targetRssi;
    }
    response.SetLength(HePhy::ConvertHeTbPpduDurationToLSigLength(
                           NanoSeconds(std::llround(m_trigger.airtime * 1e9)),
                           response,
                           radio.band)
                           .first);

    CtrlTriggerHeader header(m_trigger.poll ? TriggerFrameType::BSRP_TRIGGER
                                            : TriggerFrameType::BASIC_TRIGGER,
                             response);
    header.SetApTxPower(static_cast<int8_t>(std::lround(m_context->apPower)));
    for (CtrlTriggerUserInfoField& user : header)
    {
        twtcompat::SetTargetRssi(user, targets[user.GetAid12()]);
        if (!m_trigger.poll)
        {
            user.SetBasicTriggerDepUserInfo(0, 1, AC_BE);
        }
    }
    return header;
}

MultiUserScheduler::UlMuInfo
TwtTriggerSender::ComputeUlMuInfo()
{
    UlMuInfo info{MakeHeader(), WifiMacHeader(WIFI_MAC_CTL_TRIGGER), {}};
    // One user is addressed by name (IEEE 802.11ax-2021, 9.3.1.22.1).
    info.macHdr.SetAddr1(m_trigger.users.size() == 1 ? m_stations[m_trigger.users.front().station]
                                                     : Mac48Address::GetBroadcast());
    info.macHdr.SetAddr2(m_apMac->GetAddress());
    info.macHdr.SetDsNotTo();
    info.macHdr.SetDsNotFrom();

    // Left alone, a broadcast trigger would go at the lowest basic rate.
    const uint8_t level = m_apMac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel();
    WifiTxParameters& parameters = info.txParams;
    parameters.m_txVector = m_context->radio.GetTriggerTxVector();
    parameters.m_txVector.SetTxPowerLevel(level);
    auto packet = Create<Packet>();
    packet->AddHeader(info.trigger);
    m_fem->TryAddMpdu(Create<WifiMpdu>(packet, info.macHdr), parameters, Time::Min());
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    if (auto* blockAck = dynamic_cast<WifiUlMuMultiStaBa*>(parameters.m_acknowledgment.get()))
    {
        blockAck->multiStaBaTxVector = m_context->radio.GetControlTxVector();
        blockAck->multiStaBaTxVector.SetTxPowerLevel(level);
        m_fem->CalculateAcknowledgmentTime(blockAck);
    }
    return info;
}

} // namespace ns3
