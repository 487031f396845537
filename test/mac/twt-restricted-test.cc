// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/compat/twt-compat.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-network.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-restricted");

constexpr int64_t START_US = 1'000'448; ///< the StartTime, rounded up

Ptr<TwtTraffic>
MakeControlFlow(uint8_t tid = 0, bool downlink = false)
{
    const auto flow = MakeCbr(200, 10, 12);
    flow->SetAttribute("PacketSize", UintegerValue(200));
    flow->SetAttribute("UserPriority", UintegerValue(tid));
    flow->SetAttribute("Downlink", BooleanValue(downlink));
    return flow;
}

/// Members beside four stations that fill the channel for a second, with all that goes on the air.
struct CrowdedBss : TwtTestBss
{
    struct Ppdu
    {
        uint32_t sender; ///< 0 for the AP, then the four
        Time start;
        Time end;
        WifiMacHeader header;
    };

    explicit CrowdedBss(uint32_t members, uint8_t priority = 0)
        : TwtTestBss({members})
    {
        ResetHelper();
        Watch(0, ap);
        for (uint32_t i = 1; i <= 4; ++i)
        {
            const auto node = AddStranger(WIFI_STANDARD_80211ax, true);
            others.Add(node->GetDevice(0));
            Watch(i, node->GetDevice(0));
            // ARP is best effort, and would not get through once others send video.
            resolvers.emplace_back(node,
                                   nodes.Get(0),
                                   addresses.GetAddress(0),
                                   TwtTestFlow::Load{Seconds(0.8 + 0.01 * i), Seconds(1), 1, 100});
            flows.emplace_back(node,
                               nodes.Get(0),
                               addresses.GetAddress(0),
                               TwtTestFlow::Load{Seconds(0.9 + 0.01 * i),
                                                 MicroSeconds(300),
                                                 4000,
                                                 1500,
                                                 priority});
        }
    }

    void Watch(uint32_t sender, Ptr<NetDevice> device)
    {
        StaticCast<WifiNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                [this, sender](const WifiConstPsduMap& psdus,
                               const WifiTxVector& vector,
                               double /* watts */) {
                    const Time now = Simulator::Now();
                    if (now >= MicroSeconds(START_US))
                    {
                        air.push_back(
                            {sender,
                             now,
                             now + WifiPhy::CalculateTxDuration(psdus, vector, WIFI_PHY_BAND_5GHZ),
                             psdus.begin()->second->GetHeader(0)});
                    }
                }));
    }

    /// The share of the members' packets that were timely.
    double RunForASecond()
    {
        TwtFlowStats total;
        for (const auto& stats : Run(Seconds(1), Seconds(2)))
        {
            total.Merge(stats.flow);
        }
        return static_cast<double>(total.Get(TwtOutcome::TIMELY)) /
               static_cast<double>(
                   std::max<uint64_t>(total.generated - total.Get(TwtOutcome::QUEUED), 1));
    }

    double CountReceived() const
    {
        return std::accumulate(
            flows.begin(),
            flows.end(),
            0.0,
            [](double sum, const TwtTestFlow& flow) { return sum + flow.received; });
    }

    /// By sender, the PPDUs but for beacons and CTSs that are on the air at a period's start, or so
    /// long after.
    std::array<uint32_t, 5> CountCrossings(const TwtGroup& group, Time after = Time()) const
    {
        std::array<uint32_t, 5> counts{};
        for (const Ppdu& ppdu : air)
        {
            const bool crosses = group.GetNextStart(ppdu.start - after + TimeStep(1)) < ppdu.end;
            counts.at(ppdu.sender) +=
                crosses && !ppdu.header.IsBeacon() && !ppdu.header.IsCts() ? 1 : 0;
        }
        return counts;
    }

    NetDeviceContainer others;
    std::list<TwtTestFlow> resolvers;
    std::list<TwtTestFlow> flows;
    std::vector<Ppdu> air;
};

