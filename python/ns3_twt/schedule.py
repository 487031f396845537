# SPDX-License-Identifier: GPL-2.0-only
"""A whole schedule, as an action sets it. Times are whole microseconds."""

from dataclasses import dataclass
from typing import NamedTuple, Sequence

from .errors import InputError


class Periods(NamedTuple):
    """Service periods that start at offset_us + k * interval_us."""

    offset_us: int
    interval_us: int
    duration_us: int


class Agreement(NamedTuple):
    """An individual agreement."""

    periods: Periods
    #: The station sends when the AP triggers it, or else by EDCA.
    trigger: bool = False
    #: The station may sleep through a period in which it has nothing to send.
    announced: bool = False


@dataclass(frozen=True)
class Schedule:
    """Replaces all groups, memberships and individual agreements. Groups must not overlap."""

    groups: Sequence[Periods] = ()
    #: For each station, the groups that it belongs to, from 0. If empty, no station has any.
    memberships: Sequence[Sequence[int]] = ()
    #: For each station, its individual agreements. If empty, no station has any.
    agreements: Sequence[Sequence[Agreement]] = ()

    def encode(self, stations: int) -> list[int]:
        """The words that TwtAgentLink::Receive() reads."""
        for name, lists in (("memberships", self.memberships), ("agreements", self.agreements)):
            if len(lists) not in (0, stations):
                raise InputError(f"the schedule has {name} for {len(lists)} stations; give a list "
                                 f"for each of the {stations}, or none at all")
        words = [len(self.groups), *(time for group in self.groups for time in group)]
        for station in range(stations):
            groups = self.memberships[station] if len(self.memberships) else ()
            agreements = self.agreements[station] if len(self.agreements) else ()
            words += [len(groups), *groups, len(agreements)]
            for periods, trigger, announced in agreements:
                words += [*periods, trigger, announced]
        return words
