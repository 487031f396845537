# SPDX-License-Identifier: GPL-2.0-only
"""Result files as arrays."""

import csv
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from .command import StrPath
from .errors import InputError

#: Columns by their names. pandas.DataFrame(table) takes one as it is.
Table = dict[str, NDArray[Any]]

LOSS_CAUSES = ("expired", "queue_full", "queue_disc", "retry_limit", "not_associated", "arp",
               "no_route", "wire", "unknown")
_TEXT_COLUMNS = {"name", "mac", "outcome", "direction", "ssid", "access", "coordination"}
_WHOLE_COLUMNS = {"station", "burst", "flow", "group", "ru", "ru_tones", "packets", "backlog",
                  "held"}


@dataclass(frozen=True)
class Results:
    """A run's results, named as in its files. A figure with nothing to go on is NaN."""

    #: summary.json as it is.
    summary: dict[str, Any] = field(repr=False)
    #: A row for each station. The causes of losses are the columns lost_to_expired and so on.
    stations: Table = field(compare=False, repr=False)
    #: A row for each flow, with its station's id. Unless the results are by flow, a station's one
    #: flow has only the keys that its station has.
    flows: Table = field(compare=False, repr=False)
    #: The traces, or None if the run has not written them.
    packets: Table | None = field(compare=False, repr=False)
    sleep: Table | None = field(compare=False, repr=False)
    allocations: Table | None = field(compare=False, repr=False)
    #: A row for each AP, with the totals of its BSS; empty unless the results list the APs.
    aps: Table = field(default_factory=dict, compare=False, repr=False)

    @property
    def notes(self) -> list[str]:
        """What is off in the run, with the cause and the fix."""
        return list(self.summary.get("notes", []))


def _flatten(row: Mapping[str, Any]) -> dict[str, Any]:
    flat = {key: value for key, value in row.items() if not isinstance(value, (list, dict))}
    if "losses" in row:
        flat.update({f"lost_to_{cause}": row["losses"].get(cause, 0) for cause in LOSS_CAUSES})
    return flat


def _make_table(rows: Iterable[Mapping[str, Any]]) -> Table:
    flat = [_flatten(row) for row in rows]
    table = {}
    for key in dict.fromkeys(key for row in flat for key in row):
        missing = "" if key in _TEXT_COLUMNS else np.nan
        table[key] = np.array([missing if row.get(key) is None else row[key] for row in flat])
    return table


def _list_flows(station: Mapping[str, Any]) -> list[dict[str, Any]]:
    flows = station.get("flows", [{**station, "id": 1}])
    return [{"station": station["id"], **flow} for flow in flows]


def _parse_column(name: str, cells: Sequence[str]) -> NDArray[Any]:
    if name in _TEXT_COLUMNS:
        return np.array(cells, dtype=str)
    if name in _WHOLE_COLUMNS:
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    return np.array([float(cell or "nan") for cell in cells])


def _read_trace(path: Path) -> Table | None:
    if not path.exists():
        return None
    with open(path, newline="", encoding="utf-8-sig") as file:
        header, *rows = filter(None, csv.reader(file))
    columns = list(zip(*rows, strict=True)) or [()] * len(header)
    return {name: _parse_column(name, cells) for name, cells in zip(header, columns, strict=True)}


def load(folder: StrPath) -> Results:
    """Reads the folder of a run of a scenario or of a program."""
    path = Path(folder, "summary.json").expanduser()
    try:
        summary = json.loads(path.read_bytes())
        if summary["version"] != 1:
            raise ValueError(f"its version is {summary['version']}, and this package reads 1")
        stations = _make_table(summary["stations"])
        flows = _make_table(flow for one in summary["stations"] for flow in _list_flows(one))
        aps = _make_table(summary.get("aps", []))
        traces = []
        for name in ("packets.csv", "sleep.csv", "allocations.csv"):
            path = path.with_name(name)
            traces.append(_read_trace(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; name the folder of a run") from None
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is not as twt writes it: {error}") from None
    packets, sleep, allocations = traces
    return Results(summary, stations, flows, packets, sleep, allocations, aps)
