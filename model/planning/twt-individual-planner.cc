// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-planner.h"

#include "../schedule/twt-latency.h"
#include "twt-plan-kind.h"

#include "ns3/twt-air-schedule.h"
#include "ns3/twt-error.h"
#include "ns3/twt-link-model.h"
#include "ns3/twt-tcp-traffic.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

/// The interval of a station that is left in power save: so long that its packets go at once, and
/// its downlink follows the TIM. It is 586 beacons of the usual interval.
constexpr int64_t POWER_SAVE_INTERVAL_US = 60'006'400;
/// The longest duration that a TWT element holds, and the shortest.
constexpr int64_t LONGEST_DURATION_US = 261'120;
constexpr int64_t SHORTEST_DURATION_US = 256;
/// A period starts so long after its burst is due, so that rounding cannot put it ahead.
constexpr int64_t GUARD_US = 50;
/// A reply is late whenever its request had to contend, so its period starts so much later, or a
/// tenth of the time that it can wait if that is more.
constexpr int64_t REPLY_MARGIN_MS = 10;
/// Periods follow a downlink only if it can wait for less than so many seconds. Others need few
/// wakings anyway.
constexpr double FOLLOWED_LATENCY = 1;
/// So many bursts must show that a downlink is periodic, if nobody has declared that.
constexpr std::size_t DOWNLINK_BURSTS = 4;

/// Packets wait for periods only if at least so many bursts come in an interval, on average. One
/// waking in nine is then saved.
constexpr double GATHERED_BURSTS = 0.25;

/// Above this share of airtime, bursts queue for longer than it is worth waiting awake.
constexpr double OVERLOAD = 1;
/// A station then contends for so many seconds over that share, and gives its burst up if it has
/// not begun. That leaves two or three stations waiting, which is just enough to keep the channel
/// busy.
constexpr double OVERLOAD_DURATION = 7e-3;
/// Bursts of less airtime than this are never given up, since that would free next to nothing.
constexpr int64_t SMALL_BURST_US = 600;
/// Below this share of airtime, a station that has given up tries again up to so many times, so
/// many seconds apart. That fills the lulls, for 3% more goodput at 1.4. Above it there are no
/// lulls.
constexpr double RETRY_AIRTIME = 2;
constexpr int64_t MAX_RETRIES = 2;
constexpr double RETRY_GAP = 10e-3;

/// Groups do better if the channel is this busy, and most of that is overhead that OFDMA shares.
constexpr double BUSY = 0.7;

/// Under fading they do from this share on, since a trigger suits each MCS to the fade.
constexpr double BUSY_UNDER_FADING = 0.3;
/// Once in groups, stations stay until those shares are this much lower.
constexpr double HYSTERESIS = 0.8;

/// Terms stay as they are while the best interval or duration is within this ratio of theirs.
constexpr double TOLERATED_RATIO = 1.25;

bool
IsNear(Time old, Time best)
{
    return old <= best * TOLERATED_RATIO && best <= old * TOLERATED_RATIO;
}

bool
Fades(const TwtProblem& problem)
{
    return problem.hidesFades ||
           dynamic_cast<const TwtFixedChannel*>(PeekPointer(problem.channel)) == nullptr;
}

} // namespace

void
TwtIndividualPlanner::SetProblem(const TwtProblem& problem)
{
    m_problem = problem;
    m_dropsBursts = TwtDropsBursts(problem.allocator);
    m_loads = m_calculator.Calculate(problem);
    m_airtime = 0;
    for (const auto& [uplink, downlink] : m_loads)
    {
        m_airtime +=
            uplink.share + uplink.GetOverheadShare() + downlink.share + downlink.GetOverheadShare();
    }
}

