// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_STATE_H
#define TWT_EXCHANGE_STATE_H

#include "twt-burst-estimate.h"
#include "twt-exchange-policy.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// What TwtExchangePolicy knows of one member.
struct TwtExchangePolicy::State
{
    TwtBurstEstimate estimate;
    std::vector<TwtKnownBurst> bursts{};
    TwtGroupView::Status status{};
    bool hasPendingFrames{false};
    double lastPolled{-1e9};
    double lastGranted{0};
    uint32_t granted{0};     ///< packets, in that grant
    bool mayHoldMore{false}; ///< it filled that, and its rounded report may hide a packet
    double airtime{0};       ///< recent seconds of the whole channel that it has had
    bool ended{false};       ///< its period
    std::optional<double> unanswered{};  ///< while a poll is, when it was polled before that
    uint32_t retries{0};                 ///< of polls in this period
    std::optional<double> asleepSince{}; ///< if it may sleep, it has no packets from after this
    double arrived{0};                   ///< recent packets
    double delivered{0};                 ///< of those

    bool IsListening() const
    {
        return status.tids > 0 && !ended;
    }
};

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_STATE_H */
