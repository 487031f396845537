// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_SELECTOR_H
#define TWT_LINK_SELECTOR_H

#include "twt-ap-link.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Tells each link of an AP what a station's agreements mean for it, and has the MAC's queues send
 * the station's frames only on the links whose turn it is. A single link has nothing to select.
 */
class TwtLinkSelector
{
  public:
    /// The references must outlive this object.
    TwtLinkSelector(Ptr<WifiMac> mac,
                    const TwtPeerTable& peers,
                    const std::vector<std::unique_ptr<TwtApLink>>& links);
    ~TwtLinkSelector();

    /// Sets the agreements by which the AP serves a station, on all links.
    void SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements);
    /// Sets the TIDs that it prefers to serve on each link; see TwtSchedule::servedTids.
    void SetServedTids(uint32_t station, const TwtTidToLink& tids);

  private:
    struct Station
    {
        std::vector<TwtAgreement> agreements;
        TwtTidToLink mapping; ///< as it was when those were set
        TwtTidToLink served;
        std::vector<uint8_t> allowed; ///< by link, the TIDs that the queues may send
        EventId event;
        EventId sweep;
    };

    void Update(uint32_t station);
    /// Has the links whose turn it is take the station's frames.
    void Sweep(uint32_t station) const;

    Ptr<WifiMac> m_mac;
    const TwtPeerTable& m_peers;
    const std::vector<std::unique_ptr<TwtApLink>>& m_links;
    std::map<uint32_t, Station> m_stations;
};

/// @}

} // namespace ns3

#endif /* TWT_LINK_SELECTOR_H */
