# SPDX-License-Identifier: GPL-2.0-only
"""Runs a scenario under TWT and under each stock access, with and without power save. One with
restricted TWT is set beside unrestricted TWT, and beside EDCA with its members on AC_VO."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from common.errors import Parser, Refusal, parse_path
from common.output import publish
from sweep.command import print_table, report_failures, run_grid
from sweep.grid import Grid, check, parse_seeds, read_file
from sweep.program import resolve

from . import measures, restricted

MODES = {"twt": ["access=twt"], **{
    access + suffix: [f"access={access}", f"powerSave={flag}"]
    for suffix, flag in ((" + power save", "true"), ("", "false"))
    for access in ("edca-rts", "edca", "ofdma")}}


@dataclass
class ModeGrid(Grid):
    modes: dict[str, list[str]] = field(default_factory=lambda: MODES)

    def list_settings(self, point: dict[str, Any]) -> list[str]:
        return ["dropBursts=true", *self.settings, *self.modes[point["mode"]]]


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="twt compare", description=__doc__, allow_abbrev=False,
                    epilog="The same command resumes a comparison that was stopped.")
    add = parser.add_argument
    add("file", nargs="?", type=parse_path, metavar="FILE",
        help="a scenario (default: the paper's)")
    add("--out", type=parse_path, metavar="DIR",
        help="default: NAME-comparison, if FILE is NAME.json")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting of every run")
    add("--seeds", default="5", help="a count (default: 5), a range such as 11-20, or a list")
    add("--jobs", type=int, metavar="N", help="runs at a time (default: one for each core)")
    parser.set_defaults(slurm=False, hosts=None)
    options = parser.parse_args(arguments)
    if options.jobs is not None and options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    name = options.file.stem if options.file else "paper"
    options.out = options.out or Path(f"{name}-comparison")
    return options


def make_grid(options: argparse.Namespace) -> ModeGrid:
    if options.file and read_file(options.file) != Grid(options.file):
        raise Refusal(f"{options.file}: is a sweep file; give a scenario")
    for key in ("access", "powerSave"):
        if any(setting.lower().startswith(f"{key.lower()}=") for setting in options.set):
            raise Refusal(f"--set={key}: the comparison sets that itself; leave it out")
    grid = ModeGrid(options.file, seeds=parse_seeds(options.seeds, f"--seeds={options.seeds}"),
                    settings=options.set, axes={"mode": list(MODES)})
    check(grid)
    return grid


def list_hints(scenario: dict[str, Any]) -> list[str]:
    """What the scenario lacks for the figures to mean much."""
    stations = scenario.get("stations", [])
    hints = []
    if any(entry.get("device", scenario.get("device", "ideal")) == "ideal" for entry in stations):
        hints.append("An ideal radio wakes for free, which flatters TWT; try --set=device=tgax.")
    if not any("battery" in entry for entry in stations):
        hints.append("For battery life, add one, as with --set=stations.battery=220mAh.")
    return hints


def main(arguments: list[str]) -> int:
    options = parse_options(arguments)
    grid = make_grid(options)
    scenario = resolve(grid.scenario, grid.folder, grid.engine,
                       [grid.settings])[0].get("scenario", {})
    draw, make_table, hints = measures.draw, measures.make_table, list_hints(scenario)
    if restricted.is_restricted(scenario):
        grid.modes = restricted.list_modes(scenario)
        grid.axes = {"mode": list(grid.modes)}
        draw, make_table, hints = restricted.draw, restricted.make_table, []
    results = run_grid(options, grid)
    publish(options.out, draw(results))
    print_table(make_table(results))
    print(f"\nMeans with 95% intervals, drawn in {options.out / 'comparison.png'}. All measures "
          f"are in {options.out / 'sweep.csv'}.", *hints, sep="\n")
    return report_failures(results)
