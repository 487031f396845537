// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_ADMISSION_H
#define TWT_BURST_ADMISSION_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Chooses the bursts to send when only bursts that arrive whole and in time count.
 *
 * It first admits those that are partly sent, and then those of the stations that have fared worst,
 * as long as all admitted bursts can still be timely. The log component TwtBurstAdmission says why
 * it rejects a burst.
 */
class TwtBurstAdmission
{
  public:
    /// A candidate's oldest burst that could be completed. Times are in seconds.
    struct Job
    {
        uint32_t candidate;
        double need;       ///< airtime that it needs with the whole channel
        double service;    ///< time in the group's service periods until its deadline
        double rank;       ///< the lowest is admitted first; negative if it is partly sent
        bool small{false}; ///< an exchange for it alone would be mostly overhead
    };

    /// If false, every burst is taken, whether or not it can be completed.
    bool selective{true};

    /// Returns the jobs for the next uplink exchange: one, or several small ones.
    const std::vector<Job>& ChooseUplink(const TwtBlock& block);
    /// Returns the admitted downlink jobs, the earliest deadline first.
    const std::vector<Job>& ChooseDownlink(const TwtDownlinkBlock& block);
    /// Notes which bursts a downlink PPDU has begun.
    void NotifyDownlink(const TwtDownlinkBlock& block, const std::vector<TwtGrant>& grants);

  private:
    /// Copies the jobs that are admitted from m_offered to m_taken, in order of deadline.
    void Admit();
    /// Makes one pass of Admit(), in order of rank.
    void Take();
    /// Whether the jobs m_taken[from .. to) are timely, after the jobs before them and `more`
    /// seconds of other work.
    bool Fits(std::size_t from, std::size_t to, double more) const;
    /// Leaves in m_taken the jobs for the next uplink exchange.
    void KeepNext(const TwtBlock& block);

    bool m_careful{false}; ///< some jobs are turned down, so new ones need more time to spare
    std::vector<Job> m_offered;
    std::vector<Job> m_taken;
    std::vector<uint32_t> m_left; ///< by member, the packets of its begun downlink burst
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_ADMISSION_H */
