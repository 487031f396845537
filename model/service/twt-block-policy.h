// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_POLICY_H
#define TWT_BLOCK_POLICY_H

#include "twt-service-policy.h"

#include "ns3/twt-assignment.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * The paper's service periods: one allocation of equal RUs in each block.
 *
 * Unless backlogs are exact, it also polls for those that it does not know, and ends the period
 * early. An allocation that a poll or a beacon has delayed then goes as soon as it can. Exchanges
 * are a little shorter than a block, so the delay wears off, and the last is cut to end in time.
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
    struct State
    {
        int64_t lastPolledNs{0};
        std::vector<TwtRate> rates{};
        double floor{0};      ///< the gain with which it can send a packet; 0 until that is needed
        bool measured{false}; ///< only a response can correct its gains
        TwtGroupView::Status status{};
        TwtGroupView::Backlog backlog{};
    };

    double GetGain(uint32_t member, uint32_t ru) const override;
    bool CanDeliver(uint32_t member, double power) const override;
    double GetPowerCap(uint32_t member) const override;

    /// Reads the gains and the exact backlogs.
    void ReadExactly(TwtGroupView& view);
    /// Reads the AP's queues, and returns whether they go before the uplink.
    bool ReadDownlink(const TwtPeriodTime& time, TwtGroupView& view);
    void PrepareCandidates(double now, double airtime);
    void CheckGrant(const TwtGrant& grant);

    // The rest is for backlogs that come from reports, and is in twt-block-polling.cc.

    void NextOnReports(double now, double periodStart, TwtGroupView& view);
    void DecideInBlock(double now, TwtGroupView& view);
    /// Refreshes gains and backlogs; returns how many members are known to hold packets.
    uint32_t ReadMembers(double now, TwtGroupView& view);
    /// The END step for members that have nothing left and whose next packets can wait, if any.
    std::optional<TwtServiceStep> FindEnd(const TwtGroupView& view) const;
    /// The rates of the RUs on which members report.
    const TwtMcsLinkModel& GetPollLink() const;
    /// The one rate of all reports in a poll.
    TwtRate ChooseReportRate() const;
    /// Makes the step a poll, if one is due. Idle means that there is nothing to grant.
    bool Poll(uint32_t busy, bool idle);
    /// Whether an exchange of this length, started now, leaves room for all remaining blocks.
    bool CostsNoBlock(int64_t lengthNs) const;
    int64_t GetBlockStartNs() const;
    const TwtRuLayouts::Timing& GetTiming() const;
    /// The time of an exchange but for its TB PPDU.
    int64_t GetOverheadNs(bool poll) const;
    int64_t GetNullFrameNs() const;
    /// Seconds of the longest TB PPDU whose exchange, started now, ends within the period.
    double GetAirtimeLeft(bool poll) const;

    std::vector<State> m_states;
    double m_ratesAirtime{0}; ///< what the members' rates were made for
    uint64_t m_allocations{0};
    std::vector<uint64_t> m_lastUse; ///< the allocation that last used each RU, then each member

    int64_t m_blockNs;
    int64_t m_blocks; ///< in a period
    int64_t m_nowNs{0};
    int64_t m_periodStartNs{-1};
    int64_t m_periodEndNs{0};
    int64_t m_nextBlock{0}; ///< the first of this period that has had no allocation
    bool m_polled{false};   ///< in this period
    int64_t m_lastLengthNs; ///< of an allocation's exchange, access included
    TwtAssignment m_assignment;
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_POLICY_H */
