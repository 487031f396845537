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
from typing import Any, Optional, Sequence

from common.errors import Refusal

from .invocation import RUN_NUMBER, parse_command
from .program import read_json

KEYS = ("scenario", "engine", "program", "seed-flag", "seeds", "set", "vary")
ENGINES = ("packet", "slotted")
MAX_RUNS = 100_000


@dataclass
class Grid:
    scenario: Optional[Path] = None  # None stands for the paper's
    folder: Path = Path()  # where the scenario is read from, or its trace files, or a program runs
    engine: str = "packet"
    seeds: list[int] = field(default_factory=lambda: list(range(1, 11)))
    settings: list[str] = field(default_factory=list)
    axes: dict[str, list[Any]] = field(default_factory=dict)
    program: list[str] = field(default_factory=list)  # a user's command; the keys are its flags
    seed_flag: str = ""

    def list_points(self) -> list[dict[str, Any]]:
        return [dict(zip(self.axes, values)) for values in itertools.product(*self.axes.values())]

    def list_settings(self, point: dict[str, Any]) -> list[str]:
        return self.settings + [self.spell(*item) for item in point.items()]

    def spell(self, key: str, value: Any) -> str:
        return f"{key}={format_value(value)}" if self.program else format_setting(key, value)

    def get_key(self, setting: str) -> str:
        """A scenario's keys know no case, and a program's flags do."""
        key = setting.partition("=")[0]
        return key if self.program else key.lower()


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


def parse_flag_value(text: str) -> Any:
    """A program must get 1e3 or 1.50 as it was typed."""
    value = parse_value(text)
    return value if format_value(value) == text else text


def parse_axis(text: str, program: bool, option: str = "--vary") -> tuple[str, Any]:
    key, _, values = text.partition("=")
    key = key.lstrip("-") if program else key
    if values.startswith("["):
        return key, parse_value(values)
    items = [item.strip() for item in values.split(",")]
    if not all(items) or any(item[0] in '[{"' for item in items):
        raise Refusal(f"{option}={text}: write {option}={'flag' if program else 'dotted.key'}"
                      "=a,b,c, or give a JSON list")
    if any(re.match(r"0\d", item) for item in items[1:]):
        raise Refusal(f"{option}={text}: commas separate values here; write decimals with a point")
    return key, list(map(parse_flag_value if program else parse_value, items))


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


def read_file(file: Path, program: Sequence[str] = ()) -> Grid:
    """A file with none of the sweep's keys is a scenario, and a saved plan serves as one. A program
    that is given replaces the file's."""
    document = read_json(file)
    if not isinstance(document, dict):
        raise Refusal(f"{file}: is not a JSON object; give a sweep file or a scenario")
    members = {key.lower(): value for key, value in document.items()}
    if not members.keys() & KEYS or "predicted_pps" in members:
        return Grid(file, program=list(program))
    for key, value in members.items():
        if key not in KEYS:
            nearest = difflib.get_close_matches(key, KEYS, 1)
            raise Refusal(f'{file}: a sweep has no key "{key}"; ' + (
                f'did you mean "{nearest[0]}"?' if nearest else
                f'its keys are {", ".join(KEYS)}, and keys of the scenario go in "set"'))
        if key in ("set", "vary") and not isinstance(value, dict):
            raise Refusal(f'{file}: {key}: is not an object; write {{"dotted.key": ...}}')
        if key in ("scenario", "engine", "seed-flag") and not (
                isinstance(value, str) and value.isprintable()):
            raise Refusal(f"{file}: {key}: is not a name; write one in quotes")
    grid = Grid(folder=file.parent, engine=members.get("engine", "packet").strip().lower(),
                program=list(program), seed_flag=members.get("seed-flag", ""))
    if program:
        grid.folder = Path()
    elif "program" in members:
        grid.program = parse_command(members["program"], file.parent, f"{file}: program")
    if grid.program:
        for part in {"set", "vary"} & members.keys():
            members[part] = {key.lstrip("-"): value for key, value in members[part].items()}
    grid.axes = members.get("vary", {})
    grid.settings = [grid.spell(*item) for item in members.get("set", {}).items()]
    if "scenario" in members:
        grid.scenario, grid.folder = file.parent / members["scenario"], Path()
    if "seeds" in members:
        grid.seeds = parse_seeds(members["seeds"], f"{file}: seeds")
    if grid.engine not in ENGINES:
        raise Refusal(f'{file}: engine: there is no "{grid.engine}"; give packet or slotted')
    return grid


