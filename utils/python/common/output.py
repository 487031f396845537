# SPDX-License-Identifier: GPL-2.0-only
"""Puts files in a folder whole or not at all, and keeps those that were there."""

import contextlib
import itertools
import tempfile
from pathlib import Path
from typing import Iterator, Mapping

from .errors import writing
from .text import say


def read_tree(folder: Path, names: set[str]) -> dict[str, bytes]:
    paths = [path for name in names for path in (folder / name, *(folder / name).rglob("*"))]
    return {path.relative_to(folder).as_posix(): path.read_bytes()
            for path in paths if path.is_file()}


@contextlib.contextmanager
def publishing(folder: Path, files: Mapping[str, bytes]) -> Iterator[None]:
    """Files appear in the order given, once the block has printed what goes with them. Earlier ones
    that differ move to a subfolder earlier-N."""
    names = list(dict.fromkeys(name.split("/")[0] for name in files))
    if read_tree(folder, set(names)) == files:
        yield
        return
    with writing(folder):
        hidden = tempfile.TemporaryDirectory(prefix=".partial-", dir=folder)
    with hidden as staging:
        for name, content in files.items():
            with writing(folder / name):
                Path(staging, name).parent.mkdir(exist_ok=True)
                Path(staging, name).write_bytes(content)
        yield
        print(end="", flush=True)
        old = [name for name in reversed(names) if (folder / name).exists()]
        if old:
            earlier = next(path for number in itertools.count(1)
                           if not (path := folder / f"earlier-{number}").exists())
            earlier.mkdir()
            for name in old:
                (folder / name).rename(earlier / name)
            say(f"the earlier {' and '.join(old)} are now in {earlier}")
        for name in names:
            Path(staging, name).rename(folder / name)
