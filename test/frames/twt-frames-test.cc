// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/frames/twt-management-body.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-queue-size.h"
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

} // namespace

} // namespace ns3
