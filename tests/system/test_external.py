"""The user's own program as the problem."""

import json
import math
import os
import re
import signal
import statistics
import textwrap
import time
from pathlib import Path

import numpy as np
import pytest
from harness import (
    OFTEN,
    ROOT,
    assert_same_run,
    error_of,
    evaluate,
    finish,
    history,
    islands,
    kill,
    read_rows,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

PYTHON = ["/usr/bin/python3", "-S", "model.py"]
EACH_LINE = "while read -r n x; do\n%s\ndone\n"
ANSWER = 'echo "@result $n $x"'


def job_of(folder, top="", tables="", **keys):
    keys = {"variables": ["x: real 0 to 1"], "objectives": ["minimise f"], **keys}
    keys = {"type": "external", "scratch": str(folder / "scratch"), **keys}
    lines = [f"{key} = {json.dumps(value)}\n" for key, value in keys.items() if value is not None]
    return write_job(folder, f"{top}[problem]\n{''.join(lines)}{tables}")


def shell_job(folder, script, **keys):
    (folder / "model.sh").write_text(script)
    return job_of(folder, **{"command": ["sh", "model.sh"], **keys})


def python_job(folder, body, **keys):
    """`body` turns the words `v` into the list `out`."""
    (folder / "model.py").write_text(
        "import sys\nfor line in sys.stdin:\n    n, *v = line.split()\n"
        + textwrap.indent(textwrap.dedent(body).strip(), "    ")
        + "\n    print('@result', n, *out)\n"
    )
    return job_of(folder, command=PYTHON, **keys)


def design_of(folder, **values):
    rows = "".join(f"{name},{value}\n" for name, value in (values or {"x": 0.25}).items())
    return write_job(folder, "variable,value\n" + rows, "design.csv")


def run(job, evaluations, *flags, name="run", **options):
    skerry("run", job, "--out", job.parent / name, "--evaluations", evaluations, *flags, **options)
    return job.parent / name


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def numbers_in(path):
    return [int(word) for word in path.read_text().split()] if path.exists() else []


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def manual_block(language):
    text = (ROOT / "docs/external.md").read_text()
    return re.search(f"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_manuals_example_finds_the_best_can(tmp_path):
    (tmp_path / "model.py").write_text(manual_block("python"))
    best = status(run(write_job(tmp_path, manual_block("toml")), 4000))["best"]
    assert best["objectives"]["sheet"] == pytest.approx(3 * (2 * math.pi) ** (1 / 3), rel=2e-3)


def test_the_manuals_shell_script_wraps_a_solver(tmp_path):
    (tmp_path / "model.sh").write_text(manual_block("sh"))
    (tmp_path / "solver").write_text('#!/bin/sh\nread r h\n[ $r = 1 ] || exit 7\necho "$h $r"\n')
    job = write_job(tmp_path, manual_block("toml"))
    keys = ["command=model.sh", "files=solver"]
    scored = evaluate(job, design_of(tmp_path, radius=1, height=3), *keys)
    assert (scored["objectives"], scored["metrics"]) == ({"sheet": 3}, {"volume": 1})
    [fault] = evaluate(job, design_of(tmp_path, radius=2, height=3), *keys)["faults"]
    assert "gave up: the solver exited with 7" in fault


def test_the_manual_names_every_key():
    keys = re.findall(r"^    (\w+)", skerry("list", "external").stdout, re.MULTILINE)
    manual = (ROOT / "docs/external.md").read_text()
    assert "retries" in keys and [key for key in keys if f"`{key}`" not in manual] == []


def test_the_beam_agrees_with_the_textbook_and_names_what_it_breaks(tmp_path):
    heights = {f"height{i}": 100 for i in range(1, 5)}
    design = design_of(tmp_path, material="Steel", hollow=0, width=30, **heights)
    scored = evaluate(ROOT / "jobs/external-beam.toml", design)
    deflection = 5000 * 2000**3 / (3 * 210_000 * 30 * 100**3 / 12)
    assert scored["metrics"]["deflection"] == pytest.approx(deflection)
    assert scored["metrics"]["stress_ratio"] == pytest.approx(5000 * 2000 * 6 / 30 / 100**2 / 235)
    assert scored["violation"] == pytest.approx(deflection / 8 - 1)
    [fault] = scored["faults"]
    assert re.fullmatch(r"deflection is 25\.39\d+ mm, above its limit of 8", fault)


def test_every_kind_of_variable_goes_there_and_back_with_all_its_bits(tmp_path):
    variables = ["tiny: real -1e-300 to 1e-300", "big[2]: real -1e300 to 1e300", "on: binary"]
    variables += [
        "few: integer -3 to 3",
        "many: integer -1e15 to 1e15",
        "size: choice 0.1, 7, 2e-9",
    ]
    names = ["tiny", "big1", "big2", "on", "few", "many", "size"]
    job = python_job(
        tmp_path,
        "out = [*map(float, v[:3]), *map(int, v[3:6]), float(v[6]), ['a', '=b', 'é'].index(v[7])]",
        top='history = "full"\n',
        variables=[*variables, "word: choice a, =b, é"],
        objectives=["maximise first", "minimise rest[7]"],
    )
    folder = run(job, 300)
    tables = history(folder)
    designs = tables["evaluations/design"]
    np.testing.assert_array_equal(tables["evaluations/objectives"], designs)
    assert set(designs[:, 4]) == set(range(-3, 4)) and set(designs[:, 6]) == {0.1, 7, 2e-9}

    front = read_rows(folder / "front.csv")
    assert all(row["word"] == ["a", "'=b", "é"][int(row["rest7"])] for row in front)
    members = json.loads(skerry("export", folder, "front", "--format", "json").stdout)
    assert {member["design"]["word"] for member in members} == {"a", "=b", "é"}
    index = [member["design"]["word"] for member in members].index("=b")
    skerry("export", folder, "best", "--member", index + 1, "--output", tmp_path / "one.csv")
    expected = [members[index]["design"][name] for name in names]
    assert list(evaluate(job, tmp_path / "one.csv")["objectives"].values()) == [*expected, 1]


def test_lines_longer_than_a_pipe_pass_both_ways(tmp_path):
    job = python_job(
        tmp_path,
        "print('chatter' * 100_000); out = [len(v), *v]",
        variables=["x[4000]: real 0 to 1"],
        constraints=["g[4000] <= 1"],
    )
    values = {f"x{i}": 1 / (i + 0.5) for i in range(1, 4001)}
    scored = evaluate(job, design_of(tmp_path, **values))
    assert list(scored["metrics"].values()) == list(values.values())


@pytest.mark.parametrize(
    ("script", "keys", "starts"),
    [
        (EACH_LINE % f'echo "$n 5"; echo me@results 1; printf ">> "; {ANSWER}; echo >&2 oh', {}, 1),
        (EACH_LINE % f'{ANSWER}; echo "@result $n 7"', {}, 1),
        (EACH_LINE % 'printf "@result\\t$n  +$x\\r\\n"', {}, 1),
        (f"read -r n x; {ANSWER}; exit 3", {}, 20),
        ('set -- $(cat); printf "@result $1 $2"', {"keep_alive": False}, 20),
    ],
    ids=["chatter", "twice", "windows", "one-design", "whole-input"],
)
def test_programs_as_people_write_them_are_understood(tmp_path, script, keys, starts):
    script = f"echo $$ >> {tmp_path}/pids\n{script}"
    tables = history(
        run(shell_job(tmp_path, script, top='history = "full"\n', retries=0, **keys), 20)
    )
    np.testing.assert_array_equal(tables["evaluations/objectives"], tables["evaluations/design"])
    assert len(numbers_in(tmp_path / "pids")) == starts


@pytest.mark.parametrize(
    ("action", "cause", "starts"),
    [
        ("exit 3", "exited with status 3", 2),
        ("kill -KILL $$", "killed by signal 9", 2),
        ("sleep 60", "within the 'timeout'", 2),
        ("echo $x", "waits for more input", 2),
        ("yes", "printed over 256 MB", 2),
        ("cat /dev/zero", "printed over 256 MB", 2),
        ("echo @result $n NaN", "answered NaN for f", 1),
        ("echo @result $n -1e999", "answered -1e999 for f", 1),
        ("echo @failed $n no mesh", "gave up: no mesh", 1),
        ("echo @result $n 1,5", '"1,5" for f, which is not a number', 2),
        ("echo @result $n 1 2", "2 values, and the job asks for 1: f", 2),
        ("echo @result $x", "must be followed by the first word", 2),
    ],
)
def test_a_failure_is_retried_and_shown_with_its_error_output(tmp_path, action, cause, starts):
    complain = r"seq 5000 >&2; printf '\033[31mbad\033[0m \033]0;title\007\377news\n' >&2"
    script = f"echo $$ >> {tmp_path}/pids\n" + EACH_LINE % f"{complain}; {action}"
    job = shell_job(tmp_path, script, timeout="0.5s" if "sleep" in action else "1m")
    scored = evaluate(job, design_of(tmp_path))
    [fault] = scored["faults"]
    assert (scored["feasible"], scored["objectives"]) == (False, {"f": None})
    assert cause in fault and "try 2 of 2" in fault and "the design: 0.25" in fault
    assert fault.endswith("5000\n    bad ?news") and len(fault) < 600
    pids = numbers_in(tmp_path / "pids")
    assert len(pids) == starts and not any(map(is_alive, pids))


def test_failures_are_counted_and_a_passing_fault_is_not(tmp_path):
    body = "if float(v[0]) > 0.7 or int(n) % 9 == 0: sys.exit(1)\nout = v"
    folder = run(python_job(tmp_path, body, top='history = "full"\n'), 60)
    tables = history(folder)
    failed = np.isnan(tables["evaluations/objectives"])
    np.testing.assert_array_equal(failed, tables["evaluations/design"] > 0.7)
    assert status(folder)["failures"] == failed.sum() > 0


@pytest.mark.parametrize(
    ("command", "text", "cause"),
    [
        ("no-such-simulator", "", "every node's PATH"),
        ("model.sh", "echo\n", "#! line"),
        ("model.sh", "#!/bin/sh\r\necho\r\n", "Windows line end"),
    ],
)
def test_a_program_that_cannot_start_ends_the_run_at_once(tmp_path, command, text, cause):
    job = shell_job(tmp_path, text, command=[command])
    error = error_of("run", job, "--evaluations", 10**6, expect=1, cwd=tmp_path)
    assert f'cannot start "{command}"' in error and cause in error


def test_only_evaluating_starts_the_program_and_check_looks_for_it(tmp_path):
    job = shell_job(tmp_path, f"echo $$ >> {tmp_path}/pids\n" + EACH_LINE % ANSWER)
    assert "cannot find" not in skerry("check", job).stderr
    folder = run(job, 10)
    skerry("status", folder)
    skerry("export", folder, "best")
    assert len(numbers_in(tmp_path / "pids")) == 1
    said = skerry("check", job, "--set", 'problem.command=["pyhton3", "modle.py"]').stderr
    assert 'the program "pyhton3"' in said and 'the script "modle.py"' in said
    assert "$NO_SUCH" in skerry("check", job, "--set", "problem.scratch=$NO_SUCH/x").stderr


def test_a_wide_integer_stays_whole_beside_a_layout(tmp_path):
    keys = {"variables": ["n: integer 0 to 1e6"], "points": 2, "side": 100, "spacing": 10}
    tables = islands("one-plus-one-normal", "layout-anneal", "cma-es")
    assert (
        status(run(python_job(tmp_path, "out = [int(v[4])]", tables=tables, **keys), 300))[
            "failures"
        ]
        == 0
    )


def test_the_program_gets_its_words_untouched_and_nothing_of_mpis(tmp_path):
    (tmp_path / "model.sh").write_text(
        f"out={tmp_path}/seen$SKERRY_RANK\n"
        '(printf "%s\\n" "$PWD" "$@"; env) > $out\n'
        "(exec ls /proc/self/fd) > $out.fd\n"
        "(exec grep -E 'Sig(Blk|Ign)' /proc/self/status) > $out.signals\n" + EACH_LINE % ANSWER
    )
    words = ["a b; echo $HOME", "", "*", "$PLACE/data"]
    job = job_of(tmp_path, command=["sh", "model.sh", *words])
    run(job, 200, ranks=2, env={"PLACE": "/far"})
    seen = [(tmp_path / f"seen{rank}").read_text().splitlines() for rank in range(2)]
    assert seen[0][0] != seen[1][0] and Path(seen[0][0]).parent == tmp_path / "scratch"
    assert seen[1][1:5] == [*words[:3], "/far/data"]
    assert [line for line in seen[1] if re.match("OMPI_(?!ALLOW)|PMIX_", line)] == []
    assert numbers_in(tmp_path / "seen1.fd") == [0, 1, 2, 3]  # The last is ls's own.
    masks = (tmp_path / "seen1.signals").read_text().split()[1::2]
    assert [int(mask, 16) & 0x7FFFFFFF for mask in masks] == [0, 0]
    assert list((tmp_path / "scratch").iterdir()) == []


@pytest.mark.parametrize(("ranks", "victim"), [(None, "rank"), (None, "family"), (2, "family")])
def test_nothing_outlives_a_kill(tmp_path, ranks, victim):
    note = f">> {tmp_path}/pids"
    script = f"trap '' TERM\nsleep 60 & echo $! $$ {note}\n(setsid sleep 60 & echo $! {note})\nwait"
    job = shell_job(tmp_path, script)
    process = start("run", job, "--time", "1m", ranks=ranks, cwd=tmp_path)
    eventually(lambda: len(numbers_in(tmp_path / "pids")) == 3 * (ranks or 1))
    pids = numbers_in(tmp_path / "pids")
    assert all(map(is_alive, pids))
    if victim == "rank":
        process.kill()
        process.communicate()
    else:
        kill(process)
    killed = time.monotonic()
    eventually(lambda: not any((tmp_path / "scratch").iterdir()))
    assert not any(map(is_alive, pids)) and time.monotonic() - killed < 30


def test_a_stop_abandons_a_long_evaluation_and_fails_no_design(tmp_path):
    job = shell_job(tmp_path, f"echo $$ >> {tmp_path}/pids; sleep 600")
    process = start("run", job, "--time", "1h", cwd=tmp_path, start_new_session=True)
    eventually(lambda: numbers_in(tmp_path / "pids"))
    os.killpg(process.pid, signal.SIGINT)  # As a terminal does.
    finish(process)
    assert (status(tmp_path / "run")["state"], status(tmp_path / "run")["failures"]) == (
        "stopped",
        0,
    )
    [program] = numbers_in(tmp_path / "pids")
    assert not is_alive(program)


def test_a_program_may_tidy_up_at_the_end_but_leaves_nothing_running(tmp_path):
    script = f"setsid sleep 60 & echo $! > {tmp_path}/pids\n" + EACH_LINE % ANSWER
    run(shell_job(tmp_path, f"{script}touch {tmp_path}/tidied"), 5)
    [daemon] = numbers_in(tmp_path / "pids")
    assert (tmp_path / "tidied").exists() and not is_alive(daemon)


@pytest.mark.parametrize("wrapped", [False, True])
def test_a_schedulers_signal_to_every_process_fails_no_design(tmp_path, wrapped):
    first_time = f"mkdir {tmp_path}/once && {{ sleep 60 & echo $PPID $$ $! > {tmp_path}/pids; }}"
    script = (
        EACH_LINE % f"if {first_time}; then wait $!; sleep 0.3; echo @failed $n; else {ANSWER}; fi"
    )
    job = shell_job(tmp_path, ("trap : USR1\n" if wrapped else "") + script, retries=0)
    process = start("run", job, "--evaluations", 5, cwd=tmp_path)
    eventually(lambda: len(numbers_in(tmp_path / "pids")) == 3)
    for pid in numbers_in(tmp_path / "pids")[: 3 if wrapped else 2]:
        os.kill(pid, signal.SIGUSR1)
    finish(process)
    assert (status(tmp_path / "run")["evaluations"], status(tmp_path / "run")["failures"]) == (5, 0)


def test_a_killed_run_resumes_to_the_same_end_with_its_script_gone(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/centre.txt").write_text("0.3")
    body = """
        import os, time
        if 'SLOW' in os.environ and int(n) > 70: time.sleep(0.2)
        out = [(float(v[0]) - float(open('lib/centre.txt').read())) ** 2]
    """
    tables = OFTEN + "[stop]\nevaluations = 400\n"
    job = python_job(tmp_path, body, files=["lib/centre.txt"], tables=tables)
    reference = run(job, 400, name="reference")
    process = start("run", job, "--out", tmp_path / "run", env={"SLOW": "1"})
    wait_for_progress(process, tmp_path / "run")
    kill(process)
    assert status(tmp_path / "run")["evaluations"] < 400
    (tmp_path / "model.py").unlink()
    (tmp_path / "lib/centre.txt").write_text("0.9")
    moved = (tmp_path / "run").rename(tmp_path / "moved")
    skerry("resume", moved, ranks=6)
    assert_same_run(moved, reference)
    assert evaluate(moved / "job.toml", design_of(tmp_path, x=0.3))["objectives"] == {"f": 0}


def test_the_default_islands_solve_a_mixed_integer_problem(tmp_path):
    # Yuan et al.'s process synthesis problem, whose optimum is 4.579582 at y = (1, 1, 0, 1).
    body = """
        a, b, c, p, q, r, s = map(float, v)
        from math import log
        f = (p-1)**2 + (q-2)**2 + (r-1)**2 - log(s+1) + (a-1)**2 + (b-2)**2 + (c-3)**2
        out = [f, p+q+r+a+b+c - 5, r*r+a*a+b*b+c*c - 5.5, p+a - 1.2,
               q+b - 1.8, r+c - 2.5, s+a - 1.2, q*q+b*b - 1.64, r*r+c*c - 4.25, q*q+c*c - 4.64]
    """
    variables = ["x[3]: real 0 to 2.5", "y[4]: binary"]
    job = python_job(tmp_path, body, variables=variables, constraints=["g[9] <= 0"], seconds=1e-3)
    folders = [run(job, 8000, "--seed", seed, name=str(seed)) for seed in (1, 2, 3)]
    found = [status(folder)["best"]["objectives"]["f"] for folder in folders]
    assert statistics.median(found) == pytest.approx(4.579582, rel=0.01)


@pytest.mark.parametrize(
    ("tables", "keys"),
    [("", {}), (islands("layout-anneal", "deem", "bde", "greedy-placement"), {"partial": True})],
    ids=["default", "layout-algorithms"],
)
def test_a_layout_keeps_to_its_site_and_spacing(tmp_path, tables, keys):
    job = python_job(
        tmp_path,
        "out = [sum(map(float, v[::2])) + 100 * (4 - len(v) // 2)]",
        tables=tables,
        **{"variables": None, "points": 4, "side": [100, 30], "spacing": 10, **keys},
    )
    folder = run(job, 3000)
    points = history(folder)["best/design"].reshape(4, 2)
    assert min(math.dist(a, b) for i, a in enumerate(points) for b in points[:i]) >= 10
    assert (points >= 0).all() and (points <= [100, 30]).all()
    assert points[:, 0].sum() < 12  # All four fit on the western edge.
    crowded = design_of(tmp_path, x0=0, x1=9, x2=18, x3=27, y0=0, y1=0, y2=0, y3=0)
    assert evaluate(job, crowded)["violation"] == pytest.approx(3)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"command": "sh model.sh"}, 'write it as a list: ["sh", "model.sh"]'),
        ({"command": ["./gone"]}, 'no program "./gone"'),
        ({"command": ["sh", "../model.sh"]}, "absolute path"),
        ({"files": ["gone.csv"]}, 'no file "gone.csv"'),
        ({"variables": ["x real 0 to 1"]}, "a name, a colon and a kind"),
        ({"variables": ["x: float 0 to 1"]}, "real, integer, binary or choice"),
        ({"variables": ["x: real 0..1"]}, 'like "0 to 10"'),
        ({"variables": ["x: real 0,5 to 1"]}, '"0,5" is not a finite number'),
        ({"variables": ["x: real 0 to inf"]}, '"inf" is not a finite number'),
        ({"variables": ["x: real 2 to 1"]}, "lower limit first"),
        ({"variables": ["x: real 1 to 1"]}, "nothing to search"),
        ({"variables": ["x [m]: real 0 to 1"]}, "a unit goes in parentheses"),
        ({"variables": ["wall width: binary"]}, "is not a name"),
        ({"variables": ["x: integer 0 to 2.5"]}, "whole numbers"),
        ({"variables": ["x: choice mild steel, oak"]}, "single words"),
        ({"variables": ["x: choice 1, 1.0"]}, "listed twice"),
        ({"variables": ["x[2]: binary", "X1: binary"]}, "'X1' is used twice"),
        ({"variables": ["x[60000]: binary", "y[60000]: binary"]}, "100000 variables at most"),
        ({"objectives": ["mass"]}, "start with minimise or maximise"),
        ({"constraints": ["g = 0"]}, "an equality like"),
        ({"timeout": "10"}, "is not a time"),
        ({"spacing": 5}, "give 'points' too"),
        ({"points": 50, "side": 10, "spacing": 5}, "do not fit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_declaration_gets_its_line_and_a_remedy(tmp_path, keys, cause):
    job = shell_job(tmp_path, "", **keys)
    keys_by_line = [line.split()[0] for line in job.read_text().splitlines()]
    error = error_of("check", job)
    assert f"{job}:{keys_by_line.index(next(iter(keys))) + 1}: " in error and cause in error


def test_a_design_file_is_held_to_the_declarations(tmp_path):
    job = shell_job(tmp_path, "", variables=["alloy: choice steel, brass", "n: integer 0 to 1e6"])
    assert "did you mean 'steel'?" in error_of(
        "evaluate", job, design_of(tmp_path, alloy="stel", n=1)
    )
    assert "whole number" in error_of("evaluate", job, design_of(tmp_path, alloy="steel", n=1.5))


@pytest.mark.parametrize(("ranks", "budget"), [(None, 10**6), (3, 10**6), (None, 3)])
def test_a_program_that_never_succeeds_ends_the_run_with_its_own_words(tmp_path, ranks, budget):
    script = f'[ -e "{tmp_path}/licence" ] || {{ echo "no licence" >&2; exit 3; }}\n'
    job = shell_job(tmp_path, script + EACH_LINE % ANSWER, failure_limit=5, retries=0)
    flags = ["--out", tmp_path / "run", "--evaluations", budget]
    log = skerry("run", job, *flags, ranks=ranks, expect=1).stderr
    assert "warning: an evaluation failed" in log
    assert "no licence" in log.partition("error: no evaluation has succeeded")[2]
    (tmp_path / "licence").touch()
    skerry("resume", tmp_path / "run", "--evaluations", 200, "--set", "problem.timeout=7m")
    assert 'timeout = "7m"' in (tmp_path / "run/job.toml").read_text()
    assert status(tmp_path / "run")["best"]["confirmed"]


def test_a_run_keeps_the_cause_of_its_last_failure(tmp_path):
    body = 'case $x in 0.[5-9]*) echo "@failed $n too wide";; *) ' + ANSWER + ";; esac"
    result = status(run(shell_job(tmp_path, EACH_LINE % body), 100, ranks=2))
    assert 0 < result["failures"] < 100
    assert "too wide" in result["last_failure"]


@pytest.mark.parametrize(
    ("ranks", "broken"),
    [(None, '[ -e "$OUTAGE" ]'), (3, '[ -e "$OUTAGE" ] && [ $SKERRY_RANK = 1 ]')],
)
def test_a_program_that_breaks_later_or_on_one_rank_does_not_spend_the_budget(
    tmp_path, ranks, broken
):
    script = f'{broken} && {{ echo "no licence" >&2; exit 3; }}\n' + EACH_LINE % ANSWER
    job = shell_job(tmp_path, script, top="islands = 1\n", failure_limit=5, retries=0)
    env = {"OUTAGE": str(tmp_path / "outage")}
    run(job, 50, env=env)
    (tmp_path / "outage").touch()
    error = error_of(
        "resume", tmp_path / "run", "--evaluations", 1000, ranks=ranks, env=env, expect=1
    )
    assert "a design that succeeded before" in error
    (tmp_path / "outage").unlink()
    assert_same_run(run(job, 1000, "--resume", env=env), run(job, 1000, name="unbroken", env=env))


def test_a_streak_of_designs_that_fail_by_right_does_not_end_the_run(tmp_path):
    body = 'case $x in 0.[3-9]*) echo "@failed $n too wide";; *) ' + ANSWER + ";; esac"
    (tmp_path / "start.csv").write_text("variable,value\nx,0.1\n")
    keys = {
        "top": 'initial = "start.csv"\n',
        "tables": islands("random-search"),
        "failure_limit": 3,
    }
    assert status(run(shell_job(tmp_path, EACH_LINE % body, **keys), 200))["failures"] > 100
