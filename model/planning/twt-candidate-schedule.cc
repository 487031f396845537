// SPDX-License-Identifier: GPL-2.0-only

#include "twt-candidate-schedule.h"

#include "../service/twt-sleep-account.h"
#include "twt-schedule-planner.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>

namespace ns3
{

namespace
{

constexpr int64_t STEP_US = TwtScheduleLimits::STEP_US;
/// Without early ends, longer intervals save too little to be worth their long trials.
constexpr int64_t MAX_BLOCK_STEPS = 1000;
/// About a minute, beyond which frames cannot always name a start.
constexpr int64_t MAX_STEPS = 58'000;
/// A cycle that is this many times shorter than every deadline only costs wakings, and long trials.
constexpr int64_t MOST_CYCLES_IN_DEADLINE = 100;

/// The longest duration that counts in 256 us.
constexpr int64_t LONGEST_US = 255 * STEP_US / 4;
/// What a period of that duration carries at the slowest MCS of 20 MHz.
constexpr double BYTES_IN_LONGEST = 64'000;
/// The cycles that are tried, as shares of the shortest deadline.
constexpr std::array CYCLE_SHARES{0.1, 0.14, 0.18, 0.25, 0.33, 0.5, 0.9};

/// Stations whose deadlines are alike. Times are in steps.
struct Tier
{
    std::vector<uint32_t> stations;
    double load{0};
    int64_t deadline{0};
};

int64_t
GetDeadline(const TwtStationProfile& station)
{
    int64_t shortest = INT32_MAX;
    for (const auto& flow : station.GetScheduledFlows())
    {
        shortest = std::min(shortest, flow->GetDeadline().GetMicroSeconds() / STEP_US);
    }
    return shortest;
}

class Lister
{
  public:
    Lister(const TwtProblem& problem,
           const std::vector<double>& loads,
           const TwtScheduleLimits& limits)
        : m_problem(problem),
          m_loads(loads),
          m_limits(limits),
          m_pricesEnergy(problem.GetServiceMode().GetObjective() ==
                         TwtServiceMode::Objective::BURSTS),
          m_maxSteps(problem.HasBlocks() ? MAX_BLOCK_STEPS : MAX_STEPS),
          m_narrowest((limits.shortestUs + STEP_US - 1) / STEP_US)
    {
    }

    std::vector<TwtCandidateSchedule> List()
    {
        Tier all = MakeTier(0, INT64_MAX);
        // However long packets can wait, the shortest cycle must let one period carry them.
        const double carried =
            std::max(1e6 * BYTES_IN_LONGEST / std::max(all.load, 1.0), 1.0 * LONGEST_US) / STEP_US;
        all.deadline = std::min(all.deadline, static_cast<int64_t>(carried / CYCLE_SHARES.front()));

        const int64_t fewest = FindCycle(1);
        std::set<int64_t> cycles;
        for (double share : CYCLE_SHARES)
        {
            cycles.insert(FindCycle(
                std::max(std::min(static_cast<int64_t>(share * static_cast<double>(all.deadline)),
                                  m_maxSteps),
                         fewest)));
        }
        // The shortest that every device takes, and one that leaves it as long again to send
        const auto [gap, width] = GetDeviceLimits(all.stations);
        for (int64_t sending : {width, std::max(width, gap)})
        {
            if ((gap > 0 || width > m_narrowest) && !IsNeedlesslyShort(gap + sending, all))
            {
                cycles.insert(
                    m_limits.FindInterval(gap + sending, std::min(sending * STEP_US, LONGEST_US)));
            }
        }
        if (m_limits.restricted)
        {
            AddRestrictedPlans(all, cycles, fewest);
            return std::move(m_plans);
        }
        for (int64_t cycle : Harmonize(cycles))
        {
            AddPlans(cycle, all, {}, 0);
            for (int64_t cut : FindCuts(all))
            {
                const Tier lax = MakeTier(cut, INT64_MAX);
                const auto width = std::llround(static_cast<double>(GetRoom(cycle)) * lax.load /
                                                std::max(all.load, 1e-9));
                AddPlans(cycle, MakeTier(0, cut), lax, std::max<int64_t>(width, m_narrowest));
            }
        }
        AddOneExchangePlan(all);
        if (m_pricesEnergy)
        {
            AddUnbrokenPlans(all);
        }
        for (TwtCandidateSchedule& plan : m_plans)
        {
            LeaveGaps(plan);
        }
        // The cap may leave no period in the longer interval of groups that take turns.
        m_plans.erase(std::remove_if(m_plans.begin(),
                                     m_plans.end(),
                                     [this](const TwtCandidateSchedule& plan) {
                                         return plan.groups.back().duration.GetMicroSeconds() <
                                                m_limits.shortestUs;
                                     }),
                      m_plans.end());
        return std::move(m_plans);
    }

