// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SUMMARY_H
#define TWT_SUMMARY_H

#include "twt-json-value.h"
#include "twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// What summary.json and plan.json start with: the versions and the groups. The scenario is null.
TwtJsonValue TwtMakeHeading(const std::string& engine,
                            Time duration,
                            const std::vector<TwtGroup>& groups);

/// Individual agreements as those files list them.
TwtJsonValue TwtListAgreements(const std::vector<TwtAgreement>& agreements);

/// The content of summary.json, in which the scenario is null. It may list each flow.
TwtJsonValue TwtMakeSummary(const TwtResults& results,
                            const std::string& engine,
                            const std::string& access,
                            bool byFlow);

/// @}

} // namespace ns3

#endif /* TWT_SUMMARY_H */
