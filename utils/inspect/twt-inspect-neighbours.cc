// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-neighbours.h"

#include "twt-inspect-periods.h"

#include <algorithm>
#include <functional>

namespace ns3
{

bool
TwtNeighbourLog::IsNeighbours(const TwtBroadcastSet& set)
{
    return set.scheduleInfo == TwtBroadcastSet::OTHER_BSS &&
           set.id == TwtBroadcastSet::OTHER_BSS_ID;
}

void
TwtNeighbourLog::Extract(TwtElement& element, TwtAgreementLog::Moment now)
{
    auto& sets = element.sets;
    const auto others = std::stable_partition(sets.begin(), sets.end(), std::not_fn(&IsNeighbours));
    for (auto set = others; set != sets.end() && now.tsf; ++set)
    {
        const TwtAgreement terms = TwtGetTerms(*set, element.longUnit, now.tsf);
        const auto known =
            std::find_if(schedules.rbegin(), schedules.rend(), [&terms](const auto& schedule) {
                return TwtAreAlike(schedule.terms, terms);
            });
        if (known == schedules.rend())
        {
            schedules.push_back({terms, terms.periods, now.timeUs, now.timeUs});
        }
        else
        {
            known->latest = terms.periods;
            known->lastUs = now.timeUs;
        }
    }
    sets.erase(others, sets.end());
}

} // namespace ns3
