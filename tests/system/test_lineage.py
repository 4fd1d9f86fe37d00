"""Each island's share of the gain, recomputed from the history."""

import re
import shutil

import numpy as np
import pytest
from harness import (
    AWKWARD,
    ROOT,
    SPHERE,
    WAVE,
    assert_same_run,
    error_of,
    history,
    islands,
    skerry,
    status,
    write_job,
)

MIGRATION = "[migration]\ninterval = 40\n"
MIX = islands("de", "cma-es", "gwo")


def run_of(folder, text, evaluations=3000, **options):
    job = write_job(folder, f'history = "objectives"\n{text}')
    skerry("run", job, "--out", folder / "run", "--evaluations", evaluations, **options)
    return folder / "run"


def best_line(tables, sign):
    """The rows of /lineage that lead to the best value, oldest first."""
    names = [name for name in tables if name.startswith("lineage/")]
    rows = [
        {name.removeprefix("lineage/"): tables[name][i] for name in names}
        for i in range(len(tables["lineage/epoch"]))
    ]
    by_name = {(row["island"], row["serial"]): row for row in rows}
    assert len(by_name) == len(rows)
    line = [min(rows, key=lambda row: sign * row["after"])]
    while line[0]["parent_island"] >= 0:
        line.insert(0, by_name[line[0]["parent_island"], line[0]["parent_serial"]])
        assert line[0]["after"] == line[1]["before"]
    return line


def assert_gains_are_the_historys(run, sign=1):
    tables, result = history(run), status(run)
    line = best_line(tables, sign)
    values = tables["evaluations/objectives"][:, 0]
    gains, later = np.zeros((2, len(result["islands"])))
    for row in line:
        assert values[row["evaluations"] - 1] == row["after"]
        assert tables["evaluations/island"][row["evaluations"] - 1] == row["island"]
        gain = sign * (row["before"] - row["after"])
        gains[row["credited"]] += gain
        if later.any() or row["credited"] != line[0]["credited"]:
            later[row["credited"]] += gain
    first = values[line[0]["began"] - 1]
    best = sign * np.min(sign * values[tables["evaluations/violation"] == 0])
    assert result["lineage"]["first"] == first
    assert result["lineage"]["gain"] == pytest.approx(abs(best - first), rel=1e-12)
    for key, expected in [("gain", gains), ("later_gain", later)]:
        assert [island[key] for island in result["islands"]] == pytest.approx(expected, rel=1e-9)
        shares = [island[f"{key}_share"] for island in result["islands"]]
        total = expected.sum()
        assert shares == (pytest.approx(expected / total) if total else [None] * len(shares))
    return line


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        (SPHERE + MIGRATION + islands("de", "de", "gwo"), 1),
        (SPHERE + MIGRATION + 'mode = "asynchronous"\n' + MIX, 1),
        (WAVE + "[migration]\ninterval = 10\nadapt = true\n" + islands("de", "rls", "gwo"), -1),
    ],
    ids=["minimised", "asynchronous", "maximised"],
)
def test_gains_add_up_along_the_recorded_line(tmp_path, text, sign):
    run = run_of(tmp_path, text, 3001, ranks=2)
    line = assert_gains_are_the_historys(run, sign)
    tables = history(run)
    moves = [(a, b) for a, b in zip(line, line[1:], strict=False) if a["island"] != b["island"]]
    assert moves or "asynchronous" in text
    for _, arrival in moves:
        taken = (tables["migrations/target"] == arrival["island"]) & (
            tables["migrations/epoch"] < arrival["epoch"]
        )
        offered = sign * tables["migrations/objectives"][taken, 0]
        assert (offered >= sign * arrival["before"]).any()
    page = skerry("report", run, "--output", "-").stdout
    names = [island["name"] for island in status(run)["islands"]]
    assert f"line began on {names[line[0]['island']]}, and made {len(moves)} migration" in page
    text = skerry("status", run).stdout
    for island in status(run)["islands"]:
        share = f"{100 * island['gain_share']:.1f} %"
        assert re.search(rf"{island['name']} .* {share}", text) and share in page


def test_a_later_island_that_reaches_the_same_optimum_takes_no_credit(tmp_path):
    text = '[problem]\ntype = "wave"\nclimate = "perth-fitted"\nbuoys = 5\n'
    run = run_of(tmp_path, text + "[migration]\nfirst_interval = 10\n", 200)
    before = status(run)
    skerry("resume", run, "--set", "islands=9", "--evaluations", 900)
    after = status(run)
    assert after["best"]["objectives"] == pytest.approx(before["best"]["objectives"], rel=1e-6)
    assert after["lineage"]["first"] == before["lineage"]["first"]
    assert sum(island["gain_share"] for island in after["islands"][:4]) > 0.999


