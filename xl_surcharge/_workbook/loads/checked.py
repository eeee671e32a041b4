"""The inputs, checked. For as long as one is wrong, the wall's numbers are errors, and so is every result."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..._core import caltrans, ladbs, site, vehicles
from ..._core.diagram import step_count
from ..._core.elastic import WALL_WORDS
from ..._core.quantity import Quantity
from ..._core.rules import RULES
from ..._core.units import Constant, Dimension, Units
from ..._formulas.expression import Expr, call, join, sentence
from ..._tables.cells import either
from ..._tables.loads import LOAD_COLUMNS
from .. import names
from ..book import Book
from ..layout import Layout
from ..sheet import formula
from ..side import Columns, Side
from ..typed import WRITE_AGAIN, as_typed, number_problem
from ..watch import Watched
from .described import describe_loads, measure_loads
from .fingerprint import add_fingerprints, live_fingerprint
from .floor import Floor, add_floor, for_rules
from .reading import list_types, read_loads
from .rectangle import Method, Rectangle, add_rectangle, read_method
from .scenarios import leave_out_the_rest, read_scenarios
from .slots import Slot, list_slots
from .stored_searches import list_searches

CONSTANTS = tuple(
    value
    for module in (caltrans, ladbs, vehicles)
    for value in vars(module).values()
    if isinstance(value, Constant)
)
_REPLACES = ": a rectangle replaces the traffic loads, and the other loads add to it."
_BROKEN = (
    "Rows, columns or cells were inserted or deleted among the inputs. Undo that, and use the spare rows. "
)


class Checked(NamedTuple):
    """`rows` has a row for each row of the load table, and `types` one for each load type.

    `floor` is `rules_floor`, or the rectangle of an LADBS `method`. `searches` is a table, and with
    `fingerprint` it is empty unless the package stores what was searched for.
    """

    layout: Layout
    rows: Columns
    types: Columns
    slots: list[Slot]
    rules_word: Expr
    scenario: Expr
    rules_floor: Floor
    method: Method | None
    rectangle: Rectangle | None
    searches: Columns
    fingerprint: Expr

    @property
    def floor(self) -> Floor:
        return self.rectangle.floor if self.rectangle else self.rules_floor

    @property
    def inputs(self) -> list[Watched]:
        """All that a design pressure depends on."""
        cells = [names.WALL_HEIGHT, names.BOTTOM_INPUT, names.HS_INPUT, names.SECTION_INPUT]
        cells += [names.WALL_INPUT, names.RULES_INPUT, names.SCENARIO_INPUT]
        cells += [Expr(each.name) for each in names.LADBS_INPUTS if self.method]
        return [
            *map(Watched, cells),
            Watched(names.LOAD_TABLE, [*map(LOAD_COLUMNS.index, ("Name", "Source"))]),
        ]

    def any_cell(self, column: str) -> Expr:
        """The load table's cell in whichever row of `rows` is being written."""
        return call("INDEX", names.LOAD_TABLE, self.rows.here("number"), LOAD_COLUMNS.index(column) + 1)

    def of_row(self, index: int, own: Callable[[int], Expr], every_slot: Expr) -> Expr:
        """A filled row's value, from the cell of its own slot or from the range of all the slots' values."""
        return (
            call("INDEX", every_slot, self.rows.at("slot", index)) if self.layout.spare_slots else own(index)
        )

    @property
    def ends(self) -> list[Expr]:
        """The depth at which each load's pressure stops, or 0. None are listed if no row's type has one."""
        return [self.rows.at("ends_at", index) for index in range(self.rows.count) if "ends_at" in self.rows]

    def typed_cell(self, column: str, index: int) -> Expr:
        """A cell of the load table itself."""
        return self.rows.sheet.cell(
            self.rows.top + index, 2 + LOAD_COLUMNS.index(column.replace("traffic", "Traffic"))
        )


def check_inputs(book: Book, side: Side, layout: Layout, top: int) -> Checked:
    """`top` is the first row of the load table, with which the loads' working is level."""
    rows = side.table("Each load, as it is read", len(layout.row_types), top)
    side.skip_to(top + rows.count + names.ROWS_BELOW_LOADS)
    types = list_types(side, book.units)
    constants = _put_constants(book, side)
    rules_word = side.add("Rules as typed", as_typed(names.RULES_INPUT))
    values, settings = _read_settings(book.units, side, layout, rules_word)
    blank_method: Any = "caltrans"
    for word, rules in RULES.items():
        if rules.blank_method != RULES["none"].blank_method:
            blank_method = call("IF", rules_word == word, rules.blank_method, blank_method)
    loads = read_loads(rows, types, layout, book.units, side.add("What a blank Method means", blank_method))
    scenario, unknown = read_scenarios(side, rows)
    method, wrong_method = read_method(side, rules_word) if layout.has_ladbs_inputs else (None, Expr('""'))
    of_loads = side.add("First load with a problem", loads)
    inputs = join(_table_problem(side, rows.count), settings, unknown, wrong_method, of_loads)
    everything = call("IFERROR", call("IF", constants == "", inputs, constants), _BROKEN)
    book.name(names.PROBLEM, side.add("All problems", everything))
    for name, value in values.items():
        book.name(name, side.add(f"{name}, checked", call("IF", names.PROBLEM == "", value, call("NA"))))

    measure_loads(book.units, rows, types, layout)
    describe_loads(book, rows, types, layout)
    stores_results = bool(layout.searches)
    if stores_results:
        add_fingerprints(rows, layout)
    leave_out_the_rest(rows)

    rules_floor = add_floor(side, book.units)
    is_traffic = rows.here("traffic") == 1
    rectangle = method and add_rectangle(book, side, rows, method, rules_floor, is_traffic, "as it acts")
    floor = rectangle.floor if rectangle else rules_floor
    _name_rules_in_words(book, side, floor, method)
    now = live_fingerprint(rows, rows.all("acts"), floor) if stores_results else None
    return Checked(
        layout=layout,
        rows=rows,
        types=types,
        slots=list_slots(side, rows, layout),
        rules_word=rules_word,
        scenario=scenario,
        rules_floor=rules_floor,
        method=method,
        rectangle=rectangle,
        searches=list_searches(side, layout.searches),
        fingerprint=side.add("The inputs' fingerprint", now),
    )


