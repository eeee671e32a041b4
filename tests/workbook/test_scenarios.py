"""Scenarios, LADBS Methods A and B, and results per pile, in a package that is edited."""

import re

import numpy as np
import pytest

from tests.support import engine
from tests.support.command import run
from tests.support.on_screen import OnScreen
from tests.support.packages import (
    column,
    edited,
    error_cells,
    lean_package,
    lines_of,
    named,
    opened,
    warnings_of,
)
from tests.support.sites import site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.searches import choosing, settled
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.readback import read_package

HEIGHT = 12
LOADS = [
    {"Name": "Crane", "Type": "point", "Method": "elastic", "Q": 40_000, "L1": 6, "Scenario": "North"},
    {
        "Name": "Crane",
        "Type": "point",
        "Method": "elastic",
        "Q": 60_000,
        "L1": 6,
        "Y": 50,
        "Scenario": "South",
    },
    {
        "Name": "Lane",
        "Type": "strip",
        "Q": 300,
        "L1": 0.5,
        "L2": 12,
        "Traffic": "yes",
        "Scenario": "north ; 3",
    },
    {"Name": "Road", "Type": "strip", "Q": 250, "L1": 9, "L2": 30, "Traffic": "yes"},
]
ROWS_OF = {"North": [0, 2, 3], "South": [1, 3], "3": [2, 3]}


def job_of(**choices):
    return Job(site_of(LOADS, HEIGHT), scenario="North", spacing=8.0, **choices)


@pytest.fixture(scope="module")
def written():
    return lean_package(job_of())


@pytest.fixture(scope="module")
def on_screen(office, written):
    return OnScreen(office, written)


def integrated(rows, section=0.0, rectangle=None):
    """The force and base moment of a table that holds only those rows, by the midpoint rule."""
    loads = [{key: value for key, value in LOADS[row].items() if key != "Scenario"} for row in rows]
    depths = (np.arange(24_000) + 0.5) / 24_000 * HEIGHT
    if rectangle is None:
        pressure = site_of(loads, HEIGHT, section=section).design(depths)
    else:
        total, traffic = site_of(loads, HEIGHT, section=section).sums(depths)
        pressure = total - traffic + rectangle
    return HEIGHT * pressure.mean(), HEIGHT * (pressure * (HEIGHT - depths)).mean()


def listed(book):
    """Each scenario's design force, and its greatest on the wall."""
    rows = book["Scenarios"].iter_rows(max_col=7, values_only=True)
    return {row[1]: (row[5], row[6]) for row in rows if isinstance(row[3], int | float)}


@pytest.mark.parametrize(("typed", "name"), [("North", "North"), (" south", "South"), (3, "3")])
def test_typing_a_scenario_designs_for_its_loads_alone(on_screen, typed, name):
    book = on_screen.after(Scenario=typed, Section=48, PileSpacing=6)
    force, moment = integrated(ROWS_OF[name], 48)
    assert (named(book, "Resultant"), named(book, "BaseMoment")) == pytest.approx((force, moment), rel=0.002)
    assert (named(book, "PileForce"), named(book, "PileMoment")) == pytest.approx(
        (6 * force, 6 * moment), rel=0.002
    )
    assert named(book, "EquivalentUniform") == pytest.approx(force / HEIGHT, rel=0.002)
    worked = [label for label, _ in lines_of(book["Working"]) if label.startswith("Load")]
    assert worked == [f"Load {row + 1}" for row in ROWS_OF[name]]
    forces = {each: force for each, (force, _) in listed(book).items()}
    assert forces == pytest.approx(
        {each: integrated(rows, 48)[0] for each, rows in ROWS_OF.items()}, rel=0.002
    )


def test_with_none_chosen_every_row_counts_and_the_summary_says_so(on_screen):
    book = on_screen.after(Scenario=None)
    assert named(book, "Resultant") == pytest.approx(integrated(range(4))[0], rel=0.002)
    assert any("none is chosen" in warning for warning in warnings_of(book))


def test_a_greater_scenario_farther_along_the_wall_is_warned_of(on_screen):
    book = on_screen.after(Scenario=3)
    assert listed(book)["South"][1] == pytest.approx(integrated(ROWS_OF["South"], 50)[0], rel=0.002)
    assert any(
        re.match('Another scenario is greater: check "North" at Y = 0 ', each) for each in warnings_of(book)
    )

    heavier = {1: LOADS[1] | {"Q": 900_000}}
    book = on_screen.after(heavier)
    assert listed(book)["South"][1] is None
    assert any("compared at this section only" in warning for warning in warnings_of(book))
    book = on_screen.after(heavier, Section=50)
    assert any('Another scenario is greater: check "South"' in warning for warning in warnings_of(book))


def test_a_scenario_that_is_added_is_listed_or_said_not_to_be(on_screen):
    added = {"Type": "strip", "Q": 2000, "L1": 2, "L2": 6, "Scenario": "Late;"}
    assert list(listed(on_screen.after({5: added}))) == ["North", "South", "3", "Late"]
    book = on_screen.after({5: added | {"Scenario": "a;b;c"}})
    assert any("Not every scenario" in warning for warning in warnings_of(book))