  private:
    /// The shortest cycle, from some steps on, that has room for a period.
    int64_t FindCycle(int64_t steps) const
    {
        return m_limits.FindInterval(steps, std::min(m_narrowest * STEP_US, LONGEST_US));
    }

    /// Some steps, or beside neighbours the largest power of two that is no more.
    int64_t Harmonize(int64_t steps) const
    {
        return m_limits.sharedTime < 1 && steps > 0
                   ? int64_t{1} << std::ilogb(static_cast<double>(steps))
                   : steps;
    }

    /// The same for cycles, but none may become too short for a period.
    std::set<int64_t> Harmonize(const std::set<int64_t>& cycles) const
    {
        std::set<int64_t> harmonic;
        for (int64_t cycle : cycles)
        {
            cycle = Harmonize(cycle);
            while (m_limits.sharedTime < 1 &&
                   (FindCycle(cycle) > cycle || GetRoom(cycle) < m_narrowest))
            {
                cycle *= 2;
            }
            harmonic.insert(cycle);
        }
        return harmonic;
    }

    /// The steps of a cycle that its groups may take.
    int64_t GetRoom(int64_t cycle) const
    {
        return static_cast<int64_t>(
            static_cast<double>(std::min(cycle, m_limits.sharedCycleUs / STEP_US)) *
                m_limits.sharedTime +
            1e-9);
    }

    bool IsNeedlesslyShort(int64_t steps, const Tier& all) const
    {
        return !m_problem.HasBlocks() && steps < all.deadline / MOST_CYCLES_IN_DEADLINE;
    }

    /// Whether periods may fill their interval.
    bool MayBeUnbroken() const
    {
        return m_limits.dutyCycle == 1 && m_limits.maxAwake == 1;
    }

    /// The steps that some stations' devices need between periods, and in one.
    std::pair<int64_t, int64_t> GetDeviceLimits(const std::vector<uint32_t>& stations) const
    {
        int64_t gap = 0;
        int64_t width = m_narrowest;
        for (uint32_t station : stations)
        {
            const TwtDeviceProfile device = m_problem.stations[station].GetDevice();
            if (const int64_t us = device.GetShortestSleep().GetMicroSeconds(); us > 0)
            {
                gap = std::max(gap, us / STEP_US + 1);
            }
            width = std::max(width, (device.minDuration.GetMicroSeconds() + STEP_US - 1) / STEP_US);
        }
        return {gap, width};
    }

    /// Shortens the periods whose members' devices need a longer sleep between them.
    void LeaveGaps(TwtCandidateSchedule& plan) const
    {
        for (std::size_t i = 0; i < plan.groups.size(); ++i)
        {
            TwtGroup& group = plan.groups[i];
            const auto [gap, width] = GetDeviceLimits(plan.members[i]);
            const bool refused =
                std::any_of(plan.members[i].begin(), plan.members[i].end(), [&](uint32_t station) {
                    return !m_problem.stations[station].GetDevice().FindObjection(group).empty();
                });
            if (const Time longest = group.interval - MicroSeconds(gap * STEP_US);
                refused && longest >= MicroSeconds(width * STEP_US))
            {
                group.duration = Min(group.duration, longest);
            }
        }
    }

    Tier MakeTier(int64_t from, int64_t below) const
    {
        Tier tier{{}, 0, 2 * m_maxSteps};
        for (uint32_t i = 0; i < m_loads.size(); ++i)
        {
            if (const int64_t deadline = GetDeadline(m_problem.stations[i]);
                deadline >= from && deadline < below)
            {
                tier.stations.push_back(i);
                tier.load += m_loads[i];
                tier.deadline = std::min(tier.deadline, deadline);
            }
        }
        return tier;
    }

    /// The shortest deadlines that are over two, and over four, times the shortest of all.
    std::set<int64_t> FindCuts(const Tier& all) const
    {
        std::set<int64_t> cuts;
        for (int64_t factor : {2, 4})
        {
            if (const Tier lax = MakeTier(factor * all.deadline + 1, INT64_MAX);
                !lax.stations.empty() && lax.deadline > all.deadline)
            {
                cuts.insert(lax.deadline);
            }
        }
        return cuts;
    }

