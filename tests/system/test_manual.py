"""The manual's tutorials, command lines and links."""

import functools
import importlib.util
import re
import shlex
import subprocess
import sys
from urllib.parse import unquote

import pytest
from harness import PATIENCE, ROOT, evaluate, lacking, skerry, status

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES += [ROOT / "CONTRIBUTING.md", ROOT / "jobs/README.md"]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)
STEP = re.compile(
    r"(?:as `(?P<file>\S+)`:\n\n)?^```(?P<language>\w+)\n(?P<text>(?s:.*?))^```$|^    (?P<line>.+)",
    re.M,
)
FLAG = re.compile(r"(?<![\w-])--[a-z][\w-]*")

# For each part of the tutorial: the evaluations of a launch, and files that the text promises.
TUTORIALS = {
    "A wave farm": (150, ["run/best.csv", "run/report.html", "site/front.csv", "third.csv"]),
    "A wind farm": (200, ["layout.svg", "map.svg", "front.svg"]),
    "A water network": (20_000, ["sized.inp", "fire/report.html"]),
    "A buoy": (100, ["buoy.svg"]),
    "A forecast": (2, ["forecasts.csv"]),
    "Your own program": (200, ["run/best.csv"]),
}


def name_of(page):
    return str(page.relative_to(ROOT))


def sections(page):
    """The text under each second-level heading, and under "" what comes before the first."""
    first, *rest = re.split(r"^## (.*)\n", (ROOT / "docs" / page).read_text(), flags=re.M)
    return {"": first, **dict(zip(rest[::2], rest[1::2], strict=True))}


def follow(text, folder, budget, cut="islands=2"):
    """Saves the text's files and runs its commands and Python, with `budget` for each launch.

    `cut` is a further setting that shortens each run: a wave island takes a second to start.
    """
    for step in STEP.finditer(text):
        if step["file"]:
            (folder / step["file"]).write_text(step["text"])
        elif step["language"]:
            assert step["language"] == "python", f"no file is named for:\n{step[0]}"
            command = [sys.executable, "-c", step["text"]]
            subprocess.run(command, cwd=folder, check=True, timeout=PATIENCE)
        else:
            parts = re.fullmatch(r"(?:mpirun -n (\d+) )?skerry (.*)", step["line"])
            assert parts, step["line"]
            words = shlex.split(parts[2], comments=True)
            if words[0] == "run":
                words += ["--evaluations", budget, "--set", cut]
            elif words[0] == "resume":
                words += ["--evaluations", status(folder / words[1])["evaluations"] + budget]
            skerry(*words, ranks=parts[1], cwd=folder)


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The folder that a part of the tutorial leaves."""

    @functools.cache
    def folder_of(title):
        folder = tmp_path_factory.mktemp("tutorial")
        follow(sections("tutorial.md")[title], folder, TUTORIALS[title][0])
        return folder

    return folder_of


@pytest.mark.parametrize("title", [title for title in sections("tutorial.md") if title])
def test_a_tutorial_runs_as_written(followed, title):
    folder = followed(title)
    assert status(folder / "run")["best"]["feasible"] is True
    for name in TUTORIALS[title][1]:
        assert (folder / name).stat().st_size > 0
        assert not name.endswith(".svg") or "<svg" in (folder / name).read_text()


def test_every_starter_has_a_tutorial():
    kinds = re.search(r"\{(.*?)\}", skerry("init", "--help").stdout)[1].split(",")
    taught = re.findall(r"^    skerry init (\w+)", (ROOT / "docs/tutorial.md").read_text(), re.M)
    assert sorted(taught) == sorted(kinds)


def test_the_tutorials_fire_needs_dearer_pipes(followed):
    folder = followed("A water network")
    in_a_fire = evaluate("water.toml", "sized.inp", "load_cases=cases.csv", cwd=folder)
    assert not in_a_fire["feasible"] and "School" in " ".join(in_a_fire["faults"])
    assert status(folder / "fire")["best"]["objectives"]["cost"] > in_a_fire["objectives"]["cost"]


def test_the_first_study_runs_as_written(tmp_path):
    follow(sections("studies.md")[""], tmp_path, 2, cut="study.repeats=2")
    assert status(tmp_path / "study")["finished"] == 8
    assert "small de" in (tmp_path / "study.html").read_text()


def test_the_analysis_snippet_reads_the_tutorials_wave_farm(followed, monkeypatch):
    for package in ["pandas", "xarray"]:
        if not importlib.util.find_spec(package):
            lacking(f"{package} is not installed")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "jobs/analysis"))
    follow(FENCE.search(sections("analysis.md")["Python"])[0], followed("A wave farm"), 0)


@pytest.fixture(scope="module")
def flags():
    """Each command's flags, by its help."""
    listed = skerry("--help").stdout.partition("Subcommands:")[2]
    return {
        command: set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", skerry(command, "--help").stdout, re.M))
        for command in re.findall(r"^  (\w+)", listed, re.M)
    }


