#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The .deb, unpacked elsewhere: its command runs, and an outside project links against it.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need dpkg-dev file
make_scratch

build release twt-scenario
cpack --config "$builds/release/CPackConfig.cmake" -B "$scratch" >/dev/null
dpkg-deb --field "$scratch"/*.deb Depends | grep -q 'libns3\.' || fail "the .deb does not need ns-3"
dpkg-deb --extract "$scratch"/*.deb "$scratch/root"
prefix=$scratch/root/usr
# Binaries may name their sources in messages, but must not look for libraries there.
if grep -rlIF "$root" "$prefix" || readelf -d "$prefix"/libexec/twt/twt-scenario | grep -F "$root"
then
    fail "installed files need the checkout"
fi

cd "$scratch"
for scenario in "$prefix"/share/twt/scenarios/*.json; do
    "$prefix/bin/twt" run "$scenario" --set=duration=500ms | grep 'Timely throughput'
done
cmake -S "$root/test/package" -B outside -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build outside >/dev/null
outside/study | grep 'Timely throughput'
