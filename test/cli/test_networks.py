# SPDX-License-Identifier: GPL-2.0-only
"""Several BSSs in a scenario, and TGax's loss: from the file to the report."""

import json
import math
import subprocess
import sys
import unittest

from support import OUTCOMES, ROOT, ProgramTest, read_csv

sys.path.insert(0, str(ROOT / "utils/python"))
from compare import knobs, modes, scenario  # noqa: E402

SENSORS = [{"name": "sensor", "count": 2, "position": [3, 0],
            "traffic": {"type": "cbr", "bytes": 400, "period": "20ms", "deadline": "60ms"}}]
BULK = [{"name": "bulk", "count": 2, "position": [3, 0], "traffic": {"type": "saturated"}}]
BASE = {"duration": "400ms", "radio": {"band": "5GHz", "maxPower": "15dBm"},
        "allocator": {"type": "adaptive"}, "stations": SENSORS,
        "groups": [{"interval": "20.48ms", "duration": "4.096ms"}]}


def make(*overrides, gap=8, **keys):
    """A row of APs."""
    return {**BASE, **keys, "aps": [{"position": [gap * i, 0], **own}
                                    for i, own in enumerate(overrides)]}


def on(channel, **radio):
    return {"radio": {"channel": channel, **radio}}


class NetworkTest(ProgramTest):
    def run_json(self, document, *options, **how):
        return self.run_ok(self.write("s.json", document), *options, **how)

    def list_rates(self, document):
        return [ap["timely_pps"] for ap in self.run_json(document)["aps"]]


class Walls(NetworkTest):
    ROOMS = {**BASE, "position": [5, 5], "radio": {"channel": 6, "maxPower": "20dBm"},
             "channel": {"pathLoss": "residential", "rooms": {"size": [10, 10], "columns": 3},
                         "walls": [{"from": [0, 8], "to": [10, 8], "loss": "12dB"}]},
             "stations": [{**SENSORS[0], "count": 1, "position": position}
                          for position in ([4, 0], [10, 0], [20, 0], [0, 4])]}
    # At 2,437 MHz the first metre takes 40.183 dB. 4 m add 12.041, 10 m 24.515 and 20 m 35.052.
    LOSSES = [52.224, 64.698 + 5, 75.235 + 10, 52.224 + 12]

    def test_every_engine_sees_the_walls(self):
        noise = 1.3803e-23 * 290 * 10 ** 0.7 * 4e6  # in an RU of 52 tones
        for engine in ("packet", "slotted"):
            summary = self.run_json(self.ROOMS, "--trace", f"--engine={engine}",
                                    "--set=allocator.type=dpp")
            gains = {int(row["station"]): float(row["snr_per_w"])
                     for row in read_csv(self.out / "allocations.csv")}
            for station, loss in zip(summary["stations"], self.LOSSES):
                self.assertAlmostEqual(station["path_loss_db"], loss, 2)
                self.assertAlmostEqual(-10 * math.log10(gains[station["id"]] * noise), loss, 1)
        self.assertEqual([(station["x_m"], station["y_m"]) for station in summary["stations"]],
                         [(9, 5), (15, 5), (25, 5), (5, 9)])
        self.assertEqual([wall["loss_db"] for wall in summary["walls"]], [5] * 6 + [12])

    def test_stock_stations_get_the_mcs_of_that_loss(self):
        def run(channel, station):
            return self.run_json({**self.ROOMS, "access": "edca", "channel": channel, "stations": [
                {"traffic": {"type": "saturated"}, **station}]})["timely_pps"]

        walled = run(self.ROOMS["channel"], {"position": [20, 0]})
        self.assertAlmostEqual(walled / run({"model": "fixed", "loss": "85.235dB"}, {}), 1, 2)
        self.assertLess(walled, 0.9 * run({"pathLoss": "residential"}, {"position": [20, 0]}))

    def test_another_fading_keeps_the_walls(self):
        summary = self.run_json(self.ROOMS, "--set=channel.model=rician", "--engine=slotted")
        self.assertAlmostEqual(summary["stations"][2]["path_loss_db"], self.LOSSES[2], 2)


