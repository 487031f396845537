// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POLICY_SETTINGS_H
#define TWT_POLICY_SETTINGS_H

#include "twt-scheduler-settings.h"

#include "ns3/twt-ap-policy.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/// Whether some settings choose the policy that only sorts stations into the user's groups.
bool TwtNeedsGroups(const TwtSchedulerSettings& settings);

/// Makes the policy that some settings choose: one for each link if it is built in, and otherwise
/// one. Throws TwtConfigError if the settings contradict each other.
std::vector<Ptr<TwtApPolicy>> TwtMakePolicies(const TwtSchedulerSettings& settings, uint8_t links);

/// Passes an attribute of the manager on to policies. Returns false if it is not theirs.
bool TwtPassAttribute(const TwtSchedulerSettings& settings,
                      const std::string& name,
                      const std::vector<Ptr<TwtApPolicy>>& policies);

/// @}

} // namespace ns3

#endif /* TWT_POLICY_SETTINGS_H */
