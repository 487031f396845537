# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison prints ahead of its verdict."""

import shlex
from pathlib import Path
from typing import Iterator

from common.text import printable
from sweep.command import print_table

from .aims import PROTECTIVE
from .comparison import Comparison
from .modes import OTHERS_TUNED
from .search import Search


def print_results(comparison: Comparison, tuned: list[str], out: Path) -> None:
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
        prefix = "--" if comparison.results.campaign.program else "--set="
        for mode in shown:
            settings = comparison.list_settings(mode)
            print(printable(f"  {comparison.label(mode)}: "
                            + shlex.join(prefix + setting for setting in settings)))
    print(f"\nMeans and ratios have 95% intervals, and ratios are paired by seed. {out} "
          "holds comparison.png, comparison.json, and all measures in sweep.csv.")


def list_run_hints(comparison: Comparison, search: Search) -> Iterator[str]:
    own, rival = comparison.own, comparison.rival
    if search.failures:
        yield f"{len(search.failures)} settings of stock Wi-Fi could not run; search.csv says why."
    for note in comparison.read_summaries(own)[0]["notes"]:
        yield printable(f"A note of the TWT run: {note}.")
    if rival is None:
        return
    ours, theirs = map(comparison.get_queued_share, (own, rival))
    if abs(ours - theirs) > comparison.aim.tolerance and comparison.aim is not PROTECTIVE:
        yield (f"When the runs ended, {ours:.1%} of TWT's packets were still queued and "
               f"{theirs:.1%} of the rival's. That counts against "
               f"{'TWT' if ours > theirs else 'the rival'}, and less so in longer runs.")
    if comparison.is_over_budget(rival):
        yield "The rival exceeds some station's averagePower, a budget that only TWT has to keep."
