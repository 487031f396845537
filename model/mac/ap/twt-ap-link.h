// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_LINK_H
#define TWT_AP_LINK_H

#include "../../schedule/twt-neighbour-table.h"
#include "../peers/twt-scs-responder.h"
#include "twt-contending-downlink.h"
#include "twt-service-periods.h"
#include "twt-setup-responder.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// TWT on one link of an AP. It owns the parts that work there, and passes frames and events to
/// them.
class TwtApLink : private TwtApFrameExchangeManager::Listener, private TwtSetupResponder::Listener
{
  public:
    /// What the links of an AP share. All of it must outlive them.
    struct Device
    {
        const TwtBssParameters& bss;
        TwtPeerTable& peers;
        TwtBroadcastSchedule& schedule;
        TwtDownlinkMeter& meter;
        TwtScsResponder& scsResponder;
        TwtApListener& listener;
    };

    TwtApLink(const Device& device,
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

    TwtSetupResponder& GetResponder();
    const TwtSetupResponder& GetResponder() const;
    /// Fills in the part of a station's status that belongs to this link.
    void CompleteStatus(uint32_t station, TwtStationStatus& status) const;

    /// Takes in a station whose profile has changed, or that is new in the peer table.
    void NotifyProfile(uint32_t station);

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
    // From the setup responder
    void NotifyRequest(Mac48Address from, double rssi, bool broadcast) override;
    void NotifyAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements) override;
    TwtScsHeader ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request) override;

    /// Has the protector follow the table of neighbours, if the AP is to protect them.
    void ProtectNeighbours();
    /// Tells that table of the groups on this link.
    void NoteOwnGroups();
    /// Takes in a Disassociation frame or an Association or Reassociation Request.
    void NotifyAssociation(const WifiMpdu& mpdu, double rssi);
    /// The number of a station that asks for something. A new one gets a number if it can be
    /// served.
    std::optional<uint32_t> FindOrAdd(Mac48Address address);
    /// Notes the RSSI of a station's management frame, from which its loss follows.
    void Calibrate(uint32_t station, double rssi);

    Device m_device;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    TwtPeerPowerStates& m_states;
    uint32_t m_stations{0}; ///< that the parts below have been told of
    TwtChannelKnowledge m_knowledge;
    TwtTriggerTracker m_tracker;
    TwtFrameDelivery m_delivery;
    TwtScheduledDownlink m_scheduled;
    TwtContendingDownlink m_contending;
    TwtSetupResponder m_responder;
    TwtNeighbourTable m_neighbours;
    TwtPeriodProtector m_protector;
    TwtServicePeriods m_periods;
};

/// @}

} // namespace ns3

#endif /* TWT_AP_LINK_H */
