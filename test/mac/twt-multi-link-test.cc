// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/compat/twt-compat.h"
#include "../../model/frames/twt-link-information.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/config.h"
#include "ns3/eht-configuration.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-multi-link");

/// An 802.11be BSS whose AP has some links, with what its devices send on each.
struct MultiLinkBss : TwtTestBss
{
    static Options MakeOptions(uint32_t stations,
                               uint8_t links,
                               std::map<uint32_t, std::vector<uint8_t>> own = {})
    {
        Options options{stations, WIFI_STANDARD_80211be};
        options.links = links;
        options.stationLinks = std::move(own);
        return options;
    }

    explicit MultiLinkBss(const Options& options)
        : TwtTestBss(options)
    {
        ResetHelper();
        twt.SetAllocator("ns3::TwtAdaptiveAllocator");
        Watch(ap);
        std::for_each(stations.Begin(), stations.End(), [this](const auto& station) {
            Watch(station);
        });
    }

    void Watch(Ptr<NetDevice> device)
    {
        for (const auto& phy : StaticCast<WifiNetDevice>(device)->GetPhys())
        {
            const uint8_t link = phy->GetPhyBand() == WIFI_PHY_BAND_5GHZ   ? 0
                                 : phy->GetPhyBand() == WIFI_PHY_BAND_6GHZ ? 1
                                                                           : 2;
            phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                            Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                                                [this, link](const WifiConstPsduMap& psdus,
                                                             const WifiTxVector& /* vector */,
                                                             double /* watts */) {
                                                    for (const auto& [aid, psdu] : psdus)
                                                    {
                                                        Note(link, *psdu);
                                                    }
                                                }));
        }
    }

    void Note(uint8_t link, const WifiPsdu& psdu)
    {
        const WifiMacHeader& header = psdu.GetHeader(0);
        if (header.IsQosData() && header.HasData() && !header.GetAddr1().IsGroup() &&
            Simulator::Now() >= countsFrom)
        {
            data.at(link).at(header.GetQosTid()) +=
                std::count_if(psdu.begin(), psdu.end(), [](const auto& mpdu) {
                    return mpdu->GetHeader().HasData();
                });
        }
        if (const auto setup =
                header.IsAction() ? TwtReadSetup(*psdu.GetPayload(0), link) : std::nullopt)
        {
            setups.emplace_back(link, *setup);
        }
    }

    /// Gives one station a flow in its direction, from a second on.
    void AddFlow(uint32_t station, Ptr<TwtTraffic> flow)
    {
        const bool up = flow->GetDirection() == TwtDirection::UPLINK;
        const auto port = static_cast<uint16_t>(up ? 9 : 100 + nodes.Get(0)->GetNApplications());
        const TwtTrafficHelper helper(
            InetSocketAddress(addresses.GetAddress(up ? 0 : 1 + station), port));
        auto source = helper.Install(nodes.Get(up ? 1 + station : 0), flow);
        source.Start(Seconds(up ? 1 : 1.001)); // packets that came at once would collide
        TwtTrafficHelper::AssignStreams(source, 500 + 10 * station + flow->GetUserPriority());
        if (!up)
        {
            helper.InstallSink(nodes.Get(1 + station));
        }
        profiles.resize(stations.GetN());
        profiles[station].averagePower = 1;
        profiles[station].traffic ? profiles[station].moreTraffic.push_back(flow)
                                  : void(profiles[station].traffic = flow);
    }

    Ptr<TwtSchedulerManager> Install()
    {
        profiles.resize(stations.GetN());
        return twt.Install(ap, stations, profiles);
    }

    /// Has a station ask for a TID-to-link mapping, in ns-3's words, for both directions.
    void Map(uint32_t station, const char* mapping) const
    {
        for (const char* name : {"TidToLinkMappingDl", "TidToLinkMappingUl"})
        {
            GetStation(station)->GetEhtConfiguration()->SetAttribute(name, StringValue(mapping));
        }
    }

    uint32_t CountData(uint8_t link) const
    {
        return std::accumulate(data.at(link).begin(), data.at(link).end(), 0U);
    }

    std::vector<TwtStationProfile> profiles;
    Time countsFrom{Seconds(1)};
    std::array<std::array<uint32_t, 8>, 3> data{};          ///< frames, by link and TID
    std::vector<std::pair<uint8_t, TwtSetupHeader>> setups; ///< with the link that carried each
};

