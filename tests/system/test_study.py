"""Studies: many runs from one job."""

import os
import shutil
import signal
import time
from pathlib import Path

import pytest
from harness import (
    AWKWARD,
    OFTEN,
    PATIENCE,
    ROOT,
    SPHERE,
    assert_same_run,
    children_of,
    contents,
    data_folder,
    error_of,
    finish,
    islands,
    kill,
    skerry,
    start,
    status,
    write_job,
)

STOP = "[stop]\nevaluations = 300\n"
PAIR = '[study]\nrepeats = 2\nalgorithms = ["de", "gwo"]\n'
SLOW = '[problem]\ntype = "awkward"\nsleep = 0.002\n[migration]\ninterval = 10\n'


def members(folder):
    return sorted(path.relative_to(folder) for path in folder.glob("runs/**/seed-*"))


def assert_same_study(folder, reference):
    assert members(folder) == members(reference) != []
    for member in members(reference):
        assert_same_run(folder / member, reference / member)


def wait_for(process, condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if process.poll() is not None or time.monotonic() > deadline:
            kill(process)
            pytest.fail("the study ended or hung first")
        time.sleep(0.01)


def begun(folder):
    return len(list(folder.glob("runs/*/*/checkpoint.h5")))


def test_a_member_is_the_run_that_its_job_and_seed_give_alone(tmp_path):
    study = (
        f'{SPHERE}{STOP}[study]\nseeds = [7]\nalgorithms = ["default"]\n'
        '[[variant]]\nname = "small de"\nalgorithm = "de"\npopulation = 8\nislands = 2\n'
        "migration.interval = 20\n"
        '[[variant]]\nname = "mix"\n[[variant.island]]\nalgorithm = "gwo"\n'
        '[[variant.island]]\nalgorithm = "de"\n'
        '[[case]]\nname = "three"\ndimensions = 3\nstop.evaluations = 400\n'
    )
    skerry("run", write_job(tmp_path, study), "--out", tmp_path / "study", ranks=2)
    problem = SPHERE.replace("= 5", "= 3") + STOP.replace("300", "400")
    small = f"[migration]\ninterval = 20\n{islands('de')}population = 8\n"
    for name, text in {
        "default": problem,
        "small_de": f"islands = 2\n{problem}{small}",
        "mix": problem + islands("gwo", "de"),
    }.items():
        skerry("run", write_job(tmp_path, text), "--out", tmp_path / name, "--seed", 7)
        assert_same_run(tmp_path / "study/runs/three" / name / "seed-7", tmp_path / name)


def test_kills_and_ranks_change_nothing(tmp_path):
    job = write_job(
        tmp_path, SLOW + OFTEN.replace("20ms", "100ms") + PAIR + STOP.replace("300", "200")
    )
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    assert "1 rank will idle" in skerry("run", job, "--out", whole, ranks=5, program=AWKWARD).stderr
    for ranks, runs in [(None, 1), (2, 3)]:
        process = start("run", job, "--out", broken, "--resume", ranks=ranks, program=AWKWARD)
        wait_for(process, lambda runs=runs: begun(broken) >= runs)
        time.sleep(0.15)
        kill(process)
        assert status(broken)["state"] == "interrupted"
    skerry("resume", broken, ranks=3, program=AWKWARD)
    found = status(broken)
    assert (found["state"], found["finished"], found["evaluations"]) == ("finished", 4, 800)
    assert_same_study(broken, whole)

    before = contents(broken)
    assert "already over" in skerry("run", job, "--out", broken, "--resume", program=AWKWARD).stderr
    assert contents(broken) == before


@pytest.mark.parametrize("busy", [0, 1])
def test_one_long_run_holds_up_no_other_and_any_rank_can_stop_the_study(tmp_path, busy):
    """Rank 0 starts on the first run, and rank 1 on the second."""
    budgets = [5] * 5
    budgets[busy] = 10**6
    text = SLOW + "".join(
        f'[[variant]]\nname = "v{i}"\nalgorithm = "de"\nstop.evaluations = {budget}\n'
        for i, budget in enumerate(budgets)
    )
    job, out = write_job(tmp_path, text + "[study]\nrepeats = 1\n"), tmp_path / "study"
    process = start("run", job, "--out", out, ranks=2, program=AWKWARD)
    wait_for(process, lambda: begun(out) == 5 and status(out)["finished"] == 4)
    assert status(out)["state"] == "running"

    def ticks(pid):
        return sum(
            map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13])
        )

    ranks = children_of(process)
    before = sum(map(ticks, ranks))
    time.sleep(0.5)
    assert sum(map(ticks, ranks)) - before < 0.25 * os.sysconf("SC_CLK_TCK"), "a rank spins"
    os.kill(ranks[1 - busy], signal.SIGUSR1)
    assert "Stopped by a signal, with 4 of 5 runs finished" in finish(process).stderr
    found = status(out)
    assert (found["state"], found["reason"]) == ("stopped", "signal")
    assert found["members"][busy]["state"] == "stopped" and found["members"][busy]["best"] >= 0


