"""A sheet's cells as XML, with their formulas and stored values."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from openpyxl.utils import get_column_letter

from ..._formulas.expression import Expr
from ..._formulas.template import filled
from .calculation import Formula, Place, placeholders_down
from .parsing import pieces_of

# Excel reads _x0041_ as the letter A, unless its first underscore is itself written in that way.
_STARTS_CODE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_FIXED_ROW = re.compile(r"\b([A-Z]{1,3})(\d+)\b")


class Uncalculable(ArithmeticError):
    """A formula gave an error. The message is its cell."""


def without_codes(text: str) -> str:
    """The text as a workbook must hold it, for Excel to show it as it is."""
    return _STARTS_CODE.sub("_x005F_", text)


def sheet_rows(
    cells: Mapping[Place, Any],
    values: Mapping[int, Sequence[Any]],
    style_ids: Mapping[Place, int],
    heights: Mapping[int, float],
    spills: Mapping[Place, str] | None,
) -> Iterator[bytes]:
    """`values` are by column and row.

    `spills` is None unless the add-in's calls go to named LAMBDAs. It has the range of each that fills many.
    """
    rows: dict[int, list[str]] = defaultdict(list)
    by_column: dict[int, dict[int, str]] = defaultdict(dict)
    groups = itertools.count()
    for (top, column), cell in cells.items():
        if type(cell) is Formula:
            letter = get_column_letter(column)
            if cell.addin_call and spills is not None:
                elements = _lambda_calls(cell, letter, top, spills.get((top, column)))
            else:
                elements = _formulas(cell, letter, top, groups, values[column])
            by_column[column].update(enumerate(elements, top))
        else:
            by_column[column][top] = ""
    for row, column in style_ids:
        by_column[column].setdefault(row, "")
    # From left to right, which is the order that each row needs.
    for column in sorted(by_column):
        letter = get_column_letter(column)
        held = values[column]
        for row, formula in by_column.pop(column).items():
            value = held[row] if row < len(held) else None
            rows[row].append(_cell(f"{letter}{row}", style_ids.get((row, column)), formula, value))
    for row in sorted(rows.keys() | heights.keys()):
        height = f' ht="{heights[row]:g}" customHeight="1"' if row in heights else ""
        yield f'<row r="{row}"{height}>{"".join(rows.pop(row, ()))}</row>'.encode()


def _texts(text: str, top: int, rows: int | None) -> list[str]:
    """As XML, for each cell of a formula."""
    # Not every program reads _x005F_ in a formula, so such a text is joined from two.
    text = escape(_STARTS_CODE.sub('_"&"', text), quote=False)
    if rows is None:
        return [text]
    template = Expr(text)
    return [filled(template, places).text for places in placeholders_down(top, rows)]


def _formulas(
    formula: Formula, letter: str, top: int, groups: Iterator[int], values: Sequence[Any]
) -> list[str]:
    """`values` are those of the sheet's whole column, by row."""
    text = formula.addin_call or formula.text
    count = formula.rows or 1
    # LibreOffice leaves a shared formula uncomputed unless it stores a number, and no edit then passes it.
    are_numbers = set(map(type, values[top : top + count])) == {float}
    shared = _as_shared(text) if count > 1 and are_numbers else None
    if shared is None:
        return [f"<f>{each}</f>" for each in _texts(text, top, formula.rows)]
    group = next(groups)
    (first,) = _texts(shared, top, 1)
    area = f"{letter}{top}:{letter}{top + count - 1}"
    later = f'<f t="shared" si="{group}"/>'
    return [f'<f t="shared" ref="{area}" si="{group}">{first}</f>', *[later] * (count - 1)]


def _as_shared(text: str) -> str | None:
    """So that only the placeholders move down the column. None if Excel would not share such a formula."""
    pieces = pieces_of(text)
    for index in range(1, len(pieces), 2):
        operand = pieces[index]
        if operand.startswith('"'):
            if "{" in operand:
                return None
        elif "!" in operand or "{index}" in operand or "${" in operand:
            return None
        else:
            pieces[index] = _FIXED_ROW.sub(r"\1$\2", operand)
    return "".join(pieces)


def _lambda_calls(formula: Formula, letter: str, top: int, spill: str | None) -> list[str]:
    texts = enumerate(_texts(formula.addin_call or "", top, formula.rows), top)
    return [f'<f t="array" ref="{spill or letter + str(row)}">{text}</f>' for row, text in texts]


def _cell(address: str, style_id: int | None, formula: str, value: Any) -> str:
    start = f'<c r="{address}"' if style_id is None else f'<c r="{address}" s="{style_id}"'
    if formula.startswith('<f t="array"'):
        # Without this mark Excel would show braces around a LAMBDA's call, and it would not spill.
        start += ' cm="1"'
    if type(value) is float:
        if not math.isfinite(value):
            raise Uncalculable(address)
        return f"{start}>{formula}<v>{repr(value + 0.0).removesuffix('.0')}</v></c>"
    if value is None:
        return f"{start}/>"
    if type(value) is bool:
        return f'{start} t="b">{formula}<v>{value:d}</v></c>'
    text = value and escape(without_codes(value), quote=False)
    if not formula:
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    space = ' xml:space="preserve"' if value != value.strip() else ""
    return f'{start} t="str">{formula}<v{space}>{text}</v></c>'
