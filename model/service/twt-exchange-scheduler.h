// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_SCHEDULER_H
#define TWT_EXCHANGE_SCHEDULER_H

#include "twt-group-scheduler.h"

#include "ns3/twt-ru-menu.h"

#include <memory>

namespace ns3
{

/// What the AP does next in a service period.
struct TwtStep
{
    /// Its kind.
    enum Kind
    {
        WAIT,    ///< nothing, until a time
        POLL,    ///< a Buffer Status Report Poll
        TRIGGER, ///< a Basic Trigger
        RELEASE  ///< a frame that ends the period for one member or all
    };

    Kind kind{WAIT};
    std::vector<TwtGrant> grants;   ///< of a poll or a trigger; their RUs are the menu's
    double airtime{0};              ///< of their TB PPDUs
    bool more{true};                ///< if false, members without a grant may sleep
    std::optional<uint32_t> member; ///< to release; none for all
    double until{0};                ///< of a wait
};

/**
 * Runs the service periods of a group whose allocator chooses the layout, for either engine.
 * Exchanges follow each other with no blocks between. It knows only what it is told of the
 * members' answers, polls when they may hold something new, and lets them sleep when it is done.
 *
 * Times are seconds from the start of the schedule. The caller charges the power accounts.
 */
class TwtExchangeScheduler
{
  public:
    /// What a member declared, and what the AP sees of it.
    struct Flow
    {
        uint32_t station{0};
        double weight{1};
        double budget{0};
        uint32_t packetSize{0};
        double deadline{0};
        double period{0};           ///< 0 if it has none
        uint32_t burstPackets{0};   ///< 0 if they vary
        bool reachable{true};       ///< it can be triggered
        bool needed{false};         ///< it must stay awake for other traffic
        uint32_t limit{UINT32_MAX}; ///< the most packets for one grant
        uint32_t tids{1};           ///< how many frames its report takes
    };

    /// Fills in a station's gains, one for each band, as they are now.
    using GainSource = std::function<void(uint32_t station, double* gains)>;

    /// The link model must have a menu of RUs.
    TwtExchangeScheduler(const TwtGroup& group,
                         Time block,
                         Ptr<const TwtLinkModel> link,
                         Ptr<TwtAllocator> allocator,
                         bool earlyEnd);
    ~TwtExchangeScheduler();

    /// Adds a member, with the next number.
    void Add(const Flow& flow);
    /// Removes a member; the later ones move down.
    void Remove(uint32_t member);
    /// A member's flow, to change before a step.
    Flow& GetFlow(uint32_t member);
    TwtPowerAccount& GetAccount(uint32_t member);
    /// Whether a member has been let go in the current period.
    bool IsReleased(uint32_t member) const;

    /// Decides, when the AP has the channel in the period that began at periodStart.
    const TwtStep& Next(double now, double periodStart, const GainSource& gains);
    /// Takes in a member's answer to the last step: see TwtBurstEstimate::Hear().
    void Hear(uint32_t member, uint32_t delivered, uint32_t least, uint32_t most);
    /// The record of a grant of the last step.
    TwtAllocationRecord Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const;

  private:
    struct Member;

    /// Fills in the candidates. If hopeful, bursts get the latest deadlines that they may have.
    void Survey(bool hopeful);
    /// Seconds of the group's periods from now to a time.
    double GetService(double until) const;
    void ReadGains(uint32_t member);
    bool ShouldPoll(const std::vector<uint32_t>& doubtful) const;
    bool Poll();
    std::optional<TwtGrant> MakePollGrant(uint32_t member, const std::vector<uint32_t>& free);
    bool Allocate();
    void Check() const;
    /// Whether a member could sleep until the next period once its known packets have gone.
    bool CanRest(uint32_t member) const;
    void DecideMore();
    bool Release(bool singly);

    Ptr<const TwtLinkModel> m_link;
    const TwtRuMenu* m_menu;
    Ptr<TwtAllocator> m_allocator;
    bool m_earlyEnd;
    double m_interval;
    double m_duration;
    std::vector<Member> m_members;
    TwtBlock m_block;
    TwtStep m_step;
    const GainSource* m_gains{nullptr};
    double m_now{0};
    double m_end{-1};     ///< of the current period
    bool m_closed{false}; ///< a trigger has said that no more follow
};

} // namespace ns3

#endif /* TWT_EXCHANGE_SCHEDULER_H */
