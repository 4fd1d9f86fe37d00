#!/usr/bin/env bash
# Runs a skerry job under Slurm, and submits itself again until the run is finished.
#
#     sbatch [--ntasks N] [--time T] slurm.sbatch JOB.toml RUN_FOLDER
#
#SBATCH --job-name=skerry
#SBATCH --ntasks=8
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
#SBATCH --requeue
set -uo pipefail

usage="usage: sbatch slurm.sbatch JOB.toml RUN_FOLDER"
job=${1:?$usage} out=${2:?$usage}
skerry=${SKERRY:-skerry}
# SKERRY_LAUNCHER="srun --mpi=pmix" suits a site whose Open MPI is built for that.
read -r -a launcher <<<"${SKERRY_LAUNCHER:-mpirun}"

is_finished() { [[ $("$skerry" status "$out" --json 2>/dev/null) == $'{\n  "state": "finished"'* ]]; }
if is_finished; then exit 0; fi

# Once it has begun, a run needs only its folder: the job's files may change or go.
command=(run "$job" --out "$out" --resume)
if [[ -e $out/checkpoint.h5 ]]; then command=(resume "$out"); fi
# Slurm prints the time left as [[D-]H:]M:S. skerry keeps its own margin within it.
left=$(squeue --noheader --job "$SLURM_JOB_ID" --format %L)
kill_at=$((1 << 40))
if [[ $left =~ ^((([0-9]+)-)?([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
  part=("${BASH_REMATCH[@]}")
  left=$((((10#0${part[3]} * 24 + 10#0${part[4]}) * 60 + 10#${part[5]}) * 60 + 10#${part[6]}))
  left=$((left > 60 ? left - 20 : left * 2 / 3))
  command+=(--time "${left}s")
  kill_at=$((SECONDS + left + 5))
fi

# A trap runs only between commands, so the launcher goes in the background.
"${launcher[@]}" "$skerry" "${command[@]}" &
launched=$!
trap 'kill -USR1 "$launched" 2>/dev/null' USR1
while kill -0 "$launched" 2>/dev/null && ((SECONDS < kill_at)); do sleep 1; done
trap '' USR1
# Slurm does not requeue a job that it has to end itself. The last checkpoint stands.
if kill "$launched" 2>/dev/null; then
  sleep 3
  result=0
else
  wait "$launched"
  result=$?
fi

if is_finished; then exit 0; fi
# 1 and 2 are skerry's own errors, which another launch would only repeat. Anything else is a
# killed rank or a lost node.
if ((result == 1 || result == 2)); then exit "$result"; fi
if ((${SLURM_RESTART_COUNT:-0} >= ${SKERRY_MOST_RESUBMISSIONS:-100})); then
  echo "$out is unfinished after $SLURM_RESTART_COUNT resubmissions; giving up" >&2
  exit 1
fi
# The same job goes back in the queue, with every option that it was submitted with.
scontrol requeue "$SLURM_JOB_ID"
