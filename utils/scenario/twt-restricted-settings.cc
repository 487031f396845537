// SPDX-License-Identifier: GPL-2.0-only

#include "twt-restricted-settings.h"

#include "ns3/boolean.h"

namespace ns3
{

namespace
{

uint8_t
ReadTids(const TwtSetting& list)
{
    uint8_t bitmap = 0;
    if (list.GetJson() != TwtJson::array())
    {
        for (const TwtSetting& tid :
             list.GetJson().is_array() ? list.GetEntries(8) : std::vector{list})
        {
            bitmap |= 1 << tid.GetWhole(0, 7);
        }
    }
    return bitmap;
}

} // namespace

std::optional<TwtTidBitmaps>
TwtReadRestricted(const TwtSetting& group)
{
    const bool restricted = group.Has("restricted") && group.Get("restricted").GetFlag();
    TwtTidBitmaps tids;
    for (const auto& [key, bitmap] :
         {std::pair{"uplinkTids", &tids.uplink}, {"downlinkTids", &tids.downlink}})
    {
        if (group.Has(key) && !group.Has("restricted"))
        {
            group.Get(key).Refuse(
                "is for a restricted group; add \"restricted\": true, or leave it out");
        }
        *bitmap = group.Has(key) ? ReadTids(group.Get(key)) : *bitmap;
    }
    return restricted ? std::optional(tids) : std::nullopt;
}

void
TwtReadProtection(const TwtSetting& root, TwtScenario& scenario)
{
    if (root.Has("restricted") && root.Get("restricted").GetFlag())
    {
        if (!scenario.autoGroups)
        {
            root.Get("restricted")
                .Refuse("is for the planner; set \"groups\" to \"auto\", or give a group "
                        "\"restricted\": true");
        }
        scenario.planner.Set("Restricted", BooleanValue(true));
    }
    scenario.restrictedSupport =
        root.Has("restrictedSupport") ? root.Get("restrictedSupport").GetNumber(0, 1) : 0;
    scenario.quietSupport = root.Has("quietSupport") ? root.Get("quietSupport").GetNumber(0, 1) : 0;
    TwtProtection& protection = scenario.protection;
    protection.quiet = scenario.quietSupport > 0;
    if (!root.Has("protection"))
    {
        return;
    }
    const TwtSetting setting = root.Get("protection");
    setting.Allow({"nav", "txopLimit", "lead", "quiet"});
    protection.nav = setting.Get("nav", true).GetFlag();
    protection.txopLimit = setting.Get("txopLimit", "1.504ms").GetTime(0, 1);
    protection.lead = setting.Get("lead", "0ms").GetTime(0, 1);
    protection.quiet = setting.Get("quiet", protection.quiet).GetFlag();
    try
    {
        protection.Check();
    }
    catch (const TwtConfigError& error)
    {
        setting.Refuse(error.what());
    }
}

} // namespace ns3
