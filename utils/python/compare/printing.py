# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison prints ahead of its verdict."""

import shlex
from pathlib import Path
from typing import Iterator

from common.text import printable
from sweep.command import print_table

from .aims import FRUGAL
from .comparison import Comparison
from .modes import OTHERS_TUNED, Modes
from .scenario import Scenario
from .search import Search


def print_results(comparison: Comparison, tuned: Modes, out: Path) -> None:
    print_table(comparison.make_table())
    own, rival = comparison.own, comparison.rival
    if rival:
        shown = [mode for mode in dict.fromkeys([rival, comparison.sleeper or rival, *tuned])
                 if mode in comparison.stock]
        print()
        print_table(comparison.make_ratio_table(
            [(own, mode) for mode in shown]
            + [(mode, rival) for mode in comparison.points if mode.endswith(OTHERS_TUNED)]
            + [(mode, own) for mode in comparison.points if mode.startswith(f"{own} without")]))
        print(f"\nThe rival is {comparison.aim.rule}.")
        for mode in shown:
            settings = comparison.list_settings(mode)
            print(printable(f"  {comparison.label(mode)}: "
                            + shlex.join(f"--set={setting}" for setting in settings)))
    print(f"\nMeans and ratios have 95% intervals, and ratios are paired by seed. {out} "
          "holds comparison.png, comparison.json, and all measures in sweep.csv.")


def list_run_hints(comparison: Comparison) -> Iterator[str]:
    own, rival = comparison.own, comparison.rival
    for note in comparison.read_summaries(own)[0]["notes"]:
        yield printable(f"A note of the TWT run: {note}.")
    if rival is None:
        return
    ours, theirs = map(comparison.get_queued_share, (own, rival))
    if ours - theirs > comparison.aim.tolerance and comparison.aim is FRUGAL:
        yield (f"When the runs ended, {ours:.1%} of TWT's packets were still queued and "
               f"{theirs:.1%} of the rival's. That counts against TWT, and less so in longer runs.")
    if comparison.is_over_budget(rival):
        yield "The rival passes some station's averagePower, which only TWT has to keep."


def list_hints(scenario: Scenario, comparison: Comparison, search: Search) -> Iterator[str]:
    """What limits the meaning of the figures."""
    if search.space.fixed:
        yield f"The search left alone what you set: {', '.join(search.space.fixed)}."
    if search.failures:
        yield f"{len(search.failures)} settings of stock Wi-Fi could not run; search.csv says why."
    yield from list_run_hints(comparison)
    if scenario.groups or scenario.get_word(scenario.resolved["allocator"], "type") != "adaptive":
        yield ("TWT ran as you set it up. It mostly does better with --set=groups=auto "
               "--set=allocator.type=adaptive --set=allocator.objective=bursts.")
    if scenario.fades and scenario.knows_channel:
        yield ("Both sides may know each fade exactly, as no real radio does; try "
               "--set=radio.knowledge=measured.")
    if scenario.restricted:
        return
    if any(entry.get("device", scenario.resolved.get("device", "ideal")) == "ideal"
           for entry in scenario.entries):
        yield "An ideal radio wakes for free, which flatters TWT; try --set=device=tgax."
    if not any("battery" in entry for entry in scenario.entries):
        yield "For battery life, add one, as with --set=stations.battery=220mAh."
