// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EVALUATOR_H
#define TWT_EVALUATOR_H

#include "twt-problem.h"

#include <array>
#include <map>

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/// Tries sets of stations in groups with the slotted engine: side by side, and each only once.
class TwtEvaluator
{
  public:
    /// Some stations, ascending, alone in a group.
    struct Trial
    {
        TwtGroup group;
        std::vector<uint32_t> members;
    };

    /**
     * How they fare. Under the objective BURSTS, only the packets of whole bursts count, and a
     * member counts as awake for as long as its energy would let it listen. Otherwise none counts
     * as starved.
     */
    struct Score
    {
        double worth{0};   ///< weighted timely packets a second
        double awake{0};   ///< the sum of their shares of time awake
        double starved{0}; ///< up to 1 for each that gets under a fifth of its packets through
    };

    /**
     * @param problem must outlive the evaluator; its groups are not read
     * @param draws the same for a station in every trial
     * @param horizon the time that a trial simulates
     * @param threads 0 for one on each core; the scores do not depend on it
     */
    TwtEvaluator(const TwtProblem& problem, TwtDraws draws, Time horizon, uint32_t threads);

    /// The score of each trial.
    std::vector<Score> Evaluate(const std::vector<Trial>& trials);

  private:
    using Key = std::pair<std::array<int64_t, 4>, std::vector<uint32_t>>;
    using Job = std::pair<const Trial*, Score*>;

    void Run(const Job* jobs, std::size_t count) const;

    const TwtProblem& m_problem;
    TwtDraws m_draws;
    int64_t m_horizonNs;
    uint32_t m_threads;
    TwtServiceMode m_mode;
    std::map<Key, Score> m_scores;
};

/// @}

} // namespace ns3

#endif /* TWT_EVALUATOR_H */
