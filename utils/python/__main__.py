# SPDX-License-Identifier: GPL-2.0-only
"""Starts one of the twt commands that are written in Python, each in its package."""

import importlib
import signal
import sys

from common.errors import Refusal
from common.stdout import check_stdout
from common.text import printable


def main() -> int:
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, signal.default_int_handler)
    try:
        with check_stdout():
            return importlib.import_module(f"{sys.argv[1]}.command").main(sys.argv[2:]) or 0
    except (Refusal, RuntimeError, OSError, KeyboardInterrupt) as problem:
        print("twt:", printable(str(problem)) or "interrupted", file=sys.stderr)
        return 2 if isinstance(problem, Refusal) else 1


if __name__ == "__main__":
    sys.exit(main())
