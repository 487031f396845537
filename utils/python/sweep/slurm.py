# SPDX-License-Identifier: GPL-2.0-only
"""Runs jobs as one Slurm job array."""

import getpass
import os
import re
import shutil
import subprocess
import time
from typing import Generator, Optional, Sequence

from common.errors import Refusal
from common.text import say

from .campaign import digest
from .folder import Folder, write_whole
from .program import JOB

LOOK_SECONDS = 1
LOOKS_PER_QUERY = 10  # the controller is shared, so it is asked less often than the folder


def require_slurm() -> None:
    if not shutil.which("sbatch"):
        raise Refusal("--slurm: there is no sbatch here; sweep from a login node of the cluster")


def ask(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {'; '.join(done.stderr.strip().splitlines())}")
    return done.stdout.strip()


class Array:
    """Named after the folder, so that a sweep which is started again finds it."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.name = f"twt-{digest(os.fsencode(folder.runs))}"
        self.selection = [f"--name={self.name}", f"--user={getpass.getuser()}"]

    def is_queued(self) -> bool:
        return bool(ask("squeue", "--noheader", *self.selection))

    def submit(self, job: Sequence[str], runs: Sequence[str], jobs: Optional[int],
               options: Sequence[str]) -> None:
        limit = re.search(r"MaxArraySize\s*=\s*([1-9]\d*)", ask("scontrol", "show", "config"))
        tasks = min(len(runs), int(limit[1]) if limit else 1)
        shares = self.folder.work / "shares"
        write_whole(shares, "".join(" ".join(runs[task::tasks]) + "\n"
                                    for task in range(tasks)).encode())
        array = ask("sbatch", "--output=slurm-%A.log", "--open-mode=append", *options, "--parsable",
                    f"--job-name={self.name}", f"--chdir={self.folder.runs.parent}",
                    f"--array=0-{tasks - 1}{f'%{jobs}' if jobs else ''}",
                    str(JOB), *job, "-", str(shares))
        say(f"Slurm job {array} has {tasks} tasks for {len(runs)} runs")

    def watch(self, waiting: set[str]) -> Generator[str, None, None]:
        """Takes runs out of the set as they end, until the array has left the queue."""
        queued = True
        looks = 0
        while queued:
            time.sleep(LOOK_SECONDS)
            looks += 1
            if looks % LOOKS_PER_QUERY == 0 or not waiting:
                queued = self.is_queued()
            for run in sorted(waiting & (self.folder.list_finished() | self.folder.list_failed())):
                waiting.remove(run)
                yield run


def run_on_slurm(job: Sequence[str], runs: Sequence[str], jobs: Optional[int],
                 options: Sequence[str], folder: Folder) -> Generator[str, None, None]:
    """Yields the runs as they end. An interruption cancels the array; a kill leaves it running."""
    array = Array(folder)
    waiting = set(runs)
    try:
        if array.is_queued():
            say("this sweep's earlier job array is still in the queue; waiting for it")
            yield from array.watch(waiting)
        if waiting:
            array.submit(job, [run for run in runs if run in waiting], jobs, options)
            yield from array.watch(waiting)
    except (KeyboardInterrupt, GeneratorExit):
        ask("scancel", *array.selection)
        raise
