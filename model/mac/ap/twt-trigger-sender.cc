// SPDX-License-Identifier: GPL-2.0-only

#include "twt-trigger-sender.h"

#include "../../compat/twt-compat.h"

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
    m_controllers.clear();
    m_fem = nullptr;
    onTrigger = nullptr;
    onTxopEnd = nullptr;
    MultiUserScheduler::DoDispose();
}

void
TwtTriggerSender::Start(TwtApContext& context)
{
    m_context = &context;
    m_fem = StaticCast<TwtApFem>(m_apMac->GetFrameExchangeManager());
    // Only AC_VO's backoff is short enough to fit a 1500-byte packet in a 1 ms block. With no
    // TXOP limit each access is one exchange, of any length, and reserves no more than that.
    m_apMac->GetQosTxop(AC_VO)->SetTxopLimit(Time());
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        m_apMac->GetQosTxop(ac)->TraceConnectWithoutContext(
            "TxopTrace",
            MakeCallback(&TwtTriggerSender::NotifyTxopEnd, this));
    }
}

void
TwtTriggerSender::Serve(uint32_t station)
{
    const auto own = static_cast<uint32_t>(m_context->groups.size() + station);
    for (const auto& [index, controller] : m_controllers)
    {
        controller->Remove(station);
    }
    m_controllers.erase(own);
    if (const auto& agreement = m_context->stations[station].membership.GetCurrent();
        agreement && agreement->trigger)
    {
        const uint32_t index = agreement->individual ? own : agreement->id - 1;
        auto& controller = m_controllers[index];
        if (!controller)
        {
            controller = TwtGroupController::Make(
                *m_context,
                index,
                (agreement->individual ? *agreement : m_context->groups[index]).periods);
        }
        controller->Add(station);
        UpdateSoon();
    }
}

void
TwtTriggerSender::NotifyTxopEnd(Time /* start */, Time /* duration */, uint8_t /* linkId */)
{
    onTxopEnd();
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
    Time next = m_releases.empty() ? Time::Max() : now;
    for (const auto& [index, group] : m_controllers)
    {
        next = Min(next, group->GetNextAttempt(now));
    }
    if (next == now)
    {
        // With their backoffs spent, neighbours on one timeline would collide in every block.
        const bool contested = m_context->lastUnanswered > now - Seconds(1);
        m_fem->RequestAccess(AC_VO, contested); // the grant, or the end of a TXOP, leads back here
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
    for (auto group = m_controllers.begin(); group != m_controllers.end() && m_releases.empty();
         ++group)
    {
        TwtTurn turn = group->second->Next(Simulator::Now());
        if (turn.trigger)
        {
            m_trigger = std::move(*turn.trigger);
            onTrigger(m_trigger);
            return UL_MU_TX;
        }
        QueueReleases(turn);
    }
    UpdateSoon();
    return SendRelease() ? NO_TX : SU_TX;
}

void
TwtTriggerSender::QueueReleases(const TwtTurn& turn)
{
    // A stock station of ns-3.37 aborts on a QoS Null frame, so it must not be among the addressed.
    const auto isSafe = [this] {
        const auto& stations = m_apMac->GetStaList(0);
        return std::all_of(stations.begin(), stations.end(), [this](const auto& entry) {
            return m_context->capable.count(entry.second) > 0;
        });
    };
    const bool broadcast = turn.releasesAll && turn.released.size() > 1 && isSafe();
    for (std::size_t i = 0; i < (broadcast ? 1 : turn.released.size()); ++i)
    {
        const TwtApStation& station = m_context->stations[turn.released[i]];
        m_releases.emplace_back(broadcast ? Mac48Address::GetBroadcast() : station.address,
                                station.asleepUntil);
    }
}

bool
TwtTriggerSender::SendRelease()
{
    for (; !m_releases.empty(); m_releases.pop_front())
    {
        // One that ran over could end the next period too.
        if (const auto [to, end] = m_releases.front();
            Simulator::Now() + m_context->radio.GetNullFrameTime() + MicroSeconds(1) < end)
        {
            WifiTxVector vector = m_context->radio.GetControlTxVector();
            vector.SetTxPowerLevel(
                m_apMac->GetWifiRemoteStationManager()->GetDefaultTxPowerLevel());
            m_fem->EndPeriod(to, vector);
            m_releases.pop_front();
            return true;
        }
    }
    return false;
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
    std::map<uint16_t, const TwtTrigger::User*> users;
    for (const TwtTrigger::User& user : m_trigger.users)
    {
        const uint16_t aid =
            m_apMac->GetAssociationId(m_context->stations[user.station].address, 0);
        twtcompat::AddUser(response, aid, user.tones, user.ru, user.mcs);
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
    header.SetApTxPower(static_cast<int8_t>(std::lround(m_context->apPower)));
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
    return header;
}

MultiUserScheduler::UlMuInfo
TwtTriggerSender::ComputeUlMuInfo()
{
    UlMuInfo info{MakeHeader(), WifiMacHeader(WIFI_MAC_CTL_TRIGGER), {}};
    // One user is addressed by name (IEEE 802.11ax-2021, 9.3.1.22.1).
    info.macHdr.SetAddr1(m_trigger.users.size() == 1
                             ? m_context->stations[m_trigger.users.front().station].address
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
