# SPDX-License-Identifier: GPL-2.0-only
"""Draws whole scenarios from a seed, and shrinks one that shows a fault."""

import copy
import random

WIDTHS = {"2.4GHz": (20, 20, 40), "5GHz": (20, 40, 80, 160), "6GHz": (20, 40, 80, 160)}
RUS = {20: ("26", "52", "106", "242"), 40: ("52", "106", "242", "484"),
       80: ("52", "242", "484", "996"), 160: ("106", "242", "996", "2x996")}
# Primary channels of any width, so that BSSs are on the same, overlapping or separate ones
CHANNELS = {"2.4GHz": (1, 1, 3, 11), "5GHz": (36, 36, 40, 64, 100), "6GHz": (1, 1, 5, 29, 101)}
CATEGORIES = ("BE", "BK", "VI", "VO")
# The traces that a scenario may name. The channel has the most stations, on four RUs.
FILES = {
    "traffic.csv": "time_s,bytes\n" + "".join(
        f"{0.021 * row:.3f},{(200, 9000, 1500)[row % 3]}\n" for row in range(40)),
    "channel.csv": "block,station,ru,gain\n" + "".join(
        f"{block},{station},{ru},{(10, 0.1, 2.5)[(block + station + ru) % 3]}\n"
        for block in range(0, 700, 70) for station in range(1, 10) for ru in range(1, 5))}


def is_light(seed):
    """Whether a seed has strong links, small flows and time to spare, so that all must arrive."""
    return seed % 3 == 0


