# SPDX-License-Identifier: GPL-2.0-only
"""Bad input, which ends a command with one message and exit status 2."""

import argparse
from pathlib import Path
from typing import NoReturn


class Refusal(Exception):
    """The message names the cause, then the fix."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message}; see {self.prog} --help")


def parse_path(text: str) -> Path:
    """A shell leaves the ~ of --out=~/x alone."""
    return Path(text).expanduser() if text == "~" or text.startswith("~/") else Path(text)
