// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/wifi-helper.h"

#include <array>
#include <list>

namespace ns3
{

// Random plain networks, each run with and without TWT, under light loads and under overload.

namespace
{

TwtTestSuite g_suite("twt-differential");

constexpr double START = 1.5; ///< of the traffic, in seconds
constexpr double LENGTH = 1;
constexpr double BEACON_INTERVAL = 0.1024;

/// How the stations sleep.
struct Schedule
{
    int intervalMs;  ///< 0 for planned groups
    bool restricted; ///< of a group
    int individual;  ///< 0 for a group; else 1 more than the bits trigger and announced

    /// A quarter of the interval, but no more than these loads could need.
    Time GetDuration() const
    {
        return MilliSeconds(std::min(intervalMs / 4, 25));
    }
};

/// One BSS and its flows, drawn from a generator.
struct Bss : TwtTestBss
{
    struct Flow
    {
        TwtTestFlow udp;
        int sleepers; ///< how often a packet waits for a period
        uint8_t priority;
        std::string name;
    };

    Bss(std::mt19937& random, const Options& options, bool withTwt, const Schedule& schedule)
        : TwtTestBss(options)
    {
        const bool restricted = schedule.restricted;
        ResetHelper();
        twt.StaggerPeriods();
        if (withTwt)
        {
            InstallTwt(schedule, options.neighbour != nullptr);
        }
        NodeContainer hosts = nodes;
        for (int i = Draw(random, 0, 2); i > 0; --i)
        {
            // The constant rate is one that only HE stations have.
            const bool legacy = Draw(random, 0, 2) == 0 &&
                                options.rateManager != std::string("ns3::ConstantRateWifiManager");
            const bool heeds = withTwt && restricted && !legacy;
            hosts.Add(AddStranger(legacy ? WIFI_STANDARD_80211ac : WIFI_STANDARD_80211ax, heeds));
            if (heeds)
            {
                (i == 1 ? TwtHelper::SupportRestrictedTwt : TwtHelper::SupportQuiet)(
                    NetDeviceContainer(hosts.Get(hosts.GetN() - 1)->GetDevice(0)),
                    1);
            }
        }
        hosts.Add(AddWiredHost());
        for (uint32_t i = 1; i <= options.stations; ++i)
        {
            nodes.Get(i)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(
                {0, 0.5 * Draw(random, 0, 4), 0});
        }
        for (uint32_t i = 1; i + 1 < hosts.GetN(); ++i)
        {
            for (int count = Draw(random, 1, 2); count > 0; --count)
            {
                const uint32_t peer = Draw(random, 0, 1) == 0 ? 0 : hosts.GetN() - 1;
                const bool up = Draw(random, 0, 1) == 0;
                AddFlow(random, hosts, up ? i : peer, up ? peer : i, i <= options.stations ? 1 : 0);
            }
        }
    }

    void InstallTwt(const Schedule& schedule, bool second)
    {
        const Time interval = MilliSeconds(schedule.intervalMs);
        const Time duration = schedule.GetDuration();
        schedule.intervalMs == 0  ? twt.PlanGroups()
        : schedule.individual > 0 ? twt.SetAttribute("Broadcast", BooleanValue(false))
        : schedule.restricted     ? twt.AddRestrictedGroup(Time(), interval, duration, {0x30, 0x41})
                                  : twt.AddGroup(Time(), interval, duration);
        twt.SetProtection({true, MicroSeconds(1504), Time(), schedule.restricted});
        manager = twt.Install(ap, stations);
        for (uint32_t i = 0; schedule.individual > 0 && i < stations.GetN(); ++i)
        {
            // Up to five stations in each of two BSSs
            const int bits = schedule.individual - 1;
            GetManager(i)->RequestIndividual({{interval / 10 * (i + (second ? 5 : 0)),
                                               interval,
                                               Min(interval / 11, MilliSeconds(10))},
                                              true,
                                              0,
                                              (bits & 1) != 0,
                                              (bits & 2) != 0});
            if (i % 2 == 1)
            {
                // A further flow, which wakes the station in every third interval too
                GetManager(i)->RequestIndividual(
                    {{interval / 2, interval * 3, MilliSeconds(2)}, true, 7, false, i == 1});
            }
        }
    }

    void AddFlow(std::mt19937& random,
                 const NodeContainer& hosts,
                 uint32_t from,
                 uint32_t to,
                 int sleepers)
    {
        const Time start = Seconds(START) + MicroSeconds(Draw(random, 0, 200000));
        if (Draw(random, 0, 4) == 0)
        {
            transfers.emplace_back(hosts.Get(from),
                                   hosts.Get(to),
                                   addresses.GetAddress(to),
                                   start,
                                   8000);
            return;
        }
        const int gapMs = Draw(random, 15, 100);
        const TwtTestFlow::Load load{start,
                                     MilliSeconds(gapMs),
                                     static_cast<uint32_t>(800 * LENGTH / gapMs),
                                     static_cast<uint32_t>(Draw(random, 20, 1400)),
                                     static_cast<uint8_t>(Draw(random, 0, 7)),
                                     Draw(random, 0, 2) == 0};
        flows.emplace_back(
            new Flow{{hosts.Get(from), hosts.Get(to), addresses.GetAddress(to), load},
                     sleepers * (load.echoed ? 2 : 1),
                     load.priority,
                     TwtJoin(from,
                             load.echoed ? " to and from " : " to ",
                             to,
                             ", TID ",
                             +load.priority,
                             ", ",
                             load.bytes,
                             " bytes")});
    }

