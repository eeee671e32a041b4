"""A sheet's cells as XML, with their formulas and stored values."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import Any

from openpyxl.utils import get_column_letter

from .calculation import FormulaCells, Place

# Excel reads _x0041_ as the letter A, unless its first underscore is itself written in that way.
_STARTS_CODE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_BEFORE_FIXED_ROW = re.compile(r"\b[A-Z]{1,3}+(?=\d++(?![\w(]))", re.ASCII)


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
    tops: dict[int, list[int]] = defaultdict(list)
    for top, column in cells:
        tops[column].append(top)
    styles: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), style_id in style_ids.items():
        styles[column][row] = f' s="{style_id}"'
    rows: dict[int, bytearray] = defaultdict(bytearray)
    groups = itertools.count()
    # From left to right, which is the order that each row needs.
    for column in sorted(tops.keys() | styles.keys()):
        letter = get_column_letter(column)
        held = values[column]
        style_of = styles[column]
        for top in tops[column]:
            cell = cells[top, column]
            mark = ""
            if type(cell) is not FormulaCells:
                elements = [""]
            elif cell.addin_call and spills is not None:
                elements = _lambda_calls(cell, letter, top, spills.get((top, column)))
                # Without it Excel would show braces around a LAMBDA's call, and it would not spill.
                mark = ' cm="1"'
            else:
                elements = _formulas(cell, letter, top, groups, held)
            for row, formula in enumerate(elements, top):
                value = held[row]
                start = f'<c r="{letter}{row}"{style_of.pop(row, "")}{mark}'
                if type(value) is not float:
                    rows[row] += _other_cell(start, formula, value).encode()
                elif math.isfinite(value):
                    rows[row] += f"{start}>{formula}<v>{_digits(value)}</v></c>".encode()
                else:
                    raise Uncalculable(f"{letter}{row}")
        for row, style in style_of.items():
            rows[row] += f'<c r="{letter}{row}"{style}/>'.encode()
    for row in sorted(rows.keys() | heights.keys()):
        height = f' ht="{heights[row]:g}" customHeight="1"' if row in heights else ""
        yield f'<row r="{row}"{height}>'.encode() + rows.pop(row, b"") + b"</row>"


@lru_cache(maxsize=1024)
def _digits(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")


def _texts(text: str, top: int, rows: int | None) -> list[str]:
    """As XML, for each cell of a formula."""
    # Not every program reads _x005F_ in a formula, so such a text is joined from two.
    text = escape(_STARTS_CODE.sub('_"&"', text) if "_x" in text else text, quote=False)
    if rows is None:
        return [text]
    pieces = text.split("{row}")
    texts = [str(row).join(pieces) for row in range(top, top + rows)]
    for name, first in (("{above}", top - 1), ("{index}", 0)):
        if name in text:
            texts = [each.replace(name, str(number)) for number, each in enumerate(texts, first)]
    return texts


def _formulas(
    formula: FormulaCells, letter: str, top: int, groups: Iterator[int], values: Sequence[Any]
) -> list[str]:
    """`values` are those of the sheet's whole column, by row."""
    text = formula.addin_call or formula.text
    count = formula.rows or 1
    # LibreOffice leaves a shared formula uncomputed unless it stores a number, and no edit then passes it.
    may_share = count > 1 and set(map(type, values[top : top + count])) == {float}
    shared = _as_shared(text) if may_share else None
    if shared is None:
        return [f"<f>{each}</f>" for each in _texts(text, top, formula.rows)]
    group = next(groups)
    (first,) = _texts(shared, top, 1)
    area = f"{letter}{top}:{letter}{top + count - 1}"
    later = f'<f t="shared" si="{group}"/>'
    return [f'<f t="shared" ref="{area}" si="{group}">{first}</f>', *[later] * (count - 1)]


def _as_shared(text: str) -> str | None:
    """So that only the placeholders move down the column. None if Excel would not share such a formula."""
    pieces = text.split('"')
    code = '"'.join(pieces[::2])
    if "!" in code or "{index}" in code or "${" in code or any("{" in quoted for quoted in pieces[1::2]):
        return None
    pieces[::2] = _BEFORE_FIXED_ROW.sub(r"\g<0>$", code).split('"')
    return '"'.join(pieces)


def _lambda_calls(formula: FormulaCells, letter: str, top: int, spill: str | None) -> list[str]:
    texts = enumerate(_texts(formula.addin_call or "", top, formula.rows), top)
    return [f'<f t="array" ref="{spill or letter + str(row)}">{text}</f>' for row, text in texts]


def _other_cell(start: str, formula: str, value: str | bool) -> str:
    if type(value) is bool:
        return f'{start} t="b">{formula}<v>{value:d}</v></c>'
    text = value and escape(without_codes(value), quote=False)
    if not formula:
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    space = ' xml:space="preserve"' if value != value.strip() else ""
    return f'{start} t="str">{formula}<v{space}>{text}</v></c>'
