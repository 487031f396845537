// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_POLICY_H
#define TWT_EXCHANGE_POLICY_H

#include "twt-service-policy.h"

#include "ns3/twt-ru-layouts.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * The service periods of an allocator that chooses the layout: exchanges follow each other with no
 * blocks between. It knows of backlogs only what responses tell it, polls members that may hold
 * something new, and ends the period when it is done.
 */
class TwtExchangePolicy : public TwtServicePolicy
{
  public:
    /// The link model must have RU layouts.
    explicit TwtExchangePolicy(const Setup& setup);
    ~TwtExchangePolicy() override;

    void Add(const TwtFlowSpec& flow) override;
    void Remove(uint32_t member) override;
    const TwtServiceStep& Next(double now, double periodStart, TwtGroupView& view) override;
    void NotifyResponse(uint32_t member,
                        uint32_t delivered,
                        uint32_t least,
                        uint32_t most) override;
    void NotifySilence(uint32_t member) override;
    bool SolicitsReports() const override;
    std::unique_ptr<TwtStepClock> MakeClock(int64_t endNs) const override;
    Ru GetRu(uint32_t ru) const override;

  protected:
    /// Whether a step has ended the current period for a member.
    bool HasEnded(uint32_t member) const;

  private:
    struct State;

    double GetGain(uint32_t member, uint32_t ru) const override;
    bool CanDeliver(uint32_t member, double power) const override;
    double GetPowerCap(uint32_t member) const override;

    void ReadMembers(double periodStart);
    void BeginPeriod(uint32_t member);
    /// If optimistic, bursts get the latest deadlines that they may have.
    void PrepareCandidates(bool optimistic);
    /// Steers the allocator toward equal air, by weight, for members with no declared traffic.
    void WeighUndeclared();
    TwtPeriodTime GetTime() const;
    /// Reads the AP's queues, and returns whether they go before the uplink.
    bool ReadDownlink(TwtGroupView& view);
    /// Whether it is time to ask a member that is busy with one TID about its higher ones.
    bool MayHoldHigher(uint32_t member) const;
    /// The members that may hold packets that the AP does not know of, the most urgent first.
    std::vector<uint32_t> FindUnknown() const;
    /// Whether the poll of such a member cannot be put off.
    bool IsPollDue(uint32_t member) const;
    std::optional<TwtGrant> MakePollGrant(uint32_t member, const std::vector<uint32_t>& free);
    /// Whether a member's next packets can wait for the next period.
    bool CanWait(uint32_t member) const;
    /// Whether a member could sleep until the next period once its known packets have gone.
    bool CanDoze(uint32_t member) const;
    /// Whether no trigger need follow the step's.
    bool IsLastTrigger() const;

    // Each of these makes the step what it names, or returns false.
    bool Poll();
    bool Allocate();
    /// A poll or an end for members that seem to have nothing, so that they need not wait awake
    /// through the downlink of others.
    bool DismissIdle();
    /// If singly, only for one member while others go on.
    bool EndPeriod(bool singly);

    const TwtRuLayouts* m_ruLayouts;
    double m_duration;
    double m_shareMemory; ///< what is left of a count of packets a period later
    double m_floor;       ///< the gain with which a member is still worth a try
    std::vector<State> m_states;
    const TwtGroupView* m_view{nullptr}; ///< during Next()
    double m_now{0};
    double m_end{-1};     ///< of the current period
    bool m_closed{false}; ///< a trigger has said that no more follow
};

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_POLICY_H */
