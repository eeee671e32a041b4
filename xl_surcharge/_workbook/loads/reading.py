"""The load table as the sheets read it: each row's type and numbers, and what is wrong with them."""

from collections.abc import Callable
from typing import Any

from ..._core import site
from ..._core.limits import MAX_MAGNITUDE
from ..._core.loads import LOAD_NUMBERS, LOAD_TYPES, METHODS, SAME_IF_BLANK, TYPE_WORDS, Load, LoadType
from ..._core.units import Constant, Units
from ..._formulas.expression import Expr, call, join
from ..._tables.cells import NO_WORDS, YES_WORDS, either
from ..._tables.loads import LOAD_COLUMNS
from .. import names
from ..layout import Layout
from ..sheet import formula
from ..side import Columns, Side
from ..typed import WRITE_AGAIN, as_typed, first_message, number_or, number_problem
from .by_type import add_by_type
from .slots import assign_slots

_NO_METHOD = "(none)"
_NEEDED = 2
_UNUSED = 0
_UNUSED_TO_A_CELL = 4


def list_types(side: Side, units: Units) -> Columns:
    types = side.table(
        f"The load types. Of each number, {_NEEDED} is needed, 1 optional and 0 not used", len(LOAD_TYPES)
    )
    facts: dict[str, Callable[[LoadType], Any]] = {
        "number": lambda kind: LOAD_TYPES.index(kind) + 1,
        "key": lambda kind: kind.key,
        "word": lambda kind: kind.word,
        "method": lambda kind: kind.method or _NO_METHOD,
        "clause": lambda kind: kind.clause,
        "is_elastic": lambda kind: int(kind.is_elastic),
        "is_lateral": lambda kind: int(kind.is_lateral),
        "is_traffic": lambda kind: int(kind.is_traffic),
        "varies": lambda kind: int(kind.varies_along_wall),
        "wheels": lambda kind: len(kind.wheels(Load(kind), units)) * (kind.method == "caltrans"),
        "unit": lambda kind: units.label(kind.Q_dimension) if "Q" in kind.needs else "-",
    }
    for label, fact in facts.items():
        types.add_values(label, [fact(kind) for kind in LOAD_TYPES])
    for name in LOAD_NUMBERS:
        types.add_values(name, [(name in kind.needs) + (name in kind.columns) for kind in LOAD_TYPES])
    return types


def of_type(types: Columns, fact: str, number: Expr, unused: Any = 0) -> Expr:
    """Types are numbered from 1, and an unused row has 0."""
    return call("IF", number == 0, unused, call("INDEX", types.all(fact), number))


def read_loads(rows: Columns, types: Columns, layout: Layout, units: Units, blank_method: Expr) -> Expr:
    """Add the columns of each load's type, name and numbers. Returns the first load's problem, or ""."""
    rows.add_values("number", range(1, rows.count + 1))
    number = rows.here("number")
    # INDEX keeps each row and column in its place when cells are cut and pasted.
    cells = {
        name: call("INDEX", names.LOAD_TABLE, number, place) for place, name in enumerate(LOAD_COLUMNS, 1)
    }
    typed = {name: rows.add(f"{name} as typed", as_typed(cell)) for name, cell in cells.items()}
    is_filled = rows.add("is_filled", call("IF", join(*typed.values()) == "", 0, 1))
    name = rows.add(
        "name", call("IF", typed["Name"] == "", typed["Type"], call("IFERROR", join(cells["Name"], ""), ""))
    )
    no_type = _read_type(rows, types, typed, blank_method)
    has_room = assign_slots(rows, layout)
    problems = [
        *_read_numbers(rows, types, typed, layout, units),
        _read_traffic(rows, types, typed["Traffic"]),
    ]
    alone = rows.add("problems", join(*problems))
    together = add_by_type(rows, layout.kinds, "conflicts", _conflicts)
    no_room = f"This package has no room for the working of that type. For more, {WRITE_AGAIN}. "
    found = call("IF", has_room, call("IF", alone == "", join(together, ""), alone), no_room)
    found = call("IF", rows.here("type number") == 0, no_type, found)
    problem = rows.add("problem", call("IF", is_filled == 0, "", found))
    message = join("Load ", number, call("IF", name == "", "", join(" (", name, ")")), ": ", problem)
    return first_message(rows, "message", call("IF", problem == "", "", message))


