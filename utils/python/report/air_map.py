# SPDX-License-Identifier: GPL-2.0-only
"""The map of who sent when on which RU, above each station's sleep."""

import math
from typing import Any, Optional

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .page import Chart, make_figure
from .run import Run, Table
from .style import add_legend, colour_stations, get_rows_height, label_stations, name_rows
from .timeline import (Span, count_slots, find_width, list_own_periods, list_periods, list_sleep,
                       place_ru, select_arrivals, select_grants)

PERIOD = "#fbf0c8"
OWN_PERIOD = "#f3d266"  # darker, since a station's row is thin
SLEEP = "#cfd4dc"
ARRIVAL: dict[str, Any] = {"color": "black", "marker": "|", "markersize": 5, "linestyle": "none"}
MAX_VECTOR_BOXES = 5000
MAX_AP_PANELS = 20


def draw_boxes(axes: Any, boxes: list[tuple[Span, Span]], colours: Any, label: str,
               edge: float = 0) -> None:
    corners = [[(1e3 * start, low), (1e3 * end, low), (1e3 * end, high), (1e3 * start, high)]
               for (start, end), (low, high) in boxes]
    axes.add_collection(PolyCollection(
        corners, facecolors=colours, edgecolors="white", linewidths=edge, label=label,
        rasterized=len(boxes) > MAX_VECTOR_BOXES))


def get_span(grant: Any) -> Span:
    return grant["time_s"], grant["time_s"] + grant["airtime_s"]