def check_program(grid: Grid, keys: list[str]) -> None:
    if grid.scenario or grid.engine != "packet":
        raise Refusal("a program has no scenario or engine; give either those or the program")
    if taken := {"seed", RUN_NUMBER, grid.seed_flag or "seed"} & set(keys):
        raise Refusal(f"--{min(taken)}: the seed is set for each run; give --seeds, and name the "
                      "program's own flag for it with --seed-flag")
    if "" in keys or "=" in grid.seed_flag:
        raise Refusal("a flag has no name, or one with a =; write it as in --set=flag=value or "
                      "--seed-flag=flag")
    if "\\u0000" in json.dumps([grid.program, grid.settings, grid.axes]).replace("\\\\", ""):
        raise Refusal("no program can take an argument with a null character; remove it")


def check(grid: Grid) -> None:
    varied = list(map(grid.get_key, grid.axes))
    fixed = list(map(grid.get_key, grid.settings))
    if grid.program:
        check_program(grid, varied + fixed)
    elif grid.seed_flag:
        raise Refusal("--seed-flag is for a program; give --program, or leave it out")
    elif "seed" in varied + fixed:
        raise Refusal("the sweep sets the seed itself; give --seeds, or \"seeds\" in its file")
    for index, (key, values) in enumerate(grid.axes.items()):
        if not key or "=" in key or not isinstance(values, list) or not values:
            raise Refusal(f'"{key}" is not a dotted key with a list of values; give it one')
        if len({json.dumps(value) for value in values}) < len(values):
            raise Refusal(f"{key} has a value twice; keep one")
        if not grid.program and any(f"{varied[index]}.".startswith(f"{later}.")
                                    for later in varied[index + 1:]):
            raise Refusal(f"{key} is replaced by a key that is varied after it; swap or drop one")
    if math.prod(map(len, grid.axes.values())) * len(grid.seeds) > MAX_RUNS:
        raise Refusal(f"the sweep has more than the limit of {MAX_RUNS:,} runs; split it")


def add_program_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--program", metavar="COMMAND", help="a program of yours with a "
                        "TwtResultsHelper, and any fixed arguments; each KEY is then its flag")
    parser.add_argument("--seed-flag", metavar="NAME",
                        help="the program's flag for ns-3's run number, if it has its own")


def name_subject(options: argparse.Namespace, default: str) -> str:
    """What the default folder is named after."""
    return str(options.file.stem) if options.file else "program" if options.program else default


def read_options(options: argparse.Namespace) -> Grid:
    """Those that a sweep and a comparison share. They win over the file."""
    program = [] if options.program is None else parse_command(options.program, Path(), "--program")
    grid = read_file(options.file, program) if options.file else Grid(program=program)
    grid.seed_flag = (options.seed_flag or grid.seed_flag).lstrip("-")
    if options.seeds is not None:
        grid.seeds = parse_seeds(options.seeds, f"--seeds={options.seeds}")
    settings = [setting.lstrip("-") if grid.program else setting for setting in options.set]
    grid.settings += settings
    fixed = list(map(grid.get_key, settings))
    grid.axes = {key: values for key, values in grid.axes.items() if grid.get_key(key) not in fixed}
    return grid


def add_axes(grid: Grid, texts: Sequence[str], fixed: Sequence[str], option: str) -> None:
    """An axis may not have the key of another, or of one of the fixed settings."""
    axes = [parse_axis(text, bool(grid.program), option) for text in texts]
    keys = [grid.get_key(text.lstrip("-")) for text in (*texts, *fixed)]
    for key, _ in axes:
        if keys.count(grid.get_key(key)) > 1:
            raise Refusal(f"{option}={key}: the options give that key twice; keep one")
    grid.axes.update(axes)


def make_grid(options: argparse.Namespace) -> Grid:
    grid = read_options(options)
    grid.engine = options.engine or grid.engine
    add_axes(grid, options.vary, options.set, "--vary")
    check(grid)
    return grid
