"""Plots a run with Matplotlib: each island's convergence, beside the front or the best design.

Usage: plot_run.py DIR FIGURE.png    (or .pdf, .svg)
"""

import argparse
from pathlib import Path

import xarray as xr
from load_history import to_pandas, to_xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure


def axis_label(values: xr.DataArray) -> str:
    """Of one objective. A dollar sign would start Matplotlib's mathematics."""
    name, unit = values["objective"].item(), values["objective_units"].item()
    return str(f"{name} ({unit})" if unit else name).replace("$", r"\$")


def plot_convergence(axes: Axes, run: Path) -> None:
    """The best feasible value of the first objective that each island has found itself."""
    epochs = to_xarray(run, "epochs").isel(objective=0)
    for island, name in enumerate(to_pandas(run, "islands")["name"]):
        own = epochs.isel(row=epochs["island"].values == island)
        axes.step(own["evaluations"], own["best"], where="post", label=name)
    axes.set(xscale="log", xlabel="evaluations of the island", ylabel=axis_label(epochs["best"]))
    axes.legend()


def plot_best(axes: Axes, run: Path) -> None:
    """A front in its first two objectives, or a layout, or else a bar for each variable."""
    best = to_xarray(run, "best")
    names = list(best["variable"].values)
    if best.sizes["row"] == 0:
        axes.set_title("no feasible design")
    elif best.sizes["objective"] > 1:
        first, second = (best["objectives"].isel(objective=i) for i in range(2))
        axes.scatter(second, first)
        axes.set(xlabel=axis_label(second), ylabel=axis_label(first))
    elif names[:2] == ["x0", "y0"]:
        design = best["design"].isel(row=0)
        points = range(sum(f"y{i}" in names for i in range(len(names))))
        axes.scatter(*(design.sel(variable=[f"{axis}{i}" for i in points]) for axis in "xy"))
        axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    else:
        axes.bar(range(len(names)), best["design"].isel(row=0))
        axes.set(xlabel="variable", ylabel="value")


def plot_run(run: Path) -> Figure:
    figure = Figure(figsize=(11, 4.5), layout="constrained")
    plot_convergence(figure.add_subplot(1, 2, 1), run)
    plot_best(figure.add_subplot(1, 2, 2), run)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description="Plots a run's convergence and result.")
    parser.add_argument("run", type=Path, metavar="DIR")
    parser.add_argument("figure", type=Path, metavar="FIGURE")
    arguments = parser.parse_args()
    plot_run(arguments.run).savefig(arguments.figure)


if __name__ == "__main__":
    main()