def command_lines(text):
    """The command and the flags of each use of skerry in a code block or a code span."""
    blocks = [code for language, code in FENCE.findall(text) if language in ("", "sh")]
    prose = FENCE.sub("", text)
    lines = re.findall(r"^    (.*(?:\n {8,}.*)*)", prose, re.M) + "".join(blocks).splitlines()
    for code in lines + re.findall(r"`([^`]+)`", prose):
        uses = re.findall(r"(?:^|\s)(?:\S*/)?skerry\s+([a-z]+)\b(?![-/.])([^#;&]*)", code)
        for command, rest in uses:
            yield command, set(FLAG.findall(rest))


def test_every_command_line_has_a_real_command_and_real_flags(flags):
    uses = [(name_of(page), *use) for page in PAGES for use in command_lines(page.read_text())]
    assert {command for _, command, _ in uses} >= flags.keys()
    assert [use for use in uses if use[1] not in flags or not use[2] <= flags[use[1]]] == []


def test_the_synopsis_has_every_command_and_flag(flags):
    synopsis = sections("commands.md")[""].split("\n\n")[1]
    assert {command: named | {"--help"} for command, named in command_lines(synopsis)} == flags


@pytest.mark.parametrize("problem", ["wave", "buoy", "wind", "water", "forecast", "function"])
def test_a_problems_page_names_every_key(problem):
    keys = re.findall(r"^    (\w+)", skerry("list", problem).stdout, re.M)
    [page] = (ROOT / "docs").glob(f"{problem}*.md")
    named = re.findall(r"`(\w+)[` ]", page.read_text())
    assert keys and set(keys) - set(named) == set()


def test_every_entry_of_jobs_has_a_line():
    named = set(re.findall(r"`([\w.-]+)/?`", (ROOT / "jobs/README.md").read_text()))
    assert {path.name for path in (ROOT / "jobs").iterdir()} - named == {"README.md"}


def test_every_public_header_has_a_line():
    named = set(re.findall(r"`(\w+\.hpp)`", sections("extending.md")["The headers"]))
    assert named == {path.name for path in (ROOT / "include/skerry").glob("*.hpp")}


def anchors(page):
    """As GitHub makes them: a repeated heading gets -1, -2 and so on."""
    found = set()
    for heading in re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.M):
        stem = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        names = [stem, *(f"{stem}-{number}" for number in range(1, len(found) + 1))]
        found.add(next(name for name in names if name not in found))
    return found


def links(page):
    """The file and the anchor of each relative link."""
    for target in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", FENCE.sub("", page.read_text())):
        path, _, anchor = unquote(target).partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_leads_to_a_file_and_a_heading():
    dead = [
        f"{name_of(page)}: {file.name}#{anchor}"
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert dead == []


def test_every_page_is_within_two_links_of_the_readme():
    near = {file for file, _ in links(ROOT / "README.md") if file.suffix == ".md"}
    reached = near | {file for page in near for file, _ in links(page)}
    assert set(PAGES[1:]) - reached == set()


def test_every_path_into_the_repository_exists():
    pattern = r"(?<![\w/.-])(?:jobs|tests|scripts|examples|cmake|src|include|\.ci)/[\w./*-]*[\w*]"
    paths = {path for page in PAGES for path in re.findall(pattern, page.read_text())}
    assert "jobs/run" in paths
    assert [path for path in paths if "NAME" not in path and not any(ROOT.glob(path))] == []
