// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOWNLINK_BLOCK_H
#define TWT_DOWNLINK_BLOCK_H

#include "twt-allocator.h"

#include <climits>

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/// Packets in the AP's queues that share a size and a deadline. Times are in seconds.
struct TwtQueuedBurst
{
    uint32_t packets;    ///< number of packets, at least one
    uint32_t packetSize; ///< payload in bytes
    double slack;        ///< time from now to their deadline; infinite if they have none
    /// The time in the group's service periods until their deadline. With no deadline it is the
    /// rest of this period, and for a saturated flow it is infinite.
    double service;
};

/// What an allocator knows of a member that the AP has packets for.
struct TwtDownlinkCandidate
{
    uint32_t member{0}; ///< index among the group's members
    double weight{1};   ///< utility of a timely packet
    double airtime{0};  ///< seconds of the whole channel that it has had, divided by its weight
    double power{0};    ///< watts that the AP spreads over the channel, less a safety margin
    int ackMcs{0};      ///< modulation and coding scheme (MCS) of its BlockAck
    /// Linear signal-to-noise ratio (SNR) per watt; see TwtRuLayouts::GetGain().
    std::vector<double> gains;
    /// Queued bursts of one traffic identifier, in sending order.
    std::vector<TwtQueuedBurst> bursts;
    int maxMcs{INT_MAX};                    ///< highest MCS that its radio supports
    const TwtRuLayouts* ruLayouts{nullptr}; ///< the RUs with its own rates; null for the block's
    uint32_t station{0};                    ///< index among all stations
};

/**
 * The input to one downlink allocation, which is one multi-user transmission (HE MU PPDU).
 *
 * The PPDU's resource units (RUs) must have one size of at least 52 tones and fill the channel,
 * which is all that ns-3 can signal. Packets that it would deliver late are dropped before it is
 * sent.
 */
struct TwtDownlinkBlock
{
    /// The part of a candidate's bursts that fits its RU in one PPDU.
    struct Load
    {
        uint32_t packets{0};
        /// PSDU size, including the MU-BAR Trigger frame that asks for the BlockAck.
        double bytes{0};
        bool all{true}; ///< no packet that could be timely was left out
    };

    /// The members that the AP has packets for; at least one.
    std::vector<TwtDownlinkCandidate> candidates;
    const TwtRuLayouts* ruLayouts{nullptr}; ///< the RUs that grants name
    double left{0}; ///< seconds left in the service period, in which the exchange must end

    /// Returns the RUs of ruLayouts with a candidate's own rates.
    const TwtRuLayouts& GetRuLayouts(uint32_t candidate) const;
    /// Returns a candidate's rate model for an RU.
    const TwtMcsLinkModel& GetRateModel(uint32_t candidate, uint32_t ru) const;
    /// Returns a candidate's linear SNR on an RU.
    double GetSnr(uint32_t candidate, uint32_t ru) const;
    /// Returns the least linear SNR that a candidate's packets need on an RU with an MCS.
    double GetThreshold(uint32_t candidate, uint32_t ru, int mcs) const;
    /// Returns the fastest MCS that a candidate can receive on an RU; -1 if there is none.
    int FindMcs(uint32_t candidate, uint32_t ru) const;
    /// Returns the most that a grant's RU and MCS carry in a PPDU of `airtime` seconds.
    Load GetLoad(const TwtGrant& grant, double airtime) const;
    /// Returns the seconds of a PPDU that carries `bytes` with a grant's RU and MCS.
    double GetAirtime(const TwtGrant& grant, double bytes) const;
    /// Returns the seconds of the trigger-based PPDUs that carry the BlockAcks for the grants.
    double GetAckAirtime(const std::vector<TwtGrant>& grants) const;
    /// Returns the seconds of the longest PPDU that is allowed and leaves time in the period for
    /// the grants' BlockAcks.
    double GetLongest(const std::vector<TwtGrant>& grants) const;
    /// Returns why the grants are impossible in a PPDU of `airtime` seconds; null if they are
    /// valid.
    const char* FindFault(const std::vector<TwtGrant>& grants, double airtime) const;
};

/// @}

} // namespace ns3

#endif /* TWT_DOWNLINK_BLOCK_H */
