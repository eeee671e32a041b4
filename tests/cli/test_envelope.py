"""The envelope, held against Boussinesq's strip and against tables that hold one scenario alone."""

import csv
import io
import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.cli.test_scenarios import LAYERS, alone, random_table
from tests.support.command import run
from tests.support.sites import DATA, site_of, steps_of
from xl_surcharge import InputError, calculate, udfs
from xl_surcharge._core.rules import RULES

NEAR_AND_FAR = DATA / "near_and_far.csv"
DIG = {"Type": "strip", "Q": 2000, "L1": 2, "L2": 6, "Scenario": "Dig"}
STORE = {"Type": "strip", "Q": 1100, "L1": 12, "L2": 50, "Scenario": "Store"}


def strip(load, h):
    """Twice Flamant's line load, summed across the strip."""
    edges = np.linspace(load["L1"], load["L2"], 2001)
    x, h = (edges[1:] + edges[:-1]) / 2, np.asarray(h, float)[..., None]
    return (4 * load["Q"] / np.pi * x**2 * h / (x**2 + h**2) ** 2) @ np.diff(edges)


def near_and_far(h):
    return np.max([strip(DIG, h), strip(STORE, h), 72 * (np.asarray(h) <= 10)], axis=0)


def midpoints(table, bottom, parts):
    """Depths and their weights, with none across a step."""
    ends = steps_of(table, bottom)
    edges = np.interp(np.arange(parts * (len(ends) - 1) + 1) / parts, range(len(ends)), ends)
    return (edges[1:] + edges[:-1]) / 2, np.diff(edges)


def test_each_depth_takes_the_scenario_that_presses_hardest():
    result = calculate(NEAR_AND_FAR, 20, scenario=" Envelope")
    h, dh = midpoints([], 20, 500)
    assert round(result.design[2]) == 845
    assert result.design == approx(near_and_far(result.depth), rel=1e-6)
    assert result.force == approx(near_and_far(h) @ dh, rel=1e-5)
    assert result.base_moment == approx(near_and_far(h) * (20 - h) @ dh, rel=1e-5)
    assert result.peak == approx(near_and_far(h).max(), rel=1e-4)
    is_near = strip(DIG, result.depth) >= strip(STORE, result.depth)
    assert result.governing == tuple(np.where(is_near, "Dig", "Store"))
    assert (result.scenario, result.warnings) == ("envelope", ())


def test_every_format_says_which_scenario_governs():
    command = ("calc", NEAR_AND_FAR, "-H", 20, "--step", 2, "--scenario", "envelope", "--format")
    rows = [line.split() for line in run(*command, "table").out.splitlines()]
    assert ["2", "845.0", "173.2", "845.0", "845.0", "Dig"] in rows
    governing = ["Dig"] * 3 + ["Store"] * 8
    assert json.loads(run(*command, "json").out)["governing"] == governing
    assert [row["scenario"] for row in csv.DictReader(io.StringIO(run(*command, "csv").out))] == governing


def test_the_warning_of_a_greater_pressure_advises_it():
    (warning,) = (one for one in calculate(NEAR_AND_FAR, 20, scenario="worst").warnings if "845" in one)
    assert "set the scenario to envelope" in warning


def test_a_scenario_of_that_name_is_meant():
    table = [DIG, STORE | {"Scenario": "ENVELOPE"}]
    result = calculate(table, 20, scenario="envelope")
    assert (result.scenario, result.governing) == ("ENVELOPE", ())
    assert result.design[2] == approx(strip(STORE, 2))
    assert udfs.DESIGN_SH(table, 20, 2, scenario="envelope") == approx(strip(STORE, 2))
    assert not any("set the scenario" in warning for warning in result.warnings)


def test_with_no_scenarios_every_row_counts():
    table = [DIG | {"Scenario": ""}, STORE | {"Scenario": ""}]
    assert calculate(table, 20, scenario="envelope").sum[2] == approx(strip(DIG, 2) + strip(STORE, 2))


@pytest.mark.parametrize("cell", ["all", "Dig & Store", "Dig, Store"])
def test_a_cell_that_would_drop_a_load_is_refused(cell):
    table = [DIG, STORE, DIG | {"Scenario": cell}]
    with pytest.raises(InputError, match="semicolons"):
        calculate(table, 20, scenario="envelope")
    with pytest.raises(InputError, match="semicolons"):
        udfs.TOTAL_SH(table, 20, 2, scenario="envelope")


