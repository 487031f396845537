# SPDX-License-Identifier: GPL-2.0-only
"""How a user's own program is started: its arguments, folder and environment, and its seed."""

import glob
import json
import os
import shlex
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Sequence

from common.errors import Refusal, parse_path

from .program import identify_build

GLOBALS = "NS_GLOBAL_VALUE"
RUN_NUMBER = "RngRun"
SEED_FAULT = "the program ran with the seed"  # how that failure's message begins


def parse_command(value: Any, folder: Path, where: str) -> list[str]:
    """A list of words, or text that is split at spaces outside quotes. Nothing is expanded."""
    try:
        words = value if not isinstance(value, str) else (
            [value] if os.path.isfile(folder / value) else shlex.split(value))
    except ValueError as error:
        raise Refusal(f"{where}: {str(error).lower()}; close each quote") from error
    if not (isinstance(words, list) and words and all(isinstance(word, str) for word in words)):
        raise Refusal(f"{where}: is not a command; give a program and any fixed arguments")
    first, *rest = words
    first = str(parse_path(first)) if first.startswith("~") else first
    if not shutil.which(os.path.join(folder, first) if "/" in first else first):
        nearby = "/" not in first and shutil.which(os.path.join(folder, first))
        raise Refusal(f"{where}: {first} is not a program that can be run; "
                      + (f"write ./{first}" if nearby else "build it, and give its path"))
    if Path(first).name == "ns3" and not {"--no-build", "--"} <= set(rest):
        raise Refusal(f"{where}: runs side by side must not build, and their flags come last; "
                      f'write "{first} run --no-build NAME --"')
    return [first, *rest]


def identify_command(command: Sequence[str], folder: Path) -> str:
    """A checksum of the files that its words name, and of what ./ns3 would start for them."""
    first = folder / command[0] if "/" in command[0] else Path(shutil.which(command[0]) or "")
    words = [word for word in command[1:] if word.strip() and not word.startswith("-")]
    files = [first, *(folder / word for word in words)]
    if first.name == "ns3":
        for word in words[1:2]:
            name = glob.escape(Path(word.split()[0]).stem)
            files += sorted(path for pattern in (f"ns3*-{name}", f"ns3*-{name}-*")
                            for path in (first.parent / "build").rglob(pattern))
    return "+".join(identify_build(file) for file in files if os.path.isfile(file))


def read_environment() -> dict[str, str]:
    """The variables that configure ns-3, without a run number. Other hosts would lack them."""
    entries = os.environ.get(GLOBALS, "").split(";")
    return {"NS_ATTRIBUTE_DEFAULT": os.environ.get("NS_ATTRIBUTE_DEFAULT", ""),
            GLOBALS: ";".join(entry for entry in entries
                              if entry and entry.partition("=")[0] != RUN_NUMBER)}


def to_flags(settings: Sequence[str]) -> list[str]:
    return [f"--{setting}" for setting in settings]


@dataclass
class Invocation:
    """Of one point of a sweep, as its file in scenarios/ has it."""

    command: list[str]
    flags: list[str]
    folder: str
    environment: dict[str, str]
    seed_flag: str

    @classmethod
    def read(cls, file: Path) -> "Invocation":
        return cls(**json.loads(file.read_bytes()))

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), indent=2).encode() + b"\n"

    def list_arguments(self, seed: int) -> list[str]:
        return [*self.command, *self.flags, *[f"--{self.seed_flag}={seed}"] * bool(self.seed_flag)]

    def make_environment(self, seed: int) -> dict[str, str]:
        entries = filter(None, [self.environment[GLOBALS], f"{RUN_NUMBER}={seed}"])
        return {**{name: value for name, value in self.environment.items() if value},
                GLOBALS: ";".join(entries)}
