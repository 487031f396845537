# SPDX-License-Identifier: GPL-2.0-only
"""Runs a scenario, for the scripts of this folder."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def run(program: str, scenario: str, settings: list[str], engine: str = "packet") -> Any:
    """The summary of one run of twt-scenario."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "run", scenario, f"--out={folder}", f"--engine={engine}",
                        *(f"--set={setting}" for setting in settings)],
                       check=True, stdout=subprocess.DEVNULL)
        return json.loads(Path(folder, "summary.json").read_text())
