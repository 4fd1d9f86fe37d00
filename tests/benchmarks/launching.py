"""What the benchmarks share: starting skerry, and printing a table."""

import fnmatch
import json
import subprocess
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "jobs/reference"


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path
    effort: float  # The share of each full budget that is spent.
    cases: str = "*"  # A pattern, for the names of the rows to measure.

    @property
    def program(self) -> Path:
        return self.build / "skerry"

    def wants(self, name: str) -> bool:
        return fnmatch.fnmatch(name, self.cases)

    def seconds(self, full: float) -> float:
        """A shorter launch would go on starting and ending alone."""
        return min(full, max(3, full * self.effort))

    def seeds(self, count: int) -> range:
        return range(1, 1 + (count if self.effort == 1 else 1))


@dataclass(frozen=True)
class Run:
    folder: Path
    status: Any  # As `skerry status --json` prints it.
    seconds: float  # Of the whole command, mpirun's start included.
    megabytes: float  # The peak of the largest rank.

    @property
    def value(self) -> float | None:
        """The first objective of the best feasible design."""
        best = self.status["best"]
        return float(next(iter(best["objectives"].values()))) if best else None


def output_of(*command: str | Path) -> str:
    result = subprocess.run(command, check=False, capture_output=True, text=True)
    if result.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    return result.stdout


def problem_flags(keys: Mapping[str, object]) -> list[str]:
    return [f"--set=problem.{key}={value}" for key, value in keys.items()]


def launch(bench: Bench, job: Path, *flags: str, ranks: int = 2, out: Path | None = None) -> Run:
    """Runs the job in a new folder, or starts or continues it in `out`."""
    folder = out or bench.scratch / str(time.monotonic_ns())
    peak = bench.scratch / "peak"
    # A process that this one forked would start with its peak memory, so `time` stands between.
    meter = ["time", "--format=%M", f"--output={peak}"]
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
    command = [str(bench.program), "run", str(job), f"--out={folder}", "--resume", *flags]
    start = time.monotonic()
    output_of(*meter, *(launcher if ranks > 1 else []), *command)
    seconds = time.monotonic() - start
    status = json.loads(output_of(bench.program, "status", folder, "--json"))
    return Run(folder, status, seconds, int(peak.read_text()) / 1000)


def job_file(bench: Bench, text: str) -> Path:
    path = bench.scratch / "job.toml"
    path.write_text(text)
    return path


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
