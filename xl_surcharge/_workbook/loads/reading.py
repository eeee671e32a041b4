"""The load table as the sheets read it: each row's type and numbers, and what is wrong with them."""

from typing import Any

from ..._core import site
from ..._core.limits import MAX_MAGNITUDE
from ..._core.loads import LOAD_NUMBERS, LOAD_TYPES, METHODS, SAME_IF_BLANK, TYPE_WORDS, Load, LoadType
from ..._core.text import substitute
from ..._core.units import Constant
from ..._formulas.expression import Expr, call, count_where, join
from ..._tables.cells import NO_WORDS, YES_WORDS, either
from ..._tables.loads import LOAD_COLUMNS
from .. import names
from ..typed import WRITE_AGAIN, as_typed, first_message, number_or, number_problem
from .choice import type_number
from .rows import LoadRows

_NO_METHOD = "(none)"
_NEEDED = 2
_UNUSED = 0
# A formula that points at an empty cell gives 0, which in these columns is no word.
WORD_COLUMNS = ("Name", "Type", "Method", "Scenario", "Source")
_DECIMAL_MARK = Expr("MID(1/2,2,1)")


def read_loads(loads: LoadRows, blank_method: Expr) -> Expr:
    """Add the columns of each load's type, name and numbers. Returns the first load's problem, or ""."""
    rows = loads.table
    number = rows.here("number")
    # INDEX keeps each row and column in its place when cells are cut and pasted.
    cells = {
        name: call("INDEX", names.LOAD_TABLE, number, place) for place, name in enumerate(LOAD_COLUMNS, 1)
    }
    typed = {name: rows.add(f"{name} as typed", as_typed(cell)) for name, cell in cells.items()}
    is_empty = substitute(join(*typed.values()), ("0", "")) == ""
    is_filled = rows.add("is_filled", call("IF", is_empty, 0, 1))
    for name in WORD_COLUMNS:
        as_spelled = call("IFERROR", join(cells[name], ""), "")
        rows.add(name, call("IF", (typed[name] == "") | (typed[name] == 0), "", as_spelled))
    title = rows.add("name", call("IF", rows.here("Name") == "", rows.here("Type"), rows.here("Name")))

    no_type = _read_type(loads, typed, blank_method)
    problems = [_read_number(loads, each, typed) for each in LOAD_NUMBERS]
    problems.append(_read_traffic(loads, typed["Traffic"]))
    problems.append(call("IF", typed["Scenario"] == "#error", "Scenario is an error. ", ""))
    alone = rows.add("problems", join(*problems))
    together = loads.by_type("conflicts", _conflicts)
    no_formulas = f"This row has formulas for one Type and Method only. To change them, {WRITE_AGAIN}. "
    found = call("IF", _has_formulas(loads), call("IF", alone == "", join(together, ""), alone), no_formulas)
    found = call("IF", rows.here("type number") == 0, no_type, found)
    problem = rows.add("problem", call("IF", is_filled == 0, "", found))
    message = join("Load ", number, call("IF", title == "", "", join(" (", title, ")")), ": ", problem)
    return first_message(rows, "message", call("IF", problem == "", "", message))


def _read_type(loads: LoadRows, typed: dict[str, Expr], blank_method: Expr) -> Expr:
    """Adds the type's number, and what it would be by each method. Returns what to say if there is none."""
    rows = loads.table
    keys = loads.of_types("word and method", lambda kind: f"{kind.word} {kind.method or _NO_METHOD}")

    def number_by(method: Any) -> Expr:
        # MATCH would take * and ? in what was typed as wildcards.
        is_it = keys == join(typed["Type"], " ", method)
        return call("SUMPRODUCT", is_it * loads.of_types("number", type_number))

    plain = rows.add("number with no method", number_by(_NO_METHOD))
    number: Any = 0
    for usual in METHODS:
        if_blank = call("IF", plain > 0, plain, number_by(usual))
        column = rows.add(
            f"{usual} number", call("IF", rows.here("Method") == "", if_blank, number_by(typed["Method"]))
        )
        number = call("IF", blank_method == usual, column, number)
    rows.add("type number", number)
    return call(
        "IF",
        plain + number_by(METHODS[0]) == 0,
        f"Type must be {either(TYPE_WORDS)}. ",
        "Method must be blank, or one that this Type has. ",
    )


def _has_formulas(loads: LoadRows) -> Expr:
    def listed(kinds: tuple[LoadType, ...]) -> str:
        return "".join(f"<{type_number(kind)}>" for kind in kinds)

    rows = loads.table
    rows.add_values("types with formulas", list(map(listed, loads.kinds)))
    own = join("<", rows.here("type number"), ">")
    return call("ISNUMBER", call("FIND", own, rows.here("types with formulas")))


