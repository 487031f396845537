# SPDX-License-Identifier: GPL-2.0-only
"""A sweep's folder. A run is finished exactly when its folder exists in runs/."""

import contextlib
import fcntl
import os
import shlex
import shutil
from pathlib import Path
from typing import Iterator, Mapping

from common.errors import Refusal, WriteFailure, explain_unusable, writing

from .campaign import Campaign, load
from .invocation import SEED_FAULT


class RunsRefused(Refusal):
    """Bad input that only the runs could tell."""


def write_whole(path: Path, content: bytes) -> None:
    staging = path.with_name(f".partial-{path.name}")
    with writing(path):
        try:
            staging.write_bytes(content)
            staging.rename(path)
        finally:
            staging.unlink(missing_ok=True)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs = path.resolve() / "runs"
        self.work = path.resolve() / ".work"

    def list_finished(self) -> set[str]:
        names = os.listdir(self.runs) if self.runs.is_dir() else []
        return {name for name in names if "." not in name}

    def list_failed(self) -> set[str]:
        return {path.stem for path in self.runs.glob("*.failed")} - self.list_finished()

    def is_finished(self, run: str) -> bool:
        return (self.runs / run).is_dir()

    def _read_failure(self, run: str) -> list[str]:
        try:
            return (self.runs / f"{run}.failed").read_text(errors="replace").splitlines() or [""]
        except FileNotFoundError:
            return ["it did not start, or was stopped"]

    def was_refused(self, run: str) -> bool:
        """After any other failure, job.sh adds a line of its own."""
        return self._read_failure(run)[-1].startswith("twt: scenarios/")

    def explain_failure(self, run: str) -> str:
        return "; ".join(line.removeprefix("twt: ").removeprefix(f"scenarios/{run[:16]}.json: ")
                         for line in self._read_failure(run)[-3:])

    def check_can_go_on(self, run: str) -> None:
        """Raises if a run failed as the next would: for lack of room, or with another seed."""
        if self.is_finished(run):
            return
        lines = self._read_failure(run)
        if lines == [""]:  # every failure has a message
            raise WriteFailure(f"{self.path / 'runs' / run}: could not be written, nor could the "
                               "reason; is the disk full?")
        if self.was_refused(run) and (cause := self.explain_failure(run)).startswith(SEED_FAULT):
            raise RunsRefused(cause)
        for line in lines:
            if line.startswith(f"twt: .work/{run}") and ": could not be written: " in line:
                raise WriteFailure(f"{self.path / 'runs'}{line.removeprefix('twt: .work')}")

    def forget_failure(self, run: str) -> None:
        (self.runs / f"{run}.failed").unlink(missing_ok=True)

    @contextlib.contextmanager
    def hold(self) -> Iterator[None]:
        """Makes the folder if need be, and keeps other sweeps out of it."""
        try:
            if not (self.path / "sweep.json").exists() and self.path.exists() and any(
                    not path.name.startswith(".") for path in self.path.iterdir()):
                raise Refusal(f"--out={self.path}: holds something other than a sweep; name a "
                              "new folder")
            self.work.mkdir(parents=True, exist_ok=True)
            lock = (self.work / "lock").open("a")
        except OSError as error:
            raise explain_unusable(self.path, error) from error
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError as error:
                raise Refusal(f"--out={self.path}: another sweep is running there; wait for it, "
                              "or stop it") from error
            try:
                yield
            except (RunsRefused, WriteFailure):
                if not self.list_finished():
                    self.discard()
                raise

    def check_continues(self, campaign: Campaign) -> None:
        """Every finished run must be one of this sweep's; more values and seeds are welcome."""
        if not (self.path / "sweep.json").exists():
            return
        earlier = load(self.path)
        strays = self.list_finished() - campaign.list_runs().keys()
        if not strays:
            return
        if earlier.program != campaign.program:
            cause = f"runs of {shlex.join(earlier.program) or 'a scenario'}"
        elif earlier.engine != campaign.engine:
            cause = f"runs of the {earlier.engine} engine"
        elif earlier.build != campaign.build:
            built = "the program" if campaign.program else "twt"
            cause = f"runs by another build of {built} or ns-3"
        else:
            stray = next((text for run, text in earlier.list_runs().items() if run in strays),
                         min(strays))
            parts = ("flags, folder or environment" if campaign.program else
                     "scenario, settings or trace files")
            cause = f"a run ({stray}) that this sweep leaves out, or whose {parts} have changed"
        raise Refusal(f"--out={self.path}: holds {cause}; name a new folder")

    def discard(self) -> None:
        """For a sweep that has no finished run."""
        for folder in (self.runs, self.path / "scenarios", self.work):
            shutil.rmtree(folder, ignore_errors=True)
        (self.path / "sweep.json").unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            self.path.rmdir()

    def begin(self, campaign: Campaign, inputs: Mapping[str, bytes]) -> None:
        write_whole(self.path / "sweep.json", campaign.to_json())
        self.add_inputs(inputs)

    def add_inputs(self, inputs: Mapping[str, bytes]) -> None:
        with writing(self.path):
            self.work.mkdir(parents=True, exist_ok=True)
            self.runs.mkdir(exist_ok=True)
            (self.path / "scenarios").mkdir(exist_ok=True)
        for name, content in inputs.items():
            write_whole(self.path / "scenarios" / name, content)
