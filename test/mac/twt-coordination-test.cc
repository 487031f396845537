// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/frames/twt-management-body.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <deque>
#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-coordination");

constexpr double MEASURED_FROM = 3;

/// BSSs on one channel that all hear each other, each with members that send control packets.
struct SharedChannel
{
    SharedChannel(uint32_t count, uint32_t members, TwtCoordination coordination)
    {
        for (uint32_t i = 0; i < count; ++i)
        {
            TwtTestBss::Options options{members};
            options.neighbour = i > 0 ? &bsss.back() : nullptr;
            TwtTestBss& bss = bsss.emplace_back(options);
            bss.ResetHelper();
            bss.twt.SetAllocator("ns3::TwtAdaptiveAllocator");
            bss.twt.SetCoordination(coordination);
        }
    }

    /// Installs TWT on the next BSS, with 200 bytes from each member in every period of so many ms.
    void Install(int period, int deadline)
    {
        TwtTestBss& bss = bsss.at(managers.size());
        const auto flow = MakeCbr(200, period, deadline);
        flow->SetAttribute("PacketSize", UintegerValue(200));
        bss.AddTraffic(flow, Seconds(MEASURED_FROM));
        managers.push_back(bss.twt.Install(bss.ap, bss.stations));
        managers.back()->TraceConnectWithoutContext(
            "Staggered",
            Callback<void, Time>(
                [this](const Time& /* delay */) { moves.push_back(Simulator::Now()); }));
    }

    /// Adds a station without TWT that fills the channel while it is measured.
    Ptr<NetDevice> AddHog(uint32_t number, bool twtMac = false)
    {
        TwtTestBss& bss = bsss.at(number);
        const auto node = bss.AddStranger(WIFI_STANDARD_80211ax, twtMac);
        const Time start = Seconds(MEASURED_FROM - 0.1) + MilliSeconds(7 * hogs.size());
        resolvers.emplace_back(node,
                               bss.nodes.Get(0),
                               bss.addresses.GetAddress(0),
                               TwtTestFlow::Load{start - Seconds(0.5), Seconds(1), 1, 100});
        hogs.emplace_back(node,
                          bss.nodes.Get(0),
                          bss.addresses.GetAddress(0),
                          TwtTestFlow::Load{start, MicroSeconds(200), 6000, 1500});
        return node->GetDevice(0);
    }

    /// Measures for some seconds, and returns the share of the members' packets that were timely.
    double Run(double seconds)
    {
        for (TwtTestBss& bss : bsss)
        {
            bss.Measure(Seconds(MEASURED_FROM));
        }
        Simulator::Stop(Seconds(MEASURED_FROM + seconds));
        Simulator::Run();
        TwtFlowStats total;
        for (TwtTestBss& bss : bsss)
        {
            for (const auto& stats : bss.Finish())
            {
                total.Merge(stats.flow);
            }
        }
        return static_cast<double>(total.Get(TwtOutcome::TIMELY)) /
               static_cast<double>(
                   std::max<uint64_t>(total.generated - total.Get(TwtOutcome::QUEUED), 1));
    }

    double CountOthers() const
    {
        return std::accumulate(
            hogs.begin(),
            hogs.end(),
            0.0,
            [](double sum, const TwtTestFlow& flow) { return sum + flow.received; });
    }

    /// The pairs of groups of different APs whose periods ever meet.
    uint32_t CountClashes() const
    {
        uint32_t clashes = 0;
        for (std::size_t a = 0; a < managers.size(); ++a)
        {
            for (std::size_t b = 0; b < a; ++b)
            {
                for (const TwtGroup& one : managers[a]->GetSchedule().groups)
                {
                    for (const TwtGroup& other : managers[b]->GetSchedule().groups)
                    {
                        clashes += TwtFindClash(one, other) ? 1 : 0;
                    }
                }
            }
        }
        return clashes;
    }

