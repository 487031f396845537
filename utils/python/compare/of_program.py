# SPDX-License-Identifier: GPL-2.0-only
"""Compares TWT with stock Wi-Fi in a user's program, by the flags that the user has named."""

import argparse
from dataclasses import replace
from typing import Any, Iterator

from common.errors import Refusal
from common.summary import has_deadlines
from common.text import say
from sweep.command import resumable
from sweep.folder import Folder
from sweep.grid import Grid, add_axes, check

from .aims import FRUGAL_IN_BITS, PROTECTIVE, TIMELY
from .comparison import Comparison
from .conclusion import conclude
from .flags import FlagSpace
from .modes import TWT, Modes
from .printing import list_run_hints
from .runs import Trials, read_summaries, run_reported, run_twt
from .search import LEAST_TRIALS, Effort, Search

# So many rivals cost less on the reported seeds than a search among them would.
MOST_UNSEARCHED = 8
QUICK_TRIALS = 20


def read_modes(options: argparse.Namespace, grid: Grid) -> tuple[Modes, dict[str, list[Any]]]:
    """TWT's mode, and the values of the rivals' flags."""
    if not options.stock:
        raise Refusal("--stock is missing; name the flags that turn TWT off, and the values to "
                      "try, as in --stock=twt=0 --stock=powerSave=0,1")
    own = tuple(setting.lstrip("-") for setting in options.twt)
    if twice := set(map(grid.get_key, own)) & set(map(grid.get_key, grid.settings)):
        raise Refusal(f"--twt={min(twice)}: the options give that key twice; keep one")
    rivals = replace(grid, settings=list(own), seeds=[1], axes={})
    add_axes(rivals, options.stock, grid.settings, "--stock")
    check(rivals)
    return {TWT: own}, rivals.axes


def list_warnings(comparison: Comparison) -> Iterator[str]:
    def list_accesses(mode: str) -> set[str]:
        return {summary["access"] for summary in comparison.read_summaries(mode)}

    if list_accesses(TWT) != {"twt"}:
        yield ("no station used TWT in the run meant for TWT, so the verdict says nothing of "
               "TWT; name the flags that turn it on with --twt.")
    if wrong := [mode for mode in comparison.stock if "twt" in list_accesses(mode)]:
        yield (f"stations used TWT in {' and '.join(map(comparison.label, wrong))}, which should "
               "be without it; name the flags that turn it off with --stock.")


def list_hints(comparison: Comparison, search: Search, space: FlagSpace) -> Iterator[str]:
    """What limits the meaning of the figures."""
    tried = len(search.trials) + len(search.failures) or space.size
    yield (f"The rival is only as tuned as the flags that you gave with --stock: {tried} of their "
           f"{space.size} combinations ran. Other settings of stock Wi-Fi may do better.")
    if comparison.rival and not comparison.sleeper:
        yield "No stock mode slept, which flatters TWT; offer the rival power save with --stock."
    if not has_deadlines(comparison.read_summaries(TWT)[0]):
        yield "Every packet that arrives counts, however late, so weigh the delays yourself."
    yield from list_run_hints(comparison, search)


def compare_program(options: argparse.Namespace, grid: Grid) -> Comparison:
    own, axes = read_modes(options, grid)
    trials = QUICK_TRIALS if options.quick else LEAST_TRIALS
    space = FlagSpace(axes, trials)
    folder = Folder(options.out)
    with folder.hold(), resumable():
        results = run_twt(options, grid, own, folder)
        summary = read_summaries(results, results.campaign.points[0])[0]
        protects = summary.get("restricted_periods") and summary.get(TIMELY.key) is not None
        aim = PROTECTIVE if protects else FRUGAL_IN_BITS
        seconds = summary["duration_s"]  # no flag is known that would shorten a trial
        effort = Effort(trials, seconds, 0, 2) if options.quick else (
            Effort(trials, seconds, seconds, 4))
        search = Search(space, aim, effort, grid.seeds,
                        Trials(options, grid, own, effort.count_runs()))
        if space.size <= MOST_UNSEARCHED:
            rivals = space.list_all()
        else:
            say(f"tuning stock Wi-Fi, in up to {effort.count_runs()} runs")
            if not (rivals := search.find_finalists()):
                cause = next(iter(search.failures.values()))
                raise Refusal(f"--stock: no rival could run: {cause}")
        tuned = {space.name(rival): rival for rival in rivals}
        stock = {mode: space.list_settings(rival) for mode, rival in tuned.items()}
        results = run_reported(options, grid, {**own, **stock}, folder)
        comparison = Comparison(results, aim, stock)
        if not comparison.rival:
            point = results.campaign.points[1]
            seed = results.list_missing(point)[0]
            raise (Refusal if folder.was_refused(point.name_run(seed)) else RuntimeError)(
                f"--stock: no rival could run: {results.explain(point, seed)}")
        conclude(comparison, search, tuned, list_hints(comparison, search, space),
                 list_warnings(comparison))
    return comparison
