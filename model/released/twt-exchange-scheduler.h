// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_EXCHANGE_SCHEDULER_H
#define TWT_EXCHANGE_SCHEDULER_H

#include "twt-group-scheduler.h"
#include "twt-ru-menu.h"

namespace ns3
{

struct TwtStationProfile;

/// @addtogroup twt-released
/// @{

/// An earlier form of TwtServiceStep, kept for existing programs.
struct TwtStep
{
    /// In TwtServiceStep, TRIGGER is called DATA and RELEASE is called END.
    enum Kind
    {
        WAIT,
        POLL,
        TRIGGER,
        RELEASE
    };

    Kind kind{WAIT};
    std::vector<TwtGrant> grants;
    double airtime{0};
    bool more{true};
    std::optional<uint32_t> member;
    double until{0};
};

/// An earlier form of TwtExchangePolicy, kept for existing programs. That class reads the state of
/// the flows from a TwtGroupView.
class TwtExchangeScheduler
{
  public:
    /// An earlier form of TwtFlowSpec and TwtGroupView::Status.
    struct Flow
    {
        uint32_t station{0};
        double weight{1};
        double budget{0};
        uint32_t packetSize{0};
        double deadline{0};
        double period{0};
        uint32_t burstPackets{0};
        bool reachable{true};
        bool needed{false};
        uint32_t limit{UINT32_MAX};
        uint32_t tids{1};
    };

    /// Fills in a station's gains, one for each band, as they are now.
    using GainSource = std::function<void(uint32_t station, double* gains)>;

    TwtExchangeScheduler(const TwtGroup& group,
                         Time block,
                         Ptr<const TwtLinkModel> link,
                         Ptr<TwtAllocator> allocator,
                         bool earlyEnd);
    ~TwtExchangeScheduler();

    void Add(const Flow& flow);
    void Remove(uint32_t member);
    TwtPowerAccount& GetAccount(uint32_t member);
    /// A member's flow, to change before a step.
    Flow& GetFlow(uint32_t member);
    /// Whether the current period has been ended for a member.
    bool IsReleased(uint32_t member) const;
    const TwtStep& Next(double now, double periodStart, const GainSource& gains);
    /// An earlier name of TwtServicePolicy::NotifyResponse().
    void Hear(uint32_t member, uint32_t delivered, uint32_t least, uint32_t most);
    TwtAllocationRecord Describe(const TwtGrant& grant, uint32_t group, int64_t timeNs) const;

  private:
    struct Policy;

    std::unique_ptr<Policy> m_policy;
    TwtStep m_step;
};

/// An earlier form of TwtStationProfile::GetFlowSpec().
TwtExchangeScheduler::Flow TwtDescribeFlow(uint32_t station, const TwtStationProfile& profile);

/// @}

} // namespace ns3

#endif /* TWT_EXCHANGE_SCHEDULER_H */
