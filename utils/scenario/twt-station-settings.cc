// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-settings.h"

#include "twt-device-settings.h"
#include "twt-radio-settings.h"
#include "twt-traffic-trace.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-error.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-video-traffic.h"
#include "ns3/uinteger.h"

#include <complex>

namespace ns3
{

namespace
{

constexpr double MAX_SECONDS = 86400;
constexpr std::size_t MAX_FLOWS = 64;

/// What a flow is read in.
struct Context
{
    const std::filesystem::path& folder;
    const TwtScenario& scenario;
    std::vector<std::string>& notes;
};

/// Requires a flow with none but the keys of its type and those of all types.
void
Allow(const TwtSetting& setting, std::vector<std::string> keys)
{
    keys.insert(keys.begin(), "type");
    keys.insert(keys.end(), {"packetSize", "direction", "ac"});
    setting.Allow(keys);
}

UintegerValue
ReadPacketSize(const TwtSetting& setting, uint32_t fallback)
{
    return {setting.Get("packetSize", fallback).GetWhole(1, TwtTraffic::MAX_PACKET_SIZE)};
}

Ptr<TwtTraffic>
Finish(Ptr<TwtTraffic> traffic,
       const TwtSetting& setting,
       const TwtJson& deadline,
       uint32_t packetSize)
{
    traffic->SetAttribute("Deadline",
                          TimeValue(setting.Get("deadline", deadline).GetTime(1e-6, MAX_SECONDS)));
    traffic->SetAttribute("PacketSize", ReadPacketSize(setting, packetSize));
    return traffic;
}

Ptr<TwtTraffic>
ReadVideo(const TwtSetting& setting)
{
    Allow(setting, {"rate", "deadline"});
    const auto traffic = CreateObject<TwtVideoTraffic>();
    const double rate = setting.Get("rate", "12Mbps").GetQuantity(TwtQuantity::RATE, 1, 1e10);
    traffic->SetAttribute("Rate", DataRateValue(DataRate(std::llround(rate))));
    return Finish(traffic, setting, "30ms", 1500);
}

template <typename Source = TwtCbrTraffic>
Ptr<TwtTraffic>
ReadCbr(const TwtSetting& setting, const TwtJson& bytes, const TwtJson& period)
{
    Allow(setting, {"bytes", "period", "deadline"});
    const auto traffic = CreateObject<Source>();
    traffic->SetAttribute("Bytes",
                          UintegerValue(setting.Get("bytes", bytes).GetWhole(1, 1000000000)));
    traffic->SetAttribute("Period",
                          TimeValue(setting.Get("period", period).GetTime(1e-5, MAX_SECONDS)));
    return Finish(traffic, setting, TwtJson(setting.Get("period").GetJson()), 1500);
}

Ptr<TwtTraffic>
ReadBernoulli(const TwtSetting& setting, Time block)
{
    Allow(setting, {"batch", "probability", "deadline"});
    const auto traffic = CreateObject<TwtBernoulliTraffic>();
    traffic->SetAttribute("Batch", UintegerValue(setting.Get("batch", 10).GetWhole(1, 1000000)));
    traffic->SetAttribute("Probability",
                          DoubleValue(setting.Get("probability", 0.7).GetNumber(0, 1)));
    traffic->SetAttribute("Period", TimeValue(block));
    return Finish(traffic, setting, "10ms", 500);
}

/// Notes what would make a run unlike its trace.
void
NoteTrace(const TwtTrafficTrace& trace,
          const std::string& name,
          uint32_t packetSize,
          const Context& context)
{
    double bytes = 0;
    double padded = 0;
    for (const auto& burst : trace.bursts)
    {
        if (burst.timeNs < context.scenario.duration.GetNanoSeconds())
        {
            bytes += static_cast<double>(burst.bytes);
            padded += std::ceil(static_cast<double>(burst.bytes) / packetSize) * packetSize;
        }
    }
    if (bytes == 0)
    {
        context.notes.push_back(TwtJoin(
            name,
            " gives no traffic: it has no bytes before the run ends, and its first row is at ",
            static_cast<double>(trace.bursts.front().timeNs) * 1e-9,
            " s; check its unit of time, or set \"fromFirstRow\": true"));
    }
    else if (padded > 1.5 * bytes)
    {
        context.notes.push_back(TwtJoin("padding to packets of ",
                                        packetSize,
                                        " bytes makes the load of ",
                                        name,
                                        " ",
                                        std::round(10 * padded / bytes) / 10,
                                        " times its own; lower \"packetSize\""));
    }
}

Ptr<TwtTraffic>
ReadTrace(const TwtSetting& setting, const Context& context)
{
    std::vector<std::string> keys = TwtTrafficTrace::KEYS;
    keys.emplace_back("deadline");
    Allow(setting, keys);
    const auto trace = TwtTrafficTrace::Read(setting, context.folder);
    const auto traffic = CreateObject<TwtTraceTraffic>();
    uint64_t largest = 1;
    for (const auto& [timeNs, bytes] : trace.bursts)
    {
        traffic->AddBurst(NanoSeconds(timeNs), bytes);
        largest = std::max(largest, bytes);
    }
    // Each packet of a capture stays one, unless a network card has merged them.
    Finish(traffic,
           setting,
           "30ms",
           trace.packets && largest <= TwtTraffic::MAX_PACKET_SIZE ? largest : 1500);
    NoteTrace(trace,
              "the trace " + setting.Get("file").GetText(),
              traffic->GetPacketSize(),
              context);
    return traffic;
}

Ptr<TwtTraffic>
ReadSaturated(const TwtSetting& setting)
{
    Allow(setting, {});
    const auto traffic = CreateObject<TwtSaturatedTraffic>();
    traffic->SetAttribute("PacketSize", ReadPacketSize(setting, 1500));
    return traffic;
}

Ptr<TwtTraffic>
ReadNone(const TwtSetting& setting)
{
    setting.Allow({"type"});
    const auto traffic = CreateObject<TwtTraceTraffic>();
    traffic->SetAttribute("Deadline", TimeValue(Seconds(MAX_SECONDS)));
    return traffic;
}

Ptr<TwtTraffic>
ReadTraffic(const TwtSetting& setting, const std::string& type, const Context& context)
{
    if (type == "bv")
    {
        return ReadVideo(setting);
    }
    if (type == "cbr")
    {
        return ReadCbr(setting, nullptr, nullptr);
    }
    if (type == "poisson")
    {
        return ReadCbr<TwtPoissonTraffic>(setting, nullptr, nullptr);
    }
    if (type == "saturated")
    {
        return ReadSaturated(setting);
    }
    if (type == "cbr1")
    {
        return ReadCbr(setting, 3000, "150ms");
    }
    if (type == "cbr2")
    {
        return ReadCbr(setting, 40000, "90ms");
    }
    if (type == "bernoulli")
    {
        return ReadBernoulli(setting, context.scenario.block);
    }
    return type == "trace" ? ReadTrace(setting, context) : ReadNone(setting);
}

std::string
ReadType(const TwtSetting& flow)
{
    return flow.Get("type", "bv")
        .GetChoice(
            {"bv", "cbr", "cbr1", "cbr2", "poisson", "saturated", "bernoulli", "trace", "none"});
}

Ptr<TwtTraffic>
ReadFlow(const TwtSetting& setting, const Context& context)
{
    const auto traffic = ReadTraffic(setting, ReadType(setting), context);
    if (setting.Has("direction"))
    {
        traffic->SetAttribute(
            "Downlink",
            BooleanValue(setting.Get("direction").GetChoice({"uplink", "downlink"}) == "downlink"));
    }
    if (setting.Has("ac"))
    {
        const std::map<std::string, uint8_t> priorities{{"BE", 0}, {"BK", 1}, {"VI", 5}, {"VO", 6}};
        traffic->SetAttribute(
            "UserPriority",
            UintegerValue(priorities.at(setting.Get("ac").GetChoice({"BE", "BK", "VI", "VO"}))));
    }
    return traffic;
}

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
        terms.Allow({"interval", "duration", "trigger", "announced", "offset"});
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
             terms.Has("offset") ? std::optional(read("offset", 0)) : std::nullopt});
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
                     "traffic"});
        TwtStationProfile profile;
        uint32_t packetSize = 1;
        const TwtSetting traffic = entry.Get("traffic", TwtJson::object());
        const auto flows =
            traffic.GetJson().is_array() ? traffic.GetEntries(MAX_FLOWS) : std::vector{traffic};
        const std::string type = ReadType(flows.front());
        for (const TwtSetting& flow : flows)
        {
            const auto source = ReadFlow(flow, {folder, scenario, notes});
            (profile.traffic ? profile.moreTraffic.emplace_back() : profile.traffic) = source;
            if (ReadType(flow) == "none")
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
        list.Refuse(scenario.groups.empty()
                        ? "none has agreements, and there is no group; give either, or set "
                          "\"access\" to edca"
                        : "all have \"twt\": false; give one TWT, or set \"access\" to edca");
    }
}

} // namespace ns3
