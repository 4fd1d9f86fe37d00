"""The published figures, each with the job that poses its problem. No search reads them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

DATA = "$SKERRY_DATA/data"


@dataclass(frozen=True)
class Case:
    name: str
    job: str  # In jobs/reference.
    published: float
    seeds: int
    seconds: float | None = None
    evaluations: int | None = None
    keys: dict[str, object] = field(default_factory=dict)  # Of [problem], where the job's differ.
    remark: str = ""


def wave_cases() -> Iterator[Case]:
    """Watts, from Neshat's thesis and the UCI data sets."""
    for site, buoys, published, remark, seconds, seeds in [
        ("perth", 4, 399_607, "", 3, 3),
        ("adelaide", 4, 402_278, "", 3, 3),
        ("tasmania", 4, 1_094_611, "", 3, 3),
        ("sydney", 4, 413_061, "a", 3, 3),
        ("adelaide", 16, 1_583_052, "", 4, 3),
        ("perth", 49, 4_104_919, "b", 15, 3),
        ("sydney", 49, 4_145_252, "c", 60, 1),
        ("perth", 100, 7_347_369, "b", 60, 1),
        ("sydney", 100, 7_399_335, "b", 120, 1),
    ]:
        keys = {"climate": f"{DATA}/wave/climate_{site}.csv", "buoys": buoys}
        name = f"wave-{site}-{buoys}"
        yield Case(name, "wave-perth-49", published, seeds, seconds, keys=keys, remark=remark)
    for site, buoys, published, remark, seconds in [
        ("perth", 4, 720_000, "d", 3),
        ("sydney", 4, 420_000, "d", 3),
        ("perth", 16, 2_741_489, "", 5),
        ("sydney", 16, 1_562_138, "", 5),
    ]:
        keys = {"climate": f"{DATA}/wave/climate_{site}.csv", "buoys": buoys, "pto": "per-buoy"}
        name = f"wave-{site}-{buoys}-pto"
        yield Case(name, "wave-perth-49", published, 3, seconds, keys=keys, remark=remark)


def gecco_cases() -> Iterator[Case]:
    """Cost of energy, from Wilson et al. 2018."""
    winners = [1.164422e-3, 1.00929e-3, 6.26867e-4, 6.5356e-4, 1.142309e-3]
    for number, published in enumerate(winners, 1):
        keys: dict[str, object] = {
            "scenario": f"{DATA}/wind/windflo/gecco2015/scenario{number}.xml"
        }
        seeds = 3 if number == 4 else 1
        yield Case(f"gecco-{number}", "wind-gecco", published, seeds, seconds=20, keys=keys)
        yield Case(f"gecco-{number}-short", "wind-gecco", published, 3, evaluations=2000, keys=keys)


def deem_cases() -> Iterator[Case]:
    """Mean power in kW: the best of the 30 runs of Wang et al. 2018."""
    for count, *bests in [
        (15, 6275.03, 13065.80),
        (20, 7763.10, 17068.28),
        (25, 8991.92, 20181.91),
        (30, 10280.63, 23894.34),
        (35, 11631.64, 27058.16),
        (40, 12966.75, 30791.14),
        (60, 17025.11, 42110.22),
        (80, 20334.99, 53413.98),
        (100, 23415.03, 62830.18),
    ]:
        for rose, published in enumerate(bests, 1):
            keys: dict[str, object] = {"scenario": f"{DATA}/wind/deem/s{rose}_n{int(count)}.xml"}
            name = f"deem-{rose}-{int(count)}"
            yield Case(name, "wind-deem", published, 3, evaluations=150_000, keys=keys)


def iea37_cases() -> Iterator[Case]:
    """MWh a year of the best entries, moved onto the site where they strayed."""
    folder = f"{DATA}/wind/iea37"
    third, fourth = (f"{folder}/cs3-4/iea37-boundary-cs{number}.yaml" for number in (3, 4))
    for name, scenario, boundary, published, seconds, seeds in [
        ("1-16", "cs1-2/iea37-ex16", "circle:1300", 421_451.07, 5, 3),
        ("1-36", "cs1-2/iea37-ex36", "circle:2000", 882_382.78, 15, 1),
        ("1-64", "cs1-2/iea37-ex64", "circle:3000", 1_526_474.68, 10, 3),
        ("3", "cs3-4/iea37-ex-opt3", third, 977_444.04, 10, 1),
        ("4-20", "cs3-4/iea37-ex-opt4", fourth, 2_990_071.64, 20, 1),
        ("4-360", "cs3-4/cs4-360-base", fourth, 2_913_220.60, 20, 1),
    ]:
        keys: dict[str, object] = {"scenario": f"{folder}/{scenario}.yaml", "boundary": boundary}
        yield Case(f"iea37-{name}", "wind-iea37", published, seeds, seconds, keys=keys)


def water_cases() -> Iterator[Case]:
    """Cost, in each catalogue's currency."""
    for name, published, remark, evaluations, seeds in [
        ("two-loop", 419_000, "", 100_000, 3),
        ("nytp", 38_643_816, "", 100_000, 3),
        ("hanoi", 6_081_127.53, "", 200_000, 3),
        ("nytp2", 77_287_632, "", 200_000, 3),
        ("nytp50", 2_022e6, "e", 1_000_000, 1),
        ("blacksburg", 62_677.75, "", 200_000, 3),
        ("goyang", 177_010, "f", 200_000, 3),
        ("balerma", 1_923_425.99, "", 2_000_000, 3),
        ("exnet", 16.27e6, "f", 60_000, 1),
    ]:
        job = f"water-{name}"
        yield Case(job, job, published, seeds, evaluations=evaluations, remark=remark)
    # A mesh's time goes mostly to linear programmes, which are no evaluations.
    for name, published, remark, seconds, seeds in [
        ("fossolo", 29_117, "g", 10, 1),
        ("pescara", 1_813_415, "f", 10, 1),
        ("zj", 7.082e6, "g", 15, 3),
        ("modena", 2_539_438, "f", 50, 1),
        ("kl", 8.686e6, "g", 50, 1),
    ]:
        job = f"water-{name}"
        yield Case(job, job, published, seeds, seconds, remark=remark)


GROUPS = {
    "Wave farms, W": wave_cases,
    "GECCO 2015, cost of energy": gecco_cases,
    "DEEM, kW": deem_cases,
    "IEA Wind Task 37, MWh": iea37_cases,
    "Water networks, cost": water_cases,
}
