// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MULTI_LINK_H
#define TWT_MULTI_LINK_H

#include "ns3/mac48-address.h"
#include "ns3/ptr.h"
#include "ns3/twt-group.h"
#include "ns3/wifi-phy-band.h"

namespace ns3
{

class FrameExchangeManager;
class SpectrumChannel;
class SpectrumWifiPhyHelper;
class WifiMac;
class WifiMacHeader;
class WifiMpdu;
class WifiNetDevice;
class WifiPhy;

/// @addtogroup twt-compat
/// @{

/// The parts of twtcompat for multi-link devices. On releases where TWT refuses those, each gives
/// the answer for one link.
namespace twtcompat
{

/// Why TWT cannot run on several links on this release; empty if it can.
std::string FindObjectionToLinks();
/// Has a helper write one capture for a device, with the frames of all its links.
void CaptureLinksTogether(SpectrumWifiPhyHelper& helper);
/// Whether a device has EMLSR activated.
bool UsesEmlsr(Ptr<WifiNetDevice> device);
/// Puts one of a helper's PHYs on the spectrum channel of a band, and on no other.
void SetLinkChannel(SpectrumWifiPhyHelper& helper,
                    uint8_t phy,
                    WifiPhyBand band,
                    Ptr<SpectrumChannel> channel);
/// A MAC's PHYs, in their device's order. A station's link IDs change when it associates.
std::vector<Ptr<WifiPhy>> ListPhys(Ptr<WifiMac> mac);
/// The present link ID of a PHY.
uint8_t GetLinkId(Ptr<WifiPhy> phy);
/// Its frame exchange managers, in the order of its PHYs.
std::vector<Ptr<FrameExchangeManager>> ListFeManagers(Ptr<WifiMac> mac);
/// An AP's own address, and those of its links.
std::vector<Mac48Address> ListAddresses(Ptr<WifiMac> mac);
/// Whether an address is that of a PHY's device or of one of its links.
bool HasAddress(const WifiPhy& phy, Mac48Address address);

/// The MLD address of a peer that has one, given any of its addresses; otherwise that address.
Mac48Address GetPeerAddress(Ptr<WifiMac> mac, Mac48Address address);
/// The TID-to-link mapping that a MAC has with a peer, to which it is associated.
TwtTidToLink GetTidToLink(Ptr<WifiMac> mac, Mac48Address peer);
/// The TIDs that a station is configured to ask for on a link of its AP.
TwtTidBitmaps GetConfiguredTids(Ptr<WifiMac> station, uint8_t link);
/// Lets an AP's queues for a multi-link station use a link for some TIDs alone. It returns false,
/// and does nothing, while the station is not associated.
bool AllowTids(Ptr<WifiMac> ap, Mac48Address station, uint8_t link, uint8_t tids);
/// Whether a station has yet to tell its AP that a link which it has just set up is awake.
bool IsActivatingLinks(Ptr<WifiMac> station);

/// The frame in a queue of which one with a link's addresses is a copy; otherwise that frame.
const WifiMpdu& GetOriginal(const WifiMpdu& mpdu);
/// A received frame with another header. It keeps its original, whose MLD addresses stock code
/// reads.
Ptr<const WifiMpdu> ReplaceHeader(const WifiMpdu& mpdu, const WifiMacHeader& header);
/// Moves a Block Ack window past a dropped frame. That may queue a BlockAckReq, which a multi-link
/// device cannot do while it is not associated with the peer, so it then waits.
void NotifyDiscarded(Ptr<WifiMac> mac, Ptr<const WifiMpdu> mpdu);
/// Whether an EDCA function has the channel, on any link.
bool HasAccess(Ptr<WifiMac> mac, uint8_t tid);

} // namespace twtcompat

/// @}

} // namespace ns3

#endif /* TWT_MULTI_LINK_H */
