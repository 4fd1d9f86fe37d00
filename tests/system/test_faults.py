"""Damaged files, moved inputs, rival launches and broken models."""

import os
import random
import resource
import shutil
import signal

import h5py
import numpy as np
import pytest
from harness import (
    AWKWARD,
    SPHERE,
    assert_same_run,
    children_of,
    contents,
    error_of,
    finish,
    history,
    islands,
    kill,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

JOB = f'history = "full"\n{SPHERE}[migration]\ninterval = 50\n{islands("de", "cma-es", "gwo")}'


@pytest.fixture
def half(tmp_path):
    """A run of 1000 evaluations, beside the unbroken run of 2000 in "whole"."""
    job = write_job(tmp_path, JOB)
    skerry("run", job, "--out", tmp_path / "whole", "--evaluations", 2000)
    skerry("run", job, "--out", tmp_path / "half", "--evaluations", 1000)
    return tmp_path / "half"


def resume_to_whole(folder, whole):
    result = skerry("resume", folder, "--evaluations", 2000)
    assert_same_run(folder, whole)
    return result.stderr


@pytest.mark.parametrize("size", [0, 0.5, None], ids=["empty", "truncated", "deleted"])
def test_a_damaged_checkpoint_falls_back_to_the_previous_with_a_warning(half, size):
    newest = half / "checkpoint.h5"
    if size is None:
        newest.unlink()
    else:
        os.truncate(newest, int(size * newest.stat().st_size))
    assert "using checkpoint.prev.h5" in resume_to_whole(half, half.parent / "whole")


def test_a_flipped_bit_never_changes_the_result(half):
    chance = random.Random(1)
    noticed = 0
    for trial in range(12):
        copy = shutil.copytree(half, half.parent / str(trial))
        data = bytearray((copy / "checkpoint.h5").read_bytes())
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        (copy / "checkpoint.h5").write_bytes(data)
        noticed += "is damaged" in resume_to_whole(copy, half.parent / "whole")
    assert noticed >= 6  # The other flips are in padding.


@pytest.mark.parametrize("damage", [lambda path: path.write_bytes(b"junk"), os.unlink])
def test_with_no_sound_checkpoint_nothing_starts_afresh(half, damage):
    for name in ["checkpoint.h5", "checkpoint.prev.h5"]:
        damage(half / name)
    before = contents(half)
    job = half.parent / "job.toml"
    assert "checkpoint" in error_of("run", job, "--out", half, "--resume", "--evaluations", 2000)
    assert contents(half) == before


def test_a_newer_format_is_refused_by_name(half):
    with h5py.File(half / "checkpoint.h5", "r+") as file:
        file.attrs["format_version"] = 99
    assert "format_version is 99" in error_of("resume", half, "--evaluations", 2000)


def test_the_checkpoint_alone_resumes_the_search(half):
    lone = half.parent / "lone"
    lone.mkdir()
    shutil.copy(half / "checkpoint.h5", lone)
    assert "lacks those rows" in skerry("resume", lone, "--evaluations", 2000).stderr
    assert (lone / "best.csv").read_text() == (half.parent / "whole/best.csv").read_text()


def test_a_history_that_cannot_be_read_is_set_aside_and_only_when_the_run_goes_on(half):
    (half / "history.h5").write_text("perhaps worth saving")
    before = contents(half)
    skerry("resume", half)
    assert contents(half) == before
    skerry("resume", half, "--evaluations", 2000)
    assert (half / "unread-history.h5").read_text() == "perhaps worth saving"


def test_a_flipped_bit_in_the_history_costs_its_rows_and_not_the_run(half):
    with h5py.File(half / "history.h5") as file:
        offset = file["evaluations/design"].id.get_chunk_info(0).byte_offset
    data = bytearray((half / "history.h5").read_bytes())
    data[offset + 9] ^= 1
    (half / "history.h5").write_bytes(data)
    assert "lacks the rows kept in" in skerry("resume", half, "--evaluations", 2000).stderr
    assert [path.read_bytes() for path in half.glob("unread-*")] == [data]
    assert (half / "best.csv").read_text() == (half.parent / "whole/best.csv").read_text()


def test_results_never_go_backwards_and_a_budget_cannot(half):
    before = status(half)
    assert "give at least 1000" in error_of("resume", half, "--evaluations", 900)
    skerry("resume", half, "--set", "stop.evaluations=none", "--time", "1ms")
    assert (status(half)["evaluations"], status(half)["best"]) == (1000, before["best"])
    resume_to_whole(half, half.parent / "whole")


def test_a_changed_job_is_refused_by_name_and_the_run_is_untouched(half):
    before = contents(half)
    again = ["run", half.parent / "job.toml", "--out", half, "--evaluations", 2000]
    assert "holds a run; add --resume" in error_of(*again, ranks=3)
    for change, named in [
        ("migration.topology=torus", 'migration.topology was "ring" and is now "torus"'),
        ("seed=2", "seed was 1 and is now 2"),
        ("problem.dimensions=9", "problem.dimensions was 5 and is now 9"),
        ("island.0.population=9", "island 0's population was"),
    ]:
        assert named in error_of(*again, "--resume", "--set", change)
    assert "only the keys of [stop]" in error_of("resume", half, "--set", "seed=2")
    assert "already over" in skerry("resume", half, ranks=2).stderr
    assert contents(half) == before


def test_a_run_outlives_its_input_files_and_its_address(tmp_path):
    climate = tmp_path / "sea.csv"
    climate.write_text("hs_m,tp_s,direction_deg,probability\n2,9,0,1\n")
    job = write_job(tmp_path, '[problem]\ntype = "wave"\nclimate = "sea.csv"\nbuoys = 4\n')
    skerry("run", job, "--out", tmp_path / "whole", "--evaluations", 2000)
    skerry("run", job, "--out", tmp_path / "first", "--evaluations", 1000)
    climate.write_text("hs_m,tp_s,direction_deg,probability\n3,9,0,1\n")
    again = ["run", job, "--out", tmp_path / "first", "--resume", "--evaluations", 2000]
    assert "inputs/sea.csv now holds something else" in error_of(*again)
    climate.unlink()
    moved = (tmp_path / "first").rename(tmp_path / "a 'new' place")
    resume_to_whole(moved, tmp_path / "whole")
    skerry("run", moved / "job.toml", "--out", tmp_path / "rerun")
    assert_same_run(tmp_path / "rerun", tmp_path / "whole")


def test_a_live_run_can_be_read_but_not_joined_and_a_dead_one_resumes(tmp_path):
    problem = '[problem]\ntype = "awkward"\nsleep = 0.001\n[checkpoint]\nevery = "50ms"\n'
    job = write_job(tmp_path, f'history = "full"\n{problem}[migration]\ninterval = 5\n')
    folder = tmp_path / "run"
    process = start("run", job, "--out", folder, "--time", "1h", ranks=2, program=AWKWARD)
    try:
        wait_for_progress(process, folder, 200)
        assert "another launch is running" in error_of("resume", folder, program=AWKWARD)
        assert status(folder)["best"]["confirmed"] is False
        assert skerry("export", folder, "best", program=AWKWARD).stdout.startswith("variable,value")
        assert len(history(folder)["evaluations/design"]) > 200
        os.kill(children_of(process)[-1], signal.SIGKILL)
        assert finish(process, expect=None).returncode != 0
    finally:
        kill(process)
    assert status(folder)["state"] == "interrupted"
    assert len(list((folder / "segments").iterdir())) < 40
    early = history(folder)["evaluations/design"]
    assert len(early) > 200
    skerry("resume", folder, "--evaluations", len(early) + 500, program=AWKWARD)
    np.testing.assert_array_equal(history(folder)["evaluations/design"][: len(early)], early)


def test_a_failed_write_is_one_error_and_loses_nothing(half):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

    flags = ["--evaluations", 10**7]
    error = error_of("resume", half, *flags, expect=1, preexec_fn=small_files)
    assert "cannot write" in error and "File too large" in error
    resume_to_whole(half, half.parent / "whole")


@pytest.mark.parametrize("ranks", [None, 4])
def test_an_exception_ends_every_rank_with_one_message(tmp_path, ranks):
    job = write_job(tmp_path, '[problem]\ntype = "awkward"\nthrows_after = 5000\n')
    flags = ["--out", tmp_path / "run", "--time", "1h"]
    assert "the model broke" in error_of("run", job, *flags, ranks=ranks, program=AWKWARD, expect=1)
    assert status(tmp_path / "run")["state"] == "interrupted"


def test_what_is_no_exception_is_reported_too(tmp_path):
    job = write_job(tmp_path, '[problem]\ntype = "awkward"\nthrows_after = 9\nthrows_text = true\n')
    flags = ["--out", tmp_path / "run", "--time", "1h"]
    assert "no std::exception" in error_of("run", job, *flags, ranks=2, program=AWKWARD, expect=1)


def awkward_run(tmp_path, keys, *flags):
    mix = islands("nsga-ii", "ibea", "cma-es", "gwo", "de")
    text = f'history = "full"\n[problem]\ntype = "awkward"\n{keys}\n[migration]\ninterval = 100\n'
    job = write_job(tmp_path, text + mix)
    folder = tmp_path / "run"
    skerry("run", job, "--out", folder, "--evaluations", 20_000, *flags, ranks=2, program=AWKWARD)
    return status(folder), history(folder)


def test_failed_evaluations_are_counted_and_never_win_or_migrate(tmp_path):
    result, tables = awkward_run(tmp_path, "fails_above = -0.25\nleast = 0.5")
    failed = tables["evaluations/design"][:, 1] > -0.25
    assert result["failures"] == failed.sum() > 0
    np.testing.assert_array_equal(np.isnan(tables["evaluations/objectives"][:, 0]), failed)
    assert np.isfinite(tables["migrations/objectives"]).all()
    assert result["best"]["objectives"]["f"] == pytest.approx(0.5**2 + 0.25**2, abs=1e-2)
    assert tables["best/design"][0, 0] >= 0.5


@pytest.mark.parametrize("keys", ["least = 2", "fails_above = -2"])
def test_with_nothing_feasible_there_is_no_best(tmp_path, keys):
    result, tables = awkward_run(tmp_path, keys)
    assert result["best"] is None
    assert len(tables["best/design"]) == 0
    assert not (tmp_path / "run/best.csv").exists()
    assert "no design to export" in error_of("export", tmp_path / "run", "best")


def test_only_the_exact_model_can_meet_the_target(tmp_path):
    result, tables = awkward_run(tmp_path, "flattery = 1", "--set", "stop.target=1e-9")
    assert result["reason"] == "target"
    assert 0 <= result["best"]["objectives"]["f"] <= 1e-9
    assert tables["improvements/objectives"].min() < 0
