// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/common/twt-setup-response.h"
#include "../../model/mac/peers/twt-peer-power-state.h"
#include "../../model/schedule/twt-agreement-state.h"
#include "../../model/schedule/twt-broadcast-schedule.h"
#include "../../model/schedule/twt-individual-terms.h"
#include "../../model/service/twt-backlog-estimate.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/twt-doze-schedule.h"
#include "ns3/twt-queue-size.h"
#include "ns3/twt-setup-requester.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-mac-parts");

TWT_TEST(ATeardownEndsOnlyTheAgreementThatItNames)
{
    const TwtAgreement first{MakeGroup(0, 50, 5), false, 1};
    const TwtAgreement second{MakeGroup(20, 50, 5), false, 2};
    TwtAgreementState state;
    state.SetTargets({first, second});
    state.NotifyAccept(first, true, true);
    state.NotifyAccept(second, false, true);
    state.Drop(
        [&first](const TwtAgreement& held) { return TwtTeardownHeader::For(first).Ends(held); });
    EXPECT(state.GetServed().size() == 1 && state.GetServed().front().HasSameTerms(second));
    EXPECT(!state.GetPendingFrame());
}

TWT_TEST(AGroupKeepsItsIdAndARemovedIdIsNotSoonReused)
{
    TwtBroadcastSchedule schedule;
    const auto listIds = [&schedule] {
        std::string ids;
        for (const TwtAgreement& group : schedule.GetGroups())
        {
            ids += TwtJoin(+group.id, " ");
        }
        return ids;
    };
    schedule.AddStation();
    schedule.AddStation();
    schedule.SetGroups({MakeGroup(0, 50, 5), MakeGroup(10, 50, 5), MakeGroup(20, 50, 5)},
                       Seconds(1),
                       false);
    schedule.SetMemberships(0, {1});
    schedule.SetMemberships(1, {2, 1});
    schedule.RemoveGroup(1);
    EXPECT_EQ(listIds(), "1 3 ");
    EXPECT(schedule.IsSuspended(0) && !schedule.IsSuspended(1));
    EXPECT_EQ(+schedule.GetMemberships(1).at(0).id, 3);
    schedule.SetGroups({MakeGroup(5, 50, 5), MakeGroup(15, 50, 5), MakeGroup(25, 50, 5)},
                       Seconds(1),
                       false);
    EXPECT_EQ(listIds(), "1 3 4 ");
    EXPECT(schedule.GetGroups()[1].periods.offset == MilliSeconds(1015));
    schedule.SetGroups({MakeGroup(5, 50, 5)}, Seconds(1), false);
    EXPECT(schedule.GetMemberships(1).empty());
}

TWT_TEST(ThePowerModeSaysWhenTheApCanReachAStation)
{
    TwtPeerPowerState member;
    TwtPeerPowerState legacy;
    std::string seen;
    const auto look = [&seen](const TwtPeerPowerState& state) {
        const Time until = state.GetAwakeUntil();
        seen += until == Time::Max()        ? "always "
                : until == Simulator::Now() ? "not "
                                            : TwtJoin(until.GetMilliSeconds(), " ");
    };
    Simulator::Schedule(MilliSeconds(12), [&] {
        look(member);
        member.SetAgreements({{MakeGroup(10, 50, 5)}});
        look(member);
        member.SetAgreements({{MakeGroup(10, 50, 5), true, 0, true, true}}); // announced
        look(member);
        member.NotifyRx();
        look(member);
        member.SetDozeEnd(MilliSeconds(15));
        look(member);
        member.SetAgreements({});
        look(member);
        legacy.SetPowerSave(true);
        legacy.SetAgreements({}); // as when it associates with a TWT AP
        look(legacy);
    });
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_EQ(seen, "always 15 not 15 not always not ");
}

using State = TwtSetupRequester::State;
using Effect = TwtSetupRequester::Effect;
using Command = TwtSetupCommand;

TwtAgreement
MakeMembership(uint8_t id)
{
    return {{MicroSeconds(10240 * id), MilliSeconds(50), MicroSeconds(2048)}, false, id};
}

TwtSetupRequester
MakeAsking()
{
    TwtSetupRequester station;
    station.ReceiveBeacon(TwtSetupHeader::Make(Command::ACCEPT, MakeMembership(1), Time()).element,
                          true,
                          Time());
    return station;
}

TwtSetupHeader
Answer(const TwtSetupHeader& request, const std::optional<TwtAgreement>& offer)
{
    const auto [command, terms] =
        TwtMakeSetupResponse(request.GetCommand(), request.GetAgreement(Time()), offer);
    return TwtSetupHeader::Make(command, terms, Time());
}

TWT_TEST(TheApDictatesThePlannedGroup)
{
    TwtSetupRequester station = MakeAsking();
    const auto request = station.MakeRequest(Time());
    const auto dictate = Answer(request, MakeMembership(2));
    EXPECT(request.GetCommand() == Command::REQUEST && dictate.GetCommand() == Command::DICTATE);
    EXPECT(station.ReceiveSetup(dictate, Time()) == Effect::COUNTERED);

    const auto demand = station.MakeRequest(Time());
    EXPECT(demand.GetCommand() == Command::DEMAND && demand.dialogToken != request.dialogToken);
    EXPECT(station.ReceiveSetup(Answer(demand, MakeMembership(2)), Time()) == Effect::ACCEPTED);
    EXPECT(station.GetAgreements().at(0).HasSameTerms(MakeMembership(2)));
    EXPECT(station.ReceiveSetup(dictate, Time()) == Effect::NONE); // a late copy changes nothing

    station.Withdraw();
    EXPECT(station.ReceiveSetup(Answer(demand, MakeMembership(2)), Time()) == Effect::UNWANTED);
}