std::string
TwtIndividualPlanner::FindReasonForGroups(bool inGroups) const
{
    const double scale = inGroups ? HYSTERESIS : 1;
    double overhead = 0;

    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        const TwtStationProfile& station = m_problem.stations[i];
        const auto& [uplink, downlink] = m_loads[i];
        if (!station.JoinsGroup())
        {
            continue;
        }
        overhead += uplink.GetOverheadShare() + downlink.GetOverheadShare();

        double sending = uplink.share + uplink.GetOverheadShare();
        for (const auto& flow : station.GetFlows())
        {
            // TCP slows down if others need the air.
            if (flow->GetBacklog() > 0 && !DynamicCast<TwtTcpTraffic>(flow))
            {
                return TwtJoin("only the AP can keep the saturated flow of ",
                               m_problem.Describe(i),
                               " from crowding others out");
            }
            sending = flow->GetBacklog() > 0 && flow->GetDirection() == TwtDirection::UPLINK
                          ? 1
                          : sending;
        }
        // Nobody has asked for a budget that is at its default.
        if (station.averagePower != TwtStationProfile().averagePower &&
            std::min(sending, 1.0) * m_problem.GetRateModel(i).GetPowers().GetMaximum() >
                scale * station.averagePower)
        {
            return TwtJoin("only triggers can keep ",
                           m_problem.Describe(i),
                           " to its power budget");
        }

        if (m_airtime > scale * OVERLOAD && station.weight != m_problem.stations.front().weight)
        {
            return "only triggers can share an overloaded channel by the stations' weights";
        }
    }
    if (m_airtime > scale * OVERLOAD && !m_problem.GetServiceMode().TurnsBurstsDown())
    {
        return "the channel is overloaded, and triggers fill it with the packets that are still in "
               "time";
    }
    if (m_airtime > scale * BUSY && overhead > scale * m_airtime / 2)
    {
        return "there are so many small packets that they must share PPDUs";
    }

    return Fades(m_problem) && m_airtime > scale * BUSY_UNDER_FADING
               ? "triggers can follow the fading"
               : "";
}

bool
TwtIndividualPlanner::NeedsDownlinkPeriods(uint32_t station) const
{
    const TwtFlowLoad& load = m_loads[station].downlink;
    return load.bursts > 0 && TwtLatency::GetLongestInterval(load.latency, load.GetBurstAirtime()) <
                                  m_problem.beaconInterval * m_problem.GetListenInterval(station);
}

bool
TwtIndividualPlanner::FollowsDownlink() const
{
    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        if (m_problem.stations[i].JoinsGroup() && NeedsDownlinkPeriods(i) &&
            m_loads[i].downlink.latency < Seconds(FOLLOWED_LATENCY))
        {
            return true;
        }
    }
    return false;
}

Time
TwtIndividualPlanner::GetShortestInterval(uint32_t station) const
{
    // A period must also be worth the sleep ahead of it.
    const TwtDeviceProfile device = m_problem.stations[station].GetDevice();
    return device.GetShortestSleep() + Max(device.minDuration, MilliSeconds(1)) + MilliSeconds(1);
}

TwtIndividualPlanner::Draft
TwtIndividualPlanner::DraftUplink(uint32_t station, const Seen& seen) const
{
    const TwtFlowLoad& load = m_loads[station].uplink;
    Draft powerSave{station, &load, MicroSeconds(POWER_SAVE_INTERVAL_US), true};
    if (load.bursts == 0)
    {
        return powerSave;
    }
    const Time longest = load.GetLongestInterval();
    const Time shortest = GetShortestInterval(station);
    if (const Time period = seen.uplink ? seen.uplink->period : load.period;
        TwtLatency::NeedsAlignment(period, longest) && period >= shortest)
    {
        if (!seen.uplink)
        {
            return powerSave;
        }
        // Its largest bursts need all of their deadline, so a station whose bursts vary wakes ahead
        // of each. Any other wakes only once it has one, which costs nothing while it is idle.
        const bool ahead = !load.equalBursts && m_airtime <= OVERLOAD && period < Seconds(1);
        const Time wake = ahead ? Time() : m_problem.stations[station].GetDevice().wakeTime;
        return {station, &load, period, !ahead, seen.uplink->start + wake + MicroSeconds(GUARD_US)};
    }
    // Waiting is of use only if a waking then often carries several bursts.
    const bool gathers = load.bursts * longest.GetSeconds() > GATHERED_BURSTS;
    return gathers && longest >= shortest ? Draft{station, &load, longest, true} : powerSave;
}

