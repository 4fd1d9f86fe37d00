#!/usr/bin/env bash
# Runs a skerry job under PBS, and submits itself again until the run is finished. Edit the
# resources below, since qsub's options do not reach later submissions, and then:
#
#     qsub -v JOB=job.toml,OUT=run,SCRIPT=pbs.sh pbs.sh
#
#PBS -N skerry
#PBS -l select=1:ncpus=8:mpiprocs=8
#PBS -l walltime=12:00:00
#PBS -j oe
#PBS -r y
set -uo pipefail

usage="usage: qsub -v JOB=job.toml,OUT=run,SCRIPT=pbs.sh pbs.sh"
: "${JOB:?$usage}" "${OUT:?$usage}" "${SCRIPT:?$usage}"
export SKERRY=${SKERRY:-skerry} WARNING=${WARNING:-120} ROUND=${ROUND:-0}
cd "$PBS_O_WORKDIR" || exit 1

is_finished() { [[ $("$SKERRY" status "$OUT" --json 2>/dev/null) == $'{\n  "state": "finished"'* ]]; }
if is_finished; then exit 0; fi

# Once it has begun, a run needs only its folder: the job's files may change or go.
command=(run "$JOB" --out "$OUT" --resume)
if [[ -e $OUT/checkpoint.h5 ]]; then command=(resume "$OUT"); fi
walltime=$(qstat -f "$PBS_JOBID" | sed -n 's/^ *Resource_List.walltime = //p')
IFS=: read -r hours minutes seconds <<<"${walltime:?the job has no walltime}"
left=$((10#$hours * 3600 + 10#$minutes * 60 + 10#$seconds - SECONDS))
left=$((left > 60 ? left - 20 : left * 2 / 3))
kill_at=$((SECONDS + left + 5))

mpirun "$SKERRY" "${command[@]}" --time "${left}s" &
launched=$!
# PBS sends no warning of its own, so this one comes WARNING seconds before the limit.
warn_at=$((SECONDS + (left > 2 * WARNING ? left - WARNING : left / 2)))
trap 'warn_at=0' USR1
while kill -0 "$launched" 2>/dev/null && ((SECONDS < warn_at)); do sleep 1; done
trap '' USR1
kill -USR1 "$launched" 2>/dev/null
while kill -0 "$launched" 2>/dev/null && ((SECONDS < kill_at)); do sleep 1; done
# A job that PBS has to end cannot submit the next. The last checkpoint stands.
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
if ((++ROUND > ${SKERRY_MOST_RESUBMISSIONS:-100})); then
  echo "$OUT is unfinished after $ROUND submissions; giving up" >&2
  exit 1
fi
qsub -V "$SCRIPT"
