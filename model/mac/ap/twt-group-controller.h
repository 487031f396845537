// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_CONTROLLER_H
#define TWT_GROUP_CONTROLLER_H

#include "../peers/twt-period-protector.h"
#include "twt-member-view.h"

#include "ns3/twt-service-policy.h"

namespace ns3
{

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
    std::optional<TwtPeriodProtector::Nav> nav;
    bool endsAll{false}; ///< nobody else is awake
    Time periodEnd;      ///< until which they may sleep
};

/**
 * Runs the service periods of a group, or of one individual agreement, on the air. It asks its
 * TwtServicePolicy for each step, turns that into frames, and reports the responses.
 */
class TwtGroupController
{
  public:
    using Inputs = TwtMemberView::Inputs;

    /**
     * @param index as in TwtTrigger::group
     * @param agreement whose offset is a simulation time
     * @param station one of its members. All must have its width, since a PHY drops any wider
     *        PPDU, and its streams, since ns-3 cannot align TB PPDUs whose preambles differ.
     * @param inputs what the AP knows
     */
    TwtGroupController(uint32_t index,
                       const TwtAgreement& agreement,
                       uint32_t station,
                       const Inputs& inputs);

    void SetIndex(uint32_t index)
    {
        m_index = index;
    }

    /// Adds a member, with the power account that its last group left it, or null.
    void Add(uint32_t station, const TwtPowerAccount* account);
    /// Removes a station, if it is a member, and returns its power account.
    std::optional<TwtPowerAccount> Remove(uint32_t station);

    /// The terms, with the start of the first period to serve as the offset; nothing with no
    /// members.
    std::optional<TwtAgreement> GetTerms() const;
    /// When the group next wants the channel: now or later, and Time::Max() with no members.
    Time GetNextAccess() const;
    /// Whether a period of its members is under way.
    bool IsInPeriod() const;
    /// When it last took a step.
    Time GetLastStep() const;
    /// Takes the next step, now that the AP has the channel and the group wants it.
    TwtTxDecision Next();

  private:
    /// A station's place among the members; their number if it is not one.
    uint32_t FindMember(uint32_t station) const;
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
    uint16_t m_width; ///< of its PPDUs, in MHz
    Time m_lastStep;
    Time m_epoch; ///< from which the policy's times and the power budgets count
    const TwtBssParameters& m_bss;
    const TwtPeerTable& m_peers;
    const TwtPeerPowerStates& m_states;
    const TwtFrameDelivery& m_delivery;
    TwtTriggerTracker& m_tracker;
    TwtChannelKnowledge& m_channel;
    std::unique_ptr<TwtServicePolicy> m_policy;
    std::vector<uint32_t> m_members; ///< their stations
    Time m_periodStart{Time::Min()};
    Time m_due;                       ///< the next step of this period; its end if there is none
    std::optional<TwtTrigger> m_open; ///< whose responses the policy has not been told of
    std::optional<TwtDownlinkPpdu> m_openDownlink; ///< likewise
    TwtMemberView m_view;
};

/// @}

} // namespace ns3

#endif /* TWT_GROUP_CONTROLLER_H */
