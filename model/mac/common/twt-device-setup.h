// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_SETUP_H
#define TWT_DEVICE_SETUP_H

#include "ns3/ptr.h"

#include <vector>

namespace ns3
{

class Object;
class ObjectFactory;
class TwtMcsLinkModel;
struct TwtRadio;
struct TwtStationProfile;
class TwtTraffic;
class WifiMac;

/// @addtogroup twt-mac-common
/// @{

/// Throws TwtConfigError unless the MAC can run TWT at all: HE, on a SpectrumWifiPhy.
void TwtCheckDevice(Ptr<WifiMac> mac);

/**
 * Completes the radio from the AP and a first station, fixes the AP's Block Ack window, and moves
 * its management frames to an OFDM rate unless the user chose basic rates.
 */
void TwtSetUpAp(Ptr<WifiMac> ap, Ptr<WifiMac> station, TwtRadio& radio);

/// Throws TwtConfigError unless a station suits its AP's radio.
void TwtCheckStation(Ptr<WifiMac> station, Ptr<WifiMac> ap, const TwtRadio& radio);

/// Checks a station against the radio, gives it the power steps, and moves its management frames.
void TwtSetUpStation(Ptr<WifiMac> station, Ptr<WifiMac> ap, const TwtRadio& radio);

/// Moves a MAC's management frames to 6 Mb/s, unless the user chose basic rates.
void TwtUseOfdmForManagement(Ptr<WifiMac> mac, TwtRadio radio);

/// The spatial streams that a MAC's PHY can both send and receive.
uint8_t TwtCountStreams(Ptr<WifiMac> mac);

/// Whether a station's TwtApplication sends to an IPv6 address or, with none, it has only IPv6.
bool TwtUsesIpv6(Ptr<WifiMac> station);

/// A MAC's TwtStationManager, if any. The AP's side knows it only by its attributes.
Ptr<Object> TwtFindStationManager(Ptr<WifiMac> station);

/// The traffic of the node's first TwtApplication; failing that, a TwtUnknownTraffic.
Ptr<TwtTraffic> TwtGuessTraffic(Ptr<WifiMac> station);

/// Tells a station whether it has declared only uplink bursts. It and its AP must agree on that.
void TwtTellSkipping(Ptr<WifiMac> station, bool onlySends);

/// A station's profile with what its node and MAC show: traffic, device, IPv6 and listen interval.
TwtStationProfile TwtCompleteProfile(TwtStationProfile profile, Ptr<WifiMac> station);

/// The largest payload that a grant of an allocator can carry.
uint32_t TwtFindLargestPacket(const ObjectFactory& factory, const TwtMcsLinkModel& link);

/// Has an AP send beacons if any of its stations is associated, as by a static set-up without them.
void TwtRequireBeacons(Ptr<WifiMac> ap, const std::vector<Ptr<WifiMac>>& stations);

/// Tells a station the largest payload that a grant can carry.
void TwtTellLargestPacket(Ptr<WifiMac> station, uint32_t bytes);

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_SETUP_H */
