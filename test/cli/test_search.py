# SPDX-License-Identifier: GPL-2.0-only
"""The search, the ratios and the verdict of twt compare, on made-up results."""

import importlib
import math
import sys
import unittest
from types import SimpleNamespace

from support import ROOT

sys.path.insert(0, str(ROOT / "utils/python"))
aims, comparison, knobs, scenario, search, verdict, intervals, campaign = map(
    importlib.import_module,
    [*(f"compare.{name}" for name in ("aims", "comparison", "knobs", "scenario", "search",
                                      "verdict")), "common.intervals", "sweep.campaign"])

KEYS = ("burst_goodput_pps", "energy_per_goodput_j", "delay_p99_s")
SCENARIO = scenario.Scenario({
    "duration": "3s", "block": "1ms", "groups": "auto", "channel": {"model": "fixed"},
    "listenInterval": 1, "device": "ideal",
    "radio": {"maxPower": "15dBm", "width": "20MHz", "knowledge": "ideal"},
    "stations": [{"count": 8, "traffic": {"type": "cbr", "period": "20ms"}}]})


def make_means(*values):
    return dict(zip(KEYS, values))


def model(settings):
    """Goodput peaks at a window of 63 with RTS above 500 bytes, and falls below 9 dBm."""
    given = dict(setting.split("=") for setting in settings)
    if given["access"] == "ofdma":
        return "it crashed"
    dbm = int(given.get("stock.txPower", "15dBm")[:-3])
    goodput = (1000 - 40 * abs(math.log2(int(given["stock.cwMin"]) + 1) - 6)
               + 50 * (given.get("stock.rtsThreshold") == "500") - 30 * max(9 - dbm, 0)
               - 5 * (given["powerSave"] == "true"))
    return make_means(goodput, (20 + dbm) * (1 if given["powerSave"] == "true" else 5), 0.01)


def judge(queued=0, queued_by="twt", **modes):
    """Each mode is a list of the goodput and the energy of each seed. TWT comes first. One
    mode has so many of 100 packets queued at the end."""
    points = [campaign.Point({"mode": mode}, mode, [], "") for mode in modes]
    numbers = {f"{mode}-{seed}": make_means(*run, 0.01)
               for mode, runs in modes.items() for seed, run in enumerate(runs)}
    seeds = list(range(len(modes["twt"])))
    results = SimpleNamespace(
        campaign=SimpleNamespace(points=points, seeds=seeds, program=[]), numbers=numbers,
        metrics=KEYS, list_missing=lambda point: [],
        get_values=lambda point, key: [value for seed in seeds if (
            value := numbers[point.name_run(seed)].get(key)) is not None])
    found = comparison.Comparison(results, aims.FRUGAL, {
        mode: ["powerSave=true"] * (mode == "sleeper") for mode in list(modes)[1:]})
    found.read_summaries = lambda mode: [
        {"stations": [{"generated": 100, "queued": queued * (mode == queued_by)}]}]
    return verdict.write_verdict(found)


