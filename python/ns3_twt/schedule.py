# SPDX-License-Identifier: GPL-2.0-only
"""A whole schedule, as an action sets it. Times are whole microseconds."""

from array import array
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


def encode(schedule: Schedule, stations: int) -> bytes:
    """The message that TwtAgentLink::Receive() reads."""
    if not isinstance(schedule, Schedule):
        raise InputError(f"an action gave {schedule!r}; return a Schedule or None")
    for name in ("memberships", "agreements"):
        if (count := len(getattr(schedule, name))) not in (0, stations):
            raise InputError(f"the schedule has {name} for {count} stations; give a list for each "
                             f"of the {stations}, or none at all")
    memberships = schedule.memberships if len(schedule.memberships) else [()] * stations
    agreements = schedule.agreements if len(schedule.agreements) else [()] * stations
    words = [len(schedule.groups)]
    try:
        for offset, interval, duration in schedule.groups:
            words += offset, interval, duration
        for groups, own in zip(memberships, agreements):
            words += len(groups), *groups, len(own)
            for (offset, interval, duration), trigger, announced in own:
                words += offset, interval, duration, bool(trigger), bool(announced)
    except (TypeError, ValueError):
        raise InputError("the schedule's groups must be Periods, and it needs a list of groups or "
                         "of Agreements for each station, as in memberships=[[0], [1]]") from None
    try:
        return array("q", words).tobytes()
    except (TypeError, OverflowError):
        odd = next((word for word in words if not hasattr(word, "__index__")), max(words, key=abs))
        raise InputError(f"the schedule has {odd!r}; give its times and groups as integers of up "
                         "to 64 bits") from None
