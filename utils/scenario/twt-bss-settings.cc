// SPDX-License-Identifier: GPL-2.0-only

#include "twt-bss-settings.h"

#include "../../model/compat/twt-compat.h"
#include "../common/twt-text.h"
#include "twt-ap-settings.h"
#include "twt-channel-settings.h"
#include "twt-device-settings.h"
#include "twt-radio-settings.h"
#include "twt-restricted-settings.h"
#include "twt-station-settings.h"
#include "twt-stock-settings.h"
#include "twt-traffic-settings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"

#include <cmath>
#include <set>

namespace ns3
{

namespace
{

std::vector<TwtGroup>
ReadGroups(const TwtSetting& list, const TwtScenario& scenario)
{
    std::vector<TwtGroup> groups;
    if (list.GetJson() == TwtJson::array())
    {
        return groups;
    }
    for (const TwtSetting& entry : list.GetEntries(TWT_MAX_GROUPS))
    {
        entry.Allow(
            {"offset", "interval", "duration", "restricted", "uplinkTids", "downlinkTids", "link"});
        const auto read = [&entry](const char* key, const TwtJson& fallback, double minimum) {
            return MicroSeconds((entry.Get(key, fallback)
                                     .GetTime(minimum, TWT_MAX_INTERVAL_US / 1e6)
                                     .GetNanoSeconds() +
                                 500) /
                                1000);
        };
        groups.push_back({read("offset", "0ms", 0),
                          read("interval", nullptr, 1e-6),
                          read("duration", nullptr, 1e-6),
                          TwtReadRestricted(entry),
                          TwtReadLink(entry, scenario)});
    }
    return groups;
}

void
ReadBeacons(const TwtSetting& root, TwtScenario& scenario)
{
    if (root.Has("beaconInterval"))
    {
        constexpr int64_t tuUs = 1024;
        const Time interval = root.Get("beaconInterval").GetTime(0.02, 10.24);
        scenario.beaconInterval =
            MicroSeconds((interval.GetMicroSeconds() + tuUs / 2) / tuUs * tuUs);
    }
    scenario.dtimPeriod =
        root.Has("dtimPeriod") ? root.Get("dtimPeriod").GetWhole(1, UINT8_MAX) : 1;
}

/// Whether any station of a scenario asks for agreements of its own.
bool
HasAgreements(TwtJson& document)
{
    TwtJson* entries = TwtFindMember(document, "stations");
    return entries != nullptr && entries->is_array() &&
           std::any_of(entries->begin(), entries->end(), [](TwtJson& entry) {
               return TwtFindMember(entry, "agreements") != nullptr;
           });
}

/// Whether a part of a scenario has a flow of a type that the paper's allocator was not made for:
/// its blocks and narrow RUs suit neither small packets nor ones that wait for an answer.
bool
HasEverydayTraffic(TwtJson& part)
{
    const std::set<std::string> types{"voip", "gaming", "onoff", "request", "tcp"};
    if (const TwtJson* type = TwtFindMember(part, "type"); type != nullptr && type->is_string())
    {
        return types.count(TwtLower(TwtTrim(type->get<std::string>()))) > 0;
    }
    return part.is_structured() && std::any_of(part.begin(), part.end(), &HasEverydayTraffic);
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
    if (root.Has("individual"))
    {
        if (!scenario.autoGroups)
        {
            root.Get("individual")
                .Refuse("is for the planner; set \"groups\" to \"auto\", or leave it out");
        }
        scenario.planner.Set("Individual", BooleanValue(root.Get("individual").GetFlag()));
    }
    TwtReadProtection(root, scenario);
    const std::string declare =
        root.Has("declare") ? root.Get("declare").GetChoice({"profile", "scs", "none"}) : "profile";
    scenario.declareOnAir = declare == "scs";
    scenario.declareNothing = declare == "none";
    scenario.earlyEnd = root.Get("earlyEnd", true).GetFlag();
    scenario.listenInterval = root.Get("listenInterval", 1).GetWhole(1, UINT16_MAX);
    ReadBeacons(root, scenario);
    if (scenario.autoGroups)
    {
        return;
    }
    scenario.groups = ReadGroups(root.Get("groups"), scenario);
    try
    {
        if (!scenario.groups.empty())
        {
            TwtCheckGroups(scenario.groups, scenario.block);
        }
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
ReadAllocator(const TwtSetting& setting, const char* defaultType)
{
    setting.Allow({"type", "objective", "v", "budget", "attributes"});
    ObjectFactory factory = ReadAllocatorType(setting.Get("type", defaultType));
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
                         " with such a value; see the attributes in that class's GetTypeId()");
        }
        factory.Set(member.key(), text);
    }
    return factory;
}

} // namespace

std::vector<std::string>
TwtListScenarioKeys()
{
    return {"version",
            "name",
            "position",
            "ssid",
            "bssColor",
            "duration",
            "seed",
            "block",
            "access",
            "coordination",
            "radio",
            "channel",
            "groups",
            "maxAwake",
            "restricted",
            "protection",
            "restrictedSupport",
            "quietSupport",
            "declare",
            "earlyEnd",
            "listenInterval",
            "beaconInterval",
            "dtimPeriod",
            "powerSave",
            "dropBursts",
            "txopLimit",
            "rateManager",
            "stock",
            "device",
            "sleep",
            "grouping",
            "allocator",
            "server",
            "individual",
            "stations",
            "aps"};
}

bool
TwtHasOnlyAgreements(TwtJson& document)
{
    TwtJson* entries = TwtFindMember(document, "stations");
    return HasAgreements(document) &&
           std::all_of(entries->begin(), entries->end(), [](TwtJson& entry) {
               return TwtFindMember(entry, "agreements") != nullptr ||
                      (TwtFindMember(entry, "twt") != nullptr &&
                       !TwtSetting(entry, "stations").Get("twt").GetFlag());
           });
}

TwtScenario
TwtReadBss(TwtJson& resolved,
           const std::filesystem::path& folder,
           bool forAir,
           std::vector<std::string>& notes)
{
    TwtScenario scenario;
    const TwtSetting root(resolved, "");
    root.Get("version", 1).CheckVersion();
    const std::vector<std::string> keys = TwtListScenarioKeys();
    root.Allow(keys);

    scenario.block = root.Get("block", "1ms").GetTime(1e-5, 1);
    scenario.duration = root.Get("duration", "10s").GetTime(scenario.block.GetSeconds(), 1e6);
    root.Get("seed", 1).GetWhole(0, UINT32_MAX);
    scenario.access = ReadAccess(root.Get("access", "twt"));
    TwtReadRadio(root.Get("radio", TwtJson::object()), scenario);
    TwtReadAp(root, scenario);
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
    // The paper's allocator would give the one station of an individual period a single RU.
    const bool adaptive = HasAgreements(resolved) || HasEverydayTraffic(resolved);
    scenario.allocator =
        ReadAllocator(root.Get("allocator", TwtJson::object()), adaptive ? "adaptive" : "dpp");
    if (root.Has("server"))
    {
        scenario.server = TwtReadServer(root.Get("server"));
    }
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
    if (const TwtSetting channel = root.Get("channel", TwtJson::object());
        root.Get("radio").Has("links") && channel.GetJson().is_object())
    {
        channel.Get("model",
                    "fixed"); // also for a list of one, so that it compares with longer ones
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
    return scenario;
}

} // namespace ns3