def test_borrowed_gain_goes_to_the_island_whose_values_were_taken(tmp_path):
    text = '[problem]\ntype = "awkward"\n[migration]\ninterval = 15\n' + islands("splicer") * 3
    job = write_job(tmp_path, f'history = "full"\n{text}')
    run, cut = tmp_path / "run", tmp_path / "cut"
    skerry("run", job, "--out", run, "--evaluations", 600, program=AWKWARD)
    for budget, ranks in [(97, None), (200, 2), (600, 3)]:
        flags = ["--out", cut, "--resume", "--evaluations", budget]
        skerry("run", job, *flags, program=AWKWARD, ranks=ranks)
    assert_same_run(cut, run)

    line = assert_gains_are_the_historys(run)
    tables = history(run)
    finder = line[0]["island"]
    assert {row["island"] for row in line} == {finder}
    assert {row["credited"] for row in line} == {finder, (finder - 1) % 3}
    for row in line:
        # A value that was drawn and not borrowed has been seen on no other island.
        count = row["evaluations"]
        foreign = tables["evaluations/design"][:count][
            tables["evaluations/island"][:count] != finder
        ]
        own = tables["evaluations/design"][:count][tables["evaluations/island"][:count] == finder]
        is_borrowed = np.isin(np.setdiff1d(own[-1], own[:-1]), foreign).any()
        assert is_borrowed == (row["credited"] != finder)
    page = skerry("report", run, "--output", "-", program=AWKWARD).stdout
    assert f"splicer-{finder}, with parts from splicer-{(finder - 1) % 3}" in page


def test_an_island_that_copies_a_migrants_lattice_continues_its_line(tmp_path):
    shutil.copytree(ROOT / "jobs/headland", tmp_path / "headland")
    text = (ROOT / "jobs/wind-headland.toml").read_text() + MIGRATION
    run = run_of(tmp_path, text + islands("dense-lattice", "layout-anneal") * 12, 6000)
    assert_gains_are_the_historys(run, -1)
    tables = history(run)
    values, owners = tables["evaluations/objectives"][:, 0], tables["evaluations/island"]
    copies = 0
    for island, epoch, value in zip(
        tables["migrations/target"],
        tables["migrations/epoch"],
        tables["migrations/objectives"][:, 0],
        strict=True,
    ):
        own = np.flatnonzero(owners == island)
        first = own[np.argmax(values[own] >= value * (1 - 1e-12))]
        if abs(values[first] / value - 1) > 1e-12 or tables["evaluations/epoch"][first] <= epoch:
            continue
        copies += 1
        # The island first reached this value by copying, so none of its gains may lead up to it.
        legs = (
            (tables["lineage/island"] == island)
            & (tables["lineage/began"] <= first + 1)
            & (tables["lineage/evaluations"] > first)
        )
        assert (tables["lineage/parent_island"][legs] >= 0).all()
        assert tables["lineage/before"][legs] == pytest.approx(value, rel=1e-12)
    assert copies > 0


def test_without_migration_the_finder_has_it_all(tmp_path):
    run = run_of(tmp_path, SPHERE + MIGRATION + 'topology = "none"\n' + MIX)
    assert_gains_are_the_historys(run)
    ranked = sorted(status(run)["islands"], key=lambda island: island["best"]["f"])
    assert [island["gain_share"] for island in ranked] == [1, 0, 0]


def test_initial_designs_are_no_gain(tmp_path):
    earlier = run_of(tmp_path, SPHERE + MIGRATION + MIX, 1500).rename(tmp_path / "earlier")
    (tmp_path / "poor.csv").write_text("x1,x2,x3,x4,x5\n5,5,5,5,5\n")
    run = run_of(tmp_path, f'initial = ["poor.csv", "earlier"]\n{SPHERE}{MIGRATION}{islands("de")}')
    assert_gains_are_the_historys(run)
    assert status(run)["lineage"]["first"] == status(earlier)["best"]["objectives"]["f"]


def test_a_run_of_an_earlier_release_says_that_it_has_no_record(tmp_path):
    run = shutil.copytree(ROOT / "tests/fixtures/format-1/function-finished", tmp_path / "run")
    for _ in range(2):
        result = status(run)
        assert result["lineage"] is None
        assert {(each["gain"], each["gain_share"]) for each in result["islands"]} == {(None, None)}
        assert "not recorded" in skerry("status", run).stdout
        assert "not recorded" in skerry("report", run, "--output", "-").stdout
        assert "records none" in error_of("export", run, "history", "--table", "lineage")
        skerry("resume", run, "--evaluations", result["evaluations"] + 500)
