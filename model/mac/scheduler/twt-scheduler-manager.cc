// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "twt-policy-settings.h"
#include "twt-scheduler-notes.h"

#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtSchedulerManager");
NS_OBJECT_ENSURE_REGISTERED(TwtSchedulerManager);

TypeId
TwtSchedulerManager::GetTypeId()
{
    static TypeId tid = TwtSchedulerSettings::AddAttributes(
        {TypeId("ns3::TwtSchedulerManager")
             .SetParent<Object>()
             .SetGroupName("Twt")
             .AddConstructor<TwtSchedulerManager>()
             .AddTraceSource("Accepted",
                             "The AP begins to serve an agreement: the station, and the Broadcast "
                             "TWT ID or flow identifier.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_acceptedTrace),
                             "ns3::TwtSchedulerManager::AcceptedCallback")
             .AddTraceSource("Ended",
                             "The AP stops serving a station's TWT agreement.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_endedTrace),
                             "ns3::TwtSchedulerManager::AcceptedCallback")
             .AddTraceSource("Note",
                             "The AP has a note: a text on something that limits the results, with "
                             "the remedy. Each note comes once.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_noteTrace),
                             "ns3::TwtSchedulerManager::NoteCallback")
             .AddTraceSource("RestrictedPeriod",
                             "A restricted period has ended: how late it began, and how long it "
                             "kept other stations from transmitting.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_restrictedTrace),
                             "ns3::TwtSchedulerManager::RestrictedPeriodCallback")
             .AddTraceSource("Staggered",
                             "The AP has moved its groups clear of those in a neighbour's beacons: "
                             "the delay now added to their offsets.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_staggeredTrace),
                             "ns3::TwtSchedulerManager::StaggeredCallback")
             .AddTraceSource("FlowsDeclared",
                             "The AP has accepted the flows that a station declared in a Stream "
                             "Classification Service (SCS) Request.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_declaredTrace),
                             "ns3::TwtSchedulerManager::FlowsDeclaredCallback")
             .AddTraceSource(
                 "Allocation",
                 "The allocator gives a station an uplink resource unit (RU) and a transmit power.",
                 MakeTraceSourceAccessor(&TwtSchedulerManager::m_allocationTrace),
                 "ns3::TwtSchedulerManager::AllocationCallback")
             .AddTraceSource("DownlinkAllocation",
                             "The allocator gives a station a resource unit (RU) in a downlink "
                             "multi-user (HE MU) PPDU.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_downlinkTrace),
                             "ns3::TwtSchedulerManager::AllocationCallback")
             .AddTraceSource("Drop",
                             "A packet that was held for a station is dropped, and why.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_dropTrace),
                             "ns3::TwtSchedulerManager::DropCallback")
             .AddTraceSource("Trigger",
                             "A Basic Trigger or a poll is about to be sent.",
                             MakeTraceSourceAccessor(&TwtSchedulerManager::m_triggerTrace),
                             "ns3::TwtSchedulerManager::TriggerCallback"),
         &TwtSchedulerManager::m_settings,
         &TwtSchedulerManager::ChangeSettings});
    return tid;
}

TwtSchedulerManager::TwtSchedulerManager()
    : m_settings(std::make_unique<TwtSchedulerSettings>())
{
}

TwtSchedulerManager::~TwtSchedulerManager() = default;

void
TwtSchedulerManager::DoInitialize()
{
    Prepare();
    Object::DoInitialize();
}

void
TwtSchedulerManager::DoDispose()
{
    if (m_notes)
    {
        m_notes->PrintAudit();
    }
    m_notes.reset();
    m_planning.reset();
    m_ap.reset();
    m_setup.reset();
    m_settings->fading = nullptr;
    m_settings->neighbours = nullptr;
    Object::DoDispose();
}

void
TwtSchedulerManager::ChangeSettings(const std::string& name, const TwtSchedulerSettings& settings)
{
    const TwtSchedulerSettings before = std::exchange(*m_settings, settings);
    if (IsPrepared() && name != "PrintNotes" && !m_planning->PassAttribute(name))
    {
        *m_settings = before;
        m_notes->NoteLateAttribute(name);
    }
}

void
TwtSchedulerManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    m_setup = std::make_unique<TwtSchedulerSetup>(*m_settings, mac);
    m_notes =
        std::make_unique<TwtSchedulerNotes>(*m_settings,
                                            *m_setup,
                                            mac,
                                            [this](const std::string& note) { m_noteTrace(note); });
    if (mac->IsInitialized())
    {
        // ns-3 does not start an object that joins a running MAC. The set-up may go on until then.
        Simulator::ScheduleNow(&Object::Initialize, Ptr<Object>(this));
    }
    mac->AggregateObject(this);
}

TwtSchedulerSetup&
TwtSchedulerManager::GetSetup() const
{
    if (!m_setup)
    {
        TwtRefuse("the TwtSchedulerManager has no AP; attach it to one first, and read its "
                  "results before Simulator::Destroy()");
    }
    return *m_setup;
}

