"""The warnings of a workbook's calls, each with its cell."""

import re
from collections.abc import Iterable

from .._functions.call_warnings import Call, call_warnings
from .xlsx.references import CellRange

_NUMBER = re.compile(r"-?\d[\d,.]*")


def warnings_by_cell(made: Iterable[tuple[CellRange, Call]]) -> list[str]:
    """A warning is told once, and so is a run down a column in which only its figures change."""
    calls = sorted(made, key=lambda pair: pair[0])
    cells: dict[str, dict[CellRange, None]] = {}
    runs: dict[tuple[str, int, int, str], str] = {}
    for (area, _), warnings in zip(calls, call_warnings([call for _, call in calls]), strict=True):
        above = (area.sheet, area.left, area.top - 1)
        for warning in warnings:
            wording = _NUMBER.sub("", warning)
            told = runs.get((*above, wording), warning)
            runs[area.sheet, area.left, area.bottom, wording] = told
            cells.setdefault(told, {})[area] = None
    lines = []
    for warning, (first, *others) in cells.items():
        lines.append(f"{first}{f' (and {len(others):,} more)' if others else ''}: {warning}")
    return lines
