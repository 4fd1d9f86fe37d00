"""Spare ranks, many ranks, asynchronous islands, the journal, and initial designs."""

import os
import signal
import time
from collections import Counter

import h5py
import pytest
from harness import (
    AWKWARD,
    OFTEN,
    PATIENCE,
    SPHERE,
    VALLEY,
    WAVE,
    assert_same_run,
    children_of,
    error_of,
    finish,
    history,
    islands,
    kill,
    kill_and_resume,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

DE = '[[island]]\nalgorithm = "de"\npopulation = 12\n'


def awkward_job(folder, keys, evaluations, rest=DE * 2):
    problem = f'[problem]\ntype = "awkward"\nlog = "{folder}/log"\n{keys}\n'
    return write_job(
        folder, f'history = "full"\n{problem}[stop]\nevaluations = {evaluations}\n{rest}'
    )


def logged(folder):
    return (folder / "log").read_text().splitlines() if (folder / "log").exists() else []


def await_evaluations(process, folder, count):
    deadline = time.monotonic() + PATIENCE
    while len(logged(folder)) < count:
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.01)


def test_spare_ranks_evaluate_waves_to_the_same_bits_through_kills(tmp_path):
    farm = WAVE.replace("= 9", "= 20").replace("250", "400")
    keys = f"[stop]\nevaluations = 3000\n[migration]\ninterval = 23\n{OFTEN}"
    job = write_job(tmp_path, f'history = "full"\n{farm}{keys}{islands("de", "ms-bde")}')
    skerry("run", job, "--out", tmp_path / "alone", "--set", "checkpoint.every=1h")
    assert "idle" not in skerry("run", job, "--out", tmp_path / "seven", ranks=7).stderr
    assert_same_run(tmp_path / "seven", tmp_path / "alone")
    kill_and_resume(job, tmp_path / "killed", 3000, 1)
    assert_same_run(tmp_path / "killed", tmp_path / "alone")


@pytest.mark.parametrize("attends", ["true", "false"])
def test_spare_ranks_do_the_work_of_a_costly_model(tmp_path, attends):
    job = awkward_job(tmp_path, f"sleep = 0.02\nattends = {attends}\nfails_above = 0.8", 100)
    skerry("run", job, "--out", tmp_path / "two", ranks=2, program=AWKWARD)
    assert len(logged(tmp_path)) == 101  # With the exact model's one.
    skerry("run", job, "--out", tmp_path / "eight", ranks=8, program=AWKWARD)
    assert_same_run(tmp_path / "eight", tmp_path / "two")
    # Each island's batch of 12 ends 10 beyond its 50 evaluations; only spare ranks go on into it.
    assert 101 < len(logged(tmp_path)) - 101 <= 121


@pytest.mark.parametrize("ranks", [None, 5])
def test_costly_evaluations_are_not_repeated_after_a_kill(tmp_path, ranks):
    job = awkward_job(
        tmp_path, "sleep = 0.02\nattends = true", 96, f'[checkpoint]\nevery = "1h"\n{DE}'
    )
    flags = ["--out", tmp_path / "killed", "--resume"]
    for count in [30, 60]:
        process = start("run", job, *flags, ranks=ranks, program=AWKWARD)
        await_evaluations(process, tmp_path, count)
        kill(process)
        assert status(tmp_path / "killed")["evaluations"] < count - 25
    skerry("run", job, *flags, program=AWKWARD)
    # A kill can fall between an evaluation's end and its entry, on each rank.
    assert 97 <= len(logged(tmp_path)) <= 97 + 2 * (ranks or 1)
    assert not (tmp_path / "killed/journal.bin").exists()
    skerry("run", job, "--out", tmp_path / "unbroken", ranks=5, program=AWKWARD)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")


@pytest.mark.parametrize("ranks", [None, 4])
def test_a_stop_does_not_wait_for_a_long_evaluation(tmp_path, ranks):
    job = awkward_job(tmp_path, "sleep = 3600\nattends = true", 100)
    skerry("run", job, "--out", tmp_path / "run", "--time", "1s", ranks=ranks, program=AWKWARD)
    assert (status(tmp_path / "run")["state"], logged(tmp_path)) == ("stopped", [])


def test_a_paused_run_shows_every_costly_evaluation_and_stays_on_its_path(tmp_path):
    job = awkward_job(tmp_path, "sleep = 0.02\nattends = true", 80)
    process = start("run", job, "--out", tmp_path / "paused", program=AWKWARD)
    await_evaluations(process, tmp_path, 25)
    process.send_signal(signal.SIGUSR1)
    finish(process)
    assert len(logged(tmp_path)) - 2 <= len(history(tmp_path / "paused")["evaluations/epoch"]) < 80
    skerry("resume", tmp_path / "paused", ranks=6, program=AWKWARD)
    skerry("run", job, "--out", tmp_path / "unbroken", ranks=6, program=AWKWARD)
    assert_same_run(tmp_path / "paused", tmp_path / "unbroken")


def test_ranks_beyond_the_first_level_of_the_tree_give_the_same_run(tmp_path):
    job = write_job(
        tmp_path, f'islands = 40\nhistory = "full"\n{SPHERE}[migration]\ninterval = 20\n'
    )
    skerry("run", job, "--out", tmp_path / "alone", "--evaluations", 10_000)
    skerry("run", job, "--out", tmp_path / "tree", "--evaluations", 3_001)
    with h5py.File(tmp_path / "tree/checkpoint.h5") as file:
        assert list(file["islands/39"]) == ["packed"]
    skerry("resume", tmp_path / "tree", "--evaluations", 10_000, ranks=37)
    assert_same_run(tmp_path / "tree", tmp_path / "alone")


