"""The starter jobs that `skerry init` writes."""

import re
import resource
import signal

import pytest
from harness import ROOT, contents, error_of, skerry, status, trial_budget

STARTERS = {
    "wave": "wave-bay",
    "wind": "wind-headland",
    "water": "water-village",
    "buoy": "buoy-swell",
    "external": "external-beam",
    "forecast": "forecast-turbine",
}


@pytest.mark.parametrize(("kind", "example"), STARTERS.items())
def test_a_starter_is_the_example_job_and_runs_as_written(tmp_path, kind, example):
    said = skerry("init", kind, "new/my site", cwd=tmp_path).stdout
    assert f"skerry run 'new/my site/{kind}.toml'" in said
    folder = tmp_path / "new/my site"
    written = {str(path.relative_to(folder)): data for path, data in contents(folder).items()}
    assert written.pop(f"{kind}.toml") == (ROOT / f"jobs/{example}.toml").read_bytes()
    assert written and written == {name: (ROOT / "jobs" / name).read_bytes() for name in written}
    skerry("run", folder / f"{kind}.toml", "--evaluations", trial_budget(example), cwd=tmp_path)
    assert status(tmp_path / "run")["best"]["feasible"] is True


@pytest.mark.parametrize("kind", STARTERS)
def test_the_keys_that_a_starter_suggests_are_valid(tmp_path, kind):
    skerry("init", kind, cwd=tmp_path)
    job = tmp_path / f"{kind}.toml"
    text, count = re.subn(r"^# (?=\w+ = |\[\[)", "", job.read_text(), flags=re.MULTILINE)
    assert count >= 2
    job.write_text(text)
    skerry("check", job)


@pytest.mark.parametrize("taken", ["wave.toml", "bay/climate.csv", "bay"])
def test_nothing_is_written_if_any_name_is_taken(tmp_path, taken):
    mine = tmp_path / taken
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("mine")
    assert f"{mine}: " in error_of("init", "wave", tmp_path)
    assert contents(tmp_path) == {mine: b"mine"}


def test_a_broken_link_is_not_followed(tmp_path):
    (tmp_path / "wave.toml").symlink_to(tmp_path / "elsewhere")
    assert "wave.toml: this exists" in error_of("init", "wave", tmp_path)
    assert contents(tmp_path) == {}


def test_a_failed_write_leaves_no_file_to_block_the_next_attempt(tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    error = error_of("init", "water", tmp_path, expect=1, preexec_fn=limit_file_size)
    assert "cannot write" in error and "too large" in error
    assert contents(tmp_path) == {}


def test_an_unknown_type_is_told_the_known_ones(tmp_path):
    assert ",".join(STARTERS) in error_of("init", "tide", cwd=tmp_path)
