"""The default islands, from scratch on two ranks, beside every published figure."""

import csv
import shutil

from confirmation import confirmed
from launching import REFERENCE, ROOT, Bench, Run, launch, print_table, problem_flags
from published import GROUPS, Case

RECORDS = ROOT / "jobs/records"
MINIMISED = ("water", "gecco")


def cost(case: Case, value: float | None) -> float:
    if value is None:
        return float("inf")
    return value if case.name.startswith(MINIMISED) else -value


def shown(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:,.0f}" if value > 1 else f"{value * 1000:.6f}e-3"


def keep_record(case: Case, run: Run, seed: int) -> None:
    """Stores the run's design unless a better one is there."""
    index = RECORDS / "index.csv"
    with index.open() as file:
        rows = {row["design"]: row for row in csv.DictReader(file)}
    name = f"{case.name.removesuffix('-short')}.csv"
    if name in rows and cost(case, float(rows[name]["value"])) <= cost(case, run.value):
        return
    shutil.copy(run.folder / "best.csv", RECORDS / name)
    rows[name] = {
        "design": name,
        "value": run.value,
        "seed": seed,
        "evaluations": run.status["evaluations"],
        "job": f"../reference/{case.job}.toml",
        "flags": " ".join(problem_flags(case.keys)),
    }
    with index.open("w") as file:
        writer = csv.DictWriter(file, list(rows[name]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[key] for key in sorted(rows))


def budget_flag(bench: Bench, case: Case) -> str:
    if case.evaluations:
        return f"--evaluations={max(100, round(case.evaluations * bench.effort))}"
    return f"--time={bench.seconds(case.seconds or 0)}s"


def row(bench: Bench, case: Case, keep: bool) -> list[str]:
    job = REFERENCE / f"{case.job}.toml"
    flags = [*problem_flags(case.keys), budget_flag(bench, case)]
    runs = {seed: launch(bench, job, f"--seed={seed}", *flags) for seed in bench.seeds(case.seeds)}
    order = sorted(runs, key=lambda seed: cost(case, runs[seed].value))
    best, middle = runs[order[0]], runs[order[len(order) // 2]]
    verdict = outside = ""
    if middle.value is not None:
        lead = (cost(case, case.published) - cost(case, middle.value)) / case.published
        verdict = "equal" if abs(lead) < 5e-6 else f"{100 * lead:+.2f} %"
        verdict = f"**{verdict}, a loss**" if lead <= -5e-6 else verdict
        outside = confirmed(bench, case, middle.folder / "best.csv", middle.value)
    if keep and best.value is not None:
        keep_record(case, best, order[0])
    for run in runs.values():
        shutil.rmtree(run.folder)
    return [
        f"`{case.name}`",
        shown(case.published) + (f" ({case.remark})" if case.remark else ""),
        shown(middle.value),
        verdict,
        f"{len(runs)}" + (f", best {shown(best.value)}" if best.value != middle.value else ""),
        f"{middle.status['evaluations']:,}",
        f"{middle.seconds:.1f}",
        *([outside] if case.job.startswith(("water", "wind-iea37")) else []),
    ]


def tables(bench: Bench, keep: bool) -> None:
    for title, group in GROUPS.items():
        cases = [case for case in group() if bench.wants(case.name)]
        if not cases:
            continue
        header = ["Case", "Published", "skerry", "Lead", "Seeds", "Evaluations", "Seconds"]
        if cases[0].job.startswith(("water", "wind-iea37")):
            header.append("Outside evaluator")
        print_table(title, header, (row(bench, case, keep) for case in cases))
