"""The shipped templates, typed into in LibreOffice as it is installed."""

import json

import numpy as np
import pytest

from tests.support.command import run
from tests.workbook.agreement import assert_agrees, caution_differences
from tests.workbook.jobs import LINE, STRIP, TEN_LOADS, loads_in, typed
from tests.workbook.shown import Open, shipped
from xl_surcharge import calculate
from xl_surcharge._core.searches import force_at
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._tables.loads import LOAD_COLUMNS
from xl_surcharge._tables.soil import LAYER_COLUMNS

README_LOADS = [
    {"Name": "Haul road", "Type": "strip", "Q": 300, "L1": 14, "L2": 26, "Traffic": "yes"},
    {"Name": "Crane mat", "Type": "area", "Q": 1800, "L1": 6, "L2": 10, "Length": 20, "Traffic": "no"},
]
# In Excel a formula that points at an empty cell gives the number 0. In LibreOffice it only shows that.
EMPTY_CELL, AS_IN_EXCEL = "=$Summary.$A$900", "=0"


def setting(book, name):
    return book.place_of("SoilSettings", [row[0] for row in book.rows("SoilSettings")].index(name), 1)


@pytest.mark.parametrize("job", [typed([STRIP]), TEN_LOADS], ids=["one strip", "ten loads"])
def test_a_job_gives_the_results_of_calc(us, job):
    assert_agrees(us.enter(job), job.job())
    assert not caution_differences(us, job.job())
    inputs = job.inputs
    result = calculate(job.loads, inputs["WallHeight"], bottom=inputs["BottomDepth"], section="worst")
    assert (us["Resultant"], us["BaseMoment"], us["PeakPressure"]) == pytest.approx(
        (result.force, result.base_moment, result.peak), rel=0.002
    )


