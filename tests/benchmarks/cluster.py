"""Measures what many ranks and a long history cost. The ranks may outnumber the cores.

Usage: cluster.py SKERRY throughput|ranks|islands|history
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import h5py  # type: ignore[import-untyped,import-not-found,unused-ignore]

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
class Launch:
    seconds: float
    peak_megabytes: float  # Of the largest process, which is rank 0.
    evaluations: int
    epochs: int
    timing: dict[str, float]


def launch(program: str, folder: Path, job: str, ranks: int, *flags: str) -> Launch:
    """Starts the run in `folder`, or continues it."""
    folder.mkdir(exist_ok=True)
    (folder / "job.toml").write_text(job)
    (folder / "sleeper.py").write_text(SLEEPER)
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
    command = [program, "run", str(folder / "job.toml"), "--out", str(folder / "run"), "--resume"]
    start = time.monotonic()
    # A process that this one forked would start with its peak memory, so `time` stands between.
    meter = ["time", "--format=%M", f"--output={folder}/peak"]
    whole = [*meter, *(launcher if ranks > 1 else []), *command, *flags]
    subprocess.run(whole, check=True, capture_output=True)
    seconds = time.monotonic() - start
    with h5py.File(folder / "run/history.h5") as history:
        islands = len(history["islands/name"])
        return Launch(
            seconds,
            int((folder / "peak").read_text()) / 1000,
            int(history["epochs/evaluations"][-islands:].sum()),
            len(history["epochs/epoch"]) // islands,
            {name: float(value) for name, value in history["timing"].attrs.items()},
        )


def throughput(program: str, scratch: Path) -> None:
    for mode in ["synchronous", "asynchronous"]:
        job = f'islands = 4\n{SLEEPING}[migration]\nmode = "{mode}"\n'
        run = launch(program, scratch / mode, job, 32, "--evaluations", "10240")
        ideal = run.evaluations * 0.05 / 32
        print(
            f"{mode}: {ideal / run.timing['wall_seconds']:.1%} of ideal throughput, start-up "
            f"included; {ideal / run.seconds:.1%} with mpirun's own"
        )


def coordination(program: str, scratch: Path, islands: int, ranks: int) -> None:
    """Three runs tell the fixed cost, an epoch's and a checkpoint's apart."""
    job = f'islands = {islands}\nhistory = "objectives"\n{SPHERE}[migration]\ninterval = 100\n'
    epochs = max(20, 8000 // islands)
    short, long, saving = (
        launch(
            program,
            scratch / f"{islands}-{name}",
            f'{job}[checkpoint]\nevery = "{every}"\n',
            ranks,
            f"--evaluations={count * 100 * islands}",
        )
        for name, count, every in [("a", 5, "1h"), ("b", epochs, "1h"), ("c", epochs, "0.1s")]
    )

    def more(a: Launch, b: Launch, name: str) -> float:
        return b.timing[name] - a.timing[name]

    epoch = more(short, long, "coordination_seconds") / (long.epochs - short.epochs)
    checkpoint = more(long, saving, "coordination_seconds") / more(long, saving, "checkpoints")
    print(
        f"{islands} islands on {ranks} ranks: rank 0's processor time is {epoch * 1e3:.2f} ms an "
        f"epoch and {checkpoint * 1e3:.0f} ms a checkpoint; {saving.peak_megabytes:.0f} MB",
        flush=True,
    )


def growth(program: str, scratch: Path) -> None:
    job = f'islands = 4\nhistory = "full"\n{SPHERE}[stop]\nevaluations = 1e12\n'
    job += '[[island]]\nalgorithm = "de"\n'
    rows = 0
    for size in [1e6, 1e7]:
        peak = 0.0
        segments = scratch / "run/segments"
        while rows < size:
            flags = ["--time=1s" if rows < 1e6 else "--time=20s", "--set=checkpoint.every=1s"]
            before = launch(program, scratch, job, 1, *flags)
            rows, peak = before.evaluations, max(peak, before.peak_megabytes)
        os.sync()
        # With no time to search, a launch resumes, saves and ends.
        resumes = [launch(program, scratch, job, 1, "--time=1ms") for _ in range(5)]
        storing = resumes[-1].timing["storage_seconds"] - resumes[0].timing["storage_seconds"]
        saves = resumes[-1].timing["checkpoints"] - resumes[0].timing["checkpoints"]
        files = list(segments.iterdir())
        print(
            f"{rows} rows, {sum(path.stat().st_size for path in files) / 1e6:.0f} MB "
            f"in {len(files)} files: a checkpoint takes {storing / saves * 1e3:.0f} ms, resuming "
            f"and stopping {min(run.seconds for run in resumes):.2f} s; {peak:.0f} MB",
            flush=True,
        )


def main(program: str, what: str, scratch: Path) -> None:
    if what == "throughput":
        throughput(program, scratch)
    elif what == "ranks":
        for ranks in [4, 16, 64]:
            coordination(program, scratch, ranks - 1, ranks)
    elif what == "islands":
        for islands in [250, 1000]:
            coordination(program, scratch, islands, 2)
    elif what == "history":
        growth(program, scratch)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], sys.argv[2], Path(temporary))
