# SPDX-License-Identifier: GPL-2.0-only
"""Lists of flows, the downlink and stock stations, from the scenario to the report."""

import subprocess
import unittest
from collections import Counter

from support import OUTCOMES, ProgramTest, read_csv

DOWN = {"type": "cbr", "bytes": 300, "period": "10ms", "deadline": "30ms", "direction": "downlink",
        "ac": "VI"}
UP = {"type": "poisson", "bytes": 200, "period": "20ms", "deadline": "60ms", "ac": "VO"}


def make_scenario(*stations, **keys):
    return {"duration": "1s", "channel": {"model": "fixed"}, "allocator": {"type": "adaptive"},
            "groups": [{"interval": "20.48ms", "duration": "5.12ms"}], "stations": stations, **keys}


class Flows(ProgramTest):
    def test_the_files_agree_on_each_flow(self):
        name = self.write("s.json", make_scenario(
            {"count": 4, "traffic": [DOWN, UP, {"type": "saturated"}]}))
        for engine in ("packet", "slotted"):
            summary = self.run_ok(name, "--trace", f"--engine={engine}")
            rows = Counter((int(row["station"]), int(row["flow"]), row["outcome"])
                           for row in read_csv(self.out / "packets.csv"))
            for station in summary["stations"]:
                down, up, bulk = flows = station["flows"]
                self.assertEqual([(flow["direction"], flow["ac"]) for flow in flows],
                                 [("downlink", "VI"), ("uplink", "VO"), ("uplink", "BE")])
                self.assertEqual(down["generated"], 100)
                self.assertGreaterEqual(down["timely"], 97)
                self.assertGreaterEqual(up["timely"], 0.85 * up["generated"])
                self.assertEqual(bulk["timely"] + bulk["queued"], bulk["generated"])
                for key in OUTCOMES:
                    self.assertEqual([flow[key] for flow in flows],
                                     [rows[station["id"], flow["id"], key] for flow in flows])
                    self.assertEqual(station[key], sum(flow[key] for flow in flows))
            bulks = [station["flows"][2]["timely"] for station in summary["stations"]]
            self.assertLess(max(bulks) / min(bulks), 1.3)
            sent = sum(int(row["packets"]) for row in read_csv(self.out / "allocations.csv")
                       if row["direction"] == "downlink")
            self.assertAlmostEqual(sent, 396, delta=8)
            self.assertNotIn("flows", read_csv(self.out / "stations.csv")[0])
            self.assertEqual(self.call("report", str(self.out)).returncode, 0)

    def test_the_capture_shows_the_categories_and_twt_support(self):
        self.run_ok(self.write("s.json", make_scenario({"traffic": [DOWN, UP]})), "--pcap")

        def read(condition, *fields):
            return set(subprocess.run(
                ["tshark", "-r", self.out / "ap.pcap", "-Y", condition, "-T", "fields",
                 *(f"-e{field}" for field in fields)],
                check=True, capture_output=True, text=True).stdout.splitlines())

        self.assertEqual(read("udp", "ip.src", "wlan.qos.tid"), {"10.1.0.1\t5", "10.1.0.2\t6"})
        self.assertEqual(read("wlan.fc.type_subtype <= 1", "wlan.fc.type_subtype",
                              "wlan.extcap.b77", "wlan.extcap.b78"),
                         {"0x0000\t1\t0", "0x0001\t0\t1"})

    def test_a_stock_station_has_no_group_and_a_plan_keeps_that(self):
        name = self.write("s.json", make_scenario({"traffic": UP}, {"twt": False, "traffic": DOWN}))
        summary = self.run_ok(name)
        self.assertEqual([station["group"] for station in summary["stations"]], [1, None])
        self.assertEqual(summary["stations"][1]["timely"], 100)
        self.run_ok(name, command="plan")
        self.assertEqual(self.run_ok(str(self.out / "plan.json"))["stations"], summary["stations"])
        self.assert_refused([name, "--engine=slotted"], "station 2", "packet engine")

    def test_mistakes_are_named(self):
        name = self.write("s.json", make_scenario({"traffic": [DOWN, UP]}))
        for setting, words in {"stations.1.traffic.1.direction=down": "direction",
                               "stations.1.traffic.2.ac=video": "VI",
                               "stations.1.traffic=[]": "traffic",
                               "stations.1.traffic=[3]": "traffic",
                               'stations.1.traffic={"type":"saturated","period":"1s"}': "period",
                               "stations.1.twt=false": "edca",
                               "radio.streams=0": "radio.streams"}.items():
            self.assert_refused([name, f"--set={setting}"], words)


if __name__ == "__main__":
    unittest.main()
