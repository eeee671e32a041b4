"""The wall's settings as the sheets read them, and what is wrong with them."""

from typing import Any, NamedTuple

import numpy as np

from ..._core import caltrans, ladbs, site, vehicles
from ..._core.diagram import step_count
from ..._core.elastic import WALL_WORDS
from ..._core.job import USUAL_STEP
from ..._core.quantity import Quantity
from ..._core.rectangle import SUPPORTS
from ..._core.rules import RULES
from ..._core.scenarios import WORST
from ..._core.units import Constant, Units
from ..._formulas.expression import Expr, call, join
from ..._tables.cells import either
from .. import names
from ..book import Book
from ..side import Side
from ..typed import as_typed, number_problem, read_inputs

CONSTANTS = tuple(
    value
    for module in (caltrans, ladbs, vehicles)
    for value in vars(module).values()
    if isinstance(value, Constant)
)


class LadbsMethod(NamedTuple):
    """LADBS Method A or B. `fluid` is the equivalent fluid pressure or K·γ, and 0 if neither is asked for."""

    fluid: Expr
    name: Expr
    # The inputs that make up `fluid`, in words.
    product: Expr


class WallSettings(NamedTuple):
    """The wall's settings as read. `values` go by the names that they get once every input is right."""

    values: dict[str, Any]
    problem: Expr
    rules_word: Expr
    # A number, or the word that asks for the worst.
    section: Expr
    method: LadbsMethod


def put_constants(book: Book, side: Side) -> Expr:
    """Name the agencies' constants. Returns a message if one is no longer the published figure."""
    table = side.table("The agencies' constants", len(CONSTANTS))
    units = Units(book.units.word)
    table.add_values("name", [constant.name for constant in CONSTANTS])
    table.add_values("value", [units.constant(constant) for constant in CONSTANTS])
    table.add_values("unit", [units.label(constant.dimension) for constant in CONSTANTS])
    table.add_values("clause", [constant.clause for constant in CONSTANTS])
    table.reserve("problem")
    messages = []
    for index, constant in enumerate(CONSTANTS):
        cell = book.name(constant.name, table.at("value", index))
        published = units.constant(constant)
        is_kept = call("IFERROR", abs(cell / published - 1) < 1e-9, False)
        message = f"{constant.label}, beside Working, must stay {published:.15g}. "
        messages.append(table.put("problem", index, call("IF", is_kept, "", message)))
    return side.add("Constants' problems", join(*messages))


def read_settings(side: Side, units: Units, table_rows: int) -> WallSettings:
    problems: list[Expr] = []

    def require(holds: Any, message: str) -> None:
        problems.append(side.add("Its problem", call("IF", holds, "", message)))

    def read(cell: Expr, quantity: Quantity, label: str, default: Any = None) -> Expr:
        typed = side.add(f"{label} as typed", as_typed(cell))
        problems.append(
            side.add("Its problem", number_problem(typed, quantity, label, required=default is None))
        )
        return typed if default is None else call("IF", typed == "", default, typed)

    height = read(names.WALL_HEIGHT, site.HEIGHT, "Wall height")
    step = read(names.STEP_INPUT, site.STEP, "Depth step", USUAL_STEP[units.word])
    bottom = read(names.BOTTOM_INPUT, site.BOTTOM, "Bottom depth", height)
    Hs = read(names.HS_INPUT, site.HS, "Depth of the minimum", units.constant(caltrans.MINIMUM_DEPTH))
    require(
        site.HS_RULE.holds(call("IF", call("ISNUMBER", Hs), Hs, 1e9), units),
        f"Depth of the minimum: {site.HS_RULE.message} ",
    )
    spacing = read(names.SPACING_INPUT, names.PILE_SPACING, "Pile spacing", 0)

    typed = side.add("Section as typed", as_typed(names.SECTION_INPUT))
    section = side.add("Section asked for", call("IF", typed == "", WORST, typed))
    is_place = number_problem(section, site.SECTION, "") == ""
    require((section == WORST) | is_place, f"Section must be {WORST} or a number. ")

    share = wall = side.add("Wall stiffness as typed", as_typed(names.WALL_INPUT))
    for word, fraction in WALL_WORDS.items():
        share = call("IF", wall == word, fraction, share)
    share = side.add("Wall stiffness as a number", share)
    is_share = call("IF", call("ISNUMBER", share), site.WALL.accepts(share), False)
    require(is_share, f"Wall stiffness must be {', '.join(WALL_WORDS)} or {site.WALL.allowed}. ")

    rules_word = side.add("Rules as typed", as_typed(names.RULES_INPUT))
    terms = (call("IF", rules_word == word, number, 0) for number, word in enumerate(RULES, 1))
    rules = side.add("Rules as a number", sum(terms))
    require(rules > 0, f"Rules must be {either(RULES)}. ")
    method = _read_method(side, rules_word, problems)

    step = _adapted_step(step, bottom, table_rows)
    values = {
        names.HEIGHT.text: height,
        names.STEP.text: step,
        names.BOTTOM.text: bottom,
        names.HS.text: Hs,
        names.SPACING.text: spacing,
        names.WALL_SHARE.text: share,
        names.RULES_NUMBER.text: rules,
        names.STEP_COUNT.text: step_count(names.STEP, names.BOTTOM),
    }
    return WallSettings(values, side.add("Settings' problems", join(*problems)), rules_word, section, method)


def _adapted_step(step: Any, bottom: Any, table_rows: int) -> Any:
    """The least multiple of the step with which so many rows reach the bottom."""
    return step * -np.floor(-step_count(step, bottom) / (table_rows - 1))


def _read_method(side: Side, rules_word: Expr, problems: list[Expr]) -> LadbsMethod:
    (efp, K, gamma), alone = read_inputs(names.LADBS_INPUTS, side)
    has_b = join(K, gamma) != ""
    is_ladbs = call("OR", *(rules_word == word for word in SUPPORTS))
    faults = (
        (
            (efp != "") & has_b,
            "Give the fluid pressure for Method A, or K and γ for Method B, but not both. ",
        ),
        (has_b & ((K == "") | (gamma == "")), "LADBS Method B needs both K and γ. "),
        (
            (join(efp, K, gamma) != "") & ~is_ladbs,
            f"Methods A and B need the Rules {' or '.join(SUPPORTS)}. ",
        ),
    )
    problems += [alone, *(side.add("LADBS problem", call("IF", holds, text, "")) for holds, text in faults)]
    fluid = call("IFERROR", call("IF", has_b, K * gamma, call("IF", efp == "", 0, efp)), 0)
    return LadbsMethod(
        side.add("Equivalent fluid pressure, or K × γ", fluid),
        side.add("The method", call("IF", has_b, "LADBS Method B", "LADBS Method A")),
        side.add("What multiplies the height", call("IF", has_b, join(K, " × ", gamma), join(efp, ""))),
    )
