# SPDX-License-Identifier: GPL-2.0-only
"""Runs a grid of settings and seeds, and writes means with their 95% intervals to sweep.csv."""

import argparse
import contextlib
from pathlib import Path
from typing import Generator, Iterator

from common.errors import Parser, parse_path
from common.output import publishing
from common.progress import Progress
from common.text import say

from .campaign import Campaign, note_twins, prepare
from .folder import Folder, RunsRefused
from .grid import ENGINES, Grid, add_program_options, describe, make_grid, name_subject
from .parallel import run_in_parallel
from .program import JOB, find_program
from .results import Results
from .slurm import require_slurm, run_on_slurm

# The measures that are printed, as far as the runs have them
OF_SCENARIO = ("timely_pps", "burst_goodput_pps", "goodput_bps", "age_mean_s",
               "energy_per_goodput_j", "shortest_battery_days")
OF_PROGRAM = ("goodput_bps", "delay_p99_s", "age_mean_s", "energy_per_bit_j",
              "shortest_battery_days")


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="twt sweep", description=__doc__, allow_abbrev=False,
                    epilog="The same command resumes a sweep that was stopped.")
    add = parser.add_argument
    add("file", nargs="?", type=parse_path, metavar="FILE",
        help="a sweep file or a scenario (default: the paper's scenario)")
    add("--out", type=parse_path, metavar="DIR",
        help="the folder for the results (default: NAME-results, if FILE is NAME.json)")
    add("--vary", action="append", default=[], metavar="KEY=A,B,C",
        help="a key and the values to run it with; several --vary give all combinations")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting of every run")
    add("--seeds", help="the seeds to run: a count (default: 10), a range such as 11-20, or a list "
                        "such as 1,5,9")
    add("--engine", choices=ENGINES,
        help="packet for ns-3's MAC and PHY (default), or slotted for the paper's block model")
    add_program_options(parser)
    add("--jobs", type=int, metavar="N", help="runs at a time on each host, or tasks under Slurm")
    add("--hosts", metavar="A,B",
        help="ssh logins to run on, as GNU parallel takes them; a lone colon is this machine")
    add("--slurm", action="store_true", help="submit the runs as a Slurm job array")
    add("--sbatch", action="append", default=[], metavar="OPTION",
        help="an option for sbatch, as in --sbatch=--time=30")
    options = parser.parse_args(arguments)
    if options.jobs is not None and options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    if options.slurm and options.hosts or options.sbatch and not options.slurm:
        parser.error("give either --hosts, or --slurm with any --sbatch")
    if options.slurm:
        require_slurm()
    options.out = options.out or Path(f"{name_subject(options, 'sweep')}-results")
    return options


def warn(campaign: Campaign) -> None:
    for note in dict.fromkeys(note for point in campaign.points for note in point.notes):
        say(f"note: {note}")
    for point in campaign.points:
        if point.error:
            say(f"failed: {describe(point.values)}: {point.error}")


def start(options: argparse.Namespace, campaign: Campaign, folder: Folder,
          runs: list[str]) -> Generator[str, None, None]:
    program, engine = ((JOB.parents[1], "launch") if campaign.program else
                       (find_program(), campaign.engine))
    job = [str(program), campaign.build, engine, str(folder.runs.parent)]
    if options.slurm:
        return run_on_slurm(job, runs, options.jobs, options.sbatch, folder)
    return run_in_parallel(job, runs, options.jobs, options.hosts)


def complete(options: argparse.Namespace, campaign: Campaign, folder: Folder) -> None:
    """Makes the runs that are not finished, those that failed before included."""
    runs = campaign.list_runs()
    waiting = {run: words for run, words in runs.items() if not folder.is_finished(run)}
    say(f"{len(runs)} runs in {folder.path}, of which {len(runs) - len(waiting)} were finished")
    if not waiting:
        return
    for run in waiting:
        folder.forget_failure(run)
    progress = Progress(len(runs), len(runs) - len(waiting))
    with contextlib.closing(start(options, campaign, folder, list(waiting))) as ended:
        for run in filter(waiting.__contains__, ended):
            words = waiting.pop(run)
            folder.check_can_go_on(run)
            if not folder.is_finished(run):
                say(f"failed: {words}: {folder.explain_failure(run)}")
            progress.step()
    if lost := [words for run, words in waiting.items() if not folder.is_finished(run)]:
        say(f"failed: {len(lost)} runs did not start or were stopped, among them {lost[0]}")


def print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(map(str.rjust, row, widths)))


def make_runs(options: argparse.Namespace, campaign: Campaign, folder: Folder) -> Results:
    """Makes the runs that a folder lacks. It must be held, and have their scenarios."""
    complete(options, campaign, folder)
    results = Results(campaign, folder)
    if all(map(folder.was_refused, campaign.list_runs())):
        raise RunsRefused("every run was refused: "
                          + folder.explain_failure(min(campaign.list_runs())))
    if not results.numbers:
        raise RuntimeError("no run finished, so there is no table")
    return results


@contextlib.contextmanager
def resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        raise RuntimeError("interrupted; the same command goes on from here") from None


def run_grid(options: argparse.Namespace, grid: Grid) -> Results:
    """Makes the runs that the folder of --out lacks, writes the tables there, and prints one."""
    campaign, inputs = prepare(grid)
    note_twins(campaign.points)
    folder = Folder(options.out)
    with folder.hold(), resumable():
        folder.check_continues(campaign)
        folder.begin(campaign, inputs)
        warn(campaign)
        results = make_runs(options, campaign, folder)
        with publishing(folder.path, results.make_tables()):
            print_table(results.summarise(results.select(OF_PROGRAM if grid.program
                                                         else OF_SCENARIO)))
            print(f"\nMeans with 95% intervals. All measures are in {options.out / 'sweep.csv'}.")
    return results


def report_failures(results: Results) -> int:
    """Returns the exit status."""
    if failed := sum(len(results.list_missing(point)) for point in results.campaign.points):
        say(f"{failed} runs failed: see {results.folder.path / 'runs.csv'}; the same command "
            "tries again")
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    options = parse_options(arguments)
    return report_failures(run_grid(options, make_grid(options)))
