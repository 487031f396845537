// SPDX-License-Identifier: GPL-2.0-only

#include "twt-tcp-traffic.h"

#include "ns3/object-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTcpTraffic);

TypeId
TwtTcpTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtTcpTraffic")
            .SetParent<TwtSaturatedTraffic>()
            .SetGroupName("Twt")
            .AddConstructor<TwtTcpTraffic>()
            .AddAttribute("Window",
                          "Size of the sender's and of the receiver's TCP buffer, in bytes. The "
                          "default is Linux's largest for sending.",
                          UintegerValue(4 << 20),
                          MakeUintegerAccessor(&TwtTcpTraffic::m_window),
                          MakeUintegerChecker<uint32_t>(2 * MAX_PACKET_SIZE, 1 << 30));
    return tid;
}

uint32_t
TwtTcpTraffic::GetPacketSize() const
{
    return std::min(GetSegmentSize() + EXTRA_HEADER, MAX_PACKET_SIZE);
}

uint32_t
TwtTcpTraffic::GetSegmentSize() const
{
    return std::min(TwtSaturatedTraffic::GetPacketSize(), MAX_PACKET_SIZE - EXTRA_HEADER);
}

uint32_t
TwtTcpTraffic::GetWindow() const
{
    return m_window;
}

Ptr<TwtTraffic>
TwtTcpTraffic::MakeReverseFlow() const
{
    // One ACK for every other segment of a transfer at about 50 Mb/s.
    const Time gap = MicroSeconds(500);
    // ACKs have no deadline, but one that waits much longer than this slows its transfer.
    const Time patience = MilliSeconds(20);
    return Reverse(CreateObjectWithAttributes<TwtTcpAckTraffic>("Bytes",
                                                                UintegerValue(EXTRA_HEADER),
                                                                "Period",
                                                                TimeValue(gap),
                                                                "Deadline",
                                                                TimeValue(patience)));
}

NS_OBJECT_ENSURE_REGISTERED(TwtTcpAckTraffic);

TypeId
TwtTcpAckTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtTcpAckTraffic")
                            .SetParent<TwtPoissonTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtTcpAckTraffic>();
    return tid;
}

} // namespace ns3
