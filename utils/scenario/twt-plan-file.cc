// SPDX-License-Identifier: GPL-2.0-only

#include "twt-plan-file.h"

#include "twt-station-settings.h"

#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

TwtJson
UnfoldGroups(const TwtSetting& list)
{
    TwtJson groups = TwtJson::array();
    for (const TwtSetting& group :
         list.GetJson() == groups ? std::vector<TwtSetting>() : list.GetEntries(TWT_MAX_GROUPS))
    {
        const auto show = [&group](const char* key) {
            return TwtJoin(std::llround(group.Get(key).GetNumber(0, 1e6) * 1e6), "us");
        };
        groups.push_back({{"offset", show("first_start_s")},
                          {"interval", show("interval_s")},
                          {"duration", show("duration_s")}});
        for (const auto& [from, to] : {std::pair{"restricted", "restricted"},
                                       {"uplink_tids", "uplinkTids"},
                                       {"downlink_tids", "downlinkTids"}})
        {
            if (group.Has(from))
            {
                groups.back()[to] = group.Get(from).GetJson();
            }
        }
    }
    return groups;
}

TwtJson
UnfoldStations(const TwtSetting& entries, const TwtSetting& planned)
{
    const std::vector<TwtSetting> places = planned.GetEntries(TWT_MAX_STATIONS);
    TwtJson stations = TwtJson::array();
    for (const TwtSetting& entry : entries.GetEntries(TWT_MAX_STATIONS))
    {
        const uint64_t count = entry.Get("count", 1).GetWhole(0, TWT_MAX_STATIONS);
        for (uint64_t i = 0; i < count && stations.size() <= places.size(); ++i)
        {
            TwtJson station = entry.GetJson();
            station["count"] = 1;
            // A station without TWT, or with agreements of its own, is in no group.
            if (const TwtJson& place = places[stations.size() % places.size()].GetJson();
                station.value("twt", TwtJson()) != false &&
                !(place.contains("group") && place["group"].is_null()))
            {
                station["group"] = places[stations.size() % places.size()].Get("group").GetJson();
            }
            if (entry.Has("position"))
            {
                const auto [x, y] = TwtReadPosition(entry.Get("position"), i, count);
                station["position"] = {x, y};
            }
            stations.push_back(station);
        }
    }
    if (stations.size() != places.size())
    {
        planned.Refuse("are not as many as the plan's scenario has; plan again");
    }
    return stations;
}

} // namespace

bool
TwtIsPlan(const TwtJson& document)
{
    return document.contains("scenario") && document.contains("predicted_pps");
}

void
TwtNoteFolder(TwtJson& plan, const std::filesystem::path& files, const std::filesystem::path& out)
{
    const TwtJson& stations = plan["scenario"]["stations"];
    if (plan["scenario"]["channel"].contains("file") ||
        std::any_of(stations.begin(), stations.end(), [](const TwtJson& entry) {
            const TwtJson& traffic = entry["traffic"];
            return traffic.contains("file") ||
                   std::any_of(traffic.begin(), traffic.end(), [](const TwtJson& flow) {
                       return flow.contains("file");
                   });
        }))
    {
        plan["folder"] = std::filesystem::proximate(files / ".", out).string();
    }
}

TwtJson
TwtUnfoldPlan(TwtJson plan, std::filesystem::path& folder)
{
    const TwtSetting root(plan, "");
    root.Get("version").CheckVersion();
    folder /= root.Get("folder", ".").GetText();
    const TwtJson groups = UnfoldGroups(root.Get("groups"));
    const TwtJson stations =
        UnfoldStations(root.Get("scenario").Get("stations"), root.Get("stations"));
    TwtJson scenario = root.Get("scenario").GetJson();
    scenario["groups"] = groups;
    scenario["grouping"] = "fixed";
    scenario["stations"] = stations;
    scenario.erase("maxAwake");
    scenario.erase("restricted");
    return scenario;
}

} // namespace ns3
