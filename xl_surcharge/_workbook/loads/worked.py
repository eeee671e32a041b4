"""The one way from the inputs to the results. The pages only show what is worked out here.

checked inputs → the section → a grid of pressures, a row to a depth and a column to a load → results
"""

from collections.abc import Callable

from ..._core.algebra import Value, at_most
from ..._core.scenarios import ENVELOPE, WORST, ranked
from ..._core.text import holds
from ..._formulas.expression import Expr, call, join
from ..._tables.loads import LOAD_COLUMNS
from .. import names
from ..book import Book
from ..layout import Layout
from ..side import Columns, Side, above
from ..watch import Watched
from .checked import check_inputs
from .described import describe_loads
from .equations import Placed
from .grid import add_grid
from .peak import find_peak
from .rules import Cases, add_rectangle, add_traffic_distance, chosen_floor
from .scenarios import EVERY_ROW
from .sections import search_sections


class Worked:
    """A package's working. `rows` has a row for each row of the load table."""

    def __init__(self, book: Book, side: Side, layout: Layout) -> None:
        self.book = book
        self.side = side
        self.layout = layout
        self.loads, self.settings, self.scenarios = check_inputs(book, side, layout)
        self.is_envelope = self.scenarios.is_envelope
        self.rows = rows = self.loads.table
        wall = call("IF", self.loads.attribute("is_elastic"), names.WALL_SHARE, 1)
        rows.add("Factor × wall", rows.here("Factor") * wall)

        self.least_floor = chosen_floor(side, book.units, self.settings.method)
        table = self.scenarios.table
        distance = add_traffic_distance(table, self.loads, self.scenarios.acts)
        floor = add_rectangle(table, book.units, self.settings.method, self.least_floor, distance)
        self.by_scenario = Cases(table, self.loads, floor, self.scenarios.acts)
        self.search = (
            search_sections(self.loads, self.by_scenario, self.is_envelope, layout)
            if layout.searches_sections
            else None
        )
        section = call(
            "IF",
            self.settings.section == WORST,
            self.search.section if self.search else 0,
            self.settings.section,
        )
        book.name(
            names.SECTION, side.add("The section used", call("IF", names.PROBLEM == "", section, call("NA")))
        )

        self.grid, self.parts, self.steps, self.is_rough = add_grid(self.loads, layout.grid_rows)
        # No depth of the grid is one at which two pressures meet, and which loads act is not known yet.
        self.on_grid = Placed(self.loads, "on the grid", changes={"follows_on": Expr("FALSE")})
        self.grid_pressures = self.on_grid.add_to(self.grid)
        self._choose_scenario()
        self.placed = Placed(self.loads, "at the section")
        self._sum_up()
        self.peak = find_peak(side, self.grid, self.add_design)
        describe_loads(book, self.loads)

    @property
    def inputs(self) -> list[Watched]:
        """All that a design pressure depends on."""
        cells = [names.WALL_HEIGHT, names.BOTTOM_INPUT, names.HS_INPUT, names.SECTION_INPUT]
        cells += [names.WALL_INPUT, names.RULES_INPUT, names.SCENARIO_INPUT]
        cells += [Expr(each.name) for each in names.LADBS_INPUTS]
        words = [LOAD_COLUMNS.index(column) for column in ("Name", "Source")]
        return [*map(Watched, cells), Watched(names.LOAD_TABLE, words)]

    def _choose_scenario(self) -> None:
        """Adds each scenario's results to their table, and settles on the greatest that is asked for."""
        grid = self.grid
        rows = self.rows
        table = self.scenarios.table
        results: dict[str, list[Expr]] = {"force": [], "moment": [], "peak": []}
        for case in range(table.count):
            floor = self.by_scenario.floor_in(case).at(grid.here("h"))
            design = self.by_scenario.design(case, self.grid_pressures, floor)
            grid.add(f"scenario {case}", call("IF", table.at("key", case) == "", 0, design))
            pressures = grid.all(f"scenario {case}")
            results["force"].append(call("SUMPRODUCT", pressures, grid.all("weight")))
            results["moment"].append(call("SUMPRODUCT", pressures, grid.all("lever")))
            results["peak"].append(
                call("SUMPRODUCT", call("MAX", pressures * grid.all("is above the bottom")))
            )
        for label, values in results.items():
            table.add_values(label, values)
        table.add(
            "in the running",
            call("IF", table.here("is asked for") == 1, call("ROUND", table.here("force"), 6), -1),
        )
        running = table.all("in the running")
        greatest = self.side.add("Row of the greatest", call("MATCH", call("MAX", running), running, 0))
        self.scenario_row = self.side.add(
            "Row of the scenario used", call("IF", self.is_envelope, 1, greatest)
        )
        name = call("IF", self.is_envelope, ENVELOPE, self.of_scenario("name"))
        self.book.name(names.SCENARIO_USED, self.side.add("The scenario used", name))
        is_used = call("IF", table.here("number") == greatest, 1, 0)
        table.add("is designed for", call("IF", self.is_envelope, table.here("is asked for"), is_used))

        # A page that cannot show an envelope shows its greatest scenario, and its title says so.
        self.one_scenario = greatest
        rows.add("acts in one scenario", self.acts_in(greatest))
        told = join(': "', call("LEFT", call("INDEX", table.all("name"), greatest), 20), '" alone')
        self.if_one_scenario = self.side.add("What such a title adds", call("IF", self.is_envelope, told, ""))

        acts = rows.add("acts", self.acts_in(self.scenario_row))
        rows.add_running("acting so far", acts, Expr("{last}") + acts)
        self.acting_count = self.side.add("Loads that act", rows.last("acting so far"))
        rows.fill("follows_on", self._follows_on())
        self.floor = self.least_floor._replace(pressure=self.side.add("Its floor", self.of_scenario("floor")))
        used = self.side.table("The loads' shares in the scenario used", 1)
        self.used = Cases(used, self.loads, self.floor, lambda load: rows.at("acts", load))

    def _follows_on(self) -> Expr:
        """Whether a load starts where another ends. In an envelope the two must share a scenario."""
        rows = self.rows
        meets = at_most(abs(rows.all("To") - rows.here("Depth")), 0) * (rows.all("To") > 0) * rows.all("acts")
        own, others = rows.here("scenarios"), rows.all("scenarios")
        first = call("LEFT", own, call("IFERROR", call("FIND", EVERY_ROW, own, 2), 1))
        is_beside = holds(others, first) + holds(own, others) + ~self.is_envelope
        return call("IF", rows.here("Depth") > 0, call("SUMPRODUCT", meets * is_beside) > 0, False)

    def acts_in(self, scenario_row: Value) -> Expr:
        """A formula for any row of `rows`: 1 if its load acts in that scenario, and otherwise 0."""
        first, last = (f"load {load} acts" for load in (1, self.rows.count))
        return call("INDEX", self.scenarios.table.block(first, last), scenario_row, self.rows.here("number"))

    def of_scenario(self, label: str) -> Expr:
        """A column of the table of scenarios, for the one that is used."""
        return call("INDEX", self.scenarios.table.all(label), self.scenario_row)

    def acting(self, place: Value) -> Expr:
        """The row of the load that is so far down among those that act. There must be one."""
        return call("MATCH", place, self.rows.all("acting so far"), 0)

    @property
    def has_traffic(self) -> Value:
        return call("SUMPRODUCT", self.rows.all("acts"), self.rows.all("traffic")) > 0

    def _sum_up(self) -> None:
        grid = self.grid
        side = self.side
        h = grid.here("h")
        floor = self.floor.at(h)
        grid.leave_gap()
        grid.add("design", self._or_greatest(grid, self.used.design(0, self.grid_pressures, floor)))
        grid.add("sum", call("SUMPRODUCT", self.grid_pressures, self.used.shares(0)[2]))
        short = grid.add("short of the floor", floor - self.used.under_floor(0, self.grid_pressures))
        crossing = above(h) + (h - above(h)) * above(short) / (above(short) - short)
        edge = call("IF", (short > 0) == (above(short) > 0), call("IF", short > 0, h, ""), crossing)
        grid.add_running(
            "the floor governs at", call("IF", short > 0, 0, ""), call("IF", h < names.BOTTOM, edge, "")
        )

        def summed(pressures: str, weights: str) -> Expr:
            return call("SUMPRODUCT", grid.all(pressures), grid.all(weights))

        forces = (summed(self.on_grid.label_in_table(load), "weight") for load in range(self.rows.count))
        self.rows.add_values("own force", list(forces))
        self.book.name(names.LOADS_FORCE, side.add("The loads' force", summed("sum", "weight")))
        self.force = summed("design", "weight")
        self.top_moment = side.add("The design force's moment about the top", summed("design", "weight × h"))
        self.base_moment = summed("design", "lever")
        self.force_above_base = side.add(
            "The design force above the base", summed("design", "weight above the base")
        )

    def add_design(self, table: Columns) -> Expr:
        """Adds each load's pressure and the column design to a table of depths h. Returns the former."""
        pressures = self.placed.add_to(table)
        h = table.here("h")
        cases = self.by_scenario
        self._if_enveloped(
            table, "scenario", lambda case: cases.design(case, pressures, cases.floor_in(case).at(h))
        )
        table.add("design", self._or_greatest(table, self.used.design(0, pressures, self.floor.at(h))))
        return pressures

    def _if_enveloped(self, table: Columns, label: str, value: Callable[[int], Value]) -> None:
        """Adds a column for each scenario, which is -1 unless an envelope takes it in."""
        scenarios = self.scenarios.table
        for case in range(1, scenarios.count):
            counts = self.is_envelope & (scenarios.at("is asked for", case) == 1)
            table.add(f"{label} {case}", call("IF", counts, value(case), -1))

    def across_scenarios(self, table: Columns, label: str) -> Expr:
        return table.across(f"{label} 1", f"{label} {self.layout.scenarios}")

    def _or_greatest(self, table: Columns, design: Value) -> Value:
        if not self.layout.scenarios:
            return design
        return call("IF", self.is_envelope, call("MAX", self.across_scenarios(table, "scenario")), design)

    def add_governing(self, table: Columns, pressures: Expr) -> None:
        """After `add_design`: the row of an envelope's governing scenario, its sum and its shortfall."""
        cases = self.by_scenario
        h = table.here("h")
        of_each: dict[str, Callable[[int], Value]] = {
            "sum": lambda case: call("SUMPRODUCT", pressures, cases.shares(case)[2]),
            "shortfall": lambda case: cases.floor_in(case).at(h) - cases.under_floor(case, pressures),
            "rank": lambda case: ranked(table.here(f"scenario {case}"), table.here(f"sum {case}")),
        }
        for label, value in of_each.items():
            self._if_enveloped(table, label, value)
        ranks = self.across_scenarios(table, "rank")
        row = table.add("governing", 1 + call("MATCH", call("MAX", ranks), ranks, 0))
        for label in ("sum", "shortfall"):
            table.add(label, call("INDEX", self.across_scenarios(table, label), row - 1))

    def design_at(self, other: Columns) -> Expr:
        """Adds the design pressure to another sheet's table of depths h. Here its formulas can be shared."""
        table = self.side.table(f"The pressures at the depths of {other.sheet.worksheet.title}", other.count)
        table.add_values("h", [other.at("h", row) for row in range(other.count)])
        self.add_design(table)
        other.add_values("design", [table.at("design", row) for row in range(other.count)])
        return other.here("design")
