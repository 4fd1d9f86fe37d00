"""Water networks through the program, against EPANET's results and the EPANET library."""

import re
import statistics

import pytest
from harness import (
    ROOT,
    VALLEY,
    data_folder,
    error_of,
    evaluate,
    history,
    islands,
    outside,
    read_rows,
    skerry,
    status,
    write_job,
)

REFERENCE = ROOT / "jobs/reference"

# Two loops and a spur, with a pattern, saved on Windows with Latin-1 ids.
TOWN = (
    "[TITLE]\nCaf\xe9\n[JUNCTIONS]\nA 20 12 day\nB 24 18 day ; note\nC 18 9\n"
    "\xc9cole 22 15\nE 25 4\n"
    "[RESERVOIRS]\nR 80\n[PIPES]\np1\tR\tA\t900\t300\t120\t0\tOpen\t;main\np2 A B 600 200 110 2.5\n"
    "p3 A C 750 150 130\np4 B \xc9cole 500 150 100 0 Open\np5 C \xc9cole 650 100 125\n"
    "p6 B C 400 100 120\np7 \xc9cole E 300 100 120\n[PATTERNS]\nday 1 0.5 1.6\n"
    "[OPTIONS]\nUnits LPS\n[END]\n"
)
CATALOGUE = "diameter,cost\n100,10\n150,17\n200,26\n300,50\n"


def water_job(folder, network, catalogue=CATALOGUE, keys="min_pressure = 30\n", **tables):
    """`network` is a path or the text of one; each of `tables` is a key and its file's text."""
    if isinstance(network, str):
        (folder / "net.inp").write_bytes(network.replace("\n", "\r\n").encode("latin-1"))
        network = folder / "net.inp"
    for key, text in {"catalogue": catalogue, **tables}.items():
        (folder / f"{key}.csv").write_text(text)
        keys = f'{key} = "{key}.csv"\n{keys}'
    return write_job(folder, f'[problem]\ntype = "water"\nnetwork = "{network}"\n{keys}')


def as_it_stands(folder, network, **tables):
    """A job whose one decision is the first open pipe, so that the file is its own design."""
    text = network if isinstance(network, str) else network.read_text(encoding="latin-1")
    lines = re.split(r"\[PIPES\]", text, flags=re.IGNORECASE)[1].splitlines()[1:]
    words = next(w for line in lines if len(w := line.split(";")[0].split()) > 5)
    catalogue = f"diameter,cost\n{float(words[4].replace(',', '.'))},1\n9999,2\n"
    keys = "min_pressure = 0\n"
    job = water_job(folder, network, catalogue, keys, decisions=f"pipe\n{words[0]}\n", **tables)
    return job, folder / "net.inp" if isinstance(network, str) else network


def assert_heads(scored, expected, slack=1e-4):
    heads = scored["metrics"]["heads"]
    assert expected
    for node, head in expected.items():
        if head is not None:
            assert heads[node] == pytest.approx(head, abs=slack + 1e-7 * abs(head)), node


def heads_in(path):
    return {row["node"]: float(row["head"]) for row in read_rows(path)}