TWT_TEST(MembersMeetTheirDeadlinesAndOthersKeepMostOfTheAir)
{
    double alone = 0;
    {
        CrowdedBss bss(1);
        bss.RunForASecond();
        alone = bss.CountReceived();
    }
    for (bool restricted : {false, true})
    {
        CrowdedBss bss(8);
        bss.AddTraffic(MakeControlFlow(), Seconds(1));
        bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        bss.twt.PlanGroups("Restricted", BooleanValue(restricted));
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        EXPECT_IN(bss.RunForASecond(), restricted ? 1 : 0, restricted ? 1 : 0.9);
        if (!restricted)
        {
            EXPECT_EQ(manager->GetProtectionStats().periods, 0);
            continue;
        }
        EXPECT_IN(bss.CountReceived() / alone, 0.6, 0.9);

        // The report agrees with the frames: from each CTS to the next CF-End, and to each first
        // trigger.
        const TwtGroup group = manager->GetSchedule().groups.at(0);
        Time reserved;
        Time since = Time::Max();
        std::map<Time, Time> delays;
        for (const auto& ppdu : bss.air)
        {
            if (ppdu.sender == 0 && ppdu.header.IsCts())
            {
                since = Min(since, ppdu.start);
            }
            if (ppdu.sender == 0 && ppdu.header.IsCfEnd() && since != Time::Max())
            {
                reserved += ppdu.start - std::exchange(since, Time::Max());
            }
            if (ppdu.header.IsTrigger())
            {
                delays.emplace(group.GetLastStart(ppdu.start),
                               ppdu.start - group.GetLastStart(ppdu.start));
            }
        }
        const TwtProtectionStats& stats = manager->GetProtectionStats();
        EXPECT_NEAR(stats.periods, 1 / group.interval.GetSeconds(), 1.5);
        EXPECT_NEAR(stats.reserved.GetSeconds() / reserved.GetSeconds(), 1, 0.05);
        Time worst;
        for (const auto& [start, delay] : delays)
        {
            worst = Max(worst, delay);
        }
        EXPECT_NEAR(stats.worstDelay.GetSeconds(), worst.GetSeconds(), 1e-6);
        EXPECT_IN(stats.late, 0, 5);
    }
}

TWT_TEST(StationsThatSupportItEndTheirTxopsBeforeAPeriod)
{
    for (uint8_t priority : {0, 5}) // without a TXOP limit, and with one
    {
        m_context = TwtJoin("priority ", +priority);
        CrowdedBss bss(1, priority);
        // The AP's ARP request waits for a DTIM, which must come before the channel is crowded.
        bss.resolvers.emplace_back(bss.nodes.Get(0),
                                   bss.others.Get(0)->GetNode(),
                                   bss.addresses.GetAddress(2),
                                   TwtTestFlow::Load{Seconds(0.7), Seconds(1), 1, 100});
        bss.flows.emplace_back(
            bss.nodes.Get(0),
            bss.others.Get(0)->GetNode(),
            bss.addresses.GetAddress(2),
            TwtTestFlow::Load{Seconds(0.89), MicroSeconds(300), 4000, 1500, priority});
        bss.twt.AddRestrictedGroup(Time(), MicroSeconds(10240), MicroSeconds(1024));
        bss.twt.SetProtection({false, Time()});
        TwtHelper::SupportRestrictedTwt(bss.others, 0.5); // the first and the third
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        bss.RunForASecond();
        const auto crossings = bss.CountCrossings(manager->GetSchedule().groups.at(0));
        EXPECT_EQ(crossings[1] + crossings[3], 0);
        EXPECT_IN(crossings[2] + crossings[4], 10, 100);
        for (const auto& ppdu : bss.air)
        {
            EXPECT(ppdu.sender != 0 || !ppdu.header.HasData() ||
                   manager->GetSchedule().groups[0].GetNextStart(ppdu.start + TimeStep(1)) >=
                       ppdu.end);
        }
        for (const TwtTestFlow& flow : bss.flows)
        {
            EXPECT_IN(flow.received, 100, 4000);
        }
    }
}

TWT_TEST(StationsThatKeepQuietIntervalsLeaveTheStartFree)
{
    for (bool announced : {false, true})
    {
        CrowdedBss bss(1);
        bss.twt.AddRestrictedGroup(Time(), MicroSeconds(10240), MicroSeconds(1024));
        bss.twt.SetProtection({false, Time(), Time(), announced});
        TwtHelper::SupportQuiet(bss.others);
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        bss.RunForASecond();
        const auto crossings =
            bss.CountCrossings(manager->GetSchedule().groups.at(0), MicroSeconds(1024));
        EXPECT_IN(std::accumulate(crossings.begin() + 1, crossings.end(), 0U),
                  announced ? 0 : 80,
                  announced ? 0 : 400);
        EXPECT_IN(bss.CountReceived(), 4000, 16000);
    }
}

TWT_TEST(TheTxopLimitIsAnnouncedOnlyForStationsThatNeedIt)
{
    for (double share : {0.75, 1.0})
    {
        CrowdedBss bss(1);
        bss.twt.AddRestrictedGroup(Time(), MicroSeconds(20480), MicroSeconds(1024));
        TwtHelper::SupportRestrictedTwt(bss.others, share);
        bss.twt.Install(bss.ap, bss.stations);
        bss.RunForASecond();
        Time longest;
        for (const auto& ppdu : bss.air)
        {
            longest = Max(longest, ppdu.end - ppdu.start);
        }
        EXPECT_IN(longest.GetMicroSeconds(), share < 1 ? 1000 : 3000, share < 1 ? 1504 : 5484);
    }
}

