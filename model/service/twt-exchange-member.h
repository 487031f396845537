// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_MEMBER_H
#define TWT_EXCHANGE_MEMBER_H

#include "twt-burst-estimate.h"
#include "twt-service-policy.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// The time of one of TwtExchangePolicy's steps, in seconds.
struct TwtExchangeTime : TwtPeriodTime
{
    double end;   ///< of the period
    double left;  ///< for exchanges, as in TwtBlock
    double block; ///< how long the AP waits when it has nothing to do
};

/**
 * What TwtExchangePolicy knows of one member from its responses: the bursts that it holds, whether
 * it is awake, and whether it needs a poll. Times are in seconds.
 */
class TwtExchangeMember
{
  public:
    TwtExchangeMember(const TwtServicePolicy::Member& member, const TwtServicePolicy::Setup& setup);

    /// Takes in what the engine knows at the start of a step.
    void Read(const TwtGroupView& view, uint32_t index);
    /// Starts a period, after Read().
    void BeginPeriod(const TwtFlowSpec& flow, const TwtExchangeTime& time);
    /**
     * Lists the bursts that a PPDU could still deliver in time, and returns their packets.
     *
     * @param time of the step
     * @param ppduStart when the PPDU would start
     * @param optimistic whether bursts get the latest deadlines that they may have
     */
    uint32_t ListBursts(const TwtExchangeTime& time, double ppduStart, bool optimistic);

    /// Notes that it is polled.
    void NotifyPoll(double now);
    /// Notes a grant for some packets, which takes so many seconds of the whole channel.
    void NotifyGrant(double now, uint32_t packets, double airtime);
    /// See TwtServicePolicy::NotifyResponse(). The response began at a time after the step's.
    void NotifyResponse(const TwtFlowSpec& flow,
                        double now,
                        double began,
                        uint32_t delivered,
                        uint32_t least,
                        uint32_t most);
    /// See TwtServicePolicy::NotifySilence().
    void NotifySilence(double periodStart);

    /// Notes that the AP has ended its period.
    void EndPeriod()
    {
        m_ended = true;
    }

    /// Whether it sleeps for the rest of this period.
    bool HasEnded() const
    {
        return m_ended;
    }

    /// Whether it is awake and can be triggered.
    bool IsListening() const
    {
        return m_status.tids > 0 && !m_ended;
    }

    const TwtGroupView::Status& GetStatus() const
    {
        return m_status;
    }

    /// As ListBursts() left them, the oldest first.
    const std::vector<TwtKnownBurst>& GetBursts() const
    {
        return m_bursts;
    }

    /// The floor for TwtGroupView::GetGains().
    double GetGainFloor() const
    {
        return m_gainFloor;
    }

    /// The seconds of the whole channel that it has had lately.
    double GetAirtime() const
    {
        return m_airtime;
    }

    /// The share of its recent packets that were delivered.
    double GetDeliveredShare() const
    {
        return (m_delivered + 1) / (m_arrived + 1);
    }

    double GetLastPoll() const
    {
        return m_lastPoll;
    }

    /// The time from which it may hold packets that the AP does not know of.
    double GetUnknownFrom() const
    {
        return m_estimate.GetUnknownFrom();
    }

    /// Whether it listens, and has not yet been polled in this period.
    bool IsUnpolled(const TwtExchangeTime& time) const
    {
        return IsListening() && m_lastPoll < time.start;
    }

    /// Whether it may hold packets that only a poll would show.
    bool NeedsPoll(const TwtFlowSpec& flow, const TwtExchangeTime& time) const;
    /// Whether that poll should go now, whatever other work is due first.
    bool IsPollUrgent(const TwtFlowSpec& flow) const;
    /// Whether it could sleep until the next period once its known packets have gone.
    bool CanDoze(const TwtFlowSpec& flow, const TwtExchangeTime& time) const;
    /// Whether it needs no further trigger in this period, after one that grants it some packets.
    bool IsDoneAfter(const TwtFlowSpec& flow, const TwtExchangeTime& time, uint32_t granted) const;

  private:
    /// Whether its next uplink packets can wait for the next period.
    bool CanWait(const TwtFlowSpec& flow, const TwtExchangeTime& time) const;

    TwtBurstEstimate m_estimate;
    bool m_earlyEnd;
    double m_gainFloor;
    double m_shareMemory; ///< what is left of m_arrived and m_delivered a period later

    TwtGroupView::Status m_status;
    bool m_hasPendingFrames{false};
    std::vector<TwtKnownBurst> m_bursts;
    uint32_t m_backlog{0}; ///< the packets of those bursts
    bool m_ended{false};
    /// If it may skip the period, packets that came after this time did not wake it.
    std::optional<double> m_asleepSince;

    double m_lastPoll{-1e9};
    std::optional<double>
        m_pollBefore;      ///< the time of the poll before, while the last is unanswered
    uint32_t m_retries{0}; ///< of polls in this period
    double m_lastGrant{0};
    uint32_t m_granted{0};     ///< packets, in that grant
    bool m_mayHoldMore{false}; ///< it filled that grant, and its rounded report may hide a packet

    double m_airtime{0};
    double m_arrived{0};   ///< recent packets
    double m_delivered{0}; ///< of those
};

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_MEMBER_H */
