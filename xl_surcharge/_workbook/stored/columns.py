"""Calculating one formula for a whole column of cells at once, which is far quicker than cell by cell.

Here the last axis of an array runs down the column: a value for each cell is 1-D, and a range is 3-D.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .functions import FUNCTIONS
from .values import ERROR, number

_IN_ITS_ROW = re.compile(r"([^:{]+)\{(row|above)\}(?::([^:{]+)\{\2\})?")
_REDUCTIONS: dict[str, np.ufunc] = {
    "SUM": np.add,
    "MAX": np.maximum,
    "MIN": np.minimum,
    "AND": np.logical_and,
    "OR": np.logical_or,
}


class CellByCell(Exception):
    """The formula cannot be calculated for its whole column at once."""


class ColumnOperands:
    """The operands of a formula that fills `count` cells from row `top`, for those that are `picked`."""

    def __init__(self, sheet: Mapping[str, Any], top: int, count: int, picked: Any = slice(None)) -> None:
        self._sheet = sheet
        self._top = top
        self._count = count
        self._picked = picked

    def __getitem__(self, operand: str) -> Any:
        if "{" not in operand:
            return _for_every_cell(self._sheet[operand])
        if operand == "{index}":
            return np.arange(float(self._count))[self._picked]
        match = _IN_ITS_ROW.fullmatch(operand)
        if match is None or operand.startswith('"'):
            raise CellByCell
        first, row, last = match.groups()
        top = self._top - (row == "above")
        right = last or first.rpartition("!")[2]
        cells = self._sheet[f"{first}{top}:{right}{top + self._count - 1}"][self._picked]
        return cells.T[None] if last else _simplest(cells[:, 0])

    def branch(self, choices: Any, branches: Sequence[Callable[..., Any]], operands: Sequence[str]) -> Any:
        """Each cell's own choice of the branches, from 1. A branch is calculated only where it is chosen."""
        offsets = np.arange(self._count)[self._picked]
        found = []
        for choice, branch in enumerate(branches, 1):
            chosen = choices == choice
            if chosen.all():
                return branch(self, operands)
            if chosen.any():
                value = branch(ColumnOperands(self._sheet, self._top, self._count, offsets[chosen]), operands)
                if np.ndim(value) > 1:
                    raise CellByCell
                found.append((chosen, value))
        are_numbers = all(np.asarray(value).dtype == float for _, value in found)
        merged = np.full(len(offsets), ERROR, float if are_numbers else object)
        for chosen, value in found:
            merged[chosen] = value
        return _simplest(merged)


def call_down(name: str, arguments: Sequence[Any]) -> Any:
    """A function that takes its arguments whole, such as MAX or INDEX, for each cell of the column."""
    count = max((each.shape[-1] for each in arguments if type(each) is np.ndarray), default=1)
    if count > 1 and (reduced := _reduced(name, arguments, count)) is not None:
        return reduced
    results = list(map(FUNCTIONS[name], *(_cell_by_cell(each, count) for each in arguments)))
    if count == 1:
        return _for_every_cell(results[0])
    if np.ndarray in map(type, results):
        raise CellByCell
    return _simplest(np.array(results, object))


def _reduced(name: str, arguments: Sequence[Any], count: int) -> Any:
    """The commonest of such functions in one step, where no text or error needs care. Otherwise None."""
    if name not in _REDUCTIONS and name != "SUMPRODUCT":
        return None
    ranges = [each for each in arguments if type(each) is np.ndarray and each.ndim == 3]
    if any(each.dtype != float for each in ranges):
        return None
    if name == "SUMPRODUCT":
        if len(ranges) < len(arguments):
            return None
        return np.prod(np.broadcast_arrays(*ranges), axis=0).sum(axis=(0, 1))
    rows = [np.atleast_1d(number(each)) for each in arguments]
    rows = [each.reshape(-1, each.shape[-1]) for each in rows]
    numbers = np.concatenate([np.broadcast_to(each, (len(each), count)) for each in rows])
    return None if np.isnan(numbers).any() else _REDUCTIONS[name].reduce(numbers)


def _cell_by_cell(value: Any, count: int) -> Iterable[Any]:
    if type(value) is not np.ndarray:
        return [value] * count
    each = value.tolist() if value.ndim == 1 else list(np.moveaxis(value, -1, 0))
    return each if len(each) == count else each * count


def _for_every_cell(value: Any) -> Any:
    return value[..., None] if type(value) is np.ndarray else value


def _simplest(cells: Any) -> Any:
    """As an array of numbers or of truth values, if it holds nothing else."""
    if cells.dtype == object and (kinds := set(map(type, cells.tolist()))) in ({float}, {bool}):
        return cells.astype(kinds.pop())
    return cells
