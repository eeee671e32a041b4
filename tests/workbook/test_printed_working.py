"""What Working and Equations print, worked out with a calculator."""

import re

import numpy as np
import pytest

from tests.support.calculator import rounding_of, statements, work_out
from tests.support.on_screen import OnScreen
from tests.support.packages import lean_package, lines_of, named, opened
from tests.support.sites import TABLE_5_3, every_type, random_load, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.loads import LOAD_TYPES, Load, Place
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.units import US
from xl_surcharge._workbook.loads.checked import CONSTANTS
from xl_surcharge._workbook.loads.in_words import equations_of
from xl_surcharge._workbook.package import build_package


def job_of(seed):
    rng = np.random.default_rng(seed)
    rules = list(RULES)[seed % len(RULES)]
    return Job(
        site_of(every_type(rng, height=14), 14, wall=[1, 0.5][seed % 2], rules=rules), is_final=seed < 3
    )


@pytest.fixture(scope="module", params=range(5))
def book(request):
    return opened(build_package(job_of(request.param)), "Working", "Equations")


def test_each_line_comes_to_the_number_that_it_prints(book):
    worked = [statement for _, text in lines_of(book["Working"]) for statement in statements(text)]
    assert len(worked) > 120
    for arithmetic, printed, last_digit in worked:
        allowed = 2 * last_digit + rounding_of(arithmetic)
        assert work_out(arithmetic) == pytest.approx(printed, rel=0, abs=allowed), arithmetic


def test_every_line_fits_the_page(book):
    for title in ("Working", "Equations"):
        assert max(len(text) for _, text in lines_of(book[title])[3 * (title == "Equations") :]) <= 104


def test_the_manuals_example_reads_as_a_hand_calculation():
    book = opened(build_package(Job(site_of(TABLE_5_3, 16), step=2)), "Working")
    lines = lines_of(book["Working"])
    start = next(index for index, (label, _) in enumerate(lines) if label == "Load 3")
    assert lines[start][1] == "Traffic, by Caltrans Eq. 5-1-2"
    assert lines[start + 1][1] == "strip, 300 psf, 14 to 38 ft, traffic"
    assert ("To h = 16 ft", "β = atan(38/16) − atan(14/16) = 0.45344") in lines[start:]
    assert ("", "P = 2 × 300 × 16/π × 0.45344 = 1,386 lb/ft") in lines[start:]
    assert ("Force", "P = 1,858.5 + 70.2 = 1,929 lb/ft") in lines


def test_a_load_that_is_added_or_changed_is_written_out_too(office):
    loads = {
        0: {"Name": "Rail", "Type": "line", "Q": 400, "L1": 8},
        6: {"Type": "uniform", "Q": 200, "K": 0.3},
    }
    book = OnScreen(office, lean_package(Job(site_of(TABLE_5_3, 16)), spare_slots=2)).after(loads)
    lines = lines_of(book["Working"])
    assert [label for label, _ in lines if label.startswith("Load")] == [
        "Load 2",
        "Load 3",
        "Load 1",
        "Load 7",
    ]
    assert "P = 0.3 × 200 × 16 = 960 lb/ft" in [text for _, text in lines]
    listed = [label for label, _ in lines_of(book["Equations"])]
    assert [kind.key for kind in LOAD_TYPES if kind.key in listed] == ["uniform", "strip", "line"]
    assert named(book, "InputProblem") in ("", None)


def evaluated(equations, symbols):
    for equation in equations:
        symbol, _, text = equation.partition(" = ")
        text, _, case = re.sub(r", (if|or 0 if|or 0 unless|otherwise)", r"@\1", text, count=1).partition("@")
        condition = re.sub("^(if|or 0 if|or 0 unless|otherwise) ?", "", case).replace(" = ", " == ")
        holds = bool(condition) and work_out(condition, **symbols)
        if case.startswith("or 0") and holds == case.startswith("or 0 if"):
            symbols[symbol] = 0
        elif not case or case.startswith("or 0") or holds or (case == "otherwise" and symbol not in symbols):
            symbols[symbol] = work_out(text, **symbols)
    return symbols


# A type with corners, wheels or Gauss points lists its steps for the first of them only.
LISTED_WHOLE = [kind for kind in LOAD_TYPES if kind.word not in ("area", "hs20") and kind.method != "usace"]


@pytest.mark.parametrize("kind", LISTED_WHOLE, ids=repr)
def test_the_equations_in_symbols_are_the_computed_ones(kind):
    rng = np.random.default_rng(0)
    for _ in range(10):
        numbers = {name: value for name, value in random_load(rng, kind).items() if name in kind.columns}
        load, at = Load(kind, **numbers), Place(rng.uniform(0.2, 20), 14, rng.uniform(-15, 15), US)
        given = (
            numbers
            | {each.name: each.us for each in CONSTANTS}
            | {"z": at.z, "H": 14, "y": at.y, "ν": load.Nu, "φ": load.Phi}
        )
        pressure = evaluated(equations_of(kind, "pressure", US), dict(given))
        thrust = evaluated(equations_of(kind, "thrust", US), dict(given))
        expected = (float(kind.pressure(load, at)), *kind.thrust(load, at))
        assert (pressure["σ"], thrust["P"], thrust["M"]) == pytest.approx(expected, rel=1e-7, abs=1e-9)
