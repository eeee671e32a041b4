"""The force against independent integrals, and the peak and both searches against brute force."""

from itertools import pairwise
from math import atan, pi

import numpy as np
import pytest
from scipy.integrate import simpson

from tests.support.sites import FADING, random_load, site_of, steps_of
from xl_surcharge import InputError, calculate
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._core.rules import RULES
from xl_surcharge.udfs import DESIGN_SH, MIN_SETBACK, SURCHARGE_FORCE, TOTAL_SH, WORST_SECTION

VARYING = [kind for kind in LOAD_TYPES if kind.varies_along_wall]


def dense_depths(loads, bottom, count):
    """For each stretch between steps of the diagram, depths that crowd toward its top."""
    edges = steps_of(loads, bottom)
    return [top + (base - top) * np.linspace(1e-3, 1 - 1e-11, count) ** 4 for top, base in pairwise(edges)]


@pytest.mark.parametrize("seed", range(25))
def test_force_and_peak_of_random_sites(seed):
    rng = np.random.default_rng(seed)
    loads = [random_load(rng, close=seed % 2) for _ in range(rng.integers(1, 5))]
    rules, bottom = list(RULES)[seed % 5], rng.uniform(9, 25)
    stretches = [(h, DESIGN_SH(loads, 10, h, rules=rules)) for h in dense_depths(loads, bottom, 20_001)]
    force = sum(simpson(pressure, x=h) for h, pressure in stretches)
    moment = sum(simpson(pressure * h, x=h) for h, pressure in stretches)
    assert SURCHARGE_FORCE(loads, 10, rules=rules, bottom=bottom) == pytest.approx(
        [force, moment / force], rel=1e-6
    )
    peak = max(pressure.max() for _, pressure in stretches)
    assert calculate(loads, 10, rules=rules, bottom=bottom).peak == pytest.approx(peak, rel=1e-5)


@pytest.mark.parametrize("x", [1e-6, 1e-3, 0.1, 40])
def test_force_of_loads_close_to_the_wall_in_closed_form(x):
    line = [{"Type": "line", "Method": "elastic", "Q": 1000, "L1": x}]
    assert SURCHARGE_FORCE(line, 20, rules="none")[0] == pytest.approx(
        2000 / pi * 400 / (400 + x**2), rel=1e-7
    )
    # Jarquio's (1981) total force of a strip.
    strip = [{"Type": "strip", "Q": 1000, "L1": x, "L2": 3 * x}]
    expected = 2000 / pi * 20 * (atan(3 * x / 20) - atan(x / 20))
    assert SURCHARGE_FORCE(strip, 20, rules="none")[0] == pytest.approx(expected, rel=1e-7)


def test_the_minimum_alone_is_a_rectangle():
    assert SURCHARGE_FORCE([["Type"]], 16) == pytest.approx([720, 5])
    assert SURCHARGE_FORCE([["Type"]], 16, Hs=12) == pytest.approx([864, 6])
    assert SURCHARGE_FORCE([["Type"]], 16, rules="none").tolist() == [0, 0]


def test_an_elastic_load_on_the_wall_face_has_no_force():
    for search in (SURCHARGE_FORCE, WORST_SECTION):
        with pytest.raises(InputError, match=r"row 2.*unbounded"):
            search([{"Type": "point", "Method": "elastic", "Q": 1, "L1": 0}], 10)


def forces_at(loads, ys):
    site = site_of(loads, 10, section=np.asarray(ys, float)[:, None])
    return sum(simpson(site.total(h), x=h) for h in dense_depths(loads, 10, 201))


@pytest.mark.parametrize("seed", range(12))
def test_worst_section_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    loads = [
        random_load(rng, VARYING[rng.integers(len(VARYING))], close=rng.random() < 0.3) for _ in range(4)
    ]
    for load in loads:
        load |= {"Y": rng.uniform(-40, 40), "Depth": 2.0 * np.sign(load["Depth"])}
    found = WORST_SECTION(loads, 10)
    tried = np.concatenate(
        [np.linspace(-70, 70, 701), [load["Y"] for load in loads], found + np.linspace(-0.2, 0.2, 41)]
    )
    assert forces_at(loads, [found])[0] >= forces_at(loads, tried).max() * (1 - 1e-5)


def test_worst_section_finds_a_narrow_peak_far_from_a_broad_one():
    mat = {"Type": "area", "Q": 1000, "L1": 3, "L2": 13, "Length": 40}
    spike = {"Type": "point", "Method": "elastic", "Q": 300, "L1": 0.01, "Y": 4321.123}
    assert WORST_SECTION([mat, spike], 10) == pytest.approx(4321.123, abs=1e-5)
    assert WORST_SECTION([mat | {"Y": -7}], 10) == -7
    assert WORST_SECTION([{"Type": "strip", "Q": 300, "L1": 1, "L2": 5}], 10) == 0


def peak_when_moved(loads, distance):
    moved = [load | {name: load[name] + distance for name in ("L1", "L2") if name in load} for load in loads]
    return TOTAL_SH(moved, 10, np.concatenate([*dense_depths(loads, 10, 1500), [10]])).max()


@pytest.mark.parametrize("seed", range(10))
def test_setback_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    loads = [random_load(rng, rng.choice(FADING), close=seed % 3 == 0) for _ in range(2)]
    limit = min(peak_when_moved(loads, 0) * rng.uniform(0.2, 0.9), 150)
    found = MIN_SETBACK(loads, 10, limit)
    assert peak_when_moved(loads, found * (1 - 1e-3)) > limit
    assert max(
        peak_when_moved(loads, found + more) for more in (0, *np.geomspace(1e-3, 500, 40))
    ) <= limit * (1 + 1e-9)


def test_setback_passes_a_stretch_where_moving_back_makes_it_worse():
    aside = [{"Type": "point", "Q": 60_000, "L1": 2, "Y": 14}]
    assert peak_when_moved(aside, 0) < 20 < peak_when_moved(aside, 10)
    found = MIN_SETBACK(aside, 10, 20)
    assert found > 10
    assert peak_when_moved(aside, found) == pytest.approx(20, rel=1e-6)


def test_setback_sees_the_step_at_m_of_04():
    line = [{"Type": "line", "Q": 1000, "L1": 0}]
    limit = peak_when_moved(line, 0) * 1.02
    assert 4 < MIN_SETBACK(line, 10, limit) < 4.02


def test_setback_of_none_and_of_no_distance():
    yard = {"Type": "uniform", "Q": 250, "K": 0.33}
    assert MIN_SETBACK([yard], 10, 100) == 0
    with pytest.raises(InputError, match=r"No setback.*82\.5 psf at any distance"):
        MIN_SETBACK([yard], 10, 72)
    assert MIN_SETBACK([yard | {"Q": 100, "K": 0.55}], 10, 55) == 0
    with pytest.raises(InputError, match="No setback"):
        MIN_SETBACK([yard, {"Type": "line", "Q": 100, "L1": 2}], 10, 82.5)
    assert MIN_SETBACK([{"Type": "line", "Method": "elastic", "Q": 1000, "L1": 0}], 10, 72) == pytest.approx(
        4000 / pi * 3 * 3**0.5 / 16 / 72, rel=1e-6
    )
