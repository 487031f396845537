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
 * Runs Target Wake Time (TWT) on an 802.11ax or 802.11be access point (AP).
 *
 * Its TwtApPolicy sorts the stations into broadcast TWT groups. The AP announces the groups in its
 * beacons, makes each agreement in TWT Setup frames, and triggers the members in their service
 * periods with the resource units (RUs) and powers that its TwtAllocator picks.
 * TwtHelper::Install() creates the manager.
 *
 * Stations count from 0 in the order in which they are declared by AddStation(), or else first ask
 * for TWT. Groups count from 0 in the order of AddGroup().
 *
 * Set the attributes before the schedule is planned; see Prepare(). Afterwards only PrintNotes,
 * Grouping, Planner, MeasuredTraffic and ReplanInterval can change. Any other keeps its value, and
 * a note (a warning; see Audit()) says so.
 */
class TwtSchedulerManager : public Object, private TwtApListener
{
  public:
    static TypeId GetTypeId();
    TwtSchedulerManager();
    ~TwtSchedulerManager() override;

    /// Takes charge of an AP's MAC that TwtMacHelper created, and aggregates the manager to it.
    void Attach(Ptr<WifiMac> mac);
    /**
     * Adds a group, before or during the run. Its offset counts from the StartTime attribute, and
     * Broadcast TWT IDs are given out from 1.
     *
     * If the groups would overlap, it throws TwtConfigError and changes nothing. For a group that
     * is added before Prepare(), the error comes from Prepare().
     */
    void AddGroup(const TwtGroup& group);
    /**
     * Declares a station that has a TwtStationManager, and gives it and the AP the same profile.
     *
     * The AP also serves undeclared stations that ask for TWT, but knows nothing of their traffic
     * or device. A station whose TwtStationProfile::twt is false needs no manager; declaring it
     * only subjects it to the fading of SetFading().
     *
     * If the profile has no traffic, that of the node's TwtApplication is taken, and failing that a
     * TwtUnknownTraffic. The policy finds a group for a station that is added during the run.
     */
    void AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Throws the TwtConfigError that AddStation() would throw for a station once it has a
    /// TwtStationManager, and changes nothing.
    void CheckNewStation(Ptr<WifiMac> mac, const TwtStationProfile& profile) const;
    /// Gives the stations' data a gain for each RU and block from a model, in place of the
    /// channel's propagation loss. Call it before Prepare().
    void SetFading(Ptr<const TwtChannelModel> fading);
    /// Sets how restricted TWT periods are protected from other stations. Call it before Prepare().
    void SetProtection(const TwtProtection& protection);
    /// Sets how the AP reacts to the schedules in its neighbours' beacons. The function given to
    /// SetNeighbours() is then used only if the attribute Stagger is set. Call it before Prepare().
    void SetCoordination(TwtCoordination coordination);
    /// Limits the allocator to these transmit powers, in watts. Call it before Prepare().
    void SetPowerLevels(std::vector<double> levels);
    /**
     * Sets the function that returns the groups of the APs in range, with offsets in simulation
     * time. It models a wired controller, and is called whenever the AP staggers its groups, that
     * is, delays them to avoid its neighbours'. TwtHelper sets it.
     */
    void SetNeighbours(std::function<std::vector<TwtGroup>()> getGroups);
    /// Fixes the random streams of the planner and the fading, in that order, before Prepare().
    /// Returns the number of streams used: 2.
    int64_t AssignStreams(int64_t stream);

    /**
     * Checks the set-up and plans the first schedule, unless that has been done. Throws
     * TwtConfigError if the set-up cannot work.
     *
     * The simulator calls it at its start. So do the methods below, except IsPrepared(),
     * GetProtectionStats(), GetAgreement() and IsMember().
     */
    void Prepare();
    /// Returns whether Prepare() has completed.
    bool IsPrepared() const;
    /// Returns the AP's policy, for access to its attributes and methods.
    Ptr<TwtApPolicy> GetPolicy();
    /// Returns the groups as the AP announces them: rounded to what frames can carry, with offsets
    /// in simulation time.
    const TwtAirSchedule& GetSchedule();
    /// Returns each station's group, and the predicted throughput of each group.
    const TwtPlan& GetPlan();

