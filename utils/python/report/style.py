# SPDX-License-Identifier: GPL-2.0-only
"""Colours, labels and axes that the figures share."""

from typing import Any, Sequence

from matplotlib import colormaps, ticker

from .run import Run

PALETTE = [*colormaps["tab10"].colors, *colormaps["tab20"].colors[1::2]]
MAX_LABELS = 40
MEASURES = {
    "timely_pps": "Timely packets/s", "weighted_timely_pps": "Weighted timely packets/s",
    "burst_goodput_pps": "Packets/s in whole bursts",
    "timely_bursts_per_s": "Timely bursts/s", "delay_p99_s": "99th percentile of delay (s)",
    "fairness": "Fairness", "mean_awake_fraction": "Share of time awake",
    "energy_per_timely_j": "Energy per timely packet (J)",
    "energy_per_goodput_j": "Energy per packet of whole bursts (J)",
    "wakes_per_s": "Wakes a second", "shortest_battery_days": "Shortest battery life (days)"}


def shorten(text: str, length: int = 24) -> str:
    return text if len(text) <= length else text[:length - 1] + "…"


def label_stations(run: Run) -> list[str]:
    return [f"{number} {shorten(name)}" for number, name in zip(run.ids, run.names)]


def colour_stations(run: Run) -> list[Any]:
    """One for each station while they last, and then one for each name."""
    if len(run.ids) <= len(PALETTE):
        return PALETTE[:len(run.ids)]
    places = {name: place for place, name in enumerate(dict.fromkeys(run.names))}
    return [PALETTE[places[name] % len(PALETTE)] for name in run.names]


def get_rows_height(run: Run) -> float:
    """In inches, of a panel with a row for each station."""
    return 0.3 + 0.2 * min(len(run.ids), MAX_LABELS)


def name_rows(axes: Any, run: Run) -> None:
    step = -(-len(run.ids) // MAX_LABELS)
    axes.set_yticks(run.ids[::step], label_stations(run)[::step])
    axes.set_ylim(len(run.ids) + 0.5, 0.5)


def add_legend(figure: Any, handles: Sequence[Any], columns: int = 6) -> None:
    figure.legend(handles=handles, ncol=columns, loc="upper center", bbox_to_anchor=(0.5, 0))


def use_log_scale(axes: Any, which: str) -> None:
    """With plain numbers, since math text is off."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(ticker.NullFormatter())


def make_panels(figure: Any, count: int, columns: int, **sharing: bool) -> list[Any]:
    grid = figure.subplots(-(-count // columns), min(count, columns), squeeze=False, **sharing)
    for unused in grid.flat[count:]:
        unused.remove()
    return list(grid.flat[:count])