    /// One group, since each start costs other stations air. A packet that has just missed a period
    /// must be on time at the end of the next.
    void AddRestrictedPlans(const Tier& all, std::set<int64_t> cycles, int64_t fewest)
    {
        const int64_t longest = std::max(std::min(all.deadline - m_narrowest, m_maxSteps), fewest);
        cycles.erase(cycles.upper_bound(longest), cycles.end());
        cycles.insert({FindCycle(longest), FindCycle(std::max(longest - 1, fewest))});
        for (int64_t cycle : Harmonize(cycles))
        {
            TwtCandidateSchedule& plan = m_plans.emplace_back();
            AddGroup(plan, 0, cycle, cycle);
            plan.groups.back().restricted = m_limits.restricted;
            Spread(all, plan);
            LeaveGaps(plan);
        }
    }

    /// One group whose period is the longest exchange: all but its users sleep from its trigger on.
    void AddOneExchangePlan(const Tier& all)
    {
        if (const TwtRuLayouts* ruLayouts = m_problem.link->GetRuLayouts();
            ruLayouts != nullptr && MayBeUnbroken())
        {
            const double seconds = ruLayouts->GetTiming().longest + ruLayouts->GetTiming().basic[1];
            const int64_t us = m_limits.GetLongestUs(std::llround(seconds * 1e6));
            if (us >= m_limits.shortestUs && !IsNeedlesslyShort(us / STEP_US + 1, all))
            {
                m_plans.insert(m_plans.begin(),
                               {{{Time(), MicroSeconds(us), MicroSeconds(us)}}, {all.stations}});
            }
        }
    }

    /// One group whose periods follow each other, for members that wake only when they have data.
    void AddUnbrokenPlans(const Tier& all)
    {
        for (int64_t steps : {1, 2, 3, 4, 6, 8, 11})
        {
            if (steps >= m_narrowest && !IsNeedlesslyShort(steps, all) && MayBeUnbroken())
            {
                const Time period = MicroSeconds(steps * STEP_US);
                m_plans.push_back({{{Time(), period, period}}, {all.stations}});
            }
        }
    }

    void AddPlans(int64_t cycle, const Tier& urgent, const Tier& lax, int64_t laxWidth)
    {
        const int64_t room = GetRoom(cycle) - laxWidth;
        for (int64_t count : {1, 2, 3, 4, 6, 8, 12, 16, 24})
        {
            if (count * m_narrowest > room || count > static_cast<int64_t>(urgent.stations.size()))
            {
                break;
            }
            TwtCandidateSchedule& plan = m_plans.emplace_back();
            for (int64_t i = 0; i < count; ++i)
            {
                AddGroup(plan, room * i / count, cycle, room * (i + 1) / count - room * i / count);
            }
            Spread(urgent, plan);
            const int64_t turns =
                Harmonize(std::min({std::max<int64_t>(lax.deadline / (3 * cycle), 1),
                                    TWT_MAX_GROUPS - count,
                                    static_cast<int64_t>(lax.stations.size())}));
            for (int64_t i = 0; i < turns; ++i)
            {
                AddGroup(plan, room + i * cycle, turns * cycle, laxWidth);
            }
            Spread(lax, plan);
        }
    }

    void AddGroup(TwtCandidateSchedule& plan, int64_t offset, int64_t interval, int64_t width) const
    {
        plan.groups.push_back(
            {MicroSeconds(offset * STEP_US),
             MicroSeconds(interval * STEP_US),
             MicroSeconds(std::min(width * STEP_US, m_limits.GetLongestUs(interval * STEP_US)))});
    }

    /// Fills the groups that have no members yet: the heaviest station first, into the lightest.
    void Spread(Tier tier, TwtCandidateSchedule& plan) const
    {
        const std::size_t first = plan.members.size();
        plan.members.resize(plan.groups.size());
        std::stable_sort(tier.stations.begin(),
                         tier.stations.end(),
                         [this](uint32_t a, uint32_t b) { return m_loads[a] > m_loads[b]; });
        std::vector<double> filled(plan.groups.size() - first);
        for (uint32_t station : tier.stations)
        {
            const std::size_t lightest =
                std::min_element(filled.begin(), filled.end()) - filled.begin();
            auto& members = plan.members[first + lightest];
            members.insert(std::upper_bound(members.begin(), members.end(), station), station);
            filled[lightest] +=
                (m_loads[station] + 1) / plan.groups[first + lightest].duration.GetSeconds();
        }
    }

