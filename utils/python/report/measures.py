# SPDX-License-Identifier: GPL-2.0-only
"""What the report calls the numbers of a summary, and which of them it shows."""

from typing import Iterable

from common.summary import ENERGY_PER_BIT
from common.text import printable

NAMES = {
    "goodput_bps": "Goodput", "timely_pps": "Timely packets/s",
    "weighted_timely_pps": "Weighted timely packets/s",
    "burst_goodput_pps": "Packets/s in whole bursts", "timely_bursts_per_s": "Timely bursts/s",
    "delay_p99_s": "99th percentile of delay", "age_mean_s": "Mean age of information",
    "age_peak_s": "Peak age of information", "fairness": "Fairness",
    "mean_awake_fraction": "Time awake", "energy_per_timely_j": "Energy per timely packet",
    "energy_per_goodput_j": "Energy per packet of whole bursts", ENERGY_PER_BIT: "Energy per bit",
    "wakes_per_s": "Wakes a second", "shortest_battery_days": "Shortest battery life"}
# Those that only a sweep shows
OTHER_NAMES = {
    "triggered_fraction": "Data frames sent on a trigger", "background_pps": "Background packets/s",
    "deadline_timely_fraction": "Timely share of packets with deadlines",
    "deadline_delay_p99_s": "99th percentile of delay, of packets with deadlines",
    "restricted_periods": "Restricted periods", "late_start_fraction": "Late starts",
    "start_delay_mean_s": "Mean delay of a start", "start_delay_max_s": "Longest delay of a start",
    "reserved_fraction": "Time reserved", "reserved_before_fraction": "Time reserved before starts"}
SETTINGS = ("start_s", "duration_s")  # numbers of a summary that measure nothing
# Applications have no bursts or weights, so for a program these only repeat others.
OF_SCENARIOS = ("weighted_timely_pps", "burst_goodput_pps", "timely_bursts_per_s",
                "energy_per_goodput_j")
OF_DEADLINES = ("late", "deadline_s", "deadline_timely_fraction", "deadline_delay_p99_s")


class Wording:
    def __init__(self, program: bool, deadlines: bool) -> None:
        self.program = program
        self.deadlines = deadlines

    def adapt(self, text: str) -> str:
        """For our own text only. Without deadlines, all that arrives is counted as timely."""
        return text if self.deadlines else (
            text.replace("timely", "received").replace("Timely", "Received"))

    def name(self, key: str) -> str:
        known = NAMES.get(key) or OTHER_NAMES.get(key)
        return self.adapt(known) if known else printable(key)

    def select(self, keys: Iterable[str]) -> list[str]:
        return [key for key in keys if key not in SETTINGS
                and not (self.program and key in OF_SCENARIOS)
                and (self.deadlines or key not in OF_DEADLINES)]
