"""Input at the stated limits and past them, and jobs that cannot fit in memory."""

import json

import pytest
from harness import ROOT, SPHERE, WAVE, error_of, evaluate, memory_cap, skerry, write_job

HEADLAND = ROOT / "jobs/headland"
CATALOGUE = ROOT / "jobs/valley/catalogue.csv"
WIND = (
    f'[problem]\ntype = "wind"\nturbines = 2\nboundary = "circle:50000"\ndiameter = 150\n'
    f'rose = "{HEADLAND}/rose.csv"\nturbine = "{HEADLAND}/turbine.csv"\n'
)
FLO = '[problem]\ntype = "wind"\nmodel = "windflo"\n'
WATER = f'[problem]\ntype = "water"\nnetwork = "net.inp"\ncatalogue = "{CATALOGUE}"\n'
WATER += "min_pressure = 20\n"
TOWN = "[JUNCTIONS]\nA 0 9\n[RESERVOIRS]\nR 70\n[OPTIONS]\nUnits LPS\n[PIPES]\np R A 800 100 120\n"
SEAS = "hs_m,tp_s,direction_deg,probability\n"
INFLOW = "definitions:\n  wind_inflow:\n    speed: {bins: 9}\n"
SITE = "<Parameters><Width>1e5</Width><Height>1e5</Height><NTurbines>{}</NTurbines></Parameters>"
ANGLES = "<Angles>" + '<angle c="7" k="2" omega="0.04"/>' * 24 + "</Angles>"
DEEP = "more than 64 levels of nesting"


def lines(pattern, count):
    return "".join(pattern.format(i) + "\n" for i in range(count))


def alias_bomb():
    levels = [f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)]
    return "a0: &a0 [0, 0]\n" + "".join(levels) + "boundaries: {site: *a12}\n"


def crossed_strips(count):
    strip = [(0, 0), (9000, 0), (9000, 5), (0, 5)]
    rows = [f"h{i},{x},{y + 20 * i + 9}" for i in range(count) for x, y in strip]
    rows += [f"v{i},{y + 20 * i + 9},{x}" for i in range(count) for x, y in strip]
    return "polygon,x,y\n" + "\n".join(rows)


def mesh(side):
    """A square grid of 2 side (side - 1) + 1 pipes."""
    pipes = [f"e{i} j{i - 1} j{i} 90 200 120\n" for i in range(side * side) if i % side]
    pipes += [f"n{i} j{i - side} j{i} 90 200 120\n" for i in range(side, side * side)]
    nodes = "[JUNCTIONS]\n" + lines("j{} 0 0.01", side * side) + "[RESERVOIRS]\nR 90\n"
    return nodes + "[OPTIONS]\nUnits LPS\n[PIPES]\np R j0 9 900 120\n" + "".join(pipes)


# The job, the key that names the file, the file's text, and part of the error.
EXCESSES = {
    "bytes": (WAVE, "climate", lambda: "#" * (65 << 20), "over the limit of 64 MB"),
    "lines": (WAVE, "climate", lambda: "\n" * 20_000_000, "more than 2,000,000 lines"),
    "columns": (WAVE, "climate", lambda: "a," * 10_000_000, "more than 200,000 columns"),
    "wide row": (WAVE, "climate", lambda: SEAS + "1," * 10_000_000, "at least 200001 cells"),
    "cells": (
        WAVE,
        "climate",
        lambda: "".join(f"c{i}," for i in range(20_000)) + SEAS + "1\n" * 100_000,
        "more than 16,000,000 cells",
    ),
    "no header": (WAVE, "climate", lambda: "1,2,3,4\n" * 1_900_000, "no header row"),
    "long cell": (WAVE, "climate", lambda: SEAS + "1,8,0," + "−" * 2_000_000, "not a finite"),
    "headings": (
        WAVE + "frequencies = 1000\n",
        "climate",
        lambda: SEAS + lines("2,8,0.{:06},1", 200_000),
        "200000 different directions",
    ),
    "deep JSON": (WIND, "boundary", lambda: '{"a":' + "[" * 10_000_000, DEEP),
    "large JSON": (WIND, "boundary", lambda: '{"a":[' + "[]," * 6_000_000, "16 MB for GeoJSON"),
    "crossings": (WIND, "exclusions", lambda: crossed_strips(400), "100,000 crossings"),
    "deep YAML": (WIND, "boundary", lambda: "boundaries: " + "[" * 100_000, DEEP),
    "long YAML": (WIND, "boundary", lambda: "boundaries: " + "[" * 2_000_000, "200,000 values"),
    "alias bomb": (WIND, "boundary", alias_bomb, "more than 200,000 values"),
    "alias cycle": (WIND, "boundary", lambda: "boundaries: &a {b: *a}", "200,000 values"),
    "directions": (
        WIND,
        "rose",
        lambda: INFLOW + f"    direction: {{bins: {[1] * 2000}, frequency: {[0] * 2000}}}",
        "more than 1,440 directions",
    ),
    "speeds": (
        WIND + "sector_parts = 360\n",
        "rose",
        lambda: "direction,frequency,speed\n" + lines("0,1,9.{:05}", 50_000),
        "more than 1,000 speeds",
    ),
    "deep XML": (FLO, "scenario", lambda: "<a>" * 500_000, DEEP),
    "obstacles": (
        FLO,
        "scenario",
        lambda: (
            f"<a>{ANGLES}{SITE.format(2)}<Obstacles>"
            + lines('<obstacle xmin="0" ymin="0" xmax="1" ymax="{}"/>', 1001)
            + "</Obstacles></a>"
        ),
        "more than 1,000 obstacles",
    ),
    "turbines": (
        FLO,
        "scenario",
        lambda: f"<a>{ANGLES}{SITE.format(10_001)}</a>",
        "more than 10,000 turbines",
    ),
    "links": (WATER, "network", lambda: TOWN + "p\n" * 500_000, "more than 500,000 links"),
    "words": (WATER, "network", lambda: TOWN + "1 " * 10_000_000, "100,000 words in this line"),
    "hub": (WATER, "network", lambda: TOWN + lines("p{} R A 9 99 99", 200), "200 links at this"),
    "load cases": (WATER, "load_cases", lambda: "name\n" + lines("c{}", 10_001), "10,000 load"),
}


