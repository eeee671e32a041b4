"""Excel's values and operators. A blank is None, every error is NaN, and a range is a 2-D array."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

ERROR = math.nan
_ORDER = {float: 0, str: 1, bool: 2}


def is_error(value: Any) -> bool:
    return type(value) is float and value != value


def is_numeric(value: Any) -> bool:
    return type(value) is float or (type(value) is np.ndarray and value.dtype.kind == "f")


def number(value: Any) -> Any:
    """The value as arithmetic sees it."""
    if type(value) is float:
        return value
    if type(value) is np.ndarray:
        if value.dtype.kind != "O":
            return value.astype(float, copy=False)
        cells = [ERROR if type(cell) is str else cell or 0.0 for cell in value.ravel().tolist()]
        return np.array(cells, float).reshape(value.shape)
    return ERROR if isinstance(value, str) else float(value or 0)


def each(function: Callable[..., Any], *values: Any) -> Any:
    """The function of single values, applied cell by cell."""
    if np.ndarray in map(type, values):
        return np.frompyfunc(function, len(values), 1)(*values)
    return function(*values)


def text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, float):
        return value or ""
    written = f"{value + 0.0:.15g}"
    # Excel keeps to decimals for smaller numbers than Python does.
    return f"{Decimal(written):f}" if "e-0" in written else written.upper()


def of_each(test: Callable[[Any], bool]) -> Callable[[Any], Any]:
    """As `each`, for one of the IS functions. Most of their calls are on one cell."""
    on_cells = np.frompyfunc(test, 1, 1)
    return lambda value: on_cells(value) if type(value) is np.ndarray else test(value)


def numeric(function: Callable[..., Any]) -> Callable[..., Any]:
    """A numpy function as an Excel one: infinity is an error."""

    def apply(*values: Any) -> Any:
        result = function(*map(number, values))
        if isinstance(result, np.ndarray) and result.ndim:
            result[np.isinf(result)] = ERROR
            return result
        return ERROR if math.isinf(result) else float(result)

    return apply


def _arithmetic(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda a, b: function(a, b) if type(a) is type(b) is float else function(number(a), number(b))


def _blank_like(other: Any) -> Any:
    """A blank compares as 0, "" or FALSE."""
    return 0.0 if other is None else type(other)()


def _comparison(holds: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def compare(a: Any, b: Any) -> Any:
        if type(a) is type(b) is str:
            return holds(a.casefold(), b.casefold())
        if type(a) is np.ndarray or type(b) is np.ndarray:
            return in_arrays(a, b)
        if a != a or b != b:
            return ERROR
        if a is None:
            return compare(_blank_like(b), b)
        if b is None:
            return compare(a, _blank_like(a))
        return holds(a, b) if type(a) is type(b) else holds(_ORDER[type(a)], _ORDER[type(b)])

    def in_arrays(a: Any, b: Any) -> Any:
        if holds is operator.eq and isinstance(b, str) and not b and not np.any(a != a):
            # The commonest test of all, for the rows past the end of a table.
            return np.equal(a, np.array(None)) | (a == "") if a.dtype == object else np.zeros(a.shape, bool)
        if not (is_numeric(a) and is_numeric(b)):
            return each(compare, a, b)
        return each(compare, a, b) if np.isnan(a - b).any() else holds(a, b)

    return compare


def _join(a: Any, b: Any) -> Any:
    if type(a) is type(b) is str:
        return a + b
    if type(a) is np.ndarray or type(b) is np.ndarray:
        return each(_join, a, b)
    return ERROR if a != a or b != b else text(a) + text(b)


# Each operator's function, and how tightly it binds.
OPERATORS: dict[str, tuple[Callable[[Any, Any], Any], int]] = {
    "=": (_comparison(operator.eq), 1),
    "<>": (_comparison(operator.ne), 1),
    "<": (_comparison(operator.lt), 1),
    "<=": (_comparison(operator.le), 1),
    ">": (_comparison(operator.gt), 1),
    ">=": (_comparison(operator.ge), 1),
    "&": (_join, 2),
    "+": (_arithmetic(operator.add), 3),
    "-": (_arithmetic(operator.sub), 3),
    "*": (_arithmetic(operator.mul), 4),
    "/": (numeric(np.divide), 4),
    "^": (numeric(np.power), 5),
}
