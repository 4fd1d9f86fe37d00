"""Runs clang-tidy on all C++, and checks that each file compiles alone.

A unity build lets a missing include hide behind a neighbour's, hence the second check. Whatever has
passed with the same content is skipped.

Usage: lint.py BUILD_FOLDER CACHE_FOLDER
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Check:
    source: Path
    compiler: list[str]  # With the flags, but no input or output.
    command: list[str]


def output_of(command: list[str]) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def fingerprint(check: Check, build: Path, versions: str) -> str:
    """Covers the tools, the flags and every file included, but not where the clone lies."""
    rule = output_of([*check.compiler, "-M", str(check.source)])
    paths = [ROOT / ".clang-tidy", *map(Path, shlex.split(rule.replace("\\\n", " "))[1:])]
    parts = [" ".join([versions, *check.compiler, *check.command]).encode()]
    digest = hashlib.sha256()
    for part in parts + [path.read_bytes() for path in paths]:
        digest.update(part.replace(bytes(build), b"").replace(bytes(ROOT), b""))
    return digest.hexdigest()


def members(unit: Path) -> set[Path]:
    """The file itself, and those that it joins if it is a unity build's."""
    names = re.findall(r'^#include "(.*\.cpp)"', unit.read_text(), re.MULTILINE)
    return {unit, *((unit.parent / name).resolve() for name in names)}


def checks_of(build: Path, sources: set[Path]) -> list[Check]:
    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", f"-p={build}"]
    checks = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"]).resolve()
        words = shlex.split(entry["command"])
        compiler = words[: words.index("-o")]
        own = members(unit) & sources
        if own:
            checks.append(Check(unit, compiler, [*tidy, str(unit)]))
        for source in sorted(own - {unit}):
            checks.append(Check(source, compiler, [*compiler, "-fsyntax-only", str(source)]))
    # A user's project has no flag but the language and the folder of the public headers.
    plain = [checks[0].compiler[0], "-std=c++20", f"-I{ROOT}/include", "-xc++"]
    for header in sorted(ROOT.glob("include/skerry/*.hpp")):
        checks.append(Check(header, plain, [*plain, "-fsyntax-only", str(header)]))
    return checks


def main(build: Path, cache: Path) -> int:
    cache.mkdir(parents=True, exist_ok=True)
    sources = {ROOT / name for name in output_of(["git", "ls-files", "*.cpp"]).splitlines()}
    checks = checks_of(build, sources)
    versions = "".join(output_of([tool, "--version"]) for tool in ["clang-tidy", "c++"])
    strays = sources - {check.source for check in checks}
    for source in strays:
        print(f"{source}: no target compiles this file", flush=True)

    def passes(check: Check) -> bool:
        stamp = cache / fingerprint(check, build, versions)
        if stamp.exists():
            return True
        result = subprocess.run(check.command, check=False, capture_output=True, text=True)
        if result.returncode != 0:
            print(result.stdout or result.stderr, flush=True)
            return False
        stamp.touch()
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(passes, checks)).count(False)
    print(f"lint: {len(sources)} files in {len(checks)} checks, {failures} with findings")
    return 1 if failures or strays else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2])))
