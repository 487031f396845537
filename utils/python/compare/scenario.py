# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison needs to know of a resolved scenario."""

import math
from collections import Counter
from typing import Any, Iterable, Iterator

from common.units import parse_quantity

TWT_LISTEN_INTERVALS = {"nrf7002": 293, "siwx917": 586}  # as in TwtDeviceProfile
BACKGROUND = ("saturated", "tcp")  # types of traffic without a deadline
ANSWERED = ("request", "tcp")  # each implies a flow in the other direction
IRREGULAR = ("poisson", "gaming", "onoff")  # their packets may follow each other closely
VOICE_PERIOD = "20ms"  # as in TwtVoipTraffic


def read_quantity(text: Any) -> float:
    return (parse_quantity(str(text)) or (0.0, ""))[0]


def merge(common: Any, own: Any) -> Any:
    if not (isinstance(common, dict) and isinstance(own, dict)):
        return own
    return {**common, **{key: merge(common.get(key), value) for key, value in own.items()}}


def list_bsss(resolved: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The whole scenario of each BSS, by what the dotted keys of its own begin with."""
    return {f"aps.{number}.": merge(resolved, entry)
            for number, entry in enumerate(resolved.get("aps", []), 1)} or {"": resolved}


def list_groups(bss: dict[str, Any]) -> list[dict[str, Any]]:
    return bss["groups"] if isinstance(bss["groups"], list) else []


class Scenario:
    def __init__(self, resolved: dict[str, Any], twt: tuple[str, ...] = ("access=twt",)) -> None:
        """twt has the settings that make it run under TWT."""
        self.resolved = resolved
        self.twt = twt
        self.bsss = list_bsss(resolved)
        bsss = self.bsss.values()
        places = [(f"{prefix}stations.{number}", bss, entry) for prefix, bss in self.bsss.items()
                  for number, entry in enumerate(bss["stations"], 1)]
        self.keys = [key for key, _, _ in places]
        # Those of all BSSs, each with what it takes from its BSS
        self.entries: list[dict[str, Any]] = [
            {**{key: bss[key] for key in ("listenInterval", "device", "beaconInterval")
                if key in bss}, **entry,
             **({} if bss.get("access", "twt") == "twt" else {"twt": False})}
            for _, bss, entry in places]
        on_channel: Counter[tuple[float, float]] = Counter()
        for _, bss, entry in places:
            on_channel[read_quantity(bss["radio"].get("band")),
                       read_quantity(bss["radio"].get("channel"))] += self.count_stations(entry)
        self.count = max(on_channel.values())  # of the stations that may contend with each other
        self.duration = read_quantity(resolved["duration"])
        self.block = max(read_quantity(bss["block"]) for bss in bsss)
        self.max_dbm = 30 + 10 * math.log10(min(read_quantity(bss["radio"]["maxPower"])
                                                for bss in bsss))
        self.width = round(max(read_quantity(bss["radio"]["width"]) for bss in bsss) / 1e6)
        self.fades = any(self.get_word(bss["channel"], "model") != "fixed" for bss in bsss)
        self.knows_channel = any(self.get_word(bss["radio"], "knowledge") == "ideal"
                                 for bss in bsss)
        self.with_twt = {prefix: bss for prefix, bss in self.bsss.items()
                         if bss.get("access", "twt") == "twt"}
        self.groups = [group for bss in self.with_twt.values() for group in list_groups(bss)]
        self.restricted = any(self.get_flag(part, "restricted", False)
                              for part in [*self.with_twt.values(), *self.groups])
        self.has_others = any(not self.uses_twt(entry) and self.count_stations(entry)
                              for entry in self.entries)
        self.numbers = range(1, len(self.entries) + 1)
        self.flows = [flow for number in self.numbers for _, flow in self.list_flows(number)]
        self.has_downlink = any(map(self.brings_downlink, self.flows))
        self.beacon_interval = max(map(self.get_beacon_interval, self.numbers))

    def reach(self, settings: Iterable[str]) -> tuple[str, ...]:
        """The settings, each followed by the same for any AP whose own key would go before it."""
        return tuple(dict.fromkeys(each for setting in settings for each in (setting, *(
            f"aps.{number}.{setting}"
            for number, entry in enumerate(self.resolved.get("aps", []), 1)
            if setting.partition("=")[0].partition(".")[0] in entry))))

    def list_kinds(self) -> list[list[int]]:
        """The entries of stations, of which several APs' go together if they have one name."""
        kinds: dict[object, list[int]] = {}
        for number, entry in enumerate(self.entries, 1):
            kind = (str(entry["name"]), self.uses_twt(entry)) if len(self.bsss) > 1 else number
            kinds.setdefault(kind, []).append(number)
        return list(kinds.values())

    @staticmethod
    def count_stations(entry: dict[str, Any]) -> int:
        return int(read_quantity(entry["count"]))

    def get_beacon_interval(self, number: int) -> float:
        """Of the AP of an entry of stations."""
        return read_quantity(self.entries[number - 1].get("beaconInterval", "102.4ms"))

    def get_listen_intervals(self, number: int) -> tuple[int, int]:
        """Those of an entry of stations: as given, and under TWT, where a chip may skip more."""
        entry = self.entries[number - 1]
        given = round(read_quantity(entry["listenInterval"]))
        device = entry.get("device", {})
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
                yield f"{self.keys[number - 1]}.traffic{place}", flow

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
