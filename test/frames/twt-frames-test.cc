// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/frames/twt-management-body.h"
#include "../../model/frames/twt-tim.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-information-header.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-queue-size.h"
#include "ns3/twt-scs-header.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-teardown-header.h"
#include "ns3/wifi-mac-header.h"

#include <iomanip>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-frames");

// Worked out by hand from IEEE 802.11ax-2021, 9.4.2.199, for a schedule that starts at 1.024 s.
constexpr const char* BEACON_ELEMENT = "d81c08"
                                       "5800ea031c307508ff"
                                       "5804f80308307510ff"
                                       "7804090414c8af18ff";
constexpr const char* SETUP_REQUEST = "160601"
                                      "d80a0c"
                                      "7100ea031c307508ff";

Ptr<Packet>
FromHex(const std::string& hex)
{
    std::vector<uint8_t> bytes;
    for (std::size_t i = 0; i + 1 < hex.size(); i += 2)
    {
        bytes.push_back(std::stoi(hex.substr(i, 2), nullptr, 16));
    }
    return bytes.empty() ? Create<Packet>() : Create<Packet>(bytes.data(), bytes.size());
}

std::string
ToHex(Ptr<const Packet> packet)
{
    std::vector<uint8_t> bytes(packet->GetSize());
    packet->CopyData(bytes.data(), bytes.size());
    std::string hex;
    for (uint8_t byte : bytes)
    {
        hex += TwtJoin(std::hex, std::setw(2), std::setfill('0'), +byte);
    }
    return hex;
}

std::string
ToHex(const Header& header)
{
    auto packet = Create<Packet>();
    packet->AddHeader(header);
    return ToHex(packet);
}

TwtBroadcastSet
MakeSet(int step, int intervalUs, int durationUs, uint8_t id, bool longUnit = false)
{
    return TwtBroadcastSet::From(
        {MicroSeconds(1024 * step), MicroSeconds(intervalUs), MicroSeconds(durationUs)},
        id,
        longUnit,
        Seconds(0.5));
}

TWT_TEST(BeaconElementHasItsBytes)
{
    TwtElement element;
    element.sets = {MakeSet(1002, 30000, 7168, 1),
                    MakeSet(1016, 60000, 2048, 2),
                    MakeSet(1033, 90000, 5120, 3)};
    element.sets[1].interval = {30000, 1};
    EXPECT_EQ(ToHex(element), BEACON_ELEMENT);

    // 150 ms is 37,500 * 2^2 us, and 100 units of 1024 us need the long unit.
    element.longUnit = true;
    element.sets = {MakeSet(1016, 150000, 102400, 28, true)};
    EXPECT_EQ(ToHex(element),
              "d80a28"
              "7808f803647c92e0ff");
}

TWT_TEST(SetupFrameHasItsBytes)
{
    TwtSetupHeader setup;
    setup.dialogToken = 1;
    setup.element.membership = true;
    setup.element.sets = {MakeSet(1002, 30000, 7168, 1)};
    setup.element.sets[0].request = true;
    setup.element.sets[0].command = TwtSetupCommand::REQUEST;
    EXPECT_EQ(ToHex(setup), SETUP_REQUEST);
}

TWT_TEST(IndividualSetupAndTeardownHaveTheirBytes)
{
    // Suggest, trigger, implicit, announced, flow 5; at 1.5 s; 20 units; 50,000 * 2^1 us
    const TwtAgreement terms{{Seconds(1.5), MilliSeconds(100), MicroSeconds(5120)},
                             true,
                             5,
                             true,
                             true};
    const std::string bytes = "160600"
                              "d80f00"
                              "b306"
                              "60e3160000000000"
                              "14"
                              "50c3"
                              "00";
    TwtSetupHeader setup;
    EXPECT_EQ(ToHex(TwtSetupHeader::Make(TwtSetupCommand::SUGGEST, terms, Seconds(1))), bytes);
    EXPECT(FromHex(bytes)->PeekHeader(setup) == 20 &&
           setup.GetAgreement(Time()).HasSameTerms(terms));
    EXPECT_EQ(ToHex(TwtTeardownHeader::For(terms)), "160705");
    EXPECT_EQ(ToHex(TwtTeardownHeader::For({{}, false, 17})), "160771");
    TwtTeardownHeader teardown;
    EXPECT(FromHex("160780")->PeekHeader(teardown) == 3 && teardown.Ends(terms));
    EXPECT_EQ(FromHex("160720")->PeekHeader(teardown), 0);
}

