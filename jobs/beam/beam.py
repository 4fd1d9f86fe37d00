"""A stepped cantilever with a load at its tip, by Euler-Bernoulli theory, in N and mm.

It is the model of jobs/external-beam.toml. To try it by hand:

    echo 1 steel 1 50 200 180 150 100 | python3 beam.py
"""

import sys
from typing import NamedTuple

LENGTH = 2000.0
LOAD = 5000.0
WALL = 4.0  # Of a hollow section.


class Material(NamedTuple):
    modulus: float  # MPa
    allowed_stress: float  # MPa
    density: float  # kg/m³
    price: float  # For a kilogram; made up.


MATERIALS = {
    "timber": Material(11_000, 14, 450, 2.5),
    "aluminium": Material(69_000, 160, 2700, 4.0),
    "steel": Material(210_000, 235, 7850, 1.2),
}


def analyse(material: Material, hollow: bool, width: int, heights: list[float]) -> list[float]:
    """The cost, then the three constrained values, in the job's order."""
    step = LENGTH / len(heights)
    volume = stress = deflection = 0.0
    for i, height in enumerate(heights):
        hole_width, hole_height = (width - 2 * WALL, height - 2 * WALL) if hollow else (0.0, 0.0)
        inertia = (width * height**3 - hole_width * hole_height**3) / 12
        arm = LENGTH - i * step
        volume += (width * height - hole_width * hole_height) * step
        stress = max(stress, LOAD * arm * height / 2 / inertia)
        deflection += LOAD * (arm**3 - (arm - step) ** 3) / (3 * material.modulus * inertia)
    cost = volume * 1e-9 * material.density * material.price
    return [cost, stress / material.allowed_stress, deflection, max(heights) / width]


def main() -> None:
    for line in sys.stdin:
        number, material, hollow, width, *heights = line.split()
        values = analyse(MATERIALS[material], hollow == "1", int(width), list(map(float, heights)))
        print("@result", number, *values, flush=True)


if __name__ == "__main__":
    main()
