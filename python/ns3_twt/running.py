# SPDX-License-Identifier: GPL-2.0-only
"""Runs a scenario or a program to its end."""

from pathlib import Path
from typing import Any, Mapping

from .command import Command, Program, Scenario, StrPath, check_seed
from .errors import InputError
from .process import Process
from .results import Results, load


def _identify(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def run(scenario: Scenario | None = None, *, program: Program | None = None,
        engine: str | None = None, settings: Mapping[str, Any] | None = None,
        seed: int | None = None, seed_flag: str | None = None, trace: bool = False,
        out: StrPath | None = None) -> Results:
    """Runs a scenario, by default the paper's, or else a program that has a TwtResultsHelper.

    engine is "packet", the default, or "slotted". settings are those of --set for a scenario, as
    in {"duration": "2s"}, and flags for a program. seed is ns-3's run number; seed_flag names a
    program's own flag for that. With trace, the results also have each packet, sleep and grant.
    The files are kept only if out names a folder. Raises SimulationError with the run's message.
    """
    command = Command(scenario, program, engine, settings, seed_flag)
    process = Process()
    try:
        folder = process.scratch / "out" if out is None else Path(out).expanduser()
        earlier = _identify(folder / "summary.json")
        process.start(command, folder, seed, trace, {})
        process.wait()
        if _identify(folder / "summary.json") in (None, earlier):
            raise InputError("the program wrote no results; give it a TwtResultsHelper, and call "
                             "its Install() and Finish()")
        results = load(folder)
    finally:
        process.close()
    if command.is_program:
        check_seed(seed, results.summary["seed"])
    return results
