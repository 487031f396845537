// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ERROR_H
#define TWT_ERROR_H

#include "ns3/nstime.h"

#include <sstream>
#include <stdexcept>
#include <string>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/**
 * A set-up that cannot work. Left uncaught it stops the program with its message; it is an
 * exception rather than NS_FATAL_ERROR so that a campaign can report one run and go on.
 */
class TwtConfigError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// Returns the arguments as a stream prints them, joined in one string.
template <typename... Parts>
std::string
TwtJoin(const Parts&... parts)
{
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

/// Throws a TwtConfigError. The parts should name the cause, then the fix.
template <typename... Parts>
[[noreturn]] void
TwtRefuse(const Parts&... parts)
{
    throw TwtConfigError(TwtJoin(parts...));
}

/// A time for messages, such as "7.168 ms".
inline std::string
TwtFormat(Time time)
{
    std::ostringstream text;
    text.precision(12);
    text << static_cast<double>(time.GetNanoSeconds()) / 1e6 << " ms";
    return text.str();
}

/// @}

} // namespace ns3

#endif /* TWT_ERROR_H */
