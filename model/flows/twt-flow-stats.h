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
    UNKNOWN         ///< no trace source reported the loss
};

/// How many causes there are.
constexpr std::size_t TWT_LOSS_CAUSES = static_cast<std::size_t>(TwtLossCause::UNKNOWN) + 1;

/// The cause that the outcome of a lost packet implies.
TwtLossCause TwtGetLossCause(TwtOutcome outcome);

/// The cause's name in result files.
const char* TwtGetName(TwtLossCause cause);

/// Packets of one burst that got the same outcome at the same time. Times are nanoseconds from the
/// start of the measurement.
struct TwtPacketRecord
{
    uint32_t station;   ///< index of the station, from 0
    uint64_t burst;     ///< number of the burst within the station, from 0
    uint32_t packets;   ///< number of packets
    int64_t createdNs;  ///< when the burst was created
    int64_t deadlineNs; ///< the last timely instant; INT64_MAX if there is no deadline
    TwtOutcome outcome; ///< how they ended
    int64_t timeNs;     ///< when they ended
    uint32_t flow{0};   ///< index of the flow within the station, from 0
    uint32_t bytes{0}; ///< payload of each packet, not counting bytes that the receiver already had
    std::optional<TwtLossCause> cause{}; ///< why they were lost, if more is known than the outcome
};

/// The packet counts and delay statistics of a flow, in memory that does not grow with the run. A
/// packet is timely if it was received by its deadline.
class TwtFlowStats
{
  public:
    uint64_t generated{0};    ///< packets created
    uint64_t bursts{0};       ///< bursts created
    uint64_t timelyBursts{0}; ///< bursts whose packets were all timely

    bool keepsDelays{true};         ///< if false, Add() keeps only the outcomes, which is faster
    uint64_t timelyBurstPackets{0}; ///< the packets of the timely bursts
    uint64_t timelyBytes{0};        ///< bytes of payload in the timely packets
    TwtAge age{};                   ///< age of information, with each packet as an update

    /// Counts a record's packets, and their delay if they were received.
    void Add(const TwtPacketRecord& record);
    /// Adds the counts of another flow.
    void Merge(const TwtFlowStats& other);
    /// Returns how many packets had an outcome.
    uint64_t Get(TwtOutcome outcome) const;
    /// Returns how many packets failed to arrive for a cause.
    uint64_t GetLosses(TwtLossCause cause) const;

    /**
     * Returns a quantile of the delay, in seconds: the least delay that a fraction `share` of the
     * received packets did not exceed. It is rounded up to a microsecond and to three significant
     * digits. Nothing if no packet was received.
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
