// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/compat/twt-compat.h"
#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-sink.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-soak");

/// Frame loss and outages for 4 s.
void
Disturb(TwtTestBss& bss, std::mt19937& random)
{
    bss.SetErrorRates(Draw(random, 0, 30) / 100.0, Time());
    bss.SetErrorRates(0, Seconds(4));
    for (uint32_t i = 0; i < bss.stations.GetN(); ++i)
    {
        const double loss = Draw(random, 500, 850) / 10.0;
        bss.SetLoss(i, loss);
        if (Draw(random, 0, 2) == 0)
        {
            const Time gone = MilliSeconds(Draw(random, 1, 2500));
            Simulator::Schedule(gone, [&bss, i] {
                // ns-3 asserts if a TB PPDU vanishes between its two portions.
                const auto phy = bss.GetStation(i)->GetPhy();
                Simulator::Schedule(phy->IsStateTx() ? phy->GetDelayUntilIdle() : Time(),
                                    [&bss, i] { bss.SetLoss(i, 200); });
            });
            Simulator::Schedule(gone + MilliSeconds(Draw(random, 10, 1500)),
                                [&bss, i, loss] { bss.SetLoss(i, loss); });
        }
    }
}

/// A schedule and an allocator. Returns the number of groups.
uint32_t
Configure(TwtTestBss& bss, std::mt19937& random)
{
    const uint32_t groups = Draw(random, 1, 2);
    if (groups == 2)
    {
        const Time offset = MilliSeconds(Draw(random, 9, 14));
        const Time interval = MilliSeconds(30 * Draw(random, 1, 2));
        bss.twt.AddGroup(offset, interval, MicroSeconds(Draw(random, 1500, 6000)));
    }
    constexpr const char* allocators[] = {"ns3::TwtRoundRobinAllocator",
                                          "ns3::TwtDppAllocator",
                                          "ns3::TwtAdaptiveAllocator"};
    bss.twt.SetAllocator(allocators[Draw(random, 1, 5) / 2]);
    bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
    bss.twt.SetAttribute("RuTones", UintegerValue(Draw(random, 0, 1) == 0 ? 52 : 106));
    bss.twt.SetAttribute("ReplanInterval", TimeValue(MilliSeconds(700 * Draw(random, 0, 1))));
    bss.twt.SetStationAttribute("ListenInterval", UintegerValue(Draw(random, 1, 3)));
    return groups;
}

/// Moves, teardowns and changes of agreement; at the end, each station asks for one again.
void
Churn(TwtTestBss& bss, Ptr<TwtSchedulerManager> manager, uint32_t groups, std::mt19937& random)
{
    for (int i = Draw(random, 0, 12); i > 0; --i)
    {
        const uint32_t station = Draw(random, 0, bss.stations.GetN() - 1);
        const int kind = Draw(random, 0, 4);
        const int choice = Draw(random, 0, 3);
        Simulator::Schedule(
            MicroSeconds(Draw(random, 1, 3'900'000)),
            [=, own = bss.GetManager(station)] {
                const auto count =
                    std::min<std::size_t>(groups, manager->GetSchedule().groups.size());
                kind == 0 && count > 0 ? manager->Move(station, choice % count)
                : kind == 1            ? manager->Teardown(station)
                : kind == 2            ? own->Teardown()
                : kind == 3            ? own->JoinGroup()
                                       : own->RequestIndividual({MakeGroup(7 * choice, 60, 2),
                                                                 true,
                                                                 static_cast<uint8_t>(choice % 2),
                                                                 choice < 2,
                                                                 choice % 3 == 0});
            });
    }
    for (uint32_t station = 0; station < bss.stations.GetN(); ++station)
    {
        Simulator::Schedule(Seconds(5.5), [own = bss.GetManager(station)] {
            if (!own->GetAgreement())
            {
                own->JoinGroup();
            }
        });
    }
}

/// Further flows, which are torn down, suspended, resumed and moved.
void
Juggle(TwtTestBss& bss, std::mt19937& random)
{
    for (int i = Draw(random, 5, 40); i > 0; --i)
    {
        const auto own = bss.GetManager(Draw(random, 0, bss.stations.GetN() - 1));
        const int kind = Draw(random, 0, 6);
        const auto flow = static_cast<uint8_t>(Draw(random, 0, 2) * 3);
        const TwtAgreement terms{MakeGroup(Draw(random, 0, 59), 60 * Draw(random, 1, 3), 2),
                                 true,
                                 flow,
                                 Draw(random, 0, 1) == 0,
                                 Draw(random, 0, 1) == 0};
        const Time delay = MilliSeconds(Draw(random, 0, 300));
        Simulator::Schedule(MicroSeconds(Draw(random, 1, 3'900'000)), [=] {
            switch (kind)
            {
            case 0:
                own->TeardownFlow(flow);
                break;
            case 1:
                own->Suspend(flow);
                break;
            case 2:
                own->Resume(flow);
                break;
            case 3:
                own->MoveNextPeriod(flow, Simulator::Now() + delay);
                break;
            default:
                own->RequestIndividual(terms);
            }
        });
    }
}