    Ptr<TwtSchedulerManager> manager;
    std::vector<std::unique_ptr<Flow>> flows;
    std::list<TwtTestTransfer> transfers;
};

struct Outcome
{
    struct Flow
    {
        uint32_t received;
        uint32_t disorders;
        double worstDelay;
        int sleepers;
        uint8_t priority;
        std::string name;
    };

    std::string network;
    double interval{0};
    bool fades{false};
    std::vector<Flow> flows;
    std::vector<uint32_t> transferred;
    std::vector<double> asleep; ///< shares of the time
    std::string lossNotes;
    bool announced{false};
    bool planned{false};
};

Outcome
RunNetwork(uint32_t seed, bool withTwt)
{
    std::mt19937 random(seed);
    TwtTestBss::Options options{static_cast<uint32_t>(Draw(random, 1, 5))};
    options.twtMac = withTwt;
    options.width = 20 << Draw(random, 0, 2);
    options.loss = CreateObject<LogDistancePropagationLossModel>();
    options.rateManager = std::array{"ns3::IdealWifiManager",
                                     "ns3::MinstrelHtWifiManager",
                                     "ns3::ConstantRateWifiManager"}
                              .at(Draw(random, 0, 2));
    options.errorModel = std::array{"ns3::TableBasedErrorRateModel",
                                    "ns3::NistErrorRateModel",
                                    "ns3::YansErrorRateModel"}
                             .at(Draw(random, 0, 2));
    options.bridged = Draw(random, 0, 2) == 0;
    const bool fades = Draw(random, 0, 2) == 0;
    if (fades)
    {
        const auto nakagami = CreateObject<NakagamiPropagationLossModel>();
        nakagami->AssignStreams(900);
        options.loss->SetNext(nakagami);
    }
    const int intervalMs = std::array{0, 40, 64, 100, 500, 2000}.at(Draw(random, 0, 5));
    const bool restricted = seed % 3 == 0;
    const Schedule schedule{intervalMs,
                            restricted,
                            intervalMs > 0 && !restricted ? std::max(Draw(random, -3, 4), 0) : 0};
    options.yans = schedule.individual % 2 == 1 && seed % 2 == 0;
    if (seed % 4 == 1)
    {
        options.streams = 2;
        options.setPhy = [](WifiPhyHelper& phy, uint32_t station) {
            for (const char* name :
                 {"MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
            {
                phy.Set(name, UintegerValue(1 + station % 2));
            }
            phy.Set("TxPowerStart", DoubleValue(14 + 2 * (station % 3)));
            phy.Set("TxPowerEnd", DoubleValue(14 + 2 * (station % 3)));
        };
    }
    std::list<Bss> networks;
    for (int count = Draw(random, 0, 3) == 0 ? 2 : 1; count > 0; --count)
    {
        options.neighbour = &networks.emplace_back(random, options, withTwt, schedule);
    }
    for (Bss& bss : networks)
    {
        bss.Measure(Seconds(START));
    }
    Outcome outcome{TwtJoin("seed ",
                            seed,
                            ": ",
                            networks.size(),
                            " BSSs of ",
                            options.stations,
                            ", ",
                            options.width,
                            " MHz, ",
                            options.rateManager,
                            ", ",
                            options.errorModel,
                            fades ? ", Nakagami" : "",
                            options.bridged ? ", bridged" : "",
                            options.yans ? ", Yans" : "",
                            ", individual ",
                            schedule.individual,
                            ", interval ",
                            intervalMs),
                    intervalMs > 0 ? intervalMs * 1e-3 : 0.0512,
                    fades,
                    {},
                    {},
                    {},
                    {}};
    outcome.planned = intervalMs == 0;
    outcome.announced = schedule.individual > 2 || outcome.planned;
    const double measured = LENGTH + 1.5 + 10 * outcome.interval; // for the round trips of TCP
    Simulator::Stop(Seconds(START + measured));
    Simulator::Run();
    for (Bss& bss : networks)
    {
        for (const auto& flow : bss.flows)
        {
            outcome.flows.push_back({flow->udp.received,
                                     flow->udp.disorders,
                                     flow->udp.worstDelay.GetSeconds(),
                                     flow->sleepers,
                                     flow->priority,
                                     flow->name});
        }
        for (const TwtTestTransfer& transfer : bss.transfers)
        {
            outcome.transferred.push_back(transfer.received);
        }
        for (const auto& stats : bss.Finish())
        {
            outcome.asleep.push_back(stats.radio.asleep / measured);
        }
        for (const std::string& note : withTwt ? bss.manager->Audit() : std::vector<std::string>())
        {
            outcome.lossNotes += note.find("link packets") != std::string::npos ? note : "";
        }
    }
    return outcome;
}

TWT_TEST(TwtDeliversWhatStockDoesAnIntervalLaterAndSleeps)
{
    // In seed 17 a plan serves AC_BK, and in seed 42 ARP waits for a DTIM.
    for (uint32_t seed : ListSeeds("DIFFERENTIAL", 12, {17, 42}))
    {
        const Outcome stock = RunNetwork(seed, false);
        const Outcome twt = RunNetwork(seed, true);
        for (std::size_t i = 0; i < stock.flows.size(); ++i)
        {
            const Outcome::Flow& flow = twt.flows.at(i);
            m_context = twt.network + "; " + flow.name;
            // Under fading either run may lose a frame to its retry limit, or a retry take a period
            // more.
            const int unlucky = twt.fades ? 1 : 0;
            // ARP keeps three of the up to seven packets that come while it waits for a DTIM.
            const int unresolved = flow.sleepers == 0 ? 4 : 0;
            EXPECT_IN(flow.received + unlucky + unresolved, stock.flows[i].received, 1000);
            EXPECT_IN(flow.disorders, 0, stock.flows[i].disorders);
            // A packet may just miss a period, and go at the end of the next. One for a station
            // without TWT may wait for ARP, and so for a DTIM, and one for an announced period for
            // a TIM.
            const double dtim = flow.sleepers == 0 || twt.announced ? BEACON_INTERVAL : 0;
            // A plan that is given no latency lets AC_BK wait for a second.
            const bool background = flow.priority == 1 || flow.priority == 2;
            const double wait = twt.planned && background ? 1 : twt.interval;
            EXPECT_IN(flow.worstDelay,
                      0,
                      stock.flows[i].worstDelay + 0.02 + dtim +
                          (flow.sleepers * 1.25 + unlucky) * wait);
        }
        m_context = twt.network;
        EXPECT_EQ(twt.lossNotes, "");
        for (std::size_t i = 0; i < stock.transferred.size(); ++i)
        {
            EXPECT_IN(twt.transferred.at(i), stock.transferred[i], 8000);
        }
        for (double share : twt.asleep)
        {
            EXPECT_IN(share, 0.85, 1);
        }
    }
}

TWT_TEST(UnderOverloadSharesAreFairAndANoteSaysSo)
{
    for (uint32_t seed : ListSeeds("DIFFERENTIAL", 6))
    {
        std::mt19937 random(seed);
        TwtTestBss::Options options{static_cast<uint32_t>(Draw(random, 2, 4))};
        options.width = 20 << Draw(random, 0, 1);
        options.rateManager =
            Draw(random, 0, 1) == 0 ? "ns3::IdealWifiManager" : "ns3::MinstrelHtWifiManager";
        const auto priority = static_cast<uint8_t>(Draw(random, 0, 7));
        m_context = TwtJoin("seed ", seed, ": ", options.stations, " stations, TID ", +priority);
        TwtTestBss bss(options);
        bss.ResetHelper();
        bss.twt.AddGroup(Time(),
                         MicroSeconds(int64_t{1024} * Draw(random, 20, 30)),
                         MicroSeconds(2048));
        uint32_t notes = 0;
        bss.twt.Install(bss.ap, bss.stations)
            ->TraceConnectWithoutContext(
                "Note",
                Callback<void, const std::string&>([&notes](const std::string& note) {
                    notes += note.find("more than its service periods carry") != std::string::npos
                                 ? 1
                                 : 0;
                }));
        // The periods carry at most 2,400 packets a second, and each flow offers over half of that.
        std::list<TwtTestFlow> flows;
        for (uint32_t i = 1; i <= options.stations; ++i)
        {
            const bool up = Draw(random, 0, 1) == 0;
            const int gapUs = Draw(random, 500, 750);
            flows.emplace_back(bss.nodes.Get(up ? i : 0),
                               bss.nodes.Get(up ? 0 : i),
                               bss.addresses.GetAddress(up ? 0 : i),
                               TwtTestFlow::Load{Seconds(1),
                                                 MicroSeconds(gapUs),
                                                 2'000'000U / gapUs,
                                                 1400,
                                                 priority});
            m_context += up ? ", up" : ", down";
        }
        bss.Run(Seconds(1), Seconds(3));
        double total = 0;
        for (const TwtTestFlow& flow : flows)
        {
            total += flow.received;
        }
        EXPECT_IN(total, 800, 4800);
        for (const TwtTestFlow& flow : flows)
        {
            EXPECT_NEAR(flow.received * options.stations / total, 1, 0.25);
            EXPECT_EQ(flow.disorders, 0);
        }
        EXPECT_IN(notes, 1, 2); // at most one for each direction
    }
}

} // namespace

} // namespace ns3
