#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The runs of twt sweep, on whichever host GNU parallel or Slurm has chosen.
#
#   job.sh PROGRAM                              prints a checksum of the build
#   job.sh PROGRAM BUILD ENGINE FOLDER RUN      makes one run, and prints its name
#   job.sh PROGRAM BUILD ENGINE FOLDER - LIST   as a task of a Slurm array, makes its share of LIST
#
# For a user's program, ENGINE is "launch" and PROGRAM is the folder of twt's Python commands.
# A run that fails leaves runs/RUN.failed. The exit status speaks only of the host.
set -eu
program=$1

identify_build() {
    {
        echo "$program"
        ldd "$program" 2>/dev/null |
            sed -n 's/^[[:space:]]*libns3.* => \(.*\) (0x.*/\1/p' | LC_ALL=C sort
    } | tr '\n' '\0' | xargs -0 cat | cksum | tr ' ' -
}

simulate() {
    if [ "$engine" = launch ]; then
        python=/usr/bin/python3
        [ -x "$python" ] || python=python3
        "$python" -B "$program" launch "scenarios/${1%-*}.json" "${1#*-}" "$2" "$build" </dev/null
        return
    fi
    "$program" run "scenarios/${1%-*}.json" "--set=seed=${1#*-}" "--engine=$engine" "--out=$2" \
        >/dev/null </dev/null || {
        status=$?
        [ "$status" -eq 2 ] || echo "exit status $status on $(uname -n)"
        return 1
    }
    [ "$(identify_build)" = "$build" ] || {
        echo "twt or ns-3 on $(uname -n) is not the build that began the sweep"
        return 1
    }
}

make_run() {
    {
        flock 9 # a job of a sweep that was killed may still be at this run
        [ ! -d "runs/$1" ] || return 0
        rm -rf ".work/$1"
        if simulate "$1" ".work/$1" >".work/$1.log" 2>&1; then
            sync ".work/$1"/*
            mv -T ".work/$1" "runs/$1"
            rm -f ".work/$1.log"
        else
            mv ".work/$1.log" "runs/$1.failed"
            rm -rf ".work/$1"
        fi
    } 9>>".work/$1.lock"
    [ ! -d "runs/$1" ] || rm -f ".work/$1.lock"
}

if [ $# -eq 1 ]; then
    identify_build
    exit
fi
build=$2
engine=$3
cd "$4" 2>/dev/null || {
    echo "twt: $(uname -n) does not see $4; sweep into a folder that all hosts share" >&2
    exit 1
}
if [ "$5" != - ]; then
    make_run "$5"
    echo "$5"
else
    sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" "$6" | tr ' ' '\n' | while read -r run; do
        make_run "$run"
    done
fi
