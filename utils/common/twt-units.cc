// SPDX-License-Identifier: GPL-2.0-only

#include "twt-units.h"

#include "twt-text.h"

#include "ns3/twt-error.h"

#include <cmath>
#include <map>

namespace ns3
{

namespace
{

struct Units
{
    const char* example;
    std::map<std::string, double> scales; ///< by the unit in lower case
};

const Units&
GetUnits(TwtQuantity quantity)
{
    static const std::map<TwtQuantity, Units> units{
        {TwtQuantity::TIME,
         {"\"30ms\" (us, ms, TU, s, min)",
          {{"ns", 1e-9},
           {"us", 1e-6},
           {"\u00b5s", 1e-6},
           {"\u03bcs", 1e-6},
           {"ms", 1e-3},
           {"s", 1},
           {"tu", 1024e-6},
           {"usec", 1e-6},
           {"msec", 1e-3},
           {"sec", 1},
           {"min", 60},
           {"h", 3600}}}},
        {TwtQuantity::POWER,
         {"\"0.05W\" (W, mW, dBm)",
          {{"w", 1},
           {"mw", 1e-3},
           {"uw", 1e-6},
           {"\u00b5w", 1e-6},
           {"\u03bcw", 1e-6},
           {"dbm", 1}}}},
        {TwtQuantity::RATE,
         {"\"12Mbps\" (bps, kbps, Mbps, Gbps)",
          {{"bps", 1},
           {"kbps", 1e3},
           {"mbps", 1e6},
           {"gbps", 1e9},
           {"b/s", 1},
           {"kb/s", 1e3},
           {"mb/s", 1e6},
           {"gb/s", 1e9},
           {"bit/s", 1},
           {"kbit/s", 1e3},
           {"mbit/s", 1e6},
           {"gbit/s", 1e9}}}},
        {TwtQuantity::FREQUENCY,
         {"\"20MHz\" (Hz, kHz, MHz, GHz)", {{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}}}},
        {TwtQuantity::LOSS, {"\"65dB\"", {{"db", 1}}}},
        {TwtQuantity::CURRENT,
         {"\"50mA\" (A, mA, uA)",
          {{"a", 1},
           {"ma", 1e-3},
           {"ua", 1e-6},
           {"\u00b5a", 1e-6},
           {"\u03bca", 1e-6},
           {"na", 1e-9}}}},
        {TwtQuantity::VOLTAGE, {"\"3.3V\"", {{"v", 1}, {"mv", 1e-3}}}},
        {TwtQuantity::DRIFT, {"\"50ppm\"", {{"ppm", 1e-6}, {"%", 1e-2}}}},
        {TwtQuantity::CHARGE, {"\"220mAh\" or \"2.4Wh\"", {{"ah", 3600}, {"mah", 3.6}}}},
        {TwtQuantity::ENERGY,
         {"\"220mAh\" or \"2.4Wh\"", {{"wh", 3600}, {"mwh", 3.6}, {"j", 1}, {"kj", 1e3}}}},
    };
    return units.at(quantity);
}

} // namespace

double
TwtParseQuantity(const std::string& text, TwtQuantity quantity)
{
    const Units& units = GetUnits(quantity);
    const std::string_view whole = TwtTrim(text);
    const std::size_t split = std::min(whole.find_first_not_of("0123456789+-.,eE"), whole.size());
    const std::string_view digits = whole.substr(0, split);
    const std::string_view typed = TwtTrim(whole.substr(split));
    const std::string unit = TwtLower(typed);
    const auto number = TwtParseNumber(digits);
    if (number == 0.0 && unit.empty() && quantity == TwtQuantity::TIME)
    {
        return 0;
    }
    if (!number || units.scales.count(unit) == 0)
    {
        TwtRefuse("\"", text, "\" is not a number with a unit; write it like ", units.example);
    }
    if (TwtLooksGrouped(digits) && digits.find(',') != std::string_view::npos)
    {
        TwtRefuse("the comma in \"",
                  text,
                  "\" could mark thousands or decimals; use a point, or no separator");
    }
    if (quantity == TwtQuantity::RATE && typed.find('B') != std::string_view::npos &&
        unit.find("bit") == std::string::npos)
    {
        TwtRefuse("the B in \"",
                  text,
                  "\" could mean bytes or bits; give bits a second, like ",
                  units.example);
    }
    return unit == "dbm" ? std::pow(10, (*number - 30) / 10) : *number * units.scales.at(unit);
}

} // namespace ns3
