// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-manager.h"

#include "twt-station-planning.h"

#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationManager");
NS_OBJECT_ENSURE_REGISTERED(TwtStationManager);

TypeId
TwtStationManager::GetTypeId()
{
    static TypeId tid = TwtStaSettings::AddAttributes(
        {TypeId("ns3::TwtStationManager")
             .SetParent<Object>()
             .SetGroupName("Twt")
             .AddConstructor<TwtStationManager>()
             .AddTraceSource("Joined",
                             "An agreement begins or resumes: its Broadcast TWT ID or flow "
                             "identifier, and its periods.",
                             MakeTraceSourceAccessor(&TwtStationManager::m_joinedTrace),
                             "ns3::TwtStationManager::JoinedCallback")
             .AddTraceSource("Left",
                             "A TWT agreement ends, or is suspended.",
                             MakeTraceSourceAccessor(&TwtStationManager::m_leftTrace),
                             "ns3::TwtStationManager::JoinedCallback")
             .AddTraceSource(
                 "SetupFailed",
                 "A TWT Setup request fails: whether the AP refused it, or never answered.",
                 MakeTraceSourceAccessor(&TwtStationManager::m_setupFailedTrace),
                 "ns3::TwtStationManager::SetupFailedCallback")
             .AddTraceSource("FlowsDeclared",
                             "A Stream Classification Service (SCS) dialog ends: whether the AP "
                             "has accepted the flows that the station declared.",
                             MakeTraceSourceAccessor(&TwtStationManager::m_flowsDeclaredTrace),
                             "ns3::TwtStationManager::FlowsDeclaredCallback")
             .AddTraceSource("Drop",
                             "A packet expires or is pushed out of the buffer.",
                             MakeTraceSourceAccessor(&TwtStationManager::m_dropTrace),
                             "ns3::TwtStationManager::DropCallback"),
         &TwtStationManager::m_settings,
         &TwtStationManager::ChangeSettings});
    return tid;
}

TwtStationManager::TwtStationManager()
    : m_settings(std::make_unique<TwtStaSettings>())
{
    MakeParts();
}

TwtStationManager::~TwtStationManager() = default;

void
TwtStationManager::MakeParts()
{
    m_planning.reset();
    m_station = std::make_unique<TwtStation>(*m_settings,
                                             TwtStation::Traces{m_joinedTrace,
                                                                m_leftTrace,
                                                                m_setupFailedTrace,
                                                                m_flowsDeclaredTrace,
                                                                m_dropTrace});
    m_planning = std::make_unique<TwtStationPlanning>(*m_station);
}

void
TwtStationManager::DoInitialize()
{
    if (GetObject<WifiMac>())
    {
        m_station->Start();
        m_planning->Start();
    }
    Object::DoInitialize();
}

void
TwtStationManager::DoDispose()
{
    m_final = Observe();
    MakeParts(); // these have no MAC, so later commands do nothing
    Object::DoDispose();
}

void
TwtStationManager::ChangeSettings(const std::string& name, const TwtStaSettings& settings)
{
    // Until there is a MAC this may run within an ObjectFactory, which leaks an object that throws.
    if (name == "Policy" && GetObject<WifiMac>())
    {
        m_planning->SetPolicy(settings.policy);
    }
    if (const TwtStaSettings before = std::exchange(*m_settings, settings);
        !m_station->ApplySetting(name))
    {
        *m_settings = before;
    }
}

void
TwtStationManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    if (!GetObject<WifiMac>())
    {
        m_planning->SetPolicy(m_settings->policy);
    }
    m_station->Attach(mac);
    const bool running = mac->IsInitialized();
    mac->AggregateObject(this);
    if (running)
    {
        Initialize();
    }
}

void
TwtStationManager::JoinGroup(uint8_t id, TwtSetupCommand command)
{
    m_station->Ask(TwtRequest::Group(id, command).entries.front());
    m_planning->NotifyOverridden();
}

void
TwtStationManager::RequestIndividual(const TwtAgreement& terms, TwtSetupCommand command)
{
    m_station->Ask(TwtRequest::Individual(terms, command).entries.front());
    m_planning->NotifyOverridden();
}

void
TwtStationManager::Teardown()
{
    NS_LOG_FUNCTION(this);
    m_station->SetRequest(TwtRequest::None(), {});
    m_planning->NotifyOverridden();
}

void
TwtStationManager::TeardownFlow(uint8_t flow)
{
    NS_LOG_FUNCTION(this << +flow);
    m_station->Withdraw(flow);
    m_planning->NotifyOverridden();
}

bool
TwtStationManager::Suspend(uint8_t flow)
{
    return m_station->Inform(flow, std::nullopt);
}

bool
TwtStationManager::Resume(uint8_t flow)
{
    const auto agreements = GetSuspendedAgreements();
    const auto found = std::find_if(agreements.begin(), agreements.end(), [flow](const auto& one) {
        return one.id == flow;
    });
    return found != agreements.end() && MoveNextPeriod(flow, found->GetNextStart(Simulator::Now()));
}

bool
TwtStationManager::MoveNextPeriod(uint8_t flow, Time start)
{
    return m_station->Inform(flow, start);
}

std::vector<TwtAgreement>
TwtStationManager::GetSuspendedAgreements() const
{
    return Observe().suspended;
}

void
TwtStationManager::DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows)
{
    m_station->DeclareFlows(flows);
}

std::optional<TwtAgreement>
TwtStationManager::GetAgreement() const
{
    const auto agreements = GetAgreements();
    return agreements.empty() ? std::nullopt : std::optional(agreements.back());
}

std::vector<TwtAgreement>
TwtStationManager::GetAgreements() const
{
    return m_final ? m_final->agreements : m_station->GetAgreements();
}

std::optional<uint8_t>
TwtStationManager::GetGroupId() const
{
    std::optional<uint8_t> id;
    for (const TwtAgreement& agreement : GetAgreements())
    {
        id = agreement.individual ? id : agreement.id;
    }
    return id;
}

Ptr<TwtStationPolicy>
TwtStationManager::GetPolicy() const
{
    return m_planning->GetPolicy();
}

TwtStationObservation
TwtStationManager::Observe() const
{
    return m_final ? *m_final : m_planning->Observe();
}

} // namespace ns3
