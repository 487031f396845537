// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MEMBERSHIP_H
#define TWT_MEMBERSHIP_H

#include "ns3/twt-agreement.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * The AP's side of one station's agreements. A new one is made before the old one is torn down,
 * so that the station can be reached whichever frames are lost.
 */
class TwtMembership
{
  public:
    /// A frame that the AP owes the station.
    struct Errand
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
    const std::optional<TwtAgreement>& GetWanted() const
    {
        return m_wanted;
    }

    /// Sets that agreement, or none.
    void Want(const std::optional<TwtAgreement>& agreement);
    /// The next frame that leads there, if any is needed.
    std::optional<Errand> GetErrand() const;
    /// The earliest time, from then on, at which the station may be listening for that frame.
    Time GetChance(Time from) const;

    /// Notes the end of an Accept, which may have answered a request.
    void NotifyAccept(const TwtAgreement& agreement, bool solicited, bool acknowledged);
    /// Notes the end of a Teardown of the AP's.
    void NotifyTeardown(const TwtAgreement& agreement, bool acknowledged);

  private:
    void Forget(const TwtAgreement& agreement);

    std::optional<TwtAgreement> m_current;
    std::optional<TwtAgreement> m_wanted;
    std::vector<TwtAgreement> m_doubtful; ///< others that the station may hold
    uint32_t m_failures{0};               ///< frames in a row that were not acknowledged
};

} // namespace ns3

#endif /* TWT_MEMBERSHIP_H */