    /**
     * Replaces all groups and memberships in one step. It throws TwtConfigError, and changes
     * nothing, if the schedule as a whole cannot work.
     *
     * A group keeps the Broadcast TWT ID of the one that had its index. The AP tells the stations
     * in frames. A station that has left TWT by itself, or has chosen an individual agreement,
     * joins its groups only when it asks for one. A station whose individual agreements the
     * schedule lists follows the schedule in any case.
     */
    void SetSchedule(const TwtSchedule& schedule);
    /// Replaces all groups, and puts each station in the one group that `partition` gives it.
    void SetSchedule(const std::vector<TwtGroup>& groups, const TwtPartition& partition);
    /// Returns the profile that a station has declared.
    TwtStationProfile GetProfile(uint32_t station);
    /// Returns whether the AP can send Trigger frames, which groups need. With a YansWifiPhy it
    /// cannot.
    bool CanTrigger();
    /// Replaces a station's profile, except for its buffer size. The station stays in its group
    /// until the schedule is planned again; see Replan().
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Asks the policy for a new schedule now. The built-in policies regroup the members that
    /// answer their triggers.
    void Replan();
    /// Moves a station to a group, or admits it there if it is associated and has no agreement.
    void Move(uint32_t station, uint32_t group);
    /// Makes a station a member of a group, in addition to the agreements that it has.
    void Join(uint32_t station, uint32_t group);
    /// Ends a station's membership of one group, and keeps its other agreements.
    void Leave(uint32_t station, uint32_t group);
    /// Changes a group's times, or whether it is restricted. The AP tells the members in frames.
    void SetGroup(uint32_t group, const TwtGroup& periods);
    /// Ends a group and its memberships. The indices of later groups go down by one, but their
    /// Broadcast TWT IDs stay.
    void RemoveGroup(uint32_t group);
    /// Ends all of a station's agreements at its next service period. The station may ask for
    /// another.
    void Teardown(uint32_t station);

    /// Returns the observation that the policy would get now. Reading it changes nothing.
    TwtApObservation Observe();
    /// Returns what the AP knows of each station, by station index.
    std::vector<TwtStationStatus> GetStationStatus();
    /// Returns the totals of the restricted periods that began at or after the StartTime.
    const TwtProtectionStats& GetProtectionStats() const;
    /// Returns the newest agreement by which the AP serves a station, or nothing if there is none.
    std::optional<TwtAgreement> GetAgreement(uint32_t station) const;
    /// Returns whether the AP serves a station by any agreement, broadcast or individual.
    bool IsMember(uint32_t station) const;

    /**
     * Checks the run so far, and returns a note for each problem, with its cause and the fix.
     *
     * Notes report stations that have no agreement or do not sleep, flows that lose many packets,
     * limits that are exceeded, and settings that TWT overrides. Simulator::Destroy() prints them,
     * unless this method has been called at the end of the run.
     */
    std::vector<std::string> Audit();
    /// Checks the run as Audit() does, but from the statistics that a TwtMonitor has gathered since
    /// `start`, which include each flow's late packets. A plain overload gets no note, since those
    /// statistics show it.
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

    /// Adopts settings in which one attribute has changed, unless it is too late to change it.
    void ChangeSettings(const std::string& name, const TwtSchedulerSettings& settings);
    /// Returns the settings for editing. Throws TwtConfigError after Prepare().
    TwtSchedulerSettings& EditSettings();
    /// Returns the set-up. Throws TwtConfigError before Attach().
    TwtSchedulerSetup& GetSetup() const;
    /// Calls Prepare(), and returns the part that plans schedules.
    TwtSchedulerPlanning& GetPlanning();

    std::unique_ptr<TwtSchedulerSettings> m_settings;
    std::unique_ptr<TwtSchedulerSetup> m_setup;       ///< from Attach() on
    std::unique_ptr<TwtAccessPoint> m_ap;             ///< from Prepare() on
    std::unique_ptr<TwtSchedulerPlanning> m_planning; ///< from Prepare() on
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
