# SPDX-License-Identifier: GPL-2.0-only
"""Runs the scenario program, named by TWT_PROGRAM, in a scratch folder."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ["TWT_PROGRAM"]
OUTCOMES = ("timely", "late", "expired", "overflow", "lost", "queued")


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.runs = 0

    def write(self, name, content):
        if isinstance(content, dict):
            content = json.dumps(content)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def call(self, *arguments):
        return subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True,
                              text=True, errors="replace", timeout=900)

    def run_ok(self, *arguments, command="run"):
        """Returns summary.json or plan.json, and leaves the folder in self.out."""
        self.runs += 1
        self.out = self.folder / f"out{self.runs}"
        self.done = self.call(command, f"--out={self.out}", *arguments)
        self.assertEqual((self.done.returncode, self.done.stderr), (0, ""))
        name = "summary.json" if command == "run" else "plan.json"
        return json.loads((self.out / name).read_text())

    def assert_refused(self, arguments, *words):
        done = self.call("run", "--out=new/out", *arguments)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)
        self.assertFalse((self.folder / "new").exists())
