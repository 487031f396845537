// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SERVICE_POLICY_H
#define TWT_SERVICE_POLICY_H

#include "twt-downlink-service.h"
#include "twt-group-view.h"
#include "twt-service-step.h"
#include "twt-step-clock.h"

#include "ns3/twt-group.h"
#include "ns3/twt-power-account.h"
#include "ns3/twt-service-mode.h"

#include <climits>
#include <memory>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// What a member has declared, with all its uplink flows taken together. Times are in seconds.
struct TwtFlowSpec
{
    uint32_t station{0};      ///< index among all stations
    double weight{1};         ///< utility of a timely packet
    double budget{0};         ///< average power in watts
    uint32_t packetSize{0};   ///< payload in bytes
    double deadline{0};       ///< time from a packet's creation to its deadline
    double period{0};         ///< time between bursts; 0 if it varies
    uint32_t burstPackets{0}; ///< packets in a burst; 0 if that varies
    bool declared{true};      ///< if false, the packets have no deadline, and the rest is a guess
    bool saturated{false};    ///< all its flows are saturated; they then count as not declared
    bool mixed{false};        ///< its packets differ in size, and that of the largest is given
    bool backlogged{false};   ///< at least one of its flows is saturated
    bool oneTid{true};        ///< all its flows have the same traffic identifier (TID)
    double downlinkDeadline{HUGE_VAL}; ///< the shortest deadline of its downlink flows
    double wakeTime{0};                ///< time that its radio takes to leave sleep
    int maxMcs{INT_MAX};   ///< highest modulation and coding scheme (MCS) that its radio supports
    double powerMargin{1}; ///< the ratio by which its radio may fall short of a power
    /// The member's own rates for resource units (RUs), if they differ from the group's, as with
    /// other spatial streams. The model must have the same RUs and as many MCSs. Its overheads and
    /// block length are not read.
    Ptr<const TwtLinkModel> rateModel{};

    /// Reduces this description to the share of one agreement, for a station that holds several.
    void Divide(std::size_t agreements)
    {
        if (agreements > 1)
        {
            // Each has an equal share of the budget. None can predict the bursts, since the others
            // may have carried them.
            budget /= static_cast<double>(agreements);
            period = 0;
            burstPackets = 0;
        }
    }
};

/**
 * Decides the steps of one group's service periods, for either engine. The engine asks for Next()
 * step, carries it out, charges the power accounts, and reports each response.
 *
 * Times are seconds from the start of the schedule. Members count from 0 in the order of Add().
 */
class TwtServicePolicy
{
  public:
    /// What a policy is made from.
    struct Setup
    {
        TwtGroup group;               ///< its offset is read by MakeClock() only
        Time block;                   ///< length of a block, to which the prices of power refer
        Ptr<const TwtLinkModel> link; ///< what an RU carries
        Ptr<TwtAllocator> allocator;  ///< the group's own instance
        bool earlyEnd{true};          ///< members may sleep once they are done
        bool exactBacklogs{false};    ///< the engine can tell backlogs without a poll
        /// The payload that a weak member is still tried with; 0 never to try one.
        uint32_t largestPacket{0};
        bool downlink{true}; ///< if false, the view is never asked for the AP's packets
    };

    /// An RU as a Trigger frame names it.
    struct Ru
    {
        uint32_t index; ///< from 0, among the channel's RUs of its size
        uint32_t tones; ///< its size
    };

    /// What TwtBlockPolicy and TwtExchangePolicy both keep of a member.
    struct Member
    {
        TwtFlowSpec flow; ///< with the packet size that is in use
        TwtPowerAccount account;
        std::vector<double> gains;              ///< SNR per watt, by RU of the link model's layout
        bool restrictedUplink{false};           ///< see TwtGroupView::HoldsRestricted()
        bool restrictedDownlink{false};         ///< as restrictedUplink, for the AP's packets
        const TwtLinkModel* rateModel{nullptr}; ///< what an RU of that layout carries for it
        /// Its rates for RUs of all sizes, if its model has them.
        const TwtRuLayouts* ruLayouts{nullptr};
        bool budgetEnforced{true}; ///< see TwtAllocator::IsBudgetEnforced()

        /// Reads its gains from TwtGroupView::GetGains(), less the margin for its transmit power.
        void ReadGains(const TwtGroupView& view, uint32_t index, double floor);
        /// The joules that it may spend on a buffer report, so many seconds after its last poll.
        double GetPollCredit(double elapsed) const;
    };

