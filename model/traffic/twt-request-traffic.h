// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_REQUEST_TRAFFIC_H
#define TWT_REQUEST_TRAFFIC_H

#include "twt-cbr-traffic.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * Periodic requests, each of which is answered once all its packets have arrived. The Deadline is
 * for the round trip. Install it with TwtTrafficHelper::InstallRequests(), and declare both it and
 * its MakeReverseFlow() in a station's profile.
 */
class TwtRequestTraffic : public TwtCbrTraffic
{
  public:
    static TypeId GetTypeId();

    /// Creates the TwtReplyTraffic that answers these requests.
    Ptr<TwtTraffic> MakeReverseFlow() const override;

  private:
    uint32_t m_replyBytes{0};
};

/**
 * The replies to a TwtRequestTraffic. Their delays and deadlines count from the creation of the
 * request. Planners treat them as periodic, but a TwtApplication sends a reply only when a request
 * has arrived.
 */
class TwtReplyTraffic : public TwtCbrTraffic
{
  public:
    static TypeId GetTypeId();
};

/// @}

} // namespace ns3

#endif /* TWT_REQUEST_TRAFFIC_H */