def test_time_pauses_a_study_and_a_second_launch_is_refused(tmp_path):
    job, out = write_job(tmp_path, SLOW + PAIR + "[stop]\nevaluations = 1e6\n"), tmp_path / "study"
    process = start("run", job, "--out", out, ranks=2, program=AWKWARD)
    wait_for(process, lambda: begun(out) == 2)
    assert "another launch" in error_of("resume", out, ranks=2, program=AWKWARD)
    process.send_signal(signal.SIGUSR1)
    finish(process)
    assert status(out)["reason"] == "signal"
    skerry("resume", out, "--time", "0.5s", program=AWKWARD)
    found = status(out)
    assert (found["state"], found["reason"]) == ("stopped", "time")
    assert [member["state"] for member in found["members"]] == ["stopped"] * 2 + ["waiting"] * 2


def test_a_study_keeps_its_inputs_and_takes_only_more_budget_or_seeds(tmp_path):
    sea = tmp_path / "sea.csv"
    sea.write_text("hs_m,tp_s,direction_deg,probability\n2,9,0,1\n")
    problem = '[problem]\ntype = "wave"\nclimate = "sea.csv"\nbuoys = 2\nfrequencies = 4\n'
    job = write_job(tmp_path, problem + STOP + PAIR.replace("= 2", "= 1"))
    out, again = tmp_path / "study", ("run", job, "--out", tmp_path / "study", "--resume")
    skerry(*again, "--evaluations", 100)
    before = contents(out)
    assert "add --resume" in error_of(*again[:-1])
    assert "frequencies was 4 and is now 3" in error_of(*again, "--set", "problem.frequencies=3")
    assert "seed 1 is gone" in error_of(*again, "--seed", 2)
    assert "variant 'gwo' is gone" in error_of(*again, "--set", "study.variants=de")
    assert "variant 'pso' is new" in error_of(*again, "--set", "study.algorithms=de,gwo,pso")
    assert "already made 100" in error_of("resume", out, "--evaluations", 50)
    assert "only the keys of [stop]" in error_of("resume", out, "--set", "study.repeats=3")
    assert "holds a study" in error_of(
        "run", write_job(tmp_path, SPHERE + STOP, "a.toml"), "--out", out
    )
    assert "holds a single run" in error_of("run", job, "--out", out / "runs/de/seed-1")
    assert "runs/de/seed-1" in error_of("export", out, "best")
    assert "skerry compare" in error_of("report", out)
    assert contents(out) == before

    skerry(*again, "--evaluations", 200, "--set", "study.repeats=2")
    skerry("run", job, "--out", tmp_path / "whole", "--set", "study.repeats=2")
    sea.write_text("hs_m,tp_s,direction_deg,probability\n3,9,0,1\n")
    assert "now holds something else" in error_of(*again, "--set", "study.repeats=2")
    sea.unlink()
    moved = out.rename(tmp_path / "moved")
    shutil.rmtree(moved / "runs/gwo")
    skerry("resume", moved, "--evaluations", 300)
    assert_same_study(moved, tmp_path / "whole")


def test_a_failing_run_is_reported_once_and_the_others_finish(tmp_path):
    text = f'[problem]\ntype = "awkward"\n{STOP}[study]\nrepeats = 2\nalgorithms = ["de"]\n'
    job = write_job(tmp_path, text + '[[variant]]\nname = "bad"\nproblem.throws_after = 50\n')
    error = error_of("run", job, "--out", tmp_path / "study", ranks=3, program=AWKWARD, expect=1)
    assert "runs/bad/seed-" in error and "the model broke (2 runs failed" in error
    found = status(tmp_path / "study")
    assert (found["state"], found["finished"]) == ("interrupted", 2)


