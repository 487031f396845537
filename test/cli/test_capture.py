# SPDX-License-Identifier: GPL-2.0-only
"""The AP's capture, as tshark reads it, against the result files."""

import math
import subprocess
import unittest
from collections import Counter

from support import ProgramTest, read_csv

FIELDS = {
    "time": "frame.time_epoch", "kind": "wlan.fc.type_subtype", "sender": "wlan.ta",
    "trigger": "wlan.trigger.he.trigger_type", "ap_power": "wlan.trigger.he.ap_tx_power",
    "aids": "wlan.trigger.he.user_info.aid12", "rus": "wlan.trigger.he.ru_allocation",
    "mcs": "wlan.trigger.he.mcs", "targets": "wlan.trigger.he.target_rssi",
    "format": "radiotap.he.data_1.ppdu_format", "signal": "radiotap.dbm_antsignal"}
TRIGGER, BLOCK_ACK, QOS_DATA = "0x0012", "0x0019", "0x0028"
LOSS = 70


def numbers(field):
    return [int(text, 0) for text in field.split(",")]


class Capture(ProgramTest):
    def test_the_air_matches_the_results(self):
        summary = self.run_ok(
            "--pcap", "--trace", "--set=duration=2s", "--set=grouping=round-robin",
            "--set=channel.model=fixed", f"--set=channel.loss={LOSS}dB",
            "--set=radio.minPower=-20dBm", "--set=stations.2.traffic.packetSize=300")
        lines = subprocess.run(
            ["tshark", "-r", self.out / "ap.pcap", "-T", "fields",
             *(f"-e{name}" for name in FIELDS.values())],
            check=True, capture_output=True, text=True).stdout.splitlines()
        by_aid = {station["aid"]: station for station in summary["stations"]}
        by_mac = {station["mac"]: station for station in summary["stations"]}
        on_air, received, kinds = [], Counter(), Counter()
        for frame in (dict(zip(FIELDS, line.split("\t"))) for line in lines):
            time = float(frame["time"])
            if frame["kind"] == TRIGGER:
                users = [by_aid[aid] for aid in numbers(frame["aids"])]
                self.assertEqual(len({user["group"] for user in users}), 1)
                group = summary["groups"][users[0]["group"] - 1]
                kinds[frame["trigger"]] += 1
                # The subfields count from -110 and -20 dBm.
                targets = dict(zip((user["id"] for user in users),
                                   (target - 110 for target in numbers(frame["targets"]))))
                self.assertEqual(numbers(frame["ap_power"]), [30 + 20])
                if frame["trigger"] == "0":
                    on_air += [(user["id"], ru - 36, mcs, targets[user["id"]] + LOSS) for
                               user, ru, mcs in zip(users, *map(numbers, (frame["rus"],
                                                                          frame["mcs"])))]
            elif frame["kind"] == QOS_DATA:
                station = by_mac[frame["sender"]]["id"]
                received[station] += 1
                self.assertEqual(numbers(frame["format"]), [3])  # HE TB
                self.assertEqual(int(frame["signal"]), targets[station])
            if frame["kind"] in (TRIGGER, BLOCK_ACK, QOS_DATA):
                self.assertGreaterEqual(time + 1e-7, group["first_start_s"])
                phase = (time + 1e-7 - group["first_start_s"]) % group["interval_s"]
                self.assertLess(phase, group["duration_s"])

        self.assertEqual(sorted(kinds), ["0", "4"])  # Basic, and Buffer Status Report Poll
        self.assertEqual(sorted(on_air), sorted(
            (int(row["station"]), int(row["ru"]), int(row["mcs"]),
             round(10 * math.log10(float(row["power_w"])) + 30))
            for row in read_csv(self.out / "allocations.csv")))
        for station in summary["stations"]:
            self.assertGreater(station["timely"], 20)
            # A few may wait at the AP for one before them when the run ends.
            self.assertAlmostEqual(received[station["id"]], station["timely"] + station["late"],
                                   delta=3)


if __name__ == "__main__":
    unittest.main()
