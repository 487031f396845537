// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_CLOCK_H
#define TWT_BLOCK_CLOCK_H

#include "ns3/twt-group.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/// Counts through the blocks in which a group is awake.
class TwtBlockClock
{
  public:
    TwtBlockClock(const TwtGroup& group, Time block)
        : m_startNs(group.offset.GetNanoSeconds()),
          m_intervalNs(group.interval.GetNanoSeconds()),
          m_blockNs(block.GetNanoSeconds()),
          m_blocksPerPeriod(group.GetBlocks(block))
    {
        BeginPeriod();
    }

    /// The current block, from 0.
    int64_t Get() const
    {
        return m_block;
    }

    /// The first block of the current period.
    int64_t GetPeriodStart() const
    {
        return m_end - m_blocksPerPeriod;
    }

    /// Moves to the group's next block.
    void Advance()
    {
        if (++m_block == m_end)
        {
            m_startNs += m_intervalNs;
            BeginPeriod();
        }
    }

    /// Moves to the first block of the period that starts at a time.
    void SkipTo(int64_t startNs)
    {
        m_startNs = startNs;
        BeginPeriod();
    }

  private:
    /// A period that starts between blocks is moved to the earlier, so groups still never overlap.
    void BeginPeriod()
    {
        m_block = m_startNs / m_blockNs;
        m_end = m_block + m_blocksPerPeriod;
    }

    int64_t m_startNs;
    int64_t m_intervalNs;
    int64_t m_blockNs;
    int64_t m_blocksPerPeriod;
    int64_t m_block{0};
    int64_t m_end{0};
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_CLOCK_H */
