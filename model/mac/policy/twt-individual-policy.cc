// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-policy.h"

#include "ns3/boolean.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtIndividualPolicy);

TypeId
TwtIndividualPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtIndividualPolicy")
            .SetParent<TwtStationPolicy>()
            .SetGroupName("Twt")
            .AddConstructor<TwtIndividualPolicy>()
            .AddAttribute("WakeInterval",
                          "Time from the start of one service period to the next.",
                          TimeValue(MicroSeconds(102400)),
                          MakeTimeAccessor(&TwtIndividualPolicy::m_wakeInterval),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("WakeDuration",
                          "Length of a service period.",
                          TimeValue(MicroSeconds(4096)),
                          MakeTimeAccessor(&TwtIndividualPolicy::m_wakeDuration),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "Trigger",
                "The station sends when the AP triggers it. If false, it contends in its service "
                "periods, which overlap those of others once the AP has no more room.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtIndividualPolicy::m_trigger),
                MakeBooleanChecker())
            .AddAttribute("Announced",
                          "Announced TWT: the AP sends the station nothing in a service period "
                          "until it has heard the station.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtIndividualPolicy::m_announced),
                          MakeBooleanChecker());
    return tid;
}

TwtRequest
TwtIndividualPolicy::Start(const TwtStationObservation& /* observation */)
{
    return TwtRequest::Individual(
        {{Time(), m_wakeInterval, m_wakeDuration}, true, 0, m_trigger, m_announced},
        TwtSetupCommand::REQUEST);
}

Time
TwtIndividualPolicy::GetInterval() const
{
    return {};
}

} // namespace ns3
