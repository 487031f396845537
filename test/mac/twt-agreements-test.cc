// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-agreements");

/// A BSS with no group, whose stations ask for what the test tells them to.
struct OwnAgreements : TwtTestBss
{
    explicit OwnAgreements(const Options& options = {1}, const TwtStationProfile& profile = {})
        : TwtTestBss(options)
    {
        ResetHelper();
        twt.SetAttribute("Broadcast", BooleanValue(false));
        manager = twt.Install(ap, stations, profile);
    }

    /// Packets of 500 bytes between the AP and the first station.
    const TwtTestFlow& Send(bool up, double start, int gapMs, uint32_t count)
    {
        return flows.emplace_back(nodes.Get(up ? 1 : 0),
                                  nodes.Get(up ? 0 : 1),
                                  addresses.GetAddress(up ? 0 : 1),
                                  TwtTestFlow::Load{Seconds(start), MilliSeconds(gapMs), count});
    }

    /// How many agreements the first station holds, if its AP agrees; else -1.
    int Count() const
    {
        const auto own = GetManager(0)->GetAgreements();
        const auto served = manager->GetStationStatus()[0].agreements;
        const bool same = std::is_permutation(own.begin(),
                                              own.end(),
                                              served.begin(),
                                              served.end(),
                                              std::mem_fn(&TwtAgreement::HasSameTerms));
        return same ? static_cast<int>(own.size()) : -1;
    }

    Ptr<TwtSchedulerManager> manager;
    std::list<TwtTestFlow> flows;
};

