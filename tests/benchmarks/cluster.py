"""What many ranks and a long history cost. The ranks may outnumber the cores."""

import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import h5py
from launching import Bench, Run, job_file, launch, print_table

SPHERE = '[problem]\ntype = "function"\nname = "sphere"\ndimensions = 30\n'
SLEEPER = """import sys, time
for line in sys.stdin:
    number, *values = line.split()
    time.sleep(0.05)
    print("@result", number, sum(float(value) ** 2 for value in values))
"""
SLEEPING = f"""[problem]
type = "external"
command = ["{sys.executable}", "-S", "sleeper.py"]
variables = ["x[10]: real -1 to 1"]
objectives = ["minimise f"]
"""


@dataclass
class Timed:
    run: Run
    epochs: int
    timing: dict[str, float]


def timed(bench: Bench, job: str, ranks: int, *flags: str, out: Path | None = None) -> Timed:
    run = launch(bench, job_file(bench, job), *flags, ranks=ranks, out=out)
    with h5py.File(run.folder / "history.h5") as history:
        epochs = len(history["epochs/epoch"]) // len(history["islands/name"])
        return Timed(run, epochs, {k: float(v) for k, v in history["timing"].attrs.items()})


def gain(before: Timed, after: Timed, name: str) -> float:
    return after.timing[name] - before.timing[name]


def throughput(bench: Bench, mode: str) -> list[str]:
    (bench.scratch / "sleeper.py").write_text(SLEEPER)
    job = f'islands = 4\n{SLEEPING}[migration]\nmode = "{mode}"\n'
    evaluations = max(320, round(20480 * bench.effort))
    result = timed(bench, job, 32, f"--evaluations={evaluations}")
    ideal = evaluations * 0.05 / 32
    spans = [result.timing["wall_seconds"], result.run.seconds]
    return [mode, *(f"{100 * ideal / seconds:.1f} %" for seconds in spans)]


def coordination(bench: Bench, islands: int, ranks: int) -> list[str]:
    """Three runs tell the fixed cost, an epoch's and a checkpoint's apart."""
    job = f'islands = {islands}\nhistory = "objectives"\n{SPHERE}[migration]\ninterval = 100\n'
    epochs = max(20, 8000 // islands)
    short, long, saving = (
        timed(
            bench,
            f'{job}[checkpoint]\nevery = "{every}"\n',
            ranks,
            f"--evaluations={count * 100 * islands}",
        )
        for count, every in [(5, "1h"), (epochs, "1h"), (epochs, "0.1s")]
    )
    epoch = gain(short, long, "coordination_seconds") / (long.epochs - short.epochs)
    checkpoint = gain(long, saving, "coordination_seconds") / gain(long, saving, "checkpoints")
    costs = [f"{epoch * 1e3:.2f}", f"{checkpoint * 1e3:.0f}", f"{saving.run.megabytes:.0f}"]
    return [f"{islands:,}", str(ranks), *costs]


def rank_tables(bench: Bench) -> None:
    print_table(
        "Share of the ideal throughput",
        ["Migration", "From skerry's start", "From mpirun's"],
        (throughput(bench, mode) for mode in ["synchronous", "asynchronous"]),
    )
    sizes = [(3, 4), (15, 16), (63, 64), (250, 2), (1000, 2)]
    print_table(
        "Rank 0's processor time",
        ["Islands", "Ranks", "An epoch, ms", "A checkpoint, ms", "Peak, MB"],
        (coordination(bench, *size) for size in sizes),
    )


def history_rows(bench: Bench) -> Iterator[list[str]]:
    job = f'islands = 4\nhistory = "full"\n{SPHERE}[stop]\nevaluations = 1e12\n'
    job += '[checkpoint]\nevery = "1s"\n[[island]]\nalgorithm = "de"\n'
    folder = bench.scratch / "run"
    rows = 0
    for size, step in [(1e6 * bench.effort, "1s"), (1e7 * bench.effort, "10s")]:
        peak = 0.0
        while rows < size:
            run = timed(bench, job, 1, f"--time={step}", out=folder).run
            rows, peak = run.status["evaluations"], max(peak, run.megabytes)
        os.sync()
        # With no time to search, a launch resumes, saves and ends.
        resumes = [timed(bench, job, 1, "--time=1ms", out=folder) for _ in range(5)]
        first, last = resumes[0], resumes[-1]
        files = [path.stat().st_size for path in (folder / "segments").iterdir()]
        yield [
            f"{rows:,}",
            f"{sum(files) / 1e6:,.0f}",
            str(len(files)),
            f"{1e3 * gain(first, last, 'storage_seconds') / gain(first, last, 'checkpoints'):.0f}",
            f"{min(each.run.seconds for each in resumes):.2f}",
            f"{peak:.0f}",
        ]
    shutil.rmtree(folder)


def history_tables(bench: Bench) -> None:
    header = ["Rows", "MB", "Files", "A checkpoint, ms", "Resuming and stopping, s", "Peak, MB"]
    print_table("Long histories", header, history_rows(bench))