    const TwtProblem& m_problem;
    const std::vector<double>& m_loads;
    TwtScheduleLimits m_limits;
    bool m_pricesEnergy;
    int64_t m_maxSteps;
    int64_t m_narrowest;
    std::vector<TwtCandidateSchedule> m_plans;
};

} // namespace

void
TwtScheduleLimits::CapTimeAwake(const TwtProblem& problem, double share)
{
    maxAwake = share;
    beaconGapUs = UINT16_MAX * problem.beaconInterval.GetMicroSeconds();
    for (const TwtStationProfile& station : problem.stations)
    {
        if (const TwtDeviceProfile device = station.GetDevice(); station.JoinsGroup())
        {
            wakeUs = std::max(wakeUs, device.wakeTime.GetMicroSeconds());
            shortestSleepUs =
                std::max(shortestSleepUs, device.GetShortestSleep().GetMicroSeconds());
            drift = std::max(drift, device.drift);
            beaconGapUs = std::min(beaconGapUs,
                                   problem.GetListenInterval(&station - problem.stations.data()) *
                                       problem.beaconInterval.GetMicroSeconds());
        }
    }
}

int64_t
TwtScheduleLimits::GetLongestUs(int64_t intervalUs) const
{
    constexpr int64_t unit = STEP_US / 4;
    const auto interval = static_cast<double>(intervalUs);
    double longest =
        std::min(dutyCycle * interval,
                 sharedTime * static_cast<double>(std::min(intervalUs, sharedCycleUs)));
    if (maxAwake < 1)
    {
        const auto beaconGap = static_cast<double>(beaconGapUs);
        const auto wake = static_cast<double>(wakeUs);
        const auto sleep = static_cast<double>(shortestSleepUs);
        // A beacon on either side of a period may leave a gap that is too short to sleep through.
        // Beacons come at only a few phases of an interval that shares a large factor with theirs.
        const auto phaseStep = static_cast<double>(std::gcd(intervalUs, beaconGapUs));
        const double near = std::min((sleep / 2 + phaseStep) / interval, 1.0);
        const double beacons =
            (TwtSleepAccount::BEACON_TIME * 1e6 + wake + 2 * (sleep - wake) * near) / beaconGap +
            drift;
        longest =
            std::min({longest,
                      (maxAwake - std::max(beacons, TwtSchedulePlanner::BEACON_SHARE)) * interval -
                          wake - 2 * drift * beaconGap,
                      interval - sleep - 1});
    }
    return std::clamp<int64_t>(static_cast<int64_t>(longest + 1e-6) / unit * unit, 0, LONGEST_US);
}

int64_t
TwtScheduleLimits::FindInterval(int64_t steps, int64_t durationUs) const
{
    while (GetLongestUs(steps * STEP_US) < durationUs)
    {
        if (++steps > MAX_STEPS)
        {
            TwtRefuse("no schedule keeps the stations awake for only ",
                      100 * maxAwake,
                      "% of the time, since beacons and waking take that much; raise the cap "
                      "(maxAwake) or the listen interval");
        }
    }
    return steps;
}

TwtGroup
TwtMakeDefaultGroup(const TwtProblem& problem, double maxAwake)
{
    constexpr int64_t usualSteps = 50; // two periods for each beacon
    constexpr double share = 0.8; // the rest is left to stations without TWT, and to neighbours
    const Time step = MicroSeconds(STEP_US);
    TwtScheduleLimits limits{(problem.block + step).GetMicroSeconds(), share};
    limits.CapTimeAwake(problem, maxAwake);
    const int64_t steps = limits.FindInterval(usualSteps, std::min(limits.shortestUs, LONGEST_US));
    TwtGroup group{Time(),
                   step * steps,
                   MicroSeconds(std::max(limits.GetLongestUs(steps * STEP_US) / STEP_US * STEP_US,
                                         limits.shortestUs))};
    for (const TwtStationProfile& station : problem.stations)
    {
        const TwtDeviceProfile device = station.GetDevice();
        const Time gap =
            Max(group.interval - group.duration, step * (Div(device.GetShortestSleep(), step) + 1));
        group.duration =
            Max(group.duration, step * Div(device.minDuration + step - TimeStep(1), step));
        group.interval = group.duration + gap;
    }
    return group;
}

std::vector<TwtCandidateSchedule>
TwtListCandidateSchedules(const TwtProblem& problem,
                          const std::vector<double>& loads,
                          const TwtScheduleLimits& limits)
{
    return Lister(problem, loads, limits).List();
}

} // namespace ns3
