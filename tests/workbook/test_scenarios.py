"""Scenarios, LADBS Methods A and B, and results per pile, typed into the template."""

import re

import numpy as np
import pytest

from tests.support.command import run
from tests.support.packages import edited
from tests.support.sites import site_of
from tests.workbook.agreement import assert_agrees
from tests.workbook.jobs import STRIP, loads_in, typed
from tests.workbook.shown import written
from xl_surcharge import InputError
from xl_surcharge._core.searches import settled
from xl_surcharge._workbook.readback import read_package

HEIGHT = 12
CRANE = {"Name": "Crane", "Type": "point", "Method": "elastic", "L1": 6}
LOADS = [
    CRANE | {"Q": 40_000, "Scenario": "North"},
    CRANE | {"Q": 60_000, "Y": 50, "Scenario": "South"},
    STRIP | {"L1": 0.5, "L2": 12, "Traffic": "yes", "Scenario": "north ; 3"},
    STRIP | {"Q": 250, "L1": 9, "L2": 30, "Traffic": "yes"},
]
ROWS_OF = {"North": [0, 2, 3], "South": [1, 3], "3": [2, 3]}


def staged(loads=LOADS, **inputs):
    return typed(loads, **{"WallHeight": HEIGHT, "Section": 0} | inputs)


def integrated(rows, section=0.0, rectangle=None):
    """The force, base moment and peak of a table that holds only those rows, by the midpoint rule."""
    loads = [{key: value for key, value in LOADS[row].items() if key != "Scenario"} for row in rows]
    depths = (np.arange(24_000) + 0.5) / 24_000 * HEIGHT
    if rectangle is None:
        pressure = site_of(loads, HEIGHT, section=section).design(depths)
    else:
        total, traffic = site_of(loads, HEIGHT, section=section).sums(depths)
        pressure = total - traffic + rectangle
    return HEIGHT * pressure.mean(), HEIGHT * (pressure * (HEIGHT - depths)).mean(), pressure.max()


def listed(book):
    """Each scenario's force, base moment and peak, as they are printed."""
    line = r"(\S+): force (\S+) \S+, moment about the base (\S+) \S+, peak (\S+)"
    return {name: tuple(map(float, found)) for name, *found in re.findall(line, book.text("Inputs"))}


def worked(book):
    """The numbers of the loads that the working gives."""
    titles = (re.match(r"(\d+)  ", line) for line in book.working)
    return sorted({int(title[1]) for title in titles if title})


@pytest.mark.parametrize(("chosen", "name"), [("North", "North"), (" south", "South"), (3, "3")])
def test_typing_a_scenario_designs_for_its_loads_alone(us, chosen, name):
    us.enter(staged(Scenario=chosen, Section=48, PileSpacing=6))
    force, moment, _ = integrated(ROWS_OF[name], 48)
    names = ("Resultant", "BaseMoment", "PileForce", "PileMoment", "EquivalentUniform")
    expected = (force, moment, 6 * force, 6 * moment, force / HEIGHT)
    assert [us[each] for each in names] == pytest.approx(expected, rel=0.002)
    assert us["ScenarioUsed"] == name
    assert worked(us) == [row + 1 for row in ROWS_OF[name]]
    assert listed(us) == {each: pytest.approx(integrated(ROWS_OF[each], 48), rel=0.005) for each in ROWS_OF}


def test_the_worst_scenario_and_the_worst_section_are_found_together(us):
    """At Y = 0 North is the greater."""
    heavy = [LOADS[0], LOADS[1] | {"Q": 120_000}, *LOADS[2:]]
    assert us.enter(staged(heavy))["ScenarioUsed"] == "North"
    job = staged(heavy, Section="worst")
    assert_agrees(us.enter(job), job.job())
    assert (us["ScenarioUsed"], us["SectionUsed"]) == ("South", pytest.approx(50, abs=0.1))


def test_with_none_chosen_every_row_counts_and_a_warning_says_so(us):
    us.enter(staged(Scenario=None))
    assert us["Resultant"] == pytest.approx(integrated(range(4))[0], rel=0.002)
    assert any("none is chosen" in warning for warning in us.warnings)


