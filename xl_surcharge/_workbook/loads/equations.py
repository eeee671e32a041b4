"""The types' equations as columns: each load's pressure, or its force, in every row of a table of depths.

An equation is traced from the core. Its steps that are the same in every row stand once, beside the load.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value, at_most
from ..._core.loads import LoadType, Place, contribution
from ..._core.units import Units
from ..._formulas.expression import Binding, Expr, call, literal
from ..._formulas.steps import Steps
from ..._formulas.template import filled, placeholders
from .. import names
from ..side import Columns
from .choice import Kinds, choice, length, load_of, placeholder, type_number
from .rows import LoadRows, add_choice

# In characters. A formula as short as this holds its own z.
_SHORT = 500


class Equation(NamedTuple):
    """A load type's formula, and the steps that are worked out `ahead` of it in cells of their own.

    `ahead` has a list for each stage of `traced`. The first step of stage 0 is the placeholder {stage0_0}.
    """

    ahead: list[list[Expr]]
    result: Expr


@cache
def traced(kind: LoadType, what: str, units: Units, varying: tuple[str, ...]) -> Equation:
    """A type's pressure or force as a formula, with its steps sorted by how often they change.

    Those of stage 0 depend on none of `varying`, those of stage 1 on the first, and so on.
    """
    steps = Steps()

    def cell(name: str) -> Expr:
        return Expr(placeholder(name).text, show_step=steps.record)

    load = load_of(kind, cell)
    at = Place(cell("z"), cell("H"), cell("y"), units)
    result = literal(kind.pressure(load, at) if what == "pressure" else kind.force(load, at))
    needed = steps.leading_to([result])
    stages = {name: stage for stage, name in enumerate(varying, 1)}
    for key, step in needed.items():
        stages[key] = max(stages.get(name, 0) for name in placeholders(step.formula))
    ahead: list[dict[str, Expr]] = [{} for _ in varying]

    def written(formula: Expr, stage: int) -> Expr:
        texts = {}
        for key in filter(needed.__contains__, placeholders(formula)):
            step = written(needed[key].formula, stages[key])
            if stages[key] == stage:
                texts[key] = step.text if step.binding is Binding.ATOM else f"({step})"
            else:
                cells = ahead[stages[key]]
                cells.setdefault(key, step)
                texts[key] = placeholder(f"stage{stages[key]}_{list(cells).index(key)}").text
        return filled(formula, texts)

    result = written(result, len(varying))
    return Equation([list(cells.values()) for cells in ahead], result)


def steps_ahead(
    kinds: Kinds, equation: Callable[[LoadType], Equation], stage: int
) -> dict[str, dict[int, Expr]]:
    """The types' steps of one stage, by the name of their placeholder and the number of the type."""
    found: dict[str, dict[int, Expr]] = {}
    for kind in kinds:
        for place, step in enumerate(equation(kind).ahead[stage]):
            found.setdefault(f"stage{stage}_{place}", {})[type_number(kind)] = step
    return found


def add_cells(table: Columns, label: str, templates: Sequence[Expr], cell: Callable[[str], Any]) -> Expr:
    """Write all but the last of a `choice` as columns, and return that one's formula."""
    earlier = None
    for part, template in enumerate(templates, 1):
        cells = {name: earlier if name == "earlier" else cell(name) for name in set(placeholders(template))}
        formula = filled(template, cells)
        if part < len(templates):
            earlier = table.add(f"{label}, part {part}", formula)
    return formula


class Placed:
    """The loads at one section, ready to be worked out at any depths.

    `changes` replace the loads' own cells, such as Depth, "type number" or "Factor × wall". With `only`,
    other types give what `otherwise` does for the load.
    """

    def __init__(
        self,
        loads: LoadRows,
        title: str,
        section: Value = names.SECTION,
        *,
        what: str = "pressure",
        varying: tuple[str, ...] = ("z",),
        changes: Mapping[str, Value] = {},
        only: Callable[[LoadType], bool] = bool,
    ) -> None:
        self._loads = loads
        self._title = title
        self._what = what
        self._varying = varying
        self._only = only
        rows = loads.table
        self._own: set[str] = set()
        for name, value in changes.items():
            self._add(name, value)
        self._add("H", names.HEIGHT - self._here("Depth"))
        if "y" not in varying:
            self._add("y", self._here("Y") - section)
        kinds = tuple(filter(only, loads.all_kinds))
        for name, formulas in steps_ahead(kinds, self.equation, 0).items():
            add_choice(rows, f"{name}, {title}", self._here("type number"), formulas, 0, self._here)
            self._own.add(name)

    def _add(self, name: str, value: Expr) -> None:
        self._loads.table.add(f"{name}, {self._title}", value)
        self._own.add(name)

    def _label(self, name: str) -> str:
        return f"{name}, {self._title}" if name in self._own else name

    def _here(self, name: str) -> Expr:
        return self._loads.table.here(self._label(name))

    def cell(self, name: str, load: int, own: Mapping[str, Value] = {}) -> Value:
        """What a placeholder stands for in one load's formulas. Those in `own` differ from row to row."""
        if name in own:
            return own[name]
        return self._loads.table.at(self._label("type number" if name == "number" else name), load)

    def equation(self, kind: LoadType) -> Equation:
        return traced(kind, self._what, self._loads.units, self._varying)

    def kinds(self, load: int) -> Kinds:
        return tuple(filter(self._only, self._loads.kinds[load]))

    def result_cells(self, load: int) -> list[Expr]:
        return _result_cells(self.kinds(load), self._what, self._loads.units, self._varying)

    def add_to(self, table: Columns, otherwise: Callable[[int], Value] | None = None) -> Expr:
        """A column for each load, with its Factor and the wall's share, at the table's depths h.

        Returns them side by side. A force runs from the load's own level, and its tension counts.
        """
        h = table.here("h")
        labels = [self.label_in_table(load) for load in range(self._loads.table.count)]
        for label in labels:
            table.reserve(label)
        for load, label in enumerate(labels):
            level, weight = (self.cell(name, load) for name in ("Depth", "Factor × wall"))
            templates = self.result_cells(load)
            z = np.maximum(h - level, 0)
            if sum(map(length, templates)) > _SHORT:
                z = table.add(f"z, {label}", z)
            value = add_cells(table, label, templates, partial(self.cell, load=load, own={"z": z}))
            if self._what == "pressure":
                value = call("IF", at_most(level, h), contribution(value, weight, 1), 0)
            else:
                value = weight * value
            table.fill(label, literal(value + (otherwise(load) if otherwise else 0)))
        return table.across(labels[0], labels[-1])

    def label_in_table(self, load: int) -> str:
        return f"load {load + 1}, {self._title}"


@cache
def _result_cells(kinds: Kinds, what: str, units: Units, varying: tuple[str, ...]) -> list[Expr]:
    return choice({type_number(kind): traced(kind, what, units, varying).result for kind in kinds}, 0)
