# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios, traces and options: as people write them, and when they are wrong."""

import os
import signal
import struct
import subprocess
import time
import unittest
from unittest import mock

import frames
from support import PROGRAM, ProgramTest, read_csv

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
            ('time_s,note,bytes\r\n0.0005,"a\r\n\r\n9,""b"",9\r\n# c",3000\r\n0.02,,1501', {}),
            ('note;"Time\n(s)";bytes\n"\nx";0,0005;3000\n"# y\nz";0,02;1501\n', {}),
            ('"A title\ntime_s,bytes\n"\n"# a\ncomment",\n' + TRACE, {}),
            ('"a\nb" 0.0005 3000\nc 0.02 1501\n', {"columns": ["note", "time_s", "bytes"]}),
            ('# a,"b\ntime_s,tv,bytes,x\n0.0005,5",3000,7"\n0.02,9",1501,"open\n', {}),
            ('time_s,bytes,note\n0.0005,3000,"open\n0.02,1501,"closed"\n', {}),
            (gaps, {"columns": ["bytes", "gap_s"]}),
            (gaps.replace(",", ""), {"columns": ["bytes", "gap_s"]}),
            ("Time (ms),Frame size [B]\n0.5,3000\n20,1501\n", {}),
            ("timestamp_us\tlen\n500\t3000\n20000\t1501\n", {}),
            ("size,gap_ms\n0,0.5\n3000,19.5\n1501,9\n", {}),
            ("Inter-arrival (\u00b5s);Bytes\n500;3000\n19500;1501\n", {}),
            ("time,bytes\n1700000000.1,0\n1700000000.1005,3000\n1700000000.12,1501\n",
             {"timeUnit": "s"}),
            ("time_s,bytes\n70,0\n70.0005,3000\n70.02,1501\n", {"fromFirstRow": "yes"}),
            ("size,Wann,Wieviel\n9,0.5,3000\n9,20,1501\n",
             {"timeColumn": "Wann", "timeUnit": "ms", "bytesColumn": "Wieviel"}),
        ]:
            with self.subTest(content):
                self.write("t.csv", content)
                self.run_ok(SLOTTED, "--trace", self.write("s.json", traced(**keys)))
                created = sorted(row["created_s"] for row in read_csv(self.out / "packets.csv"))
                self.assertEqual(created, ["0.001", "0.001", "0.02", "0.02"])

    def test_captures_as_traces(self):
        def udp(source, size):
            headers = struct.pack(">12xHBxH8x4B4x8x", 0x800, 0x45, size + 28, 10, 0, 0, source)
            return headers + bytes(size)
        packets = [(0, 1, 900), (1500, 2, 60), (20000, 1, 1000)]
        wired = frames.pack([(1_700_000_000_000_000 + at, udp(source, size))
                             for at, source, size in packets], 1)
        air = frames.pack([(at, frames.data((frames.A, frames.B)[source - 1], size + 66))
                           for at, source, size in packets] + [(21000, frames.ack())])
        self.write("in.pcap", wired)
        tshark = ["tshark", "-r", self.folder / "in.pcap", "-T", "fields", "-E", "header=y"]
        fields = subprocess.run([*tshark, "-e", "frame.time_epoch", "-e", "frame.len", "-e",
                                 "ip.src"], capture_output=True, check=True).stdout
        export = '"No.","Time","Source","Destination","Protocol","Length","Info"\n' + "".join(
            f'"1","{at / 1e6}","10.0.0.{source}","10.0.0.9","UDP","{size + 42}","1, 2 ""x"""\n'
            for at, source, size in packets)
        for content, sender, largest in [(wired, "10.0.0.1", 1000), (air, frames.A.hex(":"), 1000),
                                         (fields, "10.0.0.1", 1042), (export, "10.0.0.1", 1042)]:
            with self.subTest(content[:40]):
                self.write("t.csv", content)
                self.assert_refused([self.write("s.json", traced())], f'"{sender}" (2 packets)')
                name = self.write("s.json", traced(sender=sender))
                station, = self.run_ok(SLOTTED, "--trace", name)["scenario"]["stations"]
                self.assertEqual(station["traffic"]["packetSize"], largest)
                self.assertEqual([row["created_s"] for row in read_csv(self.out / "packets.csv")],
                                 ["0", "0.02"])

    def test_a_trace_that_the_run_would_not_follow_gets_a_note(self):
        for rows, words in [("70,1500", "no traffic"), ("0,100", "15 times its own")]:
            self.write("t.csv", "time_s,bytes\n" + rows)
            summary = self.run_ok(SLOTTED, self.write("s.json", traced()))
            self.assertIn(words, " ".join(summary["notes"]))

    def test_spellings_that_people_try(self):
        summary = self.run_ok("--set=duration=100ms", "--set=earlyEnd=no", "--set=radio.band=5",
                              "--set=radio.width=40", "--set=groups=" + (
                                  '[{"interval": "100 TU", "duration": "2TU"},'
                                  ' {"offset": "4 TU", "interval": "200 TU", "duration": "1ms"}]'))
        radio = summary["scenario"]["radio"]
        self.assertEqual((summary["scenario"]["earlyEnd"], radio["band"], radio["width"]),
                         (False, "5GHz", "40MHz"))
        self.assertEqual(summary["groups"][0]["interval_s"], 0.1024)
        plan = self.run_ok('--set=groups=[{"interval": "30min", "duration": "5ms"}]',
                           command="plan")
        self.assertAlmostEqual(plan["groups"][0]["interval_s"], 1800, delta=0.04)
        for text in ('{\n\u201cstations\u201d: []}', '{\n"duration": "1s\u201d,\n"seed": 1}'):
            self.assert_refused([self.write("s.json", text)], "line 2", "curly quote")

    def test_a_tilde_is_the_home_folder(self):
        self.write("t.csv", TRACE)
        scenario = traced(file="~/t.csv")
        with mock.patch.dict(os.environ, HOME=str(self.folder)):
            for command in (["run", SLOTTED], ["sweep", SLOTTED, "--seeds=1"]):
                done = self.call(*command, self.write("s.json", scenario), f"--out=~/{command[0]}")
                self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTrue((self.folder / "run/summary.json").exists())
        self.assertTrue((self.folder / "sweep/sweep.csv").exists())
        self.assertFalse((self.folder / "~").exists())

    def test_what_would_run_on_and_on(self):
        for traffic in ('{"type": "cbr", "bytes": 1e9, "period": "1h"}',
                        '{"type": "cbr", "bytes": 1e6, "period": "10us", "deadline": "1s"}'):
            self.assert_refused([f"--set=stations.1.traffic={traffic}"], "100,000 packets")
        plan = self.run_ok("--set=duration=86400s", "--set=stations.count=1", command="plan")
        self.assertIn("cover the first", " ".join(plan["notes"]))

    def test_a_signal_stops_any_work_and_leaves_nothing(self):
        with subprocess.Popen([PROGRAM, "run", SLOTTED, "--set=duration=1000000s", "--out=new/out"],
                              cwd=self.folder, stderr=subprocess.PIPE, text=True) as run:
            while run.poll() is None and not list(self.folder.glob("new/out/.*")):
                time.sleep(0.01)
            run.send_signal(signal.SIGTERM)
            self.assertIn("nothing was written", run.communicate(timeout=60)[1])
        self.assertEqual((run.returncode, list(self.folder.iterdir())), (1, []))

    def test_bad_traces_name_the_line(self):
        for content, *words in [
            (TRACE + "0.01,5\n", "line 4", "back in time"), (TRACE + "1,x\n", "line 4", '"x"'),
            (TRACE + "1,5,1500\n", "line 4", "decimal points"), (TRACE + "1\n", "line 4"),
            ("time_s;bytes\n1;1.500\n", "line 2", "thousands"), (TRACE + "nan,1\n", "line 4"),
            ("0,1500\n", "no header", '"columns"'), ("when,bytes\n1,1\n", '"timeColumn"'),
            ("time,size\n1,1\n", '"timeUnit"'), ("t_s,size,len\n1,1,1\n", "several columns"),
            ("time_s,bytes\n", "no bursts"), (TRACE + "#DIV/0!,1\n", "line 4", "#DIV/0!"),
            ('time_s,bytes,"a\nb"\n0,1,"c\n\nd"\n1,x,"e\nf"\n', "line 6:", '"x"'),
            ('time_s,bytes,note\n0,1,"a\nb\n', "line 3:", "quote on line 2 is not closed"),
        ]:
            with self.subTest(content):
                self.write("t.csv", content)
                self.assert_refused([self.write("s.json", traced())], "t.csv", *words)

    def test_bad_channel_traces(self):
        file = self.write("s.json", {"channel": {"model": "trace", "file": "h.csv"},
                                     "stations": [{}]})
        for rows, words in [("0,1,1,1", "station 1 on RU 2"), ("0,1,5,1", "from 1 to 4"),
                            ("0,0,1,1", "from 1"), ("0,1,1,1\n0,1,1,2", "line 3: repeats"),
                            ('0,1,1,"1\n"\n0,1,1,2', "line 4: repeats")]:
            self.write("h.csv", "block,station,ru,gain\n" + rows)
            self.assert_refused([file], "h.csv", words)


if __name__ == "__main__":
    unittest.main()
