"""The cells that a working needs for its pressure, force or moment at a column of depths."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value, at_most
from ..._core.loads import LoadType, Place
from ..._core.units import Units
from ..._formulas.expression import Expr, call, literal
from ..._formulas.steps import Step, Steps, folded
from ..._formulas.template import filled, placeholders
from .by_type import LONG, SHORT, Kinds, Shelf, length, load_of

SYMBOLS = {"pressure": "σ", "force": "P", "moment": "M"}
# In characters: what a result's cell adds around the type's own formula, and the longest step of an array.
_WRAPPING = 100
_LONGEST_STEP = 900
_EACH_ROW = "row_"


class Task(NamedTuple):
    """`what` is pressure, force or moment. With `in_arrays`, its formulas are long and few."""

    what: str
    units: Units
    in_arrays: bool
    along_wall: bool
    each_step: bool


class Plan(NamedTuple):
    """Cells that a load needs once, columns that it needs at each depth, and its result."""

    once: dict[str, Step]
    columns: dict[str, Step]
    result: Expr


def depth_in_load(h: Value, level: Value) -> Value:
    return np.maximum(h - level, 0)


@cache
def plan_for(kinds: Kinds, task: Task) -> Plan:
    room = LONG if task.in_arrays else SHORT
    once = Shelf(f"{task.what}_{'along_' * task.along_wall}", room)
    columns = Shelf("step_", room)
    results = {}
    for kind in kinds:
        *steps, (_, result) = _steps_of(kind, task).items()
        places: dict[str, Expr] = {}
        for key, step in steps:
            shelf = columns if key.startswith(_EACH_ROW) else once
            places[key] = shelf.place(kind, step._replace(formula=filled(step.formula, places)))
        results[kind] = result._replace(formula=filled(result.formula, places))
    value = columns.result(results, 0, _WRAPPING)
    if task.what == "pressure":
        # Above a load's level z is 0, where its force is 0 but its pressure may not be.
        value = call("IF", at_most(Expr("{Depth}"), Expr("{h}")), value, 0)
    return Plan(once.cells(), columns.cells(), Expr("{weight}") * value)


@cache
def _steps_of(kind: LoadType, task: Task) -> dict[str, Step]:
    """The type's steps and then its result. Unless each step is asked for, they are as few as fit."""
    is_thrust = task.what != "pressure"
    steps, results = _trace(kind, is_thrust, task.units, task.along_wall)
    result = results[task.what]
    renamed: dict[str, str] = {}
    found: dict[str, Step] = {}
    for key, step in steps.leading_to([result]).items():
        formula = filled(step.formula, renamed)
        if any(name in ("h", "section") or name.startswith(_EACH_ROW) for name in placeholders(formula)):
            renamed[key] = f"{{{_EACH_ROW}{key}}}"
            key = _EACH_ROW + key
        found[key] = step._replace(formula=formula)
    found[_EACH_ROW] = Step(SYMBOLS[task.what], filled(result, renamed))

    def may_fold(key: str, user: str) -> bool:
        if not key.startswith(_EACH_ROW):
            return not (user.startswith(_EACH_ROW) and (task.in_arrays or task.each_step))
        if found[key].label in ("z", "y"):
            return not task.in_arrays
        return not task.each_step

    longest = _LONGEST_STEP if task.in_arrays else SHORT - _WRAPPING - 30
    return folded(found, may_fold, lambda formula: length(formula) <= longest)


@cache
def _trace(kind: LoadType, is_thrust: bool, units: Units, along_wall: bool) -> tuple[Steps, dict[str, Expr]]:
    steps = Steps()

    def cell(name: str) -> Expr:
        return Expr(f"{{{name}}}", show_step=steps.record)

    load = load_of(kind, cell)
    z = depth_in_load(cell("h"), load.Depth)
    if is_thrust and "Nu" in kind.columns and not along_wall:
        z = np.minimum(np.maximum(cell("h") - load.Depth, cell("top")), cell("end"))
    z = steps.record("z", z)
    y = steps.record("y", load.Y - cell("section")) if along_wall else cell("y")
    at = Place(z, cell("H"), y, units)
    if not is_thrust:
        return steps, {"pressure": literal(kind.pressure(load, at))}
    force, moment = kind.thrust(load, at)
    return steps, {"force": literal(force), "moment": literal(moment + load.Depth * force)}
