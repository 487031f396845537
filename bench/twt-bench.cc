// SPDX-License-Identifier: GPL-2.0-only

// The C++ side of ./twt bench. compare.py runs it beside its peers.

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/twt-assignment.h"
#include "ns3/twt-block-policy.h"
#include "ns3/twt-dpp-allocator.h"
#include "ns3/twt-network.h"
#include "ns3/twt-video-traffic.h"

#include <benchmark/benchmark.h>
#include <cstdlib>
#include <fstream>
#include <iterator>

using namespace ns3;

namespace
{

uint64_t g_allocations = 0;

/// Inputs for 8 stations, drawn beforehand as SciPy's are, and too many to be learnt by heart.
struct DrawnView : TwtGroupView
{
    static constexpr int64_t BLOCKS = 4096;

    explicit DrawnView(const TwtChannelModel& channel)
    {
        const TwtRandom random(1);
        for (int64_t k = 0; k < BLOCKS * 8; ++k)
        {
            backlogs.push_back(5 + random.GetBits(k) % 40);
            channel.GetGains(random, k % 8, k / 8, 4, drawn.emplace_back().data());
        }
    }

    Status GetStatus(uint32_t /* member */) const override
    {
        return {1500};
    }

    Backlog GetBacklog(uint32_t member) override
    {
        const uint32_t packets = backlogs[block % BLOCKS * 8 + member];
        return {packets, packets, packets};
    }

    bool HasPendingFrames(uint32_t /* member */) const override
    {
        return false;
    }

    void GetGains(uint32_t member, double /* floor */, double* gains) const override
    {
        std::copy_n(drawn[block % BLOCKS * 8 + member].begin(), 4, gains);
    }

    std::vector<uint32_t> backlogs;
    std::vector<std::array<double, 4>> drawn;
    int64_t block{0};
};

/// A decision as an engine makes it: accounts, offers, assignment and checks, for 8 busy stations.
void
DppDecision(benchmark::State& state)
{
    TwtScenario scenario;
    scenario.AddMixedLoad(8, 0.01);
    scenario.shannon = true; // the model with the most powers to choose from
    const TwtProblem problem = scenario.MakeProblem();
    TwtBlockPolicy policy({{Time(), problem.block, problem.block},
                           problem.block,
                           problem.link,
                           CreateObject<TwtDppAllocator>(),
                           false,
                           true});
    for (uint32_t i = 0; i < 8; ++i)
    {
        policy.Add({i, 1, 0.01, 1500});
    }
    DrawnView view(*problem.channel);
    const auto decide = [&] {
        const double now = 1e-3 * static_cast<double>(++view.block);
        for (const TwtGrant& grant : policy.Next(now, now, view).grants)
        {
            policy.GetAccount(grant.candidate).Charge(grant.power * 1e-3);
        }
    };
    decide();
    uint64_t allocations = 0;
    while (state.KeepRunning())
    {
        const uint64_t before = g_allocations;
        decide();
        allocations += g_allocations - before;
    }
    state.counters["allocations"] = static_cast<double>(allocations);
}

/// Solves in turn the matrices that compare.py gives SciPy, copying each in as SciPy does.
void
Assignment(benchmark::State& state)
{
    constexpr uint32_t rows = 74;
    constexpr uint32_t columns = 37;
    const char* path = std::getenv("TWT_MATRICES");
    std::ifstream file(path != nullptr ? path : "");
    std::vector<double> scores{std::istream_iterator<double>(file), {}};
    if (scores.empty())
    {
        state.SkipWithError("run this through ./twt bench");
        return;
    }
    TwtAssignment solver;
    std::size_t next = 0;
    const auto solve = [&] {
        const double* matrix = &scores[next];
        next = (next + rows * columns) % scores.size();
        solver.Reset(rows, columns);
        for (uint32_t row = 0; row < rows; ++row)
        {
            for (uint32_t column = 0; column < columns; ++column)
            {
                solver.Set(row, column, matrix[row * columns + column]);
            }
        }
        double total = 0;
        const auto& chosen = solver.Solve();
        for (uint32_t row = 0; row < rows; ++row)
        {
            total += chosen[row] < 0 ? 0 : matrix[row * columns + chosen[row]];
        }
        return total;
    };
    double total = 0;
    do
    {
        total += solve();
    } while (next != 0);
    state.counters["total"] = total;
    while (state.KeepRunning())
    {
        benchmark::DoNotOptimize(solve());
    }
}

/// The paper's scenario in an engine. The planning, which both share, is left out.
void
Engine(benchmark::State& state, bool slotted)
{
    TwtScenario scenario;
    scenario.AddMixedLoad(8);
    const TwtPlan plan = scenario.Plan();
    std::optional<TwtNetwork> network;
    if (!slotted)
    {
        network.emplace(scenario);
    }
    while (state.KeepRunning())
    {
        benchmark::DoNotOptimize(slotted ? scenario.RunSlotted(plan) : network->Run());
    }
}

/// Stations that all differ in rate, deadline and distance, at 90% of what the channel carries.
TwtScenario
MakeUnlike(uint32_t count)
{
    TwtScenario scenario;
    scenario.fading = nullptr;
    scenario.loss = 40;
    scenario.radio.maxPower = 0.1;
    scenario.duration = Seconds(1);
    const TwtRandom random(1);
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto draw = [&](uint32_t which) { return 0.5 + random.Fork(which).GetUniform(i); };
        const auto video = CreateObject<TwtVideoTraffic>();
        video->SetAttribute("Rate", DataRateValue(DataRate(std::llround(draw(0) * 100e6 / count))));
        video->SetAttribute("FrameRate", DoubleValue(std::min(30.0, 2000.0 / count)));
        video->SetAttribute("Deadline", TimeValue(MicroSeconds(std::llround(draw(1) * 80e3))));
        scenario.stations.push_back({"", draw(2), 0.05, 500, video, {}});
        scenario.positions.emplace_back(8 * draw(3) * std::cos(i), 8 * draw(3) * std::sin(i));
    }
    scenario.groups.clear();
    for (int group = 0; group < 8; ++group)
    {
        scenario.groups.push_back(
            {MicroSeconds(4096 * group), MicroSeconds(32768), MicroSeconds(4096)});
    }
    return scenario;
}