class Sharing(NetworkTest):
    def test_channels_and_distance_part_bsss(self):
        always = [{"interval": "20.48ms", "duration": "19.456ms"}]
        for keys in ({"access": "edca-rts"}, {"groups": always, "coordination": "none"}):
            keys["stations"] = BULK
            alone, = self.list_rates(make({}, **keys))
            self.assertGreater(alone, 5000)
            for rate in [*self.list_rates(make(on(36), on(100), **keys)),
                         *self.list_rates(make({}, {}, gap=5000, **keys)),
                         self.list_rates(make({}, {"radio": {"band": "6GHz"}}, **keys))[0]]:
                self.assertAlmostEqual(rate / alone, 1, delta=0.05)
            shared = self.list_rates(make({}, {}, **keys))
            self.assertAlmostEqual(sum(shared) / alone, 0.9, delta=0.2)
            self.assertGreater(min(shared), 0.2 * alone)

    def test_a_wide_channel_meets_a_narrow_one_within_it(self):
        keys = {"access": "edca-rts", "stations": BULK, "duration": "200ms"}
        wide = on(44, width="40MHz")
        apart = self.list_rates(make(wide, on(100), **keys))
        shared = self.list_rates(make(wide, on(44), **keys))
        self.assertLess(shared[0] / apart[0] + shared[1] / apart[1], 1.15)

    def test_stations_without_positions_stand_at_their_ap(self):
        keys = {"access": "edca-rts", "stations": [{"traffic": {"type": "saturated"}}],
                "duration": "200ms"}
        near, far = (sum(self.list_rates(make({}, {}, gap=gap, **keys))) for gap in (10, 5000))
        self.assertAlmostEqual(far / near, 2.1, delta=0.3)  # near ones also collide

    def test_every_mode_delivers_a_light_load_beside_neighbours(self):
        both = [{**SENSORS[0], "traffic": [
            SENSORS[0]["traffic"], {**SENSORS[0]["traffic"], "direction": "downlink",
                                    "deadline": "300ms"}]}]
        summary = self.run_json(make(
            {}, {"access": "edca", "powerSave": True}, {"access": "ofdma"},
            {"access": "edca-rts", "powerSave": "uapsd", "server": {"delay": "1ms"}},
            {"groups": "auto", "server": {}, "channel": {"model": "rician", "kFactor": "15dB"}},
            stations=both, duration="1s", gap=4))
        for station in summary["stations"]:
            self.assertEqual(station["generated"], 100)
            self.assertGreaterEqual(station["timely"], 88, station)

    def test_many_beacons_do_not_stall_block_ack(self):
        summary = self.run_json(make(*[{}] * 12, access="edca", gap=2, duration="100ms",
                                     beaconInterval="20TU"))
        self.assertEqual([station["id"] for station in summary["stations"]
                          if station["timely"] < 4], [])


