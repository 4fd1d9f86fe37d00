"""Starts the built program as users do, and reads its files with h5py alone."""

import contextlib
import csv
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SKERRY_BUILD", ROOT / "build")).resolve()
SKERRY = BUILD / "skerry"
AWKWARD = BUILD / "skerry_awkward"
ALGORITHMS = ["nsga-ii", "ibea", "cma-es", "gwo", "de", "bde", "polish"]
WATER_ALGORITHMS = ["anneal", "guided-anneal", "lp", "cma-es-greedy", "greedy-up", "greedy-down"]
WATER_ALGORITHMS += ["rls", "one-plus-one"]
OFTEN = '[checkpoint]\nevery = "20ms"\n'
SELDOM = ["--set", "checkpoint.every=1h"]  # For launches that nothing will kill.
PATIENCE = 240  # Seconds; only a hang should ever reach it.

ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    # Shared memory only, which also spares each launch the search for network hardware.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    # For a sanitized build. Open MPI leaks from plug-ins that it unloads, which no rule can name.
    "ASAN_OPTIONS": "detect_leaks=0",
}

WAVE = '[problem]\ntype = "wave"\nclimate = "perth-like"\nbuoys = 9\nside = 250\n'
SPHERE = '[problem]\ntype = "function"\nname = "sphere"\ndimensions = 5\nshift = true\n'
VALLEY = (
    f'[problem]\ntype = "water"\nnetwork = "{ROOT}/jobs/valley/valley.inp"\n'
    f'catalogue = "{ROOT}/jobs/valley/catalogue.csv"\nmin_pressure = 20\n'
)


def islands(*algorithms):
    return "".join(f'[[island]]\nalgorithm = "{name}"\n' for name in algorithms)


def trial_budget(job_name):
    """Evaluations that show a shipped job to work. Each of a forecast's trains a network."""
    return 8 if job_name.startswith("forecast") else 200


def write_job(folder, text, name="job.toml"):
    (folder / name).write_text(text)
    return folder / name


def start(*arguments, ranks=None, program=SKERRY, env=None, **options):
    # Unbound, or the ranks of tests that run side by side would all share the first cores.
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)] if ranks else []
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(
        [*launcher, str(program), *map(str, arguments)],
        env={**os.environ, **ENVIRONMENT, **(env or {})},
        text=True,
        **{**streams, **options},
    )


def children_of(process):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process.pid:
                found.append(int(stat.parent.name))
    return sorted(found)


def kill(process):
    """SIGKILL to the launcher and its ranks at once, as when a node is lost."""
    for pid in [*children_of(process), process.pid]:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    process.communicate()


def finish(process, expect=0):
    try:
        out, err = process.communicate(timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        kill(process)
        raise
    assert expect is None or process.returncode == expect, err
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def skerry(*arguments, expect=0, **options):
    return finish(start(*arguments, **options), expect)


def error_of(*arguments, expect=2, **options):
    """The one error line of a command that must fail."""
    result = skerry(*arguments, expect=expect, **options)
    errors = [line for line in result.stderr.splitlines() if line.startswith("skerry: error: ")]
    assert len(errors) == 1, result.stderr
    return errors[0]


def memory_cap(size):
    """Options for `skerry` that cap its addresses, of which AddressSanitizer takes terabytes."""
    if b"__asan_init" in SKERRY.read_bytes():
        pytest.skip("a sanitized build cannot run under a memory cap")
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (int(size), int(size)))}


def listed_algorithms():
    lines = skerry("list", "algorithms").stdout.splitlines()
    return [line for line in lines if line and line[0] != " "]


def status(folder):
    return json.loads(skerry("status", folder, "--json").stdout)


def saved_evaluations(folder):
    if not (folder / "checkpoint.h5").exists():
        return 0
    return status(folder)["evaluations"]


def wait_for_progress(process, folder, beyond=0):
    deadline = time.monotonic() + PATIENCE
    while saved_evaluations(folder) <= beyond and process.poll() is None:
        if time.monotonic() > deadline:
            kill(process)
            pytest.fail("the run saved no progress")
        time.sleep(0.01)


def kill_repeatedly(job, folder, seed):
    """Kills launches on changing rank counts at random moments. Returns what each had saved."""
    chance = random.Random(seed)
    saved = [0]
    for ranks in chance.sample([1, 2, 3, 5], 4):
        process = start("run", job, "--out", folder, "--resume", ranks=ranks)
        wait_for_progress(process, folder, saved[-1])
        time.sleep(chance.uniform(0, 0.1))
        kill(process)
        saved.append(saved_evaluations(folder))
    assert saved == sorted(saved)
    return saved[1:]


def kill_and_resume(job, folder, budget, seed):
    """Kills several launches, then lets one finish."""
    assert kill_repeatedly(job, folder, seed)[0] < budget, "no kill came in time: raise the budget"
    skerry("resume", folder, *SELDOM, ranks=2)


def assert_kills_change_nothing(job, folder, seed, beyond):
    """For a job with no end: goes on `beyond` the last kill, and compares with an unbroken run."""
    kill_repeatedly(job, folder / "killed", seed)
    with h5py.File(folder / "killed/checkpoint.h5") as file:
        flags = ["--evaluations", file["evaluations_made"][0] + beyond, *SELDOM]
    skerry("resume", folder / "killed", *flags, ranks=2)
    skerry("run", job, "--out", folder / "unbroken", *flags, ranks=2)
    assert_same_run(folder / "killed", folder / "unbroken")


def history(folder):
    """Every dataset that equal runs share."""
    tables = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset) and not name.startswith("timing/"):
            tables[name] = item[()]

    with h5py.File(folder / "history.h5") as file:
        file.visititems(keep)
    return tables


def assert_same_run(folder, reference):
    ours, theirs = history(folder), history(reference)
    assert ours.keys() == theirs.keys()
    assert len(theirs["improvements/design"]) > 0
    for name, expected in theirs.items():
        np.testing.assert_array_equal(ours[name], expected, err_msg=name)
        assert expected.dtype == object or ours[name].tobytes() == expected.tobytes(), name
    results = {path.name: path.read_bytes() for path in reference.glob("*.csv")}
    assert {path.name: path.read_bytes() for path in folder.glob("*.csv")} == results
    assert status(folder)["islands"] == status(reference)["islands"]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def lacking(reason):
    """Skips a test that lacks something from outside, except in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def outside(variable):
    """A path that the environment names."""
    return Path(os.environ.get(variable) or lacking(f"{variable} is not set"))


def data_folder():
    return outside("SKERRY_DATA")


def read_rows(path):
    with path.open(errors="replace") as file:
        return list(csv.DictReader(file))


def evaluate(job, design, *settings, **options):
    flags = [word for setting in settings for word in ["--set", f"problem.{setting}"]]
    return json.loads(skerry("evaluate", job, design, "--json", *flags, **options).stdout)


def tool(name):
    """An outside program's path."""
    return shutil.which(name) or lacking(f"{name} is not installed")
