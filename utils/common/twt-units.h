// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UNITS_H
#define TWT_UNITS_H

#include <string>

namespace ns3
{

/// What a setting measures, and the unit that it is returned in.
enum class TwtQuantity
{
    TIME,      ///< seconds
    POWER,     ///< watts
    RATE,      ///< bits a second
    FREQUENCY, ///< hertz
    LOSS,      ///< decibels
    CURRENT,   ///< amperes
    VOLTAGE,   ///< volts
    DRIFT,     ///< a share
    CHARGE,    ///< coulombs
    ENERGY     ///< joules
};

/// Reads a number and its unit as people type them. Throws TwtConfigError if it cannot be sure.
double TwtParseQuantity(const std::string& text, TwtQuantity quantity);

} // namespace ns3

#endif /* TWT_UNITS_H */
