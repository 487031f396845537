# SPDX-License-Identifier: GPL-2.0-only
"""The settings of stock Wi-Fi that the search may change, and where it starts."""

import json
import math
import re
import sys
from dataclasses import dataclass
from typing import Iterator, Sequence

from .aims import Means
from .scenario import Scenario

Option = tuple[str, ...]  # settings, as --set takes them
Rival = tuple[int, ...]  # an option of each knob, by its place

CATEGORIES = ("BK", "BE", "VI", "VO")
# With more entries of stations than this, the access categories of all move together.
MOST_ENTRIES = 4
# Above a control packet and below a full one; above a few full ones; above any A-MPDU
RTS_THRESHOLDS = (500, 5000, 1_000_000)
TXOP_LIMITS = ("512us", "1024us", "1504us", "3008us", None, "8160us")  # None allows one PPDU
HOLDS = (0.3, 0.6, 0.9)  # shares of the deadline
POWER_SAVE = ("powerSave=true", "powerSave=dynamic", "powerSave=uapsd")
IDLE_TIMEOUTS = (None, "10ms", "2ms")  # None is the device's own
LISTEN_SHARES = (0.98, 0.5)  # of a downlink deadline, within which a station hears a beacon
BEACON_SHARES = (0.97, 0.75, 0.5)  # of the shortest such deadline, as the beacon interval
TU = 1024e-6
LEAST_BEACON_TUS = 10
POWER_STEPS_DB = (3, 6, 9, 12, 15, 18, 21, 24, 27, 30)


@dataclass(frozen=True)
class Knob:
    options: Sequence[Option]
    start: int = 0
    steps: Sequence[int] = ()  # to the neighbours of an option; if empty, all others are

    def list_neighbours(self, place: int) -> list[int]:
        near = [place + step for step in self.steps] or range(len(self.options))
        return [other for other in near if other != place and 0 <= other < len(self.options)]


def spell(key: str, values: Sequence[object]) -> list[Option]:
    """None leaves the key as the scenario has it."""
    return [() if value is None else (f"{key}={value}",) for value in values]


def sleeps(settings: Option) -> bool:
    return any(setting in POWER_SAVE for setting in settings)


def make_category_knob(scenario: Scenario, numbers: Sequence[int], urgent: bool) -> Knob:
    """Moves the flows of some entries up or down together. If urgent, it starts at the top."""
    def shift(by: int) -> Iterator[str]:
        for key, flow in (each for number in numbers for each in scenario.list_flows(number)):
            own = CATEGORIES.index(scenario.get_word(flow, "ac", "BE").upper())
            stays = by > 0 and scenario.is_background(flow)
            if not stays and (new := min(max(own + by, 0), len(CATEGORIES) - 1)) != own:
                yield f"{key}.ac={CATEGORIES[new]}"

    options = list(dict.fromkeys(tuple(shift(by)) for by in range(-3, 4)))
    return Knob(options, len(options) - 1 if urgent else options.index(()), (-1, 1))


def make_listen_knob(scenario: Scenario, numbers: Sequence[int]) -> Knob:
    """A station in power save may skip as many beacons as it does under TWT. But only a beacon
    tells it of its downlink, so it starts with as many as that flow's deadline allows."""
    def fit(share: float) -> Iterator[str]:
        for number in numbers:
            given, most = scenario.get_listen_intervals(number)
            deadline = scenario.get_downlink_deadline(number)
            beacons = max(int(min(share * deadline / scenario.get_beacon_interval(number), most)),
                          1)
            if beacons != given:
                yield f"{scenario.keys[number - 1]}.listenInterval={beacons}"

    # The last is for a downlink that the station fetches as it sends, and so needs no beacon.
    options = [tuple(fit(share)) for share in (*LISTEN_SHARES, sys.float_info.max)]
    return Knob(list(dict.fromkeys(options)))


