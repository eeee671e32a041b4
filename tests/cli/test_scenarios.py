"""Scenarios, held against tables that hold one arrangement alone."""

import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.support.command import run
from tests.support.sites import random_load, site_of
from xl_surcharge import InputError, calculate, udfs
from xl_surcharge._core.job import Job
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._examples import EXAMPLES

LANE = {"Type": "strip", "Q": 300, "L1": 20, "L2": 32}
PAD = {"Type": "area", "Q": 2000, "L1": 5, "L2": 9, "Length": 6}
# The heavier position stands far along the wall, and adds next to nothing at Y = 0.
CRANE = [LANE, PAD | {"Scenario": "Near"}, PAD | {"Q": 3000, "Y": 80, "Scenario": "Far"}]
LAYERS = [{"Thickness": 40, "Gamma": 120, "Phi": 30}]


def alone(table, name):
    return [row | {"Scenario": ""} for row in table if name in (row.get("Scenario") or name).split(";")]


def random_table(seed):
    rng = np.random.default_rng(seed)
    kinds = [kind for kind in LOAD_TYPES if kind.varies_along_wall]
    table = [random_load(rng, kinds[rng.integers(len(kinds))]) | {"Scenario": name} for name in "ABC"]
    return table + [random_load(rng) | {"Scenario": names} for names in ("", "A;C")]


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("TOTAL_SH", {"Hwall": 12, "h": 4}),
        ("DESIGN_SH", {"Hwall": 12, "h": 4}),
        ("SURCHARGE_FORCE", {"Hwall": 12}),
        ("SURCHARGE_MOMENT", {"Hwall": 12}),
        ("WORST_SECTION", {"Hwall": 12}),
        ("MIN_SETBACK", {"Hwall": 12, "limit": 100}),
        ("WEDGE_SH", {"layers": LAYERS, "h": 8}),
    ],
)
def test_a_function_takes_the_scenarios_loads_alone(name, arguments):
    function = getattr(udfs, name)
    found = {each: function(CRANE, **arguments, scenario=f" {each.upper()} ") for each in ("Near", "Far")}
    for each, value in found.items():
        assert value == approx(function(alone(CRANE, each), **arguments))
    assert found["Near"] != approx(found["Far"])
    every_row = [row | {"Scenario": ""} for row in CRANE]
    assert function(CRANE, **arguments, scenario="") == approx(function(every_row, **arguments))


@pytest.mark.parametrize("seed", range(6))
def test_the_worst_scenario_and_section_by_brute_force(seed):
    table, rules = random_table(seed), ("caltrans", "ladbs-braced", "caltrans-alternate")[seed % 3]
    ys, h = np.linspace(-45, 45, 451)[:, None], np.arange(0.01, 10, 0.02)
    forces = {
        name: udfs.DESIGN_SH(alone(table, name), 10, h, rules=rules, y=ys).sum(axis=1) * 0.02
        for name in "ABC"
    }
    for section, pick in (("worst", np.max), (0, lambda along: along[225])):
        expected = {name: pick(along) for name, along in forces.items()}
        result = calculate(table, 10, rules=rules, scenario="worst", section=section)
        assert {each.name: each.force for each in result.scenarios} == approx(expected, rel=0.005)
        assert result.force == approx(max(expected.values()), rel=0.005)
        assert (result.scenario, result.force, result.peak) in result.scenarios


@pytest.mark.parametrize("scenario", ["Near", "worst"])
def test_a_greater_scenario_elsewhere_along_the_wall_is_warned_of(scenario):
    result = calculate(CRANE, 12, scenario=scenario)
    force, _ = udfs.SURCHARGE_FORCE(alone(CRANE, "Far"), 12, y=80)
    (warning,) = result.warnings
    assert result.scenario == "Near"
    assert f'check "Far" at Y = 80 ft, where the design force is {force:,.1f} lb/ft' in warning
    assert calculate(CRANE, 12, scenario="worst", section="worst").warnings == ()


def test_a_scenario_with_less_force_but_a_greater_moment_is_warned_of():
    table = [
        {"Type": "strip", "Q": 650, "L1": 1, "L2": 5, "Scenario": "Close"},
        {"Type": "strip", "Q": 850, "L1": 14, "L2": 26, "Scenario": "Back"},
    ]
    result = calculate(table, 12, scenario="worst")
    (warning,) = result.warnings
    assert result.scenario == "Back"
    assert f'"Close", where it is {udfs.SURCHARGE_MOMENT(table[:1], 12):,.1f} lb-ft/ft' in warning


def test_with_none_chosen_every_row_counts_and_that_is_said():
    result = calculate(CRANE, 12, section="worst")
    (warning,) = result.warnings
    assert "none is chosen" in warning
    assert (result.scenario, len(result.names)) == (None, 3)
    assert calculate([LANE], 12, scenario="worst").scenario is None


