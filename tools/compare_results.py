# SPDX-License-Identifier: GPL-2.0-only
"""Compares two builds byte for byte, to show that a change of structure changed no result.

usage: compare_results.py OLD NEW, where each is the path of a twt-scenario program
"""

import itertools
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator

SCENARIOS = Path(__file__).resolve().parents[1] / "scenarios"
ACCESS = ["twt", "edca", "edca-rts", "ofdma"]
# Paths that the shipped scenarios leave out, each tried on the paper's with both kinds of period
VARIANTS: list[list[str]] = [
    [], ["earlyEnd=false"], ["radio.knowledge=measured"], ["stations.averagePower=1mW"],
    ["allocator.budget=paper", "stations.averagePower=1mW"], ["listenInterval=3", "seed=5"],
    ["radio.band=5GHz", "radio.width=80MHz", "radio.ru=106"], ["groups=auto"],
    ["channel.model=rayleigh", "channel.loss=95dB", "radio.knowledge=measured"]]
BLOCK_VARIANTS = [
    ["allocator.type=greedy"], ["allocator.type=greedy-buffer-unaware"], ["radio.rate=shannon"],
    ["allocator.type=round-robin", "grouping=round-robin"], ["block=1500us"]]


def list_calls() -> Iterator[list[str]]:
    cases = [(path, [f"access={access}"])
             for path, access in itertools.product(sorted(SCENARIOS.glob("*.json")), ACCESS)]
    cases += [(SCENARIOS / "paper.json", settings) for settings in
              VARIANTS + [["allocator.type=adaptive", *each] for each in VARIANTS] + BLOCK_VARIANTS]
    for path, settings in cases:
        common = [str(path), "--out=out", *(f"--set={s}" for s in ["duration=1s", *settings])]
        yield ["run", *common, "--trace", "--pcap"]
        yield ["run", *common, "--trace", "--engine=slotted"]
        yield ["plan", *common]


def collect(program: str, call: list[str]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([os.path.abspath(program), *call], cwd=folder, capture_output=True)
        files = {path.name: path.read_bytes() for path in Path(folder).glob("out/*")}
    return {"status": bytes([done.returncode % 256]), "stdout": done.stdout, "stderr": done.stderr,
            **files}


def main(old: str, new: str) -> int:
    def compare(call: list[str]) -> tuple[int, int, int]:
        before, after = collect(old, call), collect(new, call)
        changed = sorted(name for name in {*before, *after} if before.get(name) != after.get(name))
        if changed:
            print(*call, "differs in", *changed, flush=True)
        return bool(changed), before["status"] != b"\0", len(before) - 3

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = list(pool.map(compare, list_calls()))
    differing, refused, files = map(sum, zip(*rows))
    print(f"{len(rows)} calls, of which {refused} are refused; {files} files; {differing} differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
