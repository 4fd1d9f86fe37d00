"""Two islands of skerry beside two of pagmo, with the same algorithm, problem and budget."""

import csv
import shutil
from dataclasses import dataclass
from statistics import median

from launching import Bench, Run, job_file, launch, output_of, print_table

EPOCH = 5000  # Evaluations of an island between migrations, on both sides.


@dataclass(frozen=True)
class Race:
    algorithm: str
    dimensions: int
    population: int
    options: str
    timed_epochs: int
    judged_epochs: int  # Few, since later both sides sit on the optimum.

    @property
    def function(self) -> str:
        return "zdt1" if self.algorithm == "nsga-ii" else "rosenbrock"


RACES = [
    Race("de", 30, 50, "adaptive = false\nweight = 0.8", 600, 10),
    Race("nsga-ii", 30, 100, "", 40, 2),
    Race("gwo", 30, 50, f"generations = {EPOCH // 50}", 100, 10),
    Race("cma-es", 30, 100, "restarts = false", 20, 10),
    Race("cma-es", 100, 20, "restarts = false", 3, 2),
]


def score(points: list[list[float]]) -> float:
    """The least value, or the area that a front dominates below (1.1, 1.1)."""
    if len(points[0]) == 1:
        return min(points)[0]
    area, ceiling = 0.0, 1.1
    for first, second in sorted(points):
        if first < 1.1 and second < ceiling:
            area += (1.1 - first) * (ceiling - second)
            ceiling = second
    return area


def pagmo(bench: Bench, race: Race, epochs: int, seed: int) -> tuple[float, float]:
    """The seconds taken, and the score."""
    sizes = [race.dimensions, race.population, EPOCH // race.population, epochs, seed]
    text = output_of(bench.build / "pagmo_peer", race.algorithm, *map(str, sizes))
    (seconds,), *points = ([*map(float, line.split())] for line in text.splitlines())
    return seconds, score(points)


def points_of(run: Run) -> list[list[float]]:
    if not (run.folder / "front.csv").exists():
        return [list(run.status["best"]["objectives"].values())]
    with (run.folder / "front.csv").open() as file:
        return [[float(row["f1"]), float(row["f2"])] for row in csv.DictReader(file)]


def skerry(bench: Bench, race: Race, epochs: int, seed: int, history: str) -> tuple[float, float]:
    job = f"""seed = {seed}
history = "{history}"
{f"front = {2 * race.population}" if race.function == "zdt1" else ""}
problem = {{type = "function", name = "{race.function}", dimensions = {race.dimensions}}}
migration = {{interval = {EPOCH}, elites = 1}}
checkpoint = {{every = "1s"}}
[[island]]
algorithm = "{race.algorithm}"
count = 2
population = {race.population}
{race.options}
"""
    run = launch(bench, job_file(bench, job), f"--evaluations={2 * EPOCH * epochs}")
    result = score(points_of(run))
    shutil.rmtree(run.folder)
    return run.status["seconds"], result


def row(bench: Bench, race: Race) -> list[str]:
    """A run of one epoch tells the fixed cost, of starting and of ending, from the rest."""
    # In full even when quick, or the difference would be noise.
    more = max(1, round(race.timed_epochs * min(1, 20 * bench.effort)))

    def seconds(epochs: int, seed: int) -> list[float]:
        ours = [
            skerry(bench, race, epochs, seed, kept)[0] for kept in ["improvements", "objectives"]
        ]
        return [pagmo(bench, race, epochs, seed)[0], *ours]

    short, long = (
        [median(side) for side in zip(*(seconds(epochs, s) for s in bench.seeds(3)), strict=True)]
        for epochs in (1, 1 + more)
    )
    theirs, *ours = (1e6 * (b - a) / (2 * EPOCH * more) for a, b in zip(short, long, strict=True))
    judged = race.judged_epochs
    scores = [
        median(pagmo(bench, race, judged, seed)[1] for seed in bench.seeds(7)),
        median(skerry(bench, race, judged, seed, "improvements")[1] for seed in bench.seeds(7)),
    ]
    return [
        f"`{race.algorithm}` of {race.population}, `{race.function}` in {race.dimensions}",
        f"{theirs:.3g}",
        *(f"{each:.3g} ({each / theirs:.2f})" for each in ours),
        f"{short[1] - 2e-6 * EPOCH * ours[0]:.2f}",
        f"{2 * EPOCH * judged:,}",
        *(f"{value:.4g}" for value in scores),
    ]


def tables(bench: Bench) -> None:
    header = ["Race", "pagmo, µs", "skerry, µs", "Keeping every value", "Fixed cost, s"]
    header += ["Judged after", "pagmo's result", "skerry's"]
    rows = (row(bench, race) for race in RACES if bench.wants(race.algorithm))
    print_table("The engine beside pagmo", header, rows)
