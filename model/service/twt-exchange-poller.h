// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_POLLER_H
#define TWT_EXCHANGE_POLLER_H

#include "twt-exchange-member.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// Decides whether one of TwtExchangePolicy's steps is a Buffer Status Report Poll, and for whom.
class TwtExchangePoller
{
  public:
    /// The references must outlive the poller, which serves one step.
    TwtExchangePoller(const TwtServicePolicy::Setup& setup,
                      std::vector<TwtServicePolicy::Member>& members,
                      std::vector<TwtExchangeMember>& states,
                      const TwtExchangeTime& time,
                      const TwtGroupView& view);

    /// Makes the step, which is a WAIT, a poll on 26-tone RUs. Returns false if none is due.
    bool Poll(TwtServiceStep& step);

  private:
    /// The members that need a poll, by the earliest deadline that their unknown packets may have.
    std::vector<uint32_t> ListUnknown() const;
    /// Whether putting off a member's poll could cost it a deadline.
    bool IsDue(uint32_t member) const;
    /// The fastest report that a member can afford, on the best of the free RUs.
    std::optional<TwtGrant> MakeGrant(uint32_t member, const std::vector<uint32_t>& free);
    /// The seconds of a report.
    double GetAirtime(uint32_t member, uint32_t ru, int mcs) const;

    const TwtRuLayouts& m_ruLayouts;
    bool m_restricted;
    std::vector<TwtServicePolicy::Member>& m_members;
    std::vector<TwtExchangeMember>& m_states;
    TwtExchangeTime m_time;
    const TwtGroupView& m_view;
};

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_POLLER_H */
