// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test-script.h"
#include "../support/twt-test.h"

#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-policy");

/// A group in TUs.
TwtGroup
MakeTuGroup(int offset, int interval, int duration)
{
    return {MicroSeconds(1024 * offset),
            MicroSeconds(1024 * interval),
            MicroSeconds(1024 * duration)};
}

/// Policies whose decisions a test sets.
struct ScriptedApPolicy : TwtApPolicy
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("TwtScriptedApPolicy")
                                .SetParent<TwtApPolicy>()
                                .AddConstructor<ScriptedApPolicy>();
        return tid;
    }

    std::optional<TwtSchedule> Decide(const TwtApObservation& observation) override
    {
        seen.push_back(observation);
        return answer;
    }

    std::optional<TwtSchedule> answer;
    std::vector<TwtApObservation> seen;
};

struct ScriptedStationPolicy : TwtStationPolicy
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("TwtScriptedStationPolicy")
                                .SetParent<TwtStationPolicy>()
                                .AddConstructor<ScriptedStationPolicy>();
        return tid;
    }

    std::optional<TwtRequest> Decide(const TwtStationObservation& /* observation */) override
    {
        return answer;
    }

    std::optional<TwtRequest> answer;
};

/// It calls its manager before that has a schedule.
struct HastyApPolicy : TwtApPolicy
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("TwtHastyApPolicy").SetParent<TwtApPolicy>().AddConstructor<HastyApPolicy>();
        return tid;
    }

    std::optional<TwtSchedule> Start(const TwtApObservation& /* observation */) override
    {
        const auto ap = StaticCast<WifiNetDevice>(NodeList::GetNode(0)->GetDevice(0));
        return ap->GetMac()->GetObject<TwtSchedulerManager>()->Observe().schedule;
    }
};

struct OneGroupPlanner : TwtSchedulePlanner
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("TwtOneGroupPlanner")
                                .SetParent<TwtSchedulePlanner>()
                                .AddConstructor<OneGroupPlanner>();
        return tid;
    }

    TwtPlan Plan(TwtProblem problem) const override
    {
        return {TwtPartition(problem.stations.size()), {0}, {MakeTuGroup(3, 37, 7)}};
    }
};

/// The Broadcast TWT IDs that each station holds, such as "1|2 3|".
std::string
ListHeld(const TwtTestBss& bss)
{
    std::string text;
    for (uint32_t i = 0; i < bss.stations.GetN(); ++i)
    {
        std::set<int> ids;
        for (const TwtAgreement& agreement : bss.GetManager(i)->GetAgreements())
        {
            ids.insert(agreement.individual ? -1 : agreement.id);
        }
        for (int id : ids)
        {
            text += TwtJoin(id == *ids.begin() ? "" : " ", id);
        }
        text += "|";
    }
    return text;
}

