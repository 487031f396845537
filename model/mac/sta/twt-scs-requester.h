// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCS_REQUESTER_H
#define TWT_SCS_REQUESTER_H

#include "ns3/twt-scs-header.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/// A station's side of the stream classification service (SCS) dialogs in which it declares its
/// flows, all in one request.
class TwtScsRequester
{
  public:
    /// Sets the flows, in place of any earlier ones.
    void SetFlows(std::vector<TwtQosCharacteristics> flows);
    /// Makes the flows pending again, so that they are declared anew, as to a new AP.
    void Reset();

    /// Whether the AP has yet to answer.
    bool IsPending() const
    {
        return m_pending;
    }

    /// Whether the AP has accepted the flows, and they are all uplink bursts.
    bool OnlySends() const;
    /// Returns the SCS Request. Call it only while IsPending().
    TwtScsHeader MakeRequest();
    /// Processes a frame from the AP. If it answers the request, returns whether all flows were
    /// accepted.
    std::optional<bool> ReceiveResponse(const TwtScsHeader& response);

  private:
    std::vector<TwtQosCharacteristics> m_flows; ///< their SCSIDs count from 1
    std::size_t m_known{0};                     ///< the highest SCSID that the AP may have
    bool m_pending{false};
    bool m_taken{false};
    uint8_t m_token{0};
};

/// @}

} // namespace ns3

#endif /* TWT_SCS_REQUESTER_H */
