// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-manager.h"

#include "ns3/boolean.h"
#include "ns3/packet.h"
#include "ns3/twt-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtStationManager);

TypeId
TwtStationManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtStationManager")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtStationManager>()
            .AddAttribute("BufferSize",
                          "Packets that the station holds; one more drops the oldest.",
                          UintegerValue(500),
                          MakeUintegerAccessor(&TwtStationManager::m_buffer),
                          MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute("MaxPacketSize",
                          "The largest UDP payload, in bytes, that a grant can carry. The "
                          "TwtSchedulerManager sets it.",
                          UintegerValue(TwtTraffic::MAX_PACKET_SIZE),
                          MakeUintegerAccessor(&TwtStationManager::m_maxPacketSize),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("SetupTimeout",
                          "How long to wait for a TWT Setup response before asking again.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&TwtStationManager::m_setupTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("SetupTries",
                          "How many requests, or Teardown frames, may go unanswered before the "
                          "station gives up.",
                          UintegerValue(5),
                          MakeUintegerAccessor(&TwtStationManager::m_setupTries),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("SetupPause",
                          "How long after giving up it starts to ask again.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&TwtStationManager::m_setupPause),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("ListenInterval",
                          "The station wakes for one beacon in so many. Set it before Attach().",
                          UintegerValue(1),
                          MakeUintegerAccessor(&TwtStationManager::m_listenInterval),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute(
                "SkipSignals",
                "Spare the PHY the signals that it would sleep through or filter out, for speed. "
                "It then reports no drops of them.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtStationManager::m_skipSignals),
                MakeBooleanChecker())
            .AddAttribute("SkipPeriods",
                          "In an announced group, sleep whenever there is nothing to send, but for "
                          "one period a second. The TwtSchedulerManager sets it by the profile.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtStationManager::m_skipPeriods),
                          MakeBooleanChecker())
            .AddAttribute("WakeLead",
                          "How long before a service period or a beacon the PHY wakes.",
                          TimeValue(MicroSeconds(10)),
                          MakeTimeAccessor(&TwtStationManager::m_wakeLead),
                          MakeTimeChecker(MicroSeconds(2)))
            .AddAttribute("BeaconTimeout",
                          "How long to stay awake for a beacon that is late.",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&TwtStationManager::m_beaconTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddTraceSource(
                "Joined",
                "An agreement begins: its Broadcast TWT ID or flow identifier, and its periods.",
                MakeTraceSourceAccessor(&TwtStationManager::m_joinedTrace),
                "ns3::TwtStationManager::JoinedCallback")
            .AddTraceSource("Left",
                            "An agreement ends.",
                            MakeTraceSourceAccessor(&TwtStationManager::m_leftTrace),
                            "ns3::TwtStationManager::JoinedCallback")
            .AddTraceSource(
                "SetupFailed",
                "A request comes to nothing: whether the AP refused it, or never answered.",
                MakeTraceSourceAccessor(&TwtStationManager::m_setupFailedTrace),
                "ns3::TwtStationManager::SetupFailedCallback")
            .AddTraceSource("FlowsDeclared",
                            "An SCS dialog ends: whether the AP has taken the flows.",
                            MakeTraceSourceAccessor(&TwtStationManager::m_flowsDeclaredTrace),
                            "ns3::TwtStationManager::FlowsDeclaredCallback")
            .AddTraceSource("Drop",
                            "A packet expires or is pushed out of the buffer.",
                            MakeTraceSourceAccessor(&TwtStationManager::m_dropTrace),
                            "ns3::TwtStationManager::DropCallback");
    return tid;
}

} // namespace ns3
