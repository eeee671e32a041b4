"""The sheet that says how to use the functions, and shows each at work beside its equation."""

import json
import textwrap
from typing import Any

import numpy as np

from ..._core.units import SI, US, Dimension
from ..._formulas.expression import call
from ..._functions import FUNCTIONS, WorksheetFunction
from ..._functions.parameters import Number, Word
from ..._lambdas.catalog import definitions
from .. import styles
from ..book import Book
from ..page import HEADING_HEIGHT, LINE, PORTRAIT_WIDTH, Page, if_blank, letters_in, lines_of
from .calls import Known, called, put_call
from .equations import equation_of

_COLUMNS = 8
_ROW = 14.25
_CALL = styles.SMALL._replace(bold=True, shrink=True)
_DEFAULT = styles.NOTE._replace(size=8, align="center", shrink=True)
_HOW_TO = {
    "What this is": (
        "The surcharge functions, defined inside this workbook as named LAMBDAs. They need Excel 365 or "
        "2024, on Windows, a Mac or the web, and no add-in, macro or Python. In an older Excel they give "
        "#NAME?. Two other calculation engines have tested them, but Excel itself has not: compare a result "
        "with Table 5-2 or 5-3 before you rely on them. Results need review by the responsible engineer.",
    ),
    "Taking them into your own workbook": (
        "1. Open both workbooks. Right-click this sheet's tab, choose Move or Copy, pick your workbook, and "
        "tick Create a copy. The functions go with the sheet, which you may then delete. On the web, start "
        "from a copy of this file instead.",
        "2. Type a call, such as =STRIP_SH(300,4,10,A2:A20). Formulas, Name Manager shows each definition, "
        "and a comment with its arguments and its source. The functions share the names that start with SH.",
        "3. For a reviewer with an older Excel, xl-surcharge submit turns the calls into plain formulas. "
        "xl-surcharge check recomputes the results, and reports a definition that was edited.",
    ),
    "Arguments": (
        "An argument in brackets may be left out or blank. A column of depths gives a column, and a column "
        "against a row gives a grid. Bad input is an error: #NUM! for a number that is not allowed, #N/A "
        "for ranges that do not fit together, and #VALUE! for the rest. Type over the shaded cells to try "
        "them. The examples are in lb and ft, and each equation is for the words that its example starts "
        "with. A step that repeats for each corner or wheel is listed for the first. Angles are in "
        "radians, but in degrees for the coefficients K.",
    ),
}
_LOADS: list[list[Any]] = [
    ["Name", "Type", "Q", "L1", "L2", "Length", "Y", "Traffic"],
    ["Haul road", "strip", 300, 14, 26, None, None, "yes"],
    ["Crane mat", "area", 1800, 6, 10, 20, 0, "no"],
    ["Barrier", "line", 400, 12, None, None, None, "no"],
    [None] * _COLUMNS,
]
_ABOUT_LOADS = (
    "The functions below take this range with its header. It must hold plain numbers in the units of the "
    "call, under the bare column names of xl-surcharge's load table, and may have a column of Notes. Any "
    "other heading, or a unit in a heading or a cell, is an error. Each load adds Factor × wall × σ, and "
    "nothing where σ is tension. Wall reduces only the elastic solutions."
)
_OF_A_TABLE = {
    "TOTAL_SH": "σ = Σ Factor·wall·σ of each load",
    "DESIGN_SH": "σ = max(TOTAL_SH, MIN_SURCHARGE), under the caltrans rules",
    "SURCHARGE_FORCE": "P = ∫ DESIGN_SH dh from 0 to bottom, at the depth ∫ DESIGN_SH·h dh / P",
    "SURCHARGE_MOMENT": "M = ∫ DESIGN_SH·(Hwall − h) dh from 0 to Hwall",
}


