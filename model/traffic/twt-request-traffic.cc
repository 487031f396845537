// SPDX-License-Identifier: GPL-2.0-only

#include "twt-request-traffic.h"

#include "ns3/object-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtRequestTraffic);

TypeId
TwtRequestTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtRequestTraffic")
                            .SetParent<TwtCbrTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtRequestTraffic>()
                            .AddAttribute("ReplyBytes",
                                          "Size of the reply to each request, in bytes.",
                                          UintegerValue(1500),
                                          MakeUintegerAccessor(&TwtRequestTraffic::m_replyBytes),
                                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

Ptr<TwtTraffic>
TwtRequestTraffic::MakeReverseFlow() const
{
    UintegerValue packetSize;
    GetAttribute("PacketSize", packetSize);
    return Reverse(CreateObjectWithAttributes<TwtReplyTraffic>("Bytes",
                                                               UintegerValue(m_replyBytes),
                                                               "Period",
                                                               TimeValue(GetPeriod()),
                                                               "Deadline",
                                                               TimeValue(GetDeadline()),
                                                               "PacketSize",
                                                               packetSize));
}

NS_OBJECT_ENSURE_REGISTERED(TwtReplyTraffic);

TypeId
TwtReplyTraffic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtReplyTraffic")
                            .SetParent<TwtCbrTraffic>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtReplyTraffic>();
    return tid;
}

} // namespace ns3