@pytest.mark.parametrize("seed", range(10))
def test_it_is_the_greatest_of_the_tables_alone(seed):
    table, rules = random_table(seed), list(RULES)[seed % len(RULES)]
    result = calculate(table, 10, rules=rules, section=3, scenario="envelope")
    each = {name: calculate(alone(table, name), 10, rules=rules, section=3) for name in "ABC"}
    assert result.design == approx(np.max([one.design for one in each.values()], axis=0))
    assert result.sum == approx([each[name].sum[row] for row, name in enumerate(result.governing)])
    assert result.peak == approx(max(one.peak for one in each.values()))

    h, dh = midpoints(table, 10, 2000)
    greatest = np.max(
        [site_of(alone(table, name), 10, rules=rules, section=3).design(h) for name in "ABC"], 0
    )
    assert result.force == approx(greatest @ dh, rel=1e-4)
    assert (np.interp(h, result.simplified["depth"], result.simplified["pressure"]) >= greatest - 1e-9).all()
    assert udfs.SURCHARGE_FORCE(table, 10, rules=rules, y=3, scenario="envelope")[0] == approx(result.force)


@pytest.mark.parametrize("seed", range(10))
def test_no_section_has_a_greater_envelope_than_the_worst(seed):
    table, rules = random_table(seed), list(RULES)[seed % len(RULES)]
    h, dh = midpoints(table, 10, 100)
    ys = np.linspace(-40, 40, 321)[:, None]
    designs = [site_of(alone(table, name), 10, rules=rules, section=ys).design(h) for name in "ABC"]
    found = calculate(table, 10, rules=rules, section="worst", scenario="envelope")
    assert found.force >= (np.max(designs, axis=0) @ dh).max() * (1 - 5e-4)


def test_the_worst_section_may_be_that_of_no_scenario():
    """A load near the top and one near the base, side by side, give their greatest envelope between them."""
    pad = {"Type": "area", "Q": 3000, "L1": 3, "L2": 6, "Length": 4}
    table = [pad | {"Y": -2, "Scenario": "A"}, pad | {"Y": 2, "Depth": 10, "Scenario": "B"}]
    assert abs(calculate(table, 20, rules="none", section="worst", scenario="envelope").section) < 1


def test_a_scenario_that_is_greater_at_another_section_is_warned_of():
    pad = {"Type": "area", "Q": 3000, "L1": 2, "L2": 5, "Length": 6, "Y": 60, "Scenario": "Far along"}
    wide = {"Type": "area", "Q": 5000, "L1": 8, "L2": 30, "Length": 30, "Scenario": "Here"}
    (warning,) = calculate([pad, wide], 20, section="worst", scenario="envelope").warnings
    assert 'check "Far along" at Y = 60' in warning


def test_the_limit_holds_in_every_scenario():
    found = calculate([DIG, STORE], 20, limit=300, scenario="envelope").min_setback
    moved = [load | {"L1": load["L1"] + found, "L2": load["L2"] + found} for load in (DIG, STORE)]
    assert max(strip(load, np.linspace(0, 20, 401)).max() for load in moved) == approx(300, rel=1e-4)
    assert udfs.MIN_SETBACK([DIG, STORE], 20, 300, scenario="envelope") == approx(found)


def test_each_scenario_has_its_own_rectangle():
    """Traffic beyond the wall's height gives none, and traffic 5 ft away gives 2 ft of fluid."""
    lane = {"Type": "strip", "Q": 250, "Traffic": "yes"}
    table = [
        DIG,
        lane | {"L1": 25, "L2": 35, "Scenario": "Dig"},
        lane | {"L1": 5, "L2": 15, "Scenario": "Open"},
    ]
    result = calculate(table, 20, rules="ladbs-cantilever", efp=50, scenario="envelope")
    assert result.design == approx(np.maximum(strip(DIG, result.depth), 100))
    assert set(result.governing) == {"Dig", "Open"}


@pytest.mark.parametrize(
    ("settings", "safe"),
    [({}, np.max), ({"Surcharge": "geo4"}, np.max), ({"State": "passive", "Side": "behind"}, np.min)],
)
def test_with_soil_it_takes_the_safe_side(settings, safe):
    fill = {"Type": "uniform", "K": 0.34}
    table = [
        DIG,
        STORE,
        fill | {"Q": 100, "Scenario": "Dig"},
        fill | {"Q": 300, "Depth": 6, "Scenario": "Store"},
    ]

    def total(loads, **more):
        soil = calculate(loads, 20, soil=LAYERS, settings=settings, **more).soil
        return np.interp([1, 3, 9, 15], soil["depth"], soil["total"])

    each = [total(alone(table, name)) for name in ("Dig", "Store")]
    assert len(set(np.argmax(each, axis=0))) == 2
    assert total(table, scenario="envelope") == approx(safe(each, axis=0))
    wedges = [
        udfs.WEDGE_SH(alone(table, name), LAYERS, [1, 9], settings or None) for name in ("Dig", "Store")
    ]
    assert udfs.WEDGE_SH(table, LAYERS, [1, 9], settings or None, "envelope") == approx(safe(wedges, axis=0))
