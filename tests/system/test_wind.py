"""Wind farms through the program: outside values, a user's own site, and changing counts."""

import io
import json
import shutil

import numpy as np
import pytest
from harness import (
    OFTEN,
    ROOT,
    assert_kills_change_nothing,
    data_folder,
    error_of,
    evaluate,
    history,
    read_rows,
    skerry,
    status,
    write_job,
)

HEADLAND = ROOT / "jobs/wind-headland.toml"


@pytest.fixture
def headland(tmp_path):
    shutil.copytree(ROOT / "jobs/headland", tmp_path / "headland")
    return shutil.copy(HEADLAND, tmp_path)


def best_points(folder):
    text = skerry("export", folder, "best").stdout
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)


def is_inside(point, ring):
    """By the angle that the outline winds round the point, which the program does not use."""
    offsets = (np.array(ring) - point) @ [1, 1j]
    return abs(np.angle(np.roll(offsets, -1) / offsets).sum()) > np.pi


def test_every_reference_row_is_reproduced(tmp_path):
    rows = read_rows(data_folder() / "reference/wind/expected.csv")
    assert len(rows) == 39
    for row in rows:
        text = f'[problem]\ntype = "wind"\nmodel = "{row["model"]}"\n'
        text += f'scenario = "$SKERRY_DATA/{row["scenario"]}"\n'
        if boundary := row["boundary"]:
            text += f'boundary = "{"" if ":" in boundary else "$SKERRY_DATA/"}{boundary}"\n'
        layout = data_folder() / "reference/wind" / row["layout"]
        scored = evaluate(write_job(tmp_path, text), layout)
        assert scored["feasible"] == (row["feasible"].lower() in ("1", "true")), row
        for metric in ["energy", "cost_of_energy", "wake_free_ratio"]:
            if row[metric]:
                assert scored["metrics"][metric] == pytest.approx(float(row[metric]), 1e-12), row


# Kusiak and Song's first rose: Weibull(13, 2), with 80 % of the wind towards 75° to 105°.
ROSE = [0, *[0.01] * 4, 0.2, 0.6, *[0.01] * 16, 0]


def energy_of(folder, keys, points):
    job = write_job(folder, f'[problem]\ntype = "wind"\nturbines = {len(points)}\n{keys}')
    rows = "".join(f"{x},{y}\n" for x, y in points)
    return evaluate(job, write_job(folder, "x,y\n" + rows, "layout.csv"))["metrics"]["energy"]


def top_hat_energy(folder, model, points):
    angles = "".join(f'<angle c="13" k="2" omega="{share}"/>' for share in ROSE)
    site = "<Obstacles/><Parameters><Width>4000</Width><Height>4000</Height></Parameters>"
    write_job(folder, f"<WindField><Angles>{angles}</Angles>{site}</WindField>", "site.xml")
    return energy_of(folder, f'model = "{model}"\nscenario = "site.xml"\n', points)


def test_windflo_gives_a_pair_what_the_competitions_evaluator_does(tmp_path):
    # At 400 m the cone's tip reaches the upwind turbine too.
    near = top_hat_energy(tmp_path, "windflo", [(2000, 1000), (1950, 1400)])
    far = top_hat_energy(tmp_path, "windflo", [(2000, 1000), (1880, 2000)])
    assert (near, far) == pytest.approx((25163.96173906922, 27608.198755143632), rel=1e-12)


