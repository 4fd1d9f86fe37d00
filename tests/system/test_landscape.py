"""`skerry landscape`, against `skerry evaluate`."""

import math
import xml.etree.ElementTree as xml

import pytest
from harness import ROOT, SPHERE, WAVE, error_of, evaluate, read_rows, skerry, write_job

WIND = f"""[problem]
type = "wind"
turbines = 3
boundary = "circle:1200"
rose = "{ROOT}/jobs/headland/rose.csv"
turbine = "{ROOT}/jobs/headland/turbine.csv"
diameter = 150
spacing = 450
objectives = ["energy", "cable"]
"""
BUOYS = WAVE.replace("buoys = 9", "buoys = 3")


def design_file(folder, points):
    (folder / "design.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    return folder / "design.csv"


@pytest.mark.parametrize(
    ("text", "spacing", "tolerance"), [(BUOYS, 50, 1e-3), (WIND, 450, 4e-4)], ids=["wave", "wind"]
)
def test_each_cell_scores_as_the_moved_design_does(tmp_path, text, spacing, tolerance):
    job = write_job(tmp_path, text)
    points = [(0.2 * spacing, 0.2 * spacing), (2 * spacing, 0), (spacing, 2 * spacing)]
    outputs = ["--output", tmp_path / "map.csv", "--output", tmp_path / "map.svg"]
    design = design_file(tmp_path, points)
    said = skerry("landscape", job, *outputs, design, "--point", 2, "--cells", 8).stderr
    cells = read_rows(tmp_path / "map.csv")
    name = list(cells[0])[2]
    assert len(cells) == 64
    for cell in cells:
        place = (float(cell["x"]), float(cell["y"]))
        is_clear = all(math.dist(place, point) >= spacing for point in points[::2])
        assert (cell[name] != "") == (is_clear and math.hypot(*place) <= 1200)
    scored = sorted((cell for cell in cells if cell[name]), key=lambda cell: float(cell[name]))
    for cell in [scored[0], scored[len(scored) // 2], scored[-1]]:
        points[1] = (cell["x"], cell["y"])
        for objective, value in evaluate(job, design_file(tmp_path, points))["objectives"].items():
            assert float(cell[objective]) == pytest.approx(value, rel=tolerance)
    assert f"x = {float(scored[-1]['x']):.1f}, y = {float(scored[-1]['y']):.1f}" in said
    svg = xml.parse(tmp_path / "map.svg").getroot()
    assert sum(
        e.get("d").count("H") for e in svg.iter() if e.get("stroke", "") == e.get("fill")
    ) == 2 * len(scored)
    assert any(words.startswith(f"{name} (") for words in svg.itertext())


def test_a_run_folder_stands_for_its_job_and_best_design(tmp_path):
    job, run = write_job(tmp_path, BUOYS), tmp_path / "run"
    skerry("run", job, "--out", run, "--evaluations", 20)
    expected = skerry("landscape", job, run / "best.csv", "--cells", 4, "--point", 3).stdout
    assert skerry("landscape", run, "--cells", 4).stdout == expected
    assert skerry("landscape", run, run / "best.csv", "--cells", 4).stdout == expected
    assert skerry("landscape", run, "--cells", 4, "--format", "svg").stdout.startswith("<svg")
    assert "1 design" in error_of("landscape", run, "--member", 2)
    assert "fixed" in error_of("landscape", run, "--set", "problem.side=300")


def test_mistakes_are_named(tmp_path):
    job = write_job(tmp_path, BUOYS)
    design = design_file(tmp_path, [(0, 0), (100, 0), (0, 100)])
    assert "name a design" in error_of("landscape", job)
    assert "3 points" in error_of("landscape", job, design, "--point", 4)
    assert "did you mean 'power'" in error_of("landscape", job, design, "--objective", "powr")
    assert ".csv or .svg" in error_of("landscape", job, design, "--output", tmp_path / "map.png")
    assert "points on a site" in error_of("landscape", write_job(tmp_path, SPHERE), design)
