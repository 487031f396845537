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
