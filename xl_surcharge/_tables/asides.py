"""Rows under the header that hold no load or layer: settings, totals, subheadings and footnotes."""

import re
from collections.abc import Sequence
from typing import Any

from . import cells
from .header import Header
from .layout import TableLayout, names_remarks, words_of
from .remarks import gives_a_figure
from .row import Row
from .spans import is_measure
from .stated import stated_in

_SUM = re.compile(r"(grand |sub ?)?totals?|sum|σ")
_SUMMARY = re.compile(r"(grand |sub ?)?totals?\b|(sum|σ|average|max(imum)?)$")


def is_aside(row: Row, layout: TableLayout, header: Header, *, is_first: bool) -> bool:
    """Whether the row is to be left out. It gains a note or a fault where the user should know."""
    given = [name for name in header.columns if name not in layout.extras and row.has(name)]
    if given and layout.is_row(row.cells) and (row.has("Type") or not _SUM.fullmatch(row.name.casefold())):
        return False
    filled = [cell for cell in row.cells if not cells.is_placeholder(cell)]
    numbers = sum(map(is_measure, filled))
    is_setting = numbers == 1 and any(map(is_measure, filled[1:2])) and stated_in("", filled[:3], row.units)
    in_spares = sum(bool(row.spares(name)) for name, _ in header.spares)
    is_outside = not given and in_spares < 2 and (layout.key in header.columns or not numbers)
    if is_setting or is_outside:
        return True
    label = words_of(next((cell for cell in filled if not is_measure(cell)), ""))
    if numbers and not is_first and (_SUM.fullmatch(label) or (numbers == 1 and _SUMMARY.match(label))):
        row.note("it is a row of totals, and is left out.")
        return True
    if len(given) > 1 and all(layout.names.split(row.cell(name)).column == name for name in given):
        row.fault("it repeats the header. Keep one header, above all the rows.")
        return True
    if numbers or not _is_note(filled, given, layout):
        return False
    _pass_over(row, " ".join(filled))
    return True


def _is_note(filled: Sequence[Any], given: Sequence[str], layout: TableLayout) -> bool:
    """Whether a row with no numbers is a piece of text, and not a row that is only partly filled in."""
    if any(type(cell) is not str or cells.is_error(cell) for cell in filled):
        return False
    needs_only_numbers = layout.is_row([*filled, 1, 1])
    is_labeled = names_remarks(filled[0]) or not re.search(r"\w", filled[0])
    return not needs_only_numbers and (len(filled) == 1 or is_labeled or set(given) <= {"Name"})


def _pass_over(row: Row, text: str) -> None:
    if stated_in("", [text], row.units):
        return
    if gives_a_figure(text):
        row.fault(
            f"{cells.describe(text)} gives a figure that would be left out. Put the figure in the table's "
            "columns, or move the note above the header."
        )
    row.read_as("a row of text alone is left out", cells.describe(text))


def is_only_a_name(row: Row) -> bool:
    """With rows under it, such a row is a subheading. With none, it was never filled in."""
    is_short = re.fullmatch(r"\w[^ :]*( \S+)?", row.name) and not _SUM.fullmatch(row.name.casefold())
    return bool(is_short) and is_title(row.cells) and not stated_in("", row.cells, row.units)


def is_title(row: Sequence[Any]) -> bool:
    return sum(not cells.is_blank(cell) for cell in row) == 1
