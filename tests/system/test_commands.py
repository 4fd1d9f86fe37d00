"""What the commands print, and what they say to bad input."""

import contextlib
import csv
import io
import json
import os
import pty
import re

import h5py
import numpy as np
import pytest
from harness import (
    ALGORITHMS,
    ROOT,
    SPHERE,
    WAVE,
    error_of,
    finish,
    history,
    islands,
    listed_algorithms,
    skerry,
    start,
    status,
    trial_budget,
    write_job,
)

STOP = "[stop]\nevaluations = 100\n"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("commands")
    text = f'history = "full"\n{WAVE}[migration]\ninterval = 40\n{islands(*ALGORITHMS)}'
    skerry("run", write_job(folder, text), "--out", folder / "run", "--evaluations", 5000, ranks=2)
    return folder / "run"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_h5py_alone_reads_a_copy_of_the_history(run, tmp_path):
    (tmp_path / "copy.h5").write_bytes((run / "history.h5").read_bytes())
    with h5py.File(tmp_path / "copy.h5") as file:
        assert file.attrs["format_version"] == 1
        assert skerry("--version").stdout.split() == ["skerry", file.attrs["skerry_version"]]
        assert list(file["islands/algorithm"].asstr()) == ALGORITHMS
        power = file["evaluations/objectives"]
        assert power.shape == (5000, 1)
        assert (list(power.attrs["names"]), list(power.attrs["units"])) == (["power"], ["W"])
        assert power[:].min() > 0
        assert file["evaluations/design"].shape == (5000, 18)
        assert set(file["timing/rank"]) == {0, 1}
        assert file["best"].attrs["confirmed"] == 1
    with h5py.File(run / "checkpoint.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file["islands/0/random/words"].shape == (4,)
    assert {path.name for path in run.iterdir()} == {
        ".lock",
        "best.csv",
        "checkpoint.h5",
        "checkpoint.prev.h5",
        "history.h5",
        "job.toml",
    }


def test_the_tables_agree_with_each_other_and_with_status(run):
    tables, result = history(run), status(run)
    order = tables["evaluations/epoch"] * 100 + tables["evaluations/island"]
    assert (np.diff(order) >= 0).all()
    rows = tables["improvements/evaluations"] - 1
    for column in ["island", "epoch", "objectives", "design"]:
        expected = tables[f"evaluations/{column}"][rows]
        np.testing.assert_array_equal(tables[f"improvements/{column}"], expected)
    best_row = tables["evaluations/objectives"].argmax()
    np.testing.assert_array_equal(tables["best/design"][0], tables["evaluations/design"][best_row])

    assert (result["state"], result["evaluations"]) == ("finished", 5000)
    for index, island in enumerate(result["islands"]):
        assert island["evaluations"] == (tables["evaluations/island"] == index).sum()
        assert island["migrants_sent"] == (tables["migrations/source"] == index).sum() > 0
        offered = tables["migrations/target"] == index
        assert island["migrants_accepted"] == tables["migrations/accepted"][offered].sum()
    assert result["gradients"] == result["islands"][-1]["evaluations"]


def test_migrants_arrive_one_epoch_after_they_leave(run):
    tables = history(run)
    assert tables["migrations/epoch"].min() == 1
    np.testing.assert_array_equal(
        tables["migrations/target"], (tables["migrations/source"] + 1) % 7
    )
    for epoch, value in zip(
        tables["migrations/epoch"], tables["migrations/objectives"], strict=True
    ):
        assert value in tables["evaluations/objectives"][tables["evaluations/epoch"] < epoch]


def test_the_reported_best_is_what_evaluate_gives(run):
    scored = json.loads(skerry("evaluate", run / "job.toml", run / "best.csv", "--json").stdout)
    assert status(run)["best"] == {**scored, "confirmed": True}
    assert scored["feasible"] is True
    assert history(run)["best/objectives"][0, 0] == scored["objectives"]["power"]
    assert sum(scored["metrics"]["buoy_power"]) == pytest.approx(scored["objectives"]["power"])


def test_an_infeasible_design_is_a_result(tmp_path):
    (tmp_path / "close.csv").write_text("x,y\n0,0\n30,0\n0,260\n")
    arguments = ["evaluate", write_job(tmp_path, WAVE), tmp_path / "close.csv"]
    scored = json.loads(skerry(*arguments, "--set", "problem.buoys=3", "--json").stdout)
    assert (scored["feasible"], scored["violation"]) == (False, 20 + 10)
    assert "10 m outside" in skerry(*arguments, "--set", "problem.buoys=3").stdout


def test_exports_lose_no_bits(run, tmp_path):
    assert skerry("export", run, "best").stdout == (run / "best.csv").read_text()
    design = json.loads(skerry("export", run, "best", "--format", "json").stdout)["design"]
    assert list(design.values()) == list(history(run)["best/design"][0])
    skerry("export", run, "history", "--output", tmp_path / "all.csv")
    rows = rows_of((tmp_path / "all.csv").read_text())
    assert [float(row["power"]) for row in rows] == list(
        history(run)["evaluations/objectives"].flat
    )
    moves = rows_of(skerry("export", run, "history", "--table", "migrations").stdout)
    assert list(moves[0]) == ["epoch", "source", "target", "power", "accepted"]


def test_several_objectives_give_one_bounded_front(tmp_path):
    skerry("run", ROOT / "jobs/function-zdt1.toml", "--out", tmp_path, "--set", "front=50", ranks=2)
    text = (tmp_path / "front.csv").read_text()
    assert skerry("export", tmp_path, "front").stdout == text
    f1, f2 = np.array([[float(row["f1"]), float(row["f2"])] for row in rows_of(text)]).T
    assert len(f1) == 50
    assert (np.diff(f1) > 0).all() and (np.diff(f2) < 0).all()
    assert np.median(f2 - (1 - np.sqrt(f1))) < 0.005
    assert np.diff([0, *f1, 1]).max() < 0.06
    member = rows_of(skerry("export", tmp_path, "best", "--member", 7).stdout)
    assert float(member[0]["value"]) == f1[6]


@pytest.mark.parametrize(
    ("mode", "rows", "designs"),
    [("full", 100, True), ("objectives", 100, False), ("improvements", 0, False)],
)
def test_history_keeps_what_the_job_asks(tmp_path, mode, rows, designs):
    job = write_job(tmp_path, f'history = "{mode}"\n{SPHERE}{STOP}')
    assert "before anything can migrate" in skerry("run", job, cwd=tmp_path).stderr
    tables = history(tmp_path / "run")
    assert len(tables["evaluations/objectives"]) == rows
    assert ("evaluations/design" in tables) == designs
    assert tables["improvements/objectives"].min() == tables["best/objectives"][0, 0]


def test_the_jobs_time_is_a_total_that_resume_can_extend(tmp_path):
    job = write_job(tmp_path, f'{SPHERE}[stop]\ntime = "1s"\n')
    folder = tmp_path / "run"
    skerry("run", job, "--out", folder)
    first = status(folder)
    assert (first["state"], first["reason"]) == ("finished", "time")
    assert "already over" in skerry("run", job, "--out", folder, "--resume", "--time", "1h").stderr
    skerry("resume", folder, "--time", "1s")
    assert status(folder)["seconds"] > first["seconds"] + 0.4  # The margin may take half.
    assert status(folder)["state"] == "finished"


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_terminal_gets_a_live_panel_and_a_log_does_not(tmp_path, ranks):
    job = write_job(tmp_path, WAVE)
    ours, theirs = pty.openpty()
    flags = ["--out", tmp_path / "live", "--time", "1.5s"]
    process = start("run", job, *flags, ranks=ranks, stderr=theirs, env={"TERM": "xterm"})
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError):  # Linux ends a terminal's output with EIO.
        while block := os.read(ours, 4096):
            shown += block
    os.close(ours)
    finish(process)
    assert re.search(rb"\[[#.]{20}\] [\d,]+ evaluations, [\d,.]+/s, \S+ left", shown)
    logged = skerry("run", job, "--out", tmp_path / "log", "--time", "0.5s", ranks=ranks)
    assert "\x1b" not in logged.stderr and logged.stdout == ""


