// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/ap/twt-backlog-estimate.h"
#include "../../model/mac/ap/twt-membership.h"
#include "../../model/mac/ap/twt-terms.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-negotiation.h"
#include "ns3/twt-wake-schedule.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-mac-parts");

using State = TwtNegotiation::State;
using Effect = TwtNegotiation::Effect;
using Command = TwtSetupCommand;

TwtAgreement
MakeMembership(uint8_t id)
{
    return {{MicroSeconds(10240 * id), MilliSeconds(50), MicroSeconds(2048)}, false, id};
}

TwtNegotiation
MakeAsking()
{
    TwtNegotiation station;
    station.HearBeacon(TwtSetupHeader::Make(Command::ACCEPT, MakeMembership(1), Time()).element,
                       true,
                       Time());
    return station;
}

TwtSetupHeader
Answer(const TwtSetupHeader& request, const std::optional<TwtAgreement>& offer)
{
    const auto [command, terms] =
        TwtAnswerRequest(request.GetCommand(), request.GetAgreement(Time()), offer);
    return TwtSetupHeader::Make(command, terms, Time());
}

TWT_TEST(TheApDictatesThePlannedGroup)
{
    TwtNegotiation station = MakeAsking();
    const auto request = station.MakeRequest(Time());
    const auto dictate = Answer(request, MakeMembership(2));
    EXPECT(request.GetCommand() == Command::REQUEST && dictate.GetCommand() == Command::DICTATE);
    EXPECT(station.HearSetup(dictate, Time()) == Effect::COUNTERED);

    const auto demand = station.MakeRequest(Time());
    EXPECT(demand.GetCommand() == Command::DEMAND && demand.dialogToken != request.dialogToken);
    EXPECT(station.HearSetup(Answer(demand, MakeMembership(2)), Time()) == Effect::ACCEPTED);
    EXPECT(station.GetAgreements().at(0).HasSameTerms(MakeMembership(2)));
    EXPECT(station.HearSetup(dictate, Time()) == Effect::NONE); // a late copy changes nothing

    station.Withdraw();
    EXPECT(station.HearSetup(Answer(demand, MakeMembership(2)), Time()) == Effect::UNWANTED);
}

TWT_TEST(AStrangerIsRejected)
{
    TwtNegotiation station = MakeAsking();
    EXPECT(station.HearSetup(Answer(station.MakeRequest(Time()), std::nullopt), Time()) ==
           Effect::REFUSED);
    station.HearBeacon(TwtSetupHeader::Make(Command::ACCEPT, MakeMembership(1), Time()).element,
                       true,
                       Time());
    EXPECT(station.GetState() == State::REJECTED);
}

TWT_TEST(BothSidesEndUpAgreedWhateverIsLost)
{
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round)
    {
        m_context = TwtJoin("round ", round);
        TwtMembership ap;
        TwtNegotiation station;
        Time now;
        for (int step = 0; step < 60; ++step)
        {
            if (const int group = Draw(random, 0, 9); step < 20 && group < 4)
            {
                ap.Want(group == 0 ? std::nullopt : std::optional(MakeMembership(group)));
            }
            if (const auto errand = ap.GetErrand())
            {
                now = ap.GetChance(now + MilliSeconds(1));
                const auto& held = station.GetAgreements();
                const bool awake =
                    held.empty() || std::any_of(held.begin(), held.end(), [now](const auto& a) {
                        return a.GetPeriodEnd(now) > now;
                    });
                const bool heard = awake && (step >= 20 || Draw(random, 0, 2) > 0);
                const bool acknowledged = heard && (step >= 20 || Draw(random, 0, 2) > 0);
                if (heard && errand->teardown)
                {
                    station.HearTeardown(TwtTeardownHeader::For(errand->agreement));
                }
                else if (heard)
                {
                    station.HearSetup(TwtSetupHeader::Make(Command::ACCEPT, errand->agreement, now),
                                      now);
                }
                errand->teardown ? ap.NotifyTeardown(errand->agreement, acknowledged)
                                 : ap.NotifyAccept(errand->agreement, false, acknowledged);
            }
        }
        EXPECT(!ap.GetErrand());
        EXPECT_EQ(station.GetAgreements().size(), ap.GetWanted() ? 1 : 0);
        EXPECT(station.GetAgreements().empty() ||
               station.GetAgreements().back().HasSameTerms(ap.GetCurrent().value()));
    }
}

TWT_TEST(WakesForPeriodsAndBeacons)
{
    TwtWakeSchedule schedule(MilliSeconds(1), MilliSeconds(8), 2);
    const auto advise = [&](int ms) {
        const auto advice = schedule.Advise({{MakeGroup(10, 70, 5)}}, MilliSeconds(ms));
        return TwtJoin(advice.awake ? "awake to " : "asleep to ",
                       advice.until == Time::Max() ? -1 : advice.until.GetMilliSeconds());
    };
    EXPECT_EQ(advise(0), "awake to -1"); // no beacon yet
    schedule.HearBeacon(Time(), MilliSeconds(100));
    EXPECT_EQ(advise(1), "asleep to 9");
    EXPECT_EQ(advise(9), "awake to 15");
    schedule.EndPeriod(MilliSeconds(12));
    EXPECT_EQ(advise(12), "asleep to 79");
    EXPECT_EQ(advise(85), "asleep to 99");
    EXPECT_EQ(advise(99), "awake to 108");
    schedule.HearBeacon(MilliSeconds(100), MilliSeconds(100));
    EXPECT_EQ(advise(101), "asleep to 149");
    EXPECT_EQ(advise(208), "asleep to 219"); // one missed
    EXPECT_EQ(advise(399), "awake to -1");   // two missed
}

TWT_TEST(ReportsBecomePacketCounts)
{
    TwtBacklogEstimate backlog;
    backlog.Declare(1500, MilliSeconds(30));
    for (uint32_t packets = 1; packets <= 500; ++packets)
    {
        backlog.Hear(Time(), packets, 0, TwtQueueSize::From(packets * 1566), 0);
        const auto [least, most] = backlog.Get(Time());
        EXPECT(least <= packets && packets <= most);
        EXPECT_IN(most - least,
                  0,
                  packets <= 11   ? 0
                  : packets <= 94 ? 1
                                  : 21); // steps of 256, 2,048 and 32,768 bytes
    }
    // Five were queued, two of which came in this PPDU; another TID holds one.
    backlog.Hear(Time(), 1000, 0, TwtQueueSize::From(5 * 1566), 1566);
    backlog.Hear(Time(), 1000, 0, TwtQueueSize::From(5 * 1566), 1566);
    backlog.Hear(Time(), 1000, 5, TwtQueueSize::From(1566), 0);
    EXPECT_EQ(backlog.Get(MilliSeconds(29)).least, 4);
    EXPECT_EQ(backlog.GetFirstTid(MilliSeconds(29)), 5);
    EXPECT_EQ(backlog.Get(MilliSeconds(30)).most, 0);
}

} // namespace

} // namespace ns3
