# SPDX-License-Identifier: GPL-2.0-only
"""The comparison for a scenario with restricted TWT: deadlines met, and what the others keep."""

import json
from typing import Any

import numpy

from report.page import Chart, make_figure, save
from sweep.campaign import Point
from sweep.results import Results, format_estimate

ALONE = "others alone"
# The TXOP limit by which the AP protects restricted periods, unless it is told otherwise
TXOP_LIMIT = "1.504ms"


def is_restricted(scenario: dict[str, Any]) -> bool:
    groups = scenario.get("groups")
    return any(part.get("restricted") is True
               for part in [scenario, *(groups if isinstance(groups, list) else [])])


def list_modes(scenario: dict[str, Any]) -> dict[str, list[str]]:
    """Each mode's settings. Under stock access, the members' flows with deadlines go on AC_VO."""
    groups = scenario["groups"]
    plain = [f"groups.{number}.restricted=false" for number in range(1, len(groups) + 1)
             ] if isinstance(groups, list) else ["restricted=false"]
    voice, absent = [], []
    for number, entry in enumerate(scenario["stations"], 1):
        if entry.get("twt", True):
            flows = entry["traffic"] if isinstance(entry["traffic"], list) else [entry["traffic"]]
            raised = [flow if flow["type"] in ("saturated", "none") else {**flow, "ac": "VO"}
                      for flow in flows]
            voice.append(f"stations.{number}.traffic={json.dumps(raised)}")
            absent.append(f"stations.{number}.count=0")
    modes = {"restricted twt": ["access=twt"],
             "restricted twt, all support it": ["access=twt", "restrictedSupport=1"],
             "twt": ["access=twt", *plain]}
    limit = scenario.get("protection", {}).get("txopLimit", TXOP_LIMIT)
    for access in ("edca", "edca-rts"):
        modes[f"{access}, AC_VO"] = [f"access={access}", *voice]
        modes[f"{access}, AC_VO, TXOP limit"] = [
            f"access={access}", f"txopLimit={TXOP_LIMIT if limit == '0ms' else limit}", *voice]
    if any(not entry.get("twt", True) and entry["count"] for entry in scenario["stations"]):
        modes.update({f"{ALONE}, {access}": [f"access={access}", *absent]
                      for access in ("edca", "edca-rts")})
    return modes


def make_table(results: Results) -> list[list[str]]:
    runs = len(results.campaign.seeds)
    measures = {"Timely (%)": ("deadline_timely_fraction", 100.0),
                "p99 delay (ms)": ("deadline_delay_p99_s", 1e3),
                "Others (packets/s)": ("background_pps", 1.0),
                "Late starts (%)": ("late_start_fraction", 100.0)}
    return [["Mode", *measures]] + [
        [point.values["mode"],
         *(format_estimate([factor * value for value in results.get_values(point, key)], runs)
           for key, factor in measures.values())]
        for point in results.campaign.points]


def read_tail(results: Results, point: Point) -> tuple[Any, Any]:
    """Delays in ms, and the mean share of the packets that came later or never."""
    runs = [run for run in map(point.name_run, results.campaign.seeds) if run in results.numbers]
    summaries = [json.loads((results.folder.runs / run / "summary.json").read_bytes())
                 for run in runs]
    tails = [numpy.array(tail) for summary in summaries
             if (tail := summary.get("deadline_delay_tail"))]
    if not tails:
        return [], []
    delays = numpy.unique(numpy.concatenate([tail[:, 0] for tail in tails]))
    return 1e3 * delays, numpy.mean(
        [numpy.interp(delays, tail[:, 0], tail[:, 1], left=1) for tail in tails], axis=0)


def draw(results: Results) -> dict[str, bytes]:
    """The figure's files by their names."""
    figure = make_figure(3.6)
    tail, others = figure.subplots(1, 2, width_ratios=(3, 2))
    points = results.campaign.points
    colours = ["#d55e00", "#e69f00", "#009e73", "#56b4e9", "#0072b2", "#cc79a7", "#7b3f8c"]
    colours += ["#999999"] * (len(points) - len(colours))
    for point, colour in zip(points, colours):
        tail.plot(*read_tail(results, point), color=colour)
    tail.set(xlabel="Delay (ms)", ylabel="Share of packets that come later, or never",
             yscale="log", xlim=(0, None), ylim=(1e-4, 1.1))
    tail.yaxis.set_major_formatter("{x:g}")
    tail.grid()
    rates = [results.get_values(point, "background_pps") or [0] for point in points]
    others.barh([point.values["mode"] for point in points], list(map(numpy.mean, rates)),
                color=colours)
    others.set(xlabel="Other stations (packets/s)")
    others.invert_yaxis()
    others.grid(axis="x")
    chart = Chart("comparison", "", "", figure)
    return {f"comparison.{kind}": save(chart, kind) for kind in ("pdf", "png")}