class Results(NetworkTest):
    def test_totals_add_up_and_runs_repeat(self):
        summary = self.run_json(make(
            {"name": "a"}, {"access": "edca", "stations": BULK + SENSORS},
            {"name": "c", **on(48), "stations": [{**SENSORS[0], "buffer": 1, "traffic": {
                "type": "cbr", "bytes": 9000, "period": "10ms"}}]}), "--trace")
        stations, aps = summary["stations"], summary["aps"]
        self.assertEqual([(station["id"], station["ap"], station["group"]) for station in stations],
                         [(1, 1, 1), (2, 1, 1), *((i, 2, None) for i in range(3, 7)),
                          (7, 3, 2), (8, 3, 2)])
        self.assertEqual([(group["ap"], group["id_in_ap"]) for group in summary["groups"]],
                         [(1, 1), (3, 1)])
        self.assertEqual(len({row["mac"] for row in stations + aps}), 11)
        packets = read_csv(self.out / "packets.csv")
        for ap, row in zip(aps, read_csv(self.out / "aps.csv")):
            own = {str(station["id"]) for station in stations if station["ap"] == ap["id"]}
            for outcome in OUTCOMES:
                count = sum(one["station"] in own and one["outcome"] == outcome for one in packets)
                self.assertEqual((ap[outcome], int(row[outcome])), (count, count))
        self.assertAlmostEqual(sum(ap["goodput_bps"] for ap in aps), summary["goodput_bps"])
        self.assertEqual({(row["station"], row["group"])
                          for row in read_csv(self.out / "allocations.csv")},
                         {("1", "1"), ("2", "1"), ("7", "2"), ("8", "2")})
        self.assertEqual([row["ap"] for row in read_csv(self.out / "stations.csv")],
                         list("11222233"))
        self.assertEqual(sorted(summary["notes"]), sorted(
            f"AP {ap['id']}{' (' + ap['name'] + ')' if ap['name'] else ''}: {note}"
            for ap in aps for note in ap["notes"]))
        self.assertRegex(" ".join(aps[2]["notes"]), r"station [78] .*likewise station [78]")
        self.assertEqual(self.call("report", str(self.out)).returncode, 0)
        page = (self.out / "report.html").read_text()
        for words in ("The floor", "8 stations of 3 APs", "48, 20 MHz at 5 GHz", "twt-3"):
            self.assertIn(words, page)
        self.assertEqual(self.run_json(summary["scenario"]), summary)

    def test_captures_have_the_colours_and_channels(self):
        both = [{**SENSORS[0], "traffic": [SENSORS[0]["traffic"], {
            **SENSORS[0]["traffic"], "direction": "downlink"}]}]
        summary = self.run_json(make(
            on(40, width="40MHz"), {"bssColor": 1, "ssid": "lab", "access": "ofdma", **on(149)},
            {"bssColor": 42, **on(100)}, stations=both, duration="100ms"), "--pcap")
        for name, colour, ssid, megahertz in (("ap", 2, "twt-1", 5190), ("ap2", 1, "lab", 5745),
                                              ("ap3", 42, "twt-3", 5500)):
            rows = [line.split("\t") for line in subprocess.check_output(
                # Triggers stand for non-HT PPDUs, which have no colour.
                ["tshark", "-r", self.out / f"{name}.pcap", "-T", "fields",
                 "-Y", "wlan.fc.type_subtype != 0x12",
                 "-e", "radiotap.he.data_3.bss_color", "-e", "wlan.ssid",
                 "-e", "radiotap.channel.freq"], text=True, stderr=subprocess.DEVNULL).splitlines()]
            self.assertEqual({int(row[0], 16) for row in rows if row[0]}, {colour}, name)
            self.assertIn({row[1] for row in rows} - {""}, ({ssid}, {ssid.encode().hex()}))
            self.assertEqual({row[2] for row in rows}, {str(megahertz)})
        self.assertEqual([ap["bss_color"] for ap in summary["aps"]], [2, 1, 42])

    def test_one_entry_is_planned_and_run_as_a_lone_ap(self):
        lone = self.run_json({**BASE, "channel": {"model": "fixed"}}, "--engine=slotted")
        self.assertNotIn("aps", lone)
        listed = self.run_json(make({"position": [7, 7]}), "--engine=slotted")
        for one, other in zip(lone["stations"], listed["stations"]):
            self.assertEqual(one, {key: other[key] for key in one})
        self.run_json(make({"name": "only", "position": [7, 7]}), command="plan")
        ap, = self.run_ok(str(self.out / "plan.json"))["aps"]
        self.assertEqual((ap["name"], ap["x_m"], ap["bss_color"]), ("only", 7, 1))

    def test_settings_reach_into_the_entries(self):
        summary = self.run_json(
            make({"name": "a"}, {"name": "b", "duration": "0.4s", "radio": {"maxPower": "9dBm"}}),
            "--set=stations.count=1", "--set=aps.b.stations.1.count=3", "--set=radio.channel=100",
            "--set=aps.2.groups.1.duration=2.048ms", "--set=coordination=none")
        self.assertEqual([(ap["stations"], ap["channel"], ap["coordination"])
                          for ap in summary["aps"]], [(1, 100, "none"), (3, 100, "none")])
        self.assertEqual([group["duration_s"] for group in summary["groups"]], [0.004096, 0.002048])
        self.assertEqual(summary["scenario"]["aps"][1]["radio"], {"maxPower": "9dBm"})
        notes = self.run_json(make(on(36), on(40)), "--set=radio.channel=44")["notes"]
        self.assertIn("set aps.radio.channel", " ".join(notes))

    def test_null_removes_what_an_entry_would_inherit(self):
        summary = self.run_json(make(on(36), {"server": None, **on(100)}, server={"delay": "50ms"}))
        self.assertEqual([ap["delay_p99_s"] > 0.05 for ap in summary["aps"]], [True, False])
        self.assertEqual(self.run_json(summary["scenario"]), summary)

    def test_bad_input_is_refused(self):
        tgax = {"pathLoss": "residential"}
        for document, *words in (
                (make({}, on(37)), "aps.2.radio.channel", "36 to 64, 100 to 144, 149 to 177"),
                (make({}, on(132, width="160MHz")), "100 to 128"),
                (make({}, {"channel": 36}), "aps.2.channel", "radio.channel"),
                (make({}, {"seed": 2}), "aps.2.seed", "one run number"),
                (make({}, {"duration": "1s"}), "aps.2.duration", "measured together"),
                (make({}, {"channel": tgax}), "AP 2", "path loss"),
                (make({}, {"channel": {"exponent": 2}}), "AP 2", "exponent"),
                (make({}, {"bssColor": 64}), "aps.2.bssColor", "0 to 63"),
                (make({"ssid": "x"}, {"ssid": "x"}), "ssid of AP 1"),
                (make({}, {"ssid": "x" * 33}), "aps.2.ssid", "32 bytes"),
                (make({}, {"position": [1]}), "aps.2.position", "[x, y]"),
                (make({}, {"aps": []}), "aps.2", "unknown key"),
                (make({}, coordination="yes"), "aps.1 inherits coordination", "stagger"),
                (make({"stations": BULK}), "belong to no AP"),
                (make({}, {"stations": [{"traffic": {}}]}), "AP 2", "positions"),
                (make({}, {"stations": [{"count": -1}]}), "aps.2.stations.1.count"),
                (make({}, {"stations": [{**SENSORS[0], "position": [3000, 0]}]}),
                 "AP 2: station 3 had not joined"),
                (make({}, {}, stations=[{}], channel={"model": "discrete"}), "rayleigh"),
                (make({}, stations=[{}], channel=tgax), "channel.pathLoss", "position"),
                (make({}, channel={"walls": []}), "channel.walls", "residential"),
                (make({}, channel={**tgax, "rooms": {"size": [0, 5]}}), "rooms", "no area"),
                (make({}, position=[0, 0]), "position", "belongs to one AP"),
                ({**BASE, "aps": [{}]}, "aps.1", "position"), ({**BASE, "aps": []}, "1 to 127")):
            with self.subTest(words):
                self.assert_refused([self.write("s.json", document)], "s.json", *words)
        self.write("s.json", make({}, {}))
        for words in (["run", "--engine=slotted"], ["plan"], ["plan", "--engine=packet"]):
            self.assert_call_refused([*words, "s.json", "--out=new"], "leave the neighbours out")


