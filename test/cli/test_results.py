# SPDX-License-Identifier: GPL-2.0-only
"""The result files: that they agree with each other, repeat, and are written whole."""

import itertools
import json
import math
import random
import signal
import subprocess
import time
import unittest
from collections import Counter

from support import OUTCOMES, PROGRAM, ROOT, ProgramTest, read_csv

SHORT = "--set=duration=1s"


class Results(ProgramTest):
    def read_all(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir()}

    def test_one_seed_gives_the_same_bytes(self):
        for options in (["--pcap"], ["--engine=slotted"]):
            outputs = []
            for seed in (1, 1, 2):
                self.run_ok(SHORT, "--trace", f"--set=seed={seed}", *options)
                outputs.append(self.read_all())
            self.assertTrue(outputs[0] == outputs[1])
            self.assertTrue(outputs[0]["packets.csv"] != outputs[2]["packets.csv"])

    def test_the_files_agree(self):
        for engine in ("packet", "slotted"):
            summary = self.run_ok(SHORT, "--trace", f"--engine={engine}",
                                  "--set=stations.camera.weight=2", "--set=stations.1.buffer=60")
            packets = read_csv(self.out / "packets.csv")
            counts = Counter((int(row["station"]), row["outcome"]) for row in packets)
            for station, row in zip(summary["stations"], read_csv(self.out / "stations.csv")):
                self.assertEqual(station["generated"], sum(station[name] for name in OUTCOMES))
                for name in OUTCOMES:
                    self.assertEqual(counts[station["id"], name], station[name])
                    self.assertEqual(int(row[name]), station[name])
            self.assertGreater(counts[1, "overflow"] + counts[2, "overflow"], 0)
            timely = [row for row in packets if row["outcome"] == "timely"]
            for row in timely:
                self.assertLess(float(row["created_s"]), float(row["outcome_s"]))
                self.assertLessEqual(float(row["outcome_s"]), float(row["deadline_s"]))
            self.assertEqual(summary["timely_pps"], len(timely))
            self.assertEqual(summary["weighted_timely_pps"],
                             sum(2 if int(row["station"]) <= 3 else 1 for row in timely))

    def test_the_resolved_scenario_and_the_sample_are_the_default(self):
        summary = self.run_ok("--engine=slotted")
        for file in (self.write("again.json", summary["scenario"]), ROOT / "scenarios/paper.json"):
            self.assertEqual(self.run_ok(file, "--engine=slotted"), summary)

    def test_energy_by_hand(self):
        station = self.run_ok("--engine=slotted", "--set=radio.rate=shannon", self.write("s.json", {
            "duration": "1s", "channel": {"gains": [0.1]},
            "groups": [{"interval": "10ms", "duration": "1ms"}],
            "stations": [{"traffic": {"type": "bernoulli", "batch": 1, "probability": 1,
                                      "deadline": "1ms", "packetSize": 1500}}]}))["stations"][0]
        power = (2 ** (12000 / 4062.5) - 1) / 100  # one packet in each of 100 blocks
        self.assertAlmostEqual(station["average_power_w"], power / 10)
        self.assertAlmostEqual(station["energy_j"], 3 * (0.1 * 0.273 + 0.9 * 0.033) + power)

    def test_decisions_can_be_replayed(self):
        """Brute force over the paper's rule, from the input traces and allocations.csv alone."""
        draw = random.Random(1)
        blocks, stations, rus = 150, range(1, 4), (1, 2)
        gains = {key: draw.choice([10, 0.1, 0.02, 0.001])
                 for key in itertools.product(range(blocks), stations, rus)}
        arrivals = {(t, m): draw.randrange(4) for t in range(blocks) for m in stations}
        self.write("h.csv", "block,station,ru,gain\n" + "".join(
            f"{t},{m},{ru},{gain}\n" for (t, m, ru), gain in gains.items()))
        self.run_ok("--engine=slotted", "--trace", self.write("s.json", {
            "duration": f"{blocks}ms", "radio": {"rate": "shannon", "ru": "106"},
            "channel": {"model": "trace", "file": "h.csv"},
            "groups": [{"interval": "1ms", "duration": "1ms"}],
            "allocator": {"v": 2, "budget": "paper"},
            "stations": [{"weight": m, "averagePower": "0.01W", "traffic": {
                "type": "trace", "deadline": "1s", "file": self.write(
                    f"{m}.csv", "time_s,bytes\n" + "".join(
                        f"{t / 1000},{1500 * arrivals[t, m]}\n" for t in range(blocks)))}}
                for m in stations]}))
        rows = read_csv(self.out / "allocations.csv")
        self.assertGreater(len(rows), blocks)
        bits = 106 * 78.125 / 12000  # packets for each doubling of 1 + SNR
        backlog, queue = Counter(), Counter()
        for t in range(blocks):
            def score(m, ru, power):
                packets = math.floor(bits * math.log2(1 + power * gains[t, m, ru] / 0.001))
                sent = min(packets, backlog[m] + arrivals[t, m])
                return (backlog[m] + 2 * m) * sent - queue[m] * power, sent

            def best(m, ru):
                powers = [(2 ** (k / bits) - 1) * 0.001 / gains[t, m, ru] * (1 + 1e-12)
                          for k in range(12)]
                return max(score(m, ru, power)[0] for power in powers if power <= 1)

            grants = {int(row["station"]): row for row in rows
                      if round(float(row["time_s"]) * 1000) == t}
            scores = {m: score(m, int(row["ru"]), float(row["power_w"]))
                      for m, row in grants.items()}
            self.assertAlmostEqual(sum(value for value, _ in scores.values()), max(
                best(a, 1) + best(b, 2) for a, b in itertools.permutations(stations, 2)))
            for m in stations:
                sent, power = (scores[m][1], float(grants[m]["power_w"])) if m in grants else (0, 0)
                self.assertEqual(sent, int(grants[m]["packets"]) if m in grants else 0)
                backlog[m] += arrivals[t, m] - sent
                queue[m] = max(queue[m] - 0.01 + power, 0)

    def test_an_exceeded_budget_is_said_plainly(self):
        for engine in ("packet", "slotted"):
            for budget in ("paper", "enforced"):
                summary = self.run_ok("--set=duration=5s", "--set=stations.averagePower=0.3mW",
                                      f"--set=allocator.budget={budget}", f"--engine={engine}")
                worst = max(s["average_power_w"] for s in summary["stations"]) / 0.3e-3
                self.assertEqual(worst > 1.02, budget == "paper")
                self.assertGreater(worst, 0.9)
                self.assertEqual("exceeded its power budget" in self.done.stdout, budget == "paper")
                self.assertEqual(summary["stations"][0]["over_budget"], budget == "paper")

    def test_listed_power_levels_are_the_only_ones(self):
        for engine in ("packet", "slotted"):
            self.run_ok(SHORT, "--trace", f"--engine={engine}", "--set=channel.gains=[10, 0.2]",
                        '--set=radio.powerLevels=["20dBm", "1W"]')
            powers = {round(float(row["power_w"]), 9)
                      for row in read_csv(self.out / "allocations.csv")}
            self.assertEqual(powers, {0.1, 1})

    def test_a_silent_station_is_an_equal_rival_when_backlogs_are_ignored(self):
        summary = self.run_ok("--engine=slotted", self.write("s.json", {
            "duration": "1s", "radio": {"ru": "242"}, "channel": {"gains": [10]},
            "groups": [{"interval": "1ms", "duration": "1ms"}],
            "allocator": {"type": "greedy-buffer-unaware"},
            "stations": [{"traffic": {"type": "none"}},
                         {"traffic": {"type": "bernoulli", "batch": 1, "probability": 1,
                                      "deadline": "1ms"}}]}))
        self.assertEqual([station["timely"] for station in summary["stations"]], [0, 500])

    def test_the_plan_is_what_runs(self):
        plan = self.run_ok(SHORT, command="plan")
        self.assertIn("upper bound", self.done.stdout)
        summary = self.run_ok(SHORT)
        self.assertEqual([station["group"] for station in plan["stations"]],
                         [station["group"] for station in summary["stations"]])
        self.assertLess(summary["timely_pps"], plan["upper_bound_pps"])
        self.assertLessEqual(plan["predicted_pps"], plan["upper_bound_pps"])

    def test_names_stay_text(self):
        name = '=HYPERLINK("x"),\x1b[2J\né'
        summary = self.run_ok("--engine=slotted", self.write("s.json", {
            "stations": [{"name": name}]}))
        self.assertEqual(summary["stations"][0]["name"], name)
        self.assertEqual(read_csv(self.out / "stations.csv")[0]["name"], "'" + name)
        self.assertNotIn("\x1b", self.done.stdout)

    def test_earlier_results_are_kept(self):
        self.run_ok("--engine=slotted", "--trace")
        before = self.read_all()
        done = self.call("run", "--engine=slotted", "--set=seed=2", f"--out={self.out}")
        self.assertIn("earlier-1", done.stderr)
        self.assertEqual(sorted(path.name for path in self.out.iterdir()),
                         ["earlier-1", "stations.csv", "summary.json"])
        self.assertEqual(json.loads((self.out / "summary.json").read_text())["scenario"]["seed"], 2)
        self.out /= "earlier-1"
        self.assertTrue(self.read_all() == before)

    def test_an_interrupted_run_leaves_nothing(self):
        for engine in ("packet", "slotted"):
            run = subprocess.Popen(
                [PROGRAM, "run", "--trace", "--out=out", "--set=duration=100000s",
                 f"--engine={engine}"], cwd=self.folder, stderr=subprocess.DEVNULL)
            self.addCleanup(run.kill)
            while run.poll() is None and not any(
                    path.stat().st_size for path in self.folder.glob("out/.*/packets.csv")):
                time.sleep(0.05)
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(120), 1)
            self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
