// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_HELPER_H
#define TWT_POWER_SAVE_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/twt-device-profile.h"
#include "ns3/twt-power-save-mode.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/**
 * Puts stations without TWT in legacy power save, in which they sleep and wake for beacons.
 *
 * TwtMacHelper must have created the MACs, except for the mode POLL on an ns-3 release that
 * implements that mode itself.
 */
class TwtPowerSaveHelper
{
  public:
    /// Sets how the stations save power; POLL by default.
    void SetMode(TwtPowerSaveMode mode);
    /// Sets how long a station in the mode DYNAMIC stays awake after a data frame. It overrides
    /// TwtDeviceProfile::idleTimeout.
    void SetIdleTimeout(Time timeout);
    /// Makes the stations wake for one beacon in every `beacons`. The default of 1 means each
    /// beacon with a delivery traffic indication map (DTIM).
    void SetListenInterval(uint16_t beacons);
    /// Sets the stations' device profile, whose currents are also applied to their energy models.
    void SetDevice(const TwtDeviceProfile& device);

    /// Installs power save on an AP and its stations, before the run. Throws TwtConfigError if the
    /// set-up cannot work, as for a station that has TWT or several links.
    void Install(Ptr<NetDevice> ap, const NetDeviceContainer& stations) const;

  private:
    uint16_t m_listenInterval{1};
    TwtPowerSaveMode m_mode{TwtPowerSaveMode::POLL};
    std::optional<Time> m_idleTimeout;
    std::optional<TwtDeviceProfile> m_device;
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_HELPER_H */
