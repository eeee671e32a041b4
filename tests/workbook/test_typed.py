"""The shipped templates, typed into in LibreOffice as it is installed, through documented names alone."""

from pathlib import Path

import pytest

from tests.support.on_screen import AsInstalled
from tests.support.packages import formulas_of
from workbook_templates import generate
from xl_surcharge import calculate
from xl_surcharge._examples import EXAMPLES

FOLDER = Path(generate.__file__).parent


def shipped(office, name):
    return AsInstalled(office, (FOLDER / name).read_bytes())


def only(book, loads):
    """The load table's rows, with whatever else they held cleared."""
    rows = book.rows("LoadTable")
    return {index: {} for index, row in enumerate(rows) if any(row)} | dict(enumerate(loads))


def assert_shows(book, result):
    assert book["InputProblem"] is None
    assert book.column("DesignPressure") == pytest.approx(result.design, rel=1e-9, abs=1e-9)
    assert book["PeakPressure"] == pytest.approx(result.peak, rel=1e-4)
    assert book["Resultant"] == pytest.approx(result.force, rel=0.002)


@pytest.mark.parametrize("name", generate.COMMANDS)
def test_no_template_has_an_array_formula(name):
    """LibreOffice passes no edit through one that it has not yet calculated."""
    assert not [formula for formula in formulas_of((FOLDER / name).read_bytes()) if formula.is_array]


def test_the_readmes_loads_typed_into_the_us_template(office):
    loads = [
        {"Name": "Haul road", "Type": "strip", "Q": 300, "L1": 14, "L2": 26, "Traffic": "yes"},
        {"Name": "Crane mat", "Type": "area", "Q": 1800, "L1": 6, "L2": 10, "Length": 20, "Traffic": "no"},
    ]
    with shipped(office, "calc_package_us.xlsx") as book:
        book.type(only(book, loads))
        assert book["PeakPressure"] == pytest.approx(389.7, abs=0.05)
        assert_shows(book, calculate(loads, 16))


def test_the_si_template_follows_each_edit(office):
    loads = [{"Type": "strip", "Q": 45, "L1": 1, "L2": 4}, {"Type": "line", "Q": 30, "L1": 3}]
    with shipped(office, "calc_package_si.xlsx") as book:
        book.type(only(book, loads))
        assert_shows(book, calculate(loads, 5, units="si"))
        book.type(WallHeight=4, WallStiffness="yielding")
        assert_shows(book, calculate(loads, 4, units="si", wall="yielding"))


def test_the_soil_example_follows_an_edit(office):
    loads = [{"Type": "strip", "Q": 900, "L1": 3, "L2": 12}]
    settings = {"State": "active", "MinimumActive": "yes", "WaterBehind": 7, "WaterFront": 16}
    result = calculate(loads, 16, soil=EXAMPLES / "soil_layers.csv", settings=settings)
    with shipped(office, "example_soil.xlsx") as book:
        book.type(only(book, loads))
        row = [name for name, _ in book.rows("SoilSettings")].index("WaterBehind")
        book.type_at({book.place_of("SoilSettings", row, 1): 7})
        assert_shows(book, result)
        for part in ("Earth", "Water", "Total"):
            assert book[f"{part}Force"] == pytest.approx(result.soil[f"{part.lower()}_force"], rel=0.002)
