// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUPING_H
#define TWT_GROUPING_H

#include "twt-problem.h"

#include <functional>

namespace ns3
{

/// The weighted timely packets a second that some stations, ascending, would get in a group.
using TwtGroupValue = std::function<double(uint32_t group, const std::vector<uint32_t>& members)>;

/// A partition and what the slotted model expects of it.
struct TwtPlan
{
    TwtPartition partition;        ///< by station
    std::vector<double> predicted; ///< weighted timely packets a second, by group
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
    /// Chooses the partition, calling value as often as it needs.
    virtual TwtPartition Choose(const TwtProblem& problem, const TwtGroupValue& value) const = 0;
    /// Fixes the random stream of the evaluations. Returns the number of streams used: 1.
    int64_t AssignStreams(int64_t stream);

  protected:
    /// Whether value a is higher than b by more than a rounding error.
    static bool IsHigher(double a, double b);

  private:
    Time m_horizon;
    int64_t m_stream{-1};
};

} // namespace ns3

#endif /* TWT_GROUPING_H */
