// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCENARIO_FILE_H
#define TWT_SCENARIO_FILE_H

#include "../common/twt-json.h"

#include "ns3/twt-scenario.h"

namespace ns3
{

/// A scenario as read from a file and the command line.
struct TwtScenarioFile
{
    /**
     * Throws a TwtConfigError that names the key or the line.
     *
     * @param path a scenario or a saved plan; if empty, the paper's scenario
     * @param settings each "dotted.key=value"
     * @param forAir whether the packet engine will run it, which always uses the MCS rates
     */
    TwtScenarioFile(const std::filesystem::path& path,
                    const std::vector<std::string>& settings,
                    bool forAir);

    TwtScenario scenario; ///< what to run
    uint64_t seed{1};     ///< ns-3's run number
    TwtJson resolved;     ///< the file with the settings applied and every default filled in
    std::filesystem::path folder;   ///< where the files that it names are found
    std::vector<std::string> notes; ///< about settings that have no effect
};

} // namespace ns3

#endif /* TWT_SCENARIO_FILE_H */
