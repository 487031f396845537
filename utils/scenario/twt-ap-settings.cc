// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-settings.h"

#include "../../helper/scenario/twt-network-channel.h"

#include "ns3/twt-error.h"
#include "ns3/twt-multi-bss-scenario.h"

namespace ns3
{

namespace
{

constexpr double FARTHEST_METRES = 1e5;
constexpr std::size_t LONGEST_NAME = 200;
constexpr std::size_t LONGEST_SSID = 32;

std::string
ReadName(const TwtSetting& setting, std::size_t longest)
{
    std::string name = setting.GetText();
    if (name.size() > longest || name.find('\0') != std::string::npos)
    {
        setting.Refuse(TwtJoin("will not do; give up to ", longest, " bytes, none of them 0"));
    }
    return name;
}

void
ReadChannelNumber(const TwtSetting& setting, TwtScenario& scenario)
{
    scenario.ap.channel = setting.GetWhole(1, UINT8_MAX);
    try
    {
        TwtGetChannel(scenario);
    }
    catch (const TwtConfigError& error)
    {
        setting.Refuse(error.what());
    }
}

} // namespace

TwtPoint
TwtReadPoint(const TwtSetting& setting)
{
    if (!setting.GetJson().is_array() || setting.GetJson().size() != 2)
    {
        setting.Refuse("will not do; give [x, y] in metres");
    }
    const auto axes = setting.GetEntries(2);
    return {axes[0].GetNumber(-FARTHEST_METRES, FARTHEST_METRES),
            axes[1].GetNumber(-FARTHEST_METRES, FARTHEST_METRES)};
}

void
TwtReadAp(const TwtSetting& root, TwtScenario& scenario)
{
    TwtApSettings& ap = scenario.ap;
    ap.name = root.Has("name") ? ReadName(root.Get("name"), LONGEST_NAME) : "";
    ap.ssid = root.Has("ssid") ? ReadName(root.Get("ssid"), LONGEST_SSID) : "";
    if (root.Has("position"))
    {
        ap.position = TwtReadPoint(root.Get("position"));
    }
    if (root.Has("bssColor"))
    {
        ap.color = root.Get("bssColor").GetWhole(0, TwtMultiBssScenario::MAX_COLOR);
    }
    if (root.Has("coordination"))
    {
        const std::string word =
            root.Get("coordination").GetChoice({"none", "stagger", "restricted"});
        ap.coordination = word == "none"      ? TwtCoordination::NONE
                          : word == "stagger" ? TwtCoordination::STAGGER
                                              : TwtCoordination::RESTRICTED;
    }
    if (root.Get("radio").Has("channel"))
    {
        ReadChannelNumber(root.Get("radio").Get("channel"), scenario);
    }
}

} // namespace ns3
