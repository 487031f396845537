// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_MANAGER_H
#define TWT_SCHEDULER_MANAGER_H

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-ap-listener.h"
#include "ns3/twt-ap-policy.h"
#include "ns3/twt-coordination.h"
#include "ns3/twt-grouping.h"
#include "ns3/twt-station-status.h"

#include <memory>
#include <set>

namespace ns3
{

class TwtAccessPoint;
class TwtSchedulerNotes;
class TwtSchedulerPlanning;
struct TwtSchedulerSettings;
class TwtSchedulerSetup;
struct TwtStationStats;
class WifiMac;

/// @addtogroup twt-mac-scheduler
/// @{

/**
 * TWT on an HE AP. Its TwtApPolicy sorts the stations into broadcast TWT groups. The AP announces
 * the groups in its beacons, makes each agreement in TWT Setup frames, and triggers the members in
 * their service periods with the resource units and powers that its allocator picks.
 *
 * Stations count from 0 in the order in which they are declared by AddStation(), or else first ask
 * for TWT. Groups count from 0 in the order of AddGroup().
 *
 * Set the attributes before the schedule is planned; see Prepare(). Afterwards only PrintNotes,
 * Grouping, Planner, MeasuredTraffic and ReplanInterval can change. Any other keeps its value, and
 * a note says so.
 */
class TwtSchedulerManager : public Object, private TwtApListener
{
  public:
    static TypeId GetTypeId();
    TwtSchedulerManager();
    ~TwtSchedulerManager() override;

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);
    /**
     * Adds a group, before or during the run. Its offset counts from the StartTime, and groups get
     * IDs from 1. Like every change of the groups, it throws TwtConfigError and changes nothing if
     * they would overlap.
     */
    void AddGroup(const TwtGroup& group);
    /**
     * Declares a station that has a TwtStationManager, and gives it and the AP the same profile.
     * The AP also serves stations that ask without having been declared, but knows nothing of their
     * traffic or device. One whose profile says that it has no TWT needs no manager, and only
     * shares the fading. If the profile has no traffic, that of the node's TwtApplication is taken,
     * and failing that a TwtUnknownTraffic. The policy finds a group for a station that is added
     * during the run.
     */
    void AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Throws the TwtConfigError that AddStation() would throw for a station once it has a
    /// TwtStationManager, and changes nothing.
    void CheckNewStation(Ptr<WifiMac> mac, const TwtStationProfile& profile) const;
    /// Makes the stations' data fade by RU and block, in place of the channel's propagation loss.
    void SetFading(Ptr<const TwtChannelModel> fading);
    /// Sets how restricted periods are protected.
    void SetProtection(const TwtProtection& protection);
    /// Sets what the AP does about the schedules in its neighbours' beacons. It then asks the
    /// function of SetNeighbours() for their groups only if the attribute Stagger is set.
    void SetCoordination(TwtCoordination coordination);
    /// Limits the allocator to some powers, in watts.
    void SetPowerLevels(std::vector<double> levels);
    /**
     * Tells the AP where to get the groups of the APs in range, with offsets in simulation time. It
     * stands for a controller on the wire, and is asked whenever the AP staggers its groups.
     * TwtHelper sets it.
     */
    void SetNeighbours(std::function<std::vector<TwtGroup>()> getGroups);
    /// Fixes the streams of the planner and the fading, in that order. Returns 2.
    int64_t AssignStreams(int64_t stream);

    /**
     * Checks the set-up and plans, unless that is done. The simulator calls it at its start, and
     * so do all methods below. Throws TwtConfigError if the set-up cannot work.
     */
    void Prepare();
    /// Whether that has been done.
    bool IsPrepared() const;
    /// The policy, for its own attributes and methods.
    Ptr<TwtApPolicy> GetPolicy();
    /// The groups as they are on the air, with offsets in simulation time.
    const TwtAirSchedule& GetSchedule();
    /// Each station's group, and the predicted throughput.
    const TwtPlan& GetPlan();

    /**
     * Replaces all groups and memberships in one step. It throws TwtConfigError, and changes
     * nothing, if the schedule as a whole cannot work. A group keeps the Broadcast TWT ID of the
     * one that was in its place. Stations follow on the air, except that one which has left TWT of
     * its own accord or has chosen an individual agreement joins its groups only when it asks for
     * one. A station whose individual agreements the schedule lists follows it in any case.
     */
    void SetSchedule(const TwtSchedule& schedule);
    /// The same, with one group for each station.
    void SetSchedule(const std::vector<TwtGroup>& groups, const TwtPartition& partition);
    /// What a station has declared.
    TwtStationProfile GetProfile(uint32_t station);
    /// Whether the AP can send triggers, and so have groups. With a Yans PHY it cannot.
    bool CanTrigger();
    /// Replaces what a station has declared, but for its buffer. Its group changes at a Replan().
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Asks the policy for a schedule now. The built-in ones sort the members that respond again.
    void Replan();
    /// Moves a station to a group, or admits it there if it is associated and has no agreement.
    void Move(uint32_t station, uint32_t group);
    /// Makes a station a member of a group, beside the agreements that it has.
    void Join(uint32_t station, uint32_t group);
    /// Ends that membership, and leaves it the others.
    void Leave(uint32_t station, uint32_t group);
    /// Gives a group new times, or makes it restricted or not. Its members follow on the air.
    void SetGroup(uint32_t group, const TwtGroup& periods);
    /// Ends a group and its memberships. The later groups move down by one, but keep their
    /// Broadcast TWT IDs.
    void RemoveGroup(uint32_t group);
    /// Ends a station's agreements at its next service period. It may ask for another.
    void Teardown(uint32_t station);

