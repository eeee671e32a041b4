"""Jobs as an engineer types them into a package: by hand, from a file, and seeded random ones."""

import csv
from typing import NamedTuple

import numpy as np

from tests.support.sites import DATA, random_load, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.searches import choosing
from xl_surcharge._core.units import Dimension, Units

STRIP = {"Name": "Road", "Type": "strip", "Q": 300, "L1": 4, "L2": 16}
LINE = {"Name": "Rail", "Type": "line", "Q": 400, "L1": 8}
USUAL_INPUTS = {
    "WallHeight": 16,
    "BottomDepth": None,
    "Rules": "caltrans",
    "WallStiffness": "rigid",
    "Section": "worst",
    "Scenario": "worst",
    "PileSpacing": None,
    "MinimumDepth": None,
    "DepthStep": None,
    "MethodAFluidPressure": None,
    "MethodBCoefficient": None,
    "MethodBWeight": None,
}
_LENGTHS = ("L1", "L2", "Length", "Y", "Tie", "Depth", "To")
_SCENARIOS = ("", "", "Dig", "Pour", "Lift 2", "dig; Pour")


class Typed(NamedTuple):
    """The rows of the load table, of which some may be empty, and every other input by its name."""

    loads: list
    inputs: dict
    units: str

    def job(self, **choices):
        """What `calc` is asked, for the same results."""
        given = self.inputs
        is_worst = given["Section"] in ("worst", None)
        site = site_of(
            [load for load in self.loads if load] or [["Type"]],
            float(given["WallHeight"]),
            self.units,
            {"rigid": 1.0, "yielding": 0.5}.get(given["WallStiffness"], given["WallStiffness"]),
            given["Rules"].strip().lower(),
            given["MinimumDepth"],
            0.0 if is_worst else float(given["Section"]),
        )
        job = Job(
            site,
            given["DepthStep"],
            given["BottomDepth"],
            asks_worst_section=is_worst,
            spacing=given["PileSpacing"],
            efp=given["MethodAFluidPressure"],
            k=given["MethodBCoefficient"],
            gamma=given["MethodBWeight"],
            **choices,
        )
        return choosing(job, str(given["Scenario"] or "").strip())


def typed(loads, units="us", **inputs):
    return Typed(list(loads), USUAL_INPUTS | inputs, units)


def loads_in(name):
    """The rows of a file in tests/data."""

    def value(text):
        return float(text) if text.lstrip("-").replace(".", "").isdigit() else text

    with (DATA / name).open(encoding="utf-8") as file:
        return [{key: value(text) for key, text in row.items() if text} for row in csv.DictReader(file)]


def _in_si(load, kind):
    si = Units("si")
    dimensions = dict.fromkeys(_LENGTHS, Dimension.LENGTH) | {"Q": kind.Q_dimension, "Q2": Dimension.PRESSURE}
    return {
        name: float(si.from_us(value, dimensions[name])) if name in dimensions else value
        for name, value in load.items()
    }


def random_job(seed, count, units="us", height=None):
    """Successive seeds go through the types and the rules. `height` is in feet."""
    rng = np.random.default_rng(seed)
    height = height or rng.uniform(6, 40)
    foot = 1 if units == "us" else 0.3048
    has_scenarios = rng.random() < 0.4
    # Light loads let the minimum govern in stretches.
    weight = rng.choice([1, 1, 0.15])
    spread = rng.choice([1, 1, 5])
    loads = []
    for place in range(count):
        kind = LOAD_TYPES[(seed * count + place) % len(LOAD_TYPES)]
        if rng.random() < 0.3:
            kind = rng.choice([each for each in LOAD_TYPES if each.varies_along_wall])
        load = random_load(rng, kind, height=height, close=rng.random() < 0.2)
        load |= {name: load[name] * weight for name in ("Q", "Q2") if name in load}
        load |= {"Y": load["Y"] * spread} if "Y" in load else {}
        if load["Method"] == "caltrans" and rng.random() < 0.5:
            load["Method"] = ""
        load["Scenario"] = str(rng.choice(_SCENARIOS)) * has_scenarios
        loads.append(load if units == "us" else _in_si(load, kind))

    rules = list(RULES)[seed % len(RULES)]
    named = [load["Scenario"].partition(";")[0] for load in loads if load["Scenario"]]

    def sometimes(value, share=0.3):
        return value if rng.random() < share else None

    return typed(
        rng.permutation(loads),
        units,
        WallHeight=height * foot,
        BottomDepth=sometimes(round(height * foot * rng.uniform(0.5, 1.6), 2), 0.6),
        Rules=rules,
        WallStiffness=["rigid", "yielding", 0.75][rng.integers(3)],
        Section=sometimes(round(rng.uniform(-10, 10) * foot, 1), 0.2) or "worst",
        Scenario=sometimes(named[0] if named else None) or sometimes("worst", 0.8),
        PileSpacing=sometimes(round(8 * foot, 1)),
        MinimumDepth=sometimes(round(rng.uniform(10.5, 14) * foot, 1)),
        DepthStep=sometimes(round(rng.uniform(0.7, 3) * foot, 1)),
        MethodAFluidPressure=sometimes(45 if units == "us" else 7) if "ladbs" in rules else None,
    )


CRANE = [
    {"Name": f"Crane pad {number}", "Type": "area", "Q": Q, "L1": L1, "L2": L1 + 4, "Length": 4, "Y": Y}
    for number, (Q, L1, Y) in enumerate([(4500, 5, 0), (3000, 5, 22), (1500, 25, 0), (900, 25, 22)], 1)
]
TEN_LOADS = typed(
    [
        *CRANE,
        {"Name": "Mixer", "Type": "hs20", "L1": 6, "Y": 48},
        {"Name": "Dump truck", "Type": "hs20-perpendicular", "L1": 8, "Y": -30},
        STRIP | {"L1": 32, "L2": 56, "Traffic": "yes"},
        LINE | {"L1": 2},
        {"Name": "Spoil", "Type": "ramp", "Q": 0, "Q2": 700, "L1": 10, "L2": 20},
        {"Name": "Footing", "Type": "strip", "Q": 2000, "L1": 28, "L2": 31, "Depth": 4},
    ],
    WallHeight=24,
    BottomDepth=40,
)
