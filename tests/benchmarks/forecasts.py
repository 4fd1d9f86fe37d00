"""The tuned LSTM beside persistence and ridge, on the test part of a real turbine's year."""

from launching import REFERENCE, Bench, launch, print_table

SECONDS = 60
BASELINES = ["persistence", "ridge", "ridge_inputs"]


def row(bench: Bench, task: str) -> list[str]:
    job = REFERENCE / f"forecast-{task}.toml"
    status = launch(bench, job, f"--time={max(10, SECONDS * bench.effort)}s").status
    names = ["test_rmse", *(f"test_rmse_{baseline}" for baseline in BASELINES)]
    errors = [f"{status['best']['metrics'].get(name, float('nan')):#.4g}" for name in names]
    return [f"`{job.stem}`", str(status["evaluations"]), *errors]


def tables(bench: Bench) -> None:
    header = ["Job", "Networks", "LSTM", "Persistence", "Ridge", "Ridge on the same inputs"]
    tasks = ["wind-10m", "wind-1h", "power-10m", "power-1h"]
    print_table(
        "Forecasts, RMSE", header, (row(bench, task) for task in tasks if bench.wants(task))
    )