def _read_type(rows: Columns, types: Columns, typed: dict[str, Expr], blank_method: Expr) -> Expr:
    """Returns what to say of a row that has no type."""
    method = rows.add("method", call("IF", typed["Method"] == 0, "", typed["Method"]))
    is_word = types.all("word") == typed["Type"]
    methods = types.all("method")
    number: Any = 0
    for usual in METHODS:
        has_method = (methods == method) + (method == "") * ((methods == usual) + (methods == _NO_METHOD))
        column = rows.add(f"{usual} number", call("SUMPRODUCT", is_word * has_method * types.all("number")))
        number = call("IF", blank_method == usual, column, number)
    rows.add("type", of_type(types, "key", rows.add("type number", number), ""))
    return call(
        "IF",
        formula(f"SUMPRODUCT(--({is_word}))=0"),
        f"Type must be {either(TYPE_WORDS)}. ",
        "Method must be blank, or one that this Type has. ",
    )


def _read_numbers(
    rows: Columns, types: Columns, typed: dict[str, Expr], layout: Layout, units: Units
) -> list[Expr]:
    """Which numbers a row may have does not depend on the rules."""
    possible = {name for kinds in set(layout.kinds) for kind in kinds for name in kind.columns}
    problems = []
    never_used = []
    for name, quantity in LOAD_NUMBERS.items():
        cell = typed[name]
        default = quantity.default
        fallback = units.constant(default) if isinstance(default, Constant) else default or 0
        is_harmless = (cell == "") | (cell == 0)
        if name == "Nu":
            is_harmless = is_harmless | ((typed["Type"] == "point") & (cell == default))
        problem = call("IF", is_harmless, "", f"{name} is not used by this Type and Method. ")
        if name in possible:
            use = of_type(types, name, rows.here(f"{METHODS[0]} number"))
            if_blank = rows.here(SAME_IF_BLANK[name]) if name in SAME_IF_BLANK else fallback
            rows.add(name, call("IF", use == _UNUSED, fallback, number_or(cell, if_blank)))
            wrong = number_problem(cell, quantity, name, required=use == _NEEDED)
            problems.append(rows.add(f"{name} problem", call("IF", use == _UNUSED, problem, wrong)))
        else:
            rows.add_values(name, [fallback] * rows.count)
            never_used.append(problem)
    for start in range(0, len(never_used), _UNUSED_TO_A_CELL):
        problems.append(rows.add(f"unused numbers {start}", join(*never_used[start:][:_UNUSED_TO_A_CELL])))
    return problems


def _read_traffic(rows: Columns, types: Columns, typed: Expr) -> Expr:
    answer = join(typed, "")
    is_yes, is_no = (call("OR", *(answer == word for word in words)) for words in (YES_WORDS, NO_WORDS))
    usual = of_type(types, "is_traffic", rows.here("type number"))
    rows.add("traffic", call("IF", answer == "", usual, call("IF", is_yes, 1, 0)))
    return rows.add(
        "Traffic problem",
        call("IF", call("OR", answer == "", is_yes, is_no), "", "Traffic must be yes or no. "),
    )


def _conflicts(load: Load) -> Expr | None:
    tests = [(rule.holds(load), rule.message) for rule in load.kind.rules]
    if load.kind.needs_height:
        tests.append(
            (
                site.ABOVE_BASE.holds(load, number_or(names.WALL_HEIGHT, MAX_MAGNITUDE)),
                site.ABOVE_BASE.message,
            )
        )
    if load.kind.is_singular:
        tests.append((site.OFF_THE_FACE.holds(load), site.OFF_THE_FACE.message))
    return join(*(call("IF", holds, "", f"{message}. ") for holds, message in tests)) if tests else None
