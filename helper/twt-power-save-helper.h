// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_HELPER_H
#define TWT_POWER_SAVE_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/twt-device-profile.h"

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/**
 * Puts stations without TWT in legacy power save: ns-3's own where the release has it, and else a
 * stand-in, for which TwtMacHelper must have made the MACs.
 */
class TwtPowerSaveHelper
{
  public:
    /// Stations wake for one beacon in so many; 1 by default.
    void SetListenInterval(uint16_t beacons);
    /// Sets the stations' radio. It also fits their energy models.
    void SetDevice(const TwtDeviceProfile& device);

    /// Installs it, before the run. Throws TwtConfigError if it cannot work.
    void Install(Ptr<NetDevice> ap, const NetDeviceContainer& stations) const;

  private:
    uint16_t m_listenInterval{1};
    std::optional<TwtDeviceProfile> m_device;
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_HELPER_H */
