# SPDX-License-Identifier: GPL-2.0-only
"""Checks the rules of the manual's design chapter, and that sources.txt is whole."""

import re
import sys
from collections import Counter
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
CORE = [f"model/{name}" for name in
        ("schedule", "traffic", "flows", "link", "allocation", "service", "slotted",
         "planning", "audit")]
LIBRARY = CORE + [f"model/{name}" for name in
                  ("compat", "compat/radio", "frames", "phy", "mac/common", "mac/peers",
                   "mac/policy", "mac/ap", "mac/recorders", "mac/scheduler", "mac/sta",
                   "mac/station", "mac/legacy")] + [
    "helper", "helper/stats", "helper/study", "helper/scenario", "model/released"]
FOLDERS = LIBRARY + ["utils/common", "utils/scenario", "utils/run", "utils/inspect"]
AP_SIDE = [f"model/mac/{name}" for name in ("peers", "ap", "recorders", "scheduler")]
STATION_SIDE = [f"model/mac/{name}" for name in ("sta", "station")]
APART = [{"utils/scenario", "utils/inspect"}, {"utils/run", "utils/inspect"},
         *({ap, station} for ap in AP_SIDE for station in STATION_SIDE)]
ANYWHERE = {"twt-maybe-override.h"}  # a macro that needs nothing
MAX_SOURCES = 16


def get_folder(path: Path) -> str:
    return path.parent.relative_to(ROOT).as_posix()


def check_includes(path: Path, homes: dict[str, str]) -> Iterator[str]:
    folder = get_folder(path)
    for header, remark in re.findall(r'#include "(?:.*/)?(.*)"(.*)', path.read_text()):
        home = folder if header in ANYWHERE else homes.get(header, folder)
        if home == "model/released" != folder:
            # A released header must go on bringing in the names that it did.
            if "// released" not in remark:
                yield f"includes {header}, which is only for earlier programs"
        elif FOLDERS.index(home) > FOLDERS.index(folder) or {home, folder} in APART:
            yield f"includes {header}, from {home}"
        if folder in CORE and re.search("wifi|spectrum|^he-", header):
            yield f"includes {header}, but must build without wifi"


def check_text(path: Path) -> Iterator[str]:
    folder, text = get_folder(path), path.read_text()
    if not folder.startswith("model/compat") and re.search(r"TWT_NS3_|ns-3\.\d", text):
        yield "depends on an ns-3 release outside model/compat"
    if folder in LIBRARY and path.suffix == ".h" and "namespace ns3" in text:
        if "@addtogroup twt-" not in text:
            yield "is in no group of the API reference"


def find_faults() -> Iterator[str]:
    files = [path for top in ("model", "helper", "utils") for path in (ROOT / top).rglob("twt-*")]
    if strays := [path for path in files if get_folder(path) not in FOLDERS]:
        yield from (f"{path.name} is in a folder that this check does not know" for path in strays)
        return
    homes = {path.name: get_folder(path) for path in files}
    for path in files:
        for fault in (*check_includes(path, homes), *check_text(path)):
            yield f"{path.name} {fault}"
    sizes = Counter(folder for folder, _ in {(get_folder(path), path.stem) for path in files})
    yield from (f"{folder} has {size} sources; split it" for folder, size in sizes.items()
                if size > MAX_SOURCES)
    listed = (ROOT / "sources.txt").read_text().split()
    for path in files + [*ROOT.glob("examples/*.cc"), *ROOT.glob("test/*/*-test.cc")]:
        if path.suffix == ".cc" and path.relative_to(ROOT).as_posix()[:-3] not in listed:
            yield f"{path.name} is not in sources.txt"


if __name__ == "__main__":
    sys.exit("\n".join(find_faults()) or None)
