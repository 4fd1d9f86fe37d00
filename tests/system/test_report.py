"""`skerry report` and the figures of `export --format svg`."""

import csv
import html
import json
import re
import shutil
import xml.etree.ElementTree as xml

import h5py
import numpy as np
import pytest
from browser import Browser
from harness import (
    OFTEN,
    ROOT,
    SPHERE,
    VALLEY,
    WAVE,
    error_of,
    history,
    islands,
    kill,
    read_rows,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

HEADLAND = ROOT / "jobs/wind-headland.toml"
HOSTILE = "</title></svg></template><img/src=x/onerror=alert(1)><script>alert(2)</script>&lt"
SHORT_EPOCHS = "[migration]\ninterval = 20\n"


def run_of(folder, text, evaluations, *flags):
    job = write_job(folder, text) if isinstance(text, str) else text
    skerry("run", job, "--out", folder / "run", "--evaluations", evaluations, *flags)
    return folder / "run"


def figure(run, *arguments):
    text = skerry("export", run, *arguments, "--format", "svg").stdout
    return xml.fromstring(text.replace(' xmlns="http://www.w3.org/2000/svg"', ""))


def tips(svg, kind):
    """The marks whose tips read `kind name: value`, as {name: (value, mark)}."""
    found = {}
    for mark in svg.iterfind(".//*[title]"):
        if match := re.match(rf"{kind} (.+): (\S+)", mark.findtext("title")):
            found[match[1]] = (float(match[2]), mark)
    return found


def assert_to_scale(pixels, metres):
    """With north at the top, and one scale for both directions."""
    drawn, real = (np.subtract(points, points[0]) for points in [pixels, metres])
    assert drawn * [1, -1] == pytest.approx(real * abs(drawn).max() / abs(real).max(), abs=0.3)


def report(run):
    return skerry("report", run, "--output", "-").stdout


def words_of(page):
    return html.unescape(re.sub(r"<[^>]*>", " ", page))


def small_network(folder, junction="J", coordinates=""):
    (folder / "net.inp").write_text(
        f"[RESERVOIRS]\nR 100\n[JUNCTIONS]\nA 10 5\nB 20 5\n{junction} 30 5\n[PIPES]\n"
        f"1 R A 500 300 130\n2 A B 500 300 130\n3 A {junction} 500 300 130\n"
        f"{junction} B {junction} 500 300 130\n[OPTIONS]\nUnits LPS\n{coordinates}"
    )
    (folder / "sizes.csv").write_text("diameter,cost\n80,1\n100,2\n150,4\n200,8\n")
    return '[problem]\ntype = "water"\nnetwork = "net.inp"\ncatalogue = "sizes.csv"\n'


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture(scope="module")
def sphere(tmp_path_factory):
    text = SPHERE + SHORT_EPOCHS + islands("de", "gwo", "cma-es")
    return run_of(tmp_path_factory.mktemp("sphere"), text, 1200)


def test_buoys_stand_where_they_are_with_their_exact_power(tmp_path):
    # The waves travel north, so they come from the south.
    (tmp_path / "sea.csv").write_text("hs_m,tp_s,direction_deg,probability\n2,9,90,1\n")
    run = run_of(tmp_path, WAVE.replace("perth-like", "sea.csv") + islands("de"), 30)
    svg = figure(run, "best")
    powers, marks = zip(*tips(svg, "buoy").values(), strict=True)
    assert np.array(powers) * 1000 == pytest.approx(
        status(run)["best"]["metrics"]["buoy_power"], rel=1e-4
    )
    assert marks[np.argmax(powers)].get("fill") == "#fde725"
    assert marks[np.argmin(powers)].get("fill") == "#440154"
    pixels = [[float(mark.get("cx")), float(mark.get("cy"))] for mark in marks]
    assert_to_scale(pixels, history(run)["best/design"].reshape(-1, 2))
    [(bearing, (share, petal))] = tips(svg, "from").items()
    centre_y, tip_y = map(float, re.match(r"M\S+ (\S+)L\S+ (\S+)A", petal.get("d")).groups())
    assert (bearing, share) == ("180°", 100) and tip_y > centre_y + 30
    assert {"x (m)", "y (m)", "mean power (kW)"} <= set(svg.itertext())


def test_turbines_have_their_power_obstacles_and_rose(tmp_path):
    run = run_of(tmp_path, HEADLAND, 20, "--set", "problem.sector_parts=1")
    svg = figure(run, "best")
    powers = [value for value, _ in tips(svg, "turbine").values()]
    assert len(powers) == 40
    assert sum(powers) == pytest.approx(status(run)["best"]["metrics"]["mean_power"], rel=1e-4)
    assert {"obstacle", "shortest cable tree"} <= set(svg.itertext())
    with (HEADLAND.parent / "headland/rose.csv").open() as file:
        rose = list(csv.DictReader(line for line in file if line[0] != "#"))
    total = sum(float(row["frequency"]) for row in rose)
    shares = {f"{row['direction']}°": 100 * float(row["frequency"]) / total for row in rose}
    drawn = {bearing: share for bearing, (share, _) in tips(svg, "from").items()}
    assert drawn == pytest.approx(shares, abs=0.06)


@pytest.mark.parametrize(
    ("coordinates", "is_map"),
    [
        ("R 0 0\nA 10 0\nB 20 5\nJ 20 -5\n", True),
        ("R 0 0\nA 10 0\nB 20 5\nJ 20,5 -5\nunknown 1\n", True),
        ("R 0 0\nA 0 0\nB 0 0\nJ 0 0\n", False),
        ("", False),
    ],
)
def test_a_network_is_drawn_with_or_without_coordinates(tmp_path, coordinates, is_map):
    text = small_network(tmp_path, coordinates="[COORDINATES]\n" + coordinates)
    run = run_of(tmp_path, text + "min_pressure = 60\n" + islands("de"), 100)
    svg = figure(run, "best")
    heads = status(run)["best"]["metrics"]["heads"]
    junctions, pipes = tips(svg, "junction"), tips(svg, "pipe")
    margins = {
        name: heads[name] - ground - 60 for name, ground in [("A", 10), ("B", 20), ("J", 30)]
    }
    assert {name: value for name, (value, _) in junctions.items()} == pytest.approx(margins, 1e-4)
    sizes = {row["pipe"]: float(row["diameter"]) for row in read_rows(run / "best.csv")}
    assert {name: value for name, (value, _) in pipes.items()} == sizes
    widths = sorted({(value, float(mark.get("stroke-width"))) for value, mark in pipes.values()})
    assert len(widths) > 1 and (np.diff(widths, axis=0) > 0).all()
    assert len({(mark.get("cx"), mark.get("cy")) for _, mark in junctions.values()}) == 3
    assert ("not to scale" not in report(run)) == is_map


def test_each_curve_ends_at_its_islands_best(sphere):
    svg = figure(sphere, "history")
    ticks = [text for text in svg.iterfind("text") if text.get("text-anchor") == "end"]
    raised = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    decades = [
        np.log10(float(tick.text.replace(",", "")))
        if tick.text.isascii()
        else float(tick.text[2:].translate(raised))
        for tick in ticks
    ]
    to_decades = np.polyfit([float(tick.get("y")) - 4 for tick in ticks], decades, 1)
    curves = {path.findtext("title"): path.get("d") for path in svg.iterfind(".//path[title]")}
    for island in status(sphere)["islands"]:
        height = float(curves[island["name"]].split()[-1])
        assert 10 ** np.polyval(to_decades, height) == pytest.approx(island["best"]["f"], rel=0.02)


@pytest.mark.parametrize("in_order_of_arrival", [False, True])
def test_the_path_to_the_best_follows_migrants_that_led(sphere, tmp_path, in_order_of_arrival):
    # By epoch and island: its finds, and the migrants (source, value, accepted) at its end.
    story = {
        (0, 0): ([90, 50], []),
        (0, 1): ([80], []),
        (0, 2): ([70], []),
        (1, 0): ([], []),
        (1, 1): ([], [(0, 50, 1), (2, 1, 1)]),  # The second must be infeasible.
        (1, 2): ([], [(0, 50, 0)]),
        (2, 0): ([45], [(2, 70, 1)]),
        (2, 1): ([60, 30], []),
        (2, 2): ([], []),
        (3, 0): ([], []),
        (3, 2): ([], [(1, 30, 1)]),
        (4, 2): ([20, 10], []),
    }
    order = list(story)
    if in_order_of_arrival:  # Island 2 hears from island 1 before the history does.
        order.insert(-1, order.pop(order.index((2, 1))))
    rows = {"epochs": [], "improvements": [], "migrations": []}
    for count, (epoch, island) in enumerate(order):
        finds, migrants = story[epoch, island]
        rows["epochs"].append((epoch, island, 10 * (epoch + 1)))
        for i, value in enumerate(finds):
            rows["improvements"].append((epoch, island, 10 * count + i + 1, value, 0))
        rows["migrations"] += [(epoch, island, *migrant) for migrant in migrants]
    names = {
        "epochs": "epoch island evaluations",
        "improvements": "epoch island evaluations objectives violation",
        "migrations": "epoch target source objectives accepted",
    }
    run = shutil.copytree(sphere, tmp_path / "run")
    with h5py.File(run / "history.h5", "a") as file:
        del file["lineage"]
        for table, columns in names.items():
            for name, values in zip(columns.split(), np.transpose(rows[table]), strict=True):
                del file[table][name]
                file[table][name] = values[:, None] if name == "objectives" else values
    words = " ".join(words_of(report(run)).split())
    assert "found by cma-es-2, at evaluation 112. " in words
    assert "begun on de-0, and made 2 migrations" in words
    assert "records no lineage, so they are inferred" in words
    assert "de-0 0 90 50 gwo-1 2 50 30 cma-es-2 4 30 10" in words


def test_time_by_rank_adds_up_the_history(sphere):
    with h5py.File(sphere / "history.h5") as file:
        seconds = np.bincount(file["timing/island"], file["timing/seconds"])
    shown = re.findall(r"<title>rank 0, \S+: (\S+) s<", report(sphere))
    assert list(map(float, shown)) == pytest.approx(seconds, rel=0.01)


@pytest.mark.parametrize("objectives", [["energy", "cable"], ["energy", "cable", "area"]])
def test_choosing_a_point_of_a_front_shows_its_design(tmp_path, browser, objectives):
    flags = ["--set", f"problem.objectives={json.dumps(objectives)}", "--set", "problem.turbines=6"]
    run = run_of(tmp_path, HEADLAND, 1500, *flags, "--set", "front=8")
    assert str(run / "report.html") in skerry("report", run).stderr
    browser.open(run / "report.html")
    front = read_rows(run / "front.csv")
    assert len(front) > 3
    assert len(browser.each("[data-choice]")) == len(front) * (1 if len(objectives) == 2 else 3)

    def assert_shows(member):
        exported = tips(figure(run, "best", "--member", member), "turbine").values()
        assert browser.each("#viewer .marks circle") == [m.findtext("title") for _, m in exported]
        shown = browser.each("#viewer .marks circle", "[e.cx.baseVal.value, e.cy.baseVal.value]")
        row = front[member - 1]
        assert_to_scale(shown, [[float(row[f"{axis}{i}"]) for axis in "xy"] for i in range(6)])
        cable = browser.each("#facts tr:nth-child(2) .number")[0].replace(",", "")
        assert float(cable) == pytest.approx(float(row["cable"]), rel=1e-6)
        assert set(browser.each(".chosen", "e.dataset.choice")) == {str(member)}

    assert_shows(1)
    browser.click(f'[data-choice="{len(front)}"]')
    assert_shows(len(front))
    browser.click('[data-step="-1"]')
    assert_shows(len(front) - 1)
    assert browser.each("#facts p")[0].startswith("Found by ")
    assert browser.troubles() == []


@pytest.mark.parametrize("kind", ["water", "external"])
def test_hostile_names_stay_text(tmp_path, browser, kind):
    name = HOSTILE
    if kind == "water":
        text = small_network(tmp_path, name)
        text += 'min_pressure = 20\nobjectives = ["cost", "resilience"]\n'
    else:
        name = "<img/src=x><b>&lt"
        (tmp_path / "model.sh").write_text('while read -r n x y; do echo "@result $n $x -$x"; done')
        keys = {
            "command": ["sh", "model.sh"],
            "variables": [f"x ({name}): real 1 to 2", f"kind: choice ={name}, <i>"],
            "objectives": [f"minimise f ({name})", "minimise g"],
        }
        text = '[problem]\ntype = "external"\n'
        text += "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
    run = run_of(tmp_path, text + islands("nsga-ii"), 60).rename(tmp_path / "<img src=y>")
    skerry("report", run)
    browser.open(run / "report.html")
    browser.click('[data-step="1"]')
    assert browser.run("document.getElementById('member').value") == "2"
    assert browser.each("img, b, i") == [] and len(browser.each("script")) == 1
    assert name[:60] in browser.each("#viewer")[0]
    assert browser.each("h1") == ["skerry run: <img src=y>"]
    assert browser.troubles() == []
    figure(run, "front")  # Well-formed XML.


def test_a_front_of_large_networks_is_drawn_in_fewer_bytes(tmp_path, browser):
    text = f'{VALLEY}objectives = ["cost", "resilience"]\n{islands("nsga-ii", "ibea")}'
    run = run_of(tmp_path, text.replace("min_pressure = 20", "min_pressure = 0"), 60_000)
    skerry("report", run)
    browser.open(run / "report.html")
    browser.click('[data-step="1"]')
    assert browser.each("#viewer .marks path title") == []
    design = skerry("export", run, "best", "--member", 2).stdout.split()[1:]
    _, counts = np.unique([float(row.split(",")[1]) for row in design], return_counts=True)
    drawn = browser.each("#viewer .marks path", "e.getAttribute('d')")
    assert [path.count("L") for path in drawn if "L" in path] == list(counts)
    assert sum(path.count("h0") for path in drawn) == 440


def test_a_page_with_a_huge_front_and_many_islands_stays_under_5_mb(tmp_path):
    text = 'islands = 400\nfront = 2000\n[problem]\ntype = "function"\nname = "dtlz2"\n'
    text += (
        f"dimensions = 120\nobjective_count = 8\n{SHORT_EPOCHS}{islands('nsga-ii')}population = 8\n"
    )
    run = run_of(tmp_path, text, 16_000)
    page = report(run)
    assert 2e6 < len(page.encode()) < 5e6
    assert 50 < page.count("<template") < 400 < status(run)["front_size"]
    assert "The page has room for" in page and "The first 256 islands" in page


def test_a_live_run_is_reported_while_its_segments_merge(tmp_path):
    job = write_job(tmp_path, WAVE + SHORT_EPOCHS + OFTEN + islands("de", "gwo"))
    run = tmp_path / "run"
    process = start("run", job, "--out", run, "--time", "4m")
    try:
        wait_for_progress(process, run, 200)
        for _ in range(5):
            result = skerry("report", run, "--output", "-")
            assert result.stderr == "" and "Running" in result.stdout
    finally:
        kill(process)
    assert "Interrupted" in report(run) and "the search model's values" in words_of(report(run))
    powers = [value for value, _ in tips(figure(run, "best"), "buoy").values()]
    assert 1000 * sum(powers) == pytest.approx(status(run)["best"]["objectives"]["power"], 1e-4)

    shutil.rmtree(run / "segments")
    result = skerry("report", run, "--output", "-")
    assert "a segment is missing" in result.stderr and "buoy 9" in result.stdout


def test_a_run_with_nothing_feasible_shows_how_close_it_came(tmp_path):
    run = run_of(tmp_path, small_network(tmp_path) + "min_pressure = 69.99\n" + islands("de"), 60)
    words = words_of(report(run))
    assert "No design is feasible" in words and "short of its minimum pressure" in words
    assert "violation" in figure(run, "history").itertext()


def test_an_export_follows_its_files_extension(sphere, tmp_path):
    skerry("export", sphere, "best", "--output", tmp_path / "best.JSON")
    assert json.loads((tmp_path / "best.JSON").read_text())["feasible"]


def test_a_problem_with_no_drawing_gets_a_table(sphere):
    words = words_of(report(sphere))
    for row in read_rows(sphere / "best.csv"):
        shown = re.search(rf" {row['variable']} +(\S+)", words)[1]
        assert float(shown) == pytest.approx(float(row["value"]), rel=1e-6)
    assert (sphere / "job.toml").read_text().split("\n", 1)[1] in words
    assert "no drawing" in error_of("export", sphere, "best", "--format", "svg")
    assert "no front" in error_of("export", sphere, "front", "--format", "svg")
    assert "no such folder" in error_of("report", sphere / "absent")
    assert "this is a folder" in error_of("report", sphere, "--output", sphere)
