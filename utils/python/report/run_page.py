# SPDX-License-Identifier: GPL-2.0-only
"""The page for one run."""

import json
from typing import Any, Optional

from common.errors import Refusal
from common.readable import find_unit, format_size
from common.summary import derive_numbers

from .air_map import choose_window, draw_maps
from .delivery import draw_delays, draw_outcomes
from .floor import draw_bsss, draw_floor, make_ap_tables
from .flows import draw_flows, list_flows, make_flow_table
from .measures import NAMES
from .page import Page
from .power import draw_energy, draw_power_in_time, draw_states, select_budgeted
from .run import OUTCOMES, Run

MAX_WINDOW_BLOCKS = 20_000
# Headings by their keys in summary.json
DELIVERY = {"group": "group", "goodput_bps": "goodput", "timely_pps": "timely/s",
            "burst_goodput_pps": "in whole bursts/s",
            **{key: key for key in ("generated", *OUTCOMES)}, "delay_p99_s": "p99 delay",
            "age_mean_s": "mean age"}
ENERGY = {"awake_fraction": "awake", "wakes_per_s": "wakes/s", "agreed_fraction": "agreed",
          "average_power_w": "transmit power", "power_budget_w": "budget", "energy_j": "energy",
          "energy_per_timely_j": "per timely packet", "average_current_a": "current",
          "battery_days": "battery life"}


def format_times(run: Run, terms: dict[str, Any]) -> list[str]:
    """The offset, interval and duration of a group or an agreement, in ms."""
    offset = terms["first_start_s"] - run.summary["start_s"]
    if offset < 0:  # it began before the measuring did
        offset %= terms["interval_s"]
    return [f"{round(1e3 * seconds, 6):.12g}"
            for seconds in (offset, terms["interval_s"], terms["duration_s"])]


def make_station_table(run: Run, columns: dict[str, str]) -> list[list[str]]:
    keys = run.wording.select(columns)
    return [["id", "name", *(run.wording.adapt(columns[key]) for key in keys)]] + [
        [str(station["id"]), name,
         *("own" if key == "group" and station["id"] in run.agreements
           else format_size(station.get(key), find_unit(key)) for key in keys)]
        for station, name in zip(run.stations, run.names)]


def drop_empty_columns(rows: list[list[str]]) -> list[list[str]]:
    return [list(row) for row in zip(*(column for column in zip(*rows) if {*column[1:]} != {"–"}))]


def make_tables(run: Run) -> dict[str, list[list[str]]]:
    several = len(run.aps) > 1
    tables = {**(make_ap_tables(run) if several else {}),
              "Stations": make_station_table(run, {
                  **({"ap": "AP"} if several else {}), "path_loss_db": "loss dB", **DELIVERY}),
              "Stations' energy": make_station_table(run, ENERGY)}
    if flows := list_flows(run):
        tables["Flows"] = make_flow_table(run, flows)
    tables = {title: drop_empty_columns(rows) for title, rows in tables.items()}
    if run.groups:
        tables["Groups"] = [["id", "offset ms", "interval ms", "duration ms", "stations"]] + [
            [str(group["id"]), *format_times(run, group),
             str(sum(station.get("group") == group["id"] for station in run.stations))]
            for group in run.groups]
        if several:
            for row, owner in zip(tables["Groups"], ["of", *(
                    f"AP {group['ap']}, as its group {group.get('id_in_ap')}"
                    for group in run.groups)]):
                row.append(owner)
    if run.agreements:
        tables["Individual agreements"] = [
            ["station", "name", "flow", "offset ms", "interval ms", "duration ms", "trigger",
             "announced"]] + [
            [str(station), run.names[station - 1], str(agreement["flow"]),
             *format_times(run, agreement),
             *("yes" if agreement[key] else "no" for key in ("trigger", "announced"))]
            for station, own in run.agreements.items() for agreement in own]
    return tables


