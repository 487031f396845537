// SPDX-License-Identifier: GPL-2.0-only

#include "twt-downlink-meter.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

void
TwtDownlinkMeter::NotifyQueued(uint32_t station, const WifiMpdu& mpdu, bool copy)
{
    auto& [meter, totals] = m_stations[station];
    if (!mpdu.GetHeader().IsQosAmsdu())
    {
        totals.at(mpdu.GetHeader().GetQosTid())
            .Add(Simulator::Now(), TwtQueueMeter::GetPayload(mpdu), copy);
    }
    if (!copy)
    {
        meter.NotifyQueued(mpdu);
    }
}

void
TwtDownlinkMeter::NotifyDequeued(uint32_t station, const WifiMpdu& mpdu)
{
    m_stations[station].meter.NotifyDequeued(mpdu);
}

void
TwtDownlinkMeter::NotifyEnd(uint32_t station, const WifiMpdu& mpdu, bool delivered)
{
    m_stations[station].meter.NotifyEnd(mpdu, delivered);
}

void
TwtDownlinkMeter::NotifyHeldDrop(uint32_t station, const WifiMpdu& mpdu, TwtOutcome reason)
{
    m_stations[station].totals.at(mpdu.GetHeader().GetQosTid()).Drop(reason);
    NotifyEnd(station, mpdu, false);
}

} // namespace ns3
