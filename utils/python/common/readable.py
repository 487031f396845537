# SPDX-License-Identifier: GPL-2.0-only
"""Numbers as people read them: with a unit, its SI prefix, and three digits."""

import math
from typing import Any

PREFIXES = {-4: "p", -3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}
# Each unit's lowest and highest power of 1,000. Nobody reads kiloseconds or millibits.
POWERS = {"s": (-3, 0), "b/s": (0, 3), "J": (-4, 1), "W": (-4, 0), "A": (-4, 0)}
SUFFIXES = {"_per_s": "", "_s": "s", "_bps": "b/s", "_j": "J", "_w": "W", "_a": "A",
            "_days": "days", "_fraction": "%"}


def find_unit(key: str) -> str:
    """Of a key of summary.json. A count, or a count a second, has none."""
    return next((unit for suffix, unit in SUFFIXES.items() if key.endswith(suffix)), "")


def choose_scale(size: float, unit: str) -> tuple[float, str]:
    """The factor that brings a size to between 1 and 1,000, and the unit that it is then in."""
    if unit not in POWERS or not 0 < abs(size) < math.inf:
        return 100 if unit == "%" else 1, unit
    lowest, highest = POWERS[unit]
    power = min(max(int(f"{size:.2e}".partition("e")[2]) // 3, lowest), highest)
    return 1000.0 ** -power, PREFIXES[power] + unit


def format_digits(number: float, digits: int = 3) -> str:
    """With no exponent, and with all the digits before the point."""
    exponent = int(f"{number:.{digits - 1}e}".partition("e")[2])
    text = f"{number:,.{max(digits - 1 - exponent, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def add_unit(text: str, unit: str) -> str:
    return text + " " * (unit not in ("", "%")) + unit


def format_size(value: Any, unit: str = "") -> str:
    """A dash for what is not a number."""
    if type(value) not in (int, float) or not math.isfinite(value):
        return "–"
    factor, scaled = choose_scale(value, unit)
    # 99.97% must not pass for all.
    digits = 2 + math.ceil(-math.log10(1 - value)) if unit == "%" and 0.999 < value < 1 else 3
    return add_unit(format_digits(factor * value, min(digits, 8)), scaled)


def format_spread(mean: float, half: float, unit: str) -> str:
    """A mean with half its interval, which is NaN if there is none."""
    if math.isnan(half):
        return format_size(mean, unit)
    factor, scaled = choose_scale(mean or half, unit)
    shown = format_size(mean, unit).removesuffix(scaled).strip() if mean else "0"
    # Less is only the rounding of equal values.
    spread = format_digits(factor * half, 2) if half > 1e-9 * abs(mean) else "0"
    return add_unit(f"{shown} ± {spread}", scaled)