TwtSchedulerSettings&
TwtSchedulerManager::EditSettings()
{
    if (IsPrepared())
    {
        TwtRefuse("the TWT schedule has been planned already; finish the set-up before the "
                  "simulation starts or the plan is read");
    }
    return *m_settings;
}

void
TwtSchedulerManager::SetFading(Ptr<const TwtChannelModel> fading)
{
    EditSettings().fading = fading;
}

void
TwtSchedulerManager::SetProtection(const TwtProtection& protection)
{
    protection.Check();
    EditSettings().protection = protection;
}

void
TwtSchedulerManager::SetCoordination(TwtCoordination coordination)
{
    EditSettings().coordination = coordination;
}

void
TwtSchedulerManager::SetPowerLevels(std::vector<double> levels)
{
    EditSettings().powerLevels = std::move(levels);
}

void
TwtSchedulerManager::SetNeighbours(std::function<std::vector<TwtGroup>()> getGroups)
{
    EditSettings().neighbours = std::move(getGroups);
}

int64_t
TwtSchedulerManager::AssignStreams(int64_t stream)
{
    EditSettings().stream = stream;
    return 2;
}

void
TwtSchedulerManager::CheckNewStation(Ptr<WifiMac> mac, const TwtStationProfile& profile) const
{
    GetSetup().Check(m_ap.get(), mac, profile);
}

void
TwtSchedulerManager::AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile)
{
    const uint32_t station = GetSetup().Declare(m_ap.get(), mac, profile);
    m_notes->GetRecorder().NotifyDeclared(mac->GetAddress());
    if (IsPrepared())
    {
        m_notes->NotifyStation(station);
        m_planning->NotifyStation(station);
    }
}

bool
TwtSchedulerManager::IsPrepared() const
{
    return m_ap != nullptr;
}

void
TwtSchedulerManager::Prepare()
{
    if (IsPrepared())
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    TwtSchedulerSetup& setup = GetSetup();
    if (std::exchange(m_preparing, true))
    {
        TwtRefuse("the TwtSchedulerManager was called while it was making its first schedule; a "
                  "policy's Start() must use its observation, and return its schedule");
    }
    try
    {
        TwtApListener& listener = *this;
        auto ap = setup.MakeAccessPoint(listener);
        auto hooks = m_notes->MakeHooks();
        hooks.staggered = [this](Time delay) { m_staggeredTrace(delay); };
        m_planning = std::make_unique<TwtSchedulerPlanning>(*m_settings,
                                                            setup,
                                                            *ap,
                                                            std::move(hooks),
                                                            m_schedule,
                                                            m_plan);
        m_ap = std::move(ap);
    }
    catch (...)
    {
        m_preparing = false; // the script may mend its set-up and try again
        throw;
    }
    m_setup->Start(*m_ap);
    m_planning->UpdateTimer();
    m_notes->Start(*m_ap, *m_planning);
}

TwtSchedulerPlanning&
TwtSchedulerManager::GetPlanning()
{
    Prepare();
    return *m_planning;
}

const TwtAirSchedule&
TwtSchedulerManager::GetSchedule()
{
    Prepare();
    return m_schedule;
}

const TwtPlan&
TwtSchedulerManager::GetPlan()
{
    Prepare();
    return m_plan;
}

Ptr<TwtApPolicy>
TwtSchedulerManager::GetPolicy()
{
    return GetPlanning().GetPolicy();
}

TwtApObservation
TwtSchedulerManager::Observe()
{
    return GetPlanning().Observe();
}

std::vector<TwtStationStatus>
TwtSchedulerManager::GetStationStatus()
{
    return Observe().stations;
}

void
TwtSchedulerManager::SetSchedule(const TwtSchedule& schedule)
{
    if (!IsPrepared() && TwtNeedsGroups(*m_settings) && m_settings->groups.empty())
    {
        TwtCheckGroups(schedule.groups, m_settings->block);
        m_settings->groups = schedule.groups;
    }
    GetPlanning().SetSchedule(schedule);
}

void
TwtSchedulerManager::SetSchedule(const std::vector<TwtGroup>& groups, const TwtPartition& partition)
{
    SetSchedule(TwtSchedule::FromPartition(groups, partition));
}

void
TwtSchedulerManager::Replan()
{
    GetPlanning().Replan();
}

void
TwtSchedulerManager::AddGroup(const TwtGroup& group)
{
    IsPrepared() ? m_planning->GetControl().AddGroup(group) : m_settings->groups.push_back(group);
}

void
TwtSchedulerManager::SetGroup(uint32_t group, const TwtGroup& periods)
{
    GetPlanning().GetControl().SetGroup(group, periods);
}

void
TwtSchedulerManager::RemoveGroup(uint32_t group)
{
    GetPlanning().GetControl().RemoveGroup(group);
}

