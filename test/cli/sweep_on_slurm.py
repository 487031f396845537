# SPDX-License-Identifier: GPL-2.0-only
"""twt sweep on the Slurm that SLURM_CONF names. Run by ./twt check slurm."""

import signal
import subprocess
import unittest

from support import read_csv
from sweeps import QUICK, SweepTest


def list_queue() -> str:
    return subprocess.check_output(["squeue", "--noheader"], text=True)


class Slurm(SweepTest):
    def test_more_runs_than_an_array_holds_give_the_local_tables(self) -> None:
        arguments = (*QUICK, "--seeds=5", "--vary=stations.camera.count=1,2")
        self.sweep(*arguments, "--slurm", "--sbatch=--time=5", out="a b")
        self.assertIn("4 tasks for 10 runs", self.done.stderr)
        self.sweep(*arguments, out="local")
        self.assert_same_tables("a b", "local")

    def test_a_failed_run_does_not_stop_its_task(self) -> None:
        self.sweep("--slurm", "--set=duration=100ms", "--seeds=3", "--set=groups.1.duration=7.2ms",
                   "--vary=groups.3.offset=9.3ms,10ms", status=1)
        self.assertEqual([row["error"][:12] for row in read_csv(self.folder / "grid/runs.csv")],
                         3 * ["once rounded"] + 3 * [""])

    def test_an_interruption_cancels_and_a_kill_is_resumed(self) -> None:
        arguments = (*QUICK, "--seeds=120", "--slurm", "--jobs=1")
        process = self.start(*arguments)
        self.wait_until(self.stamp_runs)
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(), 1)
        self.wait_until(lambda: not list_queue())
        finished = self.stamp_runs()
        self.assertLess(len(finished), 100)

        process = self.start(*arguments)
        self.wait_until(list_queue)
        process.kill()
        process.wait()
        self.assertEqual(self.sweep(*arguments)[0]["runs"], "120")
        self.assertIn("still in the queue", self.done.stderr)
        self.assertNotIn("Slurm job", self.done.stderr)
        self.assertLessEqual(finished.items(), self.stamp_runs().items())

    def test_a_refused_array_is_reported(self) -> None:
        done = self.call("sweep", *QUICK, "--slurm", "--sbatch=--partition=missing")
        self.assertEqual(done.returncode, 1)
        self.assertIn("invalid partition", done.stderr)


if __name__ == "__main__":
    unittest.main()
