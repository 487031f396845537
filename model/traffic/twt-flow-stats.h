// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FLOW_STATS_H
#define TWT_FLOW_STATS_H

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// How a packet ended. Each packet has exactly one outcome.
enum class TwtOutcome : uint8_t
{
    TIMELY,     ///< received by its deadline
    LATE,       ///< received after its deadline
    EXPIRED,    ///< dropped by the sender because it could no longer be timely
    OVERFLOWED, ///< pushed out of a full buffer
    LOST,       ///< gone in any other way
    QUEUED      ///< still waiting when the run ended
};

/// Every outcome, in the order of the result files.
constexpr std::array<TwtOutcome, 6> TWT_OUTCOMES{TwtOutcome::TIMELY,
                                                 TwtOutcome::LATE,
                                                 TwtOutcome::EXPIRED,
                                                 TwtOutcome::OVERFLOWED,
                                                 TwtOutcome::LOST,
                                                 TwtOutcome::QUEUED};

/// The outcome's name in result files.
const char* TwtGetName(TwtOutcome outcome);

/// Packets of one burst that ended together. Times count from the start of the measurement.
struct TwtPacketRecord
{
    uint32_t station;   ///< from 0
    uint64_t burst;     ///< from 0, within the station
    uint32_t packets;   ///< how many
    int64_t createdNs;  ///< when the burst was created
    int64_t deadlineNs; ///< the last timely instant
    TwtOutcome outcome; ///< how they ended
    int64_t timeNs;     ///< when they ended
    uint32_t flow{0};   ///< from 0, within the station
};

/// The counts of one flow, in memory that does not grow with the run.
class TwtFlowStats
{
  public:
    uint64_t generated{0};    ///< packets created
    uint64_t bursts{0};       ///< bursts created
    uint64_t timelyBursts{0}; ///< bursts whose packets were all timely

    bool keepsDelays{true};         ///< the planner's trials have no use for the histogram
    uint64_t timelyBurstPackets{0}; ///< the packets of the timely bursts

    /// Counts the packets, and their delay if they were received.
    void Add(const TwtPacketRecord& record);
    /// Adds the counts of another flow.
    void Merge(const TwtFlowStats& other);
    /// How many packets ended so.
    uint64_t Get(TwtOutcome outcome) const;

    /**
     * The least delay, in seconds, that the given share of received packets did not exceed,
     * rounded up to a microsecond and to three digits. Nothing if no packet was received.
     */
    std::optional<double> GetDelayQuantile(double share) const;

  private:
    std::array<uint64_t, TWT_OUTCOMES.size()> m_outcomes{};
    std::vector<uint64_t> m_delays; ///< a histogram with 900 bins to a decade
};

/// @}

} // namespace ns3

#endif /* TWT_FLOW_STATS_H */
