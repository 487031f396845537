#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# Our frames through Wireshark 4.4, which unlike Debian 12's tshark knows broadcast TWT.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need node:nodejs npm:npm python3

modules=$cache/wiregasm-1.9.1
if [[ ! -f $modules/node_modules/@goodtools/wiregasm/dist/wiregasm.js ]]; then
    say "installing with npm: @goodtools/wiregasm"
    npm install --loglevel=error --ignore-scripts --prefix "$modules" @goodtools/wiregasm@1.9.1 >&2 ||
        fail "npm could not install it"
fi
build release twt-scenario
build release twt-life-cycle
TWT_PROGRAM=$builds/release/twt-scenario NODE_PATH=$modules/node_modules \
    "$python" -B "$root/test/cli/dissect_twt.py"
