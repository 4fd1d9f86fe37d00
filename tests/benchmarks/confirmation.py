"""Scores our designs by outside evaluators: the EPANET library, and PyWake."""

import importlib.util
import json
import os
import re
from pathlib import Path
from typing import Any

from launching import REFERENCE, Bench, output_of, problem_flags
from published import DATA, Case


def by_epanet(bench: Bench, case: Case, design: Path) -> str:
    if "SKERRY_EPANET" not in os.environ:
        return "not installed"
    keys: dict[str, object] = {"solver": "epanet"}
    if case.job == "water-goyang":
        # EPANET 2.3.5 turns a pump's kW into hp twice, so it gets a file with one turn undone.
        text = Path(os.path.expandvars(f"{DATA}/water/goyang.inp")).read_text()
        keys["network"] = weaker = bench.scratch / "goyang.inp"
        weaker.write_text(
            re.sub(r"(?<=POWER)\s+[\d.]+", lambda m: f" {float(m[0]) * 0.7457}", text)
        )
    command = ["evaluate", str(REFERENCE / f"{case.job}.toml"), str(design), "--json"]
    scored = json.loads(output_of(bench.program, *command, *problem_flags(keys)))
    return "EPANET: feasible" if scored["feasible"] else "**EPANET: infeasible**"


def pywake_energy(scenario: Path, x: Any, y: Any) -> float:
    """MWh a year. Cases 3 and 4 share the wakes of case 1, with their own turbine and rose."""
    import numpy as np
    import yaml
    from py_wake.examples.data.iea37 import IEA37_WindTurbines
    from py_wake.literature.iea37_case_study1 import IEA37CaseStudy1
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import CubePowerSimpleCt

    if scenario.parent.name == "cs1-2":
        return 1000 * float(IEA37CaseStudy1(len(x)).aep(x, y))
    plant = yaml.safe_load(scenario.read_text())["definitions"]["plant_energy"]["properties"]
    rose_file = scenario.with_name(plant["wind_resource"]["properties"]["items"][0]["$ref"])
    rose = yaml.safe_load(rose_file.read_text())["definitions"]["wind_inflow"]["properties"]
    farm = IEA37CaseStudy1(16)
    curve = CubePowerSimpleCt(4, 25, 11, 10, "MW", ct=8 / 9, ct_idle=8 / 9)
    farm.windTurbines = WindTurbine("10 MW", 198, IEA37_WindTurbines().hub_height(), curve)
    flow = farm(x, y, wd=rose["direction"]["bins"], ws=rose["speed"]["bins"])
    shares = np.array(rose["direction"]["frequency"])[:, None] * rose["speed"]["frequency"]
    return float(8760e-6 * (flow.Power.sum("wt").values * shares).sum())


def by_pywake(case: Case, design: Path, value: float) -> str:
    if importlib.util.find_spec("py_wake") is None:
        return "not installed"
    import numpy as np

    x, y = np.loadtxt(design, delimiter=",", skiprows=1).T
    theirs = pywake_energy(Path(os.path.expandvars(str(case.keys["scenario"]))), x, y)
    return f"PyWake: {theirs:,.0f}" + ("" if abs(theirs / value - 1) < 1e-6 else ", **differs**")


def confirmed(bench: Bench, case: Case, design: Path, value: float) -> str:
    """Empty where no outside evaluator can be installed."""
    if case.job.startswith("water"):
        return by_epanet(bench, case, design)
    return by_pywake(case, design, value) if case.job == "wind-iea37" else ""
