# SPDX-License-Identifier: GPL-2.0-only
"""Published delays, against those of the examples twt-duty-cycle and twt-short-periods."""

import subprocess
from concurrent.futures import Executor

from common.intervals import estimate
from sweep.program import find_program

# In ms, by interval and duty cycle, from logs/wns3DutyCyclePlotting.ipynb in gtgnan/wifiTwt
PUBLISHED = {(102.4, 0.05): 121.2, (102.4, 0.1): 89.7, (102.4, 0.2): 79.5, (102.4, 0.5): 49.3,
             (51.2, 0.05): 125.5, (51.2, 0.1): 47.5, (51.2, 0.2): 41.0, (51.2, 0.5): 25.8,
             (102.4, 1.0): 3.3}
# The mean and the 99th percentile in ms, by interval. From kaszczech/rtwt-models-evaluation, by
# K. Szczech, P. Avila-Campos, J. Haxhibeqiri, J. Hoebeke and S. Szott, under CC BY 4.0
OPENWIFI = {1.024: (0.441, 0.903), 2.048: (0.766, 1.711), 4.096: (1.707, 3.709),
            8.192: (3.797, 7.735), 16.384: (7.863, 18.183)}
SEEDS = 5


def run_example(name: str, seed: int, *arguments: str) -> list[float]:
    done = subprocess.run([find_program().with_name(name), f"--RngRun={seed}", *arguments],
                          capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{name} failed: {done.stderr.strip()}")
    return list(map(float, done.stdout.split()))


def simulate(interval: float, duty: float, seconds: int, seed: int) -> float:
    return run_example("twt-duty-cycle", seed, f"--interval={interval}ms", f"--duty={duty}",
                       f"--duration={seconds}s")[0]


def compare_delays(pool: Executor, quick: bool) -> list[list[str]]:
    runs = {point: [pool.submit(simulate, *point, 4 if quick else 40, seed + 1)
                    for seed in range(2 if quick else SEEDS)] for point in PUBLISHED}
    rows = [["Interval, ms", "Duty cycle", "Published", "Ours", "Difference"]]
    for (interval, duty), theirs in PUBLISHED.items():
        mean, half = estimate([run.result() for run in runs[interval, duty]])
        rows.append([str(interval) if duty < 1 else "no TWT", f"{duty:.0%}", f"{theirs:.1f}",
                     f"{mean:.1f} ± {half:.1f}", f"{mean / theirs - 1:+.1%}"])
    return rows


def compare_short_periods(pool: Executor, quick: bool) -> list[list[str]]:
    runs = {interval: [pool.submit(run_example, "twt-short-periods", seed + 1,
                                   f"--interval={interval}ms",
                                   f"--packets={200 if quick else 10000}")
                       for seed in range(2 if quick else SEEDS)] for interval in OPENWIFI}
    # Where the period never closes, what the mean has beyond ours is the time in the two hosts.
    host = OPENWIFI[1.024][0] - estimate([run.result()[0] for run in runs[1.024]])[0]
    rows = [["Interval, ms", "Measure", "Published", "Ours", "Difference", f"With {host:.2f} ms"]]
    for interval, published in OPENWIFI.items():
        for column, (name, theirs) in enumerate(zip(("mean", "p99"), published)):
            mean, half = estimate([run.result()[column] for run in runs[interval]])
            rows.append([str(interval), name, f"{theirs:.3f}", f"{mean:.3f} ± {half:.3f}",
                         f"{mean / theirs - 1:+.1%}", f"{(mean + host) / theirs - 1:+.1%}"])
    return rows
