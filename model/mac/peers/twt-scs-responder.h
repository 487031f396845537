// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCS_RESPONDER_H
#define TWT_SCS_RESPONDER_H

#include "twt-ap-listener.h"
#include "twt-peer-table.h"

#include "ns3/twt-burst-history.h"
#include "ns3/twt-scs-header.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// The AP's side of the SCS dialogs: it keeps each station's streams, and tells of their flows.
class TwtScsResponder
{
  public:
    /// The references must outlive the responder.
    TwtScsResponder(const TwtPeerTable& peers, TwtApListener& listener);

    /// Takes all of a request or none, and returns the response. A station that the AP cannot
    /// serve has no number, and is declined.
    TwtScsHeader Respond(std::optional<uint32_t> station, const TwtScsHeader& request);
    /// Drops a station's streams, as when it associates anew.
    void Reset(uint32_t station);
    /// Whether the AP knows a station's flows only from its reports.
    bool HasLearntFlows(uint32_t station) const;
    /// Fills in what a station has reported.
    void CompleteStatus(uint32_t station, TwtStationStatus& status) const;

  private:
    bool Take(uint32_t station, const TwtScsHeader& request);

    const TwtPeerTable& m_peers;
    TwtApListener& m_listener;
    std::map<uint32_t, std::optional<TwtBurstTiming>> m_timings;
    std::set<uint32_t> m_reporting; ///< stations whose flows the AP knows only from their reports
    std::map<uint32_t, std::map<uint8_t, Ptr<TwtTraffic>>> m_streams; ///< by station and SCSID
};

/// @}

} // namespace ns3

#endif /* TWT_SCS_RESPONDER_H */
