// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-agreement.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-stagger.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-schedule");

TWT_TEST(FirstClashMatchesBruteForce)
{
    std::mt19937 random(1);
    int clashes = 0;
    for (int round = 0; round < 3000; ++round)
    {
        int offset[2];
        int interval[2];
        int duration[2];
        TwtGroup groups[2];
        const int factor = Draw(random, 1, 8);
        for (int i : {0, 1})
        {
            offset[i] = Draw(random, 0, 100);
            interval[i] = factor * Draw(random, 1, 20);
            duration[i] = Draw(random, 1, std::min(3, interval[i]));
            groups[i] = {MicroSeconds(offset[i]),
                         MicroSeconds(interval[i]),
                         MicroSeconds(duration[i])};
        }
        const auto awake = [&](int i, int t) {
            return t >= offset[i] && (t - offset[i]) % interval[i] < duration[i];
        };
        int expected = -1;
        for (int t = 0; expected < 0 && t < 200 + interval[0] * interval[1]; ++t)
        {
            expected = awake(0, t) && awake(1, t) ? t : -1;
        }
        clashes += expected >= 0 ? 1 : 0;
        EXPECT_EQ(TwtFindClash(groups[0], groups[1]).value_or(-1), expected);
    }
    EXPECT_IN(clashes, 500, 2800);
}

