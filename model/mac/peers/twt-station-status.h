// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_STATUS_H
#define TWT_STATION_STATUS_H

#include "ns3/mac48-address.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-burst-history.h"
#include "ns3/twt-queue-status.h"
#include "ns3/twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// What an AP knows of a station: only what frames have shown, and what was declared.
struct TwtStationStatus
{
    Mac48Address address;                 ///< of its MAC
    bool associated{false};               ///< with this AP
    bool responsive{true};                ///< it answers its triggers
    bool settled{true};                   ///< no TWT Setup or Teardown frame is due to it
    std::vector<TwtAgreement> agreements; ///< by which it is served
    std::vector<uint32_t> groups;         ///< those that it is in or on its way to, from 0
    std::vector<Ptr<TwtTraffic>> flows;   ///< that it has declared, in its profile or on the air
    std::optional<Time> lastHeard;        ///< any frame of its
    std::optional<double> rssi;           ///< of its last frame in dBm, at any power
    Time lastReport;                      ///< of its buffer
    uint32_t uplinkBacklog{0};            ///< packets, by that report
    uint32_t downlinkBacklog{0};          ///< frames that the AP holds for it
    uint64_t uplinkPackets{0};   ///< data frames that have come from it, duplicates included
    uint64_t downlinkPackets{0}; ///< data frames that the AP has been given for it

    bool declared{true}; ///< if false, the AP knows the station only because it has asked for TWT
    /// The packets that have entered its queues, as far as its buffer reports show them. Those that
    /// it drops between two reports are missed.
    double uplinkArrivals{0};
    uint64_t uplinkBursts{0};     ///< the reports that have shown new packets
    uint32_t uplinkPacketSize{0}; ///< the payload that its grants are sized for, in bytes
    Time uplinkWait;              ///< for how long each of its reports has shown a backlog
    uint64_t failedExchanges{0};  ///< triggers and PPDUs that got no response, or lost packets
    TwtQueueStatus downlink;      ///< delays, drops and backlog of the AP's data for it
    /// The RSSI in dBm of its last Association or TWT request. Triggers do not lower their power.
    std::optional<double> requestRssi;

    bool flowsAreLearnt{false};   ///< its flows are only what it has seen and reported
    bool endsPeriodsEarly{false}; ///< it can sleep as soon as neither end has more to send
    std::optional<TwtBurstTiming> uplinkTiming; ///< of its periodic bursts, if it has reported that
    std::vector<Time> downlinkBursts;           ///< when the AP was given the last bursts for it
    bool answeredAtOnce{false}; ///< the last two of those came just as its own frames did
    /// By the AP's link IDs, the TIDs that it is configured to have on each.
    TwtTidToLink links{TwtTidBitmaps()};
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_STATUS_H */
