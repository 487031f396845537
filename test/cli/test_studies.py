# SPDX-License-Identifier: GPL-2.0-only
"""Stock access, planned groups, saved plans, positions and large networks, from the command."""

import math
import unittest

from support import OUTCOMES, ROOT, ProgramTest, read_csv

DENSE = str(ROOT / "scenarios" / "dense.json")
SMALL = [DENSE, "--set=stations.count=2", "--set=duration=500ms"]


class Studies(ProgramTest):
    def test_every_access_sees_the_same_packets_and_counts_them(self):
        generated = set()
        for access in ("twt", "edca", "edca-rts", "ofdma"):
            summary = self.run_ok(*SMALL, f"--set=access={access}", "--trace")
            stations = summary["stations"]
            generated.add(tuple(station["generated"] for station in stations))
            self.assertEqual(summary["groups"] == [], access != "twt")
            asleep = [0] * len(stations)
            for row in read_csv(self.out / "sleep.csv"):
                asleep[int(row["station"]) - 1] += float(row["end_s"]) - float(row["start_s"])
            for station, seconds in zip(stations, asleep):
                self.assertEqual(sum(station[key] for key in OUTCOMES), station["generated"])
                self.assertEqual(station["group"] is None, access != "twt")
                self.assertAlmostEqual(station["awake_fraction"], 1 - seconds / 0.5)
            self.check_totals(summary)
        self.assertEqual(len(generated), 1)

    def check_totals(self, summary):
        stations = summary["stations"]
        shares = [station["timely"] / station["generated"] for station in stations]
        self.assertAlmostEqual(summary["fairness"],
                               sum(shares) ** 2 / len(shares) / sum(x * x for x in shares))
        self.assertAlmostEqual(summary["energy_per_timely_j"] * summary["timely_pps"] * 0.5,
                               sum(station["energy_j"] for station in stations))
        delays = sorted(float(row["outcome_s"]) - float(row["created_s"])
                        for row in read_csv(self.out / "packets.csv")
                        if row["outcome"] in ("timely", "late"))
        self.assertAlmostEqual(summary["delay_p99_s"] / delays[math.ceil(0.99 * len(delays)) - 1],
                               1.005, delta=0.006)

    def test_a_saved_plan_runs_as_its_scenario_does(self):
        placed = ["--set=channel.model=rayleigh", "--set=stations.position=[9,4]",
                  "--set=maxAwake=0.2"]
        traces = [str(ROOT / "scenarios" / "traces.json"), "--set=duration=500ms"]
        for arguments in (SMALL, SMALL + placed, traces):
            plan = self.run_ok(*arguments, command="plan")
            again = self.run_ok(str(self.out / "plan.json"))
            first = self.run_ok(*arguments)
            self.assertEqual(again["groups"], first["groups"])
            self.assertEqual(again["stations"], first["stations"])
            self.assertEqual([station["group"] for station in plan["stations"]],
                             [station["group"] for station in first["stations"]])
        plan["stations"].pop()
        self.assert_refused([self.write("plan.json", plan)], "plan.json", "plan again")

    def test_the_cap_holds_for_every_station(self):
        for allocator in ("adaptive", "dpp"):
            summary = self.run_ok(DENSE, "--set=stations.count=3", "--set=duration=2s",
                                  "--set=maxAwake=0.1", f"--set=allocator.type={allocator}")
            self.assertLessEqual(max(s["awake_fraction"] for s in summary["stations"]), 0.1)
            self.assertIn("cannot be met", summary["notes"][0])

    def test_positions_give_the_log_distance_loss(self):
        # 40.1 dB + 30 dB at 10 m, against the noise of 4 MHz
        self.run_ok("--set=channel.model=fixed", "--set=stations.position=[6,8]", "--trace",
                    "--set=duration=200ms")
        for row in read_csv(self.out / "allocations.csv"):
            self.assertAlmostEqual(10 * math.log10(float(row["snr_per_w"])),
                                   -70.1 + 203.98 - 7 - 66.02, delta=0.01)

    def test_mistakes_name_their_cause(self):
        for arguments, words in (
                (["--set=access=edca", "--engine=slotted"], "packet engine"),
                (["--set=access=ofdma", "--set=radio.width=40MHz"], "another band"),
                (["--set=maxAwake=0.2"], '"auto"'),
                (["--set=groups=auto", "--set=grouping=fixed"], "grouping"),
                (["--set=groups=automatic"], 'did you mean "auto"'),
                (["--set=allocator.type=adaptive", "--set=radio.rate=shannon",
                  "--engine=slotted"], "mcs"),
                (["--set=stations.position=[3,4]"], "positions"),
                (["--set=channel.model=fixed", "--set=stations.1.position=[3,4]"], "only some"),
                (["--set=earlyEnd=maybe"], "earlyEnd")):
            self.assert_refused(arguments, words)

    def test_256_stations(self):
        summary = self.run_ok(self.write("many.json", {
            "duration": "1s", "channel": {"model": "fixed"}, "groups": "auto",
            "allocator": {"type": "adaptive"},
            "stations": [{"count": 256, "traffic": {"type": "cbr", "bytes": 200,
                                                    "period": "500ms"}}]}))
        for station in summary["stations"]:
            self.assertEqual(station["timely"] + station["queued"], 2)
            self.assertGreaterEqual(station["timely"], 1)
            self.assertEqual(station["disassociations"], 0)
        self.assertLess(summary["mean_awake_fraction"], 0.03)


if __name__ == "__main__":
    unittest.main()
