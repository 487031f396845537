# SPDX-License-Identifier: GPL-2.0-only
"""The size of a value with a unit. The scenario program has already judged its spelling."""

import re
from typing import Optional

PREFIXES = {"n": 1e-9, "u": 1e-6, "\u00b5": 1e-6, "\u03bc": 1e-6, "m": 1e-3, "": 1.0}
MULTIPLES = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9}
UNITS = {
    "": (1.0, ""), "db": (1.0, "dB"), "sec": (1.0, "s"), "min": (60.0, "s"), "h": (3600.0, "s"),
    "usec": (1e-6, "s"), "msec": (1e-3, "s"), "tu": (1024e-6, "s"),
    **{prefix + unit.lower(): (scale, unit) for prefix, scale in PREFIXES.items() for unit in "sW"},
    **{prefix + spelling: (scale, unit) for prefix, scale in MULTIPLES.items()
       for spelling, unit in (("hz", "Hz"), ("bps", "b/s"), ("b/s", "b/s"), ("bit/s", "b/s"))}}


def parse_quantity(text: str) -> Optional[tuple[float, str]]:
    """The value in its base unit and that unit, which is empty for a plain number."""
    match = re.fullmatch(r"\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(\S*)\s*",
                         text.lower())
    if not match:
        return None
    number = float(match[1].replace(",", "."))
    if match[2] == "dbm" and number < 1000:
        return 10 ** ((number - 30) / 10), "W"
    if match[2] not in UNITS:
        return None
    scale, unit = UNITS[match[2]]
    return number * scale, unit
