"""The Excel functions that our sheets use, in the forms that they use. All are in Excel 2016."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from openpyxl.utils.datetime import from_excel

from .values import ERROR, OPERATORS, each, is_error, number, numeric, of_each, text


def _numbers_in(*values: Any) -> Any:
    """What SUM and its kin see: they pass over a range's text and blanks."""
    found: list[Any] = []
    for value in values:
        if not isinstance(value, np.ndarray):
            found.append([number(value)])
        elif value.dtype == object:
            found.append([cell for cell in value.flat if type(cell) is float])
        else:
            found.append(value.ravel())
    return np.concatenate(found)


def _over_numbers(reduce: Callable[[Any], Any]) -> Callable[..., float]:
    def apply(*values: Any) -> float:
        numbers = np.array(values) if set(map(type, values)) == {float} else _numbers_in(*values)
        return float(reduce(numbers)) if numbers.size else 0.0

    return apply


def _logical(reduce: Callable[[Any], bool]) -> Callable[..., Any]:
    def apply(*values: Any) -> Any:
        if set(map(type, values)) == {bool}:
            return reduce(values)
        numbers = [
            cell
            for value in map(number, values)
            for cell in (value.flat if isinstance(value, np.ndarray) else (value,))
        ]
        return ERROR if any(cell != cell for cell in numbers) else reduce(numbers)

    return apply


def _round(value: Any, decimals: Any) -> Any:
    # Excel rounds a half away from zero, and numpy to the even digit.
    scale = 10.0**decimals
    if type(value) is type(scale) is float and abs(value) * scale < 1e15:
        return math.copysign(math.floor(abs(value) * scale + 0.5), value) / scale
    return np.where(
        np.abs(value) * scale < 1e15, np.sign(value) * np.floor(np.abs(value) * scale + 0.5) / scale, value
    )


def _fixed(value: Any, decimals: float, has_no_commas: bool = False) -> Any:
    value = number(value)
    mark = "" if has_no_commas else ","
    return ERROR if is_error(value) else f"{_round(value, decimals) + 0.0:{mark}.{int(decimals)}f}"


def _small(cells: Any, rank: Any) -> Any:
    numbers = _numbers_in(cells)
    rank = number(rank)
    if np.isnan(numbers).any():
        return ERROR
    ordered = np.concatenate([[ERROR], np.sort(numbers)])
    found = ordered[np.where((rank >= 1) & (rank <= numbers.size), rank, 0).astype(int)]
    return found if found.ndim else float(found)


def _index(cells: Any, row: Any, column: Any = None) -> Any:
    if not isinstance(cells, np.ndarray):
        cells = np.atleast_2d(cells)
    if column is None:
        row, column = (1.0, row) if len(cells) == 1 else (row, 1.0)
    rows, columns = cells.shape
    if not (1 <= number(row) <= rows and 1 <= number(column) <= columns):
        return ERROR
    return cells.item(int(row) - 1, int(column) - 1)


def _match(wanted: Any, cells: Any, sorted_order: float = 1.0) -> float:
    if sorted_order and cells.dtype == float:
        return float(np.searchsorted(cells.ravel(), number(wanted), side="right")) or ERROR
    found = np.flatnonzero(number(OPERATORS["<=" if sorted_order else "="][0](cells, wanted)) == 1)
    return float(found[-1 if sorted_order else 0] + 1) if found.size else ERROR


def _meets(cells: Any, criterion: Any) -> Any:
    sign = "="
    if isinstance(criterion, str) and (match := re.fullmatch(r"([<>]=?)(.*)", criterion)):
        sign = match[1]
        criterion = float(match[2])
    meets = number(OPERATORS[sign][0](cells, criterion)) == 1
    return (
        meets
        if cells.dtype != object
        else meets & each(lambda cell: type(cell) is type(criterion), cells).astype(bool)
    )


def _sum_of_products(*ranges: Any) -> float:
    as_numbers = (
        each(lambda cell: cell if type(cell) is float else 0.0, r) if getattr(r, "dtype", None) == "O" else r
        for r in ranges
    )
    return float(np.sum(math.prod(map(number, as_numbers))))


