"""Compares the cylinder's coefficients and their cost with Capytaine's, on one core.

Usage: buoy_capytaine.py BUILD_FOLDER [SECTORS]...    (needs capytaine 3, and buoy_benchmark built)

SECTORS, multiples of 12, set the meshes: by default 48 and 156. Near a resonance of the water over
the cylinder, Capytaine converges too unevenly to extrapolate, so the reference is simply the last
mesh. Both codes are timed after their one-off tables are built.
"""

import csv
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import capytaine  # type: ignore[import-not-found,import-untyped,unused-ignore]
import numpy as np  # type: ignore[import-not-found,unused-ignore]

DEPTH, SUBMERGENCE, DENSITY, GRAVITY = 50.0, 2.0, 1025.0, 9.80665
CYLINDERS = [(5.0, 5.0), (12.5, 2.0), (20.0, 30.0)]  # Radius and height, m.
FREQUENCIES = [0.4, 0.6, 0.9, 1.3]  # rad/s
MOTIONS = ["surge", "heave", "pitch"]

# By the name of a coefficient, its value at each frequency.
Coefficients = dict[str, Any]


def hull(radius: float, height: float, sectors: int) -> Any:
    """Panels shrink towards the edges, where the flow is singular."""

    def shares(length: float) -> Any:
        panels = sectors // 12 * max(2, round(6 * length / (2 * radius + height)))
        return (1 - np.cos(np.linspace(0, np.pi, panels + 1))) / 2

    bottom = -SUBMERGENCE - height
    profile = [(radius * share, bottom) for share in shares(radius)]
    profile += [(radius, bottom + height * share) for share in shares(height)[1:]]
    profile += [(radius * (1 - share), -SUBMERGENCE) for share in shares(radius)[1:]]
    turns = (0, 2 * np.pi / sectors)
    vertices = [(r * np.cos(turn), r * np.sin(turn), z) for turn in turns for r, z in profile]
    n = len(profile)
    wedge = capytaine.Mesh(vertices, [(i, i + n, i + n + 1, i + 1) for i in range(n - 1)])
    dofs = capytaine.rigid_body_dofs(
        only=[motion.title() for motion in MOTIONS], rotation_center=(0, 0, bottom + height / 2)
    )
    return capytaine.FloatingBody(capytaine.RotationSymmetricMesh(wedge, sectors), dofs)


def by_capytaine(solver: Any, body: Any) -> tuple[Coefficients, float]:
    """Also the processor seconds for one frequency."""
    found: dict[str, list[complex]] = {}
    start = time.process_time()
    for omega in FREQUENCIES:
        sea = {"body": body, "omega": omega, "water_depth": DEPTH, "rho": DENSITY, "g": GRAVITY}
        waves = capytaine.DiffractionProblem(**sea)
        scattered = solver.solve(waves, keep_details=False).forces
        incident = capytaine.bem.airy_waves.froude_krylov_force(waves)
        for motion in MOTIONS:
            dof = motion.title()
            moved = solver.solve(capytaine.RadiationProblem(radiating_dof=dof, **sea))
            row = {f"excitation_{motion}": scattered[dof] + incident[dof]}
            for other in ["heave"] if motion == "heave" else ["surge", "pitch"]:
                pair = motion if other == motion else f"{motion}_{other}"
                row[f"added_mass_{pair}"] = moved.added_mass[other.title()]
                row[f"damping_{pair}"] = moved.radiation_damping[other.title()]
            for name, value in row.items():
                found.setdefault(name, []).append(value)
    seconds = (time.process_time() - start) / len(FREQUENCIES)
    return {name: np.array(values) for name, values in found.items()}, seconds


def by_skerry(build: Path, radius: float, height: float) -> tuple[Coefficients, float]:
    arguments = [str(number) for number in (radius, height, *FREQUENCIES)]
    result = subprocess.run(
        [str(build / "buoy_benchmark"), *arguments], check=True, capture_output=True, text=True
    )
    rows = list(csv.DictReader(result.stdout.splitlines()))
    found = {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}
    for motion in MOTIONS:
        name = f"excitation_{motion}"
        found[name] = found[f"{name}_real"] + 1j * found[f"{name}_imag"]
    for kind in ("added_mass", "damping"):
        found[f"{kind}_pitch_surge"] = found[f"{kind}_surge_pitch"]
    return found, float(result.stderr)


def worst_error(values: Coefficients, reference: Coefficients) -> str:
    """Coefficients pass through zero, so each is measured against its largest size."""
    error, name = max(
        (np.abs(values[name] - theirs).max() / np.abs(theirs).max(), name)
        for name, theirs in reference.items()
    )
    return f"{100 * error:.2f} % ({name})"


def compare(build: Path, solver: Any, radius: float, height: float, meshes: list[int]) -> None:
    print(f"Radius {radius:g} m, height {height:g} m: skerry's worst difference from Capytaine")
    ours, our_seconds = by_skerry(build, radius, height)
    for sectors in meshes:
        body = hull(radius, height, sectors)
        theirs, seconds = by_capytaine(solver, body)
        print(
            f"  {body.mesh.nb_faces} panels: {worst_error(ours, theirs)}; a frequency takes "
            f"{seconds:.2f} s against {1e6 * our_seconds:.0f} us, {seconds / our_seconds:.0f} times"
        )
    print(f"  Capytaine's last values, at {FREQUENCIES} rad/s:")
    for name, values in theirs.items():
        print(f"    {name}:", *(f"{value:.5g}" for value in values))


if __name__ == "__main__":
    capytaine.set_logging("ERROR")
    # The default fit of the seabed's effect is randomised.
    green = capytaine.Delhommeau(finite_depth_prony_decomposition_method="fortran")
    panel_solver = capytaine.BEMSolver(method="direct", green_function=green)
    sector_counts = [int(word) for word in sys.argv[2:]] or [48, 156]
    for cylinder in CYLINDERS:
        compare(Path(sys.argv[1]).resolve(), panel_solver, *cylinder, sector_counts)
