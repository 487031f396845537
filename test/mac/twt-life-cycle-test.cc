// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/error-model.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-life-cycle");

using Command = TwtSetupCommand;

/// Loses the TWT Setup frames that a device would have received.
class TwtFrameLoss : public ErrorModel
{
    bool DoCorrupt(Ptr<Packet> packet) override
    {
        // An Action frame's Category follows a header of 24 bytes, which later releases leave out.
        std::array<uint8_t, 26> bytes{};
        packet->CopyData(bytes.data(), bytes.size());
        const std::size_t body = bytes.front() == 0xd0 ? 24 : 0;
        return IsEnabled() && bytes.at(body) == 22 && bytes.at(body + 1) == 6;
    }

    void DoReset() override
    {
    }
};

/// Two groups: 4 ms in 30, and 2 ms in 60.
struct TwoGroups : TwtTestBss
{
    explicit TwoGroups(uint32_t count)
        : TwtTestBss({count})
    {
        twt.AddGroup(MilliSeconds(15), MilliSeconds(60), MilliSeconds(2));
    }

    Ptr<TwtSchedulerManager> InstallFixed(const std::vector<uint32_t>& groups)
    {
        twt.SetGrouping("ns3::TwtFixedGrouping");
        std::vector<TwtStationProfile> profiles(groups.size());
        for (std::size_t i = 0; i < groups.size(); ++i)
        {
            profiles[i].group = groups[i];
        }
        return twt.Install(ap, stations, profiles);
    }
};

TWT_TEST(EachCommandGetsItsAnswer)
{
    // The plan has the station in group 2.
    const std::tuple<Command, uint8_t, std::string, int> cases[] = {
        {Command::REQUEST, 2, "Request Accept ", 2},
        {Command::REQUEST, 0, "Request Dictate Demand Accept ", 2},
        {Command::SUGGEST, 1, "Suggest Alternate Demand Accept ", 2},
        {Command::DEMAND, 1, "Demand Dictate ", 0},
        {Command::DEMAND, 9, "", 0}};
    for (const auto& [command, id, dialog, group] : cases)
    {
        m_context = dialog;
        TwoGroups bss(1);
        TwtAirWatch watch(bss.ap, bss.stations, bss.InstallFixed({1}));
        bss.GetManager(0)->JoinGroup(id, command);
        bss.Run(Time(), Seconds(0.6));
        EXPECT_EQ(watch.dialog, dialog);
        EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), group);
        EXPECT_EQ(watch.refusals, group == 0 ? 1 : 0);
    }
}

TWT_TEST(AnUnansweredRequestIsRetriedAndReported)
{
    for (bool atAp : {true, false})
    {
        TwtTestBss bss({1});
        const auto loss = CreateObject<TwtFrameLoss>();
        (atAp ? StaticCast<WifiNetDevice>(bss.ap) : bss.GetStation(0))
            ->GetPhy()
            ->SetPostReceptionErrorModel(loss);
        TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
        TwtTestFlow flow(bss.nodes.Get(1),
                         bss.nodes.Get(0),
                         bss.addresses.GetAddress(0),
                         {Seconds(1), MilliSeconds(10), 30});
        Simulator::Schedule(Seconds(1.5), [&] {
            // Five tries, 100 ms apart, from about 0.3 s
            EXPECT_EQ(watch.silences, 1);
            EXPECT_EQ(flow.received, 30);
            loss->Disable();
        });
        bss.Run(Time(), Seconds(2.5));
        EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), 1);
    }
}

