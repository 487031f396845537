// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGREEMENT_STATE_H
#define TWT_AGREEMENT_STATE_H

#include "twt-agreement.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// Those of some agreements whose terms are not among others.
std::vector<TwtAgreement> TwtSubtract(std::vector<TwtAgreement> some,
                                      const std::vector<TwtAgreement>& others);

/**
 * The AP's side of one station's agreements. A new one is made before the old one is torn down,
 * so that the station can be reached whichever frames are lost.
 */
class TwtAgreementState
{
  public:
    /// A frame that the AP owes the station.
    struct PendingFrame
    {
        bool teardown; ///< or else an Accept
        TwtAgreement agreement;
    };

    /// The agreements that the AP serves, the oldest first.
    const std::vector<TwtAgreement>& GetServed() const
    {
        return m_served;
    }

    /// The agreements that the station should have.
    const std::vector<TwtAgreement>& GetTargets() const
    {
        return m_targets;
    }

    /// The individual agreements that the station has suspended.
    const std::vector<TwtAgreement>& GetSuspended() const
    {
        return m_suspended;
    }

    /// Takes in agreements that the station has moved, suspended or resumed by itself.
    void Follow(const std::vector<TwtAgreement>& served, std::vector<TwtAgreement> suspended);
    /// Sets the targets. No two may have one name.
    void SetTargets(std::vector<TwtAgreement> agreements);
    /// Has the suspended agreements torn down too.
    void EndSuspended();
    /// The next frame that leads there, if any is needed.
    std::optional<PendingFrame> GetPendingFrame() const;
    /// The earliest time, from then on, at which the station may be listening for that frame. It
    /// may be one that skips optional periods.
    Time GetNextTxTime(Time from, bool skips = false) const;

    /// The link on which it listens at such a time; nothing if it has no agreement to sleep by.
    std::optional<uint8_t> FindTxLink(Time time) const;

    /// Notes the end of an Accept, which may have answered a request.
    void NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged);
    /// Notes the end of a Teardown of the AP's.
    void NotifyTeardown(const TwtAgreement& agreement, bool acknowledged);

    /// Drops the agreements that the station has torn down.
    void Drop(const std::function<bool(const TwtAgreement&)>& ended);

  private:
    /// The agreements in whose periods the next frame may go.
    std::vector<TwtAgreement> ListTried() const;

    std::vector<TwtAgreement> m_served;
    std::vector<TwtAgreement> m_targets;
    std::vector<TwtAgreement> m_suspended;   ///< neither served nor targets
    std::vector<TwtAgreement> m_unconfirmed; ///< others that the station may hold
    uint32_t m_failures{0};                  ///< frames in a row that were not acknowledged
};

/// @}

} // namespace ns3

#endif /* TWT_AGREEMENT_STATE_H */
