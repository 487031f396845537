# SPDX-License-Identifier: GPL-2.0-only
"""Makes one run of a user's program for sweep/job.sh, and checks that it is the run asked for."""

import collections
import json
import os
import re
import signal
import subprocess
from pathlib import Path
from typing import Iterable

from common.errors import Refusal, WriteFailure
from sweep.invocation import SEED_FAULT, Invocation, identify_command

# What ns-3's CommandLine prints ahead of its help, and what a fatal error prints
BAD_FLAG = r"Invalid (command-line )?argument"
CAUSE = rf"{BAD_FLAG}|msg=|cond=|what\(\):|: could not be written: "


def find_cause(lines: Iterable[str]) -> str:
    """The first line that tells of an error, or else the last lines. A log may be huge."""
    cause = ""
    last: collections.deque[str] = collections.deque(maxlen=2)
    for line in filter(None, map(str.strip, lines)):
        last.append(line[:1000])
        cause = cause or (last[-1] if re.search(CAUSE, line) else "")
    return cause or "; ".join(last)


def run(invocation: Invocation, seed: int, out: Path) -> None:
    environment = {**os.environ, **invocation.make_environment(seed), "TWT_OUT": str(out.resolve())}
    with subprocess.Popen(invocation.list_arguments(seed), cwd=invocation.folder, env=environment,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                          errors="replace") as process:
        try:
            cause = find_cause(process.stderr or ())
            status = process.wait()
        finally:
            process.terminate()
    if status == 0:
        return
    if unwritten := re.search(rf"{re.escape(str(out))}\S*: could not be written: [^\"]*", cause):
        raise WriteFailure(unwritten[0])
    if re.search(BAD_FLAG, cause):
        raise Refusal(f"{cause}; the program's --PrintHelp lists its flags")
    if status == 2:
        raise Refusal(cause or "the program ended with exit status 2")
    ending = f"exit status {status}" if status > 0 else signal.strsignal(-status)
    raise RuntimeError("; ".join(filter(None, [cause, f"{ending} on {os.uname().nodename}"])))


def check_summary(invocation: Invocation, seed: int, out: Path) -> None:
    try:
        summary = json.loads((out / "summary.json").read_bytes())
        ran = summary["seed"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise Refusal("the program ended without writing its results to $TWT_OUT; add a "
                      "TwtResultsHelper to it, as the manual's page on scripts shows") from error
    if ran != seed:
        raise Refusal(f"{SEED_FAULT} {ran} in place of {seed}; " + (
            f"--seed-flag={invocation.seed_flag} must name the flag that it passes to "
            "RngSeedManager::SetRun" if invocation.seed_flag else
            "if it has a flag for RngSeedManager::SetRun, name that with --seed-flag=NAME, and "
            "else remove the call or its --RngRun"))


def main(arguments: list[str]) -> None:
    file, seed, out, build = arguments
    invocation = Invocation.read(Path(file))
    try:
        run(invocation, int(seed), Path(out))
        check_summary(invocation, int(seed), Path(out))
    except Refusal as refusal:
        raise Refusal(f"{file}: {refusal}") from refusal  # which is how a sweep knows one
    if identify_command(invocation.command, Path(invocation.folder)) != build:
        raise RuntimeError(f"the program on {os.uname().nodename} is not the build that began the "
                           "sweep")
