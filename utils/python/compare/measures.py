# SPDX-License-Identifier: GPL-2.0-only
"""The four measures of a comparison, as a table and as a figure."""

import math

from common.intervals import estimate
from report.page import Chart, make_figure, save
from sweep.campaign import Point
from sweep.results import Results, format_estimate

# Each heading's key in summary.json, and its factor.
MEASURES = {"Goodput (packets/s)": ("burst_goodput_pps", 1.0),
            "p99 delay (ms)": ("delay_p99_s", 1e3),
            "Energy (µJ/packet)": ("energy_per_goodput_j", 1e6),
            "Battery life (days)": ("shortest_battery_days", 1.0)}


def get_values(results: Results, point: Point, heading: str) -> list[float]:
    key, factor = MEASURES[heading]
    return [factor * value for value in results.get_values(point, key)]


def make_table(results: Results) -> list[list[str]]:
    runs = len(results.campaign.seeds)
    return [["Mode", *MEASURES]] + [
        [point.values["mode"], *(format_estimate(get_values(results, point, heading), runs)
                                 for heading in MEASURES)]
        for point in results.campaign.points]


def draw(results: Results) -> dict[str, bytes]:
    """The figure's files by their names."""
    points = results.campaign.points
    modes = [point.values["mode"] for point in points]
    colours = ["#d55e00" if mode == "twt" else "#0072b2" if "save" in mode else "#9db8cc"
               for mode in modes]
    figure = make_figure(2.8)
    panels = figure.subplots(1, len(MEASURES), sharey=True)
    for axes, heading in zip(panels, MEASURES):
        means, halves = zip(*(estimate(get_values(results, point, heading)) for point in points))
        axes.barh(range(len(modes)), [0 if math.isnan(mean) else mean for mean in means],
                  xerr=[0 if math.isnan(half) else half for half in halves], color=colours)
        axes.set(xlabel=heading, xlim=(0, None))
        axes.grid(axis="x")
        if all(map(math.isnan, means)):
            axes.set_xticks([])
            axes.text(0.5, 0.5, "none", transform=axes.transAxes, horizontalalignment="center")
    panels[0].set_yticks(range(len(modes)), modes)
    panels[0].invert_yaxis()
    chart = Chart("comparison", "", "", figure)
    return {f"comparison.{kind}": save(chart, kind) for kind in ("pdf", "png")}
