// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUPING_H
#define TWT_GROUPING_H

#include "ns3/twt-evaluator.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/// The weighted timely packets a second that some stations, ascending, would get in a group.
struct TwtGroupValue : std::function<double(uint32_t group, const std::vector<uint32_t>& members)>
{
    using function::function;

    /// The value that a function of trials gives, for groups that must outlive it.
    static TwtGroupValue FromTrials(
        const std::vector<TwtGroup>& groups,
        std::function<std::vector<double>(const std::vector<TwtEvaluator::Trial>&)> evaluate);
    /// The values of several sets in a group, which may be worked out side by side.
    std::vector<double> GetEach(uint32_t group,
                                const std::vector<std::vector<uint32_t>>& sets) const;

  private:
    std::function<std::vector<double>(uint32_t group,
                                      const std::vector<std::vector<uint32_t>>& sets)>
        m_each;
};

/// A partition and what the slotted model expects of it.
struct TwtPlan
{
    TwtPartition partition;           ///< by station
    std::vector<double> predicted;    ///< weighted timely packets a second, by group
    std::vector<TwtGroup> groups{};   ///< if the planner chose them; otherwise none
    std::vector<std::string> notes{}; ///< about deadlines that cannot be met
};

/// Puts each station in one group.
class TwtGrouping : public Object
{
  public:
    static TypeId GetTypeId();

    /// Makes the factory's grouping. Throws TwtConfigError if it makes something else.
    static Ptr<TwtGrouping> Make(const ObjectFactory& factory);

    /// Plans with the slotted model, in which a station has the same draws in every evaluation.
    TwtPlan Plan(const TwtProblem& problem) const;
    /// The value that Plan() maximises. The problem must outlive it.
    TwtGroupValue MakeValue(const TwtProblem& problem) const;
    /// Chooses the partition, calling value as often as it needs.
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
