// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/compat/twt-compat.h"
#include "../support/twt-air-watch.h"
#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/wifi-helper.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-unequal");

/// What arrives in a second from and for a busy laptop, beside a sensor in the same group.
struct Pair : TwtTestBss
{
    Pair(const Options& options, const char* allocator)
        : TwtTestBss(options)
    {
        ResetHelper();
        twt.SetAllocator(allocator);
        twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(20));
        TwtStationProfile profile;
        profile.averagePower = 1;
        manager = twt.Install(ap, stations, profile);
    }

    const TwtTestFlow& Send(uint32_t station, bool up, uint32_t count, uint32_t bytes)
    {
        const uint32_t to = up ? 0 : 1 + station;
        return flows.emplace_back(nodes.Get(up ? 1 + station : 0),
                                  nodes.Get(to),
                                  addresses.GetAddress(to),
                                  TwtTestFlow::Load{Seconds(1), Seconds(1) / count, count, bytes});
    }

    Ptr<TwtSchedulerManager> manager;
    std::list<TwtTestFlow> flows;
};

/// Two stations, of which the first has one antenna, 8 dBm and a width.
TwtTestBss::Options
MakeOptions(uint16_t apWidth, uint16_t sensorWidth)
{
    TwtTestBss::Options options{2};
    options.streams = 2;
    options.width = apWidth;
    options.setPhy = [sensorWidth](WifiPhyHelper& phy, uint32_t station) {
        if (station > 0)
        {
            return;
        }
        for (const char* name :
             {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
        {
            phy.Set(name, UintegerValue(1));
        }
        phy.Set("TxPowerStart", DoubleValue(8));
        phy.Set("TxPowerEnd", DoubleValue(8));
        phy.Set("ChannelSettings", StringValue(TwtJoin("{0, ", sensorWidth, ", BAND_5GHZ, 0}")));
    };
    return options;
}

TWT_TEST(EachStationHasItsOwnStreamsAndPower)
{
    for (const char* allocator : {"ns3::TwtAdaptiveAllocator", "ns3::TwtDppAllocator"})
    {
        for (bool up : {true, false})
        {
            m_context = TwtJoin(allocator, up ? " up" : " down");
            Pair bss(MakeOptions(20, 20), allocator);
            TwtAirWatch watch(bss.ap, bss.stations, bss.manager);
            const TwtTestFlow& sensor = bss.Send(0, up, 200, 200);
            const TwtTestFlow& laptop = bss.Send(1, up, 9000, 1400);
            bss.Run(Seconds(1), Seconds(2.05));
            EXPECT_EQ(sensor.received, 200);
            // One stream at MCS 11 has 135 Mb/s, or 28 Mb/s on DPP's RU: 231 or 48 of these in 20
            // ms.
            const double oneStream = 21 * (up && allocator[8] == 'D' ? 48 : 231);
            EXPECT_IN(laptop.received, 1.15 * oneStream, 2 * oneStream);
            EXPECT_EQ(watch.GetViolations(), "");
        }
    }
}

TWT_TEST(ANarrowSensorSharesAGroupWithAWideLaptop)
{
    for (const char* allocator : {"ns3::TwtAdaptiveAllocator", "ns3::TwtDppAllocator"})
    {
        m_context = allocator;
        Pair bss(MakeOptions(80, 20), allocator);
        if (!twtcompat::FindObjectionToWidth(20).empty())
        {
            EXPECT_REFUSED(bss.manager->Prepare(), "needs ns-3.45");
            continue;
        }
        const TwtTestFlow& up = bss.Send(0, true, 40, 200);
        const TwtTestFlow& down = bss.Send(0, false, 40, 200);
        const TwtTestFlow& laptop = bss.Send(1, false, 15000, 1400);
        const auto stats = bss.Run(Seconds(1), Seconds(2.15));
        EXPECT_EQ(up.received + down.received, 80);
        EXPECT_IN(Max(up.worstDelay, down.worstDelay).GetSeconds(), 0.02, 0.12);
        // More than two streams could carry on 20 MHz
        EXPECT_IN(laptop.received, 23 * 462, 15000);
        EXPECT_IN(stats.front().radio.asleep / 1.15, 0.58, 1);
    }
}

} // namespace

} // namespace ns3
