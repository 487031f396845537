# SPDX-License-Identifier: GPL-2.0-only
"""Espressif's currents: the wake time is fitted at DTIM 1, and the others are predicted."""

import json
import subprocess
import tempfile
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from common.errors import writing
from sweep.program import find_program

DTIMS = (1, 3, 10)
# In mA, from the guide to low-power modes in espressif/esp-idf: the least, the peak that stands for
# listening where the profile has no value, and the average at each DTIM period. The guide gives the
# first two for 2.4 GHz only.
CHIPS = {"ESP32-C6": ("2.4GHz", 0.052, 78, (0.919, 0.368, 0.172)),
         "ESP32-C5, 2.4 GHz": ("2.4GHz", 0.218, 80, (1.342, 0.651, 0.398)),
         "ESP32-C5, 5 GHz": ("5GHz", 0.218, 80, (1.514, 0.764, 0.451))}


def measure(scenario: dict[str, Any]) -> float:
    """The average current of a scenario's first station, in mA."""
    with tempfile.TemporaryDirectory() as name:
        with writing(Path(name, "idle.json")):
            Path(name, "idle.json").write_text(json.dumps(scenario))
        done = subprocess.run([find_program(), "run", "idle.json", "--out=out"], cwd=name,
                              capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(f"a run failed: {done.stderr.strip()}")
        summary = json.loads(Path(name, "out/summary.json").read_text())
    return 1e3 * float(summary["stations"][0]["average_current_a"])


def simulate(chip: str, wake_ms: float, dtim: int) -> float:
    """The average current of a station that has no traffic."""
    band, sleep, listen, _ = CHIPS[chip]
    return measure({
        "duration": "61.44s", "access": "edca", "powerSave": True, "listenInterval": dtim,
        "radio": {"band": band, "maxPower": "16.5dBm"}, "channel": {"model": "fixed"},
        "device": {"base": "esp32-c6", "sleepCurrent": f"{sleep}mA", "listenCurrent": f"{listen}mA",
                   "rxCurrent": f"{listen}mA", "wakeTime": f"{wake_ms:.4f}ms"},
        "stations": [{"traffic": {"type": "none"}}]})


def compare_chip(chip: str) -> list[list[str]]:
    published = CHIPS[chip][3]
    # The current is linear in the wake time.
    low, high = (simulate(chip, wake_ms, 1) for wake_ms in (1, 2))
    wake_ms = 1 + (published[0] - low) / (high - low)
    rows = []
    for dtim, theirs in zip(DTIMS, published):
        ours = simulate(chip, wake_ms, dtim)
        rows.append([chip, f"{wake_ms:.2f}", str(dtim), f"{theirs:.3f}", f"{ours:.3f}",
                     "fitted" if dtim == 1 else f"{ours / theirs - 1:+.1%}"])
    return rows


def compare_currents(pool: Executor) -> list[list[str]]:
    return [["Chip", "Wake time, ms", "DTIM", "Published", "Ours", "Difference"],
            *(row for rows in pool.map(compare_chip, CHIPS) for row in rows)]
