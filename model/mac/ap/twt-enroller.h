// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ENROLLER_H
#define TWT_ENROLLER_H

#include "twt-ap-context.h"
#include "twt-ap-fem.h"

namespace ns3
{

/// The AP's side of the Setup and Teardown dialogs with all its stations.
class TwtEnroller
{
  public:
    /// Called when the agreement that the AP serves a station by has changed from an earlier one.
    using ChangeCallback =
        std::function<void(uint32_t station, const std::optional<TwtAgreement>& earlier)>;

    /// Takes the TWT frames of the manager. The context must outlive the enroller.
    TwtEnroller(TwtApContext& context, Ptr<TwtApFem> fem, ChangeCallback onChange);
    ~TwtEnroller();

    /// Brings a station to an agreement, or to none, and keeps trying until it has acknowledged.
    void Want(uint32_t station, const std::optional<TwtAgreement>& agreement);
    /// Drops a station's agreements without a frame, as when it associates anew.
    void Forget(uint32_t station);

  private:
    struct Dialog
    {
        uint32_t queued{0};  ///< frames that have not ended
        TwtAgreement ending; ///< of the last Teardown
        EventId event;
    };

    void HearRequest(Mac48Address from, const TwtSetupHeader& request, double rssi);
    std::optional<TwtAgreement> FindOffer(uint32_t station, const TwtAgreement& asked) const;
    /// Applies a change to a station's membership, and reports and follows up what comes of it.
    void Change(uint32_t station, const std::function<void(TwtMembership&)>& change);
    void RunErrand(uint32_t station);

    TwtApContext& m_context;
    Ptr<TwtApFem> m_fem;
    ChangeCallback m_onChange;
    std::map<uint32_t, Dialog> m_dialogs;
};

} // namespace ns3

#endif /* TWT_ENROLLER_H */