TWT_TEST(OnePeriodASecondMayNotBeSkipped)
{
    // 33 intervals of 30 ms fit a second.
    for (int64_t period = 0; period < 70; ++period)
    {
        EXPECT_EQ(TwtSkipRule::MaySkip(period * 30'000'000 + 5'000'000, 30'000'000),
                  period != 0 && period != 33 && period != 66);
    }
    EXPECT(!TwtSkipRule::MaySkip(2'000'000'000, 2'000'000'000));
    EXPECT_EQ(TwtSkipRule(500'000).GetCutoffNs(30'000'000), 29'490'000);
    EXPECT_EQ(
        TwtSkipRule(MicroSeconds(500), MicroSeconds(10)).GetEarliestStart(MicroSeconds(29490)),
        MilliSeconds(30));
}

TWT_TEST(SlowDriftIsFound)
{
    // The second gains 1 us a period on a gap of 29.999 s: 29,999,001 periods to a clash.
    const TwtGroup a{Seconds(30), Seconds(60), MilliSeconds(1)};
    const TwtGroup b{Seconds(0), MicroSeconds(60'000'001), MilliSeconds(1)};
    EXPECT_EQ(TwtFindClash(a, b).value_or(0), 30e6 + 29'999'001 * 60e6);
}

TWT_TEST(BadGroupsAreRefused)
{
    const auto check = [](const std::vector<TwtGroup>& groups) {
        TwtAirSchedule::Round(groups, MilliSeconds(1));
    };
    EXPECT_REFUSED(check({MakeGroup(2, 30, 7), MakeGroup(10, 20, 1), MakeGroup(12, 50, 2)}),
                   "group 1 and group 3 overlap, first at 62 ms");
    EXPECT_REFUSED(check({MakeGroup(0, 10, 5), MakeGroup(5, 10, 5)}), "once rounded");
    EXPECT_REFUSED(check({}), "no TWT group");
    EXPECT_REFUSED(check({MakeGroup(0, 10, 0)}), "less than one block");
    EXPECT_REFUSED(check({MakeGroup(0, 10, 11)}), "more than its interval");
    EXPECT_REFUSED(check({MakeGroup(0, 1000, 262)}), "at most 261.12 ms");
}

TWT_TEST(PaperScheduleIsRounded)
{
    const auto air =
        TwtAirSchedule::Round({MakeGroup(2, 30, 7), MakeGroup(16, 150, 2), MakeGroup(10, 90, 5)},
                              MilliSeconds(1));
    const int expected[3][3] = {{2048, 30000, 7168}, {16384, 150000, 2048}, {10240, 90000, 5120}};
    for (int i = 0; i < 3; ++i)
    {
        EXPECT_EQ(air.groups[i].offset.GetMicroSeconds(), expected[i][0]);
        EXPECT_EQ(air.groups[i].interval.GetMicroSeconds(), expected[i][1]);
        EXPECT_EQ(air.groups[i].duration.GetMicroSeconds(), expected[i][2]);
    }
    EXPECT(!air.longUnit);
    EXPECT_EQ(air.notes.front(),
              "group 1 rounded for the air: offset 2 ms to 2.048 ms, duration 7 ms to 7.168 ms");
}

TWT_TEST(LongAndUnbrokenPeriodsAreRounded)
{
    const auto lengthy = TwtAirSchedule::Round({MakeGroup(0, 200, 100)}, MilliSeconds(1));
    EXPECT(lengthy.longUnit);
    EXPECT_EQ(lengthy.groups[0].duration.GetMicroSeconds(), 98 * 1024);
    const auto unbroken = TwtAirSchedule::Round({MakeGroup(0, 1, 1)}, MilliSeconds(1));
    EXPECT_EQ(unbroken.groups[0].interval.GetMicroSeconds(), 1024);
    EXPECT(TwtAirSchedule::Round({MakeGroup(0, 32, 32)}, MilliSeconds(1)).notes.empty());
}

TWT_TEST(WakeTimeKeepsOneTimeline)
{
    std::mt19937 random(2);
    for (int round = 0; round < 3000; ++round)
    {
        const int longest = round % 2 == 0 ? 70'000 : 60'000'000;
        const TwtGroup asked{MicroSeconds(Draw(random, 0, 100'000'000)),
                             MicroSeconds(Draw(random, 2000, longest)),
                             MilliSeconds(1)};
        const TwtGroup group = TwtAirSchedule::Round({asked}, MilliSeconds(1)).groups[0];
        EXPECT_NEAR(group.interval.GetSeconds() / asked.interval.GetSeconds(), 1, 4e-5);
        // Built at any time, across wraps of the field, and received up to 3 s later.
        const Time built = MicroSeconds(Draw(random, 0, 400'000'000));
        const Time start = TwtDecodeWakeTime(TwtEncodeWakeTime(group, built),
                                             built + MilliSeconds(Draw(random, 0, 3000)));
        EXPECT_EQ((start - group.offset).GetNanoSeconds() % group.interval.GetNanoSeconds(), 0);
    }
}

TWT_TEST(AFrameNamesNoStartBeyondTheNext)
{
    // Starts 150 ms apart meet the field's steps of 1,024 us only every 9.6 s.
    const TwtGroup group{MicroSeconds(1'040'384), MilliSeconds(150), MicroSeconds(2048)};
    for (Time now; now < Seconds(80); now += MicroSeconds(102400))
    {
        const Time named = TwtDecodeWakeTime(TwtEncodeWakeTime(group, now), now);
        EXPECT(named <= Max(now + group.interval, group.offset));
        EXPECT(named == group.GetLastStart(named));
    }
}

TWT_TEST(StaggeringTakesTheLeastDelayThatClears)
{
    std::mt19937 random(7);
    int cleared = 0;
    for (int round = 0; round < 300; ++round)
    {
        const auto draw = [&random] {
            return TwtGroup{MicroSeconds(1024 * Draw(random, 0, 30)),
                            MilliSeconds(10 * Draw(random, 1, 4)),
                            MicroSeconds(256 * Draw(random, 1, 20))};
        };
        const TwtGroup own = draw();
        const std::vector<TwtGroup> others{draw(), draw()};
        for (int64_t us = 0; us < own.interval.GetMicroSeconds(); us += 1024)
        {
            const TwtGroup moved{own.offset + MicroSeconds(us), own.interval, own.duration};
            const bool clashes = TwtFindClash(moved, others[0]) || TwtFindClash(moved, others[1]);
            EXPECT_EQ(TwtOverlap({moved}, others), clashes);
            if (!clashes)
            {
                EXPECT_EQ(TwtFindStagger({own}, others).GetMicroSeconds(), us);
                cleared += us > 0 ? 1 : 0;
                break;
            }
        }
    }
    EXPECT_IN(cleared, 100, 300);
    // Periods too long to clear start half an interval apart.
    const TwtGroup wide{Time(), MicroSeconds(51200), MicroSeconds(40960)};
    EXPECT_EQ(TwtFindStagger({wide}, {wide}).GetMicroSeconds(), 25600);
}

} // namespace

} // namespace ns3
