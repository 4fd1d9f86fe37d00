"""Times `skerry report` on long histories, against h5py reading every row of them.

Usage: report.py SKERRY
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

JOB = """islands = 8
history = "objectives"
[problem]
type = "function"
name = "rastrigin"
dimensions = 10
[[island]]
algorithm = "de"
"""
# The report skips /evaluations, so the second case puts its rows in the tables that it does read.
CASES = {
    "usual epochs": ["--evaluations", "10000000"],
    "an epoch for each evaluation": [
        *("--evaluations", "700000", "--set", "migration.interval=1"),
        *("--set", "migration.topology=fully-connected"),
    ],
}
READER = """import h5py, sys
with h5py.File(sys.argv[1]) as file:
    print({name: [len(d[()]) for d in table.values()][0] for name, table in file.items()})
"""


def cost_of(*command: str | Path) -> str:
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return f"{usage.ru_utime + usage.ru_stime:.2f} s of CPU and {usage.ru_maxrss / 1e3:.0f} MB"


def measure(program: str, name: str, folder: Path) -> None:
    job, run = folder / "job.toml", folder / "run"
    job.write_text(JOB)
    subprocess.run(
        [program, "run", job, "--out", run, *CASES[name]], check=True, capture_output=True
    )
    ours = cost_of(program, "report", run)
    theirs = cost_of(sys.executable, "-c", READER, run / "history.h5")
    kilobytes = (run / "report.html").stat().st_size / 1e3
    print(f"{name}: a page of {kilobytes:.0f} kB in {ours}; h5py takes {theirs}", flush=True)


if __name__ == "__main__":
    for case in CASES:
        with tempfile.TemporaryDirectory() as scratch:
            measure(sys.argv[1], case, Path(scratch))