/// A controller's changes, which end with a group for all, and flows that are declared on the air.
void
Control(TwtTestBss& bss, Ptr<TwtSchedulerManager> manager, std::mt19937& random)
{
    for (int i = Draw(random, 3, 20); i > 0; --i)
    {
        Simulator::Schedule(MicroSeconds(Draw(random, 1, 3'900'000)),
                            [manager, &random] { TwtChangeAtRandom(manager, random); });
    }
    Simulator::Schedule(Seconds(4), [manager] {
        if (manager->GetSchedule().groups.empty())
        {
            // Individual agreements may be in its way.
            for (uint32_t i = 0; i < manager->GetStationStatus().size(); ++i)
            {
                manager->Teardown(i);
            }
            manager->AddGroup({Time(), MicroSeconds(30720), MicroSeconds(4096), TwtTidBitmaps()});
        }
    });
    Simulator::Schedule(MicroSeconds(Draw(random, 1, 3'900'000)),
                        [own = bss.GetManager(0)] { own->DeclareFlows({MakeCbr(200, 100, 800)}); });
}

TWT_TEST(NorDoesItUnderAPlan)
{
    for (uint32_t seed : ListSeeds("SOAK", 8))
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        TwtTestBss bss({static_cast<uint32_t>(Draw(random, 1, 6))});
        Disturb(bss, random);
        bss.ResetHelper();
        bss.twt.PlanGroups();
        bss.twt.DeclareNothing();
        bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator",
                             "Objective",
                             StringValue(seed % 2 == 0 ? "bursts" : "packets"));
        bss.twt.SetDevice(seed % 3 == 0 ? TwtDeviceProfile::Esp32C6() : TwtDeviceProfile::Tgax());
        bss.twt.SetStationAttribute("ListenInterval", UintegerValue(Draw(random, 1, 3)));
        const auto load = CreateObject<TwtVideoTraffic>();
        load->SetAttribute("Rate",
                           DataRateValue(DataRate(uint64_t{100'000} * Draw(random, 1, 40))));
        bss.AddTraffic(load, MilliSeconds(Draw(random, 0, 1500))).Stop(Seconds(4));
        TwtStationProfile profile;
        profile.latency = MilliSeconds(Draw(random, 20, 300));
        bss.twt.Install(bss.ap, bss.stations, profile);

        std::list<TwtTestFlow> during;
        std::list<TwtTestFlow> after;
        std::list<TwtTestTransfer> transfers;
        for (uint32_t i = 1; i < bss.nodes.GetN(); ++i)
        {
            const auto priority = static_cast<uint8_t>(2 * Draw(random, 0, 3));
            const Ptr<Node> ap = bss.nodes.Get(0);
            const Ipv4Address address = bss.addresses.GetAddress(i);
            during.emplace_back(
                ap,
                bss.nodes.Get(i),
                address,
                TwtTestFlow::Load{Seconds(1.5), MilliSeconds(25), 100, 700, priority});
            transfers.emplace_back(ap,
                                   bss.nodes.Get(i),
                                   address,
                                   MilliSeconds(Draw(random, 1000, 3000)),
                                   20000);
            after.emplace_back(
                ap,
                bss.nodes.Get(i),
                address,
                TwtTestFlow::Load{Seconds(6.5), MilliSeconds(100), 10, 200, priority});
            after.emplace_back(
                bss.nodes.Get(i),
                ap,
                bss.addresses.GetAddress(0),
                TwtTestFlow::Load{Seconds(6.5), MilliSeconds(70), 10, 200, priority});
        }
        // After the calm, a light flow must get through whole in each direction, mostly asleep.
        for (const auto& stats : bss.Run(Seconds(6), Seconds(8.5)))
        {
            EXPECT_IN(stats.radio.asleep / 2.5, 0.6, 1);
        }
        for (const TwtTestFlow& flow : after)
        {
            EXPECT_EQ(flow.received, 10);
        }
    }
}

/// Video from each station until the calm, and a light flow each way from 6.5 s on.
void
AddFlows(TwtTestBss& bss, std::mt19937& random, std::list<TwtTestFlow>& after)
{
    const auto load = CreateObject<TwtVideoTraffic>();
    load->SetAttribute("Rate", DataRateValue(DataRate(uint64_t{100'000} * Draw(random, 1, 20))));
    load->SetAttribute("Deadline", TimeValue(MilliSeconds(Draw(random, 20, 100))));
    bss.AddTraffic(load, MilliSeconds(Draw(random, 0, 1500))).Stop(Seconds(4));
    for (uint32_t i = 1; i < bss.nodes.GetN(); ++i)
    {
        const auto priority = static_cast<uint8_t>(2 * Draw(random, 0, 3));
        const TwtTestFlow::Load light{Seconds(6.5), MilliSeconds(70), 10, 200, priority};
        after.emplace_back(bss.nodes.Get(0), bss.nodes.Get(i), bss.addresses.GetAddress(i), light);
        after.emplace_back(bss.nodes.Get(i), bss.nodes.Get(0), bss.addresses.GetAddress(0), light);
    }
}

TWT_TEST(NorAmongNeighbours)
{
    for (uint32_t seed : ListSeeds("SOAK", 4))
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        std::mt19937 later(seed);
        std::list<TwtTestBss> bsss;
        std::list<TwtTestFlow> after;
        for (int i = Draw(random, 2, 4); i > 0; --i)
        {
            TwtTestBss::Options options{static_cast<uint32_t>(Draw(random, 1, 3))};
            options.neighbour = bsss.empty() ? nullptr : &bsss.back();
            TwtTestBss& bss = bsss.emplace_back(options);
            Disturb(bss, random);
            const bool plans = Draw(random, 0, 1) == 0;
            const uint32_t groups = plans ? 1 : Configure(bss, random);
            if (plans)
            {
                bss.ResetHelper();
                bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
                bss.twt.PlanGroups("Restricted", BooleanValue(Draw(random, 0, 1) == 0));
            }
            bss.twt.SetCoordination(static_cast<TwtCoordination>(Draw(random, 1, 5) / 2));
            AddFlows(bss, random, after);
            const auto manager = bss.twt.Install(bss.ap, bss.stations);
            Churn(bss, manager, groups, random);
            if (!plans && Draw(random, 0, 1) == 0)
            {
                Control(bss, manager, later);
            }
        }
        if (bsss.size() > 2 && seed % 2 == 0)
        {
            bsss.front().SetLoss(bsss.front().nodes.Get(0), bsss.back().nodes.Get(0), 200);
        }
        std::for_each(std::next(bsss.begin()), bsss.end(), [](TwtTestBss& bss) {
            bss.Measure(Seconds(6));
        });
        for (const auto& stats : bsss.front().Run(Seconds(6), Seconds(8.5)))
        {
            EXPECT_IN(stats.radio.asleep / 2.5, 0.3, 1);
        }
        for (const TwtTestFlow& flow : after)
        {
            EXPECT_EQ(flow.received, 10);
        }
    }
}

TWT_TEST(NorOnSeveralLinks)
{
    for (uint32_t seed : twtcompat::HasEht() ? ListSeeds("SOAK", 6, {13}) : std::vector<uint32_t>())
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        TwtTestBss::Options options{static_cast<uint32_t>(Draw(random, 1, 4)),
                                    WIFI_STANDARD_80211be};
        options.links = Draw(random, 2, 3);
        options.stationLinks[0].resize(options.links);
        std::iota(options.stationLinks[0].rbegin(), options.stationLinks[0].rend(), 0);
        // ns-3 asserts when a station scans again whose links have other IDs than the lowest.
        options.stationLinks[0] =
            Draw(random, 0, 1) == 0 ? std::vector<uint8_t>{0} : options.stationLinks[0];
        TwtTestBss bss(options);
        Disturb(bss, random);
        bss.ResetHelper();
        bss.twt.SetAllocator(seed % 4 == 0 ? "ns3::TwtDppAllocator" : "ns3::TwtAdaptiveAllocator");
        const bool plans = seed % 3 == 0;
        for (uint8_t link = 0; !plans && link < options.links; ++link)
        {
            bss.twt.AddGroup({MicroSeconds(1024) * Draw(random, 0, 15),
                              MicroSeconds(30720),
                              MicroSeconds(1024) * Draw(random, 3, 8),
                              link == seed % 5 ? std::optional(TwtTidBitmaps()) : std::nullopt,
                              link});
        }
        if (plans)
        {
            bss.twt.PlanGroups();
        }
        std::list<TwtTestFlow> after;
        std::list<TwtTestTransfer> transfers;
        AddFlows(bss, random, after);
        const auto manager = bss.twt.Install(bss.ap, bss.stations);
        Churn(bss, manager, 0, random);
        for (uint32_t i = 1; i < bss.nodes.GetN(); ++i)
        {
            transfers.emplace_back(bss.nodes.Get(0),
                                   bss.nodes.Get(i),
                                   bss.addresses.GetAddress(i),
                                   MilliSeconds(Draw(random, 1000, 3000)),
                                   20000);
        }
        for (int i = plans ? 0 : Draw(random, 3, 15); i > 0; --i)
        {
            const uint32_t station = Draw(random, 0, bss.stations.GetN() - 1);
            const uint32_t group = station == 0 ? 0 : random() % options.links;
            Simulator::Schedule(MicroSeconds(Draw(random, 1, 3'900'000)), [=] {
                i % 2 == 0 || !manager->IsMember(station) ? manager->Move(station, group)
                                                          : manager->Join(station, group);
            });
        }
        for (const auto& stats : bss.Run(Seconds(6), Seconds(8.5)))
        {
            EXPECT_IN(stats.radio.asleep / 2.5, 0.3, 1);
        }
        for (const TwtTestFlow& flow : after)
        {
            EXPECT_EQ(flow.received, 10);
        }
    }
}

TWT_TEST(NothingAbortsOrStalls)
{
    // A repeated ADDBA Response while a frame is held (ns-3.48), and an internal collision after
    // losses (ns-3.37)
    for (uint32_t seed : ListSeeds("SOAK", 6, {47, 169, 50, 145}))
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        std::mt19937 later(seed); // drawn from during the run
        TwtTestBss bss({static_cast<uint32_t>(Draw(random, 1, 6))});
        Disturb(bss, random);
        const uint32_t groups = Configure(bss, random);
        if (seed % 3 == 0)
        {
            bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
            bss.twt.SetDevice(TwtDeviceProfile::Tgax());
        }
        const auto load = CreateObject<TwtVideoTraffic>();
        load->SetAttribute("Rate",
                           DataRateValue(DataRate(uint64_t{100'000} * Draw(random, 1, 40))));
        load->SetAttribute("Deadline", TimeValue(MilliSeconds(Draw(random, 5, 100))));
        load->SetAttribute("PacketSize", UintegerValue(Draw(random, 200, 1500)));
        bss.AddTraffic(load, MilliSeconds(Draw(random, 0, 1500))).Stop(Seconds(4));
        const auto manager = bss.twt.Install(
            bss.ap,
            bss.stations,
            TwtStationProfile{"", 1, 0.05, static_cast<uint32_t>(Draw(random, 10, 200)), {}, {}});
        Churn(bss, manager, groups, random);
        if (seed % 4 == 0 || seed % 5 == 1)
        {
            Control(bss, manager, later);
        }
        if (std::mt19937 own(seed); seed % 2 == 1)
        {
            Juggle(bss, own);
        }
        TwtAirWatch watch(bss.ap, bss.stations, manager);

        // After the calm, a light flow must get through whole in each direction.
        bss.AddTraffic(MakeCbr(200, 100, 800), Seconds(6.5)).Stop(Seconds(7.5));
        std::list<TwtTestFlow> during;
        std::list<TwtTestFlow> after;
        for (uint32_t i = 1; i < bss.nodes.GetN(); ++i)
        {
            const auto priority = static_cast<uint8_t>(2 * Draw(random, 0, 3));
            during.emplace_back(
                bss.nodes.Get(0),
                bss.nodes.Get(i),
                bss.addresses.GetAddress(i),
                TwtTestFlow::Load{Seconds(1.5), MilliSeconds(25), 100, 700, priority});
            after.emplace_back(
                bss.nodes.Get(0),
                bss.nodes.Get(i),
                bss.addresses.GetAddress(i),
                TwtTestFlow::Load{Seconds(6.5), MilliSeconds(100), 10, 200, priority});
        }
        const auto sink = StaticCast<TwtSink>(bss.nodes.Get(0)->GetApplication(0));
        uint64_t before = 0;
        Simulator::Schedule(Seconds(6.4), [&] { before = sink->GetTimely(); });
        for (const auto& stats : bss.Run(Time(), Seconds(seed % 3 == 0 ? 10.4 : 8.4)))
        {
            const TwtFlowStats& flow = stats.flow;
            const auto add = [&flow](uint64_t sum, TwtOutcome outcome) {
                return sum + flow.Get(outcome);
            };
            EXPECT_EQ(std::accumulate(TWT_OUTCOMES.begin(), TWT_OUTCOMES.end(), uint64_t{0}, add),
                      flow.generated);
            EXPECT_EQ(flow.Get(TwtOutcome::QUEUED), 0);
            EXPECT_IN(stats.radio.asleep, 1.5, 10.4);
        }
        EXPECT_EQ(sink->GetTimely() - before, 10 * bss.stations.GetN());
        for (const TwtTestFlow& flow : after)
        {
            EXPECT_EQ(flow.received, 10);
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

} // namespace

} // namespace ns3
