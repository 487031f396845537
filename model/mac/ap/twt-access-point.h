// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ACCESS_POINT_H
#define TWT_ACCESS_POINT_H

#include "../../phy/twt-rate-models.h"
#include "twt-ap-link.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * A TWT AP at work. It owns what its links share: the peers, the schedule and the counts of the
 * downlink. It carries out the changes that it is given, which its caller has checked.
 */
class TwtAccessPoint
{
  public:
    /**
     * The AP does nothing on the air until Start().
     *
     * @param mac the AP's, with a TwtMultiUserScheduler aggregated to it
     * @param bss its radio and settings
     * @param problem as for TwtPeerTable
     * @param listener must outlive the AP
     */
    TwtAccessPoint(Ptr<WifiMac> mac,
                   TwtBssParameters bss,
                   const TwtProblem& problem,
                   TwtApListener& listener);
    ~TwtAccessPoint();

    /// Takes charge of the MAC's links.
    void Start(Ptr<TwtUplinkChannel> channel);

    const TwtBssParameters& GetParameters() const;
    const TwtPeerTable& GetPeers() const;
    const TwtBroadcastSchedule& GetSchedule() const;
    const TwtDownlinkMeter& GetDownlinkMeter() const;
    /// What it has heard of other APs' groups, on all links.
    TwtNeighbourGroups GetNeighbours() const;
    /// The link on which a station's agreements are made and served. Null before Start().
    const TwtApLink* GetLink(uint32_t station) const;
    /// All that the AP knows of a station.
    TwtStationStatus GetStatus(uint32_t station) const;

    /// Adds a station, or replaces what is known of one that was added before. Returns its number.
    uint32_t SetStation(Mac48Address address,
                        const TwtStationProfile& profile,
                        const TwtPeerTable::Capabilities& capabilities,
                        const TwtRadio& radio);
    /// Sets the radio that plans take to be typical.
    void SetRadio(const TwtRadio& radio);
    /// Sets the channel that plans assume.
    void SetChannel(const TwtPeerTable::Channel& channel);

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
    /// Ends a station's memberships, or all its agreements. It may ask again.
    void Dismiss(uint32_t station, bool all);

  private:
    TwtApLink& GetOwnLink(uint32_t station);

    /// Connects to the MAC's traces, or disconnects from them.
    void ConnectTraces(bool connect);
    /// The station to which a frame carries data, if it is one of this AP's.
    std::optional<uint32_t> FindReceiver(const WifiMpdu& mpdu) const;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    void NotifyDequeue(Ptr<const WifiMpdu> mpdu);
    void NotifyAcked(Ptr<const WifiMpdu> mpdu);
    void NotifyDropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);
    void NotifyTxopEnd(Time start, Time duration, uint8_t linkId);
    void NotifyBlockAckState(Mac48Address recipient, uint8_t tid);

    Ptr<WifiMac> m_mac;
    std::vector<Ptr<QosTxop>> m_edcas;       ///< kept to disconnect from, after the MAC has let go
    std::vector<Ptr<WifiMacQueue>> m_queues; ///< likewise
    TwtApListener& m_listener;
    TwtBssParameters m_bss;
    TwtRateModels m_rateModels;
    TwtPeerTable m_peers;
    TwtBroadcastSchedule m_schedule;
    TwtDownlinkMeter m_meter;
    TwtScsResponder m_scsResponder;
    std::map<uint32_t, std::vector<TwtAgreement>> m_firstAgreements; ///< assigned before Start()
    std::vector<std::unique_ptr<TwtApLink>> m_links;                 ///< by link ID
};

/// @}

} // namespace ns3

#endif /* TWT_ACCESS_POINT_H */
