# SPDX-License-Identifier: GPL-2.0-only
"""What to run: a scenario in the twt command, or a user's own ns-3 program."""

import json
import os
import shutil
from pathlib import Path
from typing import Any, Mapping, Sequence

from .errors import InputError, SimulationError

StrPath = str | os.PathLike[str]
#: A scenario file, or what it would hold.
Scenario = StrPath | Mapping[str, Any]
#: An executable, or that with its arguments. No shell is involved.
Program = StrPath | Sequence[StrPath]


def find_twt() -> str:
    """The program that runs scenarios: that in TWT_BUILD_DIR, or else the installed twt."""
    if build := os.environ.get("TWT_BUILD_DIR"):
        for path in (Path(build, "release", "twt-scenario"), Path(build, "twt-scenario")):
            if path.is_file():
                return str(path.absolute())
        raise SimulationError(f"TWT_BUILD_DIR is {build}, which has no release/twt-scenario; name "
                              "the folder build of a checkout in which ./twt run has run")
    if installed := shutil.which("twt"):
        return installed
    raise SimulationError("there is no twt command; install it, or set TWT_BUILD_DIR to the "
                          "folder build of a checkout in which ./twt run has run")


def _make_plain(value: Any) -> Any:
    """For json: NumPy's numbers and arrays, and paths."""
    return value.tolist() if hasattr(value, "tolist") else os.fspath(value)


def _format(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    return json.dumps(value, default=_make_plain)


def _anchor_files(value: Any, key: str = "") -> Any:
    """A scenario whose trace files are still found when it is saved elsewhere."""
    if isinstance(value, Mapping):
        return {name: _anchor_files(member, name) for name, member in value.items()}
    if isinstance(value, (list, tuple)):
        return [_anchor_files(entry) for entry in value]
    is_file = key.lower() == "file" and isinstance(value, (str, os.PathLike))
    return os.path.abspath(os.path.expanduser(value)) if is_file else value


class Command:
    """The arguments and the environment of each run of one scenario or program."""

    def __init__(self, scenario: Scenario | None, program: Program | None, engine: str | None,
                 settings: Mapping[str, Any] | None, seed_flag: str | None) -> None:
        if program is not None and (scenario is not None or engine not in (None, "packet")):
            raise InputError("a program takes no scenario, and runs in the packet engine")
        if program is None and seed_flag is not None:
            raise InputError("seed_flag is for a program; leave it out")
        self.is_program = program is not None
        self._seed_flag = seed_flag
        self._document: str | None = None
        if program is not None:
            words = [program] if isinstance(program, (str, os.PathLike)) else program
            self._arguments = [os.fspath(word) for word in words]
            if not self._arguments:
                raise InputError("the program is empty; give its path")
        else:
            self._arguments = [find_twt(), "run", f"--engine={engine or 'packet'}"]
            if isinstance(scenario, Mapping):
                self._document = json.dumps(_anchor_files(scenario), default=_make_plain)
            elif scenario is not None:
                self._arguments.append(os.path.abspath(os.path.expanduser(scenario)))
        prefix = "--" if self.is_program else "--set="
        self._arguments += [f"{prefix}{key}={_format(value)}"
                            for key, value in (settings or {}).items()]

    def prepare(self, scratch: Path, out: Path, seed: int | None,
                trace: bool) -> tuple[list[str], dict[str, str]]:
        """The arguments and the environment of a run that writes its results to a folder."""
        arguments = list(self._arguments)
        environment = {name: value for name, value in os.environ.items() if name != "TWT_AGENT"}
        if self.is_program:
            environment.update(TWT_OUT=str(out.absolute()), TWT_TRACE=str(int(trace)))
            if seed is not None and self._seed_flag is not None:
                arguments.append(f"--{self._seed_flag.lstrip('-')}={seed}")
            elif seed is not None:
                others = [entry for entry in environment.get("NS_GLOBAL_VALUE", "").split(";")
                          if entry and not entry.startswith("RngRun=")]
                environment["NS_GLOBAL_VALUE"] = ";".join([*others, f"RngRun={seed}"])
            return arguments, environment
        if self._document is not None:
            (scratch / "scenario.json").write_text(self._document)
            arguments.append(str(scratch / "scenario.json"))
        arguments += [f"--out={out}", *(["--trace"] if trace else []),
                      *([f"--set=seed={seed}"] if seed is not None else [])]
        return arguments, environment


def check_seed(wanted: int | None, used: int) -> None:
    """Runs that ignore their seeds would pass one draw off as many."""
    if wanted is not None and wanted != used:
        raise InputError(f"the program ran with the seed {used} in place of {wanted}, as it sets "
                         "ns-3's run number itself; name its flag for that in seed_flag")
