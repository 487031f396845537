# SPDX-License-Identifier: GPL-2.0-only
"""Draws a run or a sweep in DIR/report.html, and saves each figure in DIR/figures as PDF."""

import argparse
import os

from common.errors import Parser, Refusal, parse_path
from common.output import publishing
from common.units import parse_quantity

from .page import Page, render
from .run import Run
from .run_page import make_run_page
from .sweep_page import make_sweep_page


def parse_time(text: str) -> float:
    seconds, unit = parse_quantity(text) or (-1, "")
    if seconds < 0 or unit != "s" and seconds != 0:
        raise argparse.ArgumentTypeError(f'"{text}" is not a time; write it like 250ms')
    return seconds


def make_page(options: argparse.Namespace) -> Page:
    folder = options.folder
    if (folder / "summary.json").exists():
        if options.x:
            raise Refusal(f"--x is for a sweep, and {folder} holds a run; leave it out")
        return make_run_page(Run(folder), options.start, options.end)
    if (folder / "sweep.json").exists():
        if (options.start, options.end) != (None, None):
            raise Refusal(f"--from and --to are for a run, and {folder} holds a sweep; drop them")
        return make_sweep_page(folder, options.x)
    cause = "holds no summary.json or sweep.json" if folder.is_dir() else "is not a folder"
    raise Refusal(f"{folder}: {cause}; name the folder of a run's or a sweep's results")


def main(arguments: list[str]) -> None:
    parser = Parser(prog="twt report", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("folder", type=parse_path, metavar="DIR",
        help="the results of twt run, of twt sweep, or of a program with a TwtResultsHelper")
    add("--from", dest="start", type=parse_time, metavar="TIME",
        help="the time at which a run's map of who sent when begins, such as 250ms")
    add("--to", dest="end", type=parse_time, metavar="TIME",
        help="the time at which a run's map of who sent when ends")
    add("--x", metavar="KEY", help="the varied key along a sweep's horizontal axis")
    options = parser.parse_args(arguments)
    page = make_page(options)
    if not os.access(options.folder, os.W_OK):
        raise Refusal(f"{options.folder}: cannot be written to; copy it to a folder that can")
    with publishing(options.folder, dict(render(page))):
        print(options.folder / "report.html")
