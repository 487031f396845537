// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-individual");

using Command = TwtSetupCommand;

TWT_TEST(AllFourKindsCarryTrafficBothWaysAndSleep)
{
    for (int kind = 0; kind < 8; ++kind)
    {
        const bool trigger = (kind & 1) != 0;
        const bool announced = (kind & 2) != 0;
        m_context =
            TwtJoin("trigger ", trigger, ", announced ", announced, ", adaptive ", kind >= 4);
        TwtTestBss bss({2});
        bss.twt = {};
        bss.twt.SetAttribute("Broadcast", BooleanValue(false));
        bss.twt.SetAllocator(kind >= 4 ? "ns3::TwtAdaptiveAllocator" : "ns3::TwtDppAllocator");
        bss.AddTraffic(MakeCbr(1000, 50, 100), Seconds(1)).Stop(Seconds(2));
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        // Without triggers the two share one period, and contend in it.
        for (uint32_t i = 0; i < 2; ++i)
        {
            bss.GetManager(i)->RequestIndividual(
                {MakeGroup(trigger ? 500 + 20 * i : 500, 50, 5), true, 3, trigger, announced});
        }
        TwtTestFlow down(bss.nodes.Get(0),
                         bss.nodes.Get(1),
                         bss.addresses.GetAddress(1),
                         {Seconds(1.2), MilliSeconds(37), 20});
        for (const auto& stats : bss.Run(Seconds(1), Seconds(2.2)))
        {
            EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 20);
            // 5.12 ms in 50, but in only 20 of the 24 periods if they are announced
            EXPECT_IN(stats.radio.asleep / 1.2, 0.885, trigger ? 0.99 : announced ? 0.915 : 0.9);
        }
        EXPECT_EQ(down.received, 20);
        EXPECT_IN(down.worstDelay.GetSeconds(), 0.03, 0.105);
        EXPECT_EQ(watch.basicTriggers > 0, trigger);
        EXPECT_EQ(watch.edcaData > 0, !trigger);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AScheduleGivesAndEndsIndividualAgreements)
{
    TwtTestBss bss({2});
    bss.AddTraffic(MakeCbr(1000, 50, 200), Seconds(1)).Stop(Seconds(3));
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    TwtAirWatch watch(bss.ap, bss.stations, manager);
    const TwtGroup group = MakeGroup(0, 30, 4);
    TwtSchedule schedule{{group}, {{}, {0}}};
    schedule.agreements = {{{MilliSeconds(60), MilliSeconds(3), true, false, MilliSeconds(10)}}};
    manager->SetSchedule(schedule); // before the station has associated
    const auto holds = [&](uint32_t station, bool individual) {
        const auto held = bss.GetManager(station)->GetAgreements();
        return held.size() == 1 && held.front().individual == individual;
    };
    Simulator::Schedule(Seconds(1.5), [&] {
        EXPECT(holds(0, true) && holds(1, false));
        EXPECT_EQ(
            bss.GetManager(0)->GetAgreement()->periods.GetNextStart(manager->Observe().startTime),
            manager->Observe().startTime + MilliSeconds(10));
        schedule.agreements.front().front().offset = MilliSeconds(1);
        EXPECT_REFUSED(manager->SetSchedule(schedule), "no room for agreement 1");
        schedule.memberships = {{0}, {}};
        schedule.agreements = {{}, {{MilliSeconds(30), MilliSeconds(2)}}};
        manager->SetSchedule(schedule);
    });
    for (const auto& stats : bss.Run(Seconds(1), Seconds(3.2)))
    {
        EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 40);
        EXPECT_NEAR(stats.agreed, 2.2, 1e-9);
    }
    EXPECT(holds(0, false) && holds(1, true));
    EXPECT_EQ(watch.GetViolations(), "");
}

