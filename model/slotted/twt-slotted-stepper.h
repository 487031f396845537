// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_STEPPER_H
#define TWT_SLOTTED_STEPPER_H

#include "twt-individual-run.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/**
 * A run of the slotted engine whose schedule changes as it goes. Queues, sleep and power budgets
 * carry over, and so does all that the AP has learnt in a group that stays as it was.
 *
 * On the air, a station hears of a change in its next period. Here a new schedule takes effect as a
 * whole, once each group and agreement that it changes has had one more period.
 */
class TwtSlottedStepper
{
  public:
    /// Gives a station's TwtStationProfile::rateModel under individual agreements, or in a group.
    using RateModels = std::function<Ptr<const TwtLinkModel>(uint32_t station, bool individual)>;

    /// Its stations have no periods until SetSchedule().
    TwtSlottedStepper(TwtProblem problem,
                      RateModels rateModels,
                      TwtDraws draws,
                      Time duration,
                      TwtObservers observers);

    /**
     * Replaces the whole schedule, whose offsets count from the start of the run. Throws
     * TwtConfigError, and changes nothing, unless each station gets one group or else individual
     * agreements.
     */
    void SetSchedule(const TwtSchedule& schedule);
    /// Runs up to a later time.
    void RunTo(Time time);

    /// A station as it is at that time.
    const TwtSlottedStation& GetStation(uint32_t station) const;
    /// The use of its radio until then.
    TwtRadioUse GetRadio(uint32_t station) const;
    /// The agreements in force at a station. The ID of a membership is its group's place.
    const std::vector<TwtAgreement>& GetAgreements(uint32_t station) const;
    /// Whether those are the last that it was given.
    bool IsSettled(uint32_t station) const;
    /// The groups in force.
    const std::vector<TwtGroup>& GetGroups() const;

    /// Runs to the end, and returns each station's results.
    std::vector<TwtStationStats> Finish();

  private:
    /// A schedule that has been checked and rounded.
    struct Terms
    {
        std::vector<TwtGroup> groups;
        std::vector<std::vector<TwtAgreement>> agreements; ///< by station

        std::vector<uint32_t> GetMembers(uint32_t group) const;
    };

    Terms Check(const TwtSchedule& schedule) const;
    /// Takes the steps of all runs before a time.
    void Advance(int64_t timeNs);
    /// Puts the pending schedule in force at a time.
    void Switch(int64_t timeNs);
    TwtSlottedRun::Setup MakeSetup(uint32_t index,
                                   const TwtGroup& group,
                                   std::vector<uint32_t> members);

    TwtProblem m_problem;
    RateModels m_rateModels;
    TwtDraws m_draws;
    TwtObservers m_observers;
    int64_t m_endNs;
    int64_t m_nowNs{0};
    std::deque<TwtSlottedStation> m_stations;
    Terms m_terms;
    std::optional<Terms> m_pending;
    int64_t m_switchNs{0};                                       ///< to that
    std::map<uint32_t, std::unique_ptr<TwtSlottedRun>> m_groups; ///< those that have members
    std::map<uint32_t, TwtIndividualRun> m_individuals;          ///< by station
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_STEPPER_H */
