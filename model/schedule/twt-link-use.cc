// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-use.h"

#include <algorithm>

namespace ns3
{

namespace
{

TwtTidBitmaps
GetTids(const TwtTidToLink& mapping, uint8_t link)
{
    return link < mapping.size() ? mapping[link] : TwtTidBitmaps{0, 0};
}

/// Whether a link has its turn among the agreements that may carry a TID.
bool
HasTurn(uint8_t link, const std::vector<TwtAgreement>& agreements, Time now)
{
    const TwtAgreement* present = TwtFindPresent(agreements, now);
    // Data for triggered periods waits for its grant outside the queues, so those can share it.
    return present != nullptr &&
           (present->periods.link == link ||
            (present->trigger &&
             std::any_of(agreements.begin(), agreements.end(), [&](const TwtAgreement& agreement) {
                 return agreement.periods.link == link && agreement.trigger &&
                        agreement.GetPeriodEnd(now) > now;
             })));
}

} // namespace

std::vector<TwtAgreement>
TwtSelectLink(const std::vector<TwtAgreement>& agreements, uint8_t link)
{
    std::vector<TwtAgreement> selected;
    std::copy_if(agreements.begin(),
                 agreements.end(),
                 std::back_inserter(selected),
                 [link](const TwtAgreement& agreement) { return agreement.periods.link == link; });
    return selected;
}

TwtLinkUse
TwtLinkUse::Find(uint8_t link,
                 const TwtTidToLink& mapping,
                 const std::vector<TwtAgreement>& agreements,
                 const TwtTidToLink& served,
                 Time now)
{
    TwtTidBitmaps covered{0, 0};
    TwtTidBitmaps preferred{0, 0};
    TwtLinkUse use;
    for (const TwtAgreement& agreement : agreements)
    {
        const uint8_t id = agreement.periods.link;
        covered = covered | GetTids(mapping, id);
        preferred = preferred | (GetTids(mapping, id) & GetTids(served, id));
        use.otherAgreements += id != link ? 1 : 0;
    }
    use.takesGroupFrames = agreements.empty() || agreements.front().periods.link == link;
    if (use.otherAgreements == agreements.size())
    {
        use.tids = GetTids(mapping, link) & ~covered;
        use.dozes = !agreements.empty() && use.tids.IsEmpty();
        use.downlinkNow = use.tids.downlink;
        return use;
    }

    const auto getServed = [&](uint8_t id) {
        return GetTids(mapping, id) & (GetTids(served, id) | ~preferred);
    };
    use.tids = getServed(link);
    use.downlinkNow = use.otherAgreements == 0 ? use.tids.downlink : 0;
    for (uint32_t tid : TwtListTids(use.tids.downlink & ~use.downlinkNow))
    {
        std::vector<TwtAgreement> carriers;
        std::copy_if(agreements.begin(),
                     agreements.end(),
                     std::back_inserter(carriers),
                     [&](const TwtAgreement& agreement) {
                         return (getServed(agreement.periods.link).downlink >> tid & 1) != 0;
                     });
        use.downlinkNow |= HasTurn(link, carriers, now) ? 1 << tid : 0;
    }

    for (const TwtAgreement& agreement : agreements)
    {
        if (agreement.periods.link != link && agreement.trigger &&
            agreement.GetPeriodEnd(now) > now &&
            !(getServed(agreement.periods.link) & use.tids).IsEmpty())
        {
            use.sharers |= 1 << agreement.periods.link;
        }
    }

    return use;
}

Time
TwtLinkUse::FindNextChange(const std::vector<TwtAgreement>& agreements, Time now)
{
    if (agreements.empty() ||
        TwtSelectLink(agreements, agreements.front().periods.link).size() == agreements.size())
    {
        return Time::Max();
    }
    Time next = TwtFindNextStart(agreements, now);
    for (const TwtAgreement& agreement : agreements)
    {
        const Time end = agreement.GetPeriodEnd(now);
        next = end > now ? Min(next, end) : next;
    }
    return next;
}

} // namespace ns3
