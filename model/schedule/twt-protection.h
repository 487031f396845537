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

/// How an access point (AP) keeps stations that do not support restricted TWT from transmitting in
/// its restricted service periods.
struct TwtProtection
{
    /// The AP takes the medium ahead of each period, and sends a CTS-to-self that sets the network
    /// allocation vector (NAV) of others until the period ends.
    bool nav{true};
    /// The limit on transmit opportunities (TXOPs) that the AP announces while stations without
    /// restricted TWT are associated; 0 leaves the limit unchanged.
    Time txopLimit{MicroSeconds(1504)};
    /// How long before a period the AP starts to contend; 0 for the length of one TXOP.
    Time lead{};
    /// The AP announces a quiet interval at the start of each period.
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

/// The record of one restricted period: how late it began, and how long the medium was reserved.
struct TwtRestrictedPeriod
{
    uint8_t id; ///< the Broadcast TWT ID
    Time start; ///< the agreed start
    Time delay; ///< from the start until the AP had the channel; the whole duration if it never did
    Time reservedBefore; ///< how long the NAV kept others from sending before the start
    Time reserved;       ///< how long the NAV kept others from sending in total
};

/// Totals over many restricted periods; see TwtRestrictedPeriod.
struct TwtProtectionStats
{
    /// A period counts as late if its delay exceeds this many microseconds.
    static constexpr int64_t LATE_US = 100;

    uint64_t periods{0}; ///< periods that have ended
    uint64_t late{0};    ///< periods whose delay exceeded LATE_US
    Time delay;          ///< sum of the delays
    Time worstDelay;     ///< the longest delay
    Time reservedBefore; ///< sum of TwtRestrictedPeriod::reservedBefore
    Time reserved;       ///< sum of TwtRestrictedPeriod::reserved

    /// Adds one period to the totals.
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
