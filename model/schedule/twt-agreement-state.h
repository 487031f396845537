// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AGREEMENT_STATE_H
#define TWT_AGREEMENT_STATE_H

#include "twt-agreement.h"

#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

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

    /// The agreement that the AP serves.
    const std::optional<TwtAgreement>& GetCurrent() const
    {
        return m_current;
    }

    /// The agreement that the station should have.
    const std::optional<TwtAgreement>& GetTarget() const
    {
        return m_target;
    }

    /// Sets that agreement, or none.
    void SetTarget(const std::optional<TwtAgreement>& agreement);
    /// The next frame that leads there, if any is needed.
    std::optional<PendingFrame> GetPendingFrame() const;
    /// The earliest time, from then on, at which the station may be listening for that frame. It
    /// may be one that skips optional periods.
    Time GetNextTxTime(Time from, bool skips = false) const;

    /// Notes the end of an Accept, which may have answered a request.
    void NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged);
    /// Notes the end of a Teardown of the AP's.
    void NotifyTeardown(const TwtAgreement& agreement, bool acknowledged);

  private:
    void RemoveUnconfirmed(const TwtAgreement& agreement);

    std::optional<TwtAgreement> m_current;
    std::optional<TwtAgreement> m_target;
    std::vector<TwtAgreement> m_unconfirmed; ///< others that the station may hold
    uint32_t m_failures{0};                  ///< frames in a row that were not acknowledged
};

/// @}

} // namespace ns3

#endif /* TWT_AGREEMENT_STATE_H */
