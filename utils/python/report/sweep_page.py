# SPDX-License-Identifier: GPL-2.0-only
"""The page for a sweep."""

import shlex
from pathlib import Path
from typing import Optional

from common.errors import Refusal
from common.summary import has_deadlines
from common.text import printable
from sweep.campaign import load
from sweep.folder import Folder
from sweep.grid import describe
from sweep.results import Results

from .curves import MAX_PANELS, Layout, draw_curves
from .measures import NAMES, Wording
from .page import Page

MAX_FAILURES = 10


def list_notes(results: Results, layout: Layout) -> list[str]:
    campaign = results.campaign
    notes = [f"{describe(point.values) or 'The sweep'}: {len(missing)} of "
             f"{len(campaign.seeds)} runs are missing from the means: "
             f"{results.explain(point, missing[0])}."
             for point in campaign.points if (missing := results.list_missing(point))]
    if len(notes) > MAX_FAILURES:
        notes[MAX_FAILURES:] = [f"{len(notes) - MAX_FAILURES} more points lack runs."]
    if len(campaign.seeds) == 1:
        notes.append("One seed gives no confidence intervals.")
    if len(layout.panels) > MAX_PANELS:
        notes.append(f"The figures show {MAX_PANELS} of {len(layout.panels)} panels; the table "
                     "has every point.")
    return notes + list(dict.fromkeys(note for point in campaign.points for note in point.notes))


def make_sweep_page(folder: Path, x: Optional[str]) -> Page:
    campaign = load(folder)
    results = Results(campaign, Folder(folder))
    if not results.numbers:
        raise Refusal(f"{folder}: the sweep has no finished run; run twt sweep again")
    layout = Layout(campaign, x)
    wording = Wording(bool(campaign.program), not campaign.program or any(
        has_deadlines(results.read_summary(run)) for run in results.numbers))
    metrics = results.select(wording.select(dict.fromkeys([*NAMES, *results.metrics])))
    table = results.summarise(metrics)
    table[0][len(campaign.keys) + 1:] = map(wording.name, metrics)
    subject = (f"of {printable(shlex.join(campaign.program))}" if campaign.program else
               f"in the {campaign.engine} engine")
    return Page(
        "Report of a sweep",
        f"Runs {subject}, over {', '.join(campaign.keys)}{' and ' * bool(campaign.keys)}the seed"
        + (f", with {', '.join(campaign.settings)}." if campaign.settings else "."),
        {"Points": str(len(campaign.points)), "Seeds": str(len(campaign.seeds)),
         "Missing runs": str(sum(len(results.list_missing(point)) for point in campaign.points))},
        list_notes(results, layout),
        [draw_curves(results, layout, metric, wording.name(metric)) for metric in metrics],
        {"Means with 95% intervals": table},
        ("The seeds", ", ".join(map(str, campaign.seeds))))
