// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_POLICY_H
#define TWT_BLOCK_POLICY_H

#include "twt-block-poller.h"
#include "twt-block-timeline.h"
#include "twt-service-policy.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * Runs service periods as in Roy et al. (arXiv:2302.11512): one allocation of equal resource units
 * (RUs) in each block.
 *
 * Unless backlogs are exact, it fits polls and early ends between the allocations, and cuts the
 * last exchange to end in time. A TwtBlockPoller decides the polls, and a TwtBlockTimeline says
 * what fits.
 */
class TwtBlockPolicy : public TwtServicePolicy
{
  public:
    /// Unless backlogs are exact, the link model must have RU layouts.
    explicit TwtBlockPolicy(const Setup& setup);

    void Add(const TwtFlowSpec& flow) override;
    void Remove(uint32_t member) override;
    /// With exact backlogs, it allocates memory only while its buffers grow to their working size.
    const TwtServiceStep& Next(double now, double periodStart, TwtGroupView& view) override;
    void NotifyResponse(uint32_t member,
                        uint32_t delivered,
                        uint32_t least,
                        uint32_t most) override;
    bool SolicitsReports() const override;
    std::unique_ptr<TwtStepClock> MakeClock(int64_t endNs) const override;
    Ru GetRu(uint32_t ru) const override;

    /// Decides one block's uplink on exact backlogs, with TB PPDUs of up to so many seconds.
    const TwtServiceStep& DecideUplink(double now, double airtime, TwtGroupView& view);
    /// Changes the payload that a member's grants are sized for.
    void SetPacketSize(uint32_t member, uint32_t packetSize);

  protected:
    /// Makes the step an allocation, of PPDUs up to so many seconds, unless nothing is granted.
    bool Allocate(double now, double airtime);

  private:
    double GetGain(uint32_t member, uint32_t ru) const override;
    bool CanDeliver(uint32_t member, double power) const override;
    double GetPowerCap(uint32_t member) const override;

    /// Next() for exact backlogs and both directions.
    void NextOnBacklogs(const TwtPeriodTime& time, TwtGroupView& view);
    /// Next() for backlogs that come from reports.
    void NextOnReports(const TwtPeriodTime& time, TwtGroupView& view);
    /// Makes the step an end, a poll or an allocation, or else leaves it a WAIT.
    void DecideOnReports(double now, TwtGroupView& view);

    /// Reads the gains and the exact backlogs.
    void ReadBacklogs(TwtGroupView& view);
    /// Reads the gains and the reports; returns whether any member is known to hold packets.
    bool ReadReports(double now, TwtGroupView& view);
    /// Reads the AP's queues, and returns whether they go before the uplink.
    bool ReadDownlink(const TwtPeriodTime& time, TwtGroupView& view);

    /// The END step for members that have nothing left and whose next packets can wait, if any.
    std::optional<TwtServiceStep> FindEnd(const TwtGroupView& view) const;
    /// See TwtBlockPoller::Poll().
    bool Poll(bool idle);
    void PrepareCandidates(double now, double airtime);
    void CheckGrant(const TwtGrant& grant);

    double m_blocksSeconds;                    ///< seconds in a period's whole blocks
    TwtBlockTimeline m_timeline;               ///< unused if backlogs are exact
    TwtBlockPoller m_poller;                   ///< unused if backlogs are exact
    std::vector<std::vector<TwtRate>> m_rates; ///< by member
    double m_ratesAirtime{0};                  ///< what the members' rates were made for
    uint64_t m_allocations{0};
    std::vector<uint64_t> m_lastUse; ///< the allocation that last used each RU, then each member
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_POLICY_H */
