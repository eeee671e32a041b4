"""Finding a table's header, which may take several rows, and the column and unit that each heading gives."""

import re
from collections.abc import Callable, Sequence
from itertools import islice, pairwise, zip_longest
from typing import Any, NamedTuple

from .cells import Unreadable, describe, is_blank, is_error, is_placeholder, tidy
from .faults import Faults
from .grid import RawRows, cell_at
from .layout import TableLayout, words_of
from .measures import Unit, units_in, why_not_converted
from .remarks import Remark, remarks_in, units_named
from .spans import is_measure

ROWS_SEARCHED = 200
_YES_OR_NO = re.compile(r"\(?y(es)? ?(/|or) ?no?\)?", re.IGNORECASE)


class Column(NamedTuple):
    position: int
    heading: str
    is_own: bool
    units: tuple[Unit, ...] = ()
    # A label above the heading may be about some rows only, so its units count only where they fit.
    units_above: tuple[Unit, ...] = ()
    # That of a spare column, which is a fault only if the column is read.
    unknown_unit: str = ""


class Header(NamedTuple):
    """`number` is that of its main row. `remarks` are those above and within it."""

    number: int
    last: int
    headings: list[Any]
    columns: dict[str, Column]
    spares: list[tuple[str, Column]]
    remarks: list[Remark]


def fit(layout: TableLayout, grid: RawRows) -> float:
    """How much a grid looks like the table: 0 not at all, up to 1 by other spellings, more by our names."""
    best = 0
    for row in islice(grid.rows.values(), ROWS_SEARCHED):
        own = _named(layout, row, own_only=True) - set(layout.extras)
        if len(own) > 2 or (len(own) == 2 and "Name" not in own and layout.key in own):
            best = max(best, len(own))
        elif sum(not layout.is_spare(name) for name in _named(layout, row)) > 2:
            best = max(best, 1)
    return best or lies_on_its_side(layout, grid) or resembles(layout, grid) / 2


def resembles(layout: TableLayout, grid: RawRows) -> bool:
    """Whether a grid has a row that looks like the table's header, and numbers under it."""
    rows = list(islice(grid.rows.values(), ROWS_SEARCHED))
    for index, row in enumerate(rows):
        if _is_like_header(layout, row):
            return any(map(_has_numbers, rows[index + 1 :]))
    return False


def lies_on_its_side(layout: TableLayout, grid: RawRows) -> bool:
    rows = list(islice(grid.rows.values(), ROWS_SEARCHED))
    if any(len(_named(layout, row)) > 2 for row in rows):
        return False
    down = _named(layout, [_filled(row)[0] for row in rows if _filled(row)[1:]])
    return _has_signs(layout, down) and not any(_is_like_header(layout, row) for row in rows)


def _has_signs(layout: TableLayout, named: set[str]) -> bool:
    return sum(not named.isdisjoint(group) for group in layout.signs) > 1


def _is_like_header(layout: TableLayout, row: Sequence[Any]) -> bool:
    named = _named(layout, row)
    return (_has_signs(layout, named) or (layout.key in named and len(named) > 1)) and not _has_numbers(row)


def turned(grid: RawRows, is_aside: Callable[[Sequence[Any]], bool]) -> RawRows:
    """A table on its side, with its columns as rows. Titles and other asides stay rows, above them."""
    asides = [row for row in grid.rows.values() if is_aside(row)]
    lines = [row for row in grid.rows.values() if not is_aside(row)]
    columns = [each for each in zip_longest(*lines) if _filled(each)]
    # A column of units goes right under the names.
    rest = sorted(columns[1:], key=lambda column: not any(units_in(str(cell)) for cell in _filled(column)))
    label = f"{grid.label} (turned)"
    rows = [*asides, *[()] * bool(asides), *columns[:1], *rest]
    return RawRows.collect(label, rows, grid.separator)._replace(title=grid.title, others=grid.others)


def likely_header(grid: RawRows) -> int | None:
    """The last row of words before the first row of numbers, for a table whose words are all unknown."""
    rows = [
        (number, row) for number, row in islice(grid.rows.items(), ROWS_SEARCHED) if len(_filled(row)) > 1
    ]
    pairs = pairwise(rows)
    return next((each for (each, row), (_, lower) in pairs if _has_numbers(lower) > _has_numbers(row)), None)


