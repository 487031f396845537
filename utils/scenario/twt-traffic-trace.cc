// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic-trace.h"

#include "../common/twt-capture-frame.h"
#include "../common/twt-csv-reader.h"
#include "../common/twt-text.h"

#include "ns3/ipv4-address.h"
#include "ns3/ipv6-address.h"
#include "ns3/twt-error.h"
#include "ns3/twt-mcs-link-model.h"

#include <cmath>
#include <fstream>
#include <map>
#include <regex>

namespace ns3
{

const std::vector<std::string> TwtTrafficTrace::KEYS{"file",
                                                     "columns",
                                                     "bytesColumn",
                                                     "timeColumn",
                                                     "gapColumn",
                                                     "deltaColumn",
                                                     "timeUnit",
                                                     "sender",
                                                     "fromFirstRow"};

namespace
{

constexpr double MAX_TRACE_SECONDS = 1e6;
constexpr uint64_t MAX_BYTES = 1'000'000'000;

/// The bursts of each sender, by the file's own clock.
using Senders = std::map<std::string, std::vector<TwtTrafficTrace::Burst>>;

/// What a column of times holds.
enum Timing
{
    TIME,
    GAP,
    DELTA
};

/// The key that names a column, and the names by which it is found without.
struct Role
{
    const char* key;
    const char* usual; ///< which goes before the others
    const char* names;
};

constexpr Role BYTES{"bytesColumn",
                     "bytes",
                     "((frame|packet|pkt|burst|payload)_?)?(size|len|length|bytes)(_b|_bytes)?"};
constexpr std::array<Role, 3> TIMINGS{
    {{"timeColumn",
      "time_s",
      "t|ts|(unix_|epoch_|arrival_|frame_)?time(_?stamp|_epoch|_relative)?|arrival"},
     {"gapColumn", "gap_s", "gap|time_to_next(_frame)?"},
     {"deltaColumn",
      "",
      "delta(_time)?|frame_time_delta(_displayed)?|iat|inter_?arrival(_time)?"}}};
const std::map<std::string, int64_t> UNITS{{"s", 1'000'000'000},
                                           {"sec", 1'000'000'000},
                                           {"seconds", 1'000'000'000},
                                           {"ms", 1'000'000},
                                           {"msec", 1'000'000},
                                           {"us", 1000},
                                           {"usec", 1000},
                                           {"\u00b5s", 1000},
                                           {"\u03bcs", 1000},
                                           {"ns", 1}};

/// A name's last word if that is a unit of time; otherwise empty.
std::string
FindUnit(const std::string& name)
{
    const std::size_t at = name.rfind('_');
    return at != std::string::npos && UNITS.count(name.substr(at + 1)) > 0 ? name.substr(at + 1)
                                                                           : "";
}

/// The names that could be a role's column.
std::vector<std::string>
FindColumns(const TwtSetting& flow, const Role& role, const std::vector<std::string>& names)
{
    const std::string named =
        flow.Has(role.key) ? TwtCsvReader::Normalize(flow.Get(role.key).GetText()) : role.usual;
    if (!named.empty() && std::count(names.begin(), names.end(), named) > 0)
    {
        return {named};
    }
    std::vector<std::string> found;
    static std::map<const char*, std::regex> patterns;
    const std::regex& pattern = patterns.try_emplace(role.names, role.names).first->second;
    for (const std::string& name : flow.Has(role.key) ? std::vector<std::string>() : names)
    {
        const std::size_t unit = FindUnit(name).size();
        if (name.size() < 50 &&
            std::regex_match(name.substr(0, name.size() - unit - (unit > 0 ? 1 : 0)), pattern))
        {
            found.push_back(name);
        }
    }
    return found;
}

/// The kind of times that a header has, with its columns: that which a key names, or else one with
/// a usual name, or else any.
std::pair<Timing, std::vector<std::string>>
FindTimes(const TwtSetting& flow, const std::vector<std::string>& names)
{
    for (int pass = 0; pass < 3; ++pass)
    {
        for (Timing timing : {TIME, GAP, DELTA})
        {
            const Role& role = TIMINGS.at(timing);
            const auto found = FindColumns(flow, role, names);
            if (pass == 0 ? flow.Has(role.key)
                          : !found.empty() && (pass == 2 || found.front() == role.usual))
            {
                return {timing, found};
            }
        }
    }
    return {TIME, {}};
}

std::size_t
RequireOne(const TwtCsvReader& reader, const std::vector<std::string>& found, const Role& role)
{
    if (found.size() != 1)
    {
        reader.Refuse(TwtJoin(found.empty() ? "has no column for " : "has several columns for ",
                              &role == &BYTES ? "the bytes" : "the time",
                              " among ",
                              TwtList(reader.GetColumns()),
                              "; name one in \"",
                              role.key,
                              "\""));
    }
    return reader.Require(found.front());
}

/// Nanoseconds in one unit of a column.
int64_t
GetUnit(const TwtSetting& flow,
        const TwtCsvReader& reader,
        const std::string& column,
        bool wireshark)
{
    if (flow.Has("timeUnit"))
    {
        return UNITS.at(flow.Get("timeUnit").GetChoice({"s", "ms", "us", "ns"}));
    }
    if (FindUnit(column).empty() && !wireshark)
    {
        reader.Refuse("the column " + column +
                      " could be in s, ms, us or ns; say which in \"timeUnit\"");
    }
    return UNITS.at(FindUnit(column).empty() ? "s" : FindUnit(column));
}

Senders
ReadTable(const TwtSetting& flow, const std::filesystem::path& path, bool& packets)
{
    std::vector<std::string> columns;
    for (const TwtSetting& column :
         flow.Has("columns") ? flow.Get("columns").GetEntries(100) : std::vector<TwtSetting>())
    {
        columns.push_back(column.GetText());
    }
    const auto isHeader = [&flow](const std::vector<std::string>& names, char separator) {
        const auto bytes = FindColumns(flow, BYTES, names);
        const auto times = FindTimes(flow, names).second;
        // A title may have such words too, but not a unit or "bytes" beside a separator.
        return separator == ' '
                   ? !bytes.empty() && !times.empty() &&
                         (names.size() == 2 || !FindUnit(times.front()).empty() ||
                          flow.Has("timeUnit"))
                   : !bytes.empty() && (!times.empty() || bytes.front() == BYTES.usual);
    };
    TwtCsvReader reader(
        path,
        isHeader,
        "columns for the time and the bytes, such as time_s and bytes; name yours in "
        "\"timeColumn\" and \"bytesColumn\", or all in \"columns\" if there is no header",
        columns);
    const std::size_t bytes =
        RequireOne(reader, FindColumns(flow, BYTES, reader.GetColumns()), BYTES);
    const auto [timing, found] = FindTimes(flow, reader.GetColumns());
    const std::size_t time = RequireOne(reader, found, TIMINGS.at(timing));
    // Wireshark's export, and tshark's fields
    packets = (reader.Find("no") && reader.Find("protocol") && found.front() == "time") ||
              (found.front().rfind("frame_time_", 0) == 0 && reader.Find("frame_len"));
    const auto unit = static_cast<double>(GetUnit(flow, reader, found.front(), packets));
    const auto source = !packets && !flow.Has("sender") ? std::nullopt
                        : reader.Find("source")         ? reader.Find("source")
                                                        : reader.Find("ip_src");

    Senders senders;
    int64_t last = 0;
    while (reader.Next())
    {
        const double value =
            reader.GetNumber(time, (timing == TIME ? 9e9 : MAX_TRACE_SECONDS) * 1e9 / unit) * unit;
        // A double holds a Unix time to a quarter of a microsecond.
        const int64_t ns = value > 1e17 ? std::llround(value / 1000) * 1000 : std::llround(value);
        if (timing == TIME && ns < last && !packets)
        {
            reader.Refuse("goes back in time; sort the rows by " + found.front());
        }
        if (timing != TIME && static_cast<double>(last) > MAX_TRACE_SECONDS * 1e9)
        {
            reader.Refuse("is more than 1,000,000 s into the trace; shorten it");
        }
        const int64_t next = timing == TIME ? ns : last + ns;
        senders[source ? reader.GetText(*source) : ""].push_back(
            {timing == GAP ? last : next, reader.GetWhole(bytes, 0, MAX_BYTES)});
        last = next;
    }
    return senders;
}

/// The sender of a packet and its payload, as if that were UDP's; nothing if it is neither IP nor
/// 802.11 data.
std::optional<std::pair<std::string, int64_t>>
ReadPacket(const TwtPcapReader::Record& record)
{
    if (const auto frame = TwtCapturedFrame::From(record, 0); !frame.foreign)
    {
        const bool data = !frame.damaged && !frame.retry && frame.kind >> 4 == 2 &&
                          TwtGetBits(frame.kind, 2) == 0;
        return data ? std::optional(std::pair(TwtJoin(*frame.sender),
                                              static_cast<int64_t>(frame.airBytes) -
                                                  TwtMcsLinkModel::MPDU_OVERHEAD))
                    : std::nullopt;
    }
    // The bytes before IP, by link type: loopback, Ethernet, PPP as ns-3 has it, raw, and Linux's
    // two
    const std::map<uint32_t, std::size_t>
        headers{{0, 4}, {1, 14}, {9, 2}, {101, 0}, {228, 0}, {229, 0}, {113, 16}, {276, 20}};
    const auto header = headers.find(record.linkType);
    if (header == headers.end())
    {
        return std::nullopt;
    }
    const std::size_t tag =
        record.linkType == 1 && record.bytes.Read(12, 2) == 0x0081 ? 4 : 0; // VLAN
    const uint64_t type = record.bytes.Read(12 + tag, 2);
    const TwtBytes ip = record.bytes.Slice(header->second + tag);
    const uint64_t version =
        record.linkType != 1 || type == 0x0008 || type == 0xdd86 ? ip.Read(0) >> 4 : 0;
    const auto length = [&ip](std::size_t at) {
        return static_cast<int64_t>(ip.Read(at) << 8 | ip.Read(at + 1));
    };
    if (version == 4 && ip.size >= 20)
    {
        return std::pair(TwtJoin(Ipv4Address::Deserialize(ip.data + 12)), length(2) - 28);
    }
    if (version == 6 && ip.size >= 40)
    {
        return std::pair(TwtJoin(Ipv6Address::Deserialize(ip.data + 8)), length(4) - 8);
    }
    return std::nullopt;
}

Senders
ReadCapture(const std::filesystem::path& path)
{
    Senders senders;
    try
    {
        TwtPcapReader reader(std::fopen(path.c_str(), "rb"));
        while (const auto record = reader.Next())
        {
            if (const auto packet = ReadPacket(*record))
            {
                senders[packet->first].push_back(
                    {record->timeUs * 1000,
                     static_cast<uint64_t>(std::max<int64_t>(packet->second, 1))});
            }
        }
        if (!reader.GetFault().empty())
        {
            TwtRefuse(reader.GetFault(), "; repair it with editcap");
        }
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse(path.string(), ": ", error.what());
    }
    return senders;
}

bool
IsCapture(const std::filesystem::path& path)
{
    std::array<char, 4> start{};
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) &&
           std::ifstream(path, std::ios::binary).read(start.data(), start.size()) &&
           TwtPcapReader::IsCapture({reinterpret_cast<const uint8_t*>(start.data()), start.size()});
}

/// The bursts of the sender that the flow names, or of the only one.
std::vector<TwtTrafficTrace::Burst>
ChooseSender(const TwtSetting& flow, Senders senders, const std::filesystem::path& path)
{
    if (senders.empty())
    {
        TwtRefuse(path.string(), ": has no bursts; add rows, or use the traffic type \"none\"");
    }
    const std::string wanted = flow.Has("sender") ? TwtLower(flow.Get("sender").GetText()) : "";
    std::multimap<std::size_t, std::string, std::greater<>> busiest;
    for (auto& [name, bursts] : senders)
    {
        if (flow.Has("sender") ? TwtLower(name) == wanted : senders.size() == 1)
        {
            return std::move(bursts);
        }
        busiest.emplace(bursts.size(), name);
    }
    std::vector<std::string> names;
    for (auto entry = busiest.begin(); entry != busiest.end() && names.size() < 5; ++entry)
    {
        names.push_back(
            TwtJoin('"', entry->second.substr(0, 50), "\" (", entry->first, " packets)"));
    }
    TwtRefuse(path.string(),
              flow.Has("sender") ? ": has nothing from that sender"
                                 : ": has packets of several senders",
              "; name one in \"sender\", such as ",
              TwtList(names));
}

} // namespace

TwtTrafficTrace
TwtTrafficTrace::Read(const TwtSetting& flow, const std::filesystem::path& folder)
{
    const std::filesystem::path path = folder / flow.Get("file").GetPath();
    TwtTrafficTrace trace;
    trace.packets = IsCapture(path);
    trace.bursts =
        ChooseSender(flow,
                     trace.packets ? ReadCapture(path) : ReadTable(flow, path, trace.packets),
                     path);
    // Captures from several cores or interfaces are a little out of order.
    std::stable_sort(trace.bursts.begin(), trace.bursts.end(), [](const Burst& a, const Burst& b) {
        return a.timeNs < b.timeNs;
    });
    const int64_t first = trace.bursts.front().timeNs;
    const bool shifts = flow.Has("fromFirstRow")
                            ? flow.Get("fromFirstRow").GetFlag()
                            : static_cast<double>(first) > MAX_TRACE_SECONDS * 1e9; // a Unix time
    for (Burst& burst : trace.bursts)
    {
        burst.timeNs -= shifts ? first : 0;
    }
    return trace;
}

} // namespace ns3
