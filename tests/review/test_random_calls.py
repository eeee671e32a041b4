"""Random calls of every function that has a plain form: LibreOffice on the copy, against the core."""

import io
import math
import random
import re

import numpy as np
import openpyxl
import pytest

from xl_surcharge import InputError
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._functions.parameters import Word
from xl_surcharge._review.check.equations import Equations, guards_in
from xl_surcharge._review.submit.submission import submit
from xl_surcharge._review.xlsx.book import SavedBook

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PLAIN = [function for function in FUNCTIONS.values() if function.is_plain]
SINGLE_CALLS, ARRAY_CALLS = 120, 25
BAD = (None, "", " ", "abc", "1/2", "50%", True, False, -1, -0.5, 0, 2e15, "#N/A", "#DIV/0!", "si", 0.3, 95)


def likely_value(generator, parameter):
    """Most are accepted, and some lie on a bound or a branch point."""
    if not parameter.is_required and generator.random() < 0.35:
        return None
    words = list(parameter.choices if isinstance(parameter, Word) else parameter.words)
    if words and (isinstance(parameter, Word) or generator.random() < 0.6):
        word = generator.choice(words)
        return generator.choice([word, word.upper(), f" {word.title()} "])
    quantity = parameter.quantity
    low, high = max(quantity.low, -20), min(quantity.high, 40)
    if parameter.name in ("L2", "Hs", "phi"):
        low = 12
    elif parameter.name in ("kh", "kv"):
        low, high = max(low, -0.2), 0.25
    elif parameter.name in ("L1", "tie") or quantity.dimension.name == "ANGLE":
        low, high = max(low, -8), min(high, 14)
    value = generator.choice([generator.uniform(low, high)] * 6 + [low, 0 if low < 0 else low, min(10, high)])
    return round(value, 0 if quantity.whole else generator.choice([1, 6]))


def any_value(generator, parameter, bad_share):
    return generator.choice(BAD) if generator.random() < bad_share else likely_value(generator, parameter)


def typed(value):
    if isinstance(value, str):
        return value if value.startswith("#") else f'"{value}"'
    return "" if value is None else str(value).upper()


def expected(function, arguments):
    try:
        return function(*arguments)
    except InputError:
        return None


def add_single_call(generator, sheet, row, function, later):
    """Each argument is typed, a cell or an expression. Cells get their real values only after submit."""
    texts, values = [], []
    for column, parameter in enumerate(function.parameters, 10):
        value, cell = any_value(generator, parameter, 0.08), sheet.cell(row, column)
        form = generator.choice(["typed", "cell", "cell", "expression", "choice"])
        if form == "typed":
            texts.append(typed(value))
        elif form == "expression" and type(value) in (int, float):
            later[sheet.title, cell.coordinate] = value * 2
            texts.append(f"{cell.coordinate}/2")
        else:
            later[sheet.title, cell.coordinate] = value
            texts.append(f"IF(1=1,{cell.coordinate},0)" if form == "choice" else cell.coordinate)
        cell.value = 1
        values.append(value)
    sheet.cell(row, 1).value = f"={function.name}({','.join(texts).rstrip(',')})"
    return expected(function, values)


def add_array_call(generator, sheet, row, function, later):
    """Numbers come as a cell, a column or a row, at times of the wrong size. Results fill three by two."""
    texts, values = [], []
    for index, parameter in enumerate(function.parameters):
        shapes = [(1, 1)] * 12 + [(3, 1)] * 5 + [(1, 2)] * 2 + [(3, 2), (2, 1)]
        rows, columns = (1, 1) if isinstance(parameter, Word) else generator.choice(shapes)
        block = [[any_value(generator, parameter, 0.02) for _ in range(columns)] for _ in range(rows)]
        for down, across in np.ndindex(rows, columns):
            # In a range LibreOffice cannot tell TRUE from 1.
            block[down][across] = "yes" if isinstance(block[down][across], bool) else block[down][across]
            last = sheet.cell(row + down, 10 + 2 * index + across)
            later[sheet.title, last.coordinate] = block[down][across]
        first = sheet.cell(row, 10 + 2 * index).coordinate
        texts.append(first if rows == columns == 1 else f"{first}:{last.coordinate}")
        values.append(block[0][0] if rows == columns == 1 else block)
    call, result = f"{function.name}({','.join(texts)})", expected(function, values)
    array_formula = openpyxl.worksheet.formula.ArrayFormula
    sheet[f"A{row}"] = array_formula(f"A{row}:B{row + 2}", f"={call}")
    sheet[f"C{row}"] = f"=SUM({call})"
    return result


@pytest.fixture(scope="module")
def submitted():
    generator, book, later, cases = random.Random(20261220), openpyxl.Workbook(), {}, {}
    for function in PLAIN:
        sheet = book.create_sheet(function.name)
        singles = {
            row: add_single_call(generator, sheet, row, function, later) for row in range(1, SINGLE_CALLS)
        }
        rows = range(SINGLE_CALLS, SINGLE_CALLS + 3 * ARRAY_CALLS, 3)
        arrays = {row: add_array_call(generator, sheet, row, function, later) for row in rows}
        cases[function.name] = singles, arrays
    book.save(source := io.BytesIO())
    done = submit(unpack(source.getvalue()), "random", ".xlsx", allow_values=True)
    too_long = re.findall(r"(\w+)![AC](\d+)\S*: the plain formula would pass", "\n".join(done.notes))
    assert len(too_long) < SINGLE_CALLS / 2
    for name, row in too_long:
        for kind in cases[name]:
            kind.pop(int(row), None)
    copy = openpyxl.load_workbook(io.BytesIO(pack(done.parts)))
    for (name, place), value in later.items():
        copy[name][place] = value
    copy.save(changed := io.BytesIO())
    return book, changed.getvalue(), cases


@pytest.fixture(scope="module")
def recalculated(office, submitted):
    source, copy, cases = submitted
    return source, office.recalculate([copy])[0], cases


def test_check_knows_the_equation_of_each_plain_formula(submitted):
    equations, book = Equations(), SavedBook(unpack(submitted[1]), "copy")
    guards = [(formula, guard) for formula in book.formulas[::4] for guard in guards_in(book, formula)]
    assert len(guards) > 15 * len(PLAIN)
    assert not [str(formula.area) for formula, guard in guards if not equations.match(guard)]


def assert_same(found, right, formula):
    if right is None:
        assert isinstance(found, str), formula
        assert found in ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"), formula
    else:
        assert not isinstance(found, str), (formula, found, right)
        assert math.isclose(found, right, rel_tol=1e-9, abs_tol=1e-9), (formula, found, right)


@pytest.mark.parametrize("name", [function.name for function in PLAIN])
def test_single_calls(recalculated, name):
    source, results, cases = recalculated
    singles = cases[name][0]
    for row, right in singles.items():
        assert_same(results[name].cell(row, 1).value, right, source[name].cell(row, 1).value)
    assert 15 < sum(right is not None for right in singles.values()) < len(singles)


@pytest.mark.parametrize("name", [function.name for function in PLAIN])
def test_calls_on_ranges(recalculated, name):
    source, results, cases = recalculated
    for row, right in cases[name][1].items():
        formula, grid = source[name].cell(row, 3).value, np.atleast_2d(right)
        assert_same(results[name].cell(row, 3).value, None if right is None else grid.sum(), formula)
        for down, across in np.ndindex(3, 2) if right is None else np.ndindex(grid.shape):
            found = results[name].cell(row + down, 1 + across).value
            assert_same(found, None if right is None else grid[down, across], formula)
    assert any(right is not None for right in cases[name][1].values())
