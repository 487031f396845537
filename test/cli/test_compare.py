# SPDX-License-Identifier: GPL-2.0-only
"""Devices, batteries and whole bursts in the files, and twt compare."""

import unittest
from collections import defaultdict

from support import ProgramTest, read_csv

STATES = ("sleep", "waking", "listening", "receiving", "sending")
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
                               "stations.1.battery=220": "mAh", "rateManager=best": "minstrel",
                               'channel={"model":"rician","doppler":"5Hz","coherence":"1ms"}':
                               "coherence"}.items():
            self.assert_refused([name, f"--set={setting}"], words)
        self.assert_call_refused(["compare", name, "--out=new", "--set=access=edca"], "access")

    def test_a_comparison_has_the_means_of_single_runs(self):
        name = self.write("s.json", SCENARIO)
        done = self.call("compare", name, "--seeds=2", "--out=c")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("14 of 14 runs", done.stderr)
        self.assertEqual(done.stdout.count("power save"), 3)
        self.assertTrue((self.folder / "c/comparison.png").read_bytes().startswith(b"\x89PNG"))
        means = {(row["mode"], row["metric"]): row["mean"]
                 for row in read_csv(self.folder / "c/sweep.csv")}
        for mode, settings in {"twt": [], "edca + power save": [
                "--set=access=edca", "--set=powerSave=true", "--set=dropBursts=true"]}.items():
            runs = [self.run_ok(name, f"--set=seed={seed}", *settings) for seed in (1, 2)]
            for key in ("burst_goodput_pps", "energy_per_goodput_j", "shortest_battery_days"):
                self.assertAlmostEqual(float(means[mode, key]), sum(run[key] for run in runs) / 2)

    def test_the_validation_runs(self):
        done = self.call("validate", "--quick")
        self.assertEqual(done.returncode, 0, done.stderr)
        errors = [float(line.split()[-1].rstrip("%")) for line in done.stdout.splitlines()
                  if ("ESP32-C6" in line or "2.4 GHz" in line) and line.endswith("%")]
        self.assertEqual(len(errors), 4)
        self.assertLess(max(map(abs, errors)), 15)


if __name__ == "__main__":
    unittest.main()
