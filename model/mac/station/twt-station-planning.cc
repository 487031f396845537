// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-planning.h"

#include "ns3/twt-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Whether two entries would give the same agreement.
bool
AreSame(const TwtRequest::Entry& a, const TwtRequest::Entry& b)
{
    TwtAgreement other = b.terms;
    if (a.command == TwtSetupCommand::REQUEST)
    {
        other.periods.offset = a.terms.periods.offset; // the AP chooses it
    }
    return a.command == b.command && a.terms.HasSameName(other) &&
           (!a.terms.individual ||
            (a.terms.periods.interval.IsStrictlyPositive() && a.terms.HasSameTerms(other)));
}

/// The entries of a request that an earlier one lacks.
std::vector<TwtRequest::Entry>
ListNew(const TwtRequest& request, const TwtRequest& earlier)
{
    std::vector<TwtRequest::Entry> entries;
    for (const TwtRequest::Entry& entry : request.entries)
    {
        if (std::none_of(earlier.entries.begin(), earlier.entries.end(), [&entry](const auto& old) {
                return AreSame(entry, old);
            }))
        {
            entries.push_back(entry);
        }
    }
    return entries;
}

} // namespace

TwtStationPlanning::TwtStationPlanning(TwtStation& station)
    : m_station(station)
{
}

TwtStationPlanning::~TwtStationPlanning()
{
    m_event.Cancel();
    if (m_policy)
    {
        m_policy->Dispose();
    }
}

void
TwtStationPlanning::SetPolicy(const ObjectFactory& factory)
{
    if (const TypeId type = factory.GetTypeId();
        !type.IsChildOf(TwtStationPolicy::GetTypeId()) || !type.HasConstructor())
    {
        TwtRefuse(
            "the station policy ",
            type.GetName(),
            " cannot be made; name a subclass of TwtStationPolicy whose TypeId has a constructor");
    }
    if (const auto old = std::exchange(m_policy, factory.Create<TwtStationPolicy>()))
    {
        old->Dispose();
    }
    m_station.SetPolicy(m_policy);
    if (m_started)
    {
        m_overridden = false;
        Start();
    }
}

Ptr<TwtStationPolicy>
TwtStationPlanning::GetPolicy() const
{
    return m_policy;
}

void
TwtStationPlanning::Start()
{
    m_started = true;
    m_decided = Simulator::Now();
    m_previous = m_station.Observe();
    m_request = m_policy->Start(Observe());
    if (!m_overridden)
    {
        m_station.SetRequest(m_request, m_request.entries);
    }
    ScheduleDecision();
}

void
TwtStationPlanning::NotifyOverridden()
{
    m_overridden = true;
}

TwtStationObservation
TwtStationPlanning::Observe() const
{
    TwtStationObservation observation = m_station.Observe();
    observation.previousUplink = m_previous.uplink;
    observation.previousDownlinkPackets = m_previous.downlinkPackets;
    observation.elapsed = Simulator::Now() - m_decided;
    return observation;
}

void
TwtStationPlanning::ScheduleDecision()
{
    m_event.Cancel();
    if (const Time interval = m_policy->GetInterval(); interval.IsStrictlyPositive())
    {
        m_event = Simulator::Schedule(interval, &TwtStationPlanning::Decide, this);
    }
}

void
TwtStationPlanning::Decide()
{
    m_previous = Observe();
    m_decided = Simulator::Now();
    if (const auto request = m_policy->Decide(m_previous);
        request && (request->entries.size() != m_request.entries.size() ||
                    !ListNew(*request, m_request).empty()))
    {
        // The agreements that stay as they were need no dialog, unless the user has changed them.
        m_station.SetRequest(*request,
                             m_overridden ? request->entries : ListNew(*request, m_request));
        m_overridden = false;
        m_request = *request;
    }
    ScheduleDecision();
}

} // namespace ns3
