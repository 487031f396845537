# SPDX-License-Identifier: GPL-2.0-only
"""Action spaces in which every action is a whole, valid schedule."""

from typing import Any, Protocol, Sequence

import numpy as np
from gymnasium import spaces

from .errors import InputError
from .packing import Limits, pack
from .schedule import Agreement, Schedule
from .state import Network
from .units import TimeLike, to_microseconds

#: A time unit of 802.11, in which the offsets of groups count.
TU_US = 1024
#: The unit of short durations, and the most of them or of TUs that a period lasts.
SHORT_UNIT_US = 256
MOST_UNITS = 255
#: The most groups that a beacon announces.
MOST_GROUPS = 28
#: Beyond this a beacon cannot name a group's next start.
LONGEST_INTERVAL_US = 60_000_000


class Action(Protocol):
    """What an environment takes as its action argument."""

    def make_space(self, network: Network) -> spaces.Space[Any]:
        """Called once, before any action."""

    def __call__(self, action: Any) -> Schedule | None:
        """The schedule that an action stands for, or None to keep the present one."""


class _Menu:
    """The intervals and durations to choose from, in units of a timeline."""

    def __init__(self, shortest: TimeLike, intervals: int, durations: Sequence[TimeLike],
                 unit_us: int) -> None:
        lengths = [to_microseconds(duration, "a duration") for duration in durations]
        if not lengths or max(lengths) > MOST_UNITS * TU_US:
            raise InputError("give at least one duration, and none above 261 ms")
        self.unit_us = unit_us if max(lengths) <= MOST_UNITS * unit_us else TU_US
        self.durations = [-(-length // self.unit_us) for length in lengths]
        tus = max(round(to_microseconds(shortest, "the shortest interval") / TU_US), 1)
        if not 1 <= intervals <= 32 or tus * TU_US << (intervals - 1) > LONGEST_INTERVAL_US:
            raise InputError("give at least one interval, and keep the longest within a minute")
        self.intervals = [tus * TU_US // self.unit_us << i for i in range(intervals)]

    def list_limits(self, network: Network, trigger: bool) -> list[Limits]:
        """Those of the stations that have TWT."""
        if trigger and not network.triggers:
            raise InputError("the AP has a Yans PHY, which cannot send triggers; choose "
                             "action=\"individual\", or give it a spectrum PHY")
        shortest_us = network.shortest_triggered_us if trigger else 0
        limits = [Limits.of(station, shortest_us, self.unit_us)
                  for station in network.stations if station.twt]
        if not limits:
            raise InputError("no station has TWT, so there is nothing to schedule")
        return limits

    def check(self, limits: Sequence[Limits]) -> None:
        """Raises InputError unless so many periods fit when they are as rare as can be."""
        pack([(self.intervals[-1], 1)] * len(limits), limits, self.intervals[-1], self.unit_us)


def _read(action: Any, space: spaces.MultiDiscrete) -> list[int]:
    # For so few numbers, lists are several times as fast as space.contains().
    values = np.asarray(action)
    choices: list[int] = values.astype(int).tolist() if values.shape == space.shape else [-1]
    if (min(choices) < 0 or not all(map(int.__lt__, choices, space.nvec.tolist()))
            or choices != values.tolist()):
        raise InputError(f"the action {action} is not in {space}")
    return choices


class Groups:
    """Broadcast groups. An action lists each group's interval, then each group's duration, then
    the group of each station that has TWT, all as places in their lists from 0.

    The intervals are the shortest one, rounded to TUs of 1.024 ms, and its doublings. A group
    without members is left out. Periods that do not fit are shortened; see pack().
    """

    def __init__(self, groups: int = 4, shortest: TimeLike = "10.24ms", intervals: int = 5,
                 durations: Sequence[TimeLike] = ("2ms", "4ms", "6ms", "10ms", "16ms")) -> None:
        if not 1 <= groups <= MOST_GROUPS:
            raise InputError(f"there cannot be {groups} groups; give 1 to {MOST_GROUPS}")
        self._groups = groups
        self._menu = _Menu(shortest, intervals, durations, TU_US)

    def make_space(self, network: Network) -> spaces.MultiDiscrete:
        self._network = network
        self._limits = self._menu.list_limits(network, True)
        self._menu.check([Limits.combine(self._limits)] * min(self._groups, len(self._limits)))
        self._space = spaces.MultiDiscrete([len(self._menu.intervals)] * self._groups
                                           + [len(self._menu.durations)] * self._groups
                                           + [self._groups] * len(self._limits))
        return self._space

    def __call__(self, action: Any) -> Schedule:
        menu, choices = self._menu, _read(action, self._space)
        chosen = choices[2 * self._groups:]
        used = sorted(set(chosen))
        periods = pack(
            [(menu.intervals[choices[group]], menu.durations[choices[self._groups + group]])
             for group in used],
            [Limits.combine([one for one, own in zip(self._limits, chosen) if own == group])
             for group in used], menu.intervals[-1], menu.unit_us)
        places = map(used.index, chosen)
        return Schedule(periods, [[next(places)] if station.twt else []
                                  for station in self._network.stations])


class Individual:
    """An individual agreement for each station that has TWT. An action lists each one's
    interval, then each one's duration, in the way of Groups. No two periods overlap."""

    def __init__(self, shortest: TimeLike = "10.24ms", intervals: int = 7,
                 durations: Sequence[TimeLike] = ("0.5ms", "1ms", "2ms", "4ms", "8ms"),
                 trigger: bool = False, announced: bool = False) -> None:
        self._menu = _Menu(shortest, intervals, durations, SHORT_UNIT_US)
        self._flags = trigger, announced

    def make_space(self, network: Network) -> spaces.MultiDiscrete:
        self._network = network
        self._limits = self._menu.list_limits(network, self._flags[0])
        self._menu.check(self._limits)
        self._space = spaces.MultiDiscrete([len(self._menu.intervals)] * len(self._limits)
                                           + [len(self._menu.durations)] * len(self._limits))
        return self._space

    def __call__(self, action: Any) -> Schedule:
        menu, choices = self._menu, _read(action, self._space)
        wanted = [(menu.intervals[interval], menu.durations[duration])
                  for interval, duration in zip(choices, choices[len(self._limits):])]
        periods = iter(pack(wanted, self._limits, menu.intervals[-1], menu.unit_us))
        return Schedule(agreements=[[Agreement(next(periods), *self._flags)] if station.twt else []
                                    for station in self._network.stations])


class Keep:
    """The one action leaves the schedule to the scenario or the program, as a baseline."""

    def make_space(self, network: Network) -> spaces.Space[Any]:
        return spaces.Discrete(1)

    def __call__(self, action: Any) -> None:
        return None
