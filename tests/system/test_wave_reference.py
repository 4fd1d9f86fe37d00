"""The wave model, through the program, against values from outside it."""

import csv
import re

import pytest
from harness import ROOT, data_folder, evaluate, history, read_rows, skerry, status, write_job


def design_and_pto(layout, scratch):
    """Settings for each frequency come in a file of their own, and skerry wants them as columns."""
    buoys = read_rows(layout)
    settings = layout.with_name(f"{layout.stem}_settings.csv")
    if not settings.exists():
        return layout, "per-buoy" if "k" in buoys[0] else "fixed"
    for row in read_rows(settings):
        buoys[int(row["buoy"])].update({f"{key}{row['frequency']}": row[key] for key in "kd"})
    with scratch.open("w") as file:
        writer = csv.DictWriter(file, buoys[0])
        writer.writeheader()
        writer.writerows(buoys)
    return scratch, "per-frequency"


def scored_in(folder, climate, rows):
    buoys = rows.count("\n")
    job = write_job(folder, f'[problem]\ntype = "wave"\nclimate = "{climate}"\nbuoys = {buoys}\n')
    return evaluate(job, write_job(folder, "x,y\n" + rows, "layout.csv"))


LONE_POWERS = {"perth": 96374.28, "sydney": 105787.62, "adelaide": 97078.27, "tasmania": 264808.16}


@pytest.mark.parametrize("site", LONE_POWERS)
def test_a_fitted_sea_gives_a_lone_buoy_its_known_power(tmp_path, site):
    power = scored_in(tmp_path, f"{site.title()}-fitted", "0,0\n")["objectives"]["power"]
    assert power == pytest.approx(LONE_POWERS[site], abs=0.01)


@pytest.mark.parametrize("site", LONE_POWERS)
def test_a_fitted_sea_is_the_benchmarks_to_the_last_bit(tmp_path, site):
    file = data_folder() / f"data/wave/climate_{site}.csv"
    rows = "0,0\n60,30\n20,110\n"
    assert scored_in(tmp_path, f"{site}-fitted", rows) == scored_in(tmp_path, file, rows)


def test_every_reference_row_is_within_its_tolerance(tmp_path):
    folder = data_folder() / "reference/wave"
    rows = read_rows(folder / "expected.csv")
    assert rows
    for row in rows:
        design, pto = design_and_pto(folder / row["layout"], tmp_path / "design.csv")
        job = write_job(
            tmp_path,
            f'[problem]\ntype = "wave"\nclimate = "$SKERRY_DATA/{row["climate"]}"\n'
            f'buoys = {len(read_rows(design))}\npto = "{pto}"\n',
        )
        scored = evaluate(job, design, ranks=1)
        tolerance = float(re.search(r"rtol ([\d.e-]+)", row["note"])[1])
        power, q_factor = float(row["power_w"]), float(row["q_factor"])
        assert scored["objectives"]["power"] == pytest.approx(power, rel=tolerance), row
        assert scored["metrics"]["q_factor"] == pytest.approx(q_factor, rel=tolerance), row


def test_the_default_islands_find_the_thesis_optimum_for_four_buoys(tmp_path):
    data_folder()
    flags = ["--set", "problem.buoys=4", "--evaluations", 50_000, "--out", tmp_path]
    skerry("run", ROOT / "jobs/reference/wave-perth-49.toml", *flags, ranks=2)
    # Neshat's thesis, table 2.7.
    assert status(tmp_path)["best"]["objectives"]["power"] == pytest.approx(399_607, rel=1e-5)


@pytest.mark.parametrize(
    "job", sorted(ROOT.glob("jobs/reference/wave-*")), ids=lambda path: path.stem
)
def test_search_values_on_reference_jobs_are_close_to_the_confirmed_ones(tmp_path, job):
    data_folder()
    skerry("run", job, "--evaluations", 400, "--out", tmp_path, ranks=2)
    tables = history(tmp_path)
    searched, confirmed = tables["improvements/objectives"].max(), tables["best/objectives"][0, 0]
    assert searched != confirmed
    assert searched == pytest.approx(confirmed, rel=2e-4)