def test_a_greater_scenario_is_warned_of_wherever_along_the_wall_it_is(us):
    assert 'Another scenario is greater: check "North" at Y = 0 ' in us.enter(staged(Scenario=3))["Warnings"]
    heavy = [LOADS[0], LOADS[1] | {"Q": 900_000}, *LOADS[2:]]
    assert 'Another scenario is greater: check "South" at Y = 50 ' in us.enter(staged(heavy))["Warnings"]


def test_a_scenario_with_less_force_but_more_pressure_near_the_top_is_warned_of(us):
    us.enter(typed(loads_in("near_and_far.csv"), WallHeight=20))
    assert us["ScenarioUsed"] == "Store"
    assert re.search('Another scenario .* check "Dig"', us["Warnings"])


def test_scenarios_that_the_page_has_no_room_for_can_be_typed_but_are_warned_of(us):
    job = staged([*LOADS, STRIP | {"Scenario": ";".join("abcdefghijkl")}], Scenario="L")
    assert_agrees(us.enter(job), job.job())
    assert any("Not every scenario" in warning for warning in us.warnings)


@pytest.mark.parametrize(
    "road",
    ["Stage1; stage-2", "Stage 1;;Stage 2;", "Stage 1 & 2", "Stage 1, Stage 2", "All stages", '"', "Stage 3"],
)
def test_joined_and_respelled_names_are_taken_or_refused_as_calc_does(us, road):
    loads = [STRIP | {"Scenario": "Stage 1"}, STRIP | {"Q": 500, "Scenario": "Stage 2"}]
    job = typed([*loads, STRIP | {"Scenario": road}])
    us.enter(job)
    try:
        settled(job.job())
    except InputError:
        assert "Load 3: Scenario must be blank for" in us["InputProblem"]
    else:
        assert_agrees(us, job.job())


@pytest.mark.parametrize(
    ("inputs", "name", "pressure"),
    [
        # The bulletin's Table 1 gives 3.2 ft at the edge of a 12 ft wall, and 2 ft farther back.
        ({"MethodAFluidPressure": 45}, "North", 45 * 3.2),
        ({"MethodAFluidPressure": 45}, "South", 45 * 2),
        ({"MethodBCoefficient": 0.2, "MethodBWeight": 120}, "South", 60),
    ],
)
def test_an_ladbs_rectangle_replaces_the_scenarios_traffic(us, inputs, name, pressure):
    us.enter(staged(Rules="ladbs-cantilever", Scenario=name, **inputs))
    force, moment, _ = integrated(ROWS_OF[name], rectangle=pressure)
    method = f"LADBS Method {'A' if len(inputs) == 1 else 'B'}"
    compared = next(row[1] for row in us.page("Comparison") if row[0] == method)
    assert (us["Resultant"], listed(us)[name][0], compared) == pytest.approx([force] * 3, rel=0.002)
    assert us["BaseMoment"] == pytest.approx(moment, rel=0.002)


def test_the_bulletins_example(us):
    us.enter(typed([], WallHeight=10, Rules="ladbs-cantilever", MethodAFluidPressure=30))
    assert us.column("DesignPressure") == pytest.approx([105] * 11)
    assert "= max(30 × 3.5; 60) = 105.0 psf" in us.text()


def test_a_final_package_works_only_the_loads_that_act():
    assert worked(written(staged(Scenario="North"))) == [1, 3, 4]


def test_the_inputs_are_read_back_and_pass_the_check(tmp_path):
    path = tmp_path / "calc.xlsx"
    book = written(staged(Rules="ladbs-braced", MethodBCoefficient=0.3, MethodBWeight=120), limit=900.0)
    assert "in every scenario" in book.text("Summary")
    path.write_bytes(edited(book.content, {1: LOADS[1] | {"Q": 900_000, "Y": 0}}))
    assert settled(read_package(path)).scenario == "South"
    path.write_bytes(edited(book.content, Scenario=3, PileSpacing=7))
    read = settled(read_package(path))
    assert (read.scenario, read.spacing, read.efp, read.k, read.gamma) == ("3", 7, None, 0.3, 120)
    path.write_bytes(book.content)
    checked = run("check", path)
    assert checked.status == 0, checked.out
