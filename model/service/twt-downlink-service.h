// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOWNLINK_SERVICE_H
#define TWT_DOWNLINK_SERVICE_H

#include "twt-group-view.h"
#include "twt-service-step.h"

#include "ns3/twt-downlink-block.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// Decides the downlink steps of a group's service periods, and when they go before the uplink's.
class TwtDownlinkService
{
  public:
    /// If `insists` is true, a member whose measured gain seems too low is still tried at the
    /// lowest modulation and coding scheme (MCS).
    TwtDownlinkService(Ptr<const TwtLinkModel> link, Ptr<TwtAllocator> allocator, bool insists);

    /// Adds a member. The arguments are as in TwtFlowSpec and TwtDownlinkCandidate.
    void Add(double weight,
             int maxMcs = INT_MAX,
             double powerMargin = 1,
             const TwtRuLayouts* ruLayouts = nullptr,
             uint32_t station = 0);
    /// Removes a member; the later ones move down.
    void Remove(uint32_t member);

    /// Starts a decision, with no candidates.
    void Begin(const TwtPeriodTime& time);
    /// Makes a member, which must be awake, a candidate if the AP has packets for it.
    void Read(uint32_t member, TwtGroupView& view);

    /// The time of the decision.
    double GetNow() const
    {
        return m_time.now;
    }

    /// Whether there are candidates.
    bool HasData() const
    {
        return !m_block.candidates.empty();
    }

    /**
     * Whether the downlink goes before the uplink. The direction that has had less airtime for each
     * of its busy members does, unless it can wait and the other has an earlier deadline.
     *
     * @param uplinkService seconds of the group's periods until the uplink's first deadline
     */
    bool GoesFirst(double uplinkService) const;
    /// Makes the step a downlink one, or returns false. Throws TwtConfigError for impossible
    /// grants.
    bool Allocate(TwtServiceStep& step);

    /// Notes the seconds of an uplink step, and how many members wanted one.
    void NotifyUplink(double airtime, uint32_t busy);
    /// Notes whether the packets of a member's last grant arrived.
    void NotifyResult(uint32_t member, bool succeeded);
    /// The candidate that a member was in the last decision.
    const TwtDownlinkCandidate& GetCandidate(uint32_t member) const;

  private:
    struct Member
    {
        double weight;
        int maxMcs;
        double powerMargin;
        const TwtRuLayouts* ruLayouts;
        uint32_t station;
        double airtime{0}; ///< as in TwtDownlinkCandidate
        double margin{1};  ///< the ratio by which its SNR is discounted, after lost PPDUs
    };

    /// Sets the newest candidate's power and the MCS of its BlockAck. The arguments are from
    /// TwtGroupView::GetDownlinkPower() and TwtGroupView::KnowsGains().
    void SetRates(double power, bool known);
    /// Whether the newest candidate's first packet fits a whole period.
    bool FitsPeriod() const;
    /// The watts at which a candidate's BlockAck is safe on an RU.
    double GetAckPower(uint32_t candidate, uint32_t ru) const;
    /// Counts airtime for the downlink, or if it is negative for the uplink.
    void AddToBalance(double airtime);

    Ptr<const TwtLinkModel> m_link;
    Ptr<TwtAllocator> m_allocator;
    bool m_insists;
    std::vector<Member> m_members;
    TwtPeriodTime m_time{};
    TwtDownlinkBlock m_block;
    std::vector<TwtGroupView::Queued> m_queued;
    double m_leastAirtime{0}; ///< of the candidates, at its highest so far
    double m_balance{0};      ///< seconds by which the downlink is ahead, for each busy member
};

/// @}

} // namespace ns3

#endif /* TWT_DOWNLINK_SERVICE_H */
