# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison needs to know of a resolved scenario."""

import math
from typing import Any, Iterator

from common.units import parse_quantity

TWT_LISTEN_INTERVALS = {"nrf7002": 293, "siwx917": 586}  # as in TwtDeviceProfile
BACKGROUND = ("saturated", "tcp")  # types of traffic without a deadline
ANSWERED = ("request", "tcp")  # each implies a flow in the other direction
IRREGULAR = ("poisson", "gaming", "onoff")  # their packets may follow each other closely
VOICE_PERIOD = "20ms"  # as in TwtVoipTraffic


def read_quantity(text: Any) -> float:
    return (parse_quantity(str(text)) or (0.0, ""))[0]


class Scenario:
    def __init__(self, resolved: dict[str, Any]) -> None:
        self.resolved = resolved
        self.entries: list[dict[str, Any]] = resolved["stations"]
        self.count = sum(int(read_quantity(entry["count"])) for entry in self.entries)
        self.duration = read_quantity(resolved["duration"])
        self.block = read_quantity(resolved["block"])
        self.max_dbm = 30 + 10 * math.log10(read_quantity(resolved["radio"]["maxPower"]))
        self.width = round(read_quantity(resolved["radio"]["width"]) / 1e6)
        self.fades = self.get_word(resolved["channel"], "model") != "fixed"
        self.knows_channel = self.get_word(resolved["radio"], "knowledge") == "ideal"
        self.groups = resolved["groups"] if isinstance(resolved["groups"], list) else []
        self.restricted = any(self.get_flag(part, "restricted", False)
                              for part in [resolved, *self.groups])
        self.has_others = any(not self.uses_twt(entry) and read_quantity(entry["count"])
                              for entry in self.entries)
        self.numbers = range(1, len(self.entries) + 1)
        self.flows = [flow for number in self.numbers for _, flow in self.list_flows(number)]
        self.has_downlink = any(map(self.brings_downlink, self.flows))
        self.beacon_interval = read_quantity(resolved.get("beaconInterval", "102.4ms"))

    def get_listen_intervals(self, number: int) -> tuple[int, int]:
        """Those of an entry of stations: as given, and under TWT, where a chip may skip more."""
        entry = self.entries[number - 1]
        given = round(read_quantity(entry.get("listenInterval", self.resolved["listenInterval"])))
        device = entry.get("device", self.resolved.get("device", {}))
        device = device if isinstance(device, dict) else {"base": device}
        return given, given if given > 1 or not self.uses_twt(entry) else round(read_quantity(
            device.get("twtListenInterval",
                       TWT_LISTEN_INTERVALS.get(self.get_word(device, "base"), 1))))

    @staticmethod
    def get_word(part: dict[str, Any], key: str, default: object = "") -> str:
        return str(part.get(key, default)).strip().lower()

    def get_flag(self, part: dict[str, Any], key: str, default: bool) -> bool:
        return self.get_word(part, key, default) in ("true", "yes", "on", "1")

    def uses_twt(self, entry: dict[str, Any]) -> bool:
        return self.get_flag(entry, "twt", True)

    def list_flows(self, number: int) -> Iterator[tuple[str, dict[str, Any]]]:
        """Those of an entry of stations, from 1, each with its dotted key."""
        traffic = self.entries[number - 1]["traffic"]
        places = ({f".{place}": flow for place, flow in enumerate(traffic, 1)}
                  if isinstance(traffic, list) else {"": traffic})
        for place, flow in places.items():
            if self.get_word(flow, "type") != "none":
                yield f"stations.{number}.traffic{place}", flow

    def is_background(self, flow: dict[str, Any]) -> bool:
        return self.get_word(flow, "type") in BACKGROUND

    def brings_downlink(self, flow: dict[str, Any]) -> bool:
        return (self.get_word(flow, "direction") == "downlink"
                or self.get_word(flow, "type") in ANSWERED)

    def get_downlink_deadline(self, number: int) -> float:
        """The shortest of an entry of stations; infinite if it has none, and 0 for a transfer."""
        return min((read_quantity(flow.get("deadline"))
                    for _, flow in self.list_flows(number) if self.brings_downlink(flow)),
                   default=math.inf)

    def get_period(self, flow: dict[str, Any]) -> float:
        """0 if it has none."""
        return read_quantity(VOICE_PERIOD if self.get_word(flow, "type") == "voip"
                             else flow.get("period"))

    def can_batch(self, share: float) -> bool:
        """Whether a further burst may come within a share of some flow's deadline."""
        return any(0 < self.get_period(flow) < share * deadline
                   or self.get_word(flow, "type") in IRREGULAR
                   for flow in self.flows if (deadline := read_quantity(flow.get("deadline"))))

    def find_time_for(self, waits: int) -> float:
        """By which every flow has started, and seen so many of its periods or deadlines."""
        return max((read_quantity(flow.get("start")) + waits * max(
            self.get_period(flow), read_quantity(flow.get("deadline")),
            read_quantity(flow.get("on")) + read_quantity(flow.get("off")))
            for flow in self.flows), default=0)
