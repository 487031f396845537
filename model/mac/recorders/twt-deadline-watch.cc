// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-watch.h"

#include "ns3/qos-utils.h"
#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

TwtDeadlineWatch::TwtDeadlineWatch() = default;
TwtDeadlineWatch::~TwtDeadlineWatch() = default;

void
TwtDeadlineWatch::Declare(const TwtStationProfile& profile, TwtDirection direction)
{
    m_deadlines = {};
    for (const auto& flow : profile.GetFlows())
    {
        if (flow->GetDirection() == direction && !TwtUnknownTraffic::Is(flow) &&
            flow->GetBacklog() == 0)
        {
            const WifiAc& ac = wifiAcList.at(QosUtilsMapTidToAc(flow->GetUserPriority()));
            for (uint8_t tid : {ac.GetLowTid(), ac.GetHighTid()})
            {
                m_deadlines.at(tid) =
                    Max(m_deadlines.at(tid).value_or(Time()), flow->GetDeadline());
            }
        }
    }
}

void
TwtDeadlineWatch::NotifyQueued(const WifiMpdu& mpdu)
{
    const auto& deadline = m_deadlines.at(mpdu.GetHeader().GetQosTid());
    if (TwtDeadlineTag tag; deadline && !mpdu.GetPacket()->PeekPacketTag(tag))
    {
        m_due.try_emplace(mpdu.GetPacket(), Simulator::Now() + *deadline);
    }
}

void
TwtDeadlineWatch::NotifyDropped(Ptr<const Packet> packet)
{
    m_due.erase(packet);
}

void
TwtDeadlineWatch::NotifyDelivered(const WifiMpdu& mpdu)
{
    if (const auto due = m_due.extract(mpdu.GetPacket()); due && due.mapped() < Simulator::Now())
    {
        ++m_late.at(mpdu.GetHeader().GetQosTid());
    }
}

std::optional<Time>
TwtDeadlineWatch::GetDeadline(uint8_t tid) const
{
    return m_deadlines.at(tid);
}

uint64_t
TwtDeadlineWatch::CountLate(uint8_t tid) const
{
    return m_late.at(tid);
}

} // namespace ns3
