# SPDX-License-Identifier: GPL-2.0-only
"""Devices, batteries and whole bursts in the files, and twt compare."""

import json
import unittest
from collections import defaultdict

from support import ProgramTest, read_csv

STATES = ("sleep", "waking", "listening", "receiving", "sending")
MEASURES = ("burst_goodput_pps", "energy_per_goodput_j", "delay_p99_s")
SCENARIO = {
    "duration": "1s", "device": "tgax", "radio": {"maxPower": "15dBm"},
    "channel": {"model": "fixed"}, "allocator": {"type": "adaptive"},
    "groups": [{"interval": "20.48ms", "duration": "3.072ms"}],
    "stations": [{"battery": "220mAh", "traffic": {"type": "bv"}},
                 {"battery": "2.4Wh", "device": {"base": "esp32-c6", "voltage": "3V"},
                  "traffic": {"type": "cbr1"}}]}


class Compare(ProgramTest):
    def test_the_new_figures_follow_from_the_traces(self):
        for engine in ("packet", "slotted"):
            summary = self.run_ok(self.write("s.json", SCENARIO), "--trace", f"--engine={engine}")
            bursts = defaultdict(list)
            for row in read_csv(self.out / "packets.csv"):
                bursts[int(row["station"]), row["burst"]].append(row["outcome"])
            whole = [sum(len(ends) for (station, _), ends in bursts.items()
                         if station == number and set(ends) == {"timely"}) for number in (1, 2)]
            camera, sensor = summary["stations"]
            self.assertEqual([camera["burst_goodput_pps"], sensor["burst_goodput_pps"]], whole)
            self.assertEqual(summary["burst_goodput_pps"], sum(whole))
            self.assertLess(camera["burst_goodput_pps"], camera["timely_pps"])
            for station, volts in ((camera, 1.1), (sensor, 3)):
                joules = sum(station[f"energy_{state}_j"] for state in STATES)
                self.assertAlmostEqual(station["energy_j"], joules)
                self.assertAlmostEqual(station["average_current_a"], joules / volts)
            self.assertAlmostEqual(camera["battery_days"] * 24 * camera["average_current_a"], 0.22)
            self.assertAlmostEqual(sensor["battery_days"] * 24 * sensor["energy_j"], 2.4)
            self.assertEqual(self.call("report", str(self.out)).returncode, 0)
            self.assertTrue((self.out / "figures/states.pdf").exists())

    def test_mistakes_are_named(self):
        name = self.write("s.json", SCENARIO)
        for setting, words in {'device={"sleepCurrent":"-1mA"}': "device.sleepCurrent",
                               'device={"base":"tgax","sleepCurrent":"1A"}': "sleepCurrent",
                               'device={"wakeTime":"30ms"}': "wakeTime",
                               'device={"minDuration":"8ms"}': "minDuration",
                               'device={"drift":50}': "ppm", "device=esp32": "esp32-c6",
                               "stock.cwMin=16": "power of two", "stock.txPower=16dBm": "maxPower",
                               "stock.rts=1": "rtsThreshold", "stock.ofdmaUsers=0": "1 to 74",
                               'device={"maxMcs":14}': "device.maxMcs",
                               'device={"powerError":3}': "dB",
                               "stations.1.battery=220": "mAh", "rateManager=best": "minstrel",
                               'channel={"model":"rician","doppler":"5Hz","coherence":"1ms"}':
                               "coherence"}.items():
            self.assert_refused([name, f"--set={setting}"], words)
        self.assert_call_refused(["compare", name, "--out=new", "--set=access=edca"], "access")

    def compare(self, *arguments):
        done = self.call("compare", *arguments, "--out=c")
        self.assertEqual(done.returncode, 0, done.stderr)
        return done, json.loads((self.folder / "c/comparison.json").read_bytes())

    def test_a_comparison_has_the_means_of_single_runs(self):
        name = self.write("s.json", SCENARIO)
        done, found = self.compare(name, "--seeds=2")
        self.assertTrue((self.folder / "c/comparison.png").read_bytes().startswith(b"\x89PNG"))
        self.assertEqual(done.stdout.splitlines()[-1], found["verdict"])
        means = {(row["mode"], row["metric"]): row["mean"]
                 for row in read_csv(self.folder / "c/sweep.csv")}
        rival = found["rival"]
        printed = [f"--set={setting}" for setting in rival["settings"]]
        self.assertIn(" ".join(printed), done.stdout)
        runs = {}
        for mode, settings in {"twt": [], rival["mode"]: printed,
                               "edca + power save": ["--set=access=edca", "--set=powerSave=true",
                                                     "--set=dropBursts=true"]}.items():
            runs[mode] = [self.run_ok(name, f"--set=seed={seed}", *settings) for seed in (1, 2)]
            for key in (*MEASURES, "shortest_battery_days"):
                self.assertAlmostEqual(float(means[mode, key]),
                                       sum(run[key] for run in runs[mode]) / 2)
        for side in (found["twt"], rival):
            again = self.run_ok(self.write("again.json", side["scenario"]))
            for key in MEASURES:
                self.assertEqual(again[key], runs[side["mode"]][0][key])
                self.assertEqual(side[key], float(means[side["mode"], key]))
        for key in MEASURES:
            self.assertAlmostEqual(found["ratios"][key]["mean"], found["twt"][key] / rival[key])

        # The rival keeps to its definition, and was tuned on other seeds.
        stock = {mode: [float(means[mode, key]) for key in MEASURES[:2]]
                 for mode, _ in means if mode != "twt"}
        best = max(goodput for goodput, _ in stock.values())
        self.assertEqual(rival["energy_per_goodput_j"],
                         min(energy for goodput, energy in stock.values() if goodput >= .99 * best))
        sleeper = found["power_save"]
        self.assertNotIn("powerSave=false", sleeper["settings"])
        self.assertAlmostEqual(sleeper["ratios"][MEASURES[1]]["mean"],
                               found["twt"][MEASURES[1]] / stock[sleeper["mode"]][1])
        trials = read_csv(self.folder / "c/search.csv")
        self.assertFalse({"1", "2"} & {seed for row in trials for seed in row["seeds"].split()})
        for key in ("rtsThreshold", "cwMin", "txopLimit", "amsdu", "txPower", ".ac=", "=ofdma"):
            self.assertIn(key, " ".join(row["settings"] for row in trials))
        # At 65 dB a station needs far less than 15 dBm, which the search must have noticed.
        self.assertLess(rival["energy_per_goodput_j"], 0.9 * stock["edca-rts + power save"][1])

        # The same command only reads its runs again, and another scenario may not mix with them.
        self.assertEqual(self.compare(name, "--seeds=2")[1], found)
        self.assertFalse((self.folder / "c/earlier-1").exists())
        self.assert_call_refused(["compare", name, "--out=c", "--set=duration=2s"], "new folder")
        self.assertEqual(self.call("report", "c").returncode, 0)

    def test_a_quick_comparison_keeps_what_the_user_set_and_shows_the_causes(self):
        self.write("flow.csv", "time_s,bytes\n0.01,3000\n0.05,9000\n0.11,3000\n")
        name = self.write("s.json", {
            **SCENARIO, "duration": "200ms", "rateManager": "minstrel", "stock": {"hold": 0.9},
            "stations": [{"traffic": {"type": "trace", "file": "flow.csv"}}]})
        done, found = self.compare(name, "--quick", "--causes", "--seeds=1000001-1000001",
                                   "--set=stock.cwMin=127", "--set=stations.count=2")
        self.assertIn("left alone what you set: stock.cwMin", done.stdout)
        self.assertNotIn(1000001, found["search_seeds"])
        self.assertEqual(found["rival"]["scenario"]["stock"]["cwMin"], 127)
        self.assertNotIn("hold", found["rival"]["scenario"]["stock"])
        self.assertEqual(found["rival"]["scenario"]["rateManager"], "constant")
        self.assertEqual(self.run_ok("c/rival.json")["burst_goodput_pps"], 2 * 10 / 0.2)
        energy = {row["mode"]: float(row["mean"]) for row in read_csv(self.folder / "c/sweep.csv")
                  if row["metric"] == "energy_per_goodput_j"}
        self.assertGreater(energy["twt without power control"], energy["twt"])
        # Two radios that listen for 0.2 s, at 50 mA and 1.1 V, for 20 packets
        self.assertAlmostEqual(energy["twt without sleep"] / (2 * 0.2 * 0.055 / 20), 1, delta=0.05)

    def test_the_validation_runs(self):
        done = self.call("validate", "--quick")
        self.assertEqual(done.returncode, 0, done.stderr)
        errors = [float(line.split()[-1].rstrip("%")) for line in done.stdout.splitlines()
                  if ("ESP32-C6" in line or "2.4 GHz" in line) and line.endswith("%")]
        self.assertEqual(len(errors), 4)
        self.assertLess(max(map(abs, errors)), 15)
        fitted = [line.split()[-4:-2] for line in done.stdout.splitlines()
                  if line.startswith(("nrf7002", "siwx917")) and line.endswith("fitted")]
        self.assertEqual(len(fitted), 3)
        for published, ours in fitted:
            self.assertAlmostEqual(float(ours) / float(published), 1, delta=0.03)


if __name__ == "__main__":
    unittest.main()
