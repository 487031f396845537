# SPDX-License-Identifier: GPL-2.0-only
"""Where a run's grants, service periods and sleep lie in time and frequency. Times in seconds."""

import math
from typing import Any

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


def place_grant(run: Run, grant: Any) -> tuple[int, int]:
    try:
        first, size = place_ru(int(grant["ru_tones"]), int(grant["ru"]))
        if 0 <= first <= count_slots(run.width_mhz) - size:
            return first, size
    except KeyError:
        pass
    raise Refusal(f"{run.folder / 'allocations.csv'}: {run.width_mhz} MHz has no RU {grant['ru']} "
                  f"of {grant['ru_tones']} tones; {REMEDY}")


def select_grants(allocations: Table, window: Span) -> Table:
    starts = allocations["time_s"]
    chosen: Table = allocations[(starts < window[1])
                                & (starts + allocations["airtime_s"] > window[0])]
    return chosen


def list_periods(run: Run, group: dict[str, Any], window: Span) -> list[Span]:
    """Those that touch the window. Whole blocks are counted from the earlier boundary."""
    first, interval, duration, block = (round(1e9 * seconds) for seconds in (
        group["first_start_s"] - run.summary["start_s"], group["interval_s"], group["duration_s"],
        run.block if run.keeps_blocks else 1e-9))
    low, high = (math.floor((1e9 * end - first) / interval) for end in window)
    starts = [(first + k * interval) // block * block for k in range(max(low, 0), high + 2)]
    spans = [(start / 1e9, (start + duration // block * block) / 1e9) for start in starts]
    return [span for span in spans if span[1] > window[0] and span[0] < window[1]]


def list_sleep(run: Run, window: Span) -> list[list[Span]]:
    """For each station: as measured, or else all but its group's periods."""
    if run.sleep is not None:
        rows = run.sleep[(run.sleep["end_s"] > window[0]) & (run.sleep["start_s"] < window[1])]
        return [list(zip(own["start_s"], own["end_s"])) for own in run.split(rows)]
    gaps = {}
    for group in run.groups:
        edges = [window[0], *(end for span in list_periods(run, group, window) for end in span),
                 window[1]]
        gaps[group["id"]] = [span for span in zip(edges[::2], edges[1::2]) if span[0] < span[1]]
    return [gaps.get(station.get("group"), []) for station in run.stations]
