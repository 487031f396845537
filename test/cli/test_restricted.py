# SPDX-License-Identifier: GPL-2.0-only
"""Restricted TWT in scenarios, plans, comparisons and captures."""

import struct
import unittest

import frames as f
from frames import A, AP, B
from support import ROOT, read_csv
from test_inspect import InspectTest

SCENARIO = str(ROOT / "scenarios/restricted.json")
SHORT = "--set=duration=300ms"


class Restricted(InspectTest):
    def test_a_plan_runs_as_it_was_made(self):
        plan = self.run_ok(SCENARIO, command="plan")
        group, = plan["groups"]
        self.assertEqual((group["restricted"], group["uplink_tids"], group["downlink_tids"]),
                         (True, [6], []))
        self.assertLessEqual(group["interval_s"] + group["duration_s"], 0.012)
        summary = self.run_ok(str(self.out / "plan.json"), SHORT, "--trace")
        for key in ("interval_s", "duration_s", "uplink_tids", "downlink_tids"):
            self.assertEqual(summary["groups"][0][key], group[key])
        ends = [row["outcome"] for row in read_csv(self.out / "packets.csv")
                if int(row["station"]) <= 8 and row["outcome"] != "queued"]
        self.assertEqual((set(ends), summary["deadline_timely_fraction"]), ({"timely"}, 1))
        self.assertAlmostEqual(summary["background_pps"],
                               sum(each["timely_pps"] for each in summary["stations"][8:]))
        self.assertLess(summary["reserved_before_fraction"], summary["reserved_fraction"])

    def test_mistakes_are_named(self):
        groups = ('groups=[{"interval": "10ms", "duration": "%s", "restricted": true},'
                  ' {"offset": "5ms", "interval": "10ms", "duration": "5ms", "restricted": true}]')
        for settings, words in {
                (groups % "6ms", "restricted=false"): "group 1 and group 2 overlap",
                (groups % "5ms", "restricted=false"): "group 1 and group 2 take 100%",
                (groups % "1ms",): "is for the planner",
                ('groups=[{"interval": "9ms", "duration": "2ms", "uplinkTids": [6]}]',
                 "restricted=false"): "uplinkTids",
                ("restrictedSupport=50",): "restrictedSupport",
                ("protection.txopLimit=20ms",): "8.16 ms",
                ("radio.standard=802.11ac",): "802.11be"}.items():
            self.assert_refused([SCENARIO, *(f"--set={each}" for each in settings)], words)
        plan = self.run_ok(SCENARIO, "--set=stations.1.traffic.bytes=100000", command="plan")
        self.assertIn("restricted group 1", " ".join(plan["notes"]))

    def test_the_comparison_has_the_rivals(self):
        done = self.call("compare", SCENARIO, SHORT, "--seeds=1", "--out=c")
        self.assertEqual(done.returncode, 0, done.stderr)
        means = {(row["mode"], row["metric"]): float(row["mean"] or "nan")
                 for row in read_csv(self.folder / "c/sweep.csv")}
        self.assertEqual(means["restricted twt", "deadline_timely_fraction"], 1)
        self.assertLess(means["twt", "deadline_timely_fraction"], 0.95)
        self.assertGreater(means["others alone, edca", "background_pps"],
                           means["edca, AC_VO", "background_pps"])
        # RTS before the others' long PPDUs, and none before control packets, is in the search.
        self.assertGreater(means["tuned 1", "deadline_timely_fraction"], 0.98)
        self.assertGreater(means["tuned 1", "background_pps"],
                           means["edca-rts, AC_VO, TXOP limit", "background_pps"])
        self.assertTrue((self.folder / "c/comparison.png").read_bytes().startswith(b"\x89PNG"))

    def test_a_capture_shows_the_schedule_the_flows_and_who_intrudes(self):
        self.run_ok(SCENARIO, SHORT, "--pcap", "--set=declare=scs", "--set=quietSupport=1")
        found = self.inspect((self.out / "ap.pcap").read_bytes())
        self.assertEqual(found["violations"], 0)
        self.assertTrue(found["schedules"][-1]["restricted"])
        self.assertGreater(found["networks"][0]["quiet_elements"], 36)  # 12 in each beacon
        self.assertEqual([each["uplink_tids"] for each in found["agreements"]
                          if each["until_s"] is None], [[6]] * 8)
        self.assertEqual([(each["status"], each["tid"], each["min_interval_s"],
                           each["delay_bound_s"]) for each in found["flows"]],
                         [(0, 6, 0.01, 0.012)] * 8)

        summary = self.run_ok(SCENARIO, SHORT, "--pcap", "--set=protection.nav=false")
        found = self.inspect((self.out / "ap.pcap").read_bytes())
        joined = max(each["from_s"] for each in found["agreements"])
        self.assertEqual({(row["kind"], row["sender"]) for row in self.violations
                          if float(row["time_s"]) > joined},
                         {("intrusion", each["mac"]) for each in summary["stations"][8:]})

    def test_intrusions_in_a_capture_that_is_packed_by_hand(self):
        # Recommendation 4 and Schedule Info 1: 2048 us in every 10240, from 1,024,000
        def element(control):
            return struct.pack("<BBBHHBHH", 216, 10, control, 0x0278, 1000, 8, 10240, 0xff0a)
        cf_end = struct.pack("<HH", 0xe4, 0) + f.ALL + AP
        self.assertEqual(self.find_faults([
            (1_000_000, f.beacon(1_000_000, element(8))), (1_001_000, f.setup(A, element(12))),
            (1_002_000, f.association(B, 2)),
            (1_023_900, f.data(B)), (1_024_500, f.data(A)), (1_024_600, f.data(B)),
            (1_024_700, f.data(B)), (1_026_100, f.data(B)),
            (1_034_500, cf_end), (1_034_700, f.data(B)), (1_044_700, f.data(B))]),
            [1_024_600, 1_044_700])
        self.assertEqual(self.document["networks"][0]["intrusions"], 2)

        # Without its association, B may be a member until it is seen to leave.
        self.assertEqual(self.find_faults([
            (1_000_000, f.beacon(1_000_000, element(8))), (1_024_600, f.data(B)),
            (1_030_000, f.teardown(B, AP, 0x61)), (1_034_700, f.data(B))]), [1_034_700])
        self.assertIn("may have joined before the capture: 1", " ".join(self.document["notes"]))

    def test_members_do_not_intrude_in_a_capture_that_began_late(self):
        summary = self.run_ok(SCENARIO, SHORT, "--pcap")
        records = f.unpack((self.out / "ap.pcap").read_bytes())
        found = self.inspect(f.pack(
            (each for each in records if each[0] >= 1e6 * summary["start_s"]), f.RADIOTAP))
        self.assertEqual((found["schedules"][-1]["restricted"], found["violations"]), (True, 0))


if __name__ == "__main__":
    unittest.main()
