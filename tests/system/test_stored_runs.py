"""The run folders that released versions made, in tests/fixtures."""

import csv
import re
import shutil
import tomllib

import h5py
import numpy as np
import pytest
from harness import ROOT, error_of, history, listed_algorithms, skerry, status

STORED = sorted((ROOT / "tests/fixtures").glob("format-*/*"))
# These keep the job file that they were started from.
WITH_JOB = [folder for folder in STORED if (folder / "job-as-given.toml").exists()]


def runs_in(folder):
    """The folder if it is a run's, or the runs of a study."""
    return sorted(path.parent for path in folder.rglob("checkpoint.h5"))


def job_of(run):
    return tomllib.loads((run / "job.toml").read_text())


def problem_of(run):
    return job_of(run)["problem"]["type"]


def saved_fields(run):
    """The name of every field that the islands have in the checkpoint."""
    names = set()

    def note(name, item):
        if name.endswith("packed/index"):
            lines = item[0].decode().splitlines()
            names.update(name.removesuffix("packed/index") + line.split()[2] for line in lines)
        elif isinstance(item, h5py.Dataset):
            names.add(name)

    with h5py.File(run / "checkpoint.h5") as file:
        file["islands"].visititems(note)
    return names


def evaluations_in(tables):
    """The history's count. With `history = "improvements"` they have no rows of their own."""
    counts = dict(zip(tables["epochs/island"], tables["epochs/evaluations"], strict=True))
    return len(tables["evaluations/epoch"]) or sum(counts.values())


@pytest.mark.parametrize("fixture", STORED, ids=lambda path: path.name)
def test_stored_runs_of_every_format_open_and_resume(tmp_path, fixture):
    folder = shutil.copytree(fixture, tmp_path / "run")
    assert status(folder)["state"] == fixture.name.rpartition("-")[2]
    stored = {run: (history(run), status(run)) for run in runs_in(folder)}
    for run, (before, summary) in stored.items():
        # A costly run's status also counts the epoch that a kill left open.
        left_open = 8 if fixture.name == "external-interrupted" else 0
        assert evaluations_in(before) == summary["evaluations"] - left_open > 0
        assert skerry("export", run, "front").stdout
    # Enough for several epochs; each evaluation of a forecast trains a network.
    budget = summary["evaluations"] + (200 if problem_of(run) == "forecast" else 2000)
    said = skerry("resume", folder, "--evaluations", budget, ranks=2).stderr
    assert "damaged" not in said
    for run, (before, summary) in stored.items():
        after = history(run)
        assert evaluations_in(after) == budget
        assert status(run)["failures"] == 0
        for name in [name for name in before if not name.startswith(("best/", "islands/"))]:
            complete = (before[name.split("/")[0] + "/epoch"] < summary["epoch"]).sum()
            np.testing.assert_array_equal(after[name][:complete], before[name][:complete], name)


def test_every_problem_has_a_stored_run():
    listed = re.findall(r"^\S+", skerry("list", "problems").stdout, re.MULTILINE)
    assert {problem_of(run) for folder in STORED for run in runs_in(folder)} == set(listed)


def test_every_algorithm_has_a_stored_run():
    jobs = [job_of(run) for folder in STORED for run in runs_in(folder)]
    stored = {island["algorithm"] for job in jobs for island in job["island"]}
    assert stored == set(listed_algorithms())


@pytest.mark.parametrize("fixture", WITH_JOB, ids=lambda path: path.name)
def test_the_original_job_continues_a_stored_run_with_its_options_and_fields(tmp_path, fixture):
    folder = shutil.copytree(fixture, tmp_path / "run")
    # One more evaluation leaves every search in the stage in which it was saved.
    budget = status(fixture)["evaluations"] + 1
    job = folder / "job-as-given.toml"
    skerry("run", job, "--out", folder, "--resume", "--evaluations", budget)
    assert status(folder)["evaluations"] == budget
    for then, now in zip(job_of(fixture)["island"], job_of(folder)["island"], strict=True):
        assert then.items() <= now.items()
    # A field that is read only if it is there could otherwise be renamed unseen.
    before = saved_fields(fixture)
    assert len(before) > 100 and before - saved_fields(folder) == set()


