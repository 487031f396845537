// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EARLY_TERMINATION_H
#define TWT_EARLY_TERMINATION_H

#include "twt-deadline-queue.h"
#include "twt-doze-schedule.h"
#include "twt-sta-frame-exchange-manager.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/**
 * Decides when a station is awake and contends, under individual agreements whose periods end as
 * soon as its queue is empty and a More Data bit of 0 says that the AP's is too.
 *
 * Its packets wait for the next period if that is soon enough for them, and otherwise wake it at
 * once, as in power save. So does a TIM. It also wakes for each unannounced period. A station that
 * drops bursts contends for no longer than a period lasts, unless its burst has begun. It also
 * lets another station finish a burst of several PPDUs, since two that took turns might both be
 * late.
 */
class TwtEarlyTermination
{
  public:
    /// The function is called when GetPowerState() may have changed. The queue must outlive this.
    TwtEarlyTermination(Ptr<TwtStaFrameExchangeManager> feManager,
                        TwtDeadlineQueue& queue,
                        std::function<void()> changed);
    ~TwtEarlyTermination();

    /// Sets the agreements, or with none leaves the station to the usual rules.
    void SetAgreements(const std::vector<TwtAgreement>& agreements);
    bool IsActive() const;
    /// Whether it is awake for the AP or for its data, or else when it next will be.
    TwtDozeSchedule::PowerState GetPowerState() const;

    /// Data has entered the queue, or the queue has emptied.
    void NotifyQueue();
    /// The AP says whether it holds more. Nothing means that it takes the station to be awake, or
    /// holds frames for it, but has not said so in a frame that the station can rely on.
    void NotifyMoreData(std::optional<bool> more);
    /// A data frame has come from the AP.
    void NotifyData();
    /// A TIM says that the AP holds frames.
    void NotifyIndicated();
    /// The PHY has left sleep.
    void NotifyAwake();
    /// Another device has the medium for the Duration of a frame.
    void NotifyMediumBusy(const WifiMacHeader& header);
    /// The station has the channel, and is about to choose its frames.
    void NotifyAccess();

  private:
    /// What the station knows of the frames that the AP holds for it.
    enum class Downlink
    {
        NONE,    ///< the AP has said that there are none, and takes the station to be asleep
        UNKNOWN, ///< it must ask, with data or with a QoS Null frame
        PENDING  ///< the AP has said that some follow, or they are expected
    };

    void ScheduleUpdate();
    void Update();
    /// Begins an unannounced period, and ends a wait for frames that do not come.
    void UpdateDownlink();
    /// The start of the period that the queued data can wait for; now if there is none.
    Time FindStartForData() const;
    /// The first start of an unannounced period after a time; Time::Max() if there is none.
    Time FindUnannouncedStart(Time after) const;
    /// Contends, for the duration of a period at least.
    void Contend();
    /// Notes that a wait for the channel lasts until a time.
    void NoteWait(Time end);
    /// Drops the bursts that would be late if they began at a time.
    void DropHopelessBursts(Time start);

    Ptr<TwtStaFrameExchangeManager> m_feManager;
    TwtDeadlineQueue& m_queue;
    std::function<void()> m_changed;
    std::vector<TwtAgreement> m_agreements;

    Downlink m_downlink{Downlink::NONE};
    Time m_lastHeard;                    ///< when the AP last said that
    Time m_nextCheck;                    ///< of whether pending frames still may come
    bool m_received{false};              ///< data has come since the last unannounced period began
    uint32_t m_fruitfulPeriods{0};       ///< such periods in a row that had data
    std::optional<Time> m_contendsUntil; ///< set while its data may go
    Time m_dataStart{Time::Max()};       ///< of the period that its data waits for
    Time m_unannouncedStart{Time::Max()};
    Time m_defersFrom;  ///< to the bursts of others
    Time m_waitsSince;  ///< for the channel
    Time m_accessDelay; ///< the mean of such waits

    bool m_allowed{false}; ///< the frame exchange manager has been told that data may go
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_EARLY_TERMINATION_H */
