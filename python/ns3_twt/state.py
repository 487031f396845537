# SPDX-License-Identifier: GPL-2.0-only
"""What a simulation tells its agent."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

#: A station's numbers in a message, as TwtAgentEpisode::Send() orders them.
COLUMNS = ("uplink_packets", "uplink_backlog", "report_age_s", "downlink_packets",
           "downlink_dropped", "downlink_backlog", "interval_s", "duration_s", "settled",
           "timely", "late", "dropped", "timely_bytes", "delay_s", "age_area", "age_s", "backlog",
           "energy_j", "asleep_s")
#: Those that a real AP can know.
AP_KEYS = COLUMNS[:9]
ORACLE_KEYS = ("timely", "late", "dropped", "timely_bytes", "delay_s", "age_mean_s", "age_s",
               "backlog", "energy_j", "awake_fraction")
#: The messages have running totals of these, and a State their growth in a step.
_TOTALS = np.isin(COLUMNS, ("uplink_packets", "downlink_packets", "downlink_dropped", "timely",
                            "late", "dropped", "timely_bytes", "delay_s", "age_area", "energy_j",
                            "asleep_s"))


@dataclass(frozen=True)
class Station:
    """What does not change about a station."""

    name: str
    #: If false, it is a stock station, which no schedule affects.
    twt: bool
    weight: float
    #: Its device takes no shorter period, no gap of min_sleep_us or less between two, and no
    #: interval of wake_time_us or less.
    min_duration_us: int
    min_sleep_us: int
    wake_time_us: int


@dataclass(frozen=True)
class Network:
    """What does not change in an episode."""

    stations: tuple[Station, ...]
    #: The AP can send triggers, which groups need.
    triggers: bool
    #: The shortest period with triggers.
    shortest_triggered_us: int


@dataclass(frozen=True)
class State:
    """The network at the end of a step. Each array has an entry for each station."""

    network: Network
    #: From the start of the episode.
    time_s: float
    #: The length of the step; 0 after a reset.
    elapsed_s: float
    #: What a real AP can know, by AP_KEYS.
    ap: dict[str, Array]
    #: What only the simulation knows, by ORACLE_KEYS.
    oracle: dict[str, Array]


def make_state(network: Network, time_s: float, elapsed_s: float, now: Array,
               before: Array) -> State:
    """The state from two messages, each with a row for each of COLUMNS."""
    values = dict(zip(COLUMNS, now - before * _TOTALS[:, None]))
    per_second = 1 / elapsed_s if elapsed_s > 0 else 0.0
    values["age_mean_s"] = values["age_area"] * per_second
    values["awake_fraction"] = (elapsed_s - values["asleep_s"]) * per_second
    return State(network, time_s, elapsed_s, {key: values[key] for key in AP_KEYS},
                 {key: values[key] for key in ORACLE_KEYS})
