// SPDX-License-Identifier: GPL-2.0-only

#include "twt-learning-policy.h"

#include "../../schedule/twt-latency.h"

#include "ns3/boolean.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-video-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtLearningPolicy");
NS_OBJECT_ENSURE_REGISTERED(TwtLearningPolicy);

namespace
{

/// So many bursts are the fewest that can show a period.
constexpr std::size_t FIRST_REPORT_BURSTS = 3;
/// A load is reported again if it has changed by this ratio, and by so many bytes a second, which
/// are 0.3% of what 20 MHz carries. The rate of bursts must change by its square.
constexpr double CHANGE_RATIO = 1.3;
constexpr double CHANGE_RATE = 50e3;
/// Reports of a load are at least so many seconds apart, since each makes the AP plan.
constexpr double LOAD_REPORT_GAP = 1;
/// Bursts that have drifted by so many microseconds from their reported times are reported again,
/// or by a hundredth of their latency if that is more.
constexpr int64_t DRIFT_US = 250;
/// A flow is idle after so many of its mean gaps without a burst, and at least a second.
constexpr int64_t IDLE_GAPS = 8;
/// A packet that is handed down within so long of one that was received is an answer to it.
constexpr int64_t ANSWER_US = 1;
/// The longest Delay Bound that a QoS Characteristics element holds.
constexpr int64_t LONGEST_BOUND_MS = 16'700;
/// A downlink that nobody has given a latency waits for up to so long, so for beacons if it is
/// sparse.
constexpr int64_t SPARSE_LATENCY_MS = 200;
/// Bursts are taken to be so many seconds apart until more is known, and at most.
constexpr double LONGEST_GAP = 3600;

bool
IsWithin(double a, double b, double ratio)
{
    return a <= b * ratio && b <= a * ratio;
}

} // namespace

TypeId
TwtLearningPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtLearningPolicy")
                            .SetParent<TwtBroadcastPolicy>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtLearningPolicy>();
    return tid;
}

void
TwtLearningPolicy::DoDispose()
{
    m_reportEvent.Cancel();
    m_idleEvent.Cancel();
    m_suspendEvent.Cancel();
    m_transferEnd.Cancel();
    TwtBroadcastPolicy::DoDispose();
}

bool
TwtLearningPolicy::EndsPeriodsEarly() const
{
    return true;
}

void
TwtLearningPolicy::NotifyAgreements()
{
    if (!m_reports && GetHost().endsPeriodsEarly())
    {
        m_reports = true;
        m_reportEvent.Cancel();
        m_reportEvent = Simulator::ScheduleNow(&TwtLearningPolicy::Report, this);
    }
}

void
TwtLearningPolicy::NotifyPacket(const Arrival& packet)
{
    const Time now = Simulator::Now();
    const bool uplink = packet.direction == TwtDirection::UPLINK;
    if (packet.tcp && m_reports && now - MicroSeconds(ANSWER_US) <= m_lastReceived)
    {
        FollowTransfer();
    }
    m_lastReceived = uplink ? m_lastReceived : now;

    Flow& flow = uplink ? m_uplink : m_downlink;
    if (flow.latency.IsZero() || packet.latency < flow.latency)
    {
        flow.latency = packet.latency;
        flow.userPriority = packet.userPriority;
    }
    if (flow.history.Add(now, packet.bytes) && m_reports && m_reportEvent.IsExpired())
    {
        m_reportEvent = Simulator::ScheduleNow(&TwtLearningPolicy::Report, this);
    }
}

void
TwtLearningPolicy::FollowTransfer()
{
    if (m_transferEnd.IsExpired() && !GetHost().endsPeriodsEarly())
    {
        return;
    }

    m_transferEnd.Cancel();
    m_transferEnd = Simulator::Schedule(GetHost().getIdleTimeout(), [this] {
        NS_LOG_INFO("Resuming the agreements");
        m_uplink = {};
        m_downlink.history = {};
        GetHost().suspend(false);
    });
    // New terms from the AP end a suspension, so this may be needed more than once. It waits for
    // the next event, since the packet is still entering its queue.
    if (GetHost().endsPeriodsEarly() && m_suspendEvent.IsExpired())
    {
        NS_LOG_INFO("Suspending the agreements for a transfer");
        m_suspendEvent = Simulator::ScheduleNow([this] { GetHost().suspend(true); });
    }
}

