# SPDX-License-Identifier: GPL-2.0-only
"""Our beacons and TWT frames as Wireshark 4.4 reads them. Run by ./twt check dissect."""

import json
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM, ROOT, ProgramTest

REQUEST, DEMAND, ACCEPT, DICTATE = 0, 2, 4, 6
# Wireshark cannot follow the radiotap header that ns-3 writes for an HE MU PPDU, and flags it.
FAULTS = ("(_ws.malformed || _ws.expert.severity >= warning)"
          " && !(radiotap.present.he_mu == 1 && radiotap.data_past_header)")


def read_sets(frame):
    """Each broadcast set as its command, ID, start, interval and duration; times in us."""
    names = ("setup_cmd", "bcast_twt_info.broadcast_twt_id", "target_wake_time",
             "wake_interval_mantissa", "wake_interval_exp", "nom_min_twt_wake_duration")
    unit = 1024 if frame["wlan.twt.wake_duration_unit"] == ["True"] else 256
    for texts in zip(*(frame[f"wlan.twt.{name}"] for name in names)):
        command, group, step, mantissa, exponent, units = (int(text, 0) for text in texts)
        yield command, group, step * 1024, mantissa << exponent, units * unit


class Dissection(ProgramTest):
    def dissect(self, display_filter):
        return json.loads(subprocess.check_output(
            ["node", Path(__file__).with_name("dissect.js"), self.out / "ap.pcap", display_filter]))

    def check_sets(self, summary, frame):
        for _, group, start, interval, duration in read_sets(frame):
            agreed = {key: round(value * 1e6)
                      for key, value in summary["groups"][group - 1].items()}
            self.assertEqual((interval, duration), (agreed["interval_s"], agreed["duration_s"]))
            self.assertEqual((start - agreed["first_start_s"]) % interval, 0)

    def check(self, *settings):
        summary = self.run_ok("--pcap", "--set=duration=3s", *settings)
        self.assertEqual(self.dissect(FAULTS), [])

        beacons = self.dissect("wlan.fc.type_subtype == 8")
        self.assertGreater(len(beacons), 35)
        for beacon in beacons:
            self.assertEqual(beacon["wlan.twt.neg_type"], ["2"])
            self.assertEqual(beacon["wlan.ext_tag.he_mac_cap.twt_rsp_support"], ["True"])
            self.assertEqual(beacon["wlan.ext_tag.he_mac_cap.broadcast_twt_support"], ["True"])
            self.assertEqual(len(list(read_sets(beacon))), len(summary["groups"]))
            self.check_sets(summary, beacon)

        requesters = {frame["wlan.ta"][0] for frame in self.dissect(
            "wlan.fc.type_subtype == 0 && wlan.ext_tag.he_mac_cap.twt_req_support == 1")}
        self.assertEqual(requesters, {station["mac"] for station in summary["stations"]})

        dialogs = {station["mac"]: [] for station in summary["stations"]}
        for frame in self.dissect("wlan.fixed.category_code == 22"):
            self.assertEqual(frame["wlan.twt.neg_type"], ["3"])
            self.check_sets(summary, frame)
            end = "wlan.ta" if frame["wlan.twt.requester"] == ["True"] else "wlan.ra"
            dialog, step = dialogs[frame[end][0]], next(read_sets(frame))[:2]
            if step not in dialog:  # a retry repeats one
                dialog.append(step)
        for station in summary["stations"]:
            group = station["group"]
            middle = [] if group == 1 else [(DICTATE, group), (DEMAND, group)]
            self.assertEqual(dialogs[station["mac"]], [(REQUEST, 1), *middle, (ACCEPT, group)])

    def test_the_papers_scenario(self):
        self.check()

    def test_the_long_duration_unit_at_5_ghz(self):
        self.check("--set=radio.band=5GHz", "--set=grouping=round-robin", "--set=groups=" + (
            '[{"interval": "333ms", "duration": "70ms"},'
            ' {"offset": "100ms", "interval": "666ms", "duration": "3ms"}]'))

    def test_individual_twt_and_teardown(self):
        self.out = self.folder
        subprocess.run([Path(PROGRAM).with_name("twt-life-cycle"), f"--pcap={self.out}/ap.pcap"],
                       check=True, capture_output=True)
        self.assertEqual(self.dissect(FAULTS), [])
        # The example asks for 5 ms in every 100, without triggers.
        frames = self.dissect("wlan.twt.neg_type == 0 && wlan.twt.setup_cmd")
        self.assertEqual([frame["wlan.twt.setup_cmd"] for frame in frames], [["1"], ["4"]])
        for frame in frames:
            self.assertEqual(frame["wlan.twt.trigger"], ["False"])
            self.assertEqual(frame["wlan.twt.target_wake_time"], ["2530000"])
            self.assertEqual(frame["wlan.twt.nom_min_twt_wake_duration"], ["20"])
            self.assertEqual(int(frame["wlan.twt.wake_interval_mantissa"][0])
                             << int(frame["wlan.twt.wake_interval_exp"][0]), 100000)
        self.assertGreaterEqual(
            len(self.dissect("wlan.s1g.action == 7 && wlan.twt.neg_type == 3")), 3)
        self.assertNotEqual(self.dissect("wlan.fc.type_subtype == 0x2c && wlan.qos.eosp == 1"), [])

    def test_restricted_twt_quiet_intervals_and_scs(self):
        self.run_ok(str(ROOT / "scenarios/restricted.json"), "--pcap", "--set=duration=20ms",
                    "--set=declare=scs", "--set=quietSupport=0.5", "--set=stations.1.count=2")
        self.assertEqual(self.dissect(FAULTS), [])

        def read(display_filter, prefix, *names):
            frame = self.dissect(display_filter)[-1]
            return [int(frame[prefix + name][0], 0) for name in names]

        self.assertEqual(
            read("wlan.fc.type_subtype == 8", "wlan.", "twt.broadcast_twt_recommendation",
                 "twt.bcast_twt_info.rtwt_schedule_info", "quiet.count", "quiet.period",
                 "wfa.ie.wme.acp.txop_limit_be"), [4, 1, 1, 0, 1504 // 32])
        self.assertEqual(
            read("wlan.twt.bcast_twt_info.rtwt_traffic_info_present == 1", "wlan.twt.traffic_info.",
                 "control", "dl_tid_bitmap", "ul_tid_bitmap"), [3, 0, 1 << 6])
        # 200 bytes and 36 of headers, 100 times a second, on AC_VO
        self.assertEqual(
            read("wlan.robust_av_streaming.action_code == 0", "wlan.eht.qos_characteristics.",
                 "control.direction", "control.tid", "minimum_service_interval", "delay_bound",
                 "minimal_data_rate", "max_msdu_size", "burst_size"),
            [0, 6, 10000, 12000, 189, 236, 236])
        self.assertEqual(read("wlan.robust_av_streaming.action_code == 1",
                              "wlan.scs.scs_status_list.", "scsid", "status"), [1, 0])


if __name__ == "__main__":
    unittest.main()
