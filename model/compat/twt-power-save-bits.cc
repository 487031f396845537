// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-save-bits.h"

#include "twt-release.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/packet.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

#include <array>

namespace ns3
{

namespace twtcompat
{

#if !TWT_NS3_SINCE(48)
namespace
{

/// In the second octet of the Frame Control field
constexpr uint8_t MORE_DATA_BIT = 1 << 5;

/// Flips bits in the second octet of a header that has been serialized.
void
FlipFlags(Buffer::Iterator header, uint8_t bits)
{
    header.Next();
    const uint8_t flags = header.PeekU8();
    header.WriteU8(flags ^ bits);
}

#if !TWT_NS3_SINCE(39)
/// Is written with its More Data bit in the place of the Power Management bit.
struct CorrectedHeader : WifiMacHeader
{
    void Serialize(Buffer::Iterator start) const override
    {
        constexpr uint8_t powerManagementBit = 1 << 4;
        WifiMacHeader::Serialize(start);
        FlipFlags(start, MORE_DATA_BIT | powerManagementBit);
    }
};

/// All sinks of a sniffer trace get the same packet, which the PHY has made just for them.
void
CorrectCapture(Ptr<const Packet> sniffed, const MpduInfo& place)
{
    AmpduSubframeHeader delimiter;
    const uint32_t at = place.type == NORMAL_MPDU ? 0 : delimiter.GetSerializedSize();
    std::array<uint8_t, 6> start{};
    sniffed->CopyData(start.data(), at + 2);
    constexpr uint8_t fromDsBit = 1 << 1;
    if ((start.at(at + 1) & (MORE_DATA_BIT | fromDsBit)) != MORE_DATA_BIT)
    {
        return;
    }
    const auto packet = ConstCast<Packet>(sniffed);
    if (at > 0)
    {
        packet->RemoveHeader(delimiter);
    }
    CorrectedHeader header;
    packet->RemoveHeader(header);
    packet->AddHeader(header);
    if (at > 0)
    {
        packet->AddHeader(delimiter);
    }
}
#endif

} // namespace
#endif

void
SetPowerManagement(WifiMacHeader& header, bool set)
{
#if TWT_NS3_SINCE(39)
    set ? header.SetPowerManagement() : header.SetNoPowerManagement();
#else
    SetMoreData(header, set);
#endif
}

bool
IsPowerManagement(const WifiMacHeader& header)
{
#if TWT_NS3_SINCE(39)
    return header.IsPowerManagement();
#else
    return header.IsMoreData();
#endif
}

void
SetMoreData(WifiMacHeader& header, bool set)
{
#if TWT_NS3_SINCE(48)
    header.SetMoreData(set);
#else
    if (header.IsMoreData() != set)
    {
        Buffer buffer;
        buffer.AddAtStart(header.GetSerializedSize());
        header.Serialize(buffer.Begin());
        FlipFlags(buffer.Begin(), MORE_DATA_BIT);
        header.Deserialize(buffer.Begin());
    }
#endif
}

bool
StockApReadsPowerManagement()
{
    return TWT_NS3_SINCE(39);
}

void
CorrectCaptures([[maybe_unused]] Ptr<WifiPhy> phy, [[maybe_unused]] bool ap)
{
#if !TWT_NS3_SINCE(39)
    const auto sink = [](Ptr<const Packet> packet,
                         uint16_t /* frequency */,
                         const WifiTxVector& /* vector */,
                         const MpduInfo& place,
                         const auto&... /* rest */) { CorrectCapture(packet, place); };
    using Sent = Callback<void, Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, uint16_t>;
    using Heard = Callback<void,
                           Ptr<const Packet>,
                           uint16_t,
                           WifiTxVector,
                           MpduInfo,
                           SignalNoiseDbm,
                           uint16_t>;
    ap ? phy->TraceConnectWithoutContext("MonitorSnifferRx", Heard(sink))
       : phy->TraceConnectWithoutContext("MonitorSnifferTx", Sent(sink));
#endif
}

void
SetDtimPeriod([[maybe_unused]] Ptr<WifiMac> ap, [[maybe_unused]] uint8_t beacons)
{
#if TWT_NS3_SINCE(48)
    ap->SetAttribute("BeaconDtimPeriod", UintegerValue(beacons));
#endif
}

} // namespace twtcompat

} // namespace ns3
