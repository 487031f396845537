# SPDX-License-Identifier: GPL-2.0-only
"""What must hold of every scenario, on random ones. A failure is shrunk to one line of JSON.

TWT_PROPERTY_SEEDS and TWT_PROPERTY_FIRST choose the seeds, and TWT_PROPERTY_SHRINK=0 saves time.
"""

import copy
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from random_scenarios import FILES, Draw, is_light, shrink
from support import OUTCOMES, PROGRAM, has_links, read_csv

ADVANCE = 0.095  # seconds of its power budget that a station may spend ahead
CHIPS_MCS = {"esp32-c6": 9, "nrf7002": 7, "siwx917": 7}
FEW = 10  # packets, which chance or the end of a run may add or take


class Fault(Exception):
    """The name of a property that does not hold, and how."""


def require(holds, name, *details):
    if not holds:
        raise Fault(name, *details)


def call(command, scenario):
    """The summary or the plan, with the grants of a run; None if the scenario is refused."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        for name, text in {**FILES, "in.json": json.dumps(scenario)}.items():
            Path(folder, name).write_text(text)
        options = ["--trace"] if command == "run" else []
        try:
            done = subprocess.run([PROGRAM, command, "in.json", "--out=out", *options], cwd=folder,
                                  capture_output=True, text=True, timeout=900)
        except subprocess.TimeoutExpired:
            raise Fault("ends") from None
        if done.returncode == 2:
            require(re.fullmatch(r"twt: in\.json.*; .*\n", done.stderr) and not out.exists(),
                    "clear refusal", done.stderr)
            return None
        require((done.returncode, done.stderr) == (0, ""), "exit", done.returncode,
                done.stderr[:300])
        if command == "plan":
            return json.loads((out / "plan.json").read_text())
        return {**json.loads((out / "summary.json").read_text()),
                "grants": read_csv(out / "allocations.csv")}


def list_flows(summary):
    return [(station, flow) for station in summary["stations"]
            for flow in station.get("flows", [station])]


def list_entries(scenario):
    """An entry for each station."""
    return [{**entry, "count": 1} for entry in scenario["stations"]
            for _ in range(entry.get("count", 1))]


def is_saturated(scenario):
    return any(flow.get("type") == "saturated" for entry in scenario["stations"]
               for flow in entry.get("traffic", []))


def count_ended(flow):
    return flow["generated"] - flow["queued"]


def find_notes(summary, station, words):
    """The notes with some words that name a station, or leave it among too many to name."""
    number = station["id"]
    names = rf"^station {number}\b|\(likewise (stations? ([\d, ]+ )?{number}\b|\d+ more)"
    return [note for note in summary["notes"] if re.search(words, note) and re.search(names, note)]


def check_sums(summary):
    for station, flow in list_flows(summary):
        require(sum(flow[name] for name in OUTCOMES) == flow["generated"], "counts", station["id"])
    for station in summary["stations"]:
        for name in OUTCOMES:
            require(sum(flow[name] for flow in station.get("flows", [station])) == station[name],
                    "counts", station["id"], name)
        parts = [station[f"energy_{name}_j"]
                 for name in ("sleep", "waking", "listening", "receiving", "sending")]
        require(min(parts) >= 0 and abs(sum(parts) / station["energy_j"] - 1) < 1e-6, "energy",
                station["id"], parts)
        require(-1e-9 <= station["awake_fraction"] <= 1 + 1e-9, "energy", station["id"], "awake")


def check_light_load(summary):
    # A plan may use up a deadline, so that one frame which a neighbour spoils costs a period's.
    allowed = 0.25 if "aps" in summary else 0.05
    for station, flow in list_flows(summary):
        # What was offered in the first half has had longer than its deadline.
        require(flow["timely"] >= count_ended(flow) - 1 - int(allowed * flow["generated"])
                and flow["timely"] >= flow["generated"] // 2 - 2, "light load", station["id"], flow)


def check_notes(summary):
    for station, flow in list_flows(summary):
        require(count_ended(flow) < FEW or flow["timely"] >= 0.1 * count_ended(flow)
                or find_notes(summary, station, "lost|missed"), "starvation", station["id"])
    for note in summary["notes"]:
        if match := re.match(r"station (\d+) .*?(\d+) of (\d+) (?:up|down)link packets", note):
            station = summary["stations"][int(match[1]) - 1]
            counts = [(count_ended(flow) - flow["timely"], count_ended(flow)) if flow["timely"]
                      else (int(match[3]),) * 2 for flow in station.get("flows", [station])]
            require((int(match[2]), int(match[3])) in counts, "true note", note)
            require("averagePower" not in note
                    or station["average_power_w"] > 0.8 * station["power_budget_w"],
                    "true note", note)
            if spent := re.search(r"spent (\d+)% of a power budget", note):
                share = station["average_power_w"] / station["power_budget_w"]
                require(abs(100 * share - int(spent[1])) <= 1, "true note", note)
            require("no TWT agreement" not in note or station["group"] is None, "true note", note)


def check_limits(scenario, summary):
    seconds = summary["duration_s"]
    alone = all(station["group"] for station in summary["stations"])
    for station, entry in zip(summary["stations"], list_entries(scenario)):
        asked = entry.get("agreements", []) if summary["access"] == "twt" else []
        require(len(station.get("agreements", [])) == len(asked)
                or find_notes(summary, station, "agreement|lost its AP"),
                "agreements", station["id"])
        if station["group"] is None:
            continue
        allowed = 1.02 * station["power_budget_w"] * (seconds + ADVANCE) / seconds
        require(station["average_power_w"] <= allowed or find_notes(summary, station, "budget"),
                "budget", station["id"], station["average_power_w"])
        # The run may hold one period more than its share, and others may keep a member waiting.
        group = summary["groups"][station["group"] - 1]
        cap = scenario.get("maxAwake", 1) + (group["duration_s"] + 0.01) / seconds
        require(station["awake_fraction"] <= cap or not scenario.get("sleep", True)
                or (not alone and find_notes(summary, station, "cap")),
                "cap", station["id"], station["awake_fraction"])
        device = entry.get("device", scenario.get("device", {}))
        eht = scenario.get("radio", {}).get("standard") == "802.11be"
        highest = device.get("maxMcs", CHIPS_MCS.get(device.get("base"), 13 if eht else 11))
        require(all(int(grant["mcs"]) <= highest for grant in summary["grants"]
                    if int(grant["station"]) == station["id"]), "maxMcs", station["id"])


def pin_plan(scenario, summary):
    """The scenario with the groups and members that it ran with."""
    pinned = {key: value for key, value in scenario.items()
              if key not in ("maxAwake", "restricted", "declare")}
    pinned["grouping"] = "fixed"
    pinned["groups"] = [
        {"offset": f"{round((group['first_start_s'] - summary['start_s']) * 1e6)}us",
         "interval": f"{round(group['interval_s'] * 1e6)}us",
         "duration": f"{round(group['duration_s'] * 1e6)}us",
         **({"restricted": True, "uplinkTids": group["uplink_tids"],
             "downlinkTids": group["downlink_tids"]} if group.get("restricted") else {})}
        for group in summary["groups"]]
    pinned["stations"] = [entry if "agreements" in entry
                          else {**entry, "group": station["group"] or 1}
                          for entry, station in zip(list_entries(scenario), summary["stations"])]
    return pinned


def check_prediction(scenario, summary):
    """The slotted engine has no contention and no failures, so it must match where those do not
    decide."""
    fades = scenario.get("channel", {}).get("model") != "fixed"
    if (not all(station["group"] or "agreements" in station for station in summary["stations"])
            or "declare" in scenario
            or (fades and scenario.get("radio", {}).get("knowledge") == "measured")):
        return
    plan = call("plan", pin_plan(scenario, summary))
    require(plan, "prediction", "the plan that ran is refused")
    if any("figures are too good" in note for note in plan["notes"]):
        return
    predicted, measured = plan["predicted_pps"], summary["weighted_timely_pps"]
    slack = 3 * FEW / summary["duration_s"]
    require(0.7 * predicted - slack <= measured <= 1.3 * predicted + slack, "prediction",
            predicted, measured)


def check_more_room(scenario, summary):
    if "declare" in scenario:
        return  # its groups change during the run
    before = pin_plan(scenario, summary) if summary["groups"] else scenario
    roomier = copy.deepcopy(before)
    key, value = (("buffer", 1000), ("averagePower", "2W"))[scenario["seed"] // 3 % 2]
    for entry in roomier["stations"]:
        entry[key] = value
    if "loss" in roomier.get("channel", {}):
        roomier["channel"]["loss"] = f"{int(roomier['channel']['loss'][:-2]) - 6}dB"
    # A saturated flow takes whatever room there is, and a long queue sends only stale packets.
    if is_saturated(scenario) or not all(station["group"] for station in summary["stations"]):
        for entry, own in zip(roomier["stations"], before["stations"]):
            entry.pop("buffer", None)
            entry.update({"buffer": own["buffer"]} if "buffer" in own else {})
    after = call("run", roomier)
    require(after, "more room", "it is refused")
    bursts = scenario.get("allocator", {}).get("objective") == "bursts"
    measure = "burst_goodput_pps" if bursts else "weighted_timely_pps"
    require(after[measure] >= 0.7 * summary[measure] - 3 * FEW / summary["duration_s"],
            "more room", key, summary[measure], after[measure])


def check_network(scenario, summary):
    """Each BSS is held to what does not depend on having the air to itself."""
    for entry, ap in zip(scenario["aps"], summary["aps"]):
        own = [station for station in summary["stations"] if station["ap"] == ap["id"]]
        require(len(own) == len(list_entries(entry)), "stations", ap["id"])
        for name in ("generated", *OUTCOMES):
            require(ap[name] == sum(station[name] for station in own), "totals", ap["id"], name)
        require(all(summary["groups"][station["group"] - 1]["ap"] == ap["id"]
                    for station in own if station["group"]), "groups", ap["id"])
        named = {int(number) for note in ap["notes"]
                 for number in re.findall(r"\bstation (\d+)", note)}
        require(named <= {station["id"] for station in own}, "true note", ap["id"], named)
    check_notes({**summary, "notes": [note for ap in summary["aps"] for note in ap["notes"]]})


def find_fault(scenario, light):
    """The first fault; "refused" or None if there is none."""
    try:
        summary = call("run", scenario)
        if summary is None:
            return "refused"
        check_sums(summary)
        if light:
            check_light_load(summary)
        if "aps" in scenario:
            check_network(scenario, summary)
            return None
        check_notes(summary)
        if "links" in scenario.get("radio", {}):
            return None  # the further checks are for one radio, and need the slotted engine
        check_limits(scenario, summary)
        check_prediction(scenario, summary)
        if scenario["seed"] % 3 == 1:
            check_more_room(scenario, summary)
    except Fault as fault:
        return fault
    return None


def is_like(fault, other):
    return isinstance(other, Fault) and other.args[0] == fault.args[0]


def keeps_load_light(scenario, drawn):
    """Shrinking drops keys, and the defaults of some are no light load."""
    if "aps" in drawn:
        return all(keeps_load_light({"channel": {}, **bss}, drawn["aps"][0])
                   for bss in scenario.get("aps", []))
    flows = [flow for entry in scenario.get("stations", []) for flow in entry.get("traffic", [{}])]
    return (all(key in scenario for key in ("channel", "groups") if key in drawn)
            and "model" in scenario["channel"]
            and all("deadline" in flow and "packetSize" in flow for flow in flows))


class PropertyTest(unittest.TestCase):
    def test_random_scenarios(self):
        self.check(Draw.scenario, 12)

    def test_random_networks(self):
        self.check(Draw.network, 6)

    @unittest.skipUnless(has_links(), "this release has no multi-link operation")
    def test_random_links(self):
        self.check(Draw.links, 12)

    def check(self, draw, count):
        first = int(os.environ.get("TWT_PROPERTY_FIRST", 1))
        seeds = range(first, first + int(os.environ.get("TWT_PROPERTY_SEEDS", count)))
        refused = 0
        for seed in seeds:
            with self.subTest(seed=seed):
                drawn, light = draw(Draw(seed)), is_light(seed)
                fault = find_fault(drawn, light)
                refused += fault == "refused"
                if isinstance(fault, Fault):
                    self.fail(self.describe(drawn, light, fault))
        print(f"{len(seeds)} seeds, of which {refused} were refused")
        self.assertLess(refused, 0.25 * len(seeds) + 2, "too few scenarios are valid to test much")

    @staticmethod
    def describe(drawn, light, fault):
        def fails(scenario):
            return ((not light or keeps_load_light(scenario, drawn))
                    and is_like(fault, find_fault(scenario, light)))

        small = shrink(drawn, fails) if os.environ.get("TWT_PROPERTY_SHRINK") != "0" else drawn
        return f"{fault.args}\n{json.dumps(small, separators=(',', ':'))}"

    def test_a_fault_shrinks_to_what_causes_it(self):
        def fails(scenario):
            return any(flow.get("ac") == "VO" for entry in scenario.get("stations", [])
                       for flow in entry.get("traffic", []))

        drawn = next(each for each in (Draw(seed).scenario() for seed in range(50)) if fails(each))
        self.assertEqual(shrink(drawn, fails), {
            "duration": drawn["duration"], "seed": drawn["seed"],
            "stations": [{"traffic": [{"ac": "VO"}]}]})


if __name__ == "__main__":
    unittest.main()