TWT_TEST(NewTermsLeaveAStationTheRestOfItsPeriod)
{
    for (const bool trigger : {false, true})
    {
        m_context = TwtJoin("trigger ", trigger);
        TwtTestBss bss({1});
        TwtTestFlow up(bss.nodes.Get(1),
                       bss.nodes.Get(0),
                       bss.addresses.GetAddress(0),
                       {Seconds(1.005), MilliSeconds(10), 50});
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        TwtAirWatch watch(bss.ap, bss.stations, manager);
        const auto give = [&](int offset) {
            TwtSchedule schedule;
            schedule.agreements = {
                {{MilliSeconds(100), MilliSeconds(10), trigger, false, MilliSeconds(offset)}}};
            manager->SetSchedule(schedule);
        };
        // Each period brings terms that end it, and whose first period is 88 ms later.
        give(85);
        for (int i = 1; i <= 6; ++i)
        {
            Simulator::Schedule(MilliSeconds(910 + 100 * i), [&give, i] { give(85 - 12 * i); });
        }
        const auto stats = bss.Run(Seconds(1), Seconds(1.6)).front();
        EXPECT_EQ(up.received, 50);
        EXPECT_IN(up.worstDelay.GetSeconds(), 0.078, 0.1); // no packet misses a period
        EXPECT_IN(stats.radio.asleep, 0.54, 0.6);          // it is up for less than its six periods
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AnAnnouncedStationIsSentNothingUntilItIsHeard)
{
    TwtTestBss bss({1});
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    bss.GetManager(0)->RequestIndividual({MakeGroup(500, 50, 5), true, 0, false, true});
    TwtTestFlow down(bss.nodes.Get(0),
                     bss.nodes.Get(1),
                     bss.addresses.GetAddress(1),
                     {Seconds(1.01), MilliSeconds(1), 5});
    Simulator::Schedule(Seconds(1), &TwtTestBss::SetErrorRate, bss.ap, 1, 50);
    Simulator::Schedule(Seconds(1.12), [&] {
        EXPECT_EQ(watch.downlinkData, 0);
        TwtTestBss::SetErrorRate(bss.ap, 0, 50);
    });
    bss.Run(Seconds(1), Seconds(1.3));
    EXPECT_EQ(down.received, 5);
}

TWT_TEST(TheApMovesRoundsOrRefusesWhatItCannotServe)
{
    // The broadcast group has 4.096 ms in every 30 from 1,003.52 ms, and so from 1,513.52 ms.
    const TwtGroup clashing = MakeGroup(1515, 60, 3);
    const std::tuple<Command, TwtGroup, std::string, int, int> cases[] = {
        {Command::DEMAND, MakeGroup(1520, 60, 3), "Demand Accept ", 1520000, 3072},
        {Command::REQUEST, clashing, "Request Accept ", 1517616, 3072},
        {Command::SUGGEST, clashing, "Suggest Alternate Demand Accept ", 1517616, 3072},
        {Command::DEMAND, clashing, "Demand Dictate ", 0, 0},
        {Command::REQUEST,
         {Seconds(1.52), MilliSeconds(60), MicroSeconds(100)},
         "Request Accept ",
         1520000,
         1280},
        {Command::SUGGEST, MakeGroup(1520, 60, 27), "Suggest Reject ", 0, 0},
        {Command::SUGGEST, MakeGroup(1520, 61, 3), "Suggest Reject ", 0, 0}};
    for (const auto& [command, periods, dialog, start, duration] : cases)
    {
        m_context = TwtJoin(dialog, TwtFormat(periods.duration));
        TwtTestBss bss({1});
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        bss.GetManager(0)->RequestIndividual({periods}, command);
        bss.Run(Time(), Seconds(0.6));
        const TwtGroup agreed = bss.GetManager(0)->GetAgreement().value_or(TwtAgreement()).periods;
        EXPECT_EQ(watch.dialog, dialog);
        EXPECT_EQ(agreed.offset, MicroSeconds(start));
        EXPECT_EQ(agreed.duration, MicroSeconds(duration));
    }
    EXPECT_REFUSED(CreateObject<TwtStationManager>()->RequestIndividual({MakeGroup(0, 10, 20)}),
                   "cannot last");
}

TWT_TEST(AMemberThatGetsAnAgreementBesideItsGroupStillNamesTheGroup)
{
    TwtTestBss bss({1});
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    Simulator::Schedule(Seconds(1.3), [manager] {
        TwtSchedule schedule = manager->Observe().schedule;
        schedule.agreements = {{TwtIndividualTerms{MilliSeconds(60), MilliSeconds(3)}}};
        manager->SetSchedule(schedule);
    });
    bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(bss.GetManager(0)->GetAgreements().size(), 2);
    EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), 1);
}

TWT_TEST(AMemberChangesToAnIndividualAgreementAndBack)
{
    TwtTestBss bss({1});
    bss.AddTraffic(MakeCbr(1000, 50, 200), Seconds(1)).Stop(Seconds(3));
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    TwtAirWatch watch(bss.ap, bss.stations, manager);
    Simulator::Schedule(Seconds(1.3),
                        [&] { bss.GetManager(0)->RequestIndividual({MakeGroup(20, 60, 3)}); });
    Simulator::Schedule(Seconds(2), [&] {
        EXPECT(manager->GetAgreement(0)->individual &&
               bss.GetManager(0)->GetAgreement()->individual);
        bss.GetManager(0)->JoinGroup();
    });
    EXPECT_EQ(bss.Run(Seconds(1), Seconds(3.2)).front().flow.Get(TwtOutcome::TIMELY), 40);
    EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), 1);
    EXPECT_EQ(watch.teardowns, 2);
    EXPECT_EQ(watch.GetViolations(), "");
}

} // namespace

} // namespace ns3
