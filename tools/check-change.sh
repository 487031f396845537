#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# What a change is most likely to break. The change is all that differs from origin/main, or else
# from the last commit.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

base=$(git merge-base HEAD origin/main 2>/dev/null || git rev-parse HEAD)
mapfile -t changed < <(git diff --name-only --no-renames "$base"
    git ls-files --others --exclude-standard)
((${#changed[@]})) || { say "nothing has changed"; exit; }

# suites FOLDER...: the suites in those folders of test/, and two that use the module as a whole.
suites() {
    (cd test && find "$@" -name '*-test.cc') | sed 's|.*/||; s|-test\.cc$||'
    printf '%s\n' twt-helper twt-released
}
# Prints patterns for the names of the tests that are nearest to a file.
find_tests() {
    local name=${1##*/}
    case $1 in
    model/mac/* | model/compat/* | model/frames/*) suites mac frames ;;
    model/phy/* | model/link/*) suites phy slotted ;;
    model/*) suites allocation planning schedule service slotted traffic ;;
    helper/* | test/support/*) suites helper ;;
    test/*-test.cc) echo "${name%-test.cc}" ;;
    test/cli/test_*.py) name=${name#test_} && echo "cli-${name%.py}" ;;
    test/released/*) echo '(twt|cli)-released' ;;
    examples/*.cc) echo "example-${name%.cc}" ;;
    utils/inspect/* | test/cli/frames.py) echo 'cli-(inspect|inspect_eht|forms)' ;;
    utils/scenario/* | utils/run/* | scenarios/*) echo 'cli-(input|flows|networks|released|results)' ;;
    utils/common/*) echo 'cli-(input|inspect|forms|released)' ;;
    utils/python/report/*) echo 'cli-(report|networks)' ;;
    utils/python/compare/*) echo 'cli-(compare|networks|restricted|search)' ;;
    utils/python/sweep/*) echo cli-sweep ;;
    utils/python/* | test/cli/*) echo 'cli-(compare|sweep|report)' ;;
    CMakeLists.txt | cmake/* | sources.txt | twt) echo 'twt-released|example-twt-minimal' ;;
    esac
}
tests=$(for path in "${changed[@]}"; do find_tests "$path"; done | sort -u | paste -sd '|')

bash tools/check-lint.sh "${changed[@]}"
[[ -z $tests ]] || ./twt test --no-tests=ignore -R "^($tests)\$"
if [[ " ${changed[*]}" == *" doc/"* ]]; then
    need python3-sphinx
    "$python" -m sphinx -q -W doc "$builds/manual"
fi
