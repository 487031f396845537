# SPDX-License-Identifier: GPL-2.0-only
"""The APs of a run: where they and their stations stand, and how each BSS has fared."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from common.readable import find_unit, format_size
from common.text import printable

from .page import Chart, make_figure
from .run import OUTCOMES, Run
from .style import PALETTE, add_legend, draw_bars, get_rows_height, name_rows, shorten

WALL = "#555555"
MAX_NUMBERED_STATIONS = 60
MAX_NAMED_APS = 12
# Headings by their keys in summary.json
COLUMNS = {"stations": "stations", "goodput_bps": "goodput", "timely_pps": "timely/s",
           **{key: key for key in ("generated", *OUTCOMES)}, "delay_p99_s": "p99 delay",
           "mean_awake_fraction": "awake", "energy_per_timely_j": "per timely packet"}
PANELS = {"goodput_bps": "Goodput", "deadline_timely_fraction": "Timely, of packets with deadlines",
          "delay_p99_s": "p99 delay", "mean_awake_fraction": "Awake"}


def name_channel(ap: dict[str, Any]) -> str:
    hertz = ap["frequency_hz"]
    band = "2.4" if hertz < 3e9 else "5" if hertz < 5.93e9 else "6"
    return f"Channel {ap['channel']}, {ap['width_hz'] / 1e6:g} MHz at {band} GHz"


def colour_channels(run: Run) -> dict[str, Any]:
    ordered = sorted(run.aps, key=lambda ap: (ap["frequency_hz"], ap["channel"]))
    return {name: PALETTE[place % len(PALETTE)]
            for place, name in enumerate(dict.fromkeys(map(name_channel, ordered)))}


def label_ap(number: int, name: str) -> str:
    return f"AP {number}" + f" ({name})" * bool(name)


def get_place(row: dict[str, Any]) -> tuple[float, float]:
    return row["x_m"], row["y_m"]


def is_placed(row: dict[str, Any]) -> bool:
    return row.get("x_m") is not None


def draw_walls(axes: Any, run: Run) -> None:
    """The more loss a wall has, the thicker it is."""
    losses = np.array([wall.get("loss_db") or 0 for wall in run.walls], dtype=float)
    axes.add_collection(LineCollection(
        [(wall["from_m"], wall["to_m"]) for wall in run.walls], colors=WALL, label="walls",
        linewidths=1 + 1.5 * losses / (losses.max() or 1), capstyle="projecting"))


def draw_bss(axes: Any, run: Run, ap: dict[str, Any], colour: Any) -> None:
    stations = [station for station in run.stations
                if station["ap"] == ap["id"] and is_placed(station)]
    axes.add_collection(LineCollection([(get_place(ap), get_place(one)) for one in stations],
                                       colors=[colour], linewidths=0.6, alpha=0.5))
    for station in stations:
        axes.plot(*get_place(station), "o", color=colour, markersize=4)
        if len(run.ids) <= MAX_NUMBERED_STATIONS:
            axes.annotate(station["id"], get_place(station), (3, 3), textcoords="offset points",
                          fontsize=7, zorder=6)
    axes.plot(*get_place(ap), "^", color=colour, markeredgecolor="black", markersize=10, zorder=4,
              markerfacecolor=colour if ap.get("access") == "twt" else "white")
    name = shorten(run.ap_names[ap["id"] - 1], 16) * (len(run.aps) <= MAX_NAMED_APS)
    axes.annotate(label_ap(ap["id"], name), get_place(ap), (0, -9), ha="center", va="top",
                  textcoords="offset points", fontsize=8, fontweight="bold", zorder=5,
                  bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1})


def draw_floor(run: Run) -> list[Chart]:
    """None if no AP has a position."""
    aps = list(filter(is_placed, run.aps))
    if not aps:
        return []
    places = np.array([*map(get_place, filter(is_placed, [*aps, *run.stations])),
                       *(wall[end] for wall in run.walls for end in ("from_m", "to_m"))])
    margin = max(0.04 * np.ptp(places, axis=0).max(), 1)
    low, high = places.min(axis=0) - margin, places.max(axis=0) + margin
    figure = make_figure(min(max(8.8 * (high[1] - low[1]) / (high[0] - low[0]), 1), 8) + 0.6)
    axes = figure.subplots()
    colours = colour_channels(run)
    keys: list[Any] = [Patch(color=colour, label=name) for name, colour in colours.items()]
    if run.walls:
        draw_walls(axes, run)
        keys.append(Line2D([], [], color=WALL, linewidth=2, label="Wall"))
    for ap in aps:
        draw_bss(axes, run, ap, colours[name_channel(ap)])
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", xlabel="x (m)",
             ylabel="y (m)")
    add_legend(figure, keys, 3)
    return [Chart("floor", "The floor", "Triangles are APs, and empty ones have no TWT. " + (
        "Dots are their stations." if any(map(is_placed, run.stations)) else
        "The stations have no positions.") + " Colours are channels, by their primary 20 MHz.",
        figure)]


def draw_bsss(run: Run) -> Chart:
    keys = run.wording.select(PANELS)
    figure = make_figure(get_rows_height(len(run.aps)) + 0.6)
    grid = figure.subplots(1, len(keys), sharey=True)
    colours = colour_channels(run)
    for axes, key in zip(grid, keys):
        draw_bars(axes, np.array([ap.get(key) for ap in run.aps], dtype=float),
                  [colours[name_channel(ap)] for ap in run.aps], PANELS[key], find_unit(key))
    name_rows(grid[0], [label_ap(number, shorten(name))
                        for number, name in enumerate(run.ap_names, 1)])
    return Chart("bsss", "Each BSS", "The totals of each AP's stations, in the colour of its "
                 "channel.", figure)


def make_ap_tables(run: Run) -> dict[str, list[list[str]]]:
    settings = ("ssid", "bss_color", "access", "coordination")
    keys = run.wording.select(COLUMNS)
    total = {**run.summary, **{key: sum(station[key] for station in run.stations)
                               for key in ("generated", *OUTCOMES)}, "stations": len(run.ids)}
    labels = [[str(number), name] for number, name in enumerate(run.ap_names, 1)]
    return {
        "APs": [["AP", "name", "channel", "SSID", "BSS colour", "access", "coordination"]] + [
            [*label, name_channel(ap).removeprefix("Channel "),
             *(printable(str(ap.get(key) or "–")) for key in settings)]
            for label, ap in zip(labels, run.aps)],
        "BSSs": [["AP", "name", *(run.wording.adapt(COLUMNS[key]) for key in keys)]] + [
            [*label, *(format_size(row.get(key), find_unit(key)) for key in keys)]
            for label, row in zip([*labels, ["all", ""]], [*run.aps, total])]}