class Search(unittest.TestCase):
    def test_it_finds_the_optimum_of_a_model_within_its_effort(self):
        space = knobs.Space(SCENARIO, [])
        effort = search.Effort.plan(SCENARIO, 5, False)
        spent = []

        def trier(rivals, seconds, seeds):
            self.assertFalse(set(seeds) & {1, 1_000_002})
            spent.append(len(rivals) * len(seeds) * seconds)
            return list(map(model, rivals))

        tuner = search.Search(space, aims.FRUGAL, effort, [1, 1_000_002], trier)
        best, *others = map(space.list_settings, tuner.find_finalists())
        self.assertEqual(set(others[0]) ^ set(best), {"powerSave=true", "powerSave=false"})
        self.assertTrue(any("txPower" not in " ".join(other) for other in others))
        self.assertLessEqual({"stock.cwMin=63", "stock.rtsThreshold=500", "stock.txPower=9dBm",
                              "powerSave=true"}, set(best))
        self.assertEqual(set(tuner.failures.values()), {"it crashed"})
        self.assertLessEqual(sum(spent), 10 * 5 * 3)

    def test_replies_and_acks_are_a_downlink_and_trials_outlast_a_late_start(self):
        def read(**traffic):
            return scenario.Scenario({**SCENARIO.resolved, "duration": "60s", "device": "nrf7002",
                                      "stations": [{"count": 1, "traffic": traffic}]})

        # 98% of 500 ms holds four beacon intervals of 102.4 ms, and a transfer needs every beacon.
        for traffic, first in (({"type": "cbr", "deadline": "500ms"}, 293), ({"type": "tcp"}, None),
                               ({"type": "request", "deadline": "500ms"}, 4)):
            self.assertEqual(knobs.make_listen_knob(read(**traffic), [1]).options[0],
                             (f"stations.1.listenInterval={first}",) if first else ())
        self.assertNotIn("VO", str(knobs.make_category_knob(read(type="tcp"), [1], False).options))
        self.assertTrue(read(type="voip", deadline="50ms", start="random").can_batch(0.9))
        late = read(type="onoff", on="1s", off="2s", deadline="100ms", start="10s")
        self.assertEqual(search.Effort.plan(late, 3, True).seconds, 10 + 4 * 3)

    def test_beacons_are_fitted_to_a_short_downlink_deadline(self):
        call = {"type": "voip", "direction": "downlink", "deadline": "50ms"}
        read = scenario.Scenario({**SCENARIO.resolved, "stations": [
            {"count": 1, "traffic": call}, *SCENARIO.entries]})
        # 97% of 50 ms is 47 TU, and the other stations come nearest to 100 TU with every second.
        self.assertEqual(knobs.make_beacon_knob(read).options[1], (
            "beaconInterval=47TU", "stations.1.listenInterval=1", "stations.2.listenInterval=2"))
        self.assertEqual(knobs.make_beacon_knob(SCENARIO).options, [()])
        for given, tuned in (([], True), (["beaconInterval=100TU"], False)):
            space = knobs.Space(read, given)
            self.assertEqual("47TU" in str(list(map(space.list_settings, space.list_starts()))),
                             tuned)

    def test_the_rival_is_the_most_frugal_within_a_percent(self):
        modes = {"fast": make_means(1000, 9, 2), "near": make_means(991, 5, 3),
                 "far": make_means(989, 1, 3), "beaten": make_means(990, 6, 3),
                 "silent": make_means(0, math.nan, math.nan)}
        self.assertEqual(aims.FRUGAL.choose(modes), "near")
        self.assertEqual(aims.FRUGAL.find_front(modes), ["fast", "near", "far"])

    def test_a_ratio_is_paired_by_seed(self):
        # The ratio is 3 / 2. The pairs lie -0.5, 0 and 0.5 from it, and t is 4.303.
        ratio, half = intervals.estimate_ratio([(1, 1), (3, 2), (5, 3)])
        self.assertEqual(ratio, 1.5)
        self.assertAlmostEqual(half, 4.303 * 0.5 / math.sqrt(3) / 2, places=3)
        self.assertEqual(intervals.estimate_ratio([(200, 100), (1800, 900)]), (2, 0))

    def test_the_verdict(self):
        def runs(goodput, energy):
            return [(goodput * load, energy / load) for load in (0.5, 1, 2)]

        for words, modes in {
                "is worth it here: compared with the rival, TWT has 1.00 times the goodput, "
                "0.50 times":
                dict(twt=runs(100, 1), stock=runs(100, 2)),
                "is not worth it here: compared with the rival":
                dict(twt=runs(100.5, 1.99), stock=runs(100, 2)),
                "is a trade-off": dict(twt=runs(90, 1), stock=runs(100, 2)),
                "in power save, 1.10 times the goodput and 2.00 times the energy a packet.":
                dict(twt=runs(99, 2), stock=runs(100, 9), sleeper=runs(90, 1)),
                "is not worth it here: compared with sleeper":
                dict(twt=runs(90, 1), stock=runs(100, 2), sleeper=runs(95, 1)),
                "cannot tell whether TWT is worth it here, so add seeds: compared with sleeper":
                dict(twt=[(80, 1), (90, 1)], stock=[(100, 4), (100, 4)],
                     sleeper=[(95, 0.9), (85, 0.7)]),
                "cannot tell": dict(twt=[(80, 1), (130, 1)], stock=[(100, 1), (100, 1)]),
                "loses here": dict(twt=[(80, 5), (130, 5)], stock=[(100, 1), (100, 1)]),
                "at what price": dict(queued=10, twt=runs(90, 1), stock=runs(100, 2)),
                "is not worth it here: compared with the rival, TWT has 1.11 times":
                dict(queued=10, queued_by="stock", twt=runs(100, 0.9), stock=runs(90, 1)),
                "so add seeds: compared with sleeper, TWT has 1.02 times":
                dict(twt=[(100, 0.8), (100, 1)], stock=[(100, 9), (100, 9)],
                     sleeper=[(97, 1), (99, 1)]),
                "On this one seed": dict(twt=[(110, 1)], stock=[(100, 1)]),
                "not worth it": dict(twt=[(0, None)] * 2, stock=[(100, 1)] * 2),
                "only TWT": dict(twt=[(100, 1)] * 2, stock=[(0, None)] * 2)}.items():
            self.assertIn(words, judge(**modes))


if __name__ == "__main__":
    unittest.main()
