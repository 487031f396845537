// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-settings.h"

#include "twt-device-settings.h"
#include "twt-radio-settings.h"
#include "twt-traffic-settings.h"

#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <complex>

namespace ns3
{

namespace
{

constexpr std::size_t MAX_FLOWS = 64;

void
ReadAgreements(const TwtSetting& entry,
               const TwtScenario& scenario,
               TwtStationProfile& profile,
               std::vector<std::string>& notes)
{
    const bool any =
        entry.Has("agreements") && entry.Get("agreements").GetJson() != TwtJson::array();
    if (!any && profile.twt && !scenario.autoGroups && scenario.groups.empty())
    {
        profile.twt = false;
        if (scenario.access == TwtAccess::TWT)
        {
            notes.push_back(
                TwtJoin("the stations named ",
                        TwtMakePrintable(profile.name),
                        " have no agreements and there is no group, so they run without TWT"));
        }
    }
    if (!any)
    {
        return;
    }
    const TwtSetting list = entry.Get("agreements");
    if (!profile.twt || entry.Has("group"))
    {
        list.Refuse("cannot go with a group or with \"twt\": false; leave one of them out");
    }
    if (list.GetJson().is_array() && list.GetJson().size() > TWT_MAX_FLOWS)
    {
        list.Refuse(TwtJoin("the station ",
                            TwtMakePrintable(profile.name),
                            " can hold at most ",
                            +TWT_MAX_FLOWS,
                            " agreements; leave some out"));
    }
    for (const TwtSetting& terms :
         list.GetJson().is_object() ? std::vector{list} : list.GetEntries(TWT_MAX_FLOWS))
    {
        terms.Allow({"interval", "duration", "trigger", "announced", "offset", "link"});
        // The limits of frames and devices are checked later, by messages that name the station.
        const auto read = [&terms](const char* key, double minimum) {
            return MicroSeconds((terms.Get(key).GetTime(minimum, 1e9).GetNanoSeconds() + 500) /
                                1000);
        };
        profile.agreements.push_back(
            {read("interval", 1e-6),
             read("duration", 1e-6),
             terms.Get("trigger", false).GetFlag(),
             terms.Get("announced", false).GetFlag(),
             terms.Has("offset") ? std::optional(read("offset", 0)) : std::nullopt,
             TwtReadLink(terms, scenario)});
    }
}

/// Keeps saturated flows to half of the buffer, so that they overflow nothing.
void
LimitBacklogs(const TwtStationProfile& profile)
{
    const auto flows = profile.GetFlows();
    for (const auto& flow : flows)
    {
        if (flow->GetBacklog() > 0)
        {
            flow->SetAttribute("Backlog",
                               UintegerValue(std::clamp<uint64_t>(profile.buffer / 2 / flows.size(),
                                                                  1,
                                                                  flow->GetBacklog())));
        }
    }
}

} // namespace

std::pair<double, double>
TwtReadPosition(const TwtSetting& position, uint64_t index, uint64_t count)
{
    const auto axes = position.GetEntries(2);
    const std::complex first(axes.front().GetNumber(-1e4, 1e4), axes.back().GetNumber(-1e4, 1e4));
    if (axes.size() != 2 || std::abs(first) < 1 - 1e-9)
    {
        position.Refuse("will not do; give [x, y] in metres, at least 1 m from the AP at [0, 0]");
    }
    const auto place =
        first * std::polar(1.0, 2 * M_PI * static_cast<double>(index) / static_cast<double>(count));
    return {place.real(), place.imag()};
}

void
TwtReadStations(const TwtSetting& list,
                const std::filesystem::path& folder,
                bool fixedGroups,
                const std::optional<TwtDeviceProfile>& device,
                TwtScenario& scenario,
                std::vector<std::string>& notes)
{
    std::vector<Ptr<TwtTraffic>> silent;
    uint32_t largestPacket = 1;
    for (const TwtSetting& entry : list.GetEntries(TWT_MAX_STATIONS))
    {
        entry.Allow({"name",
                     "count",
                     "weight",
                     "averagePower",
                     "buffer",
                     "group",
                     "position",
                     "twt",
                     "device",
                     "battery",
                     "width",
                     "streams",
                     "maxPower",
                     "listenInterval",
                     "agreements",
                     "latency",
                     "traffic"});
        TwtStationProfile profile;
        uint32_t packetSize = 1;
        const TwtSetting traffic = entry.Get("traffic", TwtJson::object());
        const auto flows =
            traffic.GetJson().is_array() ? traffic.GetEntries(MAX_FLOWS) : std::vector{traffic};
        const std::string type = TwtReadTrafficType(flows.front());
        if (entry.Has("latency"))
        {
            profile.latency = entry.Get("latency").GetTime(1e-6, 86400);
        }
        for (const TwtSetting& flow : flows)
        {
            // A flow that can have a deadline, and names none, has the station's latency.
            if (const std::string kind = TwtReadTrafficType(flow);
                profile.latency && kind != "none" && kind != "saturated" && kind != "tcp")
            {
                flow.Get("deadline", entry.Get("latency").GetJson());
            }
            const auto source = TwtReadFlow(flow, folder, scenario, notes);
            (profile.traffic ? profile.moreTraffic.emplace_back() : profile.traffic) = source;
            if (TwtReadTrafficType(flow) == "none")
            {
                silent.push_back(source);
            }
            else
            {
                packetSize = std::max(packetSize, source->GetPacketSize());
            }
        }
        profile.twt = !entry.Has("twt") || entry.Get("twt").GetFlag();
        profile.name = entry.Get("name", type).GetText();
        if (profile.name.size() > 200)
        {
            entry.Get("name").Refuse("is longer than 200 bytes; shorten it");
        }
        const uint64_t count = entry.Get("count", 1).GetWhole(0, TWT_MAX_STATIONS);
        largestPacket = count > 0 ? std::max(largestPacket, packetSize) : largestPacket;
        profile.weight = entry.Get("weight", 1).GetNumber(0, 1e9);
        profile.averagePower =
            entry.Get("averagePower", "0.05W").GetQuantity(TwtQuantity::POWER, 1e-9, 1e6);
        profile.buffer = entry.Get("buffer", type == "bernoulli" ? 50 : 500).GetWhole(1, 1000000);
        LimitBacklogs(profile);
        for (const auto& flow : profile.GetFlows())
        {
            if (const auto reverse = flow->MakeReverseFlow())
            {
                profile.moreTraffic.push_back(reverse);
            }
        }
        profile.device = entry.Has("device") ? TwtReadDevice(entry.Get("device")) : device;
        profile.battery =
            entry.Has("battery") ? TwtReadBattery(entry.Get("battery"), profile.GetDevice()) : 0;
        TwtReadOwnRadio(entry, scenario.radio, profile);
        ReadAgreements(entry, scenario, profile, notes);
        if ((fixedGroups && profile.JoinsGroup()) || entry.Has("group"))
        {
            const auto groups = scenario.autoGroups ? TWT_MAX_GROUPS : scenario.groups.size();
            profile.group = entry.Get("group").GetWhole(1, groups) - 1;
        }
        for (uint64_t i = 0; i < count && entry.Has("position"); ++i)
        {
            scenario.positions.push_back(TwtReadPosition(entry.Get("position"), i, count));
        }
        scenario.stations.insert(scenario.stations.end(), count, profile);
        if (scenario.stations.size() > TWT_MAX_STATIONS)
        {
            list.Refuse(TwtJoin("more than ",
                                TWT_MAX_STATIONS,
                                " stations cannot associate; lower a count"));
        }
    }
    // An allocator that ignores backlogs still weighs a silent station by its packet size.
    for (const auto& traffic : silent)
    {
        traffic->SetAttribute("PacketSize", UintegerValue(largestPacket));
    }
    if (!scenario.positions.empty() && scenario.positions.size() != scenario.stations.size())
    {
        list.Refuse("only some entries have a position; give one to all, or to none");
    }
    if (scenario.stations.empty())
    {
        list.Refuse("every count is 0; raise one");
    }
    if (scenario.access == TwtAccess::TWT &&
        std::none_of(scenario.stations.begin(), scenario.stations.end(), [](const auto& station) {
            return station.twt;
        }))
    {
        list.Refuse(scenario.groups.empty() ? "none has agreements, and there is no group; add "
                                              "agreements or a group, or set \"access\" to edca"
                                            : "all have \"twt\": false; give at least one station "
                                              "TWT, or set \"access\" to edca");
    }
}

} // namespace ns3
