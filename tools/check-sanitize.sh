#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# All tests under AddressSanitizer, LeakSanitizer and UBSan.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need_tests

build sanitize all -DTWT_SANITIZE=ON
ctest --test-dir "$builds/sanitize" --parallel "$(nproc)" --output-on-failure --no-tests=error