std::optional<TwtIndividualPlanner::Draft>
TwtIndividualPlanner::DraftDownlink(uint32_t station, const Seen& seen) const
{
    const auto& [uplink, load] = m_loads[station];
    if (!NeedsDownlinkPeriods(station) || seen.answersAtOnce)
    {
        return std::nullopt;
    }
    const Time longest = Max(load.GetLongestInterval(), GetShortestInterval(station));
    // One burst may be a stray packet, which is worth the risk only if a TIM soon makes up for it.
    const bool risky = seen.downlink.size() < 2 && m_problem.GetListenInterval(station) > 1;
    // Replies have the period of their requests, which is known sooner and better than their own.
    const bool enough = seen.downlink.size() >= DOWNLINK_BURSTS;
    auto timing = seen.uplink && (enough || IsNear(load.period, seen.uplink->period))
                      ? TwtBurstTiming::Fit(seen.downlink, seen.uplink->period)
                      : std::nullopt;
    const bool replies = timing.has_value();
    if (!replies && (enough || load.period.IsStrictlyPositive()))
    {
        timing = TwtBurstTiming::Fit(seen.downlink, load.period);
    }
    const bool needsTwo =
        uplink.bursts > 0 && m_problem.stations[station].GetDevice().maxAgreements < 2;
    if (!timing || load.latency >= Seconds(FOLLOWED_LATENCY) || risky || needsTwo ||
        !TwtLatency::NeedsAlignment(timing->period, longest))
    {
        // Bursts whose sizes vary need more of their deadline than the mean one does.
        const bool video = load.period.IsStrictlyPositive() && !load.equalBursts;
        return Draft{station,
                     &load,
                     video ? Max(longest / 2, GetShortestInterval(station)) : longest,
                     false};
    }
    const bool mayBeReplies = replies || IsNear(uplink.period, timing->period);
    const Time margin =
        mayBeReplies ? Min(longest / 2, Max(MilliSeconds(REPLY_MARGIN_MS), longest / 10)) : Time();
    return Draft{station,
                 &load,
                 timing->period,
                 false,
                 timing->start + margin + MicroSeconds(GUARD_US)};
}

void
TwtIndividualPlanner::AddDrafts(uint32_t station,
                                const Seen& seen,
                                std::vector<Draft>& drafts) const
{
    Draft uplink = DraftUplink(station, seen);
    auto downlink = DraftDownlink(station, seen);
    if (!downlink)
    {
        drafts.push_back(uplink);
        return;
    }
    // The AP sends its bursts in order anyway, and would only idle if a short one were delayed.
    downlink->takesTurns = downlink->load->equalBursts;
    // The uplink can use the downlink's periods, if they are about as frequent as its own.
    const bool gathers = !uplink.start && uplink.interval != MicroSeconds(POWER_SAVE_INTERVAL_US);
    if (gathers && !downlink->start && downlink->interval <= uplink.interval * TOLERATED_RATIO)
    {
        downlink->interval = Min(downlink->interval, uplink.interval);
    }
    else if (uplink.load->bursts > 0 && m_problem.stations[station].GetDevice().maxAgreements > 1)
    {
        // Other stations' turns must not move its requests, or their replies would miss their
        // period.
        uplink.takesTurns = !downlink->start;
        drafts.push_back(uplink);
    }
    drafts.push_back(*downlink);
}

void
TwtIndividualPlanner::Queue(std::vector<Draft*> drafts)
{
    const Time interval = drafts.front()->interval;
    const auto getPhase = [interval](const Draft* draft) { return Rem(*draft->start, interval); };
    std::stable_sort(drafts.begin(), drafts.end(), [&](const Draft* a, const Draft* b) {
        return getPhase(a) < getPhase(b);
    });
    Time total;
    for (const Draft* draft : drafts)
    {
        total += draft->load->GetBurstAirtime();
    }
    const double scale = std::min(interval.GetSeconds() / total.GetSeconds(), 1.0);
    // The last bursts of an interval may hold up the first of the next, so go round twice.
    Time free;
    for (const Time& round : {Time(), interval})
    {
        for (Draft* draft : drafts)
        {
            const Time due = round + getPhase(draft);
            draft->delay =
                std::clamp(free - due,
                           Time(),
                           draft->takesTurns ? draft->load->GetLongestInterval() / 2 : Time());
            free = Max(free, due + draft->delay + draft->load->GetBurstAirtime() * scale);
        }
    }
}