@pytest.mark.parametrize(
    ("inputs", "name", "pressure"),
    [
        # The bulletin's Table 1 gives 3.2 ft at the edge of a 12 ft wall, and 2 ft farther back.
        ({"MethodAFluidPressure": 45}, "North", 45 * 3.2),
        ({"MethodAFluidPressure": 45}, "South", 45 * 2),
        ({"MethodBCoefficient": 0.2, "MethodBWeight": 120}, "South", 60),
    ],
)
def test_an_ladbs_rectangle_replaces_the_scenarios_traffic(on_screen, inputs, name, pressure):
    book = on_screen.after(Rules="ladbs-cantilever", Scenario=name, **inputs)
    force, moment = integrated(ROWS_OF[name], rectangle=pressure)
    assert (named(book, "Resultant"), named(book, "BaseMoment")) == pytest.approx((force, moment), rel=0.002)
    assert listed(book)[name][0] == pytest.approx(force, rel=0.002)


def test_the_bulletins_example_comes_out_of_a_recalculated_package(office):
    written = build_package(Job(site_of([["Type"]], 10, rules="ladbs-cantilever"), is_final=True, efp=50.0))
    (book,) = office.recalculate([edited(written, MethodAFluidPressure=30)])
    assert column(book, "DesignPressure") == pytest.approx([105] * 11)
    assert "σ = max(30 × 3.5, 60) = 105.0 psf" in [text for _, text in lines_of(book["Working"])]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"Scenario": "Nor"}, "Scenario must be blank, or one of the names"),
        ({"Scenario": "worst"}, "Scenario must be blank, or one of the names"),
        ({"loads": {3: LOADS[3] | {"Scenario": "All"}}}, "Load 4: Scenario must be blank for"),
        ({"loads": {3: LOADS[3] | {"Scenario": "South / north"}}}, "Load 4: Scenario must be blank for"),
        ({"PileSpacing": 0}, "Pile spacing must be"),
        ({"MethodAFluidPressure": 30}, "Methods A and B need the Rules"),
        ({"Rules": "ladbs-braced", "MethodBWeight": 120}, "needs both K and γ"),
        ({"Rules": "ladbs-braced", "MethodAFluidPressure": 30, "MethodBWeight": 120}, "but not both"),
        ({"loads": {1: LOADS[1] | {"L1": 0}}}, "Load 2 (Crane): L1 must be above 0"),
    ],
)
def test_bad_input_is_named_and_gives_no_result(on_screen, inputs, message):
    book = on_screen.after(**inputs)
    assert message in named(book, "InputProblem")
    assert {named(book, name) for name in ("Resultant", "BaseMoment", "PileForce")} == {"#N/A"}
    assert listed(book) == {}


def test_a_final_package_prints_no_gap_for_a_load_that_does_not_act():
    sheet = opened(build_package(job_of(is_final=True)), "Working")["Working"]
    labels = [label for (label,) in sheet.iter_rows(max_col=1, values_only=True)]
    assert [label for label in labels if str(label).startswith("Load")] == ["Load 1", "Load 3", "Load 4"]


def test_formulon_agrees():
    (book,) = engine.recalculate([edited(build_package(job_of(is_final=True)), Scenario="SOUTH", Section=50)])
    assert error_cells(book) == []
    assert named(book, "Resultant") == pytest.approx(integrated(ROWS_OF["South"], 50)[0], rel=0.002)
    north = [integrated(ROWS_OF["North"], y)[0] for y in (50, 0)]
    assert listed(book)["North"] == pytest.approx(north, rel=0.002)


def test_the_new_inputs_are_read_back_and_pass_the_check(tmp_path):
    path, job = tmp_path / "calc.xlsx", settled(choosing(job_of(is_final=True, limit=900.0), "worst"))
    job = job._replace(site=site_of(LOADS, HEIGHT, rules="ladbs-braced"), k=0.3, gamma=120.0)
    path.write_bytes(build_package(job))
    assert "in every scenario" in str(list(opened(path.read_bytes(), "Summary")["Summary"].values))
    assert run("check", path).status == 0
    path.write_bytes(edited(path.read_bytes(), {1: LOADS[1] | {"Q": 5e4}}, Scenario=3, PileSpacing=7))
    read = read_package(path)
    assert (read.scenario, read.spacing, read.efp, read.k, read.gamma) == ("3", 7, None, 0.3, 120)
    checked = run("check", path)
    assert checked.status == 0, checked.out


def test_the_worst_scenario_is_searched_again_unless_another_was_typed(tmp_path):
    path = tmp_path / "calc.xlsx"
    written = build_package(settled(choosing(job_of(is_final=True, limit=900.0), "worst")))
    path.write_bytes(edited(written, {1: LOADS[1] | {"Q": 900_000, "Y": 0}}))
    assert settled(read_package(path)).scenario == "South"
    path.write_bytes(edited(written, Scenario=3))
    assert settled(read_package(path)).scenario == "3"


def test_a_final_package_has_no_base_moment_once_the_bottom_moves(office):
    book = OnScreen(office, build_package(job_of(is_final=True))).after(BottomDepth=11)
    assert named(book, "BaseMoment") == "#N/A"
    assert any("moment about the base needs more room" in warning for warning in warnings_of(book))
