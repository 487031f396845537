// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/config.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/twt-burst-dropper.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-radio.h"
#include "ns3/twt-round-robin-allocator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <numeric>
#include <set>

namespace ns3
{

// What the releases promised to programs, beyond compiling. It uses their names only.

namespace
{

TwtTestSuite g_suite("twt-released");

struct Type
{
    std::string name;
    std::string parent;
    bool constructible;
    std::map<std::string, std::string> defaults; ///< of its attributes; empty if it is not compared
};

const Type TYPES[] = {
    {"TwtAdaptiveAllocator",
     "TwtAllocator",
     true,
     {{"V", "10000"}, {"Urgency", "0.1"}, {"BurstWorth", "1"}, {"SleepWorth", "0.2"}}},
    {"TwtAllocator", "Object", false, {{"EnforceBudget", "true"}}},
    {"TwtApFem", "TwtFem", false, {}},
    {"TwtApWifiMac", "ApWifiMac", true, {}},
    {"TwtApplication",
     "Application",
     true,
     {{"Traffic", ""}, {"Remote", ""}, {"Protocol", "ns3::UdpSocketFactory"}}},
    {"TwtBernoulliTraffic",
     "TwtTraffic",
     true,
     {{"Batch", "10"},
      {"Probability", "0.7"},
      {"Period", "1ms"},
      {"Deadline", "10ms"},
      {"PacketSize", "500"}}},
    {"TwtCbrTraffic",
     "TwtTraffic",
     true,
     {{"Bytes", "3000"}, {"Period", "150ms"}, {"Deadline", "150ms"}, {"PacketSize", "1500"}}},
    {"TwtDeadlineTag", "Tag", true, {}},
    {"TwtDppAllocator", "TwtMatchingAllocator", true, {{"V", "10000"}}},
    {"TwtElement", "Header", true, {}},
    {"TwtExhaustiveGrouping", "TwtGrouping", true, {{"MaxEvaluations", "16384"}}},
    {"TwtFem", "TwtFemBase", false, {}},
    {"TwtFemBase", "HeFrameExchangeManager", false, {}},
    {"TwtFixedGrouping", "TwtGrouping", true, {}},
    {"TwtGreedyAllocator", "TwtMatchingAllocator", true, {{"BufferAware", "true"}}},
    {"TwtGreedyGrouping", "TwtGrouping", true, {}},
    {"TwtGrouping", "Object", false, {{"Horizon", "5s"}, {"Threads", "0"}}},
    {"TwtMatchingAllocator", "TwtAllocator", false, {}},
    {"TwtRoundRobinAllocator", "TwtAllocator", true, {}},
    {"TwtRoundRobinGrouping", "TwtGrouping", true, {}},
    {"TwtRuFading", "SpectrumPropagationLossModel", false, {}},
    {"TwtSchedulePlanner",
     "Object",
     true,
     {{"Horizon", "4s"}, {"MaxAwake", "1"}, {"SleepWorth", "0.07"}, {"Threads", "0"}}},
    {"TwtSchedulerManager",
     "Object",
     true,
     {{"StartTime", "1s"},
      {"Block", "1ms"},
      {"RuTones", "52"},
      {"Allocator", ""}, // see DppIsStillTheDefaultWhereItCanWork
      {"Grouping", "ns3::TwtGreedyGrouping"},
      {"Broadcast", "true"},
      {"AutoGroups", "false"},
      {"Planner", "ns3::TwtSchedulePlanner"},
      {"ReplanInterval", "0s"},
      {"MeasuredTraffic", "false"},
      {"MeasuredChannel", "false"},
      {"RayleighCoherence", "0s"},
      {"EarlyEnd", "true"},
      {"HoldLimit", "10240"}, // 500 dropped segments that stock Wi-Fi keeps
      {"ControlRate", "24"},
      {"MaxErrorRate", "0.01"},
      {"MinPower", "-10"}}},
    {"TwtSetupHeader", "Header", true, {}},
    {"TwtSink", "Application", true, {{"Local", ""}, {"Protocol", "ns3::UdpSocketFactory"}}},
    {"TwtStaFem", "TwtFem", false, {}},
    {"TwtStaWifiMac", "StaWifiMac", true, {}},
    {"TwtStationManager",
     "Object",
     true,
     {{"BufferSize", "500"},
      {"MaxPacketSize", "2268"},
      {"SetupTimeout", "100ms"},
      {"SetupTries", "5"},
      {"SetupPause", "1s"},
      {"ListenInterval", "1"},
      {"SkipSignals", "true"},
      {"WakeLead", "10us"},
      {"BeaconTimeout", "10ms"}}},
    {"TwtTeardownHeader", "Header", true, {}},
    {"TwtTraceTraffic", "TwtTraffic", true, {{"Deadline", "30ms"}, {"PacketSize", "1500"}}},
    {"TwtTraffic", "Object", false, {}},
    {"TwtTriggerSender", "MultiUserScheduler", false, {}},
    {"TwtVideoTraffic",
     "TwtTraffic",
     true,
     {{"Rate", "12000000bps"},
      {"FrameRate", "30"},
      {"Shape", "0.8099"},
      {"Deadline", "30ms"},
      {"PacketSize", "1500"}}},

    // What the second release added
    {"TwtAdaptiveAllocator", "TwtAllocator", true, {{"Objective", "packets"}}},
    {"TwtApFrameExchangeManager", "TwtFrameExchangeManager", false, {}},
    {"TwtApplication", "Application", true, {{"Flow", "0"}}},
    {"TwtBaseFrameExchangeManager", "HeFrameExchangeManager", false, {}},
    {"TwtBurstDropper", "Object", true, {}},
    {"TwtDeviceModel", "Object", false, {}},
    {"TwtFrameExchangeManager", "TwtBaseFrameExchangeManager", false, {}},
    {"TwtLegacyAp", "Object", false, {}},
    {"TwtLegacyStation", "Object", false, {}},
    {"TwtMultiUserScheduler", "MultiUserScheduler", false, {}},
    {"TwtPoissonTraffic", "TwtCbrTraffic", true, {}},
    {"TwtQuietElement", "Header", true, {}},
    {"TwtSaturatedTraffic", "TwtTraffic", true, {{"Backlog", "128"}, {"PacketSize", "1500"}}},
    {"TwtSchedulePlanner", "Object", true, {{"Restricted", "false"}}},
    {"TwtSchedulerManager",
     "Object",
     true,
     {{"TriggerEarly", "true"},
      {"Stagger", "false"},
      {"PrintNotes", "true"},
      {"RicianK", "0"},
      {"Doppler", "0"},
      {"CoherenceBandwidth", "0"}}},
    {"TwtScsHeader", "Header", true, {}},
    {"TwtStaFrameExchangeManager", "TwtFrameExchangeManager", false, {}},
    {"TwtStationManager", "Object", true, {{"SkipPeriods", "false"}}},
    {"TwtTraffic", "Object", false, {{"Downlink", "false"}, {"UserPriority", "0"}}},
    {"TwtUnknownTraffic", "TwtTraffic", true, {}},
};

TWT_TEST(TypesKeepTheirNamesAttributesAndDefaults)
{
    for (const Type& type : TYPES)
    {
        m_context = type.name;
        const TypeId tid = TypeId::LookupByName("ns3::" + type.name);
        EXPECT(tid.IsChildOf(TypeId::LookupByName("ns3::" + type.parent)));
        EXPECT(!type.constructible || tid.HasConstructor());
        for (const auto& [name, text] : type.defaults)
        {
            m_context = type.name + "::" + name;
            TypeId::AttributeInformation info;
            EXPECT(tid.LookupAttributeByName(name, &info));
            if (info.checker && !text.empty())
            {
                const auto show = [&info](const AttributeValue& value) {
                    return info.checker->CreateValidValue(value)->SerializeToString(info.checker);
                };
                EXPECT_EQ(show(*info.originalInitialValue), show(StringValue(text)));
            }
        }
    }
}

TWT_TEST(DppIsStillTheDefaultWhereItCanWork)
{
    // It starved traffic that was neither declared nor given a block or an RU to fit.
    for (bool declared : {true, false})
    {
        TwtTestBss bss({1});
        TwtHelper twt;
        twt.AddGroup(Time(), MicroSeconds(30720), MicroSeconds(4096));
        twt.SetAttribute("RuTones", UintegerValue(declared ? 52 : 106));
        std::set<uint32_t> tones;
        twt.Install(
               bss.ap,
               bss.stations,
               TwtStationProfile{"", 1, 0.05, 500, declared ? MakeCbr(9000, 50, 50) : nullptr, {}})
            ->TraceConnectWithoutContext(
                "Allocation",
                Callback<void, const TwtAllocationRecord&>(
                    [&tones](const TwtAllocationRecord& record) { tones.insert(record.tones); }));
        for (int i = 0; i < 6; ++i)
        {
            Simulator::Schedule(Seconds(1), [&bss] {
                bss.GetStation(0)->Send(Create<Packet>(1400), bss.ap->GetAddress(), 0x88b5);
            });
        }
        bss.Run(Time(), Seconds(1.2));
        EXPECT(tones == std::set<uint32_t>{declared ? 52U : 106U});
    }
}

TWT_TEST(LogComponentsKeepTheirNames)
{
    for (const char* name : {"TwtSchedulerManager",
                             "TwtStationManager",
                             "TwtGroupController",
                             "TwtGrouping",
                             "TwtApplication",
                             "TwtSink",
                             // The second release
                             "TwtAccessPoint",
                             "TwtFrameExchangeManager",
                             "TwtLegacyAp",
                             "TwtLegacyStation",
                             "TwtMultiUserScheduler",
                             "TwtPeriodProtector",
                             "TwtPowerSaveBuffer",
                             "TwtSchedulerControl",
                             "TwtSchedulerNotes",
                             "TwtSchedulerPlanning",
                             "TwtScsResponder",
                             "TwtSetupResponder",
                             "TwtSleepController",
                             "TwtStaFrameExchangeManager",
                             "TwtStationSetup",
                             "TwtTriggerTracker"})
    {
        m_context = name;
        EXPECT_EQ(LogComponent::GetComponentList()->count(name), 1);
    }
}

/// Aborts if the path or the signature is wrong.
template <typename... Arguments>
void
Connect(const std::string& path, const std::string& name, std::set<std::string>& fired)
{
    Config::ConnectWithoutContext(
        "/NodeList/*/" + path + name,
        Callback<void, Arguments...>(
            [&fired, name](Arguments... /* values */) { fired.insert(name + " "); }));
}

TWT_TEST(TraceSourcesFireAtTheirPathsWithTheirSignatures)
{
    TwtTestBss bss({1});
    bss.AddTraffic(MakeCbr(30000, 100, 50), Seconds(1)).Stop(Seconds(1.3)); // more than fits
    bss.twt.Install(bss.ap, bss.stations);
    std::set<std::string> fired;
    const std::string ap = "DeviceList/*/Mac/$ns3::TwtSchedulerManager/";
    const std::string station = "DeviceList/*/Mac/$ns3::TwtStationManager/";
    Connect<Mac48Address, uint8_t>(ap, "Accepted", fired);
    Connect<Mac48Address, uint8_t>(ap, "Ended", fired);
    Connect<const TwtAllocationRecord&>(ap, "Allocation", fired);
    Connect<const TwtTrigger&>(ap, "Trigger", fired);
    Connect<uint8_t, const TwtGroup&>(station, "Joined", fired);
    Connect<uint8_t, const TwtGroup&>(station, "Left", fired);
    Connect<bool>(station, "SetupFailed", fired);
    Connect<Ptr<const Packet>, TwtOutcome>(station, "Drop", fired);
    Connect<const TwtDeadlineTag&, uint32_t>("ApplicationList/*/$ns3::TwtApplication/",
                                             "Burst",
                                             fired);
    Connect<Ptr<const Packet>>("ApplicationList/*/$ns3::TwtApplication/", "Tx", fired);
    Connect<Ptr<const Packet>>("ApplicationList/*/$ns3::TwtSink/", "Timely", fired);
    Connect<Ptr<const Packet>>("ApplicationList/*/$ns3::TwtSink/", "Late", fired);
    Simulator::Schedule(Seconds(1.4), [&bss] { bss.GetManager(0)->Teardown(); });
    Simulator::Schedule(Seconds(1.5), [&bss] { bss.GetManager(0)->JoinGroup(9); });
    bss.Run(Time(), Seconds(1.6));
    EXPECT_EQ(std::accumulate(fired.begin(), fired.end(), std::string()),
              "Accepted Allocation Burst Drop Ended Joined Left SetupFailed Timely Trigger Tx ");
}

TWT_TEST(TheSecondReleasesTraceSourcesFireToo)
{
    TwtTestBss bss({1});
    TwtStationProfile profile;
    profile.device = TwtDeviceProfile::Esp32C6();
    TwtHelper twt;
    twt.AddRestrictedGroup(Time(), MicroSeconds(30720), MicroSeconds(4096));
    twt.SetAttribute("PrintNotes", BooleanValue(false));
    twt.SetAttribute("HoldLimit", UintegerValue(2));
    twt.Install(bss.ap, bss.stations, profile);
    bss.GetManager(0)->DeclareFlows({MakeCbr(200, 100, 1)}); // a deadline that earns a note
    for (int i = 0; i < 4; ++i)
    {
        Simulator::Schedule(Seconds(1.2), [&bss] {
            bss.ap->Send(Create<Packet>(1400), bss.stations.Get(0)->GetAddress(), 0x88b5);
        });
    }
    std::set<std::string> fired;
    const std::string ap = "DeviceList/*/Mac/$ns3::TwtSchedulerManager/";
    Connect<const std::string&>(ap, "Note", fired);
    Connect<const TwtRestrictedPeriod&>(ap, "RestrictedPeriod", fired);
    Connect<uint32_t>(ap, "FlowsDeclared", fired);
    Connect<const TwtAllocationRecord&>(ap, "DownlinkAllocation", fired);
    Connect<Ptr<const Packet>, TwtOutcome>(ap, "Drop", fired);
    Connect<bool>("DeviceList/*/Mac/", "$ns3::TwtStationManager/FlowsDeclared", fired);
    Connect<>("DeviceList/*/Phy/$ns3::TwtDeviceModel/", "Waking", fired);
    bss.Run(Time(), Seconds(1.4));
    EXPECT_EQ(std::accumulate(fired.begin(), fired.end(), std::string()),
              "$ns3::TwtStationManager/FlowsDeclared DownlinkAllocation Drop FlowsDeclared Note "
              "RestrictedPeriod Waking ");
}

TWT_TEST(StockDevicesKeepTheirDropTraces)
{
    TwtTestBss bss({1});
    CreateObject<TwtBurstDropper>()->Attach(bss.GetStation(0)->GetMac());
    std::set<std::string> fired;
    Connect<Ptr<const Packet>, TwtOutcome>("DeviceList/*/Mac/$ns3::TwtBurstDropper/",
                                           "Drop",
                                           fired);
    // A stand-in, which is installed only where ns-3 has no power save of its own
    EXPECT(TypeId::LookupByName("ns3::TwtLegacyAp").LookupTraceSourceByName("Drop"));
}

TWT_TEST(TheMacsPartsAreFoundByTheirNames)
{
    TwtTestBss bss({1});
    bss.twt.Install(bss.ap, bss.stations);
    const auto is = [](Ptr<Object> object, const char* name) {
        return bool(object->GetObject<Object>(TypeId::LookupByName(name)));
    };
    const auto ap = StaticCast<WifiNetDevice>(bss.ap)->GetMac();
    EXPECT(is(ap, "ns3::TwtTriggerSender"));
    EXPECT(is(ap->GetFrameExchangeManager(), "ns3::TwtApFem"));
    EXPECT(!is(ap->GetFrameExchangeManager(), "ns3::TwtStaFem"));
    EXPECT(is(bss.GetStation(0)->GetMac()->GetFrameExchangeManager(), "ns3::TwtStaFem"));
    EXPECT_EQ(Config::LookupMatches("/NodeList/*/DeviceList/*/Mac/$ns3::TwtTriggerSender").GetN(),
              1);
}

TWT_TEST(TheGroupSchedulerDecidesABlock)
{
    TwtGroupScheduler scheduler(MakeGroup(0, 10, 2),
                                MilliSeconds(1),
                                MakeProblem({}, 1).link,
                                CreateObject<TwtRoundRobinAllocator>());
    scheduler.Add(4, 1, 0.01, 1500);
    scheduler.Add(7, 1, 0.01, 1500);
    scheduler.Remove(0);
    scheduler.SetBacklog(0, 5, 9);
    *scheduler.GetGains(0) = 1e4;
    // Awake a fifth of the time, it may use 0.05 W.
    const TwtAllocationRecord record = scheduler.Describe(scheduler.Decide(0, 1e-3).at(0), 2, 3);
    EXPECT_EQ(TwtJoin(record.station, " ", record.backlog, " ", record.held, " ", record.power),
              "7 5 9 0.05");
    EXPECT_EQ(record.packets, GetShannonPackets(0.05 * 1e4));
    EXPECT_EQ(scheduler.GetAirtime(), 1e-3);
    EXPECT(scheduler.CanSpend(0, 0.9e-3) && !scheduler.CanSpend(0, 1e-3)); // 95 ms of its budget
}

/// Takes the whole channel for the first candidate.
class WholeChannel : public TwtAllocator
{
    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) override
    {
        const TwtRuMenu& menu = *block.menu;
        grants.push_back(
            {0, menu.Find(242, 0), 1, block.candidates[0].held, TwtRuMenu::MCS_COUNT - 1});
    }

