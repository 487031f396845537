# SPDX-License-Identifier: GPL-2.0-only
"""Draws TWT beside the front of stock Wi-Fi, and under restricted TWT the tails of the delay."""

import math
from typing import Any, Mapping, Sequence

import numpy
from matplotlib.lines import Line2D

from common.intervals import estimate
from report.page import Chart, make_figure, save
from report.style import add_legend, name_axis, use_log_scale

from .aims import PROTECTIVE, Means, Measure
from .comparison import Comparison

TWT_COLOUR, RIVAL_COLOUR, STOCK_COLOUR, TRIAL_COLOUR = "#d55e00", "#0072b2", "#56b4e9", "#999999"
VARIANT_COLOURS = ("#e69f00", "#009e73", "#cc79a7", "#7b3f8c", "#000000", "#8c6d31")
# Trials that carry less than this share of the best would squeeze the others into a corner.
LEAST_SHARE = 0.5
WIDEST_LINEAR_RANGE = 20


def scale_trials(comparison: Comparison, trials: Sequence[Means], anchor: Means,
                 mode: str) -> dict[int, Means]:
    """Trials had another seed, and so another load. The anchor is the trial of a reported mode,
    and they are placed by their ratios to it."""
    aim = comparison.aim
    keys = [measure.key for measure in (aim.first, aim.second, aim.delay)]
    scaled: dict[int, Means] = {
        place: {key: means[key] / anchor[key] * comparison.means[mode].get(key, math.nan)
                for key in keys if anchor.get(key, 0) > 0} for place, means in enumerate(trials)}
    return {place: scaled[place] for place in aim.list_near(scaled, 1 - LEAST_SHARE)}


def choose_styles(comparison: Comparison) -> dict[str, dict[str, Any]]:
    """Of the modes to draw. Those with a label are in the legend."""
    styles = {comparison.own: {"color": TWT_COLOUR, "marker": "D", "zorder": 3,
                               "label": comparison.own}}
    variants = [mode for mode in comparison.points if mode != comparison.own and "twt" in mode
                and not mode.startswith("stock")]
    for mode, colour in zip(variants, VARIANT_COLOURS):
        styles[mode] = {"color": colour, "marker": "d", "label": mode}
    for mode in comparison.stock:
        asleep = comparison.sleeps(mode)
        styles[mode] = {"color": STOCK_COLOUR, "marker": "o" if asleep else "s",
                        "label": "stock, in power save" if asleep else "stock, awake"}
    if comparison.rival:
        styles[comparison.rival] = {**styles.pop(comparison.rival), "color": RIVAL_COLOUR,
                                    "label": "the rival"}
    return styles


def draw_front(axes: Any, comparison: Comparison, trials: Mapping[int, Means],
               across: Measure) -> None:
    up = comparison.aim.first
    front = comparison.aim.find_front(trials)
    for place, means in trials.items():
        axes.plot(*(measure.factor * means.get(measure.key, math.nan) for measure in (across, up)),
                  marker=".", color="black" if place in front else TRIAL_COLOUR,
                  markersize=5 if place in front else 2)
    for mode, style in choose_styles(comparison).items():
        (x, dx), (y, dy) = (estimate(comparison.get_values(mode, measure))
                            for measure in (across, up))
        axes.errorbar(x, y, *numpy.nan_to_num([dy, dx]), linestyle="none", elinewidth=0.7, **style)
    axes.set(xlabel=across.heading, ylabel=up.heading, xlim=(0, None))
    least, most = axes.dataLim.intervalx
    if 0 < least < most / WIDEST_LINEAR_RANGE:
        use_log_scale(axes, "x")
        axes.set_xlim(least / 2, most * 2)
    for which, measure in (("x", across), ("y", up)):
        if measure.unit:
            name_axis(axes, which, measure.heading, measure.unit)
    axes.grid()


def read_tail(comparison: Comparison, mode: str) -> tuple[Any, Any]:
    """Delays in ms, and the mean share of the packets that came later or never."""
    tails = [numpy.array(tail) for summary in comparison.read_summaries(mode)
             if (tail := summary.get("deadline_delay_tail"))]
    if not tails:
        return [], []
    delays = numpy.unique(numpy.concatenate([tail[:, 0] for tail in tails]))
    return 1e3 * delays, numpy.mean(
        [numpy.interp(delays, tail[:, 0], tail[:, 1], left=1) for tail in tails], axis=0)


def draw_tails(axes: Any, comparison: Comparison) -> None:
    for mode, style in choose_styles(comparison).items():
        axes.plot(*read_tail(comparison, mode), color=style["color"],
                  linewidth=0.6 if style["color"] == STOCK_COLOUR else 1.5)
    axes.set(xlabel="Delay (ms)", ylabel="Share of packets that come later, or never",
             yscale="log", xlim=(0, None), ylim=(1e-4, 1.1))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid()


def draw(comparison: Comparison, trials: Mapping[int, Means]) -> dict[str, bytes]:
    """The figure's files by their names."""
    aim = comparison.aim
    figure = make_figure(3.8)
    left, right = figure.subplots(1, 2, sharey=aim is not PROTECTIVE)
    draw_front(left, comparison, trials, aim.second)
    if aim is PROTECTIVE:
        draw_tails(right, comparison)
    else:
        draw_front(right, comparison, trials, aim.delay)
    styles = {style["label"]: style for style in choose_styles(comparison).values()}
    handles = [Line2D([], [], linestyle="none", **style) for style in styles.values()] + [
        Line2D([], [], linestyle="none", marker=".", color=colour, label=label) for colour, label in
        (("black", "trials on the front"), (TRIAL_COLOUR, "other trials")) if trials]
    add_legend(figure, handles, 4)
    chart = Chart("comparison", "", "", figure)
    return {f"comparison.{kind}": save(chart, kind) for kind in ("pdf", "png")}
