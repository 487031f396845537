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

/// The largest number of groups, which is as many as one TWT element can announce.
constexpr uint32_t TWT_MAX_GROUPS = 28;
/// The largest fraction of time that restricted periods may take; beacons and associations need the
/// rest.
constexpr double TWT_MAX_RESTRICTED_SHARE = 0.9;
/// The longest wake interval and the latest offset, in microseconds: one day.
constexpr int64_t TWT_MAX_INTERVAL_US = 86'400'000'000;
/// The largest number of stations at an AP, which is the largest association ID.
constexpr uint32_t TWT_MAX_STATIONS = 2007;

/// The traffic identifiers (TIDs) that a restricted TWT schedule serves first, as in its DL and UL
/// TID Bitmaps. Bit n stands for TID n.
struct TwtTidBitmaps
{
    uint8_t downlink{0xff}; ///< TIDs from the AP
    uint8_t uplink{0xff};   ///< TIDs to the AP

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

/// The largest number of links; every link ID is below it.
constexpr uint8_t TWT_MAX_LINKS = 15;

/// A TID-to-link mapping: by link ID, the TIDs that may use it. A link that is not set up has none.
using TwtTidToLink = std::vector<TwtTidBitmaps>;

/// Returns the TIDs whose bits are set in a bitmap, in ascending order.
std::vector<uint32_t> TwtListTids(uint8_t bitmap);

/// The service periods of a broadcast Target Wake Time (TWT) group, in which its members are awake.
/// Period k starts at offset + k * interval. A TwtAgreement also uses it for the periods of an
/// individual TWT.
struct TwtGroup
{
    Time offset;   ///< start of period 0
    Time interval; ///< from one start to the next
    Time duration; ///< length of a period
    /// Set for a restricted TWT schedule: the TIDs that it serves first.
    std::optional<TwtTidBitmaps> restricted{};
    uint8_t link{0}; ///< the link ID, at a multi-link AP

    /// Whether all fields are the same.
    bool operator==(const TwtGroup& other) const
    {
        return offset == other.offset && interval == other.interval && duration == other.duration &&
               restricted == other.restricted && link == other.link;
    }

    /// Returns the latest start of a period at or before t, as if periods also ran before the
    /// offset.
    Time GetLastStart(Time t) const;
    /// Returns the earliest start of a period at or after t, as if periods also ran before the
    /// offset.
    Time GetNextStart(Time t) const;
    /// Returns whether t lies in a service period. No time before the offset does.
    bool Contains(Time t) const;
    /// Returns how many whole blocks a period holds. A block is the time between allocation
    /// decisions.
    int64_t GetBlocks(Time block) const;
    /// Returns the fraction of all time that the whole blocks of the periods cover.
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

/// Throws TwtConfigError unless there is a group, each has valid times and holds at least one
/// block, no two ever overlap, and restricted ones take at most TWT_MAX_RESTRICTED_SHARE of a
/// link's time.
void TwtCheckGroups(const std::vector<TwtGroup>& groups, Time block);

/// @}

} // namespace ns3

#endif /* TWT_GROUP_H */
