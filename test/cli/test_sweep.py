# SPDX-License-Identifier: GPL-2.0-only
"""twt sweep, against single runs and intervals that are worked out here."""

import json
import os
import shutil
import signal
import unittest
from pathlib import Path
from unittest import mock

from support import PROGRAM, ROOT, read_csv
from sweeps import QUICK, SweepTest

T_975_OF_2 = 4.302653  # Student's t, from a table


class Tables(SweepTest):
    def test_means_and_intervals_are_those_of_single_runs(self) -> None:
        rows = self.sweep(*QUICK, "--seeds=4-6", "--vary=stations.camera.count=1,3",
                          "--vary=allocator.type=dpp,round-robin")
        self.assertEqual([(row["stations.camera.count"], row["allocator.type"]) for row in rows],
                         [(count, kind) for count in "13" for kind in ("dpp", "round-robin")])
        self.assertIn("12 of 12 runs", self.done.stderr)
        for row in rows:
            values = [self.run_ok(*QUICK, f"--set=seed={seed}", *(
                f"--set={key}={row[key]}" for key in list(row)[:2]))["timely_pps"]
                for seed in (4, 5, 6)]
            mean = sum(values) / 3
            half = T_975_OF_2 * (sum((value - mean) ** 2 for value in values) / 2 / 3) ** 0.5
            self.assertGreater(half, 1)
            self.assertEqual((row["runs"], row["failed"]), ("3", "0"))
            for column, value in (("mean", mean), ("ci95_low", mean - half),
                                  ("ci95_high", mean + half)):
                self.assertAlmostEqual(float(row[column]), value, delta=1e-3)

    def test_every_number_of_a_summary_counts_and_nulls_do_not(self) -> None:
        self.sweep(*QUICK, "--seeds=3")
        for path, value in zip(sorted(self.stamp_runs()), (1, None, 2)):
            path.write_text(json.dumps({**json.loads(path.read_text()), "new": value}))
        self.sweep(*QUICK, "--seeds=3")
        row, = (row for row in read_csv(self.folder / "grid/sweep.csv") if row["metric"] == "new")
        self.assertEqual((row["mean"], row["runs"]), ("1.5", "2"))

    def test_one_seed_has_no_interval_in_the_packet_engine(self) -> None:
        row, = self.sweep("--set=duration=200ms", "--seeds=1")
        self.assertEqual((float(row["mean"]), row["ci95_low"], row["ci95_high"]),
                         (self.run_ok("--set=duration=200ms")["timely_pps"], "", ""))

    def test_a_sweep_file_as_people_save_it(self) -> None:
        shutil.copytree(ROOT / "scenarios", self.folder / "in")
        text = """// A comment\r\n{"Scenario": "traces.json", "engine": "Slotted", "seeds": [7, 9],
            "set": {"duration": "100 ms"}, "vary": {"stations.averagePower": ["0,5 mW", "1W"]}}"""
        self.sweep(self.write("in/grid.json", text.encode("utf-16")))
        self.sweep("in/traces.json", "--engine=slotted", "--seeds=7,9", "--set=duration=100 ms",
                   '--vary=stations.averagePower=["0,5 mW", "1W"]', out="other")
        self.assert_same_tables("grid", "other")

    def test_a_saved_plan_finds_its_traces(self) -> None:
        self.run_ok(str(ROOT / "scenarios/traces.json"), "--engine=slotted", command="plan")
        arguments = (str(self.out / "plan.json"), "--engine=slotted")
        row, = self.sweep(*arguments, "--seeds=1")
        self.assertEqual(float(row["mean"]), self.run_ok(*arguments)["timely_pps"])

    def test_names_stay_text(self) -> None:
        names = ["=1+1", "$(touch made); `touch made` {} '\"", "a,b\n<c>", "5"]
        out = "a b {} {.} $(touch made) 'c' %j"
        rows = self.sweep(*QUICK, "--seeds=1", f"--vary=stations.1.name={json.dumps(names)}",
                          out=out)
        self.assertEqual([row["stations.1.name"] for row in rows], ["'=1+1", *names[1:]])
        summaries = [self.folder / out / row["folder"] / "summary.json"
                     for row in read_csv(self.folder / out / "runs.csv")]
        self.assertEqual([json.loads(path.read_text())["stations"][0]["name"]
                          for path in summaries], names)
        self.assertEqual(list(self.folder.rglob("made")), [])


