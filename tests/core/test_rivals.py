"""No scenario, section or depth with more pressure is passed over in silence."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from xl_surcharge import InputError, calculate, udfs


def strip(Q, L1, L2, scenario="", **more):
    return {"Type": "strip", "Q": Q, "L1": L1, "L2": L2, "Scenario": scenario} | more


def staged(road, crane="A", spoil="B"):
    return [strip(2000, 4, 8, crane), strip(300, 10, 22, road), strip(500, 2, 8, spoil)]


JOINED = ["A & B", "A and B", "A+B", "a or b", "A\nB", "B & A & C", '"', "ditto", "All stages", "Permanent"]


@pytest.mark.parametrize(
    "table",
    [*map(staged, JOINED), *(staged(road, "Stage 1", "Stage 2") for road in ("Stage 1 & 2", "Every phase"))],
)
def test_a_cell_that_joins_names_is_refused(table):
    with pytest.raises(InputError, match=r"row 3.*Scenario must be blank"):
        calculate(table, 16, scenario="worst")
    with pytest.raises(InputError, match="Scenario must be blank"):
        udfs.DESIGN_SH(table, 16, 4, scenario=table[0]["Scenario"])


@pytest.mark.parametrize(
    "crane", ["Stage1", "stage-1", "Stage_1", "Stage #1", "Stage 1.", "(Stage.1)", "Stage\n1"]
)
def test_names_that_differ_in_spaces_or_punctuation_are_one(crane):
    table = staged("Stage 1;Stage 2", crane, "Stage 2")
    result = calculate(table, 16, scenario="worst")
    assert result.force == approx(calculate(table[:2], 16).force) == approx(5634, abs=0.5)
    assert udfs.SURCHARGE_FORCE(table, 16, scenario="Stage 1")[0] == approx(result.force)
    assert len(result.scenarios) == 2
    assert any("is taken as the scenario" in each for each in result.warnings) == ("\n" not in crane)


@pytest.mark.parametrize(
    "names",
    [("x 2.5", "x 25"), ("Y=-10", "Y=10"), ("-5", "5"), ("El. -5", "El. 5"), ("El.-5", "El.5"), ("A", "A'")],
)
def test_a_decimal_point_or_a_sign_tells_names_apart(names):
    result = calculate(staged("", *names), 16, scenario="worst")
    assert tuple(each.name for each in result.scenarios) == names


@pytest.mark.parametrize(
    ("table", "warned"),
    [
        (staged("A + B", "A; A + B", "B; A + B"), False),
        (staged("North east", "North", "East"), False),
        (staged("12", "1", "2"), False),
        (staged("Crane and road", "Crane", "Spoil"), True),
        (staged("Permanent", "Temporary", "Temporary"), True),
        (staged("Stage 1 to 3", "Stage 1", "Stage 3"), True),
        (staged("Common"), True),
    ],
)
def test_a_name_that_may_be_meant_as_a_name_is_not_refused(table, warned):
    result = calculate(table, 16, scenario=table[0]["Scenario"].split(";")[0])
    assert any("a scenario of its own" in warning for warning in result.warnings) == warned


def test_a_scenario_that_is_greater_near_the_top():
    result = calculate([strip(2000, 2, 6, "Dig"), strip(1100, 12, 50, "Store")], 20, scenario="worst")
    (warning,) = result.warnings
    assert (result.scenario, result.design[2]) == ("Store", approx(173, abs=0.5))
    assert 'at a depth of 2 ft: check "Dig"' in warning
    assert f"{udfs.STRIP_SH(2000, 2, 6, 2):,.1f} psf" in warning


def test_a_greater_scenario_between_the_tables_depths():
    table = [strip(900, 0.2, 1, "Dig"), strip(1100, 12, 50, "Store")]
    (warning,) = calculate(table, 20, scenario="worst", step=10).warnings
    assert 'check "Dig"' in warning


def test_a_scenario_that_is_barely_greater_is_no_noise():
    assert calculate([strip(500, 4, 12, "A"), strip(490, 3.7, 11, "B")], 16, scenario="worst").warnings == ()


@pytest.mark.parametrize(("Q", "words"), [(1900, "moment about the base"), (1100, "peak pressure")])
def test_a_section_with_less_force_that_presses_harder(Q, words):
    far = {"Type": "area", "Q": 2600, "L1": 12, "L2": 24, "Length": 20}
    near = {"Type": "area", "Q": Q, "L1": 1, "L2": 5, "Length": 12, "Y": 200}
    result = calculate([far, near], 16, section="worst")
    there = calculate([far, near], 16, section=200)
    (warning,) = result.warnings
    assert f"greater {words}: check Y = 200 ft" in warning
    assert f"{there.base_moment if 'moment' in words else there.peak:,.1f}" in warning


@pytest.mark.parametrize(
    ("name", "warned"),
    [
        ("Seismic", True),
        ("Apparent earth", True),
        ("EFP 35", True),
        ("Earthmover", False),
        ("Traffic", False),
    ],
)
def test_a_pressure_whose_name_says_that_it_is_no_surcharge(name, warned):
    row = {"Name": name, "Type": "pressure", "Q": 56, "To": 8}
    assert ["set Type to earth" in each for each in calculate([row], 8).warnings] == [True] * warned
    assert calculate([row | {"Type": "earth"}], 8).warnings == ()


@pytest.mark.parametrize("row", [{"Type": "line", "Q": 5000}, {"Type": "point", "Q": 9000}, {"Type": "hs20"}])
def test_an_elastic_load_on_the_wall_face_is_refused_at_any_depth(row):
    with pytest.raises(InputError, match="L1 must be above 0"):
        udfs.DESIGN_SH([row | {"L1": 0}], 10, 5, rules="ladbs-braced")
    with pytest.raises(InputError, match="L1 must be above 0"):
        udfs.TOTAL_SH([row | {"L1": 0, "Method": "elastic"}], 10, 5)


def dense_peak(row, moved):
    there = row | {"L1": row["L1"] + moved, "L2": row["L2"] + moved}
    return udfs.TOTAL_SH([there], 16, row.get("Depth", 0) + np.append(0, np.geomspace(1e-7, 12, 4000))).max()


def test_the_setback_of_a_ramp_at_the_wall():
    ramp = {"Type": "ramp", "Q": 1000, "Q2": 0, "L1": 0, "L2": 3}
    found = calculate([ramp], 16, limit=800).min_setback
    assert 0.05 < found <= 0.06
    assert dense_peak(ramp, found) == approx(800, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_loads_at_the_wall_are_within_the_limit_once_moved(seed):
    rng = np.random.default_rng(seed)
    shapes = [{"Type": "ramp", "Q2": rng.uniform(0, 300)}, {"Type": "strip"}, {"Type": "area", "Length": 3}]
    row = shapes[seed % 3] | {"Q": 1000, "L1": 0, "L2": rng.uniform(1, 30), "Depth": rng.choice([0, 3.0])}
    limit = rng.uniform(600, 990)
    found = udfs.MIN_SETBACK([row], 16, limit)
    assert dense_peak(row, found) == approx(limit, rel=1e-4)
    moved = row | {"L1": found, "L2": row["L2"] + found}
    assert calculate([moved], 16).peak == approx(limit, rel=1e-4)