def make_beacon_knob(scenario: Scenario) -> Knob:
    """Beacons that come within the shortest downlink deadline let its stations sleep too. The
    others skip the extra ones."""
    def fit(tus: int) -> Iterator[str]:
        yield f"beaconInterval={tus}TU"
        for number in scenario.numbers:
            usual = scenario.get_listen_intervals(number)[1] * scenario.get_beacon_interval(number)
            needed = LISTEN_SHARES[0] * scenario.get_downlink_deadline(number)
            beacons = max(min(round(usual / tus / TU), int(min(needed, 2 * usual) / tus / TU)), 1)
            yield f"{scenario.keys[number - 1]}.listenInterval={beacons}"

    shortest = min(scenario.get_downlink_deadline(each) or math.inf for each in scenario.numbers)
    shares = BEACON_SHARES if LISTEN_SHARES[0] * shortest < scenario.beacon_interval else ()
    intervals = dict.fromkeys(int(share * shortest / TU) for share in shares)
    return Knob([(), *(tuple(fit(tus)) for tus in intervals if tus >= LEAST_BEACON_TUS)])


def make_knobs(scenario: Scenario) -> dict[str, Knob]:
    windows = [2 ** power - 1 for power in range(2, 11)]
    window = max(15, 2 ** math.ceil(math.log2(scenario.count)) - 1)  # a slot for each station
    narrowest_rus = 9 * scenario.width // 20
    knobs = {
        "access": Knob([("access=edca-rts",), ("access=edca",), *(
            ("access=edca-rts", f"stock.rtsThreshold={size}") for size in RTS_THRESHOLDS),
            ("access=ofdma", "stock.triggeredOnly=true"),
            ("access=ofdma", "stock.triggeredOnly=false")]),
        "powerSave": Knob([("powerSave=false",), *((mode,) for mode in POWER_SAVE[::2]), *(
            ("powerSave=dynamic", *timeout)
            for timeout in spell("stock.idleTimeout", IDLE_TIMEOUTS))]),
        "cwMin": Knob(spell("stock.cwMin", windows), windows.index(min(window, 1023)),
                      (-2, -1, 1, 2)),
        "txopLimit": Knob(spell("txopLimit", TXOP_LIMITS),
                          TXOP_LIMITS.index("1504us" if scenario.restricted else None),
                          (-2, -1, 1)),
        "amsdu": Knob(spell("stock.amsdu", [None, "true"])),
        "dropBursts": Knob(spell("dropBursts", ["true", "false"])),
        "ofdmaUsers": Knob(spell("stock.ofdmaUsers", [1, 2, None, narrowest_rus]), 2),
        "ofdmaBytes": Knob(spell("stock.ofdmaBytes", [None, 1, 6000]))}
    if not scenario.restricted:  # whose comparison does not count energy
        knobs["powerMargin"] = Knob(spell("stock.powerMargin", ["2dB", "0dB", "5dB", None]))
        knobs["txPower"] = Knob(spell("stock.txPower", [None, *(
            f"{round(scenario.max_dbm) - step}dBm" for step in POWER_STEPS_DB)]), 0, (-1, 1, 3))
        if scenario.can_batch(HOLDS[-1]):
            knobs["hold"] = Knob(spell("stock.hold", [None, *HOLDS]))
    # A constant MCS is chosen against noise alone, which neighbours may add to.
    if scenario.fades or len(scenario.bsss) > 1:
        knobs["rateManager"] = Knob(spell("rateManager", [
            *["oracle"] * (scenario.fades and scenario.knows_channel), "constant", "ideal",
            *["minstrel"] * (len(scenario.bsss) > 1)]))
    kinds = scenario.list_kinds()
    for some in kinds if len(kinds) <= MOST_ENTRIES else [[*scenario.numbers]]:
        urgent = scenario.restricted and scenario.uses_twt(scenario.entries[some[0] - 1])
        knobs[f"ac {some[0]}"] = make_category_knob(scenario, some, urgent)
        if not scenario.restricted:
            knobs[f"listen {some[0]}"] = make_listen_knob(scenario, some)
    if not scenario.restricted:  # last, since its listen intervals replace the others
        knobs["beacons"] = make_beacon_knob(scenario)
    return knobs


def list_spellings(key: str) -> list[str]:
    """By which a user may have set a key of one AP's, or of the scenario, for all APs."""
    general = re.sub(r"^aps\.\d+\.", "", key.lower())
    return [general, f"aps.{general}", f"aps.*.{general}"]


