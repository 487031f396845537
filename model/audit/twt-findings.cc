// SPDX-License-Identifier: GPL-2.0-only

#include "twt-findings.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

std::string
TwtFormatShare(double share)
{
    return TwtJoin(std::lround(100 * share), "%");
}

TwtFindings::TwtFindings(const TwtProblem& problem)
    : m_problem(problem)
{
}

void
TwtFindings::Add(const std::string& kind,
                 uint32_t station,
                 double severity,
                 const std::string& text)
{
    const auto found = std::find_if(m_kinds.begin(), m_kinds.end(), [&kind](const Kind& other) {
        return other.name == kind;
    });
    if (found == m_kinds.end())
    {
        m_kinds.push_back({kind, {station}, station, severity, text});
        return;
    }
    found->stations.insert(station);
    if (severity > found->severity)
    {
        found->worst = station;
        found->severity = severity;
        found->text = text;
    }
}

std::vector<std::string>
TwtFindings::GetNotes() const
{
    constexpr std::size_t mostNamed = 8; // a longer list would hide the cause
    std::vector<std::string> notes;
    for (const Kind& kind : m_kinds)
    {
        std::string others;
        for (uint32_t station : kind.stations)
        {
            const uint32_t number = m_problem.stations[station].number.value_or(station) + 1;
            others += station == kind.worst ? "" : TwtJoin(others.empty() ? "" : ", ", number);
        }
        const std::size_t more = kind.stations.size() - 1;
        notes.push_back(
            TwtJoin(m_problem.Describe(kind.worst),
                    " ",
                    kind.text,
                    more == 0 ? ""
                    : more > mostNamed
                        ? TwtJoin(" (likewise ", more, " more stations)")
                        : TwtJoin(" (likewise station", more > 1 ? "s " : " ", others, ")")));
    }
    return notes;
}

} // namespace ns3
