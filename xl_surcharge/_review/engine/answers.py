"""Our functions, called as the add-in calls them."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.errors import InputError, cell_error
from ..._functions import FUNCTIONS
from ..xlsx.values import Error, Grid
from .spreadsheet import PENDING

# Stands for any cell that is formatted as a date, which the functions refuse.
DATE: Any = datetime.date(2000, 1, 1)

_NUDGE = 1e-4


def answer(name: str, given: Sequence[Any]) -> Grid:
    """Each argument is one value, or the rows of a range."""
    errors = [one for one in _items(given) if isinstance(one, Error)]
    if PENDING in errors:
        return [[PENDING]]
    function = FUNCTIONS.get(name)
    if function is None:
        # SH_WHY, which tells of an error.
        return [[next((error.reason or error.code for error in errors), "")]]
    if errors:
        if error := next((one for one in given if isinstance(one, Error)), None):
            return [[error]]
        given = [_with_errors_as_text(one) if isinstance(one, list) else one for one in given]
    if len(given) > len(function.names):
        return [[Error("#VALUE!", f"There are too many arguments for {function.signature}.")]]
    try:
        result = function(*given)
    except InputError as fault:
        return [[error_of(fault)]]
    return [[result]] if isinstance(result, float) else np.atleast_2d(result).astype(float).tolist()


def error_of(fault: InputError) -> Error:
    return Error(cell_error(fault), str(fault))


def erring_safely(name: str, given: Sequence[Any], result: Grid) -> Grid:
    """The result a little to the safe side, which shows which way is safe for what follows from it."""
    if not isinstance(result[0][0], float):
        return result
    values = np.array(result)
    nudged: Grid = (values + _safe_direction(name, given) * _NUDGE * (np.abs(values) + 1)).tolist()
    return nudged


def _safe_direction(name: str, given: Sequence[Any]) -> Any:
    """1 where more is safer, as with a pressure on the wall, -1 for resistance, and 0 for a position."""
    if name == "WORST_SECTION":
        return 0
    if name == "SURCHARGE_FORCE":
        return np.array([1, 0])
    if name in ("EARTH_SH", "WEDGE_SH"):
        settings = dict(zip(FUNCTIONS[name].names, given, strict=False)).get("settings")
        words = {one.strip().lower() for one in _items([settings]) if isinstance(one, str)}
        return -1 if words & {"passive", "front"} else 1
    return -1 if name == "K_PASSIVE" else 1


def _items(given: Sequence[Any]) -> list[Any]:
    items = []
    for one in given:
        items += [item for row in one for item in row] if isinstance(one, list) else [one]
    return items


def _with_errors_as_text(rows: Grid) -> Grid:
    return [[one.code if isinstance(one, Error) else one for one in row] for row in rows]
