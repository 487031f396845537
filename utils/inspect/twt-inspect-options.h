// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_OPTIONS_H
#define TWT_INSPECT_OPTIONS_H

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/// The command line of twt inspect.
struct TwtInspectOptions
{
    /// Throws TwtConfigError for arguments that make no sense.
    explicit TwtInspectOptions(const std::vector<std::string>& arguments);

    /// The text for --help.
    static const char* GetUsage();

    bool help{false};                 ///< the rest is then unset
    std::string file;                 ///< "-" for standard input
    std::string out;                  ///< empty for no files
    bool triggers{false};             ///< print triggers.csv in place of the tables
    std::optional<int64_t> tolerance; ///< in microseconds
};

} // namespace ns3

#endif /* TWT_INSPECT_OPTIONS_H */
