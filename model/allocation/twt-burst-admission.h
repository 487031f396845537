// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_ADMISSION_H
#define TWT_BURST_ADMISSION_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Chooses the bursts to send when only whole ones count. It admits first those that are partly
 * sent, and then those of the stations that have fared worst, as long as all that it has admitted
 * can still be on time. The log component TwtBurstAdmission says why it turns one down.
 */
class TwtBurstAdmission
{
  public:
    /// A candidate's oldest burst that could be completed. Times are in seconds.
    struct Job
    {
        uint32_t candidate;
        double need;       ///< airtime of the whole channel
        double service;    ///< of the group's periods until its deadline
        double rank;       ///< the lowest is admitted first; negative if it is partly sent
        bool small{false}; ///< an exchange for it alone would be mostly overhead
    };

    /// If false, every burst is taken, whether or not it can be completed.
    bool selective{true};

    /// The uplink's jobs for the next exchange: one, or several small ones.
    const std::vector<Job>& ChooseUplink(const TwtBlock& block);
    /// The downlink's jobs that are taken, the earliest deadline first.
    const std::vector<Job>& ChooseDownlink(const TwtDownlinkBlock& block);
    /// Notes which bursts a downlink PPDU has begun.
    void NotifyDownlink(const TwtDownlinkBlock& block, const std::vector<TwtGrant>& grants);

  private:
    /// Copies the jobs that are admitted from m_offered to m_taken, in order of deadline.
    void Admit();
    /// One pass of that, by rank.
    void Take();
    /// Whether the jobs from one place in m_taken to another are on time, behind those before them
    /// and so many more seconds of work.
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
