# SPDX-License-Identifier: GPL-2.0-only
"""A measure of a sweep as curves: one key along the axis, one in colours, the rest in panels."""

import re
from typing import Any, Optional

import numpy as np
from matplotlib.lines import Line2D

from common.errors import Refusal
from common.intervals import estimate
from common.readable import find_unit
from common.text import printable
from common.units import parse_quantity
from sweep.campaign import Campaign, Point
from sweep.grid import describe, format_value
from sweep.results import Results

from .page import Chart, make_figure
from .style import PALETTE, add_legend, make_panels, name_axis, shorten, use_log_scale

MARKERS = "os^vDP*X"
MAX_PANELS = 24


def list_values(points: list[Point], key: Optional[str]) -> list[str]:
    return list(dict.fromkeys(get_value(point, key) for point in points))


def get_value(point: Point, key: Optional[str]) -> str:
    return format_value(point.values[key]) if key else ""


def measure(values: list[str]) -> Optional[list[float]]:
    """The sizes of values that are all quantities of one kind."""
    quantities = [quantity for value in values if (quantity := parse_quantity(value))]
    if len(quantities) < len(values) or len({unit for size, unit in quantities if size}) > 1:
        return None
    return [size for size, _ in quantities]


class Layout:
    def __init__(self, campaign: Campaign, x: Optional[str]) -> None:
        """Points that were refused, as for a mistyped value, get no place."""
        points = [point for point in campaign.points if point.id]
        values = {key: list_values(points, key) for key in campaign.keys}
        if x is not None and x not in values:
            raise Refusal(f"--x={x}: the sweep varies only: {', '.join(values) or 'the seed'}")
        keys = sorted(values, key=lambda key: -len(values[key]))
        numeric = [key for key in keys if len(values[key]) > 1 and measure(values[key])]
        self.x = x or next(iter(numeric + keys), None)
        self.colour = next((key for key in keys if key != self.x), None)
        self.curves = list_values(points, self.colour)
        self.ticks = list_values(points, self.x)
        self.sizes = measure(self.ticks)
        self.panels: dict[str, list[Point]] = {}
        for point in points:
            rest = {key: value for key, value in point.values.items()
                    if key not in (self.x, self.colour)}
            self.panels.setdefault(describe(rest), []).append(point)

    def place(self, point: Point) -> float:
        """Values that have no size stand in their order, with the curves side by side."""
        tick = self.ticks.index(get_value(point, self.x))
        curve = self.curves.index(get_value(point, self.colour))
        return self.sizes[tick] if self.sizes else (
            tick + 0.5 * (curve + 0.5) / len(self.curves) - 0.25)

    def get_style(self, curve: int) -> dict[str, Any]:
        return {"color": PALETTE[curve % len(PALETTE)], "marker": MARKERS[curve % len(MARKERS)],
                "markersize": 5, "markerfacecolor": "none", "linewidth": 1.2,
                "linestyle": "-" if self.sizes else "none"}


def label_axis(axes: Any, layout: Layout, room: int) -> None:
    """Ticks show the values as they were typed, as far as so many letters allow."""
    places = layout.sizes or [float(place) for place in range(len(layout.ticks))]
    labels = [shorten(printable(tick)) for tick in layout.ticks]
    ticks = sorted(zip(places, labels))
    if layout.sizes:
        if min(places) > 0 and (max(places) >= 20 * min(places) or "dbm" in labels[0].lower()):
            use_log_scale(axes, "x")
            axes.minorticks_off()
        along = axes.xaxis.get_transform().transform([place for place, _ in ticks])
        gap = (along[-1] - along[0]) * (max(map(len, labels)) + 1) / room
        kept = [0]
        for index in range(1, len(ticks)):
            kept += [index] * bool(along[index] - along[kept[-1]] >= gap)
        ticks = [ticks[index] for index in kept]
    else:
        axes.set_xlim(-0.5, len(places) - 0.5)
    crowded = not layout.sizes and max(map(len, labels)) * len(labels) > room
    axes.set_xticks(*zip(*ticks), **({"rotation": 35, "ha": "right"} if crowded else {}))
    axes.set_xlabel(printable(layout.x or ""))


def draw_panel(axes: Any, results: Results, layout: Layout, points: list[Point],
               metric: str) -> None:
    for curve, value in enumerate(layout.curves):
        own = sorted((point for point in points if get_value(point, layout.colour) == value),
                     key=layout.place)
        rows = np.array([(layout.place(point), *estimate(results.get_values(point, metric)))
                         for point in own]).reshape(-1, 3)
        style = layout.get_style(curve)
        axes.plot(rows[:, 0], rows[:, 1], label=value, **style)
        if len(rows := rows[np.isfinite(rows[:, 2])]):
            axes.errorbar(*rows.T, fmt="none", color=style["color"], capsize=3, linewidth=1)
    axes.grid()


def draw_curves(results: Results, layout: Layout, metric: str, title: str) -> Chart:
    shown = list(layout.panels.items())[:MAX_PANELS]
    columns = 2 if len(shown) == 4 else min(len(shown), 3)
    figure = make_figure(3.4 * -(-len(shown) // columns))
    panels = make_panels(figure, len(shown), columns, sharey=True)
    for axes, (name, points) in zip(panels, shown):
        draw_panel(axes, results, layout, points, metric)
        label_axis(axes, layout, 100 // columns)
        axes.set_title("\n".join(shorten(part, 44) for part in printable(name).split(", ")))
    if all(min(results.get_values(point, metric), default=0) >= 0
           for point in results.campaign.points):
        panels[0].set_ylim(0, 1.05 * max(0, *(axes.dataLim.y1 for axes in panels)) or 1)
    for axes in panels[::columns]:
        name_axis(axes, "y", title, find_unit(metric))
    if layout.colour:
        add_legend(figure, [Line2D([], [], **layout.get_style(curve),
                                   label=printable(f"{layout.colour}={shorten(value, 40)}"))
                            for curve, value in enumerate(layout.curves)], 3)
    return Chart(re.sub(r"\W", "_", metric), title,
                 "Means over the seeds, with 95% intervals by Student's t.", figure)