class Faults(SweepTest):
    def test_failed_runs_are_reported_and_the_rest_go_on(self) -> None:
        # The first cannot be read, and the second overlaps group 1 only once it is rounded.
        rows = self.sweep("--set=duration=100ms", "--seeds=2", "--set=groups.1.duration=7.2ms",
                          "--vary=groups.3.offset=soon,9.3ms,10ms", status=1)
        self.assertEqual([(row["runs"], row["failed"], row["mean"] != "") for row in rows],
                         [("0", "2", False), ("0", "2", False), ("2", "0", True)])
        self.assertIn("failed: groups.3.offset=soon", self.done.stderr)
        self.assertRegex(self.done.stderr, "failed: groups.3.offset=9.3ms, seed=2: once rounded")
        self.assertEqual([bool(row["error"]) for row in read_csv(self.folder / "grid/runs.csv")],
                         4 * [True] + 2 * [False])

    def test_input_that_every_run_refuses_leaves_nothing(self) -> None:
        done = self.call("sweep", *QUICK, "--seeds=2", "--set=radio.ru=26")
        self.assertEqual((done.returncode, list(self.folder.iterdir())), (2, []))
        self.assertIn("every run was refused: a packet of 1500 bytes", done.stderr)

    def test_a_key_that_another_undoes_is_noted(self) -> None:
        self.sweep(*QUICK, "--seeds=1", "--vary=stations.1.count=1,2", "--vary=stations.count=3")
        self.assertIn("share their runs", self.done.stderr)

    def test_a_stopped_sweep_neither_loses_nor_repeats_a_run(self) -> None:
        arguments = (*QUICK, "--seeds=16", "--jobs=2")
        finished: dict[Path, int] = {}
        for number in (signal.SIGKILL, signal.SIGTERM):
            process = self.start(*arguments)
            self.wait_until(lambda: len(self.stamp_runs()) > len(finished) + 1)
            process.send_signal(number)
            self.assertNotEqual(process.wait(), 0)
            self.assertFalse((self.folder / "grid/sweep.csv").exists())
            finished = {**self.stamp_runs(), **finished}
        self.sweep(*arguments)
        self.assertLessEqual(finished.items(), self.stamp_runs().items())
        self.sweep(*arguments, out="whole")
        self.assert_same_tables("grid", "whole")

    def test_two_sweeps_cannot_share_a_folder(self) -> None:
        self.start(*QUICK, "--seeds=5000", "--jobs=1")
        self.wait_until(self.stamp_runs)
        self.assert_call_refused(["sweep", "--out=grid", *QUICK, "--seeds=5000"], "another sweep")

    def test_a_sweep_may_grow_but_not_change(self) -> None:
        shutil.copytree(ROOT / "scenarios", self.folder / "in")
        base = ["in/traces.json", "--engine=slotted", "--seeds=2"]
        before = self.sweep(*base)
        finished = self.stamp_runs()
        for change, words in (("--set=allocator.v=5", "changed"), ("--engine=packet", "slotted"),
                              ("--seeds=1", "seed=2")):
            self.assert_call_refused(["sweep", "--out=grid", *base, change], words)
        self.assertEqual(self.sweep(*base), before)
        self.assertFalse((self.folder / "grid/earlier-1").exists())
        self.assertEqual(self.sweep(*base, "--seeds=3")[0]["runs"], "3")
        self.assertIn("earlier-1", self.done.stderr)
        self.assertLess(finished.items(), self.stamp_runs().items())
        with (self.folder / "in/traces-traffic.csv").open("a") as trace:
            trace.write("9,100\n")
        self.assert_call_refused(["sweep", "--out=grid", *base, "--seeds=3"], "trace files")

    def test_another_build_cannot_go_on(self) -> None:
        self.sweep(*QUICK, "--seeds=1")
        for name in ("twt-scenario", "twt-resolve"):
            with open(shutil.copy(Path(PROGRAM).with_name(name), self.folder), "ab") as program:
                program.write(b"\0")
        with mock.patch.dict(os.environ, TWT_PROGRAM=str(self.folder / "twt-scenario")):
            self.assert_call_refused(["sweep", "--out=grid", *QUICK, "--seeds=2"], "another build")

    def test_hosts_share_the_runs_and_a_dead_one_loses_none(self) -> None:
        # In place of ssh: parallel calls it with the host, "--" and a command. No host has $SHELL.
        self.write("ssh", '#!/bin/sh\necho "$1" >>calls\n[ "$1" != dead.invalid ] || exit 255\n'
                          'shift 2\ncd /\nexec env -u SHELL sh -c "$*"\n')
        (self.folder / "ssh").chmod(0o755)
        with mock.patch.dict(os.environ, PARALLEL_SSH=str(self.folder / "ssh")):
            self.sweep(*QUICK, "--seeds=6", "--hosts=1/a.invalid,1/dead.invalid,1/b.invalid")
        self.assertEqual(set((self.folder / "calls").read_text().split()),
                         {"a.invalid", "b.invalid", "dead.invalid"})
        self.sweep(*QUICK, "--seeds=6", out="local")
        self.assert_same_tables("grid", "local")

    def test_refusals(self) -> None:
        self.write("typo.json", {"seeds": 2, "very": {}})
        self.write("broken.json", '{"vary": ')
        for argument, words in (
                ("typo.json", '"vary"'), ("broken.json", "broken.json"), ("none.json", "none.json"),
                ("--vary=alocator.type=dpp,greedy", "allocator"), ("--vary=duration", "a,b,c"),
                ("--vary=radio.maxPower=0,05W", "decimals"), ("--vary=block=1ms,1ms", "twice"),
                ("--vary=seed=1,2", "--seeds"), ("--seeds=1,1", "twice"), ("--seeds=0", "count"),
                ("--seeds=4000000000", "100,000"), ("--jobs=0", "--jobs"), ("--out=.", "holds")):
            self.assert_call_refused(["sweep", "--out=new", argument], words)


if __name__ == "__main__":
    unittest.main()
