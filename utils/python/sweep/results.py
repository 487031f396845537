# SPDX-License-Identifier: GPL-2.0-only
"""The finished runs of a sweep as numbers and tables."""

import json
import math
from typing import Any, Iterable, Iterator, Optional

from common.errors import Refusal
from common.intervals import estimate
from common.readable import find_unit, format_spread
from common.summary import derive_numbers
from common.text import format_csv, printable

from .campaign import Campaign, Point
from .folder import Folder
from .grid import format_value

Numbers = dict[str, Optional[float]]
LABELS = ("version", "seed", "scenario", "program")  # a number or null, but no measure


def read_numbers(folder: Folder, run: str) -> tuple[Numbers, list[dict[str, Any]]]:
    """The top-level numbers of a summary, and its APs. A null is a number that this run does not
    have."""
    path = folder.runs / run / "summary.json"
    try:
        summary = json.loads(path.read_bytes())
        numbers = {key: value for key, value in {**summary, **derive_numbers(summary)}.items()
                   if key not in LABELS and (value is None or type(value) in (int, float))}
        return numbers, list(summary.get("aps", []))
    except (OSError, ValueError, AttributeError, KeyError, TypeError) as error:
        raise Refusal(f"{path}: is damaged ({error}); remove its folder and sweep again") from error


def to_cells(point: Point) -> list[object]:
    return [value if type(value) in (int, float) else format_value(value)
            for value in point.values.values()]


def to_estimate(values: list[float]) -> list[object]:
    """The mean, and the ends of its interval."""
    mean, half = estimate(values)
    return ["" if math.isnan(x) else x for x in (mean, mean - half, mean + half)]


class Results:
    def __init__(self, campaign: Campaign, folder: Folder) -> None:
        self.campaign = campaign
        self.folder = folder
        read = {run: read_numbers(folder, run) for run in campaign.list_runs()
                if folder.is_finished(run)}
        self.numbers = {run: numbers for run, (numbers, _) in read.items()}
        self.aps = {run: aps for run, (_, aps) in read.items()}
        self.metrics = list(dict.fromkeys(key for run in self.numbers.values() for key in run))

    def get_values(self, point: Point, metric: str) -> list[float]:
        runs = (self.numbers.get(point.name_run(seed), {}) for seed in self.campaign.seeds)
        return [value for run in runs if (value := run.get(metric)) is not None]

    def select(self, metrics: Iterable[str]) -> list[str]:
        """Those for which some run has a value."""
        return [metric for metric in metrics
                if any(run.get(metric) is not None for run in self.numbers.values())]

    def read_summary(self, run: str) -> Any:
        return json.loads((self.folder.runs / run / "summary.json").read_bytes())

    def list_missing(self, point: Point) -> list[int]:
        return [seed for seed in self.campaign.seeds if point.name_run(seed) not in self.numbers]

    def explain(self, point: Point, seed: int) -> str:
        return point.error or self.folder.explain_failure(point.name_run(seed))

    def list_means(self) -> Iterator[list[object]]:
        yield [*self.campaign.keys, "metric", "mean", "ci95_low", "ci95_high", "runs", "failed"]
        for point in self.campaign.points:
            for metric in self.metrics:
                values = self.get_values(point, metric)
                yield [*to_cells(point), metric, *to_estimate(values),
                       len(values), len(self.list_missing(point))]

    def list_runs(self) -> Iterator[list[object]]:
        yield [*self.campaign.keys, "seed", *self.metrics, "folder", "error"]
        for point in self.campaign.points:
            for seed in self.campaign.seeds:
                run = point.name_run(seed)
                yield [*to_cells(point), seed, *map(self.numbers.get(run, {}).get, self.metrics),
                       *((f"runs/{run}", "") if run in self.numbers
                         else ("", self.explain(point, seed)))]

    def list_ap_means(self) -> Iterator[list[object]]:
        """The rows of list_means() for each AP, of the points whose runs list APs."""
        for point in self.campaign.points:
            runs = [self.aps[run] for run in map(point.name_run, self.campaign.seeds)
                    if run in self.aps]
            for aps in zip(*runs):
                for metric in self.metrics:
                    if values := [ap[metric] for ap in aps if ap.get(metric) is not None]:
                        yield [*to_cells(point), aps[0]["id"], aps[0]["name"], metric,
                               *to_estimate(values), len(values)]

    def make_tables(self) -> dict[str, bytes]:
        tables = {"runs.csv": format_csv(self.list_runs()),
                  "sweep.csv": format_csv(self.list_means())}
        if rows := list(self.list_ap_means()):
            tables["aps.csv"] = format_csv([[*self.campaign.keys, "ap", "name", "metric", "mean",
                                             "ci95_low", "ci95_high", "runs"], *rows])
        return tables

    def summarise(self, metrics: list[str]) -> list[list[str]]:
        """A heading and a row for each point, for people."""
        rows = [[*self.campaign.keys, "runs", *metrics]]
        for point in self.campaign.points:
            runs = len(self.campaign.seeds) - len(self.list_missing(point))
            rows.append([*map(format_value, point.values.values()), str(runs),
                         *(format_estimate(self.get_values(point, metric), runs, find_unit(metric))
                           for metric in metrics)])
        return [list(map(printable, row)) for row in rows]


def format_interval(mean: float, half: float) -> str:
    """To two digits of the interval, unless the mean would then have over six."""
    if half > 1e-5 * abs(mean):
        decimals = min(max(1 - math.floor(math.log10(half)), 0), 9)
        return f"{mean:.{decimals}f} ± {half:.{decimals}f}"
    return f"{mean:.6g}" + " ± 0" * (half >= 0)


def format_estimate(values: list[float], runs: int, unit: Optional[str]) -> str:
    """With no unit, the values are in that of their heading, and keep the interval's digits."""
    if not values:
        return "none"
    mean, half = estimate(values)
    return ((format_interval(mean, half) if unit is None else format_spread(mean, half, unit))
            + f" (of {len(values)})" * (len(values) < runs))