TWT_TEST(QueueSizesHaveTheirCodes)
{
    // IEEE 802.11ax-2021, Table 9-13a
    const std::pair<uint32_t, int> codes[] = {{0, 0},
                                              {1, 1},
                                              {1008, 63},
                                              {1009, 64},
                                              {1025, 65},
                                              {17152, 127},
                                              {17153, 128},
                                              {146432, 191},
                                              {146433, 192},
                                              {2147328, 253},
                                              {2147329, 254},
                                              {UINT32_MAX, 254}};
    for (const auto& [bytes, code] : codes)
    {
        const TwtQueueSize size = TwtQueueSize::From(bytes);
        EXPECT_EQ(size.field, code);
        EXPECT(size.GetLeast() <= bytes && (code == 254 || bytes <= size.GetMost()));
    }
}

TWT_TEST(BytesGiveTheSchedule)
{
    TwtElement element;
    EXPECT_EQ(FromHex(BEACON_ELEMENT)->PeekHeader(element), 30);
    EXPECT(!element.membership && element.sets.at(2).id == 3 &&
           element.sets[2].command == TwtSetupCommand::ACCEPT);
    const TwtGroup group = element.sets[2].ToGroup(false, Seconds(1));
    EXPECT_EQ(group.offset, MicroSeconds(1033 * 1024));
    EXPECT_EQ(group.interval, MilliSeconds(90));
    EXPECT_EQ(group.duration, MicroSeconds(5120));
    // One wrap of the field later
    EXPECT_EQ(element.sets[2].ToGroup(false, Seconds(67)).offset,
              MicroSeconds((65536 + 1033) * 1024));
}

TWT_TEST(DamagedFramesAreRejectedOrKeptWhole)
{
    const std::string whole = SETUP_REQUEST;
    TwtSetupHeader setup;
    for (std::size_t length = 0; length < whole.size(); length += 2)
    {
        EXPECT_EQ(FromHex(whole.substr(0, length))->PeekHeader(setup), 0);
    }

    std::mt19937 random(1);
    int accepted = 0;
    for (int round = 0; round < 3000; ++round)
    {
        std::string hex = whole;
        for (int i = Draw(random, 1, 3); i > 0; --i)
        {
            hex[Draw(random, 0, 29)] = "0123456789abcdef"[Draw(random, 0, 15)];
        }
        if (FromHex(hex)->PeekHeader(setup) != 0)
        {
            ++accepted;
            // The fields that have no reserved bits come back as they were.
            EXPECT_EQ(ToHex(setup).substr(16, 10), hex.substr(16, 10));
            EXPECT_EQ(ToHex(setup).substr(0, 10), hex.substr(0, 10));
        }
    }
    EXPECT_IN(accepted, 500, 2500);
}

TWT_TEST(BeaconFieldsAreFound)
{
    const WifiMacHeader beacon(WIFI_MAC_MGT_BEACON);
    const std::string fixed = "40420f0000000000"
                              "6400"
                              "0100"
                              "0003747774"; // 1 s, 100 TU, SSID "twt"
    TwtManagementBody body(beacon, FromHex(fixed + "ff0723010000000000" + BEACON_ELEMENT));
    EXPECT_EQ(body.GetTimestamp(), Seconds(1));
    EXPECT_EQ(body.GetBeaconInterval(), MicroSeconds(102400));
    EXPECT_EQ(body.FindTwtElement().value().sets.size(), 3);
    EXPECT(body.SetTwtSupport(true));
    EXPECT_EQ(ToHex(body.ToPacket()), fixed + "ff0723050010000000" + BEACON_ELEMENT);

    TwtManagementBody cut(beacon, FromHex(fixed + std::string(BEACON_ELEMENT).substr(0, 40)));
    EXPECT(!cut.FindTwtElement() && !cut.SetTwtSupport(true));
}

