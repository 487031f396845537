#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# What a change is most likely to break. The change is all that differs from origin/main, or else
# from the last commit.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

base=$(git merge-base HEAD origin/main 2>/dev/null || git rev-parse HEAD)
mapfile -t changed < <(git diff --name-only --diff-filter=d "$base"
    git ls-files --others --exclude-standard)
((${#changed[@]})) || { say "nothing has changed"; exit; }
touches() { grep -qE "$1" < <(printf '%s\n' "${changed[@]}"); }

bash tools/check-lint.sh "${changed[@]}"
suites=()
touches '^(model|helper|examples|sources|cmake|test/[^c])' && suites+=('twt-' 'example-')
touches '^(utils/(common|scenario)|scenarios)' && suites+=('cli-(input|flows|released)')
touches '^utils/(common|inspect)' && suites+=('cli-(inspect|forms)')
for path in "${changed[@]}"; do
    if [[ $path =~ ^(test/cli/test_|utils/python/)([a-z]+)[./] ]]; then
        suites+=("cli-${BASH_REMATCH[2]}")
    fi
done
((${#suites[@]} == 0)) || ./twt test --no-tests=ignore -R "^($(IFS='|' && echo "${suites[*]}"))"
if touches '^doc/'; then
    need python3-sphinx
    "$python" -m sphinx -q -W doc "$builds/manual"
fi