ASYNCHRONOUS = '[migration]\nmode = "asynchronous"\ninterval = 10\n'


def assert_consistent(folder, budget):
    tables, result = history(folder), status(folder)
    assert len(tables["evaluations/epoch"]) == result["evaluations"] == budget
    counts = Counter(tables["evaluations/island"])
    for index, island in enumerate(result["islands"]):
        epochs = tables["epochs/epoch"][tables["epochs/island"] == index]
        assert list(epochs) == list(range(len(epochs)))
        assert counts[index] == island["evaluations"]
    return [island["evaluations"] for island in result["islands"]]


def test_asynchronous_islands_do_not_wait_for_a_slow_one(tmp_path):
    job = awkward_job(tmp_path, "sleep = 0.001\nslow_rank = 0.03", 1501, ASYNCHRONOUS + DE * 3)
    result = skerry("run", job, "--out", tmp_path / "run", ranks=3, program=AWKWARD)
    assert "not repeatable" in result.stderr
    first, slow, last = assert_consistent(tmp_path / "run", 1501)
    assert 3 * slow < min(first, last)
    assert history(tmp_path / "run")["migrations/accepted"].sum() > 0


def test_an_asynchronous_run_survives_kills_and_meets_a_budget_or_a_target(tmp_path):
    top = 'islands = 6\nhistory = "objectives"\n'
    job = write_job(tmp_path, f"{top}{SPHERE}[stop]\nevaluations = 300_007\n{ASYNCHRONOUS}{OFTEN}")
    kill_and_resume(job, tmp_path / "killed", 300_007, 2)
    assert_consistent(tmp_path / "killed", 300_007)
    skerry("resume", tmp_path / "killed", "--evaluations", 300_009)
    assert_consistent(tmp_path / "killed", 300_009)
    skerry("run", job, "--out", tmp_path / "target", "--set", "stop.target=1e-3", ranks=2)
    assert status(tmp_path / "target")["reason"] == "target"


def test_idle_ranks_sleep(tmp_path):
    def processor_seconds(pid):
        with open(f"/proc/{pid}/stat") as stat:
            return sum(map(int, stat.read().rpartition(")")[2].split()[11:13])) / os.sysconf(
                "SC_CLK_TCK"
            )

    job = awkward_job(tmp_path, "sleep = 0.05", 10**6, OFTEN + islands("one-plus-one"))
    process = start("run", job, "--out", tmp_path / "run", ranks=3, program=AWKWARD)
    try:
        wait_for_progress(process, tmp_path / "run")
        spare = children_of(process)[1]
        before = processor_seconds(spare)
        time.sleep(1)
        assert processor_seconds(spare) - before < 0.25  # A spinning rank uses all that it can get.
    finally:
        kill(process)


@pytest.mark.parametrize("problem", [WAVE, VALLEY, WAVE + 'objectives = ["power", "cable"]\n'])
def test_a_run_starts_from_an_earlier_one_and_keeps_its_own_copy(tmp_path, problem):
    first = write_job(tmp_path, f"{problem}[stop]\nevaluations = 2000\n")
    skerry("run", first, "--out", tmp_path / "first")
    before = history(tmp_path / "first")["best/design"]
    job = write_job(
        tmp_path, f'seed = 2\nhistory = "full"\ninitial = ["first"]\n{first.read_text()}'
    )
    skerry("run", job, "--out", tmp_path / "whole")
    skerry("run", job, "--out", tmp_path / "cut", "--evaluations", 3)
    (tmp_path / "first").rename(tmp_path / "gone")
    skerry("resume", tmp_path / "cut", "--evaluations", 2000, ranks=2)
    assert_same_run(tmp_path / "cut", tmp_path / "whole")
    tried = {design.tobytes() for design in history(tmp_path / "whole")["evaluations/design"]}
    assert all(design.tobytes() in tried for design in before)


@pytest.mark.parametrize("algorithm", ["de", "cma-es", "gwo", "nsga-ii", "nelder-mead"])
def test_an_algorithm_builds_on_an_initial_design(tmp_path, algorithm):
    (tmp_path / "near.csv").write_text(
        "variable,value\n" + "".join(f"x{i},0.1\n" for i in range(1, 31))
    )
    problem = '[problem]\ntype = "function"\nname = "sphere"\ndimensions = 30\n'
    keys = "[stop]\nevaluations = 1500\n[migration]\ninterval = 100\n"
    job = write_job(tmp_path, f'history = "objectives"\n{problem}{keys}{islands(algorithm)}')
    late = {}
    for name, flags in [("without", []), ("with", ["--set", "initial=near.csv"])]:
        skerry("run", job, "--out", tmp_path / name, *flags)
        late[name] = history(tmp_path / name)["evaluations/objectives"][-200:].min()
    assert late["with"] < late["without"]


def test_an_unfit_initial_design_is_refused(tmp_path):
    (tmp_path / "few.csv").write_text("x,y\n0,0\n100,100\n")
    job = write_job(tmp_path, f'initial = ["few.csv"]\n{WAVE}')
    assert "few.csv" in error_of("check", job)
    assert "missing.csv" in error_of("check", job, "--set", "initial=missing.csv")
