# SPDX-License-Identifier: GPL-2.0-only
"""The reported runs of a comparison: their means, the rival among them, and the ratios to it."""

import math
from typing import Any, Optional

from common.intervals import estimate_ratio
from common.text import printable
from sweep.results import Results, format_estimate, format_interval

from .aims import TIMELY, Aim, Measure, is_asleep
from .knobs import sleeps
from .modes import Modes
from .runs import compute_means, compute_queued_share, list_common_settings, read_summaries


def format_ratio(ratio: float, decimals: int) -> str:
    return (f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}" if ratio < 0.1 else
            f"{ratio:.{decimals}f}")


class Comparison:
    def __init__(self, results: Results, aim: Aim, stock: Modes) -> None:
        """The first mode is TWT's. The stock modes are those that may be the rival."""
        self.results = results
        self.aim = aim
        self._summaries: dict[str, list[dict[str, Any]]] = {}  # by mode, once they are read
        self.points = {point.values["mode"]: point for point in results.campaign.points}
        self.means = {mode: compute_means(results, point) for mode, point in self.points.items()}
        self.own = next(iter(self.points))
        self.stock = {mode: settings for mode, settings in stock.items()
                      if not results.list_missing(self.points[mode])}
        self.rival = self._choose(list(self.stock))
        sleepers = list(filter(self.sleeps, self.stock))
        self.sleeper = self.rival if self.rival in sleepers else self._choose(sleepers)

    def _choose(self, modes: list[str]) -> Optional[str]:
        return self.aim.choose({mode: self.means[mode] for mode in modes}) if modes else None

    def sleeps(self, mode: str) -> bool:
        """Of a stock mode. Only its runs can tell what a program's flags do."""
        return (is_asleep(self.means[mode]) if self.results.campaign.program else
                sleeps(self.stock[mode]))

    def get_values(self, mode: str, measure: Measure) -> list[float]:
        return [measure.factor * value
                for value in self.results.get_values(self.points[mode], measure.key)]

    def get_ratio(self, above: str, below: str, measure: Measure) -> tuple[float, float]:
        """Paired by seed, with half the width of its interval."""
        runs = ([self.results.numbers.get(self.points[mode].name_run(seed), {}).get(measure.key)
                 for mode in (above, below)] for seed in self.results.campaign.seeds)
        return estimate_ratio([(x, y) for x, y in runs if x is not None and y is not None])

    def read_summaries(self, mode: str) -> list[dict[str, Any]]:
        if mode not in self._summaries:
            self._summaries[mode] = read_summaries(self.results, self.points[mode])
        return self._summaries[mode]

    def is_over_budget(self, mode: str) -> bool:
        return any(station["over_budget"] for summary in self.read_summaries(mode)
                   for station in summary["stations"])

    def get_queued_share(self, mode: str) -> float:
        return compute_queued_share(self.read_summaries(mode))

    def list_settings(self, mode: str) -> list[str]:
        """All that turn the scenario or the program into a stock mode, the user's included."""
        settings = [*list_common_settings(self.results.campaign), *self.stock[mode]]
        return list(dict.fromkeys(reversed(settings)))[::-1]

    def label(self, mode: str) -> str:
        return printable(mode) + " (the rival)" * (mode == self.rival)

    def make_table(self) -> list[list[str]]:
        runs = len(self.results.campaign.seeds)
        columns = [measure for measure in dict.fromkeys([*self.aim.columns, TIMELY])
                   if any(self.get_values(mode, measure) for mode in self.points)]
        if self.results.campaign.program:  # whose figures may be of any size
            columns = [measure.free_unit() for measure in columns]
        return [["Mode", *(measure.heading for measure in columns)]] + [
            [self.label(mode),
             *(format_estimate(self.get_values(mode, measure), runs, measure.unit)
               for measure in columns)]
            for mode in self.points]

    def make_ratio_table(self, pairs: list[tuple[str, str]]) -> list[list[str]]:
        def show(ratio: float, half: float) -> str:
            if not math.isfinite(ratio):
                return "none"
            return (format_interval(ratio, half) if half >= 0.01 else
                    format_ratio(ratio, 3) + ("" if math.isnan(half) else f" ± {half:.3f}"))

        measures = (self.aim.first, self.aim.second, self.aim.delay)
        return [["Ratio", *(measure.name for measure in measures)]] + [
            [f"{above} ÷ {self.label(below)}",
             *(show(*self.get_ratio(above, below, measure)) for measure in measures)]
            for above, below in pairs]
