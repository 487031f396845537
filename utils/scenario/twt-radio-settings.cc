// SPDX-License-Identifier: GPL-2.0-only

#include "twt-radio-settings.h"

#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-multi-link.h"
#include "../common/twt-text.h"

#include "ns3/twt-ru-layouts.h"

#include <map>

namespace ns3
{

namespace
{

/// No band could be meant in another unit than GHz, and no width in another than MHz.
long
ReadMegahertz(const TwtSetting& setting, const char* unit)
{
    if (TwtParseNumber(setting.GetText()))
    {
        setting.GetJson() = setting.GetText() + unit;
    }
    return std::lround(setting.GetQuantity(TwtQuantity::FREQUENCY, 1e6, 1e14) / 1e6);
}

uint16_t
ReadWidth(const TwtSetting& setting, WifiPhyBand band)
{
    const long width = ReadMegahertz(setting, "MHz");
    if (width != 20 && width != 40 &&
        (band == WIFI_PHY_BAND_2_4GHZ || (width != 80 && width != 160)))
    {
        setting.Refuse("is not a width of that band; give 20MHz or 40MHz, or above 2.4GHz also "
                       "80MHz or 160MHz");
    }
    return static_cast<uint16_t>(width);
}

void
ReadBand(const TwtSetting& setting, TwtRadio& radio)
{
    const std::map<long, WifiPhyBand> bands{{2400, WIFI_PHY_BAND_2_4GHZ},
                                            {5000, WIFI_PHY_BAND_5GHZ},
                                            {6000, WIFI_PHY_BAND_6GHZ}};
    const auto band = bands.find(ReadMegahertz(setting.Get("band", "2.4GHz"), "GHz"));
    if (band == bands.end())
    {
        setting.Get("band").Refuse("is not an 802.11ax band; give 2.4GHz, 5GHz or 6GHz");
    }
    radio.band = band->second;
    radio.width = ReadWidth(setting.Get("width", "20MHz"), radio.band);
}

/// The first link is the radio's own.
void
ReadLinks(const TwtSetting& setting, TwtScenario& scenario)
{
    for (const char* key : {"band", "width", "channel"})
    {
        if (setting.Has(key))
        {
            setting.Get(key).Refuse(
                "cannot go with radio.links; give it in each entry of radio.links");
        }
    }
    std::vector<TwtLinkSettings> links;
    for (const TwtSetting& entry : setting.Get("links").GetEntries(3))
    {
        entry.Allow({"band", "width", "channel"});
        entry.Get("band"); // has no default here
        TwtRadio radio;
        ReadBand(entry, radio);
        links.push_back(
            {radio.band,
             radio.width,
             static_cast<uint8_t>(entry.Has("channel") ? entry.Get("channel").GetWhole(1, UINT8_MAX)
                                                       : 0)});
    }
    scenario.radio.band = links.front().band;
    scenario.radio.width = links.front().width;
    scenario.ap.channel = links.front().channel;
    scenario.moreLinks.assign(links.begin() + 1, links.end());
}

} // namespace

void
TwtReadRadio(const TwtSetting& setting, TwtScenario& scenario)
{
    setting.Allow({"standard",
                   "band",
                   "width",
                   "channel",
                   "links",
                   "ru",
                   "streams",
                   "maxPower",
                   "minPower",
                   "powerLevels",
                   "rate",
                   "controlRate",
                   "maxErrorRate",
                   "knowledge",
                   "mcs"});
    TwtRadio& radio = scenario.radio;
    if (const std::string objection = twtcompat::FindObjectionToLinks();
        setting.Has("links") && !objection.empty())
    {
        setting.Get("links").Refuse(
            TwtJoin("cannot be run: ", objection, "; give one band instead"));
    }
    radio.eht =
        (setting.Has("standard") || setting.Has("links")) &&
        setting.Get("standard", "802.11be").GetChoice({"802.11ax", "802.11be"}) == "802.11be";
    if (radio.eht && !twtcompat::HasEht())
    {
        setting.Get("standard")
            .Refuse(TwtJoin("needs a newer ns-3 than this one, ",
                            twtcompat::GetRelease(),
                            "; use 802.11ax, on which the module also models restricted TWT"));
    }
    setting.Has("links") ? ReadLinks(setting, scenario) : ReadBand(setting, radio);
    const std::string ru =
        setting.Get("ru", "52").GetChoice({"26", "52", "106", "242", "484", "996", "2x996"});
    radio.ruTones = ru == "2x996" ? 1992 : std::stoul(ru);
    try
    {
        radio.GetLayout();
    }
    catch (const TwtConfigError& error)
    {
        setting.Get("ru").Refuse(error.what());
    }
    radio.streams = setting.Has("streams") ? setting.Get("streams").GetWhole(1, 4) : 1;
    radio.maxPower = setting.Get("maxPower", "1W").GetQuantity(TwtQuantity::POWER, 1e-5, 10);
    radio.minPower = setting.Get("minPower", "-10dBm").GetQuantity(TwtQuantity::POWER, 1e-9, 10);
    if (setting.Has("powerLevels"))
    {
        for (const TwtSetting& level : setting.Get("powerLevels").GetEntries(1000))
        {
            radio.powerLevels.push_back(
                level.GetQuantity(TwtQuantity::POWER, 1e-12, radio.maxPower));
        }
    }
    scenario.shannon = setting.Get("rate", "mcs").GetChoice({"mcs", "shannon"}) == "shannon";
    radio.controlRate = std::lround(
        setting.Get("controlRate", "24Mbps").GetQuantity(TwtQuantity::RATE, 6e6, 24e6) / 1e6);
    radio.maxErrorRate = setting.Get("maxErrorRate", 0.01).GetNumber(1e-4, 0.9);
    if (setting.Has("mcs"))
    {
        radio.mcs = static_cast<int>(setting.Get("mcs").GetWhole(
            0,
            radio.eht ? TwtDeviceProfile::HIGHEST_MCS : TwtRuLayouts::MCS_COUNT - 1));
    }
    scenario.measuredChannel =
        setting.Get("knowledge", "ideal").GetChoice({"ideal", "measured"}) == "measured";
}

uint8_t
TwtReadLink(const TwtSetting& periods, const TwtScenario& scenario)
{
    return periods.Has("link") ? periods.Get("link").GetWhole(1, 1 + scenario.moreLinks.size()) - 1
                               : 0;
}

void
TwtReadOwnRadio(const TwtSetting& entry, const TwtRadio& radio, TwtStationProfile& profile)
{
    if (entry.Has("width"))
    {
        profile.width = ReadWidth(entry.Get("width"), radio.band);
        if (profile.width > radio.width)
        {
            entry.Get("width").Refuse(
                TwtJoin("is above the AP's ", radio.width, " MHz; lower it, or raise radio.width"));
        }
    }
    if (entry.Has("streams"))
    {
        profile.streams = entry.Get("streams").GetWhole(1, 4);
        if (profile.streams > radio.streams)
        {
            entry.Get("streams").Refuse(TwtJoin("is above the AP's ",
                                                +radio.streams,
                                                "; lower it, or raise radio.streams"));
        }
    }
    if (entry.Has("maxPower"))
    {
        profile.maxPower = entry.Get("maxPower").GetQuantity(TwtQuantity::POWER, 1e-5, 10);
    }
    if (entry.Has("listenInterval"))
    {
        profile.listenInterval = entry.Get("listenInterval").GetWhole(1, UINT16_MAX);
    }
}

} // namespace ns3