@pytest.mark.parametrize("name", EXCESSES)
def test_a_file_past_a_limit_is_refused_under_a_memory_cap(tmp_path, name):
    job, key, text, cause = EXCESSES[name]
    (tmp_path / "net.inp").write_text(TOWN)
    (tmp_path / "big").write_text(text())
    setting = f"problem.{key}={tmp_path / 'big'}"
    error = error_of("check", write_job(tmp_path, job), "--set", setting, **memory_cap(400e6))
    (tmp_path / "big").unlink()
    assert cause in error
    assert "big" in error
    assert len(error) < 4000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a." * 500_000 + "a = 1", DEEP),
        ("[" + '"a,=".' * 100_000 + "a]", DEEP),
        ('a = """"""" \nb = ' + "[" * 100, "job.toml:"),
        ("a = " + "{a = " * 100_000, DEEP),
        ("#" * 5_000_000, "4 MB for a job file"),
    ],
    ids=["key", "table", "quotes", "inline", "size"],
)
def test_a_job_file_past_a_limit_is_refused(tmp_path, text, cause):
    assert cause in error_of("check", write_job(tmp_path, text), **memory_cap(400e6))


def test_brackets_and_dots_in_text_are_no_nesting(tmp_path):
    noise = "[{." * 100
    (tmp_path / f"{noise[:210]}.csv").write_text(SEAS + "2,8,0,1")
    job = f"# {noise}\n[problem]\ntype = \"wave\"\nbuoys = 2\nclimate = '{noise[:210]}.csv'\n"
    skerry("check", write_job(tmp_path, job))
    square = [[[0, 0], [900, 0], [900, 900], [0, 900]]]
    site = {"name": '"' + noise, "type": "Polygon", "coordinates": square}
    (tmp_path / "site.json").write_text(json.dumps(site))
    skerry("check", tmp_path / "job.toml", "--set", "problem.boundary=site.json")


def test_the_largest_real_problems_are_accepted(tmp_path):
    (tmp_path / "net.inp").write_text(mesh(225))
    for job, summary in [
        (WIND.replace("turbines = 2", "turbines = 10_000"), "10000 turbines"),
        (WAVE.replace("buoys = 9\nside = 250", "buoys = 1000"), "1000 buoys"),
        (WATER, "100801 of 100801 links"),
    ]:
        assert summary in skerry("check", write_job(tmp_path, job), **memory_cap(2e9)).stdout


def test_an_outline_of_tall_teeth_takes_little_memory(tmp_path):
    teeth = "".join(f"{i},{10 + 9000 * (i % 2)}\n" for i in range(8000))
    (tmp_path / "comb.csv").write_text(f"x,y\n{teeth}8000,0\n0,0")
    job = write_job(tmp_path, WIND.replace("circle:50000", "comb.csv"))
    skerry("check", job, **memory_cap(400e6))