TWT_TEST(CapabilitiesShowTwtAndTheCodingsOfGrants)
{
    // Capability Information and Listen Interval, Extended Capabilities, and HE Capabilities
    const std::string request = "00000100"
                                "7f0101"
                                "ff1223"
                                "000000000000"
                                "0000000000000000000000";
    for (bool responder : {false, true})
    {
        TwtManagementBody body(WifiMacHeader(WIFI_MAC_MGT_ASSOCIATION_REQUEST), FromHex(request));
        EXPECT(body.SetTwtSupport(responder) && body.HasTwtSupport(responder));
        EXPECT_EQ(ToHex(body.ToPacket()),
                  std::string("000001007f0a010000000000000000") +
                      (responder ? "40ff122304" : "20ff122302") +
                      "0010000000"
                      "002000000000000000"
                      "0c00");
    }
}

TWT_TEST(ARestrictedMembershipCarriesItsTids)
{
    // Recommendation 4 is 0x0200 of Request Type. B0 of Broadcast TWT Info announces 3 more octets.
    const std::string octets = "160600"
                               "d80d0c"
                               "7802e803080028"
                               "19ff"
                               "0340c0";
    const TwtAgreement terms{
        {MicroSeconds(1'024'000), MicroSeconds(10240), MicroSeconds(2048), {{0x40, 0xc0}}},
        false,
        3};
    EXPECT_EQ(ToHex(TwtSetupHeader::Make(TwtSetupCommand::ACCEPT, terms, Seconds(1))), octets);
    TwtSetupHeader read;
    EXPECT_EQ(FromHex(octets)->PeekHeader(read), 18);
    EXPECT(read.GetAgreement(Seconds(1)).HasSameTerms(terms));
    for (std::size_t digits = 0; digits < octets.size(); digits += 2)
    {
        EXPECT_EQ(FromHex(octets.substr(0, digits))->PeekHeader(read), 0);
    }
    // The element is too short for the octets that it announces.
    EXPECT_EQ(FromHex("160600d80a0c7802e80308002819ff0340c0")->PeekHeader(read), 0);
    // A bitmap that is not valid stands for all TIDs.
    FromHex("160600d80d0c7802e80308002819ff0200c0")->PeekHeader(read);
    EXPECT(read.element.sets.at(0).trafficInfo == (TwtTidBitmaps{0xff, 0xc0}));
}

