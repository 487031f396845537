// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_TIMELINE_H
#define TWT_BLOCK_TIMELINE_H

#include "ns3/twt-group.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * Tracks where TwtBlockPolicy is among the blocks of a period when exchanges take real airtime, and
 * what still fits. It is internal. Times are nanoseconds from the start of the schedule.
 *
 * An allocation that a poll or a beacon has delayed goes as soon as it can. Exchanges are a little
 * shorter than a block, so the delay wears off.
 */
class TwtBlockTimeline
{
  public:
    /// The RU layouts give the overheads of exchanges, and must outlive this.
    TwtBlockTimeline(const TwtGroup& group, Time block, const TwtRuLayouts* ruLayouts);

    /// Moves to a step, at a time in seconds, for triggers with up to so many users.
    void MoveTo(double now, double periodStart, std::size_t users);
    /// Uses up the next block, with TB PPDUs of so many seconds.
    void UseBlock(double airtime);
    /// Lets the next block go unused.
    void SkipBlock();

    /// The time of the step.
    int64_t GetNowNs() const
    {
        return m_nowNs;
    }

    int64_t GetPeriodStartNs() const
    {
        return m_periodStartNs;
    }

    int64_t GetPeriodEndNs() const
    {
        return m_periodStartNs + m_durationNs;
    }

    /// When the next block is due, which may be in the past.
    int64_t GetBlockStartNs() const
    {
        return m_periodStartNs + m_blockNs * m_nextBlock;
    }

    /// Whether the period has a block that has been neither used nor skipped.
    bool HasBlocksLeft() const
    {
        return m_nextBlock < m_blocks;
    }

    /// Whether an exchange of this length, started now, leaves room for all remaining blocks.
    bool CostsNoBlock(int64_t lengthNs) const;
    /// The time of a trigger exchange apart from its TB PPDUs and the wait for the channel.
    int64_t GetOverheadNs(bool poll) const;
    /// The time of the QoS Null frame that ends a period.
    int64_t GetNullFrameNs() const;
    /// Seconds of the longest TB PPDU whose exchange, started now, ends within the period.
    double GetAirtimeLeft(bool poll) const;

    /// Nanoseconds as seconds; 0 if they are negative.
    static double ToSpan(int64_t ns);

  private:
    const TwtRuLayouts* m_ruLayouts;
    int64_t m_durationNs;
    int64_t m_blockNs;
    int64_t m_blocks;       ///< in a period
    int64_t m_lastLengthNs; ///< of the last allocation's exchange, with the wait for the channel
    std::size_t m_users{0};
    int64_t m_nowNs{0};
    int64_t m_periodStartNs{-1};
    int64_t m_nextBlock{0};
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_TIMELINE_H */
