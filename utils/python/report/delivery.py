# SPDX-License-Identifier: GPL-2.0-only
"""What became of the packets: their outcomes and their delays."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .page import Chart, make_figure
from .run import OUTCOMES, Run, Table
from .style import (add_legend, colour_stations, get_rows_height, label_stations, make_panels,
                    name_axis, name_rows, shorten)

COLOURS = dict(zip(OUTCOMES, ("#009e73", "#f0c442", "#d55e00", "#cc79a7", "#222222", "#b5c7d8")))
MAX_PANELS = 12
MAX_STEPS = 500
MAX_DEADLINE_MS = 86_400_000  # a later one stands for none


def draw_outcomes(run: Run) -> Chart:
    figure = make_figure(get_rows_height(len(run.ids)) + 0.6)
    counts, shares = figure.subplots(1, 2, sharey=True)
    generated = np.maximum(run.get_column("generated"), 1)
    for axes, scale in ((counts, np.ones(len(run.ids))), (shares, 100 / generated)):
        left = np.zeros(len(run.ids))
        for outcome, colour in COLOURS.items():
            lengths = scale * run.get_column(outcome)
            some = lengths > 0
            axes.barh(np.array(run.ids)[some], lengths[some], left=left[some], color=colour)
            left += lengths
    counts.set_xlim(left=0)
    name_axis(counts, "x", "Packets", "")
    shares.set(xlabel="Share of the station's packets (%)", xlim=(0, 100))
    name_rows(counts, label_stations(run))
    add_legend(figure, [Patch(color=COLOURS[name], label=run.wording.adapt(name))
                        for name in run.wording.select(COLOURS)])
    return Chart("outcomes", "Outcomes", "Each packet has exactly one outcome.", figure)


def draw_station_delays(axes: Any, packets: Table, colour: Any, end: float, label: str) -> None:
    received = packets[np.isin(packets["outcome"], (b"timely", b"late"))]
    delays = np.sort(1e3 * (received["outcome_s"] - received["created_s"]))
    ranks = np.unique(np.linspace(0, len(delays) - 1, min(len(delays), MAX_STEPS)).astype(int))
    shares = 100 * np.array([0, *(ranks + 1), len(delays)]) / len(packets)
    axes.step([0, *delays[ranks], end], shares, where="post", color=colour, label=label,
              linewidth=1.2)


def draw_panel(axes: Any, run: Run, packets: dict[int, Table]) -> None:
    rows = np.concatenate(list(packets.values()))
    deadlines = np.unique(np.round(1e3 * (rows["deadline_s"] - rows["created_s"]), 3))
    deadlines = deadlines[deadlines <= MAX_DEADLINE_MS]
    received = rows[np.isin(rows["outcome"], (b"timely", b"late"))]
    end = 1.1 * max(deadlines.max(initial=1e-3),
                    1e3 * (received["outcome_s"] - received["created_s"]).max(initial=0))
    colours = colour_stations(run)
    for station, own in packets.items():
        draw_station_delays(axes, own, colours[station - 1], end, str(station))
    for deadline in deadlines[:MAX_PANELS]:
        axes.axvline(deadline, color="black", linestyle="--", linewidth=0.8)
    axes.set(xlim=(0, end), ylim=(0, 103))
    name_axis(axes, "x", "Delay", "s", 1e-3)
    axes.grid()
    if len(packets) <= 8:
        axes.legend(title="Station", fontsize=8, ncol=1 + (len(packets) > 4))


def draw_delays(run: Run, packets: Table) -> Chart:
    panels: dict[str, dict[int, Table]] = {}
    for station, name, own in zip(run.ids, run.names, run.split(packets)):
        if len(own):
            shared = name not in panels and len(panels) >= MAX_PANELS - 1
            panels.setdefault("(other names)" if shared else name, {})[station] = own
    figure = make_figure(2.7 * -(-len(panels) // 3))
    for place, (axes, name) in enumerate(zip(make_panels(figure, len(panels), 3), panels)):
        draw_panel(axes, run, panels[name])
        axes.set(title=shorten(name), ylabel="Packets received (%)" * (place % 3 == 0))
    if run.wording.deadlines:
        add_legend(figure, [Line2D([], [], color="black", linestyle="--", label="Deadline")])
    return Chart("delays", "Delays" + " against deadlines" * run.wording.deadlines,
                 "The share of each station's generated packets that arrived within a delay. A "
                 "curve ends below 100% by the packets that never arrived.", figure)
