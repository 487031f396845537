#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual and the API reference build without a warning, into build/manual and build/api; the
# manual's samples work; and so do the paper's figures.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need python3-sphinx doxygen
make_scratch

build release twt-attributes
"$builds/release/twt-attributes" | diff "$root/doc/reference/attributes.inc" - ||
    fail "write the output of build/release/twt-attributes to doc/reference/attributes.inc"
"$python" -m sphinx -q -W -E "$root/doc" "$builds/manual"
(cd "$root" && TWT_API_DIR=$builds/api doxygen doc/Doxyfile)
"$python" -B "$root/tools/check_samples.py"
"$root/twt" paper --quick --out="$scratch/paper" >/dev/null
for name in power.png stations.pdf points.csv findings.txt; do
    [[ -s $scratch/paper/$name ]] || fail "twt paper did not write $name"
done
