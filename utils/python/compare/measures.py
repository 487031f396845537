# SPDX-License-Identifier: GPL-2.0-only
"""The four measures of a comparison, as a table and as a figure."""

import math
from typing import Any

from common.intervals import estimate
from report.page import Chart, make_figure, save
from sweep.campaign import Point
from sweep.results import Results, format_estimate

# Each heading's key in summary.json, and its factor.
MEASURES = {"Goodput (packets/s)": ("burst_goodput_pps", 1.0),
            "p99 delay (ms)": ("delay_p99_s", 1e3),
            "Energy (µJ/packet)": ("energy_per_goodput_j", 1e6),
            "Battery life (days)": ("shortest_battery_days", 1.0)}
MARKERS = {"twt": "D", "edca-rts": "o", "edca": "s", "ofdma": "^"}


def get_values(results: Results, point: Point, heading: str) -> list[float]:
    key, factor = MEASURES[heading]
    return [factor * value for value in results.get_values(point, key)]


def make_table(results: Results) -> list[list[str]]:
    runs = len(results.campaign.seeds)
    return [["Mode", *MEASURES]] + [
        [point.values["mode"], *(format_estimate(get_values(results, point, heading), runs)
                                 for heading in MEASURES)]
        for point in results.campaign.points]


def measure(results: Results, heading: str) -> tuple[list[float], list[float]]:
    """Each mode's mean, and half its interval or 0."""
    estimates = [estimate(get_values(results, point, heading)) for point in results.campaign.points]
    return [mean for mean, _ in estimates], [0 if math.isnan(x) else x for _, x in estimates]


def get_colour(mode: str) -> str:
    return "#d55e00" if mode == "twt" else "#0072b2" if "save" in mode else "#9db8cc"


def draw_trade_off(axes: Any, results: Results, modes: list[str]) -> None:
    across, up = "Energy (µJ/packet)", "Goodput (packets/s)"
    for mode, x, dx, y, dy in zip(modes, *measure(results, across), *measure(results, up)):
        axes.errorbar(x, y, dy, dx, color=get_colour(mode), label=mode, linestyle="none",
                      marker=MARKERS[mode.split()[0]])
    axes.set(xlabel=across, ylabel=up, xlim=(0, None), ylim=(0, None))
    axes.grid()
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def draw(results: Results) -> dict[str, bytes]:
    """The figure's files by their names."""
    modes = [point.values["mode"] for point in results.campaign.points]
    figure = make_figure(5.6)
    top, bottom = figure.subfigures(2, 1, height_ratios=(4, 3))
    draw_trade_off(top.subplots(), results, modes)
    panels = bottom.subplots(1, len(MEASURES), sharey=True)
    for axes, heading in zip(panels, MEASURES):
        means, halves = measure(results, heading)
        axes.barh(range(len(modes)), [0 if math.isnan(mean) else mean for mean in means],
                  xerr=halves, color=list(map(get_colour, modes)))
        axes.set(xlabel=heading, xlim=(0, None))
        axes.grid(axis="x")
        if all(map(math.isnan, means)):
            axes.set_xticks([])
            axes.text(0.5, 0.5, "none", transform=axes.transAxes, horizontalalignment="center")
    panels[0].set_yticks(range(len(modes)), modes)
    panels[0].invert_yaxis()
    chart = Chart("comparison", "", "", figure)
    return {f"comparison.{kind}": save(chart, kind) for kind in ("pdf", "png")}
