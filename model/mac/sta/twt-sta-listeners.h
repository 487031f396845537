// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_LISTENERS_H
#define TWT_STA_LISTENERS_H

#include "twt-doze-schedule.h"

#include "ns3/ptr.h"
#include "ns3/qos-utils.h"
#include "ns3/twt-flow-stats.h"

namespace ns3
{

class Packet;
class WifiMacHeader;
class WifiMpdu;

/// @addtogroup twt-mac-sta
/// @{

/// A station, as its TwtStaFrameExchangeManager needs it.
class TwtStaListener
{
  public:
    virtual ~TwtStaListener() = default;

    /// A beacon of the station's own AP has arrived.
    virtual void ReceiveBeacon(Ptr<const WifiMpdu> beacon) = 0;
    /// A trigger asks for a response that would end at a time. Returns whether to send it.
    virtual bool NotifyTrigger(Time end) = 0;
    /// The AP ends the station's service period, or that of all its members.
    virtual void NotifyPeriodEnd(bool all) = 0;
    /// Whether a time lies in a restricted period of the station's own.
    virtual bool IsOwnRestrictedPeriod(Time time) const = 0;
    /// Whether an access category has a management frame queued.
    virtual bool HasManagementFrame(AcIndex ac) const = 0;

    /// The AP has sent the station data, and says whether it holds more.
    virtual void NotifyMoreData(bool /* more */)
    {
    }

    /// The PHY has left sleep.
    virtual void NotifyAwake()
    {
    }

    // The rest is called only after TwtStaFrameExchangeManager::EnableMoreDataAck().

    /// The AP says whether it holds more; see TwtEarlyTermination::NotifyMoreData().
    virtual void NotifyDownlinkState(std::optional<bool> /* more */)
    {
    }

    /// Another device has the medium for the Duration of its RTS or data frame.
    virtual void NotifyMediumBusy(const WifiMacHeader& /* header */)
    {
    }

    /// The station has the channel, and is about to choose its frames.
    virtual void NotifyAccess()
    {
    }
};

/// The interface through which a TwtDeadlineQueue reports what enters and leaves it.
class TwtQueueListener
{
  public:
    virtual ~TwtQueueListener() = default;

    /// A frame has entered a queue, and cannot have been sent yet.
    virtual void NotifyEnqueue(Ptr<const WifiMpdu> mpdu) = 0;
    /// The queues have begun, or ceased, to hold data.
    virtual void NotifyBacklog(bool holds) = 0;
    /// The longest that a frame queued now may have to wait for a service period.
    virtual Time GetWaitForPeriod() const = 0;

    /// Whether the station ends periods early, so that a frame waits no longer than its latency
    /// rather than for a service period.
    virtual bool EndsPeriodsEarly() const
    {
        return false;
    }

    /// The time from the start of the period that a frame queued now waits for, to the end of the
    /// period after it.
    virtual Time GetSecondChance() const
    {
        return {};
    }

    /// A packet is dropped, as EXPIRED or OVERFLOWED.
    virtual void NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason) = 0;
};

/// Tells a TwtSleepController what the radio should do.
class TwtPowerStateSource
{
  public:
    virtual ~TwtPowerStateSource() = default;

    /// Asked at each TwtSleepController::Update(), and again when the answer runs out.
    virtual TwtDozeSchedule::PowerState GetPowerState() const = 0;

    /// Whether the station sends nothing now but responses.
    virtual bool IsTriggered() const
    {
        return false;
    }

    /// Whether it often wakes without warning and contends, and so must sense the signals on the
    /// air.
    virtual bool WakesAtAnyTime() const
    {
        return false;
    }
};

/// @}

} // namespace ns3

#endif /* TWT_STA_LISTENERS_H */
