// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-tables.h"

#include "ns3/twt-csv-writer.h"
#include "ns3/twt-error.h"

#include <cmath>
#include <iomanip>

namespace ns3
{

const char* const TWT_TRIGGER_COLUMNS = "frame,time_s,bssid,type,more_tf,width_mhz,airtime_s,ap_"
                                        "power_dbm,aid,station,ru,ru_tones,mcs,target_rssi_dbm\n";
const char* const TWT_VIOLATION_COLUMNS = "frame,time_s,sender,kind,detail\n";

namespace
{

/// Air times are multiples of 0.1 us; this drops the noise of their sums.
double
ToSeconds(double us)
{
    return std::round(us * 10) / 1e7;
}

double
ToSeconds(int64_t us)
{
    return static_cast<double>(us) / 1e6;
}

std::string
FormatStamp(int64_t us)
{
    return TwtJoin(us / 1'000'000, '.', std::setw(6), std::setfill('0'), us % 1'000'000);
}

TwtJson
MakeTerms(TwtJson row, const TwtAgreement& terms, bool placed)
{
    row["id"] = terms.id;
    row["start_s"] =
        placed ? TwtJson(ToSeconds(terms.periods.offset.GetMicroSeconds())) : TwtJson();
    row["interval_s"] = ToSeconds(terms.periods.interval.GetMicroSeconds());
    row["duration_s"] = ToSeconds(terms.periods.duration.GetMicroSeconds());
    row["trigger"] = terms.trigger;
    row["announced"] = terms.announced;
    row["restricted"] = terms.periods.restricted.has_value();
    return row;
}

TwtJson
MakeSchedule(const std::string& bssid, const TwtAgreementLog::Schedule& schedule)
{
    TwtJson row = MakeTerms({{"bssid", bssid}}, schedule.terms, true);
    row["first_seen_s"] = ToSeconds(schedule.firstUs);
    row["last_seen_s"] = ToSeconds(schedule.lastUs);
    return row;
}

TwtJson
ListLinks(uint16_t bitmap)
{
    TwtJson links = TwtJson::array();
    for (unsigned link = 0; bitmap >> link != 0; ++link)
    {
        if (TwtGetBits(bitmap, link) != 0)
        {
            links.push_back(link);
        }
    }
    return links;
}

/// An SSID is any bytes, and a terminal would obey some.
std::string
Escape(const std::string& bytes)
{
    std::string text;
    for (const unsigned char c : bytes)
    {
        text += c >= 0x20 && c < 0x7f
                    ? TwtJoin(c)
                    : TwtJoin("\\x", std::hex, std::setw(2), std::setfill('0'), +c);
    }
    return text;
}

TwtJson
MakeFlow(const TwtScsLog::Entry& entry)
{
    const auto& qos = entry.stream.characteristics;
    const TwtQosCharacteristics flow = qos.value_or(TwtQosCharacteristics());
    const auto show = [&qos](const TwtJson& value) { return qos ? value : TwtJson(); };
    const auto orNull = [](const auto& value) { return value ? TwtJson(*value) : TwtJson(); };
    return {{"station", TwtJoin(entry.station)},
            {"time_s", ToSeconds(entry.timeUs)},
            {"scsid", entry.stream.id},
            {"request", std::array{"add", "remove", "change"}.at(entry.stream.type)},
            {"status", orNull(entry.status)},
            {"direction",
             show(std::array{"uplink", "downlink", "direct", "reserved"}.at(flow.direction))},
            {"tid", show(flow.tid)},
            {"min_interval_s", show(ToSeconds(int64_t{flow.minServiceInterval}))},
            {"max_interval_s", show(ToSeconds(int64_t{flow.maxServiceInterval}))},
            {"delay_bound_s", show(ToSeconds(int64_t{flow.delayBound}))},
            {"min_rate_kbps", show(flow.minDataRate)},
            {"msdu_bytes", orNull(flow.maxMsduSize)},
            {"burst_bytes", orNull(flow.burstSize)}};
}

TwtJson
MakeInformation(const std::string& bssid, const TwtInformationLog::Entry& entry)
{
    const TwtInformationHeader& information = entry.information;
    const char* withTime = entry.resumes || information.all ? "resume" : "move";
    return {{"bssid", bssid},
            {"station", TwtJoin(entry.station)},
            {"time_s", ToSeconds(entry.timeUs)},
            {"sender", entry.fromAp ? "ap" : "station"},
            {"id", information.all ? TwtJson() : TwtJson(information.flow)},
            {"all", information.all},
            {"action", information.nextOctets == 0 ? "suspend" : withTime},
            {"next_s", entry.next ? TwtJson(ToSeconds(*entry.next)) : TwtJson()},
            {"tries", entry.tries}};
}

TwtJson
MakePowerSave(const std::string& bssid, const TwtPowerSaveLog::Station& station)
{
    const char* mode = station.saving.value_or(false) ? "power-save" : "active";
    return {{"bssid", bssid},
            {"station", station.address ? TwtJson(TwtJoin(*station.address)) : TwtJson()},
            {"aid", station.aid ? TwtJson(*station.aid) : TwtJson()},
            {"mode", station.saving.has_value() ? TwtJson(mode) : TwtJson()},
            {"mode_changes", station.modeChanges},
            {"power_save_s", ToSeconds(station.savingUs)},
            {"pm_frames", station.pmFrames},
            {"null_frames", station.nullFrames},
            {"ps_polls", station.polls},
            {"tim_beacons", station.timBeacons},
            {"more_data_frames", station.moreDataFrames}};
}

void
AddNetwork(TwtJson& tables, const std::string& bssid, const TwtInspector::Bss& bss)
{
    const auto& dtimPeriod = bss.powerSave.dtimPeriod;
    tables["networks"].push_back({{"bssid", bssid},
                                  {"ssid", Escape(bss.ssid)},
                                  {"beacons", bss.beacons},
                                  {"triggers", bss.triggers},
                                  {"judged_frames", bss.judged},
                                  {"quiet_elements", bss.quietIntervals},
                                  {"intrusions", bss.restricted.intrusions},
                                  {"clock",
                                   bss.beacons == 0       ? "unknown"
                                   : bss.clock.IsShared() ? "shared"
                                                          : "estimated"},
                                  {"dtim_period", dtimPeriod ? TwtJson(*dtimPeriod) : TwtJson()},
                                  {"group_beacons", bss.powerSave.groupBeacons},
                                  {"link", bss.log.link ? TwtJson(bss.log.link->id) : TwtJson()}});
    for (const auto& schedule : bss.log.schedules)
    {
        tables["schedules"].push_back(MakeSchedule(bssid, schedule));
    }
    for (const auto& schedule : bss.neighbours.schedules)
    {
        TwtJson row = MakeSchedule(bssid, schedule);
        row.erase("id");
        tables["neighbour_schedules"].push_back(row);
    }
    for (const auto& agreement : bss.log.agreements)
    {
        TwtJson row = MakeTerms({{"bssid", bssid},
                                 {"station", TwtJoin(agreement.station)},
                                 {"kind", agreement.terms.individual ? "individual" : "broadcast"}},
                                agreement.terms,
                                agreement.placed);
        row["from_s"] = ToSeconds(agreement.fromUs);
        row["until_s"] = agreement.untilUs ? TwtJson(ToSeconds(*agreement.untilUs)) : TwtJson();
        row["acked"] = agreement.acknowledged;
        const auto& tids = agreement.terms.periods.restricted;
        row["uplink_tids"] = tids ? TwtJson(TwtListTids(tids->uplink)) : TwtJson();
        row["downlink_tids"] = tids ? TwtJson(TwtListTids(tids->downlink)) : TwtJson();
        row["used_periods"] = agreement.usedPeriods;
        row["links"] = agreement.links ? ListLinks(*agreement.links) : TwtJson();
        tables["agreements"].push_back(row);
    }
    for (const auto& entry : bss.dialogs.entries)
    {
        if (entry.answer != TwtSetupCommand::ACCEPT && !entry.overtaken)
        {
            tables["failed_setups"].push_back(
                {{"bssid", bssid},
                 {"station", TwtJoin(entry.station)},
                 {"time_s", ToSeconds(entry.timeUs)},
                 {"kind", entry.terms.individual ? "individual" : "broadcast"},
                 {"id", entry.terms.id},
                 {"interval_s", ToSeconds(entry.terms.periods.interval.GetMicroSeconds())},
                 {"duration_s", ToSeconds(entry.terms.periods.duration.GetMicroSeconds())},
                 {"request", TwtGetName(entry.command)},
                 {"tries", entry.tries},
                 {"answer", entry.answer ? TwtJson(TwtGetName(*entry.answer)) : TwtJson()}});
        }
    }
    for (const auto& entry : bss.information.entries)
    {
        tables["information"].push_back(MakeInformation(bssid, entry));
    }
    for (const auto& entry : bss.flows.entries)
    {
        tables["flows"].push_back(MakeFlow(entry));
    }
}

TwtJson
MakeStation(const TwtJson& address, const TwtAirUse::Sender& sender)
{
    const bool unknown =
        address.is_null() || (sender.untimedFrames == sender.frames && sender.frames != 0);
    return {{"mac", address},
            {"bssid", sender.bssid ? TwtJson(TwtJoin(*sender.bssid)) : TwtJson()},
            {"aid", sender.aid ? TwtJson(*sender.aid) : TwtJson()},
            {"frames", sender.frames},
            {"data_frames", sender.dataFrames},
            {"grants", sender.grants},
            {"tb_ppdus", sender.answers},
            {"granted_s", ToSeconds(sender.granted)},
            {"tb_airtime_s", ToSeconds(sender.triggered)},
            {"airtime_s",
             unknown ? TwtJson() : TwtJson(ToSeconds(sender.triggered + sender.contended))},
            {"untimed", sender.untimedFrames}};
}

/// Takes out a column that no row has a value for.
void
DropIfUnused(TwtJson& rows, const char* key)
{
    if (std::all_of(rows.begin(), rows.end(), [key](const TwtJson& row) {
            return row[key].is_null();
        }))
    {
        for (TwtJson& row : rows)
        {
            row.erase(key);
        }
    }
}

std::string
FormatCell(const TwtJson& value)
{
    if (value.is_number_float())
    {
        return TwtJoin(std::fixed, std::setprecision(6), value.get<double>());
    }
    return value.is_string() ? value.get<std::string>() : value.is_null() ? "-" : value.dump();
}

} // namespace

void
TwtWriteTrigger(std::ostream& os,
                const TwtCapturedFrame& frame,
                const TwtCapturedTrigger& trigger,
                const TwtAirUse& air)
{
    const Mac48Address ap = frame.bssid.value();
    const std::string common = TwtJoin(frame.number,
                                       ',',
                                       FormatStamp(frame.timeUs),
                                       ',',
                                       ap,
                                       ',',
                                       trigger.GetName(),
                                       ',',
                                       trigger.moreTf ? "true" : "false",
                                       ',',
                                       trigger.widthMhz,
                                       ',');
    for (const TwtCapturedTrigger::User& user : trigger.users)
    {
        // An MU-RTS asks for a CTS, and the subfields for a TB PPDU are reserved.
        const auto ifAsked = [&trigger](const std::string& text) {
            return trigger.airtimeUs ? text : "";
        };
        const auto station = air.FindStation(ap, user.aid);
        os << common << ifAsked(TwtFormatNumber(ToSeconds(trigger.airtimeUs.value_or(0)))) << ','
           << ifAsked(std::to_string(trigger.apPower)) << ',' << user.aid << ','
           << (station ? TwtJoin(*station) : "") << ','
           << (user.tones == 0 ? "," : TwtJoin(user.ru, ',', user.tones)) << ','
           << ifAsked(std::to_string(user.mcs)) << ','
           << ifAsked(user.targetRssi ? std::to_string(*user.targetRssi) : "max") << '\n';
    }
}

void
TwtWriteViolation(std::ostream& os, const TwtInspector::Violation& violation)
{
    os << TwtJoin(violation.frame,
                  ',',
                  FormatStamp(violation.timeUs),
                  ',',
                  violation.sender,
                  ',',
                  violation.kind,
                  ',',
                  violation.detail,
                  '\n');
}

TwtJson
TwtMakeTables(const TwtInspector& inspector)
{
    TwtJson tables;
    for (const char* name : {"networks",
                             "schedules",
                             "agreements",
                             "failed_setups",
                             "flows",
                             "stations",
                             "notes",
                             "information",
                             "power_save",
                             "neighbour_schedules"})
    {
        tables[name] = TwtJson::array();
    }
    for (const auto& [bssid, bss] : inspector.networks)
    {
        AddNetwork(tables, TwtJoin(bssid), bss);
        for (const auto& station : bss.powerSave.List(bssid, inspector.air, inspector.endUs))
        {
            tables["power_save"].push_back(MakePowerSave(TwtJoin(bssid), station));
        }
    }
    DropIfUnused(tables["networks"], "link");
    DropIfUnused(tables["agreements"], "links");
    auto gaps = inspector.gaps;
    for (const auto& [address, sender] : inspector.air.senders)
    {
        tables["stations"].push_back(MakeStation(TwtJoin(address), sender));
        gaps["Frames left out of the air times, since their PPDU has no known length"] +=
            sender.untimedFrames;
    }
    for (const auto& [aid, holder] : inspector.air.unnamed)
    {
        tables["stations"].push_back(MakeStation(nullptr, holder));
        gaps["Grants listed by AID alone, since the capture does not show whose it was"] +=
            holder.grants;
    }
    for (const auto& [meaning, count] : gaps)
    {
        if (count != 0)
        {
            tables["notes"].push_back(TwtJoin(meaning, ": ", count));
        }
    }
    return tables;
}

void
TwtPrintTable(std::ostream& os, const std::string& title, const TwtJson& rows)
{
    os << '\n' << title << (rows.empty() ? ": none\n" : "\n");
    if (rows.empty())
    {
        return;
    }
    std::vector<std::string> lines(rows.size() + 1);
    for (const auto& column : rows.front().items())
    {
        std::vector<std::string> cells{column.key()};
        std::size_t width = column.key().size();
        for (const TwtJson& row : rows)
        {
            width = std::max(width, cells.emplace_back(FormatCell(row[column.key()])).size());
        }
        for (std::size_t i = 0; i < cells.size(); ++i)
        {
            lines[i].append(2 + width - cells[i].size(), ' ').append(cells[i]);
        }
    }
    for (const std::string& line : lines)
    {
        os << line << '\n';
    }
}

} // namespace ns3
