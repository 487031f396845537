# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What ./twt and the checks share: packages and builds. All its output goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
builds=${TWT_BUILD_DIR:-$root/build}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/twt
# Debian's Python packages belong to Debian's interpreter, which may not be first on PATH.
python=/usr/bin/python3
[[ -x $python ]] || python=python3

say() { printf 'twt: %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
refuse() { say "$*"; exit 2; }

# need PACKAGE...: installs the missing Debian packages. COMMAND:PACKAGE accepts any COMMAND.
need() {
    command -v dpkg-query >/dev/null || return 0 # elsewhere, CMake says what is missing
    local item missing=() sudo=()
    for item in "$@"; do
        if [[ $item == *:* ]]; then
            command -v "${item%%:*}" >/dev/null || missing+=("${item#*:}")
        elif [[ $(dpkg-query -W -f='${db:Status-Status}' "$item" 2>/dev/null) != installed ]]; then
            missing+=("$item")
        fi
    done
    ((${#missing[@]})) || return 0
    say "installing with apt-get: ${missing[*]}"
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq >&2 || say "some package lists could not be updated"
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2 ||
        fail "could not install them; as root, run: apt-get install ${missing[*]}"
}

need_toolchain() {
    need c++:g++ cmake:cmake ninja:ninja-build ccache:ccache nlohmann-json3-dev \
        libboost-program-options-dev
    # ns-3's CMake package names files of the last three, but does not depend on them.
    [[ -n ${CMAKE_PREFIX_PATH:-} ]] || need libns3-dev ns3 libgsl-dev libsqlite3-dev
}

need_figures() { need python3-scipy python3-matplotlib python3-jinja2; }
need_sweeps() { need python3-scipy parallel; }
need_tests() {
    need tshark
    need_figures
    need_sweeps
}

# Sets $agents to a Python that has Gymnasium and Stable-Baselines3, which Debian lacks. They come
# from conda-forge if micromamba is there, and else through pip.
need_agents() {
    local folder=$cache/agents
    agents=$folder/bin/python
    [[ ! -f $folder/complete ]] || return 0
    say "installing Gymnasium and Stable-Baselines3 in $folder"
    rm -rf "$folder"
    if command -v micromamba >/dev/null; then
        micromamba create --yes --quiet --prefix "$folder" --channel conda-forge python=3.11 \
            'gymnasium>=1.2,<1.3' 'stable-baselines3>=2.7,<2.8' pytorch-cpu mypy pip setuptools >&2
    else
        need python3-venv
        "$python" -m venv "$folder"
        "$agents" -m pip install --quiet 'gymnasium>=1.2,<1.3' 'stable-baselines3>=2.7,<2.8' mypy \
            setuptools wheel >&2
    fi
    touch "$folder/complete"
}

# build NAME TARGET [CMAKE OPTION...]: brings TARGET up to date in $builds/NAME, silently if it is.
build() {
    local folder=$builds/$1 target=$2
    shift 2
    need_toolchain
    mkdir -p "$folder"
    (
        flock 9 # runs may start side by side
        # A build folder that was copied or moved still points at the old sources.
        grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$folder/CMakeCache.txt" 2>/dev/null ||
            rm -rf "$folder/CMakeCache.txt" "$folder/build.ninja"
        if [[ ! -f $folder/build.ninja ]] || (($#)); then
            cmake -S "$root" -B "$folder" -G Ninja --log-level=NOTICE "$@" >/dev/null ||
                fail "CMake could not set up the build"
        fi
        if [[ $(ninja -C "$folder" -n "$target" 2>&1) != *"no work to do"* ]]; then
            say "building; a first build takes a few minutes"
            CCACHE_BASEDIR=$root ninja -C "$folder" -j "$(nproc)" "$target" >&2 ||
                fail "the build failed"
        fi
    ) 9>"$folder/.lock"
}

# Sets $scratch to a folder that is removed on exit.
make_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
}
