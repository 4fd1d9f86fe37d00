"""Runs that are given more islands."""

import shutil
import subprocess
import sys
import tomllib

import h5py
import numpy as np
import pytest
from harness import (
    AWKWARD,
    OFTEN,
    ROOT,
    SELDOM,
    SPHERE,
    WAVE,
    assert_same_run,
    contents,
    error_of,
    history,
    islands,
    kill,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)
from test_lineage import assert_gains_are_the_historys

MIGRATION = "[migration]\ninterval = 30\n"
JOB = f'history = "full"\n{SPHERE}{MIGRATION}'
MIX = islands("de", "cma-es", "gwo")
FIXTURES = ROOT / "tests/fixtures/format-1"


def begin(folder, text, evaluations=1000):
    skerry("run", write_job(folder, text), "--out", folder / "run", "--evaluations", evaluations)
    return folder / "run"


def grow(run, count, evaluations, *flags, **options):
    flags = ["--set", f"islands={count}", "--evaluations", evaluations, *flags]
    return skerry("resume", run, *flags, **options)


def algorithms(run):
    return [island["algorithm"] for island in status(run)["islands"]]


def assert_whole(run, budget):
    """Every island has a row for each epoch since it joined, and they make the budget."""
    tables, result = history(run), status(run)
    assert list(tables["islands/joined"]) == [island["joined"] for island in result["islands"]]
    total = 0
    for index, joined in enumerate(tables["islands/joined"]):
        own = tables["epochs/island"] == index
        assert list(tables["epochs/epoch"][own]) == list(range(joined, joined + own.sum()))
        total += tables["epochs/evaluations"][own][-1]
    assert total == result["evaluations"] == budget


@pytest.mark.parametrize("topology", ["ring", "fully-connected", "torus", "random", "none"])
def test_a_run_grows_twice_alike_on_any_ranks_and_however_it_is_cut(tmp_path, topology):
    run = begin(tmp_path, f'{JOB}topology = "{topology}"\n{MIX}')
    before = history(run)
    cut = shutil.copytree(run, tmp_path / "cut")
    grow(run, 4, 2003)
    grow(run, 6, 3507)
    grow(cut, 4, 1001, ranks=3)  # It ends before the new island's first epoch.
    assert [island["evaluations"] for island in status(cut)["islands"]][3:] == [0]
    assert "island 3 will join in epoch 12" in skerry("status", cut).stdout
    skerry("resume", cut, "--evaluations", 1100)
    grow(cut, 4, 2003, ranks=2)
    grow(cut, 6, 3507, ranks=3)
    assert_same_run(cut, run)
    assert_whole(run, 3507)
    assert_gains_are_the_historys(run)
    assert algorithms(run) == ["de", "cma-es", "gwo"] * 2

    tables = history(run)
    assert list(tables["islands/joined"]) == [0, 0, 0, 12, 20, 20]
    np.testing.assert_array_equal(
        tables["evaluations/design"][:990], before["evaluations/design"][:990]
    )
    seed = np.flatnonzero(tables["migrations/target"] == 3)[0]
    assert tables["migrations/objectives"][seed] == before["evaluations/objectives"].min()
    if topology == "ring":
        for epoch, size in [(12, 3), (13, 4), (20, 4), (21, 6)]:
            rows = (tables["migrations/epoch"] == epoch) & (tables["migrations/target"] == 0)
            assert set(tables["migrations/source"][rows]) == {size - 1}


def test_new_islands_go_on_from_the_runs_best(tmp_path):
    run = begin(tmp_path, f'{JOB}topology = "none"\n{islands("de")}', 3000)
    best = status(run)["best"]["objectives"]["f"]
    grow(run, 2, 3600)
    tables = history(run)
    assert tables["migrations/accepted"][-1] == 1
    assert tables["migrations/objectives"][-1] == best