class Campaigns(NetworkTest):
    def test_a_sweep_has_means_for_each_ap(self):
        self.write("s.json", make({"seed": 1}, {}, duration="200ms"))
        done = self.call("sweep", "s.json", "--out=o", "--seeds=2", "--set=aps.1.radio.channel=40",
                         "--vary=aps.2.stations.count=1,3")
        self.assertEqual(done.returncode, 0, done.stderr)
        rates = {(row["aps.2.stations.count"], row["ap"]): float(row["mean"])
                 for row in read_csv(self.folder / "o/aps.csv") if row["metric"] == "timely_pps"}
        for key, stations in {("1", "1"): 2, ("1", "2"): 1, ("3", "1"): 2, ("3", "2"): 3}.items():
            self.assertAlmostEqual(rates[key] / stations, 47.5, delta=2.6)
        self.assertEqual(self.call("report", "o").returncode, 0)

    def test_the_rivals_settings_reach_every_bss(self):
        own = {"access": "edca", "powerSave": "dynamic", "stock": {"cwMin": 1023, "amsdu": True}}
        resolved = self.run_json(make({}, own, {"access": "twt"}, duration="1ms"))["scenario"]
        read = scenario.Scenario(resolved, ())
        space = knobs.Space(read, [])
        for settings in (space.list_settings(space.list_starts()[0]),
                         modes.list_untuned(read)["edca-rts + power save"]):
            summary = self.run_json(resolved, *(f"--set={each}" for each in settings))
            self.assertEqual([(bss["access"], bss["powerSave"])
                              for bss in scenario.list_bsss(summary["scenario"]).values()],
                             [("edca-rts", True)] * 3)
            self.assertNotIn("overrides the scenario's", " ".join(summary["notes"]))
        tuned = self.run_json(resolved, *(f"--set={each}" for each in space.list_settings(
            space.list_starts()[0])))["scenario"]
        self.assertEqual([bss["stock"] for bss in scenario.list_bsss(tuned).values()],
                         [{"cwMin": 15, "powerMargin": "2dB"}] * 3)

    def test_a_comparison_keeps_a_stock_neighbour(self):
        self.write("s.json", make({"access": "twt"}, {}, access="edca", duration="200ms"))
        done = self.call("compare", "s.json", "--out=o", "--seeds=1", "--quick", "--jobs=1")
        self.assertEqual(done.returncode, 0, done.stderr)
        found = json.loads((self.folder / "o/comparison.json").read_text())
        self.assertEqual([ap["access"] for ap in self.run_json(found["twt"]["scenario"])["aps"]],
                         ["twt", "edca"])
        rival = self.run_json(found["rival"]["scenario"])
        self.assertEqual(len({ap["access"] for ap in rival["aps"]} - {"twt"}), 1)
        self.assertNotEqual(rival["access"], "twt")
        self.assertEqual(rival["burst_goodput_pps"], found["rival"]["burst_goodput_pps"])


class Coordination(ProgramTest):
    def test_an_ap_between_two_hidden_bsss_gets_its_periods(self):
        # The outer BSSs use the air at once, so the middle AP needs both to hold back together.
        wall = '[{"from": [7, -20], "to": [7, 3.5], "loss": "100dB"}]'
        summary = self.run_ok(str(ROOT / "scenarios/neighbours.json"), "--set=duration=1s",
                              f"--set=channel.walls={wall}")
        self.assertGreater(summary["deadline_timely_fraction"], 0.95)


if __name__ == "__main__":
    unittest.main()
