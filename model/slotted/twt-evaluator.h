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

/// Scores sets of stations in groups by running the slotted engine. It runs trials in parallel, and
/// remembers each score so that no trial runs twice.
class TwtEvaluator
{
  public:
    /// One trial: some stations, in ascending order, alone in a group.
    struct Trial
    {
        TwtGroup group;
        std::vector<uint32_t> members;
    };

    /**
     * The result of a trial.
     *
     * Under TwtServiceMode::Objective::BURSTS, only the packets of wholly timely bursts count, and
     * a member counts as awake for as long as its energy would let it listen. Under the other
     * objective, `starved` is 0.
     */
    struct Score
    {
        double worth{0};   ///< utility: weighted timely packets per second
        double awake{0};   ///< sum of the members' fractions of time awake
        double starved{0}; ///< up to 1 for each member that delivers under a fifth of its packets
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