TWT_TEST(EveryValidScheduleIsTakenAndNoPacketIsLost)
{
    for (int seed = 1; seed <= 2; ++seed)
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        TwtTestScript bss({4});
        bss.Install(10);
        TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
        const TwtTestFlow::Load load{Seconds(1), MilliSeconds(20), 150};
        for (uint32_t i = 1; i <= 4; ++i)
        {
            bss.flows.emplace_back(bss.nodes.Get(i),
                                   bss.nodes.Get(0),
                                   bss.addresses.GetAddress(0),
                                   load);
            bss.flows.emplace_back(bss.nodes.Get(0),
                                   bss.nodes.Get(i),
                                   bss.addresses.GetAddress(i),
                                   load);
        }
        std::vector<TwtGroup> groups;
        TwtPartition partition(4);
        for (int ms = 1000; ms < 4000; ms += Draw(random, 20, 400))
        {
            // The groups fill the interval, so that each new schedule overlaps the last.
            const int count = Draw(random, 1, 8);
            groups.clear();
            for (int i = 0; i < count; ++i)
            {
                groups.push_back(MakeTuGroup(2 + 48 / count * i, 50, 48 / count - 1));
            }
            std::generate(partition.begin(), partition.end(), [&] {
                return Draw(random, 0, count - 1);
            });
            Simulator::Schedule(MilliSeconds(ms), [&bss, groups, partition] {
                bss.manager->SetSchedule(groups, partition);
            });
        }
        bss.Run(Seconds(1), Seconds(4.8));
        for (const TwtTestFlow& flow : bss.flows)
        {
            EXPECT_EQ(flow.received, 150);
            EXPECT_EQ(flow.disorders, 0);
        }
        EXPECT(bss.manager->GetPlan().partition == partition);
        for (uint32_t i = 0; i < 4; ++i)
        {
            TwtGroup wanted = groups[partition[i]];
            wanted.offset += MicroSeconds(977 * 1024); // the StartTime, rounded up
            const auto held = bss.GetManager(i)->GetAgreements();
            EXPECT(held.size() == 1 && held[0].HasSameTerms({wanted, false, held[0].id}));
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AScheduleIsCheckedWholeBeforeAnyOfItIsApplied)
{
    TwtTestScript bss({2});
    bss.Install(10);
    const TwtGroup a = MakeTuGroup(0, 40, 5);
    const TwtGroup b = MakeTuGroup(20, 40, 5);
    Simulator::Schedule(Seconds(0.6), [&] {
        EXPECT_REFUSED(bss.manager->SetSchedule({a, MakeTuGroup(4, 40, 5)}, {0, 1}), "overlap");
        EXPECT_REFUSED(bss.manager->SetSchedule({a, b}, {1, 2}),
                       "memberships[1] names groups[2], which does not exist");
        EXPECT_REFUSED(bss.manager->SetSchedule({{a, b}, {{0}, {1, 1}}}), "each group once");
        EXPECT_REFUSED(bss.manager->SetSchedule({a, b}, {0, 0, 0}), "memberships for 3 stations");
    });
    bss.Run(Seconds(0.5), Seconds(1));
    EXPECT_EQ(ListHeld(bss), "1|1|");
    EXPECT(!bss.manager->Observe().overridden);
    EXPECT(bss.manager->GetSchedule().groups.at(0).interval == MilliSeconds(50));
    EXPECT(bss.GetManager(1)->GetAgreement()->periods.interval == MilliSeconds(50));
}

TWT_TEST(AScheduleThatIsSetBeforeTheRunHoldsWhenStationsAsk)
{
    TwtTestScript bss({3});
    bss.Install(10);
    const std::vector groups{MakeTuGroup(0, 40, 5), MakeTuGroup(20, 40, 5)};
    bss.manager->SetSchedule({groups, {{1}, {0, 1}, {}}});
    std::string held;
    Simulator::Schedule(Seconds(1), [&] {
        held = ListHeld(bss);
        EXPECT(bss.GetManager(2)->Observe().refused);
        EXPECT_EQ(bss.GetManager(2)->Observe().groups.size(), 2);
        bss.GetManager(0)->Teardown();
    });
    // The station that was refused gets a group, and the one that has left is let be.
    Simulator::Schedule(Seconds(1.2), [&] { bss.manager->SetSchedule({groups, {{0}, {}, {1}}}); });
    bss.Run(Seconds(1), Seconds(1.6));
    EXPECT_EQ(held, "2|1 2||");
    EXPECT_EQ(ListHeld(bss), "||2|");
}

TWT_TEST(AScheduleCanStandInForTheFirstGroups)
{
    TwtTestScript bss({1});
    bss.Install(0);
    EXPECT_REFUSED(bss.manager->Prepare(), "attribute Broadcast to false");
    bss.manager->SetSchedule({MakeTuGroup(0, 40, 5), MakeTuGroup(20, 40, 5)}, {1});
    bss.Run(Seconds(0.5), Seconds(1));
    EXPECT_EQ(ListHeld(bss), "2|");
}

TWT_TEST(PacketsOutlastAMoveToAnIntervalAboveTheirLifetime)
{
    TwtTestScript bss({1});
    bss.Install(5);
    const TwtTestFlow& up = bss.Send(true, 100);
    const TwtTestFlow& down = bss.Send(false, 100);
    Simulator::Schedule(Seconds(1.21),
                        [&bss] { bss.manager->SetSchedule({MakeTuGroup(0, 1000, 50)}, {0}); });
    bss.Run(Seconds(1), Seconds(3.2));
    EXPECT_EQ(up.received + down.received, 200);
    EXPECT_IN(Min(up.worstDelay, down.worstDelay).GetSeconds(),
              0.7,
              0.9); // a queue keeps for 0.5 s
}

TWT_TEST(ChangesOfScheduleAreNotBlamedOnOtherStations)
{
    // The periods of the end take a twentieth of the time of those before.
    TwtTestScript bss({2});
    bss.Install(40);
    bss.Send(true, 20000);
    for (int ms = 1000; ms < 2000; ms += 7)
    {
        Simulator::Schedule(MilliSeconds(ms), [&bss, ms] {
            bss.manager->SetSchedule({MakeTuGroup(ms % 3, 10, 4), MakeTuGroup(7, 10, 3)},
                                     {ms % 2U, 0});
        });
    }
    Simulator::Schedule(Seconds(2), [&bss] {
        bss.manager->SetSchedule({MakeTuGroup(0, 100, 3)}, {0, 0});
    });
    const std::string notes = bss.Audit();
    EXPECT(notes.find("uplink packets") != std::string::npos);
    EXPECT(notes.find("other stations") == std::string::npos);
}

TWT_TEST(AnApPolicySeesDelaysDropsAndBacklogs)
{
    TwtTestScript bss({1});
    bss.twt.SetPolicy(ScriptedApPolicy::GetTypeId().GetName(),
                      "Interval",
                      TimeValue(MilliSeconds(700)));
    bss.twt.SetAttribute("StartTime", TimeValue(MicroSeconds(1024000)));
    bss.twt.SetAttribute("HoldLimit", UintegerValue(8));
    bss.twt.AddGroup(Time(), MicroSeconds(409600), MicroSeconds(20480));
    TwtStationProfile profile;
    profile.buffer = 6;
    bss.Install(0, profile);
    // Periods start at 1.024, 1.4336 and 1.8432 s, and the policy decides at 1.724 and 2.424 s. A
    // first packet each way sets Block Ack up, and then ten come at once in a gap.
    for (const auto& [start, count] : {std::pair{0.9, 1U}, {1.6, 10U}})
    {
        const TwtTestFlow::Load load{Seconds(start), MicroSeconds(1), count};
        bss.flows.emplace_back(bss.nodes.Get(1),
                               bss.nodes.Get(0),
                               bss.addresses.GetAddress(0),
                               load);
        bss.flows.emplace_back(bss.nodes.Get(0),
                               bss.nodes.Get(1),
                               bss.addresses.GetAddress(1),
                               load);
    }
    // Reading is no decision, and so must change none of the counts.
    Simulator::Schedule(Seconds(2), [&bss] { bss.manager->Observe(); });
    bss.Run(Seconds(0.5), Seconds(2.5));

    const auto& seen = DynamicCast<ScriptedApPolicy>(bss.manager->GetPolicy())->seen;
    EXPECT_EQ(seen.size(), 2);
    EXPECT(seen.at(0).elapsed == MilliSeconds(700)); // from the StartTime
    const TwtQueueStatus held = seen.at(0).stations.at(0).downlink;
    const TwtQueueStatus queued = seen[0].oracleUplink.at(0);
    EXPECT_EQ(TwtJoin(held.packets, " ", held.delivered, " ", held.dropped, " ", held.backlog),
              "11 1 2 8");
    EXPECT_EQ(
        TwtJoin(queued.packets, " ", queued.delivered, " ", queued.dropped, " ", queued.backlog),
        "11 1 4 6");
    EXPECT_EQ(held.bytes, 11 * 500);
    EXPECT_EQ(seen[0].stations[0].uplinkBacklog, 0); // the sleeping station has reported none
    EXPECT_NEAR(held.oldestWait.GetSeconds(), 0.124, 1e-4);
    EXPECT_NEAR(queued.oldestWait.GetSeconds(), 0.124, 1e-4);

    const TwtApObservation& last = seen.at(1);
    const TwtQueueStatus down = last.stations[0].downlink.Since(last.previous.at(0).downlink);
    const TwtQueueStatus up = last.oracleUplink[0].Since(last.previousOracleUplink.at(0));
    EXPECT(last.elapsed == MilliSeconds(700));
    EXPECT_EQ(TwtJoin(down.delivered, " ", up.delivered, " ", down.backlog + up.backlog), "8 6 0");
    EXPECT_EQ(last.stations[0].uplinkPackets - last.previous[0].uplinkPackets, 6);
    EXPECT_IN(down.GetMeanDelay().GetSeconds(), 0.2432, 0.2432 + 0.02048);
    EXPECT_IN(up.GetMeanDelay().GetSeconds(), 0.2432, 0.2432 + 0.02048);
    const TwtStationObservation own = bss.GetManager(0)->Observe();
    EXPECT_EQ(TwtJoin(own.uplink.delivered, " ", own.uplink.dropped, " ", own.downlinkPackets),
              "7 4 9");
}

TWT_TEST(ObservationsCountPacketsHoweverTheMacPacksThem)
{
    for (const std::string packing : {"A-MSDUs", "fragments", "single frames"})
    {
        for (const bool trigger : {true, false})
        {
            m_context = TwtJoin(packing, trigger ? " with triggers" : " without triggers");
            TwtTestScript bss({1});
            for (const auto& device : {StaticCast<WifiNetDevice>(bss.ap), bss.GetStation(0)})
            {
                if (packing == "A-MSDUs")
                {
                    device->GetMac()->SetAttribute("BE_MaxAmsduSize", UintegerValue(7935));
                }
                else if (packing == "fragments")
                {
                    device->GetRemoteStationManager()->SetFragmentationThreshold(600);
                }
            }
            bss.Install(5);
            TwtAgreement terms{MakeGroup(20, 50, 15)};
            terms.trigger = trigger;
            bss.GetManager(0)->RequestIndividual(terms);
            const uint32_t count = packing == "single frames" ? 10 : 100;
            const TwtTestFlow& up = bss.Send(true, count);
            const TwtTestFlow& down = bss.Send(false, count);
            bss.Run(Seconds(1), Seconds(2.5));
            EXPECT_EQ(up.received + down.received, 2 * count);
            const auto notes = bss.manager->Audit();
            EXPECT_EQ(std::count_if(notes.begin(),
                                    notes.end(),
                                    [](const std::string& note) {
                                        return note.find("FragmentationThreshold of 600") !=
                                               std::string::npos;
                                    }),
                      packing == "fragments" ? 2 : 0);
            const TwtApObservation seen = bss.manager->Observe();
            for (const TwtQueueStatus& status : {seen.oracleUplink[0], seen.stations[0].downlink})
            {
                EXPECT_EQ(TwtJoin(status.packets, " ", status.delivered, " ", status.bytes),
                          TwtJoin(count, " ", count, " ", count * 1400));
                EXPECT_EQ(status.dropped + status.backlog, 0);
            }
        }
    }
}

TWT_TEST(AnApPolicyMovesStationsButDoesNotUndoATeardown)
{
    TwtTestScript bss({3});
    bss.twt.SetPolicy(ScriptedApPolicy::GetTypeId().GetName(),
                      "Interval",
                      TimeValue(MilliSeconds(200)));
    bss.Install(0);
    // There is no group until the first decision, and the last station is left to Admit().
    DynamicCast<ScriptedApPolicy>(bss.manager->GetPolicy())->answer =
        TwtSchedule::FromPartition({MakeTuGroup(0, 40, 5), MakeTuGroup(20, 40, 5)}, {1, 1});
    std::string held;
    uint32_t accepted = 0;
    bss.manager->TraceConnectWithoutContext(
        "Accepted",
        Callback<void, Mac48Address, uint8_t>([&](Mac48Address, uint8_t) { ++accepted; }));
    Simulator::Schedule(Seconds(1.7), [&] {
        held = ListHeld(bss);
        bss.manager->Teardown(0);
    });
    bss.Run(Seconds(1), Seconds(2.5));
    EXPECT_EQ(held, "2|2|1|");
    EXPECT_EQ(ListHeld(bss), "|2|1|");
    EXPECT_EQ(accepted, 3); // the same schedule again costs no frame
    DynamicCast<ScriptedApPolicy>(bss.manager->GetPolicy())->answer->groups[1].offset = Time();
    EXPECT_REFUSED(bss.manager->Replan(), "TwtScriptedApPolicy gave at 2.5 s cannot work");
}

TWT_TEST(AStationPolicyChangesWhatIsAskedForOnlyWhenItChangesItsMind)
{
    TwtTestScript bss({1});
    bss.twt.SetStationPolicy(ScriptedStationPolicy::GetTypeId().GetName(),
                             "Interval",
                             TimeValue(MilliSeconds(50)));
    bss.Install(10);
    const TwtTestFlow& flow = bss.Send(true, 100);
    const auto policy = DynamicCast<ScriptedStationPolicy>(bss.GetManager(0)->GetPolicy());
    std::string joined;
    bss.GetManager(0)->TraceConnectWithoutContext(
        "Joined",
        Callback<void, uint8_t, const TwtGroup&>([&](uint8_t, const TwtGroup& periods) {
            joined += TwtJoin(periods.interval.GetMilliSeconds(), " ");
        }));
    std::string held;
    double time = 0.5;
    for (const TwtRequest& request :
         {TwtRequest::Group(),
          TwtRequest::Individual({MakeGroup(0, 100, 4)}, TwtSetupCommand::REQUEST),
          TwtRequest::None()})
    {
        Simulator::Schedule(Seconds(time += 0.5), [&, request] {
            held += ListHeld(bss);
            policy->answer = request;
        });
    }
    bss.Run(Seconds(1), Seconds(2.5));
    EXPECT_EQ(held + ListHeld(bss), "|1|-1||");
    EXPECT_EQ(joined, "50 100 ");
    EXPECT_EQ(flow.received, 100);
}

TWT_TEST(TheIndividualPolicyGetsEachStationPeriodsOfItsOwn)
{
    for (const bool trigger : {true, false})
    {
        m_context = trigger ? "with triggers" : "without triggers";
        TwtTestScript bss({3});
        bss.twt.SetAttribute("Broadcast", BooleanValue(false));
        bss.twt.SetStationPolicy("ns3::TwtIndividualPolicy",
                                 "WakeInterval",
                                 TimeValue(MilliSeconds(40)),
                                 "Trigger",
                                 BooleanValue(trigger));
        bss.Install(0);
        const TwtTestFlow& flow = bss.Send(true, 50);
        EXPECT_EQ(bss.Audit(), "");
        EXPECT_EQ(flow.received, 50);
        EXPECT_IN(flow.worstDelay.GetSeconds(), 0.02, 0.0441);
        std::vector<TwtGroup> periods;
        for (uint32_t i = 0; i < 3; ++i)
        {
            periods.push_back(bss.GetManager(i)->GetAgreement().value().periods);
            EXPECT(periods[i].interval == MilliSeconds(40) &&
                   periods[i].duration == MicroSeconds(4096));
        }
        EXPECT(!TwtFindClash(periods[0], periods[1]) && !TwtFindClash(periods[0], periods[2]) &&
               !TwtFindClash(periods[1], periods[2]));
    }
}

TWT_TEST(ThePlannerCanBeASubclass)
{
    TwtTestScript bss({1});
    bss.twt.SetPolicy("ns3::TwtPlanningPolicy",
                      "Planner",
                      StringValue(OneGroupPlanner::GetTypeId().GetName()));
    TwtStationProfile profile;
    profile.traffic = MakeCbr(500, 20, 100);
    bss.Install(0, profile);
    EXPECT(bss.manager->GetSchedule().groups.at(0).interval == MicroSeconds(37 * 1024));
}

TWT_TEST(APolicyThatCannotWorkIsRefused)
{
    const std::string own = ScriptedApPolicy::GetTypeId().GetName();
    const std::vector<std::pair<std::function<void(TwtHelper&)>, const char*>> cases{
        {[](TwtHelper& twt) { twt.SetPolicy("ns3::TwtGreedyGrouping"); },
         "subclass of TwtApPolicy"},
        {[](TwtHelper& twt) { twt.SetStationPolicy("ns3::TwtGroupingPolicy"); },
         "subclass of TwtStationPolicy"},
        {[](TwtHelper& twt) { twt.SetPolicy(HastyApPolicy::GetTypeId().GetName()); },
         "must use its observation"},
        {[&own](TwtHelper& twt) {
             twt.SetPolicy(own);
             twt.PlanGroups();
         },
         "though AutoGroups is true"},
        {[&own](TwtHelper& twt) {
             twt.SetPolicy(own);
             twt.SetGrouping("ns3::TwtRoundRobinGrouping");
         },
         "Grouping means nothing"}};
    for (const auto& each : cases)
    {
        TwtTestScript bss({1});
        each.first(bss.twt);
        EXPECT_REFUSED(bss.twt.Install(bss.ap, bss.stations)->Prepare(), each.second);
    }
}

} // namespace

} // namespace ns3
