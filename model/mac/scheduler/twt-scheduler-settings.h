// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_SETTINGS_H
#define TWT_SCHEDULER_SETTINGS_H

#include "../common/twt-settings-accessor.h"

#include "ns3/twt-channel-model.h"
#include "ns3/twt-coordination.h"
#include "ns3/twt-group.h"
#include "ns3/twt-protection.h"

#include <functional>

namespace ns3
{

class TwtSchedulerManager;

/// @addtogroup twt-mac-scheduler
/// @{

/// All that a user has set on a TwtSchedulerManager. AddAttributes() explains the fields.
struct TwtSchedulerSettings
{
    /// Adds the attributes to the manager's TypeId, and returns that.
    static TypeId AddAttributes(
        TwtSettingsAttributes<TwtSchedulerManager, TwtSchedulerSettings> attributes);

    Time startTime;
    bool triggerEarly{true};
    bool stagger{false};
    bool printNotes{true};
    Time block;
    uint32_t ruTones{0};
    ObjectFactory allocator;
    ObjectFactory policy;
    ObjectFactory grouping;
    bool broadcast{true};
    bool autoGroups{false};
    ObjectFactory planner;
    Time replanInterval;
    bool measuredTraffic{false};
    bool measuredChannel{false};
    Time coherence;
    double kFactor{0};
    double doppler{0};
    double coherenceBandwidth{0};
    bool earlyEnd{true};
    uint32_t holdLimit{0};
    bool constantRate{true};
    uint32_t controlRate{0};
    double maxErrorRate{0};
    double minPower{0};

    // These are set by methods.
    std::vector<TwtGroup> groups; ///< that were added before the start
    TwtProtection protection;
    std::optional<TwtCoordination> coordination;
    std::vector<double> powerLevels;
    Ptr<const TwtChannelModel> fading;
    int64_t stream{-1};
    std::function<std::vector<TwtGroup>()> neighbours;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_SETTINGS_H */