@pytest.mark.parametrize("solver", ["auto", "gradient", "epanet"])
def test_every_reference_row(tmp_path, solver):
    data, folder = data_folder() / "data/water", data_folder() / "reference/water"
    if solver == "epanet":
        outside("SKERRY_EPANET")
    measures = {row["design"]: row for row in read_rows(folder / "measures.csv")}
    rows = read_rows(folder / "expected.csv")
    assert rows
    for row in rows:
        keys = f'solver = "{solver}"\n'
        for key in ["catalogue", "min_pressure", "decisions"]:
            if row[key] != "all":
                keys += (
                    f'{key} = "{data / row[key]}"\n'
                    if ".csv" in row[key]
                    else f"{key} = {row[key]}\n"
                )
        job = write_job(
            tmp_path, f'[problem]\ntype = "water"\nnetwork = "{data / row["network"]}"\n{keys}'
        )
        scored = evaluate(job, folder / row["design"])
        assert scored["objectives"]["cost"] == pytest.approx(float(row["cost"]), abs=0.006), row
        assert scored["feasible"] == (row["feasible"] == "yes"), row
        assert_heads(scored, heads_in(folder / row["design"].replace(".csv", "_heads.csv")))
        expected = {**row, **measures[row["design"]]}
        for ours, theirs in [
            ("lowest_margin", "lowest_margin"),
            ("deficit", "total_deficit"),
            ("highest_velocity", "highest_velocity"),
            ("todini_index", "todini"),
            ("resilience", "network_resilience"),
        ]:
            value = pytest.approx(float(expected[theirs]), rel=1e-5, abs=1e-4)
            assert scored["metrics"][ours] == value, (row["design"], ours)


def test_every_quirk_gives_epanets_heads_or_names_its_line_and_token(tmp_path):
    folder = data_folder() / "reference/water/quirks"
    errors = {"zero_diameter": "'0' is the diameter", "decimal_comma": "'24,5' is not a number"}
    files = sorted(folder.glob("*.inp"))
    assert files
    for path in files:
        job, design = as_it_stands(tmp_path, path)
        if path.stem in errors:
            assert re.search(rf"{path.name}:\d+: {errors[path.stem]}", error_of("check", job))
            continue
        scored = evaluate(job, design)
        if path.stem == "cut_off_demand":
            assert not scored["feasible"] and "is cut off" in scored["faults"][0]
            continue
        # EPANET refuses some whose meaning is plain, and they have no heads of their own.
        own = path.with_name(f"{path.stem}_heads.csv")
        expected = heads_in(own if own.exists() else folder / "plain_heads.csv")
        if path.stem in ["quoted_ids", "latin1_ids"]:
            expected = dict(zip(scored["metrics"]["heads"], expected.values(), strict=False))
        assert_heads(scored, expected)


def test_every_network_gives_the_heads_of_the_epanet_library(tmp_path):
    outside("SKERRY_EPANET")
    # Hanoi and the two-loop network hold only placeholders; the reference rows cover them.
    files = [
        p
        for p in (data_folder() / "data/water").glob("*.inp")
        if p.stem not in ["hanoi", "two_loop"]
    ]
    assert files
    for path in files:
        job, design = as_it_stands(tmp_path, path)
        if path.stem == "goyang":  # EPANET 2.3.5 converts kW to hp twice; give it the hp once.
            text = re.sub(
                r"(POWER\s+)([\d.]+)", lambda m: f"{m[1]}{float(m[2]) * 0.7457}", path.read_text()
            )
            (tmp_path / "weaker.inp").write_text(text)
            theirs = evaluate(job, design, "solver=epanet", f"network={tmp_path / 'weaker.inp'}")
        else:
            theirs = evaluate(job, design, "solver=epanet")
        # EPANET itself converges no further than this on these two.
        slack = {"richmond": 3e-3, "ky10": 1e-3}.get(path.stem, 1e-4)
        assert_heads(evaluate(job, design), theirs["metrics"]["heads"], slack)


