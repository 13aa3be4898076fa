#!/usr/bin/env bash
# Run a small project on a real one-node Slurm on loopback, and compare it with a local run.
# Needs root and Debian's slurmctld, slurmd, slurm-client and munge. Use a throwaway machine:
# the executor plugin only finds the configuration at /etc/slurm/slurm.conf.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
export PATH="$checkout/.venv/bin:$PATH:/usr/sbin"
conf=/etc/slurm/slurm.conf

for program in slurmctld slurmd sbatch munged; do
  command -v "$program" >/dev/null ||
    { echo "Install Slurm first: apt-get install slurmctld slurmd slurm-client munge" >&2; exit 1; }
done
[ "$(id -u)" = 0 ] || { echo "Run this as root: it starts Slurm's daemons." >&2; exit 1; }
[ ! -e "$conf" ] || { echo "$conf exists: this machine has a Slurm of its own." >&2; exit 1; }

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
clean_up() {
  timeout 10 scancel --user root 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$conf" "$work"
}
trap clean_up EXIT

mkdir "$work/state" "$work/spool"
cat > "$conf" <<CONF
ClusterName=fishref
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$work/jobs.txt
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=6000
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF

(umask 077; head -c 1024 /dev/urandom > "$work/munge.key")
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" > "$work/munge.log" 2>&1 &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
  "$daemon" -D > "$work/$daemon.log" 2>&1 &
  daemons+=($!)
done
timeout 60 bash -c 'until sinfo -h -o %T 2>/dev/null | grep -q idle; do sleep 1; done' ||
  { tail "$work"/*.log >&2; exit 1; }

# The cluster splits the MSE into three jobs and the local run does not split it.
cluster="$work/まだら project"
for place in "$work/local:300" "$cluster:100"; do
  fishref init "${place%:*}" --name stock --assessment "$checkout/resources/simulated/assessment"
  echo "mse: {replicates: 300, replicates_per_job: ${place#*:}}" >> "${place%:*}/config/stocks/stock.yaml"
done
fishref run -d "$work/local" --quiet all

# Plain Snakemake runs the cluster's project, from an environment with a space in its path.
ln -s "$checkout/.venv" "$work/my 環境"
# Without accounting the plugin must be told not to wait for it, and it ignores SIGTERM.
(cd "$cluster" && timeout --signal KILL 900 "$work/my 環境/bin/python" -m snakemake \
  --profile profiles/slurm --slurm-no-account --slurm-status-command squeue \
  --slurm-init-seconds-before-status-checks 5 --seconds-between-status-checks 3)
fishref run -d "$cluster" --slurm --dry-run | grep "Nothing to be done"

submitted=$(grep -c JobState=COMPLETED "$work/jobs.txt")
[ "$submitted" -ge 10 ]
[ -s "$cluster/results/stock/report.html" ]
diff --recursive "$work/local/results/stock/tables" "$cluster/results/stock/tables"
echo "$submitted Slurm jobs gave the same $(find "$cluster/results/stock/tables" -type f | wc -l) tables as the local run."
