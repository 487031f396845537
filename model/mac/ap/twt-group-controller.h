// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_CONTROLLER_H
#define TWT_GROUP_CONTROLLER_H

#include "twt-ap-context.h"
#include "twt-trigger.h"

#include <memory>

namespace ns3
{

/// What the AP does with one access to the channel: send a trigger, let members go, or nothing.
struct TwtTurn
{
    std::optional<TwtTrigger> trigger;
    std::vector<uint32_t> released; ///< stations whose period ends now
    bool releasesAll{false};        ///< nobody else is awake
};

/// Decides what the AP sends in the service periods of a group, or of one individual agreement.
class TwtGroupController
{
  public:
    /// The controller that suits the context's allocator. The context must outlive it.
    static std::unique_ptr<TwtGroupController> Make(TwtApContext& context,
                                                    uint32_t index,
                                                    const TwtGroup& group);
    virtual ~TwtGroupController() = default;

    /// Adds a member.
    void Add(uint32_t station);
    /// Removes a station, if it is a member, and leaves its power account with it.
    void Remove(uint32_t station);

    /// When the group next wants the channel: now or later, and Time::Max() with no members.
    Time GetNextAttempt(Time now) const;
    /// What to do now that the AP has the channel.
    TwtTurn Next(Time now);

  protected:
    /// The group's offset is a simulation time.
    TwtGroupController(TwtApContext& context, uint32_t index, const TwtGroup& group);

    TwtApStation& GetStation(uint32_t member) const
    {
        return m_context.stations[m_members[member]];
    }

    /// How many TIDs a member can be triggered for; 0 if it sleeps, or seems to have gone.
    uint32_t CountTids(uint32_t member, Time now) const;
    /// Whether a member must stay awake for frames of the AP's.
    bool IsNeeded(uint32_t member) const;
    /// Seconds since the origin.
    double GetElapsed(Time time) const;
    /// Adds a grant, whose RU counts among those of its size, to a trigger. Returns its power.
    double AddUser(TwtTrigger& trigger, const TwtGrant& grant, uint32_t tones, Time now);

    TwtApContext& m_context;
    uint32_t m_index;
    TwtGroup m_group;
    std::vector<uint32_t> m_members; ///< their stations
    Time m_periodStart{Time::Min()};
    Time m_due; ///< the next turn of this period; its end if there is none

  private:
    virtual void DoAdd(const TwtApStation& station) = 0;
    virtual void DoRemove(uint32_t member) = 0;
    virtual TwtPowerAccount& GetAccount(uint32_t member) = 0;
    virtual void BeginPeriod() = 0;
    /// Takes the turn, and sets when the next is due.
    virtual TwtTurn Decide(Time now) = 0;
    /// Takes in a member's report, in answer to the last trigger.
    virtual void Hear(uint32_t member, uint32_t delivered, TwtBacklogEstimate::Range left) = 0;

    /// Draws the lessons of the last trigger.
    void Settle();
    /// Takes in a user's report; returns false if its packets were lost.
    bool TakeReport(const TwtTrigger::User& user);

    std::optional<TwtTrigger> m_last;
};

/// For allocators that decide a block at a time.
std::unique_ptr<TwtGroupController> TwtMakeBlockController(TwtApContext& context,
                                                           uint32_t index,
                                                           const TwtGroup& group,
                                                           Ptr<TwtAllocator> allocator);
/// For allocators that choose the layout.
std::unique_ptr<TwtGroupController> TwtMakeExchangeController(TwtApContext& context,
                                                              uint32_t index,
                                                              const TwtGroup& group,
                                                              Ptr<TwtAllocator> allocator);

} // namespace ns3

#endif /* TWT_GROUP_CONTROLLER_H */
