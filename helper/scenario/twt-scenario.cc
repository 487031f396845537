// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scenario.h"

#include "../../model/audit/twt-loss-audit.h"
#include "../../model/audit/twt-station-audit.h"
#include "../../model/compat/twt-compat.h"
#include "../../model/phy/twt-rate-models.h"
#include "../../model/schedule/twt-individual-terms.h"
#include "../stats/twt-battery-notes.h"
#include "../study/twt-slotted-episode.h"
#include "twt-deadline-shares.h"
#include "twt-network-channel.h"
#include "twt-slotted-limits.h"

#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-error.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-shannon-link-model.h"
#include "ns3/twt-video-traffic.h"

#include <cmath>

namespace ns3
{

namespace
{

/// The rates of a station under individual agreements or in a group, if it has a radio of its own.
Ptr<const TwtLinkModel>
FindRateModel(const TwtScenario& scenario, TwtRateModels& models, uint32_t station, bool individual)
{
    const TwtStationProfile& profile = scenario.stations[station];
    if (!profile.streams && !profile.maxPower && !profile.width)
    {
        return profile.rateModel;
    }
    TwtRadio radio = scenario.GetRadio(station);
    radio.width = individual ? radio.width : scenario.radio.width; // as its group's
    return models.Get(radio);
}

/// Gives each station of a scenario's problem its listen interval and the rates of its own radio.
void
SetOwnRadios(const TwtScenario& scenario, TwtProblem& problem)
{
    TwtRateModels models(scenario.block);
    for (uint32_t i = 0; i < problem.stations.size(); ++i)
    {
        TwtStationProfile& profile = problem.stations[i];
        profile.listenInterval = scenario.GetListenInterval(i);
        if (scenario.access != TwtAccess::TWT || !profile.twt)
        {
            profile.agreements.clear();
        }
        if (!profile.streams && !profile.maxPower && !profile.width)
        {
            continue;
        }
        const TwtRadio radio = scenario.GetRadio(i);
        if (scenario.shannon)
        {
            TwtRefuse(problem.Describe(i),
                      " has radio settings of its own, which the shannon rates cannot model; use "
                      "the mcs rates");
        }
        if (radio.width > scenario.radio.width ||
            twtcompat::CountRus(radio.width, radio.ruTones, radio.eht) == 0)
        {
            TwtRefuse(problem.Describe(i),
                      " has a width of ",
                      radio.width,
                      " MHz; give one up to the AP's ",
                      scenario.radio.width,
                      " MHz that holds an RU of ",
                      radio.ruTones,
                      " tones");
        }

        profile.rateModel = FindRateModel(scenario, models, i, !profile.agreements.empty());
    }
}

void
CheckOneLink(const TwtScenario& scenario)
{
    if (!scenario.moreLinks.empty())
    {
        TwtRefuse("plans and the slotted engine are for one link; run the packet engine, whose AP "
                  "plans each link");
    }
}

/// The groups of a scenario under a plan.
std::vector<TwtGroup>
GetGroups(const TwtScenario& scenario, const TwtPlan& plan)
{
    return !plan.groups.empty() || (scenario.autoGroups && !scenario.HasMembers())
               ? plan.groups
               : scenario.groups;
}

} // namespace

TwtScenario::TwtScenario()
    : fading(Create<TwtDiscreteChannel>()),
      groups{{MilliSeconds(2), MilliSeconds(30), MilliSeconds(7)},
             {MilliSeconds(16), MilliSeconds(150), MilliSeconds(2)},
             {MilliSeconds(10), MilliSeconds(90), MilliSeconds(5)}}
{
}

void
TwtScenario::AddMixedLoad(uint32_t count, double averagePower)
{
    for (uint32_t i = 0; i < count; ++i)
    {
        TwtStationProfile& station = stations.emplace_back();
        station.averagePower = averagePower;
        if (i % 8 < 3)
        {
            station.name = "camera";
            station.traffic = CreateObject<TwtVideoTraffic>();
        }
        else
        {
            station.name = i % 8 < 6 ? "sensor" : "robot";
            station.traffic = i % 8 < 6 ? TwtCbrTraffic::Cbr1() : TwtCbrTraffic::Cbr2();
        }
    }
}

TwtRadio
TwtScenario::GetRadioWithAntennas() const
{
    TwtRadio combined = radio;
    combined.noiseDensity /= radio.streams;
    return combined;
}

TwtRadio
TwtScenario::GetRadio(uint32_t station) const
{
    const TwtStationProfile& profile = stations[station];
    TwtRadio own = GetRadioWithAntennas();
    own.streams = std::min(radio.streams, profile.streams.value_or(radio.streams));
    own.maxPower = profile.maxPower.value_or(radio.maxPower);
    own.width = profile.width.value_or(radio.width);
    return own;
}

uint16_t
TwtScenario::GetListenInterval(uint32_t station) const
{
    const TwtStationProfile& profile = stations[station];
    const uint16_t given = profile.listenInterval.value_or(listenInterval);
    const uint16_t beacons =
        IsStock(station) ? given : profile.GetDevice().GetTwtListenInterval(given);
    return beacons == 1 ? dtimPeriod : beacons;
}

bool
TwtScenario::Contends(uint32_t station) const
{
    const auto& agreements = stations[station].agreements;
    return IsStock(station) || controlled || (plansAgreements && agreements.empty()) ||
           !std::all_of(agreements.begin(),
                        agreements.end(),
                        std::mem_fn(&TwtIndividualTerms::trigger));
}

bool
TwtScenario::HasMembers() const
{
    return std::any_of(stations.begin(),
                       stations.end(),
                       std::mem_fn(&TwtStationProfile::JoinsGroup));
}

bool
TwtScenario::IsStock(uint32_t station) const
{
    return access != TwtAccess::TWT || !stations[station].twt;
}

uint32_t
TwtScenario::GetNumber(uint32_t station) const
{
    return stations[station].number.value_or(station) + 1;
}

bool
TwtScenario::Fades() const
{
    return fading || coherence.IsStrictlyPositive() || fadingSpec.IsSet();
}

TwtProblem
TwtScenario::MakeProblem() const
{
    const TwtRadio combined = GetRadioWithAntennas();
    TwtProblem problem{block, groups, stations, nullptr, fading, allocator, earlyEnd};
    problem.listenInterval = listenInterval;
    problem.lateStart = protection.txopLimit;
    problem.apPower = radio.maxPower;
    problem.beaconInterval = beaconInterval;
    problem.apStreams = radio.streams;
    SetOwnRadios(*this, problem);
    for (TwtStationProfile& station : problem.stations)
    {
        TwtShareDeadlines(station, server ? server->delay : Time());
    }
    if (shannon)
    {
        if (radio.streams > 1)
        {
            TwtRefuse("the shannon rates have one spatial stream; use the mcs rates");
        }
        const auto powers = radio.powerLevels.empty() ? TwtPowerSet(radio.maxPower)
                                                      : TwtPowerSet(radio.powerLevels);
        problem.link = Create<TwtShannonLinkModel>(radio.GetLayout(), powers, block.GetSeconds());
    }
    else
    {
        problem.link = combined.MakeLinkModel(block);
    }
    TwtCheckPositions(*this);
    if (!fading)
    {
        problem.channel = Create<TwtFixedChannel>(TwtListGains(*this, combined.GetRuNoise()));
    }
    if (const auto rician = TwtRicianChannel::Make(fadingSpec, coherence, block, radio))
    {
        problem.channel = rician->WithMean(problem.channel);
    }
    else if (coherence.IsStrictlyPositive())
    {
        problem.channel =
            Create<TwtRayleighChannel>(problem.channel, TwtCountBlocks(coherence, block));
    }
    return problem;
}

std::vector<std::string>
TwtScenario::ListNotes() const
{
    std::vector<std::string> notes;
    const auto find = [this](const auto& matches) {
        uint32_t i = 0;
        while (i < stations.size() && !(stations[i].device && matches(i, *stations[i].device)))
        {
            ++i;
        }
        return i < stations.size() ? std::optional(i) : std::nullopt;
    };
    if (const auto i = find([this](uint32_t station, const TwtDeviceProfile& device) {
            return GetRadio(station).maxPower > 2 * device.txPower;
        }))
    {
        notes.push_back(
            TwtJoin("the device of station ",
                    GetNumber(*i),
                    " gives its txCurrent at ",
                    std::round(1e4 * stations[*i].device->txPower) / 10,
                    " mW, so that at the maxPower of ",
                    std::round(1e4 * GetRadio(*i).maxPower) / 10,
                    " mW is extrapolated; lower the maxPower, or give the current at that power"));
    }
    // See TwtDeviceModel::Install().
    const int lowestKept = rateManager == "ns3::IdealWifiManager" ? 7 : radio.eht ? 13 : 11;
    if (const auto i = find([&](uint32_t station, const TwtDeviceProfile& device) {
            return !rateManager.empty() && Contends(station) && device.maxMcs < lowestKept;
        }))
    {
        notes.push_back(TwtJoin(rateManager,
                                " does not keep to the maxMcs of station ",
                                GetNumber(*i),
                                "; set rateManager to constant"));
    }
    for (std::size_t i = 0; access == TwtAccess::TWT && !autoGroups && i < groups.size(); ++i)
    {
        if (groups[i].offset > groups[i].interval)
        {
            notes.push_back(TwtJoin("group ",
                                    i + 1,
                                    " is not served before its offset of ",
                                    TwtFormat(groups[i].offset),
                                    ", though in the packet engine its members wake in every "
                                    "interval until then; keep the offset within the interval"));
        }
    }
    return notes;
}

std::vector<std::string>
TwtScenario::Audit(const std::vector<TwtStationStats>& stats, const TwtPlan& plan) const
{
    TwtProblem problem = MakeProblem();
    TwtRunRecord run = TwtRunRecord::From(problem, stats, duration.GetSeconds());
    run.maxAwake = autoGroups ? TwtSchedulePlanner::Make(planner, firstStream)->GetMaxAwake() : 1;
    problem.groups = GetGroups(*this, plan);
    const auto agreements = problem.PlaceAgreements();
    for (std::size_t i = 0; i < plan.partition.size(); ++i)
    {
        TwtStationRecord& record = run.stations[i];
        record.agreed = stations[i].twt ? run.seconds : 0;
        if (stations[i].JoinsGroup())
        {
            record.periods = problem.groups[plan.partition[i]];
        }
        else if (const TwtAgreement* agreement = TwtFindMostFrequent(agreements[i]))
        {
            record.SetAgreements(agreements[i]);
            record.individual = true;
            record.triggered = agreement->trigger;
            record.announced = agreement->announced;
            record.postponed =
                Max(Min(agreement->periods.offset, duration) - agreement->periods.interval, Time())
                    .GetSeconds();
        }
    }
    std::vector<std::string> notes = TwtAuditStations(problem, run);
    for (const std::string& note : TwtAuditLosses(problem, run))
    {
        notes.push_back(note);
    }
    return notes;
}

TwtDraws
TwtScenario::MakeDraws() const
{
    return TwtDraws::FromStreams(firstStream + 1, stations.size());
}

TwtPlan
TwtScenario::Plan() const
{
    if (access != TwtAccess::TWT)
    {
        TwtRefuse("stock access has no plan and no slotted model; run it in the packet engine, or "
                  "set \"access\" to twt");
    }
    CheckOneLink(*this);
    TwtProblem problem = MakeProblem();
    if (!stations.empty() && !HasMembers())
    {
        problem.CheckStations();
        return {TwtPartition(stations.size()), std::vector<double>(GetGroups(*this, {}).size())};
    }
    if (measuredChannel)
    {
        problem.hidesFades = Fades();
        problem.channel = Create<TwtFixedChannel>(
            TwtFixedChannel::FindMeans(*problem.channel, stations.size(), *problem.link));
    }
    if (autoGroups)
    {
        problem.polled = polled;
        return TwtSchedulePlanner::Make(planner, firstStream)->Plan(problem);
    }
    const auto sorter = TwtGrouping::Make(grouping);
    sorter->AssignStreams(firstStream);
    return sorter->Plan(problem);
}

void
TwtScenario::CheckSlotted() const
{
    CheckOneLink(*this);
    TwtCheckSlottedTraffic(*this);
}

TwtResults
TwtScenario::RunSlottedEpisode(const TwtObservers& observers) const
{
    TwtScenario onAir = *this;
    onAir.polled = true;
    if (access != TwtAccess::TWT)
    {
        Plan(); // for its refusal
    }
    TwtProblem problem = MakeProblem();
    problem.polled = true;
    CheckSlotted();
    TwtRateModels models(block);
    const auto rateModels = [&](uint32_t station, bool individual) {
        return FindRateModel(*this, models, station, individual);
    };
    TwtResults results =
        TwtRunSlottedEpisode(problem, rateModels, MakeDraws(), duration, observers, [&] {
            const TwtPlan plan = onAir.Plan();
            auto schedule = TwtSchedule::FromPartition(GetGroups(*this, plan), plan.partition);
            for (std::size_t i = 0; i < stations.size(); ++i)
            {
                schedule.agreements.push_back(stations[i].agreements);
                schedule.memberships[i].resize(stations[i].JoinsGroup() ? 1 : 0);
            }
            return schedule;
        });
    results.notes = TwtListSlottedLimits(*this, problem, results);
    for (const std::string& note : TwtAuditBatteries(results))
    {
        results.notes.push_back(note);
    }
    TwtListAp(*this, results);
    return results;
}

TwtResults
TwtScenario::RunSlotted(const TwtPlan& plan, const TwtObservers& observers) const
{
    CheckOneLink(*this);
    TwtProblem problem = MakeProblem();
    problem.groups = GetGroups(*this, plan);
    problem.polled = polled;
    auto stats = TwtRunSlotted(problem, plan.partition, MakeDraws(), duration, observers);
    TwtResults results{Time(), duration, problem.groups, {}, plan.notes};
    const std::vector<std::string> audit = Audit(stats, plan);
    const auto agreements = problem.PlaceAgreements();
    for (std::size_t i = 0; i < stations.size(); ++i)
    {
        results.stations.push_back(
            {stations[i], plan.partition[i], std::move(stats[i]), "", 0, agreements[i]});
    }
    for (const std::string& note : TwtListSlottedLimits(*this, problem, results))
    {
        results.notes.push_back(note);
    }
    results.notes.insert(results.notes.end(), audit.begin(), audit.end());
    for (const std::string& note : TwtAuditBatteries(results))
    {
        results.notes.push_back(note);
    }
    TwtListAp(*this, results);
    return results;
}

} // namespace ns3
