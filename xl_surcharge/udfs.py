"""The worksheet functions, callable from Python under the names that they have in Excel.

They take numbers, lists of rows or numpy arrays, and raise InputError for bad input.

Saved workbooks reach them through xlwings by this module's name and their own, with the arguments in
order. They read any text that comes back as "#NUM! reason" or "#VALUE! reason". None of that may change.
"""

import inspect
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from ._core.errors import InputError, cell_error
from ._functions import FUNCTIONS, WorksheetFunction
from ._tables.cells import is_error


class _FromExcel(NamedTuple):
    """An argument that xlwings delivered. It tells a function that its caller is a cell."""

    cells: Any


def SH_WHY(cell: Any) -> str:
    """The reason for a cell's error, in words. Empty if the cell has no error.

    In Excel the add-in answers this itself, so it works when Python cannot be reached.
    Python has no cells: pass it the InputError that a function raised.
    """
    if is_error(cell):
        raise InputError(f"Only Excel knows where {cell} came from. From Python, give SH_WHY the InputError.")
    return str(cell) if isinstance(cell, Exception) else ""


def _answer_cell(declared: WorksheetFunction, given: tuple[Any, ...]) -> Any:
    # An exception would reach VBA as a traceback, from which neither the kind nor the reason can be told.
    try:
        result = declared(*(cell.cells if isinstance(cell, _FromExcel) else cell for cell in given))
    except InputError as error:
        return f"{cell_error(error)} {error}"
    return result if isinstance(result, float) else result.tolist()


def _as_python_function(declared: WorksheetFunction) -> Callable[..., Any]:
    def function(*given: Any, **named: Any) -> Any:
        if _FromExcel in map(type, given):
            return _answer_cell(declared, given)
        return declared(*given, **named)

    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    required = inspect.Parameter.empty
    parameters = [
        inspect.Parameter(p.name, kind, default=required if p.is_required else None)
        for p in declared.parameters
    ]
    function.__name__ = function.__qualname__ = declared.name
    function.__doc__ = declared.summary
    function.__annotations__ = {}
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return function


def _register_with_xlwings() -> None:
    import xlwings
    from xlwings.conversion import Converter

    class Cells(Converter):  # type: ignore[misc]
        @staticmethod
        def read_value(rows: list[list[Any]], options: Any) -> _FromExcel:
            return _FromExcel(rows[0][0] if len(rows) == len(rows[0]) == 1 else rows)

    for name, declared in FUNCTIONS.items():
        function = xlwings.func(globals()[name], category="Surcharge")
        for parameter in declared.parameters:
            # Left to itself, xlwings flattens a column and turns an error cell into a blank.
            xlwings.arg(parameter.name, Cells, ndim=2, err_to_str=True, doc=parameter.help)(function)


globals().update({name: _as_python_function(declared) for name, declared in FUNCTIONS.items()})
__all__ = [*FUNCTIONS, "SH_WHY"]

# Excel's calls come from xlwings' server, so it is loaded by now. Other callers are spared it: on
# Windows, a process that has imported xlwings ends every Excel that has no window when it exits.
if "xlwings" in sys.modules:
    _register_with_xlwings()
