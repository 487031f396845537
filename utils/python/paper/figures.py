# SPDX-License-Identifier: GPL-2.0-only
"""Draws an experiment: a panel for each budget mode and rate model."""

import io
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from common.intervals import estimate

from .experiments import BUDGETS, RATES, SCHEMES
from .findings import name_scheme, select
from .runs import Samples

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#555555"]
DASHES = ["-", "--", ":", "-."]


def draw_panel(axes: Any, samples: Samples, experiment: str, budget: str, rate: str) -> None:
    for scheme, colour, dashes in zip(SCHEMES[experiment], COLOURS, DASHES):
        styles: dict[str, dict[str, Any]] = {
            "slotted": {"linestyle": dashes, "label": name_scheme(experiment, scheme)},
            "packet": {"linestyle": "none", "marker": "o", "markerfacecolor": "none"}}
        for engine, style in styles.items():
            points = select(samples, experiment, scheme, budget, rate, engine)
            means = [estimate([sample.timely for sample in samples[point]]) for point in points]
            axes.errorbar([point.x for point in points], [mean for mean, _ in means],
                          [half for _, half in means], color=colour, capsize=2, **style)
            over = [(point.x, mean) for point, (mean, _) in zip(points, means)
                    if max(sample.load for sample in samples[point]) > 1.02]
            axes.plot([x for x, _ in over], [y for _, y in over], "x", color="black")
    axes.set_title(f"{budget} budget, {rate} rates")
    axes.set_xscale("log" if experiment == "power" else "linear")
    axes.grid(alpha=0.3)


def draw(samples: Samples, experiment: str) -> dict[str, bytes]:
    """Returns the files by name."""
    figure = Figure(figsize=(9, 7.5), layout="constrained")
    grid = figure.subplots(2, 2, sharex=True, sharey="row")
    for row, rate in zip(grid, RATES):
        for axes, budget in zip(row, BUDGETS):
            draw_panel(axes, samples, experiment, budget, rate)
        row[0].set_ylabel("Timely packets/s (95% interval)")
        row[0].set_ylim(bottom=0)
    for axes in grid[1]:
        axes.set_xlabel("Average power budget (W)" if experiment == "power" else "Stations")
    marks = [Line2D([], [], linestyle="none", color="black", markerfacecolor="none",
                    marker=marker, label=label)
             for marker, label in (("o", "packet engine"), ("x", "a station exceeded its budget"))]
    figure.legend(handles=grid[0][0].get_legend_handles_labels()[0] + marks, ncol=2,
                  loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    files = {}
    for suffix in ("png", "pdf"):
        content = io.BytesIO()
        figure.savefig(content, format=suffix, dpi=110, bbox_inches="tight")
        files[f"{experiment}.{suffix}"] = content.getvalue()
    return files
