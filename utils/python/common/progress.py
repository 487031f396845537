# SPDX-License-Identifier: GPL-2.0-only
"""Counts finished runs on stderr: in place on a terminal, and in tenths in a log."""

import sys
import time
from datetime import timedelta


class Progress:
    def __init__(self, total: int, done: int = 0) -> None:
        self.total = total
        self.done = done
        self._before = done
        self._start = time.monotonic()

    def skip(self, runs: int) -> None:
        """Counts runs that took no time."""
        self.done += runs
        self._before += runs

    def step(self) -> None:
        self.done += 1
        line = f"{self.done} of {self.total} runs"
        if self.done < self.total:
            pace = (time.monotonic() - self._start) / (self.done - self._before)
            line += f", about {timedelta(seconds=round(pace * (self.total - self.done)))} left"
        if sys.stderr.isatty():
            print(f"\r\x1b[K{line}", end="\n" * (self.done == self.total), file=sys.stderr)
        elif 10 * self.done // self.total > 10 * (self.done - 1) // self.total:
            print(line, file=sys.stderr)
