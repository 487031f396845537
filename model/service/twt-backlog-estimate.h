// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BACKLOG_ESTIMATE_H
#define TWT_BACKLOG_ESTIMATE_H

#include "ns3/nstime.h"

#include <array>
#include <bitset>
#include <optional>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// What the AP believes that one station holds, from the Queue Size subfields of its frames.
class TwtBacklogEstimate
{
  public:
    /// A number of packets or bytes that the rounding of the subfield leaves open.
    struct Range
    {
        uint32_t least{0};
        uint32_t most{0};
    };

    /// The traffic that the reports have shown.
    struct Arrivals
    {
        uint64_t bursts{0};
        double packets{0};
    };

    /**
     * @param packetSize the payload that the station declared
     * @param guessed whether to take the payload from the station's frames instead, once they come
     * @param lifetime after this long, all that a report counted has been sent or has expired
     */
    void Declare(uint32_t packetSize, Time lifetime, bool guessed = false);

    /**
     * Takes in one frame. A report counts the data frames that travel with it.
     *
     * @param now the time of reception
     * @param exchange a number that is the same for all frames of a PPDU, and never 0
     * @param tid the frame's TID
     * @param size the bytes that the subfield stands for
     * @param dataBytes the frame's size; 0 for a QoS Null frame
     */
    void NotifyReport(Time now, uint64_t exchange, uint8_t tid, Range size, uint32_t dataBytes);
    /// The packets held, of one TID or of all; none also when nothing is known.
    Range Get(Time now, std::optional<uint8_t> tid = std::nullopt) const;
    /// The first TID by TwtOrderTids() that holds packets, unless a later one has waited for too
    /// long; 0 if none does.
    uint8_t GetFirstTid(Time now, uint8_t restricted = 0) const;

    /// Whether a TID that has held packets before has not been reported for a quarter of the
    /// lifetime. Data frames report only their own.
    bool HasOverdueReport(Time now) const;

    /// The payload to size grants for: that declared, or a larger one that is in use.
    uint32_t GetPacketSize(Time now) const;
    /**
     * Notes that the station holds packets but left a grant empty, so that the first must be
     * larger than was thought.
     *
     * @param now the time
     * @param largest the payload that a grant can be sized for at most
     * @param memory how long to remember a larger size after the last sign of it
     */
    void NotifyEmptyResponse(Time now, uint32_t largest, Time memory);

    /// When the station last reported.
    Time GetLastReport() const
    {
        return m_lastReport;
    }

    /// All that the reports have shown so far.
    const Arrivals& GetArrivals() const
    {
        return m_arrivals;
    }

  private:
    struct Report
    {
        uint64_t exchange{0};
        int64_t least{0}; ///< bytes
        int64_t most{0};  ///< bytes
        Time time;
        uint32_t passedOver{0}; ///< grants that have emptied other TIDs while this one waited
    };

    /// Notes it for the waiting TIDs if a PPDU has just emptied another.
    void CountPassedOver(Time now, uint64_t exchange, uint8_t served);

    uint32_t m_declared{0};
    bool m_guessed{false};
    uint64_t m_learnt{0}; ///< the exchange that last gave the payload
    Time m_lifetime;
    uint32_t m_larger{0};
    Time m_largerSeen;
    Time m_memory;
    std::array<Report, 8> m_reports;
    std::bitset<8> m_used; ///< the TIDs that have ever held packets
    Time m_lastReport;
    Time m_emptied;          ///< when a PPDU last emptied a TID
    uint64_t m_emptiedIn{0}; ///< that exchange
    Arrivals m_arrivals;
};

/// @}

} // namespace ns3

#endif /* TWT_BACKLOG_ESTIMATE_H */