@pytest.mark.parametrize("job", sorted(ROOT.glob("jobs/*.toml")), ids=lambda path: path.stem)
def test_shipped_jobs_run_with_no_outside_file(tmp_path, job):
    budget = trial_budget(job.stem)
    skerry("run", job, "--out", tmp_path, "--evaluations", budget, env={"SKERRY_DATA": ""})
    assert status(tmp_path)["best"]["feasible"] is True


@pytest.mark.parametrize(
    "command", ["run", "resume", "status", "evaluate", "export", "check", "list"]
)
def test_every_command_has_help(command):
    assert command in skerry("--help").stdout
    assert f"Usage: skerry {command}" in skerry(command, "--help").stdout


def test_the_manuals_table_names_every_algorithm():
    rows = re.findall(r"^\|(.*?)\|", (ROOT / "docs/algorithms.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(.*?)`", "".join(rows))) == set(listed_algorithms())


def test_the_manual_names_every_job_key():
    keys = re.findall(r"^    (\w+)", skerry("list", "job").stdout, re.MULTILINE)
    manual = (ROOT / "docs/jobs.md").read_text()
    assert keys and [key for key in keys if f"`{key}`" not in manual] == []


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f"{WAVE}spacin = 60\n{STOP}", 6, "did you mean 'spacing'?"),
        (f"{WAVE}[stpo]\n", 6, "did you mean 'stop'?"),
        (f"{WAVE}[stop]\ntime = 10m\n", 7, "text needs quotes"),
        (f'{WAVE}[stop]\ntime = "soon"\n', 7, "is not a time"),
        (f"{WAVE}[stop]\nevaluations = -5\n", 7, "not -5"),
        (f"evaluations = 5\n{WAVE}", 1, "belongs under [stop]"),
        (WAVE, 1, "nothing would stop the run"),
        (STOP, 1, "needs the key 'type'"),
        (WAVE.replace("= 9", "= 90") + STOP, 4, "90 buoys"),
        (WAVE.replace("perth-like", "gone.csv") + STOP, 3, "gone.csv"),
        (WAVE.replace("perth-like", "$NO_SUCH_FOLDER/a.csv") + STOP, 3, "$NO_SUCH_FOLDER"),
        (WAVE + STOP + islands("cmaes"), 9, "did you mean 'cma-es'?"),
        (WAVE + STOP + islands("de") + "population = 1\n", 10, "'population' must be"),
        (SPHERE + STOP + islands("bde"), 9, "bde needs a layout"),
        (f"islands = 1\n{SPHERE}{STOP}{islands('de', 'de')}", 1, "tables make 2"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_job_gets_one_error_with_its_line_before_any_work(tmp_path, text, line, cause):
    job = write_job(tmp_path, text)
    error = error_of("run", job, "--out", tmp_path / "run")
    assert f"{job}:{line}: " in error and cause in error
    assert not (tmp_path / "run").exists()


def test_bad_input_under_mpirun_is_said_once(tmp_path):
    (tmp_path / "sea.csv").write_text("hs_m,tp_s,direction_deg,probability\n2,9,0,1\n2,x,0,1\n")
    job = write_job(tmp_path, WAVE.replace("perth-like", "sea.csv") + STOP)
    assert "sea.csv:3: 'x' in column 'tp_s'" in error_of("run", job, ranks=5, cwd=tmp_path)
    assert "--bogus" in error_of("run", job, "--bogus", ranks=5, cwd=tmp_path)
    assert not (tmp_path / "run").exists()


def test_mistakes_on_the_command_line_exit_with_2(tmp_path):
    job = write_job(tmp_path, WAVE + STOP)
    (tmp_path / "short.csv").write_text("x,y\n0,0\n")
    assert "did you mean 'status'?" in error_of("staus")
    assert "no such folder" in error_of("status", tmp_path / "nowhere")
    assert "holds no checkpoint" in error_of("resume", tmp_path)
    assert "would overwrite its job.toml" in error_of("run", job, "--out", tmp_path)
    assert "--time" in error_of("run", job, "--time", "10", cwd=tmp_path)
    assert "problem.buoys" in error_of("check", job, "--set", "buoys=4")
    assert "short.csv" in error_of("evaluate", job, tmp_path / "short.csv")