TWT_TEST(MovesLoseNoPacket)
{
    for (double errors : {0.0, 0.2})
    {
        m_context = TwtJoin("error rate ", errors);
        TwoGroups bss(2);
        bss.SetErrorRates(errors, Seconds(1));
        bss.AddTraffic(MakeCbr(500, 60, 1500), Seconds(1)).Stop(Seconds(4));
        const auto manager = bss.InstallFixed({0, 1});
        TwtAirWatch watch(bss.ap, bss.stations, manager);
        TwtTestFlow down(bss.nodes.Get(0),
                         bss.nodes.Get(1),
                         bss.addresses.GetAddress(1),
                         {Seconds(1), MilliSeconds(100), 30});
        for (int i = 0; i < 9; ++i)
        {
            Simulator::Schedule(MilliSeconds(1100 + 317 * i), [manager, i] {
                manager->Move(0, (i + 1) % 2);
                manager->Move(1, i % 2);
            });
        }
        for (const auto& stats : bss.Run(Seconds(1), Seconds(5.5)))
        {
            EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 50);
            EXPECT_IN(stats.radio.asleep / 4.5, 0.8, 1);
        }
        EXPECT_IN(down.received, errors == 0 ? 30 : 28, 30);
        EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), 2);
        EXPECT_EQ(bss.GetManager(1)->GetGroupId().value_or(0), 1);
        EXPECT_IN(watch.teardowns, errors == 0 ? 18 : 10, errors == 0 ? 18 : 100);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(ReplanningFollowsTheTraffic)
{
    // Declared as light, the station rests in the small group. It really sends 100 packets a
    // second, of which that group carries 2 in 60 ms, and the large one 4 in 30.
    for (bool measured : {false, true})
    {
        m_context = measured ? "measured" : "declared";
        TwoGroups bss(1);
        const auto heavy = MakeCbr(3000, 20, 200);
        bss.AddTraffic(heavy, Seconds(1));
        bss.twt.SetAttribute("MeasuredTraffic", BooleanValue(measured));
        bss.twt.SetAttribute("ReplanInterval", TimeValue(Seconds(measured ? 1 : 0)));
        const auto manager =
            bss.twt.Install(bss.ap,
                            bss.stations,
                            TwtStationProfile{"", 1, 0.05, 500, MakeCbr(1500, 1000, 200), {}});
        Simulator::Schedule(Seconds(1.9), [&] {
            EXPECT_EQ(bss.GetManager(0)->GetGroupId().value_or(0), 2);
            if (!measured)
            {
                manager->SetProfile(0, {"", 1, 0.05, 500, heavy, {}});
                manager->Replan();
            }
        });
        TwtAirWatch watch(bss.ap, bss.stations, manager);
        EXPECT_IN(bss.Run(Seconds(3.5), Seconds(4.5)).front().flow.Get(TwtOutcome::TIMELY),
                  90,
                  100);
        EXPECT_EQ(watch.teardowns, 1);
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

TWT_TEST(TeardownRestoresEdca)
{
    for (bool byAp : {false, true})
    {
        m_context = byAp ? "by the AP" : "by the station";
        TwtTestBss bss({1});
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        // The periods nearest to this start at 1.4836 s and 1.5136 s.
        const Time end = Seconds(byAp ? 1.515 : 1.49);
        Simulator::Schedule(Seconds(1.49),
                            [&] { byAp ? manager->Teardown(0) : bss.GetManager(0)->Teardown(); });
        TwtTestFlow up(bss.nodes.Get(1),
                       bss.nodes.Get(0),
                       bss.addresses.GetAddress(0),
                       {end, MilliSeconds(7), 50});
        TwtTestFlow down(bss.nodes.Get(0),
                         bss.nodes.Get(1),
                         bss.addresses.GetAddress(1),
                         {end + MilliSeconds(3), MilliSeconds(7), 50});
        Simulator::Schedule(Seconds(2), [&] {
            EXPECT(!manager->IsMember(0) && !bss.GetManager(0)->GetAgreement());
            bss.GetManager(0)->JoinGroup();
        });
        const auto stats = bss.Run(end, Seconds(3)).front();
        EXPECT_EQ(up.received + down.received, 100);
        EXPECT_IN(Max(up.worstDelay, down.worstDelay).GetSeconds(), 0, 0.005);
        EXPECT(manager->IsMember(0));
        EXPECT_IN(stats.radio.asleep, 0.75, 1);
    }
}

TWT_TEST(ThePowerAccountCountsPollsAndFollowsAMove)
{
    TwoGroups bss(1);
    bss.SetLoss(0, 90);
    bss.AddTraffic(MakeCbr(1000, 30, 100), Seconds(1));
    bss.twt.SetAllocator("ns3::TwtDppAllocator", "EnforceBudget", BooleanValue(false));
    constexpr double budget = 1e-4;
    const auto manager =
        bss.twt.Install(bss.ap, bss.stations, TwtStationProfile{"", 1, budget, 500, {}, {}});
    TwtAirWatch watch(bss.ap, bss.stations, manager);
    // The paper's queue in watt-blocks, from what the PHY radiated in answer to all triggers
    double queue = 0;
    double counted = 0;
    double worstError = 0;
    Time last;
    std::optional<double> used;
    manager->TraceConnectWithoutContext(
        "Allocation",
        Callback<void, const TwtAllocationRecord&>(
            [&](const TwtAllocationRecord& record) { used = record.powerQueue; }));
    manager->TraceConnectWithoutContext(
        "Trigger",
        Callback<void, const TwtTrigger&>([&](const TwtTrigger& /* trigger */) {
            const double radiated = watch.radiated[0] - std::exchange(counted, watch.radiated[0]);
            queue = std::max(
                queue +
                    (radiated - budget * (Now() - std::exchange(last, Now())).GetSeconds()) / 1e-3,
                0.0);
            worstError =
                std::max(worstError,
                         std::abs(std::exchange(used, std::nullopt).value_or(queue) - queue));
        }));
    Simulator::Schedule(Seconds(1.5),
                        [manager] { manager->Move(0, 1 - manager->GetPlan().partition[0]); });
    bss.Run(Seconds(1), Seconds(2));
    EXPECT_EQ(watch.teardowns, 1);
    EXPECT_IN(watch.polls, 5, 100);
    EXPECT_IN(queue, 0.05, 1);
    EXPECT_IN(worstError, 0, 1e-5);
}

TWT_TEST(AStationThatAssociatesAnewStartsWithoutAnAgreement)
{
    TwtTestBss bss({1});
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    Simulator::Schedule(Seconds(1), [&bss] { bss.SetLoss(0, 200); });
    Simulator::Schedule(Seconds(2.5), [&] {
        EXPECT(manager->IsMember(0) && !bss.GetManager(0)->GetAgreement());
        bss.GetManager(0)->Teardown(); // so that it asks for none
        bss.SetLoss(0, 60);
    });
    bss.Run(Time(), Seconds(3.5));
    EXPECT(StaticCast<StaWifiMac>(bss.GetStation(0)->GetMac())->IsAssociated());
    EXPECT(!manager->IsMember(0));
}

TWT_TEST(AStationIsAddedDuringTheRun)
{
    TwoGroups bss(2);
    bss.AddTraffic(MakeCbr(3000, 20, 200), Seconds(1));
    const auto manager = bss.twt.Install(bss.ap, NetDeviceContainer(bss.stations.Get(0)));
    Simulator::Schedule(Seconds(1.5), [&] { bss.twt.Add(bss.ap, bss.stations.Get(1)); });
    const auto stats = bss.Run(Seconds(2), Seconds(3)).back();
    EXPECT_EQ(bss.GetManager(1)->GetGroupId().value_or(0), 1); // the other cannot carry it
    EXPECT_IN(stats.flow.Get(TwtOutcome::TIMELY), 90, 100);
    EXPECT_IN(stats.radio.asleep, 0.85, 0.95);
}

TWT_TEST(ARefusedNewcomerLeavesThePlanAsItWas)
{
    TwoGroups bss(2);
    const auto manager = bss.twt.Install(bss.ap, NetDeviceContainer(bss.stations.Get(0)));
    Simulator::Schedule(Seconds(1.2), [&] {
        TwtStationProfile profile;
        profile.weight = -1;
        EXPECT_REFUSED(bss.twt.Add(bss.ap, bss.stations.Get(1), profile), "weight");
        EXPECT_EQ(manager->GetPlan().partition.size(), 1);
        // No group leaves a gap that this device would sleep through.
        profile = {};
        profile.device = TwtDeviceProfile::Tgax();
        profile.device->minSleep = Seconds(1);
        EXPECT_REFUSED(bss.twt.Add(bss.ap, bss.stations.Get(1), profile), "minSleep");
        EXPECT_EQ(manager->GetStationStatus().size(), 1);
        EXPECT(!bss.GetManager(1));
        bss.twt.Add(bss.ap, bss.stations.Get(1));
    });
    bss.Run(Time(), Seconds(1.6));
    EXPECT(manager->IsMember(0) && manager->IsMember(1));
}

TWT_TEST(AStationThatHasGoneIsSeldomAskedAndNotPlannedFor)
{
    TwtTestBss bss({1});
    bss.twt.SetAttribute("TriggerEarly", BooleanValue(false));
    bss.twt.SetAttribute("ReplanInterval", TimeValue(Seconds(1)));
    Simulator::Schedule(Seconds(1), &TwtTestBss::SetErrorRate, bss.stations.Get(0), 1, 50);
    TwtAirWatch watch(bss.ap, bss.stations, bss.twt.Install(bss.ap, bss.stations));
    bss.Run(Seconds(1), Seconds(4));
    EXPECT_IN(watch.polls, 8, 8 + 30); // then one in 100 ms, where each block would have had one
    EXPECT_EQ(watch.teardowns, 0);
}

TWT_TEST(AStockApIsNeverSentATwtFrame)
{
    TwtTestBss bss({1});
    const auto station = CreateObject<TwtStationManager>();
    station->Attach(bss.GetStation(0)->GetMac());
    station->RequestIndividual({MakeGroup(0, 50, 5)});
    int refusals = 0;
    station->TraceConnectWithoutContext(
        "SetupFailed",
        Callback<void, bool>([&refusals](bool answered) { refusals += answered ? 1 : 100; }));
    EXPECT_EQ(bss.Run(Time(), Seconds(2)).front().radio.asleep, 0);
    EXPECT_EQ(refusals, 1);
}

} // namespace

} // namespace ns3
