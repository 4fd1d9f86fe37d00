"""Reruns the comparisons of docs/performance.md and prints its tables. `run` prepares for it."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import cluster
import forecasts
import growth
import mixed_islands
import pagmo_race
import records
import whole_jobs
from launching import REFERENCE, Bench

EFFORTS = {"smoke": 0.002, "quick": 0.05, "full": 1.0}
QUICK_SECTIONS = ["engine", "jobs", "records", "growth"]


def script(name: str, *arguments: str | Path, python: str = sys.executable) -> None:
    print(f"\n### {name}\n", flush=True)
    subprocess.run([python, Path(__file__).with_name(name), *arguments], check=True)


def models(bench: Bench) -> None:
    for name in ["wave", "wind", "water"]:
        subprocess.run([bench.build / f"{name}_benchmark", "--benchmark_repetitions=3"], check=True)
    script("engine.py", bench.program, REFERENCE / "wave-perth-49.toml", "10000")
    script("wind_peers.py", bench.build)
    script("buoy_capytaine.py", bench.build)
    script("lstm_peer.py", bench.build / "lstm_benchmark", python="/usr/bin/python3")


def searches(bench: Bench) -> None:
    scenario = Path(os.environ["SKERRY_DATA"], "data/wind/windflo/kusiak-song/ks2_3km_n30.xml")
    script("wind_fronts.py", bench.program, scenario)
    script("anso_savings.py", bench.program)


def sizes(bench: Bench) -> None:
    script("large_inputs.py", bench.program)
    script("report.py", bench.program)


def main() -> None:
    sections: dict[str, Callable[[Bench], None]] = {
        "engine": pagmo_race.tables,
        "jobs": whole_jobs.tables,
        "records": lambda bench: records.tables(bench, given.keep),
        "islands": mixed_islands.tables,
        "growth": growth.tables,
        "forecasts": forecasts.tables,
        "ranks": cluster.rank_tables,
        "histories": cluster.history_tables,
        "models": models,
        "searches": searches,
        "sizes": sizes,
    }
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("mode", choices=EFFORTS, help="quick has one seed and short budgets")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(sections)}")
    parser.add_argument("--cases", default="*", help="the rows to measure, such as 'deem-*'")
    parser.add_argument("--keep", action="store_true", help="store new bests in jobs/records")
    given = parser.parse_intermixed_args()
    if unknown := set(given.sections) - set(sections):
        parser.error(f"no section is called {', '.join(unknown)}; there are {', '.join(sections)}")
    if "SKERRY_DATA" not in os.environ:
        parser.error("set SKERRY_DATA to the folder of reference data; see docs/install.md")
    for name in given.sections or (sections if given.mode == "full" else QUICK_SECTIONS):
        with tempfile.TemporaryDirectory() as scratch:
            sections[name](
                Bench(given.build.resolve(), Path(scratch), EFFORTS[given.mode], given.cases)
            )


if __name__ == "__main__":
    main()
