"""Loads that push on the wall directly, and loads that stand above it."""

import numpy as np
import pytest
from scipy.integrate import quad

from xl_surcharge import InputError, calculate, udfs

UPPER_TEN_FEET = {"Type": "pressure", "Q": 100, "To": 10}
# FHWA NHI-10-025, Example E5.
BRIDGE = {"Type": "horizontal", "Q": 5550, "L2": 8.66, "Phi": 34}
SAND = [{"Thickness": 100, "Gamma": 120, "Phi": 30}]


def test_a_given_pressure_counts_at_both_ends_and_not_outside():
    h, expected = [0.29, 0.1 + 0.2, 5.2, 10.1, 10.11], [0, 100, 70, 40, 0]
    assert udfs.PRESSURE_SH(100, 40, 0.3, 10.1, h) == pytest.approx(expected)
    assert udfs.TOTAL_SH([UPPER_TEN_FEET | {"Q2": 40, "Depth": 0.3, "To": 10.1}], 16, h) == pytest.approx(
        expected
    )
    assert udfs.TOTAL_SH([{"Type": "pressure", "Q": 80, "Depth": 3}], 16, [2, 3, 99]).tolist() == [0, 80, 80]
    with pytest.raises(InputError, match="bottom must not be above top"):
        udfs.PRESSURE_SH(100, 100, 10, 4, 5)


def test_the_force_and_peak_of_a_pressure_that_ends_between_the_tables_depths():
    found = calculate([UPPER_TEN_FEET | {"Q": 0, "Q2": 300, "Depth": 6.11, "To": 6.14}], 16, rules="none")
    assert (found.force, found.force_depth, found.peak, found.peak_depth) == pytest.approx(
        (4.5, 6.13, 300, 6.14)
    )


def test_fhwa_example_e5():
    found = calculate([BRIDGE], 20, step=6.04, rules="none", wall="yielding")
    assert found.design[1] == pytest.approx(430, abs=5)
    assert found.force == pytest.approx(5550)
    assert 3 * found.force_depth == pytest.approx(16.29, abs=0.005)


def test_traffic_square_to_the_wall_by_aashtos_table():
    heights = udfs.EQUIV_HEIGHT([3, 5, 7.5, 10, 20, 30], 2, "us", "Perpendicular")
    assert heights.tolist() == [4, 4, 3.5, 3, 2, 2]
    assert udfs.EQUIV_HEIGHT(3.048, 0, "si", "perpendicular") == pytest.approx(0.9144)


def test_a_setback_moves_a_horizontal_load_but_no_given_pressure():
    assert udfs.MIN_SETBACK([BRIDGE], 20, 300) == pytest.approx(37 / np.tan(np.radians(62)) - 8.66)
    assert udfs.MIN_SETBACK([UPPER_TEN_FEET], 20, 100) == 0
    with pytest.raises(InputError, match="pressure load gives 100 psf at any distance"):
        udfs.MIN_SETBACK([UPPER_TEN_FEET, BRIDGE], 20, 90)


@pytest.mark.parametrize("state", ["active", "rest"])
def test_geo4_leaves_a_lateral_load_as_it_is(state):
    loads, h = [UPPER_TEN_FEET | {"Factor": 1.5}, BRIDGE | {"Depth": -2}], np.array([0, 4, 9.9, 10.1, 15])
    expected = np.where(h < 10, 150, 0) + udfs.HORIZONTAL_SH(5550, 8.66, 34, h + 2)
    assert udfs.WEDGE_SH(loads, SAND, h, {"State": state}) == pytest.approx(expected)


def test_the_usace_strip_in_a_table_gives_the_practice_problems_339_psf():
    strip = {"Type": "strip", "Method": "USACE", "Q": 640, "L1": 4, "L2": 14}
    assert udfs.DESIGN_SH([strip], 10, 4, rules="ladbs-braced") == pytest.approx(90 + 339, abs=0.5)
    assert udfs.WEDGE_SH([strip], SAND, 4, {"State": "rest"}) == pytest.approx(302.7, abs=0.05)


def test_the_part_above_the_wall_is_lost():
    found = calculate([{"Type": "point", "Q": 30_000, "L1": 9, "Depth": -5}], 12, rules="none")
    assert found.design == pytest.approx(udfs.POINT_SH(30_000, 9, 17, found.depth + 5))
    assert found.force == pytest.approx(quad(lambda z: udfs.POINT_SH(30_000, 9, 17, z), 5, 17)[0])


@pytest.mark.parametrize("L1", [5, 12, 25, 40])
def test_a_raised_load_is_warned_of_only_if_it_would_give_more_at_the_top(L1):
    raised, at_top = (quad(lambda z: udfs.RAIL_SH(L1, z), rise, rise + 12)[0] for rise in (6, 0))
    warnings = calculate([{"Type": "e80", "L1": L1, "Depth": -6}], 12).warnings
    assert ["with a Depth of 0" in warning for warning in warnings] == [True] * (at_top > raised)
    assert (at_top > raised) == (L1 < 15)


def test_a_horizontal_load_that_passes_over_the_wall_is_warned_of():
    assert any("adds no force" in each for each in calculate([BRIDGE | {"Depth": -17}], 12).warnings)
