// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OPTIONS_H
#define TWT_OPTIONS_H

#include <string>
#include <vector>

namespace ns3
{

/// The command line of the scenario program.
struct TwtOptions
{
    /// Throws TwtConfigError for arguments that make no sense.
    explicit TwtOptions(const std::vector<std::string>& arguments);

    /// The text for --help.
    static const char* GetUsage();

    std::string command;               ///< "run", "plan" or "help"
    std::string file;                  ///< empty for the paper's scenario
    std::string engine;                ///< "packet" or "slotted"
    std::string out;                   ///< empty for no files
    bool pcap{false};                  ///< write ap.pcap
    bool trace{false};                 ///< write allocations.csv and packets.csv
    std::vector<std::string> settings; ///< each "dotted.key=value"
};

} // namespace ns3

#endif /* TWT_OPTIONS_H */
