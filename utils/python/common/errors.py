# SPDX-License-Identifier: GPL-2.0-only
"""What ends a command with one message: bad input with exit status 2, a failed write with 1."""

import argparse
import contextlib
import errno
from pathlib import Path
from typing import Iterator, NoReturn


class Refusal(Exception):
    """The message names the cause, then the fix."""


class WriteFailure(RuntimeError):
    """The message names the file, then the cause."""


@contextlib.contextmanager
def writing(name: object) -> Iterator[None]:
    """The OSError of a write names no file, and that of an open may name a hidden one."""
    try:
        yield
    except OSError as error:
        raise WriteFailure(f"{name}: could not be written: {error.strerror or error}") from error


def explain_unusable(out: Path, error: OSError) -> Exception:
    """For a folder that cannot be made. A full disk is no fault of the input."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return WriteFailure(f"{out}: could not be written: {error.strerror}")
    return Refusal(f"--out={out}: {error.strerror}; name another folder")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message}; see {self.prog} --help")


def parse_path(text: str) -> Path:
    """A shell leaves the ~ of --out=~/x alone."""
    return Path(text).expanduser() if text == "~" or text.startswith("~/") else Path(text)