/// Greedy grouping into eight groups under DPP, or the whole schedule for the adaptive allocator.
void
Planning(benchmark::State& state, bool automatic)
{
    TwtScenario scenario = MakeUnlike(state.range(0));
    scenario.autoGroups = automatic;
    scenario.allocator =
        ObjectFactory(automatic ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
    while (state.KeepRunning())
    {
        benchmark::DoNotOptimize(scenario.Plan());
    }
}

/// One simulated second of those stations under stock EDCA, from when they have associated.
void
Edca(benchmark::State& state)
{
    TwtScenario scenario = MakeUnlike(64);
    scenario.access = TwtAccess::EDCA;
    while (state.KeepRunning())
    {
        TwtNetwork network(scenario);
        std::chrono::steady_clock::time_point start;
        Simulator::Schedule(network.GetStart(),
                            [&start] { start = std::chrono::steady_clock::now(); });
        network.Run();
        state.SetIterationTime(
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
}

BENCHMARK_CAPTURE(Planning, greedy, false)->Arg(16)->Arg(64)->Arg(160)->Arg(640)->Iterations(1);
BENCHMARK_CAPTURE(Planning, auto, true) -> Arg(16) -> Arg(64) -> Arg(160) -> Arg(200) -> Arg(640)
    -> Arg(2000) -> Iterations(1);
BENCHMARK(Edca)->UseManualTime()->Iterations(1);
BENCHMARK(DppDecision);
BENCHMARK(Assignment);
BENCHMARK_CAPTURE(Engine, slotted, true);
BENCHMARK_CAPTURE(Engine, packet, false)->Iterations(1);

} // namespace

// Counts the allocations of the whole program, the library's included.
[[gnu::noinline]] void*
operator new(std::size_t size)
{
    ++g_allocations;
    return std::malloc(size);
}

[[gnu::noinline]] void
operator delete(void* memory) noexcept
{
    std::free(memory);
}

[[gnu::noinline]] void
operator delete(void* memory, std::size_t /* size */) noexcept
{
    std::free(memory);
}

BENCHMARK_MAIN();
