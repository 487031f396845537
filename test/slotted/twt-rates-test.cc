// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/boolean.h"
#include "ns3/twt-bound.h"
#include "ns3/twt-radio.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-rates");

Ptr<TwtMcsLinkModel>
MakeRates(uint8_t streams)
{
    TwtRadio radio;
    radio.streams = streams;
    return radio.MakeLinkModel(MilliSeconds(1));
}

/// A BSS of one stream with perfect links, in which the second of two stations has two.
TwtProblem
MakeMixedStreams(const char* allocator, Ptr<TwtTraffic> first, Ptr<TwtTraffic> second)
{
    TwtProblem problem = MakeProblem(MakeGroup(0, 20, 10));
    problem.link = MakeRates(1);
    problem.channel = Create<TwtFixedChannel>(std::vector{1e9, 1e9});
    problem.allocator = ObjectFactory(allocator);
    problem.stations = {{"", 1, 1, 500, first, {}}, {"", 1, 1, 500, second, {}}};
    problem.stations[1].rateModel = MakeRates(2);
    return problem;
}

/// The grants of a run of 0.1 s.
std::vector<TwtAllocationRecord>
ListGrants(const TwtProblem& problem)
{
    std::vector<TwtAllocationRecord> grants;
    TwtRunSlotted(problem,
                  {0, 0},
                  TwtDraws::FromStreams(0, 2),
                  MilliSeconds(100),
                  {[&grants](const TwtAllocationRecord& grant) { grants.push_back(grant); }, {}});
    return grants;
}

/// The microseconds of a TB PPDU with packets of 1,500 bytes at MCS 11, from the standard's tables.
double
WorkOutPpdu(int streams, int subcarriers, int packets)
{
    // Subframes of 1,570 bytes, all but the last padded to 1,572; 16 service and 6 tail bits
    const double bits = 8 * (1572 * packets - 2) + 22;
    // The preamble and signal extension take 46 us, and an HE-LTF for each stream 8 us.
    return 46 + 8 * streams + 14.4 * std::ceil(bits / (streams * subcarriers * 10 * 5 / 6.0));
}

TWT_TEST(TwoStreamsCarryMoreInABlock)
{
    // A block of 1 ms leaves under 1 ms less 55 us of access, two SIFS and two control frames.
    const double room = MakeRates(1)->GetMaxAirtime() * 1e6;
    EXPECT_IN(room, 800, 900);
    EXPECT(WorkOutPpdu(1, 48, 1) < room && WorkOutPpdu(1, 48, 2) > room);
    EXPECT(WorkOutPpdu(2, 48, 3) < room && WorkOutPpdu(2, 48, 4) > room);

    // Each has 10 blocks for a burst of 100 packets.
    TwtProblem problem = MakeMixedStreams("ns3::TwtDppAllocator",
                                          MakeBursts({{0, 100}}, 10),
                                          MakeBursts({{0, 100}}, 10));
    const TwtDraws draws = TwtDraws::FromStreams(0, 2);
    const auto stats = TwtRunSlotted(problem, {0, 0}, draws, Seconds(1));
    EXPECT_EQ(stats[0].flow.Get(TwtOutcome::TIMELY), 10);
    EXPECT_EQ(stats[1].flow.Get(TwtOutcome::TIMELY), 30);
    EXPECT_IN(TwtComputeBound(problem, std::nullopt, draws, Seconds(1)), 40, 41);

    // On the air, a poll comes first, and the grants are the same.
    problem.polled = true;
    const auto grants = ListGrants(problem);
    EXPECT_EQ(grants.at(0).packets + grants.at(1).packets, 4);
    EXPECT_EQ(grants.at(0).packets, grants.at(0).station == 0 ? 1 : 3);
}