    /// The policy that suits the allocator.
    static std::unique_ptr<TwtServicePolicy> Make(const Setup& setup);
    virtual ~TwtServicePolicy() = default;

    /// Adds a member. Throws TwtConfigError if its rate model has other RUs than the group's.
    virtual void Add(const TwtFlowSpec& flow);
    /// Removes a member; the later ones move down.
    virtual void Remove(uint32_t member);

    /// A member's power account, for the engine to charge with what was really sent.
    TwtPowerAccount& GetAccount(uint32_t member)
    {
        return m_members[member].account;
    }

    /// A member's power account, for reading.
    const TwtPowerAccount& GetAccount(uint32_t member) const
    {
        return m_members[member].account;
    }

    /// Returns the next step. Call it when the AP has the channel, in the period that began at
    /// `periodStart`.
    virtual const TwtServiceStep& Next(double now, double periodStart, TwtGroupView& view) = 0;
    /// Reports a member's response to the last step: the packets that it delivered, and the fewest
    /// and the most that remain according to its buffer report.
    virtual void NotifyResponse(uint32_t member,
                                uint32_t delivered,
                                uint32_t least,
                                uint32_t most) = 0;

    /// Reports that a member did not answer, in a period that it may sleep through.
    virtual void NotifySilence(uint32_t /* member */)
    {
    }

    /// Reports whether the packets of a member's last downlink grant arrived.
    void NotifyDownlinkResult(uint32_t member, bool succeeded);
    /// Whether a member that has no packet for its grant transmits all the same, to report that.
    virtual bool SolicitsReports() const = 0;
    /// Creates the clock that times this policy's steps in an engine without a MAC. Call it when
    /// all members have been added.
    virtual std::unique_ptr<TwtStepClock> MakeClock(int64_t endNs) const = 0;

    /// The RU that a grant names.
    virtual Ru GetRu(uint32_t ru) const = 0;
    /// The record of a grant of the last step.
    TwtAllocationRecord Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const;
    /// Why the last step gave a member, which could be triggered, no RU for data.
    const char* ExplainNoGrant(uint32_t member) const;

  protected:
    /// The duty cycle is the share of time in which members can transmit.
    TwtServicePolicy(Setup setup, double dutyCycle);

    /// Starts a step as a WAIT.
    void ResetStep();
    /// Notes which members hold packets of a restricted schedule's TIDs, for OfferDownlink(),
    /// OrderRestricted() and RunAllocator().
    void ReadRestricted(const TwtGroupView& view);
    /// Shows m_downlink a member's packets, unless they must wait for other members' packets of
    /// restricted TIDs, or its power budget has no room for a BlockAck.
    void OfferDownlink(uint32_t member, TwtGroupView& view);
    /// Whether the downlink goes first, if only one direction has packets of restricted TIDs. The
    /// uplink counts as having some while a member is not yet polled.
    std::optional<bool> OrderRestricted(bool anyUnpolled) const;
    /// Counts the airtime of an uplink step, so that the two directions can take turns.
    void CountUplink();
    /// Seconds of the shortest deadline of a member's flows, in either direction.
    double GetShortestDeadline(uint32_t member) const;
    /// Puts m_block to the allocator, restricted TIDs first, and its grants in m_step. Returns
    /// whether there are any.
    bool RunAllocator();

    /// An earlier form of Member::GetPollCredit(); see @ref twt-released.
    double GetPollCredit(uint32_t member, double elapsed) const
    {
        return m_members[member].GetPollCredit(elapsed);
    }

    /// Throws TwtConfigError for a grant that cannot be met.
    [[noreturn]] void RefuseGrant(const char* fault, const char* fix) const;

    Setup m_setup;
    TwtServiceMode m_mode;
    double m_blockSeconds;
    double m_interval;
    double m_dutyCycle;
    std::vector<Member> m_members;
    TwtBlock m_block; ///< the allocator's input, with a candidate for each member
    TwtServiceStep m_step;
    TwtDownlinkService m_downlink;

  private:
    /// Calls the allocator once.
    bool TryAllocator();
    /// Whether any member has such a flag set.
    bool Any(bool Member::*flag) const;
    /// A member's SNR per watt on an RU that grants can name.
    virtual double GetGain(uint32_t member, uint32_t ru) const = 0;
    /// Whether one packet of a member could be received at a power, on its best RU.
    virtual bool CanDeliver(uint32_t member, double power) const = 0;
    /// The highest power that the last step could grant a member for one packet.
    virtual double GetPowerCap(uint32_t member) const = 0;
};

/// @}

} // namespace ns3

#endif /* TWT_SERVICE_POLICY_H */
