// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_POLICY_H
#define TWT_AP_POLICY_H

#include "ns3/object.h"
#include "ns3/twt-grouping.h"
#include "ns3/twt-schedule.h"
#include "ns3/twt-station-status.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// The input to the decisions of a TwtApPolicy. Stations are numbered as in the
/// TwtSchedulerManager.
struct TwtApObservation
{
    Time startTime;         ///< the manager's StartTime
    TwtSchedule schedule;   ///< the schedule now in force
    bool overridden{false}; ///< the user's script has changed the groups through the manager
    std::vector<TwtStationStatus> stations; ///< what the AP knows now; counts run from the start
    std::vector<TwtStationStatus> previous; ///< `stations` as it was at the last decision
    Time elapsed;                           ///< time since the last decision
    /// The delays, drops and backlogs in the stations' own queues. No real AP could know these.
    std::vector<TwtQueueStatus> oracleUplink;
    /// The oracleUplink of the last decision.
    std::vector<TwtQueueStatus> previousOracleUplink;

    Time stagger; ///< delay that has been added to the schedule's offsets to avoid neighbouring APs
    /// The groups that other APs' beacons announce, with offsets in simulation time. It is empty
    /// unless the AP coordinates with them.
    std::vector<TwtGroup> neighbours{};
    uint8_t links{1}; ///< number of links that the AP has
};

/**
 * Decides the Target Wake Time (TWT) schedule of an access point (AP). Most policies override only
 * Decide().
 *
 * When a method returns a schedule, the AP checks it as a whole and then announces it; returning
 * nothing keeps the present one. A schedule whose groups overlap stops the run with a
 * TwtConfigError. Choose a policy with TwtHelper::SetPolicy(). Each AP gets its own instance.
 */
class TwtApPolicy : public Object
{
  public:
    /// The callbacks through which a policy reaches its AP.
    struct Host
    {
        std::function<TwtProblem()> getProblem;                             ///< see GetProblem()
        std::function<const std::vector<TwtStationProfile>&()> getProfiles; ///< see GetProfiles()
        std::function<void(const std::string&)> note;                       ///< see Note()
        int64_t stream{-1};                                                 ///< see GetStream()
        std::function<TwtProblem(uint8_t)> getLinkProblem{}; ///< see GetLinkProblem()
    };

    static TypeId GetTypeId();

    /// Connects the policy to its AP. The manager calls this once, before any other method.
    void Connect(Host host);

    /// Returns the first schedule. It is called before any station has associated, and the observed
    /// schedule has the groups that the user added.
    virtual std::optional<TwtSchedule> Start(const TwtApObservation& observation);
    /// Returns a new schedule, or nothing to keep the present one. It is called every
    /// GetInterval(), counted from the manager's StartTime.
    virtual std::optional<TwtSchedule> Decide(const TwtApObservation& observation);
    /// Called by TwtSchedulerManager::Replan(). By default it calls Decide().
    virtual std::optional<TwtSchedule> Replan(const TwtApObservation& observation);
    /// Called shortly after stations have declared their flows in stream classification service
    /// (SCS) Requests. By default it keeps the schedule.
    virtual std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation);
    /// Called when no delay can separate the groups from those of neighbouring APs, and again if
    /// more such APs appear or their intervals shorten. By default it keeps the schedule.
    virtual std::optional<TwtSchedule> FollowNeighbours(const TwtApObservation& observation);
    /// Called when a station has been added during the run, or its profile has changed.
    virtual void NotifyStationsChanged(const TwtApObservation& observation);
    /**
     * Chooses the group for a station that is new, or that a schedule does not list; nothing leaves
     * the station out. It is called only if there is a group. The default is the group with the
     * most service time per member.
     */
    virtual std::optional<uint32_t> Admit(const TwtApObservation& observation, uint32_t station);

    /// Returns the time between calls of Decide(), or 0 for no calls. The default is the attribute
    /// Interval, or one second if that is 0.
    virtual Time GetInterval() const;
    /// The policy's predictions and notes, if it has any. The manager fills in the partition.
    virtual TwtPlan GetPlan() const;

  protected:
    void DoDispose() override;

    /// Returns the basic service set (BSS) as input for the slotted engine, with the present groups
    /// and the channel as the AP knows it.
    TwtProblem GetProblem() const;
    /// Returns the problem for one link of a multi-link AP, with only that link's groups.
    /// GetProblem() has the rates of the first link.
    TwtProblem GetLinkProblem(uint8_t link) const;
    /// Returns what each station has declared, in its profile or in SCS Requests.
    const std::vector<TwtStationProfile>& GetProfiles() const;
    /// Warns the user of something that limits the results.
    void Note(const std::string& note) const;
    /// The random stream that the manager's AssignStreams() has given the policy, or else -1.
    int64_t GetStream() const;
    /// The attribute Interval, which is 0 unless the user has set it.
    Time GetChosenInterval() const;

  private:
    Time m_interval;
    Host m_host;
};

/// @}

} // namespace ns3

#endif /* TWT_AP_POLICY_H */
