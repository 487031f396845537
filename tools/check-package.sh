#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The .deb, unpacked elsewhere: its command runs, and an outside project links against it.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need dpkg-dev file rsync
need_toolchain
need_figures
need_sweeps
make_scratch

# By the manual's own commands, in a copy that is then removed.
rsync -a --exclude=/.git --exclude=/build "$root/" "$scratch/source"
"$python" -B "$root/tools/check_samples.py" package >"$scratch/commands"
(cd "$scratch/source" && CCACHE_BASEDIR=$PWD CMAKE_GENERATOR=Ninja DESTDIR=$scratch/installed \
    bash -e "$scratch/commands" >/dev/null)
mv "$scratch"/source/*.deb "$scratch"
rm -rf "$scratch/source"
"$scratch/installed/usr/local/bin/twt" --help | grep -q sweep || fail "twt was not installed"
dpkg-deb --field "$scratch"/*.deb Depends | grep -q 'libns3\.' || fail "the .deb does not need ns-3"
dpkg-deb --extract "$scratch"/*.deb "$scratch/root"
prefix=$scratch/root/usr
# Binaries may name their sources in messages, but must not look for libraries there.
if grep -rlIF "$scratch/source" "$prefix" ||
    readelf -d "$prefix"/libexec/twt/twt-* | grep -F "$scratch/source"; then
    fail "installed files need the checkout"
fi

cd "$scratch"
for scenario in "$prefix"/share/twt/scenarios/*.json; do
        grep -q '"links"' "$scenario" && continue # they need ns-3.48
    "$prefix/bin/twt" run "$scenario" --set=duration=500ms | grep 'Timely throughput'
done
"$prefix/bin/twt" run --set=duration=200ms --trace --pcap --out=run >/dev/null
"$prefix/bin/twt" inspect run/ap.pcap | grep 'Violations: 0'
"$prefix/bin/twt" sweep "$prefix/share/twt/scenarios/sweeps/power.json" --seeds=1 \
    --set=duration=200ms --out=sweep 2>&1 | grep 'All measures'
"$prefix/bin/twt" report run
"$prefix/bin/twt" report sweep
cmake -S "$root/test/package" -B outside -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build outside >/dev/null
outside/study | grep 'Timely throughput'
