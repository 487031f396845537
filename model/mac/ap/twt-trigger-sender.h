// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRIGGER_SENDER_H
#define TWT_TRIGGER_SENDER_H

#include "twt-ap-fem.h"
#include "twt-group-controller.h"

#include "ns3/multi-user-scheduler.h"

namespace ns3
{

/// Wins the channel when a group wants it, and turns the group's decision into a frame.
class TwtTriggerSender : public MultiUserScheduler
{
  public:
    static TypeId GetTypeId();

    /// Starts sending. The sender must be aggregated to the AP's MAC, and the context outlive it.
    void Start(TwtApContext& context);
    /// Serves a station by its current agreement and profile, or no longer if it has none.
    void Serve(uint32_t station);

    /// Called for each trigger, just before it is sent.
    std::function<void(const TwtTrigger& trigger)> onTrigger;
    /// Called when the AP gives up the channel.
    std::function<void()> onTxopEnd;

  private:
    void DoDispose() override;
    TxFormat SelectTxFormat() override;
    DlMuInfo ComputeDlMuInfo() override;
    UlMuInfo ComputeUlMuInfo() override;

    /// Looks again at when the groups want the channel.
    void Update();
    void UpdateSoon();
    void NotifyTxopEnd(Time start, Time duration, uint8_t linkId);
    CtrlTriggerHeader MakeHeader() const;
    void QueueReleases(const TwtTurn& turn);
    /// Has the next frame that ends a period sent, if there is one that still matters.
    bool SendRelease();

    TwtApContext* m_context{nullptr};
    /// By TwtTrigger::group.
    std::map<uint32_t, std::unique_ptr<TwtGroupController>> m_controllers;
    std::deque<std::pair<Mac48Address, Time>> m_releases; ///< with the end of their period
    Ptr<TwtApFem> m_fem;
    TwtTrigger m_trigger;
    EventId m_event;
};

} // namespace ns3

#endif /* TWT_TRIGGER_SENDER_H */
