// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scenario-file.h"

#include "../common/twt-text.h"
#include "twt-ap-list.h"
#include "twt-bss-settings.h"
#include "twt-plan-file.h"
#include "twt-wall-settings.h"

#include "ns3/twt-error.h"
#include "ns3/twt-multi-bss-scenario.h"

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
    // The file's keys for one channel model would be errors under another, but for its walls.
    for (const std::string& setting : settings)
    {
        TwtJson* channel = TwtFindMember(document, "channel");
        const TwtJson* model = channel != nullptr ? TwtFindMember(*channel, "model") : nullptr;
        const std::string prefix = "channel.model=";
        if (channel != nullptr && TwtLower(setting).rfind(prefix, 0) == 0 &&
            (model != nullptr ? *model : TwtJson("discrete")) != setting.substr(prefix.size()))
        {
            TwtJson kept = TwtJson::object();
            for (const std::string& key : TwtListTgaxKeys())
            {
                if (const TwtJson* value = TwtFindMember(*channel, key))
                {
                    kept[key] = *value;
                }
            }
            *channel = kept;
        }
    }
    for (const std::string& setting : settings)
    {
        try
        {
            TwtApList::Apply(document, setting);
        }
        catch (const TwtConfigError& error)
        {
            TwtRefuse("--set=", setting.substr(0, 100), ": ", error.what());
        }
    }
}

bool
HasPositions(const TwtJson& stations)
{
    return std::any_of(stations.begin(), stations.end(), [](const TwtJson& entry) {
        return TwtFindMember(entry, "position") != nullptr;
    });
}

/// The paper's channel has no distances, and so is no default for neighbours or for places.
void
ChooseChannelModel(TwtJson& bss, bool alone)
{
    const TwtSetting root(bss, "");
    if (!alone || HasPositions(root.Get("stations").GetJson()))
    {
        if (const TwtSetting channel = root.Get("channel", TwtJson::object());
            channel.GetJson().is_object())
        {
            channel.Get("model", "fixed");
        }
    }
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
    const bool hadGroups = root.Has("groups");
    root.Get("groups", GetPaperGroups()); // so that a setting can change one of them
    ApplySettings(resolved, settings);
    if (root.Has("aps"))
    {
        ReadAps(settings, hadGroups, forAir);
    }
    else
    {
        notes = AddBss(resolved, hadGroups, forAir);
        resolved = documents.front();
    }
    seed = root.Get("seed").GetWhole(0, UINT32_MAX);
}

std::vector<std::string>
TwtScenarioFile::AddBss(TwtJson document, bool hadGroups, bool forAir)
{
    if (TwtJson& groups = TwtSetting(document, "").Get("groups", GetPaperGroups()).GetJson();
        !hadGroups && groups == GetPaperGroups() && TwtHasOnlyAgreements(document))
    {
        groups = TwtJson::array();
    }
    std::vector<std::string> found;
    bsss.push_back(TwtReadBss(document, folder, forAir, found));
    documents.push_back(std::move(document));
    return found;
}

void
TwtScenarioFile::ReadAps(const std::vector<std::string>& settings, bool hadGroups, bool forAir)
{
    const TwtApList aps(resolved);
    const bool alone = aps.GetN() == 1;
    if (!alone && !forAir)
    {
        TwtRefuse("aps: ", NO_NEIGHBOURS);
    }
    notes = aps.ListUnused(settings);
    for (std::size_t i = 0; i < aps.GetN(); ++i)
    {
        try
        {
            TwtJson document = aps.GetBss(i);
            ChooseChannelModel(document, alone);
            for (const std::string& note :
                 AddBss(document, hadGroups || aps.Overrides(i, "groups"), forAir))
            {
                notes.push_back(alone ? note : TwtDescribeAp(i, bsss[i].ap.name) + ": " + note);
            }
        }
        catch (const TwtConfigError& error)
        {
            TwtRefuse(aps.Locate(i, error.what()));
        }
    }
    bsss = TwtMultiBssScenario{bsss}.Resolve();
    resolved = aps.Join(documents);
    for (std::size_t i = 0; i < bsss.size(); ++i)
    {
        documents[i]["ssid"] = bsss[i].ap.ssid;
        documents[i]["bssColor"] = bsss[i].ap.color.value_or(0);
    }
}

} // namespace ns3