class Space:
    """All rivals. A key that the user has set keeps that value."""

    def __init__(self, scenario: Scenario, user_settings: Sequence[str]) -> None:
        self.knobs = make_knobs(scenario)
        self.restricted = scenario.restricted
        self._reach = scenario.reach
        self.has_downlink = scenario.has_downlink
        given = {setting.partition("=")[0].lower() for setting in user_settings}
        if "beaconinterval" in given and "beacons" in self.knobs:
            self.knobs["beacons"] = Knob([()])
        keys = {setting.partition("=")[0] for knob in self.knobs.values()
                for option in knob.options for setting in option}
        self.fixed = sorted(key for key in keys if {key.lower(), *list_spellings(key)} & given)
        # What the file sets by hand must not hold the rival back.
        self._resets = []
        bsss = scenario.bsss.values()
        if any(bss.get("stock") for bss in bsss) and "stock" not in given:
            stock = scenario.resolved.get("stock", {})
            kept = {key: value for key, value in stock.items() if f"stock.{key}".lower() in given}
            self._resets += [f"stock={json.dumps(kept)}"] * any(
                bss.get("stock", {}) != kept for bss in bsss)
        if any("rateManager" in bss for bss in bsss) and "ratemanager" not in given:
            self._resets += ["rateManager=constant"] * ("rateManager" not in self.knobs)

    def list_settings(self, rival: Rival) -> Option:
        return self._reach(self._list_own(rival))

    def _list_own(self, rival: Rival) -> Option:
        settings = self._resets + [
            setting for knob, place in zip(self.knobs.values(), rival)
            for setting in knob.options[place] if setting.partition("=")[0] not in self.fixed]
        if "access=ofdma" in settings or not sleeps(tuple(settings)):
            settings = [each for each in settings
                        if ".listenInterval=" not in each and "beaconInterval=" not in each]
        if "access=ofdma" in settings:  # stations in power save cannot be triggered
            return tuple("powerSave=false" if each in POWER_SAVE else each for each in settings
                         if not each.startswith("stock.idleTimeout"))
        return tuple(each for each in settings if not each.startswith("stock.ofdma"))

    def sleeps(self, rival: Rival, means: Means) -> bool:
        return sleeps(self.list_settings(rival))

    def wake(self, rival: Rival) -> Rival:
        return tuple(0 if name == "powerSave" else place for name, place in zip(self.knobs, rival))

    def count_power_steps(self, rival: Rival) -> int:
        """By which its stations' power is limited."""
        return dict(zip(self.knobs, rival)).get("txPower", 0)

    def _find(self, *settings: str) -> Rival:
        """The knobs' starts, but for the earliest option of each that has one of the settings."""
        return tuple(next((place for place, option in enumerate(knob.options)
                           if set(option) & set(settings)), knob.start)
                     for knob in self.knobs.values())

    def list_starts(self) -> list[Rival]:
        sleeping = [] if self.restricted else ["powerSave=true"]
        widest = self.knobs["ofdmaUsers"].options[-1]
        quiet = "stock.cwMin=7"  # for a channel on which few contend at a time
        triggered = ("stock.triggeredOnly=true", quiet)
        # These differ from polling mainly in how they fetch the downlink.
        fetching = [self._find("access=edca", "stock.idleTimeout=2ms"),
                    self._find("access=edca", "powerSave=uapsd")]
        beacons = self.knobs["beacons"].options[1:] if sleeping else []
        fetching += [self._find("access=edca", "powerSave=uapsd", option[0]) for option in beacons]
        if beacons and "hold" in self.knobs:
            # Where both ends send often, each uplink frame fetches the downlink.
            fetching += [self._find("access=edca", "powerSave=uapsd", f"stock.hold={HOLDS[0]}"),
                         self._find("access=edca", "powerSave=uapsd", f"stock.hold={HOLDS[-1]}",
                                    beacons[0][0])]
        return [self._find(*sleeping), self._find("access=edca", *sleeping),
                *(fetching if sleeping and self.has_downlink else []),
                self._find("access=edca", quiet, *sleeping), self._find(),
                self._find("access=edca"), self._find(*triggered), self._find(*triggered, *widest)]

    def list_neighbours(self, rival: Rival) -> Iterator[tuple[int, Rival]]:
        """The rivals that differ in one knob, each after that knob's place."""
        triggered = "access=ofdma" in self.list_settings(rival)
        for index, knob in enumerate(self.knobs.values()):
            for place in knob.list_neighbours(rival[index]):
                other = (*rival[:index], place, *rival[index + 1:])
                # OFDMA is slow to simulate, so it is followed up only if a start has done well.
                if triggered or "access=ofdma" not in self.list_settings(other):
                    yield index, other
