// SPDX-License-Identifier: GPL-2.0-only

#include "twt-evaluator.h"

#include "../allocation/twt-decision-log.h"
#include "twt-slotted-run.h"

#include <atomic>
#include <future>
#include <thread>

namespace ns3
{

namespace
{

/// A member starves if less than one in so many of its packets arrive in whole bursts.
constexpr double STARVING_ONE_IN = 5;

/**
 * Adds up one count of a member's flows, scaled up for the packets still queued when the trial
 * ends. Otherwise a short interval would win merely by leaving fewer of those.
 */
template <typename Count>
double
ExtrapolateCount(const TwtStationProfile& profile, const TwtStationStats& stats, Count count)
{
    double packets = 0;
    for (std::size_t i = 0; i < stats.flows.size(); ++i)
    {
        const TwtFlowStats& flow = stats.flows[i];
        const uint64_t ended = flow.generated - flow.Get(TwtOutcome::QUEUED);
        const Ptr<TwtTraffic>& traffic = i == 0 ? profile.traffic : profile.moreTraffic[i - 1];
        const bool saturated = traffic->GetBacklog() > 0;
        packets += static_cast<double>(count(flow)) *
                   (saturated || ended == 0
                        ? 1
                        : static_cast<double>(flow.generated) / static_cast<double>(ended));
    }
    return packets;
}

/// One member's score under the objective PACKETS, with its packets as a total.
TwtEvaluator::Score
ScorePackets(const TwtStationProfile& profile, const TwtStationStats& stats, double seconds)
{
    const auto timely = [](const TwtFlowStats& flow) { return flow.Get(TwtOutcome::TIMELY); };
    // With no device, this is the paper's measure.
    return {profile.weight * (profile.device ? ExtrapolateCount(profile, stats, timely)
                                             : static_cast<double>(timely(stats.flow))),
            stats.flows.empty() ? 0 : 1 - stats.radio.asleep / seconds};
}

/// The same under the objective BURSTS.
TwtEvaluator::Score
ScoreBursts(const TwtStationProfile& profile,
            const TwtStationStats& stats,
            const TwtDeviceProfile& device,
            double seconds)
{
    const auto whole = [](const TwtFlowStats& flow) { return flow.timelyBurstPackets; };
    const auto delivered = static_cast<double>(whole(stats.flow));
    const auto ended =
        static_cast<double>(stats.flow.generated - stats.flow.Get(TwtOutcome::QUEUED));
    const double listening = device.voltage * device.listenCurrent * seconds;
    return {profile.weight * ExtrapolateCount(profile, stats, whole),
            stats.flows.empty() ? 0 : stats.radio.GetEnergy(device, seconds).GetTotal() / listening,
            ended > 0 ? std::max(1 - STARVING_ONE_IN * delivered / ended, 0.0) : 0};
}

} // namespace

TwtEvaluator::TwtEvaluator(const TwtProblem& problem,
                           TwtDraws draws,
                           Time horizon,
                           uint32_t threads)
    : m_problem(problem),
      m_draws(std::move(draws)),
      m_horizonNs(horizon.GetNanoSeconds()),
      m_threads(threads > 0 ? threads : std::max(std::thread::hardware_concurrency(), 1U)),
      m_mode(problem.GetServiceMode())
{
    if (!m_mode.AllowsThreads())
    {
        m_threads = 1;
    }
}

std::vector<TwtEvaluator::Score>
TwtEvaluator::Evaluate(const std::vector<Trial>& trials)
{
    std::vector<const Score*> places;
    std::vector<Job> jobs;
    for (const Trial& trial : trials)
    {
        const TwtGroup& group = trial.group;
        const int tids =
            group.restricted ? group.restricted->downlink << 8 | group.restricted->uplink : -1;
        const auto [entry, isNew] = m_scores.try_emplace({{group.offset.GetNanoSeconds(),
                                                           group.interval.GetNanoSeconds(),
                                                           group.duration.GetNanoSeconds(),
                                                           tids},
                                                          trial.members});
        places.push_back(&entry->second);
        // A search must prefer any trial with fewer stations that would refuse it.
        constexpr double refusal = -1e15;
        const auto refusals =
            !isNew
                ? 0
                : std::count_if(trial.members.begin(), trial.members.end(), [&](uint32_t station) {
                      const TwtStationProfile& profile = m_problem.stations[station];
                      return profile.JoinsGroup() && profile.device &&
                             !profile.device->FindObjection(group).empty();
                  });
        if (refusals > 0)
        {
            entry->second.worth = refusal * static_cast<double>(refusals);
        }
        else if (isNew && !trial.members.empty())
        {
            jobs.emplace_back(&trial, &entry->second);
        }
    }
    const std::size_t batch = std::size_t{8} * m_threads; // bounds the memory of the runs
    for (std::size_t first = 0; first < jobs.size(); first += batch)
    {
        Run(&jobs[first], std::min(batch, jobs.size() - first));
    }
    std::vector<Score> scores(places.size());
    std::transform(places.begin(), places.end(), scores.begin(), [](const Score* score) {
        return *score;
    });
    return scores;
}

void
TwtEvaluator::Run(const Job* jobs, std::size_t count) const
{
    // ns-3's reference counts are not atomic, so this thread makes and destroys all runs.
    std::vector<std::unique_ptr<TwtSlottedRun>> runs;
    for (std::size_t i = 0; i < count; ++i)
    {
        runs.push_back(std::make_unique<TwtSlottedRun>(TwtSlottedRun::Setup{m_problem,
                                                                            0,
                                                                            jobs[i].first->group,
                                                                            jobs[i].first->members,
                                                                            m_draws,
                                                                            {},
                                                                            m_horizonNs}));
    }
    const double seconds = static_cast<double>(m_horizonNs) / 1e9;
    const TwtDeviceProfile ideal;
    std::atomic<std::size_t> next{0};
    const auto work = [&] {
        const TwtUnloggedTrial unlogged;
        for (std::size_t i = next++; i < count; i = next++)
        {
            const auto& [trial, score] = jobs[i];
            runs[i]->RunTo(INT64_MAX);
            for (uint32_t member = 0; member < trial->members.size(); ++member)
            {
                const TwtStationStats stats = runs[i]->Finish(member);
                const TwtStationProfile& profile = m_problem.stations[trial->members[member]];
                const Score own = m_mode.GetObjective() == TwtServiceMode::Objective::BURSTS
                                      ? ScoreBursts(profile,
                                                    stats,
                                                    profile.device ? *profile.device : ideal,
                                                    seconds)
                                      : ScorePackets(profile, stats, seconds);
                score->worth += own.worth;
                score->awake += own.awake;
                score->starved += own.starved;
            }
            score->worth /= seconds;
        }
    };
    std::vector<std::future<void>> helpers;
    for (std::size_t thread = 1; thread < std::min<std::size_t>(m_threads, count); ++thread)
    {
        helpers.push_back(std::async(std::launch::async, work));
    }
    work();
    for (auto& helper : helpers)
    {
        helper.get();
    }
}

} // namespace ns3