def test_a_killed_run_grows_and_is_killed_again(tmp_path):
    job = write_job(tmp_path, f"{WAVE}[migration]\ninterval = 10\nadapt = true\n{MIX}{OFTEN}")
    run = tmp_path / "run"
    process = start("run", job, "--out", run, "--time", "10m", ranks=3)
    wait_for_progress(process, run, 300)
    kill(process)
    unbroken = shutil.copytree(run, tmp_path / "unbroken")
    flags = ["--set", "islands=5", "--time", "10m"]
    process = start("resume", run, *flags, ranks=2)
    while len(status(run)["islands"]) < 5:
        assert process.poll() is None
    kill(process)
    process = start("resume", run, *flags, ranks=3)
    wait_for_progress(process, run, status(run)["evaluations"] + 200)
    kill(process)
    with h5py.File(run / "checkpoint.h5") as file:
        budget = file["evaluations_made"][0] + 1003
    skerry("resume", run, "--evaluations", budget, *SELDOM, ranks=2)
    grow(unbroken, 5, budget, *SELDOM)
    assert_same_run(run, unbroken)
    assert_whole(run, budget)


def test_many_islands_grow(tmp_path):
    run = begin(tmp_path, f"islands = 20\n{JOB}{MIX}", 1500)  # Their states are packed.
    grow(run, 90, 12_000, ranks=2)
    assert_whole(run, 12_000)
    assert_gains_are_the_historys(run)


def test_a_costly_run_that_pauses_just_after_growing_stays_on_its_path(tmp_path):
    text = '[problem]\ntype = "awkward"\nsleep = 0.02\n[migration]\ninterval = 4\n' + islands("de")
    job = write_job(tmp_path, f'history = "full"\n{text}')
    run = tmp_path / "run"
    skerry("run", job, "--out", run, "--evaluations", 6, program=AWKWARD)
    unbroken = shutil.copytree(run, tmp_path / "unbroken")
    grow(run, 3, 90, "--time", "0.3s", program=AWKWARD, ranks=3)
    order = list(zip(history(run)["epochs/epoch"], history(run)["epochs/island"], strict=True))
    assert order == sorted(order)
    skerry("resume", run, program=AWKWARD, ranks=2)
    grow(unbroken, 3, 90, program=AWKWARD)
    assert_same_run(run, unbroken)
    assert_whole(run, 90)


def test_an_asynchronous_run_grows(tmp_path):
    run = begin(tmp_path, f'{JOB}mode = "asynchronous"\n{MIX}')
    grow(run, 5, 3001)
    assert all(island["evaluations"] > 200 for island in status(run)["islands"])
    assert all(island["migrants_sent"] > 0 for island in status(run)["islands"])
    skerry("resume", run, "--evaluations", 6001, ranks=2)
    assert_whole(run, 6001)
    assert_gains_are_the_historys(run)


def test_a_front_is_dealt_out_to_the_new_islands(tmp_path):
    text = f'{WAVE}objectives = ["power", "cable"]\n{MIGRATION}{islands("nsga-ii", "ibea")}'
    run = begin(tmp_path, text, 600)
    found = history(run)["evaluations/objectives"][history(run)["evaluations/violation"] == 0]
    front = {
        (power, cable)
        for power, cable in found
        if not ((found[:, 0] > power) & (found[:, 1] < cable)).any()
    }
    other = shutil.copytree(run, tmp_path / "other")
    grow(run, 4, 1501)
    grow(other, 4, 1501, ranks=3)
    assert_same_run(other, run)
    assert_whole(run, 1501)
    tables = history(run)
    seeds = (tables["migrations/target"] >= 2) & (
        tables["migrations/epoch"] == tables["islands/joined"][2]
    )
    assert set(map(tuple, tables["migrations/objectives"][seeds])) == front


def test_initial_designs_stay_with_the_first_islands(tmp_path):
    rows = "".join(f"{i},0,0,0,0\n" for i in range(5))
    (tmp_path / "starts.csv").write_text(f"x1,x2,x3,x4,x5\n{rows}")
    run = begin(tmp_path, f'initial = ["starts.csv"]\n{JOB}{islands("de", "gwo")}', 2)
    grow(run, 4, 500)
    tables = history(run)
    given = (tables["evaluations/design"][:, 1:] == 0).all(axis=1)
    assert list(tables["evaluations/design"][given, 0]) == [0, 2, 4, 1, 3]
    assert_whole(run, 500)