Ptr<TwtTraffic>
MakeFlow(Ptr<TwtTraffic> flow, bool downlink, uint8_t tid = 0)
{
    flow->SetAttribute("Downlink", BooleanValue(downlink));
    flow->SetAttribute("UserPriority", UintegerValue(tid));
    return flow;
}

Ptr<TwtTraffic>
MakeControl(bool downlink, uint8_t tid = 6)
{
    const auto flow = MakeFlow(MakeCbr(200, 10, 15), downlink, tid);
    flow->SetAttribute("PacketSize", UintegerValue(200));
    return flow;
}

double
GetTimelyShare(const TwtFlowStats& flow)
{
    return static_cast<double>(flow.Get(TwtOutcome::TIMELY)) /
           static_cast<double>(flow.generated - flow.Get(TwtOutcome::QUEUED));
}

/// Defines a case that needs multi-link operation. Older releases only check that it is refused.
#define MULTI_LINK_TEST(Name)                                                                      \
    struct Name##Body : TwtTestCase                                                                \
    {                                                                                              \
        Name##Body()                                                                               \
            : TwtTestCase(#Name)                                                                   \
        {                                                                                          \
        }                                                                                          \
        void DoRun() override;                                                                     \
    };                                                                                             \
    [[maybe_unused]] const bool g_has##Name = twtcompat::HasEht() && g_suite.Add(new Name##Body);  \
    void Name##Body::DoRun()

TWT_TEST(EmlsrAndOlderReleasesAreRefused)
{
    const char* emlsr = "ns3::EhtConfiguration::EmlsrActivated";
    Config::SetDefaultFailSafe(emlsr, BooleanValue(true));
    const MultiLinkBss bss(MultiLinkBss::MakeOptions(1, 2));
    Config::SetDefaultFailSafe(emlsr, BooleanValue(false));
    EXPECT_REFUSED(bss.twt.Install(bss.ap, bss.stations),
                   twtcompat::HasEht() ? "EMLSR" : "ns-3.48 or later for multi-link");
}

MULTI_LINK_TEST(TwoLinksCarryNearlyTwiceWhatOneDoes)
{
    for (const auto& [stations, downlink] :
         {std::pair{1U, false}, {1U, true}, {4U, false}, {4U, true}})
    {
        m_context = TwtJoin(stations, " stations, downlink ", downlink);
        std::vector<double> carried;
        for (uint8_t links : {1, 2})
        {
            MultiLinkBss bss(MultiLinkBss::MakeOptions(stations, links));
            for (uint32_t i = 0; i < stations; ++i)
            {
                bss.AddFlow(i, MakeFlow(CreateObject<TwtSaturatedTraffic>(), downlink));
            }
            bss.twt.PlanGroups();
            bss.Install();
            carried.push_back(0);
            for (const auto& stats : bss.Run(Seconds(1), Seconds(1.3)))
            {
                carried.back() += static_cast<double>(stats.flow.Get(TwtOutcome::TIMELY));
            }
        }
        EXPECT_IN(carried[1] / carried[0], 1.8, 2.1);
    }
}

MULTI_LINK_TEST(ALightLoadLeavesTheSecondRadioAsleep)
{
    for (bool individual : {false, true})
    {
        m_context = individual ? "individual" : "groups";
        std::vector<double> joules;
        for (uint8_t links : {1, 2})
        {
            MultiLinkBss bss(MultiLinkBss::MakeOptions(4, links));
            bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator", "Objective", StringValue("bursts"));
            bss.twt.SetDevice(TwtDeviceProfile::Tgax());
            for (uint32_t i = 0; i < 4; ++i)
            {
                bss.AddFlow(i, MakeFlow(MakeCbr(1500, 100, 100), i == 0));
            }
            bss.twt.PlanGroups("Individual", BooleanValue(individual));
            bss.Install();
            joules.push_back(0);
            const TwtDeviceProfile device = TwtDeviceProfile::Tgax();
            for (const auto& stats : bss.Run(Seconds(2), Seconds(4)))
            {
                EXPECT_EQ(GetTimelyShare(stats.flow), 1);
                joules.back() += stats.radio.drawn.value() -
                                 (links - 1) * 2 * device.sleepCurrent * device.voltage;
                EXPECT_EQ(stats.links.size(), links == 1 ? 0 : 2);
                EXPECT_NEAR(links == 1 ? 2 : std::max(stats.links[0].asleep, stats.links[1].asleep),
                            2,
                            1e-9);
                EXPECT_NEAR(stats.radio.GetEnergy(device, 2).GetTotal() / stats.radio.drawn.value(),
                            1,
                            1e-6);
            }
        }
        EXPECT_IN(joules[1] / joules[0], 0.5, 1.1);
    }
}

MULTI_LINK_TEST(ControlKeepsALinkWhileADownloadFillsTheOther)
{
    for (const std::string how : {"apart", "one station", "mapped"})
    {
        m_context = how;
        MultiLinkBss bss(MultiLinkBss::MakeOptions(4, 2));
        for (uint32_t i = how == "apart" ? 1 : 0; i < 4; ++i)
        {
            bss.AddFlow(i, MakeControl(false));
            bss.AddFlow(i, MakeControl(true));
        }
        bss.AddFlow(0, MakeFlow(CreateObject<TwtSaturatedTraffic>(), true));
        if (how == "mapped")
        {
            bss.Map(0, "0,1,2,3 0; 4,5,6,7 1");
        }
        bss.twt.PlanGroups();
        bss.Install();
        bss.countsFrom = Seconds(1.2);
        const auto results = bss.Run(Seconds(1.2), Seconds(1.7));
        for (const auto& stats : results)
        {
            for (std::size_t i = 0; i < stats.flows.size(); ++i)
            {
                EXPECT_EQ(stats.infos[i].deadline ? GetTimelyShare(stats.flows[i]) : 1, 1);
            }
        }
        // 20 MHz at MCS 13 carries 162 Mb/s, or 12,900 of these frames a second.
        const uint8_t bulk = bss.data[0][0] > 0 ? 0 : 1;
        EXPECT_IN(2 * bss.data[bulk][0], 10'000, 12'900);
        EXPECT_EQ(bss.data[1 - bulk][0], 0);
        EXPECT_EQ(bss.data[bulk][6], 0);
        EXPECT_EQ(how == "mapped" ? bulk : 0, 0);
    }
}

MULTI_LINK_TEST(AnAgreementForOneLinkIsMadeOverAnother)
{
    for (bool trigger : {false, true})
    {
        m_context = trigger ? "with triggers" : "without";
        MultiLinkBss bss(MultiLinkBss::MakeOptions(1, 2));
        bss.twt.SetAttribute("Broadcast", BooleanValue(false));
        bss.AddFlow(0, MakeFlow(MakeCbr(1500, 50, 150), false));
        bss.AddFlow(0, MakeFlow(MakeCbr(1500, 50, 150), true));
        bss.profiles[0].agreements = {{MilliSeconds(40), MilliSeconds(4), trigger}};
        const auto manager = bss.Install();
        Simulator::Schedule(Seconds(1.5), [&bss, trigger] {
            bss.setups.clear();
            bss.GetManager(0)->RequestIndividual(
                {{Time(), MilliSeconds(30), MilliSeconds(4), std::nullopt, 1}, true, 0, trigger});
        });
        bss.countsFrom = Seconds(1.7);
        const auto stats = bss.Run(Seconds(1), Seconds(3)).front();
        EXPECT_EQ(GetTimelyShare(stats.flow), 1);
        EXPECT_EQ(bss.setups.size(), 2);
        for (const auto& [carrier, setup] : bss.setups)
        {
            EXPECT_EQ(carrier, 0);
            EXPECT_EQ(setup.element.individual->links.value_or(0), 0b10);
        }
        EXPECT_EQ(manager->GetAgreement(0)->periods.link, 1);
        EXPECT_EQ(bss.CountData(0), 0);
        EXPECT_IN(bss.CountData(1), 50, 54); // two flows of 20 packets a second
        // Each is awake for at most its periods, its beacons, and one wait for the first of those.
        EXPECT_IN(stats.links[0].asleep, 2 - 0.5 * 0.11 - 0.01, 2);
        EXPECT_IN(stats.links[1].asleep, 2 - 1.5 * 0.15 - 0.11, 2);
    }
}

MULTI_LINK_TEST(ALinkStaysAwakeForTidsThatNoAgreementCarries)
{
    MultiLinkBss bss(MultiLinkBss::MakeOptions(1, 2));
    bss.twt.AddGroup({Time(), MicroSeconds(10240), MicroSeconds(2048), std::nullopt, 1});
    bss.Map(0, "0,1,2,3 0; 4,5,6,7 1");
    for (bool downlink : {false, true})
    {
        bss.AddFlow(0, MakeControl(downlink));
        bss.AddFlow(0, MakeControl(downlink, 0));
    }
    bss.Install();
    const auto stats = bss.Run(Seconds(1.5), Seconds(2.5)).front();
    EXPECT_EQ(GetTimelyShare(stats.flow), 1);
    EXPECT_EQ(bss.data[0][6] + bss.data[1][0], 0);
    EXPECT_EQ(stats.links[0].asleep, 0);
    EXPECT_IN(stats.links[1].asleep, 0.78, 1);
}

MULTI_LINK_TEST(RestrictedPeriodsClearOnlyTheirOwnLinkOfStockStations)
{
    std::vector<std::array<uint32_t, 2>> carried;
    for (bool restricted : {false, true})
    {
        MultiLinkBss bss(MultiLinkBss::MakeOptions(2, 2));
        bss.twt.AddGroup({Time(),
                          MicroSeconds(8192),
                          MicroSeconds(2560),
                          restricted ? std::optional(TwtTidBitmaps()) : std::nullopt,
                          1});
        std::list<TwtTestFlow> hogs;
        for (int i = 0; i < 2; ++i)
        {
            bss.AddFlow(i, MakeControl(false));
            const auto node = bss.AddStranger(WIFI_STANDARD_80211be);
            bss.Watch(node->GetDevice(0));
            hogs.emplace_back(node,
                              bss.nodes.Get(0),
                              bss.addresses.GetAddress(0),
                              TwtTestFlow::Load{Seconds(0.7 + 0.1 * i), Seconds(1), 1, 100});
            hogs.emplace_back(node,
                              bss.nodes.Get(0),
                              bss.addresses.GetAddress(0),
                              TwtTestFlow::Load{Seconds(1.2), MicroSeconds(60), 20000, 1500});
        }
        const auto manager = bss.Install();
        bss.countsFrom = Seconds(1.3);
        for (const auto& stats : bss.Run(Seconds(1.3), Seconds(2)))
        {
            EXPECT_IN(GetTimelyShare(stats.flow), restricted ? 1 : 0, 1);
        }
        EXPECT_IN(manager->GetProtectionStats().late, 0, 3);
        carried.push_back({bss.data[0][0], bss.data[1][0]});
    }
    EXPECT_NEAR(1.0 * carried[1][0] / carried[0][0], 1, 0.15);
    EXPECT_IN(carried[1][1], 3000, 0.95 * carried[1][0]);
}

MULTI_LINK_TEST(StationsWithAnyLinksInAnyOrderAreServed)
{
    for (const std::string how : {"groups", "planned", "undeclared"})
    {
        m_context = how;
        MultiLinkBss bss(
            MultiLinkBss::MakeOptions(5, 3, {{0, {1}}, {1, {2, 0}}, {2, {1, 2, 0}}, {3, {2}}}));
        for (uint8_t link = 0; how == "groups" && link < 3; ++link)
        {
            bss.twt.AddGroup({Time(), MicroSeconds(20480), MicroSeconds(4096), std::nullopt, link});
        }
        if (how != "groups")
        {
            bss.twt.PlanGroups();
        }
        std::list<TwtTestFlow> flows;
        for (uint32_t i = 1; i <= 5; ++i)
        {
            const TwtTestFlow::Load load{Seconds(2), MilliSeconds(40), 25, 500, 0, true};
            flows.emplace_back(bss.nodes.Get(i),
                               bss.nodes.Get(0),
                               bss.addresses.GetAddress(0),
                               load);
            flows.emplace_back(bss.nodes.Get(0),
                               bss.nodes.Get(i),
                               bss.addresses.GetAddress(i),
                               load);
        }
        NodeContainer all;
        std::for_each(bss.nodes.Begin() + 1, bss.nodes.End(), [&all](const auto& node) {
            all.Add(node);
        });
        TwtTestFlow broadcast(bss.nodes.Get(0),
                              all,
                              Ipv4Address::GetBroadcast(),
                              {Seconds(2), MilliSeconds(200), 5});
        if (how == "undeclared")
        {
            bss.twt.Install(bss.ap);
            bss.twt.InstallStations(bss.stations);
        }
        else
        {
            bss.Install();
        }
        for (const auto& stats : bss.Run(Seconds(2), Seconds(5)))
        {
            EXPECT_IN(stats.radio.asleep, 2.3, 3);
        }
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_EQ(flow.received, 25);
            EXPECT_EQ(flow.disorders, 0);
        }
        EXPECT_EQ(broadcast.received, 25);
    }
}

