"""Compares fronts on the three objectives of Li, Özcan and John 2017.

Usage: wind_fronts.py SKERRY SCENARIO [--evaluations N] [--seeds N] [--only NAME...]

SCENARIO is ks2_3km_n30.xml. The exit status is 1 if one of the paper's methods reaches the default.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

STUDY = Path(__file__).resolve().parents[2] / "jobs/studies/wind-fronts.toml"
OURS = ["default", "pareto-moves"]

# Energy, cable in m, area in m2. The ideal is the wake-free power, 29 spacings and no area; the
# reference point is the paper's.
ENERGY_PER_KILOWATT = 15
IDEAL = f"{14630.8 * ENERGY_PER_KILOWATT},{29 * 308},0"
REFERENCE = f"{10526 * ENERGY_PER_KILOWATT},17e3,9e6"


def summary_of(given: argparse.Namespace) -> dict[tuple[str, str], dict[str, Any]]:
    """The rows of `skerry compare`'s summary, by variant and measure."""
    settings = [
        f"problem.scenario={json.dumps(str(given.scenario.resolve()))}",
        f"stop.evaluations={given.evaluations}",
        f"study.repeats={given.seeds}",
        f"study.algorithms={json.dumps(OURS)}",
        *([f"study.variants={json.dumps(given.only)}"] if given.only else []),
    ]
    with tempfile.TemporaryDirectory() as out:
        flags = [word for setting in settings for word in ["--set", setting]]
        subprocess.run([given.program, "run", str(STUDY), "--out", out, *flags], check=True)
        box = ["--ideal", IDEAL, "--reference", REFERENCE]
        tables = json.loads(
            subprocess.check_output([given.program, "compare", out, "--json", *box])
        )
    return {(row["variant"], row["measure"]): row for row in tables["summary"]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--evaluations", type=int, default=20_000)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+")
    given = parser.parse_args()

    summary = summary_of(given)
    print(
        f"Medians of {given.seeds} seeds at {given.evaluations:,} evaluations.\n\n"
        "| Islands | Hypervolume | Range | Most power, kW | Least cable, km | Least area, km² |\n"
        "|---|---|---|---|---|---|"
    )
    volumes = {name: row for (name, measure), row in summary.items() if measure == "hypervolume"}
    for name, row in volumes.items():
        energy, cable, area = (summary[name, key]["median"] for key in ("energy", "cable", "area"))
        print(
            f"| `{name}` | {row['median']:.4f} | {row['worst']:.4f} to {row['best']:.4f} "
            f"| {energy / ENERGY_PER_KILOWATT:,.0f} | {cable / 1e3:.2f} | {area / 1e6:.2f} |"
        )
    bar = volumes["default"]["median"] if "default" in volumes else math.inf
    return int(any(row["median"] >= bar for name, row in volumes.items() if name not in OURS))


if __name__ == "__main__":
    sys.exit(main())
