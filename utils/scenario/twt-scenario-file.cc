// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scenario-file.h"

#include "../../model/compat/twt-compat.h"
#include "../common/twt-text.h"
#include "twt-channel-settings.h"
#include "twt-device-settings.h"
#include "twt-plan-file.h"
#include "twt-restricted-settings.h"
#include "twt-station-settings.h"
#include "twt-stock-settings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

constexpr std::size_t MAX_MEBIBYTES = 16;

constexpr const char* PAPER_STATIONS = R"({"stations": [
    {"name": "camera", "count": 3, "traffic": {"type": "bv"}},
    {"name": "sensor", "count": 3, "traffic": {"type": "cbr1"}},
    {"name": "robot", "count": 2, "traffic": {"type": "cbr2"}}]})";

TwtJson
GetPaperGroups()
{
    TwtJson groups;
    const auto show = [](Time time) { return TwtJoin(time.GetMilliSeconds(), "ms"); };
    for (const TwtGroup& group : TwtScenario().groups)
    {
        groups.push_back({{"offset", show(group.offset)},
                          {"interval", show(group.interval)},
                          {"duration", show(group.duration)}});
    }
    return groups;
}

void
ApplySettings(TwtJson& document, const std::vector<std::string>& settings)
{
    // The file's keys for one channel model would be errors under another.
    for (const std::string& setting : settings)
    {
        TwtJson* channel = TwtFindMember(document, "channel");
        const TwtJson* model = channel != nullptr ? TwtFindMember(*channel, "model") : nullptr;
        const std::string prefix = "channel.model=";
        if (channel != nullptr && TwtLower(setting).rfind(prefix, 0) == 0 &&
            (model != nullptr ? *model : TwtJson("discrete")) != setting.substr(prefix.size()))
        {
            *channel = TwtJson::object();
        }
    }
    for (const std::string& setting : settings)
    {
        try
        {
            TwtApplySetting(document, setting);
        }
        catch (const TwtConfigError& error)
        {
            TwtRefuse("--set=", setting.substr(0, 100), ": ", error.what());
        }
    }
}

void
ReadBand(const TwtSetting& setting, TwtRadio& radio)
{
    const std::map<long, WifiPhyBand> bands{{2400, WIFI_PHY_BAND_2_4GHZ},
                                            {5000, WIFI_PHY_BAND_5GHZ},
                                            {6000, WIFI_PHY_BAND_6GHZ}};
    const auto megahertz = [&setting](const char* key, const char* fallback) {
        // No band could be meant in another unit than GHz, and no width in another than MHz.
        if (const TwtSetting value = setting.Get(key, fallback); TwtParseNumber(value.GetText()))
        {
            value.GetJson() = value.GetText() + (std::string_view(key) == "band" ? "GHz" : "MHz");
        }
        return std::lround(
            setting.Get(key, fallback).GetQuantity(TwtQuantity::FREQUENCY, 1e6, 1e14) / 1e6);
    };
    const auto band = bands.find(megahertz("band", "2.4GHz"));
    if (band == bands.end())
    {
        setting.Get("band").Refuse("is not an 802.11ax band; give 2.4GHz, 5GHz or 6GHz");
    }
    radio.band = band->second;
    const long width = megahertz("width", "20MHz");
    if (width != 20 && width != 40 &&
        (radio.band == WIFI_PHY_BAND_2_4GHZ || (width != 80 && width != 160)))
    {
        setting.Get("width").Refuse("is not a width of that band; give 20MHz or 40MHz, or above "
                                    "2.4GHz also 80MHz or 160MHz");
    }
    radio.width = static_cast<uint16_t>(width);
}

void
ReadRadio(const TwtSetting& setting, TwtScenario& scenario)
{
    setting.Allow({"standard",
                   "band",
                   "width",
                   "ru",
                   "streams",
                   "maxPower",
                   "minPower",
                   "powerLevels",
                   "rate",
                   "controlRate",
                   "maxErrorRate",
                   "knowledge"});
    TwtRadio& radio = scenario.radio;
    radio.eht = setting.Has("standard") &&
                setting.Get("standard").GetChoice({"802.11ax", "802.11be"}) == "802.11be";
    if (radio.eht && !twtcompat::HasEht())
    {
        setting.Get("standard")
            .Refuse(TwtJoin("needs a newer ns-3 than this one, ",
                            twtcompat::GetRelease(),
                            "; use 802.11ax, over which restricted TWT runs as a model"));
    }
    ReadBand(setting, radio);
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
    scenario.measuredChannel =
        setting.Get("knowledge", "ideal").GetChoice({"ideal", "measured"}) == "measured";
}