def test_deem_gives_a_pair_what_its_authors_formulas_do(tmp_path):
    def power(scale):
        speeds = np.linspace(3.5, 14, 36)
        levels = [*(1500 / (1 + 5 * np.exp(7.5 - speeds[:-1] - 0.15))), 1500]
        return -np.diff(np.exp(-((np.append(speeds, 25) / scale) ** 2))) @ levels

    # This is the lone turbine of the authors' program.
    assert sum(ROSE) * power(13) == pytest.approx(880.475060634082, rel=1e-12)
    # The pair lies along sector 6 and its opposite, and too far apart for any other to wake it.
    offset = 1000 * np.exp(1j * np.radians(97.5))
    waked = 13 * (1 - (1 - 0.2**0.5) / (1 + 0.01 * 1000 / 40) ** 2)
    expected = 2 * sum(ROSE) * power(13) - (ROSE[6] + ROSE[18]) * (power(13) - power(waked))
    pair = [(2000, 1000), (2000 + offset.real, 1000 + offset.imag)]
    assert top_hat_energy(tmp_path, "deem", pair) == pytest.approx(expected, rel=1e-12)


def test_iea37_gives_the_case_studys_first_example_its_published_energy(tmp_path):
    shares = [25, 24, 29, 36, 63, 65, 100, 122, 63, 38, 39, 83, 213, 46, 32, 22]
    rows = "".join(f"{22.5 * i},9.8,{share}\n" for i, share in enumerate(shares))
    write_job(tmp_path, "direction,speed,frequency\n" + rows, "rose.csv")
    write_job(
        tmp_path,
        "definitions:\n  rotor: {diameter: {default: 130}}\n"
        "  wind_turbine: {rated_power: {maximum: 3350000}}\n"
        "  operating_mode: {cut_in_wind_speed: {default: 4}, rated_wind_speed: {default: 9.8},\n"
        "    cut_out_wind_speed: {default: 25}}\n",
        "turbine.yaml",
    )
    rings = [650 * np.exp(0.4j * np.pi * np.arange(5)), 1300 * np.exp(0.2j * np.pi * np.arange(10))]
    points = [(place.real, place.imag) for place in np.concatenate([[0], *rings])]
    keys = 'rose = "rose.csv"\nturbine = "turbine.yaml"\nboundary = "circle:1301"\n'
    # The published layout is rounded to a tenth of a millimetre.
    assert energy_of(tmp_path, keys, points) == pytest.approx(366941.57116, rel=1e-7)


@pytest.mark.parametrize("model", ["iea37", "windflo", "deem"])
def test_a_users_layout_keeps_to_a_concave_site_and_its_zones(tmp_path, model):
    flags = ["--set", f"problem.model={model}", "--set", "problem.sector_parts=1"]
    skerry("run", HEADLAND, *flags, "--evaluations", 20_000, "--out", tmp_path, ranks=2)
    points = best_points(tmp_path)
    assert len(points) == 40
    drawn = json.loads((ROOT / "jobs/headland/boundary.geojson").read_text())
    vertices = read_rows(ROOT / "jobs/headland/exclusions.csv")
    for point in points:
        assert is_inside(point, drawn["geometry"]["coordinates"][0])
        for zone in ["marsh", "village"]:
            ring = [[float(v["x"]), float(v["y"])] for v in vertices if v["polygon"] == zone]
            assert not is_inside(point, ring)
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert apart[np.triu_indices(40, 1)].min() >= 450
    assert history(tmp_path)["improvements/objectives"].max() == pytest.approx(
        status(tmp_path)["best"]["objectives"]["energy"], rel=1e-4
    )


def test_a_westerly_wind_shelters_the_eastern_turbine_whatever_the_rows_order(tmp_path, headland):
    pair = write_job(tmp_path, "x,y\n455000,6201500\n455600,6201500\n", "pair.csv")
    scores = []
    for rows in [["270,90,9", "0,10,9"], ["N,10,9", "W,90,9"]]:
        (tmp_path / "headland/rose.csv").write_text("\n".join(["direction,frequency,speed", *rows]))
        scores.append(evaluate(headland, pair, "turbines=2", "sector_parts=1"))
    west, east = scores[0]["metrics"]["turbine_energy"]
    assert east < 0.7 * west
    assert scores[0] == scores[1]


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("exclusions.csv", "x,y\n8.1,55.2\n8.3,55.2\n8.2,55.4\n", 2, "look like degrees"),
        ("exclusions.csv", "x,y\n0,0\n900,900\n900,0\n0,900\n", 2, "crosses itself"),
        ("rose.csv", "direction,frequency,speed\n0,1,9\n360,1,9\n", 3, "repeats the direction"),
        ("turbine.csv", "speed,power_kw,ct\n4,0.3,0.8\n12,5,0.5\n", 1, "power_mw"),
    ],
)
def test_a_bad_site_file_gets_one_error(tmp_path, headland, name, text, line, cause):
    (tmp_path / "headland" / name).write_text(text)
    error = error_of("check", headland)
    assert f"{name}:{line}: " in error and cause in error