LARGE = SPHERE.replace("dimensions = 5", "dimensions = 10_000")
CROWD = '[[island]]\nalgorithm = "de"\npopulation = {}\n'


@pytest.mark.parametrize(
    ("job", "advice"),
    [
        (LARGE + CROWD.format(100_000), "de takes the most, so lower its 'population'"),
        (LARGE + '[[island]]\nalgorithm = "cma-es"\nseparable = false', "the tables of cma-es"),
        (f'history = "full"\n{LARGE}[migration]\ninterval = 1e6', "lower migration.interval"),
        (WAVE.replace("buoys = 9\nside = 250", "buoys = 1000"), "the model takes the most"),
    ],
    ids=["population", "covariance", "history", "model"],
)
def test_a_job_that_cannot_fit_is_refused_before_it_starts(tmp_path, job, advice):
    job = write_job(tmp_path, job)
    for command in [["check", job], ["run", job, "--out", tmp_path / "run", "--time", "1h"]]:
        error = error_of(*command, **memory_cap(800e6))
        assert "`ulimit -v` leaves" in error
        assert advice in error
    assert not (tmp_path / "run").exists()


def test_load_cases_that_cannot_fit_are_refused_before_they_are_built(tmp_path):
    (tmp_path / "net.inp").write_text(mesh(60))
    (tmp_path / "cases.csv").write_text("name\n" + lines("c{}", 5000))
    job = write_job(tmp_path, WATER + 'load_cases = "cases.csv"')
    assert "keep only the worst load cases" in error_of("check", job, **memory_cap(400e6))


def test_the_ranks_of_a_node_share_its_memory(tmp_path):
    job = write_job(tmp_path, f"islands = 1\n{SPHERE}")
    run = ["run", job, "--evaluations", 50, "--out", tmp_path / "run"]
    small = {"SKERRY_MEMORY": "0.08"}
    assert "the 3 ranks on this node need" in error_of(*run, ranks=3, env=small)
    skerry(*run, env=small)
    more = ["resume", tmp_path / "run", "--evaluations", 99]
    assert "is 10 MB" in error_of(*more, env={"SKERRY_MEMORY": "0.01 GB"})
    assert "is not a size" in error_of("check", job, env={"SKERRY_MEMORY": "2 MB"})


def test_a_catalogue_takes_its_networks_units_and_no_others(tmp_path):
    (tmp_path / "net.inp").write_text(TOWN)
    (tmp_path / "design.csv").write_text("pipe,diameter\n,mm\np,100")
    job = write_job(tmp_path, WATER.replace(str(CATALOGUE), "sizes.csv"))

    def with_header(header):
        (tmp_path / "sizes.csv").write_text(header + "\n100,10,90\n200,20,90")
        return [job, tmp_path / "design.csv"]

    plain = evaluate(*with_header("diameter,cost,roughness"))
    assert plain["objectives"]["cost"] == pytest.approx(8000)
    assert evaluate(*with_header("Diameter (mm),Cost (€/m),Roughness (C)")) == plain
    assert evaluate(*with_header("diameter,cost,roughness\nmm,USD/m,-")) == plain
    for header, cause in [
        ("diameter,cost,roughness\nin,,", "'diameter' is in in, but must be in mm"),
        ("diameter,cost ($/ft),roughness", "'cost' is in $/ft, but must be in $ or $/m"),
        ("diameter,cost,roughness (mm)", "'roughness' is in mm, but must have no unit"),
    ]:
        assert cause in error_of("evaluate", *with_header(header))


def test_a_row_of_units_scales_a_turbines_power(tmp_path):
    (tmp_path / "design.csv").write_text("x,y\n0,0\n900,0")
    results = []
    for unit, low, high in [("kW", 500, 4000), ("MW", 0.5, 4)]:
        table = f"speed,power,ct\nm/s,{unit},-\n5,{low},0.8\n12,{high},0.5"
        (tmp_path / "turbine.csv").write_text(table)
        job = write_job(tmp_path, WIND)
        results.append(evaluate(job, tmp_path / "design.csv", "turbine=turbine.csv"))
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("key", "text", "advice"),
    [
        ("boundary", "boundaries:\n\tsite: []\n\tother: []", "indent with spaces"),
        ("boundary", '{"type":\u00a0"Polygon"}', "no-break space"),
        ("rose", "direction,frequency,speed\n\x1b[2J,1,9", r"'\x1b[2J'"),
    ],
)
def test_what_cannot_be_seen_is_named(tmp_path, key, text, advice):
    (tmp_path / "file").write_text(text)
    assert advice in error_of("check", write_job(tmp_path, WIND), "--set", f"problem.{key}=file")
