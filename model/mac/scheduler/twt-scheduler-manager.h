// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_MANAGER_H
#define TWT_SCHEDULER_MANAGER_H

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-ap-listener.h"
#include "ns3/twt-grouping.h"
#include "ns3/twt-station-status.h"

#include <memory>
#include <set>

namespace ns3
{

class TwtAccessPoint;
struct TwtBssParameters;
struct TwtRadio;
class TwtRunRecorder;
struct TwtRunRecord;
struct TwtStationStats;
class TwtUplinkChannel;
class WifiMac;

/// @addtogroup twt-mac-ap
/// @{

/**
 * TWT on an HE AP. It sorts the stations into broadcast TWT groups, announces the groups in its
 * beacons, makes each agreement in TWT Setup frames, and triggers the members in their service
 * periods with the resource units and powers that its allocator picks.
 *
 * Stations count from 0 in the order of AddStation(), and groups in that of AddGroup().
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
     * Declares a station that has a TwtStationManager; requests from others are rejected. One whose
     * profile says that it has no TWT needs none, and only shares the fading. If the profile has no
     * traffic, that of the node's TwtApplication is taken, and failing that a TwtUnknownTraffic. A
     * station that is added during the run goes to its profile's group, or else to the one where it
     * adds the most.
     */
    void AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Throws the TwtConfigError that AddStation() would throw for a station once it has a
    /// TwtStationManager, and changes nothing.
    void CheckNewStation(Ptr<WifiMac> mac, const TwtStationProfile& profile) const;
    /// Makes the stations' data fade by RU and block, in place of the channel's propagation loss.
    void SetFading(Ptr<const TwtChannelModel> fading);
    /// Sets how restricted periods are protected.
    void SetProtection(const TwtProtection& protection);
    /// Limits the allocator to some powers, in watts.
    void SetPowerLevels(std::vector<double> levels);
    /// Fixes the streams of the planner and the fading, in that order. Returns 2.
    int64_t AssignStreams(int64_t stream);

    /**
     * Checks the set-up and plans, unless that is done. The simulator calls it at its start, and
     * so do all methods below. Throws TwtConfigError if the set-up cannot work.
     */
    void Prepare();
    /// The groups as they are on the air, with offsets in simulation time.
    const TwtAirSchedule& GetSchedule();
    /// Each station's group, and the predicted throughput.
    const TwtPlan& GetPlan();

    /// Replaces what a station has declared, but for its buffer. Its group changes at a Replan().
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Sorts the members that are in reach into the groups again, and moves them on the air.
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

    void CheckUnprepared() const;
    void CheckStation(uint32_t station);
    /// Sets the AP up, and returns all parameters but the groups.
    TwtBssParameters MakeParameters();
    void SetUpStation(const TwtBssParameters& bss, Ptr<WifiMac> mac, bool twt) const;
    /// The problem with one more station, and the radio that it leaves. Throws TwtConfigError if
    /// the running network cannot take it.
    std::pair<TwtProblem, TwtRadio> Grow(Ptr<WifiMac> mac, const TwtStationProfile& profile) const;
    /// The spatial streams that the AP and all its TWT stations have.
    uint8_t CountStreams() const;
    /// Hands a station that has been planned for to the AP.
    void Register(uint32_t station);

    // In twt-scheduler-control.cc, like the public methods that change a running BSS
    void CheckGroup(uint32_t group);
    /// Checks groups, with their IDs, against each other and the stations, and puts them on the
    /// air.
    void ChangeGroups(const std::vector<TwtGroup>& groups,
                      const std::vector<uint8_t>& ids,
                      const TwtPartition& partition);
    /// Checks a station's new profile and hands it to the AP.
    void ChangeProfile(uint32_t station, const TwtStationProfile& profile);