std::vector<TwtGroup>
ReadGroups(const TwtSetting& list)
{
    std::vector<TwtGroup> groups;
    for (const TwtSetting& entry : list.GetEntries(TWT_MAX_GROUPS))
    {
        entry.Allow({"offset", "interval", "duration", "restricted", "uplinkTids", "downlinkTids"});
        const auto read = [&entry](const char* key, const TwtJson& fallback, double minimum) {
            return MicroSeconds(
                (entry.Get(key, fallback).GetTime(minimum, 1800).GetNanoSeconds() + 500) / 1000);
        };
        groups.push_back({read("offset", "0ms", 0),
                          read("interval", nullptr, 1e-6),
                          read("duration", nullptr, 1e-6),
                          TwtReadRestricted(entry)});
    }
    return groups;
}

void
ReadSchedule(const TwtSetting& root, TwtScenario& scenario)
{
    scenario.autoGroups = root.Get("groups").GetJson().is_string() &&
                          root.Get("groups").GetChoice({"auto"}) == "auto";
    if (root.Has("maxAwake"))
    {
        if (!scenario.autoGroups)
        {
            root.Get("maxAwake")
                .Refuse("is for the planner; set \"groups\" to \"auto\", or leave it out");
        }
        scenario.planner.Set("MaxAwake", DoubleValue(root.Get("maxAwake").GetNumber(0.011, 1)));
    }
    TwtReadProtection(root, scenario);
    scenario.declareOnAir =
        root.Has("declare") && root.Get("declare").GetChoice({"profile", "scs"}) == "scs";
    scenario.earlyEnd = root.Get("earlyEnd", true).GetFlag();
    scenario.listenInterval = root.Get("listenInterval", 1).GetWhole(1, UINT16_MAX);
    if (scenario.autoGroups)
    {
        return;
    }
    scenario.groups = ReadGroups(root.Get("groups"));
    try
    {
        TwtCheckGroups(scenario.groups, scenario.block);
    }
    catch (const TwtConfigError& error)
    {
        root.Get("groups").Refuse(error.what());
    }
}

TwtAccess
ReadAccess(const TwtSetting& setting)
{
    const std::vector<std::string> names{"twt", "edca", "edca-rts", "ofdma"};
    return static_cast<TwtAccess>(std::find(names.begin(), names.end(), setting.GetChoice(names)) -
                                  names.begin());
}

ObjectFactory
ReadAllocatorType(const TwtSetting& setting)
{
    if (TypeId tid; TypeId::LookupByNameFailSafe(setting.GetText(), &tid))
    {
        if (!tid.IsChildOf(TwtAllocator::GetTypeId()) || !tid.HasConstructor())
        {
            setting.Refuse("is not a TwtAllocator that can be made; name a concrete subclass");
        }
        return ObjectFactory(tid.GetName());
    }
    const std::string type =
        setting.GetChoice({"dpp", "greedy", "greedy-buffer-unaware", "round-robin", "adaptive"});
    if (type == "dpp" || type == "adaptive")
    {
        return ObjectFactory(type == "dpp" ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
    }
    if (type == "round-robin")
    {
        return ObjectFactory("ns3::TwtRoundRobinAllocator");
    }
    return ObjectFactory("ns3::TwtGreedyAllocator", "BufferAware", BooleanValue(type == "greedy"));
}

ObjectFactory
ReadAllocator(const TwtSetting& setting)
{
    setting.Allow({"type", "objective", "v", "budget", "attributes"});
    ObjectFactory factory = ReadAllocatorType(setting.Get("type", "dpp"));
    const double v = setting.Get("v", 10000).GetNumber(0, 1e15);
    TypeId::AttributeInformation attribute;
    if (setting.Has("objective"))
    {
        const std::string objective = setting.Get("objective").GetChoice({"packets", "bursts"});
        if (factory.GetTypeId().LookupAttributeByName("Objective", &attribute))
        {
            factory.Set("Objective", StringValue(objective));
        }
        else if (objective == "bursts")
        {
            setting.Get("objective")
                .Refuse("is for the adaptive allocator; set allocator.type to adaptive");
        }
    }
    if (factory.GetTypeId().LookupAttributeByName("V", &attribute))
    {
        factory.Set("V", DoubleValue(v));
    }
    factory.Set("EnforceBudget",
                BooleanValue(setting.Get("budget", "enforced").GetChoice({"enforced", "paper"}) ==
                             "enforced"));
    if (!setting.Has("attributes"))
    {
        return factory;
    }

    const TwtSetting attributes = setting.Get("attributes");
    if (!attributes.GetJson().is_object())
    {
        attributes.Refuse("is not an object; write {\"Name\": \"value\"}");
    }
    for (const auto& member : attributes.GetJson().items())
    {
        const TwtSetting value = attributes.Get(member.key());
        const StringValue text(member.value().is_boolean() ? member.value().dump()
                                                           : value.GetText());
        // ns-3 aborts on text that is not a number, so numbers are checked here.
        const bool known = factory.GetTypeId().LookupAttributeByName(member.key(), &attribute);
        if (known && TwtParseNumber(attribute.initialValue->SerializeToString(attribute.checker)))
        {
            value.GetNumber(-1e300, 1e300);
        }
        if (!known || !attribute.checker->CreateValidValue(text))
        {
            value.Refuse("is not an attribute of " + factory.GetTypeId().GetName() +
                         " with such a value; check its GetTypeId()");
        }
        factory.Set(member.key(), text);
    }
    return factory;
}

} // namespace

