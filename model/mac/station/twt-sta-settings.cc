// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sta-settings.h"

#include "twt-station-manager.h"

#include "ns3/boolean.h"
#include "ns3/twt-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

TypeId
TwtStaSettings::AddAttributes(TwtSettingsAttributes<TwtStationManager, TwtStaSettings> attributes)
{
    using Settings = TwtStaSettings;
    attributes.Add("Policy",
                   "Type and attributes of the TwtStationPolicy.",
                   StringValue("ns3::TwtBroadcastPolicy"),
                   &Settings::policy,
                   MakeObjectFactoryChecker());
    attributes.Add("BufferSize",
                   "Packets that the station holds; one more drops the oldest.",
                   UintegerValue(500),
                   &Settings::buffer,
                   MakeUintegerChecker<uint32_t>(1, 1000000));
    attributes.Add("MaxPacketSize",
                   "The largest UDP payload, in bytes, that the station may be given. A larger "
                   "packet stops the run.",
                   UintegerValue(TwtTraffic::MAX_PACKET_SIZE),
                   &Settings::maxPacketSize,
                   MakeUintegerChecker<uint32_t>(1));
    attributes.Add("Latency",
                   "The longest that a packet without a deadline should wait, in either "
                   "direction. With 0, its access category decides.",
                   TimeValue(Time()),
                   &Settings::latency,
                   MakeTimeChecker(Time()));
    attributes.Add("ReadDeadlines",
                   "Whether the station and its AP know each packet's deadline from its tag. If "
                   "not, the Latency stands for it.",
                   BooleanValue(true),
                   &Settings::readDeadlines,
                   MakeBooleanChecker());
    attributes.Add("DropBursts",
                   "Under planned individual agreements, give up a burst that can no longer be on "
                   "time as a whole, or that has not begun by the end of its period.",
                   BooleanValue(false),
                   &Settings::dropBursts,
                   MakeBooleanChecker());
    attributes.Add("SetupTimeout",
                   "How long to wait for a TWT Setup response before asking again.",
                   TimeValue(MilliSeconds(100)),
                   &Settings::setupTimeout,
                   MakeTimeChecker(MilliSeconds(1)));
    attributes.Add("SetupTries",
                   "How many requests, or Teardown frames, may go unanswered before the "
                   "station gives up.",
                   UintegerValue(5),
                   &Settings::setupTries,
                   MakeUintegerChecker<uint32_t>(1));
    attributes.Add("SetupPause",
                   "How long after giving up it starts to ask again.",
                   TimeValue(Seconds(1)),
                   &Settings::setupPause,
                   MakeTimeChecker(Seconds(0)));
    attributes.Add("ListenInterval",
                   "The station wakes for one beacon in so many.",
                   UintegerValue(1),
                   &Settings::listenInterval,
                   MakeUintegerChecker<uint16_t>(1));
    attributes.Add(
        "SkipSignals",
        "Spare the PHY the signals that it would sleep through or filter out, for speed. "
        "It then reports no drops of them.",
        BooleanValue(true),
        &Settings::skipSignals,
        MakeBooleanChecker());
    attributes.Add("SkipPeriods",
                   "In an announced group, sleep whenever there is nothing to send, but for one "
                   "period a second. Unless this is set, a station does so if it has declared "
                   "uplink bursts and nothing else.",
                   TwtUnsetValue<BooleanValue>(false),
                   &Settings::skipPeriods,
                   MakeBooleanChecker());
    attributes.Add("WakeLead",
                   "How long before a service period or a beacon the PHY wakes.",
                   TimeValue(NanoSeconds(TwtSkipRule::LEAD_NS)),
                   &Settings::wakeLead,
                   MakeTimeChecker(MicroSeconds(2)));
    attributes.Add("BeaconTimeout",
                   "How long to stay awake for a beacon that is late.",
                   TimeValue(MilliSeconds(10)),
                   &Settings::beaconTimeout,
                   MakeTimeChecker(MilliSeconds(1)));
    return attributes.tid;
}

} // namespace ns3