def test_unnamed_loads_keep_their_numbers():
    table = [*CRANE[:2], CRANE[2] | {"Q": 3}]
    result = calculate(table, 12, scenario="far", section="worst")
    assert (result.scenario, result.names) == ("Far", ("Load 1", "Load 3"))
    assert any(warning.startswith("Load 3: Q is very small") for warning in result.warnings)


def test_the_acting_job_acts_as_it_is():
    job = Job(site_of(random_table(0), 10, rules="ladbs-braced"), scenario="C", efp=35)
    assert job.acting.acting == job.acting != job


def test_a_number_names_a_scenario():
    table = [PAD | {"Scenario": 1}, LANE | {"Scenario": "2; 3"}]
    assert udfs.TOTAL_SH(table, 12, 4, scenario=[[2.0]]) == udfs.STRIP_SH(300, 20, 32, 4)


def test_with_the_worst_scenario_the_setback_holds_in_every_one():
    table = [
        {"Type": "strip", "Q": 1500, "L1": 2, "L2": 4, "Scenario": "Narrow"},
        {"Type": "strip", "Q": 1500, "L1": 40, "L2": 70, "Scenario": "Wide"},
    ]
    result = calculate(table, 12, rules="none", scenario="worst", limit=80)
    narrow, wide = (udfs.MIN_SETBACK([row], 12, 80) for row in table)
    assert (result.scenario, result.min_setback) == ("Narrow", approx(wide))
    assert calculate(table, 12, rules="none", scenario="Narrow", limit=80).min_setback == approx(narrow)
    assert narrow < wide


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: calculate(CRANE, 12, scenario="Mid"), 'no scenario "Mid".*"Near", "Far"'),
        (lambda: calculate([LANE], 12, scenario="Mid"), "names none"),
        (lambda: calculate([LANE | {"Scenario": "A; Worst"}], 12), 'row 2: .* cannot be named "Worst"'),
        (lambda: udfs.TOTAL_SH(CRANE, 12, 4, scenario="Mid"), 'no scenario "Mid"'),
        (lambda: udfs.TOTAL_SH(CRANE, 12, 4, scenario="worst"), "only calc"),
        (lambda: udfs.TOTAL_SH(CRANE, 12, 4, scenario=["Near", "Far"]), "one name"),
        (lambda: udfs.TOTAL_SH(CRANE, 12, 4, scenario="#REF!"), "the error #REF!"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_each_format_shows_the_scenario_used_and_its_loads_alone():
    command = ("calc", EXAMPLES / "site_loads.csv", "-H", 18, "--section", "worst", "--scenario", "worst")
    table, csv, printed = (run(*command, "--format", format) for format in ("table", "csv", "json"))
    found = json.loads(printed.out)
    assert (found["scenario"], found["warnings"]) == ("Pick 2", [])
    assert found["scenarios"][1] == {"name": "Pick 2", "force": found["force"], "peak": found["peak"]}
    assert "Scenario: Pick 2" in table.out
    assert f"{found['scenarios'][0]['force']:,.1f} lb/ft" in table.out
    assert csv.err == "Scenario: Pick 2\n"
    header, *rows = (line.split(",") for line in csv.out.splitlines())
    assert header[1:-2] == [load["name"] for load in found["loads"]]
    assert "Pick 1 near mat" not in header
    assert [float(row[-1]) for row in rows] == approx(found["design"])


@pytest.mark.parametrize("typed", ["All", "both", "Near, Far", "far/near"])
def test_a_load_that_is_meant_for_several_scenarios_is_never_left_out_of_them(typed):
    table = [LANE | {"Scenario": typed}, *CRANE[1:]]
    with pytest.raises(InputError, match=f'row 2.*: Scenario must be blank.*semicolons.*"{typed}"'):
        udfs.TOTAL_SH(table, 12, 4, scenario="Near")
    for scenario in ("Near", "worst"):
        with pytest.raises(InputError, match="Scenario must be blank"):
            calculate(table, 12, scenario=scenario)
    with pytest.raises(InputError, match="Scenario must be blank"):
        udfs.SURCHARGE_MOMENT(table, 12, scenario="Near")
    with pytest.raises(InputError, match="Scenario must be blank"):
        udfs.WEDGE_SH(table, [["Thickness", "Gamma", "Phi"], [30, 120, 30]], 4, scenario="Near")
    assert calculate(table, 12).force == calculate([LANE, *CRANE[1:]], 12).force


def test_such_a_name_is_a_scenario_where_it_cannot_be_mistaken():
    yard = {"Type": "uniform", "Q": 200, "K": 0.5}
    table = [yard | {"Scenario": "Boom left, loaded; All"}, yard | {"Scenario": "Boom right; All"}]
    assert udfs.TOTAL_SH(table, 12, 4, scenario="Boom left, loaded") == 100
    assert udfs.TOTAL_SH(table, 12, 4, scenario="All") == 200
