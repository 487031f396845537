# SPDX-License-Identifier: GPL-2.0-only
"""Each command when a write fails. A limit on the size of files stands in for a full disk."""

import os
import resource
import signal
import subprocess
import unittest
from pathlib import Path
from typing import Optional, Sequence

import frames as f
from support import PROGRAM, ProgramTest, make_command

SHORT = "--set=duration=100ms"
RUN = ("run", SHORT, "--out=out")
SWEEP = ("sweep", SHORT, "--engine=slotted", "--seeds=2", "--jobs=1", "--out=out")
INSPECT = ("inspect", "in.pcap", "--out=out")
COMPARE = ("compare", SHORT, "--set=stations.count=1", "--quick", "--seeds=1", "--jobs=1",
           "--out=out")


class Writes(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("in.pcap", f.pack(enumerate(200 * [f.trigger([f.user(1, 0), f.user(2, 0)])])))

    def start(self, command: Sequence[str], limit: Optional[int] = None,
              stdout: int = subprocess.PIPE) -> "subprocess.CompletedProcess[str]":
        def restrict() -> None:
            if limit is not None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
        # ns-3 does not free the event in which a run fails.
        return subprocess.run(command, cwd=self.folder, stdout=stdout, stderr=subprocess.PIPE,
                              text=True, timeout=900, preexec_fn=restrict,
                              env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})

    def read_all(self) -> dict[Path, Optional[bytes]]:
        return {path: path.read_bytes() if path.is_file() else None
                for path in self.folder.rglob("*")}

    def assert_fails(self, arguments: Sequence[str], limit: int, name: str) -> None:
        """With one message, and with the folder as it was."""
        before = self.read_all()
        done = self.start(make_command(*arguments), limit)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        self.assertRegex(done.stderr, rf"\A(twt: \d+ runs in .*\n)?"
                                      rf"twt: out/{name}: could not be written: File too large\n\Z")
        self.assertEqual(self.read_all(), before)

    def test_a_capture_that_fails_at_any_point(self) -> None:
        self.assertEqual(self.call(*RUN, "--pcap").returncode, 0)
        size = (self.folder / "out/ap.pcap").stat().st_size
        last = list(f.unpack((self.folder / "out/ap.pcap").read_bytes()))[-1][1]
        for limit in (0, 20480, size // 2, size - len(last) - 16, size - 1):
            with self.subTest(limit):
                self.assert_fails([*RUN, "--pcap"], limit, "ap.pcap")
        self.assertEqual(self.start(make_command(*RUN, "--pcap"), size).returncode, 0)

    def test_the_other_files_of_the_programs(self) -> None:
        for arguments, limit, name in ((RUN, 1000, "summary.json"),
                                       ((*RUN, "--trace"), 1000, "allocations.csv"),
                                       (("plan", *RUN[1:]), 1000, "plan.json"),
                                       (INSPECT, 1000, "triggers.csv")):
            with self.subTest(name):
                self.assert_fails(arguments, limit, name)

    def test_a_report(self) -> None:
        self.call(*RUN)
        self.call("report", "out")  # Matplotlib may have a cache to write
        self.call(*RUN)
        self.assert_fails(["report", "out"], 2000, r"(report.html|figures/\S+)")

    def test_a_sweep_or_comparison_without_a_finished_run_leaves_nothing(self) -> None:
        self.assert_fails(SWEEP, 100, "sweep.json")
        self.assert_fails(COMPARE, 100, "sweep.json")
        self.assert_fails([*SWEEP, "--set=stations.count=10"], 20480, r"runs/\S+/summary.json")

    def test_a_search_does_not_go_on_without_a_rival(self) -> None:
        program = self.folder / self.write("twt-scenario", (
            f'#!/bin/sh\ncase $PWD in */.search) ulimit -f 1 ;; esac\nexec "{PROGRAM}" "$@"\n'))
        program.chmod(0o755)
        (self.folder / "twt-resolve").symlink_to(Path(PROGRAM).with_name("twt-resolve"))
        done = self.start(["env", f"TWT_PROGRAM={program}", *make_command(*COMPARE)])
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        self.assertRegex(done.stderr, r"summary.json: could not be written: File too large\n\Z")
        self.assertEqual(len(list(self.folder.glob("out/runs/*/summary.json"))), 1)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a device that is always full")
    def test_standard_output_that_is_full(self) -> None:
        self.call(*RUN[:2], "--out=run")
        for arguments in (RUN, ("plan", *RUN[1:]), INSPECT, (*INSPECT, "--triggers"),
                          ("run", "--help"), ("sweep", "--help"), ("report", "run"), SWEEP):
            with self.subTest(arguments), open("/dev/full", "w") as full:
                before = self.read_all()
                done = self.start(make_command(*arguments), stdout=full.fileno())
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, r"\A(.* runs.*\n)*twt: standard output: could not be "
                                              r"written: No space left on device\n\Z")
                if arguments != SWEEP:
                    self.assertEqual(self.read_all(), before)
        self.assertEqual(len(list(self.folder.glob("out/runs/*"))), 2)
        self.assertFalse((self.folder / "out/sweep.csv").exists())

    def test_a_reader_that_leaves_does_not_cost_the_files(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for arguments, status, name in (
                (SWEEP, 0, "sweep.csv"), (RUN, -signal.SIGPIPE, "summary.json"),
                ((*INSPECT, "--triggers"), -signal.SIGPIPE, "triggers.csv")):
            done = self.start(make_command(*arguments), stdout=writer)
            self.assertEqual(done.returncode, status, done.stderr)
            self.assertTrue((self.folder / "out" / name).exists())
        self.assertEqual(list(self.folder.glob("out/.partial*")), [])


if __name__ == "__main__":
    unittest.main()
