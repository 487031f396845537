# SPDX-License-Identifier: GPL-2.0-only
"""The files of one run, checked against each other."""

import csv
import json
import math
import warnings
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from common.errors import Refusal
from common.summary import has_deadlines, list_flows
from common.text import printable
from common.units import parse_quantity

from .measures import Wording

Table = NDArray[Any]
OUTCOMES = ("timely", "late", "expired", "overflow", "lost", "queued")
STATES = ("sleep", "waking", "listening", "receiving", "sending")
STATION_NUMBERS = ("id", "generated", *OUTCOMES, "timely_pps", "average_power_w", "awake_fraction",
                   "energy_j")
# Figures that may be null, or missing from the results of earlier releases
FIGURES = ("power_budget_w", "goodput_bps", "delay_p99_s", "age_mean_s", "battery_days")
PROGRAM_BLOCK = 1e-3  # a program names no block, which only sets the scale of its map
NEVER = 1e9  # seconds
OPTIONAL_COLUMNS = ("direction",)
REMEDY = "restore the file, or make the run again"


def read_table(path: Path, columns: dict[str, str]) -> Optional[Table]:
    """The named columns, with their NumPy types; None if there is no such file."""
    if not path.exists():
        return None
    try:
        with path.open(encoding="utf-8-sig") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # a table may have no rows
            header = [name.strip().lower() for name in next(csv.reader([file.readline()]), [])]
            columns = {name: kind for name, kind in columns.items()
                       if name in header or name not in OPTIONAL_COLUMNS}
            if missing := [name for name in columns if name not in header]:
                raise ValueError(f"its first line has no column {missing[0]} between commas")
            # NumPy would not notice a row that was cut, or that decimal commas made longer.
            rows = (row for row in file if row.strip(", \n") and check_width(row, len(header)))
            table: Table = np.loadtxt(
                rows, list(columns.items()), delimiter=",", quotechar='"', ndmin=1, comments=None,
                usecols=[header.index(name) for name in columns],
                converters={header.index(name): read_deadline
                            for name in columns if name == "deadline_s"})
        if not all(np.isfinite(table[name]).all() for name in columns if columns[name] == "f8"):
            raise ValueError("a number is not finite")
        return table
    except (OSError, ValueError, csv.Error) as error:
        raise Refusal(f"{path}: is not as twt run wrote it: {error}; {REMEDY}") from error


def read_deadline(text: str) -> float:
    """A packet without one has an empty cell."""
    return float(text.strip() or NEVER)


def check_width(row: str, columns: int) -> bool:
    if row.count(",") + 1 != columns:
        raise ValueError(f"the row {row.strip()[:60]} does not have {columns} fields")
    return True


def check_numbers(members: dict[str, Any], keys: tuple[str, ...], positive: bool = False) -> None:
    for key in keys:
        value = members[key]
        if type(value) not in (int, float) or not 0 <= value < math.inf or positive and not value:
            raise ValueError(f"{key} is {json.dumps(value)}")


def check_figures(members: dict[str, Any]) -> None:
    check_numbers(members, tuple(key for key in FIGURES if members.get(key) is not None))


def check_flags(members: dict[str, Any], keys: tuple[str, ...]) -> None:
    for key in keys:
        if not isinstance(members[key], bool):
            raise ValueError(f"{key} is {json.dumps(members[key])}")


def read_size(text: str) -> float:
    quantity = parse_quantity(str(text))
    if not quantity or quantity[0] <= 0:
        raise ValueError(f"{text} is not a size with a unit")
    return quantity[0]


