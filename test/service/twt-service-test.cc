// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test-view.h"
#include "../support/twt-test.h"

#include "ns3/twt-radio.h"
#include "ns3/twt-service-policy.h"

#include <array>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-service");

/// Members of a group that is awake for 4 ms in every 20, whose steps a test asks for.
struct Group
{
    Group(const char* allocator, uint32_t count, double deadline, double budget = 1)
        : policy(TwtServicePolicy::Make({MakeGroup(0, 20, 4),
                                         MilliSeconds(1),
                                         TwtRadio().MakeLinkModel(MilliSeconds(1)),
                                         ObjectFactory(allocator).Create<TwtAllocator>()})),
          view(count, 4)
    {
        for (uint32_t i = 0; i < count; ++i)
        {
            policy->Add({i, 1, budget, 1500, deadline});
            view.members[i].gain = 1e6;
        }
    }

    /// The step at a time in microseconds, in words.
    std::string Next(int us)
    {
        nowUs = us;
        step =
            policy->Next(us * 1e-6, us / 20000 * 0.02, view); // NOLINT(bugprone-integer-division)
        std::string text = std::array{"wait", "poll", "data", "end"}.at(step.kind);
        for (uint32_t i = 0; i < view.members.size(); ++i)
        {
            text += step.Grants(i)          ? TwtJoin(" ", i)
                    : step.EndsPeriodFor(i) ? TwtJoin(" -", i)
                                            : "";
        }
        return text;
    }

    /// A member's response to the last step.
    void Report(uint32_t member, uint32_t delivered, uint32_t left)
    {
        view.members[member].backlog = {left, left, left, (nowUs + 100) * int64_t{1000}};
        policy->NotifyResponse(member, delivered, left, left);
    }

    std::unique_ptr<TwtServicePolicy> policy;
    TwtTestView view;
    TwtServiceStep step;
    int nowUs{0};
};

