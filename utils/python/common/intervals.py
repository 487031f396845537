# SPDX-License-Identifier: GPL-2.0-only
"""Means over seeds, with their confidence."""

import math
import statistics
from typing import Sequence

from scipy import special


def estimate(values: Sequence[float]) -> tuple[float, float]:
    """The mean, and half the width of its 95% interval by Student's t; NaN for too few values."""
    count = len(values)
    mean = float(statistics.mean(values)) if count else math.nan
    if count < 2:
        return mean, math.nan
    return mean, float(special.stdtrit(count - 1, 0.975)) * statistics.stdev(values) / count ** 0.5


def estimate_ratio(pairs: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """The ratio of two means over the same seeds, and half the width of its 95% interval. What a
    seed does to both cancels, since only each pair's distance from that ratio counts as noise."""
    above, below = (estimate([pair[side] for pair in pairs])[0] for side in (0, 1))
    if not pairs or below == 0:
        return math.inf if above > 0 else math.nan, math.nan
    ratio = above / below
    return ratio, estimate([(x - ratio * y) / below for x, y in pairs])[1]
