// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SERVICE_PERIODS_H
#define TWT_SERVICE_PERIODS_H

#include "../../schedule/twt-broadcast-schedule.h"
#include "../peers/twt-period-protector.h"
#include "twt-multi-user-scheduler.h"
#include "twt-scheduled-downlink.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Runs the trigger-enabled service periods of one link. It keeps a TwtGroupController for each
 * agreement that has members, and gives each channel access to the one whose turn it is.
 */
class TwtServicePeriods : private TwtMultiUserScheduler::Source
{
  public:
    /// The references must outlive this object.
    TwtServicePeriods(const TwtGroupController::Inputs& inputs,
                      const TwtBroadcastSchedule& schedule,
                      Ptr<TwtApFrameExchangeManager> feManager,
                      Ptr<TwtUplinkChannel> channel,
                      TwtFrameDelivery& delivery,
                      TwtScheduledDownlink& downlink,
                      TwtPeriodProtector& protector,
                      TwtApListener& listener);
    ~TwtServicePeriods() override;

    TwtMultiUserScheduler& GetScheduler() const
    {
        return *m_scheduler;
    }

    /// Puts a station in the controllers that its agreements need, and in no others.
    void Regroup(uint32_t station);

    /// Follows a change of the schedule. Groups that stay as they were keep what they have learnt.
    void NotifyGroupsChanged(const std::vector<TwtAgreement>& before);

    /// Sets whether beacons have shown that no neighbour's periods meet those of the groups.
    void SetClearOfNeighbours(bool clear)
    {
        m_clear = clear;
    }

    /// The seconds that periods with members have taken so far, by their duty cycles.
    double GetTotalSeconds() const;

  private:
    /// The owner, which is 0 for a group or else 1 + a station, the agreement's kind and ID, and
    /// the width and the streams of the members.
    using Key = std::tuple<uint32_t, bool, uint8_t, uint16_t, uint8_t>;

    Time GetNextAccess() const override;
    bool NeedsBackoff() const override;
    std::optional<uint8_t> GetPriorityAifsn() const override;
    TwtTxDecision Decide() override;

    /// The controllers that are in a period.
    const std::vector<TwtGroupController*>& ListCurrent() const;
    /// When a controller next wants the channel.
    Time GetNextStep() const;
    /// Asks the controllers that want the channel in turn, until one has something to send.
    TwtTxDecision TakeStep();
    /// The number by which traces name a station's agreement; see TwtTrigger::group.
    uint32_t GetIndex(const TwtAgreement& agreement, uint32_t station) const;
    /// Takes a station out of its controllers, if it is in any.
    void Ungroup(uint32_t station);
    /// Follows a change in which controllers have members: in the total time, and at the protector.
    void NotifyMembersChanged();
    /// Starts all controllers and power accounts afresh, at the StartTime.
    void StartBudgets();

    TwtGroupController::Inputs m_inputs;
    const TwtBroadcastSchedule& m_schedule;
    TwtPeerPowerStates& m_states;
    Ptr<TwtMultiUserScheduler> m_scheduler;
    Ptr<TwtUplinkChannel> m_channel;
    TwtFrameDelivery& m_delivery;
    TwtScheduledDownlink& m_downlink;
    TwtPeriodProtector& m_protector;
    TwtApListener& m_listener;
    mutable std::map<Key, TwtGroupController> m_controllers;
    std::map<uint32_t, TwtPowerAccount> m_accounts; ///< as each station's last group left it
    /// The other controllers, by their next starts, so that hundreds of them cost little.
    mutable std::multimap<Time, TwtGroupController*> m_waiting;
    mutable std::vector<TwtGroupController*> m_current;
    mutable bool m_sorted{false}; ///< those two hold all controllers that have members
    bool m_clear{false};          ///< of neighbours
    EventId m_startEvent;
    Time m_changed;        ///< when the members last changed
    double m_seconds{0};   ///< of periods until then
    double m_dutyCycle{0}; ///< of all periods together since then
};

/// @}

} // namespace ns3

#endif /* TWT_SERVICE_PERIODS_H */
