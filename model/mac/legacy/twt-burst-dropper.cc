// SPDX-License-Identifier: GPL-2.0-only

#include "twt-burst-dropper.h"

#include "../../compat/twt-compat.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtBurstDropper);

TypeId
TwtBurstDropper::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtBurstDropper")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtBurstDropper>()
            .AddTraceSource(
                "Drop",
                "A packet is dropped because its burst can no longer meet its deadline.",
                MakeTraceSourceAccessor(&TwtBurstDropper::m_dropTrace),
                "ns3::TwtStationManager::DropCallback");
    return tid;
}

TwtBurstDropper::TwtBurstDropper() = default;
TwtBurstDropper::~TwtBurstDropper() = default;

void
TwtBurstDropper::DoDispose()
{
    m_mac = nullptr;
    m_bursts.clear();
    Object::DoDispose();
}

void
TwtBurstDropper::Attach(Ptr<WifiMac> mac)
{
    m_mac = mac;
    mac->AggregateObject(this);
    for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
            "Enqueue",
            MakeCallback(&TwtBurstDropper::NotifyEnqueue, this));
    }
    mac->GetWifiPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [this](const WifiConstPsduMap& psdus, const WifiTxVector& vector, double /* watts */) {
                if (const WifiPsdu& psdu = *psdus.begin()->second;
                    !vector.IsMu() && psdu.GetHeader(0).HasData())
                {
                    m_rates[psdu.GetAddr1()] =
                        static_cast<double>(vector.GetMode().GetDataRate(vector)) / 8;
                }
            }));
}

void
TwtBurstDropper::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    TwtDeadlineTag tag;
    if (!mpdu->GetHeader().IsQosData() || !mpdu->GetPacket()->PeekPacketTag(tag) ||
        TwtSaturatedTraffic::IsLifetime(tag.deadline - Simulator::Now()))
    {
        return;
    }
    const auto [burst, isNew] = m_bursts.try_emplace({tag.node, tag.flow, tag.burst});
    burst->second.push_back(mpdu);
    if (isNew)
    {
        Simulator::ScheduleNow(&TwtBurstDropper::Check, this, burst->first, tag.deadline);
    }
}

void
TwtBurstDropper::Check(Key key, Time deadline)
{
    const std::vector<Ptr<const WifiMpdu>>& mpdus = m_bursts.at(key);
    const WifiMacHeader header = mpdus.front()->GetHeader();
    double bytes = 0;
    for (const auto& mpdu : mpdus)
    {
        bytes += mpdu->IsQueued() && !mpdu->IsInFlight() ? mpdu->GetSize() + 4 : 0;
    }
    const Time now = Simulator::Now();
    const auto rate = m_rates.find(header.GetAddr1());
    const Time last = deadline - Seconds(rate != m_rates.end() ? bytes / rate->second : 0);
    const auto edca = m_mac->GetQosTxop(header.GetQosTid());
    if (bytes > 0 && (now < last || twtcompat::MayHaveClaimedFrames(m_mac, header.GetQosTid())))
    {
        Simulator::Schedule(Max(last - now, MicroSeconds(20)),
                            &TwtBurstDropper::Check,
                            this,
                            key,
                            deadline);
        return;
    }
    for (const auto& mpdu : mpdus)
    {
        // Dropping a frame that has been sent would cost a BlockAckReq, and an A-MSDU may hold
        // packets of the next burst too.
        if (mpdu->IsQueued() && !mpdu->IsInFlight() && !mpdu->GetHeader().IsRetry() &&
            !mpdu->GetHeader().IsQosAmsdu())
        {
            m_dropTrace(mpdu->GetPacket(), TwtOutcome::EXPIRED);
            edca->GetWifiMacQueue()->DequeueIfQueued({mpdu});
        }
    }
    m_bursts.erase(key);
}

} // namespace ns3