def test_a_damaged_record_can_be_rebuilt_around_the_runs(tmp_path):
    job, out = write_job(tmp_path, SPHERE + STOP + "[study]\nrepeats = 1\n"), tmp_path / "study"
    skerry("run", job, "--out", out)
    before = contents(out / "runs")
    (out / "study.h5").write_bytes((out / "study.h5").read_bytes()[:999])
    assert "remove it and run the study's job again" in error_of("status", out)
    (out / "study.h5").unlink()
    skerry("run", job, "--out", out, "--resume")
    assert status(out)["state"] == "finished" and contents(out / "runs") == before


def test_a_rank_that_cannot_see_the_job_leaves_the_work_to_the_others(tmp_path):
    write_job(tmp_path, SPHERE + STOP + PAIR)
    (tmp_path / "elsewhere").mkdir()
    command = ["run", "job.toml", "--out", "study"]
    second = [":", "-n", 1, "-wdir", tmp_path / "elsewhere", AWKWARD, *command]
    skerry(*command, *second, ranks=1, program=AWKWARD, cwd=tmp_path)
    assert status(tmp_path / "study")["finished"] == 4


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("[study]\nrepeat = 3\n", 9, "did you mean 'repeats'?"),
        ("[study]\nseeds = 30\n", 9, "write repeats = 30"),
        ("[study]\nseeds = [1, 1]\n", 9, "each listed once"),
        ("[study]\nrepeats = 2\nseeds = [1]\n", 9, "not both"),
        ('[study]\nalgorithms = ["cmaes"]\n', 9, "did you mean 'cma-es'?"),
        ('[study]\nalgorithms = ["de", "bde"]\n', 9, "bde needs a layout"),
        ('[study]\ncases = ["a"]\n', 9, "it has none"),
        (islands("de") + '[study]\nalgorithms = ["gwo"]\n', 8, "nothing would run this table"),
        ('[variant]\nname = "a"\n', 8, "double brackets"),
        ("[[variant]]\nislands = 2\n", 8, "needs the key 'name'"),
        ('[[variant]]\nalgorithm = "de"\n[[variant]]\nalgorithm = "de"\n', 10, "another name"),
        ('[[variant]]\nalgorithm = "de"\npopulaton = 9\n', 10, "did you mean 'population'?"),
        ('[[variant]]\nname = "a"\npopulation = 9\n', 10, "name the variant's algorithm"),
        ('[[variant]]\nname = "a"\nseed = 9\n', 10, "the same for the whole study"),
        ('[[case]]\nname = "a"\ndimensions = 0\n', 10, "'dimensions' must be"),
        ('[[case]]\nname = "a\\nb"\n', 9, "one line"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_study_gets_one_error_with_its_line_before_any_work(tmp_path, text, line, cause):
    job = write_job(tmp_path, SPHERE + STOP + text)
    error = error_of("run", job, "--out", tmp_path / "study")
    assert f"{job}:{line}: " in error and cause in error
    assert error_of("check", job) == error
    assert not (tmp_path / "study").exists()


def test_a_study_needs_a_stop_rule_and_says_so_once(tmp_path):
    job = write_job(tmp_path, SPHERE + PAIR)
    assert "only pauses" in error_of("run", job, "--time", "1s", ranks=3, cwd=tmp_path)
    checked = skerry("check", job)
    assert "4 runs: 2 variants x 2 seeds" in checked.stdout and "no [stop] rule" in checked.stderr


def test_a_name_cannot_lead_out_of_the_studys_folder(tmp_path):
    job = write_job(tmp_path, f'{SPHERE}{STOP}[study]\nrepeats = 1\n[[variant]]\nname = "../.."\n')
    skerry("run", job, "--out", tmp_path / "study")
    assert [str(member) for member in members(tmp_path / "study")] == ["runs/_._../seed-1"]


@pytest.mark.parametrize("job", sorted(ROOT.glob("jobs/studies/*.toml")), ids=lambda p: p.stem)
def test_the_papers_studies_are_valid_and_in_the_manual(job):
    data_folder()
    assert "is valid" in skerry("check", job).stdout
    assert f"`{job.name}`" in (ROOT / "docs/studies.md").read_text()
