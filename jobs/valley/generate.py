"""Writes valley.inp, a made-up irrigation network of Balerma's size, to standard output."""

import math
import random

JUNCTIONS = 440
RESERVOIRS = [(500.0, 5300.0), (3000.0, 5600.0), (5600.0, 5200.0), (6200.0, 2400.0)]
LOOPS = 10

Point = tuple[float, float]


def elevation(point: Point) -> float:
    """A slope down to the south, with a valley and low hills; metres."""
    x, y = point
    return 10 + 0.014 * y + 1.2e-6 * (x - 3000) ** 2 + 4 * math.sin(x / 450) * math.cos(y / 600)


def scatter(chance: random.Random) -> list[Point]:
    points: list[Point] = []
    while len(points) < JUNCTIONS:
        point = (6000 * chance.random(), 5000 * chance.random())
        if all(math.dist(point, other) > 170 for other in points):
            points.append(point)
    return points


def lay_pipes(points: list[Point]) -> list[tuple[int, int]]:
    """Grows trees from the reservoirs, which come last, then joins points far apart on them."""
    along = dict.fromkeys(range(JUNCTIONS, len(points)), 0.0)
    route = {node: {node} for node in along}
    pipes = []
    while len(along) < len(points):
        _, old, new = min(
            (math.dist(points[a], points[b]) + 0.25 * along[a], a, b)
            for a in along
            for b in range(JUNCTIONS)
            if b not in along
        )
        along[new] = along[old] + math.dist(points[old], points[new])
        route[new] = route[old] | {new}
        pipes.append((old, new))

    near = [
        (a, b) for a in range(JUNCTIONS) for b in range(a) if math.dist(points[a], points[b]) < 300
    ]
    looped: set[int] = set()
    for _ in range(LOOPS):
        a, b = max(near, key=lambda pair: len((route[pair[0]] ^ route[pair[1]]) - looped))
        looped |= route[a] ^ route[b]
        pipes.append((a, b))
    return pipes


def main() -> None:
    points = scatter(random.Random(1)) + RESERVOIRS
    names = [f"J{i + 1}" for i in range(JUNCTIONS)] + [f"R{i + 1}" for i in range(len(RESERVOIRS))]
    print("[TITLE]\nA made-up irrigation network, written by generate.py\n\n[JUNCTIONS]")
    for name, point in zip(names[:JUNCTIONS], points, strict=False):
        print(f"{name} {elevation(point):.1f} 2.5")
    print("\n[RESERVOIRS]")
    for name in names[JUNCTIONS:]:
        print(f"{name} 122")
    print("\n[PIPES]")
    for number, (a, b) in enumerate(lay_pipes(points), 1):
        print(f"P{number} {names[a]} {names[b]} {math.dist(points[a], points[b]):.0f} 300 0.01")
    print("\n[OPTIONS]\nUnits LPS\nHeadloss D-W\n\n[COORDINATES]")
    for name, (x, y) in zip(names, points, strict=True):
        print(f"{name} {x:.0f} {y:.0f}")
    print("\n[END]")


if __name__ == "__main__":
    main()
