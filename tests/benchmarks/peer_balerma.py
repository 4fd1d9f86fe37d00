"""Sizes Balerma as a Python user would: pygmo's jDE or pymoo's GA, calling the EPANET toolkit.

Usage: peer_balerma.py WORKER SECONDS    (worker 0 is pygmo, and 1 is pymoo)
Prints the processor time and cost of each feasible design that is the best so far.
"""

import csv
import os
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pygmo
from epanet import toolkit
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.ux import UX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.optimize import minimize

POPULATION = 50
LEAST_PRESSURE = 20  # m
PENALTY = 1e5  # For each metre short, summed over the junctions.


class Network:
    def __init__(self, seconds: float) -> None:
        folder = Path(os.environ["SKERRY_DATA"], "data/water")
        with (folder / "balerma_catalogue.csv").open() as file:
            rows = [[float(row["diameter"]), float(row["cost"])] for row in csv.DictReader(file)]
        self.diameters, self.prices = np.array(rows).T
        self.project = toolkit.createproject()
        toolkit.open(self.project, str(folder / "balerma.inp"), os.devnull, "")
        toolkit.openH(self.project)
        self.pipes = toolkit.getcount(self.project, toolkit.LINKCOUNT)
        nodes = toolkit.getcount(self.project, toolkit.NODECOUNT)
        self.junctions = range(1, nodes - toolkit.getcount(self.project, toolkit.TANKCOUNT) + 1)
        self.lengths = np.array(
            [toolkit.getlinkvalue(self.project, i + 1, toolkit.LENGTH) for i in range(self.pipes)]
        )
        self.sizes = np.full(self.pipes, -1)
        self.best = np.inf
        self.start, self.seconds = time.process_time(), seconds

    def first_designs(self) -> Any:
        """Mostly wide pipes, since a uniformly random design is hardly ever feasible."""
        sizes = len(self.prices)
        draws = np.random.default_rng(1).geometric(0.5, (POPULATION, self.pipes))
        return np.maximum(sizes - draws, 0)

    def cost_and_deficit(self, design: Any) -> tuple[float, float]:
        sizes = np.rint(design).astype(int)
        for i in np.flatnonzero(sizes != self.sizes).tolist():
            toolkit.setlinkvalue(self.project, i + 1, toolkit.DIAMETER, self.diameters[sizes[i]])
        self.sizes = sizes
        toolkit.initH(self.project, 0)
        toolkit.runH(self.project)
        pressures = [
            toolkit.getnodevalue(self.project, i, toolkit.PRESSURE) for i in self.junctions
        ]
        deficit = float(np.maximum(0, LEAST_PRESSURE - np.array(pressures)).sum())
        cost = float(self.lengths @ self.prices[sizes])
        spent = time.process_time() - self.start
        if spent > self.seconds:
            sys.exit(0)
        if deficit == 0 and cost < self.best:
            self.best = cost
            print(spent, cost, flush=True)
        return cost, deficit


def run_pygmo(network: Network) -> None:
    class Penalised:
        def fitness(self, design: Any) -> list[float]:
            cost, deficit = network.cost_and_deficit(design)
            return [cost + PENALTY * deficit]

        def get_bounds(self) -> tuple[list[float], list[float]]:
            return [-0.49] * network.pipes, [len(network.prices) - 0.51] * network.pipes

    members = pygmo.population(Penalised(), seed=1)
    for design in network.first_designs():
        members.push_back(design)
    pygmo.algorithm(pygmo.sade(gen=10**8, ftol=0, xtol=0, seed=1)).evolve(members)


def run_pymoo(network: Network) -> None:
    class Constrained(ElementwiseProblem):  # type: ignore[misc]
        def _evaluate(self, design: Any, out: dict[str, float]) -> None:
            out["F"], out["G"] = network.cost_and_deficit(design)

    largest = len(network.prices) - 1
    problem = Constrained(n_var=network.pipes, n_ieq_constr=1, xl=0, xu=largest, vtype=int)
    mutation = PM(prob=1, prob_var=4 / network.pipes, eta=5, vtype=float, repair=RoundingRepair())
    search = GA(POPULATION, network.first_designs(), crossover=UX(), mutation=mutation)
    minimize(problem, search, ("n_gen", 10**8), seed=1)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # EPANET warns of every negative pressure.
    [run_pygmo, run_pymoo][int(sys.argv[1])](Network(float(sys.argv[2])))
