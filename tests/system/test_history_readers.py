"""history.h5 as its manual, other programs and the examples in jobs/analysis see it."""

import csv
import importlib
import importlib.util
import io
import re
import subprocess

import h5py
import numpy as np
import pytest
from harness import (
    OFTEN,
    ROOT,
    SPHERE,
    WAVE,
    finish,
    history,
    islands,
    kill,
    lacking,
    read_rows,
    skerry,
    start,
    tool,
    wait_for_progress,
    write_job,
)

EXAMPLES = ROOT / "jobs/analysis"
SIMULATOR = """history = "full"
[problem]
type = "external"
command = ["sh", "model.sh"]
variables = ["island (m): real 1 to 2", "kind: choice steel, =oak"]
objectives = ["maximise reach (m)", "minimise cost ($)"]
"""


def finished(folder, text):
    skerry("run", write_job(folder, text), "--out", folder / "run", "--evaluations", 120)
    return folder / "run"


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    text = f'history = "full"\n{WAVE}[migration]\ninterval = 20\nadapt = true\n'
    return finished(tmp_path_factory.mktemp("farm"), text + islands("de", "gwo"))


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    folder = tmp_path_factory.mktemp("front")
    (folder / "model.sh").write_text('while read -r n x y; do echo "@result $n $x $x"; done')
    return finished(folder, SIMULATOR + islands("nsga-ii"))


@pytest.fixture
def example(monkeypatch, tmp_path):
    for package in ["matplotlib", "pandas", "xarray"]:
        if not importlib.util.find_spec(package):
            lacking(f"{package} is not installed")
    monkeypatch.syspath_prepend(EXAMPLES)
    return importlib.import_module


def test_the_manual_names_every_dataset_and_attribute(farm, front):
    manual = (ROOT / "docs/files.md").read_text()
    datasets, attributes = set(), set()

    def note(path, item):
        attributes.update(item.attrs)
        if isinstance(item, h5py.Dataset):
            datasets.add(path)
            assert item.attrs["description"], path
            assert item.ndim == 1 or len(item.attrs["units"]) == item.shape[1], path

    for run in [farm, front]:
        with h5py.File(run / "history.h5") as file:
            attributes.update(file.attrs)
            file.visititems(note)
    documented = set()
    for table, text in re.findall(r"^### /(\w+)\n(.*?)(?=^#|\Z)", manual, re.M | re.S):
        for cell in re.findall(r"^\| (`.*?) \|", text, re.M):
            documented |= {f"{table}/{name}" for name in re.findall(r"`(\w+)`", cell)}
    assert documented == datasets
    assert {name for name in attributes if f"`{name}`" not in manual} == set()


@pytest.mark.parametrize(
    "table", ["evaluations", "improvements", "migrations", "epochs", "timing", "lineage"]
)
def test_an_exported_table_has_every_dataset(farm, table):
    text = skerry("export", farm, "history", "--table", table).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    with h5py.File(farm / "history.h5") as file:
        for name, dataset in file[table].items():
            shown = [
                [float(row[key]) for key in dataset.attrs.get("names", [name])] for row in rows
            ]
            np.testing.assert_array_equal(shown, dataset[()].reshape(len(rows), -1), name)


def test_an_exported_choice_is_its_label_and_no_formula(front):
    rows = csv.DictReader(io.StringIO(skerry("export", front, "history").stdout))
    stored = history(front)["evaluations/design"][:, 1]
    assert set(zip(stored, (row["kind"] for row in rows), strict=True)) == {
        (0, "steel"),
        (1, "'=oak"),
    }


def test_a_reader_outlives_the_segments_that_it_began_with(tmp_path):
    job = write_job(tmp_path, f'history = "objectives"\n{SPHERE}{OFTEN}{islands("de")}')
    run = tmp_path / "run"
    process = start("run", job, "--out", run, "--time", "4m")
    wait_for_progress(process, run, 150_000)
    kill(process)
    # It blocks on the full pipe within its first block of rows.
    reader = start("export", run, "history")
    assert reader.stdout.readline() == "epoch,island,f,violation\n"
    skerry("resume", run, "--time", "10ms")
    assert not (run / "segments").exists()
    values = [float(line.split(",")[2]) for line in reader.stdout]
    finish(reader)
    assert len(values) > 70_000
    np.testing.assert_array_equal(values, history(run)["evaluations/objectives"][: len(values), 0])


def test_h5dump_reads_a_finished_history(farm):
    command = [tool("h5dump"), "--format", "%.17g", farm / "history.h5"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert result.stderr == "" and '"gwo-1"' in result.stdout
    assert f"{history(farm)['best/objectives'][0, 0]:.17g}" in result.stdout


def test_octave_reads_a_finished_history(farm):
    script = """h = load("history.h5"); disp(h.islands.name(2, :));
        printf("%.17g\\n", h.best.objectives, h.evaluations.design(3, 7), numel(h.timing.rank));"""
    result = subprocess.run(
        [tool("octave-cli"), "--eval", script], cwd=farm, capture_output=True, text=True, check=True
    )
    name, *numbers = result.stdout.replace("\0", "").split()
    tables = history(farm)
    assert name == "gwo-1" and "HDF5" not in result.stderr
    assert list(map(float, numbers)) == [
        tables["best/objectives"][0, 0],
        tables["evaluations/design"][6, 2],
        len(tables["epochs/epoch"]),
    ]


def test_the_examples_load_every_table(example, farm, front):
    loading = example("load_history")
    for table in loading.TABLES:
        assert (
            len(loading.to_pandas(farm, table)) == loading.to_xarray(farm, table).sizes["row"] > 0
        )
    assert list(loading.to_pandas(farm, "islands")["name"]) == ["de-0", "gwo-1"]

    frame = loading.to_pandas(front, "evaluations", slice(0, None, 2))
    assert len(frame) == 60 and set(frame["kind"]) == {"steel", "=oak"}
    assert (frame["island"] == 0).all() and (frame["design.island"] == frame["reach"]).all()
    assert frame.attrs["units"]["cost"] == "$"

    reach = loading.to_xarray(front, "best")["objectives"].sel(objective="reach")
    assert list(reach) == [float(row["reach"]) for row in read_rows(front / "front.csv")]
    assert (reach["objective_units"], reach["sense"]) == ("m", "maximise")


def test_the_example_plots_a_layout_and_a_front(example, farm, front, tmp_path):
    plotting = example("plot_run")
    convergence, layout = plotting.plot_run(farm).axes
    tables = history(farm)
    assert convergence.get_ylabel() == "power (W)"
    assert [line.get_ydata()[-1] for line in convergence.lines] == list(
        tables["epochs/best"][-2:, 0]
    )
    assert (layout.collections[0].get_offsets() == tables["best/design"].reshape(-1, 2)).all()

    figure = plotting.plot_run(front)
    offsets = figure.axes[1].collections[0].get_offsets()
    assert (offsets == history(front)["best/objectives"][:, ::-1]).all()
    figure.savefig(tmp_path / "front.png")
    assert (tmp_path / "front.png").stat().st_size > 5000