TwtScenario
MakeScenario(const TwtGroup& group, const char* allocator)
{
    TwtScenario scenario;
    scenario.duration = MilliSeconds(500);
    scenario.fading = nullptr;
    scenario.loss = 50;
    scenario.radio.band = WIFI_PHY_BAND_5GHZ;
    scenario.radio.maxPower = 0.1;
    scenario.groups = {group};
    scenario.allocator = ObjectFactory(allocator);
    return scenario;
}

TWT_TEST(RestrictedTidsGoFirstInBothDirectionsAndEngines)
{
    // Voice that is due at once overloads the periods, and would go before a little background.
    for (int variant = 0; variant < 16; ++variant)
    {
        const bool restricted = (variant & 1) != 0;
        const bool downlink = (variant & 2) != 0;
        const bool slotted = (variant & 4) != 0;
        m_context = TwtJoin("variant ", variant);
        const TwtTidBitmaps tids = restricted ? TwtTidBitmaps{0x02, 0x02} : TwtTidBitmaps();
        TwtScenario scenario =
            MakeScenario({Time(), MicroSeconds(10240), MicroSeconds(3072), tids},
                         (variant & 8) != 0 ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
        const auto background = MakeControlFlow(1, downlink);
        background->SetAttribute("Deadline", TimeValue(MilliSeconds(40)));
        const auto voice = MakeCbr(15000, 1, 20);
        voice->SetAttribute("UserPriority", UintegerValue(6));
        voice->SetAttribute("Downlink", BooleanValue(downlink));
        scenario.stations = {{"", 1, 1, 500, voice, {}, {background}}, {"", 1, 1, 500, voice, {}}};
        const TwtResults results =
            slotted ? scenario.RunSlotted(scenario.Plan()) : TwtNetwork(scenario).Run();
        const auto& flows = results.stations.front().stats.flows;
        EXPECT_IN(flows.at(1).Get(TwtOutcome::TIMELY), restricted ? 48 : 0, restricted ? 50 : 10);
        EXPECT_IN(results.GetTotal().Get(TwtOutcome::TIMELY), 150, 2000);
    }
}

TWT_TEST(SchedulesThatTheAirCannotHoldNameTheirGroups)
{
    const auto restrict = [](TwtGroup group) {
        group.restricted = TwtTidBitmaps();
        return group;
    };
    const Time block = MilliSeconds(1);
    EXPECT_REFUSED(
        TwtCheckGroups({restrict(MakeGroup(0, 10, 2)), restrict(MakeGroup(1, 20, 2))}, block),
        "group 1 and group 2 overlap");
    EXPECT_REFUSED(
        TwtCheckGroups(
            {restrict(MakeGroup(0, 20, 10)), MakeGroup(10, 20, 1), restrict(MakeGroup(11, 20, 9))},
            block),
        "group 1 and group 3 take 95%");
    EXPECT_REFUSED(TwtHelper().SetProtection({true, MicroSeconds(10)}), "TXOP limit");
    TwtTestBss bss({1});
    EXPECT_REFUSED(TwtHelper::SupportQuiet(bss.stations, 2), "0 to 1");
    EXPECT_REFUSED(TwtHelper::SupportRestrictedTwt(
                       NetDeviceContainer(bss.AddStranger(WIFI_STANDARD_80211ax)->GetDevice(0))),
                   "TwtMacHelper");
}

TWT_TEST(EhtCarriesAFifthMoreOrIsRefused)
{
    for (bool downlink : {false, true})
    {
        std::vector<double> rates;
        for (bool eht : {false, true})
        {
            TwtScenario scenario =
                MakeScenario({Time(), MicroSeconds(10240), MicroSeconds(5120), TwtTidBitmaps()},
                             "ns3::TwtAdaptiveAllocator");
            scenario.radio.eht = eht;
            scenario.stations.assign(
                2,
                {"",
                 1,
                 1,
                 500,
                 CreateObjectWithAttributes<TwtSaturatedTraffic>("Downlink",
                                                                 BooleanValue(downlink)),
                 {}});
            if (eht && !twtcompat::HasEht())
            {
                EXPECT_REFUSED(TwtNetwork{scenario}, "newer ns-3");
                return;
            }
            rates.push_back(TwtNetwork(scenario).Run().GetTimelyRate(false));
        }
        EXPECT_NEAR(rates[1] / rates[0], 12.0 / 10, 0.04); // 4096-QAM against 1024-QAM
    }
}

} // namespace

} // namespace ns3
