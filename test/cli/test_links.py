# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios with several links. Releases without multi-link operation only refuse them."""

import json
import unittest

from support import ROOT, ProgramTest, has_links

SCENARIO = str(ROOT / "scenarios/links.json")
LIGHT = {"type": "cbr", "bytes": 1500, "period": "100ms", "deadline": "100ms"}


def make_scenario(bands, stations, **keys):
    return {"duration": "300ms", "device": "tgax", "groups": "auto",
            "allocator": {"type": "adaptive"},
            "radio": {"links": [{"band": band} for band in bands], "maxPower": "15dBm"},
            "stations": stations, **keys}


class OneLink(ProgramTest):
    def test_there_is_no_second_link(self):
        self.assert_refused(["--set=groups.1.link=2"], "groups", "link", "1")
        self.run_ok("--set=groups.1.link=1", "--set=duration=10ms")

    @unittest.skipIf(has_links(), "this release has them")
    def test_the_refusal_names_the_release(self):
        self.assert_refused([SCENARIO], "radio.links", "ns-3.48 or later")


@unittest.skipUnless(has_links(), "this release has no multi-link operation")
class Links(ProgramTest):
    def test_control_has_a_link_and_the_download_the_other(self):
        summary = self.run_ok(SCENARIO, "--set=duration=500ms", "--pcap")
        *control, download = summary["stations"]
        for station in summary["stations"]:
            used = summary["groups"][station["group"] - 1]["link"]
            self.assertEqual(used, 2 if station is download else 1)
            self.assertEqual(station["links"][2 - used]["awake_fraction"], 0)
            self.assertAlmostEqual(sum(link["energy_j"] for link in station["links"]),
                                   station["energy_j"])
        self.assertEqual([one["generated"] - one["timely"] - one["queued"] for one in control],
                         [0] * 4)
        self.assertGreater(download["timely_pps"], 10000)  # of the 12,900 that MCS 13 carries
        again = self.run_ok(self.write("again.json", summary["scenario"]))
        self.assertEqual(again["stations"], summary["stations"])

    def test_stock_devices_use_both_links(self):
        bulk = [{"count": 2, "traffic": {"type": "saturated"}}]
        one, two = (self.run_ok(self.write("s.json", make_scenario(bands, bulk, access="edca-rts")))
                    for bands in (["5GHz"], ["5GHz", "2.4GHz"]))
        self.assertAlmostEqual(two["timely_pps"] / one["timely_pps"], 2, delta=0.4)

    def test_groups_and_agreements_keep_to_their_links(self):
        terms = {"interval": "40ms", "duration": "4ms"}
        summary = self.run_ok(self.write("s.json", make_scenario(
            ["2.4GHz", "5GHz", "6GHz"],
            [{"traffic": LIGHT}, {"traffic": LIGHT, "agreements": [{**terms, "link": 2}]}],
            groups=[{**terms, "link": 3}])), "--pcap")
        self.assertEqual([[link["data_frames"] > 0 for link in station["links"]]
                          for station in summary["stations"]],
                         [[False, False, True], [False, True, False]])
        self.assertEqual(summary["stations"][1]["agreements"][0]["link"], 2)

    def test_unequal_links_lose_nothing_and_never_carry_less(self):
        for direction, width in (("uplink", "40MHz"), ("downlink", "40MHz"), ("downlink", "80MHz")):
            bulk = [{"traffic": {"type": "saturated", "direction": direction}}]
            carried = []
            for slow in ([], [{"band": "2.4GHz"}]):
                scenario = make_scenario([], bulk)
                scenario["radio"]["links"] = slow + [{"band": "5GHz", "width": width}]
                station, = self.run_ok(self.write("s.json", scenario))["stations"]
                self.assertLessEqual(station["generated"] - station["timely"], 128)  # its backlog
                carried.append(station["timely"])
            self.assertGreater(carried[1] / carried[0], 1.25 if width == "40MHz" else 0.99)

    def test_a_higher_band_has_more_loss(self):
        # At 60 m the loss is 93 dB at 2.4 GHz, and 101 dB at 6 GHz.
        far = [{"count": 2, "position": [60, 0], "traffic": {"type": "saturated"}}]
        stations = self.run_ok(self.write("s.json", make_scenario(["2.4GHz", "6GHz"], far)))
        low, high = (sum(station["links"][link]["data_frames"] for station in stations["stations"])
                     for link in (0, 1))
        self.assertGreater(low, 1.5 * high)

    def test_what_cannot_go_with_them_is_refused(self):
        for setting, words in (("access=ofdma", "OFDMA"), ("powerSave=true", "power save"),
                               ("channel.model=rayleigh", "fades"), ("radio.band=5GHz", "links"),
                               ("radio.standard=802.11ax", "802.11be"),
                               ("radio.links=" + json.dumps([{"band": "5GHz"}] * 2), "one band")):
            self.assert_refused([SCENARIO, "--set=" + setting], words)
        self.assert_refused([SCENARIO, "--engine=slotted"], "one link")


if __name__ == "__main__":
    unittest.main()
