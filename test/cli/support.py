# SPDX-License-Identifier: GPL-2.0-only
"""Runs the scenario program, named by TWT_PROGRAM, in a scratch folder."""

import csv
import functools
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, Union

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ["TWT_PROGRAM"]
OUTCOMES = ("timely", "late", "expired", "overflow", "lost", "queued")


def read_csv(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def make_command(*arguments: str) -> list[str]:
    """What ./twt would run, without its builds."""
    if arguments[:1] == ("inspect",):
        return [str(Path(PROGRAM).with_name("twt-inspect")), *arguments[1:]]
    if arguments[:1] in (("compare",), ("report",), ("sweep",), ("validate",)):
        return [sys.executable, "-B", str(ROOT / "utils/python"), *arguments]
    return [PROGRAM, *arguments]


@functools.cache
def has_links() -> bool:
    """Whether the program was built on a release with multi-link operation."""
    return subprocess.run([PROGRAM, "run", "--set=radio.standard=802.11be", "--set=duration=1ms"],
                          capture_output=True).returncode == 0


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.runs = 0

    def write(self, name: str, content: Union[str, bytes, dict[str, Any]]) -> str:
        if isinstance(content, dict):
            content = json.dumps(content)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def call(self, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(make_command(*arguments), cwd=self.folder, capture_output=True,
                              text=True, errors="replace", timeout=900)

    def run_ok(self, *arguments: str, command: str = "run") -> Any:
        """Returns summary.json or plan.json, and leaves the folder in self.out."""
        self.runs += 1
        self.out = self.folder / f"out{self.runs}"
        self.done = self.call(command, f"--out={self.out}", *arguments)
        self.assertEqual((self.done.returncode, self.done.stderr), (0, ""))
        name = "summary.json" if command == "run" else "plan.json"
        return json.loads((self.out / name).read_text())

    def assert_refused(self, arguments: list[str], *words: str) -> None:
        self.assert_call_refused(["run", "--out=new/out", *arguments], *words)

    def assert_call_refused(self, arguments: list[str], *words: str) -> None:
        done = self.call(*arguments)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)
        self.assertFalse((self.folder / "new").exists())
