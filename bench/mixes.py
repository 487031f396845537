# SPDX-License-Identifier: GPL-2.0-only
"""Writes random mixes of traffic as scenarios, to check plans on loads that they were not made for.

Usage: python3 bench/mixes.py FOLDER [COUNT]
"""

import json
import math
import pathlib
import random
import sys
from typing import Any, Callable

Flow = dict[str, Any]
# A kind of station is its flows, and the megabits a second that they offer.
Kind = tuple[list[Flow], float]

CAPACITY_MBPS = 120  # about what 20 MHz carries at 72 dB


def spread(draw: random.Random, low: float, high: float) -> int:
    """A whole number whose logarithm is uniform."""
    return round(math.exp(draw.uniform(math.log(low), math.log(high))))


def video(draw: random.Random) -> Kind:
    rate = spread(draw, 1, 12)
    return [{"type": "bv", "rate": f"{rate}Mbps", "deadline": f"{spread(draw, 20, 100)}ms",
             "direction": draw.choice(["uplink", "uplink", "downlink"])}], rate


def bursts(draw: random.Random) -> Kind:
    size, period = spread(draw, 100, 40000), spread(draw, 15, 300)
    deadline = max(round(period * draw.choice([0.5, 1, 1, 2])), 15)
    return [{"type": draw.choice(["cbr", "cbr", "poisson"]), "bytes": size,
             "period": f"{period}ms", "deadline": f"{deadline}ms"}], size * 8e-3 / period


def two_way(draw: random.Random) -> Kind:
    kind = draw.choice(["voip", "gaming"])
    return [{"type": kind}, {"type": kind, "direction": "downlink"}], 1  # with their overhead


def request(draw: random.Random) -> Kind:
    size, period = spread(draw, 500, 100000), spread(draw, 100, 500)
    return [{"type": "request", "bytes": 200, "period": f"{period}ms", "replyBytes": size,
             "deadline": f"{period // 2}ms"}], size * 8e-3 / period


def make_mix(seed: int) -> dict[str, Any]:
    """Two to four kinds of station, which offer at most 1.3 times what the channel carries."""
    draw = random.Random(seed)
    makers: list[Callable[[random.Random], Kind]] = [video, video, bursts, bursts, two_way, request]
    while True:
        kinds = [(*draw.choice(makers)(draw), draw.randint(1, 8))
                 for _ in range(draw.randint(2, 4))]
        if sum(rate * count for _, rate, count in kinds) <= 1.3 * CAPACITY_MBPS:
            return {"duration": "3s", "device": "tgax", "radio": {"maxPower": "15dBm"},
                    "channel": {"model": "fixed", "loss": "72dB"}, "groups": "auto",
                    "allocator": {"type": "adaptive", "objective": "bursts"},
                    "stations": [{"count": count, "traffic": flows} for flows, _, count in kinds]}


def main() -> None:
    if not 2 <= len(sys.argv) <= 3:
        sys.exit(__doc__)
    folder = pathlib.Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(1, int(sys.argv[2]) + 1 if len(sys.argv) > 2 else 31):
        (folder / f"mix{seed:02}.json").write_text(json.dumps(make_mix(seed), indent=1) + "\n")


if __name__ == "__main__":
    main()
