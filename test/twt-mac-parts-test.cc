// SPDX-License-Identifier: GPL-2.0-only

#include "../model/mac/twt-backlog-estimate.h"
#include "twt-test-problem.h"
#include "twt-test.h"

#include "ns3/twt-negotiation.h"
#include "ns3/twt-wake-schedule.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-mac-parts");

using State = TwtNegotiation::State;

TwtElement
Announce(const std::vector<uint8_t>& ids)
{
    TwtElement element;
    for (uint8_t id : ids)
    {
        element.sets.push_back(
            TwtBroadcastSet::From({MicroSeconds(10240 * id), MilliSeconds(50), MicroSeconds(2048)},
                                  id,
                                  false,
                                  Time()));
    }
    return element;
}

TWT_TEST(TheApDictatesThePlannedGroup)
{
    TwtNegotiation station;
    station.HearAnnouncement(Announce({1, 2}));
    const auto request = station.MakeRequest();
    const auto dictate = TwtAnswerRequest(request, Announce({2}));
    EXPECT(request.element.sets.at(0).command == TwtSetupCommand::REQUEST &&
           dictate.element.sets.at(0).command == TwtSetupCommand::DICTATE);
    EXPECT_EQ(dictate.dialogToken, request.dialogToken);
    EXPECT(station.HearResponse(dictate, Time()) && station.GetState() == State::ASKING);

    const auto demand = station.MakeRequest();
    EXPECT(demand.element.sets.at(0).command == TwtSetupCommand::DEMAND &&
           demand.dialogToken != request.dialogToken);
    EXPECT(station.HearResponse(TwtAnswerRequest(demand, Announce({2})), Time()) &&
           station.GetState() == State::MEMBER);
    EXPECT_EQ(station.GetId(), 2);
    EXPECT_EQ(station.GetGroup().offset, MicroSeconds(20480));
    EXPECT(!station.HearResponse(dictate, Time())); // a late copy changes nothing
}

TWT_TEST(AStrangerIsRejected)
{
    TwtNegotiation station;
    station.HearAnnouncement(Announce({1}));
    EXPECT(station.HearResponse(TwtAnswerRequest(station.MakeRequest(), std::nullopt), Time()));
    station.HearAnnouncement(Announce({1}));
    EXPECT(station.GetState() == State::REJECTED);
}

TWT_TEST(WakesForPeriodsAndBeacons)
{
    const TwtGroup group = MakeGroup(10, 70, 5);
    TwtWakeSchedule schedule(MilliSeconds(1), MilliSeconds(8), 2);
    const auto advise = [&](int ms) {
        const auto advice = schedule.Advise(group, MilliSeconds(ms));
        return TwtJoin(advice.awake ? "awake to " : "asleep to ",
                       advice.until == Time::Max() ? -1 : advice.until.GetMilliSeconds());
    };
    EXPECT_EQ(advise(0), "awake to -1"); // no beacon yet
    schedule.HearBeacon(Time(), MilliSeconds(100));
    EXPECT_EQ(advise(1), "asleep to 9");
    EXPECT_EQ(advise(9), "awake to 15");
    EXPECT_EQ(advise(85), "asleep to 99");
    EXPECT_EQ(advise(99), "awake to 108");
    schedule.HearBeacon(MilliSeconds(100), MilliSeconds(100));
    EXPECT_EQ(advise(101), "asleep to 149");
    EXPECT_EQ(advise(208), "asleep to 219"); // one missed
    EXPECT_EQ(advise(399), "awake to -1");   // two missed
}

TWT_TEST(ReportsBecomePacketCounts)
{
    TwtBacklogEstimate backlog(1566, MilliSeconds(30));
    for (uint32_t packets = 1; packets <= 41; ++packets)
    {
        backlog.Hear(Time(), packets, 0, (packets * 1566 + 255) / 256, false);
        EXPECT_EQ(backlog.Get(Time()), packets);
    }
    // Five were queued, two of which came in this PPDU; another TID holds one.
    backlog.Hear(Time(), 100, 0, 31, true);
    backlog.Hear(Time(), 100, 0, 31, true);
    backlog.Hear(Time(), 100, 5, 7, false);
    EXPECT_EQ(backlog.Get(MilliSeconds(29)), 4);
    EXPECT_EQ(backlog.Get(MilliSeconds(30)), 0);
}

} // namespace

} // namespace ns3