const char* const ALLOCATORS[] = {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"};

TWT_TEST(BothPoliciesPollServeAndEndThePeriod)
{
    for (const char* allocator : ALLOCATORS)
    {
        m_context = allocator;
        Group group(allocator, 2, 0.1);
        EXPECT_EQ(group.Next(20000), "poll 0 1");
        group.Report(0, 0, 1);
        group.Report(1, 0, 0);
        group.view.members[1].pending = true;
        EXPECT_EQ(group.Next(20200), "data 0");
        EXPECT(group.step.direction == TwtDirection::UPLINK);
        EXPECT_EQ(group.step.grants.at(0).packets, 1);
        group.Report(0, 1, 0);
        group.view.members[1].pending = false;
        EXPECT_EQ(group.Next(21100), "end -0 -1");
        EXPECT_EQ(group.Next(40000), "poll 0 1");
    }
}

TWT_TEST(NoPeriodEndsForAMemberThatCannotWait)
{
    // A packet that came just after an early end would have to last for 20 + 4 ms.
    for (const char* allocator : ALLOCATORS)
    {
        for (const auto& [deadline, pending, ends] :
             {std::tuple{0.0241, false, true}, {0.0239, false, false}, {0.0241, true, false}})
        {
            m_context = TwtJoin(allocator, ", ", deadline, ", ", pending);
            Group group(allocator, 1, deadline);
            group.view.members[0].pending = pending;
            EXPECT_EQ(group.Next(20000), "poll 0");
            group.Report(0, 0, 0);
            EXPECT_EQ(group.Next(20200), ends ? "end -0" : "wait");
        }
    }
}

TWT_TEST(AGrantForWhatWasLeftIsNotTheLastTrigger)
{
    // Its response may report what has come since, which would else wait a period, and so on.
    Group group("ns3::TwtAdaptiveAllocator", 1, 0.1);
    EXPECT_EQ(group.Next(23000), "poll 0");
    group.Report(0, 0, 1);
    EXPECT_EQ(group.Next(40000), "data 0");
    EXPECT(group.step.more);
}

TWT_TEST(AReportThatMayHideAPacketIsAskedAgainBeforeThePeriodEnds)
{
    // Above 17,408 bytes the Queue Size subfield has steps of 2,048, or more than a packet.
    for (const auto& [spare, next] : {std::pair{0, "poll 0"}, {1, "end -0"}})
    {
        Group group("ns3::TwtAdaptiveAllocator", 0, 0.1);
        TwtFlowSpec flow{0, 1, 1, 1500, 0.1};
        flow.declared = false;
        group.policy->Add(flow);
        group.view = TwtTestView(1, 4);
        group.view.members[0].gain = 1e6;
        EXPECT_EQ(group.Next(20000), "poll 0");
        group.Report(0, 0, 12);
        EXPECT_EQ(group.Next(20200), "data 0");
        group.policy->NotifyResponse(0, group.step.grants.at(0).packets - spare, 0, 1);
        EXPECT_EQ(group.Next(22500), next);
    }
}

TWT_TEST(BlocksHaveOneAllocationEachAndTheLastSaysSo)
{
    Group group("ns3::TwtDppAllocator", 2, 0.01);
    group.view.members[0].backlog = {50, 50, 50, 0};
    group.view.members[1].status.tids = 0;
    for (int block = 0; block < 4; ++block)
    {
        EXPECT_EQ(group.Next(block * 1000), block < 3 ? "data 0" : "data 0 -1");
        EXPECT_NEAR(group.step.until, (block + 1) * 1e-3, 1e-12);
    }
    // With 600 us left, even MCS 11 does not fit: 54 us and 32 symbols, beside 104 us of frames.
    EXPECT_EQ(group.Next(23400), "wait");
    EXPECT_EQ(group.Next(43300), "data 0 -1");
    EXPECT_IN(group.step.grants.at(0).mcs, 10, 11);
}

TWT_TEST(AMemberWithoutAnRuGetsTheReason)
{
    for (const char* allocator : ALLOCATORS)
    {
        m_context = allocator;
        Group group(allocator, 4, 0.01);
        group.Next(0);
        for (uint32_t i = 0; i < 4; ++i)
        {
            group.Report(i, 0, i == 1 ? 0 : 5);
        }
        group.view.members[2].gain = 1;
        group.policy->GetAccount(3).Charge(1);
        EXPECT_EQ(group.Next(200), "data 0");
        const auto mentions = [&group](uint32_t member, const char* words) {
            return std::string(group.policy->ExplainNoGrant(member)).find(words) !=
                   std::string::npos;
        };
        EXPECT(mentions(1, "not known to hold"));
        EXPECT(mentions(2, "on its channel"));
        EXPECT(mentions(3, "power budget"));
    }
}

TWT_TEST(TheContinuousClockByHand)
{
    // In seconds: exchanges of one user take 3 beside their PPDU, polls 2 and an end 1.5.
    const TwtRuLayouts::Timing timing{{0, 3}, {0, 2}, 1.5, 1};
    const auto clock = TwtStepClock::MakeContinuous({Seconds(10), Seconds(100), Seconds(20)},
                                                    timing,
                                                    2,
                                                    115'000'000'000);
    clock->AddMember({{}, 0});
    clock->AddMember({{}, 0});
    TwtServiceStep step{TwtServiceStep::DATA, TwtDirection::UPLINK, {{1}}, 4, false, {}};
    EXPECT_EQ(clock->GetNow().time, 11);
    EXPECT_EQ(clock->GetTicks(step).value().first, 12e6);
    EXPECT_EQ(clock->GetTicks(step).value().last, 16e6);
    clock->Advance(step); // member 0 sleeps from 11.5
    EXPECT_EQ(clock->GetNow().time, 18);
    clock->Advance({TwtServiceStep::WAIT, TwtDirection::UPLINK, {}, 0, true, {}, 30});
    EXPECT_EQ(clock->GetNow().time, 111);
    EXPECT(!clock->GetTicks(step)); // it would end at 118
    step.more = true;
    clock->Advance(step);
    EXPECT(clock->GetTimeNs() == INT64_MAX);
    EXPECT_EQ(clock->Finish(0).asleep, 115 - 1.5 - 5);
    EXPECT_EQ(clock->Finish(1).asleep, 115 - 20 - 5);
}

} // namespace

} // namespace ns3
