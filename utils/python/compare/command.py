# SPDX-License-Identifier: GPL-2.0-only
"""Tunes stock Wi-Fi for a scenario or a program, runs it beside TWT on the same seeds, and says
whether TWT is worth it."""

import argparse
from pathlib import Path

from common.errors import Parser, Refusal, parse_path
from sweep.command import report_failures
from sweep.grid import Grid, add_program_options, check, name_subject, read_file, read_options

from .of_program import compare_program
from .of_scenario import compare_scenario


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="twt compare", description=__doc__, allow_abbrev=False,
                    epilog="The same command resumes a comparison that was stopped.")
    add = parser.add_argument
    add("file", nargs="?", type=parse_path, metavar="FILE",
        help="a scenario (default: the paper's)")
    add("--out", type=parse_path, metavar="DIR",
        help="the folder for the results (default: NAME-comparison, if FILE is NAME.json)")
    add("--set", action="append", default=[], metavar="KEY=VALUE",
        help="a setting of every run; the search for the best stock settings leaves that key alone")
    add("--seeds", help="the seeds to run: a count (default: 5, or 3 with --quick), a range such "
                        "as 11-20, or a list")
    add("--quick", action="store_true",
        help="a short search and fewer modes, for a first look; stock Wi-Fi may be tuned worse")
    add("--causes", action="store_true",
        help="also run TWT without sleep, without power control and without dropping bursts")
    add_program_options(parser)
    add("--twt", action="append", default=[], metavar="KEY=VALUE",
        help="a flag that makes the --program use TWT")
    add("--stock", action="append", default=[], metavar="KEY=A,B,C",
        help="a flag for the --program's runs without TWT, and the values to try for it")
    add("--jobs", type=int, metavar="N", help="runs at a time (default: one for each core)")
    parser.set_defaults(slurm=False, hosts=None)
    options = parser.parse_args(arguments)
    if options.jobs is not None and options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    if options.program is None and (options.twt or options.stock):
        parser.error("--twt and --stock name the flags of a --program")
    if options.program is not None and (options.file or options.causes):
        parser.error("--program goes with neither a scenario nor --causes")
    if options.seeds is None:
        options.seeds = "3" if options.quick else "5"
    options.out = options.out or Path(f"{name_subject(options, 'paper')}-comparison")
    return options


def main(arguments: list[str]) -> int:
    options = parse_options(arguments)
    if options.file and read_file(options.file) != Grid(options.file):
        raise Refusal(f"{options.file}: is a sweep file; give a scenario")
    grid = read_options(options)
    check(grid)
    compare = compare_program if grid.program else compare_scenario
    return report_failures(compare(options, grid).results)
