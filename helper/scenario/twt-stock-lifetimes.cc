// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-lifetimes.h"

#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-stock-power-save.h"
#include "twt-stock-access.h"

#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-tcp-traffic.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

#include <map>

namespace ns3
{

namespace
{

/// ns-3's default, which is for frames without a deadline.
constexpr int64_t USUAL_LIFETIME_MS = 500;

bool
HasTransfers(const TwtScenario& scenario)
{
    return std::any_of(scenario.stations.begin(),
                       scenario.stations.end(),
                       [](const TwtStationProfile& station) {
                           const auto flows = station.GetFlows();
                           return std::any_of(flows.begin(), flows.end(), [](const auto& flow) {
                               return DynamicCast<TwtTcpTraffic>(flow);
                           });
                       });
}

/// Whether two flows of a station in one direction have one TID but not one deadline.
bool
MixesDeadlines(const TwtStationProfile& station, TwtDirection direction)
{
    std::map<uint8_t, Time> deadlines;
    for (const auto& flow : station.GetFlows())
    {
        if (flow->GetDirection() == direction &&
            deadlines.try_emplace(flow->GetUserPriority(), flow->GetDeadline()).first->second !=
                flow->GetDeadline())
        {
            return true;
        }
    }
    return false;
}

/**
 * ns-3's queues take packets to expire in the order in which they came. One that expires earlier is
 * sent all the same, and can abort the run. Where deadlines are mixed, such a packet therefore gets
 * the lifetime of the one before it, and an event of its own that ends it on time.
 */
class Lifetimes : public SimpleRefCount<Lifetimes>
{
  public:
    Lifetimes(WifiMac* mac, bool mixed, bool transfers)
        : m_mac(mac),
          m_mixed(mixed),
          m_transfers(transfers)
    {
    }

    /// A queue reads its MaxDelay as a packet enters, which is just after this.
    void NotifyMacTx(Ptr<const Packet> packet)
    {
        // TCP's packets have no deadline, and must not inherit the lifetime of one that has.
        TwtDeadlineTag tag;
        tag.deadline = Simulator::Now() + MilliSeconds(USUAL_LIFETIME_MS);
        if (!packet->PeekPacketTag(tag) && !m_transfers)
        {
            return;
        }
        SocketPriorityTag priority;
        const AcIndex ac =
            QosUtilsMapTidToAc(packet->PeekPacketTag(priority) ? priority.GetPriority() : 0);
        const auto queue = m_mac->GetTxopQueue(ac);
        if (m_mac->GetTypeOfStation() == AP)
        {
            // Its other frames, and those that return from being held, keep ns-3's default.
            Simulator::ScheduleNow(
                [queue] { queue->SetMaxDelay(MilliSeconds(USUAL_LIFETIME_MS)); });
        }
        Time& expiry = m_lastExpiry[ac];
        expiry = m_mixed ? Max(expiry, tag.deadline) : tag.deadline;
        queue->SetMaxDelay(expiry - Simulator::Now());
    }

    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
    {
        if (TwtDeadlineTag tag;
            mpdu->GetHeader().IsQosData() && mpdu->GetPacket()->PeekPacketTag(tag) &&
            tag.deadline < m_lastExpiry[QosUtilsMapTidToAc(mpdu->GetHeader().GetQosTid())])
        {
            Simulator::Schedule(Max(tag.deadline - Simulator::Now(), Time()),
                                &Lifetimes::Expire,
                                this,
                                mpdu);
        }
    }

  private:
    void Expire(Ptr<const WifiMpdu> mpdu)
    {
        constexpr int64_t retryUs = 50; // about the gap between two exchanges
        const uint8_t tid = mpdu->GetHeader().GetQosTid();
        // An A-MSDU may also hold packets that can wait.
        if (!mpdu->IsQueued() || mpdu->GetHeader().IsQosAmsdu())
        {
            return;
        }
        if (mpdu->IsInFlight() || twtcompat::MayHaveClaimedFrames(m_mac, tid))
        {
            Simulator::Schedule(MicroSeconds(retryUs), &Lifetimes::Expire, this, mpdu);
            return;
        }
        m_mac->GetTxopQueue(QosUtilsMapTidToAc(tid))->TtlExceeded(mpdu, Time::Max());
    }

    WifiMac* m_mac;
    bool m_mixed;
    bool m_transfers; ///< the scenario has TCP
    std::map<AcIndex, Time> m_lastExpiry;
};

} // namespace

void
TwtSetLifetimes(const TwtScenario& scenario, Ptr<WifiMac> mac, std::optional<uint32_t> station)
{
    bool mixed = station && MixesDeadlines(scenario.stations[*station], TwtDirection::UPLINK);
    // An AP that answers polls itself, like a TWT AP, keeps its frames outside the queues.
    const bool standIn =
        TwtUsesOwnPowerSave(scenario) && scenario.powerSaveMode == TwtPowerSaveMode::POLL;
    for (uint32_t i = 0; !station && !standIn && i < scenario.stations.size(); ++i)
    {
        mixed = mixed || (scenario.IsStock(i) &&
                          MixesDeadlines(scenario.stations[i], TwtDirection::DOWNLINK));
    }
    twtcompat::ExpireAheadOfAcks(mac);
    const auto lifetimes = Create<Lifetimes>(PeekPointer(mac), mixed, HasTransfers(scenario));
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&Lifetimes::NotifyMacTx, lifetimes));
    if (mixed)
    {
        for (AcIndex ac : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            mac->GetTxopQueue(ac)->TraceConnectWithoutContext(
                "Enqueue",
                MakeCallback(&Lifetimes::NotifyEnqueue, lifetimes));
        }
    }
}

} // namespace ns3
