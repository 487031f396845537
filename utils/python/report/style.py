# SPDX-License-Identifier: GPL-2.0-only
"""Colours, labels and axes that the figures share."""

from typing import Any, Sequence

import numpy
from matplotlib import colormaps, ticker

from common.readable import choose_scale, format_size

from .run import Run

PALETTE = [*colormaps["tab10"].colors, *colormaps["tab20"].colors[1::2]]
MAX_LABELS = 40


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


def get_rows_height(rows: int) -> float:
    """In inches, of a panel with so many rows."""
    return 0.3 + 0.2 * min(rows, MAX_LABELS)


def name_rows(axes: Any, labels: list[str]) -> None:
    """The rows count from 1."""
    step = -(-len(labels) // MAX_LABELS)
    axes.set_yticks(range(1, len(labels) + 1, step), labels[::step])
    axes.set_ylim(len(labels) + 0.5, 0.5)


def name_axis(axes: Any, which: str, name: str, unit: str, data_unit: float = 1) -> None:
    """With the prefix that suits its limits, so call it once they are set."""
    axis = getattr(axes, f"{which}axis")
    factor, scaled = choose_scale(data_unit * abs(axis.get_view_interval()).max() / 2, unit)
    axis.set_major_formatter(lambda value, _: f"{value * data_unit * factor:,.10g}")
    axis.set_label_text(f"{name} ({scaled})" if name and scaled else name)


def draw_bars(axes: Any, values: Any, colours: Sequence[Any], name: str, unit: str) -> None:
    """One for each row. NaN has none."""
    axes.barh(range(1, len(values) + 1), numpy.nan_to_num(values), color=colours)
    axes.set_xlim(left=0)
    axes.grid(axis="x")
    name_axis(axes, "x", name, unit)


def add_legend(figure: Any, handles: Sequence[Any], columns: int = 6) -> None:
    figure.legend(handles=handles, ncol=columns, loc="upper center", bbox_to_anchor=(0.5, 0))


def use_log_scale(axes: Any, which: str) -> None:
    """With plain numbers, since math text is off."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter(lambda value, _: format_size(float(value)))
    axis.set_minor_formatter(ticker.NullFormatter())


def make_panels(figure: Any, count: int, columns: int, **sharing: bool) -> list[Any]:
    grid = figure.subplots(-(-count // columns), min(count, columns), squeeze=False, **sharing)
    for unused in grid.flat[count:]:
        unused.remove()
    return list(grid.flat[:count])