def test_twenty_buried_footings_with_soil(full_us):
    footings = [
        {
            "Name": f"Footing {n + 1}",
            "Type": "area",
            "Q": 2000 + 150 * (n % 7),
            "L1": 4 + 9 * (n // 5),
            "L2": 9 + 9 * (n // 5),
            "Length": 5,
            "Y": 12 * (n % 5),
            "Depth": 2 + 0.3 * n,
        }
        for n in range(20)
    ]
    layers = [
        {"Name": "Fill", "Thickness": 6, "Gamma": 115, "GammaSat": 120, "Phi": 30},
        {"Name": "Sand", "Thickness": 40, "Gamma": 125, "GammaSat": 130, "Phi": 35},
    ]
    soil = {
        full_us.place_of("LayerTable", row, LAYER_COLUMNS.index(name)): value
        for row, layer in enumerate(layers)
        for name, value in layer.items()
    }
    job = typed(footings, WallHeight=22)
    assert_agrees(full_us.enter(job, soil | {setting(full_us, "WaterBehind"): 12}), job.job())
    result = calculate(footings, 22, section="worst", soil=layers, settings={"WaterBehind": 12})
    assert full_us["Resultant"] == pytest.approx(result.force, rel=0.002)
    for part in ("Earth", "Water", "Total"):
        assert full_us[f"{part}Force"] == pytest.approx(result.soil[f"{part.lower()}_force"], rel=0.002)
    assert full_us["TotalMoment"] == pytest.approx(result.soil["total_moment"], rel=0.002)


def test_the_readmes_loads_and_their_whole_working(us):
    assert us.enter(typed(README_LOADS))["PeakPressure"] == pytest.approx(389.7, abs=0.05)
    assert "Check: the design column of Table 5-3" in us.text()


def test_the_worst_section_is_opposite_a_trucks_rear_axle(us):
    us.enter(typed(loads_in("trucks_along_wall.csv"), WallHeight=24))
    assert us["Resultant"] == pytest.approx(2790, rel=0.002)
    assert us["SectionUsed"] == pytest.approx(38.3, abs=0.3)


def test_a_section_that_is_not_the_worst_is_warned_of(us):
    """The rectangle replaces the truck, so the far outrigger governs: 2,194 lb/ft by integration."""
    loads = [{"Type": "hs20", "L1": 2, "Y": 0}, {"Type": "point", "Q": 20_000, "L1": 6, "Y": 60}]
    us.enter(typed(loads, WallHeight=12, Rules="caltrans-alternate", Section=0))
    assert "At Y = 60 ft the design force is at least 2194 lb/ft" in us.warnings[0]


def test_a_lighter_load_that_presses_harder_elsewhere_is_warned_of(us):
    mat = {"Type": "area", "Q": 3000, "L1": 10, "L2": 30, "Length": 30}
    jack = {"Type": "point", "Method": "elastic", "Q": 15_000, "L1": 1.5, "Y": 90}
    (warning,) = us.enter(typed([mat, jack], WallHeight=20)).warnings
    assert us["SectionUsed"] == 0
    assert "Another section has a greater peak pressure: check Y = 90 ft" in warning
    peak = calculate([mat, jack], 20, section=90).peak
    assert float(warning.partition("it is ")[2].split()[0]) == pytest.approx(peak, rel=0.01)
    us.enter(typed([mat | {"Scenario": "Lift"}, jack | {"Scenario": "Jacking"}], WallHeight=20))
    assert 'check "Jacking" at Y = 90 ft' in us["Warnings"]


def test_where_the_rules_give_the_same_force_everywhere_the_worst_section_is_at_the_load(us):
    truck = {"Type": "hs20", "Method": "elastic", "L1": 0.01, "Y": 70}
    us.enter(typed([truck], Rules="caltrans-alternate", BottomDepth=16))
    assert (us["Resultant"], us.warnings) == (pytest.approx(1600), [])
    assert 55 < us["SectionUsed"] < 71


@pytest.mark.parametrize(("L1", "method"), [(0.02, "elastic"), (0, "caltrans")])
def test_the_worst_section_is_not_rounded_off_a_wheel_at_the_wall(us, L1, method):
    job = typed([{"Type": "point", "Method": method, "Q": 9000, "L1": L1, "Y": 7.034}])
    assert_agrees(us.enter(job), job.job())


def test_the_worst_section_may_lie_between_two_loads(us):
    pads = ((90_000, 1.5), (90_000, 13.5), (5_000, 500))
    job = typed({"Type": "point", "Q": Q, "L1": 15, "Y": Y} for Q, Y in pads)
    assert us.enter(job)["Resultant"] == pytest.approx(force_at(job.job(), 7.5), rel=0.002)


def test_every_depth_of_a_deep_wall_prints(us):
    job = typed([STRIP], WallHeight=40, BottomDepth=65)
    assert_agrees(us.enter(job), job.job())
    printed = [row[0] for row in us.page("Table 5-3") if isinstance(row[0], float)]
    assert printed == [*range(0, 65, 2), 65]


def test_eight_warnings_all_print(us):
    loads = [
        {"Name": "Jack", "Type": "point", "Q": 40_000, "L1": 1},
        {"Name": "Track", "Type": "e80", "L1": 12, "Factor": 0.9},
        {"Name": "Pad", "Type": "area", "Q": 2, "L1": 4, "L2": 8, "Length": 4, "Nu": 0.3},
        {"Name": "Seismic", "Type": "pressure", "Q": 100, "Depth": 15},
    ]
    job = typed(loads, BottomDepth=14, WallStiffness="yielding")
    assert not caution_differences(us.enter(job), job.job())
    assert len(us.warnings) >= 8
    printed = us.text("Inputs")
    assert [warning for warning in us.warnings if warning not in printed] == []
    assert str(len(us.warnings)) in us.text("Summary").partition("Warnings")[2][:4]


def test_the_comparison_takes_the_jobs_own_fluid_pressure(us):
    """The bulletin's equivalent height at the edge of a 10 ft wall is 3.5 ft."""
    lane = STRIP | {"L1": 0, "Traffic": "yes"}
    us.enter(typed([lane], WallHeight=10, Rules="ladbs-braced", MethodAFluidPressure=55))
    compared = next(row[1] for row in us.page("Comparison") if row[0] == "LADBS Method A")
    assert (us["Resultant"], compared) == pytest.approx((55 * 3.5 * 10,) * 2)


@pytest.mark.parametrize("name", ["us", "si", "full_us"])
def test_clearing_the_example_leaves_a_working_sheet(request, name):
    book = request.getfixturevalue(name)
    job = typed([], name[-2:], WallHeight=12)
    assert_agrees(book.enter(job), job.job())
    assert "#" not in book.text()
    assert len(book.warnings) == 1
    assert not caution_differences(book, job.job())


def test_formulas_notes_and_empty_cells_mean_the_same_to_the_sheet_to_calc_and_to_check(us):
    own = ("Name", "Y", "K", "Method", "Depth", "Scenario", "Source")
    loads = [
        STRIP | dict.fromkeys(own, AS_IN_EXCEL) | {"Q": "=2*150"},
        *(dict.fromkeys(LOAD_COLUMNS, empty) for empty in (EMPTY_CELL, AS_IN_EXCEL)),
        LINE | dict.fromkeys(own, EMPTY_CELL),
    ]
    notes = {
        us.place_of("BelowLoadTable", 1): "Loads are from the lift plan, rev.",
        us.place_of("BelowLoadTable", 1, 2): 3,
    }
    us.enter(typed(loads, WallHeight="=20-4", Scenario=AS_IN_EXCEL), notes)
    assert_agrees(us, typed([STRIP, LINE]).job())
    saved, force = us.saved(), us["Resultant"]
    us.type({row: {} for row in range(len(loads))})
    assert json.loads(run("calc", saved, "--format", "json").out)["force"] == pytest.approx(force, rel=0.002)
    checked = run("check", saved)
    assert checked.status == 0, checked.out


def test_a_factor_that_points_at_an_empty_cell_is_warned_of(us):
    us.enter(typed([STRIP | {"Factor": EMPTY_CELL}]))
    assert any("A Factor below 1" in warning for warning in us.warnings)


def test_multiples_of_h_and_pressures_that_meet(us):
    """An apparent pressure of 25H, as a trapezoid, with a seismic 7H. The minimum adds to both."""
    loads = [
        {"Type": "earth", "Q": 0, "Q2": "25H", "To": "0.25H"},
        {"Type": "earth", "Q": "25 h", "Depth": ".25H", "To": "H"},
        {"Type": "earth", "Q": "7H", "Source": "Soils report, section 5.2"},
    ]
    job = typed(loads, WallHeight=20)
    assert_agrees(us.enter(job), job.job())
    assert us.column("DesignPressure")[5] == us["PeakPressure"] == pytest.approx(500 + 140 + 72)
    assert us["Resultant"] == pytest.approx(500 * 17.5 + 140 * 20 + 720)
    assert all("Soils report" in us.text(title) for title in ("Summary", "Inputs"))


def test_a_truck_backed_up_to_the_wall(us):
    truck = {"Type": "hs20-perpendicular", "L1": 4}
    wheels = [
        {"Type": "point", "Q": Q, "L1": L1, "Y": Y}
        for Q, L1 in ((16_000, 4), (16_000, 18), (4_000, 32))
        for Y in (-3, 3)
    ]
    us.enter(typed([truck], WallHeight=10, Section=1))
    assert us.column("DesignPressure") == pytest.approx(calculate(wheels, 10, section=1).design, rel=1e-9)


def test_fhwa_example_e5(us):
    """FHWA NHI-10-025."""
    bridge = {"Type": "horizontal", "Q": 5550, "L2": 8.66, "Phi": 34}
    us.enter(typed([bridge], WallHeight=20, DepthStep=6.04, Rules="none"))
    assert us.column("DesignPressure")[1] == pytest.approx(430, abs=5)
    assert us["Resultant"] == pytest.approx(5550)
    assert 3 * us["ResultantDepth"] == pytest.approx(16.29, abs=0.005)


def test_the_minimum_takes_over_where_a_pressure_ends(us):
    report = {"Type": "pressure", "Q": 200, "To": 7}
    assert us.enter(typed([report]))["Resultant"] == pytest.approx(200 * 7 + 72 * 3)
    assert us.enter(typed([report | {"To": None}]))["Resultant"] == pytest.approx(200 * 16)


def test_the_simplified_diagram_follows_an_edit_and_is_near_the_cores(us):
    for job in (typed(README_LOADS), typed(loads_in("five_loads.csv"), WallHeight=18), TEN_LOADS):
        us.enter(job)
        given = job.inputs
        core = calculate(job.loads, given["WallHeight"], bottom=given["BottomDepth"], section="worst")
        depths, pressures = us.column("SimplifiedDepths"), us.column("SimplifiedPressure")
        assert depths == pytest.approx(core.simplified["depth"], abs=0.11)
        assert pressures == pytest.approx(core.simplified["pressure"], abs=0.04 * core.equivalent_uniform)
        assert 1 <= np.diff(depths) @ np.convolve(pressures, [0.5, 0.5], "valid") / core.force < 1.1


def test_the_si_template_follows_each_edit(si):
    loads = [{"Type": "strip", "Q": 45, "L1": 1, "L2": 4}, {"Type": "line", "Q": 30, "L1": 3}]
    for job in (typed(loads, "si", WallHeight=5), typed(loads, "si", WallHeight=19.8, WallStiffness=0.8)):
        assert_agrees(si.enter(job), job.job())


def test_the_soil_example_follows_an_edit(office):
    job = typed([{"Type": "strip", "Q": 900, "L1": 3, "L2": 12}])
    settings = {"State": "active", "MinimumActive": "yes", "WaterBehind": 7, "WaterFront": 16}
    result = calculate(job.loads, 16, soil=EXAMPLES / "soil_layers.csv", settings=settings)
    with Open(office, shipped("example_soil.xlsx")) as book:
        assert_agrees(book.enter(job, {setting(book, "WaterBehind"): 7}), job.job())
        for part in ("Earth", "Water", "Total"):
            assert book[f"{part}Force"] == pytest.approx(result.soil[f"{part.lower()}_force"], rel=0.002)
