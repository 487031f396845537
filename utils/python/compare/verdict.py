# SPDX-License-Identifier: GPL-2.0-only
"""Says in one sentence whether TWT is worth it."""

import itertools
import math
from enum import Enum

from .aims import PROTECTIVE, TIMELY, Measure
from .comparison import Comparison, format_ratio

# A smaller difference in the second measure is not worth a change of protocol.
SECOND_MARGIN = 0.03
# Two modes are level if the whole interval lies within so many margins of 1.
LEVEL_MARGINS = 3


class Standing(Enum):
    BETTER = 1
    LEVEL = 0
    WORSE = -1
    NO_BETTER = "level or worse"
    UNCLEAR = "any"


def judge(ratio: float, half: float, sign: int, margin: float) -> Standing:
    """A difference counts if it passes the margin, and the interval leaves out 1."""
    half = 0 if math.isnan(half) else half
    if math.isnan(ratio):  # one of them delivered nothing, which the first measure tells
        return Standing.LEVEL
    if abs(ratio - 1) > max(margin, half):
        return Standing(sign if ratio > 1 else -sign)
    if abs(ratio - 1) + half <= LEVEL_MARGINS * margin:
        return Standing.LEVEL
    return Standing.NO_BETTER if sign * (ratio - 1) + half <= margin else Standing.UNCLEAR


def find_standings(comparison: Comparison, mode: str) -> set[Standing]:
    """Of TWT beside a stock mode."""
    aim, own = comparison.aim, comparison.own
    # Packets that still wait when the run ends would mostly have been timely, on either side.
    catch_up = (max(1 - comparison.get_queued_share(mode), 1e-9)
                / max(1 - comparison.get_queued_share(own), 1e-9))
    found = set()
    for measure, margin in ((aim.first, aim.tolerance), (aim.second, SECOND_MARGIN)):
        ratio, half = comparison.get_ratio(own, mode, measure)
        standing = judge(ratio, half, measure.sign, margin)
        drained = judge(ratio * catch_up ** measure.sign, half, measure.sign, margin)
        if aim is not PROTECTIVE and drained != standing:
            if standing == Standing.WORSE:
                standing = Standing.NO_BETTER
            elif standing == Standing.BETTER:
                standing = Standing.LEVEL if drained == Standing.LEVEL else Standing.UNCLEAR
        found.add(standing)
    # Goodput may come from saturated flows, at the cost of those that have deadlines.
    timely = judge(*comparison.get_ratio(own, mode, TIMELY), 1, aim.tolerance)
    return found | ({timely} & {Standing.BETTER, Standing.WORSE})


def gains_nothing(standings: set[Standing]) -> bool:
    return not standings & {Standing.BETTER, Standing.UNCLEAR}


def sum_up(standings: set[Standing]) -> str:
    if gains_nothing(standings):
        return "TWT is not worth it here"
    if Standing.BETTER not in standings:
        return ("TWT loses here, and more seeds are needed to tell whether it gains in return"
                if Standing.WORSE in standings else
                "These runs cannot tell whether TWT is worth it here, so add seeds")
    if Standing.WORSE in standings:
        return "TWT is a trade-off here"
    return ("TWT is worth it here" if standings <= {Standing.BETTER, Standing.LEVEL} else
            "TWT gains here, but more seeds or longer runs are needed to tell at what price")


def describe(comparison: Comparison, mode: str, measures: list[Measure]) -> str:
    parts = [f"{format_ratio(ratio, 3 if measure is TIMELY else 2)} times the {measure.words}"
             for measure in measures
             if math.isfinite(ratio := comparison.get_ratio(comparison.own, mode, measure)[0])]
    return ", ".join(parts[:-1]) + " and " * (len(parts) > 1) + "".join(parts[-1:])


def write_verdict(comparison: Comparison) -> str:
    aim, own, rival = comparison.aim, comparison.own, comparison.rival
    if rival is None:
        return "No stock mode could run this scenario, so there is no rival."
    delivers = [comparison.means[mode].get(aim.first.key, 0) > 0 for mode in (own, rival)]
    if not delivers[1]:
        return ("TWT is worth it here: only TWT delivers anything in time." if delivers[0] else
                "Neither TWT nor stock Wi-Fi delivers anything in time here.")

    # TWT may trade well against the rival, and yet gain nothing over another stock mode.
    def is_as_good(mode: str) -> bool:
        ours, theirs = (aim.rate(comparison.means[each]) for each in (own, mode))
        return theirs[0] >= ours[0] - aim.tolerance and theirs[1] >= ours[1]

    modes = [rival, *comparison.stock]
    # A rival that stays awake for the last 1% of goodput makes any sleep look good.
    sleepers = [mode for mode in [comparison.sleeper] if mode is not None and mode != rival]
    against = next(itertools.chain(
        (mode for mode in modes if gains_nothing(find_standings(comparison, mode))),
        filter(is_as_good, modes),
        (mode for mode in sleepers if Standing.BETTER not in find_standings(comparison, mode)),
        [rival]))
    measures = list(dict.fromkeys([aim.first, TIMELY, aim.second, aim.delay]))
    sentence = (f"{sum_up(find_standings(comparison, against))}: compared with "
                f"{'the rival' if against == rival else against}, TWT has "
                f"{describe(comparison, against, measures)}")
    if against == rival and sleepers:
        if beside := describe(comparison, sleepers[0], [aim.first, aim.second]):
            sentence += f"; compared with stock Wi-Fi in power save, {beside}"
    one_seed = len(comparison.results.campaign.seeds) == 1
    return "On this one seed, which gives no confidence intervals, " * one_seed + sentence + "."
