"""What more islands, migration and the mix are worth at equal processor time."""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from launching import REFERENCE, ROOT, Bench, output_of, print_table, problem_flags
from published import GROUPS, Case
from records import cost, shown

BASELINE = "936779b"  # The first release.
# T, in seconds of processor time over all islands.
SECONDS = {
    "wave-sydney-49": 100,
    "wave-perth-100": 100,
    "iea37-4-20": 60,
    "water-modena": 40,
    "deem-2-100": 15,
    "water-zj": 15,
    "water-balerma": 15,
}
FIRST_SEED = 101  # The defaults were tuned on seeds below 100.
PILOT_SEED = 100


@dataclass(frozen=True)
class Entry:
    """One way to run a case. All its islands share one process, so no time goes to waiting."""

    program: Path
    case: Case
    islands: int
    seconds: float
    tables: str = ""  # Added to the job.

    def job(self) -> str:
        return (REFERENCE / f"{self.case.job}.toml").read_text() + self.tables

    def command(self, scratch: Path, seed: int) -> list[str]:
        (scratch / "job.toml").write_text(self.job())
        return [
            *(str(self.program), "run", str(scratch / "job.toml"), f"--out={scratch / 'run'}"),
            *(f"--seed={seed}", f"--set=islands={self.islands}", "--set=stop.time=1000h"),
            *problem_flags(self.case.keys),
        ]


def processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measured(entry: Entry, seed: int) -> float | None:
    """The confirmed best of a run that is stopped when it has had its processor time."""
    with tempfile.TemporaryDirectory() as scratch, Path(scratch, "log").open("w+") as log:
        command = [*entry.command(Path(scratch), seed), "--evaluations=1000000000000"]
        process = subprocess.Popen(command, stdout=log, stderr=log)
        while processor_seconds(process.pid) < entry.seconds:
            if process.poll() is not None:
                log.seek(0)
                raise SystemExit(f"{' '.join(command)} ended early:\n{log.read()}")
            time.sleep(0.02)
        process.send_signal(signal.SIGTERM)
        process.wait()
        status = json.loads(output_of(entry.program, "status", Path(scratch, "run"), "--json"))
    return float(next(iter(status["best"]["objectives"].values()))) if status["best"] else None


def remembered(bench: Bench, entry: Entry, seed: int) -> float | None:
    """The whole table takes over an hour, so a repeat with the same programs goes on from here."""
    key = hashlib.sha256(entry.program.read_bytes() + repr((entry, entry.job(), seed)).encode())
    kept = bench.build / "benchmarks/islands" / key.hexdigest()
    if not kept.exists():
        value = measured(entry, seed)
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(value))
    value = json.loads(kept.read_text())
    return None if value is None else float(value)


def median_costs(bench: Bench, entries: list[Entry], seeds: range) -> list[float]:
    runs = [(entry, seed) for seed in seeds for entry in entries]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        costs = list(pool.map(lambda run: cost(run[0].case, remembered(bench, *run)), runs))
    return [median(costs[first :: len(entries)]) for first in range(len(entries))]


def baseline(bench: Bench) -> Path:
    if "SKERRY_BASELINE" in os.environ:
        return Path(os.environ["SKERRY_BASELINE"])
    tree = bench.build / "benchmarks" / BASELINE
    if not (tree / "build/skerry").exists():
        tree.mkdir(parents=True, exist_ok=True)
        output_of("git", "-C", ROOT, "archive", f"--output={tree}.tar", BASELINE)
        shutil.unpack_archive(f"{tree}.tar", tree)
        output_of("cmake", "-S", tree, "-B", tree / "build", "-DBUILD_TESTING=OFF")
        output_of("cmake", "--build", tree / "build", "--parallel", str(os.cpu_count()))
    return tree / "build/skerry"


def members(mix: Entry) -> list[str]:
    """For each different default island, tables that give all islands to it and keep the rest."""
    with tempfile.TemporaryDirectory() as scratch:
        output_of(*mix.command(Path(scratch), PILOT_SEED), "--evaluations=1")
        resolved = Path(scratch, "run/job.toml").read_text()
    migration, *tables = resolved[resolved.index("[migration]") :].split("[[island]]")
    return [
        f"\n{migration}[[island]]\n{table}\n" for table in dict.fromkeys(map(str.strip, tables))
    ]


def row(bench: Bench, case: Case) -> list[str]:
    seconds = max(2, SECONDS[case.name] * bench.effort)
    mix = Entry(bench.program, case, 16, seconds)
    alone = [Entry(bench.program, case, 16, seconds, tables) for tables in members(mix)]
    pilots = median_costs(bench, alone, range(PILOT_SEED, PILOT_SEED + 1))
    member = alone[pilots.index(min(pilots))]
    entries = [
        Entry(baseline(bench), case, 4, seconds),
        Entry(bench.program, case, 4, seconds / 2),
        mix,
        Entry(bench.program, case, 64, 2 * seconds),
        Entry(bench.program, case, 16, seconds, '\n[migration]\ntopology = "none"\n'),
        member,
    ]
    count = len(bench.seeds(3 if case.job.startswith("wave") else 5))
    costs = median_costs(bench, entries, range(FIRST_SEED, FIRST_SEED + count))
    # A miss is a default that trails the baseline, or a variant that the mix does not beat.
    misses = [
        False,
        *(each > costs[0] for each in costs[1:4]),
        *(each <= costs[2] for each in costs[4:]),
    ]
    cells = [
        f"**{shown(abs(each))}**" if is_miss else shown(abs(each))
        for each, is_miss in zip(costs, misses, strict=True)
    ]
    algorithm = member.tables.partition('algorithm = "')[2].partition('"')[0]
    return [f"`{case.name}`", f"{seconds:g}", *cells[:-1], f"{cells[-1]} (`{algorithm}`)"]


def rows(bench: Bench) -> Iterator[list[str]]:
    cases = {case.name: case for group in GROUPS.values() for case in group()}
    return (row(bench, cases[name]) for name in SECONDS if bench.wants(name))


def tables(bench: Bench) -> None:
    header = ["Case", "T, s", f"{BASELINE}, 4 islands in T", "4 in T/2", "16 in T", "64 in 2T"]
    print_table("Islands", [*header, "16, no migration", "16 of the best member"], rows(bench))
