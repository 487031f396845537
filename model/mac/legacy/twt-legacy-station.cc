// SPDX-License-Identifier: GPL-2.0-only

#include "twt-legacy-station.h"

#include "../../compat/twt-compat.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtLegacyStation");
NS_OBJECT_ENSURE_REGISTERED(TwtLegacyStation);

namespace
{

/// How long to wait for a frame that the AP has promised: a few of the longest exchanges.
constexpr int64_t PROMISED_FRAME_MS = 20;
/// How long the AP may need to get the channel for a further frame, whatever the idle timeout.
constexpr int64_t NEXT_FRAME_MS = 1;

} // namespace

TypeId
TwtLegacyStation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtLegacyStation").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

void
TwtLegacyStation::DoDispose()
{
    m_idleTimer.Cancel();
    m_eospTimer.Cancel();
    m_update.Cancel();
    m_exchange.reset();
    m_power.reset();
    m_feManager->SetLegacyListener(nullptr);
    m_feManager = nullptr;
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtLegacyStation::Attach(Ptr<WifiMac> mac, uint8_t linkId, const Settings& settings)
{
    m_settings = settings;
    m_mac = StaticCast<StaWifiMac>(mac);
    m_feManager = StaticCast<TwtStaFrameExchangeManager>(mac->GetFrameExchangeManager(linkId));
    m_feManager->SetLegacyListener(this);
    m_feManager->AskForPowerSave(settings.listenInterval, settings.mode == TwtPowerSaveMode::UAPSD);
    m_feManager->SetPowerManagement(true);
    mac->AggregateObject(this);
    m_exchange.emplace(m_feManager);
    m_power.emplace(m_feManager);
    Listen(settings.listenInterval);
    m_power->EnterPowerSave();
    m_power->AddWakeReason([this]() -> std::optional<TwtDozeSchedule::PowerState> {
        if (!IsBusy())
        {
            return std::nullopt;
        }
        // A frame can also expire, of which no trace here tells, so look again soon.
        const Time soon = Simulator::Now() + MilliSeconds(5);
        return {
            {true, m_groupWait > Simulator::Now() ? Min(m_groupWait, soon) : soon, "its frames"}};
    });
    mac->TraceConnectWithoutContext("Assoc",
                                    MakeCallback(&TwtLegacyStation::NotifyAssociation, this));
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtLegacyStation::NotifyEnqueue, this));
        mac->GetQosTxop(ac)->TraceConnectWithoutContext(
            "TxopTrace",
            Callback<void, Time, Time, uint8_t>([this](Time /* start */,
                                                       Time /* duration */,
                                                       uint8_t /* link */) { ScheduleUpdate(); }));
    }
}

void
TwtLegacyStation::Listen(uint16_t beacons)
{
    // These are the defaults of TwtStationManager, but with the shortest lead that ns-3 can bear.
    // Only a long sleep is worth the skipping of signals, for which an early waking must wait.
    constexpr uint32_t maxMissed = 5;
    m_power->Configure(
        {MicroSeconds(2), MilliSeconds(10), maxMissed, beacons, m_settings.listenInterval > 1});
}

void
TwtLegacyStation::NotifyAssociation(Mac48Address /* ap */)
{
    m_announces = true;
    m_fetches = false;
    m_eospTimer.Cancel();
    ScheduleUpdate();
}

void
TwtLegacyStation::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_tids.insert(mpdu->GetHeader().GetQosTid());
        NotifyTraffic();
    }
    ScheduleUpdate();
}

void
TwtLegacyStation::NotifyTraffic()
{
    if (m_settings.mode != TwtPowerSaveMode::DYNAMIC)
    {
        return;
    }
    m_feManager->SetPowerManagement(false);
    m_idleTimer.Cancel();
    m_idleTimer = Simulator::Schedule(
        m_settings.idleTimeout.value_or(
            TwtDeviceModel::Get(m_feManager->GetPhy())->GetProfile().idleTimeout),
        &TwtLegacyStation::NotifyIdle,
        this);
}

void
TwtLegacyStation::NotifyIdle()
{
    if (HasFrames() || m_announces || Simulator::Now() < m_dataWait ||
        m_feManager->IsInExchange() || m_feManager->GetPhy()->IsStateRx())
    {
        constexpr int64_t retryUs = 200; // about one exchange
        m_idleTimer =
            Simulator::Schedule(MicroSeconds(retryUs), &TwtLegacyStation::NotifyIdle, this);
        return;
    }
    NS_LOG_DEBUG(m_mac->GetAddress() << " has been idle, and enters power save");
    m_feManager->SetPowerManagement(true);
    m_announces = true;
    ScheduleUpdate();
}

void
TwtLegacyStation::AwaitEosp()
{
    m_fetches = false;
    m_eospTimer.Cancel();
    m_eospTimer = Simulator::Schedule(MilliSeconds(PROMISED_FRAME_MS), [this] {
        m_fetches = true;
        ScheduleUpdate();
    });
}

void
TwtLegacyStation::ScheduleUpdate()
{
    if (!m_update.IsExpired())
    {
        return;
    }
    m_update = Simulator::ScheduleNow([this] {
        if ((m_announces || m_fetches) && !m_exchange->IsOpen() &&
            !m_feManager->GetPhy()->IsStateSleep())
        {
            m_feManager->RequestAccess(AC_BE, true);
        }
        m_power->Update();
    });
}

