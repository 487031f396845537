// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic-settings.h"

#include "../common/twt-text.h"
#include "twt-traffic-trace.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-error.h"
#include "ns3/twt-gaming-traffic.h"
#include "ns3/twt-on-off-traffic.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-request-traffic.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-tcp-traffic.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-video-traffic.h"
#include "ns3/twt-voip-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

constexpr double MAX_SECONDS = 86400;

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
    keys.insert(keys.end(), {"direction", "ac", "start"});
    setting.Allow(keys);
}

UintegerValue
ReadPacketSize(const TwtSetting& setting, uint32_t fallback)
{
    return {setting.Get("packetSize", fallback).GetWhole(1, TwtTraffic::MAX_PACKET_SIZE)};
}

Ptr<TwtTraffic>
SetDeadline(Ptr<TwtTraffic> traffic, const TwtSetting& setting, const TwtJson& deadline)
{
    traffic->SetAttribute("Deadline",
                          TimeValue(setting.Get("deadline", deadline).GetTime(1e-6, MAX_SECONDS)));
    return traffic;
}

Ptr<TwtTraffic>
Finish(Ptr<TwtTraffic> traffic,
       const TwtSetting& setting,
       const TwtJson& deadline,
       uint32_t packetSize)
{
    SetDeadline(traffic, setting, deadline);
    traffic->SetAttribute("PacketSize", ReadPacketSize(setting, packetSize));
    return traffic;
}

Ptr<TwtTraffic>
ReadVideo(const TwtSetting& setting)
{
    Allow(setting, {"rate", "deadline", "packetSize"});
    const auto traffic = CreateObject<TwtVideoTraffic>();
    const double rate = setting.Get("rate", "12Mbps").GetQuantity(TwtQuantity::RATE, 1, 1e10);
    traffic->SetAttribute("Rate", DataRateValue(DataRate(std::llround(rate))));
    return Finish(traffic, setting, "30ms", 1500);
}

template <typename Source = TwtCbrTraffic>
Ptr<TwtTraffic>
ReadCbr(const TwtSetting& setting,
        const TwtJson& bytes,
        const TwtJson& period,
        std::vector<std::string> keys = {})
{
    keys.insert(keys.begin(), {"bytes", "period", "deadline", "packetSize"});
    Allow(setting, keys);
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
    Allow(setting, {"batch", "probability", "deadline", "packetSize"});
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
        context.notes.push_back(
            TwtJoin("padding to packets of ",
                    packetSize,
                    " bytes makes the load of ",
                    name,
                    " ",
                    std::round(10 * padded / bytes) / 10,
                    " times its own; lower \"packetSize\", or set it to \"trace\""));
    }
}

