// SPDX-License-Identifier: GPL-2.0-only

#include "twt-air-watch.h"
#include "twt-test-bss.h"
#include "twt-test-problem.h"
#include "twt-test.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"

#include <cstdlib>
#include <numeric>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-soak");

/// Light enough to be served in any of the schedules below, even with frames lost.
Ptr<TwtTraffic>
MakeProbe()
{
    return CreateObjectWithAttributes<TwtCbrTraffic>("Bytes",
                                                     UintegerValue(200),
                                                     "Period",
                                                     TimeValue(MilliSeconds(100)),
                                                     "Deadline",
                                                     TimeValue(MilliSeconds(500)));
}

/// Random schedules, loads, outages and frame loss for 4 s; then calm, in which all must recover.
void
Disturb(TwtTestBss& bss, std::mt19937& random)
{
    const double errorRate = Draw(random, 0, 30) / 100.0;
    const NetDeviceContainer devices(bss.ap, bss.stations);
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        TwtTestBss::SetErrorRate(devices.Get(i), errorRate, 50 + i);
        Simulator::Schedule(Seconds(4), &TwtTestBss::SetErrorRate, devices.Get(i), 0, 50 + i);
    }
    for (uint32_t i = 0; i < bss.stations.GetN(); ++i)
    {
        const double loss = Draw(random, 500, 850) / 10.0;
        bss.SetLoss(i, loss);
        if (Draw(random, 0, 2) == 0)
        {
            const Time gone = MilliSeconds(Draw(random, 1, 2500));
            Simulator::Schedule(gone, [&bss, i] { bss.SetLoss(i, 200); });
            Simulator::Schedule(gone + MilliSeconds(Draw(random, 10, 1500)),
                                [&bss, i, loss] { bss.SetLoss(i, loss); });
        }
    }
    const auto load = CreateObjectWithAttributes<TwtVideoTraffic>(
        "Rate",
        DataRateValue(DataRate(uint64_t{100'000} * Draw(random, 1, 40))),
        "Deadline",
        TimeValue(MilliSeconds(Draw(random, 5, 100))),
        "PacketSize",
        UintegerValue(Draw(random, 200, 1500)));
    bss.AddTraffic(load, MilliSeconds(Draw(random, 0, 1500))).Stop(Seconds(4));
    if (Draw(random, 0, 1) == 0)
    {
        bss.twt.AddGroup(MilliSeconds(Draw(random, 9, 20)),
                         MilliSeconds(30 * Draw(random, 1, 2)),
                         MicroSeconds(Draw(random, 1500, 8000)));
    }
    bss.twt.SetAttribute("RuTones", UintegerValue(Draw(random, 0, 1) == 0 ? 52 : 106));
    bss.twt.SetGrouping("ns3::TwtRoundRobinGrouping");
    bss.twt.SetAllocator(Draw(random, 0, 3) == 0 ? "ns3::TwtRoundRobinAllocator"
                                                 : "ns3::TwtDppAllocator");
}

TWT_TEST(NothingAbortsOrStalls)
{
    // A longer run sets TWT_SOAK_SEEDS to how many seeds to try, and TWT_SOAK_FIRST.
    const auto read = [](const char* name, int fallback) {
        return std::getenv(name) != nullptr ? std::stoi(std::getenv(name)) : fallback;
    };
    const int first = read("TWT_SOAK_FIRST", 1);
    std::vector<int> seeds(read("TWT_SOAK_SEEDS", 4));
    std::iota(seeds.begin(), seeds.end(), first);
    // These lose every Ack of an ADDBA or Association Response, or the AP during an exchange.
    seeds.insert(seeds.end(), {8, 23, 30, 93, 191, 200});
    for (int seed : seeds)
    {
        m_context = TwtJoin("seed ", seed);
        std::mt19937 random(seed);
        TwtTestBss bss({static_cast<uint32_t>(Draw(random, 1, 6))});
        Disturb(bss, random);
        bss.AddTraffic(MakeProbe(), Seconds(6)).Stop(Seconds(7));
        TwtAirWatch watch(
            bss.ap,
            bss.stations,
            bss.twt.Install(bss.ap,
                            bss.stations,
                            TwtStationProfile{"",
                                              1,
                                              0.05,
                                              static_cast<uint32_t>(Draw(random, 10, 200)),
                                              {},
                                              {}}));
        for (const auto& stats : bss.Run(Seconds(6), Seconds(7.6)))
        {
            EXPECT_EQ(stats.flow.generated, 10);
            EXPECT_EQ(stats.flow.Get(TwtOutcome::TIMELY), 10);
            EXPECT_IN(stats.radio.asleep, 1, 1.6);
        }
        EXPECT_EQ(watch.GetViolations(), "");
    }
}

} // namespace

} // namespace ns3
