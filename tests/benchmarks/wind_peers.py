"""Times IEA37's 64 turbines beside PyWake, and a whole run beside bare moves, on one core.

Usage: wind_peers.py BUILD_FOLDER    (needs SKERRY_DATA, py-wake, and wind_benchmark built)
"""

import json
import os
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path
from typing import Any

from launching import ROOT, output_of


def json_of(*command: str | Path) -> Any:
    return json.loads(output_of(*command))


def seconds_of(build: Path, case: str) -> float:
    with tempfile.NamedTemporaryFile() as file:
        flags = [f"--benchmark_filter=^{case}$", f"--benchmark_out={file.name}"]
        subprocess.run([build / "wind_benchmark", *flags], check=True, capture_output=True)
        return float(json.load(file)["benchmarks"][0]["real_time"]) * 1e-6


def compare_with_pywake(build: Path) -> None:
    import numpy as np  # type: ignore[import-not-found,unused-ignore]
    from py_wake.literature.iea37_case_study1 import (  # type: ignore[import-not-found,import-untyped,unused-ignore]
        IEA37CaseStudy1,
    )

    layout = Path(os.environ["SKERRY_DATA"], "reference/wind/iea37_cs1_n64.csv")
    x, y = np.loadtxt(layout, delimiter=",", skiprows=1).T
    farm = IEA37CaseStudy1(64)
    scored = json_of(
        build / "skerry", "evaluate", ROOT / "jobs/reference/wind-iea37.toml", layout, "--json"
    )
    print(f"MWh: PyWake {1000 * farm.aep(x, y):.3f}, skerry {scored['objectives']['energy']:.3f}")
    for case, work in [
        ("evaluation", lambda: farm.aep(x, y)),
        ("gradient", lambda: farm.aep_gradients(wrt_arg=["x", "y"], x=x, y=y)),
    ]:
        theirs = min(timeit.repeat(work, number=1, repeat=20))
        ours = seconds_of(build, f"iea37-64/{case}")
        print(f"{case}: PyWake {theirs:.3g} s, skerry {ours:.3g} s, {theirs / ours:.0f} times")


def compare_run_with_moves(build: Path, case: str, problem: str) -> None:
    """With no lattices, nearly every evaluation of the run is a move."""
    with tempfile.TemporaryDirectory() as folder:
        job, out = Path(folder, "job.toml"), Path(folder, "run")
        island = '[[island]]\nalgorithm = "layout-anneal"\nlattices = 0\ncount = 4\n'
        job.write_text(f'[problem]\ntype = "wind"\n{problem}{island}')
        command = [str(build / "skerry"), "run", str(job), "--out", str(out), "--time", "5s"]
        subprocess.run(command, check=True, capture_output=True)
        run = json_of(build / "skerry", "status", out, "--json")
    each = run["seconds"] / run["evaluations"]
    for kind in ("move", "repeated-move"):
        share = seconds_of(build, f"{case}/{kind}") / each
        print(f"{case}: a run takes {each:.3g} s a move, {share:.2f} of the bare {kind} rate")


if __name__ == "__main__":
    built = Path(sys.argv[1]).resolve()
    compare_with_pywake(built)
    scenario = 'scenario = "$SKERRY_DATA/data/wind/'
    compare_run_with_moves(built, "deem-100", f'model = "deem"\n{scenario}deem/s1_n100.xml"\n')
    circle = f'boundary = "circle:3000"\n{scenario}iea37/cs1-2/iea37-ex64.yaml"\n'
    compare_run_with_moves(built, "iea37-64", circle)
