"""Forecasting through the program: tuning, the stored model, and prediction."""

import csv
import io

import h5py
import numpy as np
import pytest
from harness import (
    ROOT,
    assert_same_run,
    data_folder,
    error_of,
    evaluate,
    history,
    islands,
    kill_and_resume,
    skerry,
    status,
    write_job,
)

SCADA = ROOT / "jobs/turbine/scada.csv"
LINES = SCADA.read_text().splitlines(keepends=True)
TEST_START = 3024 * 9 // 10 - 30 + 1  # Among the lines: 30 rows are absent, and there is a header.
TURBINE = f'[problem]\ntype = "forecast"\ndata = "{SCADA}"\nhorizon = "1h"\n'
SMALL = "widths = [4, 8]\nepochs = 4\n"
EVERY_INPUT = 'inputs = ["wind_speed", "power", "direction", "time_of_day"]\n'
DESIGN = "variable,value\nlayers,1\nbatch,64\nlearning_rate,0.01\noptimiser,adam\n"
DESIGN += "width_1,8\nwidth_2,8\n"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forecast")
    job = write_job(folder, TURBINE + EVERY_INPUT + "layers = 2\nwidths = [6, 12]\nepochs = 10\n")
    skerry("run", job, "--out", folder / "run", "--evaluations", 12, ranks=2)
    return folder / "run"


def predict(*arguments):
    return list(csv.DictReader(io.StringIO(skerry("predict", *arguments).stdout)))


def score(folder, text, *settings):
    return evaluate(write_job(folder, text), write_job(folder, DESIGN, "design.csv"), *settings)


def test_tuning_beats_persistence_and_the_best_design_scores_the_same_alone(run):
    best = status(run)["best"]
    assert best["metrics"]["test_rmse"] < 0.95 * best["metrics"]["test_rmse_persistence"]
    assert best["objectives"]["validation_rmse"] == history(run)["evaluations/objectives"].min()
    assert evaluate(run / "job.toml", run / "best.csv") | {"confirmed": True} == best


def test_predictions_for_the_test_part_have_the_reported_errors(run, tmp_path):
    rows = write_job(tmp_path, "".join(LINES[:1] + LINES[TEST_START - 17 :]), "new.csv")
    forecasts = predict(run, rows)
    assert [row["note"] for row in forecasts[10:12]] == ["too few rows just before", ""]
    assert forecasts[11]["forecast_time"] == LINES[TEST_START].partition(",")[0]
    ours = np.array([float(row["power"]) for row in forecasts[11:-6]])
    observed = np.array([float(line.split(",")[2]) for line in LINES[TEST_START:]])
    metrics = status(run)["best"]["metrics"]
    assert np.mean((ours - observed) ** 2) == pytest.approx(metrics["test_mse"], rel=1e-5)
    assert np.mean(abs(ours - observed)) == pytest.approx(metrics["test_mae"], rel=1e-5)
    assert np.corrcoef(ours, observed)[0, 1] == pytest.approx(metrics["test_r"], rel=1e-5)

    # The file alone is enough, and earlier rows change nothing.
    (tmp_path / "kept.h5").write_bytes((run / "model.h5").read_bytes())
    skerry("predict", tmp_path / "kept.h5", SCADA, "--output", tmp_path / "out.csv")
    whole = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert len(whole) == len(LINES) - 1 and whole[-1] == forecasts[-1]
    assert whole[400]["note"] == "an impossible value"


def test_numpy_can_run_the_stored_model_as_the_manual_describes_it(run):
    with h5py.File(run / "model.h5") as file:
        weights, widths = (file["model/network"][name][()] for name in ["weights", "widths"])
        mean, deviation = (file["model/scales"][name][()] for name in ["mean", "deviation"])
    speed, power, degrees = np.array([line.split(",")[1:] for line in LINES[-12:]], float).T
    angles = [np.radians(degrees), 2 * np.pi * np.arange(-12, 0) / 144]
    features = np.array([speed, power, *(f(angle) for angle in angles for f in [np.sin, np.cos])])
    sequence = (features.T - mean[:-1]) / deviation[:-1]
    for width in widths:
        matrix, weights = np.split(weights, [(width + sequence.shape[1] + 1) * 4 * width])
        outputs, state = [np.zeros(width)], 0
        for step in sequence:
            sums = (np.r_[outputs[-1], step, 1] @ matrix.reshape(-1, 4 * width)).reshape(4, width)
            admit, forget, _, show = 1 / (1 + np.exp(-sums))
            state = forget * state + admit * np.tanh(sums[2])
            outputs.append(show * np.tanh(state))
        sequence = np.array(outputs[1:])
    expected = power[-1] + mean[-1] + deviation[-1] * (np.r_[sequence[-1], 1] @ weights)
    assert float(predict(run, SCADA)[-1]["power"]) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("clean", ["false", "true"])
