# SPDX-License-Identifier: GPL-2.0-only
"""Each flow's goodput, delays, age and losses, as a table and as a figure."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.patches import Patch

from common.readable import find_unit, format_size
from common.text import printable

from .page import Chart, make_figure
from .run import Run
from .style import (PALETTE, add_legend, colour_stations, draw_bars, get_rows_height, name_axis,
                    name_rows, shorten)

COLUMNS = {"deadline_s": "deadline", "generated": "generated", "timely": "timely", "late": "late",
           "goodput_bps": "goodput", "delay_p50_s": "median delay", "delay_p99_s": "p99 delay",
           "age_mean_s": "mean age", "age_peak_s": "peak age"}
PANELS = {"goodput_bps": "Goodput", "delay_p99_s": "p99 delay", "age_mean_s": "Mean age"}
CAUSES = {"expired": "expired", "queue_full": "queue full", "queue_disc": "queue discipline",
          "retry_limit": "retry limit", "not_associated": "not associated", "arp": "ARP",
          "no_route": "no route", "wire": "on the wire", "unknown": "unknown"}


@dataclass
class Flow:
    station: int
    name: str  # of the station
    members: dict[str, Any]

    @property
    def number(self) -> str:
        return f"{self.station}.{self.members['id']}"

    def get_text(self, key: str) -> str:
        return printable(str(self.members.get(key) or ""))

    def describe_kind(self) -> str:
        return " ".join(filter(None, [self.get_text("protocol").upper(),
                                      "ACKs" * bool(self.members.get("acks"))]))

    def get_losses(self) -> dict[str, int]:
        return {CAUSES.get(cause, printable(cause)): packets
                for cause, packets in self.members.get("losses", {}).items()}

    def get_misses(self) -> dict[str, int]:
        """Its losses, and its late packets if it has any."""
        late = self.members.get("late", 0)
        return {**({"late": late} if late else {}), **self.get_losses()}

    def describe(self) -> str:
        port = self.get_text("destination").rpartition("]")[2].partition(":")[2]
        return " ".join(filter(None, [
            f"{self.number} {shorten(self.name)},", self.get_text("direction"),
            self.describe_kind(), f"to port {port}" if port.isdigit() else ""]))


def list_flows(run: Run) -> list[Flow]:
    return [Flow(station["id"], name, members) for station, name in zip(run.stations, run.names)
            for members in station.get("flows", [])]


def make_flow_table(run: Run, flows: list[Flow]) -> list[list[str]]:
    keys = run.wording.select(COLUMNS)
    rows = [["flow", "station", "kind", "from, to",
             *(run.wording.adapt(COLUMNS[key]) for key in keys), "losses"]]
    for flow in flows:
        kind = [f"{flow.get_text('direction')} {flow.get_text('ac')}".strip(), flow.describe_kind()]
        ends = map(flow.get_text, ("source", "destination"))
        losses = (f"{format_size(packets)} {cause}" for cause, packets in flow.get_losses().items())
        kind_cell, ends_cell, losses_cell = (
            "\n".join(filter(None, lines)) or "–" for lines in (kind, ends, losses))
        rows.append([flow.number, flow.name, kind_cell, ends_cell,
                     *(format_size(flow.members.get(key), find_unit(key)) for key in keys),
                     losses_cell])
    return rows


def draw_losses(axes: Any, flows: list[Flow], causes: list[str]) -> None:
    left = np.zeros(len(flows))
    handles = []
    for place, cause in enumerate(causes):
        colour = PALETTE[-1 - place % len(PALETTE)]  # from the end, unlike the stations'
        shares = np.array([flow.get_misses().get(cause, 0) / max(flow.members["generated"], 1)
                           for flow in flows])
        axes.barh(range(1, len(flows) + 1), shares, left=left, color=colour)
        handles.append(Patch(color=colour, label=f" {cause}"))
        left = left + shares
    axes.set_xlim(left=0)
    axes.grid(axis="x")
    name_axis(axes, "x", "Late or lost" if "late" in causes else "Packets lost", "%")
    add_legend(axes.figure, handles)


def draw_flows(run: Run, flows: list[Flow]) -> Chart:
    causes = list(dict.fromkeys(cause for flow in flows for cause in flow.get_misses()))
    figure = make_figure(get_rows_height(len(flows)) + 0.6)
    grid = figure.subplots(1, len(PANELS) + bool(causes), sharey=True)
    colours = colour_stations(run)
    for axes, (key, name) in zip(grid, PANELS.items()):
        draw_bars(axes, np.array([flow.members.get(key) for flow in flows], dtype=float),
                  [colours[flow.station - 1] for flow in flows], name, find_unit(key))
    if causes:
        draw_losses(grid[-1], flows, causes)
    name_rows(grid[0], [flow.describe() for flow in flows])
    return Chart("flows", "Flows", run.wording.adapt(
        "Goodput is the payload of the timely packets. Age is the time since the making of the "
        "freshest packet that the receiver has."), figure)