    std::deque<TwtTestBss> bsss;
    std::vector<Ptr<TwtSchedulerManager>> managers;
    std::list<TwtTestFlow> resolvers;
    std::list<TwtTestFlow> hogs;
    std::vector<Time> moves;
};

/// Calls a function with each PSDU that a device sends, and the time at which it ends.
void
WatchPsdus(Ptr<NetDevice> device, const std::function<void(const WifiPsdu&, Time)>& sent)
{
    StaticCast<WifiNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [sent](const WifiConstPsduMap& psdus, const WifiTxVector& vector, double /* watts */) {
                sent(*psdus.begin()->second,
                     Simulator::Now() +
                         WifiPhy::CalculateTxDuration(psdus, vector, WIFI_PHY_BAND_5GHZ));
            }));
}

TWT_TEST(ApsWithOneScheduleMoveApartByBeaconsAlone)
{
    for (const std::string how : {"none", "stagger", "deaf"})
    {
        m_context = how;
        SharedChannel channel(3,
                              2,
                              how == "none" ? TwtCoordination::NONE : TwtCoordination::STAGGER);
        for (std::size_t i = 0; i < 3; ++i)
        {
            channel.bsss[i].twt.AddGroup(Time(), MicroSeconds(16384), MicroSeconds(4096));
            channel.Install(16, 40);
            channel.bsss[i].SetLoss(channel.bsss[i].nodes.Get(0),
                                    channel.bsss[(i + 1) % 3].nodes.Get(0),
                                    how == "deaf" ? 200 : 60);
        }
        EXPECT_IN(channel.Run(0.5), how == "stagger" ? 1 : 0, 1);
        EXPECT_EQ(channel.CountClashes(), how == "stagger" ? 0 : 3);
        EXPECT_IN(channel.moves.size(), how == "stagger" ? 2 : 0, how == "stagger" ? 4 : 0);
    }
}

TWT_TEST(AnApGivesWayToANeighbourThatChangesItsGroups)
{
    SharedChannel channel(2, 2, TwtCoordination::STAGGER);
    channel.bsss[1].twt.SetCoordination(TwtCoordination::NONE);
    for (int i = 0; i < 2; ++i)
    {
        channel.bsss[i].twt.AddGroup(MicroSeconds(8192 * i),
                                     MicroSeconds(16384),
                                     MicroSeconds(4096));
        channel.Install(16, 60);
    }
    Simulator::Schedule(Seconds(3.2), [&channel] {
        channel.managers[1]->SetGroup(0, {Time(), MicroSeconds(16384), MicroSeconds(9216)});
    });
    EXPECT_EQ(channel.Run(1), 1);
    EXPECT_EQ(channel.CountClashes(), 0);
    EXPECT_EQ(channel.moves.size(), 1);
    EXPECT_IN(channel.moves.at(0).GetSeconds(), 3.2, 3.2 + 2 * 0.1024); // a beacon of each
}

TWT_TEST(PlansForUnlikeLoadsComeToFitEachOther)
{
    for (bool restricted : {false, true})
    {
        m_context = restricted ? "restricted" : "not restricted";
        SharedChannel channel(3, 3, TwtCoordination::STAGGER);
        for (int deadline : {23, 37, 55})
        {
            channel.bsss[channel.managers.size()].twt.PlanGroups("Restricted",
                                                                 BooleanValue(restricted),
                                                                 "Individual",
                                                                 BooleanValue(false));
            channel.Install(deadline - 3, deadline);
        }
        EXPECT_EQ(channel.Run(1), 1);
        EXPECT_EQ(channel.CountClashes(), 0);
        EXPECT_IN(channel.moves.empty() ? 0 : channel.moves.back().GetSeconds(), 0, 2);
    }
}

