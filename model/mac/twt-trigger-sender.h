// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRIGGER_SENDER_H
#define TWT_TRIGGER_SENDER_H

#include "twt-ap-fem.h"
#include "twt-group-controller.h"

#include "ns3/multi-user-scheduler.h"

namespace ns3
{

/// Wins the channel when a group wants it, and turns the group's decision into a Trigger frame.
class TwtTriggerSender : public MultiUserScheduler
{
  public:
    static TypeId GetTypeId();

    /**
     * Starts sending. The sender must be aggregated to the AP's MAC.
     *
     * @param context must outlive the sender's events
     * @param groups likewise
     * @param stations the address of each station
     */
    void Start(const TwtApContext& context,
               std::vector<TwtGroupController*> groups,
               std::vector<Mac48Address> stations);
    /// Looks again at when the groups want the channel.
    void Update();

    /// Called for each trigger, just before it is sent.
    std::function<void(const TwtTrigger& trigger)> onTrigger;

  private:
    void DoDispose() override;
    TxFormat SelectTxFormat() override;
    DlMuInfo ComputeDlMuInfo() override;
    UlMuInfo ComputeUlMuInfo() override;
    CtrlTriggerHeader MakeHeader() const;
    void NotifyTxopEnd(Time start, Time duration, uint8_t linkId);
    void UpdateSoon();

    const TwtApContext* m_context{nullptr};
    std::vector<TwtGroupController*> m_groups;
    std::vector<Mac48Address> m_stations;
    Ptr<TwtApFem> m_fem;
    TwtTrigger m_trigger;
    EventId m_event;
};

} // namespace ns3

#endif /* TWT_TRIGGER_SENDER_H */
