# SPDX-License-Identifier: GPL-2.0-only
"""TwtResultsHelper in a program with stock applications, against FlowMonitor and by hand."""

import json
import os
import subprocess
import unittest
from pathlib import Path

from support import OUTCOMES, PROGRAM, ProgramTest, read_csv


class ScriptTest(ProgramTest):
    def start(self, *arguments, program="twt-stock-study", **variables):
        return subprocess.run([Path(PROGRAM).with_name(program), *arguments], cwd=self.folder,
                              env={**os.environ, **variables}, capture_output=True, text=True)

    def study(self, *arguments, program="twt-stock-study"):
        """Returns the flows by their ports, and keeps the rest."""
        self.runs += 1
        self.out = self.folder / f"out{self.runs}"
        self.done = self.start(f"--out={self.out}", *arguments, program=program)
        self.assertEqual(self.done.returncode, 0, self.done.stderr)
        self.summary = json.loads((self.out / "summary.json").read_text())
        return {tuple(int(flow[end].rpartition(":")[2]) for end in ("source", "destination")):
                {**flow, "station": station["id"]}
                for station in self.summary["stations"] for flow in station["flows"]}

    def study_by_port(self, *arguments):
        return {to: flow for (_, to), flow in self.study(*arguments).items()}

    def test_counts_and_delays_are_flowmonitors(self):
        overload = ["--period=100us", "--bytes=1400", "--seconds=0.4"]
        for arguments in (["--tcp=1", "--seconds=0.5"], ["--ipv6=1", "--seconds=1"], overload,
                          ["--mode=stock", "--tcp=1", "--amsdu=1", "--seconds=0.3"],
                          ["--mode=stock", "--bytes=6000", "--wireLoss=0.1"],
                          ["--mode=adhoc", *overload, "--seconds=0.2"]):
            with self.subTest(arguments):
                flows = self.study(*arguments)
                rows = read_csv(self.out / "packets.csv")
                lines = [[int(word) for word in line.split()[1:]]
                         for line in self.done.stdout.splitlines() if line.startswith("flow ")]
                self.assertEqual(sorted(flows), sorted((line[0], line[1]) for line in lines))
                for source, destination, sent, received, delay_ns in lines:
                    flow = flows[source, destination]
                    self.assertEqual((flow["generated"], flow["timely"]), (sent, received))
                    self.assertEqual(sum(flow[outcome] for outcome in OUTCOMES), sent)
                    self.assertEqual(sum(flow["losses"].values()), sent - received - flow["queued"])
                    delays = [float(row["outcome_s"]) - float(row["created_s"]) for row in rows
                              if (row["station"], row["flow"], row["outcome"])
                              == (str(flow["station"]), str(flow["id"]), "timely")]
                    self.assertAlmostEqual(sum(delays), delay_ns * 1e-9, 6)
                    self.assertNotIn("unknown", flow["losses"])
                    self.assertEqual(flow["queued"], 0)

    def test_tcp_goodput_is_what_the_sink_got(self):
        flows = self.study("--mode=stock", "--tcp=1", "--seconds=3", "--wireLoss=1")
        data, acks = ([flow for ports, flow in flows.items() if ports[end] == 3][0]
                      for end in (1, 0))
        downloaded = int(self.done.stdout.split("downloaded ")[1])
        self.assertGreater(downloaded, 10000)
        # Lost ACKs bring copies of segments, beside the two that open the connection.
        self.assertGreater(data["timely"], data["timely_bursts"] + 2)
        self.assertAlmostEqual(data["goodput_bps"] * self.summary["duration_s"] / 8, downloaded, 3)
        self.assertEqual((data["acks"], acks["acks"], acks["burst_goodput_pps"]), (False, True, 0))

    def test_watching_changes_nothing(self):
        runs = [self.start("--tcp=1", "--seconds=0.3", f"--watch={watch}") for watch in (0, 1)]
        outputs = [[line for line in run.stdout.splitlines() if line.startswith("flow ")]
                   for run in runs]
        self.assertEqual(len(outputs[0]), 4)
        self.assertEqual(*outputs)

    def test_losses_have_their_causes(self):
        up = self.study_by_port("--wireLoss=0.25", "--seconds=10")[1]
        self.assertEqual(list(up["losses"]), ["wire"])
        self.assertIn("check the wire", self.summary["notes"][0])
        self.assertAlmostEqual(up["losses"]["wire"], 250, delta=55)  # four standard deviations
        # Station 2 is 200 m away, and never answers the AP's ARP.
        down = self.study_by_port("--mode=adhoc", "--distance=100", "--seconds=3")[2]
        self.assertEqual((down["timely"], down["losses"]), (0, {"arp": 300}))
        up = self.study_by_port("--period=100us", "--bytes=1400", "--seconds=0.4")[1]
        self.assertGreater(up["overflow"], 1000)
        self.assertEqual(up["overflow"], sum(up["losses"].get(cause, 0)
                                             for cause in ("queue_full", "queue_disc")))

    def test_a_deadline_only_judges(self):
        flows = self.study_by_port("--deadline=10ms")
        rows = [row for row in read_csv(self.out / "packets.csv") if row["station"] == "1"]
        late = sum(float(row["outcome_s"]) - float(row["created_s"]) > 0.01 for row in rows)
        self.assertGreater(late, 50)  # every other packet waits more than 10 ms for its period
        self.assertIn("shorter than the 20 ms between its periods", self.summary["notes"][0])
        self.assertEqual((flows[1]["late"], flows[1]["timely"]), (late, 200 - late))
        self.assertEqual((flows[1]["deadline_s"], flows[2]["deadline_s"], flows[2]["late"]),
                         (0.01, None, 0))

    def test_age_follows_the_formula(self):
        """A sample in each interval T, which arrives with probability p after a delay d, has a mean
        age of d + T (1/p - 1/2), and peaks of d + T / p."""
        for p in (1, 0.5):
            with self.subTest(p):
                up = self.study_by_port("--period=20ms", "--seconds=100", f"--wireLoss={1 - p}")[1]
                delay = up["delay_p50_s"]
                self.assertAlmostEqual(up["age_mean_s"] / (delay + 0.02 * (1 / p - 0.5)), 1,
                                       delta=0.01 if p == 1 else 0.04)
                self.assertAlmostEqual(up["age_peak_s"] / (delay + 0.02 / p), 1, delta=0.03)

    def test_the_home_has_sleep_batteries_and_agreements(self):
        self.study("--seconds=3", program="twt-home")
        sensor, phone, laptop = (self.summary["stations"][i] for i in (0, 4, 5))
        self.assertEqual([sensor["name"], phone["name"], laptop["name"], self.summary["access"]],
                         ["sensor", "phone", "laptop", "twt"])
        self.assertEqual((sensor["agreements"][0]["interval_s"], sensor["group"], phone["group"]),
                         (0.5, None, 1))
        self.assertLess(sensor["awake_fraction"], 0.05)
        self.assertAlmostEqual(sensor["battery_days"], 2400 / (sensor["energy_j"] / 3) / 86400)
        self.assertEqual((laptop["awake_fraction"], laptop["agreed_fraction"],
                          laptop["power_budget_w"]), (1, 0, None))
        self.assertAlmostEqual(laptop["goodput_bps"], 2e6 * 8 / 3, 3)
        grants, (group,) = read_csv(self.out / "allocations.csv"), self.summary["groups"]
        self.assertEqual({row["station"] for row in grants}, {"5"})
        self.assertLess(max((1 + float(row["time_s"]) - group["first_start_s"] + 1e-9) % 0.02
                            for row in grants), group["duration_s"])
        self.study("--seconds=1", "--twt=0", program="twt-home")
        self.assertEqual((self.summary["access"], self.summary["groups"],
                          self.summary["mean_awake_fraction"]), ("stock", [], 1))

    def test_a_campaign_names_the_folder_and_the_seed(self):
        self.start("--out=own", TWT_OUT="given", NS_GLOBAL_VALUE="RngRun=7")
        self.assertEqual(sorted(path.name for path in self.folder.rglob("*")),
                         ["given", "stations.csv", "summary.json"])
        self.assertEqual(json.loads((self.folder / "given/summary.json").read_text())["seed"], 7)

    def test_a_run_that_dies_leaves_earlier_results_whole(self):
        self.study()
        before = (self.out / "summary.json").read_bytes()
        self.assertNotEqual(self.start(f"--out={self.out}", "--abort=4s").returncode, 0)
        self.assertEqual((self.out / "summary.json").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
