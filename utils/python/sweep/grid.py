# SPDX-License-Identifier: GPL-2.0-only
"""What to run, from a sweep file and the command line."""

import argparse
import difflib
import itertools
import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from common.errors import Refusal

from .program import read_json

KEYS = ("scenario", "engine", "seeds", "set", "vary")
ENGINES = ("packet", "slotted")
MAX_RUNS = 100_000


@dataclass
class Grid:
    scenario: Optional[Path] = None  # None stands for the paper's
    folder: Path = Path()  # where the scenario is read from; without one, its trace files
    engine: str = "packet"
    seeds: list[int] = field(default_factory=lambda: list(range(1, 11)))
    settings: list[str] = field(default_factory=list)
    axes: dict[str, list[Any]] = field(default_factory=dict)

    def list_points(self) -> list[dict[str, Any]]:
        return [dict(zip(self.axes, values)) for values in itertools.product(*self.axes.values())]

    def list_settings(self, point: dict[str, Any]) -> list[str]:
        return self.settings + [format_setting(*item) for item in point.items()]


def parse_value(text: str) -> Any:
    """As --set reads it: JSON, or else text."""
    try:
        return json.loads(text, parse_constant=str)
    except (ValueError, RecursionError):
        return text


def format_value(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def format_setting(key: str, value: Any) -> str:
    plain = isinstance(value, str) and parse_value(value) == value and value[:1] not in '[{"'
    return f"{key}={value if plain else json.dumps(value)}"


def describe(point: dict[str, Any]) -> str:
    return ", ".join(f"{key}={format_value(value)}" for key, value in point.items())


def parse_axis(text: str) -> tuple[str, Any]:
    key, _, values = text.partition("=")
    if values.startswith("["):
        return key, parse_value(values)
    items = [item.strip() for item in values.split(",")]
    if not all(items) or any(item[0] in '[{"' for item in items):
        raise Refusal(f"--vary={text}: write --vary=dotted.key=a,b,c, or give a JSON list")
    if any(re.match(r"0\d", item) for item in items[1:]):
        raise Refusal(f"--vary={text}: commas part the values here; write decimals with a point")
    return key, [parse_value(item) for item in items]


def parse_seeds(value: Any, where: str) -> list[int]:
    """A count, a range such as 11-20, or a list."""
    if isinstance(value, str):
        if ends := re.fullmatch(r"\s*(\d{1,10})\s*-\s*(\d{1,10})\s*", value):
            value = list(range(int(ends[1]), int(ends[2]) + 1)[:MAX_RUNS + 1])
        else:
            value = parse_value(f"[{value}]" if "," in value and "[" not in value else value)
    if type(value) is int:
        value = list(range(1, min(value, MAX_RUNS + 1) + 1))
    if not (isinstance(value, list) and value
            and all(type(seed) is int and 0 <= seed < 2 ** 32 for seed in value)):
        raise Refusal(f"{where}: give a count such as 10, a range such as 11-20, or a list of "
                      "whole numbers")
    if len(set(value)) < len(value):
        raise Refusal(f"{where}: a seed is there twice, which would narrow the intervals; keep one")
    return value


def read_file(file: Path) -> Grid:
    """A file with none of the sweep's keys is a scenario, and a saved plan serves as one."""
    document = read_json(file)
    if not isinstance(document, dict):
        raise Refusal(f"{file}: is not a JSON object; give a sweep file or a scenario")
    members = {key.lower(): value for key, value in document.items()}
    if not members.keys() & KEYS or "predicted_pps" in members:
        return Grid(file)
    for key, value in members.items():
        if key not in KEYS:
            nearest = difflib.get_close_matches(key, KEYS, 1)
            raise Refusal(f'{file}: a sweep has no key "{key}"; ' + (
                f'did you mean "{nearest[0]}"?' if nearest else
                f'its keys are {", ".join(KEYS)}, and keys of the scenario go in "set"'))
        if key in ("set", "vary") and not isinstance(value, dict):
            raise Refusal(f'{file}: {key}: is not an object; write {{"dotted.key": ...}}')
        if key in ("scenario", "engine") and not (isinstance(value, str) and value.isprintable()):
            raise Refusal(f"{file}: {key}: is not a name; write one in quotes")
    grid = Grid(folder=file.parent, axes=members.get("vary", {}),
                engine=members.get("engine", "packet").strip().lower(),
                settings=[format_setting(*item) for item in members.get("set", {}).items()])
    if "scenario" in members:
        grid.scenario, grid.folder = file.parent / members["scenario"], Path()
    if "seeds" in members:
        grid.seeds = parse_seeds(members["seeds"], f"{file}: seeds")
    if grid.engine not in ENGINES:
        raise Refusal(f'{file}: engine: there is no "{grid.engine}"; give packet or slotted')
    return grid


def check(grid: Grid) -> None:
    varied = [key.lower() for key in grid.axes]
    fixed = [setting.partition("=")[0].lower() for setting in grid.settings]
    if "seed" in varied + fixed:
        raise Refusal("the sweep sets the seed itself; give --seeds, or \"seeds\" in its file")
    for index, (key, values) in enumerate(grid.axes.items()):
        if not key or "=" in key or not isinstance(values, list) or not values:
            raise Refusal(f'"{key}" is not a dotted key with a list of values; give it one')
        if len({json.dumps(value) for value in values}) < len(values):
            raise Refusal(f"{key} has a value twice; keep one")
        if any(f"{key.lower()}.".startswith(f"{later}.") for later in varied[index + 1:]):
            raise Refusal(f"{key} is replaced by a key that is varied after it; swap or drop one")
    if math.prod(map(len, grid.axes.values())) * len(grid.seeds) > MAX_RUNS:
        raise Refusal(f"the sweep has more than the limit of {MAX_RUNS:,} runs; split it")


def make_grid(options: argparse.Namespace) -> Grid:
    """The options win over the file."""
    grid = read_file(options.file) if options.file else Grid()
    grid.engine = options.engine or grid.engine
    if options.seeds is not None:
        grid.seeds = parse_seeds(options.seeds, f"--seeds={options.seeds}")
    grid.settings += options.set
    axes = [parse_axis(text) for text in options.vary]
    fixed = [setting.partition("=")[0].lower() for setting in options.set]
    for key, _ in axes:
        if ([other.lower() for other, _ in axes] + fixed).count(key.lower()) > 1:
            raise Refusal(f"--vary={key}: the options give that key twice; keep one")
    grid.axes = {key: values for key, values in grid.axes.items() if key.lower() not in fixed}
    grid.axes.update(axes)
    check(grid)
    return grid
