# SPDX-License-Identifier: GPL-2.0-only
"""Measures each speed as a ratio to a peer, in one run.

The arguments are the build folder, and the parts to measure if not all.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

ROUNDS = 3
DENSE = str(Path(__file__).resolve().parents[1] / "scenarios" / "dense.json")
Result = dict[str, Any]


def run_benchmarks(build: Path, pattern: str, matrices: Any = ()) -> dict[str, Result]:
    with tempfile.NamedTemporaryFile() as file:
        np.savetxt(file.name, np.ravel(matrices))
        output = subprocess.check_output(
            [build / "twt-bench", f"--benchmark_filter={pattern}", "--benchmark_format=json"],
            env={**os.environ, "TWT_MATRICES": file.name})
    return {row["name"].split("/iterations:")[0]: row
            for row in json.loads(output)["benchmarks"]}


def time_scipy(matrices: Any) -> float:
    """Nanoseconds a matrix. They are negated beforehand, which spares SciPy a copy."""
    costs = list(-matrices)
    count, seconds = timeit.Timer(lambda: [linear_sum_assignment(c) for c in costs]).autorange()
    return seconds / count / len(costs) * 1e9


def make_matrices(kind: str, count: int, rows: int, columns: int) -> Any:
    random = np.random.default_rng(1)
    if kind == "uniform":
        return random.random((count, rows, columns))
    # As DPP's: a station's weight times the few rates that three gains allow
    return (1e4 + random.integers(0, 40, (count, rows, 1))) * random.choice(
        [0, 2, 4], (count, rows, columns))


def report(label: str, pairs: list[tuple[float, float]], peer: str, note: str = "") -> None:
    ours, theirs = (statistics.median(side) / 1e9 for side in zip(*pairs))
    print(f"{label}: {ours:.3g} s; {peer}: {theirs:.3g} s; {theirs / ours:.2f} times as fast"
          + note, flush=True)


def measure_run(build: Path, *arguments: str, cpu: bool = False) -> tuple[float, int]:
    """Seconds and peak resident KiB, as GNU time reads them; our children would count Python's."""
    *seconds, memory = subprocess.run(
        ["/usr/bin/time", "-f", "%U %S %M" if cpu else "%e %M", build / "twt-scenario", "run",
         *arguments], check=True, capture_output=True).stderr.split()
    return sum(map(float, seconds)), int(memory)


def compare_allocation(build: Path) -> None:
    small = make_matrices("dpp", 4096, 8, 4)
    runs = [(run_benchmarks(build, "Dpp")["DppDecision"], time_scipy(small))
            for _ in range(ROUNDS)]
    report("Whole DPP decision, 8 x 4", [(run["real_time"], peer) for run, peer in runs],
           "SciPy's assignment alone",
           f"; {sum(run['allocations'] for run, _ in runs):.0f} allocations")

    for kind in ("uniform", "dpp"):
        large = make_matrices(kind, 200, 74, 37)
        runs = [(run_benchmarks(build, "Assignment", large)["Assignment"], time_scipy(large))
                for _ in range(ROUNDS)]
        best = sum(matrix[linear_sum_assignment(-matrix)].sum() for matrix in large)
        if not math.isclose(runs[0][0]["total"], best, rel_tol=1e-12):
            sys.exit("our solver and SciPy's disagree")
        report(f"Assignment, 74 x 37, {kind} scores",
               [(run["real_time"], peer) for run, peer in runs], "SciPy")


def compare_engines(build: Path) -> None:
    engines = [run_benchmarks(build, "Engine") for _ in range(ROUNDS)]
    report("The paper's scenario, slotted",
           [(run["Engine/slotted"]["real_time"], run["Engine/packet"]["real_time"])
            for run in engines], "packet")
    for engine, durations in (("slotted", ("10s", "10000s")), ("packet", ("10s", "100s"))):
        for duration in durations:
            memory = measure_run(build, f"--engine={engine}", f"--set=duration={duration}")[1]
            print(f"Peak memory of a {engine} run of {duration}: {memory} KiB")


