// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_PLANNING_H
#define TWT_SCHEDULER_PLANNING_H

#include "../../planning/twt-time-share.h"
#include "../policy/twt-planning-policy.h"
#include "twt-scheduler-control.h"
#include "twt-scheduler-setup.h"

#include "ns3/twt-air-schedule.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/// Runs an AP's TwtApPolicy: it asks the policy when that is due, and passes its schedules on.
class TwtSchedulerPlanning
{
  public:
    /// How the planning reaches the parts of the manager that only observe.
    struct Hooks
    {
        /// A note of the policy's, and whether it is one of its plan's.
        std::function<void(const std::string&, bool)> note;
        /// The state of a station's own queues; see TwtApObservation::oracleUplink.
        std::function<TwtQueueStatus(uint32_t)> readUplink;
        /// The groups have moved clear of the neighbours', and now have this delay.
        std::function<void(Time)> staggered{};
    };

    /**
     * Makes the policy, and has it choose the first schedule. The air schedule and the plan are
     * rewritten after each change. The references must outlive this object.
     */
    TwtSchedulerPlanning(const TwtSchedulerSettings& settings,
                         const TwtSchedulerSetup& setup,
                         TwtAccessPoint& ap,
                         Hooks hooks,
                         TwtAirSchedule& airSchedule,
                         TwtPlan& plan);
    ~TwtSchedulerPlanning();

    /// Schedules the policy's next decision, or cancels it, as its interval now asks.
    void UpdateTimer();

    TwtSchedulerControl& GetControl();
    const TwtSchedulerControl& GetControl() const;
    Ptr<TwtApPolicy> GetPolicy() const;
    /// If the policy plans, that of each link.
    std::vector<Ptr<const TwtPlanningPolicy>> ListPlanners() const;
    /// The schedule in the two forms that the manager gives out. Both follow each change.
    const TwtAirSchedule& GetAirSchedule() const;
    const TwtPlan& GetPlan() const;
    /// What the policy would see now.
    TwtApObservation Observe() const;

    /// As in TwtSchedulerManager.
    void SetSchedule(const TwtSchedule& schedule);
    void Replan();
    /// Finds a group for a station that is new, or has just been declared.
    void NotifyStation(uint32_t station);
    /// A station's profile has changed, and whether by an SCS Request.
    void NotifyProfile(bool onAir);
    /// Asks the policy shortly, when other stations have had the time to send SCS Requests too.
    void NotifyDeclaration();
    /// Looks at the neighbours' groups just ahead of the next beacon, which is due at a time.
    void NotifyBeacon(Time next);
    /// Passes an attribute of the manager on to the policy. Returns false if it is not the
    /// policy's.
    bool PassAttribute(const std::string& name);

  private:
    using Method = std::optional<TwtSchedule> (TwtApPolicy::*)(const TwtApObservation&);

    void ConnectPolicy();
    void Start();
    /// That of one link, or else with the groups of all.
    TwtProblem GetProblem(std::optional<uint8_t> link);
    /// Asks the policy for a schedule during the run, and applies it.
    void Ask(Method method);
    /// Starts the span that the next observation covers.
    void StartSpan(const TwtApObservation& observation);
    void DecideRegularly();
    /// Moves the groups clear of the neighbours', or else asks the policy for ones that fit.
    void Coordinate();

    /// Applies a schedule, and has the policy place the stations that it does not list.
    void Apply(const TwtSchedule& schedule, TwtSchedulerControl::Source source);
    void UpdateViews();

    const TwtSchedulerSettings& m_settings;
    const TwtSchedulerSetup& m_setup;
    TwtAccessPoint& m_ap;
    Hooks m_hooks;
    TwtSchedulerControl m_control;
    std::vector<Ptr<TwtApPolicy>>
        m_policies;               ///< the one policy or, if it is built in, one for each link
    Ptr<TwtApPolicy> m_policy;    ///< that stands for them
    bool m_channelIsStale{false}; ///< it is read again when the policy next asks for the problem
    TwtApObservation m_previous;  ///< at the last decision
    Time m_decided;               ///< the time of that
    TwtTimeShare m_timeShare;
    EventId m_beaconEvent;
    EventId m_decideEvent;
    EventId m_declaredEvent;
    EventId m_startEvent;
    TwtAirSchedule& m_airSchedule;
    TwtPlan& m_plan;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_PLANNING_H */
