"""skerry outside its checkout: installed, packaged, cloned, and as a library."""

import json
import math
import os
import pty
import re
import select
import shutil
import subprocess
import time

import pytest
from harness import (
    BUILD,
    ENVIRONMENT,
    PATIENCE,
    ROOT,
    assert_same_run,
    lacking,
    listed_algorithms,
    skerry,
    status,
    tool,
)

MAIN_JOB = "share/skerry/jobs/wave-perth-49-fitted.toml"


def output_of(*command, env=None, **options):
    result = subprocess.run(
        list(map(str, command)),
        env={**os.environ, **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        **options,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def cache_of(build):
    text = (build / "CMakeCache.txt").read_text()
    return dict(re.findall(r"^(\w+):\w+=(.*)", text, re.MULTILINE))


def version():
    return skerry("--version").stdout.split()[1]


def assert_main_job_ran(folder):
    best = status(folder)["best"]
    assert best["feasible"] and best["confirmed"] and len(best["metrics"]["buoy_power"]) == 49


def assert_tank_works(program, job, folder):
    """The example's problem and algorithm are listed, run on ranks, and resume exactly."""
    assert "decades = 6" in skerry("list", "climber", program=program).stdout
    assert "Usage: tank run" in skerry("run", "--help", program=program).stdout
    whole, split = folder / "whole", folder / "split"
    skerry("run", job, "--out", whole, program=program)
    skerry("run", job, "--out", split, "--evaluations", 3500, program=program, ranks=3)
    skerry("resume", split, "--evaluations", 40_000, program=program, ranks=2)
    assert_same_run(split, whole)
    result = status(split)
    least = 3 * (2 * math.pi * 500**2) ** (1 / 3)
    assert result["best"]["objectives"]["area"] == pytest.approx(least, rel=1e-6)
    assert result["islands"][0]["algorithm"] == "climber"
    assert result["islands"][0]["migrants_accepted"] > 0


@pytest.fixture(scope="module")
def like_ours(tmp_path_factory):
    """An environment in which CMake uses the tools and flags of the build under test."""
    ours = cache_of(BUILD)
    names = ["CMAKE_CXX_COMPILER", "CMAKE_CXX_COMPILER_LAUNCHER", "CMAKE_CXX_FLAGS"]
    names += ["CMAKE_EXE_LINKER_FLAGS", "CMAKE_PREFIX_PATH", "SKERRY_WERROR"]
    lines = [f'set({name} [[{ours[name]}]] CACHE STRING "")\n' for name in names if name in ours]
    file = tmp_path_factory.mktemp("tools") / "tools.cmake"
    file.write_text("".join(lines))
    return {"CMAKE_TOOLCHAIN_FILE": str(file), "CMAKE_GENERATOR": ours["CMAKE_GENERATOR"]}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installed tree that has since been moved."""
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_the_installed_program_runs_the_main_job(prefix, tmp_path):
    arguments = ["run", prefix / MAIN_JOB, "--evaluations", 100]
    skerry(*arguments, program=prefix / "bin/skerry", ranks=2, cwd=tmp_path)
    assert_main_job_ran(tmp_path / "run")


def test_the_installed_manual_has_every_page_that_its_readme_names(prefix):
    manual = prefix / "share/doc/skerry"
    pages = re.findall(r"\]\((docs/[^)#]+)", (manual / "README.md").read_text())
    assert pages and [page for page in pages if not (manual / page).exists()] == []
    assert f"\nversion: {version()}\n" in (manual / "CITATION.cff").read_text()


def test_a_users_project_finds_the_moved_library(prefix, like_ours, tmp_path):
    for file in prefix.rglob("*.cmake"):
        assert str(ROOT) not in file.read_text() and str(prefix.parent) not in file.read_text()
    project = shutil.copytree(prefix / "share/skerry/examples/tank", tmp_path / "tank")
    build = project / "build"
    output_of("cmake", "-S", project, "-B", build, f"-Dskerry_ROOT={prefix}", env=like_ours)
    output_of("cmake", "--build", build)
    assert_tank_works(build / "tank", project / "tank.toml", tmp_path)


def test_an_optional_search_survives_a_wrong_version_and_a_missing_dependency(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(optional C)\n"
        'find_package(skerry 99 QUIET)\nmessage(STATUS "saw ${skerry_CONSIDERED_VERSIONS}")\n'
        "set(CMAKE_DISABLE_FIND_PACKAGE_MPI ON)\nfind_package(skerry QUIET)\n"
        'message(STATUS "found ${skerry_FOUND}: ${skerry_NOT_FOUND_MESSAGE}")\n'
    )
    said = output_of("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-Dskerry_ROOT={prefix}")
    assert f"saw {version()}" in said
    assert re.search(r"found 0: .*dependency MPI", said)


def test_the_man_page_has_every_command_flag_and_algorithm(prefix):
    command = [tool("man"), "--warnings", "-M", prefix / "share/man", "skerry"]
    shown = subprocess.run(
        command, env={**os.environ, "MANWIDTH": "80"}, capture_output=True, text=True, check=True
    )
    assert shown.stderr == ""
    commands = re.findall(r"^  (\w+)", skerry("--help").stdout, re.MULTILINE)
    assert {"init", "run", "export"} <= set(commands)
    for name in commands:
        section = re.search(rf"^   {name}\n(.*?)^ {{0,3}}\w", shown.stdout, re.M | re.S)[1]
        flags = re.findall(r"^  (--[\w-]+)", skerry(name, "--help").stdout, re.MULTILINE)
        assert re.findall(r"^ {7}(--[\w-]+)", section, re.MULTILINE) == flags
    assert set(listed_algorithms()) <= set(shown.stdout.split())


# What is typed, with its tab, and what the line must then be.
COMPLETIONS = {
    "stat\t": "status",
    "--ver\t": "--version",
    "run --res\t": "run --resume",
    "run my\t": "run my job.toml",
    "run --set a=b --seed 1 my\t": "run --set a=b --seed 1 my job.toml",
    "run --seed my\t": "run --seed my",
    "status re\t": "status results",
    "run --out=re\t": "run --out=results",
    "export --member 2 results fr\t": "export --member 2 results front",
    "export --output a:b results fr\t": "export --output a:b results front",
    "export results history --table=mig\t": "export results history --table=migrations",
    "export results best --output rea\t": "export results best --output readme",
    "export results best --format js\t": "export results best --format json",
    "compare results re\t": "compare results results",
    "init win\t": "init wind",
    "list nsga\t": "list nsga-ii",
}


def type_into(shell, keys, folder, env):
    """Runs an interactive shell on a terminal until the keys make it exit."""
    ours, theirs = pty.openpty()
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    process = subprocess.Popen(["setsid", "--ctty", *shell], cwd=folder, env=env, **streams)
    os.write(ours, keys.encode())
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        if select.select([ours], [], [], 0.05)[0]:
            os.read(ours, 4096)
    process.kill()
    process.wait()
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("shell", "flag", "setup"),
    [
        ("bash", "--norc", 'source "$SHARE/bash-completion/completions/skerry"'),
        ("zsh", "-f", 'fpath+=("$SHARE/zsh/site-functions"); autoload compinit; compinit -uD'),
        ("fish", "--no-config", 'source "$SHARE/fish/vendor_completions.d/skerry.fish"'),
    ],
    ids=["bash", "zsh", "fish"],
)
def test_the_tab_key_completes(prefix, tmp_path, shell, flag, setup):
    (tmp_path / "results").mkdir()
    (tmp_path / "readme").touch()
    (tmp_path / "my job.toml").touch()
    # Ctrl-A goes to the start of the line, to echo it in place of running it.
    lines = [setup, *(f"skerry {keys}\x01echo >>lines " for keys in COMPLETIONS), "exit"]
    env = {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "SHARE": f"{prefix}/share"}
    env |= {"HOME": str(tmp_path), "TERM": "xterm"}
    type_into([tool(shell), flag, "-i"], "\n".join(lines) + "\n", tmp_path, env)
    seen = [line.rstrip("/") for line in (tmp_path / "lines").read_text().splitlines()]
    assert seen == [f"skerry {line}" for line in COMPLETIONS.values()]


def test_the_debian_package_names_what_it_needs_and_runs_the_main_job(tmp_path):
    tool("dpkg-shlibdeps")
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob(f"skerry_{version()}_*.deb")
    depends, recommends = (
        {entry.split()[0] for entry in output_of("dpkg-deb", "-f", package, field).split(",")}
        for field in ["Depends", "Recommends"]
    )
    # So `dpkg -i` works where the package was built.
    needs = output_of("dpkg-deb", "-f", package, "Depends").strip()
    output_of("dpkg-checkbuilddeps", "-I", "-d", needs, os.devnull)
    assert "openmpi-bin" in depends
    for library in ["openmpi", "boost-mpi", "hdf5", "openblas", "clp", "hwy", "stdc++"]:
        assert any(f"lib{library}" in name for name in depends), library
    assert not any(name.endswith("-dev") for name in depends)
    assert {"cmake", "g++", "libboost-mpi-dev", "libhdf5-dev"} <= recommends

    output_of("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    for pattern in [
        "include/skerry/command_line.hpp",
        "lib/**/cmake/skerry/skerry-config-version.cmake",
        "lib/**/skerry/libskerry_engine.a",
        "share/bash-completion/completions/skerry",
        "share/doc/skerry/docs/install.md",
        "share/man/man1/skerry.1.gz",
        "share/zsh/vendor-completions/_skerry",
    ]:
        assert list(usr.glob(pattern)), pattern
    skerry("run", usr / MAIN_JOB, "--evaluations", 20, program=usr / "bin/skerry", cwd=tmp_path)
    assert_main_job_ran(tmp_path / "run")


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """Of a repository whose one commit is the working tree, so that edits are tested too."""
    folder = tmp_path_factory.mktemp("origin")
    git = [tool("git"), "-c", "user.name=test", "-c", "user.email=", f"--git-dir={folder}"]
    env = {"GIT_CONFIG_GLOBAL": os.devnull}
    output_of(*git, "init", "--bare", "--initial-branch=main", env=env)
    output_of(*git, f"--work-tree={ROOT}", "add", "--all", env=env, cwd=ROOT)
    output_of(*git, f"--work-tree={ROOT}", "commit", "--message=Snapshot", env=env)
    return folder.as_uri()


def cached_build_in(clone, like_ours):
    """An environment in which a build directly below `clone` reuses the objects of ours."""
    ours = cache_of(BUILD)
    if not (
        ours.get("CMAKE_CXX_COMPILER_LAUNCHER", "").endswith("ccache")
        and (ours["CMAKE_GENERATOR"], ours["CMAKE_BUILD_TYPE"]) == ("Ninja", "Release")
        and BUILD.parent == ROOT
    ):
        lacking("a further build needs ours to have filled ccache: see docs/install.md")
    return {**like_ours, "CCACHE_BASEDIR": str(clone)}


def test_a_fresh_clone_builds_and_runs_the_main_job(url, like_ours, tmp_path):
    clone = tmp_path / "skerry"
    env = {**cached_build_in(clone, like_ours), **ENVIRONMENT, "SKERRY_BUILD": ""}
    output_of("git", "clone", url, clone)
    said = output_of("jobs/run", "--evaluations", 100, cwd=clone, env=env)
    assert_main_job_ran(clone / "runs/wave-perth-49")
    summary = status(clone / "runs/wave-perth-49")
    assert len({island["algorithm"] for island in summary["islands"][:4]}) == 4
    ours = round(summary["best"]["objectives"]["power"])
    theirs = "The best published layout that the model confirms: 4,104,919 W."
    assert said.endswith(f"This run: {ours:,} W. {theirs}\n")
    assert output_of("git", "status", "--porcelain", cwd=clone) == ""


@pytest.fixture(scope="module")
def fetcher(url, like_ours, tmp_path_factory):
    """The example, configured with the manual's FetchContent lines in place of find_package."""
    project = shutil.copytree(ROOT / "examples/tank", tmp_path_factory.mktemp("fetch") / "tank")
    manual = (ROOT / "docs/extending.md").read_text()
    lines = re.search(r"include\(FetchContent\).*?(?=```)", manual, re.DOTALL)[0]
    lists = project / "CMakeLists.txt"
    lists.write_text(
        re.sub(r"find_package\(.*", lines.replace("<URL>", url), lists.read_text())
        + "set_target_properties(tank PROPERTIES EXPORT_COMPILE_COMMANDS ON)\n"
    )
    output_of("cmake", "-S", project, "-B", project / "build", "-DBUILD_TESTING=ON", env=like_ours)
    return project


def test_as_a_subproject_skerry_leaves_its_parent_alone(fetcher, tmp_path):
    build = fetcher / "build"
    cache = cache_of(build)
    assert cache["CMAKE_BUILD_TYPE"] == ""
    assert "GTest_DIR" not in cache and not (build / "_deps/skerry-build/tests").exists()
    (entry,) = json.loads((build / "compile_commands.json").read_text())
    flags = set(entry["command"].split()[1:-4]) - set(cache["CMAKE_CXX_FLAGS"].split())
    assert flags == {f"-I{build}/_deps/skerry-src/include", "-std=gnu++20"}
    output_of("cmake", "--install", build, "--prefix", tmp_path)
    assert list(tmp_path.iterdir()) == [] and not (build / "CPackConfig.cmake").exists()


def test_a_users_project_builds_with_the_fetched_library(fetcher, like_ours, tmp_path):
    source = fetcher / "build/_deps/skerry-src"
    env = cached_build_in(source, like_ours)
    # ccache knows an object by paths from the compiler's folder. So skerry's part of the build lies
    # where ours does, directly below the sources, and is compiled from there.
    build, part = tmp_path / "build", source / "skerry-build"
    launcher = tmp_path / "launcher"
    launcher.write_text(
        f'#!/bin/sh\ncase "$*" in *"{part}"*) cd "{part}";; esac\nexec ccache "$@"\n'
    )
    launcher.chmod(0o755)
    options = ["-DCMAKE_BUILD_TYPE=Release", f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"]
    options += [f"-DFETCHCONTENT_SOURCE_DIR_SKERRY={source}", f"-DFETCHCONTENT_BASE_DIR={source}"]
    output_of("cmake", "-S", fetcher, "-B", build, *options, env=env)
    output_of("cmake", "--build", build, "--parallel", os.cpu_count(), env=env)
    assert_tank_works(build / "tank", fetcher / "tank.toml", tmp_path)
