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
    uint32_t packets;    ///< at least one
    uint32_t packetSize; ///< payload in bytes
    double slack;        ///< from now to their deadline; infinite if they have none
    /// Of the group's periods until then. With no deadline it is the rest of this period, and for a
    /// saturated flow it is infinite.
    double service;
};

/// What an allocator knows of a member that the AP has packets for.
struct TwtDownlinkCandidate
{
    uint32_t member{0};        ///< index among the group's members
    double weight{1};          ///< utility of a timely packet
    double airtime{0};         ///< seconds of the whole channel that it has had, over its weight
    double power{0};           ///< watts that the AP spreads over the channel, less a safety margin
    int ackMcs{0};             ///< of its BlockAck
    std::vector<double> gains; ///< SNR per watt, by band
    std::vector<TwtQueuedBurst> bursts;     ///< of one TID, in the order in which they go
    int maxMcs{INT_MAX};                    ///< of its radio
    const TwtRuLayouts* ruLayouts{nullptr}; ///< with its own rates; null for the block's
    uint32_t station{0};                    ///< index among all stations
};

/**
 * One HE MU PPDU to decide on. Its RUs have one size of at least 52 tones and fill the channel,
 * which is all that ns-3 can signal. Packets that it would deliver late are dropped before it.
 */
struct TwtDownlinkBlock
{
    /// What a PSDU takes of a candidate's bursts.
    struct Load
    {
        uint32_t packets{0};
        double bytes{0}; ///< with the MU-BAR Trigger frame that asks for the BlockAck
        bool all{true};  ///< no packet is left that it could have carried in time
    };

    std::vector<TwtDownlinkCandidate> candidates; ///< at least one
    const TwtRuLayouts* ruLayouts{nullptr};       ///< the RUs that grants name
    double left{0}; ///< seconds of the period, in which the exchange must end

    /// The RUs of ruLayouts with a candidate's own rates.
    const TwtRuLayouts& GetRuLayouts(uint32_t candidate) const;
    /// What an RU carries for a candidate.
    const TwtMcsLinkModel& GetRateModel(uint32_t candidate, uint32_t ru) const;
    /// A candidate's SNR on an RU.
    double GetSnr(uint32_t candidate, uint32_t ru) const;
    /// The SNR that its packets need there for an MCS.
    double GetThreshold(uint32_t candidate, uint32_t ru, int mcs) const;
    /// The fastest MCS that reaches it there; -1 if none does.
    int FindMcs(uint32_t candidate, uint32_t ru) const;
    /// The most that a grant's RU and MCS carry in a PPDU of so many seconds.
    Load GetLoad(const TwtGrant& grant, double airtime) const;
    /// The seconds of a PPDU that carries so many bytes with a grant's RU and MCS.
    double GetAirtime(const TwtGrant& grant, double bytes) const;
    /// The seconds of the TB PPDUs with the BlockAcks.
    double GetAckAirtime(const std::vector<TwtGrant>& grants) const;
    /// The longest PPDU that the grants' RUs and the period allow.
    double GetLongest(const std::vector<TwtGrant>& grants) const;
    /// What makes the grants impossible in a PPDU of so many seconds; null if nothing does.
    const char* FindFault(const std::vector<TwtGrant>& grants, double airtime) const;
};

/// @}

} // namespace ns3

#endif /* TWT_DOWNLINK_BLOCK_H */