TWT_TEST(ThreeBsssMeetTheirDeadlinesAndLeaveOthersHalf)
{
    double alone = 0;
    for (bool twt : {false, true})
    {
        SharedChannel channel(3, 4, TwtCoordination::RESTRICTED);
        for (uint32_t i = 0; i < 6; ++i)
        {
            channel.AddHog(i / 2);
        }
        for (uint32_t i = 0; twt && i < 3; ++i)
        {
            channel.bsss[i].twt.PlanGroups("Restricted", BooleanValue(true));
            channel.Install(16, 20);
        }
        EXPECT_EQ(channel.Run(1), twt ? 1 : 0);
        alone = twt ? alone : channel.CountOthers();
        EXPECT_IN(channel.CountOthers() / alone, 0.5, 1);
        EXPECT_EQ(channel.CountClashes(), 0);
    }
}

TWT_TEST(StationsKeepOutOfANeighboursPeriodsOnlyIfTheirApProtectsThem)
{
    for (auto coordination : {TwtCoordination::STAGGER, TwtCoordination::RESTRICTED})
    {
        const bool protects = coordination == TwtCoordination::RESTRICTED;
        m_context = protects ? "restricted" : "stagger";
        SharedChannel channel(2, 1, coordination);
        channel.bsss[0].twt.AddRestrictedGroup(Time(), MicroSeconds(16384), MicroSeconds(2048));
        channel.bsss[0].twt.SetProtection({false}); // so that only the stations' own care counts
        channel.bsss[1].twt.AddGroup(MicroSeconds(8192), MicroSeconds(16384), MicroSeconds(2048));
        const Ptr<NetDevice> supporter = channel.AddHog(1, true);
        TwtHelper::SupportRestrictedTwt(NetDeviceContainer(supporter));
        channel.Install(16, 40);
        channel.Install(16, 40);

        uint32_t crossings = 0;
        WatchPsdus(supporter, [&](const WifiPsdu& psdu, const Time& end) {
            const TwtGroup& periods = channel.managers[0]->GetSchedule().groups[0];
            crossings += psdu.GetHeader(0).HasData() &&
                                 periods.GetNextStart(Simulator::Now() + TimeStep(1)) < end
                             ? 1
                             : 0;
        });
        std::vector<TwtBroadcastSet> sets;
        WatchPsdus(channel.bsss[1].ap, [&sets](const WifiPsdu& psdu, const Time& /* end */) {
            if (psdu.GetHeader(0).IsBeacon())
            {
                sets =
                    TwtManagementBody(psdu.GetHeader(0), psdu.GetPayload(0)).FindTwtElement()->sets;
            }
        });
        channel.Run(0.5);
        EXPECT_IN(crossings, protects ? 0 : 15, protects ? 0 : 40); // of 37 periods
        EXPECT_EQ(sets.size(), protects ? 2 : 1);
        EXPECT_EQ(sets.back().scheduleInfo, protects ? 3 : 0);
        EXPECT_EQ(sets.back().id, protects ? 31 : 1);
        EXPECT_EQ(channel.bsss[1].GetManager(0)->Observe().groups.size(), 1);
    }
}

TWT_TEST(AnApWithoutRestrictedGroupsLimitsItsStationsForANeighbour)
{
    SharedChannel channel(2, 2, TwtCoordination::RESTRICTED);
    channel.bsss[0].twt.AddRestrictedGroup(Time(), MicroSeconds(16384), MicroSeconds(1536));
    channel.bsss[1].twt.AddGroup(MicroSeconds(8192), MicroSeconds(16384), MicroSeconds(2048));
    const auto hog = StaticCast<WifiNetDevice>(channel.AddHog(1));
    channel.Install(16, 20);
    channel.Install(16, 100);
    channel.Run(1);
    EXPECT_EQ(hog->GetMac()->GetQosTxop(AC_BE)->GetTxopLimit(0), MicroSeconds(1504));
    EXPECT_IN(channel.managers[0]->GetProtectionStats().late, 0, 2);
}

} // namespace

} // namespace ns3
