// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_LINK_H
#define TWT_AP_LINK_H

#include "../../schedule/twt-neighbour-table.h"
#include "twt-contending-downlink.h"
#include "twt-service-periods.h"
#include "twt-setup-responder.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// TWT on one link of an AP. It owns the parts that work there, and passes frames and events to
/// them.
class TwtApLink : private TwtApFrameExchangeManager::Listener
{
  public:
    /// Told of what concerns a station on all its links.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// A Disassociation frame or an Association or Reassociation Request has come on a link.
        virtual void NotifyAssociation(uint8_t link, Ptr<const WifiMpdu> mpdu, double rssi) = 0;
        /// A frame has been put in the buffer for a station.
        virtual void NotifyHeld(uint32_t station) = 0;
    };

    /// What the links of an AP share. All of it must outlive them.
    struct Device
    {
        TwtPeerTable& peers;
        const TwtBroadcastSchedule& schedule;
        TwtDownlinkMeter& meter;
        TwtSetupResponder& responder;
        Listener& owner;
        TwtApListener& listener;
    };

    TwtApLink(const Device& device,
              const TwtBssParameters& bss,
              Ptr<TwtApFrameExchangeManager> feManager,
              Ptr<TwtUplinkChannel> channel);
    ~TwtApLink() override;

    // The audit calls these when ns-3's MAC may have been disposed of, so they must not use it.

    const TwtPeerPowerState& GetPowerState(uint32_t station) const;
    const TwtHeldFrames& GetHeldFrames(uint32_t station) const;
    const TwtTriggerTracker& GetTracker() const;
    const TwtChannelKnowledge& GetChannelKnowledge() const;
    const TwtNeighbourTable& GetNeighbours() const;
    /// The share of the service periods' time in which the AP has waited for others to finish.
    double GetShareKeptWaiting() const;

    /// Adds this link's part to a station's status; see TwtAccessPoint::GetLink() for its main one.
    void CompleteStatus(uint32_t station, TwtStationStatus& status, bool main) const;

    /// Takes in a station whose profile has changed, or that is new in the peer table.
    void NotifyProfile(uint32_t station);

    /// Sets the agreements by which it serves a station.
    void SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements);
    /// Sets what all of a station's agreements mean for this link.
    void SetUse(uint32_t station, const TwtLinkUse& use);
    /// Has the module follow the power mode of a station that wakes for one beacon in so many.
    void Manage(Mac48Address station, uint16_t listenInterval);
    /// Notes the RSSI of a station's management frame, from which its loss follows.
    void Calibrate(uint32_t station, double rssi);
    /// Looks again at whether a station's held frames can go.
    void UpdateDelivery(uint32_t station);
    /// The same for those that another link has left in the queues.
    void AdoptFrames(uint32_t station);
    /// Takes in a new schedule, given the groups of the old one.
    void NotifySchedule(const std::vector<TwtAgreement>& before);
    /// The MAC has queued a new data frame for a station.
    void NotifyQueued(uint32_t station, uint8_t tid);
    /// One of the AP's TXOPs, which began at a time, has ended.
    void NotifyTxopEnd(Time start);
    /// A Block Ack agreement that the AP asked for is about to change its state.
    void NotifyBlockAckState(Mac48Address recipient, uint8_t tid);

  private:
    // From the frame exchange manager
    Ptr<Packet> MakeBeaconElements(const TwtManagementBody& beacon) const override;
    void NotifyBeaconSent(const TwtManagementBody& beacon) override;
    void ReceiveBeacon(const WifiMpdu& beacon, double rssi) override;
    std::vector<Mac48Address> ListAwaited() const override;
    bool IsAwaited(Mac48Address station) const override;
    Time GetTxopLimit() const override;
    Time GetNextRestrictedStart() const override;
    bool IsReserved() const override;
    void NotifyCfEnd(Mac48Address sender) override;
    void NotifyIntrusion() override;
    Time GetNextStep() const override;
    void NotifyRx(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi) override;

    /// Has the protector follow the table of neighbours, if the AP is to protect them.
    void ProtectNeighbours();
    /// Tells that table of the groups on this link.
    void NoteOwnGroups();

    Device m_device;
    const TwtBssParameters& m_bss;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    TwtPeerPowerStates& m_states;
    uint32_t m_stations{0}; ///< that the parts below have been told of
    TwtChannelKnowledge m_knowledge;
    TwtTriggerTracker m_tracker;
    TwtFrameDelivery m_delivery;
    TwtScheduledDownlink m_scheduled;
    TwtContendingDownlink m_contending;
    /// The RSSI of the frame with which a station that associated on another link woke this one.
    std::map<Mac48Address, double> m_firstRssi;
    TwtNeighbourTable m_neighbours;
    TwtPeriodProtector m_protector;
    TwtServicePeriods m_periods;
};

/// @}

} // namespace ns3

#endif /* TWT_AP_LINK_H */
