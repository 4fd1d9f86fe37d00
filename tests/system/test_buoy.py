"""The three-tether cylinder through the program."""

import csv

import numpy as np
import pytest
from harness import (
    OFTEN,
    ROOT,
    assert_same_run,
    error_of,
    evaluate,
    kill_and_resume,
    read_rows,
    skerry,
    status,
    write_job,
)

DENSITY, GRAVITY = 1025, 9.80665
# Height, period, heading and hours: two rows differ only by heading, and one is a calm.
SEAS = [(1.5, 8, 0, 30), (3, 11, 200, 25), (3, 11, 250, 15), (5, 14, 90, 10), (0, 0, 0, 20)]
BUOY = '[problem]\ntype = "buoy"\nclimate = "seas.csv"\n'


def write_seas(folder, seas=SEAS):
    rows = "".join(",".join(map(str, sea)) + "\n" for sea in seas)
    (folder / "seas.csv").write_text("hs_m,tp_s,direction_deg,probability\n" + rows)


def tether_lengths(radius, height, inclination, attachment):
    """Exact lengths as a function of surge, heave and pitch; the seabed is 48 m below the top."""
    out = min(radius, height / 2 * np.tan(attachment))
    down = out / np.tan(attachment)
    drop = 48 - height / 2 - down
    turns = 2 * np.pi / 3 * np.arange(3)

    def ring(distance, z):
        return np.array([distance * np.cos(turns), distance * np.sin(turns), np.full(3, z)])

    anchors = ring(out + drop * np.tan(inclination), -down - drop)

    def lengths(motion):
        c, s = np.cos(motion[2]), np.sin(motion[2])
        ends = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]]) @ ring(out, -down)
        return np.linalg.norm(ends + [[motion[0]], [0], [motion[1]]] - anchors, axis=0)

    return lengths


def slopes(function, at):
    return np.array(
        [(function(at + step) - function(at - step)) / 2e-3 for step in np.eye(3) / 1e3]
    )


def plain_model(design, rows):
    """Power and peak force from the exported coefficients, with full matrices."""
    radius, height, inclination, attachment, stiffness, damping = design
    column = {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}
    omega = column["frequency"]
    motions = ["surge", "heave", "pitch"]
    force = np.array(
        [column[f"excitation_{m}_real"] + 1j * column[f"excitation_{m}_imag"] for m in motions]
    ).T

    def matrices(kind):
        result = np.zeros((len(omega), 3, 3))
        for i, motion in enumerate(motions):
            result[:, i, i] = column[f"{kind}_{motion}"]
        result[:, 0, 2] = result[:, 2, 0] = column[f"{kind}_surge_pitch"]
        return result

    mass = 0.5 * DENSITY * np.pi * radius**2 * height
    inertia = mass * np.diag([1, 1, radius**2 / 4 + height**2 / 12])
    pretension = mass * GRAVITY / (3 * np.cos(np.radians(inclination)))
    lengths = tether_lengths(radius, height, *np.radians([inclination, attachment]))
    jacobian = slopes(lengths, np.zeros(3)).T
    restoring = pretension * slopes(lambda x: slopes(lengths, x).sum(axis=1), np.zeros(3))
    w = omega[:, None, None]
    pto = damping + 1j * stiffness / w
    impedance = matrices("damping") - 1j * w * (inertia + matrices("added_mass"))
    impedance += pto * (jacobian.T @ jacobian) + 1j * restoring / w
    x = np.linspace(-1, 1, 2001)
    levers = 2 * radius**5 * np.sqrt(1 - x**2) + 2 * radius * (height / 2) ** 4
    areas = [2 * radius * height, np.pi * radius**2, (levers * abs(x) ** 3)[1:].sum() / 1000]
    widths = np.gradient(omega) * np.r_[0.5, np.ones(len(omega) - 2), 0.5]

    power, peak = 0, 0
    for hs, tp, _, hours in SEAS[:-1]:
        shape = (2 * np.pi / (tp * omega)) ** 4
        variances = 5 / 16 * hs**2 / omega * shape * np.exp(-1.25 * shape) * widths
        speed = np.ones(3)
        for _ in range(60):
            drag = np.diag(np.sqrt(8 / np.pi) * DENSITY / 2 * speed * areas)
            velocity = np.linalg.solve(impedance + drag, force[..., None])[..., 0]
            speed = (speed + np.sqrt(variances @ abs(velocity) ** 2)) / 2
        power += hours / 100 * damping * (variances @ abs(velocity @ jacobian.T) ** 2).sum()
        for turned in (jacobian, jacobian * [-1, 1, -1]):
            forces = np.sqrt(variances @ abs(pto[:, 0] * (velocity @ turned.T)) ** 2)
            peak = max(peak, pretension + 2.58 * forces.max())
    return power, peak, mass


@pytest.mark.parametrize("design", [(12, 4, 50, 75, 1e6, 2e5), (6, 20, 25, 60, 3e5, 5e4)])
def test_power_and_cost_match_a_plain_model_with_exact_tethers(tmp_path, design):
    write_seas(tmp_path)
    keys = ["radius", "height", "tether_angle", "attachment_angle", "stiffness", "damping"]
    fixed = "".join(f"{key} = {value}\n" for key, value in zip(keys, design, strict=True))
    job = write_job(tmp_path, BUOY + fixed)
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 20)
    table = skerry("export", tmp_path / "run", "best", "--format", "coefficients").stdout
    power, peak, mass = plain_model(design, list(csv.DictReader(table.splitlines())))
    found = evaluate(job, tmp_path / "run/best.csv")["metrics"]
    assert found["power"] == pytest.approx(power, rel=1e-4)
    assert found["peak_force"] == pytest.approx(peak, rel=1e-4)
    cost = np.sqrt((mass + 0.12 * peak) / (power * 8766e-6))
    assert found["cost_of_energy"] == pytest.approx(cost, rel=1e-4)
    assert len(found["sea_power"]) == 3


def test_the_shipped_cost_job_finds_a_flat_buoy_of_middling_radius(tmp_path):
    skerry("run", ROOT / "jobs/buoy-cost.toml", "--out", tmp_path, "--evaluations", 3000)
    best = status(tmp_path)["best"]["metrics"]
    assert best["height"] < 2.1 and 7 < best["radius"] < 15
    assert best["fine_power"] == pytest.approx(best["power"], rel=2e-3)
    assert skerry("export", tmp_path, "best", "--format", "svg").stdout.count(">anchor") == 2


def test_a_killed_run_resumes_onto_the_unbroken_one(tmp_path):
    write_seas(tmp_path)
    keys = 'objectives = ["power", "cost_of_energy"]\npto = "per-sea"\nfrequencies = 20\n'
    rest = "[stop]\nevaluations = 4000\n[migration]\ninterval = 37\n"
    job = write_job(tmp_path, f'islands = 4\nhistory = "full"\n{BUOY}{keys}{rest}{OFTEN}')
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h")
    assert status(tmp_path / "unbroken")["failures"] == 0
    kill_and_resume(job, tmp_path / "killed", 4000, 3)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")
    assert len(read_rows(tmp_path / "killed/front.csv")) > 10


def test_a_climate_that_is_not_binned_is_refused(tmp_path):
    write_seas(tmp_path, [(1 + i / 1000, 9, 0, 1) for i in range(2001)])
    job = write_job(tmp_path, BUOY + "[stop]\nevaluations = 10\n")
    assert "job.toml:3: the climate" in (message := error_of("check", job))
    assert "2001 different pairs" in message