bool
TwtLegacyStation::HasFrames() const
{
    bool busy = false;
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        busy = busy || m_mac->GetQosTxop(ac)->HasFramesToTransmit(m_feManager->GetOwnLinkId());
    }
    for (uint8_t tid : m_tids)
    {
        const Mac48Address ap = m_feManager->GetBssid();
        busy = busy || !(twtcompat::HasBlockAckAsOriginator(m_mac, ap, tid) ||
                         twtcompat::MayRequestBlockAck(m_mac, ap, tid));
    }
    return busy;
}

bool
TwtLegacyStation::IsBusy() const
{
    return m_announces || m_fetches || !m_idleTimer.IsExpired() || !m_eospTimer.IsExpired() ||
           Simulator::Now() < m_groupWait || !m_mac->IsAssociated() || HasFrames();
}

bool
TwtLegacyStation::NotifyAccess(AcIndex ac)
{
    using Outcome = TwtNullExchange::Outcome;
    m_announces = m_announces && m_mac->IsAssociated();
    m_fetches = m_fetches && m_mac->IsAssociated();
    ScheduleUpdate();
    if (ac != AC_BE || !(m_announces || m_fetches))
    {
        return false;
    }
    if (m_announces)
    {
        // An AP that has not heard this would send while the station sleeps, so it is never given
        // up.
        m_exchange->Start(m_exchange->MakeHeader(WIFI_MAC_DATA_NULL, m_feManager->GetBssid()),
                          [this](Outcome outcome) {
                              m_announces = outcome != Outcome::ANSWERED;
                              ScheduleUpdate();
                          });
        return true;
    }
    NS_LOG_DEBUG(m_mac->GetAddress() << " asks for its frames");
    WifiMacHeader header = m_exchange->MakeHeader(WIFI_MAC_QOSDATA_NULL, m_feManager->GetBssid());
    const bool polls = m_settings.mode == TwtPowerSaveMode::POLL;
    if (polls)
    {
        header.SetQosAckPolicy(WifiMacHeader::NO_ACK);
        header.SetDuration(Time());
    }
    m_exchange->Start(header, [this, polls](Outcome outcome) {
        m_fetches = outcome == Outcome::MISSED;
        if (!polls && outcome == Outcome::ANSWERED)
        {
            AwaitEosp();
        }
        ScheduleUpdate();
    });
    return true;
}

void
TwtLegacyStation::NotifyTx(const WifiPsdu& psdu)
{
    if (psdu.GetHeader(0).HasData())
    {
        m_settings.mode == TwtPowerSaveMode::UAPSD ? AwaitEosp() : NotifyTraffic();
    }
}

void
TwtLegacyStation::ReceiveBeacon(const TwtManagementBody& beacon)
{
    const TwtTim tim = beacon.FindTim().value_or(TwtTim());
    // A station that may sleep through a DTIM is sent a copy of each group-addressed frame.
    const bool hearsDtims = m_settings.listenInterval <= tim.dtimPeriod;
    const uint16_t toDtim = tim.dtimCount == 0 ? tim.dtimPeriod : tim.dtimCount;
    m_feManager->IgnoreGroupAddressed(!hearsDtims);
    Listen(hearsDtims ? std::min(m_settings.listenInterval, toDtim) : m_settings.listenInterval);
    m_power->ReceiveBeacon(beacon);
    if (hearsDtims && tim.group)
    {
        m_groupWait = Simulator::Now() + MilliSeconds(PROMISED_FRAME_MS);
    }
    if (!m_feManager->IsIndicated(beacon))
    {
        return;
    }
    NotifyTraffic();
    m_dataWait = Simulator::Now() + MilliSeconds(PROMISED_FRAME_MS);
    m_announces = m_announces || m_settings.mode == TwtPowerSaveMode::DYNAMIC;
    m_fetches = m_settings.mode != TwtPowerSaveMode::DYNAMIC && m_eospTimer.IsExpired();
}

void
TwtLegacyStation::ReceiveData(const WifiMacHeader& header)
{
    switch (m_settings.mode)
    {
    case TwtPowerSaveMode::POLL:
        if (m_exchange->IsOpen() && m_fetches && !m_announces)
        {
            m_exchange->NotifyResponse();
            m_fetches = header.IsMoreData();
        }
        break;
    case TwtPowerSaveMode::DYNAMIC:
        m_dataWait = Simulator::Now() + MilliSeconds(NEXT_FRAME_MS);
        NotifyTraffic();
        break;
    case TwtPowerSaveMode::UAPSD:
        AwaitEosp();
        if (header.IsQosEosp())
        {
            m_eospTimer.Cancel();
        }
    }
}

TwtLegacyStation::Reception
TwtLegacyStation::NotifyRx(const WifiMpdu& mpdu)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    const bool own = header.GetAddr1() == m_mac->GetAddress();
    if (header.IsAck() && own && m_exchange->IsOpen())
    {
        m_exchange->NotifyResponse();
        return Reception::TAKEN;
    }
    if (header.IsCtl() || !m_mac->IsAssociated() || header.GetAddr2() != m_feManager->GetBssid())
    {
        return Reception::STOCK;
    }
    ScheduleUpdate();
    if (header.IsBeacon())
    {
        ReceiveBeacon({header, mpdu.GetPacket()});
    }
    else if (header.HasData() && header.GetAddr1().IsGroup())
    {
        m_groupWait =
            header.IsMoreData() ? Simulator::Now() + MilliSeconds(PROMISED_FRAME_MS) : Time();
    }
    else if (header.IsQosData() && own)
    {
        ReceiveData(header);
        return header.HasData() ? Reception::STOCK : Reception::ACKNOWLEDGE;
    }
    return Reception::STOCK;
}

} // namespace ns3
