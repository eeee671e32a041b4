"""Packages keep to what Excel 2016 loads and calculates, where LibreOffice would be more lenient."""

import re
from functools import cache
from html import unescape

import pytest
from openpyxl.formula import Tokenizer
from openpyxl.utils import FORMULAE

from tests.support.packages import formulas_of
from tests.workbook.circles import cells_in_circles
from tests.workbook.jobs import random_job
from tests.workbook.shown import shipped, written
from workbook_templates import generate
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._functions import FUNCTIONS

TAKE_RANGES = {"SUM", "SUMIF", "MAX", "MIN", "SMALL", "COUNT", "COUNTA", "COUNTIF", "INDEX", "MATCH"}
TAKE_RANGES |= {"ROWS", "COLUMNS"}
# Excel 2016 gives these one cell of an array, even inside SUMPRODUCT.
TAKE_NO_ARRAYS = {"IF", "CHOOSE", "IFERROR", "TRANSPOSE", "INDEX"}
FINAL = "a final package of every type"
each_package = pytest.mark.parametrize("name", [*generate.TEMPLATES, *generate.COMMANDS, FINAL])


@cache
def content_of(name):
    if name == FINAL:
        return written(random_job(0, 17), limit=9000.0, shows_comparison=True).content
    return shipped(name)


@cache
def formulas(name):
    return formulas_of(content_of(name))


@cache
def shapes(name):
    """Its formulas, with every cell as A1."""
    texts = {formula.text for formula in formulas(name)}
    return {re.sub(r"\$?[A-Z]+\$?\d+\b(?!\()", "A1", text) for text in texts}


@cache
def tokens_of(shape):
    return [token for token in Tokenizer(shape).items if token.type != "WHITE-SPACE"]


def sheets_of(name):
    return [part.decode() for path, part in unpack(content_of(name)).items() if "worksheets/sheet" in path]


@each_package
def test_formulas_are_short_and_need_nothing_past_excel_2007(name):
    allowed = {*FORMULAE, *(FUNCTIONS if "udf" in name else ())}
    assert not [formula for formula in formulas(name) if formula.is_array or len(formula.text) > 2000]
    for tokens in map(tokens_of, shapes(name)):
        assert {
            each.value[:-1] for each in tokens if each.type == "FUNC" and each.subtype == "OPEN"
        } <= allowed
        assert all(len(token.value) <= 257 for token in tokens if token.subtype == "TEXT")
    assert not [part for part in unpack(content_of(name)) if "vba" in part.lower() or "external" in part]


@each_package
def test_no_formula_counts_on_array_evaluation_outside_sumproduct(name):
    workbook = unpack(content_of(name))["xl/workbook.xml"].decode()
    ranges = set(re.findall(r'<definedName name="(\w+)">[^<]*:', workbook))
    for text in shapes(name):
        tokens, calls = tokens_of(text), []
        for before, token, after in zip(
            [tokens[0], *tokens], tokens, [*tokens[1:], tokens[-1]], strict=False
        ):
            if token.type == "FUNC":
                calls = [*calls, token.value[:-1]] if token.subtype == "OPEN" else calls[:-1]
            elif token.subtype == "RANGE" and (":" in token.value or token.value in ranges):
                if "SUMPRODUCT" in calls:
                    assert not TAKE_NO_ARRAYS & set(calls[calls.index("SUMPRODUCT") :]), text
                else:
                    assert calls[-1] in TAKE_RANGES, text
                    assert {before.type, after.type} <= {"FUNC", "SEP"}, text


@pytest.mark.parametrize("name", ["calc_package_udf.xlsx", "example_soil.xlsx", FINAL])
def test_no_cell_refers_to_itself_even_through_a_branch_that_is_not_taken(name):
    assert cells_in_circles(content_of(name)) == []


def test_such_a_circle_would_be_found():
    parts = unpack(shipped("example_table_5_3.xlsx"))
    summary = "xl/worksheets/sheet1.xml"
    parts[summary] = parts[summary].replace(b"<f>SUMPRODUCT(", b"<f>IF(TRUE,0,SUM(A1:AE40))+SUMPRODUCT(", 1)
    assert cells_in_circles(pack(parts))


@each_package
def test_it_shows_its_numbers_without_recalculating_and_hides_nothing(name):
    assert not [sheet[:200] for sheet in sheets_of(name) if re.search('t="e"|</f>(?!<v)|hidden=', sheet)]
    assert b'idden"' not in unpack(content_of(name))["xl/workbook.xml"]


@each_package
def test_formats_and_validations_keep_to_their_own_sheet_and_to_excels_lengths(name):
    rules = "".join(sheet.partition("</sheetData>")[2] for sheet in sheets_of(name))
    assert not [text for text in re.findall(r"<formula\d?>([^<]*)", rules) if "!" in text]
    limited = re.findall(r"<formula\d>([^<]*)", rules) + re.findall(r' (?:prompt|error)="([^"]*)', rules)
    assert not [text for text in limited if len(unescape(text)) > 255]