TWT_TEST(ARequestWithoutAnOfferIsRejected)
{
    TwtSetupRequester station = MakeAsking();
    EXPECT(station.ReceiveSetup(Answer(station.MakeRequest(Time()), std::nullopt), Time()) ==
           Effect::REFUSED);
    station.ReceiveBeacon(TwtSetupHeader::Make(Command::ACCEPT, MakeMembership(1), Time()).element,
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
        TwtAgreementState ap;
        TwtSetupRequester station;
        Time now;
        for (int step = 0; step < 60; ++step)
        {
            if (const int group = Draw(random, 0, 9); step < 20 && group < 4)
            {
                std::vector<TwtAgreement> targets;
                for (int id = 1; id <= 3 && group > 0; ++id)
                {
                    if (id == group || (round % 2 == 1 && Draw(random, 0, 2) == 0))
                    {
                        targets.push_back(MakeMembership(id));
                    }
                }
                ap.SetTargets(targets);
            }
            if (const auto pending = ap.GetPendingFrame())
            {
                now = ap.GetNextTxTime(now + MilliSeconds(1));
                const auto& held = station.GetAgreements();
                const bool awake =
                    held.empty() || std::any_of(held.begin(), held.end(), [now](const auto& a) {
                        return a.GetPeriodEnd(now) > now;
                    });
                const bool heard = awake && (step >= 20 || Draw(random, 0, 2) > 0);
                const bool acknowledged = heard && (step >= 20 || Draw(random, 0, 2) > 0);
                if (heard && pending->teardown)
                {
                    station.ReceiveTeardown(TwtTeardownHeader::For(pending->agreement));
                }
                else if (heard)
                {
                    station.ReceiveSetup(
                        TwtSetupHeader::Make(Command::ACCEPT, pending->agreement, now),
                        now);
                }
                pending->teardown ? ap.NotifyTeardown(pending->agreement, acknowledged)
                                  : ap.NotifyAccept(pending->agreement, false, acknowledged);
            }
        }
        EXPECT(!ap.GetPendingFrame());
        for (const auto& held : {station.GetAgreements(), ap.GetServed()})
        {
            EXPECT(std::is_permutation(held.begin(),
                                       held.end(),
                                       ap.GetTargets().begin(),
                                       ap.GetTargets().end(),
                                       std::mem_fn(&TwtAgreement::HasSameTerms)));
        }
    }
}

TWT_TEST(WakesForPeriodsAndBeacons)
{
    TwtDozeSchedule schedule(MilliSeconds(1), MilliSeconds(8), 2);
    const auto advise = [&](int ms) {
        const auto advice = schedule.GetPowerState({{MakeGroup(10, 70, 5)}}, MilliSeconds(ms));
        return TwtJoin(advice.awake ? "awake to " : "asleep to ",
                       advice.until == Time::Max() ? -1 : advice.until.GetMilliSeconds());
    };
    EXPECT_EQ(advise(0), "awake to -1"); // no beacon yet
    schedule.ReceiveBeacon(Time(), MilliSeconds(100));
    EXPECT_EQ(advise(1), "asleep to 9");
    EXPECT_EQ(advise(9), "awake to 15");
    schedule.EndPeriod(MilliSeconds(12));
    EXPECT_EQ(advise(12), "asleep to 79");
    EXPECT_EQ(advise(85), "asleep to 99");
    EXPECT_EQ(advise(99), "awake to 108");
    schedule.ReceiveBeacon(MilliSeconds(100), MilliSeconds(100));
    EXPECT_EQ(advise(101), "asleep to 149");
    EXPECT_EQ(advise(208), "asleep to 219"); // one missed
    EXPECT_EQ(advise(399), "awake to -1");   // two missed
}

TwtBacklogEstimate::Range
MakeReport(uint32_t bytes)
{
    const auto size = TwtQueueSize::From(bytes);
    return {size.GetLeast(), size.GetMost()};
}

TWT_TEST(ReportsBecomePacketCounts)
{
    TwtBacklogEstimate backlog;
    backlog.Declare(1500, MilliSeconds(30));
    for (uint32_t packets = 1; packets <= 500; ++packets)
    {
        backlog.NotifyReport(Time(), packets, 0, MakeReport(packets * 1566), 0);
        const auto [least, most] = backlog.Get(Time());
        EXPECT(least <= packets && packets <= most);
        EXPECT_IN(most - least,
                  0,
                  packets <= 11   ? 0
                  : packets <= 94 ? 1
                                  : 21); // steps of 256, 2,048 and 32,768 bytes
    }
    // Five were queued, two of which came in this PPDU; another TID holds one.
    backlog.NotifyReport(Time(), 1000, 0, MakeReport(5 * 1566), 1566);
    backlog.NotifyReport(Time(), 1000, 0, MakeReport(5 * 1566), 1566);
    backlog.NotifyReport(Time(), 1000, 5, MakeReport(1566), 0);
    EXPECT_EQ(backlog.Get(MilliSeconds(29)).least, 4);
    EXPECT_EQ(backlog.GetFirstTid(MilliSeconds(29)), 5);
    EXPECT_EQ(backlog.Get(MilliSeconds(30)).most, 0);
}

} // namespace

} // namespace ns3
