// SPDX-License-Identifier: GPL-2.0-only

#include "twt-step-clock.h"

#include "twt-block-clock.h"

#include <utility>

namespace ns3
{

namespace
{

double
ToSeconds(int64_t ns)
{
    return static_cast<double>(ns) * 1e-9;
}

class SlottedClock final : public TwtStepClock
{
  public:
    SlottedClock(const TwtGroup& group, Time block, int64_t endNs)
        : m_blocks(group, block),
          m_blockNs(block.GetNanoSeconds()),
          m_endNs(endNs)
    {
    }

    int64_t GetTickNs() const override
    {
        return m_blockNs;
    }

    int64_t GetTimeNs() const override
    {
        return (m_blocks.Get() + 1) * m_blockNs <= m_endNs ? m_blocks.Get() * m_blockNs : INT64_MAX;
    }

    Now GetNow() const override
    {
        return {ToSeconds(m_blocks.Get() * m_blockNs),
                ToSeconds(m_blocks.GetPeriodStart() * m_blockNs)};
    }

    std::optional<Ticks> GetTicks(const TwtServiceStep& step) const override
    {
        const int64_t more = step.direction == TwtDirection::DOWNLINK
                                 ? TwtToNanoSeconds(step.airtime) / m_blockNs
                                 : 0;
        const Ticks ticks{m_blocks.Get(), m_blocks.Get() + more};
        return (ticks.last + 1) * m_blockNs <= m_endNs ? std::optional(ticks) : std::nullopt;
    }

    void Advance(const TwtServiceStep& step) override
    {
        do
        {
            const int64_t start = m_blocks.GetPeriodStart();
            const int64_t end = m_blocks.Get() + 1;
            m_blocks.Advance();
            for (auto account = m_accounts.begin();
                 (m_blocks.GetPeriodStart() != start || GetTimeNs() == INT64_MAX) &&
                 account != m_accounts.end();
                 ++account)
            {
                account->NotifyAwake(ToSeconds(start * m_blockNs),
                                     ToSeconds(end * m_blockNs),
                                     false);
            }
        } while (step.direction == TwtDirection::DOWNLINK &&
                 GetTimeNs() < TwtToNanoSeconds(step.until));
    }

    TwtSleepAccount::Totals Finish(uint32_t member) override
    {
        return m_accounts.at(member).Finish(ToSeconds(m_endNs));
    }

    void SkipTo(int64_t startNs) override
    {
        m_blocks.SkipTo(startNs);
    }

  private:
    TwtBlockClock m_blocks;
    int64_t m_blockNs;
    int64_t m_endNs;
};

class ContinuousClock final : public TwtStepClock
{
  public:
    ContinuousClock(const TwtGroup& group,
                    const TwtRuLayouts::Timing& timing,
                    std::size_t members,
                    int64_t endNs)
        : m_timing(timing),
          m_end(ToSeconds(endNs)),
          m_interval(group.interval.GetSeconds()),
          m_duration(group.duration.GetSeconds()),
          m_start(group.offset.GetSeconds()),
          m_now(m_start + m_timing.wait),
          m_dozing(members)
    {
    }

    int64_t GetTickNs() const override
    {
        return 1000;
    }

    int64_t GetTimeNs() const override
    {
        return m_now < m_end ? TwtToNanoSeconds(m_now) : INT64_MAX;
    }

    Now GetNow() const override
    {
        return {m_now, m_start};
    }

    std::optional<Ticks> GetTicks(const TwtServiceStep& step) const override
    {
        if (step.direction == TwtDirection::DOWNLINK)
        {
            return step.until > m_end
                       ? std::nullopt
                       : std::optional(Ticks{TwtToNanoSeconds(m_now) / GetTickNs(),
                                             TwtToNanoSeconds(m_now + step.airtime) / GetTickNs()});
        }
        const std::size_t users = step.grants.size();
        if (m_now + m_timing.basic[users] + step.airtime > m_end)
        {
            return std::nullopt;
        }
        const double start = m_now + m_timing.poll[users] - m_timing.wait;
        return Ticks{TwtToNanoSeconds(start) / GetTickNs(),
                     TwtToNanoSeconds(start + step.airtime) / GetTickNs()};
    }

    void Advance(const TwtServiceStep& step) override
    {
        for (uint32_t i = 0;
             (step.kind == TwtServiceStep::END || !step.more) && i < m_dozing.size();
             ++i)
        {
            if (step.EndsPeriodFor(i) && (i >= m_accounts.size() || m_accounts[i].EndsEarly()))
            {
                Doze(i, m_now + m_timing.release - m_timing.wait, true); // after the AP's frame
            }
        }
        m_now = std::max(GetEnd(step), step.until);
        if (m_now >= std::min(m_start + m_duration - 1e-9, m_end))
        {
            for (uint32_t i = 0; i < m_dozing.size(); ++i)
            {
                Doze(i, m_start + m_duration, false);
                m_dozing[i] = false;
            }
            m_start += m_interval;
            m_now = std::max(m_now, m_start + m_timing.wait);
        }
    }

    void Skip(uint32_t member) override
    {
        m_dozing[member] = true;
    }

    bool IsAwake(uint32_t member) const override
    {
        return !m_dozing[member];
    }

    void Leave(uint32_t member, const TwtServiceStep& step) override
    {
        Doze(member, GetEnd(step) - m_timing.wait, true);
    }

    TwtSleepAccount::Totals Finish(uint32_t member) override
    {
        return m_accounts.at(member).Finish(m_end);
    }

    void SkipTo(int64_t startNs) override
    {
        m_start = ToSeconds(startNs);
        m_now = m_start + m_timing.wait;
    }

  private:
    /// When the AP next has the channel.
    double GetEnd(const TwtServiceStep& step) const
    {
        switch (step.kind)
        {
        case TwtServiceStep::POLL:
            return m_now + step.airtime + m_timing.poll[step.grants.size()];
        case TwtServiceStep::DATA:
            return step.direction == TwtDirection::DOWNLINK
                       ? step.until + m_timing.wait
                       : m_now + step.airtime + m_timing.basic[step.grants.size()];
        case TwtServiceStep::END:
            return m_now + m_timing.release;
        default:
            return step.until;
        }
    }

    void Doze(uint32_t member, double time, bool byFrame)
    {
        if (!m_dozing[member] && member < m_accounts.size())
        {
            m_accounts[member].NotifyAwake(m_start, std::min(time, m_end), byFrame);
        }
        m_dozing[member] = true;
    }

    const TwtRuLayouts::Timing& m_timing;
    double m_end; ///< of the run
    double m_interval;
    double m_duration;
    double m_start; ///< of the current period
    double m_now;
    std::vector<bool> m_dozing; ///< by member, for the rest of this period
};

} // namespace

std::unique_ptr<TwtStepClock>
TwtStepClock::MakeSlotted(const TwtGroup& group, Time block, int64_t endNs)
{
    return std::make_unique<SlottedClock>(group, block, endNs);
}

std::unique_ptr<TwtStepClock>
TwtStepClock::MakeContinuous(const TwtGroup& group,
                             const TwtRuLayouts::Timing& timing,
                             std::size_t members,
                             int64_t endNs)
{
    return std::make_unique<ContinuousClock>(group, timing, members, endNs);
}

void
TwtStepClock::AddMember(const TwtSleepAccount& account)
{
    m_accounts.push_back(account);
}

TwtSleepAccount&
TwtStepClock::GetAccount(uint32_t member)
{
    return m_accounts.at(member);
}

} // namespace ns3