    // In twt-scheduler-planning.cc
    /// Whether Block or RuTones is not at its default.
    bool HasChosenBlocks() const;
    /// The Allocator attribute, or else the allocator that suits the stations.
    ObjectFactory ChooseAllocator() const;
    Ptr<TwtGrouping> MakeGrouping() const;
    void MakePlan();
    TwtPlan PlanGroups() const;
    /// Moves the groups' offsets to simulation time and, if need be, clear of the neighbours'.
    void PlaceGroups(Time origin);
    /// The groups as the agreements that are offered.
    std::vector<TwtAgreement> MakeAgreements() const;
    /// The channel as the AP knows it, to plan with.
    Ptr<const TwtChannelModel> GetKnownChannel() const;
    /// Whether the notes of its plan are worth printing. They are not if the plan rests on guesses,
    /// or on stations that may belong to another AP; Audit() then tells what went badly.
    bool TrustsPlan() const;
    /// The APs in range that have been prepared.
    std::vector<TwtSchedulerManager*> FindNeighbours() const;
    /// Their groups.
    std::vector<TwtGroup> FindNeighbourGroups() const;
    void ReplanRegularly();
    /// Whether some TWT station has declared no traffic.
    bool HasUndeclared() const;
    /// Has the plan follow the load of such stations, unless it does already.
    void StartLearning();
    /// Plans the groups again if the load of the stations that have declared none has changed much.
    void LearnRegularly();
    /// Plans for the flows that have been declared on the air.
    void PlanForDeclaredFlows();
    /// Puts a plan that the planner has made on the air.
    void Adopt(const TwtPlan& plan);
    /// Whether a note on a station's overload is the first for its group and direction.
    bool IsFirstOverload(uint32_t station, TwtDirection direction);
    /// Notes it if declaring traffic has chosen the paper's allocator.
    void NoteAllocator();
    /// Notes it if one station's antennas limit the others.
    void NoteStreams();
    /// Notes a member whose signal is too weak for any block to carry its packets.
    void NoteReach(Mac48Address address);
    /// Fires the Note trace source, and prints the note unless Audit() will tell it better.
    void Note(const std::string& note, bool print = true);
    void Print(const std::string& note) const;
    /// Prints the notes of Audit(), unless it has just been called.
    void PrintAudit();
    /// The notes on the settings of the AP and its stations that TWT has overridden.
    std::vector<std::string> ListOverrides() const;
    std::vector<std::string> Audit(TwtRunRecord run);

    Time m_startTime;
    uint32_t m_ruTones{0};
    uint32_t m_controlRate{0};
    double m_maxErrorRate{0};
    double m_minPower{0};
    ObjectFactory m_grouping;
    bool m_broadcast{true};
    bool m_autoGroups{false};
    ObjectFactory m_planner;
    Time m_replanInterval;
    bool m_measuredTraffic{false};
    bool m_measuredChannel{false};
    Time m_coherence;
    double m_kFactor{0};
    double m_doppler{0};
    double m_coherenceBandwidth{0};
    bool m_earlyEnd{true};
    bool m_triggerEarly{true};
    bool m_stagger{false};
    bool m_printNotes{true};
    bool m_constantRate{true};
    uint32_t m_holdLimit{0};
    Time m_block;
    TwtProtection m_protection;

    ObjectFactory m_allocator;
    std::vector<double> m_powerLevels;
    Ptr<const TwtChannelModel> m_fading;
    int64_t m_stream{-1};

    Ptr<WifiMac> m_mac;
    std::vector<Ptr<WifiMac>> m_stations;
    TwtProblem m_problem;
    TwtAirSchedule m_schedule;
    TwtPlan m_plan;
    std::vector<uint8_t> m_ids; ///< the Broadcast TWT ID of each group
    uint8_t m_lastId{0};        ///< that a group was given
    Time m_groupsStart;         ///< the simulation time from which their offsets count
    bool m_controlled{false};   ///< the user has changed them, so the AP plans them no more
    TwtProtectionStats m_protectionStats;
    std::unique_ptr<TwtRunRecorder> m_recorder;
    /// The notes on settings that matter once a station is triggered.
    std::vector<std::string> m_periodNotes;
    std::optional<Time> m_audited;         ///< when Audit() was last called
    bool m_declaringChoseAllocator{false}; ///< and no note has said so yet
    Ptr<TwtUplinkChannel> m_channel;
    std::unique_ptr<TwtAccessPoint> m_ap; ///< once it is prepared
    std::set<uint32_t> m_outOfReach;      ///< stations that have had that note
    std::set<std::pair<uint32_t, TwtDirection>>
        m_overloaded; ///< the groups and individual agreements noted as such
    Time m_lastReplan;
    EventId m_replanEvent;
    TwtPlan m_firstPlan;                  ///< made before any traffic was seen
    bool m_learnt{false};                 ///< the plan is a later one
    std::vector<double> m_plannedPackets; ///< of each station in a second, when the AP last planned
    EventId m_learnEvent;
    EventId m_declaredEvent;

    TracedCallback<Mac48Address, uint8_t> m_acceptedTrace;
    TracedCallback<Mac48Address, uint8_t> m_endedTrace;
    TracedCallback<const TwtAllocationRecord&> m_allocationTrace;
    TracedCallback<const TwtAllocationRecord&> m_downlinkTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
    TracedCallback<const TwtTrigger&> m_triggerTrace;
    TracedCallback<const std::string&> m_noteTrace;
    TracedCallback<const TwtRestrictedPeriod&> m_restrictedTrace;
    TracedCallback<uint32_t> m_declaredTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_MANAGER_H */
