# SPDX-License-Identifier: GPL-2.0-only
"""Compares the module with published currents and delays, and prints the tables."""

import os
from concurrent.futures import ThreadPoolExecutor

from common.errors import Parser
from sweep.command import print_table

from .chips import compare_chips
from .currents import compare_currents
from .delays import compare_delays, compare_short_periods


def main(arguments: list[str]) -> None:
    parser = Parser(prog="twt validate", description=__doc__, allow_abbrev=False)
    parser.add_argument("--quick", action="store_true",
                        help="short runs, to try the command; not for results")
    options = parser.parse_args(arguments)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        print("Espressif's average currents under legacy power save, in mA\n")
        print_table(compare_currents(pool))
        print("\nNordic's and Silicon Labs' average currents, in uA\n", flush=True)
        print_table(compare_chips(pool))
        print("\nGeorgia Tech's 95th percentiles of delay, in ms\n", flush=True)
        print_table(compare_delays(pool, options.quick))
        print("\nDelays under restricted TWT on openwifi, in ms\n", flush=True)
        print_table(compare_short_periods(pool, options.quick))
