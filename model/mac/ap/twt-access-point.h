// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ACCESS_POINT_H
#define TWT_ACCESS_POINT_H

#include "../../planning/twt-replanning.h"
#include "twt-ap-listener.h"
#include "twt-multi-user-scheduler.h"
#include "twt-period-protector.h"
#include "twt-power-save-buffer.h"
#include "twt-scs-responder.h"
#include "twt-setup-responder.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * A TWT AP at work. It owns the parts below, passes the MAC's events on to them, and alone changes
 * the station table, which the others read.
 */
class TwtAccessPoint : private TwtApFrameExchangeManager::Listener,
                       private TwtSetupResponder::Listener,
                       private TwtMultiUserScheduler::Source
{
  public:
    /**
     * @param mac the AP's, with a TwtMultiUserScheduler aggregated to it
     * @param bss the radio and the groups
     * @param channel from the stations to the AP
     * @param listener must outlive the AP
     */
    TwtAccessPoint(Ptr<WifiMac> mac,
                   TwtBssParameters bss,
                   Ptr<TwtUplinkChannel> channel,
                   TwtApListener& listener);
    ~TwtAccessPoint() override;

    const TwtBssParameters& GetParameters() const;
    const TwtStationTable& GetStations() const;
    /// Whether a station answers its triggers, as one that has left or is off does not.
    bool IsResponsive(uint32_t station) const;
    /// Whether a station is in one broadcast group alone, or on its way to it, and responds.
    bool IsActiveMember(uint32_t station) const;

    /// The agreements that a station has, or is on its way to.
    const std::vector<TwtAgreement>& GetTargets(uint32_t station) const;
    /// All that the AP knows of it.
    TwtStationStatus GetStatus(uint32_t station) const;

    /// For the audit, these three read no part of ns-3's MAC, which may have been disposed of.
    const TwtPowerSaveBuffer& GetBuffer() const
    {
        return m_buffer;
    }

    TwtTriggerTracker::Totals GetExchangeTotals(uint32_t station) const
    {
        return m_tracker.GetTotals(station);
    }

    Time GetTimeKeptWaiting() const
    {
        return m_scheduler->GetTimeKeptWaiting();
    }

    /// Adds a station, with the next number.
    void AddStation(Mac48Address address, const TwtStationProfile& profile);
    /// Replaces what a station has declared.
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Changes the spatial streams, with the link model and the largest packet that go with them.
    void SetRadio(const TwtRadio& radio, Ptr<const TwtMcsLinkModel> link, uint32_t largestPacket);
    /// Replaces the broadcast groups, and moves the members of the old ones to their new ones.
    void SetGroups(std::vector<TwtAgreement> groups, const TwtPartition& partition);
    /// Replaces them too, but the members of each Broadcast TWT ID stay with it, if it is still
    /// there.
    void ChangeGroups(std::vector<TwtAgreement> groups, const TwtPartition& partition);
    /// See TwtSetupResponder::SetMembership().
    void SetMembership(uint32_t station, uint32_t group, bool member);
    /// See TwtSetupResponder::Move().
    void Move(uint32_t station, uint32_t group);
    /// See TwtSetupResponder::Teardown().
    void Teardown(uint32_t station);
    /// The traffic that a station's reports, and the AP's own queues, have shown since the last
    /// call.
    TwtMeasuredTraffic TakeArrivals(uint32_t station);
    /// See TwtChannelKnowledge::GetMeasuredGain().
    std::optional<double> GetMeasuredGain(uint32_t station) const;

  private:
    // From the frame exchange manager
    Ptr<Packet> MakeBeaconElements(const TwtManagementBody& beacon) const override;
    Time GetTxopLimit() const override;
    Time GetNextRestrictedStart() const override;
    bool IsReserved() const override;
    void NotifyIntrusion() override;
    Time GetNextStep() const override;
    void NotifyRx(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi) override;
    // From the setup responder
    void NotifyRequest(Mac48Address from, double rssi) override;
    void NotifyAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements) override;
    TwtScsHeader ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request) override;
    // From the multi-user scheduler
    Time GetNextAccess() const override;
    bool NeedsBackoff() const override;
    bool HasPriority() const override;
    TwtTxDecision Decide() override;
    // From the EDCA functions
    void NotifyTxopEnd(Time start, Time duration, uint8_t linkId);
    void NotifyBlockAckState(Mac48Address recipient, uint8_t tid);

    /// The element for a beacon; it may have no sets.
    TwtElement MakeTwtElement() const;
    /// When a controller next wants the channel.
    Time GetNextControllerAccess() const;
    /// Takes a station out of its controllers, if it is in any.
    void Ungroup(uint32_t station);
    /// Puts a station in the controllers that its agreements need, and in no others.
    void Regroup(uint32_t station);
    /// Tells the protector of the restricted schedules, after the controllers have changed.
    void UpdateProtector();
    /// Makes all controllers anew.
    void RegroupAll();
    /// Starts all controllers and power accounts afresh, at the origin.
    void StartBudgets();

    TwtApListener& m_listener;
    EventId m_startEvent;
    TwtBssParameters m_bss;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    Ptr<TwtMultiUserScheduler> m_scheduler;
    Ptr<TwtUplinkChannel> m_channel;
    TwtChannelKnowledge m_knowledge;
    TwtStationTable m_table;
    TwtTriggerTracker m_tracker;
    TwtPowerSaveBuffer m_buffer;
    TwtSetupResponder m_responder;
    TwtScsResponder m_scsResponder;
    TwtPeriodProtector m_protector;
    /// By owner, which is 0 for a group and else 1 + the station that has terms of its own, and by
    /// name.
    std::map<std::tuple<uint32_t, bool, uint8_t>, TwtGroupController> m_controllers;
    std::vector<std::optional<TwtPowerAccount>>
        m_accounts; ///< as each station's last group left it
};

/// @}

} // namespace ns3

#endif /* TWT_ACCESS_POINT_H */
