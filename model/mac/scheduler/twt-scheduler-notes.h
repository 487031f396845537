// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_NOTES_H
#define TWT_SCHEDULER_NOTES_H

#include "../recorders/twt-run-recorder.h"
#include "twt-scheduler-planning.h"

namespace ns3
{

/// @addtogroup twt-mac-scheduler
/// @{

/**
 * Writes all notes of one AP: those on its set-up, those that its events call for, and the audit of
 * its run. It only observes, and steers nothing.
 */
class TwtSchedulerNotes
{
  public:
    /// The references must outlive this object. The function fires the Note trace source.
    TwtSchedulerNotes(const TwtSchedulerSettings& settings,
                      const TwtSchedulerSetup& setup,
                      Ptr<WifiMac> mac,
                      std::function<void(const std::string&)> trace);

    TwtRunRecorder& GetRecorder() const;

    /// Starts to follow an AP that has gone on the air, and gives the notes on its set-up.
    void Start(const TwtAccessPoint& ap, const TwtSchedulerPlanning& planning);
    /// What the planning needs to give notes and to show the oracle's view.
    TwtSchedulerPlanning::Hooks MakeHooks();

    /// An attribute was set too late to be applied.
    void NoteLateAttribute(const std::string& name);
    /// The AP has declined something that a station asked for on the air.
    void NoteRefusal(const std::string& what, const TwtConfigError& error);
    /// A station's profile has changed.
    void NotifyProfile(uint32_t station);
    /// A station has been added during the run, or has been declared after it had asked.
    void NotifyStation(uint32_t station);
    /// The AP has begun to serve a trigger-enabled agreement.
    void NotifyTriggered(Mac48Address address);
    /// See TwtApListener.
    void NotifyOverload(uint32_t station);
    void NotifyDrop(uint32_t station, Ptr<const Packet> packet, TwtOutcome reason);

    /// As in TwtSchedulerManager.
    std::vector<std::string> Audit();
    std::vector<std::string> Audit(const std::vector<TwtStationStats>& stats, Time start);
    /// Prints the notes of Audit(), unless it has just been called.
    void PrintAudit();

  private:
    /// Gives a note, and prints it unless the audit will tell it better.
    void Note(const std::string& note, bool print = true);
    /// Gives a note of the policy's plan.
    void NotePlan(const std::string& note);
    /// The AP's stations, with its present groups.
    TwtProblem GetProblem() const;
    /// The policy if it is the planner and still has charge of the groups; otherwise null.
    Ptr<const TwtPlanningPolicy> FindPlanner(uint8_t link = 0) const;
    /// Whether a note on a station's overload would be the first for its group and direction.
    bool IsFirstOverload(uint32_t station, TwtDirection direction);
    /// " in restricted group 2" if a station's newest agreement is such a membership; else empty.
    std::string NameRestrictedGroup(uint32_t station) const;

    /// Notes a member whose signal is too weak for any block to carry its packets.
    void NoteReach(uint32_t station);
    void Print(const std::string& note) const;
    /// The notes on the settings of the AP and its stations that TWT has overridden.
    std::vector<std::string> ListOverrides() const;
    /// Notes on stations that the AP has no number for, or on its having no station at all.
    std::vector<std::string> ListStrangers() const;
    /// The note on the stations that the plan has left in power save.
    std::vector<std::string> ListInPowerSave() const;
    std::vector<std::string> Audit(TwtRunRecord run);

    const TwtSchedulerSettings& m_settings;
    const TwtSchedulerSetup& m_setup;
    Ptr<WifiMac> m_mac;
    std::function<void(const std::string&)> m_trace;
    Ptr<TwtRunRecorder> m_recorder;
    const TwtAccessPoint* m_ap{nullptr};
    const TwtSchedulerPlanning* m_planning{nullptr};
    std::optional<Time> m_audited;   ///< when Audit() was last called
    std::set<std::string> m_given;   ///< the notes so far, since each is given once
    std::set<uint32_t> m_outOfReach; ///< stations that have had that note
    /// The groups and individual agreements that have been noted as overloaded.
    std::set<std::pair<uint32_t, TwtDirection>> m_overloaded;
};

/// @}

} // namespace ns3

#endif /* TWT_SCHEDULER_NOTES_H */