bool
TwtLearningPolicy::Summary::HasSameTiming(const Summary& other) const
{
    if (!timing || !other.timing)
    {
        return !timing && !other.timing;
    }
    const Time tolerance = Max(MicroSeconds(DRIFT_US), latency / 100);
    const Time expected = TwtGroup{other.timing->start, other.timing->period, Time()}.GetNextStart(
        timing->start - tolerance);
    return expected <= timing->start + tolerance &&
           Abs(timing->period - other.timing->period) <= tolerance;
}

bool
TwtLearningPolicy::Summary::IsLike(const Summary& other) const
{
    if (gap.IsZero() || other.gap.IsZero())
    {
        return gap == other.gap;
    }
    const double rate = bytes / gap.GetSeconds();
    const double otherRate = other.bytes / other.gap.GetSeconds();
    return (IsWithin(rate, otherRate, CHANGE_RATIO) || std::abs(rate - otherRate) < CHANGE_RATE) &&
           IsWithin(latency.GetSeconds(), other.latency.GetSeconds(), CHANGE_RATIO) &&
           (Min(gap, other.gap) > latency * IDLE_GAPS ||
            IsWithin(gap.GetSeconds(), other.gap.GetSeconds(), CHANGE_RATIO * CHANGE_RATIO * 2)) &&
           (!timing || equalSizes == other.equalSizes);
}

TwtLearningPolicy::Summary
TwtLearningPolicy::SummarizeUplink() const
{
    const TwtBurstHistory& history = m_uplink.history;
    if (history.GetTimes().size() < FIRST_REPORT_BURSTS)
    {
        return {};
    }
    Summary summary{m_uplink.latency,
                    Min(history.GetMeanGap(), Seconds(LONGEST_GAP)),
                    history.GetMeanBytes(),
                    history.HasEqualSizes(),
                    TwtBurstTiming::Fit(history.GetTimes())};
    // The station does not know the airtime that the AP allows for, so it errs towards reporting.
    const Time longest = TwtLatency::GetLongestInterval(summary.latency, summary.latency / 4);
    if (summary.timing && summary.timing->period < Seconds(LONGEST_GAP) &&
        TwtLatency::NeedsAlignment(summary.timing->period, longest))
    {
        // It goes by the period that a TWT element can hold, so that it sees its periods drift.
        summary.timing->period =
            TwtRoundIndividual({Time(), summary.timing->period + NanoSeconds(500), MicroSeconds(1)})
                .interval;
        summary.gap = summary.timing->period;
        return summary;
    }
    summary.timing.reset();
    return summary;
}

TwtLearningPolicy::Summary
TwtLearningPolicy::SummarizeDownlink() const
{
    const TwtBurstHistory& history = m_downlink.history;
    const Time latency = GetHost().getLatency();
    if (history.GetTimes().empty())
    {
        // A station that has a latency but sends nothing is presumably there to be sent to.
        return latency.IsZero() || !m_uplink.history.GetTimes().empty()
                   ? Summary()
                   : Summary{latency, Seconds(LONGEST_GAP), 1};
    }
    const Time gap = history.GetMeanGap().IsZero() ? Seconds(1) : history.GetMeanGap();
    if (latency.IsStrictlyPositive())
    {
        return {latency, Min(gap, Seconds(LONGEST_GAP)), history.GetMeanBytes()};
    }
    // Without one, a sparse downlink is not worth more wakings than the beacons take. One that
    // comes with nearly each of them is a stream.
    const bool sparse = history.GetTimes().size() < FIRST_REPORT_BURSTS ||
                        gap > MilliSeconds(SPARSE_LATENCY_MS) * 3 / 4;
    return {sparse ? MilliSeconds(SPARSE_LATENCY_MS)
                   : TwtLatency::GetDefault(m_uplink.userPriority),
            Min(gap, Seconds(LONGEST_GAP)),
            history.GetMeanBytes()};
}

