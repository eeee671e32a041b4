"""Both searches against brute force on the design pressure, over rules, bottom, wall and buried loads."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import simpson

from tests.support.sites import FADING, random_load, site_of, steps_of
from xl_surcharge import calculate
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.setback import NoSetback, min_setback
from xl_surcharge.udfs import DESIGN_SH, MIN_SETBACK, SURCHARGE_FORCE, TOTAL_SH, WORST_SECTION

HEIGHT = 12
VARYING = [kind for kind in LOAD_TYPES if kind.varies_along_wall]


def random_job(seed, spread):
    """Loads, settings and a bottom. Some jobs are so light that the minimum governs in places."""
    rng = np.random.default_rng(seed)
    kinds = [*rng.choice(VARYING, 3), *rng.choice(FADING, rng.integers(2))]
    loads, scale = [random_load(rng, kind, height=HEIGHT) for kind in kinds], rng.choice([0.3, 1, 3])
    for load in loads:
        load["Factor"] *= scale
        if "Y" in load:
            load["Y"] = rng.uniform(-spread, spread)
        if "Nu" not in load and rng.random() < 0.5:
            load["Method"] = ""
    settings = {"rules": list(RULES)[seed % 5], "wall": float(rng.choice([1, 0.5, 0.8]))}
    return loads, settings, float(rng.choice([HEIGHT, rng.uniform(7, 30)]))


def stretches(loads, bottom, count):
    return [
        top + (base - top) * np.linspace(1e-4, 1 - 1e-11, count) ** 2
        for top, base in pairwise(steps_of(loads, bottom))
    ]


@pytest.mark.parametrize("seed", range(20))
def test_no_section_has_a_greater_design_force_than_the_worst(seed):
    loads, settings, bottom = random_job(seed, spread=30)
    found = calculate(loads, HEIGHT, bottom=bottom, section="worst", **settings)
    ys = np.concatenate([np.linspace(-60, 60, 481), found.worst_section + np.linspace(-0.2, 0.2, 21)])
    forces = sum(
        simpson(DESIGN_SH(loads, HEIGHT, h, y=ys[:, None], **settings), x=h)
        for h in stretches(loads, bottom, 101)
    )
    rival = SURCHARGE_FORCE(loads, HEIGHT, bottom=bottom, y=ys[forces.argmax()], **settings)[0]
    assert found.force >= rival * (1 - 1e-4)
    assert WORST_SECTION(loads, HEIGHT, bottom=bottom, **settings) == found.worst_section
    assert not any("not the worst" in warning for warning in found.warnings)


def test_where_the_minimum_governs_everywhere_the_loads_decide():
    light = [{"Type": "point", "Q": Q, "L1": 6, "Y": Y} for Q, Y in ((1000, -40), (1200, 25))]
    assert TOTAL_SH(light, 10, np.linspace(0, 10, 50), y=25).max() < 60
    for rules in RULES:
        marked = [load | {"Traffic": "yes"} for load in light]
        assert WORST_SECTION(marked, 10, rules=rules) == pytest.approx(25, abs=0.1)


def test_a_load_below_the_base_counts_down_to_the_bottom():
    deep = [{"Type": "area", "Q": 3000, "L1": 4, "L2": 9, "Length": 5, "Y": 33, "Depth": 11}]
    assert WORST_SECTION(deep, 10, bottom=[10, 20]).tolist() == [0, 33]


def design_peak(loads, settings, bottom, distance, ys):
    moved = [load | {name: load[name] + distance for name in ("L1", "L2") if name in load} for load in loads]
    h = np.concatenate([*stretches(loads, bottom, 120), [bottom]])
    return DESIGN_SH(moved, HEIGHT, h, y=ys[:, None], **settings).max()


@pytest.mark.parametrize("seed", range(20))
def test_the_setback_is_where_the_design_pressure_last_passes_the_limit(seed):
    loads, settings, bottom = random_job(seed, spread=12)
    everywhere, section = seed % 2 == 0, seed / 2 - 5
    ys = np.linspace(-35, 35, 281) if everywhere else np.array([section])
    site = site_of(loads, HEIGHT, section=section, **settings)
    floor = float(site.floor(0.0))
    limit = floor + max(0.4 * (design_peak(loads, settings, bottom, 0, ys) - floor), 1)
    found = min_setback(site, limit, bottom, at_every_section=everywhere)
    for more in (0, *np.geomspace(0.01, 200, 12)):
        assert design_peak(loads, settings, bottom, found + more, ys) <= limit * (1 + 1e-8)
    assert found == 0 or design_peak(loads, settings, bottom, max(found - 0.05, 0), ys) > limit


def test_a_limit_that_the_rules_use_up():
    lane = {"Type": "strip", "Q": 300, "L1": 2, "L2": 14, "Traffic": "yes"}
    barrier = {"Type": "line", "Q": 400, "L1": 1}
    plain = MIN_SETBACK([lane], 10, 90)
    assert plain > 0
    assert min_setback(site_of([lane], 10, rules="ladbs-braced"), 90, 10) == plain
    assert min_setback(site_of([lane], 10, rules="caltrans-alternate"), 100, 10) == 0
    with pytest.raises(NoSetback, match="the rules give 90 psf"):
        min_setback(site_of([lane, barrier], 10, rules="ladbs-braced"), 90, 10)
    with pytest.raises(NoSetback, match="the rules give 72 psf"):
        min_setback(site_of([lane], 10), 50, 10)
