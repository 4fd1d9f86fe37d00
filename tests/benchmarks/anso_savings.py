"""Counts the true evaluations that ANSO and SLS-NM spend on 16 buoys: medians of five seeds.

Usage: anso_savings.py SKERRY    (needs SKERRY_DATA and h5py)
"""

import importlib
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

h5py = importlib.import_module("h5py")

EVALUATIONS = 3000
METHODS = {
    "sls-nm": 'algorithm = "sls-nm"',
    "anso": 'algorithm = "anso"',
    "anso, estimated = 2": 'algorithm = "anso"\nestimated = 2',
    "anso, estimated = 0": 'algorithm = "anso"\nestimated = 0',
}


def improvements(skerry: str, site: str, island: str, seed: int) -> list[tuple[int, float]]:
    """Evaluations so far, and kW by the search's model."""
    with tempfile.TemporaryDirectory() as name:
        job = Path(name, "anso.toml")
        job.write_text(
            f'seed = {seed}\n[problem]\ntype = "wave"\nbuoys = 16\n'
            f'climate = "$SKERRY_DATA/data/wave/climate_{site}.csv"\n'
            f"[stop]\nevaluations = {EVALUATIONS}\n[[island]]\n{island}\n"
        )
        subprocess.run([skerry, "run", job, "--out", name], check=True, capture_output=True)
        with h5py.File(Path(name, "history.h5")) as file:
            table = file["improvements"]
            rows = zip(table["evaluations"], table["objectives"][:, 0] / 1000, strict=True)
            return [row for row, off in zip(rows, table["violation"], strict=True) if off == 0]


def main(skerry: str) -> None:
    print(f"first layout: evaluations, kW; evaluations to SLS-NM's first; kW after {EVALUATIONS}")
    for site in ("perth", "sydney"):
        goal = None
        for method, island in METHODS.items():
            runs = [improvements(skerry, site, island, seed) for seed in range(1, 6)]
            spent = statistics.median(run[0][0] for run in runs)
            first = statistics.median(run[0][1] for run in runs)
            goal = goal or first
            needed = statistics.median(
                next((count for count, power in run if power >= goal), math.inf) for run in runs
            )
            last = statistics.median(run[-1][1] for run in runs)
            print(f"{site} {method}: {spent}, {first:.0f}; {needed}; {last:.0f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
