// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_LISTENER_H
#define TWT_AP_LISTENER_H

#include "twt-trigger.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-flow-stats.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-service-step.h"

namespace ns3
{

class Packet;

/// @addtogroup twt-mac-peers
/// @{

/// The interface through which a TwtAccessPoint reports what it does.
class TwtApListener
{
  public:
    virtual ~TwtApListener() = default;

    /// The AP begins to serve an agreement with a station.
    virtual void NotifyAccepted(Mac48Address station, const TwtAgreement& agreement) = 0;
    /// The AP stops serving an agreement with a station.
    virtual void NotifyEnded(Mac48Address station, const TwtAgreement& agreement) = 0;
    /// A station has long held more packets than its service periods carry.
    virtual void NotifyOverload(uint32_t station) = 0;
    /// A frame that was held for a station is dropped.
    virtual void NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason) = 0;
    /// A grant goes into a Basic Trigger, or into an HE MU PPDU.
    virtual void NotifyAllocation(const TwtAllocationRecord& record) = 0;
    /// A restricted period has ended.
    virtual void NotifyRestrictedPeriod(const TwtRestrictedPeriod& period) = 0;
    /// A station declares all its flows, or none. Returns whether the AP can plan for them.
    virtual bool NotifyFlows(uint32_t station, const std::vector<Ptr<TwtTraffic>>& flows) = 0;

    /// A station whose flows are known says when their bursts come.
    virtual void NotifyTiming()
    {
    }

    /// An AP that coordinates with others has sent a beacon, and the next is due at a time.
    virtual void NotifyBeacon(Time /* next */)
    {
    }

    /// A trigger is about to be sent.
    virtual void NotifyTrigger(const TwtTrigger& trigger) = 0;

    /// A station that the AP does not know asks for an agreement or declares flows. It is served
    /// if the listener adds it now.
    virtual void NotifyUnknownStation(Mac48Address /* station */)
    {
    }
};

/// @}

} // namespace ns3

#endif /* TWT_AP_LISTENER_H */
