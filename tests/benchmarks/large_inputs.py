"""Times `skerry check` on large problems, and compares its memory estimates with short runs.

Usage: large_inputs.py PROGRAM
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

JOBS = Path(__file__).resolve().parents[2] / "jobs"
WAVE = '[problem]\ntype = "wave"\nclimate = "perth-like"\nbuoys = {}\n'
NARROW_BAND = "frequencies = 3\nlowest_frequency = 0.7\nhighest_frequency = 0.9\n"
WIND = (
    '[problem]\ntype = "wind"\nturbines = {}\nboundary = "circle:50000"\ndiameter = 150\n'
    f'rose = "{JOBS}/headland/rose.csv"\nturbine = "{JOBS}/headland/turbine.csv"\n'
)
SPHERE = '[problem]\ntype = "function"\nname = "sphere"\ndimensions = {}\n'
ISLAND = '[[island]]\nalgorithm = "{}"\n'


def water(folder: Path, side: int, looped: float) -> str:
    """A job on a square of junctions, of which a share `looped` is fed from two sides."""
    chance = random.Random(1)
    lines = ["[JUNCTIONS]", *(f"j{i} 10 0.01" for i in range(side * side)), "[RESERVOIRS]", "R 100"]
    lines += ["[OPTIONS]", "Units LPS", "[PIPES]", "p R j0 10 900 120"]
    for i in range(1, side * side):
        feeds = [j for j, exists in [(i - 1, i % side), (i - side, i // side)] if exists]
        for j in feeds if chance.random() < looped else [chance.choice(feeds)]:
            lines.append(f"p{i}_{j} j{j} j{i} {chance.randint(50, 150)} 200 120")
    network = folder / f"{side}.inp"
    network.write_text("\n".join(lines))
    keys = f'network = "{network}"\ncatalogue = "{JOBS}/valley/catalogue.csv"\nmin_pressure = 20\n'
    return f'[problem]\ntype = "water"\n{keys}'


def cost(*command: str | Path) -> str:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss * 1024 / 1e6:.0f} MB"


def estimate(program: str, job: Path) -> str:
    """From the refusal under a limit that only just lets the problem be built."""
    gigabytes = 0.04
    while True:
        environment = {**os.environ, "SKERRY_MEMORY": str(gigabytes)}
        run = subprocess.run([program, "check", job], env=environment, capture_output=True)
        found = re.search(r"(\w+) needs about (\S+) (\w+)", run.stderr.decode())
        assert found, run.stderr
        if found[1] == "job":
            return f"{found[2]} {found[3]}"
        gigabytes = (float(found[2]) + 1) / 1000


def main(program: str, folder: Path) -> None:
    job = folder / "job.toml"
    town = water(folder, 296, 0.15)
    for name, text in {
        "10,000 turbines": WIND.format(10_000),
        "1,000 buoys": WAVE.format(1000),
        "100,000 pipes, 15 % of junctions on a loop": town,
        "100,000 pipes in a full grid": water(folder, 225, 1),
    }.items():
        job.write_text(text)
        print(f"check, {name}: {cost(program, 'check', job)}", flush=True)

    large = SPHERE.format(10_000)
    history = f'history = "full"\n{SPHERE.format(1000)}[migration]\ninterval = 8000\n'
    runs = {
        "de, 1,000 members of 10,000 variables": (large, "de", "population = 1000", 2100),
        "cma-es, 1,500 variables": (SPHERE.format(1500), "cma-es", "separable = false", 60),
        "full history, 8,000 designs an epoch": (history, "de", "", 9000),
        "400 buoys": (WAVE.format(400) + NARROW_BAND, "polish", "", 2),
        "100,000 pipes": (town, "anneal", "", 2),
    }
    for i, (name, (text, algorithm, keys, budget)) in enumerate(runs.items()):
        job.write_text(f"{text}[stop]\nevaluations = {budget}\n{ISLAND.format(algorithm)}{keys}")
        measured = cost(program, "run", job, "--out", folder / str(i))
        print(f"run, {name}: {measured}; estimated {estimate(program, job)}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