def _put_constants(book: Book, side: Side) -> Expr:
    """Returns a message if one is no longer the published figure, which the pages still cite."""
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
        message = f"{constant.label}, beside Inputs, must stay {published:.15g}. "
        messages.append(table.put("problem", index, call("IF", is_kept, "", message)))
    return side.add("Constants' problems", join(*messages))


def _read_settings(
    units: Units, side: Side, layout: Layout, rules_word: Expr
) -> tuple[dict[str, Expr], Expr]:
    """The values by the names that they get once checked, and what is wrong with them."""
    problems: list[Expr] = []

    def read(cell: Expr, quantity: Quantity, label: str, default: Any = None) -> Expr:
        typed = side.add(f"{label} as typed", as_typed(cell))
        problems.append(side.add("Its problem", number_problem(typed, quantity, label)))
        return typed if default is None else call("IF", typed == "", default, typed)

    height = read(names.WALL_HEIGHT, site.HEIGHT, "Wall height")
    step = read(names.STEP_INPUT, site.STEP, "Depth step")
    bottom = read(names.BOTTOM_INPUT, site.BOTTOM, "Bottom depth", height)
    Hs = read(names.HS_INPUT, site.HS, "Depth of the minimum", units.constant(caltrans.MINIMUM_DEPTH))
    section = read(names.SECTION_INPUT, site.SECTION, "Section checked", 0)
    spacing = read(names.SPACING_INPUT, names.PILE_SPACING, "Pile spacing", 0)

    share = wall = side.add("Wall stiffness as typed", as_typed(names.WALL_INPUT))
    for word, fraction in WALL_WORDS.items():
        share = call("IF", wall == word, fraction, share)
    share = side.add("Wall stiffness as a number", share)
    is_share = call("IF", call("ISNUMBER", share), site.WALL.accepts(share), False)
    message = f"Wall stiffness must be {', '.join(WALL_WORDS)} or {site.WALL.allowed}. "
    problems.append(side.add("Its problem", call("IF", is_share, "", message)))

    terms = (f'{number}*({rules_word}="{word}")' for number, word in enumerate(RULES, 1))
    rules = side.add("Rules as a number", formula("+".join(terms)))
    problems.append(side.add("Its problem", call("IF", rules > 0, "", f"Rules must be {either(RULES)}. ")))

    alone = side.add("Settings' problems", join(*problems))
    shallow = call("IF", site.HS_RULE.holds(Hs, units), "", f"Depth of the minimum: {site.HS_RULE.message} ")
    message = (
        f"Depth step is too small for this depth: the table holds {layout.table_rows} rows. "
        f"Use a larger step, or {WRITE_AGAIN}. "
    )
    too_fine = call("IF", step_count(step, bottom) < layout.table_rows, "", message)
    together = join(side.add("Hs problem", shallow), side.add("Room for the depths", too_fine))
    values = {
        names.HEIGHT.text: height,
        names.STEP.text: step,
        names.BOTTOM.text: bottom,
        names.HS.text: Hs,
        names.SECTION.text: section,
        names.SPACING.text: spacing,
        names.WALL_SHARE.text: share,
        names.RULES_NUMBER.text: rules,
        names.STEP_COUNT.text: step_count(step, bottom),
    }
    return values, call("IF", alone == "", together, alone)


def _name_rules_in_words(book: Book, side: Side, floor: Floor, method: Method | None) -> None:
    label = side.add("The floor's name", for_rules(lambda rules: rules.floor.label if rules.floor else ""))
    table = side.table("The rules, in words", len(RULES))
    texts = table.add_values("text", [each.description for each in RULES.values()])
    description = call("INDEX", texts, names.RULES_NUMBER)
    if method:
        label = call("IF", method.fluid > 0, "Traffic pressure", label)
        description = call("IF", method.fluid > 0, join(method.name, _REPLACES), description)
    to_Hs = sentence(" down to Hs = {}.", book.as_given(names.HS, Dimension.LENGTH))
    reach = call("IF", floor.depth == names.HS, to_Hs, " at every depth.")
    line = join(label, ": ", book.as_given(floor.pressure, Dimension.PRESSURE), reach)
    line = call("IF", label == "", "No minimum applies.", line)
    book.name(names.FLOOR_LINE, side.add("The floor, in words", line))
    book.name(names.RULES_LINE, side.add("The rules, in words", description))


def _table_problem(side: Side, count: int) -> Expr:
    """An inserted row, or a load typed under the table, would otherwise be left out unseen."""
    is_whole = call(
        "AND",
        call("ROWS", names.LOAD_TABLE) == count,
        call("COLUMNS", names.LOAD_TABLE) == len(LOAD_COLUMNS),
        call("ROWS", names.LOAD_AREA) == 1 + count + names.ROWS_BELOW_LOADS,
    )
    message = f"The load table holds {count} loads. For more, {WRITE_AGAIN}. "
    overflow = call("IF", call("COUNTA", names.BELOW_LOAD_TABLE) > 0, message, "")
    return side.add("Load table problem", call("IF", is_whole, overflow, _BROKEN))
