# SPDX-License-Identifier: GPL-2.0-only
"""A simulation's process, which never outlives its owner."""

import os
import shutil
import signal
import subprocess
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Mapping

from .command import Command
from .errors import InputError, SimulationError

#: The end of a simulation's output that an error repeats.
MESSAGE_BYTES = 4000
#: A socket's path holds about 100 bytes, of which the folder's own name and the socket's take 25.
LONGEST_TEMPORARY_PATH = 70
#: Seconds that a simulation gets to remove its unfinished files before it is killed.
PATIENCE = 1.0


def _clean_up(owner: int, children: "list[subprocess.Popen[bytes]]", scratch: Path) -> None:
    if os.getpid() != owner:  # a forked worker has a copy of its parent's objects
        return
    for child in children:
        # The group also has what a wrapper such as ./ns3 run has started.
        if child.returncode is None:
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(child.pid, signal.SIGTERM)
                child.wait(PATIENCE)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()
    shutil.rmtree(scratch, ignore_errors=True)


class Process:
    """One run, with a temporary folder. Both end with close(), or when this is dropped."""

    def __init__(self) -> None:
        short = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_TEMPORARY_PATH
        self.scratch = Path(tempfile.mkdtemp(prefix="twt-", dir=None if short else "/tmp"))
        self._children: list[subprocess.Popen[bytes]] = []
        self.close = weakref.finalize(self, _clean_up, os.getpid(), self._children, self.scratch)

    def start(self, command: Command, out: Path, seed: int | None, trace: bool,
              variables: Mapping[str, str]) -> None:
        arguments, environment = command.prepare(self.scratch, out, seed, trace)
        with open(self.scratch / "stdout", "wb") as stdout, \
                open(self.scratch / "stderr", "wb") as stderr:
            try:
                self._children.append(subprocess.Popen(
                    arguments, env={**environment, **variables}, stdin=subprocess.DEVNULL,
                    stdout=stdout, stderr=stderr, start_new_session=True))
            except OSError as error:
                raise InputError(f"{arguments[0]} cannot be run: {error.strerror}; give the path "
                                 "of an executable, or a list of it and its arguments") from None

    def has_ended(self) -> bool:
        return self._children[0].poll() is not None

    def wait(self) -> None:
        """Waits for its end, and raises its message if it has failed."""
        status = self._children[0].wait()
        if status == 0:
            return
        said = self._read_end("stderr") or self._read_end("stdout")
        said = said.replace(str(self.scratch / "scenario.json"), "the scenario")
        if status == 2 or "TwtConfigError" in said:
            raise InputError(said.rpartition("what():")[2].strip().removeprefix("twt: "))
        cause = f"was killed by signal {-status} ({signal.strsignal(-status)})" if status < 0 \
            else f"ended with status {status}"
        raise SimulationError(f"the simulation {cause}" + (f": {said}" if said else ""))

    def _read_end(self, name: str) -> str:
        with open(self.scratch / name, "rb") as file:
            file.seek(max(os.fstat(file.fileno()).st_size - MESSAGE_BYTES, 0))
            return file.read().decode(errors="replace").strip()
