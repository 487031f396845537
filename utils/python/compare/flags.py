# SPDX-License-Identifier: GPL-2.0-only
"""The flags of a user's program that the search may change, and where it starts."""

import itertools
import math
from typing import Any, Iterator

from sweep.grid import format_value

from .aims import Means, is_asleep
from .knobs import Option, Rival, spell


class FlagSpace:
    """All rivals, as Space has them for a scenario. What the flags mean is unknown."""

    def __init__(self, axes: dict[str, list[Any]], trials: int) -> None:
        self._options = [spell(flag, list(map(format_value, values)))
                         for flag, values in axes.items()]
        self._trials = trials
        self.size = math.prod(map(len, self._options))

    def list_settings(self, rival: Rival) -> Option:
        return tuple(options[place][0] for options, place in zip(self._options, rival))

    def name(self, rival: Rival) -> str:
        """By the flags in which rivals differ."""
        return " ".join(["stock", *(setting for setting, options in zip(
            self.list_settings(rival), self._options) if len(options) > 1)])

    def sleeps(self, rival: Rival, means: Means) -> bool:
        return is_asleep(means)

    def wake(self, rival: Rival) -> Rival:
        return rival

    def count_power_steps(self, rival: Rival) -> int:
        return 0

    def list_all(self) -> list[Rival]:
        return list(itertools.product(*(range(len(options)) for options in self._options)))

    def list_starts(self) -> list[Rival]:
        """All, if the trials allow. Else the first, the middle and the last value of each flag."""
        return self.list_all() if self.size <= self._trials else [
            tuple((len(options) - 1) * half // 2 for options in self._options) for half in range(3)]

    def list_neighbours(self, rival: Rival) -> Iterator[tuple[int, Rival]]:
        """Nearest first, so that a flag with many values does not use up the trials."""
        moves = sorted((abs(place - rival[index]), index, place)
                       for index, options in enumerate(self._options)
                       for place in range(len(options)) if place != rival[index])
        for _, index, place in moves:
            yield index, (*rival[:index], place, *rival[index + 1:])