def _read_number(loads: LoadRows, name: str, typed: dict[str, Expr]) -> Expr:
    """Adds the number's column, and returns its problem. What a row may have does not depend on the rules."""
    rows = loads.table
    quantity = LOAD_NUMBERS[name]
    cell = typed[name]
    if any(name in kind.takes_multiples for kind in loads.all_kinds):
        cell = _with_multiple(loads, name, cell)
    default = quantity.default
    fallback = loads.units.constant(default) if isinstance(default, Constant) else default or 0
    use = loads.of_type(
        name, lambda kind: (name in kind.needs) + (name in kind.columns), number=f"{METHODS[0]} number"
    )
    use = rows.add(f"{name}: {_NEEDED} if needed, {_UNUSED} if not used", use)
    if_blank = rows.here(SAME_IF_BLANK[name]) if name in SAME_IF_BLANK else fallback
    rows.add(name, call("IF", use == _UNUSED, fallback, number_or(cell, if_blank)))

    is_harmless = (cell == "") | (cell == 0)
    if name == "Nu":
        by_other_method = loads.of_type("has Nu", lambda kind: name in kind.with_method(METHODS[1]).columns)
        is_harmless = is_harmless | ((by_other_method == 1) & (cell == default))
    unused = call("IF", is_harmless, "", f"{name} is not used by this Type and Method. ")
    wrong = number_problem(cell, quantity, name, required=use == _NEEDED)
    return rows.add(f"{name} problem", call("IF", use == _UNUSED, unused, wrong))


def _with_multiple(loads: LoadRows, name: str, typed: Expr) -> Expr:
    """What was typed, with text such as 7H turned into its number if the type takes that."""
    rows = loads.table
    takes = loads.of_type(f"{name} may be a multiple of H", lambda kind: name in kind.takes_multiples)
    bare = substitute(call("LEFT", typed, call("LEN", typed) - 1), (" ", ""), ("*", ""), (_DECIMAL_MARK, "."))
    is_tried = (takes == 1) & (call("RIGHT", typed, 1) == "h")
    times = rows.add(f"{name}: times H", call("IF", is_tried, call("IF", typed == "h", "1", bare), "no"))
    # VALUE alone would also take a date, or a share in percent.
    unsigned = call("IF", call("LEFT", times, 1) == "-", call("MID", times, 2, 99), times)
    rest = substitute(unsigned, *((str(digit), "") for digit in range(10)))
    value = call("VALUE", substitute(times, (".", _DECIMAL_MARK))) * names.WALL_HEIGHT
    return rows.add(
        f"{name} as a number", call("IF", (rest == "") | (rest == "."), call("IFERROR", value, typed), typed)
    )


def _read_traffic(loads: LoadRows, typed: Expr) -> Expr:
    rows = loads.table
    answer = join(typed, "")
    is_yes, is_no = (call("OR", *(answer == word for word in words)) for words in (YES_WORDS, NO_WORDS))
    rows.add("traffic", call("IF", answer == "", loads.attribute("is_traffic"), call("IF", is_yes, 1, 0)))
    is_answer = call("OR", answer == "", is_yes, is_no)
    return rows.add("Traffic problem", call("IF", is_answer, "", "Traffic must be yes or no. "))


def _conflicts(load: Load) -> Expr | None:
    tests = [(rule.holds(load), rule.message) for rule in load.kind.rules]
    if load.kind.needs_height:
        height = number_or(names.WALL_HEIGHT, MAX_MAGNITUDE)
        tests.append((site.ABOVE_BASE.holds(load, height), site.ABOVE_BASE.message))
    if load.kind.is_singular:
        tests.append((site.OFF_THE_FACE.holds(load), site.OFF_THE_FACE.message))
    return join(*(call("IF", holds, "", f"{message}. ") for holds, message in tests)) if tests else None


def table_problem(loads: LoadRows, broken: str) -> Expr:
    """A message for an inserted row, or a load typed under the table, which would be left out unseen."""
    count = loads.table.count
    below = loads.side.table("The rows under the load table, which may hold notes", names.ROWS_BELOW_LOADS)
    below.add_values("number", range(1, below.count + 1))

    def cell(column: str) -> Expr:
        return call("INDEX", names.BELOW_LOAD_TABLE, below.here("number"), LOAD_COLUMNS.index(column) + 1)

    word = below.add("Type as typed", as_typed(cell("Type")))
    is_type = count_where(loads.of_types("word", lambda kind: kind.word) == word) > 0
    numbers = sum(call("IF", call("ISNUMBER", cell(name)), 1, 0) for name in LOAD_NUMBERS)
    below.add("is a load", call("IF", is_type | (numbers > 1), 1, 0))
    more = "use a full template, or " if loads.kinds[-1] == LOAD_TYPES else ""
    overflow = f"A load stands under the load table, which holds {count}. For more, {more}{WRITE_AGAIN}. "
    is_whole = call(
        "AND",
        call("ROWS", names.LOAD_TABLE) == count,
        call("COLUMNS", names.LOAD_TABLE) == len(LOAD_COLUMNS),
        call("ROWS", names.LOAD_AREA) == 1 + count + names.ROWS_BELOW_LOADS,
    )
    problem = call("IF", call("SUM", below.all("is a load")) > 0, overflow, "")
    return loads.side.add("Load table problem", call("IF", is_whole, problem, broken))
