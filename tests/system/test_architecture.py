"""The sources' #include lines against the table in docs/architecture.md."""

import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BASE = {"src/core", "src/input"}
# Beside itself and the public headers.
MAY_INCLUDE = {
    "include/skerry": set(),
    "learning": set(),
    "islands": {"learning"},
    "problems": {"learning"},
    "src/input": set(),
    "src/core": {"src/input"},
    "src/job": BASE,
    "src/storage": BASE | {"src/job"},
    "src/archipelago": BASE | {"src/job", "src/storage"},
    "src/study": BASE | {"src/job", "src/storage", "src/archipelago"},
    "src/analysis": BASE | {"src/job", "src/storage", "src/study"},
    "src/cli": BASE | {"src/job", "src/storage", "src/archipelago", "src/study", "src/analysis"},
    "src": set(),
}
INCLUDES = {
    path: re.findall(r'^\s*#\s*include\s*([<"])(.+?)[>"]', path.read_text("utf-8"), re.MULTILINE)
    for top in ["include", "learning", "islands", "problems", "src"]
    for path in sorted((ROOT / top).rglob("*.[ch]pp"))
}


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def folder_of(path):
    parts = path.parent.relative_to(ROOT).parts
    return "/".join(parts[: 2 if parts[0] in ("include", "src") else 1])


def own_headers(path):
    """The project's files that `path` includes. The nearest of a name wins."""
    bases = [*path.parents[: len(path.relative_to(ROOT).parts)]]
    bases += [ROOT / top for top in ["include", "src", "islands", "problems"]]
    for mark, name in INCLUDES[path]:
        found = [header for base in bases if (header := (base / name).resolve()) in INCLUDES]
        assert found or mark == "<", f"{name_of(path)} includes {name}, which is not in the project"
        yield from found[:1]


def test_every_folder_has_a_rule():
    assert {folder_of(path) for path in INCLUDES} == MAY_INCLUDE.keys()


def test_the_rules_allow_no_cycle():
    graphlib.TopologicalSorter(MAY_INCLUDE).prepare()


def test_includes_point_one_way():
    strays = [
        f"{name_of(path)} includes {name_of(header)}"
        for path in INCLUDES
        for header in own_headers(path)
        if folder_of(header) not in {folder_of(path), "include/skerry"}
        and folder_of(header) not in MAY_INCLUDE[folder_of(path)]
    ]
    assert strays == []


def test_public_headers_need_no_other_library():
    strays = [
        f"{name_of(path)} includes {name}"
        for path, lines in INCLUDES.items()
        for _, name in lines
        if folder_of(path) == "include/skerry" and not re.fullmatch(r"\w+|skerry/.+", name)
    ]
    assert strays == []


@pytest.mark.parametrize(
    ("headers", "owner"),
    [(r"mpi\.h|boost/mpi", "src/archipelago/post.cpp"), (r"hdf5|H5", "src/storage/h5.cpp")],
    ids=["MPI", "HDF5"],
)
def test_one_file_calls_the_library(headers, owner):
    users = [
        name_of(path)
        for path, lines in INCLUDES.items()
        if any(re.match(headers, name) for _, name in lines)
    ]
    assert users == [owner]


def test_no_two_headers_define_a_type_of_the_same_name():
    """The linker would silently take the one's inline members for the other's."""
    homes = {}
    folders = ["include", "src", "islands", "learning", "problems"]
    for path in (path for name in folders for path in (ROOT / name).rglob("*.hpp")):
        text = path.read_text()
        for found in re.finditer(r"^(?:class|struct|enum class) (\w+)(?: final)? [{:]", text, re.M):
            space = re.findall(r"^namespace ([\w:]+)", text[: found.start()], re.M)[-1]
            homes.setdefault(f"{space}::{found[1]}", set()).add(path)
    assert len(homes) > 100
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
