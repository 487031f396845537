#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# The module as contrib/twt of Debian's ns-3 source, unpatched, with asserts and -Werror.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need_toolchain
need bzip2 rsync python3
make_scratch
ns3=$cache/ns-3.37

# Asks the system's own package sources for source packages, without changing their set-up.
download() {
    mkdir -p "$scratch"/{parts,lists/partial,cache/archives/partial}
    local file
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ -f $file ]] || continue
        sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" \
            >"$scratch/parts/$(basename "$file")"
    done
    local apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o "APT::Sandbox::User=$(id -un)"
        -o "Dir::Etc::SourceParts=$scratch/parts" -o "Dir::State::Lists=$scratch/lists"
        -o "Dir::Cache=$scratch/cache")
    "${apt[@]}" update || say "some package sources offer no source packages"
    (cd "$scratch" && "${apt[@]}" source --download-only ns3)
    mkdir -p "$ns3.partial"
    tar -xf "$scratch"/ns3_3.37.orig.tar.* -C "$ns3.partial" --strip-components=2 \
        ns-allinone-3.37/ns-3.37
    mv "$ns3.partial" "$ns3"
}
[[ -d $ns3 ]] || download

# By content, so that the cached build notices another checkout's changes and no others.
rsync -rlp --checksum --delete --exclude=/.git --exclude=/build "$root/" "$ns3/contrib/twt/"
cd "$ns3"
rm -f scratch/my-* scratch/twt-* # what the manual's commands have copied, below
flags='-O1 -Wno-error=maybe-uninitialized' # ns-3.37's own wifi has one such warning
"$python" ns3 configure -G Ninja -d default --enable-asserts --enable-logs --enable-werror \
    --enable-examples --enable-tests --disable-gtk --enable-modules='twt;applications;flow-monitor;internet-apps' \
    --filter-module-examples-and-tests=twt -- "-DCMAKE_CXX_FLAGS_RELWITHDEBINFO=$flags" \
    "-DCMAKE_PROJECT_NS3_INCLUDE=$ns3/contrib/twt/tools/ns3-unity.cmake" >/dev/null
# ./ns3 build would leave a core idle, which is half of a small machine.
cmake --build cmake-cache -j "$(nproc)" | tee "$scratch/build.log" | tail -n 30
"$python" ns3 build >/dev/null
if grep 'contrib/twt.*warning' "$scratch/build.log"; then fail "the module has warnings"; fi

while read -r _ role stem; do
    if [[ $role == example ]]; then "$python" ns3 run --no-build "${stem#*/}" >/dev/null; fi
done <contrib/twt/sources.txt
"$python" ns3 run --no-build "twt-scenario run --set=duration=1s" >/dev/null
"$python" test.py --no-build | tee "$scratch/test.log"
for kind in 'TestSuite twt-air' 'Example .*twt-minimal'; do
    grep -q "PASS.*$kind" "$scratch/test.log" || fail "test.py did not run: $kind"
done

# The manual's commands. The options of its configure line are among those above.
"$python" -B "$root/tools/check_samples.py" in-tree >"$scratch/commands"
while read -r -u 3 line; do
    case $line in
    './ns3 configure --enable-examples --enable-tests') continue ;;
    ./*) line="\"\$python\" $line" ;;
    esac
    eval "$line" >/dev/null || fail "the manual's command failed: $line"
done 3<"$scratch/commands"