def draw_rus(axes: Any, run: Run, grants: Table, colours: list[Any], window: Span,
             slots: int, ap: Optional[int] = None) -> None:
    """Of one of several APs, or with None of the only one."""
    length = window[1] - window[0]
    periods = [(f"G{group['id']}", span) for group in run.groups
               if ap is None or group["ap"] == ap for span in list_periods(run, group, window)]
    members = run.list_members(ap)
    periods += [(f"S{station}", span) for station, span in
                list_own_periods(run, window, triggered=True) if station in members]
    draw_boxes(axes, [(span, (0.5, slots + 0.5)) for _, span in periods], PERIOD, "periods", 1)
    owners: dict[float, list[str]] = {}  # the periods of two APs may coincide
    for owner, (start, end) in periods if len(periods) <= 30 else []:
        owners.setdefault((max(start, window[0]) + min(end, window[1])) / 2, []).append(owner)
    for middle, names in owners.items():
        axes.text(1e3 * middle, slots + 0.5, " ".join(names), ha="center", va="bottom", fontsize=7)
    places = [place_ru(int(grant["ru_tones"]), int(grant["ru"])) for grant in grants]
    boxes = [(get_span(grant), (first + 0.5, first + size + 0.5))
             for grant, (first, size) in zip(grants, places)]
    draw_boxes(axes, boxes, colours, "grants", 0.3 if length < 300 * run.block else 0)
    for station, ((start, end), (low, high)) in zip(grants["station"], boxes):
        if (window[0] <= start and end <= window[1] and high - low > slots / 20
                and end - start > length / 70 * len(str(station))):
            axes.text(500 * (start + end), (low + high) / 2, station, ha="center", va="center")
    axes.set(ylim=(0.5, slots + 0.5), ylabel=f"AP {ap}" if ap else "Frequency (26-tone RUs)")
    axes.set_yticks([1, slots] if ap else range(1, slots + 1, -(-slots // 9)))


def draw_stations(axes: Any, run: Run, grants: Table, colours: list[Any], window: Span) -> None:
    if run.agreements:
        draw_boxes(axes, [(span, (row - 0.45, row + 0.45))
                          for row, span in list_own_periods(run, window)], OWN_PERIOD, "periods")
    draw_boxes(axes, [(span, (row - 0.2, row + 0.2)) for row, spans in
                      zip(run.ids, list_sleep(run, window)) for span in spans], SLEEP, "sleep")
    draw_boxes(axes, [(get_span(grant), (grant["station"] - 0.4, grant["station"] + 0.4))
                      for grant in grants], colours, "grants")
    if len(arrivals := select_arrivals(run, run.list_contenders(), window)):
        axes.plot(1e3 * arrivals["outcome_s"], arrivals["station"], label="arrivals",
                  rasterized=len(arrivals) > MAX_VECTOR_BOXES, **ARRIVAL)
    name_rows(axes, label_stations(run))
    axes.set(xlim=(1e3 * window[0], 1e3 * window[1]), xlabel="Time (ms)")


def list_keys(run: Run) -> list[Any]:
    keys: list[Any] = []
    if run.has_triggers():
        keys.append(Patch(color=PERIOD, label="Service period, with its group"
                          + " or station" * bool(run.agreements)))
    if run.agreements:
        keys.append(Patch(color=OWN_PERIOD, label="Period of the station's own"))
    keys.append(Patch(color=SLEEP, label="Asleep"))
    if run.list_contenders() and run.packets is not None:
        keys.append(Line2D([], [], label="Packet received", **ARRIVAL))
    return keys


def list_granting(run: Run, allocations: Table) -> list[Optional[int]]:
    """The APs that get a panel of RUs; None stands for a lone one."""
    if len(run.aps) <= 1:
        return [None] if run.has_triggers() or len(allocations) else []
    granted = set(allocations["station"].tolist()) | {
        station for station, own in run.agreements.items() if any(one["trigger"] for one in own)}
    return sorted({row["ap"] for row in [
        *run.groups, *(run.stations[station - 1] for station in granted)]} - {None})


def draw_window(run: Run, allocations: Table, window: Span) -> Any:
    grants = select_grants(allocations, window)
    palette = colour_stations(run)
    colours = [palette[station - 1] for station in grants["station"]]
    aps = list_granting(run, allocations)[:MAX_AP_PANELS]
    heights = [*(max(2.3 / len(aps), 0.7) for _ in aps), get_rows_height(len(run.ids))]
    figure = make_figure(sum(heights) + 0.6)
    *panels, stations = figure.subplots(len(heights), sharex=True, squeeze=False,
                                        gridspec_kw={"height_ratios": heights}).flat
    for axes, ap in zip(panels, aps):
        members = run.list_members(ap)
        own = grants[np.isin(grants["station"], members)]
        width = find_width(run, allocations[np.isin(allocations["station"], members)], ap)
        draw_rus(axes, run, own, [palette[station - 1] for station in own["station"]], window,
                 count_slots(width), ap)
    draw_stations(stations, run, grants, colours, window)
    add_legend(figure, list_keys(run))
    return figure


def find_middle(run: Run, allocations: Table) -> float:
    """A time amid the run at which something happens, which with long intervals is rare."""
    times = [*allocations["time_s"]] or [
        *select_arrivals(run, run.list_contenders(), (0, run.duration))["outcome_s"]] or [
        agreement["first_start_s"] - run.summary["start_s"]
        for own in run.agreements.values() for agreement in own]
    return float(sorted(times)[len(times) // 2]) if times else 0


def choose_window(run: Run, allocations: Table, start: Optional[float],
                  end: Optional[float]) -> Span:
    """By default the longest interval, within what stays legible, from amid the run."""
    longest = max((terms["interval_s"] for some in (run.groups, *run.agreements.values())
                   for terms in some), default=math.inf)
    length = min(max(longest, 60 * run.block), 200 * run.block)
    if start is None and end is not None:
        start = max(end - length, 0)
    elif start is None:
        middle = find_middle(run, allocations)
        start = max(min(round(middle - length / 10, 3), run.duration - length), 0)
    return start, min(start + length if end is None else end, run.duration)


def find_close_up(run: Run, allocations: Table, window: Span) -> Optional[Span]:
    """The busiest period that starts in the window, or its first blocks if it is long."""
    spans = [span for group in run.groups for span in list_periods(run, group, window)]
    spans += [span for _, span in list_own_periods(run, window)]
    periods = [(start, min(end, start + 30 * run.block)) for start, end in spans
               if start >= window[0]]
    grants = select_grants(allocations, window)
    arrivals = np.sort(select_arrivals(run, run.agreements, window)["outcome_s"])
    if not periods or not len(grants) + len(arrivals):
        return None
    start, end = max(periods, key=lambda span: (
        len(select_grants(grants, span)), np.ptp(np.searchsorted(arrivals, span))))
    return max(start - (end - start) / 10, 0), min(end + (end - start) / 10, run.duration)


def describe_map(run: Run) -> str:
    sentences = []
    if len(run.aps) > 1 and run.has_triggers():
        sentences.append("Each AP that grants RUs has a panel, with its channel's 26-tone RUs "
                         "upwards" + f"; at most {MAX_AP_PANELS} are shown"
                         * (len(run.aps) > MAX_AP_PANELS) + ".")
    whole_blocks = run.keeps_blocks and not run.agreements
    if run.has_triggers():
        sentences.append("Each box is a grant, in its station's colour" + (
            "." if whole_blocks else ", from the start of its trigger; polls are left out."))
    if run.list_contenders() and run.packets is not None:
        sentences.append("A station that may send without a grant has a tick where a packet from "
                         "it or for it was received.")
    if run.sleep is not None:
        return " ".join([*sentences, "Sleep is as measured."])
    sentences.append("Sleep is drawn from the schedule" + (
        "." if whole_blocks else ", without beacons or early ends."))
    if run.packets is not None and any(agreement["announced"] for own in run.agreements.values()
                                       for agreement in own):
        sentences.append("An announced period of a station's own counts as slept through if none "
                         "of its packets was received in it.")
    return " ".join(sentences)


def draw_maps(run: Run, allocations: Table, window: Span) -> list[Chart]:
    charts = [Chart("map", "Who sent when",
                    f"{describe_map(run)} Choose the times with --from and --to.",
                    draw_window(run, allocations, window))]
    if close_up := find_close_up(run, allocations, window):
        charts.append(Chart("period", "One service period", "The busiest period of the map. "
                            "Numbers are stations.", draw_window(run, allocations, close_up)))
    return charts
