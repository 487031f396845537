// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MEMBER_VIEW_H
#define TWT_MEMBER_VIEW_H

#include "../peers/twt-bss-parameters.h"
#include "../peers/twt-trigger-tracker.h"

#include "ns3/twt-group-view.h"

namespace ns3
{

class TwtApFrameExchangeManager;
class TwtFrameDelivery;
class TwtSetupResponder;

/// @addtogroup twt-mac-ap
/// @{

/// Shows a group's TwtServicePolicy what the AP knows of the members.
class TwtMemberView : public TwtGroupView
{
  public:
    /// The parts of a link that its controllers use. They must outlive the controllers.
    struct Inputs
    {
        const TwtBssParameters& bss;                ///< gives the policy its allocator and radio
        const TwtPeerTable& peers;                  ///< has the profiles and the rates
        const TwtApFrameExchangeManager& feManager; ///< says who is awake and has Block Ack
        const TwtSetupResponder& responder;         ///< says who has a management frame coming
        const TwtFrameDelivery& delivery;           ///< says who has data coming
        TwtTriggerTracker& tracker;                 ///< is told of triggers, and has the reports
        TwtChannelKnowledge& channel;               ///< has the gains, and is told of the powers
    };

    /**
     * @param inputs what the AP knows
     * @param members the stations, by their places in the group. It must outlive the view.
     * @param restricted the TIDs that go first, if the group is a restricted one
     * @param epoch the time from which the policy counts
     */
    TwtMemberView(const Inputs& inputs,
                  const std::vector<uint32_t>& members,
                  const std::optional<TwtTidBitmaps>& restricted,
                  Time epoch);

    /// The TIDs for which a station can be triggered: how many, and the one of highest priority.
    std::pair<uint32_t, uint8_t> FindBlockAckTids(uint32_t station) const;
    /// The TID that a station's next grant is for.
    uint8_t GetFirstTid(uint32_t station) const;
    /// The stations whose next frame the policy has found too long for a period, since the last
    /// call.
    std::vector<uint32_t> TakeTooLong();

  private:
    /// The most packets of a station in one exchange, so that its other links can send meanwhile.
    uint32_t GetWindowShare(uint32_t station) const;

    Status GetStatus(uint32_t member) const override;
    Backlog GetBacklog(uint32_t member) override;
    bool HasPendingFrames(uint32_t member) const override;
    void GetGains(uint32_t member, double floor, double* gains) const override;
    void GetQueued(uint32_t member, std::vector<Queued>& queued) override;
    bool HoldsRestricted(uint32_t member, TwtDirection direction) const override;
    void NotifyTooLong(uint32_t member) override;
    double GetDownlinkPower(uint32_t member) const override;
    bool KnowsGains(uint32_t member) const override;

    Inputs m_inputs;
    const TwtPeerPowerStates& m_states;
    const std::vector<uint32_t>& m_members;
    std::optional<TwtTidBitmaps> m_restricted;
    Time m_epoch;
    std::vector<uint32_t> m_tooLong;
};

/// @}

} // namespace ns3

#endif /* TWT_MEMBER_VIEW_H */
