"""Seeded jobs that between them take every step of the soil's working."""

import numpy as np

from xl_surcharge import InputError
from xl_surcharge._core.job import Job
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.model import PASSIVE_METHODS, STATES, Layer, PorePoint, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._tables.loads import read_loads


def random_job(seed):
    """A sound one, for a final package."""
    rng = np.random.default_rng(seed)
    while True:
        job = _any_job(rng)
        try:
            soil_diagram(job.soil, job.site, job.depths)
        except InputError:
            continue
        return job


def _any_job(rng):
    def maybe(chance, **ranges):
        return (
            {name: round(rng.uniform(*ends), 2) for name, ends in ranges.items()}
            if rng.random() < chance
            else {}
        )

    def one_of(words):
        return str(rng.choice(list(words)))

    layers = tuple(
        Layer(
            **maybe(1, Thickness=(3, 9) if number < 2 else (25, 30), Gamma=(100, 125), Phi=(22, 38)),
            **(maybe(0.5, GammaSat=(126, 135)) or maybe(0.3, Porosity=(0.3, 0.4), GammaSolid=(160, 170))),
            **maybe(0.4, C=(50, 400)),
            **maybe(0.6, Delta=(3, 18)),
            **(maybe(0.2, Nu=(0.25, 0.4)) or maybe(0.2, OCR=(1, 3))),
            **maybe(0.15, Ka=(0.25, 0.5), K0=(0.4, 0.7), Kp=(2, 4)),
        )
        for number in range(rng.integers(3), 3)
    )
    state = one_of(STATES)
    numbers = (
        maybe(0.3, Alpha=(-8, 12))
        | (maybe(0.3, Beta=(-18, 20)) or maybe(0.4, Beta=(-18, 35), SlopeHeight=(1, 6)))
        | maybe(0.4 * (state == "active"), HeelDepth=(8, 14), HeelWidth=(2, 9))
        | maybe(0.7, WaterBehind=(0, 10))
        | (maybe(0.25, WaterFront=(12, 15), SeepageToe=(18, 24)) or maybe(0.4, WaterFront=(10, 16)))
        | (maybe(0.2, FactorPhi=(1, 1.2), FactorC=(1, 1.5)) or maybe(0.2, FactorTanPhi=(1, 1.3)))
        | maybe(0.2, FactorGamma=(0.85, 1.1), FactorNu=(0.9, 1.1))
        | (maybe(0.2, Mobilized=(0.7, 1)) or maybe(0.2, RestShare=(0.2, 0.8)))
        | maybe(0.3, LoadFactorEarth=(1, 1.6), LoadFactorWater=(1, 1.3))
    )
    profile = (PorePoint(4, 0), PorePoint(9.5, 420, 30), PorePoint(30, 900, 600))
    settings = Settings(
        State=state,
        Surcharge=one_of(("design", "geo4")),
        PassiveMethod=one_of(PASSIVE_METHODS),
        MinimumActive=(0.0, 0.25)[rng.choice(2)],
        Side=one_of(("behind", "front") if state == "passive" else ("",)),
        pore_points=profile if rng.random() < 0.15 else (),
        **numbers,
    )
    rows = [
        {"Type": "uniform", "Q": 200, "K": 0.4, "Depth": 2.5, "Factor": 1.2},
        {"Type": "uniform", "Q": 90, "K": 0.3, "Traffic": "yes"},
        {"Type": "strip", "Q": 400, "L1": 3, "L2": 9},
    ]
    site = Site(read_loads(rows[: rng.integers(1, 4)], US), 14.5, rules=RULES[one_of(RULES)])
    bottom = float(rng.choice([11, 14.5, 21]))
    return Job(site, step=3.0, bottom=bottom, soil=Soil(layers, settings), is_final=True)
