"""The rules as cells. Each turns the loads' pressures into a design pressure by the same two sums.

design = the loads that add outright + the greater of the floor and the loads that it is a minimum for
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..._core import ladbs
from ..._core.algebra import Value, at_most
from ..._core.rules import RULES, Rules
from ..._core.units import Units
from ..._formulas.expression import Expr, call, literal
from .. import names
from ..side import Columns, Side
from .rows import LoadRows
from .settings import LadbsMethod

NO_END = 1e15


class Floor(NamedTuple):
    """The least design pressure, and the depth at which it ends.

    The other three are 1 or 0: whether it is a minimum for traffic, and for other surcharges, and whether it
    replaces traffic.
    """

    pressure: Value
    depth: Value
    under_traffic: Value
    under_others: Value
    replaces: Value

    def at(self, h: Value) -> Expr:
        return call("IF", at_most(h, self.depth), self.pressure, 0)


def floor_of(rules: Rules, units: Units) -> Floor:
    return Floor(
        units.constant(rules.floor) if rules.floor else 0,
        names.HS if rules.floor_ends_at_Hs else NO_END,
        int(rules.puts_floor_under(True)),
        int(rules.puts_floor_under(False)),
        int(rules.replaces(True)),
    )


def for_rules(value: Callable[[Rules], Value]) -> Expr:
    """The value under the package's rules."""
    return call("CHOOSE", names.RULES_NUMBER, *map(value, RULES.values()))


def chosen_floor(side: Side, units: Units, method: LadbsMethod) -> Floor:
    """The floor of the package's rules. Under LADBS Method A or B it is the least that the rectangle is."""
    fields = zip(*(floor_of(rules, units) for rules in RULES.values()), strict=True)
    floor = Floor(*(call("CHOOSE", names.RULES_NUMBER, *values) for values in fields))
    floor = floor._replace(
        under_traffic=call("IF", method.fluid > 0, 0, floor.under_traffic),
        replaces=call("IF", method.fluid > 0, 1, floor.replaces),
    )
    return Floor(*(side.add(f"The floor: {label}", value) for label, value in floor._asdict().items()))


class Cases:
    """A table of ways to sum the loads: in each scenario, say, or by each agency's rules.

    `floor` and each load's `share` are formulas for any one of its rows. A share of 0 leaves a load out.
    """

    def __init__(self, table: Columns, loads: LoadRows, floor: Floor, share: Callable[[int], Value]) -> None:
        self.table = table
        self.floor = floor
        self._loads = loads
        self._share = share
        loads.attribute("is_surcharge")

    def floor_in(self, case: int) -> Floor:
        return Floor(
            *(self.table.of_row(each, case) if isinstance(each, Expr) else each for each in self.floor)
        )

    def shares(self, case: int, loads: Sequence[int] | None = None) -> tuple[Expr, Expr, Expr]:
        """For so many loads, side by side: how much each adds outright, to the floor's sum, and in all."""
        table = self.table
        rows = self._loads.table
        loads = range(rows.count) if loads is None else loads
        # Those of some of the loads stand again, so that they too are side by side.
        of = "" if len(loads) == rows.count else f" ({len(loads)} from {loads[0] + 1})"
        labels = [
            [f"{part}, load {load + 1}{of}" for load in loads] for part in ("outright", "under", "share")
        ]
        if labels[0][0] not in table:
            outright, under, share = labels
            for label, load in zip(share, loads, strict=True):
                table.add(label, literal(self._share(load)))
            for label, whole, load in zip(under, share, loads, strict=True):
                is_under = call(
                    "IF", rows.at("traffic", load), self.floor.under_traffic, self.floor.under_others
                )
                table.add(label, table.here(whole) * rows.at("is_surcharge", load) * is_under)
            for label, part, whole, load in zip(outright, under, share, loads, strict=True):
                is_kept = 1 - self.floor.replaces * rows.at("traffic", load)
                table.add(label, table.here(whole) * is_kept - table.here(part))
        first, second, third = (table.across(each[0], each[-1], case) for each in labels)
        return first, second, third

    def under_floor(self, case: int, pressures: Expr) -> Expr:
        """The sum that the floor is a minimum for, from the `pressures` of all the loads side by side."""
        return call("SUMPRODUCT", pressures, self.shares(case)[1])

    def design(self, case: int, pressures: Expr, floor: Value) -> Value:
        outright = call("SUMPRODUCT", pressures, self.shares(case)[0])
        return outright + call("MAX", floor, self.under_floor(case, pressures))


def add_traffic_distance(table: Columns, loads: LoadRows, acts: Callable[[int], Expr]) -> Expr:
    """Adds each case's distance to the nearest traffic that acts. With none it is 0, the safe side."""
    rows = loads.table
    labels = [f"traffic at, load {load + 1}" for load in range(rows.count)]
    for load, label in enumerate(labels):
        table.add(label, call("IF", acts(load) * rows.at("traffic", load) > 0, rows.at("near", load), ""))
    return table.add("distance to traffic", call("MIN", table.across(labels[0], labels[-1])))


def add_rectangle(table: Columns, units: Units, method: LadbsMethod, least: Floor, distance: Value) -> Floor:
    """The floor in each row of a table of cases: the rules' own, or the rectangle of Method A or B."""
    height = table.add("equivalent height", ladbs.equivalent_height(names.HEIGHT, distance, units))
    rectangle = ladbs.rectangle(method.fluid * height, least.pressure, names.HEIGHT, distance)
    return least._replace(
        pressure=table.add("floor", call("IF", method.fluid > 0, rectangle, least.pressure))
    )
