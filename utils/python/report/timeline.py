# SPDX-License-Identifier: GPL-2.0-only
"""Where a run's grants, service periods and sleep lie in time and frequency. Times in seconds."""

import math
from typing import Any, Iterable, Optional

import numpy as np

from common.errors import Refusal

from .run import REMEDY, Run, Table

Span = tuple[float, float]


def count_slots(width_mhz: int) -> int:
    """A slot is the place of a 26-tone RU: nine in 20 MHz, and one more amid each 80 MHz."""
    return 9 * (width_mhz // 20) + width_mhz // 80


def place_ru(tones: int, ru: int) -> tuple[int, int]:
    """The first slot from 0, and the number of slots (IEEE 802.11ax-2021, 27.3.2.2)."""
    if tones in (26, 996, 1992):
        size = {26: 1, 996: 37, 1992: 74}[tones]
        return size * (ru - 1), size
    starts, size, channels = {52: ((0, 2, 5, 7), 2, 1), 106: ((0, 5), 4, 1), 242: ((0,), 9, 1),
                              484: ((0,), 18, 2)}[tones]
    whole, part = divmod(ru - 1, len(starts))
    channel = whole * channels
    return 9 * channel + (channel + 2) // 4 + starts[part], size


def fits(tones: int, ru: int, width_mhz: int) -> bool:
    try:
        first, size = place_ru(tones, ru)
    except KeyError:
        return False
    return 0 <= first <= count_slots(width_mhz) - size


def find_width(run: Run, allocations: Table, ap: Optional[int] = None) -> int:
    """In MHz, of an AP's grants. If the results name none, it is the least that holds all RUs."""
    given = round(float(run.aps[(ap or 1) - 1]["width_hz"]) / 1e6) if run.aps else run.width_mhz
    rus = set(zip(allocations["ru_tones"].tolist(), allocations["ru"].tolist()))
    for width in [given] if given else [20, 40, 80, 160]:
        if not (strays := [each for each in rus if not fits(*each, width)]):
            return width
    tones, ru = min(strays)
    raise Refusal(f"{run.folder / 'allocations.csv'}: {width} MHz has no RU {ru} of {tones} tones; "
                  f"{REMEDY}")


def select_grants(allocations: Table, window: Span) -> Table:
    starts = allocations["time_s"]
    chosen: Table = allocations[(starts < window[1])
                                & (starts + allocations["airtime_s"] > window[0])]
    return chosen


def select_arrivals(run: Run, stations: Iterable[int], window: Span) -> Table:
    """The packets of those stations, in either direction, that were received in the window."""
    if run.packets is None:
        return np.zeros(0, [("station", "i4"), ("outcome_s", "f8")])
    times = run.packets["outcome_s"]
    rows = run.packets[(times >= window[0]) & (times <= window[1])]
    chosen: Table = rows[np.isin(rows["outcome"], (b"timely", b"late"))
                         & np.isin(rows["station"], list(stations))]
    return chosen


def list_periods(run: Run, terms: dict[str, Any], window: Span) -> list[Span]:
    """Those of a group or an individual agreement that touch the window.

    A group's whole blocks are counted from the earlier boundary.
    """
    first, interval, duration, block = (round(1e9 * seconds) for seconds in (
        terms["first_start_s"] - run.summary["start_s"], terms["interval_s"], terms["duration_s"],
        run.block if run.keeps_blocks and "flow" not in terms else 1e-9))
    low, high = (math.floor((1e9 * end - first) / interval) for end in window)
    starts = [(first + k * interval) // block * block for k in range(max(low, 0), high + 2)]
    spans = [(start / 1e9, (start + duration // block * block) / 1e9) for start in starts]
    return [span for span in spans if span[1] > window[0] and span[0] < window[1]]


def list_own_periods(run: Run, window: Span, triggered: bool = False) -> list[tuple[int, Span]]:
    """Those of individual agreements, or only of those with triggers, each with its station."""
    return [(station, span) for station, own in run.agreements.items() for agreement in own
            if agreement["trigger"] or not triggered
            for span in list_periods(run, agreement, window)]


def list_gaps(spans: Iterable[Span], window: Span) -> list[Span]:
    """The parts of the window that none of the spans covers."""
    gaps, covered = [], window[0]
    for start, end in [*sorted(spans), (window[1], window[1])]:
        if start > covered:
            gaps.append((covered, start))
        covered = max(covered, end)
    return gaps


def list_attended(run: Run, station: int, arrivals: Table, window: Span) -> list[Span]:
    """A station sleeps through an announced period in which it has nothing to send or to fetch."""
    times = np.sort(arrivals["outcome_s"])
    return [(start, end) for agreement in run.agreements[station]
            for start, end in list_periods(run, agreement, window)
            if not agreement["announced"] or run.packets is None
            or np.searchsorted(times, start, "right") < np.searchsorted(times, end, "right")]


def list_sleep(run: Run, window: Span) -> list[list[Span]]:
    """For each station: as measured, or else all but the periods of its group or its own."""
    if run.sleep is not None:
        rows = run.sleep[(run.sleep["end_s"] > window[0]) & (run.sleep["start_s"] < window[1])]
        return [list(zip(own["start_s"], own["end_s"])) for own in run.split(rows)]
    gaps = {group["id"]: list_gaps(list_periods(run, group, window), window)
            for group in run.groups}
    arrivals = run.split(select_arrivals(run, run.agreements, (0, math.inf)))
    return [list_gaps(list_attended(run, station["id"], own, window), window)
            if station["id"] in run.agreements else gaps.get(station.get("group"), [])
            for station, own in zip(run.stations, arrivals)]
