// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_RUN_H
#define TWT_SLOTTED_RUN_H

#include "twt-slotted-engine.h"

#include "ns3/twt-service-policy.h"

#include <deque>
#include <memory>

namespace ns3
{

struct TwtSlottedStation;

/// @addtogroup twt-slotted
/// @{

/**
 * One group's run in the slotted engine: it carries out its policy's steps on the members' queues,
 * with no frames and no errors. Groups never overlap, so they do not affect each other. Only making
 * and destroying a run touch ns-3's shared state.
 */
class TwtSlottedRun final : private TwtGroupView
{
  public:
    /// What a run is made from; the references must outlive it.
    struct Setup
    {
        const TwtProblem& problem;
        uint32_t index; ///< of the group, for the observers
        TwtGroup group;
        std::vector<uint32_t> members;
        const TwtDraws& draws;
        TwtObservers observers;
        int64_t endNs;
        bool keepsDelays{false};
        /// For an individual agreement, its one member, which other agreements may serve too.
        TwtSlottedStation* owner{nullptr};
        /// All stations by their numbers, if they outlive the run, whose schedule may change.
        std::deque<TwtSlottedStation>* stations{nullptr};
    };

    explicit TwtSlottedRun(const Setup& setup);
    ~TwtSlottedRun() override;

    /// The time of the next step; INT64_MAX when the run is over.
    int64_t GetTimeNs() const;
    /// Takes the steps up to a time, that time included.
    void RunTo(int64_t timeNs);
    /// Runs one period of an individual agreement, and passes over those before it.
    void RunPeriod(int64_t startNs, int64_t endNs);
    /// Brings the members' TwtSlottedStations up to date with their sleep and their power.
    void UpdateStations();
    /// The results of one of the setup's members, once the run is over.
    TwtStationStats Finish(uint32_t place);

  private:
    struct Member;

    /// Making an allocator takes as long as many steps, so one serves for all questions about it.
    TwtSlottedRun(const Setup& setup, Ptr<TwtAllocator> allocator);

    Status GetStatus(uint32_t member) const override;
    Backlog GetBacklog(uint32_t member) override;
    bool HasPendingFrames(uint32_t member) const override;
    bool HoldsRestricted(uint32_t member, TwtDirection direction) const override;
    void GetGains(uint32_t member, double floor, double* gains) const override;
    void GetQueued(uint32_t member, std::vector<Queued>& queued) override;
    double GetDownlinkPower(uint32_t member) const override;

    /// When a step's PPDUs are on the air, in the ticks of the buffers.
    std::optional<TwtStepClock::Ticks> GetTicks(const TwtServiceStep& step) const;
    /// Finds the members that sleep through a period, having nothing to send.
    void BeginPeriod(double start);
    /// Logs what a step gives each member, or why it gives it nothing.
    void Log(const TwtServiceStep& step) const;
    /// Counts a step's PPDUs for the members that are awake and have no part in it.
    void Overhear(const TwtServiceStep& step);
    /// Carries out a downlink step.
    void Deliver(const TwtServiceStep& step, TwtStepClock::Ticks ticks);
    /// Lets a member use its grant.
    void Respond(const TwtServiceStep& step, TwtGrant grant, TwtStepClock::Ticks ticks);

    uint32_t m_group;
    const TwtChannelModel* m_channel;
    TwtRandom m_random;
    uint32_t m_rus;
    int64_t m_blockNs;
    int64_t m_endNs;
    double m_apPower;
    int64_t m_intervalNs;
    double m_periodStart{-1};
    bool m_hasDownlink;
    bool m_individual; ///< the setup has an owner
    bool m_polled;     ///< backlogs are known only from responses
    TwtAllocationObserver m_observer;
    std::unique_ptr<TwtServicePolicy> m_policy;
    std::unique_ptr<TwtStepClock> m_clock;
    int64_t m_tickNs{0};                       ///< of the buffers
    std::vector<TwtSlottedStation> m_stations; ///< of the members, unless the setup has an owner
    std::vector<Member> m_members;             ///< those that use TWT
    std::vector<uint32_t> m_overhearers;       ///< the members whose overhearing is metered
    int64_t m_block{0};                        ///< of the current step, for the gains
    int64_t m_tick{0};                         ///< likewise, for the queues
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_RUN_H */