TWT_TEST(AQuietIntervalCoversATimeUnitFromTheStart)
{
    const TwtQuietElement element =
        TwtQuietElement::Cover(MicroSeconds(305'000), MicroSeconds(300'000));
    EXPECT_EQ(ToHex(element), "2806010002000400");
    const auto [start, end] = element.GetInterval(MicroSeconds(197'600), MicroSeconds(102'400));
    EXPECT_EQ(start.GetMicroSeconds(), 304'096);
    EXPECT_EQ(end.GetMicroSeconds(), 306'144);
}

TWT_TEST(AnScsRequestDescribesAFlow)
{
    // MSDUs of 236 bytes, 100 a second, are 189 kb/s. TID 6 and presence bits 0, 3 and 4 are
    // 0x3398.
    const std::string octets = "130007"
                               "b9200100"
                               "ff1c71"
                               "98330000"
                               "10270000"
                               "10270000"
                               "bd0000"
                               "e02e00"
                               "ec00"
                               "bd0000"
                               "ec000000";
    const auto flow = MakeCbr(200, 10, 12);
    flow->SetAttribute("PacketSize", UintegerValue(200));
    flow->SetAttribute("UserPriority", UintegerValue(6));
    TwtScsHeader request;
    request.dialogToken = 7;
    request.streams = {{1, TwtScsHeader::ADD, TwtQosCharacteristics::From(*flow)}};
    EXPECT_EQ(ToHex(request), octets);

    TwtScsHeader read;
    EXPECT_EQ(FromHex(octets)->PeekHeader(read), 37);
    const auto planned =
        read.streams.at(0).characteristics.value_or(TwtQosCharacteristics()).ToTraffic();
    EXPECT(planned->GetPeriod() == MilliSeconds(10) && planned->GetDeadline() == MilliSeconds(12));
    EXPECT(planned->GetPacketSize() == 200 && planned->GetBurstPackets() == 1 &&
           planned->GetUserPriority() == 6);
    for (std::size_t digits = 0; digits < octets.size(); digits += 2)
    {
        EXPECT_EQ(FromHex(octets.substr(0, digits))->PeekHeader(read), 0);
    }
    request.response = true;
    request.streams.front().status = TwtScsHeader::REQUEST_DECLINED;
    EXPECT_EQ(ToHex(request), "13010701012500");
    EXPECT_REFUSED(TwtQosCharacteristics::From(*MakeCbr(200, 10, 17000)), "16.7 s");
}

TWT_TEST(ADeclaredFlowKeepsItsLoad)
{
    const auto count = [](const TwtTraffic& flow) {
        double packets = 0;
        TwtTrafficCursor cursor{TwtRandom().Fork(5)};
        for (auto burst = flow.Next(cursor); burst && burst->timeNs < 300'000'000'000;
             burst = flow.Next(cursor))
        {
            packets += burst->packets;
        }
        return packets;
    };
    for (const Ptr<TwtTraffic>& flow : std::vector<Ptr<TwtTraffic>>{
             TwtCbrTraffic::Cbr2(),
             CreateObject<TwtVideoTraffic>(),
             CreateObjectWithAttributes<TwtPoissonTraffic>("Period", TimeValue(MilliSeconds(20)))})
    {
        EXPECT_NEAR(count(*TwtQosCharacteristics::From(*flow).ToTraffic()) / count(*flow), 1, 0.05);
    }
}

TWT_TEST(InformationFramesAreAsLaidOutByHand)
{
    using Bytes = std::vector<uint8_t>;
    const auto write = [](const TwtInformationHeader& header) {
        Packet packet;
        packet.AddHeader(header);
        Bytes bytes(packet.GetSize());
        packet.CopyData(bytes.data(), bytes.size());
        return bytes;
    };
    EXPECT(write(TwtInformationHeader::Make(5, std::nullopt)) == Bytes({22, 11, 0x05}));
    EXPECT(write(TwtInformationHeader::Make(2, MicroSeconds(0x0102030405))) ==
           Bytes({22, 11, 0x62, 5, 4, 3, 2, 1, 0, 0, 0}));
    // All flows, with the low 32 bits of a time that lies beyond their next wrap
    const Bytes all{22, 11, 0xa0, 0x10, 0, 0, 0};
    TwtInformationHeader read;
    EXPECT_EQ(Packet(all.data(), all.size()).PeekHeader(read), 7);
    EXPECT(read.all);
    EXPECT_EQ(read.GetNextStart(MicroSeconds(0xfffffff0)).value_or(Time()),
              MicroSeconds(0x100000010));
    EXPECT_EQ(Packet(all.data(), all.size() - 1).PeekHeader(read), 0);
}

TWT_TEST(ATimIsAsLaidOutByHand)
{
    using Bytes = std::vector<uint8_t>;
    EXPECT(TwtTim({2, 3, false, {}}).ToBytes() == Bytes({5, 4, 2, 3, 0, 0}));
    EXPECT(TwtTim({0, 1, true, {2, 7}}).ToBytes() == Bytes({5, 4, 0, 1, 1, 0x84}));
    // AID 24 is in octet 3, and the bitmap starts at the even octet before it.
    const Bytes late{5, 6, 0, 1, 3, 0, 0x01, 0x08};
    EXPECT(TwtTim({0, 1, true, {24, 35}}).ToBytes() == late);
    EXPECT(TwtTim::From(late.data()).value_or(TwtTim()).aids == std::set<uint16_t>({24, 35}));
}

} // namespace

} // namespace ns3
