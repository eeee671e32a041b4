"""A sheet's cells as XML, with their formulas and stored values."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from html import escape
from operator import itemgetter
from typing import Any

from openpyxl.utils import get_column_letter

from .calculation import Formula, Place


class Uncalculable(ArithmeticError):
    """A formula gave an error. The message is its cell."""


def sheet_rows(
    cells: Mapping[Place, Any], style_ids: Mapping[Place, int], heights: Mapping[int, float]
) -> Iterator[bytes]:
    rows: dict[int, list[str]] = defaultdict(list)
    # From left to right, which is the order that each row needs.
    for place in sorted({**style_ids, **cells}, key=itemgetter(1)):
        row = place[0]
        letter = get_column_letter(place[1])
        cell = cells.get(place)
        rows[row].append(_cell(f"{letter}{row}", cell, style_ids.get(place)))
        if type(cell) is Formula and cell.rows:
            _fill_down(rows, row, letter, cell)
    for row in sorted(rows.keys() | heights.keys()):
        height = f' ht="{heights[row]:g}" customHeight="1"' if row in heights else ""
        yield f'<row r="{row}"{height}>{"".join(rows.pop(row, ()))}</row>'.encode()


def _fill_down(rows: Mapping[int, list[str]], top: int, letter: str, array: Formula) -> None:
    # Most of a spare working is for other types, and shows nothing. Such cells are left out.
    if not any(value != "" for value in array.value):
        return
    for row, value in enumerate(array.value[1:], top + 1):
        if type(value) is float and math.isfinite(value):
            rows[row].append(f'<c r="{letter}{row}"><v>{value or 0}</v></c>')
        else:
            rows[row].append(_with_value(f"{letter}{row}", "", "", value))


def _cell(address: str, cell: Any, style_id: int | None) -> str:
    style = "" if style_id is None else f' s="{style_id}"'
    if cell is None:
        return f'<c r="{address}"{style}/>'
    if type(cell) is str:
        text = f'<t xml:space="preserve">{escape(cell, quote=False)}</t>'
        return f'<c r="{address}"{style} t="inlineStr"><is>{text}</is></c>'
    if type(cell) is not Formula:
        return _with_value(address, style, "", cell)
    text = escape(cell.addin_call or cell.text, quote=False)
    if not cell.rows:
        return _with_value(address, style, f"<f>{text}</f>", cell.value)
    row, column = cell.place
    area = f"{address}:{get_column_letter(column)}{row + cell.rows - 1}"
    return _with_value(address, style, f'<f t="array" ref="{area}">{text}</f>', cell.value[0])


def _with_value(address: str, style: str, formula: str, value: Any) -> str:
    if type(value) is str:
        space = ' xml:space="preserve"' if value != value.strip() else ""
        return f'<c r="{address}"{style} t="str">{formula}<v{space}>{escape(value, quote=False)}</v></c>'
    if type(value) is bool:
        return f'<c r="{address}"{style} t="b">{formula}<v>{value:d}</v></c>'
    if not math.isfinite(value):
        raise Uncalculable(address)
    return f'<c r="{address}"{style}>{formula}<v>{repr(value + 0.0).removesuffix(".0")}</v></c>'
