"""Formulas that read what was typed in an input cell, and say what is wrong with it."""

from collections.abc import Sequence
from typing import Any

from .._core.limits import MAX_MAGNITUDE
from .._core.quantity import Quantity
from .._formulas.expression import Expr, call, join
from .sheet import formula
from .side import Columns, Side

WRITE_AGAIN = "run xl-surcharge calc on this workbook, with -o and a new name"


def as_typed(cell: Expr) -> Expr:
    """A number as it is, and anything else as trimmed lower-case text. A blank gives ""."""
    text = f'LOWER(TRIM(SUBSTITUTE({cell},"\xa0"," ")))'
    # To LibreOffice, a formula that points at an empty cell is neither a number nor text. Excel makes it 0.
    number_or_text = f'IF(ISTEXT({cell}),{text},IF(ISBLANK({cell}),"",{cell}+0))'
    return formula(
        f'IF(ISERROR({cell}),"#error",IF(ISLOGICAL({cell}),IF({cell},"true","false"),{number_or_text}))'
    )


def number_or(typed: Expr, default: Any) -> Expr:
    return call("IF", call("ISNUMBER", typed), typed, default)


def number_problem(typed: Expr, quantity: Quantity, label: str, *, required: Any = None) -> Expr:
    """What is wrong with a cell that `as_typed` has read, or ""."""
    message = f"{label} must be {quantity.allowed}. "
    missing = f"{label} is missing. "
    is_required = quantity.default is None if required is None else required
    if_blank = (
        call("IF", is_required, missing, "") if isinstance(is_required, Expr) else missing * is_required
    )
    is_accepted = quantity.accepts(typed) & (abs(typed) <= MAX_MAGNITUDE)
    is_right = call("IF", call("ISNUMBER", typed), is_accepted, False)
    return call("IF", typed == "", if_blank, call("IF", is_right, "", message))


def read_inputs(quantities: Sequence[Quantity], side: Side) -> tuple[list[Expr], Expr]:
    """The inputs that are named as the quantities are, as typed, and what is wrong with them."""
    typed = []
    problems = []
    for quantity in quantities:
        typed.append(side.add(f"{quantity.help}, as typed", as_typed(Expr(quantity.name))))
        problems.append(side.add("Its problem", number_problem(typed[-1], quantity, quantity.help)))
    return typed, join(*problems)


def first_message(table: Columns, label: str, message: Expr) -> Expr:
    """The first of the rows' messages and how many more there are, or "" if no row has one."""
    text = table.add(label, message)
    table.add(f"{label}: its row", call("IF", text == "", "", Expr("{index}") + 1))
    rows = table.all(f"{label}: its row")
    count = call("COUNT", rows)
    more = call("IF", count > 1, join("(And ", count - 1, " more.) "), "")
    return call("IF", count == 0, "", join(call("INDEX", table.all(label), call("MIN", rows)), more))
