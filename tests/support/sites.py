"""Load tables for tests: the manual's, and seeded random ones."""

import math
from pathlib import Path

from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.site import Site
from xl_surcharge._core.units import Units
from xl_surcharge._tables.loads import read_loads

DATA = Path(__file__).parent.parent / "data"
TABLE_5_2, TABLE_5_3, APPENDIX_C_EXAMPLE = (
    DATA / f"{name}_loads.csv" for name in ("table_5_2", "table_5_3", "appendix_c_example")
)
TYPICAL_Q = {"pressure": 400, "force per length": 1500, "force": 16000}
# The types whose pressure falls as they move back.
FADING = [kind for kind in LOAD_TYPES if {"L1", "L2"} & set(kind.needs)]


def random_load(rng, kind=None, *, height=10.0, close=False):
    """A row of the load table, as a dict. A close load stands from 0.01 to 1 from the wall."""
    kind = kind or LOAD_TYPES[rng.integers(len(LOAD_TYPES))]
    near = 10 ** rng.uniform(-2, 0) if close else rng.uniform(0.5, 20)
    width = near * rng.uniform(0.2, 4) if close else rng.uniform(0.5, 20)
    tie = rng.uniform(7, 10)
    values = {
        "Q": TYPICAL_Q[kind.Q_dimension.noun]
        * rng.uniform(0.1, 2)
        * (near if close and kind.is_singular else 1),
        "Q2": rng.uniform(0, 800),
        "K": rng.uniform(0.02, 0.5),
        "L1": near + (tie / 2 if kind.word == "e80" else 0),
        "L2": near + width,
        "Length": rng.uniform(1, 30),
        "Y": rng.uniform(-1, 1) * (near if close else 20),
        "Nu": rng.choice([0.5, rng.uniform(0.1, 0.5)]),
        "Tie": tie,
        "Factor": rng.choice([1.0, rng.uniform(0.5, 1.6)]),
        "Depth": rng.choice([0.0, 0.0, 2.0 * (height > 2), rng.uniform(-0.5 * height, 0.9 * height)]),
    }
    if kind.is_lateral:
        values["To"] = max(values["Depth"], 0) + rng.uniform(0.05, 1) * height
        values["Phi"] = rng.uniform(20, 40)
    row = {name: float(values[name]) for name in kind.columns}
    return {
        "Name": kind.key,
        "Type": kind.word,
        "Method": kind.method,
        "Traffic": str(rng.choice(["yes", "no"] if kind.is_surcharge else ["no"])),
    } | row


def every_type(rng, **options):
    return [random_load(rng, kind, **options) for kind in LOAD_TYPES]


def steps_of(loads, bottom):
    """The top, the bottom, and each depth between where the diagram of these rows may step or bend."""
    depths = [10, *(load.get(name, 0) for load in loads for name in ("Depth", "To"))]
    for load in loads:
        if "Phi" in load:
            depths.append(load["Depth"] + load["L2"] * math.tan(math.radians(45 + load["Phi"] / 2)))
    return sorted({0, bottom} | {depth for depth in depths if 0 < depth < bottom})


def site_of(table, height, units="us", wall=1.0, rules="caltrans", Hs=None, section=0.0):
    return Site(read_loads(table, Units(units)), height, Units(units), wall, RULES[rules], Hs, section)
