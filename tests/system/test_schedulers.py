"""The batch scripts, against stand-ins for the schedulers' commands."""

import os
import signal

import pytest
from harness import (
    OFTEN,
    ROOT,
    SKERRY,
    SPHERE,
    assert_same_run,
    finish,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

COMMANDS = {
    "squeue": "echo 59:59",
    "qstat": "echo '    Resource_List.walltime = 01:00:09'",
    "scontrol": 'echo "$@" >>resubmitted',
    "qsub": 'echo "$@" >>resubmitted',
}


def submit(script, folder, **others):
    for name, text in (COMMANDS | others).items():
        (folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / name).chmod(0o755)
    env = {"PATH": f"{folder}:{os.environ['PATH']}", "SKERRY": str(SKERRY), "SLURM_JOB_ID": "7"}
    env |= {
        "PBS_JOBID": "7",
        "PBS_O_WORKDIR": str(folder),
        "JOB": "my job.toml",
        "OUT": "my run",
        "SCRIPT": "pbs.sh",
    }
    return start(
        "my job.toml", "my run", program=ROOT / "jobs/schedulers" / script, env=env, cwd=folder
    )


@pytest.mark.parametrize(
    ("script", "again"), [("slurm.sbatch", "requeue 7"), ("pbs.sh", "-V pbs.sh")]
)
def test_a_warned_job_stops_and_resubmits_until_the_run_is_finished(tmp_path, script, again):
    job = write_job(
        tmp_path, f"islands = 4\n{SPHERE}[stop]\nevaluations = 1e12\n{OFTEN}", "my job.toml"
    )
    folder = tmp_path / "my run"
    process = submit(script, tmp_path)
    wait_for_progress(process, folder)
    process.send_signal(signal.SIGUSR1)
    finish(process)
    assert status(folder)["reason"] == "signal"

    budget = status(folder)["evaluations"] + 100_000
    skerry("run", job, "--out", tmp_path / "unbroken", "--evaluations", budget)
    skerry("resume", folder, "--evaluations", budget, "--time", "1ms")
    job.unlink()
    finish(submit(script, tmp_path))
    assert_same_run(folder, tmp_path / "unbroken")
    assert (tmp_path / "resubmitted").read_text() == f"{again}\n"


@pytest.mark.parametrize("script", ["slurm.sbatch", "pbs.sh"])
def test_a_bad_job_is_not_resubmitted(tmp_path, script):
    write_job(tmp_path, SPHERE + "colour = 1\n", "my job.toml")
    assert "unknown key" in finish(submit(script, tmp_path), expect=2).stderr
    assert not (tmp_path / "resubmitted").exists()


@pytest.mark.parametrize("script", ["slurm.sbatch", "pbs.sh"])
def test_a_launch_that_would_overrun_is_ended_and_resubmitted(tmp_path, script):
    short = {"squeue": "echo 0:02", "qstat": "echo ' Resource_List.walltime = 00:00:02'"}
    finish(submit(script, tmp_path, mpirun="trap '' USR1; exec sleep 1000", **short))
    assert (tmp_path / "resubmitted").exists()
