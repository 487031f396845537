# SPDX-License-Identifier: GPL-2.0-only
"""Times as people write them."""

import math
import re

from .errors import InputError

#: Seconds, or text with a unit, such as "200ms".
TimeLike = float | str

_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "tu": 1024e-6, "min": 60.0}


def to_microseconds(time: TimeLike, name: str) -> int:
    """A positive time in whole microseconds. The name is for the message if it is not one."""
    seconds = math.nan
    if not isinstance(time, str):
        seconds = float(time)
    elif match := re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([^\d\s]+)\s*", time):
        seconds = float(match[1]) * _SECONDS.get(match[2].lower(), math.nan)
    if not 1e-6 <= seconds <= 1e6:
        raise InputError(f"{name} is {time!r}; give seconds, or a time such as \"200ms\", "
                         "from 1 us to 1,000,000 s")
    return round(seconds * 1e6)
