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
                   "Type and attributes of the TwtStationPolicy, which decides what agreements the "
                   "station asks for.",
                   StringValue("ns3::TwtBroadcastPolicy"),
                   &Settings::policy,
                   MakeObjectFactoryChecker());
    attributes.Add("BufferSize",
                   "The most packets that the station's buffer holds; one more drops the oldest.",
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
                   "not, they take the Latency as the deadline.",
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
    attributes.Add(
        "SetupPause",
        "How long the station waits after giving up on a TWT Setup before it asks again.",
        TimeValue(Seconds(1)),
        &Settings::setupPause,
        MakeTimeChecker(Seconds(0)));
    attributes.Add("ListenInterval",
                   "The number of beacon intervals between the beacons that the station wakes for.",
                   UintegerValue(1),
                   &Settings::listenInterval,
                   MakeUintegerChecker<uint16_t>(1));
    attributes.Add("SkipSignals",
                   "To speed up the simulation, do not deliver to the PHY the signals that it "
                   "would sleep through or filter out. The PHY then reports no drops of them.",
                   BooleanValue(true),
                   &Settings::skipSignals,
                   MakeBooleanChecker());
    attributes.Add("SkipPeriods",
                   "In a group with announced TWT, sleep through service periods whenever there is "
                   "nothing to send, except for one period a second. If this attribute is not set, "
                   "a station does so if it has declared uplink bursts and nothing else.",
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
