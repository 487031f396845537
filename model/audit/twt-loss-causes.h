// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LOSS_CAUSES_H
#define TWT_LOSS_CAUSES_H

#include "twt-load-estimate.h"

#include <string_view>

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// Whether a station radiated about all that its enforced budget allows while it had traffic.
bool TwtIsHeldToBudget(const TwtProblem& problem, const TwtRunRecord& run, uint32_t station);

/// Finds why a flow has lost packets: the first of some causes that the run's record bears out.
class TwtLossCauses
{
  public:
    struct Cause
    {
        std::string_view kind;
        std::string text;     ///< with the fix
        bool overload{false}; ///< there was no room for the packets
    };

    /// The kind of a loss while a station had no AP.
    static constexpr std::string_view LOST_AP = "left";

    /// The references must outlive this.
    TwtLossCauses(const TwtProblem& problem, const TwtRunRecord& run, const TwtLoadEstimate& load);

    /// The cause for a flow of a station. A loss is unforeseen if the slotted engine has far less.
    Cause Find(uint32_t station, const TwtFlowRecord& flow, bool unforeseen) const;

  private:
    /// The causes that hold with or without TWT.
    std::optional<Cause> FindCommonCause(uint32_t station, const TwtFlowRecord& flow) const;
    /// Under planned individual agreements.
    Cause FindCauseUnderPlan(uint32_t station, const TwtFlowRecord& flow) const;
    Cause FindCauseWithoutTwt(uint32_t station, const TwtFlowRecord& flow) const;
    Cause FindCauseWithTwt(uint32_t station, const TwtFlowRecord& flow, bool unforeseen) const;
    /// The causes that lie in frames of others, or in frames that fail.
    std::optional<Cause> FindIndividualCause(uint32_t station, const TwtFlowRecord& flow) const;
    std::optional<Cause> FindCauseOnTheAir(uint32_t station) const;
    /// A flow of a station that goes ahead of another and has had more of its periods, if any.
    const TwtFlowRecord* FindHigherFlow(uint32_t station, const TwtFlowRecord& flow) const;
    bool UsesBlocks(const TwtFlowRecord& flow) const;
    Cause DescribeGap(uint32_t station, const TwtFlowRecord& flow) const;
    Cause DescribeReach(uint32_t station, const TwtFlowRecord& flow) const;
    Cause DescribeOverflow(uint32_t station, const TwtFlowRecord& flow) const;
    Cause DescribeOverload(uint32_t station, const TwtFlowRecord& flow) const;

    const TwtProblem& m_problem;
    const TwtRunRecord& m_run;
    const TwtLoadEstimate& m_load;
};

/// @}

} // namespace ns3

#endif /* TWT_LOSS_CAUSES_H */
