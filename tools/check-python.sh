#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The Python package as pip installs it, tested outside the checkout with Gymnasium.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need rsync
need_agents
make_scratch
build release all

"$agents" -m mypy --config-file "$root/mypy.ini" --cache-dir "$builds/mypy-agents" \
    "$root"/{python/ns3_twt,examples/*.py,bench/agent.py}

rsync -a --exclude=/.git --exclude=/build "$root/" "$scratch/source"
"$agents" -m pip install --quiet --no-index --no-build-isolation --no-deps --root-user-action=ignore \
    --target "$scratch/site" "$scratch/source"
rm -rf "$scratch/source"
[[ -f $scratch/site/ns3_twt/py.typed ]] || fail "the package is not marked as typed"

cp -r "$root"/{test/python,examples,scenarios} "$scratch"
cd "$scratch"
export PYTHONPATH=$scratch/site TWT_BUILD_DIR=$builds TMPDIR=$scratch
"$agents" -m unittest discover --start-directory python
"$agents" examples/first_steps.py >/dev/null
"$agents" examples/train_agent.py --steps=1000 --episodes=1 | grep planner
