# SPDX-License-Identifier: GPL-2.0-only
"""Measures what a plan loses when nothing is declared, and each station knows only a latency.

Usage: python3 bench/learning.py PROGRAM SECONDS SCENARIO... [--set=KEY=VALUE...]

PROGRAM is twt-scenario. Both sides learn for 5 s, and are then measured for SECONDS on five seeds.
A station's latency is the shortest deadline of its flows.
"""

import subprocess
import sys
from pathlib import Path

from runs import run

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "utils" / "python"))
from common.intervals import estimate_ratio  # noqa: E402
from common.units import parse_quantity  # noqa: E402

LEARNING_S = 5
SEEDS = range(1, 6)


def list_latencies(program: str, scenario: str) -> list[str]:
    settings = []
    entries = run(program, scenario, ["duration=1ms"])["scenario"]["stations"]
    for place, entry in enumerate(entries, 1):
        flows = entry["traffic"] if isinstance(entry["traffic"], list) else [entry["traffic"]]
        deadlines = [parse_quantity(str(flow.get("deadline"))) for flow in flows]
        if any(deadlines):
            settings.append(f"stations.{place}.latency={min(filter(None, deadlines))[0]}s")
    return settings


def measure(program: str, scenario: str, settings: list[str],
            seconds: float) -> tuple[float, float]:
    """The packets of timely bursts and the joules after the learning. A shorter run of one seed is
    the beginning of a longer one, so they are the difference of two."""
    totals = []
    for duration in (LEARNING_S, LEARNING_S + seconds):
        summary = run(program, scenario, [*settings, f"duration={duration}s"])
        totals.append((summary["burst_goodput_pps"] * duration,
                       sum(station["energy_j"] for station in summary["stations"])))
    return totals[1][0] - totals[0][0], totals[1][1] - totals[0][1]


def compare(program: str, scenario: str, common: list[str], seconds: float) -> str:
    sides: list[list[str]] = [["declare=none", *list_latencies(program, scenario)], []]
    pairs = [[measure(program, scenario, [*common, *settings, f"seed={seed}"], seconds)
              for settings in sides] for seed in SEEDS]
    goodput = estimate_ratio([(own[0], told[0]) for own, told in pairs])
    energy = estimate_ratio([(own[1] / own[0], told[1] / told[0]) for own, told in pairs])
    return (f"goodput {goodput[0]:.3f} ± {goodput[1]:.3f}, "
            f"energy a packet {energy[0]:.3f} ± {energy[1]:.3f}")


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    common = [each.removeprefix("--set=") for each in sys.argv[3:] if each.startswith("--set=")]
    try:
        for scenario in (each for each in sys.argv[3:] if not each.startswith("--set=")):
            ratios = compare(sys.argv[1], scenario, common, float(sys.argv[2]))
            print(f"{scenario}: {ratios}", flush=True)
    except (OSError, ValueError, ZeroDivisionError, subprocess.CalledProcessError) as error:
        sys.exit(f"learning.py: {error}")


if __name__ == "__main__":
    main()
