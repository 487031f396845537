// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_USE_H
#define TWT_LINK_USE_H

#include "twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// Those of a station's agreements that are for a link.
std::vector<TwtAgreement> TwtSelectLink(const std::vector<TwtAgreement>& agreements, uint8_t link);

/**
 * What a multi-link station's agreements mean for one of its links. The station and its AP work
 * this out alike, from the agreements and the TID-to-link mapping that both have.
 */
struct TwtLinkUse
{
    /**
     * @param link the one to look at
     * @param mapping the station's
     * @param agreements the station's, on all links
     * @param served by link, the TIDs that the AP prefers to serve there; it may be empty
     * @param now the time for which downlinkNow and sharers hold
     */
    static TwtLinkUse Find(uint8_t link,
                           const TwtTidToLink& mapping,
                           const std::vector<TwtAgreement>& agreements,
                           const TwtTidToLink& served = {},
                           Time now = {});
    /// When downlinkNow or sharers may next change, after a time; Time::Max() if the agreements
    /// are for one link.
    static Time FindNextChange(const std::vector<TwtAgreement>& agreements, Time now);

    /// Its radio sleeps throughout, since links with agreements can carry all of its TIDs. A link
    /// that has no agreement and does not doze is in active mode.
    bool dozes{false};
    TwtTidBitmaps tids{}; ///< that the AP serves on it
    /// The downlink TIDs that it is to send now. Links take turns by their periods, so that one
    /// whose station sleeps does not take the frames that another could send.
    uint8_t downlinkNow{0xff};
    /// The station gets its copies of this link's group-addressed frames. The AP sends those on
    /// all links, so that is so for just one.
    bool takesGroupFrames{true};
    /// A bit for each other link that now carries the same TIDs in a trigger-enabled period. It
    /// shares those TIDs' Block Ack windows with this one.
    uint16_t sharers{0};
    uint32_t otherAgreements{0}; ///< on the station's other links
};

/// @}

} // namespace ns3

#endif /* TWT_LINK_USE_H */
