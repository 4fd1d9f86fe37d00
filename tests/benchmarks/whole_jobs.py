"""Default jobs beside what a Python user would assemble, on two cores each."""

import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from launching import REFERENCE, Bench, launch, print_table

PEER_SECONDS = 600
MOMENTS = [10, 60]  # Seconds, at which both sides are compared.


@dataclass(frozen=True)
class Contest:
    title: str
    job: str
    peer: str
    sign: int  # Turns the objective into a cost.


CONTESTS = [
    Contest("Balerma, cost", "water-balerma", "peer_balerma", 1),
    Contest("IEA37 with 64 turbines, MWh", "wind-iea37", "peer_iea37", -1),
]


def peer_trace(bench: Bench, peer: str) -> list[tuple[float, ...]]:
    """Seconds and value of each improvement by two workers. It is kept, as it takes ten minutes."""
    seconds = f"{bench.seconds(PEER_SECONDS):g}"
    kept = bench.build / f"benchmarks/{peer}-{seconds}s.txt"
    if not kept.exists():
        script = Path(__file__).with_name(f"{peer}.py")
        one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        logs = [bench.scratch / f"{peer}-{worker}" for worker in range(2)]
        workers = []
        for worker, log in enumerate(logs):
            with log.open("w") as file:
                command = [sys.executable, str(script), str(worker), seconds]
                workers.append(subprocess.Popen(command, stdout=file, env=one_thread))
        if any([process.wait() for process in workers]):
            raise SystemExit(f"{script} failed")
        kept.parent.mkdir(exist_ok=True)
        kept.write_text("".join(log.read_text() for log in logs))
    return [tuple(map(float, line.split())) for line in kept.read_text().splitlines()]


def shown(value: float | None) -> str:
    return "nothing feasible" if value is None else f"{value:,.0f}"


def rows(bench: Bench, contest: Contest) -> Iterator[list[str]]:
    trace = peer_trace(bench, contest.peer)
    job = REFERENCE / f"{contest.job}.toml"
    unlimited = "--evaluations=1000000000000"

    def peer_after(seconds: float) -> float | None:
        values = [value for spent, value in trace if spent <= seconds]
        return min(values, key=lambda value: contest.sign * value, default=None)

    for seconds in sorted({bench.seconds(moment) for moment in MOMENTS}):
        ours = launch(bench, job, f"--time={seconds}s", unlimited).value
        yield [f"After {seconds:g} s", shown(peer_after(seconds)), shown(ours)]
    seconds = bench.seconds(PEER_SECONDS)
    last = peer_after(seconds)
    if last is None:
        return
    flags = [f"--set=stop.target={last}", f"--time={seconds}s", unlimited]
    runs = [launch(bench, job, f"--seed={seed}", *flags) for seed in bench.seeds(5)]
    times = [run.seconds for run in runs]
    reached = all(run.value and contest.sign * (run.value - last) <= 0 for run in runs)
    span = f"{median(times):.1f} s ({min(times):.1f} to {max(times):.1f})"
    yield [f"After {seconds:g} s", shown(last), f"passes it in {span}" if reached else "misses it"]


def tables(bench: Bench) -> None:
    for contest in CONTESTS:
        if bench.wants(contest.job):
            print_table(contest.title, ["", "The peer", "skerry"], rows(bench, contest))
