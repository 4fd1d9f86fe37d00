"""Kills and full disks at every step of writing, and at random moments under mpirun.

SKERRY_KILLS=200 makes the random test as long as that, and the others miss out no step.
"""

import os
import random
import re
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
from harness import (
    BUILD,
    SPHERE,
    assert_same_run,
    children_of,
    contents,
    error_of,
    finish,
    history,
    islands,
    kill,
    saved_evaluations,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

KILLS = int(os.environ.get("SKERRY_KILLS", 6))
JOB = f'history = "full"\n{SPHERE}[migration]\ninterval = 50\n{islands("de", "cma-es", "gwo")}'
BUDGET = 20_000


def sabotage(step, **more):
    # A sanitizer's runtime would insist on being loaded first.
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    library = str(BUILD / "libskerry_saboteur.so")
    return {"LD_PRELOAD": library, "SABOTAGE_AT": str(step), "ASAN_OPTIONS": sanitizer, **more}


def steps_in(log):
    """Each call, and the kind of file that it changed."""
    found = re.findall(r"^step (\w+) .*?([^/\n]*)$", log, re.MULTILINE)
    return [(call, re.sub(r"\d{6}", "segment", name)) for call, name in found]


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    """An unbroken run, and one that was killed with seven segments: its next makes a merge."""
    folder = tmp_path_factory.mktemp("stage")
    job = write_job(folder, f'{JOB}[stop]\nevaluations = {BUDGET}\n[checkpoint]\nevery = "1ms"\n')
    skerry("run", job, "--out", folder / "whole", "--set", "checkpoint.every=1h")
    for step in range(100, 2000, 10):
        shutil.rmtree(folder / "ripe", ignore_errors=True)
        skerry("run", job, "--out", folder / "ripe", expect=-signal.SIGKILL, env=sabotage(step))
        if (folder / "ripe/segments/000006.h5").exists():
            return folder
    pytest.fail("the run never had seven segments")


@pytest.mark.parametrize("fault", ["kill", "full disk"])
def test_a_fault_at_any_step_of_saving_merging_or_ending_loses_nothing(stage, tmp_path, fault):
    before = status(stage / "ripe")["evaluations"]
    whole = history(stage / "whole")
    more = {"SABOTAGE_DISK": "1"} if fault == "full disk" else {}
    covered = set()
    # Checkpoints and a merge at their most frequent; then the end of a run, with none between.
    for every, most in [("1ms", 260), ("1h", 10**6)]:
        flags = ["--set", f"checkpoint.every={every}"]
        trial = shutil.copytree(stage / "ripe", tmp_path / every)
        steps = steps_in(skerry("resume", trial, *flags, expect=None, env=sabotage(most)).stderr)
        if every == "1ms":
            assert ("remove", "segment.h5") in steps, "no merge was completed"
        # Unless asked for all: the last of each kind, which at 1 ms lie in or after the merge.
        last_of_kind = {step: number for number, step in enumerate(steps, 1)}
        for number in range(1, len(steps) + 1) if KILLS >= 200 else last_of_kind.values():
            shutil.rmtree(trial)
            shutil.copytree(stage / "ripe", trial)
            result = skerry("resume", trial, *flags, expect=None, env=sabotage(number, **more))
            covered.update(steps_in(result.stderr)[number - 1 : number])
            if more and result.returncode != 0:
                assert result.returncode == 1
                (error,) = re.findall("skerry: error: .*", result.stderr)
                assert "cannot write" in error and "No space left" in error
            assert status(trial)["evaluations"] >= before
            shown = history(trial)["evaluations/design"]
            np.testing.assert_array_equal(shown, whole["evaluations/design"][: len(shown)])
            assert "warning" not in skerry("resume", trial, "--set", "checkpoint.every=1h").stderr
            assert_same_run(trial, stage / "whole")
    for name in ["checkpoint.h5", "history.h5", "segment.h5"]:
        assert {("write", f"{name}.tmp"), ("fsync", f"{name}.tmp"), ("rename", name)} <= covered


def is_alive(pid):
    try:
        with open(f"/proc/{pid}/stat") as stat:
            return stat.read().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_seeded_kills_of_the_launcher_or_one_rank_lose_and_double_nothing(tmp_path):
    chance = random.Random(1)
    job = write_job(tmp_path, f'{JOB.replace("full", "objectives")}[checkpoint]\nevery = "10ms"\n')
    folder = tmp_path / "killed"
    for _ in range(KILLS):
        before = saved_evaluations(folder)
        flags = ["--out", folder, "--resume", "--time", "1h"]
        process = start(
            "run", job, *flags, ranks=chance.choice([1, 2, 3, 4]), stderr=subprocess.DEVNULL
        )
        wait_for_progress(process, folder, before)
        time.sleep(chance.uniform(0, 0.05))
        ranks = children_of(process)
        victim = chance.choice([process.pid, ranks[0], chance.choice(ranks), None])
        if victim is None:
            kill(process)
        else:
            os.kill(victim, signal.SIGKILL)
            assert finish(process, expect=None).returncode != 0
        deadline = time.monotonic() + 60
        while any(map(is_alive, ranks)):
            assert time.monotonic() < deadline, "a rank outlived its launcher"
            time.sleep(0.01)
        assert saved_evaluations(folder) > before
        assert len(list((folder / "segments").iterdir())) < 100
    budget = saved_evaluations(folder) + 2000
    skerry("resume", folder, "--evaluations", budget, ranks=2)
    flags = ["--evaluations", budget, "--set", "checkpoint.every=1h"]
    skerry("run", job, "--out", tmp_path / "unbroken", *flags)
    assert_same_run(folder, tmp_path / "unbroken")


def test_an_unwritable_folder_is_one_error_and_stays_as_it_was(stage, tmp_path):
    folder = shutil.copytree(stage / "ripe", tmp_path / "run")
    before = contents(folder)
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o555)
    # Root passes permission checks unless it gives that power up.
    plain = (
        ["setpriv", "--bounding-set", "-dac_override", BUILD / "skerry"]
        if os.geteuid() == 0
        else [BUILD / "skerry"]
    )
    assert "Permission denied" in error_of(*plain[1:], "resume", folder, program=plain[0])
    assert contents(folder) == before
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o755)


def test_check_estimates_the_history_and_a_run_warns_if_it_cannot_fit(stage, tmp_path):
    size, unit = re.search(
        r"Disk +about (\S+) (\w+)", skerry("check", stage / "job.toml").stdout
    ).groups()
    assert unit == "MB"
    assert float(size) * 1e6 == pytest.approx((stage / "whole/history.h5").stat().st_size, rel=0.2)
    flags = ["--evaluations", 10**15, "--time", "2s", "--set", "checkpoint.every=0.2s"]
    log = skerry("run", stage / "job.toml", "--out", tmp_path / "run", *flags).stderr
    assert "the history may come to" in log
    assert log.count("which the history will fill in about") == 1