def test_new_islands_continue_a_portfolio_that_the_first_launch_cut_short(tmp_path):
    run = begin(tmp_path, f"islands = 1\n{JOB}", 100)
    grow(run, 5, 1000)
    flags = ["--set", "islands=5", "--evaluations", 5]
    skerry("run", tmp_path / "job.toml", "--out", tmp_path / "five", *flags)
    assert len(set(algorithms(run))) > 1
    assert algorithms(run) == algorithms(tmp_path / "five")
    tables = [tomllib.loads((each / "job.toml").read_text()) for each in [run, tmp_path / "five"]]
    assert tables[0]["island"] == tables[1]["island"]


@pytest.mark.parametrize("tables", ["", MIX], ids=["portfolio", "tables"])
def test_the_job_file_continues_and_grows_a_run(tmp_path, tables):
    run = begin(tmp_path, JOB + tables)
    other = shutil.copytree(run, tmp_path / "other")
    again = ["run", tmp_path / "job.toml", "--out", run, "--resume", "--evaluations"]
    skerry(*again, 1500, "--set", "islands=6")
    skerry(*again, 2000)
    skerry(*again, 2200, "--set", "islands=6")
    skerry("run", run / "job.toml", *again[2:], 2500)
    grow(other, 6, 2500)
    assert_same_run(run, other)
    assert "can only grow" in error_of(*again, 3000, "--set", "islands=5")
    assert "seed was 1" in error_of(*again, 3000, "--set", "islands=8", "--seed", 2)


def test_a_runs_own_job_file_grows_it_by_repeating_its_tables(tmp_path):
    run = begin(tmp_path, WAVE, 100)
    first = algorithms(run)
    flags = ["--out", run, "--resume", "--evaluations"]
    skerry("run", run / "job.toml", "--set", "islands=8", *flags, 400)
    skerry("run", tmp_path / "job.toml", *flags, 500)
    assert algorithms(run) == first * 2


def test_what_cannot_grow_is_one_error_and_touches_nothing(tmp_path):
    run = begin(tmp_path, JOB + MIX)
    before = contents(run)
    for count, words in [
        (2, "has 3 islands, and a run can only grow"),
        (0, "'islands' must be"),
        ("many", "'islands' must be"),
        ("", "give the number of islands"),
    ]:
        assert words in error_of("resume", run, "--set", f"islands={count}", "--evaluations", 2000)
    assert "raise its stop rule" in error_of("resume", run, "--set", "islands=4")
    job = write_job(tmp_path, JOB + MIX + islands("pso"))
    flags = ["--out", run, "--resume", "--evaluations", 2000]
    assert "island 3's" in error_of("run", job, *flags)
    assert contents(run) == before


@pytest.mark.parametrize(
    "name",
    [
        "function-finished",
        "front-interrupted",
        "wind-stopped",
        "wave-default-finished",
        "external-interrupted",
    ],
)
def test_a_run_of_an_earlier_release_grows(tmp_path, name):
    run, other = (shutil.copytree(FIXTURES / name, tmp_path / each) for each in ["run", "other"])
    before = status(run)
    count = len(before["islands"]) + 2
    budget = before["evaluations"] * (before["epoch"] + 8) // max(before["epoch"], 1)
    grow(run, count, budget)
    grow(other, count, budget, ranks=2)
    assert_same_run(other, run)
    assert_whole(run, budget)
    assert algorithms(run)[:-2] == [island["algorithm"] for island in before["islands"]]


def test_idle_ranks_suggest_growing_and_every_reader_knows_a_grown_run(tmp_path):
    run = begin(tmp_path, JOB + islands("de"))
    said = skerry("resume", run, "--evaluations", 1010, ranks=3).stderr
    assert f"resume {run} --set islands=3" in said
    said = grow(run, 3, 2000, ranks=3).stderr
    assert "from 1 to 3 islands, in epoch 34" in said and "--set islands" not in said
    assert "islands 1 to 2 joined in epoch 34" in skerry("status", run).stdout
    assert "islands 1 to 2 joined in epoch 34" in skerry("report", run, "--output", "-").stdout
    assert len(skerry("export", run, "history").stdout.splitlines()) == 2001
    for script, argument in [("load_history.py", "lineage"), ("plot_run.py", tmp_path / "run.png")]:
        command = [sys.executable, "-B", ROOT / "jobs/analysis" / script, run, argument]
        subprocess.run(command, check=True, capture_output=True)
