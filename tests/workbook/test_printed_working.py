"""What Working prints, worked out with a calculator."""

import re

import numpy as np
import pytest

from tests.support.calculator import rounding_of, statements, work_out
from tests.support.sites import every_type, random_load
from tests.workbook.jobs import LINE, STRIP, random_job, typed
from tests.workbook.shown import Stored, shipped, written
from xl_surcharge._core.loads import LOAD_TYPES, Load, Place
from xl_surcharge._core.units import US
from xl_surcharge._workbook.loads.in_words import variants_of, wording

TRACK = {"Type": "e80", "L1": 8}
JOBS = {
    "every type": typed(every_type(np.random.default_rng(0), height=14), WallHeight=14),
    "close, yielding": typed(
        every_type(np.random.default_rng(2), height=14, close=True), WallStiffness=0.5, BottomDepth=20
    ),
    "si": random_job(0, 17, "si"),
}


def assert_each_line_adds_up(book, least):
    worked = [statement for line in book.working for statement in statements(line)]
    assert len(worked) >= least
    for arithmetic, printed, last_digit in worked:
        allowed = 2 * last_digit + rounding_of(arithmetic)
        assert work_out(arithmetic) == pytest.approx(printed, rel=0, abs=allowed), arithmetic


@pytest.mark.parametrize("name", JOBS)
def test_each_line_comes_to_the_number_that_it_prints(name):
    assert_each_line_adds_up(written(JOBS[name]), 50)


def test_a_load_at_the_wall_or_below_the_bottom_is_worked_too(us):
    loads = [STRIP | {"L1": 0}, STRIP | {"Depth": 30}, {"Type": "ramp", "Q": 900, "Q2": 0, "L1": 0, "L2": 5}]
    assert_each_line_adds_up(us.enter(typed([*loads, LINE | {"L1": 0}])), 15)


def test_the_manuals_example_reads_as_a_hand_calculation():
    text = " ".join(Stored(shipped("example_table_5_3.xlsx")).working)
    assert "Caltrans Eq. 5-1-2" in text
    assert "strip, 14 to 38 ft, 300 psf, traffic" in text
    assert "2 × 300 × 16/π × (atan(38/16) − atan(14/16)) = 1386 lb/ft" in text
    assert "= 1929 lb/ft" in text


def test_each_load_is_worked_where_it_presses_hardest_and_gives_the_tables_number(us):
    loads = [STRIP | {"Q": 2000, "L1": 1}, STRIP | {"Depth": 9}, LINE, TRACK | {"Depth": -3}]
    us.enter(typed(loads))
    text = " ".join(us.working)
    for number, pressures in enumerate(np.array(us.rows("LoadPressures")[:17], float).T[:4], 1):
        depth, pressure = re.search(rf" {number}  \w+: .*?At h = (\d+) ft.*?= (\S+) psf", text).groups()
        assert (int(depth), float(pressure)) == (pressures.argmax(), pytest.approx(pressures.max(), abs=0.05))


def test_a_raised_load_has_no_closed_form_that_counts_what_falls_above_the_wall():
    text = " ".join(written(typed([LINE | {"Depth": -6}])).working)
    assert "P = ∫σ dh" in text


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


# A type with corners or wheels lists its steps for the first of them only.
LISTED_WHOLE = [each for each in variants_of(LOAD_TYPES) if "₁" not in "".join(wording(each, "us").equations)]


@pytest.mark.parametrize("variant", LISTED_WHOLE, ids=str)
def test_the_equations_in_symbols_are_the_computed_ones(variant):
    kind = variant.kind
    rng = np.random.default_rng(0)
    for _ in range(10):
        numbers = {name: value for name, value in random_load(rng, kind).items() if name in kind.columns}
        load = Load(kind, **numbers)._replace(Nu=0.3 if variant.is_compressible else 0.5)
        end = kind.end(load)
        z = rng.uniform(0.01, 1) * (end - load.Depth if end else 20)
        at = Place(z, 14, rng.uniform(-15, 15), US)
        given = numbers | {"z": at.z, "H": 14, "y": at.y, "ν": load.Nu, "φ": load.Phi}
        pressure = evaluated(wording(variant, "us").equations, given)["σ"]
        assert pressure == pytest.approx(float(kind.pressure(load, at)), rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("word", ["area", "hs20", "hs20-perpendicular"])
@pytest.mark.parametrize("rules", ["caltrans", "ladbs-braced"])
def test_the_equations_of_a_first_corner_or_wheel_give_its_listed_values(us, word, rules):
    load = {"L1": 5, "Y": 3} | ({"Q": 900, "L2": 9, "Length": 8} if word == "area" else {})
    us.enter(typed([load | {"Type": word}], Section=0, Rules=rules))
    lines = us.working
    where = next(index for index, line in enumerate(lines) if line.startswith("At h"))
    symbols = load | {"H": 16, "y": 3, "z": float(re.search(r"h = (\S+)", lines[where])[1])}
    for item in (item for line in lines[where + 1 :] for item in line.split(";")):
        if found := re.fullmatch(r"\s*(\w+) = (?:.* = )?([-−().,\d ]+)", item):
            values = [work_out(value) for value in found[2].split(", ")]
            symbols |= {f"{found[1]}_{place}": value for place, value in enumerate(values, 1)}
            symbols[found[1]] = values[0]
    plain = str.maketrans({digit: f"_{place}" for place, digit in enumerate("₁₂₃₄₅₆", 1)})
    equations = [
        item.strip().translate(plain) for line in lines[:where] if "₁ = " in line for item in line.split(";")
    ]
    assert len(equations) > 1
    for equation in equations:
        symbol = equation.partition(" = ")[0]
        others = {name: value for name, value in symbols.items() if name != symbol}
        if "otherwise" not in equation or symbols["m_1"] > 0.4:
            assert evaluated([equation], others)[symbol] == pytest.approx(symbols[symbol], rel=3e-4), equation