def _find(part: Any, whole: Any, start: float = 1.0) -> float:
    if is_error(part) or is_error(whole):
        return ERROR
    return float(text(whole).find(text(part), int(start) - 1) + 1) or ERROR


def _substitute(whole: str, old: str, new: str, instance: float | None = None) -> Any:
    if instance is None:
        return whole.replace(old, new) if old else whole
    if not instance >= 1:
        return ERROR
    pieces = whole.split(old)
    at = int(instance)
    return whole if at >= len(pieces) else old.join(pieces[:at]) + new + old.join(pieces[at:])


def _value(written: str) -> float:
    return float(written) if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", written) else ERROR


def _of_text(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda value, *rest: ERROR if is_error(value) else function(text(value), *rest)


def _of_date(part: str) -> Callable[[float], float]:
    return lambda serial: float(getattr(from_excel(serial), part)) if 1 <= serial < 2_958_466 else ERROR


# Given arrays, these work on each cell by itself.
OF_EACH_CELL: dict[str, Callable[..., Any]] = {
    "ABS": numeric(np.abs),
    "ACOS": numeric(np.arccos),
    "ASIN": numeric(np.arcsin),
    "ATAN": numeric(np.arctan),
    "ATAN2": numeric(lambda x, y: np.where((x == 0) & (y == 0), ERROR, np.arctan2(y, x))),
    "COS": numeric(np.cos),
    "DEGREES": numeric(np.degrees),
    "EXP": numeric(np.exp),
    "INT": numeric(np.floor),
    "LN": numeric(np.log),
    "LOG10": numeric(np.log10),
    "MOD": numeric(np.mod),
    "PI": lambda: math.pi,
    "RADIANS": numeric(np.radians),
    "ROUND": numeric(_round),
    "SIN": numeric(np.sin),
    "SQRT": numeric(np.sqrt),
    "TAN": numeric(np.tan),
    "NOT": lambda value: OPERATORS["="][0](number(value), 0.0),
    "FIND": lambda *values: each(_find, *values),
    "NA": lambda: ERROR,
    "IFERROR": lambda *pair: each(lambda value, instead: instead if is_error(value) else value, *pair),
    "ISBLANK": of_each(lambda cell: cell is None),
    "ISERROR": of_each(is_error),
    "ISLOGICAL": of_each(lambda cell: type(cell) is bool),
    "ISNUMBER": of_each(lambda cell: type(cell) is float and cell == cell),
    "ISTEXT": of_each(lambda cell: type(cell) is str),
}
FUNCTIONS: dict[str, Callable[..., Any]] = OF_EACH_CELL | {
    "SUMPRODUCT": _sum_of_products,
    "SUM": _over_numbers(np.add.reduce),
    "MAX": _over_numbers(np.maximum.reduce),
    "MIN": _over_numbers(np.minimum.reduce),
    "SMALL": _small,
    "COUNT": lambda *values: float(np.count_nonzero(~np.isnan(_numbers_in(*values)))),
    "COUNTA": lambda cells: float(sum(cell is not None for cell in cells.flat)),
    "COUNTIF": lambda cells, criterion: float(_meets(cells, criterion).sum()),
    "SUMIF": lambda cells, criterion, summed: float(_numbers_in(summed[_meets(cells, criterion)]).sum()),
    "ROWS": lambda cells: float(cells.shape[0]),
    "COLUMNS": lambda cells: float(cells.shape[1]),
    "INDEX": _index,
    "MATCH": _match,
    "AND": _logical(all),
    "OR": _logical(any),
    "CHAR": lambda code: chr(int(code)),
    "LOWER": _of_text(str.lower),
    "FIXED": _fixed,
    "LEN": _of_text(lambda value: float(len(value))),
    "LEFT": _of_text(lambda value, count: value[: int(count)]),
    "MID": _of_text(lambda value, start, count: value[int(start) - 1 : int(start + count) - 1]),
    "RIGHT": _of_text(lambda value, count: value[-int(count) :]),
    "SUBSTITUTE": _of_text(_substitute),
    "VALUE": _of_text(_value),
    "TRIM": _of_text(lambda value: re.sub(" +", " ", value).strip(" ")),
    "YEAR": _of_date("year"),
    "MONTH": _of_date("month"),
    "DAY": _of_date("day"),
}
