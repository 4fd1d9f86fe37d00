"""The stored best designs, and a smoke run of the benchmarks that make them."""

import os
import re
import struct
import subprocess
import sys

import pytest
from harness import (
    BUILD,
    ENVIRONMENT,
    ROOT,
    SKERRY,
    assert_same_run,
    data_folder,
    evaluate,
    history,
    lacking,
    read_rows,
    skerry,
    tool,
    write_job,
)

RECORDS = ROOT / "jobs/records"
INDEX = read_rows(RECORDS / "index.csv")


def test_the_index_names_every_stored_design():
    stored = {path.name for path in RECORDS.glob("*.csv")} - {"index.csv"}
    assert stored and stored == {row["design"] for row in INDEX}


@pytest.mark.parametrize("row", INDEX, ids=[row["design"] for row in INDEX])
def test_a_record_is_feasible_and_scores_as_listed(row):
    data_folder()
    settings = [flag.removeprefix("--set=problem.") for flag in row["flags"].split()]
    scored = evaluate(RECORDS / row["job"], RECORDS / row["design"], *settings)
    assert scored["feasible"], scored["faults"]
    assert list(scored["objectives"].values()) == [pytest.approx(float(row["value"]), rel=1e-9)]


def test_neither_the_program_nor_a_job_names_the_records():
    folders = ["src", "islands", "problems", "jobs"]
    files = [path for name in folders for path in (ROOT / name).rglob("*") if path.is_file()]
    files.remove(ROOT / "jobs/README.md")
    assert not [path for path in files if b"records/" in path.read_bytes()]


def test_the_program_holds_no_records_numbers():
    program = SKERRY.read_bytes()
    for row in INDEX:
        rows = read_rows(RECORDS / row["design"])
        cells = [cell for line in rows for cell in line.values() if len(cell) > 15]
        # What rounding leaves of a zero has so few bits that any program may hold them.
        for cell in [cell for cell in cells if abs(float(cell)) > 1e-9][:3]:
            assert (
                struct.pack("d", float(cell)) not in program and cell[:12].encode() not in program
            )


@pytest.mark.parametrize("design", ["deem-2-20.csv", "water-hanoi.csv", "wave-perth-49.csv"])
def test_the_default_islands_neither_know_a_benchmark_nor_start_near_its_record(tmp_path, design):
    data_folder()
    (row,) = [row for row in INDEX if row["design"] == design]
    named, unnamed = tmp_path / "named", tmp_path / "unnamed"
    flags = [*row["flags"].split(), "--set", "history=full", "--evaluations", 8]
    skerry("run", RECORDS / row["job"], *flags, "--out", named)
    tables = history(named)
    feasible = tables["evaluations/objectives"][tables["evaluations/violation"] == 0]
    assert (abs(feasible / float(row["value"]) - 1) > 2e-3).all()

    # The same problem, with other bytes under other names, must take the same path.
    job = (named / "job.toml").read_text().partition("[[island]]")[0].partition("[migration]")[0]
    for number, path in enumerate(sorted((named / "inputs").iterdir())):
        (tmp_path / f"mine{number}{path.suffix}").write_bytes(path.read_bytes() + b"\n\n")
        job = job.replace(f"inputs/{path.name}", f"mine{number}{path.suffix}")
    skerry("run", write_job(tmp_path, job), "--out", unnamed)
    assert_same_run(unnamed, named)


def smoke(*arguments):
    """The rows of the tables that the benchmarks print, as lists of cells."""
    data_folder()
    tool("time")
    script = ROOT / "tests/benchmarks/tables.py"
    command = [sys.executable, "-B", script, "--build", BUILD, "smoke", *arguments]
    run = subprocess.run(command, env={**os.environ, **ENVIRONMENT}, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return [line[2:-2].split(" | ") for line in run.stdout.splitlines() if line.startswith("| `")]


def test_the_race_against_pagmo_runs_and_both_sides_search():
    if not (BUILD / "pagmo_peer").exists():
        lacking("pagmo is not installed")
    (row,) = smoke("engine", "--cases", "nsga-ii")
    assert all(0.5 < float(volume) < 1.21 - 1 / 3 for volume in row[-2:])


def test_the_table_of_records_shows_a_loss_as_one():
    (row,) = smoke("records", "--cases", "deem-2-20")
    assert row[1] == "17,068" and row[5] == "300" and row[3].endswith("a loss**")


def test_the_table_of_growth_has_both_sizes():
    (row,) = smoke("growth", "--cases", "water")
    assert row[1::3] == ["441 junctions", "4,489 junctions"]


def test_the_table_of_islands_marks_what_misses(monkeypatch):
    monkeypatch.setenv("SKERRY_BASELINE", str(BUILD / "skerry"))
    (row,) = smoke("islands", "--cases", "water-zj")
    costs = [float(re.sub(r"\D", "", cell)) for cell in row[2:]]
    assert all(7.08e6 < cost < 9e6 for cost in costs)
    assert [cell.startswith("**") for cell in row[3:6]] == [cost > costs[0] for cost in costs[1:4]]
