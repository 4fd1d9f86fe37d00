"""Lays out IEA37's 64 turbines as a Python user would: SciPy's SLSQP on PyWake's gradients.

Usage: peer_iea37.py WORKER SECONDS    (worker 0 starts from the case's layout, then all at random)
Prints the processor time and MWh of each best layout so far that is within 1 cm of feasible.
"""

import sys
import time
from typing import Any

import numpy as np
from py_wake.literature.iea37_case_study1 import IEA37CaseStudy1
from scipy.optimize import minimize

COUNT = 64
RADIUS = 3.0  # km, the unit of the variables, which suits SLSQP's first guess at the curvature.
SPACING = 0.26
SLACK = 1e-5
FIRST, SECOND = np.triu_indices(COUNT, 1)


def margins(layout: Any) -> Any:
    x, y = layout.reshape(2, COUNT)
    gaps = np.hypot(x[FIRST] - x[SECOND], y[FIRST] - y[SECOND])
    return np.concatenate([gaps - SPACING, RADIUS - np.hypot(x, y)])


def margin_slopes(layout: Any) -> Any:
    places = layout.reshape(2, COUNT)
    offsets = places[:, FIRST] - places[:, SECOND]
    apart, outward = offsets / np.hypot(*offsets), places / np.maximum(np.hypot(*places), 1e-9)
    slopes = np.zeros((len(FIRST) + COUNT, 2, COUNT))
    pairs, turbines = np.arange(len(FIRST)), np.arange(COUNT)
    slopes[pairs, :, FIRST], slopes[pairs, :, SECOND] = apart.T, -apart.T
    slopes[len(FIRST) + turbines, :, turbines] = -outward.T
    return slopes.reshape(-1, 2 * COUNT)


def main(worker: int, seconds: float) -> None:
    farm = IEA37CaseStudy1(COUNT)
    start, best = time.process_time(), 0.0

    def loss(layout: Any) -> float:
        nonlocal best
        gigawatt_hours = float(farm.aep(*(1000 * layout.reshape(2, COUNT))))
        spent = time.process_time() - start
        if spent > seconds:
            sys.exit(0)
        if gigawatt_hours > best and margins(layout).min() > -SLACK:
            best = gigawatt_hours
            print(spent, 1000 * best, flush=True)
        return -gigawatt_hours / 100

    def loss_slopes(layout: Any) -> Any:
        x, y = 1000 * layout.reshape(2, COUNT)
        return -10 * np.ravel(farm.aep_gradients(wrt_arg=["x", "y"], x=x, y=y))

    random = np.random.default_rng(worker)
    layout = farm.site.initial_position.T.ravel() / 1000 if worker == 0 else None
    while True:
        if layout is None:
            radii, angles = RADIUS * np.sqrt(random.random(COUNT)), 2 * np.pi * random.random(COUNT)
            layout = np.concatenate([radii * np.cos(angles), radii * np.sin(angles)])
        rules = {"type": "ineq", "fun": margins, "jac": margin_slopes}
        options = {"maxiter": 300, "ftol": 1e-6}
        minimize(loss, layout, jac=loss_slopes, method="SLSQP", constraints=rules, options=options)
        layout = None


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]))
