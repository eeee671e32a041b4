"""Small formulas that the soil's working shares."""

import re
from typing import Any

from ..._formulas.expression import Expr, call
from ..side import Columns, Side

_IN_ITS_ROW = re.compile(r"((?:'[^']+'|\w+)!)(\$[A-Z]+)\{row\}")


def numbered(side: Side, title: str, count: int) -> Columns:
    table = side.table(title, count)
    table.add_values("number", range(1, count + 1))
    return table


def first_of(*messages: Expr) -> Expr:
    """The first that is not empty. The later ones are not worked out."""
    *earlier, found = messages
    for message in reversed(earlier):
        found = call("IF", message == "", found, message)
    return found


def whole(table: Columns, cell: Expr) -> Expr:
    """The column that a cell from `Columns.add` is in."""
    column = rf"\1\2${table.top}:\2${table.top + table.count - 1}"
    return Expr(_IN_ITS_ROW.sub(column, cell.text), is_array=True)


def in_row(table: Columns, formula: Expr, number: Any) -> Expr:
    """A formula of the table's cells, for the row that has this live number, from 1."""
    text = _IN_ITS_ROW.sub(lambda cell: call("INDEX", whole(table, Expr(cell[0])), number).text, formula.text)
    return Expr(text, formula.binding)


def told_if(test: Any, text: Any) -> Expr:
    return call("IF", test, text, "")
