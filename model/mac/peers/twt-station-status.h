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

/// What an access point (AP) knows of a station: only what frames have shown, and what was
/// declared.
struct TwtStationStatus
{
    Mac48Address address;   ///< the station's MAC address
    bool associated{false}; ///< the station is associated with this AP
    bool responsive{true};  ///< the station answers its Trigger frames
    bool settled{true};     ///< no TWT Setup or Teardown frame is waiting to be sent to it
    std::vector<TwtAgreement> agreements; ///< the agreements by which the AP serves it
    std::vector<uint32_t> groups;         ///< the groups that it is in or is moving to, from 0
    std::vector<Ptr<TwtTraffic>> flows;   ///< its flows, as declared in its profile or in frames
    std::optional<Time> lastHeard;        ///< when the AP last received a frame from it
    std::optional<double> rssi;  ///< received signal strength (RSSI) of its last frame in dBm,
                                 ///< whatever power it was sent at
    Time lastReport;             ///< when it last reported its buffer
    uint32_t uplinkBacklog{0};   ///< packets that it holds, judging by its last buffer report
    uint32_t downlinkBacklog{0}; ///< frames that the AP holds for it
    uint64_t uplinkPackets{0};   ///< data frames that have come from it, duplicates included
    uint64_t downlinkPackets{0}; ///< data frames that the AP has been given for it

    bool declared{true}; ///< if false, the AP knows the station only because it has asked for TWT
    /// The packets that have entered its queues, as far as its buffer reports show them. Those that
    /// it drops between two reports are missed.
    double uplinkArrivals{0};
    uint64_t uplinkBursts{0};     ///< buffer reports that have shown new packets
    uint32_t uplinkPacketSize{0}; ///< the payload that its grants are sized for, in bytes
    Time uplinkWait; ///< how long its buffer reports have shown a backlog without a break
    uint64_t failedExchanges{0}; ///< triggers and PPDUs that got no response, or lost packets
    TwtQueueStatus downlink;     ///< delays, drops and backlog of the AP's data for it
    /// The RSSI in dBm of its last Association or TWT request. Unlike triggered frames, these are
    /// not sent at a power that the AP has lowered.
    std::optional<double> requestRssi;

    /// Its flows are not declared, but what it has observed and reported.
    bool flowsAreLearnt{false};
    bool endsPeriodsEarly{false}; ///< it can sleep as soon as neither end has more to send
    /// Timing of its periodic bursts, if it has reported any.
    std::optional<TwtBurstTiming> uplinkTiming;
    std::vector<Time> downlinkBursts; ///< when the AP was given the last downlink bursts for it
    /// The last two downlink bursts came right after uplink frames, as replies do.
    bool answeredAtOnce{false};
    /// The traffic identifiers (TIDs) that it is configured to use on each link, by the AP's link
    /// IDs.
    TwtTidToLink links{TwtTidBitmaps()};
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_STATUS_H */
