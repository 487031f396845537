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
"$python" -m flake8 wscript examples/wscript bench doc examples python test tools utils
"$python" -m mypy --cache-dir "$builds/mypy" bench/{compare,mixes,ratios}.py tools # check-python.sh does the rest
"$python" -m mypy --cache-dir "$builds/mypy" utils/python bench/{learning,tables}.py \
    test/cli/{sweep_on_slurm,test_{inspect,inspect_eht,programs,report,sweep}}.py
"$python" -B tools/check_layout.py

need_toolchain
# configure ON|OFF: describes a build with or without TWT_UNITY_BUILD, for tidy.
configure() {
    cmake -S . -B "$builds/lint-$1" -G Ninja --log-level=NOTICE -DTWT_BUILD_BENCHMARKS=ON \
        -DTWT_UNITY_BUILD="$1" >/dev/null
}
# tidy ON|OFF [OPTION]: reads the files named on standard input, as that build does.
tidy() {
    xargs -0 -r -P "$(nproc)" -n 1 clang-tidy --quiet --extra-arg=-std=c++17 \
        -p "$builds/lint-$1" "${@:2}" 2>&1 |
        { grep --line-buffered -v 'warnings\? generated' || true; }
}
# Prints a source through which a header is read: its own, or else the nearest that includes it.
find_reader() {
    local name=${1##*/}
    if [[ -f ${1%.h}.cc ]]; then
        echo "${1%.h}.cc"
    else
        grep -rl --include='*.cc' "[\"/]$name\"" "${1%/*}" model helper utils test | sed -n 1p || true
    fi
}
if (($#)); then
    mapfile -t cxx < <(for path in "$@"; do
        [[ -f $path ]] || continue
        if [[ $path == *.h ]]; then find_reader "$path"; else echo "$path"; fi
    done | sort -u)
else
    configure ON
    sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$builds/lint-ON/compile_commands.json" |
        tr '\n' '\0' | tidy ON --checks=-bugprone-suspicious-include
    # These lines are checked only in a source that is read by itself.
    mapfile -t cxx < <(grep -lE '^ *(using [a-z0-9]+::|#if|#include.*\.cc)' "${cxx[@]}")
fi
configure OFF
printf '%s\0' "${cxx[@]}" | sed -zn '\|^test/package/|d; /\.cc$/p' | tidy OFF
