"""For results that are stored as values: a copy of the inputs that they came from, compared cell by cell."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .._formulas.expression import Expr, call
from .book import Book
from .side import Side


class Watched(NamedTuple):
    """A cell or range of inputs. `but_for` are its columns, from 0, that change no result, such as names."""

    cells: Expr
    but_for: Collection[int] = ()


def are_unchanged(book: Book, side: Side, inputs: Sequence[Watched]) -> Expr:
    """A cell that is TRUE for as long as each input holds what has been written into it by now."""
    counts = [side.add(f"Changes in {each.cells}", _changes(book, side, each)) for each in inputs]
    return side.add("The inputs are as they were", call("IFERROR", call("SUM", *counts) == 0, False))


def _changes(book: Book, side: Side, watched: Watched) -> Expr:
    now = watched.cells
    columns = book.constants_in(now)
    title = f"{now}, as it was"
    if not now.is_array:
        return call("IF", _differs(now, side.add(title, columns[0][0])) > 0, 1, 0)
    counts = side.across(
        f"The columns of {now} that count", [int(at not in watched.but_for) for at in range(len(columns))]
    )
    copy = side.table(title, len(columns[0]))
    left = copy.next
    for at, values in enumerate(columns):
        copy.add_values(f"column {at + 1}", () if at in watched.but_for else values)
    then = side.sheet.range(copy.top, left, copy.count, len(columns))
    return call("SUMPRODUCT", _differs(now, then) * counts)


def _differs(now: Expr, then: Expr) -> Expr:
    # Excel takes a blank as equal to 0.
    return (now != then) + (call("ISNUMBER", now) != call("ISNUMBER", then))  # type: ignore[no-any-return]