@pytest.mark.parametrize(
    "more",
    [
        "[OPTIONS]\nHeadloss C-M\n",
        "[EMITTERS]\nE 0.8\n[JUNCTIONS]\nF 90\n[PIPES]\np8 E F 50 100 120\n[EMITTERS]\nF 1\n"
        "[OPTIONS]\nBackflow Allowed NO\n",
        "[CONTROLS]\nLINK p6 CLOSED IF NODE A ABOVE 10\n",
        "[JUNCTIONS]\nF 5 3\n[VALVES]\nv E F 100 PRV 200\n[OPTIONS]\nPressure KPA\n",
        "[JUNCTIONS]\nF 5 9\n[VALVES]\nv E F 80 PCV 40 2 c\n[CURVES]\nc 0 0\nc 50 20\nc 100 100\n",
        "[TANKS]\nT 60 6 1 6 10 0\nU 95 1 1 6 10 0\n"
        "[PIPES]\np8 E T 90 100 120\np9 C U 90 100 120\n",
        "[OPTIONS]\nDemand Model PDA\nRequired Pressure 50\nMinimum Pressure 45\n",
    ],
    ids=["manning", "backflow", "control", "kpa", "pcv", "tanks", "pressure-driven"],
)
def test_features_agree_with_the_epanet_library(tmp_path, more):
    outside("SKERRY_EPANET")
    text = TOWN.replace("\xc9cole", "D")
    if "C-M" in more:
        text = re.sub(r"(p\d\s.*?\s\d+\s\d+\s)1\d\d", r"\g<1>0.011", text)
    # EPANET wants a node defined before the links that name it.
    nodes = "".join(re.findall(r"\[(?:JUNCTIONS|TANKS)\][^\[]*", more))
    rest = re.sub(r"\[(?:JUNCTIONS|TANKS)\][^\[]*", "", more)
    text = text.replace("[RESERVOIRS]", nodes + "[RESERVOIRS]").replace("[END]", rest)
    job, design = as_it_stands(tmp_path, text)
    assert_heads(evaluate(job, design), evaluate(job, design, "solver=epanet")["metrics"]["heads"])


@pytest.mark.parametrize("solver", ["auto", "gradient"])
@pytest.mark.parametrize(
    ("law", "roughness", "heads"),
    [
        ("H-W", None, [77.554088, 73.148984, 73.261754, 69.259577, 68.044724]),
        ("D-W", 0.1, [78.183837, 74.989317, 75.004798, 72.577162, 71.618156]),
        ("C-M", 0.011, [77.695657, 73.404830, 73.413292, 70.117443, 68.837539]),
    ],
)
def test_two_loops_have_the_heads_that_epanet_2_3_5_gave(tmp_path, law, roughness, heads, solver):
    text = TOWN.replace("\xc9cole", "D").replace("[END]", f"Headloss {law}\n")
    if roughness:
        text = re.sub(r"(p\d\s.*?\s\d+\s\d+\s)1\d\d", rf"\g<1>{roughness}", text)
    job, design = as_it_stands(tmp_path, text)
    assert_heads(evaluate(job, design, f"solver={solver}"), dict(zip("ABCDE", heads, strict=True)))


def test_one_pipe_follows_hazen_williams(tmp_path):
    text = "[JUNCTIONS]\nA 100 2\n[RESERVOIRS]\nR 300\n[PIPES]\np R A 1000 6 100\n"
    job, design = as_it_stands(tmp_path, text + "[OPTIONS]\nUnits CFS\n")
    loss = 4.727 * 1000 * (2 / 100) ** 1.852 / 0.5**4.871
    for solver in ["auto", "gradient"]:
        assert_heads(evaluate(job, design, f"solver={solver}"), {"A": 300 - loss}, 1e-6)


@pytest.mark.parametrize("solver", ["auto", "gradient", "epanet"])
def test_a_load_case_is_the_network_with_those_demands(tmp_path, solver):
    if solver == "epanet":
        outside("SKERRY_EPANET")
    town = TOWN.replace("\xc9cole", "D")
    cases = "name,hour,demand_multiplier,fire_node,fire_flow,min_pressure\nfire,2,1.5,E,10,14\n"
    job = water_job(tmp_path, town, load_cases=cases)
    scored = evaluate(job, tmp_path / "net.inp", f"solver={solver}")
    assert scored["faults"] and all(fault.startswith("fire: ") for fault in scored["faults"])
    edited = town.replace("day 1 ", "day 1.6 ").replace("E 25 4", f"E 25 {4 + 10 / 1.5}")
    edited = edited.replace("Units LPS", "Units LPS\nDemand Multiplier 1.5")
    expected = evaluate(
        water_job(tmp_path, edited, keys="min_pressure = 14\n"), tmp_path / "net.inp"
    )
    assert scored["violation"] == pytest.approx(expected["violation"], abs=1e-4)


