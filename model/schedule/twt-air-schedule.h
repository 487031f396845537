// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AIR_SCHEDULE_H
#define TWT_AIR_SCHEDULE_H

#include "twt-group.h"

#include <string>

namespace ns3
{

/// @addtogroup twt-schedule
/// @{

/// The unit of the Target Wake Time field of a broadcast TWT, in microseconds.
constexpr int64_t TWT_WAKE_TIME_STEP_US = 1024;

/// A wake interval as frames carry it: mantissa * 2^exponent microseconds.
struct TwtWakeInterval
{
    uint16_t mantissa{0}; ///< the Wake Interval Mantissa field
    uint8_t exponent{0};  ///< the Wake Interval Exponent subfield

    /// The nearest value to the interval that the fields can hold.
    static TwtWakeInterval From(Time interval);
    /// The interval that the fields stand for.
    Time ToTime() const;
};

/// Groups rounded to values that a TWT element can carry (IEEE 802.11ax-2021, 9.4.2.199). TSF is
/// the timing synchronization function, the clock that an AP shares with its stations.
struct TwtAirSchedule
{
    std::vector<TwtGroup> groups;   ///< offsets count from a TSF that is a multiple of 1024 us
    bool longUnit{false};           ///< durations count in 1024 us, not 256 us
    std::vector<std::string> notes; ///< one line for each group that was changed

    /**
     * Rounds offsets and intervals to the nearest value and durations up, so that no block
     * is lost. Throws TwtConfigError if the groups cannot be carried, or overlap once rounded.
     */
    static TwtAirSchedule Round(const std::vector<TwtGroup>& groups, Time block);
};

/// Returns the notes of TwtAirSchedule::Round() for only those groups whose duty cycle the rounding
/// changes by more than a tenth. Smaller changes are usual, and results give the groups as they
/// ran.
std::vector<std::string> TwtNoteRounding(const std::vector<TwtGroup>& asked,
                                         const TwtAirSchedule& air);

/// Whether a duration is too long to count in 256 us.
bool TwtNeedsLongUnit(Time duration);

/**
 * The periods of an individual TWT as frames can carry them: the offset stays, to a microsecond.
 * Throws TwtConfigError if they cannot be carried.
 */
TwtGroup TwtRoundIndividual(const TwtGroup& periods);

/**
 * The earliest time, from now on, at which a frame can name a start of a rounded group. It is
 * later than now only for intervals above a minute, as the Target Wake Time field wraps.
 */
Time TwtGetNamingTime(const TwtGroup& group, Time now);

/**
 * The Target Wake Time field (TSF bits 10 to 25) for a frame built at the given time.
 * Most starts fall between the field's steps, so it names the latest one that does not, up to the
 * next. It names a later one only when that lies too far back to be told from a future one.
 *
 * @param group a rounded group whose offset is a TSF time
 * @param now the current TSF time
 */
uint16_t TwtEncodeWakeTime(const TwtGroup& group, Time now);

/// The TSF time nearest to now whose bits 10 to 25 equal the field.
Time TwtDecodeWakeTime(uint16_t field, Time now);

/// @}

} // namespace ns3

#endif /* TWT_AIR_SCHEDULE_H */
