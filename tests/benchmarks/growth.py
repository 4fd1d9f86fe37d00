"""Time and memory of each problem's default job, at its usual size and at ten times that."""

import sys
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

import h5py
from large_inputs import JOBS, SPHERE, WAVE, water
from launching import Bench, job_file, launch, print_table

Size = tuple[str, str]  # In words, and as a job.

SQUARES = """import sys
for line in sys.stdin:
    number, *values = line.split()
    print("@result", number, sum(float(value) ** 2 for value in values), flush=True)
"""


def wave(_: Bench, times: int) -> Size:
    return f"{49 * times} buoys", WAVE.format(49 * times)


def wind(_: Bench, times: int) -> Size:
    job = f"""[problem]
type = "wind"
scenario = "$SKERRY_DATA/data/wind/iea37/cs1-2/iea37-ex64.yaml"
turbines = {64 * times}
boundary = "circle:{3000 * times**0.5:.0f}"
"""
    return f"{64 * times} turbines", job


def network(bench: Bench, times: int) -> Size:
    side = round((450 * times) ** 0.5)
    return f"{side * side:,} junctions", water(bench.scratch, side, 0.025)


def buoy(_: Bench, times: int) -> Size:
    job = f'[problem]\ntype = "buoy"\nclimate = "perth-like"\nfrequencies = {50 * times}\n'
    return f"{50 * times} frequencies", job


def forecast(bench: Bench, times: int) -> Size:
    """The example's three weeks, over and over."""
    header, *lines = (JOBS / "turbine/scada.csv").read_text().splitlines()
    rows = [
        f"{datetime.fromisoformat(stamp) + timedelta(weeks=3 * turn)},{values}"
        for turn in range(times)
        for stamp, values in (line.split(",", 1) for line in lines)
    ]
    (bench.scratch / "scada.csv").write_text("\n".join([header, *rows]))
    return f"{len(rows):,} rows", '[problem]\ntype = "forecast"\ndata = "scada.csv"\n'


def function(_: Bench, times: int) -> Size:
    return f"{30 * times} variables", SPHERE.format(30 * times)


def external(bench: Bench, times: int) -> Size:
    (bench.scratch / "squares.py").write_text(SQUARES)
    job = f"""[problem]
type = "external"
command = ["{sys.executable}", "squares.py"]
variables = ["x[{10 * times}]: real -1 to 1"]
objectives = ["minimise f"]
seconds = 0.0001
"""
    return f"{10 * times} variables", job


# The seconds of a run, enough for several evaluations at the larger size.
PROBLEMS: list[tuple[str, Callable[[Bench, int], Size], float]] = [
    ("wave", wave, 30),
    ("wind", wind, 5),
    ("water", network, 5),
    ("buoy", buoy, 3),
    ("forecast", forecast, 12),
    ("function", function, 2),
    ("external", external, 2),
]


def cells(bench: Bench, size: Size, seconds: float) -> list[str]:
    words, job = size
    run = launch(bench, job_file(bench, job), f"--time={bench.seconds(seconds)}s")
    with h5py.File(run.folder / "history.h5") as history:
        each = 1e3 * history["timing/seconds"][:].sum() / max(1, run.status["evaluations"])
    return [words, f"{each:,.0f}" if each > 100 else f"{each:.3g}", f"{run.megabytes:.0f}"]


def rows(bench: Bench) -> Iterator[list[str]]:
    for name, sized, seconds in PROBLEMS:
        if not bench.wants(name):
            continue
        usual = cells(bench, sized(bench, 1), min(seconds, 5))
        yield [f"`{name}`", *usual, *cells(bench, sized(bench, 10), seconds)]


def tables(bench: Bench) -> None:
    print_table("Growth", ["Problem", "Usual", "ms", "MB", "Ten times", "ms", "MB"], rows(bench))