def test_export_changes_only_the_decided_pipes(tmp_path):
    town = TOWN.replace("[END]", "[STATUS]\np3 Closed\n[END]")
    job = water_job(tmp_path, town, CATALOGUE + "0,0\n", decisions="pipe\np1\np3\np5\np6\n")
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 2000)
    sized = tmp_path / "sized.inp"
    skerry("export", tmp_path / "run", "best", "--format", "inp", "--output", sized)
    chosen = {row["pipe"]: row["diameter"] for row in read_rows(tmp_path / "run/best.csv")}
    assert "0" in chosen.values()
    assert list(history(tmp_path / "run")["best/design"][0]) == [float(d) for d in chosen.values()]
    before = (tmp_path / "net.inp").read_bytes().splitlines(keepends=True)
    for old, new in zip(before, sized.read_bytes().splitlines(keepends=True), strict=True):
        assert old == new or (old.split()[0].decode() in chosen and new.endswith(b"\r\n"))
    assert evaluate(job, sized) == evaluate(job, tmp_path / "run/best.csv")


def test_epanet_confirms_the_optimised_example(tmp_path):
    outside("SKERRY_EPANET")
    skerry(
        "run", ROOT / "jobs/water-valley.toml", "--out", tmp_path / "run", "--evaluations", 100_000
    )
    sized = tmp_path / "sized.inp"
    skerry("export", tmp_path / "run", "best", "--format", "inp", "--output", sized)
    theirs = evaluate(*as_it_stands(tmp_path, sized), "solver=epanet", "min_pressure=20")
    assert theirs["feasible"] and theirs["metrics"]["lowest_margin"] < 0.1
    assert_heads(status(tmp_path / "run")["best"], theirs["metrics"]["heads"])


def test_with_no_feasible_design_the_junctions_that_fall_short_are_named(tmp_path):
    job = water_job(tmp_path, TOWN, keys="min_pressure = 55\n")
    result = skerry("run", job, "--out", tmp_path / "run", "--evaluations", 5000)
    assert re.search(r"junction E is [\d.]+ m short", result.stderr)
    ended = status(tmp_path / "run")
    assert ended["best"] is None and "junction E" in ended["closest"]["faults"][0]


def test_upward_greedy_search_follows_the_thesis_on_new_york(tmp_path):
    data_folder()
    job = write_job(tmp_path, (REFERENCE / "water-nytp.toml").read_text() + islands("greedy-up"))
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 714 + 21)
    # Neshat's thesis, chapter 7: $42.36 million in 714 evaluations, from no duplicates.
    # Ours takes one more round of 21.
    assert status(tmp_path / "run")["best"]["objectives"]["cost"] == pytest.approx(
        42.36e6, rel=2e-3
    )


def test_the_greedy_hybrid_beats_plain_cma_es_on_a_large_network(tmp_path):
    job = write_job(tmp_path, VALLEY + islands("cma-es-greedy"))
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 200_000)
    # The best of three seeds of `cma-es` on the same budget.
    assert status(tmp_path / "run")["best"]["objectives"]["cost"] < 1_530_246


def test_the_files_diameters_count_only_if_the_job_asks(tmp_path):
    def first_design(name, network, *flags):
        job = water_job(tmp_path, network)
        skerry("run", job, "--out", tmp_path / name, "--evaluations", 500, *flags)
        return history(tmp_path / name)["improvements/design"].tolist()

    other = TOWN.replace("600 200", "600 300").replace("400 100", "400 150")
    assert first_design("a", TOWN) == first_design("b", other)
    asked = first_design("c", other, "--set", "problem.start=network")
    assert asked[0] == [300, 300, 150, 150, 100, 150, 100]


