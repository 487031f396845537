// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_GROUP_H
#define TWT_GROUP_H

#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// As many as one TWT element can announce.
constexpr uint32_t TWT_MAX_GROUPS = 28;
/// The most of all time that restricted periods may take; beacons and associations need the rest.
constexpr double TWT_MAX_RESTRICTED_SHARE = 0.9;
/// The longest wake interval, and the latest offset: a day.
constexpr int64_t TWT_MAX_INTERVAL_US = 86'400'000'000;
/// The largest association ID.
constexpr uint32_t TWT_MAX_STATIONS = 2007;

/// The Restricted TWT DL and UL TID Bitmaps: bit n is set if TID n goes first in a period.
struct TwtTidBitmaps
{
    uint8_t downlink{0xff}; ///< from the AP
    uint8_t uplink{0xff};   ///< to the AP

    bool operator==(const TwtTidBitmaps& other) const
    {
        return downlink == other.downlink && uplink == other.uplink;
    }

    /// The TIDs that are in both.
    TwtTidBitmaps operator&(const TwtTidBitmaps& other) const
    {
        return {static_cast<uint8_t>(downlink & other.downlink),
                static_cast<uint8_t>(uplink & other.uplink)};
    }

    /// The TIDs that are in either.
    TwtTidBitmaps operator|(const TwtTidBitmaps& other) const
    {
        return {static_cast<uint8_t>(downlink | other.downlink),
                static_cast<uint8_t>(uplink | other.uplink)};
    }

    /// All other TIDs.
    TwtTidBitmaps operator~() const
    {
        return {static_cast<uint8_t>(~downlink), static_cast<uint8_t>(~uplink)};
    }

    /// Whether there is no TID in either direction.
    bool IsEmpty() const
    {
        return downlink == 0 && uplink == 0;
    }
};

/// A link ID is below this.
constexpr uint8_t TWT_MAX_LINKS = 15;

/// A TID-to-link mapping: by link ID, the TIDs that may use it. A link that is not set up has none.
using TwtTidToLink = std::vector<TwtTidBitmaps>;

/// The TIDs of such a bitmap, ascending.
std::vector<uint32_t> TwtListTids(uint8_t bitmap);

/// The service periods of a broadcast TWT group: they start at offset + k * interval.
struct TwtGroup
{
    Time offset;                               ///< start of period 0
    Time interval;                             ///< from one start to the next
    Time duration;                             ///< length of a period
    std::optional<TwtTidBitmaps> restricted{}; ///< set for a restricted TWT schedule
    uint8_t link{0};                           ///< the link ID, at a multi-link AP

    /// Whether all fields are the same.
    bool operator==(const TwtGroup& other) const
    {
        return offset == other.offset && interval == other.interval && duration == other.duration &&
               restricted == other.restricted && link == other.link;
    }

    /// The latest start at or before t, with k allowed to be negative.
    Time GetLastStart(Time t) const;
    /// The earliest start at or after t, with k allowed to be negative.
    Time GetNextStart(Time t) const;
    /// Whether t lies in a period with k >= 0.
    bool Contains(Time t) const;
    /// How many whole blocks a period holds.
    int64_t GetBlocks(Time block) const;
    /// The share of all time that those whole blocks cover.
    double GetDutyCycle(Time block) const;
};

/// How many blocks it takes to cover a time.
inline int64_t
TwtCountBlocks(Time time, Time block)
{
    return Div(time + block - TimeStep(1), block);
}

/// The earliest time, in microseconds, at which both groups are in a service period on one link,
/// if that is within a century.
std::optional<int64_t> TwtFindClash(const TwtGroup& a, const TwtGroup& b);

/// Throws TwtConfigError unless each group holds at least one block, no two ever overlap, and
/// restricted ones leave some air.
void TwtCheckGroups(const std::vector<TwtGroup>& groups, Time block);

/// @}

} // namespace ns3

#endif /* TWT_GROUP_H */
