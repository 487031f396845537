# SPDX-License-Identifier: GPL-2.0-only
"""The page for one run."""

import json
from typing import Any, Optional

from common.errors import Refusal

from .air_map import choose_window, draw_maps
from .delivery import draw_delays, draw_outcomes
from .page import Page
from .power import draw_energy, draw_power_in_time, draw_states
from .run import OUTCOMES, Run
from .style import MEASURES

MAX_WINDOW_BLOCKS = 20_000
# Each heading's key in summary.json, and its factor.
STATION_COLUMNS = {
    "group": ("group", 1), "timely/s": ("timely_pps", 1), "goodput/s": ("burst_goodput_pps", 1),
    **{key: (key, 1) for key in ("generated", *OUTCOMES)}, "p99 delay ms": ("delay_p99_s", 1e3),
    "power mW": ("average_power_w", 1e3), "budget mW": ("power_budget_w", 1e3),
    "wakes/s": ("wakes_per_s", 1), "current mA": ("average_current_a", 1e3),
    "battery days": ("battery_days", 1), "agreed %": ("agreed_fraction", 100)}


def format_number(value: Any, factor: float = 1) -> str:
    if type(value) not in (int, float):
        return "–"
    return f"{value * factor:.0f}" if value * factor >= 9999.5 else f"{value * factor:.4g}"


def format_times(run: Run, terms: dict[str, Any]) -> list[str]:
    """The offset, interval and duration of a group or an agreement, in ms."""
    return [f"{round(1e3 * seconds, 6):.12g}" for seconds in (
        terms["first_start_s"] - run.summary["start_s"], terms["interval_s"], terms["duration_s"])]


def make_tables(run: Run) -> dict[str, list[list[str]]]:
    tables = {"Stations": [["id", "name", *STATION_COLUMNS]] + [
        [str(station["id"]), name,
         *("own" if key == "group" and station["id"] in run.agreements
           else format_number(station.get(key), factor)
           for key, factor in STATION_COLUMNS.values())]
        for station, name in zip(run.stations, run.names)]}
    if run.groups:
        tables["Groups"] = [["id", "offset ms", "interval ms", "duration ms", "stations"]] + [
            [str(group["id"]), *format_times(run, group),
             str(sum(station.get("group") == group["id"] for station in run.stations))]
            for group in run.groups]
    if run.agreements:
        tables["Individual agreements"] = [
            ["station", "name", "flow", "offset ms", "interval ms", "duration ms", "trigger",
             "announced"]] + [
            [str(station), run.names[station - 1], str(agreement["flow"]),
             *format_times(run, agreement),
             *("yes" if agreement[key] else "no" for key in ("trigger", "announced"))]
            for station, own in run.agreements.items() for agreement in own]
    return tables


def list_notes(run: Run, access: str) -> list[str]:
    notes = [f"Station {station['id']} ({name}) exceeded its power budget."
             for station, name in zip(run.stations, run.names) if station.get("over_budget")]
    if len(notes) > 5:
        notes = [f"{len(notes)} stations exceeded their power budgets."]
    lacking = []
    if access != "twt":
        notes.append(f"Under {access} no allocator grants RUs, so there is no map and no power "
                     "over time.")
    elif run.allocations is None:
        lacking += ["the map of who sent when", *["power over time"] * run.has_triggers()]
    elif not len(run.allocations):
        notes.append("The allocator granted nothing in this run." if run.has_triggers() else
                     "No service period has triggers, so there are no grants and no power over "
                     "time.")
    if run.packets is None:
        lacking.append("delay distributions")
    if lacking:
        notes.append(f"These figures need a run with --trace: {', '.join(lacking)}.")
    return notes + [str(note) for note in run.summary.get("notes", [])]


def make_run_page(run: Run, start: Optional[float], end: Optional[float]) -> Page:
    if not (start or 0) < min(run.duration, run.duration if end is None else end):
        raise Refusal(f"--from must be before --to, and before the run's end at {run.duration:g} s")
    summary = run.summary
    access = str(summary.get("access", "twt"))
    page = Page(
        "Report of a run",
        f"{len(run.ids)} stations under {access} access for {run.duration:g} s, with seed "
        f"{summary['scenario'].get('seed')}, in the {summary['engine']} engine on "
        f"ns-{summary.get('ns3_version')}.",
        {label: format_number(summary[key]) for key, label in MEASURES.items() if key in summary},
        list_notes(run, access), tables=make_tables(run),
        listing=("The scenario", json.dumps(summary["scenario"], indent=2, ensure_ascii=False)))
    if run.allocations is not None and access == "twt":
        window = choose_window(run, run.allocations, start, end)
        if window[1] - window[0] > MAX_WINDOW_BLOCKS * run.block:
            raise Refusal(f"the map shows at most {MAX_WINDOW_BLOCKS * run.block:g} s; bring "
                          "--from and --to closer")
        page.charts += draw_maps(run, run.allocations, window)
    page.charts.append(draw_outcomes(run))
    if run.packets is not None and len(run.packets):
        page.charts.append(draw_delays(run, run.packets))
    if run.allocations is not None and len(run.allocations):
        page.charts.append(draw_power_in_time(run, run.allocations))
    page.charts.append(draw_energy(run))
    if all("energy_sleep_j" in station for station in run.stations):
        page.charts.append(draw_states(run))
    return page