def test_the_test_part_has_no_say_in_the_model(tmp_path, clean):
    changed = [line.partition(",")[0] + ",30,-100,0\n" for line in LINES[TEST_START:]]
    other = write_job(tmp_path, "".join(LINES[:TEST_START] + changed), "other.csv")
    job = TURBINE + SMALL + f"clean = {clean}\n"
    before, after = score(tmp_path, job), score(tmp_path, job, f"data={other}")
    assert after["objectives"] == before["objectives"]
    for name, value in before["metrics"].items():
        assert (after["metrics"][name] == value) != name.startswith("test_"), name


def test_cleaning_changes_the_training_and_not_what_is_scored(tmp_path):
    raw, clean = (score(tmp_path, TURBINE + SMALL, f"clean={flag}") for flag in ["false", "true"])
    assert clean["objectives"] != raw["objectives"]
    for name in ["validation_rmse_persistence", "test_rmse_persistence", "test_rmse_ridge"]:
        assert clean["metrics"][name] == raw["metrics"][name]


def test_a_target_that_is_no_input_is_still_learnt(tmp_path):
    result = score(tmp_path, TURBINE + SMALL, "inputs=wind_speed", "horizon=10m", "epochs=20")
    assert result["metrics"]["test_rmse"] < result["metrics"]["test_rmse_ridge_inputs"]
    assert result["metrics"]["test_r"] > 0.9


def test_a_killed_run_of_every_tuner_resumes_onto_the_unbroken_one(tmp_path):
    tuners = islands("cma-es", "sade", "de", "gwo").replace('"\n', '"\npopulation = 4\n')
    keys = '[stop]\nevaluations = 100\n[migration]\ninterval = 3\n[checkpoint]\nevery = "100ms"\n'
    job = write_job(tmp_path, TURBINE + SMALL + keys + tuners + islands("grid"))
    skerry("run", job, "--out", tmp_path / "unbroken", "--set", "checkpoint.every=1h")
    kill_and_resume(job, tmp_path / "killed", 100, 1)
    assert_same_run(tmp_path / "killed", tmp_path / "unbroken")
    assert predict(tmp_path / "killed", SCADA) == predict(tmp_path / "unbroken", SCADA)


@pytest.mark.parametrize(
    ("year", "target", "horizon", "samples", "baselines"),
    [
        (2016, "wind_speed", "10m", (40826, 5015, 5068), (0.8549, 0.8434, 1.1979, 1.1898)),
        (2017, "power", "1h", (37812, 4500, 2846), (365.60, 331.12, 339.92, 310.56)),
    ],
)
def test_real_years_give_the_reference_baselines(
    tmp_path, year, target, horizon, samples, baselines
):
    data = data_folder() / f"data/forecast/nrel-ge-{year}.csv"
    job = f'[problem]\ntype = "forecast"\ndata = "{data}"\ntarget = "{target}"\n'
    metrics = score(tmp_path, f'{job}horizon = "{horizon}"\nepochs = 2\n')["metrics"]
    names = [f"{a}_rmse_{b}" for a in ["validation", "test"] for b in ["persistence", "ridge"]]
    assert [metrics[name] for name in names] == pytest.approx(baselines, rel=7e-5)
    assert metrics["test_rmse"] < metrics["test_rmse_persistence"]
    checked = skerry("check", tmp_path / "job.toml")
    assert "{} samples to train, {} to validate and {} to test".format(*samples) in checked.stdout
    flaw = "3 rows left out for a stamp off" if year == 2016 else "2 rows left out for an imposs"
    assert flaw in checked.stderr


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("horizon=15m", "must be a multiple of 'step'"),
        ("horizon=90s", "whole minutes"),
        ("widths=7.5", "must be whole numbers"),
        ("inputs=time_of_day", "something measured"),
        ("step=5m", "the training part has no sample"),
        ("max_power=0", "left out for an impossible value"),
        ("time_column=when", "no column 'when'"),
    ],
)
def test_a_job_that_cannot_work_says_why(tmp_path, setting, cause):
    assert cause in error_of("check", write_job(tmp_path, TURBINE), "--set", f"problem.{setting}")


def test_predict_explains_what_it_cannot_use(run, tmp_path):
    few = write_job(tmp_path, "".join(LINES[:9]), "few.csv")
    assert "needs 12 rows" in error_of("predict", run, few)
    assert "would overwrite" in error_of("predict", run, few, "--output", few)
    unclear = write_job(tmp_path, "".join(LINES[:20]).replace("2024-03-01", "01/03/2024"), "d.csv")
    assert "d.csv:2: '01/03/2024 00:00:00' could have its day" in error_of("predict", run, unclear)
    assert "holds no model.h5" in error_of("predict", tmp_path, SCADA)
    for other in [SCADA, run / "history.h5"]:
        assert "not a sound model" in error_of("predict", other, SCADA)
