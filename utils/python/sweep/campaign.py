# SPDX-License-Identifier: GPL-2.0-only
"""A sweep as sweep.json records it: its points, each with all its input, and its seeds."""

import functools
import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Iterator

from common.errors import Refusal

from .grid import Grid, describe
from .invocation import Invocation, identify_command, read_environment, to_flags
from .program import find_program, identify_build, resolve

VERSION = 1


@dataclass
class Point:
    values: dict[str, Any]  # by varied key
    id: str  # a digest of all that decides its results but the seed; empty if it was refused
    notes: list[str]
    error: str

    def name_run(self, seed: int) -> str:
        return f"{self.id}-{seed}"


@dataclass
class Campaign:
    engine: str
    build: str
    settings: list[str]
    seeds: list[int]
    points: list[Point]
    program: list[str] = field(default_factory=list)  # a user's command, in place of scenarios

    @property
    def keys(self) -> list[str]:
        return list(self.points[0].values)

    def list_runs(self) -> dict[str, str]:
        """Each run's name, with words for messages. Points with one scenario share their runs."""
        return {point.name_run(seed): describe({**point.values, "seed": seed})
                for seed in self.seeds for point in self.points if point.id}

    def to_json(self) -> bytes:
        members = {"version": VERSION, **asdict(self)}
        if not self.program:  # so that earlier releases can read it
            del members["program"]
        return json.dumps(members, indent=2).encode() + b"\n"


def load(folder: Path) -> Campaign:
    path = folder / "sweep.json"
    try:
        members = json.loads(path.read_bytes())
        if members.pop("version") != VERSION:
            raise Refusal(f"{path}: is of another version than {VERSION}; upgrade twt")
        members["points"] = [Point(**each) for each in members["points"]]
        campaign = Campaign(**members)
        if not campaign.list_runs():
            raise ValueError("it has no runs")
        return campaign
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise Refusal(f"{path}: is not as twt sweep wrote it ({error}); restore it, or sweep into "
                      "a new folder") from error


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def find_traces(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, dict) and "file" in node and "trace" in (
            str(node.get(key)).strip().lower() for key in ("type", "model")):
        yield node
    for child in node.values() if isinstance(node, dict) else node if type(node) is list else ():
        yield from find_traces(child)


def note_twins(points: list[Point]) -> None:
    """One key may undo another, and a flat curve would then mislead."""
    firsts: dict[str, Point] = {}
    for point in points:
        if point.id and (first := firsts.setdefault(point.id, point)) is not point:
            point.notes.append("some points have the same scenario and share their runs, such as "
                               f"({describe(first.values)}) and ({describe(point.values)})")
            return


def prepare_program(grid: Grid) -> tuple[Campaign, dict[str, bytes]]:
    folder = grid.folder.resolve()
    campaign = Campaign(grid.engine, identify_command(grid.program, folder), grid.settings,
                        grid.seeds, [], grid.program)
    inputs = {}
    for point in grid.list_points():
        invocation = Invocation(grid.program, to_flags(grid.list_settings(point)), str(folder),
                                read_environment(), "")
        # Each run's seed is checked, so the flag that carried it makes no difference.
        name = digest(campaign.build.encode() + invocation.to_json())
        invocation.seed_flag = grid.seed_flag
        inputs[f"{name}.json"] = invocation.to_json()
        campaign.points.append(Point(point, name, [], ""))
    return campaign, inputs


def prepare(grid: Grid) -> tuple[Campaign, dict[str, bytes]]:
    """Also returns the scenarios and their traces, so that later edits cannot reach the runs."""
    if grid.program:
        return prepare_program(grid)
    values = grid.list_points()
    answers = resolve(grid.scenario, grid.folder, grid.engine,
                      list(map(grid.list_settings, values)))
    if all("error" in answer for answer in answers):
        where = [str(grid.scenario or "the paper's scenario"), describe(values[0])]
        error = answers[0]["error"].removeprefix(f"{where[0]}: ")
        raise Refusal(f"{' with '.join(filter(None, where))}: {error}")
    campaign = Campaign(grid.engine, identify_build(find_program()), grid.settings, grid.seeds, [])
    inputs: dict[str, bytes] = {}

    @functools.cache
    def copy_trace(file: Path) -> str:
        content = file.read_bytes()
        name = f"{digest(content)}.csv"
        inputs[name] = content
        return name

    for point, answer in zip(values, answers):
        name = ""
        if scenario := answer.get("scenario"):
            del scenario["seed"]
            for trace in find_traces(scenario):
                trace["file"] = copy_trace(grid.folder / answer["folder"] / str(trace["file"]))
            identity = [grid.engine, campaign.build, scenario]
            name = digest(json.dumps(identity, sort_keys=True).encode())
            inputs[f"{name}.json"] = json.dumps(scenario, indent=2).encode() + b"\n"
        campaign.points.append(Point(point, name, answer.get("notes", []), answer.get("error", "")))
    return campaign, inputs
