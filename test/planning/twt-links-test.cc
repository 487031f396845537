// SPDX-License-Identifier: GPL-2.0-only

// The logic of multi-link TWT that needs no multi-link device, and so runs on every release.

#include "../../model/frames/twt-link-information.h"
#include "../../model/mac/policy/twt-multi-link-policy.h"
#include "../../model/mac/policy/twt-planning-policy.h"
#include "../../model/planning/twt-link-planner.h"
#include "../../model/schedule/twt-link-use.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-scenario.h"
#include "ns3/twt-setup-header.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-links");

constexpr TwtTidBitmaps ALL{};
constexpr TwtTidBitmaps NONE{0, 0};
constexpr TwtTidBitmaps LOW{0x0f, 0x0f};
constexpr TwtTidBitmaps HIGH{0xf0, 0xf0};

TwtAgreement
MakeAgreement(uint8_t link, int offset, int duration, bool trigger = false)
{
    TwtAgreement agreement{MakeGroup(offset, 20, duration), true, link, trigger};
    agreement.periods.link = link;
    return agreement;
}

Ptr<TwtTraffic>
MakeBulk()
{
    return CreateObject<TwtSaturatedTraffic>();
}

Ptr<TwtTraffic>
MakeControl()
{
    const auto flow = MakeCbr(200, 10, 15);
    flow->SetAttribute("UserPriority", UintegerValue(6));
    return flow;
}

/// One link of 20 MHz, which carries about 104 packets in 10 ms, with each station's flows.
TwtProblem
MakeLink(const std::vector<std::vector<Ptr<TwtTraffic>>>& stations, double loss = 65)
{
    TwtScenario scenario;
    scenario.loss = loss;
    scenario.fading = nullptr;
    scenario.groups = {};
    scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
    for (const auto& flows : stations)
    {
        scenario.stations.push_back({"", 1, 1, 500, flows.front(), {}});
        scenario.stations.back().moreTraffic.assign(flows.begin() + 1, flows.end());
    }
    return scenario.MakeProblem();
}

/// Each station's links as digits, with a space between stations.
std::string
Show(const std::vector<TwtTidToLink>& stations)
{
    std::string text;
    for (const TwtTidToLink& links : stations)
    {
        text += text.empty() ? "" : " ";
        for (std::size_t link = 0; link < links.size(); ++link)
        {
            text += links[link].IsEmpty() ? "" : std::to_string(link);
        }
    }
    return text;
}

std::vector<TwtTidToLink>
PlanLinks(const std::vector<std::vector<Ptr<TwtTraffic>>>& stations, std::size_t links = 2)
{
    return TwtPlanLinks(std::vector(links, MakeLink(stations)),
                        std::vector(stations.size(), TwtTidToLink(links)));
}

TWT_TEST(AFrameNamesTheLinkOfItsTerms)
{
    TwtSetupHeader setup =
        TwtSetupHeader::Make(TwtSetupCommand::ACCEPT, MakeAgreement(0, 0, 4), {});
    const auto read = [&setup](std::optional<uint8_t> element) {
        Packet body;
        body.AddHeader(setup);
        if (element)
        {
            TwtAddLinkInformation(body, *element);
        }
        return TwtReadSetup(body, 1).value().GetAgreement({}).periods.link;
    };
    EXPECT_EQ(read(std::nullopt), 1); // the one that carried it
    EXPECT_EQ(read(9), 9);
    setup.element.individual->links = 0b100;
    EXPECT_EQ(read(std::nullopt), 2);

    Packet body;
    TwtAddLinkInformation(body, 2);
    std::array<uint8_t, 5> bytes{};
    EXPECT_EQ(body.CopyData(bytes.data(), 9), 5);
    EXPECT((bytes == std::array<uint8_t, 5>{255, 3, 133, 4, 0})); // an extended element, ID 133
}

TWT_TEST(ARadioDozesOnlyIfLinksWithAgreementsCarryAllItsTids)
{
    const std::vector agreements{MakeAgreement(1, 0, 4)};
    EXPECT(!TwtLinkUse::Find(0, {ALL, ALL}, {}).dozes);
    EXPECT(TwtLinkUse::Find(0, {ALL, ALL}, agreements).dozes);
    EXPECT(TwtLinkUse::Find(0, {LOW, ALL}, agreements).dozes);
    EXPECT(!TwtLinkUse::Find(1, {ALL, ALL}, agreements).dozes);
    const TwtLinkUse active = TwtLinkUse::Find(0, {ALL, HIGH}, agreements);
    EXPECT(!active.dozes && active.tids == LOW);
    EXPECT(!active.takesGroupFrames && active.otherAgreements == 1);
    EXPECT(TwtLinkUse::Find(1, {ALL, HIGH}, agreements).takesGroupFrames);
}

