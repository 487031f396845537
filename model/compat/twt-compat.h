// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_COMPAT_H
#define TWT_COMPAT_H

#include "ns3/callback.h"
#include "ns3/nstime.h"
#include "ns3/ptr.h"
#include "ns3/wifi-phy-band.h"

#include <cstdint>
#include <optional>
#include <string>

namespace ns3
{

class CtrlTriggerHeader;
class CtrlTriggerUserInfoField;
class ErrorRateModel;
class Mac48Address;
class WifiMac;
class WifiMacHeader;

class WifiMacQueue;
class WifiMode;
class WifiMpdu;
class WifiPhy;
class WifiTxVector;

/// @addtogroup twt-compat
/// @{

/// The parts of ns-3's wifi whose spelling or behaviour depends on the release.
namespace twtcompat
{

/// The release that the module was built for, such as "3.37".
const char* GetRelease();

/// Whether TWT can run over 802.11be.
bool HasEht();
/// Whether a device is an 802.11be one.
bool IsEht(Ptr<WifiMac> mac);

/// How many RUs of a size a channel holds; 0 if there is no such size.
uint32_t CountRus(uint16_t widthMhz, uint32_t tones, bool eht = false);
/// The bandwidth over which ns-3 collects an RU's noise.
double GetRuBandwidthHz(uint32_t tones);

/// A TXVECTOR for HE or EHT TB PPDUs with a 1.6 us guard interval and no users yet.
WifiTxVector MakeTbTxVector(uint16_t widthMhz, bool eht = false);
/// The same for an MU PPDU.
WifiTxVector MakeMuTxVector(uint16_t widthMhz, bool eht = false);
/// A TXVECTOR for HE or EHT PPDUs to one user, with a 0.8 us guard interval.
WifiTxVector MakeSuTxVector(const WifiMode& mode, uint16_t widthMhz, uint8_t streams);
/// Adds a user on an RU, counted from 0.
void AddUser(WifiTxVector& vector,
             uint16_t aid,
             uint32_t tones,
             uint32_t ru,
             int mcs,
             uint8_t streams = 1);

/**
 * The tones of a user's RU in a multi-user PPDU, and its place among those of that size. It takes
 * the sender's TXVECTOR, since in ns-3.48 the signal does not keep the RU.
 */
std::pair<uint32_t, uint32_t> GetRu(const WifiTxVector& vector, uint16_t aid);

/// Reads the UL Target RSSI subfield; nothing stands for "maximum power".
std::optional<int> GetTargetRssi(const CtrlTriggerUserInfoField& user);
/// Writes the UL Target RSSI subfield, in dBm.
void SetTargetRssi(CtrlTriggerUserInfoField& user, int dbm);

/// Asks for LDPC where BCC is not allowed: above 242 tones, MCS 9 or four streams.
void SetCoding(CtrlTriggerHeader& trigger);

/// Rewrites a received trigger so that stock code answers it at the power that it asks for.
void CorrectTargetRssi(Ptr<WifiPhy> phy,
                       CtrlTriggerHeader& trigger,
                       CtrlTriggerUserInfoField& user,
                       double rssi);
/// Whether triggers must be HE PPDUs. After others, an AP hears only its primary 20 MHz.
bool NeedsHeTrigger(uint16_t widthMhz);
/// Whether a station may start a response that ends at a time, given when it would give up its AP.
bool MayRespond(Time end, Time beaconLoss);
/// The number that stands for a PHY's lowest power level.
uint8_t GetLowestPowerLevel();
/// The transmit power of a level, in dBm.
double GetPowerDbm(Ptr<WifiPhy> phy, uint8_t level);
/// The most that a PHY may put into its antenna by its PowerDensityLimit, in W/Hz.
double GetMaxDensity(Ptr<WifiPhy> phy);
/// The noise at a PHY's receiver in W/Hz, less any diversity gain.
double GetNoiseDensity(Ptr<WifiPhy> phy);
/// The error model of a PHY's receiver.
Ptr<ErrorRateModel> GetErrorModel(Ptr<WifiPhy> phy);

/// Metres to keep between nodes whose distance has no meaning; see SkipsLossInOnePlace().
constexpr double NOMINAL_DISTANCE = 1;

/// Whether a PHY's channel applies no loss between nodes that share a position, as a
/// MultiModelSpectrumChannel does from ns-3.43 on.
bool SkipsLossInOnePlace(Ptr<WifiPhy> phy);

/**
 * Puts a PHY that reads as idle to sleep, or returns false to be called again a time step later.
 * At the instant a frame or one of its fields ends, all releases read as idle though not done.
 *
 * @param phy the PHY
 * @param lastIdle the time of the last call, which this updates
 */
bool TrySleep(Ptr<WifiPhy> phy, Time& lastIdle);

/**
 * The end of the PPDU whose payload a PHY has just reached, if it is meant for others.
 *
 * @param phy in whose trace PhyRxPayloadBegin this is called
 * @param vector of that trace
 * @param payload of that trace; zero if the PHY has filtered the PPDU out
 */
std::optional<Time> FindOverheardEnd(Ptr<WifiPhy> phy, const WifiTxVector& vector, Time payload);

/// Clears what a PHY was receiving when its station lost its AP. Call it just after that.
void RecoverFromApLoss(Ptr<WifiPhy> phy);

/// Lets any error model of a PHY judge multi-user PPDUs. It also keeps a station from going deaf
/// when the payload of an HE MU PPDU fades away, and from taking others' BlockAcks for its own when
/// it misses the MU-BAR.
void PrepareForMuPpdus(Ptr<WifiPhy> phy);
/// Keeps an AP from decoding TB PPDUs that leak in from other channels, and from aborting when the
/// payload of one whose preamble it has decoded is below its sensitivity.
void GuardTbReception(Ptr<WifiPhy> ap);

/// Whether a station has one of ns-3's own power save managers.
bool HasPowerSaveManager(Ptr<WifiMac> station);
/// Whether an AP sends groupcast with retries.
bool HasGcrManager(Ptr<WifiMac> ap);

/// Why a station cannot have another width than its AP; empty if it can.
std::string FindObjectionToWidth(uint16_t station);
/// Whether a PHY's channel is one segment, and not 80+80 MHz.
bool IsContiguous(Ptr<WifiPhy> phy);

/// Has an EDCA function whose frames were refused their TXOP ask again, as newer releases do not.
void RetryRefusedAccess(Ptr<WifiMac> mac);
/// Keeps a queue from expiring frames, which can stall Block Ack for good before ns-3.40.
void DisableExpiry(Ptr<WifiMacQueue> queue);
/// Keeps ns-3.37 from crashing when a frame that has been sent before expires just as another
/// is acknowledged.
void ExpireAheadOfAcks(Ptr<WifiMac> mac);

/// Whether a stock station can take a QoS Null frame that asks for no Ack.
bool StockStationTakesQosNull();
/// Whether a stock AP aborts on a channel: a beacon that follows a frame closely gets a width of 0.
bool StockApAborts(WifiPhyBand band, uint16_t widthMhz);
/// Lets a station that has just associated, and its AP, send each other A-MSDUs in any band.
void AllowAmsdus(Ptr<WifiMac> station, Ptr<WifiMac> ap);
/// The air that stock code may use for a BlockAckReq or an ADDBA Request without checking its
/// limit.
Time GetUncheckedTxTime();
/// Whether a MAC may have chosen frames of a TID that are not yet in flight, as it has behind an
/// RTS or a trigger. Stock code aborts if those leave the queue.
bool MayHaveClaimedFrames(Ptr<WifiMac> mac, uint8_t tid);
/// Whether a frame that is leaving a station's queue, with no AckedMpdu or DroppedMpdu trace, was
/// acknowledged all the same.
bool IsAcknowledgedUntraced(const WifiMac& station);

/// The buffer size that a MAC offers in Block Ack agreements, unless it may be ns-3's default.
std::optional<uint16_t> FindChosenBlockAckWindow(Ptr<WifiMac> mac);

/// Sets the buffer size that a MAC offers in Block Ack agreements.
void SetBlockAckWindow(Ptr<WifiMac> mac, uint16_t mpdus);
/// Has an AP at 6 GHz tell its stations that it takes A-MPDUs of so many bytes, as in other bands.
void AcceptAmpdus(Ptr<WifiMac> ap, uint32_t bytes);
/// Whether a Block Ack agreement lets this MAC receive the TID from the peer.
bool HasBlockAckAsRecipient(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid);
/// Whether a Block Ack agreement lets this MAC send the TID to the peer.
bool HasBlockAckAsOriginator(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid);
/// Whether this MAC neither has nor is asking for Block Ack to send the TID to the peer.
bool MayRequestBlockAck(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid);

/**
 * Calls back with peer and TID just before an agreement that this MAC asked for changes its state.
 * Newer releases act on an ADDBA Response only after its Ack, so its reception comes too early.
 */
void WatchBlockAck(Ptr<WifiMac> mac, const Callback<void, Mac48Address, uint8_t>& changes);

/// Lets a MAC whose request for Block Ack has long had no outcome ask again.
void AbandonBlockAckRequest(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid);

/**
 * Whether a frame is data whose ADDBA Response is overdue. Stock code would send it, and if it were
 * lost, no BlockAckReq would tell the receiver, which may have Block Ack, to stop waiting.
 */
bool AwaitsBlockAck(Ptr<WifiMac> mac, const WifiMacHeader& header);

} // namespace twtcompat

/// @}

} // namespace ns3

#endif /* TWT_COMPAT_H */
