# SPDX-License-Identifier: GPL-2.0-only
"""A page of tables and figures, as one HTML file and a PDF for each figure."""

import base64
import io
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

import jinja2
import matplotlib
from matplotlib.figure import Figure

from common.text import say

matplotlib.rcdefaults()
matplotlib.rcParams.update({
    "text.parse_math": False,  # names are text, even with a $
    "svg.fonttype": "none",  # the browser's fonts have more scripts than matplotlib's
    "svg.hashsalt": "twt",  # with no dates either, the same results give the same bytes
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "font.size": 9, "axes.titlesize": 9, "axes.spines.top": False, "axes.spines.right": False,
    "axes.axisbelow": True, "axes.formatter.useoffset": False, "grid.alpha": 0.3,
    "legend.frameon": False})


@dataclass
class Chart:
    name: str
    title: str
    caption: str
    figure: Any


@dataclass
class Page:
    title: str
    lead: str
    facts: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: dict[str, list[list[str]]] = field(default_factory=dict)  # each with its heading
    listing: tuple[str, str] = ("", "")  # a title and a text


def make_figure(height: float) -> Any:
    return Figure(figsize=(9.5, height), layout="constrained")


def save(chart: Chart, kind: str) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        chart.figure.savefig(content, format=kind, dpi=200, bbox_inches="tight",
                             metadata={"Date" if kind == "svg" else "CreationDate": None})
    if kind == "pdf" and any("Glyph" in str(warning.message) for warning in caught):
        say(f"note: the font of {chart.name}.pdf lacks some letters of the names")
    return content.getvalue()


def render(page: Page) -> Iterator[tuple[str, bytes]]:
    """The files by their names; the page comes last."""
    images = []
    for chart in page.charts:
        images.append(base64.b64encode(save(chart, "svg")).decode())
        yield f"figures/{chart.name}.pdf", save(chart, "pdf")
    template = jinja2.Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"),
                               autoescape=True, trim_blocks=True)
    html = template.render(page=page, charts=zip(page.charts, images))
    yield "report.html", html.encode(errors="replace")
