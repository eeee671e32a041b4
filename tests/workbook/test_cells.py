"""Cells as they are written: columns of one formula, text that stays text, and a sheet's last column."""

import re

import numpy as np
import pytest

from tests.support.command import run
from tests.support.office import without_stored_values
from tests.support.on_screen import AsInstalled
from tests.support.packages import differences, formulas_of, opened, texts
from xl_surcharge import InputError
from xl_surcharge._core.units import US
from xl_surcharge._files.package import unpack
from xl_surcharge._formulas.expression import Expr, fixed, join, literal
from xl_surcharge._formulas.notation import Symbol, with_numbers
from xl_surcharge._workbook.book import Book
from xl_surcharge._workbook.readback import read_package

ROWS = 12
# Columns A and B hold numbers, and C a mix of numbers, text and blanks. {last} is the formula's own column.
COLUMNS = (
    "A{row}*$B$2+B3",
    'IF($A{row}>0,SQRT($A{row}),IF($C{row}="","none",$C{row}))',
    "IFERROR(1/($A{row}>0),-1)",
    'CHOOSE(MOD({index},3)+1,$A{row},"two",$A{row}>0)',
    "MAX($A{row}:$C{row})+MIN($A{row},$B{row},0.2)",
    "SUMPRODUCT(($A{row}:$B{row}>0)*$A{row}:$B{row}*$A$2:$B$2)",
    "SUMPRODUCT(($A$2:$A$13<=$B{row})*$B$2:$B$13)",
    "INDEX($A$2:$A$13,MATCH(SMALL($B$2:$B$13,{index}+1),$B$2:$B$13,0))",
    'IF(AND(ISNUMBER($C{row}),OR($A{row}>0,$B{row}>0)),"n "&ROUND($C{row},2),LEFT($C{row}&"ab",1))',
    "{last}{above}+$A{row}",
    "SUM($A$2:$A{row})",
    "Other!$A{row}+$A{row}",
)


def saved(book):
    return book.save(book.calculate())


@pytest.fixture(scope="module")
def columns():
    rng = np.random.default_rng(1)
    book = Book(US, "Columns")
    sheet, other = book.sheet("Main"), book.sheet("Other")
    for row in range(2, 2 + ROWS):
        sheet.put_across(row, 1, [*rng.normal(size=2), [None, "word", rng.normal()][row % 3]])
        other.put(row, 1, rng.normal())
    for column, text in enumerate(COLUMNS, 4):
        sheet.put_down(2, column, ROWS, Expr(text.replace("{last}", chr(64 + column))))
    return saved(book)


def test_a_columns_stored_values_are_libreoffices(office, columns):
    assert not differences(opened(columns), office.recalculate([columns])[0])


def test_a_column_of_numbers_is_shared_unless_it_names_another_sheet_or_counts_its_rows(columns):
    xml = unpack(columns)["xl/worksheets/sheet1.xml"].decode()
    shared = [text for text in COLUMNS if not any(each in text for each in ("!", "{index}", '"'))]
    assert xml.count('t="shared" ref=') == len(shared)
    assert xml.count('t="shared"') == len(shared) * ROWS
    assert len(formulas_of(columns)) == len(COLUMNS) * ROWS


@pytest.mark.parametrize("template", ["Given>1", 'IF(Given>1,TRUE,"")', "IF(Given>1,1,0)"])
def test_an_edit_passes_through_a_column_that_nothing_shows(office, template):
    book = Book(US, "Edited")
    sheet = book.sheet("Main")
    book.name("Given", sheet.put(500, 1, 1))
    sheet.put_down(500, 2, ROWS, Expr(template))
    book.name("Found", sheet.put(500, 3, Expr("IF(ISNUMBER(B502),IF(B502,10,20),IF(B502=TRUE,10,20))")))
    with AsInstalled(office, saved(book)) as shown:
        shown.type_at({shown.place_of("Given"): 5})
        assert shown["Found"] == 10


def test_a_true_circle_is_not_calculated():
    book = Book(US, "Circle")
    sheet = book.sheet("Main")
    sheet.put_down(1, 1, ROWS, Expr("B{row}"))
    sheet.put_down(1, 2, ROWS, Expr("A{row}"))
    with pytest.raises(AssertionError, match="circular"):
        book.calculate()


def test_a_sheet_ends_at_column_xfd():
    sheet = Book(US, "Wide").sheet("Main")
    assert sheet.put(1, 16384, 1).text == "Main!$XFD$1"
    with pytest.raises(InputError, match="16,384 columns"):
        sheet.put(1, 16385, 1)


def test_text_that_looks_like_a_characters_code_stays_as_it_is(office):
    book = Book(US, "Codes")
    sheet = book.sheet("Main")
    sheet.put(1, 2, join(sheet.put(1, 1, "a_x0041_x0042_"), literal("_x0043_")))
    content = saved(book)
    xml = unpack(content)["xl/worksheets/sheet1.xml"].decode()
    # As Excel reads it (ECMA-376, ST_Xstring).
    read = re.sub(r"_x([0-9A-F]{4})_", lambda code: chr(int(code[1], 16)), xml)
    assert ">a_x0041_x0042_<" in read
    assert ">a_x0041_x0042__x0043_<" in read
    assert office.recalculate([content])[0]["Main"]["B1"].value.endswith("_x0043_")


def test_such_a_name_is_read_back_and_checked(tmp_path):
    (tmp_path / "loads.csv").write_text("Name,Type,Q,L1,L2\nPad_x0041_,strip,300,4,9\n")
    package = tmp_path / "wall.xlsx"
    assert run("calc", tmp_path / "loads.csv", "-H", 10, "--final", "-o", package).status == 0
    assert not [part for part, data in unpack(package.read_bytes()).items() if b"Pad_x0041_" in data]
    assert read_package(package).site.loads[0].name == "Pad_x0041_"
    assert run("check", package).status == 0


def test_a_line_of_working_has_one_decimal_mark_and_no_thousands_mark(in_germany):
    book = Book(US, "Commas")
    sheet = book.sheet("Main")
    numbers = {"n": sheet.put(1, 1, 0.5), "P": fixed(sheet.put(1, 2, 1651.24), 1)}
    sheet.put(1, 3, with_numbers(("0.64", " × ", Symbol("n"), " = ", Symbol("P")), numbers))
    content = saved(book)
    assert texts(opened(content)["Main"]) == ["0.64 × 0.5 = 1651.2"]
    (german,) = in_germany.convert([without_stored_values(content)])
    assert texts(opened(german.read_bytes())["Main"]) == ["0,64 × 0,5 = 1651,2"]