TwtIndividualTerms
TwtIndividualPlanner::Finish(const Draft& draft, const TwtIndividualTerms* old, Time origin) const
{
    const TwtFlowLoad& load = *draft.load;
    const TwtDeviceProfile device = m_problem.stations[draft.station].GetDevice();
    const Time airtime = load.GetBurstAirtime();

    // The duration is rounded up, by as much as 1,024 us, and must then still leave a gap.
    const Time room = Min(draft.interval - device.minSleep - MicroSeconds(1025),
                          MicroSeconds(LONGEST_DURATION_US));
    const Time duration =
        std::max({Min(GivesUp(draft) ? Seconds(OVERLOAD_DURATION / m_airtime) : load.latency, room),
                  device.minDuration,
                  MicroSeconds(SHORTEST_DURATION_US)});
    const TwtGroup rounded = TwtRoundIndividual(
        {Time(), Min(draft.interval, MicroSeconds(TWT_MAX_INTERVAL_US / 2)), duration});

    // Multiples of the golden ratio spread any number of stations evenly, and move none for a new
    // one.
    constexpr double golden = 0.6180339887498949;
    const Time start = draft.start
                           ? *draft.start + draft.delay
                           : origin + rounded.interval * std::fmod(golden * (draft.station + 1), 1);
    const Time offset = TwtGroup{start, rounded.interval, Time()}.GetNextStart(origin) - origin;
    TwtIndividualTerms best{rounded.interval,
                            rounded.duration,
                            false,
                            draft.announced,
                            MicroSeconds(offset.GetMicroSeconds())};
    if (old == nullptr || old->announced != best.announced || !IsNear(old->duration, best.duration))
    {
        return best;
    }
    if (!draft.start)
    {
        return old->interval <= best.interval && IsNear(old->interval, best.interval) ? *old : best;
    }
    const Time delay = TwtGroup{origin + *old->offset, old->interval, Time()}.GetNextStart(
                           *draft.start - MicroSeconds(GUARD_US)) -
                       *draft.start;
    const Time tolerance = load.equalBursts ? airtime / 8 : airtime / 2;
    return old->interval == best.interval &&
                   Abs(delay - draft.delay) <= Max(tolerance, load.latency / 100)
               ? *old
               : best;
}

bool
TwtIndividualPlanner::GivesUp(const Draft& draft) const
{
    return m_dropsBursts && m_airtime > OVERLOAD && draft.announced &&
           draft.load->GetBurstAirtime() > MicroSeconds(SMALL_BURST_US);
}

void
TwtIndividualPlanner::AddRetries(std::vector<Draft>& drafts) const
{
    std::vector<uint32_t> counts(m_loads.size());
    for (const Draft& draft : drafts)
    {
        ++counts[draft.station];
    }
    for (std::size_t i = 0, size = drafts.size(); i < size && m_airtime < RETRY_AIRTIME; ++i)
    {
        Draft retry = drafts[i];
        const Time left = Min(retry.load->GetLongestInterval(), retry.interval) - retry.delay;
        const int64_t room =
            m_problem.stations[retry.station].GetDevice().maxAgreements - counts[retry.station];
        const int64_t retries = retry.start && GivesUp(retry)
                                    ? std::min({Div(left, Seconds(RETRY_GAP)), MAX_RETRIES, room})
                                    : 0;
        for (int64_t n = 0; n < retries; ++n)
        {
            retry.delay += Seconds(RETRY_GAP);
            drafts.push_back(retry);
        }
    }
}

const std::vector<std::vector<TwtIndividualTerms>>&
TwtIndividualPlanner::Plan(const std::vector<Seen>& seen, Time origin)
{
    std::vector<Draft> drafts;
    for (uint32_t i = 0; i < m_loads.size(); ++i)
    {
        if (!m_problem.stations[i].JoinsGroup())
        {
            continue;
        }
        AddDrafts(i, seen[i], drafts);
    }
    std::map<Time, std::vector<Draft*>> aligned;
    for (Draft& draft : drafts)
    {
        if (draft.start)
        {
            draft.interval = TwtRoundIndividual({Time(), draft.interval, MicroSeconds(1)}).interval;
            aligned[draft.interval].push_back(&draft);
        }
    }
    for (const auto& [interval, same] : aligned)
    {
        Queue(same);
    }

    AddRetries(drafts);

    auto before = std::exchange(m_agreements, {});
    m_changed = before.size() != m_loads.size();
    before.resize(m_loads.size());
    m_agreements.resize(m_loads.size());
    for (const Draft& draft : drafts)
    {
        auto& own = m_agreements[draft.station];
        const auto& old = before[draft.station];
        own.push_back(Finish(draft, own.size() < old.size() ? &old[own.size()] : nullptr, origin));
    }
    m_changed = m_changed || m_agreements != before;
    return m_agreements;
}

bool
TwtIndividualPlanner::HasChanged() const
{
    return m_changed;
}

std::vector<uint32_t>
TwtIndividualPlanner::ListInPowerSave() const
{
    const Time interval =
        TwtRoundIndividual({Time(), MicroSeconds(POWER_SAVE_INTERVAL_US), MicroSeconds(1)})
            .interval;
    std::vector<uint32_t> stations;
    for (uint32_t i = 0; i < m_agreements.size(); ++i)
    {
        if (m_agreements[i].size() == 1 && m_agreements[i].front().interval == interval &&
            m_agreements[i].front().announced)
        {
            stations.push_back(i);
        }
    }
    return stations;
}

} // namespace ns3
