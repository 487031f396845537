// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <iostream>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-log");

#ifdef NS3_LOG_ENABLE

/// Collects what the module logs, while it lasts.
struct Log
{
    Log()
        : earlier(std::clog.rdbuf(text.rdbuf()))
    {
        TwtHelper::EnableLogComponents();
    }

    ~Log()
    {
        LogComponentDisableAll(static_cast<LogLevel>(LOG_LEVEL_ALL | LOG_PREFIX_ALL));
        std::clog.rdbuf(earlier);
    }

    /// The first of the phrases that does not come in its turn; empty if all do.
    std::string FindMissing(const std::vector<std::string>& phrases) const
    {
        const std::string all = text.str();
        std::size_t place = 0;
        for (const std::string& phrase : phrases)
        {
            if (place = all.find(phrase, place); place == std::string::npos)
            {
                return phrase;
            }
        }
        return "";
    }

    std::ostringstream text;
    std::streambuf* earlier;
};

TWT_TEST(AnAgreementCanBeFollowedFromRequestToTeardown)
{
    const Log log;
    TwtTestBss bss({1});
    bss.AddTraffic(MakeCbr(1000, 100, 100), Seconds(1));
    const auto manager = bss.twt.Install(bss.ap, bss.stations);
    Simulator::Schedule(Seconds(1.3), [manager] { manager->Teardown(0); });
    bss.Run(Time(), Seconds(1.4));
    const std::string station = TwtJoin(bss.GetStation(0)->GetMac()->GetAddress());
    EXPECT_EQ(log.FindMissing({"announces broadcast TWT 1 (4.096 ms every 30 ms",
                               station + " associates with TWT support",
                               station + " sends a Request for broadcast TWT 1",
                               "Answering the Request of " + station + " with Accept",
                               station + " has joined broadcast TWT 1",
                               "Serving " + station + " by broadcast TWT 1",
                               station + " sleeps for",
                               station + " wakes for a beacon",
                               station + " wakes for a service period",
                               station + " gets RU",
                               station + " delivered 1 packets",
                               station + " is told that its service period has ended",
                               "Sending " + station + " a Teardown",
                               station + " has left broadcast TWT 1",
                               "No longer serving " + station}),
              "");
}

TWT_TEST(AStationThatGetsNoRuIsExplained)
{
    const Log log;
    TwtTestBss bss({1});
    bss.AddTraffic(MakeCbr(1000, 100, 20), Seconds(1));
    bss.twt.Install(bss.ap, bss.stations);
    Simulator::Schedule(Seconds(1.2),
                        [&bss] { TwtTestBss::SetErrorRate(bss.stations.Get(0), 1, 5); });
    bss.Run(Time(), Seconds(1.5));
    EXPECT_EQ(log.FindMissing({"gets no RU: it is not known to hold packets",
                               "it has missed 8 triggers in a row",
                               "gets no RU: it has stopped responding"}),
              "");
    EXPECT_EQ(log.FindMissing({"it has missed 1 triggers", "drops packet"}), "");
}

#endif

} // namespace

} // namespace ns3