class Run:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        path = folder / "summary.json"
        try:
            self._take_summary(json.loads(path.read_bytes()))
        except (OSError, ValueError, KeyError, TypeError, AttributeError,
                RecursionError) as error:
            cause = f"it has no {error}" if isinstance(error, KeyError) else error
            raise Refusal(f"{path}: is not as twt run wrote it: {cause}; {REMEDY}") from error
        self.allocations = self._read("allocations.csv", {
            "time_s": "f8", "ru": "i4", "ru_tones": "i4", "power_w": "f8", "airtime_s": "f8",
            "direction": "S8"})
        self.sleep = self._read("sleep.csv", {"start_s": "f8", "end_s": "f8"})
        self.packets = self._read("packets.csv", {
            "created_s": "f8", "deadline_s": "f8", "outcome": "S9", "outcome_s": "f8"})
        if self.packets is not None:
            self._check_counts(self.packets)
        # An allocator that chooses its PPDUs' lengths knows no blocks, in either engine. Nor do
        # individual agreements, so only the groups' grants tell.
        blocks = np.array([] if self.allocations is None else self.allocations["time_s"][
            ~np.isin(self.allocations["station"], list(self.agreements))])
        blocks = blocks / self.block
        self.keeps_blocks = self.slotted and bool(np.all(abs(blocks - blocks.round()) < 1e-6))

    def _take_summary(self, summary: dict[str, Any]) -> None:
        if summary["version"] != 1:
            raise ValueError("this twt reads only version 1")
        self.summary = summary
        self.stations: list[dict[str, Any]] = summary["stations"]
        self.groups: list[dict[str, Any]] = summary["groups"]
        check_numbers(summary, ("start_s", "timely_pps", "mean_awake_fraction"))
        check_numbers(summary, ("duration_s",), positive=True)
        check_figures(summary)
        for flow in list_flows(summary):
            check_numbers(flow, ("id", "generated"))
            check_figures(flow)
            check_numbers(flow.get("losses", {}), tuple(flow.get("losses", {})))
        for group in self.groups:
            check_numbers(group, ("first_start_s",))
            check_numbers(group, ("id", "interval_s", "duration_s"), positive=True)
        for station in self.stations:
            check_numbers(station, STATION_NUMBERS)
            check_figures(station)
            if "energy_sleep_j" in station:
                check_numbers(station, (*(f"energy_{state}_j" for state in STATES), "wakes_per_s",
                                        "average_current_a"))
            for agreement in station.get("agreements", []):
                check_numbers(agreement, ("flow", "first_start_s"))
                check_numbers(agreement, ("interval_s", "duration_s"), positive=True)
                check_flags(agreement, ("trigger", "announced"))
        # The individual agreements, by the ids of the stations that have any
        self.agreements: dict[int, list[dict[str, Any]]] = {
            station["id"]: station["agreements"] for station in self.stations
            if station.get("agreements")}
        self.ids = [station["id"] for station in self.stations]
        if not self.ids or self.ids != list(range(1, len(self.ids) + 1)):
            raise ValueError("its stations do not count from 1")
        self.names = [printable(str(station["name"])) for station in self.stations]
        self.slotted = summary["engine"] == "slotted"
        self.duration: float = summary["duration_s"]
        scenario = summary["scenario"]
        self.program = printable(str(summary["program"])) if scenario is None else None
        self.wording = Wording(scenario is None, has_deadlines(summary))
        self._take_aps(summary)
        self.block = PROGRAM_BLOCK if scenario is None else min(
            read_size(bss["block"] if "block" in bss else scenario["block"])
            for bss in scenario.get("aps", [scenario]))
        self.width_mhz = None if scenario is None or self.aps else (
            round(read_size(scenario["radio"]["width"]) / 1e6))

    def _take_aps(self, summary: dict[str, Any]) -> None:
        self.aps: list[dict[str, Any]] = summary.get("aps", [])
        self.walls: list[dict[str, Any]] = summary.get("walls", [])
        if [ap["id"] for ap in self.aps] != list(range(1, len(self.aps) + 1)):
            raise ValueError("its APs do not count from 1")
        for ap in self.aps:
            check_numbers(ap, ("channel", "frequency_hz", "width_hz", "bss_color", "stations",
                               "generated", *OUTCOMES, "timely_pps"))
            check_figures(ap)
        self.ap_names = [printable(str(ap["name"])) for ap in self.aps]
        for row in [*self.stations, *self.groups] if self.aps else []:
            if row["ap"] is not None and row["ap"] not in range(1, len(self.aps) + 1):
                raise ValueError(f"it has no AP {json.dumps(row['ap'])}")
        places = [[row["x_m"], row["y_m"]] for row in [*self.aps, *self.stations]
                  if row.get("x_m") is not None]
        for x, y in [*places, *(wall[end] for wall in self.walls for end in ("from_m", "to_m"))]:
            if not (math.isfinite(x) and math.isfinite(y)):
                raise ValueError("a position is not finite")

    def _read(self, name: str, columns: dict[str, str]) -> Optional[Table]:
        table = read_table(self.folder / name, {"station": "i4", **columns})
        if table is not None and not np.isin(table["station"], self.ids).all():
            raise Refusal(f"{self.folder / name}: has a station that summary.json lacks; {REMEDY}")
        return table

    def _check_counts(self, packets: Table) -> None:
        for outcome in OUTCOMES:
            stations = packets["station"][packets["outcome"] == outcome.encode()]
            counts = np.bincount(stations, minlength=len(self.ids) + 1)[1:]
            if counts.tolist() != [station[outcome] for station in self.stations]:
                raise Refusal(f"{self.folder / 'packets.csv'}: does not have the {outcome} packets "
                              f"of summary.json, so it is cut short or of another run; {REMEDY}")

    def list_members(self, ap: Optional[int]) -> list[int]:
        """The ids of an AP's stations, or with None of all."""
        return [station["id"] for station in self.stations if ap is None or station["ap"] == ap]

    def has_triggers(self) -> bool:
        """Whether any service period is one in which an allocator grants RUs."""
        return bool(self.groups) or any(agreement["trigger"] for own in self.agreements.values()
                                        for agreement in own)

    def list_contenders(self) -> list[int]:
        """The ids of the stations that may send without a grant."""
        return [station["id"] for station in self.stations if station.get("group") is None
                and not all(agreement["trigger"] for agreement in
                            self.agreements.get(station["id"], [{"trigger": False}]))]

    def get_column(self, key: str) -> NDArray[np.float64]:
        """Of the stations; NaN where one has no value."""
        return np.array([station.get(key) for station in self.stations], dtype=float)

    def split(self, table: Table) -> list[Table]:
        """The rows of each station, in their order."""
        ordered = table[np.argsort(table["station"], kind="stable")]
        return list(np.split(ordered, np.searchsorted(ordered["station"], self.ids[1:])))
