# SPDX-License-Identifier: GPL-2.0-only
"""Asks the scenario program, named by TWT_PROGRAM, and the twt-resolve beside it."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any, Optional, Sequence

from common.errors import Refusal

JOB = Path(__file__).resolve().with_name("job.sh")


def find_program() -> Path:
    return Path(os.environ["TWT_PROGRAM"]).resolve()


def identify_build(program: Path) -> str:
    """A checksum of a file, and of the libraries of ns-3 and twt that it loads."""
    return subprocess.run(["sh", JOB, program], check=True, stdout=subprocess.PIPE,
                          text=True).stdout.strip()


def call_resolver(file: str, *arguments: str, lines: str = "", folder: Path = Path()) -> list[Any]:
    done = subprocess.run([find_program().with_name("twt-resolve"), file, *arguments], input=lines,
                          cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    message = done.stderr.strip()
    if done.returncode == 2:
        raise Refusal(message if message.startswith(file) else f"{file}: {message}")
    if done.returncode != 0:
        raise RuntimeError(f"the scenario could not be read: {message}")
    return [json.loads(line) for line in done.stdout.split("\n")[:-1]]


def read_json(file: Path) -> Any:
    """With comments, and in any encoding that a scenario may have."""
    return call_resolver(str(file))[0]


def resolve(scenario: Optional[Path], folder: Path, engine: str,
            settings: Sequence[Sequence[str]]) -> list[dict[str, Any]]:
    """For each list of settings, the scenario with its files' folder and notes, or the error."""
    lines = "".join(json.dumps(point) + "\n" for point in settings)
    return call_resolver(str(scenario or ""), engine, lines=lines, folder=folder)