def has_map(run: Run, access: str) -> bool:
    """A program without TWT still shows when its stations slept and their packets came."""
    return access == "twt" or run.program is not None


def list_notes(run: Run, access: str) -> list[str]:
    notes = [f"Station {station['id']} ({name}) exceeded its power budget."
             for station, name in zip(run.stations, run.names) if station.get("over_budget")]
    if len(notes) > 5:
        notes = [f"{len(notes)} stations exceeded their power budgets."]
    lacking = []
    if not has_map(run, access):
        notes.append(f"Under {access} no allocator grants RUs, so there is no map and no power "
                     "over time.")
    elif run.allocations is None:
        lacking += ["the map of who sent when", *["power over time"] * run.has_triggers()]
    elif access == "twt" and not len(run.allocations):
        notes.append("The allocator granted nothing in this run." if run.has_triggers() else
                     "No service period has triggers, so there are no grants and no power over "
                     "time.")
    if run.packets is None:
        lacking.append("delay distributions")
    if lacking:
        tracing = "--trace" if run.program is None else "the trace files of TwtResultsHelper"
        notes.append(f"These figures need a run with {tracing}: {', '.join(lacking)}.")
    return notes + [str(note) for note in run.summary.get("notes", [])]


def describe_run(run: Run, access: str) -> str:
    summary = run.summary
    stations = f"{len(run.ids)} station{'s' * (len(run.ids) > 1)}"
    stations += f" of {len(run.aps)} APs" * (len(run.aps) > 1)
    length, release = format_size(run.duration, "s"), f"ns-{summary.get('ns3_version')}"
    if run.program is not None:
        return (f"{run.program} ran {stations} with{'out' * (access != 'twt')} TWT for {length}, "
                f"with seed {summary.get('seed')}, on {release}.")
    access = " and ".join(dict.fromkeys(str(ap.get("access")) for ap in run.aps)) or access
    return (f"{stations} under {access} access for {length}, with seed "
            f"{summary['scenario'].get('seed')}, in the {summary['engine']} engine on {release}.")


def make_run_page(run: Run, start: Optional[float], end: Optional[float]) -> Page:
    if not (start or 0) < min(run.duration, run.duration if end is None else end):
        raise Refusal(f"--from must be before --to, and before the run's end at {run.duration:g} s")
    summary = run.summary
    access = str(summary.get("access", "twt"))
    numbers = {**summary, **derive_numbers(summary)}
    page = Page("Report of a run", describe_run(run, access),
                {run.wording.name(key): format_size(numbers[key], find_unit(key))
                 for key in run.wording.select(NAMES) if numbers.get(key) is not None},
                list_notes(run, access), tables=make_tables(run))
    if run.program is None:
        page.listing = "The scenario", json.dumps(summary["scenario"], indent=2, ensure_ascii=False)
    page.charts += draw_floor(run)
    if len(run.aps) > 1:
        page.charts.append(draw_bsss(run))
    if run.allocations is not None and has_map(run, access):
        window = choose_window(run, run.allocations, start, end)
        if window[1] - window[0] > MAX_WINDOW_BLOCKS * run.block:
            raise Refusal(f"the map shows at most {MAX_WINDOW_BLOCKS * run.block:g} s; bring "
                          "--from and --to closer")
        page.charts += draw_maps(run, run.allocations, window)
    page.charts.append(draw_outcomes(run))
    if (flows := list_flows(run)) and "goodput_bps" in summary:
        page.charts.append(draw_flows(run, flows))
    if run.packets is not None and len(run.packets):
        page.charts.append(draw_delays(run, run.packets))
    if run.allocations is not None and len(grants := select_budgeted(run, run.allocations)):
        page.charts.append(draw_power_in_time(run, grants))
    page.charts.append(draw_energy(run))
    if all("energy_sleep_j" in station for station in run.stations):
        page.charts.append(draw_states(run))
    return page
