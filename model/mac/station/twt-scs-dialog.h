// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCS_DIALOG_H
#define TWT_SCS_DIALOG_H

#include "../sta/twt-scs-requester.h"
#include "../sta/twt-sta-frame-exchange-manager.h"
#include "twt-sta-settings.h"

#include "ns3/twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/// Declares a station's flows to its AP in SCS Requests, and repeats them until they are answered.
class TwtScsDialog
{
  public:
    /// The settings must outlive the dialog.
    explicit TwtScsDialog(const TwtStaSettings& settings);

    /// Sets the flows. Throws TwtConfigError for flows that no frame can carry.
    void SetFlows(const std::vector<Ptr<TwtTraffic>>& flows);
    /**
     * Sets flows that the station has only seen.
     *
     * @param flows as for SetFlows()
     * @param start their Service Start Time, by which the AP knows a report from a declaration
     * @param declared whether the AP knows the true flows, and so takes only their timing
     */
    void SetReport(const std::vector<Ptr<TwtTraffic>>& flows, Time start, bool declared);
    /// Has them declared anew, as to a new AP.
    void Reset();

    /// Whether a request is due, or awaits its response.
    bool IsActive() const;
    /// Whether the AP has taken the flows, and they are all uplink bursts.
    bool OnlySends() const;

    /// Sends a request if one is due, unless other management frames are still queued.
    void SendIfDue(TwtStaFrameExchangeManager& feManager, bool queueIsBusy);
    /// Takes in a frame of the AP's. If it is the response, returns whether all flows were taken.
    std::optional<bool> ReceiveResponse(const TwtScsHeader& response);

  private:
    const TwtStaSettings& m_settings;
    TwtScsRequester m_requester;
    /// Flows that are described only at the next request, when the station has its IP addresses.
    std::optional<std::vector<Ptr<TwtTraffic>>> m_flows;
    std::optional<Time> m_start; ///< of a report
    bool m_onlyTiming{false};
    uint32_t m_tries{0};
    Time m_nextRequest;
};

/// @}

} // namespace ns3

#endif /* TWT_SCS_DIALOG_H */