def add_functions(book: Book) -> None:
    """The sheet reads no other, so that a copy of it has no link to this file."""
    page = Page(book, "Functions", [PORTRAIT_WIDTH / _COLUMNS] * _COLUMNS)
    page.sheet.put(page.take(24), 1, "Lateral pressure from surcharge, as Excel functions", styles.TITLE)
    for heading, paragraphs in _HOW_TO.items():
        page.heading(heading)
        for text in paragraphs:
            page.paragraph(text)
    defined = [function for function in FUNCTIONS.values() if function.name in definitions()]
    # The single loads first, then the agencies' methods and the soil.
    defined.sort(key=lambda function: not function.equation.__module__.endswith("single_loads"))
    for function in (function for function in defined if function.is_plain):
        _show(page, function, None)
    loads = _put_loads(page)
    for function in (function for function in defined if not function.is_plain):
        _show(page, function, loads)
    page.finish()


def _put_loads(page: Page) -> Known:
    page.heading("A load table", followed_by=20 * LINE)
    page.paragraph(_ABOUT_LOADS)
    top = page.take(_ROW, len(_LOADS))
    for down, row in enumerate(_LOADS):
        page.sheet.put_across(top + down, 1, row, styles.INPUT if down else styles.HEADER)
    return Known(page.sheet.address(page.sheet.range(top, 1, len(_LOADS), _COLUMNS)), _LOADS)


def _example(function: WorksheetFunction) -> dict[str, Any]:
    """By the name of each argument but the table. A word's default is written out."""
    names = function.names[not function.is_plain :]
    typed = function.example if function.is_plain else function.example.partition(",")[2]
    values = dict.fromkeys(names) | dict(zip(names, json.loads(f"[{typed}]"), strict=False))
    words = (one for one in function.parameters if isinstance(one, Word))
    return values | {one.name: values[one.name] or one.default for one in words}


def _show(page: Page, function: WorksheetFunction, loads: Known | None) -> None:
    sheet = page.sheet
    example = _example(function)
    about = f"{function.summary} {function.source}."
    equations = [_OF_A_TABLE[function.name]] if loads else equation_of(function, example)
    letters = letters_in(PORTRAIT_WIDTH) - 8
    lines = [line for one in equations for line in textwrap.wrap(one, letters, subsequent_indent=" " * 8)]
    height = LINE * (lines_of(about, PORTRAIT_WIDTH) + len(lines)) + 3 * _ROW + LINE + 8
    page.keep_together(HEADING_HEIGHT + height + 6)
    page.take(6)
    page.heading(function.signature, followed_by=0)
    page.paragraph(about, style=styles.PARAGRAPH._replace(color=styles.MUTED))
    for line in lines:
        sheet.put(page.take(LINE), 1, line, styles.TABLE_TEXT)
    page.take(3)
    sheet.put_across(page.take(_ROW), 1, list(example), styles.HEADER)
    cells = sheet.put_across(page.take(_ROW), 1, list(example.values()), styles.INPUT)
    units = page.book.units
    defaults = {
        one.name: if_blank(one.quantity, units) for one in function.parameters if isinstance(one, Number)
    }
    if any(defaults.values()):
        sheet.put_across(page.take(LINE), 1, [defaults.get(name) for name in example], _DEFAULT)
    given = [Known(sheet.address(cell), value) for cell, value in zip(cells, example.values(), strict=True)]
    formula = called(function.name, *([loads] if loads else []), *given)
    dimensions = [function.gives, Dimension.LENGTH][: np.size(formula.value)]
    row = page.take(_ROW + 3)
    column = _COLUMNS - len(dimensions)
    sheet.put(row, 1, f"={formula.text}", _CALL, columns=column - 1)
    put_call(sheet, row, column, formula, page.book.number(dimensions[-1], styles.RESULT))
    us, si = (", ".join(map(system.label, dimensions)) for system in (US, SI))
    word = dict(zip(example, cells, strict=True)).get("units")
    label = us if word is None else call("IF", call("TRIM", word) == SI.word, si, us)
    sheet.put(row, _COLUMNS, label, styles.SMALL)
