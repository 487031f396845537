// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ap-list.h"

#include "../common/twt-text.h"
#include "twt-bss-settings.h"

#include "ns3/twt-error.h"
#include "ns3/twt-multi-bss-scenario.h"

namespace ns3
{

namespace
{

std::vector<std::string>
SplitKey(const std::string& key)
{
    std::vector<std::string> steps;
    std::istringstream text(TwtLower(key));
    for (std::string step; std::getline(text, step, '.');)
    {
        steps.push_back(step);
    }
    return steps;
}

const TwtJson*
Find(const TwtJson* object, const std::string& key)
{
    return object == nullptr ? nullptr : TwtFindMember(*object, key);
}

void
Erase(TwtJson& object, const std::string& key)
{
    for (auto member = object.begin(); object.is_object() && member != object.end(); ++member)
    {
        if (TwtLower(member.key()) == TwtLower(key))
        {
            object.erase(member);
            return;
        }
    }
}

/// Whether an entry sets a dotted key, or a list that holds it.
bool
Sets(const TwtJson& entry, const std::string& key)
{
    const TwtJson* node = &entry;
    for (const std::string& step : SplitKey(key))
    {
        node = node != nullptr && node->is_object() ? Find(node, step) : node;
    }
    return node != nullptr;
}

/// As RFC 7386 has it, but for any letter case: objects merge by key, and null removes one.
void
Merge(TwtJson& target, const TwtJson& patch)
{
    if (!patch.is_object())
    {
        target = patch;
        return;
    }
    if (!target.is_object())
    {
        target = TwtJson::object();
    }
    for (const auto& member : patch.items())
    {
        if (member.value().is_null())
        {
            Erase(target, member.key());
            continue;
        }
        TwtJson* own = TwtFindMember(target, member.key());
        Merge(own != nullptr ? *own : target[member.key()], member.value());
    }
}

/// Gives a list of the scenario's to the entries that have none, and returns their places.
std::vector<std::size_t>
HandDown(TwtJson& document, const std::string& key)
{
    std::vector<std::size_t> heirs;
    TwtJson& aps = *TwtFindMember(document, "aps");
    const TwtJson* list = TwtFindMember(document, key);
    for (std::size_t i = 0; list != nullptr && aps.is_array() && i < aps.size(); ++i)
    {
        if (aps[i].is_object() && TwtFindMember(aps[i], key) == nullptr)
        {
            aps[i][key] = *list;
            heirs.push_back(i);
        }
    }
    return heirs;
}

/// Leaves the stations in the entries alone.
void
HandDownStations(TwtJson& document)
{
    if (HandDown(document, "stations").empty() && TwtFindMember(document, "stations") != nullptr)
    {
        TwtRefuse("stations: every entry of \"aps\" has its own stations, so these belong to no "
                  "AP; leave them out, or add an entry without stations for them");
    }
    Erase(document, "stations");
}

/// One BSS's part in Factor(): an object of its resolved scenario, and the same of its entry.
struct Part
{
    const TwtJson* resolved;
    const TwtJson* given;            ///< null if the entry has none
    TwtJson own = TwtJson::object(); ///< what the joined scenario's entry is to have
};

/// Returns what some objects have in common, and leaves each the rest.
TwtJson
Factor(std::vector<Part>& parts)
{
    TwtJson common = TwtJson::object();
    TwtJson keys = TwtJson::object();
    for (const Part& part : parts)
    {
        keys.update(*part.resolved);
    }
    for (const auto& member : keys.items())
    {
        const std::string& key = member.key();
        std::vector<Part> inner;
        bool objects = true;
        bool shared = true;
        const TwtJson* inherited = nullptr;
        for (const Part& part : parts)
        {
            const Part& one =
                inner.emplace_back(Part{Find(part.resolved, key), Find(part.given, key)});
            objects = objects && one.resolved != nullptr && one.resolved->is_object();
            inherited = inherited == nullptr && one.given == nullptr ? one.resolved : inherited;
            shared = shared && one.resolved != nullptr &&
                     (one.given != nullptr || *one.resolved == *inherited);
        }
        shared = shared && inherited != nullptr;
        if (objects || shared)
        {
            common[key] = objects ? Factor(inner) : *inherited;
        }
        for (std::size_t i = 0; i < parts.size(); ++i)
        {
            const Part& one = inner[i];
            if (objects ? !one.own.empty()
                        : one.resolved != nullptr && (!shared || one.given != nullptr))
            {
                parts[i].own[key] = objects ? one.own : *one.resolved;
            }
        }
    }
    return common;
}

/// The keys that are about the whole run, each with the reason.
const std::vector<std::pair<const char*, const char*>> SHARED_KEYS{
    {"version", "a file has one format"},
    {"seed", "ns-3 has one run number, from which each BSS gets streams of its own"},
    {"duration", "all BSSs are measured together"}};

/// The number that the value of such a key stands for, however it is written.
int64_t
ReadShared(const TwtSetting& setting, const std::string& key)
{
    return key == "duration" ? setting.GetTime(0, 1e6).GetNanoSeconds()
                             : static_cast<int64_t>(setting.GetWhole(0, UINT32_MAX));
}

} // namespace

void
TwtApList::Apply(TwtJson& document, const std::string& setting)
{
    const auto steps = SplitKey(setting.substr(0, setting.find('=')));
    if (TwtFindMember(document, "aps") == nullptr || steps.empty())
    {
        TwtApplySetting(document, setting);
        return;
    }
    const auto enters = [&steps](const char* key) {
        return steps[0] == "aps" && std::count(steps.begin(), steps.end() - 1, key) > 0;
    };
    if (steps[0] == "stations" || enters("stations"))
    {
        HandDownStations(document);
    }
    const auto heirs = enters("groups") ? HandDown(document, "groups") : std::vector<std::size_t>();
    TwtApplySetting(document, steps[0] == "stations" ? "aps.*." + setting : setting);
    for (std::size_t heir : heirs)
    {
        // Those that the setting has left alone go on to follow the scenario's.
        if (TwtJson& entry = (*TwtFindMember(document, "aps"))[heir];
            entry.is_object() && entry["groups"] == *TwtFindMember(document, "groups"))
        {
            entry.erase("groups");
        }
    }
}

TwtApList::TwtApList(TwtJson document)
{
    const TwtSetting root(document, "");
    std::vector<std::string> keys = TwtListScenarioKeys();
    root.Allow(keys);
    keys.erase(std::find(keys.begin(), keys.end(), "aps"));
    for (const char* key : {"name", "position", "ssid"})
    {
        if (root.Has(key))
        {
            root.Get(key).Refuse("belongs to one AP; move it into an entry of \"aps\"");
        }
    }
    for (const TwtSetting& entry : root.Get("aps").GetEntries(TwtMultiBssScenario::MAX_BSSS))
    {
        entry.Allow(keys);
    }
    HandDownStations(document);
    for (const TwtSetting& entry : root.Get("aps").GetEntries(TwtMultiBssScenario::MAX_BSSS))
    {
        entry.Get("position");
        entry.Get("stations");
        m_entries.push_back(entry.GetJson());
    }
    document.erase("aps");
    m_common = std::move(document);
    ShareKeys();
}

void
TwtApList::ShareKeys()
{
    for (const auto& [key, reason] : SHARED_KEYS)
    {
        const bool everywhere =
            std::all_of(m_entries.begin(), m_entries.end(), [key = key](const TwtJson& entry) {
                return entry.contains(key);
            });
        const TwtJson usual = key == std::string("duration")
                                  ? TwtJson(TwtJoin(TwtScenario().duration.GetSeconds(), "s"))
                                  : TwtJson(1);
        const bool given = m_common.contains(key) || !everywhere;
        const TwtJson value = m_common.value(key, everywhere ? m_entries.front()[key] : usual);
        m_common[key] = value;
        const int64_t number =
            ReadShared({m_common[key], TwtJoin(given ? "" : "aps.1.", key)}, key);
        for (std::size_t i = 0; i < m_entries.size(); ++i)
        {
            if (const TwtSetting entry(m_entries[i], TwtJoin("aps.", i + 1));
                entry.Has(key) && ReadShared(entry.Get(key), key) != number)
            {
                entry.Get(key).Refuse(TwtJoin("differs from the ",
                                              value.dump(),
                                              " of ",
                                              given ? "the scenario" : "aps.1",
                                              ", but ",
                                              reason,
                                              "; give it once, outside \"aps\""));
            }
            m_entries[i].erase(key);
        }
    }
}

std::size_t
TwtApList::GetN() const
{
    return m_entries.size();
}

TwtJson
TwtApList::GetBss(std::size_t ap) const
{
    const TwtJson& entry = m_entries[ap];
    TwtJson bss = m_common;
    // What is meant for the scenario's kind of groups would be an error beside the other kind.
    if (entry.contains("groups") && entry["groups"].is_string() != bss["groups"].is_string())
    {
        for (const char* key : {"maxAwake", "individual", "restricted", "grouping"})
        {
            bss.erase(key);
        }
    }
    Merge(bss, entry);
    return bss;
}

bool
TwtApList::Overrides(std::size_t ap, const std::string& key) const
{
    return Sets(m_entries[ap], key);
}

std::string
TwtApList::Locate(std::size_t ap, const std::string& message) const
{
    const std::string key = message.substr(0, message.find(": "));
    const bool keyed = key.find(' ') == std::string::npos;
    return TwtJoin("aps.",
                   ap + 1,
                   !keyed               ? ": "
                   : Overrides(ap, key) ? "."
                                        : " inherits ",
                   message);
}

std::vector<std::string>
TwtApList::ListUnused(const std::vector<std::string>& settings) const
{
    std::vector<std::string> notes;
    for (const std::string& setting : settings)
    {
        const std::string key = setting.substr(0, setting.find('='));
        const bool followed =
            std::any_of(settings.begin(), settings.end(), [&setting](const std::string& other) {
                return other.find("." + setting) != std::string::npos;
            });
        if (!followed && SplitKey(key).front() != "stations" &&
            std::all_of(m_entries.begin(), m_entries.end(), [&key](const TwtJson& entry) {
                return Sets(entry, key);
            }))
        {
            notes.push_back(TwtJoin("every AP has its own ",
                                    TwtMakePrintable(key),
                                    ", which overrides the scenario's; to change theirs, set aps.",
                                    TwtMakePrintable(key)));
        }
    }
    return notes;
}

TwtJson
TwtApList::Join(const std::vector<TwtJson>& bsss) const
{
    std::vector<Part> parts;
    for (std::size_t i = 0; i < bsss.size(); ++i)
    {
        parts.push_back({&bsss[i], &m_entries[i]});
    }
    TwtJson whole = Factor(parts);
    for (Part& part : parts)
    {
        TwtSetting(part.own, "").Allow(TwtListScenarioKeys());
        whole["aps"].push_back(part.own);
    }
    TwtSetting(whole, "").Allow(TwtListScenarioKeys());
    return whole;
}

} // namespace ns3
