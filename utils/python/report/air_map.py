# SPDX-License-Identifier: GPL-2.0-only
"""The map of who sent when on which RU, above each station's sleep."""

from typing import Any, Optional

from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from .page import Chart, make_figure
from .run import Run, Table
from .style import add_legend, colour_stations, get_rows_height, name_rows
from .timeline import Span, count_slots, list_periods, list_sleep, place_grant, select_grants

PERIOD = "#fbf0c8"
SLEEP = "#cfd4dc"
MAX_VECTOR_BOXES = 5000


def draw_boxes(axes: Any, boxes: list[tuple[Span, Span]], colours: Any, label: str,
               edge: float = 0) -> None:
    corners = [[(1e3 * start, low), (1e3 * end, low), (1e3 * end, high), (1e3 * start, high)]
               for (start, end), (low, high) in boxes]
    axes.add_collection(PolyCollection(
        corners, facecolors=colours, edgecolors="white", linewidths=edge, label=label,
        rasterized=len(boxes) > MAX_VECTOR_BOXES))


def get_span(grant: Any) -> Span:
    return grant["time_s"], grant["time_s"] + grant["airtime_s"]


def draw_rus(axes: Any, run: Run, grants: Table, colours: list[Any], window: Span) -> None:
    slots = count_slots(run.width_mhz)
    length = window[1] - window[0]
    periods = [(group["id"], span) for group in run.groups
               for span in list_periods(run, group, window)]
    draw_boxes(axes, [(span, (0.5, slots + 0.5)) for _, span in periods], PERIOD, "periods", 1)
    for group, (start, end) in periods if len(periods) <= 30 else []:
        middle = (max(start, window[0]) + min(end, window[1])) / 2
        axes.text(1e3 * middle, slots + 0.5, f"G{group}", ha="center", va="bottom", fontsize=7)
    places = [place_grant(run, grant) for grant in grants]
    boxes = [(get_span(grant), (first + 0.5, first + size + 0.5))
             for grant, (first, size) in zip(grants, places)]
    draw_boxes(axes, boxes, colours, "grants", 0.3 if length < 300 * run.block else 0)
    for station, ((start, end), (low, high)) in zip(grants["station"], boxes):
        if (window[0] <= start and end <= window[1] and high - low > slots / 20
                and end - start > length / 70 * len(str(station))):
            axes.text(500 * (start + end), (low + high) / 2, station, ha="center", va="center")
    axes.set(ylim=(0.5, slots + 0.5), ylabel="Frequency (26-tone RUs)")
    axes.set_yticks(range(1, slots + 1, -(-slots // 9)))


def draw_stations(axes: Any, run: Run, grants: Table, colours: list[Any], window: Span) -> None:
    draw_boxes(axes, [(span, (row - 0.2, row + 0.2)) for row, spans in
                      zip(run.ids, list_sleep(run, window)) for span in spans], SLEEP, "sleep")
    draw_boxes(axes, [(get_span(grant), (grant["station"] - 0.4, grant["station"] + 0.4))
                      for grant in grants], colours, "grants")
    name_rows(axes, run)
    axes.set(xlim=(1e3 * window[0], 1e3 * window[1]), xlabel="Time (ms)")


def draw_window(run: Run, allocations: Table, window: Span) -> Any:
    heights = [2.3, get_rows_height(run)]
    figure = make_figure(sum(heights) + 0.6)
    rus, stations = figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": heights})
    grants = select_grants(allocations, window)
    palette = colour_stations(run)
    colours = [palette[station - 1] for station in grants["station"]]
    draw_rus(rus, run, grants, colours, window)
    draw_stations(stations, run, grants, colours, window)
    add_legend(figure, [Patch(color=PERIOD, label="Service period, with its group"),
                        Patch(color=SLEEP, label="Asleep")])
    return figure


def choose_window(run: Run, allocations: Table, start: Optional[float],
                  end: Optional[float]) -> Span:
    """By default the longest interval, within what stays legible, from a grant amid the run."""
    longest = max((group["interval_s"] for group in run.groups), default=0)
    length = min(max(longest, 60 * run.block), 200 * run.block)
    if start is None and end is not None:
        start = max(end - length, 0)
    elif start is None:
        middle = sorted(allocations["time_s"])[len(allocations) // 2] if len(allocations) else 0
        start = max(min(round(middle - length / 10, 3), run.duration - length), 0)
    return start, min(start + length if end is None else end, run.duration)


def find_close_up(run: Run, allocations: Table, window: Span) -> Optional[Span]:
    """The busiest period that starts in the window, or its first blocks if it is long."""
    periods = [(start, min(end, start + 30 * run.block)) for group in run.groups
               for start, end in list_periods(run, group, window) if start >= window[0]]
    grants = select_grants(allocations, window)
    if not periods or not len(grants):
        return None
    start, end = max(periods, key=lambda span: len(select_grants(grants, span)))
    return max(start - (end - start) / 10, 0), min(end + (end - start) / 10, run.duration)


def draw_maps(run: Run, allocations: Table, window: Span) -> list[Chart]:
    caption = (
        "Each box is a grant, in its station's colour"
        + (". " if run.keeps_blocks else ", from the start of its trigger; polls are left out. ")
        + ("Sleep is as measured." if run.sleep is not None else "Sleep is drawn from the schedule"
           + ("." if run.keeps_blocks else ", without beacons or early ends.")))
    charts = [Chart("map", "Who sent when", f"{caption} Choose the times with --from and --to.",
                    draw_window(run, allocations, window))]
    if close_up := find_close_up(run, allocations, window):
        charts.append(Chart("period", "One service period", "The busiest period of the map. "
                            "Numbers are stations.", draw_window(run, allocations, close_up)))
    return charts
