// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_SETUP_H
#define TWT_DEVICE_SETUP_H

#include "ns3/ptr.h"

#include <vector>

namespace ns3
{

class Mac48Address;
class Object;
class Packet;
struct TwtDeviceProfile;
struct TwtRadio;
struct TwtStationProfile;
class TwtTraffic;
class WifiMac;
class WifiPhy;

/// @addtogroup twt-mac-common
/// @{

/// Throws TwtConfigError unless the MAC can run TWT at all: HE or EHT, with radios that work
/// independently.
void TwtCheckDevice(Ptr<WifiMac> mac);
/// Whether its PHYs can carry the multi-user PPDUs of periods with triggers.
bool TwtCanTrigger(Ptr<WifiMac> mac);
/// Throws TwtConfigError if it cannot.
void TwtCheckTriggers(Ptr<WifiMac> mac);

/// The MACs of the other Wi-Fi devices on a MAC's channels. Only the set-up and observers may ask.
std::vector<Ptr<WifiMac>> TwtListMacs(Ptr<WifiMac> mac);

/// A station's PHY for the link of one of its AP's; null if it has none.
Ptr<WifiPhy> TwtFindPhy(Ptr<WifiMac> station, Ptr<WifiPhy> ap);
/// The profile of a station's radios, which all have the same.
const TwtDeviceProfile& TwtGetDevice(Ptr<WifiMac> station);
/// Gives them one; see TwtDeviceModel::Install().
void TwtInstallDevice(Ptr<WifiMac> station, const TwtDeviceProfile& device);

/// Takes a radio's highest power and power density from a station's PHY.
void TwtReadStationPower(Ptr<WifiPhy> station, TwtRadio& radio);

/**
 * Takes a radio's band, width and receiver from an AP's PHY. It also fixes the AP's Block Ack
 * window, and moves its management frames to an OFDM rate unless the user chose basic rates.
 */
void TwtSetUpAp(Ptr<WifiPhy> ap, TwtRadio& radio);

/// The radio of an AP's BSS, with a station's own streams, highest power and width.
TwtRadio TwtReadStationRadio(Ptr<WifiPhy> station, Ptr<WifiPhy> ap, TwtRadio radio);
/// Throws TwtConfigError unless a station's PHY is on its AP's channel, and can take the radio's
/// PPDUs.
void TwtCheckChannel(Ptr<WifiPhy> phy, Ptr<WifiPhy> ap, const TwtRadio& radio);

/**
 * Gives a station steps of 1 dB from its highest power down to a least one in watts. It also fixes
 * the station's Block Ack window, and moves its management frames to an OFDM rate.
 */
void TwtSetUpStation(Ptr<WifiMac> station, double minPower);

/// Moves a MAC's management frames to 6 Mb/s, unless the user chose basic rates.
void TwtUseOfdmForManagement(Ptr<WifiMac> mac, TwtRadio radio);

/// The spatial streams that a PHY can both send and receive.
uint8_t TwtCountStreams(Ptr<WifiPhy> phy);

/// Whether a station's TwtApplication sends to an IPv6 address or, with none, it has only IPv6.
bool TwtUsesIpv6(Ptr<WifiMac> station);

/// A MAC's TwtStationManager, if any. The AP's set-up knows it only by its attributes.
Ptr<Object> TwtFindStationManager(Ptr<WifiMac> station);

/// The traffic of the node's first TwtApplication; failing that, a TwtUnknownTraffic.
Ptr<TwtTraffic> TwtGuessTraffic(Ptr<WifiMac> station);

/// A station's profile with what its node and MAC show: traffic, device, IPv6 and listen interval.
TwtStationProfile TwtCompleteProfile(TwtStationProfile profile, Ptr<WifiMac> station);

/**
 * Throws TwtConfigError if a packet that a station's MAC is given is larger than a UDP payload of
 * so many bytes. The message names the limit by the first text, and ends in the fix.
 */
void TwtCheckPacketSize(Mac48Address station,
                        const Packet& packet,
                        uint32_t largest,
                        const char* limit,
                        const char* fix);

/// Has an AP send beacons if any station with TWT is associated, as after a static set-up.
void TwtRequireBeacons(Ptr<WifiMac> ap);

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_SETUP_H */
