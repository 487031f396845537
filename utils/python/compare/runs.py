# SPDX-License-Identifier: GPL-2.0-only
"""Runs modes of one scenario or program: those that are reported, and the trials of the search."""

import argparse
import contextlib
from dataclasses import dataclass, field, replace
from typing import Any, Sequence

from common.intervals import estimate
from common.progress import Progress
from sweep.campaign import Campaign, Point, load, prepare
from sweep.command import make_runs, start, warn
from sweep.folder import Folder
from sweep.grid import Grid
from sweep.results import Results

from .aims import GOODPUT, Means
from .knobs import Option
from .modes import Modes


def list_common_settings(given: "Grid | Campaign") -> list[str]:
    """Those of every mode. The user's come last, and so win."""
    return ["dropBursts=true"] * (not given.program) + given.settings


@dataclass
class ModeGrid(Grid):
    modes: Modes = field(default_factory=dict)

    def list_points(self) -> list[dict[str, Any]]:
        return [{"mode": mode} for mode in self.modes]

    def list_settings(self, point: dict[str, Any]) -> list[str]:
        return [*list_common_settings(self), *self.modes[point["mode"]]]


def prepare_modes(grid: Grid, modes: Modes) -> tuple[Campaign, dict[str, bytes]]:
    return prepare(ModeGrid(**vars(grid), modes=modes))


def compute_means(results: Results, point: Point) -> Means:
    return {key: estimate(results.get_values(point, key))[0] for key in results.metrics}


def read_summaries(results: Results, point: Point) -> list[dict[str, Any]]:
    return [results.read_summary(run) for run in map(point.name_run, results.campaign.seeds)
            if run in results.numbers]


def compute_queued_share(summaries: list[dict[str, Any]]) -> float:
    """Of the packets, those that were still waiting at the end of their run."""
    queued, generated = (sum(station[key] for summary in summaries
                             for station in summary["stations"]) for key in ("queued", "generated"))
    return float(queued / max(generated, 1))


def judge_trial(results: Results, point: Point, settings: Option) -> "Means | str":
    if missing := results.list_missing(point):
        return results.explain(point, missing[0])
    means = dict(compute_means(results, point))
    if any(setting.startswith("stock.hold=") for setting in settings):
        # A short run ends with much still held, which would count for little in a long one.
        means[GOODPUT.key] /= max(1 - compute_queued_share(read_summaries(results, point)), 1e-9)
    return means


def check_continues(folder: Folder, own: Campaign) -> None:
    """Other seeds or options bring other rivals, so only the scenario and the build must stay."""
    if not (folder.path / "sweep.json").exists() or load(folder.path).points[0] != own.points[0]:
        folder.check_continues(own)


def run_twt(options: argparse.Namespace, grid: Grid, own: Modes, folder: Folder) -> Results:
    """Ahead of the search, since there is nothing to compare if TWT cannot run."""
    campaign, inputs = prepare_modes(grid, own)
    check_continues(folder, campaign)
    if folder.list_finished():
        folder.add_inputs(inputs)
    else:
        folder.begin(campaign, inputs)
    return make_runs(options, campaign, folder)


def run_reported(options: argparse.Namespace, grid: Grid, modes: Modes, folder: Folder) -> Results:
    campaign, inputs = prepare_modes(grid, modes)
    folder.begin(campaign, inputs)
    warn(campaign)
    return make_runs(options, campaign, folder)


class Trials:
    """Their runs stay in a hidden folder, so that a search that was stopped can go on."""

    def __init__(self, options: argparse.Namespace, grid: Grid, own: Modes, count: int) -> None:
        self._options = options
        self._grid = grid
        self._own = own
        self._folder = Folder(options.out / ".search")
        self._progress = Progress(count)

    def __call__(self, rivals: Sequence[Option], seconds: float,
                 seeds: Sequence[int]) -> list["Means | str"]:
        shorten = [f"duration={seconds}s"] * (not self._grid.program)
        modes = {str(place): (*settings, *shorten) for place, settings in enumerate(rivals)}
        grid = replace(self._grid, seeds=list(seeds))
        # With TWT among them, the scenario is not refused as a whole if every rival is.
        campaign, inputs = prepare_modes(grid, {**modes, **self._own})
        del campaign.points[len(modes):]
        self._folder.add_inputs(inputs)
        waiting = [run for run in campaign.list_runs() if not self._folder.is_finished(run)]
        self._progress.skip(len(rivals) * len(seeds) - len(waiting))
        for run in waiting:
            self._folder.forget_failure(run)
        if waiting:
            with contextlib.closing(start(self._options, campaign, self._folder, waiting)) as ended:
                for run in ended:
                    # Or the search would go on without a rival that may be the best.
                    self._folder.check_can_go_on(run)
                    self._progress.step()
        if lost := set(waiting) - self._folder.list_finished() - self._folder.list_failed():
            raise RuntimeError(f"{len(lost)} runs of the search did not start or were stopped; the "
                               "same command goes on from here")
        results = Results(campaign, self._folder)
        return [judge_trial(results, *each) for each in zip(campaign.points, rivals)]