def test_cost_against_resilience_gives_a_front(tmp_path):
    job = write_job(tmp_path, VALLEY + 'objectives = ["cost", "resilience"]\n')
    skerry("run", job, "--out", tmp_path / "run", "--evaluations", 100_000, ranks=2)
    cost, resilience = history(tmp_path / "run")["best/objectives"].T
    assert len(cost) > 20 and list(cost) == sorted(cost) and list(resilience) == sorted(resilience)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("p3 A C", "p3 A X", "net.inp:14: 'X' is no node"),
        ("p3 A C", "p2 A C", "net.inp:14: 'p2' is also the link of line 13"),
        ("p3 A C", "p3 A A", "net.inp:14: 'A' is at both ends"),
        ("750 150 130", "750", "net.inp:14: '750' ends the line, but the diameter"),
        ("C 18 9", "C 18 9 night", "net.inp:6: 'night' is no pattern"),
        ("E 25 4", "E 25 4\nF 1", "net.inp:9: 'F' is a junction with no link"),
        ("LPS", "LITRES", "net.inp:22: 'LITRES' is no flow unit"),
        ("[END]", "[LEAKAGE]\np1 1 0", "net.inp:24: skerry's own solvers have no [LEAKAGE]"),
        ("[END]", "[VALVES]\nv R E 100 PRV 3", "net.inp:24: 'v' is joined directly"),
        ("[RESERVOIRS]\nR 80", "", "there is no reservoir"),
    ],
)
def test_a_bad_network_is_named_by_line_and_token(tmp_path, old, new, said):
    assert said in error_of("check", water_job(tmp_path, TOWN.replace(old, new)))


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"decisions": "pipe\np1\nq9\n"}, "decisions.csv:3: 'q9' is no pipe"),
        ({"catalogue": CATALOGUE + "100,3\n"}, "catalogue.csv:6: diameter 100 is listed twice"),
        ({"load_cases": "name,multiplier\npeak,2\n"}, "load_cases.csv:1: unknown column"),
        ({"load_cases": "name,fire_node,fire_flow\nf,R,2\n"}, "load_cases.csv:2: 'R' in column"),
        ({"min_pressure": "node,min_pressure\nA,20\n", "keys": ""}, "no row for junction 'B'"),
    ],
)
def test_a_bad_table_is_named_by_line(tmp_path, tables, said):
    assert said in error_of("check", water_job(tmp_path, TOWN, **tables))


def test_what_takes_no_part_is_said(tmp_path):
    town = TOWN.replace("[END]", "[RULES]\nRULE 1\n[DEMANDZ]\nA 5\n")
    checked = skerry("check", water_job(tmp_path, town))
    assert "time zero only" in checked.stdout
    assert "[RULES] take no part" in checked.stderr and "[DEMANDZ] is no" in checked.stderr


@pytest.mark.parametrize("job", sorted(REFERENCE.glob("water-*")), ids=lambda path: path.stem)
def test_reference_jobs_run(tmp_path, job):
    data_folder()
    skerry("run", job, "--evaluations", 50, "--out", tmp_path)
    assert (status(tmp_path)["evaluations"], status(tmp_path)["failures"]) == (50, 0)


@pytest.mark.parametrize(
    ("name", "best_known"),
    [("two-loop", 419_000), ("nytp", 38_643_816), ("hanoi", 6_081_127.53), ("nytp2", 77_287_632)],
)
def test_the_default_islands_reach_the_best_known_cost(tmp_path, name, best_known):
    data_folder()
    costs = []
    for seed in range(1, 6):
        skerry(
            "run", REFERENCE / f"water-{name}.toml", "--seed", seed, "--out", tmp_path / str(seed)
        )
        costs.append(status(tmp_path / str(seed))["best"]["objectives"]["cost"])
    assert statistics.median(costs) == pytest.approx(best_known, abs=0.01)
