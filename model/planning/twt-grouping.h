// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUPING_H
#define TWT_GROUPING_H

#include "ns3/twt-evaluator.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// A function that gives the value of a set of stations in a group: the weighted timely packets per
/// second that they would deliver there. The stations are listed in ascending order.
struct TwtGroupValue : std::function<double(uint32_t group, const std::vector<uint32_t>& members)>
{
    using function::function;

    /// Creates the function from one that evaluates a batch of trials. `groups` must outlive the
    /// result.
    static TwtGroupValue FromTrials(
        const std::vector<TwtGroup>& groups,
        std::function<std::vector<double>(const std::vector<TwtEvaluator::Trial>&)> evaluate);
    /// Returns the values of several sets of stations in a group, which may be computed in
    /// parallel.
    std::vector<double> GetEach(uint32_t group,
                                const std::vector<std::vector<uint32_t>>& sets) const;

  private:
    std::function<std::vector<double>(uint32_t group,
                                      const std::vector<std::vector<uint32_t>>& sets)>
        m_each;
};

/// The result of planning: each station's group, and the throughput that the slotted engine
/// predicts.
struct TwtPlan
{
    TwtPartition partition;        ///< the group of each station, from 0
    std::vector<double> predicted; ///< weighted timely packets per second, by group
    /// The groups if a TwtSchedulePlanner chose them; otherwise empty.
    std::vector<TwtGroup> groups{};
    std::vector<std::string> notes{}; ///< warnings, such as of deadlines that cannot be met
};

/// The base class of groupings, which assign each station to one of the given Target Wake Time
/// (TWT) groups. To write one, override Choose() and select the class with
/// TwtHelper::SetGrouping().
class TwtGrouping : public Object
{
  public:
    static TypeId GetTypeId();

    /// Creates a grouping from a factory. Throws TwtConfigError if the factory's type is not a
    /// TwtGrouping.
    static Ptr<TwtGrouping> Make(const ObjectFactory& factory);

    /// Calls Choose() with the value of MakeValue(), and returns the partition with its predicted
    /// throughput. Throws TwtConfigError if the problem cannot work.
    TwtPlan Plan(const TwtProblem& problem) const;
    /// Returns the value function that Plan() uses. It runs the slotted engine, with the same
    /// random draws for a station in every evaluation. The problem must outlive the result.
    TwtGroupValue MakeValue(const TwtProblem& problem) const;
    /// Returns the group of each station. It may call `value` as often as it needs.
    virtual TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const = 0;
    /// Fixes the random stream of the evaluations. Returns the number of streams used: 1.
    int64_t AssignStreams(int64_t stream);

  protected:
    /// Whether value a is higher than b by more than a rounding error.
    static bool IsHigher(double a, double b);

  private:
    Time m_horizon;
    uint32_t m_threads{0};
    int64_t m_stream{-1};
};

/// @}

} // namespace ns3

#endif /* TWT_GROUPING_H */
