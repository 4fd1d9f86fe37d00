"""Runs clang-tidy on every C++ source file, skipping those that passed with the same content.

Usage: tidy.py BUILD_FOLDER CACHE_FOLDER
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def output_of(command: list[str], folder: str | Path = ROOT) -> str:
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def fingerprint(entry: dict[str, str], build: Path, version: str) -> str:
    """Covers the checks, the flags and every file included, but not where the clone lies."""
    words = shlex.split(entry["command"])
    del words[words.index("-o") : words.index("-o") + 2]
    rule = output_of([*words, "-M"], entry["directory"])
    flags = " ".join(words).replace(str(build), "").replace(str(ROOT), "")
    digest = hashlib.sha256((version + flags).encode())
    for path in [str(ROOT / ".clang-tidy"), *shlex.split(rule.replace("\\\n", " "))[1:]]:
        digest.update(Path(entry["directory"], path).read_bytes())
    return digest.hexdigest()


def members(unit: Path) -> set[Path]:
    """The file itself, and those that it joins if cmake/folder_units.cmake wrote it."""
    names = re.findall(r'^#include "(.*\.cpp)"', unit.read_text(), re.MULTILINE)
    return {unit, *((unit.parent / name).resolve() for name in names)}


def main(build: Path, cache: Path) -> int:
    cache.mkdir(parents=True, exist_ok=True)
    version = output_of(["clang-tidy", "--version"])
    database = json.loads((build / "compile_commands.json").read_text())
    entries = {Path(entry["file"]).resolve(): entry for entry in database}
    sources = {ROOT / name for name in output_of(["git", "ls-files", "*.cpp"]).splitlines()}
    units = [unit for unit in entries if members(unit) & sources]
    strays = sources.difference(*map(members, units))
    for source in strays:
        print(f"{source}: no target compiles this file", flush=True)

    def passes(unit: Path) -> bool:
        stamp = cache / fingerprint(entries[unit], build, version)
        if stamp.exists():
            return True
        flags = ["--quiet", f"--config-file={ROOT}/.clang-tidy", f"-p={build}"]
        command = ["clang-tidy", *flags, str(unit)]
        result = subprocess.run(command, check=False, capture_output=True, text=True)
        if result.returncode != 0:
            print(result.stdout or result.stderr, flush=True)
            return False
        stamp.touch()
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(passes, units)).count(False)
    print(f"clang-tidy: {len(sources)} files in {len(units)} units, {failures} with findings")
    return 1 if failures or strays else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2])))
