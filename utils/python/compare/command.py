# SPDX-License-Identifier: GPL-2.0-only
"""Tunes stock Wi-Fi for a scenario, runs it beside TWT on the same seeds, and says whether TWT is
worth it."""

import argparse
import json
from pathlib import Path

from common.errors import Parser, Refusal, parse_path
from common.output import publishing
from common.text import say
from sweep.command import make_runs, report_failures, resumable, warn
from sweep.folder import Folder
from sweep.grid import Grid, check, parse_seeds, read_file

from . import modes
from .aims import FRUGAL, PROTECTIVE
from .comparison import Comparison
from .figures import draw, scale_trials
from .files import make_files
from .knobs import Space
from .printing import list_hints, print_results
from .runs import Trials, check_continues, prepare_modes
from .scenario import Scenario
from .search import Effort, Search
from .verdict import write_verdict


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="twt compare", description=__doc__, allow_abbrev=False,
                    epilog="The same command resumes a comparison that was stopped.")
    add = parser.add_argument
    add("file", nargs="?", type=parse_path, metavar="FILE",
        help="a scenario (default: the paper's)")
    add("--out", type=parse_path, metavar="DIR",
        help="default: NAME-comparison, if FILE is NAME.json")
    add("--set", action="append", default=[], metavar="KEY=VALUE",
        help="a setting of every run; the search leaves that key alone")
    add("--seeds", help="a count (default: 5, or 3 if quick), a range such as 11-20, or a list")
    add("--quick", action="store_true",
        help="a short search and fewer modes, for a first look; the rival may be weaker")
    add("--causes", action="store_true",
        help="also run TWT without sleep, without power control and without dropping bursts")
    add("--jobs", type=int, metavar="N", help="runs at a time (default: one for each core)")
    parser.set_defaults(slurm=False, hosts=None)
    options = parser.parse_args(arguments)
    if options.jobs is not None and options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    if options.seeds is None:
        options.seeds = "3" if options.quick else "5"
    name = options.file.stem if options.file else "paper"
    options.out = options.out or Path(f"{name}-comparison")
    return options


def make_grid(options: argparse.Namespace) -> Grid:
    if options.file and read_file(options.file) != Grid(options.file):
        raise Refusal(f"{options.file}: is a sweep file; give a scenario")
    for key in ("access", "powerSave"):
        if any(setting.lower().startswith(f"{key.lower()}=") for setting in options.set):
            raise Refusal(f"--set={key}: the comparison sets that itself; leave it out")
    grid = Grid(options.file, seeds=parse_seeds(options.seeds, f"--seeds={options.seeds}"),
                settings=options.set)
    check(grid)
    return grid


def read_scenario(grid: Grid) -> Scenario:
    campaign, inputs = prepare_modes(grid, {modes.TWT: ("access=twt",)})
    return Scenario(json.loads(inputs[f"{campaign.points[0].id}.json"]))


def run_twt(options: argparse.Namespace, grid: Grid, own: modes.Modes, folder: Folder) -> None:
    """Ahead of the search, since there is nothing to compare if TWT cannot run."""
    campaign, inputs = prepare_modes(grid, own)
    check_continues(folder, campaign)
    if folder.list_finished():
        folder.add_inputs(inputs)
    else:
        folder.begin(campaign, inputs)
    make_runs(options, campaign, folder)


def list_modes(options: argparse.Namespace, scenario: Scenario, stock: modes.Modes) -> modes.Modes:
    wide = scenario.restricted and not options.quick
    return {**modes.get_own(scenario),
            **modes.lend_settings(scenario, next(iter(stock.values()), ())),
            **(modes.list_restricted_variants(scenario) if wide else {}),
            **(modes.list_causes(scenario) if options.causes else {}),
            **stock,
            **(modes.list_others_alone(scenario) if wide else {})}


def main(arguments: list[str]) -> int:
    options = parse_options(arguments)
    grid = make_grid(options)
    scenario = read_scenario(grid)
    aim = PROTECTIVE if scenario.restricted else FRUGAL
    own = modes.get_own(scenario)
    effort = Effort.plan(scenario, len(grid.seeds), options.quick)
    folder = Folder(options.out)
    with folder.hold(), resumable():
        run_twt(options, grid, own, folder)
        say(f"tuning stock Wi-Fi, in up to {effort.count_runs()} runs of {effort.seconds:g} s"
            + " or more" * (effort.run_off_seconds > effort.seconds))
        search = Search(Space(scenario, grid.settings), aim, effort, grid.seeds,
                        Trials(options, grid, own, effort.count_runs()))
        finalists = search.find_finalists()
        tuned = modes.name_tuned(list(map(search.space.list_settings, finalists)))
        stock = {**tuned, **({} if options.quick and tuned else modes.list_untuned(scenario))}
        campaign, inputs = prepare_modes(grid, list_modes(options, scenario, stock))
        folder.begin(campaign, inputs)
        warn(campaign)
        comparison = Comparison(make_runs(options, campaign, folder), aim, stock)
        verdict = write_verdict(comparison)
        trials = scale_trials(comparison, list(search.trials.values()), search.trials[finalists[0]],
                              next(iter(tuned))) if tuned else {}
        with publishing(folder.path, {**comparison.results.make_tables(),
                                      **draw(comparison, trials),
                                      **make_files(comparison, search, verdict)}):
            print_results(comparison, tuned, options.out)
            print(*list_hints(scenario, comparison, search), "", verdict, sep="\n")
    return report_failures(comparison.results)
