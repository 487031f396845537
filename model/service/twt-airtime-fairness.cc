// SPDX-License-Identifier: GPL-2.0-only

#include "twt-airtime-fairness.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// The factor on a saturated flow's packets while others have deadlines. Any small value makes it
/// yield; with none, voice beside bulk traffic loses a quarter of its packets.
constexpr double SATURATED_WEIGHT = 0.01;
/// A member's weight falls by this power of its airtime over the least of any member. The allocator
/// prefers fast stations by the ratio of their rates, which is up to 17 between MCS 0 and 11. This
/// power offsets that with 1.4 times the airtime.
constexpr double FAIRNESS_EXPONENT = 8;
/// A packet of this payload has the member's own weight, and others count by their bytes.
constexpr double FULL_PAYLOAD = 1500;

} // namespace

void
TwtWeighForFairness(const std::vector<TwtServicePolicy::Member>& members,
                    const std::vector<TwtExchangeMember>& states,
                    TwtBlock& block)
{
    // The AP cannot tell a saturated flow's packets from those of its station's other flows, unless
    // they have a TID of their own.
    const auto lacksDeadlines = [&](uint32_t i) {
        const TwtFlowSpec& flow = members[i].flow;
        return !flow.declared ||
               (flow.backlogged && (flow.oneTid || states[i].GetStatus().mayHoldHigher));
    };
    double least = HUGE_VAL;
    bool deadlines = false;
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        block.candidates[i].weight = members[i].flow.weight;
        if (block.candidates[i].held > 0 && lacksDeadlines(i))
        {
            least = std::min(least, states[i].GetAirtime() / members[i].flow.weight);
        }
        else if (block.candidates[i].held > 0)
        {
            deadlines = true;
        }
    }
    for (uint32_t i = 0; i < members.size() && least < HUGE_VAL; ++i)
    {
        if (const TwtFlowSpec& flow = members[i].flow; lacksDeadlines(i) && flow.weight > 0)
        {
            const double share =
                (least + block.length) / (states[i].GetAirtime() / flow.weight + block.length);
            const bool yields = flow.backlogged && deadlines && (flow.saturated || !flow.oneTid);
            block.candidates[i].weight = flow.weight * flow.packetSize / FULL_PAYLOAD *
                                         std::pow(std::min(share, 1.0), FAIRNESS_EXPONENT) *
                                         (yields ? SATURATED_WEIGHT : 1);
        }
    }
}

} // namespace ns3
