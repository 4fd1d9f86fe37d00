"""Measures how a wave run scales from one rank to two, and the engine's share of its time.

Usage: engine.py SKERRY JOB EVALUATIONS
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import h5py  # type: ignore[import-untyped,import-not-found,unused-ignore]


def measure(program: str, job: str, evaluations: int, ranks: int) -> float:
    """Prints one run's figures, and returns its evaluations a second."""
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--out", folder, "--evaluations", str(evaluations), "--set", "history=full"]
        command = ["mpirun", "-n", str(ranks), program, "run", job, *flags]
        subprocess.run(command, check=True, capture_output=True)
        with h5py.File(Path(folder) / "history.h5") as history:
            timing = history["timing"]
            wall = float(timing.attrs["wall_seconds"] - timing.attrs["confirm_seconds"])
            storing = float(timing.attrs["storage_seconds"]) / wall
            searching = float(timing["seconds"][:].sum()) / ranks / wall
    print(
        f"{ranks} ranks: {evaluations / wall:.0f} evaluations/s; outside the algorithms and model "
        f"{1 - searching:.2%} of all ranks' time; rank 0 stores for {storing:.2%} of its own"
    )
    return evaluations / wall


if __name__ == "__main__":
    one, two = (measure(sys.argv[1], sys.argv[2], int(sys.argv[3]), ranks) for ranks in (1, 2))
    print(f"two ranks : one = {two / one:.2f}")
