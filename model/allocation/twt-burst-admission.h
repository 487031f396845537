// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_ADMISSION_H
#define TWT_BURST_ADMISSION_H

#include "twt-allocator.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Chooses the bursts to send when only whole ones count. It takes those that have been begun, then
 * those of the stations that have fared worst, as long as all that it has taken can still be on
 * time.
 */
class TwtBurstAdmission
{
  public:
    /// A candidate's oldest burst that could be completed. Times are in seconds.
    struct Job
    {
        uint32_t candidate;
        double need;       ///< of the channel
        double service;    ///< of the group's periods until its deadline
        double rank;       ///< the lowest is taken first; negative if it has been begun
        bool small{false}; ///< it is mostly overhead, unless it shares a PPDU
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
    /// Moves the jobs that are taken from m_offered to m_taken.
    void Admit();
    void Take();
    /// Whether those taken, in their order, are all on time with so much more work ahead of some.
    bool Fits(std::size_t from, std::size_t to, double more) const;

    bool m_careful{false};
    std::vector<Job> m_offered;
    std::vector<Job> m_taken;
    std::vector<uint32_t> m_left; ///< by member, the packets of its begun downlink burst
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_ADMISSION_H */