def compare_dense(build: Path) -> None:
    runs = [[measure_run(build, DENSE, f"--set=access={access}") for access in ("twt", "edca-rts")]
            for _ in range(ROUNDS)]
    report("32 stations for 10 s, planning included",
           [(ours[0] * 1e9, peer[0] * 1e9) for ours, peer in runs], "edca-rts",
           f"; {runs[0][0][1]} KiB against {runs[0][1][1]} KiB")


def compare_sensors(build: Path) -> None:
    def measure(count: int) -> tuple[float, int]:
        return measure_run(build, DENSE.replace("dense.json", "meters.json"), "--set=duration=10s",
                           f"--set=stations.count={count}")

    runs = [(measure(40), measure(400)) for _ in range(ROUNDS)]
    report("40 sensors for 10 s, joining included",
           [(few[0] * 1e9, many[0] * 1e9) for few, many in runs], "400",
           f"; {runs[0][0][1]} KiB against {runs[0][1][1]} KiB")
    print("2000 sensors: {} s, {} KiB".format(*measure(2000)))


def compare_day(build: Path) -> None:
    def measure(*arguments: str) -> tuple[float, int]:
        return measure_run(build, DENSE.replace("dense.json", "battery.json"), *arguments)

    for engine, span in (("slotted", "86400s"), ("packet", "3600s")):
        print("A day of 50 sensors, {} engine: {} s, {} KiB".format(
            engine, *measure(f"--engine={engine}")))
        few, many = (measure(f"--engine={engine}", f"--set=duration={span}",
                             f"--set=stations.count={count}") for count in (50, 500))
        report(f"50 sensors for {span}", [(few[0] * 1e9, many[0] * 1e9)], "500",
               f"; {few[1]} KiB against {many[1]} KiB")


def compare_bsss(build: Path) -> None:
    """One round, since it is long. A run of one block tells what planning and joining take."""
    scenario = str(Path(__file__).with_name("hexagons.json"))
    for access in ("twt", "edca", "edca-rts"):
        with tempfile.TemporaryDirectory() as out:
            seconds, memory = measure_run(build, scenario, f"--set=access={access}",
                                          f"--out={out}", cpu=True)
            summary = json.loads(Path(out, "summary.json").read_bytes())
        before = measure_run(build, scenario, f"--set=access={access}", "--set=duration=1ms",
                             cpu=True)[0]
        timely, ended = (sum(ap["timely"] for ap in summary["aps"]),
                         sum(ap["generated"] - ap["queued"] for ap in summary["aps"]))
        print(f"19 APs with 10 stations each for {summary['duration_s']:g} s, {access}: "
              f"{seconds:.1f} s of CPU, of which {before:.1f} s before the measurement; "
              f"{memory} KiB; {timely} of {ended} packets timely", flush=True)


def compare_planning(build: Path) -> None:
    runs = [run_benchmarks(build, "Edca|Planning/.*/64/") for _ in range(ROUNDS)]
    for kind in ("greedy", "auto"):
        report(f"Planning 64 stations, {kind}",
               [(run[f"Planning/{kind}/64"]["real_time"], run["Edca"]["real_time"])
                for run in runs], "a second of edca")


def show_growth(build: Path) -> None:
    for name, run in run_benchmarks(build, "Planning").items():
        print(f"{name} stations: {run['real_time'] / 1e9:.2f} s")


PARTS = {"allocation": compare_allocation, "engines": compare_engines, "dense": compare_dense,
         "sensors": compare_sensors, "day": compare_day, "bsss": compare_bsss,
         "planning": compare_planning, "growth": show_growth}

if __name__ == "__main__":
    if not set(sys.argv[2:]) <= set(PARTS):
        print(f"twt: the parts of bench are {', '.join(PARTS)}, or agent by itself",
              file=sys.stderr)
        sys.exit(2)
    for part in sys.argv[2:] or PARTS:
        PARTS[part](Path(sys.argv[1]))