class Draw:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.seed = seed
        self.light = is_light(seed)

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, share):
        return self.random.random() < share

    def some(self, share, **choices):
        """Each key with that probability, and then with one of its values."""
        return {key: self.pick(*values) for key, values in choices.items() if self.chance(share)}

    def radio(self, stock):
        band = self.pick(*WIDTHS)
        width = 20 if stock and band == "2.4GHz" else self.pick(*WIDTHS[band])
        radio = {"band": band, "width": f"{width}MHz",
                 "maxPower": self.pick("15dBm", "20dBm", "23dBm", "1W")}
        # No load is light on 26 tones, where a block carries one packet of 500 bytes.
        rus = [ru for ru in RUS[width] if ru != "26"][:2] if self.light else RUS[width]
        radio.update(self.some(0.4, ru=rus, streams=(1, 2, 3, 4), knowledge=("ideal", "measured")))
        radio.update(self.some(0.15, controlRate=("6Mbps", "12Mbps"), minPower=("0dBm", "-20dBm"),
                               maxErrorRate=(0.001, 0.1), powerLevels=(["1mW", "30mW"],)))
        return radio

    def channel(self):
        model = self.pick("fixed", "rayleigh", "rician", "fixed" if self.light else "discrete")
        if model == "discrete":
            return {"model": model}
        channel = {"model": model}
        if self.chance(0.75):
            channel["loss"] = f"{self.random.randint(50, 62 if self.light else 98)}dB"
        if model != "fixed":
            channel.update(self.pick({}, {"coherence": "3ms"}, {"doppler": "5Hz"},
                                     {"doppler": "40Hz", "coherenceBandwidth": "5MHz"}))
        return channel

    def flow(self):
        if self.light:
            flow = {"type": self.pick("cbr", "poisson"), "bytes": self.pick(20, 200, 1000),
                    "period": self.pick("33ms", "50ms", "97ms"), "deadline": "400ms",
                    "packetSize": self.pick(200, 500)}
        else:
            flow = self.pick(
                {"type": "bv", "rate": self.pick("200kbps", "4Mbps", "12Mbps")},
                {"type": self.pick("cbr", "poisson"), "bytes": self.pick(20, 200, 1500, 20000),
                 "period": self.pick("5ms", "20ms", "33ms", "100ms")},
                {"type": "bernoulli", "batch": 2, "probability": 0.2},
                {"type": self.pick("cbr1", "cbr2")},
                {"type": self.pick("saturated", "saturated", "none")})
            if flow["type"] not in ("saturated", "none"):
                flow.update(self.some(0.4, deadline=("10ms", "20ms", "100ms", "300ms"),
                                      packetSize=(100, 500, 1000, 2000)))
        flow.update(self.some(0.35, direction=("downlink",), ac=CATEGORIES))
        return flow

    def device(self):
        device = {"base": self.pick("ideal", "tgax", "esp32-c6")}
        device.update(self.some(0.2, maxMcs=(7, 9), powerError=("3dB",), drift=("500ppm",),
                                overhearCurrent=("60mA",)))
        return device

    def stations(self, channel, twt):
        placed = channel["model"] != "discrete" and "loss" not in channel
        entries = []
        for i in range(self.pick(1, 2, 2, 3)):
            entry = {"count": self.pick(1, 1, 2, 3),
                     "traffic": [self.flow() for _ in range(self.pick(1, 1, 2, 3))]}
            if not self.light:
                entry.update(self.some(0.25, buffer=(2, 5, 50), weight=(0.5, 3),
                                       averagePower=("0.1mW", "2mW", "1W")))
            entry.update(self.some(0.15, device=(self.device(),), battery=("220mAh",)))
            if placed:
                entry["position"] = [self.random.randint(1, 3 if self.light else 30), i]
            if twt and i > 0 and self.chance(0.35):
                entry["twt"] = False
            entries.append(entry)
        return entries

    def groups(self, block_ms):
        """Groups that share an interval, odd or round, and leave gaps that any device takes."""
        count = self.pick(1, 1, 2, 3)
        duration = self.pick(4, 5.12, 7.3, 10) if self.light else self.pick(
            block_ms + 0.3, block_ms + 1, 4, 5.12, 7.3, 20)
        slot = int(duration) + 3
        interval = count * slot + self.pick(11, 13.48, 17.333, 30, 61.7)
        groups = [{"offset": f"{i * slot}ms", "interval": f"{interval:g}ms",
                   "duration": f"{duration:g}ms"} for i in range(count)]
        if self.chance(0.25):
            groups[0].update({"restricted": True}, **self.some(0.4, uplinkTids=([5, 6],)))
        return groups

    def twt(self):
        block_ms = self.pick(1, 1, 1, 2, 2 if self.light else 3)
        allocator = {"type": self.pick("dpp", "dpp", "adaptive", "adaptive", "adaptive", "greedy",
                                       "round-robin", "greedy-buffer-unaware")}
        if allocator["type"] == "adaptive":
            allocator.update(self.some(0.5, objective=("bursts",)))
        keys = {"block": f"{block_ms}ms", "allocator": allocator}
        if self.chance(0.25):
            keys.update(groups="auto", **self.some(0.3, restricted=(True,), maxAwake=(0.2, 0.5)))
        else:
            keys.update(groups=self.groups(block_ms),
                        **self.some(0.3, grouping=("round-robin", "exhaustive")))
        keys.update(self.some(0.15, declare=("scs",), earlyEnd=(False,),
                              restrictedSupport=(0.5, 1), quietSupport=(1,),
                              protection=({"nav": False}, {"txopLimit": "1ms", "quiet": True})))
        return keys

    def add_rare_keys(self, scenario):
        radio, channel = scenario["radio"], scenario["channel"]
        radio.update(self.some(0.06, standard=("802.11be",)))
        scenario["stock"].update(self.some(0.12, ofdmaBytes=(200, 3000)))
        if channel["model"] == "rician":
            channel.update(self.some(0.3, kFactor=("0dB", "12dB")))
        if "protection" in scenario:
            scenario["protection"].update(self.some(0.4, lead=("500us", "2ms")))
        for group in scenario.get("groups", []):
            if "restricted" in group:
                group.update(self.some(0.3, downlinkTids=([6], [0, 5])))
        if "device" in scenario:
            scenario["device"].update(self.some(
                0.15, wakeTime=("0.3ms", "2ms"), wakeCurrent=("30mA",), minSleep=("2ms",),
                minDuration=("1ms",), voltage=("1.8V",), sleepCurrent=("10uA",),
                listenCurrent=("40mA",), rxCurrent=("90mA",)))
        if self.light:
            return
        if scenario.get("allocator", {}).get("type") == "dpp":
            scenario["allocator"].update(self.some(0.2, v=(0.01, 100), budget=("paper",)))
        if "position" in scenario["stations"][0]:
            channel.update(self.some(0.3, exponent=(2, 3.5), referenceLoss=("40dB", "50dB")))
        if channel["model"] == "discrete":
            channel.update(self.some(0.3, noise=(0.0001, 0.01)))
            if radio["width"] == "20MHz" and "ru" not in radio and self.chance(0.5):
                channel.update(model="trace", file="channel.csv")
            else:
                channel.update(self.some(0.3, gains=([1], [0.01, 30])))
        if self.chance(0.1):
            scenario["stations"][-1]["traffic"].append({"type": "trace", "file": "traffic.csv"})

    def agreements(self, most):
        """Of one interval or its double, so that the AP mostly has room for triggers."""
        interval = self.pick(40, 61.44, 100)
        return [{"interval": f"{interval * (1 + flow % 2):g}ms",
                 "duration": f"{self.pick(4, 5.12, 8) if self.light else self.pick(1, 2.5, 8)}ms",
                 **self.some(0.4, trigger=(True,), announced=(True,)),
                 **self.some(0.1, offset=("0ms", "17.5ms"))}
                for flow in range(min(self.pick(1, 1, 2, 8), most))]

    def add_real_stations(self, scenario):
        """Own agreements and radios, chips and kinds of power save."""
        radio = scenario["radio"]
        if scenario.get("powerSave") or self.chance(0.2):
            scenario["powerSave"] = self.pick(True, "dynamic", "uapsd")
            scenario["stock"].update(self.some(0.3, idleTimeout=("0ms", "5ms")))
        if "listenInterval" not in scenario:
            scenario.update(self.some(0.15, dtimPeriod=(2,), beaconInterval=("50TU", "150TU")))
        individual = scenario["access"] == "twt" and self.chance(0.45)
        if individual and self.chance(0.6):
            scenario["groups"] = []
            for key in ("maxAwake", "restricted"):
                scenario.pop(key, None)
        for entry in scenario["stations"]:
            entry.update(self.some(0.2, streams=range(1, radio.get("streams", 1) + 1),
                                   maxPower=("16dBm", "21dBm")))
            entry.update(self.some(0.03, width=("20MHz",)))
            if not self.light:
                entry.update(self.some(0.1, listenInterval=(2, 10), device=(
                    {"base": "nrf7002"}, {"base": "siwx917"})))
            if individual and entry.get("twt", True) and (
                    scenario["groups"] == [] or self.chance(0.5)):
                one = entry.get("device", {}).get("base") == "siwx917"
                entry["agreements"] = self.agreements(1 if one else 2 if self.light else 8)

    def scenario(self):
        access = self.pick(*["twt"] * 7, "edca", "edca-rts", "ofdma")
        channel = self.channel()
        scenario = {"duration": "1s" if self.light else self.pick("0.5s", "0.7s"),
                    "seed": self.seed, "access": access, "radio": self.radio(access != "twt"),
                    "channel": channel, "stations": self.stations(channel, access == "twt")}
        scenario.update(self.twt() if access == "twt" else self.some(0.2, txopLimit=("2ms",)))
        scenario.update(self.some(0.3, device=(self.device(),), powerSave=(True,)))
        scenario.update(self.some(0.15, listenInterval=(2, 3), sleep=(False,), dropBursts=(True,),
                                  rateManager=("ideal", "minstrel", "oracle")))
        scenario["stock"] = self.some(0.12, rtsThreshold=(500,), cwMin=(7, 63), amsdu=(True,),
                                      txPower=("12dBm",), powerMargin=("3dB",), hold=(0.3,),
                                      ofdmaUsers=(2, 9), triggeredOnly=(True,))
        self.add_rare_keys(scenario)
        self.add_real_stations(scenario)
        return scenario

    def links(self):
        """One of those scenarios on two or three links, without what those refuse."""
        scenario = self.scenario()
        while scenario["access"] == "ofdma" or scenario["channel"]["model"] != "fixed":
            scenario = self.scenario()
        radio = scenario["radio"]
        first = {key: radio.pop(key) for key in ("band", "width")}
        others = self.random.sample(sorted(set(WIDTHS) - {first["band"]}), self.pick(1, 2))
        radio["links"] = [first] + [{"band": band} for band in others]
        radio.pop("ru", None)
        scenario.pop("powerSave", None)
        groups = scenario.get("groups", [])
        periods = [] if groups == "auto" else list(groups)
        for entry in scenario["stations"]:
            entry.pop("width", None)
            periods += entry.get("agreements", [])
        for each in periods:
            each["link"] = self.random.randint(1, len(radio["links"]))
        return scenario

    def network(self):
        """Two or three of those scenarios side by side. Under a light load all are in range."""
        loss = self.pick({}, {"pathLoss": self.pick("residential", "enterprise"),
                              "rooms": {"origin": [-6, -6], "size": [12, 12], "columns": 3}})
        band = self.pick(*WIDTHS)
        aps = []
        while len(aps) < 2 + self.seed % 2:
            bss = self.scenario()
            radio, channel = bss["radio"], bss["channel"]
            if radio["band"] != band or channel["model"] in ("discrete", "trace"):
                continue
            for key in ("loss", "exponent", "referenceLoss"):
                channel.pop(key, None)
            radio["channel"] = self.pick(*CHANNELS[band])
            # What is often refused in one BSS would leave few networks to test.
            if self.chance(0.7):
                radio.pop("standard", None)
            for i, entry in enumerate(bss["stations"]):
                entry.pop("width", None)
                del entry.get("agreements", [])[1:]
                entry["traffic"] = [{"type": "none"} if flow["type"] == "none" else flow
                                    for flow in entry["traffic"]]
                entry.update(position=[self.random.randint(1, 3 if self.light else 12), i],
                             count=min(entry["count"], 2))
            del bss["duration"], bss["seed"]
            aps.append({**bss, "position": [len(aps) * (5 if self.light else self.pick(5, 40)), 0],
                        **self.some(0.3, coordination=("none", "restricted"), bssColor=(0, 7))})
        return {"duration": "1s" if self.light else "0.4s", "seed": self.seed, "channel": loss,
                "aps": aps}


def list_simpler(value):
    """Copies of a scenario, or of a part of one, that lack one key or entry."""
    if isinstance(value, (dict, list)):
        places = list(value) if isinstance(value, dict) else range(len(value))
        for place in places:
            if place not in ("duration", "seed") and (isinstance(value, dict) or len(value) > 1):
                simpler = copy.copy(value)
                del simpler[place]
                yield simpler
        for place in places:
            for part in list_simpler(value[place]):
                simpler = copy.copy(value)
                simpler[place] = part
                yield simpler


def shrink(scenario, fails):
    """Drops keys and entries for as long as the fault stays."""
    tried = 0
    while True:
        candidates = list(list_simpler(scenario))
        # What could not be dropped before seldom can now, so it is tried last.
        for i in range(len(candidates)):
            place = (tried + i) % len(candidates)
            if fails(candidates[place]):
                scenario, tried = candidates[place], place
                break
        else:
            return scenario
