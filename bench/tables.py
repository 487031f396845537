# SPDX-License-Identifier: GPL-2.0-only
"""Measures the manual's tables whose rows are set by hand, which tables.json describes.

Usage: python3 bench/tables.py PROGRAM TABLE...

PROGRAM is twt-scenario. A table has a scenario, settings for all its rows, a count of seeds and
columns. Each row has further settings, and may have a scenario, an engine or seeds of its own. A
column is a key of summary.json, or NAME.KEY for the mean over the stations of that name. The
column timely_fraction is the timely share of all packets, leaving out those that are still queued.
"""

import json
import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from runs import run

BENCH = Path(__file__).resolve().parent
sys.path.insert(0, str(BENCH.parent / "utils" / "python"))
from common.intervals import estimate  # noqa: E402


def read_column(summary: Any, column: str) -> Any:
    if column == "timely_fraction":
        stations = summary["stations"]
        return (sum(each["timely"] for each in stations)
                / sum(each["generated"] - each["queued"] for each in stations))
    name, _, key = column.rpartition(".")
    if not name:
        return summary.get(key)
    return statistics.mean(each[key] for each in summary["stations"] if each["name"] == name)


def format_cell(summaries: list[Any], column: str) -> str:
    values = [read_column(summary, column) for summary in summaries]
    mean, half = estimate([value for value in values if value is not None])
    return f"{column} {mean:.5g}" + (f" ± {half:.2g}" if len(values) > 1 else "")


def measure(program: str, table: Any) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = {}
        for label, own in table["rows"].items():
            row = {**table, **own}
            settings = [f"{key}={value if isinstance(value, str) else json.dumps(value)}"
                        for part in (table, own) for key, value in part.get("set", {}).items()]
            runs[label] = [pool.submit(run, program, str(BENCH.parent / row["scenario"]),
                                       [*settings, f"seed={seed}"], row.get("engine", "packet"))
                           for seed in range(1, row["seeds"] + 1)]
        for label, futures in runs.items():
            summaries = [future.result() for future in futures]
            cells = [format_cell(summaries, column) for column in table["columns"]]
            print(f"{label}: {', '.join(cells)}", flush=True)


def main() -> None:
    tables = json.loads((BENCH / "tables.json").read_text())
    if len(sys.argv) < 3 or not tables.keys() >= set(sys.argv[2:]):
        sys.exit(f"{__doc__}\nThe tables are {', '.join(tables)}.")
    try:
        for name in sys.argv[2:]:
            print(f"== {name}")
            measure(sys.argv[1], tables[name])
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"tables.py: {error}")


if __name__ == "__main__":
    main()