TWT_TEST(LinksTakeTurnsAtTheDownlinkByTheirPeriods)
{
    const auto getTurns = [](const std::vector<TwtAgreement>& agreements, int ms) {
        std::string links;
        for (uint8_t link : {0, 1})
        {
            const auto use = TwtLinkUse::Find(link, {ALL, ALL}, agreements, {}, MilliSeconds(ms));
            links += use.downlinkNow == 0xff ? std::to_string(link) : "";
        }
        return links;
    };
    const std::vector apart{MakeAgreement(0, 0, 4), MakeAgreement(1, 10, 4)};
    EXPECT_EQ(getTurns(apart, 21), "0");
    EXPECT_EQ(getTurns(apart, 25), "1"); // whose period is the next
    EXPECT_EQ(getTurns(apart, 31), "1");
    EXPECT_EQ(getTurns(apart, 35), "0");
    EXPECT_EQ(TwtLinkUse::FindNextChange(apart, MilliSeconds(21)), MilliSeconds(24));
    EXPECT_EQ(TwtLinkUse::FindNextChange(apart, MilliSeconds(25)), MilliSeconds(30));
    EXPECT_EQ(TwtLinkUse::FindNextChange({apart.front()}, Time()), Time::Max());
    const std::vector triggered{MakeAgreement(0, 0, 8, true), MakeAgreement(1, 4, 8, true)};
    EXPECT_EQ(getTurns(triggered, 25), "01");
    EXPECT_EQ(TwtLinkUse::Find(0, {ALL, ALL}, triggered, {}, MilliSeconds(25)).sharers, 0b10);
    EXPECT_EQ(TwtLinkUse::Find(0, {ALL, ALL}, triggered, {}, MilliSeconds(22)).sharers, 0);
    EXPECT_EQ(TwtLinkUse::Find(0, {LOW, HIGH}, triggered, {}, MilliSeconds(25)).sharers, 0);
}

TWT_TEST(EveryMappedTidHasALinkAndNoOtherHas)
{
    std::mt19937 random(1);
    const auto drawTids = [&random] {
        return TwtTidBitmaps{static_cast<uint8_t>(random()), static_cast<uint8_t>(random())};
    };
    for (int round = 0; round < 2000; ++round)
    {
        m_context = TwtJoin("round ", round);
        const TwtTidToLink mapping{drawTids(), drawTids(), drawTids()};
        const TwtTidToLink served{drawTids(), drawTids(), drawTids()};
        std::vector<TwtAgreement> agreements;
        for (int i = Draw(random, 1, 3); i > 0; --i)
        {
            agreements.push_back(MakeAgreement(Draw(random, 0, 2),
                                               Draw(random, 0, 19),
                                               Draw(random, 1, 8),
                                               random() % 2 == 0));
        }
        const Time now = MilliSeconds(Draw(random, 0, 60));
        TwtTidBitmaps reached = NONE;
        uint8_t sendable = 0;
        int groupLinks = 0;
        for (uint8_t link = 0; link < 3; ++link)
        {
            const auto use = TwtLinkUse::Find(link, mapping, agreements, served, now);
            EXPECT((use.tids & ~mapping[link]).IsEmpty());
            EXPECT_EQ(use.downlinkNow & ~use.tids.downlink, 0);
            EXPECT(!use.dozes || use.tids.IsEmpty());
            reached = reached | use.tids;
            sendable |= use.downlinkNow;
            groupLinks += use.takesGroupFrames ? 1 : 0;
        }
        EXPECT(reached == (mapping[0] | mapping[1] | mapping[2]));
        EXPECT_EQ(+sendable, +reached.downlink);
        EXPECT_EQ(groupLinks, 1);
    }
}

