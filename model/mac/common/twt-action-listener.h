// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ACTION_LISTENER_H
#define TWT_ACTION_LISTENER_H

#include "ns3/mac48-address.h"
#include "ns3/twt-information-header.h"
#include "ns3/twt-scs-header.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-teardown-header.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// Receives the TWT Setup, Teardown and Information frames and the stream classification service
/// (SCS) frames of a TwtFrameExchangeManager, at an AP or a station. A peer that is a multi-link
/// device (MLD) is named by its MLD address.
class TwtActionListener
{
  public:
    virtual ~TwtActionListener() = default;

    /// The frame that is about to be passed on has come on a link.
    virtual void NotifyLink(uint8_t /* link */)
    {
    }

    /// A new Setup frame has arrived, with an RSSI in dBm.
    virtual void ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double rssi) = 0;
    /// A new Teardown frame has arrived.
    virtual void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) = 0;
    /// A new SCS Request or SCS Response has arrived.
    virtual void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) = 0;
    /// A Setup frame has been acknowledged, or given up.
    virtual void NotifySetupSent(Mac48Address to,
                                 const TwtSetupHeader& setup,
                                 bool acknowledged) = 0;
    /// A Teardown frame has been acknowledged, or given up.
    virtual void NotifyTeardownSent(Mac48Address to,
                                    const TwtTeardownHeader& teardown,
                                    bool acknowledged) = 0;

    /// A new TWT Information frame has arrived.
    virtual void ReceiveInformation(Mac48Address /* from */,
                                    const TwtInformationHeader& /* information */)
    {
    }

    /// A TWT Information frame has been acknowledged, or given up.
    virtual void NotifyInformationSent(Mac48Address /* to */, bool /* acknowledged */)
    {
    }
};

/// @}

} // namespace ns3

#endif /* TWT_ACTION_LISTENER_H */
