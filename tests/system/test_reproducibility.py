"""One job, seed and budget give one history, however the run is spread out or cut up."""

import os
import signal

import numpy as np
import pytest
from harness import (
    ALGORITHMS,
    OFTEN,
    ROOT,
    SPHERE,
    VALLEY,
    WATER_ALGORITHMS,
    WAVE,
    assert_kills_change_nothing,
    assert_same_run,
    children_of,
    data_folder,
    finish,
    history,
    islands,
    kill_and_resume,
    listed_algorithms,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

# These tests are of the engine, which does the same work however many frequencies there are.
COARSE = WAVE + "frequencies = 12\n"


def wave_job(folder, algorithms, evaluations, problem="", migration="", checkpoint=""):
    return write_job(
        folder,
        f'seed = 0\nhistory = "full"\n{COARSE}{problem}[stop]\nevaluations = {evaluations}\n'
        f"[migration]\ninterval = 37\n{migration}{checkpoint}{islands(*algorithms)}",
    )


@pytest.mark.parametrize("topology", ["ring", "fully-connected", "torus", "random"])
def test_history_is_the_same_on_any_number_of_ranks(tmp_path, topology):
    # One of the four also shows that checkpoints change nothing.
    keys = f'topology = "{topology}"\n', OFTEN if topology == "ring" else ""
    job = wave_job(tmp_path, [*ALGORITHMS, "polish"], 4321, "", *keys)
    skerry("run", job, "--out", tmp_path / "alone")
    assert len(history(tmp_path / "alone")["evaluations/design"]) == 4321
    assert history(tmp_path / "alone")["migrations/accepted"].sum() > 0
    for ranks in [1, 2, 3, 5]:
        skerry("run", job, "--out", tmp_path / str(ranks), ranks=ranks)
        assert_same_run(tmp_path / str(ranks), tmp_path / "alone")


def test_spare_ranks_change_nothing_and_are_reported(tmp_path):
    job = wave_job(tmp_path, ["de", "polish"], 1000)
    skerry("run", job, "--out", tmp_path / "alone")
    assert "2 ranks will idle" in skerry("run", job, "--out", tmp_path / "five", ranks=5).stderr
    assert_same_run(tmp_path / "five", tmp_path / "alone")


def test_seeds_and_islands_have_streams_of_their_own(tmp_path):
    job = wave_job(tmp_path, ["de", "de"], 2)
    starts = []
    for seed in [0, 1]:
        skerry("run", job, "--seed", seed, "--out", tmp_path / str(seed))
        starts += list(history(tmp_path / str(seed))["evaluations/design"])
    assert len(np.unique(starts, axis=0)) == 4


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_killed_run_resumes_onto_the_unbroken_one(tmp_path, algorithm):
    job = wave_job(tmp_path, [algorithm] * 4 + ["de"], 20_000, checkpoint=OFTEN)
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h", ranks=2)
    kill_and_resume(job, tmp_path / "killed", 20_000, algorithm)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


@pytest.mark.parametrize("farm", ["wave", "wind"])
def test_a_killed_farm_run_of_every_algorithm_resumes_onto_the_unbroken_one(tmp_path, farm):
    unfit = {"anneal", "guided-anneal", "lp", "cma-es-greedy", "greedy-up", "greedy-down"}
    problem = COARSE.replace("= 9", "= 5") + 'pto = "per-buoy"\n'
    if farm == "wind":
        unfit.add("partial-evaluation")
        site = (ROOT / "jobs/wind-headland.toml").read_text().partition("[stop]")[0]
        problem = site.replace('"headland/', f'"{ROOT}/jobs/headland/').replace("= 40", "= 8")
    mix = islands(*(name for name in listed_algorithms() if name not in unfit))
    keys = "[stop]\nevaluations = 80_000\n[migration]\ninterval = 29\nadapt = true\n"
    job = write_job(tmp_path, f'history = "objectives"\n{problem}{keys}{OFTEN}{mix}')
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h", ranks=2)
    assert status(tmp_path / "unbroken")["failures"] == 0
    kill_and_resume(job, tmp_path / "killed", 80_000, 6)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


def test_islands_borrow_a_method_that_pays_and_the_path_stays_the_same(tmp_path):
    keys = "[stop]\nevaluations = 60_000\n[migration]\ninterval = 100\nadapt = true\n"
    mix = islands("cma-es", "random-search", "random-search")
    job = write_job(tmp_path, SPHERE.replace("= 5", "= 200") + keys + OFTEN + mix)
    skerry("run", job, "--out", tmp_path / "unbroken")
    methods = history(tmp_path / "unbroken")["epochs/method"].reshape(-1, 3)
    assert list(methods[0]) == [0, 1, 1]
    assert (methods[:, 0] == 0).all()
    # It spreads round the ring, and every third term each island runs its own.
    assert 0.5 < (methods[:, 1] == 0).mean() < 0.67
    assert (methods[:, 2] == 0).any()
    kill_and_resume(job, tmp_path / "killed", 60_000, 7)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


def test_a_killed_run_with_three_objectives_resumes_onto_the_same_front(tmp_path):
    problem = 'objectives = ["power", "cable", "area"]\n'
    job = wave_job(tmp_path, ALGORITHMS, 20_000, problem, 'topology = "random"\n', OFTEN)
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h", ranks=2)
    kill_and_resume(job, tmp_path / "killed", 20_000, 3)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


def test_a_killed_water_run_of_every_algorithm_resumes_onto_the_unbroken_one(tmp_path):
    mix = islands(*WATER_ALGORITHMS, "nsga-ii", "ibea", "cma-es", "gwo", "de", "bde")
    keys = "[stop]\nevaluations = 60_000\n[migration]\ninterval = 203\n"
    job = write_job(tmp_path, f'history = "objectives"\n{VALLEY}{keys}{OFTEN}{mix}')
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h", ranks=2)
    kill_and_resume(job, tmp_path / "killed", 60_000, 4)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


def test_a_killed_balerma_run_resumes_onto_the_unbroken_one(tmp_path):
    data_folder()
    problem = (ROOT / "jobs/reference/water-balerma.toml").read_text().partition("[stop]")[0]
    keys = f"[stop]\nevaluations = 1e12\n{OFTEN}"
    job = write_job(tmp_path, f'islands = 4\nhistory = "objectives"\n{problem}{keys}')
    assert_kills_change_nothing(job, tmp_path, 5, 50_000)


@pytest.mark.parametrize("objectives", ['["power"]', '["power", "cable"]'])
def test_a_raised_budget_continues_the_same_path(tmp_path, objectives):
    job = wave_job(tmp_path, ALGORITHMS, 3001, f"objectives = {objectives}\n")
    # Below one evaluation an island, twice in one epoch, and around an epoch's end.
    for step, budget in enumerate([3, 100, 101, 250, 259, 260, 1500, 3001]):
        ranks = [None, 3][step % 2]
        flags = ["--evaluations", budget]
        skerry("run", job, *flags, "--out", tmp_path / "raised", "--resume", ranks=ranks)
        skerry("run", job, *flags, "--out", tmp_path / str(budget))
        assert status(tmp_path / "raised")["evaluations"] == budget
        assert_same_run(tmp_path / "raised", tmp_path / str(budget))


def signal_launcher(number):
    return lambda process: process.send_signal(number)


def signal_last_rank(process):
    os.kill(children_of(process)[-1], signal.SIGTERM)


@pytest.mark.parametrize(
    ("ranks", "stop", "exit_status"),
    [
        (None, signal_launcher(signal.SIGINT), 0),
        (None, signal_launcher(signal.SIGTERM), 0),
        (3, signal_launcher(signal.SIGUSR1), 0),
        (3, signal_last_rank, 0),
        # mpirun itself reports these two as failures, whatever its ranks do.
        (3, signal_launcher(signal.SIGTERM), None),
        (3, signal_launcher(signal.SIGINT), None),
    ],
    ids=["int", "term", "mpirun-usr1", "one-rank-term", "mpirun-term", "mpirun-int"],
)
def test_a_signal_stops_the_run_cleanly(tmp_path, ranks, stop, exit_status):
    job = wave_job(tmp_path, ALGORITHMS, 10**9)
    folder = tmp_path / "stopped"
    process = start("run", job, "--out", folder, "--set", "checkpoint.every=0.3s", ranks=ranks)
    wait_for_progress(process, folder)
    assert status(folder)["state"] == "running"
    stop(process)
    finish(process, exit_status)
    stopped = status(folder)
    assert (stopped["state"], stopped["reason"]) == ("stopped", "signal")

    budget = stopped["evaluations"] + 2000
    skerry("resume", folder, "--evaluations", budget, ranks=2)
    flags = ["--evaluations", budget, "--set", "checkpoint.every=1h"]
    skerry("run", job, "--out", tmp_path / "unbroken", *flags, ranks=2)
    assert_same_run(folder, tmp_path / "unbroken")


def test_a_time_limit_only_chooses_where_the_path_pauses(tmp_path):
    job = wave_job(tmp_path, ALGORITHMS, 10**9)
    folder = tmp_path / "paused"
    skerry("run", job, "--out", folder, "--time", "0.5s", ranks=3)
    while status(folder)["epoch"] < 5:
        skerry("resume", folder, "--time", "1s", ranks=2)
    paused = status(folder)
    assert (paused["state"], paused["reason"]) == ("stopped", "time")
    skerry("run", job, "--out", tmp_path / "budget", "--evaluations", paused["evaluations"])
    assert_same_run(folder, tmp_path / "budget")


def test_a_target_ends_the_run_at_the_same_point_on_any_ranks(tmp_path):
    job = write_job(tmp_path, f"islands = 4\n{SPHERE}[stop]\ntarget = 1e-6\n")
    skerry("run", job, "--out", tmp_path / "one")
    skerry("run", job, "--out", tmp_path / "three", ranks=3)
    assert_same_run(tmp_path / "three", tmp_path / "one")
    result = status(tmp_path / "one")
    assert (result["state"], result["reason"]) == ("finished", "target")
    assert result["best"]["objectives"]["f"] <= 1e-6


def test_an_island_count_taken_from_the_ranks_stays_fixed(tmp_path):
    job = write_job(tmp_path, SPHERE)
    skerry("run", job, "--out", tmp_path / "cut", "--evaluations", 7000, ranks=5)
    skerry("run", job, "--out", tmp_path / "cut", "--evaluations", 30_000, "--resume", ranks=2)
    skerry("run", job, "--out", tmp_path / "whole", "--evaluations", 30_000, "--set", "islands=5")
    assert_same_run(tmp_path / "cut", tmp_path / "whole")