    bool ChoosesLayout() const override
    {
        return true;
    }
};

TWT_TEST(TheExchangeSchedulerPollsTriggersAndReleases)
{
    const auto link = TwtRadio().MakeLinkModel(MilliSeconds(1));
    TwtExchangeScheduler scheduler(MakeGroup(0, 20, 10),
                                   MilliSeconds(1),
                                   link,
                                   CreateObject<WholeChannel>(),
                                   true);
    scheduler.Add(TwtDescribeFlow(3, {"", 1, 1, 50, MakeCbr(6000, 100, 100), {}}));
    const auto next = [&](double now) {
        return scheduler.Next(now, 0, [&](uint32_t station, double* gains) {
            std::fill_n(gains, 4, station == 3 ? 1e6 : 0);
        });
    };
    scheduler.GetFlow(0).reachable = false;
    scheduler.GetFlow(0).needed = true;
    EXPECT(next(0).kind == TwtStep::WAIT);
    scheduler.GetFlow(0).reachable = true;
    scheduler.GetFlow(0).needed = false;
    EXPECT(next(1e-3).kind == TwtStep::POLL);
    scheduler.Hear(0, 0, 4, 4);
    const TwtStep step = next(2e-3);
    EXPECT(step.kind == TwtStep::TRIGGER && !step.more && !scheduler.IsReleased(0));
    const TwtAllocationRecord record = scheduler.Describe(step.grants.at(0), 0, 0);
    EXPECT_EQ(TwtJoin(record.station, " ", record.tones, " ", record.packets), "3 242 4");
    scheduler.Hear(0, 4, 0, 0);
    EXPECT(next(3e-3).kind == TwtStep::RELEASE && scheduler.IsReleased(0));
}

TWT_TEST(AUsersLinkModelCanSupplyTheMenu)
{
    struct OwnLink : TwtShannonLinkModel
    {
        using TwtShannonLinkModel::TwtShannonLinkModel;

        const TwtRuMenu* GetMenu() const override
        {
            return real->GetMenu();
        }

        Ptr<TwtMcsLinkModel> real{TwtRadio().MakeLinkModel(MilliSeconds(1))};
    };

    TwtProblem problem = MakeProblem(MakeGroup(0, 20, 10));
    problem.link = Create<OwnLink>(TwtRuLayout{}, TwtPowerSet(1.0), 1e-3);
    problem.channel = Create<TwtFixedChannel>(std::vector{1e6});
    problem.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    problem.stations = {{"", 1, 1, 50, MakeBursts({{0, 7}}, 100), {}}};
    EXPECT_EQ(TwtRunSlotted(problem, {0}, TwtDraws::FromStreams(0, 1), Seconds(1))
                  .at(0)
                  .flow.Get(TwtOutcome::TIMELY),
              7);
}

TWT_TEST(NegotiationAndWakeScheduleKeepTheirMethods)
{
    const TwtAgreement terms{MakeGroup(10, 70, 5)};
    TwtNegotiation station;
    station.Wish(TwtSetupCommand::SUGGEST, terms);
    station.HearBeacon(std::nullopt, true, Time());
    EXPECT(station.MakeRequest(Time()).GetCommand() == TwtSetupCommand::SUGGEST);
    EXPECT(station.HearSetup(TwtSetupHeader::Make(TwtSetupCommand::ACCEPT,
                                                  {TwtRoundIndividual(terms.periods)},
                                                  Time()),
                             Time()) == TwtNegotiation::Effect::ACCEPTED);

    TwtWakeSchedule schedule(MilliSeconds(1), MilliSeconds(8), 2);
    schedule.HearBeacon(Time(), MilliSeconds(100));
    const auto [awake, until] = schedule.Advise(station.GetAgreements(), MilliSeconds(1));
    EXPECT(!awake && until == MilliSeconds(9));

    station.HearTeardown(TwtTeardownHeader::For(terms));
    EXPECT(station.GetAgreements().empty());
}

} // namespace

} // namespace ns3
