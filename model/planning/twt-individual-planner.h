// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_PLANNER_H
#define TWT_INDIVIDUAL_PLANNER_H

#include "twt-flow-load.h"
#include "twt-schedule-planner.h"

#include "ns3/twt-burst-history.h"

namespace ns3
{

/// @addtogroup twt-planning
/// @{

/**
 * Plans individual agreements without triggers, for stations that sleep as soon as they are done.
 * A station has one for its uplink, and one for its downlink unless beacons are soon enough. The
 * start of a period is the station's turn, and its duration is for how long the station contends.
 */
class TwtIndividualPlanner
{
  public:
    /// What the AP has seen of a station's traffic.
    struct Seen
    {
        std::optional<TwtBurstTiming> uplink; ///< as the station has reported it
        std::vector<Time> downlink;           ///< when the AP was given its last bursts
        bool answersAtOnce{false};            ///< those came as the station's own frames did
    };

    /// Takes in the stations' flows and links. Call it before the other methods, and on each
    /// change.
    void SetProblem(const TwtProblem& problem);

    /**
     * Why groups with triggers would do better; empty if they would not.
     *
     * @param inGroups whether the stations are in groups now, which they leave only by a margin
     */
    std::string FindReasonForGroups(bool inGroups) const;
    /// Whether some station's periods depend on when its downlink comes.
    bool FollowsDownlink() const;

    /**
     * The agreements of each station that joins a group. Terms of the last call that are still
     * nearly right stay, since each change costs a frame.
     *
     * @param seen for each station
     * @param origin the simulation time from which offsets count
     */
    const std::vector<std::vector<TwtIndividualTerms>>& Plan(const std::vector<Seen>& seen,
                                                             Time origin);
    /// Whether the last call changed any.
    bool HasChanged() const;
    /// The stations that it has left in power save, since periods would not help them.
    std::vector<uint32_t> ListInPowerSave() const;

  private:
    /// An agreement in the making.
    struct Draft
    {
        uint32_t station;
        const TwtFlowLoad* load;
        Time interval;
        bool announced;
        std::optional<Time> start{}; ///< the earliest, if its periods follow a flow's bursts
        Time delay{};                ///< from then, while the bursts ahead of it are sent
        bool takesTurns{true};       ///< it may get such a delay
    };

    Draft DraftUplink(uint32_t station, const Seen& seen) const;
    std::optional<Draft> DraftDownlink(uint32_t station, const Seen& seen) const;
    /// Adds the one or two of those that a station needs.
    void AddDrafts(uint32_t station, const Seen& seen, std::vector<Draft>& drafts) const;
    /// Whether a station's downlink cannot wait for the TIM of its next beacon.
    bool NeedsDownlinkPeriods(uint32_t station) const;
    /// Delays the drafts of one interval so that their bursts follow each other as they came.
    static void Queue(std::vector<Draft*> drafts);
    /// Whether the channel is so full that a draft's station is to give bursts up.
    bool GivesUp(const Draft& draft) const;
    /// Adds later periods for the bursts that such stations have not got through, if there is time.
    void AddRetries(std::vector<Draft>& drafts) const;
    /// The terms of a draft, which are the old ones if those will do.
    TwtIndividualTerms Finish(const Draft& draft, const TwtIndividualTerms* old, Time origin) const;
    /// The shortest interval that a station's device takes.
    Time GetShortestInterval(uint32_t station) const;

    TwtProblem m_problem;
    TwtLoadCalculator m_calculator;
    std::vector<TwtLoadCalculator::Station> m_loads;
    double m_airtime{0}; ///< the share of all time that they need
    std::vector<std::vector<TwtIndividualTerms>> m_agreements;
    bool m_changed{false};
    bool m_dropsBursts{false};
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_PLANNER_H */
