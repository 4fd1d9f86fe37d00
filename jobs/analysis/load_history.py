"""Loads one table of a run's history.h5 into pandas or xarray. It needs h5py, but not skerry.

Usage: load_history.py DIR [TABLE]
"""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

TABLES = ["islands", "evaluations", "improvements", "migrations", "epochs", "best", "timing"]
TABLES += ["lineage"]  # Only runs with one objective have it.


@dataclass
class Column:
    """One dataset and its attributes."""

    values: NDArray[Any]
    attributes: dict[str, Any]


def read_column(dataset: Any, rows: slice) -> Column:
    is_text = h5py.check_string_dtype(dataset.dtype)
    return Column((dataset.asstr("utf-8") if is_text else dataset)[rows], dict(dataset.attrs))


def read_table(run: Path, table: str, rows: slice = slice(None)) -> dict[str, Column]:
    """`rows` takes a part of a table that is too large for memory, such as slice(0, None, 100)."""
    for _ in range(5):
        with h5py.File(run / "history.h5") as file:
            # A live run merges segments, whose rows then read as -1. Epochs last shows any loss.
            names = sorted(file[table], key=lambda name: name == "epoch")
            columns = {name: read_column(file[table][name], rows) for name in names}
        if "epoch" not in columns or (columns["epoch"].values >= 0).all():
            return columns
    raise OSError(f"{run}: a segment of the history is missing")


def labelled(values: NDArray[Any], lines: str) -> Any:
    """A choice's labels in place of its values, if it has any."""
    pairs = [line.split("=", 1) for line in lines.split("\n") if line]
    return pd.Series(values).map({float(key): label for key, label in pairs}) if pairs else values


def to_pandas(run: Path, table: str, rows: slice = slice(None)) -> pd.DataFrame:
    """A column for each objective and variable. `frame.attrs["units"]` has their units."""
    columns = read_table(run, table, rows)
    data = {name: column.values for name, column in columns.items() if column.values.ndim == 1}
    units = {name: columns[name].attributes.get("units", "") for name in data}
    for dataset in sorted(columns.keys() - data.keys(), key=lambda name: name == "design"):
        values, attributes = columns[dataset].values, columns[dataset].attributes
        labels = attributes.get("labels", [""] * values.shape[1])
        for i, name in enumerate(attributes["names"]):
            key = f"{dataset}.{name}" if name in data else name
            data[key], units[key] = labelled(values[:, i], labels[i]), attributes["units"][i]
    frame = pd.DataFrame(data)
    frame.attrs["units"] = units
    return frame


def to_xarray(run: Path, table: str, rows: slice = slice(None)) -> xr.Dataset:
    """On the dimensions row, objective and variable, with units as coordinates of the last two."""
    result = xr.Dataset()
    for name, column in read_table(run, table, rows).items():
        attributes = column.attributes
        if column.values.ndim == 1:
            result[name] = ("row", column.values, attributes)
            continue
        across = "variable" if name == "design" else "objective"
        result.coords[across] = list(attributes.pop("names"))
        result.coords[f"{across}_units"] = (across, list(attributes.pop("units")))
        if "senses" in attributes:
            result.coords["sense"] = (across, list(attributes.pop("senses")))
        result[name] = (("row", across), column.values, attributes)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints one table of a run's history.")
    parser.add_argument("run", type=Path, metavar="DIR")
    parser.add_argument("table", nargs="?", choices=TABLES, default="improvements")
    arguments = parser.parse_args()
    print(to_pandas(arguments.run, arguments.table))
    print(to_xarray(arguments.run, arguments.table))


if __name__ == "__main__":
    main()
