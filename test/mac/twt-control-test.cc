// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-control");

/// Stations with stock flows both ways, each of so many packets 10 ms apart from 1 s on.
struct BusyBss : TwtTestBss
{
    BusyBss(uint32_t count, uint32_t packets)
        : TwtTestBss({count})
    {
        ResetHelper();
        twt.AddGroup(Time(), MicroSeconds(40960), MicroSeconds(4096));
        manager = twt.Install(ap, stations);
        const TwtTestFlow::Load load{Seconds(1), MilliSeconds(10), packets};
        for (uint32_t i = 1; i <= count; ++i)
        {
            flows.emplace_back(nodes.Get(i), nodes.Get(0), addresses.GetAddress(0), load);
            flows.emplace_back(nodes.Get(0), nodes.Get(i), addresses.GetAddress(i), load);
        }
    }

    Ptr<TwtSchedulerManager> manager;
    std::list<TwtTestFlow> flows;
};

TWT_TEST(NoPacketIsLostWhileAControllerChangesTheGroups)
{
    for (int seed = 1; seed <= 4; ++seed)
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        BusyBss bss(3, 300);
        TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
        uint32_t changes = 0;
        for (int ms = 1050; ms < 3800; ms += Draw(random, 1, 120))
        {
            Simulator::Schedule(MilliSeconds(ms),
                                [&] { changes += TwtChangeAtRandom(bss.manager, random) ? 1 : 0; });
        }
        bss.Run(Seconds(1), Seconds(4.5));
        EXPECT_IN(changes, 25, 100);
        for (const TwtTestFlow& flow : bss.flows)
        {
            EXPECT_EQ(flow.received, 300);
            EXPECT_EQ(flow.disorders, 0);
        }
        const auto status = bss.manager->GetStationStatus();
        for (uint32_t i = 0; i < status.size(); ++i)
        {
            const auto held = bss.GetManager(i)->GetAgreements();
            EXPECT(status[i].settled);
            EXPECT_EQ(held.size(), status[i].groups.size());
            for (uint32_t group : status[i].groups)
            {
                EXPECT(std::any_of(held.begin(), held.end(), [&](const TwtAgreement& own) {
                    return own.HasSameTerms(
                        {bss.manager->GetSchedule().groups.at(group), false, own.id});
                }));
            }
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(ASecondAgreementHalvesTheWaitAndTheStationSleepsBetweenBoth)
{
    BusyBss bss(2, 100);
    Simulator::Schedule(Seconds(0.6), [&bss] {
        bss.manager->AddGroup({MicroSeconds(20480), MicroSeconds(40960), MicroSeconds(4096)});
        bss.manager->Join(1, 1);
    });
    const auto stats = bss.Run(Seconds(1), Seconds(2.1));
    EXPECT_EQ(bss.GetManager(0)->GetAgreements().size(), 1);
    EXPECT_EQ(bss.GetManager(1)->GetAgreements().size(), 2);
    int index = 0;
    for (const TwtTestFlow& flow : bss.flows)
    {
        const double wait = index++ < 2 ? 0.04096 : 0.02048;
        EXPECT_EQ(flow.received, 100);
        EXPECT_NEAR(flow.worstDelay.GetSeconds(), wait, 0.004);
    }
    EXPECT_IN(stats[1].radio.asleep / 1.1, 0.92, 0.99); // both periods end early

    const auto status = bss.manager->GetStationStatus().at(1);
    EXPECT(status.address == bss.GetStation(1)->GetMac()->GetAddress() && status.associated &&
           status.responsive);
    EXPECT(status.groups == (std::vector<uint32_t>{0, 1}) && status.flows.empty());
    EXPECT_EQ(status.uplinkPackets, 100);
    EXPECT_EQ(status.downlinkPackets, 100);
    EXPECT_EQ(status.uplinkBacklog + status.downlinkBacklog, 0);
    EXPECT_IN(status.lastHeard.value_or(Time()).GetSeconds(), 2.075, 2.1);
}

TWT_TEST(ARefusedChangeLeavesTheScheduleAsItWas)
{
    BusyBss bss(1, 50);
    Simulator::Schedule(Seconds(1.2), [&] {
        EXPECT_REFUSED(bss.manager->AddGroup(MakeGroup(2, 30, 4)), "group 1 and group 2 overlap");
        EXPECT_REFUSED(bss.manager->SetGroup(0, MakeGroup(0, 10, 20)), "more than its interval");
        EXPECT_REFUSED(bss.manager->RemoveGroup(1), "no group 1");
        EXPECT_REFUSED(bss.manager->Join(1, 0), "no station 1");
        EXPECT_EQ(bss.manager->GetSchedule().groups.size(), 1);
        EXPECT(bss.manager->GetStationStatus().at(0).settled);
    });
    bss.Run(Seconds(1), Seconds(1.6));
    EXPECT_EQ(bss.flows.front().received, 50);
}

TWT_TEST(FlowsDeclaredOnTheAirGetThePlanThatAProfileWould)
{
    std::vector<TwtGroup> planned;
    for (bool onAir : {false, true})
    {
        TwtTestBss bss({3});
        bss.ResetHelper();
        bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        bss.twt.PlanGroups("Restricted", BooleanValue(true));
        if (onAir)
        {
            bss.twt.DeclareFlowsOnAir();
        }
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        bss.AddTraffic(MakeCbr(3000, 10, 15), Seconds(1));
        Simulator::Schedule(MilliSeconds(1), [&] {
            EXPECT_EQ(manager->GetStationStatus()[0].flows.size(), onAir ? 0 : 1);
        });
        for (const auto& stats : bss.Run(Seconds(1), Seconds(1.5)))
        {
            EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 96, 100);
        }
        EXPECT(manager->GetStationStatus()[2].flows.at(0)->GetDeadline() == MilliSeconds(15));
        planned.push_back(manager->GetSchedule().groups.at(0));
    }
    EXPECT(planned[1].restricted && TwtAgreement{planned[0]}.HasSameTerms({planned[1]}));
}

TWT_TEST(ASleepingStationChangesAndWithdrawsItsFlowsDespiteLosses)
{
    TwtTestBss bss({1});
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    const auto station = bss.GetManager(0);
    bss.SetErrorRates(0.3, Seconds(0.5));
    std::string answers;
    station->TraceConnectWithoutContext("FlowsDeclared", Callback<void, bool>([&](bool taken) {
                                            answers +=
                                                TwtJoin(taken ? "taken " : "declined ",
                                                        manager->GetStationStatus()[0].flows.size(),
                                                        ", ");
                                        }));
    const auto hasty = MakeCbr(100, 10, 50);
    hasty->SetAttribute("Deadline", TimeValue(MicroSeconds(500))); // less than a block
    const std::vector<std::vector<Ptr<TwtTraffic>>> steps{
        {MakeCbr(100, 10, 50), CreateObject<TwtSaturatedTraffic>()},
        {hasty},
        {MakeCbr(100, 20, 50)},
        {}};
    for (std::size_t i = 0; i < steps.size(); ++i)
    {
        Simulator::Schedule(Seconds(1 + 0.5 * static_cast<double>(i)),
                            [&, i] { station->DeclareFlows(steps[i]); });
    }
    EXPECT_IN(bss.Run(Seconds(1), Seconds(3)).front().radio.asleep, 1.4, 2);
    EXPECT_EQ(answers, "taken 2, declined 2, taken 1, taken 0, ");
}

} // namespace

} // namespace ns3