TwtScenarioFile::TwtScenarioFile(const std::filesystem::path& path,
                                 const std::vector<std::string>& settings,
                                 bool forAir)
    : resolved(TwtParseJson(path.empty() ? PAPER_STATIONS : TwtReadText(path, MAX_MEBIBYTES))),
      folder(path.parent_path())
{
    if (TwtIsPlan(resolved))
    {
        resolved = TwtUnfoldPlan(resolved, folder);
    }
    const TwtSetting root(resolved, "");
    root.Get("groups", GetPaperGroups()); // so that a setting can change one of them
    ApplySettings(resolved, settings);
    root.Get("version", 1).CheckVersion();
    const std::vector<std::string> keys{
        "version",      "duration",   "seed",       "block",
        "access",       "radio",      "channel",    "groups",
        "maxAwake",     "restricted", "protection", "restrictedSupport",
        "quietSupport", "declare",    "earlyEnd",   "listenInterval",
        "powerSave",    "dropBursts", "txopLimit",  "rateManager",
        "stock",        "device",     "sleep",      "grouping",
        "allocator",    "stations"};
    root.Allow(keys);

    scenario.block = root.Get("block", "1ms").GetTime(1e-5, 1);
    scenario.duration = root.Get("duration", "10s").GetTime(scenario.block.GetSeconds(), 1e6);
    seed = root.Get("seed", 1).GetWhole(0, UINT32_MAX);
    scenario.access = ReadAccess(root.Get("access", "twt"));
    ReadRadio(root.Get("radio", TwtJson::object()), scenario);
    TwtReadStockSettings(root, scenario);
    ReadSchedule(root, scenario);
    const std::map<std::string, std::string> groupings{{"greedy", "Greedy"},
                                                       {"round-robin", "RoundRobin"},
                                                       {"exhaustive", "Exhaustive"},
                                                       {"fixed", "Fixed"}};
    const std::string grouping =
        root.Get("grouping", "greedy").GetChoice({"greedy", "round-robin", "exhaustive", "fixed"});
    if (scenario.autoGroups && grouping != "greedy")
    {
        root.Get("grouping")
            .Refuse(
                "cannot go with \"groups\": \"auto\", which chooses the members too; leave it out");
    }
    scenario.grouping = ObjectFactory("ns3::Twt" + groupings.at(grouping) + "Grouping");
    scenario.allocator = ReadAllocator(root.Get("allocator", TwtJson::object()));
    TwtReadStations(root.Get("stations"),
                    folder,
                    grouping == "fixed",
                    root.Has("device") ? std::optional(TwtReadDevice(root.Get("device")))
                                       : std::nullopt,
                    scenario,
                    notes);
    if (root.Has("sleep"))
    {
        TwtReadSleep(root.Get("sleep"), scenario);
    }
    TwtReadChannel(root.Get("channel", TwtJson::object()), folder, scenario);
    root.Allow(keys); // puts the defaults in their places

    if (forAir && scenario.shannon)
    {
        scenario.shannon = false;
        resolved["radio"]["rate"] = "mcs";
        notes.emplace_back(
            "the packet engine always uses the mcs rates; shannon is for --engine=slotted");
    }
    if (!forAir && scenario.measuredChannel)
    {
        scenario.measuredChannel = false;
        notes.emplace_back(
            "the slotted engine knows the channel exactly; \"measured\" is for the packet engine");
    }
    if (grouping != "fixed" &&
        std::any_of(scenario.stations.begin(), scenario.stations.end(), [](const auto& station) {
            return station.group.has_value();
        }))
    {
        notes.emplace_back(
            "the stations' \"group\" is ignored, since the grouping is not \"fixed\"");
    }
}

} // namespace ns3
