"""Cells that call our functions, stored with the core's results."""

from typing import Any, NamedTuple

import numpy as np

from ..._formulas.expression import Expr, call, literal
from ..._functions import FUNCTIONS
from ..sheet import Sheet
from ..styles import Style


class Known(NamedTuple):
    """A part of a formula, and its value."""

    text: str
    value: Any


def called(name: str, *arguments: Known) -> Known:
    text = call(name, *(Expr(one.text) for one in arguments)).text
    return Known(text, FUNCTIONS[name](*(one.value for one in arguments)))


def put_call(sheet: Sheet, row: int, column: int, formula: Known, style: Style) -> None:
    values = np.atleast_2d(formula.value)
    sheet.put(row, column, literal(values[0, 0]), style, addin_call=Expr(formula.text))
    for (down, across), value in list(np.ndenumerate(values))[1:]:
        sheet.put(row + down, column + across, value, style)
    if values.size > 1:
        sheet.spills[row, column] = sheet.address(sheet.range(row, column, *values.shape))
