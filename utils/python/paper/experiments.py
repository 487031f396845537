# SPDX-License-Identifier: GPL-2.0-only
"""The paper's two experiments, and our checks on the engines, the grouping and the bound."""

from dataclasses import replace
from itertools import product
from typing import Any, Iterator

from .runs import Job, Point

BUDGETS = ("enforced", "paper")
RATES = ("shannon", "mcs")
# Each is a grouping and an allocator. The first experiment has one group, so none to choose.
SCHEMES = {
    "power": [("round-robin", allocator)
              for allocator in ("dpp", "greedy", "greedy-buffer-unaware", "round-robin")],
    "stations": [("greedy", "dpp"), ("greedy", "greedy"),
                 ("round-robin", "greedy-buffer-unaware"), ("round-robin", "round-robin")],
}
SWEEPS: dict[str, list[float]] = {
    "power": [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1], "stations": [2, 4, 8, 16, 24, 32]}
PACKET_POINTS: dict[str, list[float]] = {"power": [0.01, 0.1], "stations": [8, 16]}
MIX = ["bv"] * 3 + ["cbr1"] * 3 + ["cbr2"] * 2


def make_scenario(point: Point, seed: int) -> dict[str, Any]:
    scenario: dict[str, Any] = {
        "seed": seed, "duration": f"{point.seconds}s", "radio": {"rate": point.rate},
        "grouping": point.grouping,
        "allocator": {"type": point.allocator, "budget": point.budget}}
    if point.experiment == "power":
        # Always awake, in values that a TWT element holds exactly
        scenario["groups"] = [{"offset": "0ms", "interval": "32ms", "duration": "32ms"}]
        scenario["stations"] = [
            {"count": 8, "averagePower": f"{point.x}W", "traffic": {"type": "bernoulli"}}]
    elif point.experiment == "bound":
        scenario["groups"] = [{"offset": "2ms", "interval": "30ms", "duration": "7ms"}]
        scenario["stations"] = [
            {"averagePower": f"{point.x}W", "traffic": {"type": kind}} for kind in MIX]
    else:
        scenario["stations"] = [{"traffic": {"type": MIX[i % 8]}} for i in range(int(point.x))]
    return scenario


def list_points(quick: bool) -> Iterator[Point]:
    for experiment, schemes in SCHEMES.items():
        sweep = SWEEPS[experiment][:2 if quick else None]
        for x, scheme, budget, rate in product(sweep, schemes, BUDGETS, RATES):
            yield Point(experiment, x, *scheme, budget, rate)
        checked = PACKET_POINTS[experiment][:1 if quick else None]
        for x, scheme, budget, engine in product(checked, schemes, BUDGETS, ("slotted", "packet")):
            yield Point(experiment, x, *scheme, budget, "mcs", engine, 5)
    for x, grouping, rate in product(range(2, 4 if quick else 9), ("greedy", "exhaustive"), RATES):
        yield Point("grouping", x, grouping, "dpp", "enforced", rate)
    for allocator in ("dpp", "greedy"):
        yield Point("bound", 0.01, "greedy", allocator, "enforced", "shannon", seconds=9)


def list_jobs(quick: bool) -> list[Job]:
    jobs = []
    for point in list_points(quick):
        seeds = 2 if quick else 3 if point.seconds == 5 else 10
        for seed in range(1, seeds + 1):
            scenario = make_scenario(replace(point, seconds=1) if quick else point, seed)
            jobs.append(Job(point, "plan" if point.experiment == "bound" else "run", scenario))
    return jobs
