// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ACCESS_POINT_H
#define TWT_ACCESS_POINT_H

#include "../../phy/twt-rate-models.h"
#include "../peers/twt-scs-responder.h"
#include "twt-ap-traces.h"
#include "twt-link-selector.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * A TWT AP at work. It owns what its links share: the peers, the schedule, the dialogs and the
 * counts of the downlink. It carries out the changes that it is given, which its caller has
 * checked.
 */
class TwtAccessPoint : private TwtApLink::Listener, private TwtSetupResponder::Listener
{
  public:
    /**
     * The AP does nothing on the air until Start().
     *
     * @param mac the AP's, with a TwtMultiUserScheduler on each link
     * @param bss the radio and settings of each link
     * @param problems as for TwtPeerTable
     * @param listener must outlive the AP
     */
    TwtAccessPoint(Ptr<WifiMac> mac,
                   std::vector<TwtBssParameters> bss,
                   std::vector<TwtProblem> problems,
                   TwtApListener& listener);

    /// Takes charge of the MAC's links, each with its channel.
    void Start(const std::vector<Ptr<TwtUplinkChannel>>& channels);

    uint8_t GetNLinks() const;
    /// Those of a link. All but the radio and what follows from it are the same on each.
    const TwtBssParameters& GetParameters(uint8_t link = 0) const;
    const TwtPeerTable& GetPeers() const;
    const TwtBroadcastSchedule& GetSchedule() const;
    const TwtDownlinkMeter& GetDownlinkMeter() const;
    /// What it has heard of other APs' groups, on all links.
    TwtNeighbourGroups GetNeighbours() const;
    /// A station's main link: that of its newest agreement, or else the first that it has. Null
    /// before Start().
    const TwtApLink* GetLink(uint32_t station) const;
    /// The link with an ID. Null before Start().
    const TwtApLink* FindLink(uint8_t link) const;
    /// Only after Start().
    const TwtSetupResponder& GetResponder() const;
    /// All that the AP knows of a station.
    TwtStationStatus GetStatus(uint32_t station) const;
    /// Unlike GetStatus(), this may be asked while the MAC is being disposed of.
    bool HasLearntFlows(uint32_t station) const;

    /// Adds a station with its radio for each link, or replaces what is known of one that was added
    /// before. Returns its number.
    uint32_t SetStation(Mac48Address address,
                        const TwtStationProfile& profile,
                        const TwtPeerTable::Capabilities& capabilities,
                        const std::vector<TwtRadio>& radios);
    /// Replaces its profile alone.
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Sets the radio that plans take to be typical on a link.
    void SetRadio(uint8_t link, const TwtRadio& radio);
    /// Sets the channel that they assume there.
    void SetChannel(uint8_t link, const TwtPeerTable::Channel& channel);

    /// Replaces the schedule. Stations that take part in broadcast TWT follow it on the air.
    void SetSchedule(TwtBroadcastSchedule schedule);
    /// Changes the schedule for one station alone, to a single group.
    void Place(uint32_t station, uint32_t group);
    /**
     * Brings one station into some groups, whether or not it has asked for any.
     *
     * @param station its number
     * @param groups their places in the schedule
     * @param exclusive whether its individual agreements are torn down
     */
    void Invite(uint32_t station, const std::vector<uint32_t>& groups, bool exclusive);
    /// Gives a station these individual agreements in place of its own, beside its memberships.
    /// With keepOwn, it leaves alone a station that has chosen its own, or has been dismissed.
    void Assign(uint32_t station, std::vector<TwtAgreement> agreements, bool keepOwn);
    /// See TwtSchedule::servedTids.
    void SetServedTids(uint32_t station, const TwtTidToLink& tids);
    /// Ends a station's memberships, or all its agreements. It may ask again.
    void Dismiss(uint32_t station, bool all);

  private:
    // From the links
    void NotifyAssociation(uint8_t link, Ptr<const WifiMpdu> mpdu, double rssi) override;
    void NotifyHeld(uint32_t station) override;
    // From the setup responder
    void NotifyRequest(Mac48Address from, uint8_t link, double rssi, bool broadcast) override;
    void NotifyAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements) override;
    TwtScsHeader ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request) override;

    /// Notes what such a frame says of its station's support for TWT.
    void ReadAssociation(uint8_t link, const WifiMpdu& mpdu, double rssi);
    /// The number of a station that asks for something. A new one gets a number if it can be
    /// served.
    std::optional<uint32_t> FindOrAdd(Mac48Address address);

    Ptr<WifiMac> m_mac;
    TwtApListener& m_listener;
    std::vector<TwtBssParameters> m_bss;     ///< by link ID
    std::vector<TwtRateModels> m_rateModels; ///< likewise
    TwtPeerTable m_peers;
    TwtBroadcastSchedule m_schedule;
    TwtDownlinkMeter m_meter;
    TwtScsResponder m_scsResponder;
    std::map<uint32_t, std::vector<TwtAgreement>> m_firstAgreements; ///< assigned before Start()
    std::optional<TwtSetupResponder> m_responder;                    ///< from Start() on
    std::vector<std::unique_ptr<TwtApLink>> m_links;                 ///< by link ID
    TwtLinkSelector m_selector;
    std::optional<TwtApTraces> m_traces; ///< from Start() on
};

/// @}

} // namespace ns3

#endif /* TWT_ACCESS_POINT_H */