@pytest.mark.parametrize(
    ("name", "algorithm", "rules"),
    [
        ("water-algorithms", "cma-es-greedy", {"walks": "samples", "step": 0.3}),
        ("wind-front-algorithms", "hh-cf-gda", {"effort": True, "alpha": 10, "rise": 0.01}),
    ],
)
def test_a_stored_run_keeps_the_rules_that_it_began_with(tmp_path, name, algorithm, rules):
    folder = shutil.copytree(ROOT / f"tests/fixtures/format-1/{name}-finished", tmp_path / "old")
    flags = ["run", folder / "job-as-given.toml", "--resume", "--evaluations", 8000, "--out"]
    for out in [folder, tmp_path / "new"]:
        skerry(*flags, out)
        (keys,) = [keys for keys in job_of(out)["island"] if keys["algorithm"] == algorithm]
        assert [keys[key] == value for key, value in rules.items()] == [out == folder] * len(rules)


@pytest.mark.parametrize("fixture", WITH_JOB, ids=lambda path: path.name)
def test_a_stored_runs_own_job_file_continues_it(tmp_path, fixture):
    folder = shutil.copytree(fixture, tmp_path / "run")
    budget = status(fixture)["evaluations"] + 1
    skerry("run", folder / "job.toml", "--out", folder, "--resume", "--evaluations", budget)
    assert status(folder)["evaluations"] == budget


@pytest.mark.parametrize("fixture", WITH_JOB, ids=lambda path: path.name)
def test_a_released_job_still_writes_every_dataset(tmp_path, fixture):
    folder = shutil.copytree(fixture, tmp_path / "old")
    skerry("run", folder / "job-as-given.toml", "--out", tmp_path / "new", "--evaluations", 8)
    tables = {name for name in history(fixture) if not name.startswith("best/")}
    assert tables - set(history(tmp_path / "new")) == set()


@pytest.mark.parametrize("name", ["wave-default-finished", "wind-default-finished"])
def test_a_key_that_changes_nothing_does_not_bring_in_later_defaults(tmp_path, name):
    folder = shutil.copytree(ROOT / "tests/fixtures/format-1" / name, tmp_path / "run")
    budget = status(folder)["evaluations"] + 1
    again = ["run", folder / "job-as-given.toml", "--out", folder, "--resume"]
    again += ["--evaluations", budget, "--set"]
    assert "topology was" in error_of(*again, "migration.topology=random")
    skerry(*again, "migration.mode=synchronous")
    assert status(folder)["evaluations"] == budget
    assert job_of(folder)["migration"]["topology"] == "ring"


def test_further_seeds_of_a_stored_study_keep_its_rules(tmp_path):
    fixture = ROOT / "tests/fixtures/format-1/water-study-finished"
    folder = shutil.copytree(fixture, tmp_path / "study")
    flags = ["--out", folder, "--resume", "--set", "study.repeats=2"]
    skerry("run", folder / "study-as-given.toml", *flags)
    (added,) = [run for run in runs_in(folder) if run.name == "seed-2"]
    assert job_of(added)["island"][0]["walks"] == "samples"


def test_a_stored_forecast_still_predicts():
    folder = ROOT / "tests/fixtures/format-1/forecast-stopped"
    text = skerry("predict", folder / "model.h5", folder / "inputs/scada.csv").stdout
    forecasts = [float(row["power"]) for row in csv.DictReader(text.splitlines()) if row["power"]]
    assert len(forecasts) > 350
    assert np.mean(forecasts) == pytest.approx(768.570, rel=1e-4)
