# SPDX-License-Identifier: GPL-2.0-only
"""twt inspect on one capture in each form that people have, against tshark; and failed setups."""

import struct
import subprocess
import unittest
import zlib
from collections import Counter

import frames as f
from frames import A, AP, B
from test_inspect import InspectTest

PRISM, PPI = 119, 192
FRAMES = [f.beacon(0, f.broadcast(1, 0, 50000, 2048)), f.association(A, 1), f.ack(),
          f.trigger([f.user(1, 61)]), f.data(A), f.data(B, 300), f.data(B, null=True), f.data(A)]


def wrap(link_type, frame, fcs):
    """With no FCS, a good one or a bad one."""
    tail = b"" if fcs is None else struct.pack("<I", zlib.crc32(frame) ^ (0 if fcs else 1))
    common = struct.pack("<HHQH10x", 2, 20, 0, 0 if fcs is None else 1 if fcs else 5)
    return {f.PLAIN: b"", PRISM: struct.pack("<II", 0x44, 144) + bytes(136),
            f.RADIOTAP: f.radiotap(2, bytes([0 if fcs is None else 0x10])),
            PPI: struct.pack("<BBHI", 0, 0, 8 + len(common), f.PLAIN) + common}[link_type] + (
        frame + tail)


def make_capture(link_type, fcs, start=0):
    return f.pack([(start + 100 * i, wrap(link_type, frame, fcs))
                   for i, frame in enumerate(FRAMES)], link_type)


class Forms(InspectTest):
    def check(self, capture, whole=True):
        found = self.inspect(capture)
        rows = [line.split("\t") for line in subprocess.run(
            ["tshark", "-r", "in.pcap", "-o", "wlan.check_checksum:TRUE", "-T", "fields", "-e",
             "wlan.fc.type_subtype", "-e", "wlan.ta", "-e", "wlan.fcs.status"], cwd=self.folder,
            capture_output=True, text=True).stdout.splitlines()]
        good = Counter((kind, sender) for kind, sender, status in rows if status != "0")
        self.assertEqual((found["frames"], found["complete"]), (len(rows), whole))
        network, = found["networks"]
        self.assertEqual((network["beacons"], network["triggers"]),
                         (good["0x0008", AP.hex(":")], good["0x0012", AP.hex(":")]))
        self.assertEqual({each["mac"]: each["data_frames"] for each in found["stations"]},
                         {address.hex(":"): good["0x0028", address.hex(":")]
                          for address in (AP, A, B)})
        self.assertEqual(len(self.triggers), network["triggers"])  # an FCS is no User Info field
        return " ".join(found["notes"])

    def merge(self, *captures):
        names = [self.write(f"{i}.pcap", capture) for i, capture in enumerate(captures)]
        return subprocess.run(["mergecap", "-w", "-", *names], cwd=self.folder, check=True,
                              capture_output=True).stdout

    def test_each_link_type_with_and_without_fcs(self):
        for link_type in (f.PLAIN, PRISM, f.RADIOTAP, PPI):
            for fcs in (None, True):
                with self.subTest(link_type=link_type, fcs=fcs):
                    self.check(make_capture(link_type, fcs))

    def test_merged_damaged_and_truncated(self):
        bad = f.pack([(5, wrap(f.RADIOTAP, f.data(A), False))], f.RADIOTAP)
        merged = self.merge(make_capture(f.RADIOTAP, True), make_capture(PPI, True, 10),
                            make_capture(PRISM, None, 20), f.pack([(7, bytes(60))], 1), bad)
        notes = self.check(merged)
        self.assertIn("other than 802.11: 1", notes)
        self.assertIn("bad FCS or a broken header: 1", notes)
        self.check(merged + merged)  # two sections
        self.check(merged[:-30], whole=False)
        self.assertIn("bad FCS", " ".join(self.inspect(
            f.pack([(5, wrap(PPI, f.data(A), False))], PPI))["notes"]))

    def test_big_endian(self):
        records = list(f.unpack(make_capture(f.PLAIN, None)))
        self.check(struct.pack(">IHHiIII", 0xa1b23c4d, 2, 4, 0, 0, 65535, f.PLAIN) + b"".join(
            struct.pack(">IIII", 0, 1000 * at, len(frame), len(frame)) + frame
            for at, frame in records))

    def test_modified_pcap(self):
        plain = make_capture(f.PLAIN, None)
        expected = self.inspect(plain)
        big = struct.pack(">IHHiIII", 0xa1b2cd34, 2, 4, 0, 0, 65535, f.PLAIN) + b"".join(
            struct.pack(">IIIIIHBx", 0, at, len(frame), len(frame), 3, 4, 1) + frame
            for at, frame in f.unpack(plain))
        for capture in (self.edit(plain, "-F", "modpcap"), big):
            self.check(capture)
            self.assertEqual(self.inspect(capture), expected)
            self.check(capture[:-5], whole=False)

    def test_no_damage_to_the_file_breaks_the_program(self):
        merged = self.merge(make_capture(f.RADIOTAP, True), make_capture(PPI, None))
        for at in range(0, len(merged), 23):
            name = self.write("x", merged[:at] + b"\xff" + merged[at + 1:])
            self.assertIn(self.call("inspect", name).returncode, (0, 2), at)

    def test_setups_that_were_refused_or_never_answered(self):
        def frame(sender, receiver, command):
            element = bytearray(f.individual(3, 0, 50000, 1024))
            element[3] = element[3] & 0xf0 | command << 1 | (sender != AP)
            return f.management(13, sender, receiver, AP, bytes([22, 6, 1]) + element)
        suggest, demand = 1, 2
        found = self.inspect(f.pack(enumerate([
            frame(A, AP, suggest), frame(AP, A, f.DICTATE), frame(A, AP, demand),
            frame(AP, A, f.ACCEPT), frame(B, AP, demand), frame(AP, B, f.REJECT),
            frame(B, AP, suggest), frame(B, AP, suggest)])))
        self.assertEqual([(each["station"], each["request"], each["tries"], each["answer"])
                          for each in found["failed_setups"]],
                         [(B.hex(":"), "Demand", 1, "Reject"), (B.hex(":"), "Suggest", 2, None)])
        self.assertIn("Reject", self.done.stdout)


if __name__ == "__main__":
    unittest.main()
