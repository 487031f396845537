# SPDX-License-Identifier: GPL-2.0-only
"""The files that a comparison adds to those of a sweep."""

import json
import math
from pathlib import Path
from typing import Any, Iterator, Optional

from common.text import format_csv
from sweep.campaign import find_traces
from sweep.invocation import Invocation

from .aims import DELAY, ENERGY, GOODPUT
from .comparison import Comparison
from .search import Search

VERSION = 1


def to_number(value: float) -> Optional[float]:
    return value if math.isfinite(value) else None


def to_json(document: Any) -> bytes:
    return json.dumps(document, indent=2).encode() + b"\n"


def read_scenario(comparison: Comparison, mode: str, traces: Path) -> Any:
    """With the first seed, and with its trace files in a folder."""
    name = f"{comparison.points[mode].id}.json"
    scenario = json.loads((comparison.results.folder.path / "scenarios" / name).read_bytes())
    for trace in find_traces(scenario):
        trace["file"] = str(traces / trace["file"])
    return {**scenario, "seed": comparison.results.campaign.seeds[0]}


def describe_input(comparison: Comparison, mode: str) -> dict[str, Any]:
    """What runs a mode again, with the first seed."""
    campaign = comparison.results.campaign
    # A scenario that is copied out of this file must still find its traces.
    inputs = comparison.results.folder.path.resolve() / "scenarios"
    if not campaign.program:
        return {"scenario": read_scenario(comparison, mode, inputs)}
    invocation = Invocation.read(inputs / f"{comparison.points[mode].id}.json")
    return {"scenario": None, "arguments": invocation.list_arguments(campaign.seeds[0]),
            "environment": invocation.make_environment(campaign.seeds[0]),
            "folder": invocation.folder}


def list_trials(search: Search) -> Iterator[list[object]]:
    keys = [measure.key for measure in (search.aim.first, search.aim.second, search.aim.delay)]
    yield ["stage", "duration_s", "seeds", "settings", *keys, "error"]
    for stage, found, seconds, seeds in (
            ("trial", search.trials, search.effort.seconds, search.seeds[:1]),
            ("run-off", search.run_off, search.effort.run_off_seconds, search.seeds[1:])):
        for rival, means in found.items():
            yield [stage, seconds, " ".join(map(str, seeds)),
                   " ".join(search.space.list_settings(rival)),
                   *(to_number(means.get(key, math.nan)) for key in keys), ""]
    for settings, error in search.failures.items():
        yield ["failed", "", "", " ".join(settings), *([""] * len(keys)), error]


def make_files(comparison: Comparison, search: Search, verdict: str,
               warnings: list[str]) -> dict[str, bytes]:
    aim, rival = comparison.aim, comparison.rival
    measures = {measure.key: measure
                for measure in (GOODPUT, ENERGY, DELAY, aim.first, aim.second, aim.delay)}

    def describe(mode: str) -> dict[str, Any]:
        means = comparison.means[mode]
        return {"mode": mode, **{key: to_number(means.get(key, math.nan)) for key in measures},
                **describe_input(comparison, mode)}

    def divide_by(mode: str) -> dict[str, Any]:
        ratios = {key: comparison.get_ratio(comparison.own, mode, measure)
                  for key, measure in measures.items()}
        return {key: {"mean": to_number(ratio), "ci95_low": to_number(ratio - half),
                      "ci95_high": to_number(ratio + half)}
                for key, (ratio, half) in ratios.items()}

    document: dict[str, Any] = {
        "version": VERSION, "seeds": comparison.results.campaign.seeds,
        "search_seeds": search.seeds if search.trials or search.failures else [],
        "verdict": verdict, "warnings": warnings, "twt": describe(comparison.own),
        "rival": None, "ratios": {}, "power_save": None}
    files = {"search.csv": format_csv(list_trials(search))}
    if rival:
        document["rival"] = {**describe(rival), "settings": comparison.list_settings(rival)}
        document["ratios"] = divide_by(rival)
    if sleeper := comparison.sleeper:
        document["power_save"] = {**describe(sleeper), "ratios": divide_by(sleeper),
                                  "settings": comparison.list_settings(sleeper)}
    if rival and not comparison.results.campaign.program:
        files["rival.json"] = to_json(read_scenario(comparison, rival, Path("scenarios")))
    return {**files, "comparison.json": to_json(document)}
