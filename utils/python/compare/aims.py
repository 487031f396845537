# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison measures, and which of several stock modes it takes for the rival."""

import math
from dataclasses import dataclass, replace
from typing import Mapping, Optional, TypeVar

from common.readable import find_unit
from common.summary import ENERGY_PER_BIT

Means = Mapping[str, float]  # by their keys in summary.json; NaN where no run has one
Name = TypeVar("Name")


@dataclass(frozen=True)
class Measure:
    key: str
    heading: str
    words: str
    factor: float = 1  # from the unit of summary.json to that of the heading
    sign: int = 1  # -1 if less is better
    unit: Optional[str] = None  # if the heading has none, since its prefix depends on the size

    @property
    def name(self) -> str:
        return self.heading.partition(" (")[0]

    def free_unit(self) -> "Measure":
        return replace(self, heading=self.name if find_unit(self.key) else self.heading, factor=1,
                       unit=find_unit(self.key))

    def rate(self, means: Means) -> float:
        """Higher is better, and equal differences are equal ratios."""
        value = means.get(self.key, math.nan)
        return self.sign * math.log(value) if value > 0 else -math.inf


GOODPUT = Measure("burst_goodput_pps", "Goodput (packets/s)", "goodput")
ENERGY = Measure("energy_per_goodput_j", "Energy (µJ/packet)", "energy a packet", 1e6, -1)
DELAY = Measure("delay_p99_s", "p99 delay (ms)", "p99 delay", 1e3, -1)
BATTERY = Measure("shortest_battery_days", "Battery life (days)", "battery life")
FAIRNESS = Measure("fairness", "Fairness", "fairness")
TIMELY = Measure("deadline_timely_fraction", "Timely (%)", "share of timely packets", 100)
TIMELY_DELAY = Measure("deadline_delay_p99_s", "p99 delay (ms)", "p99 delay", 1e3, -1)
OTHERS = Measure("background_pps", "Others (packets/s)", "throughput for the others")
LATE_STARTS = Measure("late_start_fraction", "Late starts (%)", "late starts", 100, -1)
BITS = Measure("goodput_bps", "Goodput", "goodput", unit="b/s")
BIT_ENERGY = Measure(ENERGY_PER_BIT, "Energy a bit", "energy a bit", sign=-1, unit="J")
AGE = Measure("age_mean_s", "Mean age", "age of information", sign=-1, unit="s")

# While searching, a gain of this share in the second measure is worth a loss of one tolerance in
# the first. It only orders the trials; the rival is chosen by the tolerance alone.
TRADE = 0.1


def is_asleep(means: Means) -> bool:
    """Whether a mode was measured to save power."""
    return means.get("mean_awake_fraction", 1) < 0.99


@dataclass(frozen=True)
class Aim:
    """The best mode is the best in the second measure, of those near the best in the first."""
    first: Measure
    tolerance: float
    second: Measure
    delay: Measure
    columns: tuple[Measure, ...]
    rule: str

    def list_near(self, modes: Mapping[Name, Means], tolerance: float) -> list[Name]:
        best = max(map(self.first.rate, modes.values()))
        return [name for name, means in modes.items()
                if self.first.rate(means) >= best + math.log(1 - tolerance)]

    def choose(self, modes: Mapping[Name, Means], leeway: float = 1) -> Name:
        """The leeway scales the tolerance. Of equals, the earliest wins."""
        return max(self.list_near(modes, leeway * self.tolerance),
                   key=lambda name: self.second.rate(modes[name]))

    def choose_quickest(self, modes: Mapping[Name, Means]) -> Name:
        return max(self.list_near(modes, self.tolerance),
                   key=lambda name: self.delay.rate(modes[name]))

    def score(self, means: Means) -> float:
        second = self.second.rate(means)
        return self.first.rate(means) + (self.tolerance / TRADE * second
                                         if math.isfinite(second) else 0)

    def rate(self, means: Means) -> tuple[float, ...]:
        return tuple(measure.rate(means) for measure in (self.first, self.second, self.delay))

    def find_front(self, modes: Mapping[Name, Means]) -> list[Name]:
        """Those that no other matches in all three measures and beats in one."""
        rates = {name: self.rate(means) for name, means in modes.items()}
        return [name for name, own in rates.items() if not any(
            other != own and all(a >= b for a, b in zip(other, own)) for other in rates.values())]


FRUGAL = Aim(GOODPUT, 0.01, ENERGY, DELAY, (GOODPUT, DELAY, ENERGY, BATTERY, FAIRNESS,
                                            replace(BITS, heading="Timely payload"), AGE),
             "the most energy-efficient stock mode within 1% of the best stock goodput")
# A program's packets differ in size, and TCP sends more of them when it fares badly.
FRUGAL_IN_BITS = replace(FRUGAL, first=BITS, second=BIT_ENERGY,
                         columns=(BITS, DELAY, AGE, BIT_ENERGY, BATTERY, FAIRNESS))
# Restricted TWT is for the last packets in a thousand, so its rival is held closer.
PROTECTIVE = Aim(TIMELY, 0.001, OTHERS, TIMELY_DELAY, (TIMELY, TIMELY_DELAY, OTHERS, LATE_STARTS),
                 "the stock mode that leaves the other stations the most throughput, within 0.1% "
                 "of the best stock share of timely packets")
