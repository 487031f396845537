// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_RUN_H
#define TWT_SLOTTED_RUN_H

#include "twt-slotted-engine.h"

#include <memory>

namespace ns3
{

/**
 * One group's run in the slotted engine. Groups never overlap, so they do not affect each other.
 * Only making and destroying a run touch ns-3's shared state.
 */
class TwtSlottedRun
{
  public:
    /// What a run is made from; the references must outlive it.
    struct Setup
    {
        const TwtProblem& problem;
        uint32_t index; ///< of the group, for the observers
        TwtGroup group;
        std::vector<uint32_t> members;
        const TwtDraws& draws;
        TwtObservers observers;
        int64_t endNs;
        bool keepsDelays{false};
    };

    /// The kind of run that the problem's allocator needs.
    static std::unique_ptr<TwtSlottedRun> Make(const Setup& setup);
    virtual ~TwtSlottedRun() = default;

    /// The time of the next decision; INT64_MAX when the run is over.
    virtual int64_t GetTimeNs() const = 0;
    /// Makes the decisions up to a time, that time included.
    virtual void RunTo(int64_t timeNs) = 0;
    /// A member's results, once the run is over.
    virtual TwtStationStats Finish(uint32_t member) = 0;
};

/// The paper's model: a decision in each block, with every backlog known.
std::unique_ptr<TwtSlottedRun> TwtMakeBlockRun(const TwtSlottedRun::Setup& setup,
                                               Ptr<TwtAllocator> allocator);
/// Exchanges of any length, with polls and early sleep as on the air, but without errors or
/// beacons.
std::unique_ptr<TwtSlottedRun> TwtMakeExchangeRun(const TwtSlottedRun::Setup& setup,
                                                  Ptr<TwtAllocator> allocator);

inline std::unique_ptr<TwtSlottedRun>
TwtSlottedRun::Make(const Setup& setup)
{
    const auto allocator = setup.problem.allocator.Create<TwtAllocator>();
    return (allocator->ChoosesLayout() ? TwtMakeExchangeRun : TwtMakeBlockRun)(setup, allocator);
}

} // namespace ns3

#endif /* TWT_SLOTTED_RUN_H */
