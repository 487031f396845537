# SPDX-License-Identifier: GPL-2.0-only
"""Says which of the paper's claims the runs support, and how our own checks came out."""

from dataclasses import replace
from itertools import product
from typing import Iterator, Sequence

from common.intervals import estimate

from .experiments import BUDGETS, RATES, SCHEMES
from .runs import Point, Samples

# The experiment, the places in SCHEMES of the better and the worse, the least factor between
# them, and the largest x that the claim is about. "Well above" is read as 10%.
CLAIMS = [
    ("power", 0, 3, 1.1, 1), ("power", 1, 3, 1.1, 1), ("power", 0, 2, 1, 1), ("power", 1, 2, 1, 1),
    ("stations", 0, 3, 1, 32), ("stations", 0, 2, 1, 32), ("stations", 1, 3, 1, 32),
    ("stations", 1, 2, 1, 32), ("stations", 3, 2, 1, 8)]


def select(samples: Samples, experiment: str, scheme: tuple[str, str], budget: str, rate: str,
           engine: str = "slotted") -> list[Point]:
    """One curve's points, by x."""
    wanted = Point(experiment, 0, *scheme, budget, rate, engine, 10 if engine == "slotted" else 5)
    return [point for point in samples if replace(point, x=0) == wanted]


def name_scheme(experiment: str, scheme: tuple[str, str]) -> str:
    return scheme[1] if experiment == "power" else f"{scheme[0]} grouping + {scheme[1]}"


def is_above(samples: Samples, better: Point, worse: Point, factor: float = 1) -> bool:
    """Whether the 95% interval of the seeds' paired differences lies above 0."""
    mean, half = estimate([a.timely - factor * b.timely
                           for a, b in zip(samples[better], samples[worse])])
    return mean - half > 0


def judge(outcomes: Sequence[tuple[float, bool]]) -> str:
    failures = ", ".join(f"{x:g}" for x, holds in outcomes if not holds)
    if not any(holds for _, holds in outcomes):
        return "does not hold"
    return f"holds except at {failures}" if failures else "holds"


def describe_margins(samples: Samples, pairs: Sequence[tuple[Point, Point]]) -> str:
    """With paired seeds even a trifling difference is significant, so its size is given too."""
    totals = [[sum(sample.timely for sample in samples[point]) for point in pair] for pair in pairs]
    margins = [better / worse - 1 for better, worse in totals if worse]
    return f" ({min(margins):+.1%} to {max(margins):+.1%})" if margins else ""


def check_claims(samples: Samples, budget: str, rate: str) -> Iterator[str]:
    for experiment, first, second, factor, last in CLAIMS:
        better, worse = SCHEMES[experiment][first], SCHEMES[experiment][second]
        curves = (select(samples, experiment, scheme, budget, rate) for scheme in (better, worse))
        pairs = [(a, b) for a, b in zip(*curves) if a.x <= last]
        verdict = (judge([(a.x, is_above(samples, a, b, factor)) for a, b in pairs])
                   + describe_margins(samples, pairs))
        yield (f"{name_scheme(experiment, better)} is {'well ' * (factor > 1)}above "
               f"{name_scheme(experiment, worse)}{' with few stations' * (last == 8)}: {verdict}")
    for scheme in SCHEMES["stations"]:
        curve = select(samples, "stations", scheme, budget, rate)
        verdict = judge([(b.x, is_above(samples, b, a)) for a, b in zip(curve, curve[1:])])
        yield f"{name_scheme('stations', scheme)} grows with the stations: {verdict}"


def compare_engines(samples: Samples) -> Iterator[str]:
    for point in (point for point in samples if point.engine == "packet"):
        packet, slotted = (estimate([sample.timely for sample in samples[p]])[0]
                           for p in (point, replace(point, engine="slotted")))
        scheme = name_scheme(point.experiment, (point.grouping, point.allocator))
        yield (f"{point.experiment} {point.x:g}, {scheme}, {point.budget}: packet {packet:.0f}, "
               f"slotted {slotted:.0f} ({slotted / packet - 1 if packet else 0:+.1%})")


def compare_groupings(samples: Samples) -> Iterator[str]:
    for point in (p for p in samples if p.experiment == "grouping" and p.grouping == "greedy"):
        best = samples[replace(point, grouping="exhaustive")]
        ratios = [a.timely / b.timely for a, b in zip(samples[point], best)]
        mean, half = estimate(ratios)
        yield (f"{point.x:g} stations, {point.rate}: {mean:.1%} +- {half:.1%}, "
               f"at worst {min(ratios):.1%}")


def compare_with_bound(samples: Samples) -> Iterator[str]:
    for point in (point for point in samples if point.experiment == "bound"):
        ratios = [sample.timely / sample.bound for sample in samples[point]]
        mean, half = estimate(ratios)
        bound = estimate([sample.bound for sample in samples[point]])[0]
        yield (f"{point.allocator}: {mean:.1%} +- {half:.1%} of {bound:.0f} packets/s, "
               f"at worst {min(ratios):.1%}")


def find_worst_loads(samples: Samples) -> Iterator[str]:
    for budget, engine in product(BUDGETS, ("slotted", "packet")):
        load = max(sample.load for point, runs in samples.items() for sample in runs
                   if (point.budget, point.engine) == (budget, engine))
        yield f"{budget}, {engine} engine: {load:.3f}"


def write_findings(samples: Samples) -> str:
    sections = {f"The paper's claims; {budget} budget, {rate} rates":
                check_claims(samples, budget, rate) for budget, rate in product(BUDGETS, RATES)}
    sections["The engines, in timely packets/s"] = compare_engines(samples)
    sections["Greedy grouping as a share of exhaustive"] = compare_groupings(samples)
    sections["Share of the upper bound at 0.01 W"] = compare_with_bound(samples)
    sections["Highest average power over budget"] = find_worst_loads(samples)
    return "\n".join(f"{title}\n" + "".join(f"  {line}\n" for line in lines)
                     for title, lines in sections.items())
