// SPDX-License-Identifier: GPL-2.0-only

#include "twt-traffic.h"

#include "ns3/boolean.h"
#include "ns3/twt-error.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTraffic);

TypeId
TwtTraffic::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtTraffic")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddAttribute("Downlink",
                          "The flow goes from the AP to the station. If false, it goes from the "
                          "station to the AP.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtTraffic::m_downlink),
                          MakeBooleanChecker())
            .AddAttribute(
                "UserPriority",
                "The 802.11 user priority of the packets, which selects their access category: 1 "
                "and 2 are AC_BK, 0 and 3 AC_BE, 4 and 5 AC_VI, and 6 and 7 AC_VO.",
                UintegerValue(0),
                MakeUintegerAccessor(&TwtTraffic::m_userPriority),
                MakeUintegerChecker<uint8_t>(0, 7));
    return tid;
}

uint32_t
TwtTraffic::CountPackets(double bytes) const
{
    return static_cast<uint32_t>(std::clamp(std::ceil(bytes / GetPacketSize()), 1.0, 1e9));
}

int64_t
TwtTraffic::GetTick(const TwtRandom& random, double periodNs, uint64_t index)
{
    const double phase = random.Fork(0).GetUniform(0);
    return static_cast<int64_t>(phase * periodNs) +
           std::llround(static_cast<double>(index) * periodNs);
}

int64_t
TwtTraffic::GetOwnTick(const TwtRandom& random, double periodNs, uint64_t index) const
{
    return m_startNs ? std::llround(static_cast<double>(index) * periodNs)
                     : GetTick(random, periodNs, index);
}

std::optional<TwtBurst>
TwtTraffic::Draw(TwtTrafficCursor& cursor) const
{
    auto burst = Next(cursor);
    if (burst)
    {
        burst->timeNs += m_startNs.value_or(0);
    }
    return burst;
}

void
TwtTraffic::SetStart(Time start)
{
    if (start.IsStrictlyNegative())
    {
        TwtRefuse("a flow cannot start at ", TwtFormat(start), "; give a time of at least 0");
    }
    m_startNs = start.GetNanoSeconds();
    m_randomStart = false;
}

void
TwtTraffic::SetRandomStart()
{
    m_startNs.reset();
    m_randomStart = true;
}

Time
TwtTraffic::GetStart() const
{
    return NanoSeconds(m_startNs.value_or(0));
}

bool
TwtTraffic::HasRandomStart() const
{
    return m_randomStart;
}

Ptr<TwtTraffic>
TwtTraffic::Reverse(Ptr<TwtTraffic> flow) const
{
    flow->m_downlink = !m_downlink;
    flow->m_userPriority = m_userPriority;
    flow->m_startNs = m_startNs;
    return flow;
}

const char*
TwtGetName(TwtDirection direction)
{
    return direction == TwtDirection::UPLINK ? "uplink" : "downlink";
}

const char*
TwtGetAccessCategory(uint8_t userPriority)
{
    static constexpr std::array names{"BE", "BK", "BK", "BE", "VI", "VI", "VO", "VO"};
    return names.at(userPriority);
}

std::array<uint8_t, 8>
TwtOrderTids(uint8_t first)
{
    std::array<uint8_t, 8> order{};
    std::size_t count = 0;
    for (int wanted : {1, 0})
    {
        for (uint8_t tid : TWT_TIDS_BY_PRIORITY)
        {
            if ((first >> tid & 1) == wanted)
            {
                order[count++] = tid;
            }
        }
    }
    return order;
}

} // namespace ns3