void
TwtSchedulerManager::Move(uint32_t station, uint32_t group)
{
    GetPlanning().GetControl().Move(station, group);
}

void
TwtSchedulerManager::Join(uint32_t station, uint32_t group)
{
    GetPlanning().GetControl().Join(station, group);
}

void
TwtSchedulerManager::Leave(uint32_t station, uint32_t group)
{
    GetPlanning().GetControl().Leave(station, group);
}

void
TwtSchedulerManager::Teardown(uint32_t station)
{
    GetPlanning().GetControl().Teardown(station);
}

TwtStationProfile
TwtSchedulerManager::GetProfile(uint32_t station)
{
    GetPlanning().GetControl().CheckStation(station);
    return m_ap->GetPeers().GetProfile(station);
}

bool
TwtSchedulerManager::CanTrigger()
{
    Prepare();
    return m_ap->GetParameters().triggers;
}

void
TwtSchedulerManager::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    GetPlanning().GetControl().CheckStation(station);
    TwtSchedulerSetup::SetProfile(*m_ap, station, profile);
    m_setup->ShareProfile(*m_ap, station);
    m_notes->NotifyProfile(station);
    m_planning->NotifyProfile(false);
}

std::optional<TwtAgreement>
TwtSchedulerManager::GetAgreement(uint32_t station) const
{
    if (!IsPrepared())
    {
        return std::nullopt;
    }
    m_planning->GetControl().CheckStation(station);
    const auto& agreements = m_ap->GetResponder().GetState(station).GetServed();
    return agreements.empty() ? std::nullopt : std::optional(agreements.back());
}

bool
TwtSchedulerManager::IsMember(uint32_t station) const
{
    return GetAgreement(station).has_value();
}

const TwtProtectionStats&
TwtSchedulerManager::GetProtectionStats() const
{
    return m_protectionStats;
}

std::vector<std::string>
TwtSchedulerManager::Audit()
{
    Prepare();
    return m_notes->Audit();
}

std::vector<std::string>
TwtSchedulerManager::Audit(const std::vector<TwtStationStats>& stats, Time start)
{
    Prepare();
    return m_notes->Audit(stats, start);
}

void
TwtSchedulerManager::NotifyUnknownStation(Mac48Address address)
{
    uint32_t station = 0;
    try
    {
        station = m_setup->AddUndeclared(*m_ap, address);
    }
    catch (const TwtConfigError& error)
    {
        m_notes->NoteRefusal(TwtJoin("the requests of ", address), error);
        return;
    }
    m_notes->NotifyStation(station);
    m_planning->NotifyStation(station);
}

bool
TwtSchedulerManager::NotifyFlows(uint32_t station, const std::vector<Ptr<TwtTraffic>>& flows)
{
    try
    {
        TwtSchedulerSetup::SetFlows(*m_ap, station, flows);
    }
    catch (const TwtConfigError& error)
    {
        m_notes->NoteRefusal(TwtJoin("the flows that ",
                                     m_ap->GetPeers().GetProblem().Describe(station),
                                     " declares"),
                             error);
        return false;
    }
    m_notes->NotifyProfile(station);
    m_planning->NotifyProfile(true);
    Simulator::ScheduleNow([this, station] { m_declaredTrace(station); });
    return true;
}

void
TwtSchedulerManager::NotifyTiming()
{
    m_planning->NotifyDeclaration();
}

void
TwtSchedulerManager::NotifyBeacon(Time next)
{
    m_planning->NotifyBeacon(next);
}

void
TwtSchedulerManager::NotifyAccepted(Mac48Address station, const TwtAgreement& agreement)
{
    m_acceptedTrace(station, agreement.id);
    if (agreement.trigger)
    {
        m_notes->NotifyTriggered(station);
    }
}

void
TwtSchedulerManager::NotifyEnded(Mac48Address station, const TwtAgreement& agreement)
{
    m_endedTrace(station, agreement.id);
}

void
TwtSchedulerManager::NotifyOverload(uint32_t station)
{
    m_notes->NotifyOverload(station);
}

void
TwtSchedulerManager::NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason)
{
    m_dropTrace(packet, reason);
    m_notes->NotifyDrop(station, packet, reason);
}

void
TwtSchedulerManager::NotifyAllocation(const TwtAllocationRecord& record)
{
    (record.direction == TwtDirection::UPLINK ? m_allocationTrace : m_downlinkTrace)(record);
}

void
TwtSchedulerManager::NotifyRestrictedPeriod(const TwtRestrictedPeriod& period)
{
    if (period.start >= m_ap->GetParameters().origin)
    {
        m_protectionStats.Add(period);
    }
    m_restrictedTrace(period);
}

void
TwtSchedulerManager::NotifyTrigger(const TwtTrigger& trigger)
{
    m_triggerTrace(trigger);
}

} // namespace ns3
