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
    /// Why only the packet engine takes several APs, and the fix.
    static constexpr const char* NO_NEIGHBOURS =
        "plans and the slotted engine know no contention, and so would leave the neighbours out; "
        "use twt run with the packet engine, whose results list each AP's groups, or keep one "
        "entry";

    /**
     * Throws a TwtConfigError that names the key or the line.
     *
     * @param path a scenario or a saved plan; if empty, the paper's scenario
     * @param settings each "dotted.key=value"
     * @param forAir whether the packet engine will run it, which always uses the MCS rates, and
     * alone has several APs
     */
    TwtScenarioFile(const std::filesystem::path& path,
                    const std::vector<std::string>& settings,
                    bool forAir);

    std::vector<TwtScenario> bsss;  ///< what to run
    std::vector<TwtJson> documents; ///< the same, each as the resolved scenario of a lone BSS
    uint64_t seed{1};               ///< ns-3's run number
    TwtJson resolved; ///< the file with the settings applied and every default filled in
    std::filesystem::path folder;   ///< where the files that it names are found
    std::vector<std::string> notes; ///< about settings that have no effect

  private:
    /// Reads a BSS's document. Without groups of the user's, it has none unless a station joins
    /// one.
    std::vector<std::string> AddBss(TwtJson document, bool hadGroups, bool forAir);
    void ReadAps(const std::vector<std::string>& settings, bool hadGroups, bool forAir);
};

} // namespace ns3

#endif /* TWT_SCENARIO_FILE_H */
