// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FLOW_STATS_H
#define TWT_FLOW_STATS_H

#include "twt-age.h"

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

/// Why a packet did not arrive.
enum class TwtLossCause : uint8_t
{
    EXPIRED,        ///< its deadline, or its lifetime in a MAC queue, had passed
    QUEUE_FULL,     ///< a MAC's queue or buffer had no room
    QUEUE_DISC,     ///< traffic control dropped it
    RETRY_LIMIT,    ///< a MAC gave up sending it
    NOT_ASSOCIATED, ///< the station had no AP
    ARP,            ///< the next hop's address was not resolved in time
    NO_ROUTE,       ///< IP could not forward it
    WIRE,           ///< a device other than Wi-Fi dropped it
    UNKNOWN         ///< no trace has told of it
};

/// How many causes there are.
constexpr std::size_t TWT_LOSS_CAUSES = static_cast<std::size_t>(TwtLossCause::UNKNOWN) + 1;

/// The cause that the outcome of a lost packet implies.
TwtLossCause TwtGetLossCause(TwtOutcome outcome);

/// The cause's name in result files.
const char* TwtGetName(TwtLossCause cause);

/// Packets of one burst that ended together. Times count from the start of the measurement.
struct TwtPacketRecord
{
    uint32_t station;   ///< from 0
    uint64_t burst;     ///< from 0, within the station
    uint32_t packets;   ///< how many
    int64_t createdNs;  ///< when the burst was created
    int64_t deadlineNs; ///< the last timely instant; INT64_MAX if there is no deadline
    TwtOutcome outcome; ///< how they ended
    int64_t timeNs;     ///< when they ended
    uint32_t flow{0};   ///< from 0, within the station
    uint32_t bytes{0};  ///< the payload of each, as far as it is new to the receiver
    std::optional<TwtLossCause> cause{}; ///< of a loss, if more is known than the outcome
};

/// The counts of one flow, in memory that does not grow with the run.
class TwtFlowStats
{
  public:
    uint64_t generated{0};    ///< packets created
    uint64_t bursts{0};       ///< bursts created
    uint64_t timelyBursts{0}; ///< bursts whose packets were all timely

    bool keepsDelays{true};         ///< the planner's trials need no delays, ages or causes
    uint64_t timelyBurstPackets{0}; ///< the packets of the timely bursts
    uint64_t timelyBytes{0};        ///< the payload of the timely packets
    TwtAge age{};                   ///< of information, with each packet as an update

    /// Counts the packets, and their delay if they were received.
    void Add(const TwtPacketRecord& record);
    /// Adds the counts of another flow.
    void Merge(const TwtFlowStats& other);
    /// How many packets ended so.
    uint64_t Get(TwtOutcome outcome) const;
    /// How many expired, overflowed or were lost for a cause.
    uint64_t GetLosses(TwtLossCause cause) const;

    /**
     * The least delay, in seconds, that the given share of received packets did not exceed,
     * rounded up to a microsecond and to three digits. Nothing if no packet was received.
     */
    std::optional<double> GetDelayQuantile(double share) const;

  private:
    std::array<uint64_t, TWT_OUTCOMES.size()> m_outcomes{};
    std::array<uint64_t, TWT_LOSS_CAUSES> m_losses{};
    std::vector<uint64_t> m_delays; ///< a histogram with 900 bins to a decade
};

/// @}

} // namespace ns3

#endif /* TWT_FLOW_STATS_H */
