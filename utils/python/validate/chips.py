# SPDX-License-Identifier: GPL-2.0-only
"""The published currents of the nRF7002 and the SiWx917, beside those of their profiles."""

from concurrent.futures import Executor
from typing import Any, NamedTuple, Optional

from .currents import measure


class Reading(NamedTuple):
    chip: str
    case: str
    published: float  # in microamperes
    fitted: Optional[str]  # the value of the profile that was chosen to match it
    scenario: dict[str, Any]
    station: dict[str, Any]


def agree(interval: str, duration: str, announced: bool = False) -> dict[str, Any]:
    return {"agreements": [{"interval": interval, "duration": duration, "announced": announced}]}


def exchange(period: str) -> dict[str, Any]:
    """A small packet each way."""
    return {"traffic": [{"type": "cbr", "bytes": 64, "period": period, "deadline": "200s",
                         "direction": direction} for direction in ("uplink", "downlink")]}


# The manual's validation chapter has the sources.
READINGS = (
    Reading("nrf7002", "Idle, 8.192 ms every 2.007 s", 450, "wakeTime", {},
            agree("2.007s", "8192us")),
    Reading("nrf7002", "A ping in 65.024 ms every 10.01 s", 504.57, None, {},
            agree("10.01s", "65024us") | exchange("10.01s")),
    Reading("siwx917", "Legacy power save, DTIM 10", 69.2, "wakeTime",
            {"access": "edca", "powerSave": True, "listenInterval": 10}, {}),
    Reading("siwx917", "Idle, announced, 8.192 ms every 1.049 s", 39.54, "twtBeaconLead", {},
            agree("1048576us", "8192us", True)),
    Reading("siwx917", "A packet each way, 24.576 ms every 61.44 s", 37.29, None, {},
            agree("61.44s", "24576us", True) | exchange("61.44s")))


def compare_reading(reading: Reading) -> list[str]:
    ours = 1e3 * measure({
        "duration": "1200s", "device": reading.chip, "radio": {"maxPower": "15dBm"},
        "channel": {"model": "fixed"}, **reading.scenario,
        "stations": [{"traffic": {"type": "none"}, **reading.station}]})
    return [reading.chip, reading.case, f"{reading.published:.1f}", f"{ours:.1f}",
            f"{reading.fitted} fitted" if reading.fitted
            else f"{ours / reading.published - 1:+.0%}"]


def compare_chips(pool: Executor) -> list[list[str]]:
    return [["Chip", "Case", "Published", "Ours", "Difference"],
            *pool.map(compare_reading, READINGS)]
