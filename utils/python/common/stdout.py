# SPDX-License-Identifier: GPL-2.0-only
"""Standard output that says once, and by name, that it could not be written."""

import contextlib
import io
import sys
from typing import Any, Iterator

from .errors import writing


class Descriptor(io.FileIO):
    """Drops all after a failure, or the interpreter would fail again as it exits."""

    _failed = False

    def write(self, content: Any) -> int:
        if not self._failed:
            self._failed = True
            # A reader that has seen enough, such as head, must not cost the results.
            with writing("standard output"), contextlib.suppress(BrokenPipeError):
                written = super().write(content)
                self._failed = False
                return written
        return len(content)


@contextlib.contextmanager
def check_stdout() -> Iterator[None]:
    if isinstance(plain := sys.stdout, io.TextIOWrapper):  # None if it is closed
        sys.stdout = io.TextIOWrapper(
            io.BufferedWriter(Descriptor(plain.fileno(), "w", closefd=False)), plain.encoding,
            plain.errors, line_buffering=plain.line_buffering or plain.write_through)
    try:
        yield
    finally:
        print(end="", flush=True)
