"""Who hears from whom, and when."""

import numpy as np
import pytest
from harness import SPHERE, WAVE, error_of, history, islands, skerry, write_job


def run_of(folder, text, evaluations, *flags):
    job = write_job(folder, text)
    return skerry("run", job, "--out", folder / "run", "--evaluations", evaluations, *flags)


@pytest.mark.parametrize("topology", ["ring", "random"])
def test_each_island_hears_from_its_neighbours_in_epochs_that_lengthen(tmp_path, topology):
    keys = f'topology = "{topology}"\nneighbours = 3\ninterval = 20\nfirst_interval = 16\n'
    run_of(tmp_path, f"islands = 6\n{SPHERE}[migration]\n{keys}{islands('de')}", 1200)
    tables = history(tmp_path / "run")
    made = tables["epochs/evaluations"][tables["epochs/island"] == 2]
    assert list(np.diff(made[:7], prepend=0)) == [16, 17, 18, 19, 20, 20, 20]
    rows = (tables["migrations/target"] == 2) & (tables["migrations/epoch"] == 5)
    sources = set(tables["migrations/source"][rows])
    assert len(sources) == 3
    assert topology == "random" or sources == {5, 0, 1}


@pytest.mark.parametrize(
    ("change", "warns"), [("topology=none", False), ("interval=1", False), ("topology=torus", True)]
)
def test_a_resolved_job_takes_another_topology_or_interval(tmp_path, change, warns):
    run_of(tmp_path, WAVE, 1)
    flags = ["--out", tmp_path / "other", "--evaluations", 50, "--set", f"migration.{change}"]
    said = skerry("run", tmp_path / "run/job.toml", *flags).stderr
    assert ("migration.neighbours has no effect on a torus topology" in said) == warns


def test_naming_a_default_that_changes_another_makes_another_job(tmp_path):
    run_of(tmp_path, WAVE, 1)
    again = ["run", tmp_path / "job.toml", "--out", tmp_path / "run", "--resume"]
    said = error_of(*again, "--evaluations", 9, "--set", "migration.topology=random")
    assert "neighbours was 3 and is now 1" in said
