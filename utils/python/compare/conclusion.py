# SPDX-License-Identifier: GPL-2.0-only
"""Ends a comparison: writes its files, and prints its tables and its verdict."""

from typing import Iterable

from common.output import publishing
from common.text import printable

from .comparison import Comparison
from .figures import draw, scale_trials
from .files import make_files
from .knobs import Rival
from .printing import print_results
from .search import Search
from .verdict import write_verdict


def conclude(comparison: Comparison, search: Search, tuned: dict[str, Rival], hints: Iterable[str],
             warnings: Iterable[str] = ()) -> None:
    """The tuned modes come best first."""
    verdict = printable(write_verdict(comparison))
    warnings = list(map(printable, warnings))
    mode, best = next(iter(tuned.items()), ("", ()))
    trials = scale_trials(comparison, list(search.trials.values()), search.trials[best],
                          mode) if best in search.trials else {}
    out = comparison.results.folder.path
    with publishing(out, {**comparison.results.make_tables(), **draw(comparison, trials),
                          **make_files(comparison, search, verdict, warnings)}):
        print_results(comparison, list(tuned), out)
        print(*hints, *(f"Warning: {warning}" for warning in warnings), "", verdict, sep="\n")
