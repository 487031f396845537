// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_SETTINGS_H
#define TWT_STA_SETTINGS_H

#include "../common/twt-settings-accessor.h"

namespace ns3
{

class TwtStationManager;

/// @addtogroup twt-mac-station
/// @{

/// The attributes of a TwtStationManager. AddAttributes() explains them.
struct TwtStaSettings
{
    /// Adds the attributes to the manager's TypeId, and returns that.
    static TypeId AddAttributes(
        TwtSettingsAttributes<TwtStationManager, TwtStaSettings> attributes);

    ObjectFactory policy;
    uint32_t buffer{0};
    uint32_t maxPacketSize{0};
    Time setupTimeout;
    uint32_t setupTries{0};
    Time setupPause;
    uint16_t listenInterval{1};
    bool skipSignals{true};
    TwtDefault<bool> skipPeriods;
    Time wakeLead;
    Time beaconTimeout;
    Time latency;
    bool readDeadlines{true};
    bool dropBursts{false};
};

/// @}

} // namespace ns3

#endif /* TWT_STA_SETTINGS_H */
