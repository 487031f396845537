// SPDX-License-Identifier: GPL-2.0-only

#include "twt-legacy-station.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtLegacyStation");
NS_OBJECT_ENSURE_REGISTERED(TwtLegacyStation);

TypeId
TwtLegacyStation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtLegacyStation").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

void
TwtLegacyStation::DoDispose()
{
    m_timeout.Cancel();
    m_update.Cancel();
    m_power.reset();
    m_feManager->SetLegacyListener(nullptr);
    m_feManager = nullptr;
    m_countFrames = nullptr;
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtLegacyStation::Attach(Ptr<WifiMac> mac,
                         uint8_t linkId,
                         uint16_t listenInterval,
                         std::function<std::size_t()> countFrames)
{
    m_mac = StaticCast<StaWifiMac>(mac);
    m_countFrames = std::move(countFrames);
    m_feManager = StaticCast<TwtStaFrameExchangeManager>(mac->GetFrameExchangeManager(linkId));
    m_feManager->SetLegacyListener(this);
    mac->AggregateObject(this);
    // These are the defaults of TwtStationManager, but with the shortest lead that ns-3 can bear.
    constexpr uint32_t maxMissed = 5;
    m_power.emplace(m_feManager);
    m_power->Configure({MicroSeconds(2), MilliSeconds(10), maxMissed, listenInterval, false});
    m_power->EnterPowerSave();
    m_power->AddWakeReason([this]() -> std::optional<TwtDozeSchedule::PowerState> {
        if (!IsBusy())
        {
            return std::nullopt;
        }
        // A frame can also expire, of which no trace here tells, so look again soon.
        return {{true, Simulator::Now() + MilliSeconds(5), "its frames"}};
    });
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
TwtLegacyStation::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_tids.insert(mpdu->GetHeader().GetQosTid());
    }
    ScheduleUpdate();
}

void
TwtLegacyStation::ScheduleUpdate()
{
    if (m_update.IsExpired())
    {
        m_update = Simulator::ScheduleNow([this] {
            if (m_polls && m_timeout.IsExpired())
            {
                m_feManager->RequestAccess(AC_BE, true);
            }
            m_power->Update();
        });
    }
}

bool
TwtLegacyStation::IsBusy() const
{
    bool busy = m_polls || !m_mac->IsAssociated();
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
TwtLegacyStation::NotifyAccess(AcIndex ac)
{
    m_polls = m_polls && m_mac->IsAssociated() && m_countFrames() > 0;
    ScheduleUpdate();
    if (!m_polls || ac != AC_BE)
    {
        return false;
    }
    NS_LOG_DEBUG(m_mac->GetAddress() << " polls for a frame");
    WifiMacHeader header(WIFI_MAC_QOSDATA_NULL);
    header.SetAddr1(m_feManager->GetBssid());
    header.SetAddr2(m_mac->GetAddress());
    header.SetAddr3(m_feManager->GetBssid());
    header.SetDsTo();
    header.SetDsNotFrom();
    header.SetQosTid(0);
    header.SetQosAckPolicy(WifiMacHeader::NO_ACK);
    header.SetQosNoEosp();
    header.SetQosNoAmsdu();
    header.SetQosTxopLimit(0);
    const Time timeout = m_feManager->Transmit(Create<Packet>(), header);
    m_feManager->AwaitResponse(timeout);
    m_timeout = Simulator::Schedule(timeout, &TwtLegacyStation::TimeOut, this);
    return true;
}

void
TwtLegacyStation::TimeOut()
{
    // The preamble of an answer with several streams outlasts the timeout.
    if (const Ptr<WifiPhy> phy = m_feManager->GetPhy(); phy->IsStateRx() || phy->IsStateCcaBusy())
    {
        m_timeout = Simulator::Schedule(phy->GetDelayUntilIdle() + TimeStep(1),
                                        &TwtLegacyStation::TimeOut,
                                        this);
        return;
    }
    EndPoll(false);
}

void
TwtLegacyStation::EndPoll(bool answered)
{
    constexpr uint32_t tries = 7;
    m_timeout.Cancel();
    m_failures = answered ? 0 : (m_failures + 1) % tries;
    // The frame that has arrived is held until its Ack does.
    m_polls = answered ? m_countFrames() > 1 : m_failures > 0;
    m_feManager->EndExchange(m_failures == 0);
    ScheduleUpdate();
}

bool
TwtLegacyStation::NotifyRx(const WifiMpdu& mpdu)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    if (header.IsCtl() || !m_mac->IsAssociated() || header.GetAddr2() != m_feManager->GetBssid())
    {
        return false;
    }
    if (header.IsBeacon())
    {
        m_power->ReceiveBeacon({header, mpdu.GetPacket()});
        m_polls = m_countFrames() > 0;
    }
    else if (header.HasData() && header.GetAddr1() == m_mac->GetAddress() && !m_timeout.IsExpired())
    {
        EndPoll(true);
    }
    ScheduleUpdate();
    return header.HasData() && header.GetAddr1().IsGroup();
}

} // namespace ns3
