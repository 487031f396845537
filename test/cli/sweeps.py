# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of twt sweep share, here and under Slurm."""

import os
import subprocess
import time
from pathlib import Path
from typing import Callable

from support import ProgramTest, make_command, read_csv

QUICK = ("--engine=slotted", "--set=duration=300ms", "--set=grouping=round-robin")


class SweepTest(ProgramTest):
    def sweep(self, *arguments: str, status: int = 0, out: str = "grid") -> list[dict[str, str]]:
        """Returns the rows of sweep.csv for timely_pps."""
        self.done = self.call("sweep", f"--out={out}", *arguments)
        self.assertEqual(self.done.returncode, status, self.done.stderr)
        return [row for row in read_csv(self.folder / out / "sweep.csv")
                if row["metric"] == "timely_pps"]

    def start(self, *arguments: str) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(make_command("sweep", "--out=grid", *arguments), cwd=self.folder,
                                   stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def wait_until(self, condition: Callable[[], object]) -> None:
        end = time.monotonic() + 120
        while not condition():
            self.assertLess(time.monotonic(), end)
            time.sleep(0.02)

    def stamp_runs(self) -> dict[Path, int]:
        return {path: os.stat(path).st_mtime_ns for path in self.folder.glob("grid/runs/*/*.json")}

    def assert_same_tables(self, one: str, other: str) -> None:
        for name in ("sweep.csv", "runs.csv"):
            self.assertEqual(read_csv(self.folder / one / name),
                             read_csv(self.folder / other / name))