MULTI_LINK_TEST(AStationThatLacksEveryGroupsLinkIsToldWhy)
{
    MultiLinkBss bss(MultiLinkBss::MakeOptions(2, 2, {{1, {0}}}));
    bss.twt.AddGroup({Time(), MicroSeconds(20480), MicroSeconds(4096), std::nullopt, 1});
    const auto manager = bss.Install();
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    const auto notes = manager->Audit();
    EXPECT_EQ(notes.size(), 1);
    for (const std::string& note : notes)
    {
        EXPECT(note.rfind("station 2 has no TWT agreement", 0) == 0);
        EXPECT(note.find("no broadcast group on a link that it can use") != std::string::npos);
    }
}

MULTI_LINK_TEST(AMemberMovesToAGroupOnALinkThatSleeps)
{
    MultiLinkBss bss(MultiLinkBss::MakeOptions(1, 2));
    for (uint8_t link : {0, 1})
    {
        bss.twt.AddGroup({MicroSeconds(5120) * link,
                          MicroSeconds(20480),
                          MicroSeconds(4096),
                          std::nullopt,
                          link});
    }
    bss.AddFlow(0, MakeFlow(MakeCbr(1500, 10, 100), false));
    bss.AddFlow(0, MakeFlow(MakeCbr(1500, 10, 100), true));
    const auto manager = bss.Install();
    for (int i = 0; i < 4; ++i)
    {
        Simulator::Schedule(Seconds(1.2 + 0.4 * i), [manager, i] { manager->Move(0, 1 - i % 2); });
    }
    Simulator::Schedule(Seconds(3), [manager] { manager->Join(0, 1); });
    const auto stats = bss.Run(Seconds(1), Seconds(4)).front();
    EXPECT_EQ(GetTimelyShare(stats.flow), 1);
    EXPECT_EQ(bss.GetManager(0)->GetAgreements().size(), 2);
    EXPECT_IN(bss.CountData(0) + bss.CountData(1), 594, 600); // none went to a radio that slept
    EXPECT_IN(bss.CountData(1), 160, 360);
    EXPECT_REFUSED(manager->AddGroup({Time(), Seconds(1), MilliSeconds(2), std::nullopt, 2}),
                   "no such link");
}

} // namespace

} // namespace ns3
