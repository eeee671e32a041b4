"""Caltrans' line and point equations by hand, and how each agency's rules make the design pressure."""

import numpy as np
import pytest

from tests.support.sites import every_type
from xl_surcharge import udfs

PSF, FOOT, POUND = 0.04788025898033584, 0.3048, 0.0044482216152605
MIXED = [{"Type": "uniform", "Q": 100, "K": 0.4, "Traffic": "yes"}, {"Type": "uniform", "Q": 100, "K": 0.1}]


@pytest.mark.parametrize(
    ("x", "line", "point"),
    [
        (0, 0.08 / 0.32**2, 0.0448 / 0.32**3),
        (4, 0.08 / 0.32**2, 0.0448 / 0.32**3),
        (6, 0.18432 / 0.52**2, 0.101952 / 0.52**3),
    ],
)
def test_each_branch_at_n_of_04(x, line, point):
    assert udfs.LINE_SH(10, x, 10, 4) == pytest.approx(line)
    assert udfs.POINT_SH(100, x, 10, 4) == pytest.approx(point)


def test_m_of_04_is_in_the_first_branch_despite_floating_point():
    assert 2.24 / 5.6 > 0.4
    assert udfs.LINE_SH(1, 2.24, 5.6, 2) == udfs.LINE_SH(1, 1, 5.6, 2)
    assert udfs.LINE_SH(1, 2.240001, 5.6, 2) / udfs.LINE_SH(1, 1, 5.6, 2) == pytest.approx(1.024, abs=1e-4)
    assert udfs.POINT_SH(1, 2.24, 5.6, 2) == udfs.POINT_SH(1, 1, 5.6, 2)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("caltrans", [72, 72, 50]),
        ("caltrans-alternate", [110] * 3),
        ("ladbs-cantilever", [70] * 3),
        ("ladbs-braced", [100] * 3),
        ("none", [50] * 3),
    ],
)
def test_rules(rules, expected):
    assert udfs.DESIGN_SH(MIXED, 12, [0, 10, 10.001], rules=rules) == pytest.approx(expected)


def test_rectangles_apply_with_no_traffic_rows():
    assert udfs.DESIGN_SH(MIXED[1:], 12, 5, rules="caltrans-alternate") == pytest.approx(110)
    assert udfs.DESIGN_SH([["Type"]], 12, 5, rules="ladbs-braced") == 90


def test_the_minimum_ends_at_hs():
    assert udfs.MIN_SURCHARGE() == 72
    assert udfs.MIN_SURCHARGE([10, 10.01, 12, 12.01], None, [10, 10, 12, 12]).tolist() == [72, 0, 72, 0]
    assert udfs.MIN_SURCHARGE([0.254 * 12, 3.05], "si") == pytest.approx([72 * PSF, 0])
    assert udfs.ALT_TRAFFIC_SH("si") == pytest.approx(100 * PSF)


def test_ladbs_floors_and_reach():
    assert udfs.LADBS_A_SH(20, 10, [1, 10, 10.01], "cantilever").tolist() == [60, 60, 0]
    assert udfs.LADBS_A_SH(20, 10, 1, " Braced ") == 90


def test_a_buried_load_acts_from_its_own_level():
    point = [{"Type": "point", "Q": 9000, "L1": 3, "Depth": 4, "Factor": 1.5}]
    assert udfs.TOTAL_SH(point, 16, [3.9, 9]) == pytest.approx([0, 1.5 * udfs.POINT_SH(9000, 3, 12, 5)])
    strip = [{"Type": "strip", "Q": 200, "L1": 0, "L2": 3, "Depth": 0.1 + 0.2}]
    assert udfs.TOTAL_SH(strip, 16, [0.29, 0.3]) == pytest.approx([0, 200])


def test_a_yielding_wall_halves_the_elastic_solutions_alone():
    for load in every_type(np.random.default_rng(1)):
        load |= {"Depth": 0} | {name: value for name, value in {"Nu": 0.5, "To": 9}.items() if name in load}
        is_empirical = (
            load["Type"] in ("uniform", "pressure", "earth", "horizontal") or load["Method"] == "caltrans"
        )
        ratio = udfs.TOTAL_SH([load], 10, 1, wall="yielding") / udfs.TOTAL_SH([load], 10, 1)
        assert ratio == pytest.approx(1 if is_empirical else 0.5), load


def test_tension_relieves_nothing():
    assert udfs.POINT_ELASTIC_SH(9000, 5, 0.2, 0, 0.2) < 0
    table = [{"Type": "point", "Method": "elastic", "Q": 9000, "L1": 5, "Nu": 0.2}, *MIXED]
    assert udfs.TOTAL_SH(table, 10, 0.2) == pytest.approx(50)


@pytest.mark.parametrize("rules", ["caltrans", "caltrans-alternate", "ladbs-braced"])
def test_si_is_the_same_site_in_other_units(rules):
    for load in every_type(np.random.default_rng(2)):
        per_us = {"line": POUND / FOOT, "horizontal": POUND / FOOT, "point": POUND}.get(load["Type"], PSF)
        factors = {"Q": per_us, "Q2": PSF} | dict.fromkeys(
            ("L1", "L2", "Y", "Length", "Tie", "Depth", "To"), FOOT
        )
        metric = {name: value * factors[name] if name in factors else value for name, value in load.items()}
        h = np.linspace(0, 14, 8)
        expected = udfs.DESIGN_SH([load], 10, h, rules=rules) * PSF
        assert udfs.DESIGN_SH([metric], 10 * FOOT, h * FOOT, "si", rules=rules) == pytest.approx(
            expected, rel=1e-9
        )
