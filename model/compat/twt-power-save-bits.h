// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_BITS_H
#define TWT_POWER_SAVE_BITS_H

#include "ns3/ptr.h"

#include <cstdint>

namespace ns3
{

class WifiMac;
class WifiMacHeader;
class WifiPhy;

/// @addtogroup twt-compat
/// @{

namespace twtcompat
{

/**
 * Writes the Power Management bit of a station's frame. Before ns-3.39 a header cannot hold it, so
 * it travels in the More Data bit, for which stations have no use; see CorrectCaptures().
 */
void SetPowerManagement(WifiMacHeader& header, bool set);
/// Reads it from a station's frame.
bool IsPowerManagement(const WifiMacHeader& header);
/// Writes the More Data bit, for which only ns-3.48 has a method.
void SetMoreData(WifiMacHeader& header, bool set);
/// Whether a stock AP acts on the Power Management bit, and so must not see that of our stations.
bool StockApReadsPowerManagement();
/**
 * Puts the Power Management bit in its place in what a device's PHY offers to captures: an AP's
 * received frames, or a station's sent ones. Call it before any capture is enabled.
 */
void CorrectCaptures(Ptr<WifiPhy> phy, bool ap);
/// Sets the DTIM period of an AP in a release that sends a TIM, and does nothing in others.
void SetDtimPeriod(Ptr<WifiMac> ap, uint8_t beacons);

} // namespace twtcompat

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_BITS_H */
