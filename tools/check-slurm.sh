#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
# twt sweep against a one-node Slurm of our own, which lives in a scratch folder and on loopback.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
need slurmctld slurmd slurm-client munge
need_sweeps
build release twt-scenario
build release twt-resolve
PATH=$PATH:/usr/sbin
# Slurm can listen on all addresses, or on that of the host's name.
[[ $(getent ahostsv4 "$(hostname)") == 127.* ]] ||
    fail "the name $(hostname) is not on loopback, so Slurm would be open to the network"

make_scratch
daemons=()
stop() {
    timeout 10 scancel --user="$(id -un)" || true
    kill "${daemons[@]}" || true
    wait
    rm -rf "$scratch"
}

read -r control_port node_port < <("$python" -c '
import socket
print(*[s.getsockname()[1] for s in [socket.create_server(("127.0.0.1", 0)) for _ in "12"]])')
chmod 755 "$scratch" # munged insists that all can reach its socket
export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=twt
SlurmctldHost=$(hostname -s)($(hostname))
SlurmctldPort=$control_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MailProg=/bin/true
MaxArraySize=4
NodeName=node NodeHostname=$(hostname -s) NodeAddr=$(hostname) CPUs=2
PartitionName=all Nodes=node Default=YES
END
mkdir "$scratch"/{state,spool}
mungekey --create --keyfile="$scratch/munge.key"

trap stop EXIT
start() {
    "$@" >>"$scratch/log" 2>&1 &
    daemons+=($!)
}
await() {
    for _ in {1..60}; do
        if "$@"; then return; fi
        sleep 0.5
    done
    cat "$scratch/log" >&2
    fail "Slurm did not start"
}
is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
start munged --foreground --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
    --pid-file="$scratch/munged.pid" --seed-file="$scratch/munge.seed"
await test -S "$scratch/munge.socket"
start slurmctld -D
start slurmd -D -N node
await is_idle

TWT_PROGRAM=$builds/release/twt-scenario "$python" -B "$root/test/cli/sweep_on_slurm.py"
