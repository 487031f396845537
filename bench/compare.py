# SPDX-License-Identifier: GPL-2.0-only
"""Measures each speed as a ratio to a peer, in one run. The argument is the build folder."""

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
Result = dict[str, Any]


def run_benchmarks(build: Path, pattern: str, matrices: Any = ()) -> dict[str, Result]:
    with tempfile.NamedTemporaryFile() as file:
        np.savetxt(file.name, np.ravel(matrices))
        output = subprocess.check_output(
            [build / "twt-bench", f"--benchmark_filter={pattern}", "--benchmark_format=json"],
            env={**os.environ, "TWT_MATRICES": file.name})
    return {row["name"].removesuffix("/iterations:1"): row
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
    ours, theirs = (statistics.median(side) / 1e3 for side in zip(*pairs))
    print(f"{label}: {ours:.2f} us; {peer}: {theirs:.2f} us; {theirs / ours:.2f} times as fast"
          + note, flush=True)


def measure_peak_memory(build: Path, duration: str) -> int:
    """Peak resident KiB, as GNU time reads it; our own children would count Python's."""
    return int(subprocess.run(
        ["/usr/bin/time", "-f", "%M", build / "twt-scenario", "run", "--engine=slotted",
         f"--set=duration={duration}"], check=True, capture_output=True).stderr)


def main(build: Path) -> None:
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

    engines = [run_benchmarks(build, "Engine") for _ in range(ROUNDS)]
    report("The paper's scenario, slotted",
           [(run["Engine/slotted"]["real_time"], run["Engine/packet"]["real_time"])
            for run in engines], "packet")
    for duration in ("10s", "10000s"):
        print(f"Peak memory of a slotted run of {duration}: "
              f"{measure_peak_memory(build, duration)} KiB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
