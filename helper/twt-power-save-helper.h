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
 * Puts stations without TWT in power save. TwtMacHelper must have made the MACs, except for the
 * mode POLL on a release that has that itself.
 */
class TwtPowerSaveHelper
{
  public:
    /// Sets how the stations save power; POLL by default.
    void SetMode(TwtPowerSaveMode mode);
    /// Sets how long they stay awake after data in the mode DYNAMIC, in place of their device's
    /// time.
    void SetIdleTimeout(Time timeout);
    /// Stations wake for one beacon in so many. The default of 1 stands for each DTIM.
    void SetListenInterval(uint16_t beacons);
    /// Sets the stations' radio. It also fits their energy models.
    void SetDevice(const TwtDeviceProfile& device);

    /// Installs it, before the run. Throws TwtConfigError if it cannot work.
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
