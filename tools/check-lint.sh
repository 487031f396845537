#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The linters, the type checker and the rules of the layout. Given files, clang-tidy reads only those.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need clang-format clang-tidy flake8 mypy shellcheck libbenchmark-dev
need_figures
cd "$root"

mapfile -t cxx < <(find model helper utils examples test bench -name '*.cc' -o -name '*.h')
clang-format --dry-run --Werror "${cxx[@]}"
shellcheck -x twt tools/*.sh .ci/run cmake/twt.in utils/python/sweep/job.sh
"$python" -m flake8 wscript examples/wscript bench doc test tools utils
"$python" -m mypy --cache-dir "$builds/mypy" bench tools
"$python" -m mypy --cache-dir "$builds/mypy" utils/python \
    test/cli/{sweep_on_slurm,test_{inspect,report,sweep}}.py
"$python" -B tools/check_layout.py

# clang-tidy needs each source's own command, and nothing built.
need_toolchain
cmake -S . -B "$builds/lint" -G Ninja --log-level=NOTICE -DTWT_BUILD_BENCHMARKS=ON \
    -DTWT_UNITY_BUILD=OFF >/dev/null
(($# == 0)) || cxx=("$@")
printf '%s\n' "${cxx[@]}" | sed -n '\|^test/package/|d; /\.cc$/p' |
    xargs -r -P "$(nproc)" -n 1 clang-tidy --quiet --extra-arg=-std=c++17 -p "$builds/lint" 2>&1 |
    { grep --line-buffered -v 'warnings\? generated' || true; }
