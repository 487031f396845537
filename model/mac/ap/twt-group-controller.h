// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_CONTROLLER_H
#define TWT_GROUP_CONTROLLER_H

#include "twt-bss-parameters.h"
#include "twt-trigger-tracker.h"

#include "ns3/twt-service-policy.h"

namespace ns3
{

class TwtPowerSaveBuffer;
class TwtSetupResponder;

/// @addtogroup twt-mac-ap
/// @{

/// What the AP sends with one access to the channel: a trigger, data, frames with EOSP, protection,
/// or nothing.
struct TwtTxDecision
{
    std::optional<TwtTrigger> trigger;
    std::optional<TwtDownlinkPpdu> downlink;
    std::vector<TwtAllocationRecord> allocations; ///< of a Basic Trigger or an HE MU PPDU
    std::vector<uint32_t> tooLong; ///< stations whose next downlink frame is longer than a period
    std::vector<uint32_t> ended; ///< stations whose period the trigger ends, or else the frames do
    std::vector<uint32_t> overloaded; ///< stations that the last exchange showed to be so
    std::optional<Time>
        navEnd;          ///< to set with a CTS-to-self, or now to reset the NAV with a CF-End
    bool endsAll{false}; ///< nobody else is awake
    Time periodEnd;      ///< until which they may sleep
};

/**
 * Runs the service periods of a group, or of one individual agreement, on the air. It shows its
 * TwtServicePolicy what the AP knows, turns each step into frames, and reports the responses.
 */
class TwtGroupController : private TwtGroupView
{
  public:
    /**
     * The references must outlive the controller.
     *
     * @param index as in TwtTrigger::group
     * @param agreement its offset is a simulation time
     * @param bss gives the policy its allocator and radio
     * @param stations says who can be triggered
     * @param responder says who has a management frame coming
     * @param buffer says who has data coming
     * @param tracker is told of each trigger, and has the reports
     * @param channel has the gains, and is told of each power asked for
     */
    TwtGroupController(uint32_t index,
                       const TwtAgreement& agreement,
                       const TwtBssParameters& bss,
                       const TwtStationTable& stations,
                       const TwtSetupResponder& responder,
                       const TwtPowerSaveBuffer& buffer,
                       TwtTriggerTracker& tracker,
                       TwtChannelKnowledge& channel);

    /// Adds a member, with the power account that its last group left it, if any.
    void Add(uint32_t station, const std::optional<TwtPowerAccount>& account);
    /// Removes a station, if it is a member, and returns its power account.
    std::optional<TwtPowerAccount> Remove(uint32_t station);

    /// The terms, with the start of the first period to serve as the offset; nothing with no
    /// members.
    std::optional<TwtAgreement> GetTerms() const;
    /// When the group next wants the channel: now or later, and Time::Max() with no members.
    Time GetNextAccess() const;
    /// Takes the next step, now that the AP has the channel and the group wants it.
    TwtTxDecision Next();

  private:
    Status GetStatus(uint32_t member) const override;
    Backlog GetBacklog(uint32_t member) override;
    bool HasPendingFrames(uint32_t member) const override;
    void GetGains(uint32_t member, double floor, double* gains) const override;
    void GetQueued(uint32_t member, std::vector<Queued>& queued) override;
    bool HoldsRestricted(uint32_t member, TwtDirection direction) const override;
    void NotifyTooLong(uint32_t member) override;
    double GetDownlinkPower(uint32_t member) const override;
    bool KnowsGains(uint32_t member) const override;

    /// The number of members if the station is none.
    uint32_t FindMember(uint32_t station) const;
    /// The TID that a station's next grant is for.
    uint8_t GetFirstTid(uint32_t station) const;
    /// Fills in the trigger of a POLL or DATA step, and charges the power accounts.
    void MakeTrigger(const TwtServiceStep& step, TwtTxDecision& decision);
    /// The same for a downlink step.
    void MakeDownlink(const TwtServiceStep& step, TwtTxDecision& decision);
    /// Tells the policy what came of the last HE MU PPDU.
    void CloseDownlink();
    /// Tells the policy of the responses to the last trigger. Returns the overloaded stations.
    std::vector<uint32_t> CloseExchange();
    /// Logs what a step gives each member, or why it gives it nothing.
    void Log(const TwtServiceStep& step) const;
    const char* ExplainNoGrant(uint32_t member) const;

    uint32_t m_index;
    TwtAgreement m_terms;
    TwtGroup m_group;
    Time m_epoch; ///< from which the policy's times and the power budgets count
    const TwtBssParameters& m_bss;
    const TwtStationTable& m_table;
    const TwtSetupResponder& m_responder;
    const TwtPowerSaveBuffer& m_buffer;
    TwtTriggerTracker& m_tracker;
    TwtChannelKnowledge& m_channel;
    std::unique_ptr<TwtServicePolicy> m_policy;
    std::vector<uint32_t> m_members; ///< their stations
    Time m_periodStart{Time::Min()};
    Time m_due;                       ///< the next step of this period; its end if there is none
    std::optional<TwtTrigger> m_open; ///< whose responses the policy has not been told of
    std::optional<TwtDownlinkPpdu> m_openDownlink; ///< likewise
    std::vector<uint32_t> m_tooLong;               ///< stations, during Next()
};

/// @}

} // namespace ns3

#endif /* TWT_GROUP_CONTROLLER_H */