void
TwtLearningPolicy::CheckIdle()
{
    const Time now = Simulator::Now();
    Time next = Time::Max();
    bool forgot = false;
    // A latency that the user has given holds however seldom the downlink comes.
    for (Flow* flow : {&m_uplink, GetHost().getLatency().IsZero() ? &m_downlink : nullptr})
    {
        if (flow == nullptr || flow->history.GetTimes().size() < FIRST_REPORT_BURSTS)
        {
            continue;
        }
        const Time idle = flow->history.GetTimes().back() +
                          Max(flow->history.GetMeanGap() * IDLE_GAPS, Seconds(1));
        if (idle <= now)
        {
            *flow = {};
            forgot = true;
        }
        next = idle <= now ? next : Min(next, idle);
    }
    if (next != Time::Max())
    {
        m_idleEvent = Simulator::Schedule(next - now, &TwtLearningPolicy::CheckIdle, this);
    }
    if (forgot)
    {
        m_lastReport = Time::Min();
        Report();
    }
}

void
TwtLearningPolicy::Report()
{
    const Time now = Simulator::Now();
    if (!m_transferEnd.IsExpired())
    {
        return;
    }
    if (m_idleEvent.IsExpired())
    {
        m_idleEvent = Simulator::Schedule(Seconds(1), &TwtLearningPolicy::CheckIdle, this);
    }
    const bool declared = GetHost().hasFlows();
    const Summary uplink = SummarizeUplink();
    const Summary downlink = declared ? Summary() : SummarizeDownlink();
    const auto changed = [&](const Summary& present, const Summary& reported) {
        const bool isNew = present.gap.IsZero() != reported.gap.IsZero() ||
                           present.latency * CHANGE_RATIO < reported.latency;
        return !declared && !present.IsLike(reported) &&
               (isNew || now - Seconds(LOAD_REPORT_GAP) >= m_lastReport);
    };
    if (uplink.HasSameTiming(m_reportedUplink) && !changed(uplink, m_reportedUplink) &&
        !changed(downlink, m_reportedDownlink))
    {
        return;
    }
    m_reportedUplink = uplink;
    m_reportedDownlink = downlink;
    m_lastReport = now;

    // To report no flow would withdraw the declared ones, so an idle uplink is a very light one.
    const Summary sent =
        declared && uplink.gap.IsZero() ? Summary{Seconds(1), Seconds(LONGEST_GAP), 1} : uplink;
    std::vector<Ptr<TwtTraffic>> flows;
    for (const auto& [summary, seen] : {std::pair{&sent, &m_uplink}, {&downlink, &m_downlink}})
    {
        if (summary->gap.IsZero())
        {
            continue;
        }
        const auto bytes = static_cast<uint64_t>(std::max(summary->bytes, 1.0));
        Ptr<TwtTraffic> flow;
        if (summary->timing && !summary->equalSizes)
        {
            flow = CreateObjectWithAttributes<TwtVideoTraffic>(
                "Rate",
                DataRateValue(
                    DataRate(std::llround(8 * summary->bytes / summary->gap.GetSeconds()) + 1)),
                "FrameRate",
                DoubleValue(1 / (summary->gap + NanoSeconds(100)).GetSeconds()));
        }
        else
        {
            flow = summary->timing ? CreateObject<TwtCbrTraffic>()
                                   : Ptr<TwtCbrTraffic>(CreateObject<TwtPoissonTraffic>());
            flow->SetAttribute("Bytes", UintegerValue(bytes));
            flow->SetAttribute("Period", TimeValue(summary->gap));
        }
        flow->SetAttribute(
            "Deadline",
            TimeValue(
                std::clamp(summary->latency, MicroSeconds(1), MilliSeconds(LONGEST_BOUND_MS))));
        flow->SetAttribute(
            "PacketSize",
            UintegerValue(
                std::clamp(seen->history.GetPacketSize(), 1U, TwtTraffic::MAX_PACKET_SIZE)));
        flow->SetAttribute("Downlink", BooleanValue(summary == &downlink));
        flow->SetAttribute("UserPriority", UintegerValue(seen->userPriority));
        flows.push_back(flow);
    }
    NS_LOG_INFO("Reporting " << flows.size() << " flows");
    GetHost().reportFlows(flows, uplink.timing ? uplink.timing->start : now);
}

} // namespace ns3
