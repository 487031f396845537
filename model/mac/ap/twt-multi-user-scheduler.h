// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MULTI_USER_SCHEDULER_H
#define TWT_MULTI_USER_SCHEDULER_H

#include "twt-ap-frame-exchange-manager.h"
#include "twt-group-controller.h"

#include "ns3/multi-user-scheduler.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// Wins the channel when a service period needs it, and turns each TwtTxDecision into frames.
class TwtMultiUserScheduler : public MultiUserScheduler
{
  public:
    /// The AP's service periods, all together.
    class Source
    {
      public:
        virtual ~Source() = default;
        /// When one next wants the channel: now or later, and Time::Max() if none does.
        virtual Time GetNextAccess() const = 0;
        /// Whether to draw a backoff even on an idle medium.
        virtual bool NeedsBackoff() const = 0;
        /// The AIFSN with which to take the medium ahead of all stations, if any.
        virtual std::optional<uint8_t> GetPriorityAifsn() const = 0;
        /// What to send, now that the AP has the channel.
        virtual TwtTxDecision Decide() = 0;
    };

    static TypeId GetTypeId();

    /// Starts on a link, each of which has its own. The references must last until Stop().
    void Start(Source& source,
               const TwtBssParameters& bss,
               const TwtPeerTable& peers,
               Ptr<TwtApFrameExchangeManager> feManager);
    /// Leaves the channel to stock code.
    void Stop();
    /// When the channel is next wanted: now or later, and Time::Max() if it is not.
    Time GetNextAccess() const;
    /// Looks again, after this event, at when the channel is wanted.
    void ScheduleUpdate();

    /// The AP got the channel at a time, if only for other frames, so any wait for others ended
    /// then.
    void EndWait(Time time);
    /// The time for which it has wanted the channel while others had it.
    Time GetTimeKeptWaiting() const;

  private:
    void DoDispose() override;
    TxFormat SelectTxFormat() override;
    DlMuInfo ComputeDlMuInfo() override;
    UlMuInfo ComputeUlMuInfo() override;

    void Update();
    CtrlTriggerHeader MakeHeader() const;
    /// The frame of a user of the HE MU PPDU that follows one, or its first; null if there is none.
    Ptr<WifiMpdu> PeekFrame(const TwtDownlinkPpdu::User& user, Ptr<WifiMpdu> after = nullptr) const;
    /// Leaves one user, on the whole channel, if any has no frame that can go; or else none.
    void DropIdleUsers();
    /// The AP's power level on its link.
    uint8_t GetPowerLevel() const;
    /// A station's address on this link.
    Mac48Address GetAddress(uint32_t station) const;
    uint16_t GetAid(uint32_t station) const;
    WifiTxVector MakeControlTxVector(const TwtRadio& radio) const;
    void QueueEosp(const TwtTxDecision& decision);
    /// Has the next frame with EOSP sent, if there is one that still matters.
    bool SendEosp();

    Source* m_source{nullptr};
    const TwtBssParameters* m_bss{nullptr};
    const TwtPeerTable* m_peers{nullptr};
    Ptr<TwtApFrameExchangeManager> m_feManager;
    std::deque<std::pair<Mac48Address, Time>> m_eosp; ///< receivers, with the end of their period
    TwtTrigger m_trigger;
    TwtDownlinkPpdu m_downlink;
    EventId m_event;
    std::optional<Time> m_requested; ///< when it asked for the access that it has yet to get
    Time m_keptWaiting;
};

/// @}

} // namespace ns3

#endif /* TWT_MULTI_USER_SCHEDULER_H */