def read_header(layout: TableLayout, grid: RawRows, faults: Faults) -> Header | None:
    number = _main_row(layout, grid)
    if number is None:
        return None
    headings = list(grid.rows[number])
    last = number
    if _adds_names(layout, grid.rows.get(number - 1, ()), headings):
        headings = _join_rows(layout, grid.rows[number - 1], headings)
    for lower in islice((each for each in grid.rows if each > number), 2):
        if not _continues(layout, headings, grid.rows[lower]):
            break
        headings = _join_rows(layout, headings, grid.rows[lower])
        last = lower
    body = [row for each, row in grid.rows.items() if each > last]
    columns = _columns(layout, headings, body, lambda message: faults.add(f"row {number}", message))
    top = {each: row for each, row in grid.rows.items() if each <= last}
    _take_units_above(layout, top, number, columns, faults)
    spares = [(key.split()[0], columns.pop(key)) for key in list(columns) if layout.is_spare(key)]
    remarks = [
        remark
        for each, row in top.items()
        for remark in remarks_in(each, _loose(layout, row, headings, columns))
    ]
    return Header(number, last, headings, columns, spares, remarks)


def _named(layout: TableLayout, row: Sequence[Any], *, own_only: bool = False) -> set[str]:
    headings = map(layout.names.split, row)
    return {each.column for each in headings if each.column and (each.is_own or not own_only)}


def _main_row(layout: TableLayout, grid: RawRows) -> int | None:
    """The first row that names the most columns. A title or a row of data may name one by chance."""
    scores = {}
    for number, row in islice(grid.rows.items(), ROWS_SEARCHED):
        named = _named(layout, row)
        ours = sum(not layout.is_spare(name) for name in named)
        if ours > 2 or layout.key in named or (named and len(_filled(row)) > 1 and not _has_numbers(row)):
            scores[number] = (ours * (ours > 2), len(named), len(_named(layout, row, own_only=True)))
    return max(scores, key=scores.__getitem__, default=None)


def _has_numbers(row: Sequence[Any]) -> bool:
    return any(map(is_measure, row))


def _filled(row: Sequence[Any]) -> list[Any]:
    return [cell for cell in row if not is_blank(cell)]


def _is_unit(cell: Any, under: str | None) -> bool:
    """Whether a cell is a unit and no more, even one that cannot be converted. K is one only under Q."""
    text = tidy(str(cell))
    is_one_word = " " not in text and "(" not in text
    return (text != "K" or under == "Q") and bool(
        units_in(text) or re.fullmatch(r"[(\[].*[)\]]", text) or (is_one_word and units_named(text))
    )


def _adds_names(layout: TableLayout, upper: Sequence[Any], lower: Sequence[Any]) -> bool:
    is_qualified = any(words_of(cell) in layout.qualifiers for cell in upper)
    if (len(_filled(upper)) < 2 and not is_qualified) or _has_numbers(upper):
        return False
    joined, alone = _named(layout, _join_rows(layout, upper, lower)), _named(layout, lower)
    # A title that happens to stand over a spare column is no part of its name.
    return any(name in joined or is_qualified or not layout.is_spare(name) for name in joined ^ alone)


def _continues(layout: TableLayout, headings: Sequence[Any], row: Sequence[Any]) -> bool:
    """Whether a row under the header holds more of it, and is no row of the table."""
    for heading, cell in zip_longest(headings, row):
        column = layout.names.split(heading).column
        if is_placeholder(cell) or not (column or is_blank(heading)):
            continue
        if _has_numbers([cell]) or is_error(cell) or isinstance(cell, Unreadable):
            return False
        is_more_of_name = layout.names.split(f"{heading} {cell}").column == column or cell == heading
        is_hint = _YES_OR_NO.fullmatch(tidy(str(cell))) or tidy(str(cell)).startswith(("(", "["))
        if column in layout.text_columns and not (is_more_of_name or is_hint):
            return False
    for heading, cell in zip(headings, row, strict=False):
        column = layout.names.split(heading).column
        if column and not is_blank(cell) and _is_unit(cell, column):
            return True
    gains_names = _named(layout, _join_rows(layout, headings, row)) != _named(layout, headings)
    return len(_filled(row)) > 1 and not _has_numbers(row) and bool(gains_names or _named(layout, row))


def _join_rows(layout: TableLayout, upper: Sequence[Any], lower: Sequence[Any]) -> list[Any]:
    return [_join(layout, *pair) for pair in zip_longest(upper, lower)]


def _join(layout: TableLayout, upper: Any, lower: Any) -> Any:
    """One heading of two cells."""
    if is_placeholder(lower) or lower == upper or _YES_OR_NO.fullmatch(tidy(str(lower))):
        return upper
    if is_blank(upper):
        return None if _is_unit(lower, None) else lower
    above, below = layout.names.split(upper), layout.names.split(lower)
    if _is_unit(lower, above.column):
        # A second unit is checked against the first with the labels above the header.
        return upper if above.unit_text else f"{upper} ({tidy(str(lower)).strip('()[]')})"
    bare = re.sub(r" ?[(\[].*", "", str(upper))
    if layout.names.split(f"{bare} {lower}").column:
        is_same = below.is_own and layout.names.split(f"{bare} {lower}").column == below.column
        return lower if is_same else f"{bare} {lower}"
    is_qualified = words_of(upper) in layout.qualifiers and below.column not in layout.text_columns
    if (below.is_own and not is_qualified) or (above.column and below.column):
        return lower
    return upper if above.column in layout.text_columns else f"{bare} {lower}"


