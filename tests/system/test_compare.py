"""`skerry compare`, against SciPy and NumPy on values read from the runs' own files."""

import csv
import importlib
import io
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from harness import (
    AWKWARD,
    SPHERE,
    VALLEY,
    error_of,
    history,
    islands,
    lacking,
    read_rows,
    skerry,
    status,
    write_job,
)

ODD_NAME = '=1+1, <b>"λ"</b>'
QUICK = "[stop]\nevaluations = 150\n"


def compared(*arguments, **options):
    return json.loads(skerry("compare", *arguments, "--json", **options).stdout)


def rows(table, **wanted):
    return [row for row in table if all(row[key] == value for key, value in wanted.items())]


def run_study(folder, text, **options):
    skerry("run", write_job(folder, text), "--out", folder / "study", **options)
    return folder / "study"


def bests(study, **wanted):
    return [member["best"] for member in rows(status(study)["members"], **wanted)]


@pytest.fixture
def stats():
    try:
        return importlib.import_module("scipy.stats")
    except ImportError:
        return lacking("SciPy is not installed")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Nine seeds, so that the tests are approximate. The twin ties with `de` in every run."""
    text = (
        f'{SPHERE}[stop]\nevaluations = 600\n[study]\nrepeats = 9\nalgorithms = ["de", "cma-es"]\n'
        f"[[variant]]\nname = '{ODD_NAME}'\nalgorithm = \"de\"\n"
    )
    return run_study(tmp_path_factory.mktemp("compare"), text, ranks=2)


def test_the_tables_agree_with_scipy(study, stats):
    found = compared(study)
    values = {name: bests(study, variant=name) for name in ["de", "cma-es", ODD_NAME]}
    everything = np.concatenate(list(values.values()))
    ranks = stats.rankdata(list(values.values()), axis=0).mean(axis=1)
    for (name, own), rank in zip(values.items(), ranks, strict=True):
        (row,) = rows(found["summary"], variant=name)
        assert [
            row[key] for key in ["best", "mean", "median", "worst", "deviation"]
        ] == pytest.approx(
            [min(own), np.mean(own), np.median(own), max(own), np.std(own, ddof=1)], rel=1e-12
        )
        (row,) = rows(found["ranks"], variant=name)
        index = (np.mean(own) - everything.min()) / np.ptp(everything)
        assert [row["friedman_rank"], row["relative_deviation"]] == pytest.approx([rank, index])
    assert [(row["rank"], row["at_best"]) for row in found["ranks"]] == [(1, 1), (2.5, 0), (2.5, 0)]

    for row in found["tests"]:
        scipy = stats.mannwhitneyu(values[row["other"]], values[row["variant"]])
        assert [row["superiority"], row["p"]] == pytest.approx([scipy.statistic / 81, scipy.pvalue])
    assert [row["verdict"] for row in found["tests"]] == ["worse", "undecided", "better"]
    assert found["tests"][0]["holm"] == pytest.approx(3 * found["tests"][0]["p"])
    scipy = stats.friedmanchisquare(*values.values())
    (row,) = found["friedman"]
    assert [row["statistic"], row["p"]] == pytest.approx([scipy.statistic, scipy.pvalue])

    against = compared(study, "--baseline", "cma-es")["tests"]
    assert [(row["other"], row["verdict"]) for row in against] == [("cma-es", "worse")] * 2
    assert against[0]["holm"] == pytest.approx(2 * against[0]["p"])


def test_single_runs_are_grouped_by_job_and_small_samples_get_the_exact_test(study, stats):
    folders = [study / f"runs/de/seed-{seed}" for seed in [1, 2, 3, 4, 5, 1]]
    found = compared(*folders, *study.glob("runs/cma-es/seed-*"))
    assert {row["variant"]: row["runs"] for row in found["summary"]} == {"de": 5, "cma-es": 9}
    assert "repeating another's job and seed: 1 run" in found["notes"][0]
    samples = bests(study, variant="de")[:5], bests(study, variant="cma-es")
    assert found["tests"][0]["p"] == pytest.approx(
        stats.mannwhitneyu(*samples, method="exact").pvalue
    )
    assert found["friedman"][0]["blocks"] == 5


def test_names_stay_text_in_every_format(study, tmp_path):
    assert ODD_NAME in skerry("compare", study).stdout
    for name, table in compared(study).items():
        if name == "notes":
            continue
        cells = list(csv.DictReader(io.StringIO(skerry("compare", study, "--table", name).stdout)))
        assert len(cells) == len(table)
        for texts, row in zip(cells, table, strict=True):
            for key, value in row.items():
                if isinstance(value, str):
                    assert texts[key] == ("'" + value if value == ODD_NAME else value)
                else:
                    assert (float(texts[key]) if texts[key] else None) == value

    skerry("compare", study, "--output", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "<b>" not in page and not re.search(r"\b(nan|inf)\b|src=", page)
    boxes, curves = (ElementTree.fromstring(svg) for svg in re.findall(r"<svg xmlns.*</svg>", page))
    tips = [title.text for title in boxes.iterfind(".//{*}rect/{*}title")]
    lower, median, upper = np.quantile(bests(study, variant="cma-es"), [0.25, 0.5, 0.75])
    assert tips[0] == f"median {median:.7g}, quartiles {lower:.7g} and {upper:.7g}"
    heights = {
        path.find("{*}title").text: [float(y) for y in re.findall(r" ([-\d.]+)", path.get("d"))]
        for path in curves.iterfind(".//{*}path[{*}title]")
    }
    assert heights["de"] == heights[ODD_NAME] == sorted(heights["de"])
    assert heights["cma-es"][-1] > heights["de"][-1], "lower costs lie further down"


def test_problems_are_compared_only_as_blocks(study, tmp_path):
    other = SPHERE.replace("sphere", "rastrigin") + QUICK
    for name, text in {
        "a": islands("de"),
        "b": islands("cma-es"),
        "c": islands("de") + "population = 8\n",
    }.items():
        skerry("run", write_job(tmp_path, other + text), "--out", tmp_path / name)
    a, b, c = (tmp_path / name for name in "abc")
    de, cma_es = study / "runs/de/seed-1", study / "runs/cma-es/seed-1"
    assert 'problem.name is "rastrigin" here and "sphere" there' in error_of("compare", de, a)
    assert "the same two or more variants" in error_of("compare", de, cma_es, a)
    found = compared(de, cma_es, a, b)
    assert [(row["over"], row["blocks"]) for row in found["friedman"]] == [("cases", 2)]
    wins = sum(
        status(x)["best"]["objectives"]["f"] < status(y)["best"]["objectives"]["f"]
        for x, y in [(de, cma_es), (a, b)]
    )
    assert rows(found["overall"], variant="de")[0]["friedman_rank"] == 2 - wins / 2
    start = ["--set", f"initial={a}"]
    skerry("run", a / "job.toml", "--out", tmp_path / "d", *start)
    assert len(compared(a, tmp_path / "d")["summary"]) == 2, "a start is no part of the problem"
    names = {row["variant"] for row in compared(a, c)["summary"]}
    assert names == {"de (population 50)", "de (population 8)"}


def test_an_input_file_counts_by_its_contents(tmp_path):
    catalogue = Path(re.search('catalogue = "(.*)"', VALLEY)[1])
    shutil.copy(catalogue, tmp_path / "same.csv")
    (tmp_path / "other.csv").write_text(catalogue.read_text() + "2000,9999\n")
    for seed, name in enumerate([catalogue, tmp_path / "same.csv", tmp_path / "other.csv"]):
        job = write_job(
            tmp_path, VALLEY.replace(str(catalogue), str(name)) + QUICK + islands("rls")
        )
        skerry("run", job, "--out", tmp_path / str(seed), "--seed", seed)
    assert [row["runs"] for row in compared(tmp_path / "0", tmp_path / "1")["summary"]] == [2]
    assert "problem.catalogue is file" in error_of("compare", tmp_path / "0", tmp_path / "2")


def test_infeasible_runs_rank_last_and_unfinished_ones_are_counted(tmp_path):
    text = (
        f'[problem]\ntype = "awkward"\n{QUICK}[study]\nrepeats = 3\n'
        '[[variant]]\nname = "none"\nalgorithm = "de"\nproblem.least = 2\n'
        '[[variant]]\nalgorithm = "de"\n'
    )
    study = run_study(tmp_path, text, program=AWKWARD)
    shutil.rmtree(study / "runs/de/seed-3")
    found = compared(study, program=AWKWARD)
    keys = ["variant", "runs", "feasible", "unfinished"]
    assert [[row[key] for key in keys] for row in found["summary"]] == [
        ["de", 2, 2, 1],
        ["none", 3, 0, 0],
    ]
    assert found["summary"][1]["mean"] is None and found["ranks"][1]["relative_deviation"] == 1
    assert (found["tests"][0]["superiority"], found["tests"][0]["p"]) == (0, pytest.approx(0.2))
    for words in ["left out: 1 run", "problem's own keys", "nothing feasible", "so few runs"]:
        assert any(words in note for note in found["notes"]), words
    assert "2 of 3" in skerry("compare", study, program=AWKWARD).stdout
    assert "<svg" in skerry("compare", study, "--format", "html", program=AWKWARD).stdout

    skerry("resume", study, "--evaluations", 10**9, "--time", "0.2s", program=AWKWARD)
    assert "--unfinished" in error_of("compare", study, program=AWKWARD)
    assert compared(study, "--unfinished", program=AWKWARD)["summary"][0]["runs"] == 2


def test_fronts_get_their_indicators(tmp_path):
    text = (
        '[problem]\ntype = "function"\nname = "zdt1"\n[stop]\nevaluations = 400\n'
        '[study]\nrepeats = 2\nalgorithms = ["nsga-ii", "cma-es"]\n'
    )
    study = run_study(tmp_path, text)
    fronts = {
        str(path.parent): np.array(
            [[float(row["f1"]), float(row["f2"])] for row in read_rows(path)]
        )
        for path in study.glob("runs/*/*/front.csv")
    }

    def undominated(points):
        return np.array(
            [p for p in points if not ((points <= p).all(1) & (points < p).any(1)).any()]
        )

    pooled = np.vstack(list(fronts.values()))
    for flags, ideal, size in [
        ([], pooled.min(0), 1.1 * np.ptp(pooled, axis=0)),
        (["--ideal", "-1,0", "--reference", "2,12"], np.array([-1, 0]), np.array([3, 12])),
    ]:
        found = compared(*flags, study)
        target = (np.unique(undominated(pooled), axis=0) - ideal) / size
        for folder, front in fronts.items():
            ours = {row["measure"]: row["value"] for row in rows(found["runs"], folder=folder)}
            points = (front[front[:, 0].argsort()] - ideal) / size
            area = np.sum(np.diff([*points[:, 0], 1]) * (1 - points[:, 1]))
            igd = np.linalg.norm(target[:, None] - points, axis=2).min(1).mean()
            assert [ours["hypervolume"], ours["igd"], ours["f2"]] == pytest.approx(
                [area, igd, front[:, 1].min()]
            )
            assert ours["rni"] < 0.9 if "nsga-ii" in folder else ours["rni"] == 1
    assert "keeps none" in found["notes"][0]
    assert "hypervolume of all designs" in skerry("compare", study, "--format", "html").stdout
    assert "each of the 2 objectives" in error_of("compare", study, "--reference", "1")
    assert "must be worse than the ideal" in error_of("compare", study, "--reference", "1,-5")


def test_mistakes_exit_with_2(study, tmp_path):
    assert "holds no checkpoint" in error_of("compare", study, tmp_path)
    assert "did you mean 'cma-es'?" in error_of("compare", study, "--baseline", "cmaes")
    assert "did you mean 'tests'?" in error_of("compare", study, "--table", "test")
    assert "one objective" in error_of("compare", study, "--reference", "1")


def test_a_curve_follows_single_moves_within_an_epoch(tmp_path):
    problem = '[problem]\ntype = "wave"\nclimate = "perth-like"\nbuoys = 6\nfrequencies = 4\n'
    job = write_job(tmp_path, 'history = "objectives"\n' + problem + QUICK + islands("tda"))
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 100)
    page = skerry("compare", tmp_path / "run", "--format", "html").stdout
    path = re.search(r'<path d="([^"]*)"[^>]*><title>tda', page)[1]
    tables = history(tmp_path / "run")
    records = np.unique(np.maximum.accumulate(tables["evaluations/objectives"][:, 0]))
    assert len(set(re.findall(r" ([-\d.]+)", path))) > len(tables["improvements/island"])
    assert len(set(re.findall(r" ([-\d.]+)", path))) <= len(records)
