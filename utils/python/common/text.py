# SPDX-License-Identifier: GPL-2.0-only
"""Text from users' files, made safe for terminals and spreadsheets."""

import csv
import io
import re
import sys
from typing import Iterable, Sequence


def printable(text: str) -> str:
    """Without what a terminal would obey or XML cannot hold."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "?", text)


def say(message: str) -> None:
    erase = "\r\x1b[K" if sys.stderr.isatty() else ""  # a line of progress may be there
    print(f"{erase}twt: {printable(message)}", file=sys.stderr)


def format_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """As in stations.csv, text that a spreadsheet would take for a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and re.match(r" *[-=+@\t\r\n]", cell) else cell
         for cell in row] for row in rows)
    return text.getvalue().encode()
