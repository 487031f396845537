# SPDX-License-Identifier: GPL-2.0-only
"""Lays wanted periods out so that none overlap, whatever was wanted."""

from typing import NamedTuple, Sequence

from .errors import InputError
from .schedule import Periods
from .state import Station

#: The most of all time that periods may take. Beacons and TWT Setup frames need the rest.
LARGEST_SHARE = 0.95
#: By which the periods shrink each time that they do not fit.
SHRINKING = 0.85


class Limits(NamedTuple):
    """What some stations' devices all accept, in units of the timeline."""

    shortest: int
    #: The least time from the end of a period to the next.
    gap: int
    #: The least interval.
    interval: int

    @classmethod
    def of(cls, station: Station, shortest_us: int, unit_us: int) -> "Limits":
        shortest = -(-max(station.min_duration_us, shortest_us, 1) // unit_us)
        gap = station.min_sleep_us // unit_us + 1 if station.min_sleep_us else 0
        return cls(shortest, gap, station.wake_time_us // unit_us + 1)

    @classmethod
    def combine(cls, limits: Sequence["Limits"]) -> "Limits":
        return cls(*map(max, zip(*limits)))


def _place(intervals: Sequence[int], durations: Sequence[int]) -> list[int] | None:
    """The earliest offsets that are clear of each other; None if there is no room."""
    offsets = [0] * len(intervals)
    length = min(intervals)
    free = (1 << length) - 1  # a bit for each unit of the timeline, which repeats
    for i in sorted(range(len(intervals)), key=intervals.__getitem__):
        while length < intervals[i]:
            free |= free << length
            length *= 2
        starts, run = free, 1  # where so many free units follow each other
        while run < durations[i]:
            more = min(run, durations[i] - run)
            starts &= starts >> more
            run += more
        if not starts:
            return None
        offsets[i] = (starts & -starts).bit_length() - 1
        free &= ~(((1 << durations[i]) - 1) << offsets[i])
    return offsets


def pack(wanted: Sequence[tuple[int, int]], limits: Sequence[Limits], longest: int,
         unit_us: int) -> list[Periods]:
    """Periods for each wanted interval and duration, which are in units of the timeline.

    Each interval must be the longest one, halved some times. Periods that do not fit are
    shortened alike, and if even the shortest do not, the shortest intervals are doubled.
    """
    intervals = [interval for interval, _ in wanted]
    for i, limit in enumerate(limits):
        while intervals[i] < max(limit.interval, limit.shortest + limit.gap):
            intervals[i] *= 2
    while max(intervals) <= longest:
        shortest = [limit.shortest for limit in limits]
        most = [max(min(duration, interval - limit.gap), limit.shortest)
                for (_, duration), interval, limit in zip(wanted, intervals, limits)]
        scale = 1.0
        while sum(map(int.__truediv__, shortest, intervals)) <= LARGEST_SHARE:
            durations = [max(int(scale * one), least) for one, least in zip(most, shortest)]
            share = sum(map(int.__truediv__, durations, intervals))
            if share <= LARGEST_SHARE and (offsets := _place(intervals, durations)):
                return [Periods(offset * unit_us, interval * unit_us, duration * unit_us)
                        for offset, interval, duration in zip(offsets, intervals, durations)]
            if durations == shortest:
                break
            scale *= min(LARGEST_SHARE / share, 0.98) if share > LARGEST_SHARE else SHRINKING
        least = min(intervals)
        intervals = [2 * least if interval == least else interval for interval in intervals]
    raise InputError(f"{len(wanted)} periods that the devices accept do not fit the longest "
                     f"interval of {longest * unit_us / 1000} ms; give the action longer intervals")
