"""Input that was pasted past validation turns the results into errors, with a message that names it."""

import openpyxl
import pytest

from tests.support.on_screen import OnScreen
from tests.support.packages import cells_named, column, grow_load_area, lean_package, named, resaved, texts
from tests.support.sites import site_of
from xl_surcharge._core.job import Job
from xl_surcharge._examples import EXAMPLES

STRIP = {"Name": "New", "Type": "strip", "Q": 100, "L1": 1, "L2": 4}


def load(**cells):
    return {"loads": {4: STRIP | cells}}


CASES = {
    "Wall height is missing": {"WallHeight": None},
    "Wall height must be a number above 0": {"WallHeight": "16 ft"},
    "Depth step is too small": {"DepthStep": 0.1},
    "Depth step must be": {"DepthStep": 0},
    "Bottom depth must be": {"BottomDepth": -1},
    "never shallower": {"MinimumDepth": 8},
    "Section checked must be": {"Section": "#N/A"},
    "Rules must be": {"Rules": "cal*"},
    "Wall stiffness must be": {"WallStiffness": True},
    "Load 5 (New): Type must be": load(Type="str*"),
    "Load 9 (Crane): Type must be": {"loads": {8: {"Name": "Crane"}}},
    "Load 5 (New): L2 is missing": load(L2=None),
    "Load 5 (New): Q must be a number of at least 0": load(Q="100"),
    "Load 5 (New): Factor must be": load(Factor="#DIV/0!"),
    "Load 5 (New): Depth must be a number": load(Depth=True),
    "Load 5 (New): L1 must be a number": load(L1=-1),
    "L2 must be at least L1": load(L1=5),
    "Y is not used": load(Y=3),
    "Method must be": load(Method="elastic"),
    "Traffic must be yes or no": load(Traffic="maybe"),
    "Depth must be less than the wall height": load(Type="line", L2=None, Depth=16),
    "unbounded": load(Type="point", Method="elastic", L1=0, L2=None),
    "half the tie": load(Type="e80", Q=None, L2=None),
    "holds 9 loads": {"BelowLoadTable": "Crane"},
    "inserted or deleted": {"change": grow_load_area},
    "HS-20 front wheel, beside Inputs, must stay 4000": {"FrontWheel": None},
}


@pytest.fixture(scope="module")
def content():
    return lean_package(Job(site_of(EXAMPLES / "starter_us_loads.csv", 16)))


@pytest.fixture(scope="module")
def on_screen(office, content):
    return OnScreen(office, content)


@pytest.mark.parametrize("message", CASES)
def test_every_result_is_an_error_and_every_page_says_why(office, content, on_screen, message):
    edit = CASES[message]
    book = OnScreen(office, resaved(content, **edit)).after() if "change" in edit else on_screen.after(**edit)
    results = [named(book, name) for name in ("Resultant", "ResultantDepth", "PeakPressure", "PeakDepth")]
    assert set(results + column(book, "DesignPressure")) <= set(openpyxl.cell.cell.ERROR_CODES)
    assert len(column(book, "DesignPressure")) == 61
    shown = [cell.value for row in cells_named(book, "LoadPressures") for cell in row]
    along = book["Along the wall"].iter_rows(min_col=2, max_col=14, values_only=True)
    shown += [value for row in along for value in row]
    assert not [value for value in shown if isinstance(value, int | float)]
    for sheet in book:
        head = (value for row in sheet.iter_rows(max_row=5, max_col=1, values_only=True) for value in row)
        assert any(message in str(value) for value in head), sheet.title


def test_a_table_that_was_typed_over_says_so_there_and_on_the_summary(on_screen):
    typed_over = {on_screen.place_of("LoadPressures", 5, 2): 15}
    cleared = {on_screen.place_of("Depths", row): None for row in range(17, 61)}
    for typed in (typed_over, cleared | {on_screen.place_of("WallHeight"): 24}):
        book = on_screen.after_typing(typed)
        for title in ("Summary", "Table 5-3"):
            assert any("does not agree with the inputs" in text for text in texts(book[title]))
