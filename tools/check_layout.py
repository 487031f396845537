# SPDX-License-Identifier: GPL-2.0-only
"""Checks that each folder includes only those before it, and that sources.txt is whole."""

import re
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
CORE = ["model/schedule", "model/traffic", "model/allocation", "model/planning"]
FOLDERS = CORE + ["model/compat", "model/frames", "model/phy", "model/mac", "helper", "utils"]


def find_faults() -> Iterator[str]:
    files = [path for folder in FOLDERS for path in sorted((ROOT / folder).glob("twt-*"))]
    rank = {path.name: FOLDERS.index(path.parent.relative_to(ROOT).as_posix()) for path in files}
    listed = (ROOT / "sources.txt").read_text().split()
    for path in files:
        text = path.read_text()
        for header in re.findall(r'#include "(?:.*/)?(.*)"', text):
            if rank.get(header, 0) > rank[path.name]:
                yield f"{path.name} includes {header}, from a later folder"
            if rank[path.name] < len(CORE) and re.search("wifi|spectrum|^he-", header):
                yield f"{path.name} includes {header}, but must build without wifi"
        if "TWT_NS3_" in text and path.parent.name != "compat":
            yield f"{path.name} tests the ns-3 release outside model/compat"
    for path in files + [*ROOT.glob("examples/*.cc"), *ROOT.glob("test/*-test.cc")]:
        if path.suffix == ".cc" and path.relative_to(ROOT).as_posix()[:-3] not in listed:
            yield f"{path.name} is not in sources.txt"


if __name__ == "__main__":
    sys.exit("\n".join(find_faults()) or None)