    /// What the policy would see now. Reading it changes nothing.
    TwtApObservation Observe();
    /// What the AP knows of each station.
    std::vector<TwtStationStatus> GetStationStatus();
    /// How the restricted periods since the StartTime went.
    const TwtProtectionStats& GetProtectionStats() const;
    /// The agreement by which the AP serves a station, if it has one; of several, the newest.
    std::optional<TwtAgreement> GetAgreement(uint32_t station) const;
    /// Whether it has one.
    bool IsMember(uint32_t station) const;

    /**
     * Checks the run so far, and returns a note for each thing that is off, with its cause and the
     * fix: stations that have no agreement or do not sleep, flows that lose much, limits that are
     * passed, and settings that TWT overrides. Simulator::Destroy() prints them, unless this has
     * been called at the end of the run.
     */
    std::vector<std::string> Audit();
    /// The same by a TwtMonitor's counts since a time, which also know each flow and its late
    /// packets. A plain overload of those flows, which they show, then gets no note.
    std::vector<std::string> Audit(const std::vector<TwtStationStats>& stats, Time start);

    /// Signature of the Accepted and Ended trace sources.
    using AcceptedCallback = void (*)(Mac48Address station, uint8_t id);
    /// Signature of the Allocation and DownlinkAllocation trace sources.
    using AllocationCallback = void (*)(const TwtAllocationRecord& record);
    /// Signature of the Trigger trace source.
    using TriggerCallback = void (*)(const TwtTrigger& trigger);
    /// Signature of the Drop trace source.
    using DropCallback = void (*)(Ptr<const Packet> packet, TwtOutcome reason);
    /// Signature of the RestrictedPeriod trace source.
    using RestrictedPeriodCallback = void (*)(const TwtRestrictedPeriod& period);
    /// Signature of the FlowsDeclared trace source.
    using FlowsDeclaredCallback = void (*)(uint32_t station);
    /// Signature of the Staggered trace source.
    using StaggeredCallback = void (*)(Time delay);
    /// Signature of the Note trace source.
    using NoteCallback = void (*)(const std::string& note);

  private:
    void DoInitialize() override;
    void DoDispose() override;

    void NotifyAccepted(Mac48Address station, const TwtAgreement& agreement) override;
    void NotifyEnded(Mac48Address station, const TwtAgreement& agreement) override;
    void NotifyOverload(uint32_t station) override;
    void NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason) override;
    void NotifyAllocation(const TwtAllocationRecord& record) override;
    void NotifyTrigger(const TwtTrigger& trigger) override;
    void NotifyRestrictedPeriod(const TwtRestrictedPeriod& period) override;
    bool NotifyFlows(uint32_t station, const std::vector<Ptr<TwtTraffic>>& flows) override;
    void NotifyTiming() override;
    void NotifyBeacon(Time next) override;
    void NotifyUnknownStation(Mac48Address address) override;

    /// Takes the settings with a new value of an attribute, unless it is too late for that.
    void ChangeSettings(const std::string& name, const TwtSchedulerSettings& settings);
    /// The settings, to change by a method. Throws TwtConfigError once it is too late.
    TwtSchedulerSettings& EditSettings();
    /// Throws TwtConfigError before Attach().
    TwtSchedulerSetup& GetSetup() const;
    /// Calls Prepare().
    TwtSchedulerPlanning& GetPlanning();

    std::unique_ptr<TwtSchedulerSettings> m_settings;
    std::unique_ptr<TwtSchedulerSetup> m_setup;       ///< from Attach() on
    std::unique_ptr<TwtAccessPoint> m_ap;             ///< from Prepare() on
    std::unique_ptr<TwtSchedulerPlanning> m_planning; ///< likewise
    std::unique_ptr<TwtSchedulerNotes> m_notes;       ///< from Attach() on
    bool m_preparing{false};                          ///< Prepare() has begun
    // Scripts may hold references to these three beyond Simulator::Destroy().
    TwtAirSchedule m_schedule;
    TwtPlan m_plan;
    TwtProtectionStats m_protectionStats;

    TracedCallback<Mac48Address, uint8_t> m_acceptedTrace;
    TracedCallback<Mac48Address, uint8_t> m_endedTrace;
    TracedCallback<const TwtAllocationRecord&> m_allocationTrace;
    TracedCallback<const TwtAllocationRecord&> m_downlinkTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
    TracedCallback<const TwtTrigger&> m_triggerTrace;
    TracedCallback<const std::string&> m_noteTrace;
    TracedCallback<const TwtRestrictedPeriod&> m_restrictedTrace;
    TracedCallback<uint32_t> m_declaredTrace;
    TracedCallback<Time> m_staggeredTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_MANAGER_H */
