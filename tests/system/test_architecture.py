"""The sources against the rules in docs/architecture.md and CONTRIBUTING.md."""

import graphlib
import re
from fnmatch import fnmatch

import pytest
from harness import ROOT, listed_algorithms

# Each of these may include those before it.
ENGINE = ["input", "core", "job", "storage", "archipelago", "study", "statistics", "report", "cli"]
# What a folder may include beside itself and the public headers. The first match holds.
MAY_INCLUDE = {
    "include/skerry": [],
    "src": [],
    "src/learning": [],
    **{f"src/{name}": [f"src/{below}" for below in ENGINE[:i]] for i, name in enumerate(ENGINE)},
    "islands": [],
    "islands/parts": [],
    "islands/general/*": ["islands", "islands/parts", "islands/general/*"],
    "islands/layout/*": ["islands*", "src/learning"],
    "problems": ["problems/*"],
    "problems/sea": [],
    "problems/buoy": ["problems/sea"],
    "problems/external": [],
    "problems/forecast": ["src/learning"],
    "problems/function": [],
    "problems/water*": ["problems/water*"],
    "problems/wave*": ["problems/wave*", "problems/sea"],
    "problems/wind*": ["problems/wind*"],
}
TOPS = ["include", "islands", "problems", "src"]
TEXTS = {
    path: path.read_text("utf-8") for top in TOPS for path in sorted((ROOT / top).rglob("*.[ch]pp"))
}
INCLUDES = {
    path: re.findall(r'^\s*#\s*include\s*([<"])(.+?)[>"]', text, re.MULTILINE)
    for path, text in TEXTS.items()
}


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def folder_of(path):
    return name_of(path.parent)


def own_headers(path):
    """The project's files that `path` includes, each of which is named from its top folder."""
    for mark, name in INCLUDES[path]:
        found = [header for top in TOPS if (header := ROOT / top / name) in TEXTS]
        assert len(found) == (mark == '"'), f"{name_of(path)} includes {name}"
        yield from found


def may_include(folder, other):
    allowed = next(rule for pattern, rule in MAY_INCLUDE.items() if fnmatch(folder, pattern))
    return any(fnmatch(other, pattern) for pattern in [folder, "include/skerry", *allowed])


def test_every_folder_has_a_rule_and_every_rule_a_folder():
    folders = {folder_of(path) for path in TEXTS}
    assert [name for name in folders if not any(fnmatch(name, rule) for rule in MAY_INCLUDE)] == []
    assert [rule for rule in MAY_INCLUDE if not any(fnmatch(name, rule) for name in folders)] == []


@pytest.mark.parametrize(
    ("folder", "other"),
    [
        ("islands/general/cma", "islands/layout/farm"),
        ("islands/parts", "islands/general/cma"),
        ("islands/layout/farm", "problems/wave"),
        ("problems/buoy", "problems/wave/model"),
        ("problems/wind/model", "problems/wave/model"),
        ("problems/forecast", "src/job"),
        ("src/statistics", "src/report"),
    ],
)
def test_the_rules_forbid(folder, other):
    assert not may_include(folder, other)


def test_includes_keep_to_the_rules():
    strays = [
        f"{name_of(path)} includes {name_of(header)}"
        for path in TEXTS
        for header in own_headers(path)
        if not may_include(folder_of(path), folder_of(header))
    ]
    assert strays == []


def test_no_folders_include_each_other_in_a_cycle():
    graph = {folder_of(path): set() for path in TEXTS}
    for path in TEXTS:
        graph[folder_of(path)] |= set(map(folder_of, own_headers(path))) - {folder_of(path)}
    assert "islands/general/cma" in graph["islands/layout/gecco2015"]
    graphlib.TopologicalSorter(graph).prepare()


def test_an_algorithm_is_in_a_file_that_its_name_leads_to():
    def leads_to(name, stem):
        """They share a word, as `improved-de` and de.cpp do, or the name abbreviates the file's."""
        words = stem.split("_")
        initials = "".join(word[0] for word in words)
        shared = set(name.split("-")) & set(words)
        return shared or name.endswith(stem) or (len(initials) > 1 and name.startswith(initials))

    def homes(name):
        # A family's names may be put together from a prefix.
        prefixes = [name[: found.end()] for found in re.finditer("-", name)]
        spellings = [f'"{name}",', *(f'"{prefix}" +' for prefix in prefixes)]
        return [
            path.stem
            for path, text in TEXTS.items()
            if re.search(r"_entr(y|ies)\(\) \{", text) and any(word in text for word in spellings)
        ]

    names = listed_algorithms()
    assert len(names) >= 96
    assert [name for name in names if not any(leads_to(name, stem) for stem in homes(name))] == []


def test_problem_grows_only_by_accessors_to_small_interfaces():
    members = re.findall(r"virtual (.+?)\(", TEXTS[ROOT / "include/skerry/problem.hpp"])
    others = [member for member in members if not re.search(r"~|\* |unique_ptr", member)]
    assert len(others) == 23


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
    [(r"mpi\.h|boost/mpi", "src/archipelago/messenger.cpp"), (r"hdf5|H5", "src/storage/h5.cpp")],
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
    for path, text in ((path, text) for path, text in TEXTS.items() if path.suffix == ".hpp"):
        for found in re.finditer(r"^(?:class|struct|enum class) (\w+)(?: final)? [{:]", text, re.M):
            space = re.findall(r"^namespace ([\w:]+)", text[: found.start()], re.M)[-1]
            homes.setdefault(f"{space}::{found[1]}", set()).add(path)
    assert len(homes) > 100
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
