# SPDX-License-Identifier: GPL-2.0-only
"""Georgia Tech's delays by duty cycle, against those of the example twt-duty-cycle."""

import subprocess
from concurrent.futures import Executor

from common.intervals import estimate
from sweep.program import find_program

# In ms, by interval and duty cycle, from logs/wns3DutyCyclePlotting.ipynb in gtgnan/wifiTwt
PUBLISHED = {(102.4, 0.05): 121.2, (102.4, 0.1): 89.7, (102.4, 0.2): 79.5, (102.4, 0.5): 49.3,
             (51.2, 0.05): 125.5, (51.2, 0.1): 47.5, (51.2, 0.2): 41.0, (51.2, 0.5): 25.8,
             (102.4, 1.0): 3.3}
SEEDS = 5


def simulate(interval: float, duty: float, seconds: int, seed: int) -> float:
    done = subprocess.run(
        [find_program().with_name("twt-duty-cycle"), f"--interval={interval}ms", f"--duty={duty}",
         f"--duration={seconds}s", f"--RngRun={seed}"], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"twt-duty-cycle failed: {done.stderr.strip()}")
    return float(done.stdout)


def compare_delays(pool: Executor, quick: bool) -> list[list[str]]:
    runs = {point: [pool.submit(simulate, *point, 4 if quick else 40, seed + 1)
                    for seed in range(2 if quick else SEEDS)] for point in PUBLISHED}
    rows = [["Interval, ms", "Duty cycle", "Published", "Ours", "Difference"]]
    for (interval, duty), theirs in PUBLISHED.items():
        mean, half = estimate([run.result() for run in runs[interval, duty]])
        rows.append([str(interval) if duty < 1 else "no TWT", f"{duty:.0%}", f"{theirs:.1f}",
                     f"{mean:.1f} ± {half:.1f}", f"{mean / theirs - 1:+.1%}"])
    return rows
