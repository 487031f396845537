# SPDX-License-Identifier: GPL-2.0-only
"""Transmit power against the budgets, and energy."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from common.readable import find_unit

from .page import Chart, make_figure
from .run import STATES, Run, Table
from .style import (PALETTE, add_legend, colour_stations, draw_bars, get_rows_height,
                    label_stations, name_axis, name_rows, shorten, use_log_scale)

INSTANTS = 400
FARTHEST_BUDGET = 100  # times the highest power; a farther one would leave no room for the bars
STATE_COLOURS = dict(zip(STATES, ("#b5c7d8", "#cc79a7", "#f0c442", "#009e73", "#d55e00")))


def average_until(grants: Table, times: Any) -> Any:
    """The energy granted before each of the times, divided by that time."""
    ordered = grants[np.argsort(grants["time_s"], kind="stable")]
    spent = np.cumsum(np.concatenate(([0], ordered["power_w"] * ordered["airtime_s"])))
    return spent[np.searchsorted(ordered["time_s"], times)] / times


def select_budgeted(run: Run, allocations: Table) -> Table:
    """The grants that count against a station's budget."""
    chosen = np.isin(allocations["station"], [station["id"] for station in run.stations
                                              if station.get("power_budget_w")])
    if "direction" in (allocations.dtype.names or ()):
        chosen &= allocations["direction"] == b"uplink"
    rows: Table = allocations[chosen]
    return rows


def draw_power_in_time(run: Run, allocations: Table) -> Chart:
    figure = make_figure(3.6)
    axes = figure.subplots()
    times = np.linspace(0, run.duration, INSTANTS + 1)[1:]
    colours = colour_stations(run)
    for station, grants, colour in zip(run.stations, run.split(allocations), colours):
        if budget := station.get("power_budget_w"):
            load = average_until(grants, times) / budget
            axes.plot(times, np.where(load > 0, load, np.nan), color=colour, linewidth=1.1)
            axes.plot(run.duration, station["average_power_w"] / budget or np.nan, "o",
                      color=colour, markersize=4)
    budget_line = axes.axhline(1, color="black", linestyle="--", linewidth=0.9, label="Budget")
    use_log_scale(axes, "y")
    low, high = axes.get_ylim()
    axes.set(xlim=(0, 1.015 * run.duration), ylim=(min(low, 0.09), max(high, 1.5)),
             xlabel="Time (s)", ylabel="Average power so far ÷ budget")
    if max(high, 1.5) < 1000 * min(low, 0.09):
        axes.yaxis.get_major_locator().set_params(subs=(1, 2, 5))
    axes.grid()
    labels = label_stations(run) if len(run.ids) <= len(PALETTE) else list(map(shorten, run.names))
    keys = dict(zip(labels, colours)) if len(set(labels)) <= len(PALETTE) else {}
    add_legend(figure, [budget_line, *(Line2D([], [], color=colour, label=f" {label}")
                                       for label, colour in keys.items())], 5)
    return Chart("power", "Power against budget over time",
                 "Lines add up the allocator's grants since the start. Dots are the averages "
                 "measured over the whole run"
                 + ("." if run.keeps_blocks and not run.agreements else ", with answers to polls.")
                 + " What a station sends without a grant is only in its dot."
                 * bool(run.list_contenders()), figure)


def draw_energy(run: Run) -> Chart:
    timely = run.get_column("timely")
    energy = run.get_column("energy_j")
    panels = (("Transmit power", "W", run.get_column("average_power_w")),
              ("Awake", "%", run.get_column("awake_fraction")), ("Energy", "J", energy),
              ("Per timely packet", "J", energy / np.where(timely, timely, np.nan)))
    figure = make_figure(get_rows_height(len(run.ids)) + 0.6)
    grid = figure.subplots(1, len(panels), sharey=True)
    budgets = run.get_column("power_budget_w")
    if (near := budgets <= FARTHEST_BUDGET * panels[0][2].max()).any():
        add_legend(figure, grid[0].plot(budgets[near], np.array(run.ids)[near], "k|",
                                        label="Budget"))
    for axes, (name, unit, values) in zip(grid, panels):
        draw_bars(axes, values, colour_stations(run), run.wording.adapt(name), unit)
    name_rows(grid[0], label_stations(run))
    return Chart("energy", "Energy", run.wording.adapt(
        "Transmit power is the radiated energy over the run's length. Energy is what the battery "
        "gave, sleep and listening included. A station with no timely packet has no bar on the "
        "right."), figure)


def draw_states(run: Run) -> Chart:
    panels = {"average_current_a": "Average current", "wakes_per_s": "Wakes a second"}
    if batteries := bool(np.isfinite(run.get_column("battery_days")).any()):
        panels["battery_days"] = "Battery life"
    figure = make_figure(get_rows_height(len(run.ids)) + 0.6)
    states, *others = figure.subplots(1, 1 + len(panels), sharey=True,
                                      gridspec_kw={"width_ratios": [2] + [1] * len(panels)})
    left = np.zeros(len(run.ids))
    for state, colour in STATE_COLOURS.items():
        joules = run.get_column(f"energy_{state}_j")
        states.barh(run.ids, joules, left=left, color=colour)
        left = left + joules
    states.set_xlim(left=0)
    name_axis(states, "x", "Energy", "J")
    for axes, (key, name) in zip(others, panels.items()):
        draw_bars(axes, run.get_column(key), colour_stations(run), name, find_unit(key))
    name_rows(states, label_stations(run))
    add_legend(figure, [Patch(color=colour, label=name) for name, colour in STATE_COLOURS.items()])
    return Chart("states", "Energy by state", "Listening is time awake with no packet arriving."
                 + " A station with no battery has no bar on the right." * batteries, figure)
