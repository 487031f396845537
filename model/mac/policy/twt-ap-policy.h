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

/// What a TwtApPolicy decides by. Stations are numbered as in the TwtSchedulerManager.
struct TwtApObservation
{
    Time startTime;         ///< the manager's StartTime
    TwtSchedule schedule;   ///< as it stands
    bool overridden{false}; ///< the user's script has changed the groups through the manager
    std::vector<TwtStationStatus> stations; ///< what the AP knows now; counts run from the start
    std::vector<TwtStationStatus> previous; ///< the same at the last decision
    Time elapsed;                           ///< since the last decision
    /// The delays, drops and backlogs in the stations' own queues. No real AP could know these.
    std::vector<TwtQueueStatus> oracleUplink;
    std::vector<TwtQueueStatus> previousOracleUplink; ///< the same at the last decision

    Time stagger; ///< by which the schedule's times have been delayed, to keep clear of neighbours
    /// The groups that other APs' beacons announce, with offsets in simulation time. It is empty
    /// unless the AP coordinates with them.
    std::vector<TwtGroup> neighbours{};
    uint8_t links{1}; ///< that the AP has
};

/**
 * Decides an AP's broadcast TWT schedule. Most policies override only Decide(). Where a method
 * returns a schedule, the AP checks it whole and then puts it on the air; returning nothing keeps
 * the present one. A schedule whose groups overlap stops the run with a TwtConfigError.
 *
 * Choose a policy with TwtHelper::SetPolicy(). Each AP gets its own instance.
 */
class TwtApPolicy : public Object
{
  public:
    /// What a policy can ask of its AP.
    struct Host
    {
        std::function<TwtProblem()> getProblem;                             ///< see GetProblem()
        std::function<const std::vector<TwtStationProfile>&()> getProfiles; ///< see GetProfiles()
        std::function<void(const std::string&)> note;                       ///< see Note()
        int64_t stream{-1};                                                 ///< see GetStream()
        std::function<TwtProblem(uint8_t)> getLinkProblem{}; ///< see GetLinkProblem()
    };

    static TypeId GetTypeId();

    /// The manager calls this once, before any other method.
    void Connect(Host host);

    /// Called before any station has associated. The schedule has the groups that the user added.
    virtual std::optional<TwtSchedule> Start(const TwtApObservation& observation);
    /// Called every GetInterval(), counted from the StartTime.
    virtual std::optional<TwtSchedule> Decide(const TwtApObservation& observation);
    /// Called by TwtSchedulerManager::Replan(). By default it calls Decide().
    virtual std::optional<TwtSchedule> Replan(const TwtApObservation& observation);
    /// Called shortly after stations have declared their flows in SCS Requests.
    virtual std::optional<TwtSchedule> FollowDeclaredFlows(const TwtApObservation& observation);
    /// Called when no delay takes the groups clear of the neighbours', and again if there come to
    /// be more of those APs, or shorter intervals.
    virtual std::optional<TwtSchedule> FollowNeighbours(const TwtApObservation& observation);
    /// Called when a station has been added during the run, or its profile has changed.
    virtual void NotifyStationsChanged(const TwtApObservation& observation);
    /**
     * The group for a station that is new, or that a schedule does not list; nothing to leave it
     * out. By default it is the group that has the most time for each member. There is at least
     * one.
     */
    virtual std::optional<uint32_t> Admit(const TwtApObservation& observation, uint32_t station);

    /// The time between calls of Decide(), or 0 for none. By default it is the attribute Interval.
    virtual Time GetInterval() const;
    /// The policy's predictions and notes, if it has any. The manager fills in the partition.
    virtual TwtPlan GetPlan() const;

  protected:
    void DoDispose() override;

    /// The BSS as the slotted engine takes it, with the present groups and the channel as it is
    /// known.
    TwtProblem GetProblem() const;
    /// At a multi-link AP, the same for one link, with only its groups. GetProblem() has the rates
    /// of the first.
    TwtProblem GetLinkProblem(uint8_t link) const;
    /// What each station has declared, in its profile or on the air.
    const std::vector<TwtStationProfile>& GetProfiles() const;
    /// Tells the user of something that limits the results.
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