def test_hub_heights_are_chosen_and_written_with_the_layout(tmp_path):
    keys = ["model=deem", "sector_parts=1", "hub_heights=90,140", "roughness=0.1", "rose_height=90"]
    flags = [word for key in keys for word in ["--set", f"problem.{key}"]]
    skerry("run", HEADLAND, *flags, "--evaluations", 40_000, "--out", tmp_path)
    # The wind is stronger higher up, and height costs nothing.
    assert np.median(best_points(tmp_path)[:, 2]) == 140
    scored = evaluate(HEADLAND, tmp_path / "best.csv", *keys)
    assert scored["metrics"] == status(tmp_path)["best"]["metrics"]


def test_a_count_that_cannot_fit_is_refused():
    assert "400 turbines do not fit" in error_of("check", HEADLAND, "--set", "problem.turbines=400")


def free_count_job(folder):
    text = HEADLAND.read_text().replace("= 40", '= "free"').replace("sector_parts = 6", "#")
    keys = 'model = "windflo"\nobjectives = ["cost_of_energy"]\n[stop]\nevaluations = 1e12\n'
    return write_job(folder, text.partition("[stop]")[0] + keys + OFTEN)


def test_a_small_budget_with_a_free_count_is_not_split(tmp_path, headland):
    def islands_of(name, budget, *flags):
        flags += ("--evaluations", budget, "--time", "1s")
        skerry("run", job, "--out", tmp_path / name, "--resume", *flags)
        return len(status(tmp_path / name)["islands"])

    job = free_count_job(tmp_path)
    assert "--set islands=N" in skerry("check", job, "--set", "stop.evaluations=500").stderr
    assert islands_of("small", 500) == 1
    assert islands_of("larger", 7000) == 2
    assert islands_of("asked", 500, "--set", "islands=4") == 4
    # A stored run keeps its count, whatever its budget becomes.
    assert islands_of("small", 7000) == 1
    assert islands_of("asked", 600) == 4


def test_a_study_whose_default_count_has_changed_is_the_same_study(tmp_path, headland):
    flags = ["run", free_count_job(tmp_path), "--out", tmp_path / "study", "--resume"]
    flags += ["--set", "study.repeats=1"]
    skerry(*flags, "--evaluations", 100)
    skerry(*flags, "--evaluations", 6000, "--time", "1s", "--set", "migration.mode=synchronous")
    (run,) = (tmp_path / "study").rglob("seed-1")
    assert len(status(run)["islands"]) == 1


def test_a_killed_run_with_a_changing_count_resumes_onto_the_unbroken_one(tmp_path, headland):
    job = free_count_job(tmp_path)
    assert_kills_change_nothing(job, tmp_path, 4, 50_000)
    designs = history(tmp_path / "unbroken")["improvements/design"]
    assert len(set(np.isfinite(designs).sum(axis=1))) > 1


@pytest.mark.parametrize("job", sorted(ROOT.glob("jobs/reference/wind-*")), ids=lambda p: p.stem)
def test_a_reference_jobs_best_scores_the_same_from_its_file(tmp_path, job):
    data_folder()
    skerry("run", job, "--evaluations", 2000, "--out", tmp_path, ranks=2)
    scored = evaluate(job, tmp_path / "best.csv")
    assert scored["feasible"]
    assert scored["objectives"] == status(tmp_path)["best"]["objectives"]
