// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FINDINGS_H
#define TWT_FINDINGS_H

#include "ns3/twt-problem.h"

#include <set>
#include <string>
#include <vector>

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// A share as a whole percentage, such as "24%".
std::string TwtFormatShare(double share);

/// Collects what is wrong with stations, and words one note for each kind of finding.
class TwtFindings
{
  public:
    /// The problem names the stations, and must outlive the findings.
    explicit TwtFindings(const TwtProblem& problem);

    /**
     * Adds a finding. A note tells that of the worst station, and counts the others.
     *
     * @param kind is the same for findings with one cause and one fix
     * @param station from 0
     * @param severity higher is worse
     * @param text follows the station's name
     */
    void Add(const std::string& kind, uint32_t station, double severity, const std::string& text);

    /// In the order in which their kinds were first added.
    std::vector<std::string> GetNotes() const;

  private:
    struct Kind
    {
        std::string name;
        std::set<uint32_t> stations;
        uint32_t worst;
        double severity;
        std::string text;
    };

    const TwtProblem& m_problem;
    std::vector<Kind> m_kinds;
};

/// @}

} // namespace ns3

#endif /* TWT_FINDINGS_H */
