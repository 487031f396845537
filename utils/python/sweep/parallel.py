# SPDX-License-Identifier: GPL-2.0-only
"""Runs jobs through GNU parallel, on this machine or over ssh."""

import os
import shutil
import subprocess
import tempfile
from typing import Generator, Optional, Sequence

from common.errors import writing

from .program import JOB


def run_in_parallel(job: Sequence[str], runs: Sequence[str], jobs: Optional[int],
                    hosts: Optional[str]) -> Generator[str, None, None]:
    """Yields the runs as they end."""
    if not shutil.which("parallel"):
        raise RuntimeError("twt sweep needs GNU parallel; install it")
    command = ["parallel", "--plain", "--null", f"--jobs={jobs or '100%'}"]
    if hosts:
        # A job that a dead host swallows goes to another.
        command += [f"--sshlogin={hosts}", f"--retries={hosts.count(',') + 2}"]
    # Paths go in as inputs, which parallel quotes; in the command it would expand their braces.
    command += ["sh", *(word for fixed in (str(JOB), *job) for word in (":::", fixed)), "::::", "-"]
    # Otherwise a host runs the job in $SHELL, and fails without a word where that is not set.
    environment = {**os.environ, "PARALLEL_SHELL": "/bin/sh"}
    with tempfile.TemporaryFile() as names:
        # Through a copy, since a file whose write has failed fails again as it closes.
        with writing(tempfile.gettempdir()), open(os.dup(names.fileno()), "w") as copy:
            copy.write("".join(f"{run}\0" for run in runs))
        names.seek(0)
        # If we are killed, this pipe breaks and parallel starts no more jobs.
        with subprocess.Popen(command, stdin=names, stdout=subprocess.PIPE, text=True,
                              errors="replace", env=environment) as process:
            try:
                yield from map(str.strip, process.stdout or ())
                process.wait()
            finally:
                process.terminate()