TWT_TEST(ThePlannerWakesAsFewRadiosAsTheLoadNeeds)
{
    const auto light = MakeCbr(1500, 100, 100);
    const auto half = MakeCbr(75'000, 10, 50);
    EXPECT_EQ(Show(PlanLinks({{light}}, 3)), "0");
    EXPECT_EQ(Show(PlanLinks({{half}, {half}, {light}})), "0 1 0");
    EXPECT_EQ(Show(PlanLinks({{MakeCbr(150'000, 10, 50)}}, 3)), "01");
    EXPECT_EQ(Show(PlanLinks({{MakeBulk()}}, 3)), "012");
    EXPECT_EQ(Show(PlanLinks({{MakeBulk()}, {MakeBulk()}, {MakeBulk()}, {MakeBulk()}})), "0 1 0 1");
}

TWT_TEST(ThePlannerKeepsDeadlinesApartFromBulkFlows)
{
    EXPECT_EQ(Show(PlanLinks({{MakeBulk()}, {MakeControl()}, {MakeControl()}})), "1 0 0");
    const TwtTidToLink both = PlanLinks({{MakeBulk(), MakeControl()}}).front();
    EXPECT((both == TwtTidToLink{{0, 1 << 6}, {0, 1}}));
}

TWT_TEST(ThePlannerLeavesOutLinksThatAreMuchSlowerOrTooWeakForTriggers)
{
    const auto plan = [](Ptr<TwtTraffic> flow, double loss) {
        const std::vector<std::vector<Ptr<TwtTraffic>>> stations(flow->GetBacklog() > 0 ? 1 : 2,
                                                                 {flow});
        return Show(TwtPlanLinks({MakeLink(stations, loss), MakeLink(stations)},
                                 std::vector(stations.size(), TwtTidToLink(2))));
    };
    // A watt is 124 dB above the noise. MCS 9 needs about 29 dB, MCS 3 about 11, and MCS 0 about 2.
    EXPECT_EQ(plan(MakeBulk(), 94), "01");
    EXPECT_EQ(plan(MakeBulk(), 111), "1");
    EXPECT_EQ(plan(MakeControl(), 111), "1 0");
    EXPECT_EQ(plan(MakeControl(), 118), "1 1");
}

TWT_TEST(ThePlannerObeysMappingsGroupsAndItsLastChoice)
{
    std::vector problems(2, MakeLink({{MakeControl()}, {MakeControl()}}));
    // TID 6 must take link 1. The others have only link 0, whose radio would else never sleep.
    EXPECT_EQ(Show(TwtPlanLinks(problems, {{LOW, HIGH}, {NONE, ALL}})), "01 1");
    const std::vector<TwtTidToLink> open(2, {ALL, ALL});
    EXPECT_EQ(Show(TwtPlanLinks(problems, open)), "0 1");
    EXPECT_EQ(Show(TwtPlanLinks(problems, open, {{NONE, ALL}, {NONE, ALL}})), "1 1");
    problems[1].groups = {MakeGroup(0, 10, 4)};
    EXPECT_EQ(Show(TwtPlanLinks(problems, open)), "1 1");
}

TWT_TEST(ChangingOneLinksGroupsLeavesTheOthersMembers)
{
    const auto onLink = [](uint8_t link, int offset) {
        TwtGroup group = MakeGroup(offset, 20, 4);
        group.link = link;
        return group;
    };
    TwtLinkSchedules schedules;
    schedules.SetTids({{ALL, NONE}, {NONE, ALL}, {ALL, ALL}});
    const TwtSchedule whole{{onLink(0, 0), onLink(0, 5), onLink(1, 10)}, {{1}, {2}, {0, 2}}};
    const TwtSchedule joined =
        schedules.Join({TwtSchedule{{MakeGroup(1, 20, 4)}, {{0}, {0}, {0}}}, std::nullopt}, whole);
    EXPECT((joined.groups == std::vector{onLink(0, 1), onLink(1, 10)}));
    EXPECT((joined.memberships == std::vector<std::vector<uint32_t>>{{0}, {1}, {0, 1}}));
}

TWT_TEST(EachLinkGetsAPlanForItsOwnFlows)
{
    TwtProblem problem = MakeLink({{MakeBulk(), MakeControl()}, {MakeControl()}});
    const auto policy = CreateObject<TwtMultiLinkPolicy>();
    policy->Connect({[&problem] { return problem; },
                     [&problem] { return std::cref(problem.stations); },
                     [](const std::string& /* note */) {},
                     0,
                     [&problem](uint8_t /* link */) { return problem; }});
    policy->SetPolicies({CreateObject<TwtPlanningPolicy>(), CreateObject<TwtPlanningPolicy>()});
    TwtApObservation observation;
    observation.links = 2;
    observation.schedule.memberships.resize(2);
    observation.stations.resize(2);
    for (TwtStationStatus& station : observation.stations)
    {
        station.links = {ALL, ALL};
    }
    observation.previous = observation.stations;
    const TwtSchedule schedule = policy->Start(observation).value();
    policy->Dispose();

    EXPECT_EQ(Show(schedule.servedTids), "01 0");
    EXPECT(schedule.memberships[0].size() == 2 && schedule.memberships[1].size() == 1);
    for (const auto& groups : schedule.memberships)
    {
        for (uint32_t place : groups)
        {
            const TwtGroup& group = schedule.groups.at(place);
            EXPECT(group.link == 0 ? group.interval < MilliSeconds(15)
                                   : group.duration * 10 > group.interval * 9);
        }
    }
}

} // namespace

} // namespace ns3
