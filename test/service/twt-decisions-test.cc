// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/twt-evaluator.h"
#include "ns3/twt-radio.h"

#include <iostream>
#include <sstream>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-decisions");

#ifdef NS3_LOG_ENABLE

/// What a component logs during an action.
template <typename Action>
std::string
CaptureLog(const char* component, Action action)
{
    std::ostringstream text;
    std::streambuf* earlier = std::clog.rdbuf(text.rdbuf());
    LogComponentEnable(component, LOG_LEVEL_DEBUG);
    action();
    LogComponentDisable(component, LOG_LEVEL_DEBUG);
    std::clog.rdbuf(earlier);
    return text.str();
}

/// Stations with perfect links and a burst each, due in 10 ms, under the objective "bursts".
TwtProblem
MakeBurstProblem(const std::vector<int>& packets, bool downlink = false)
{
    TwtProblem problem = MakeProblem(MakeGroup(0, 20, 10));
    problem.link = TwtRadio().MakeLinkModel(problem.block);
    problem.channel = Create<TwtFixedChannel>(std::vector(packets.size(), 1e9));
    problem.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    problem.allocator.Set("Objective", StringValue("bursts"));
    for (int count : packets)
    {
        problem.stations.push_back({"", 1, 1, 500, MakeBursts({{0, count}}, 10), {}});
        problem.stations.back().traffic->SetAttribute("Downlink", BooleanValue(downlink));
    }
    return problem;
}

/// Whether a component logs a phrase in a problem's first period.
bool
Logs(const TwtProblem& problem, const char* component, const char* phrase)
{
    const std::size_t count = problem.stations.size();
    const auto run = [&] {
        TwtRunSlotted(problem,
                      TwtPartition(count),
                      TwtDraws::FromStreams(0, count),
                      MilliSeconds(20));
    };
    return CaptureLog(component, run).find(phrase) != std::string::npos;
}

TWT_TEST(ABurstThatIsTurnedDownIsExplained)
{
    // At MCS 11 the channel carries a packet in 93 us, so 10 ms hold one burst of 60, but not two.
    for (bool downlink : {false, true})
    {
        m_context = downlink ? "downlink" : "uplink";
        EXPECT(Logs(MakeBurstProblem({120}, downlink),
                    "TwtBurstAdmission",
                    "station 1 has a burst of 120 packets turned down: even alone it needs 1"));
        EXPECT(Logs(MakeBurstProblem({60, 60}, downlink),
                    "TwtBurstAdmission",
                    "and 1 admitted bursts need"));
    }
    EXPECT(!Logs(MakeBurstProblem({5, 5}, true), "TwtBurstAdmission", "turned down"));
}

TWT_TEST(AMemberWithoutAGrantIsExplained)
{
    TwtProblem problem = MakeBurstProblem({10, 10});
    EXPECT(Logs(problem, "TwtSlottedRun", "station 2 gets no RU: the allocator preferred other"));
    problem.channel = Create<TwtFixedChannel>(std::vector{1e9, 1e-3});
    EXPECT(Logs(problem, "TwtExchangePoller", "station 2 is not polled"));
    problem.allocator = ObjectFactory("ns3::TwtDppAllocator");
    EXPECT(Logs(problem, "TwtSlottedRun", "station 1 gets RU"));
    EXPECT(Logs(problem, "TwtSlottedRun", "station 2 gets no RU: no RU carries a packet"));
    problem.stations = MakeBurstProblem({10, 10}, true).stations;
    EXPECT(Logs(problem, "TwtDownlinkService", "station 2 gets no downlink: no MCS reaches it"));
}

TWT_TEST(APlannersTrialsAreNotLogged)
{
    const TwtProblem problem = MakeBurstProblem({120, 120});
    for (const char* component : {"TwtBurstAdmission", "TwtSlottedRun"})
    {
        const auto evaluate = [&] {
            TwtEvaluator(problem, TwtDraws::FromStreams(0, 2), Seconds(1), 2)
                .Evaluate({{problem.groups[0], {0}}, {problem.groups[0], {1}}});
        };
        EXPECT_EQ(CaptureLog(component, evaluate), "");
        EXPECT(Logs(problem, component, "station 1"));
    }
}

#endif

} // namespace

} // namespace ns3
