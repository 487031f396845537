// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEARNING_POLICY_H
#define TWT_LEARNING_POLICY_H

#include "twt-broadcast-policy.h"

#include "ns3/event-id.h"
#include "ns3/twt-burst-history.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/**
 * The station's side of a plan. It asks for a group, and takes individual agreements instead if the
 * AP offers them. It then learns its flows from its packets and reports them, so that the AP can
 * fit the periods to them, and it suspends the agreements during a transfer.
 */
class TwtLearningPolicy : public TwtBroadcastPolicy
{
  public:
    static TypeId GetTypeId();

    bool EndsPeriodsEarly() const override;
    void NotifyPacket(const Arrival& packet) override;
    void NotifyAgreements() override;

  private:
    /// The packets of one direction.
    struct Flow
    {
        TwtBurstHistory history;
        Time latency; ///< the shortest of its packets'
        uint8_t userPriority{0};
    };

    /// What the AP is told of such a flow. All is 0 if there is none.
    struct Summary
    {
        Time latency;
        Time gap; ///< the mean between bursts
        double bytes{0};
        bool equalSizes{false};
        std::optional<TwtBurstTiming> timing{}; ///< if periods should follow its bursts

        /// Whether the AP would plan much the same for another.
        bool IsLike(const Summary& other) const;
        /// The same as far as the times of periodic bursts go.
        bool HasSameTiming(const Summary& other) const;
    };

    void DoDispose() override;

    Summary SummarizeUplink() const;
    Summary SummarizeDownlink() const;
    /// Tells the AP of the flows if they have changed.
    void Report();
    /// Stays awake for as long as the station answers TCP segments.
    void FollowTransfer();
    /// Forgets the flows that have fallen idle, and comes back when others may have.
    void CheckIdle();

    bool m_reports{false}; ///< the AP has given it individual agreements, and so plans by reports
    Flow m_uplink;
    Flow m_downlink;
    Summary m_reportedUplink;
    Summary m_reportedDownlink;
    Time m_lastReport{Time::Min()};
    Time m_lastReceived{Time::Min()};
    EventId m_reportEvent;
    EventId m_idleEvent;
    EventId m_suspendEvent;
    EventId m_transferEnd;
};

/// @}

} // namespace ns3

#endif /* TWT_LEARNING_POLICY_H */
