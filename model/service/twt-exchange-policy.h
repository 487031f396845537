// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_POLICY_H
#define TWT_EXCHANGE_POLICY_H

#include "twt-service-policy.h"

#include "ns3/twt-ru-layouts.h"

namespace ns3
{

class TwtExchangeMember;
struct TwtExchangeTime;

/// @addtogroup twt-service
/// @{

/**
 * The service periods of an allocator that chooses the layout: exchanges follow each other with no
 * blocks between. It knows of backlogs only what responses tell it, polls members that may hold
 * something new, and ends the period when it is done.
 *
 * A TwtExchangeMember holds what it knows of each member, and a TwtExchangePoller decides the
 * polls.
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
    double GetGain(uint32_t member, uint32_t ru) const override;
    bool CanDeliver(uint32_t member, double power) const override;
    double GetPowerCap(uint32_t member) const override;

    TwtExchangeTime GetTime() const;
    /// Moves to a step, and reads what the engine knows of each member.
    void ReadMembers(double now, double periodStart, const TwtGroupView& view);
    /// Describes the members to the allocator; see TwtExchangeMember::ListBursts().
    void PrepareCandidates(bool optimistic, const TwtGroupView& view);
    /// Reads the AP's queues, and returns whether they go before the uplink.
    bool ReadDownlink(TwtGroupView& view);
    /// Whether no trigger need follow the step's.
    bool IsLastTrigger() const;
    /// Ends the period if nothing is left to do in it, or else waits.
    void EndOrWait();

    // Each of these sets the next step of the period, or returns false if there is no such step.
    bool Poll(const TwtGroupView& view);
    bool Allocate(const TwtGroupView& view);
    /// A poll or an end for members that seem to have nothing, so that they need not wait awake
    /// through the downlink of others.
    bool DismissIdle(const TwtGroupView& view);
    /// Makes the step an END. If `singly`, it ends the period for one member only, while others go
    /// on.
    bool EndPeriod(bool singly);

    const TwtRuLayouts* m_ruLayouts;
    double m_duration;
    std::vector<TwtExchangeMember> m_states;
    double m_now{0};
    double m_end{-1};     ///< the end of the current period
    bool m_closed{false}; ///< a trigger has said that no more follow
};

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_POLICY_H */