def _columns(
    layout: TableLayout, headings: Sequence[Any], body: Sequence[Sequence[Any]], fault: Callable[[str], None]
) -> dict[str, Column]:
    """A column's own name wins. Another spelling beside it is some other column, such as a working one.

    Spare columns are included. There may be several of one name, so those after the first are numbered.
    """
    own = _named(layout, headings, own_only=True)
    columns: dict[str, Column] = {}
    for position, cell in enumerate(headings):
        if is_error(cell) or isinstance(cell, Unreadable):
            fault(f"a column's name is {describe(cell)}.")
        name, unit_text, is_own = layout.names.split(cell)
        if name is None:
            continue
        # Each type of load may have its size in a column of its own.
        if name == "Q" and not is_own and ("Q" in own or _is_apart(columns.get("Q"), position, body)):
            name = "OtherQ"
        if name in own and not is_own:
            continue
        is_text = name in layout.text_columns
        units = () if is_text else units_in(unit_text)
        # "Load" may head the loads' names.
        if not (is_text or is_own or _has_numbers([cell_at(row, position) for row in body])):
            continue
        if units is None and name in layout.extras and not units_named(unit_text):
            continue
        column = Column(position, tidy(cell), is_own, units or ())
        if layout.is_spare(name):
            key = f"{name} {position}" if name in columns else name
            columns[key] = column._replace(unknown_unit=unit_text if units is None else "")
            continue
        if name in columns and is_own:
            fault(f"column {name} stands twice.")
        elif name in columns:
            fault(could_each_be(name, columns[name], column))
        if units is None:
            fault(f"column {name}: {why_not_converted(unit_text)}")
        columns[name] = column
    return columns


def _is_apart(column: Column | None, position: int, body: Sequence[Sequence[Any]]) -> bool:
    """Whether no row fills both the column and this position."""
    return column is not None and all(
        is_placeholder(cell_at(row, position)) or is_placeholder(cell_at(row, column.position))
        for row in body
    )


def could_each_be(name: str, first: Column, second: Column) -> str:
    both = f"{describe(first.heading)} and {describe(second.heading)}"
    return f"{both} could each be {name}. Keep one column for it, named {name}."


def _units_of_label(cell: Any) -> tuple[Unit, ...]:
    """The units of "ksf", "Load (ksf)" or "Load, ksf"."""
    text = tidy(cell) if isinstance(cell, str) else ""
    ending = re.search(r"[(\[](.*)[)\]]$|(?:, | in )(\S+)$", text)
    return units_in(text) or (ending and units_in(ending[1] or ending[2] or "")) or ()


def _take_units_above(
    layout: TableLayout,
    top: dict[int, Sequence[Any]],
    number: int,
    columns: dict[str, Column],
    faults: Faults,
) -> None:
    """Units in the header's rows, and in a row of labels right above them."""
    numeric = sorted(
        (name for name in columns if name not in layout.text_columns), key=lambda name: columns[name].position
    )
    for each, row in top.items():
        if each < number - 1 or (each < number and _has_numbers(row)):
            continue
        found: tuple[Unit, ...] = ()
        for earlier, name in zip([None, *numeric], numeric, strict=False):
            column = columns[name]
            cell = cell_at(row, column.position)
            # A label that is merged across two columns stands in the first.
            is_spanned = is_blank(cell) and earlier in layout.partners(name)
            found = found if is_spanned else _units_of_label(cell)
            if not is_spanned and _disagree(found, column.units + column.units_above):
                faults.add(f"row {each}", f"the unit of {name} is not the one in the header.")
            columns[name] = column._replace(units_above=column.units_above + found)


def _disagree(some: Sequence[Unit], others: Sequence[Unit]) -> bool:
    return any(one.dimension is other.dimension and one != other for one in some for other in others)


def _loose(
    layout: TableLayout, row: Sequence[Any], headings: Sequence[Any], columns: dict[str, Column]
) -> list[Any]:
    """A row at or above the header, without the cells that are about one column only."""
    ours = {column.position for column in columns.values()}
    of_text = {columns[name].position for name in layout.text_columns if name in columns}
    kept = []
    for position, cell in enumerate(row):
        heading = cell_at(headings, position)
        text = tidy(str(cell))
        is_heading = position not in of_text and not is_blank(heading) and text in tidy(str(heading))
        is_about_all = re.search(r"\b(all|loads|units)\b", text, re.IGNORECASE) and position not in ours
        is_over_another = position > min(ours, default=0) and position not in ours and not is_blank(heading)
        is_label = is_over_another and _units_of_label(cell)
        kept.append(None if (is_heading or is_label) and not is_about_all else cell)
    return kept