Ptr<TwtTraffic>
ReadTrace(const TwtSetting& setting, const Context& context)
{
    std::vector<std::string> keys = TwtTrafficTrace::KEYS;
    keys.insert(keys.end(), {"deadline", "packetSize"});
    Allow(setting, keys);
    const auto trace = TwtTrafficTrace::Read(setting, context.folder);
    const auto traffic = CreateObject<TwtTraceTraffic>();
    uint64_t largest = 1;
    for (const auto& [timeNs, bytes] : trace.bursts)
    {
        traffic->AddBurst(NanoSeconds(timeNs), bytes);
        largest = std::max(largest, bytes);
    }
    if (setting.Has("packetSize") && setting.Get("packetSize").GetJson().is_string() &&
        TwtLower(TwtTrim(setting.Get("packetSize").GetText())) == "trace")
    {
        if (largest > TwtTraffic::MAX_PACKET_SIZE)
        {
            setting.Get("packetSize")
                .Refuse(TwtJoin("makes each row one packet, but one has ",
                                largest,
                                " bytes and a packet holds at most ",
                                TwtTraffic::MAX_PACKET_SIZE,
                                "; give a size in bytes, to split such rows"));
        }
        traffic->SetAttribute("OwnSizes", BooleanValue(true));
        NoteTrace(trace, "the trace " + setting.Get("file").GetText(), 1, context);
        return SetDeadline(traffic, setting, "30ms");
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
    Allow(setting, {"packetSize"});
    const auto traffic = CreateObject<TwtSaturatedTraffic>();
    traffic->SetAttribute("PacketSize", ReadPacketSize(setting, 1500));
    return traffic;
}

Ptr<TwtTraffic>
ReadOnOff(const TwtSetting& setting)
{
    Allow(setting, {"rate", "on", "off", "deadline", "packetSize"});
    const auto traffic = CreateObject<TwtOnOffTraffic>();
    const double rate = setting.Get("rate", "1Mbps").GetQuantity(TwtQuantity::RATE, 1, 1e10);
    traffic->SetAttribute("Rate", DataRateValue(DataRate(std::llround(rate))));
    traffic->SetAttribute("OnTime", TimeValue(setting.Get("on", "1s").GetTime(1e-3, MAX_SECONDS)));
    traffic->SetAttribute("OffTime",
                          TimeValue(setting.Get("off", "1s").GetTime(1e-3, MAX_SECONDS)));
    return Finish(traffic, setting, "100ms", 1500);
}

Ptr<TwtTraffic>
ReadRequest(const TwtSetting& setting)
{
    const auto traffic = ReadCbr<TwtRequestTraffic>(setting, nullptr, nullptr, {"replyBytes"});
    traffic->SetAttribute("ReplyBytes",
                          UintegerValue(setting.Get("replyBytes").GetWhole(1, 1000000000)));
    return traffic;
}

Ptr<TwtTraffic>
ReadTcp(const TwtSetting& setting)
{
    constexpr uint32_t ethernetSegment = 1448; // fills an MTU of 1,500 bytes
    Allow(setting, {"packetSize"});
    const auto traffic = CreateObject<TwtTcpTraffic>();
    traffic->SetAttribute(
        "PacketSize",
        UintegerValue(
            setting.Get("packetSize", ethernetSegment)
                .GetWhole(64, TwtTraffic::MAX_PACKET_SIZE - TwtTcpTraffic::EXTRA_HEADER)));
    return traffic;
}

/// Reads a TGax model, which has its own sizes.
Ptr<TwtTraffic>
ReadModel(const TwtSetting& setting, Ptr<TwtTraffic> traffic)
{
    Allow(setting, {"deadline"});
    return SetDeadline(traffic, setting, "50ms");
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
    if (type == "voip")
    {
        return ReadModel(setting, CreateObject<TwtVoipTraffic>());
    }
    if (type == "gaming")
    {
        return ReadModel(setting, CreateObject<TwtGamingTraffic>());
    }
    if (type == "onoff")
    {
        return ReadOnOff(setting);
    }
    if (type == "request")
    {
        return ReadRequest(setting);
    }
    if (type == "tcp")
    {
        return ReadTcp(setting);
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

} // namespace

std::string
TwtReadTrafficType(const TwtSetting& flow)
{
    return flow.Get("type", "bv")
        .GetChoice({"bv",
                    "cbr",
                    "cbr1",
                    "cbr2",
                    "poisson",
                    "saturated",
                    "bernoulli",
                    "voip",
                    "gaming",
                    "onoff",
                    "request",
                    "tcp",
                    "trace",
                    "none"});
}

Ptr<TwtTraffic>
TwtReadFlow(const TwtSetting& setting,
            const std::filesystem::path& folder,
            const TwtScenario& scenario,
            std::vector<std::string>& notes)
{
    const Context context{folder, scenario, notes};
    const auto traffic = ReadTraffic(setting, TwtReadTrafficType(setting), context);
    if (setting.Has("direction"))
    {
        traffic->SetAttribute(
            "Downlink",
            BooleanValue(setting.Get("direction").GetChoice({"uplink", "downlink"}) == "downlink"));
    }
    if (setting.Has("start") && setting.Get("start").GetJson().is_string() &&
        TwtLower(TwtTrim(setting.Get("start").GetText())) == "random")
    {
        traffic->SetRandomStart();
    }
    else if (setting.Has("start"))
    {
        traffic->SetStart(setting.Get("start").GetTime(0, 1e6));
        if (traffic->GetStart() >= scenario.duration)
        {
            notes.push_back(TwtJoin("a flow starts at ",
                                    TwtFormat(traffic->GetStart()),
                                    ", after the run has ended; lengthen the duration"));
        }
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

TwtServer
TwtReadServer(const TwtSetting& server)
{
    server.Allow({"delay", "rate"});
    const Time delay = server.Get("delay", "10ms").GetTime(0, 10);
    return {delay, server.Get("rate", "1Gbps").GetQuantity(TwtQuantity::RATE, 1e3, 1e12)};
}

} // namespace ns3
