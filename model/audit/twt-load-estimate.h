// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LOAD_ESTIMATE_H
#define TWT_LOAD_ESTIMATE_H

#include "twt-run-record.h"

namespace ns3
{

/// @addtogroup twt-audit
/// @{

/// How much airtime a run's flows would need, at full power and each station's mean gain.
class TwtLoadEstimate
{
  public:
    /// Bursts and polls fill the periods from about this mean load on.
    static constexpr double NEARLY_FULL = 0.6;

    /// The references must outlive the estimate.
    TwtLoadEstimate(const TwtProblem& problem, const TwtRunRecord& run);

    /// Whether any grant could carry a packet of a station's flow.
    bool Reaches(uint32_t station, const TwtFlowRecord& flow) const;
    /// Whether one could on a perfect link.
    bool Fits(uint32_t station, const TwtFlowRecord& flow) const;
    /// Whether one could if it were as long as it takes, at the lowest MCS and on any RU.
    bool ReachesAtAnyLength(uint32_t station, const TwtFlowRecord& flow) const;
    /// Whether a station decodes the AP's control frames at a rate in Mb/s with a margin to spare.
    bool HearsControlRate(uint32_t station, uint32_t rate) const;
    /// The airtime that all flows in a station's periods need, over what the periods hold. For a
    /// station without TWT they are all flows, and all the time.
    double GetLoad(uint32_t station) const;
    /// Under an allocator of blocks, the blocks that a station's uplink needs over those that it
    /// has; else 0.
    double GetBlockLoad(uint32_t station) const;

    /// The uplink flows in a station's periods, and the RUs of all the blocks of one period.
    std::pair<uint32_t, int64_t> CountFlowsAndGrants(uint32_t station) const;

  private:
    /// Whether another station competes for the same time as a station.
    bool Shares(uint32_t station, uint32_t other) const;
    /// Whether a flow is triggered, and so can put all its power on a part of the channel.
    bool UsesRus(uint32_t station, const TwtFlowRecord& flow) const;
    /// Whether a flow gets one RU of a fixed size in each block.
    bool UsesBlocks(uint32_t station, const TwtFlowRecord& flow) const;
    /// The most watts at which a direction of a station is sent.
    double GetPower(uint32_t station, TwtDirection direction) const;
    /// Whether a signal has an SNR that an MCS needs on an RU, at a station's mean gain.
    bool Decodes(uint32_t station, uint32_t ru, double power, int mcs, uint32_t bytes) const;
    /// The packets a second that it could carry on that RU, or else on the whole channel.
    double GetRate(uint32_t station, const TwtFlowRecord& flow, double gain) const;
    /// The share of the time for which it needs that RU, or the channel.
    double GetNeed(uint32_t station, const TwtFlowRecord& flow) const;
    double GetDutyCycle(uint32_t station) const;

    const TwtProblem& m_problem;
    const TwtRunRecord& m_run;
    bool m_blocks;
    std::vector<double> m_gains;     ///< by station
    std::vector<double> m_needs;     ///< by station, shares of the whole channel's time
    std::vector<uint32_t> m_senders; ///< by station, those with a triggered uplink in its periods
};

/// @}

} // namespace ns3

#endif /* TWT_LOAD_ESTIMATE_H */
