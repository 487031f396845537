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


def count_decimals(number: float, unit: str) -> int:
    """For three digits, or all those before the point. 99.97% must not pass for all."""
    if unit == "%" and 99.9 < number < 100:
        return min(math.ceil(-math.log10(100 - number)) + 1, 6)
    return max(2 - int(f"{number:.2e}".partition("e")[2]), 0)


def add_unit(text: str, unit: str) -> str:
    return text + " " * (unit not in ("", "%")) + unit


def format_size(value: Any, unit: str = "") -> str:
    """A dash for what is not a number."""
    if type(value) not in (int, float) or not math.isfinite(value):
        return "–"
    factor, scaled = choose_scale(value, unit)
    text = f"{factor * value:,.{count_decimals(factor * value, unit)}f}"
    return add_unit(text.rstrip("0").rstrip(".") if "." in text else text, scaled)


def format_spread(mean: float, half: float, unit: str) -> str:
    """A mean with half its interval, which is NaN if there is none. The interval is shown as at
    least one of the mean's last digit, since the rounding moves the mean."""
    if math.isnan(half):
        return format_size(mean, unit)
    factor, scaled = choose_scale(mean or half, unit)
    if half <= 1e-9 * abs(mean):  # only the rounding of equal values
        return add_unit(f"{format_size(mean, unit).removesuffix(scaled).strip()} ± 0", scaled)
    decimals = count_decimals(factor * (mean or half), unit)
    return add_unit(f"{factor * mean:,.{decimals}f} ± "
                    f"{max(factor * half, 10 ** -decimals):,.{decimals}f}", scaled)
