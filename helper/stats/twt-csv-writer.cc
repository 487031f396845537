// SPDX-License-Identifier: GPL-2.0-only

#include "twt-csv-writer.h"

#include <charconv>
#include <cmath>
#include <ostream>

namespace ns3
{

namespace
{

std::string
FormatSeconds(int64_t ns)
{
    return TwtFormatNumber(static_cast<double>(ns) / 1e9);
}

TwtPacketObserver
WritePackets(std::ostream& os, bool byFlow)
{
    os << "station,burst,created_s,deadline_s,outcome,outcome_s" << (byFlow ? ",flow\n" : "\n");
    return [&os, byFlow](const TwtPacketRecord& r) {
        const std::string row = std::to_string(r.station + 1) + ',' + std::to_string(r.burst + 1) +
                                ',' + FormatSeconds(r.createdNs) + ',' +
                                (r.deadlineNs == INT64_MAX ? "" : FormatSeconds(r.deadlineNs)) +
                                ',' + TwtGetName(r.outcome) + ',' + FormatSeconds(r.timeNs) +
                                (byFlow ? ',' + std::to_string(r.flow + 1) : "") + '\n';
        for (uint32_t i = 0; i < r.packets; ++i)
        {
            os << row;
        }
    };
}

TwtAllocationObserver
WriteAllocations(std::ostream& os, bool byDirection)
{
    os << "time_s,group,station,ru,ru_tones,mcs,power_w,packets,airtime_s,backlog,held,snr_per_w,"
          "power_queue"
       << (byDirection ? ",direction\n" : "\n");
    return [&os, byDirection](const TwtAllocationRecord& r) {
        os << FormatSeconds(r.timeNs) << ',' << r.group + 1 << ',' << r.station + 1 << ','
           << r.ru + 1 << ',' << r.tones << ',' << (r.mcs < 0 ? "" : std::to_string(r.mcs)) << ','
           << TwtFormatNumber(r.power) << ',' << r.packets << ','
           << FormatSeconds(std::llround(r.airtime * 1e9)) << ',' << r.backlog << ',' << r.held
           << ',' << TwtFormatNumber(r.gain) << ',' << TwtFormatNumber(r.powerQueue)
           << (byDirection ? "," : "") << (byDirection ? TwtGetName(r.direction) : "") << '\n';
    };
}

} // namespace

std::string
TwtFormatNumber(double value)
{
    std::array<char, 32> digits{};
    return {digits.data(),
            std::to_chars(digits.data(),
                          digits.data() + digits.size(),
                          value,
                          std::chars_format::general)
                .ptr};
}

std::string
TwtQuoteCsv(const std::string& text)
{
    const std::size_t first = text.find_first_not_of(' ');
    const bool formula = first != std::string::npos && text.find_first_of("=+-@\t\r\n") == first;
    if (!formula && text.find_first_of(",;\"\t\r\n") == std::string::npos)
    {
        return text;
    }
    std::string field = formula ? "\"'" : "\"";
    for (char c : text)
    {
        field.append(c == '"' ? 2 : 1, c);
    }
    return field + '"';
}

TwtAllocationObserver
TwtWriteAllocations(std::ostream& os)
{
    return WriteAllocations(os, false);
}

TwtAllocationObserver
TwtWriteAllocationsByDirection(std::ostream& os)
{
    return WriteAllocations(os, true);
}

TwtSleepObserver
TwtWriteSleep(std::ostream& os)
{
    os << "station,start_s,end_s\n";
    return [&os](uint32_t station, int64_t startNs, int64_t endNs) {
        os << station + 1 << ',' << FormatSeconds(startNs) << ',' << FormatSeconds(endNs) << '\n';
    };
}

TwtPacketObserver
TwtWritePackets(std::ostream& os)
{
    return WritePackets(os, false);
}

TwtPacketObserver
TwtWritePacketsByFlow(std::ostream& os)
{
    return WritePackets(os, true);
}

} // namespace ns3
