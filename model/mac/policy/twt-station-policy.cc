// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-policy.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtStationPolicy);

TypeId
TwtStationPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtStationPolicy")
                            .SetParent<Object>()
                            .SetGroupName("Twt")
                            .AddAttribute("Interval",
                                          "Time between the policy's decisions; 0 for none. The "
                                          "built-in policies decide only at the start.",
                                          TimeValue(Seconds(1)),
                                          MakeTimeAccessor(&TwtStationPolicy::m_interval),
                                          MakeTimeChecker(Seconds(0)));
    return tid;
}

void
TwtStationPolicy::DoDispose()
{
    m_host = {};
    Object::DoDispose();
}

void
TwtStationPolicy::Connect(Host host)
{
    m_host = std::move(host);
}

const TwtStationPolicy::Host&
TwtStationPolicy::GetHost() const
{
    return m_host;
}

bool
TwtStationPolicy::EndsPeriodsEarly() const
{
    return false;
}

void
TwtStationPolicy::NotifyPacket(const Arrival& /* packet */)
{
}

void
TwtStationPolicy::NotifyAgreements()
{
}

TwtRequest
TwtStationPolicy::Start(const TwtStationObservation& /* observation */)
{
    return TwtRequest::None();
}

std::optional<TwtRequest>
TwtStationPolicy::Decide(const TwtStationObservation& /* observation */)
{
    return std::nullopt;
}

Time
TwtStationPolicy::GetInterval() const
{
    return m_interval;
}

} // namespace ns3
