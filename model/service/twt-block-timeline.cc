// SPDX-License-Identifier: GPL-2.0-only

#include "twt-block-timeline.h"

#include "twt-step-clock.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// The trigger, the TB PPDUs and the BlockAck each take 1 us to travel 300 m.
constexpr int64_t PROPAGATION_NS = 3000;

} // namespace

TwtBlockTimeline::TwtBlockTimeline(const TwtGroup& group, Time block, const TwtRuLayouts* ruLayouts)
    : m_ruLayouts(ruLayouts),
      m_durationNs(group.duration.GetNanoSeconds()),
      m_blockNs(block.GetNanoSeconds()),
      m_blocks(group.GetBlocks(block)),
      m_lastLengthNs(m_blockNs)
{
}

void
TwtBlockTimeline::MoveTo(double now, double periodStart, std::size_t users)
{
    m_users = users;
    m_nowNs = TwtToNanoSeconds(now);
    if (const int64_t startNs = TwtToNanoSeconds(periodStart);
        std::exchange(m_periodStartNs, startNs) != startNs)
    {
        m_nextBlock = 0;
    }
    NS_ASSERT_MSG(m_nowNs >= m_periodStartNs && m_nowNs < GetPeriodEndNs(),
                  "A step must lie in its period");
    m_nextBlock = std::max(m_nextBlock, (m_nowNs - m_periodStartNs) / m_blockNs);
}

void
TwtBlockTimeline::UseBlock(double airtime)
{
    m_lastLengthNs = TwtToNanoSeconds(airtime) + GetOverheadNs(false) +
                     TwtToNanoSeconds(m_ruLayouts->GetTiming().longestWait);
    ++m_nextBlock;
}

void
TwtBlockTimeline::SkipBlock()
{
    m_nextBlock += HasBlocksLeft() ? 1 : 0;
}

bool
TwtBlockTimeline::CostsNoBlock(int64_t lengthNs) const
{
    // The next allocation must start in the first half of its block, and the last end in time.
    const int64_t endNs =
        m_nowNs + lengthNs + TwtToNanoSeconds(m_ruLayouts->GetTiming().longestWait);
    return endNs < GetBlockStartNs() + m_blockNs / 2 &&
           endNs + m_lastLengthNs * (m_blocks - m_nextBlock) <= GetPeriodEndNs();
}

int64_t
TwtBlockTimeline::GetOverheadNs(bool poll) const
{
    const TwtRuLayouts::Timing& timing = m_ruLayouts->GetTiming();
    return TwtToNanoSeconds((poll ? timing.poll : timing.basic)[m_users] - timing.wait);
}

int64_t
TwtBlockTimeline::GetNullFrameNs() const
{
    return TwtToNanoSeconds(m_ruLayouts->GetTiming().release - m_ruLayouts->GetTiming().wait);
}

double
TwtBlockTimeline::GetAirtimeLeft(bool poll) const
{
    return ToSpan(GetPeriodEndNs() - m_nowNs - GetOverheadNs(poll) - PROPAGATION_NS);
}

double
TwtBlockTimeline::ToSpan(int64_t ns)
{
    return NanoSeconds(std::max<int64_t>(ns, 0)).GetSeconds();
}

} // namespace ns3