TWT_TEST(TwoStreamsShortenAnExchange)
{
    // The bursts come in different periods, so each has the whole channel to itself.
    const auto grants = ListGrants(MakeMixedStreams("ns3::TwtAdaptiveAllocator",
                                                    MakeBursts({{0, 20}}, 50),
                                                    MakeBursts({{20, 20}}, 50)));
    EXPECT_EQ(grants.size(), 2);
    for (const TwtAllocationRecord& grant : grants)
    {
        EXPECT_EQ(TwtJoin(grant.tones, " ", grant.mcs, " ", grant.packets), "242 11 20");
        EXPECT_NEAR(grant.airtime * 1e6, WorkOutPpdu(grant.station + 1, 234, 20), 1e-3);
    }
}

TWT_TEST(TwoStreamsShortenTheDownlink)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        m_context = allocator;
        const TwtProblem problem =
            MakeMixedStreams(allocator, MakeBursts({{0, 20}}, 50), MakeBursts({{20, 20}}, 50));
        for (const TwtStationProfile& station : problem.stations)
        {
            station.traffic->SetAttribute("Downlink", BooleanValue(true));
        }
        // 20 subframes and an MU-BAR are 251,894 bits: 130 symbols of 1,950 bits, or 65 of twice
        // that. The second stream adds an HE-LTF.
        const auto grants = ListGrants(problem);
        EXPECT_EQ(grants.size(), 2);
        EXPECT_NEAR((grants.at(0).airtime - grants.at(1).airtime) * 1e6, 65 * 14.4 - 8, 1e-3);
    }
}

TWT_TEST(ACopyOfTheBssModelChangesNothing)
{
    for (const char* allocator : {"ns3::TwtDppAllocator", "ns3::TwtAdaptiveAllocator"})
    {
        m_context = allocator;
        TwtProblem problem =
            MakeMixedStreams(allocator, MakeCbr(30000, 7, 30), MakeCbr(9000, 5, 20));
        problem.channel = Create<TwtDiscreteChannel>();
        const auto describe = [&problem](Ptr<const TwtLinkModel> model) {
            problem.stations[1].rateModel = model;
            std::string text;
            for (const TwtAllocationRecord& grant : ListGrants(problem))
            {
                text +=
                    TwtJoin(grant.timeNs, " ", grant.ru, " ", grant.power, " ", grant.airtime, ";");
            }
            return text;
        };
        EXPECT_EQ(describe(MakeRates(1)), describe(nullptr));
        EXPECT(describe(MakeRates(2)) != describe(nullptr));
    }
}

TWT_TEST(AModelWithOtherRusIsRefused)
{
    TwtProblem problem =
        MakeMixedStreams("ns3::TwtDppAllocator", MakeCbr(100, 10, 10), MakeCbr(100, 10, 10));
    TwtRadio radio;
    radio.ruTones = 106;
    problem.stations[1].rateModel = radio.MakeLinkModel(problem.block);
    EXPECT_REFUSED(problem.Check(), "rate model of station 2 has other RUs");
    problem.stations[1].rateModel = MakeProblem({}).link;
    EXPECT_REFUSED(problem.Check(), "rate model of station 2 has other RUs");
}

TWT_TEST(OnlyABlockLimitsThePacketSize)
{
    TwtProblem problem = MakeProblem(MakeGroup(0, 20, 10));
    TwtRadio radio;
    radio.ruTones = 26;
    problem.link = radio.MakeLinkModel(problem.block);
    // Symbols of 200 bits after 54 us, less 22 bits, a delimiter and 66 bytes of headers
    const double symbols = std::floor((problem.link->GetMaxAirtime() * 1e6 - 54) / 14.4);
    EXPECT_EQ(problem.FindLargestPacket(), std::floor((symbols * 200 - 22) / 8) - 70);
    for (const char* type : {"ns3::TwtAdaptiveAllocator", "ns3::Node"})
    {
        problem.allocator = ObjectFactory(type);
        EXPECT_EQ(problem.FindLargestPacket(), TwtTraffic::MAX_PACKET_SIZE);
    }
    EXPECT_REFUSED(problem.HasBlocks(), "not a TwtAllocator");
}

} // namespace

} // namespace ns3