TWT_TEST(EightAgreementsComeAndGoOneByOne)
{
    for (bool trigger : {false, true})
    {
        m_context = TwtJoin("trigger ", trigger);
        OwnAgreements bss;
        TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
        const auto station = bss.GetManager(0);
        for (uint8_t flow = 0; flow < 8; ++flow)
        {
            // Together they give a period every 50 ms.
            Simulator::Schedule(MilliSeconds(500 + 50 * flow), [&, flow] {
                EXPECT_EQ(bss.Count(), flow);
                station->RequestIndividual(
                    {MakeGroup(50 * flow + 20, 400, 4), true, flow, trigger});
            });
            Simulator::Schedule(MilliSeconds(2100 + 50 * flow), [&, flow] {
                EXPECT_EQ(bss.Count(), 8 - flow);
                station->TeardownFlow(flow);
            });
        }
        const TwtTestFlow& up = bss.Send(true, 1, 13, 70);
        const TwtTestFlow& down = bss.Send(false, 1, 17, 55);
        const TwtTestFlow& during = bss.Send(false, 2, 17, 40);
        const TwtStationStats stats = bss.Run(Seconds(1), Seconds(3)).front();
        EXPECT_EQ(up.received + down.received + during.received, 70 + 55 + 40);
        EXPECT_IN(up.worstDelay.GetSeconds(), 0.04, 0.055);
        EXPECT_IN(down.worstDelay.GetSeconds(), 0.04, 0.105); // Block Ack may take a period
        EXPECT_NEAR(stats.agreed, 1.45, 1e-9);
        EXPECT_EQ(bss.Count(), 0);
        EXPECT_EQ(watch.teardowns, 8);
        EXPECT_EQ(watch.downlinkToSleepers, 0);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AnAgreementIsSuspendedResumedAndMoved)
{
    for (bool trigger : {false, true})
    {
        m_context = TwtJoin("trigger ", trigger);
        OwnAgreements bss;
        TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
        const auto station = bss.GetManager(0);
        station->RequestIndividual({MakeGroup(0, 100, 4), true, 2, trigger});
        EXPECT(!station->Suspend(2)); // it is not yet agreed
        Simulator::Schedule(Seconds(1.01),
                            [&] { EXPECT(!station->Suspend(1) && station->Suspend(2)); });
        Simulator::Schedule(Seconds(1.5), [&] {
            EXPECT_EQ(bss.Count(), 0);
            EXPECT_EQ(station->GetSuspendedAgreements().size(), 1);
        });
        Simulator::Schedule(Seconds(2.01),
                            [&] { EXPECT(station->Resume(2) && !station->Resume(2)); });
        Simulator::Schedule(Seconds(3.01), [&] {
            EXPECT_REFUSED(station->MoveNextPeriod(2, Seconds(3)), "has passed");
            EXPECT(station->MoveNextPeriod(2, Seconds(4))); // on the same timeline
        });
        Simulator::Schedule(Seconds(4.51), [&] { station->MoveNextPeriod(2, Seconds(4.555)); });
        std::vector<std::pair<const TwtTestFlow*, double>> expected;
        for (bool up : {true, false})
        {
            expected.insert(expected.end(),
                            {{&bss.Send(up, 1.43, 1, 1), 0},
                             {&bss.Send(up, 2.43, 1, 1), 0.07},
                             {&bss.Send(up, 4.63, 1, 1), 0.025}});
        }
        expected.emplace_back(&bss.Send(false, 3.13, 1, 1), 0.87);
        expected.emplace_back(&bss.Send(true, 3.13, 1, 1), 0.87);
        bss.Run(Seconds(1), Seconds(5));
        for (const auto& [flow, wait] : expected)
        {
            EXPECT_EQ(flow->received, 1);
            EXPECT_IN(flow->worstDelay.GetSeconds(), wait, wait + 0.004);
        }
        EXPECT_EQ(bss.Count(), 1);
        EXPECT_EQ(watch.dialog, "Suggest Accept ");
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(APeriodThatIsPutOffWhileItRunsGetsNoMoreTriggers)
{
    for (bool bySetup : {false, true})
    {
        m_context = bySetup ? "TWT Setup" : "TWT Information";
        OwnAgreements bss;
        bss.manager->SetAttribute("EarlyEnd", BooleanValue(false)); // it polls until the end
        TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
        const auto station = bss.GetManager(0);
        station->RequestIndividual({MakeGroup(0, 100, 20), true, 2});
        // The period after it starts at 2.1 s under both the old terms and the new.
        Simulator::Schedule(Seconds(2.005), [&] {
            if (bySetup)
            {
                station->RequestIndividual({MakeGroup(2100, 100, 20), true, 2});
                return;
            }
            station->MoveNextPeriod(2, Seconds(2.1));
        });
        const TwtTestFlow& up = bss.Send(true, 1.7, 10, 40);
        bss.Run(Seconds(1), Seconds(2.5));
        EXPECT_EQ(up.received, 40);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(AnAnnouncedStationWakesOnlyForItsPacketsAndItsTim)
{
    for (bool trigger : {false, true})
    {
        m_context = TwtJoin("trigger ", trigger);
        TwtStationProfile profile;
        profile.listenInterval = 20; // 2.048 s
        profile.agreements = {{MilliSeconds(100), MilliSeconds(4), trigger, true, Time()}};
        OwnAgreements bss({1}, profile);
        const TwtTestFlow& up = bss.Send(true, 2.03, 1000, 3);
        const TwtTestFlow& down = bss.Send(false, 6.03, 1, 1);
        const TwtStationStats stats = bss.Run(Seconds(2), Seconds(12.24)).front();
        EXPECT_EQ(up.received + down.received, 4);
        EXPECT_IN(up.worstDelay.GetSeconds(), 0.07, 0.074);
        EXPECT_IN(down.worstDelay.GetSeconds(), 0.07, 2.048 + 0.204);
        // Five beacons, three periods for the uplink, and one or two for the downlink and its Block
        // Ack
        EXPECT_IN(stats.radio.wakes, 9, 10);
    }
}

TWT_TEST(TheApsTeardownReachesAStationThatSleepsThrough)
{
    for (bool trigger : {false, true})
    {
        TwtStationProfile profile;
        profile.agreements = {{MilliSeconds(500), MilliSeconds(4), trigger, true, Time()}};
        OwnAgreements bss({1}, profile);
        Simulator::Schedule(Seconds(1.1), [&] { bss.manager->Teardown(0); });
        bss.Run(Seconds(1), Seconds(1.51));
        EXPECT_EQ(bss.Count(), 0);
    }
}

TWT_TEST(NewTermsThatStartLateLoseNoPacket)
{
    for (bool trigger : {false, true})
    {
        m_context = TwtJoin("trigger ", trigger);
        OwnAgreements bss;
        for (int second = 0; second < 4; ++second)
        {
            Simulator::Schedule(Seconds(second), [&, second] {
                bss.GetManager(0)->RequestIndividual(
                    {MakeGroup(1000 * second + 830, 40 << second % 2, 4), true, 0, trigger});
            });
        }
        bss.AddTraffic(MakeCbr(200, 20, 100), Seconds(0.9)).Stop(Seconds(3.9));
        const TwtTestFlow& down = bss.Send(false, 0.9, 20, 150);
        const TwtFlowStats up = bss.Run(Seconds(0.9), Seconds(4.2)).front().flow;
        EXPECT_EQ(up.Get(TwtOutcome::TIMELY), 150);
        EXPECT_EQ(down.received, 150);
    }
}

TWT_TEST(AgreementsWithoutTriggersNeedNoSpectrumOrPositions)
{
    for (bool yans : {true, false})
    {
        m_context = TwtJoin("Yans ", yans);
        TwtStationProfile profile;
        profile.agreements = {{MilliSeconds(100), MilliSeconds(5)}};
        OwnAgreements bss({3, WIFI_STANDARD_80211ax, yans, true, yans}, profile);
        const TwtTestFlow& up = bss.Send(true, 1, 30, 30);
        const TwtTestFlow& down = bss.Send(false, 1, 30, 30);
        if (yans)
        {
            EXPECT_REFUSED(bss.GetManager(1)->RequestIndividual({MakeGroup(0, 100, 4)}),
                           "Yans PHY");
        }
        for (const auto& stats : bss.Run(Seconds(1), Seconds(2.024)))
        {
            EXPECT_IN(stats.radio.asleep, 1.024 - 11 * 0.00512 - 0.005, 1.024 - 10 * 0.00512);
        }
        EXPECT_EQ(up.received + down.received, 60);
        EXPECT_EQ(bss.manager->Audit().size(), yans ? 0 : 1); // that there is no loss
    }
}

TWT_TEST(StationsOfUnrelatedIntervalsAllGetTriggers)
{
    // Frames carry these as 10.000128 and 60.000256 s, which must meet now and then.
    OwnAgreements bss({6});
    for (uint32_t i = 0; i < 6; ++i)
    {
        bss.GetManager(i)->RequestIndividual({MakeGroup(1000, i % 2 == 0 ? 10000 : 60000, 8)},
                                             TwtSetupCommand::REQUEST);
    }
    bss.Run(Seconds(1), Seconds(1.1));
    std::set<int64_t> starts;
    for (uint32_t i = 0; i < 6; ++i)
    {
        starts.insert(bss.GetManager(i)
                          ->GetAgreement()
                          .value_or(TwtAgreement())
                          .periods.offset.GetMicroSeconds());
    }
    EXPECT(starts == std::set<int64_t>({1000000, 1008192, 1016384, 1024576, 1032768, 1040960}));
}

TWT_TEST(LimitsAreRefusedByTheStationsAddress)
{
    TwtStationProfile profile;
    profile.device = TwtDeviceProfile::Siwx917();
    OwnAgreements bss({1}, profile);
    const auto station = bss.GetManager(0);
    const std::string address =
        TwtJoin(Mac48Address::ConvertFrom(bss.stations.Get(0)->GetAddress()));
    station->RequestIndividual({{Time(), Hours(24), MilliSeconds(8)}});
    EXPECT_REFUSED(station->RequestIndividual({{Time(), Hours(25), MilliSeconds(8)}}),
                   address + ": an individual TWT cannot");
    EXPECT_REFUSED(station->RequestIndividual({MakeGroup(0, 100, 4), true, 1}),
                   address + " cannot ask for that agreement: it can hold at most 1");
    EXPECT_REFUSED(station->RequestIndividual({MakeGroup(0, 100, 4), true, 8}), "a flow up to 7");
    bss.Run(Time(), Seconds(0.5));
    // 41,198 * 2^21 us is the longest interval within a day that the fields hold.
    EXPECT_EQ(station->GetAgreement().value_or(TwtAgreement()).periods.interval,
              MicroSeconds(int64_t{41198} << 21));
}

TWT_TEST(AnNrf7002StaysUpForWholePeriodsAndDropsTheRest)
{
    TwtStationProfile profile;
    profile.device = TwtDeviceProfile::Nrf7002();
    profile.agreements = {{Seconds(1), MicroSeconds(8192), true, false, Time()}};
    OwnAgreements bss({1}, profile);
    const TwtTestFlow& burst = bss.Send(true, 2.5, 1, 400);
    const TwtStationStats stats = bss.Run(Seconds(1.5), Seconds(6.5)).front();
    EXPECT_EQ(stats.radio.wakes, 5); // and no beacon
    EXPECT_NEAR(5 - stats.radio.asleep - stats.radio.waking, 5 * 8.192e-3, 0.2e-3);
    // At 81 Mb/s, one period carries under 150 of these.
    EXPECT_IN(burst.received, 50, 150);
}

} // namespace

} // namespace ns3
