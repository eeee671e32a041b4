"""Input that was pasted past validation turns the results into errors, with a message that names it."""

import pytest
from openpyxl.cell.cell import ERROR_CODES

from tests.support.command import run
from tests.support.packages import edited, grow_load_area, resaved
from tests.workbook.jobs import LINE, STRIP, typed
from tests.workbook.shown import Open, shipped, written

RESULTS = ("Resultant", "ResultantDepth", "PeakPressure", "PeakDepth", "BaseMoment", "PileForce")
RESULTS += ("SectionUsed", "Depths", "DesignPressure", "SumOfLoads", "SimplifiedPressure")


def load(**cells):
    return typed([LINE | {"Scenario": "North"}, {}, STRIP | {"Name": "New"} | cells])


def inputs(**cells):
    return typed([LINE | {"Scenario": "North"}], **cells)


CASES = {
    "Wall height is missing": inputs(WallHeight=None),
    "Wall height must be a number above 0": inputs(WallHeight="16 ft"),
    "Depth step must be": inputs(DepthStep=0),
    "Bottom depth must be": inputs(BottomDepth=-1),
    "never shallower": inputs(MinimumDepth=8),
    "Section must be": inputs(Section="#N/A"),
    "Rules must be": inputs(Rules="cal*"),
    "Wall stiffness must be": inputs(WallStiffness=True),
    "Pile spacing must be": inputs(PileSpacing=0),
    "Scenario must be blank, worst": inputs(Scenario="Nor"),
    "Methods A and B need the Rules": inputs(MethodAFluidPressure=30),
    "needs both K and γ": inputs(Rules="ladbs-braced", MethodBWeight=120),
    "but not both": inputs(Rules="ladbs-braced", MethodAFluidPressure=30, MethodBWeight=120),
    "Load 3 (New): Type must be": load(Type="str*"),
    "Load 12 (Crane): Type must be": typed([*[{}] * 11, {"Name": "Crane"}]),
    "Load 3 (New): L2 is missing": load(L2=None),
    "Load 3 (New): Q must be a number of at least 0": load(Q="100"),
    "Q must be a number": load(Q="7H"),
    "Load 3 (New): Q must be": load(Type="earth", Q="7%H", L1=None, L2=None),
    "Load 3 (New): Factor must be": load(Factor="#DIV/0!"),
    "Load 3 (New): Depth must be a number": load(Depth=True),
    "Load 3 (New): L1 must be a number": load(L1=-1),
    "L2 must be at least L1": load(L1=50),
    "Y is not used": load(Y=3),
    "Method must be": load(Method="elastic"),
    "Traffic must be yes or no": load(Traffic="maybe"),
    "Traffic must be no": load(Type="earth", L1=None, L2=None, Traffic="yes"),
    "To must be deeper": load(Type="pressure", L1=None, L2=None, Depth=8, To=7),
    "Depth must be less than the wall height": load(Type="line", L2=None, Depth=16),
    "unbounded": load(Type="point", Method="elastic", L1=0, L2=None, Scenario="South"),
    "half the tie": load(Type="e80", Q=None, L2=None),
    "Scenario is an error": load(Scenario="#N/A"),
    "Load 3: Scenario must be blank for": load(Scenario="All"),
    'cannot be named "worst"': load(Scenario="Worst"),
    "scenarios can be compared here": load(Scenario=";".join("abcdefghijkl")),
}


def assert_refuses(book, message):
    assert message in book["InputProblem"]
    assert {cell for name in RESULTS for cell in book.column(name)} <= set(ERROR_CODES)
    for title in book.file.sheetnames:
        rows = book.page(title)
        assert any(message in str(cell) for row in rows[:9] for cell in row), title
        assert not [cell for row in rows for cell in row if isinstance(cell, float)], title


@pytest.mark.parametrize("message", CASES)
def test_every_result_is_an_error_and_every_page_says_why(us, message):
    assert_refuses(us.enter(CASES[message]), message)


def test_the_soil_pages_say_why_too(full_us):
    assert_refuses(full_us.enter(load(L2=None)), "L2 is missing")


def test_a_load_under_the_table_is_refused(us):
    for cells in ({1: "uniform"}, {1: "Stirp", 2: 300, 3: 4}):
        below = {us.place_of("BelowLoadTable", 1, across): value for across, value in cells.items()}
        assert_refuses(us.enter(inputs(), below), "under the load table, which holds 12")


def test_check_tells_of_a_note_among_the_loads(tmp_path):
    content = edited(shipped("calc_package_us.xlsx"), {5: {"Name": "All loads are from the lift plan."}})
    (tmp_path / "calc.xlsx").write_bytes(content)
    done = run("check", tmp_path / "calc.xlsx")
    assert done.status != 0
    assert "All loads are from the lift plan" in done.out + done.err


def test_a_changed_constant_is_refused(us):
    assert_refuses(us.enter(inputs(), {us.place_of("FrontWheel"): None}), "must stay 4000")


def test_an_inserted_row_is_refused(office):
    with Open(office, resaved(written(typed([STRIP])).content, grow_load_area)) as book:
        assert_refuses(book, "inserted or deleted")


def test_a_wrong_input_of_the_comparison_stops_that_page_alone(us):
    us.enter(typed([STRIP]), {us.place_of("FluidPressure"): -1})
    assert isinstance(us["Resultant"], float)
    assert "fluid pressure must be" in us.text("Comparison")
    assert not [cell for row in us.page("Comparison") for cell in row if isinstance(cell, float)]


@pytest.mark.parametrize(("name", "value"), [("LoadPressures", 15), ("DesignPressure", 15), ("Depths", None)])
def test_a_table_that_was_typed_over_says_so_there_and_among_the_warnings(office, name, value):
    with Open(office, written(typed([STRIP])).content) as book:
        book.type_at({book.place_of(name, 5): value})
        for title in ("Inputs", "Table 5-3"):
            assert "does not agree with the inputs" in book.text(title)
