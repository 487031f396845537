// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_POWER_SAVE_H
#define TWT_STOCK_POWER_SAVE_H

#include "ns3/nstime.h"
#include "ns3/ptr.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-compat
/// @{

class WifiMac;

namespace twtcompat
{

/// Whether ns-3 has legacy power save of its own, as it has from ns-3.48 on.
bool HasLegacyPowerSave();

/// How a station in ns-3's own power save wakes.
struct Waking
{
    Time beaconInterval;
    uint16_t listenInterval;
    Time advance;                 ///< before a beacon, the wake time included
    Time wakeTime;                ///< for which its PHY sleeps on after it has been woken
    std::function<void()> notify; ///< called as that time begins
};

/// Readies an AP to answer PS-Polls in such a release.
void PrepareApForPowerSave(Ptr<WifiMac> ap);

/// Puts a station in ns-3's own power save, before the run. The release must have it.
void EnablePowerSave(Ptr<WifiMac> station, const Waking& waking);

} // namespace twtcompat

/// @}

} // namespace ns3

#endif /* TWT_STOCK_POWER_SAVE_H */
