// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PROTECTION_H
#define TWT_PROTECTION_H

#include "twt-error.h"

#include "ns3/nstime.h"

#include <algorithm>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// How an AP keeps stations that know nothing of restricted TWT out of its restricted periods.
struct TwtProtection
{
    /// Take the medium ahead of each period, and set the NAV until its end with a CTS-to-self.
    bool nav{true};
    /// What the AP announces as the longest TXOP while such stations are associated; 0 for no
    /// change.
    Time txopLimit{MicroSeconds(1504)};
    /// How long before a period the AP starts to contend; 0 for one such TXOP.
    Time lead{};
    /// Announce a quiet interval at the start of each period.
    bool quiet{false};

    /// Throws TwtConfigError if a time is out of range.
    void Check() const
    {
        const bool limitFits = txopLimit.IsZero() ||
                               (txopLimit >= MicroSeconds(320) && txopLimit <= MicroSeconds(8160));
        if (!limitFits || lead.IsStrictlyNegative() || lead > MilliSeconds(30))
        {
            TwtRefuse("restricted periods cannot be protected with a TXOP limit of ",
                      TwtFormat(txopLimit),
                      " and a lead of ",
                      TwtFormat(lead),
                      "; give a limit of 0 or of 0.32 to 8.16 ms, and a lead of up to 30 ms");
        }
    }
};

/// How one restricted period went.
struct TwtRestrictedPeriod
{
    uint8_t id; ///< the Broadcast TWT ID
    Time start; ///< as agreed
    Time delay; ///< until the AP had the channel for it; its whole duration if it never did
    Time reservedBefore; ///< for which the NAV kept others off the air before its start
    Time reserved;       ///< the same in all
};

/// Totals of many.
struct TwtProtectionStats
{
    /// A period counts as late if its delay is above so many microseconds.
    static constexpr int64_t LATE_US = 100;

    uint64_t periods{0}; ///< that have ended
    uint64_t late{0};    ///< of those
    Time delay;          ///< their sum
    Time worstDelay;     ///< the longest
    Time reservedBefore; ///< their sum
    Time reserved;       ///< likewise

    /// Counts one more.
    void Add(const TwtRestrictedPeriod& period)
    {
        ++periods;
        late += period.delay > MicroSeconds(LATE_US) ? 1 : 0;
        delay += period.delay;
        worstDelay = Max(worstDelay, period.delay);
        reservedBefore += period.reservedBefore;
        reserved += period.reserved;
    }
};

/// @}

} // namespace ns3

#endif /* TWT_PROTECTION_H */
