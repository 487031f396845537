# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios, traces and options: as people write them, and when they are wrong."""

import unittest

from support import ProgramTest, read_csv

SLOTTED = "--engine=slotted"
TRACE = "time_s,bytes\n0.0005,3000\n0.02,1501\n"


def traced(**keys):
    return {"duration": "1s", "stations": [{"traffic": {"type": "trace", "file": "t.csv", **keys}}]}


class Input(ProgramTest):
    def test_bad_settings_name_the_key_and_the_fix(self):
        for setting, *words in [
            ("durration=1s", 'did you mean "duration"'),
            ("stations.2.traffic.dedline=1s", "stations.2.traffic", '"deadline"'),
            ("duration=10", "duration", "unit"),
            ("duration=-1s", "out of range"),
            ("block=1,000ms", "thousands"),
            ("stations.1.traffic.rate=12MB/s", "bytes or bits"),
            ("stations.0.count=1", "count from 1"),
            ("stations.1.count=2.5", "whole number"),
            ("stations.count=1000", "2007"),
            ("groups.2.offset=3ms", "group 1 and group 2 overlap, first at 3 ms"),
            ('groups=[{"interval": "10ms", "duration": "5ms"},'
             ' {"offset": "5ms", "interval": "10ms", "duration": "5ms"}]', "once rounded"),
            ("radio.ru=26", "can never fit a block"),
            ("radio.ru=484", "radio.ru"),
            ("radio.width=80MHz", "radio.width"),
            ("radio.controlRate=9Mbps", "6, 12 or 24"),
            ("grouping=fixed", "stations.1", '"group" is missing'),
            ("allocator.type=dp", 'did you mean "dpp"'),
            ("allocator.type=ns3::Node", "not a TwtAllocator"),
            ("allocator.attributes.V=many", "allocator.attributes.V"),
            ("allocator.attributes.W=1", "not an attribute"),
            ("channel.loss=65dB", 'unknown key "loss"'),
            ('channel={"model": "fixed", "loss": "160dB"}', "had not joined"),
            ("version=2", "upgrade"),
            ("seed", "dotted.key=value"),
        ]:
            with self.subTest(setting):
                self.assert_refused([f"--set={setting}"], *words)
        self.assert_refused(["--set=grouping=exhaustive", "--set=stations.count=9"], "too large")
        self.assert_refused(["--trase"], "--trace")
        self.assert_refused(["--pcap", SLOTTED], "sends no frames")

    def test_bad_files_name_the_file(self):
        self.assert_refused(["missing.json"], "missing.json")
        for content, word in [
            ('{\n"stations": [}', "line 2"), ("", "line 1"), ("[]", "not an object"),
            ("{}", '"stations" is missing'), ('{"seed": 1, "Seed": 2}', "twice"),
            ("[" * 100000, "nested"), (b"\x89PNG\0\0\0", "not text"), (" " * 2 ** 25, "16 MiB"),
        ]:
            with self.subTest(word):
                self.assert_refused([self.write("bad.json", content)], "bad.json", word)

    def test_scenarios_as_people_write_them(self):
        clean = self.run_ok(SLOTTED, self.write("a.json", {"duration": "1500ms", "stations": [
            {"averagePower": "0.001W", "traffic": {"type": "bv", "rate": "2500000bps"}}]}))
        text = ('// mine\r\n{"Duration": "1,5 s", /* one */ "STATIONS": [{"averagePower": "0 dBm",'
                '"count": "1", "traffic": {"type": "BV", "rate": " 2.5 Mb/s"}}]}')
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            other = self.run_ok(SLOTTED, self.write("b.json", text.encode(encoding)))
            self.assertEqual(other["stations"], clean["stations"])

    def test_a_setting_may_change_the_channel_model(self):
        file = self.write("s.json", {"channel": {"gains": [1]}, "stations": [{}]})
        summary = self.run_ok(SLOTTED, file, "--set=channel.loss=70dB", "--set=channel.model=fixed")
        self.assertEqual(summary["scenario"]["channel"], {"model": "fixed", "loss": "70dB"})

    def test_traces_as_people_save_them(self):
        gaps = "# VR\n# size, gap\n0, 0.0005\n3000, 0.0195\n1501, 0.5\n"
        for content, keys in [
            (TRACE, {}), (TRACE.encode("utf-16"), {}), ("\ufeff" + TRACE.replace("\n", "\r"), {}),
            ("Frame bytes\n\n Bytes ; Time_S ;\n3000;0,0005;\n;;\n# note\n1501;2e-2;\n", {}),
            ('sep=,\n"time_s","bytes","kind"\n"0,0005","3000","I"\n"0,02","1501","P"', {}),
            (TRACE.replace(",", "\t"), {}), (TRACE.replace(",", "   "), {}),
            (gaps, {"columns": ["bytes", "gap_s"]}),
            (gaps.replace(",", ""), {"columns": ["bytes", "gap_s"]}),
        ]:
            with self.subTest(content):
                self.write("t.csv", content)
                self.run_ok(SLOTTED, "--trace", self.write("s.json", traced(**keys)))
                created = sorted(row["created_s"] for row in read_csv(self.out / "packets.csv"))
                self.assertEqual(created, ["0.001", "0.001", "0.02", "0.02"])

    def test_bad_traces_name_the_line(self):
        for content, *words in [
            (TRACE + "0.01,5\n", "line 4", "back in time"), (TRACE + "1,x\n", "line 4", '"x"'),
            (TRACE + "1,5,1500\n", "line 4", "decimal points"), (TRACE + "1\n", "line 4"),
            ("time_s;bytes\n1;1.500\n", "line 2", "thousands"), (TRACE + "nan,1\n", "line 4"),
            ("0,1500\n", "no header", '"columns"'), ("time_ms,bytes\n1,1\n", "no column time_s"),
            ("time_s,bytes\n", "no bursts"), (TRACE + "#DIV/0!,1\n", "line 4", "#DIV/0!"),
        ]:
            with self.subTest(content):
                self.write("t.csv", content)
                self.assert_refused([self.write("s.json", traced())], "t.csv", *words)

    def test_bad_channel_traces(self):
        file = self.write("s.json", {"channel": {"model": "trace", "file": "h.csv"},
                                     "stations": [{}]})
        for rows, words in [("0,1,1,1", "station 1 on RU 2"), ("0,1,5,1", "from 1 to 4"),
                            ("0,0,1,1", "from 1"), ("0,1,1,1\n0,1,1,2", "line 3: repeats")]:
            self.write("h.csv", "block,station,ru,gain\n" + rows)
            self.assert_refused([file], "h.csv", words)


if __name__ == "__main__":
    unittest.main()
