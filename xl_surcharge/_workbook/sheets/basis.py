"""The inputs in words: what was assumed, every load, and each scenario's results."""

from ..._core.loads import METHODS
from ..._core.rules import RULES
from ..._core.scenarios import WORST
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import names
from ..flow import LETTERS, MOST_LINES, Flow
from ..loads.rules import for_rules
from ..loads.worked import Worked
from ..soil.layout import HAS_SOIL
from .title_block import NOTES_LETTERS, NOTES_LINES

_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD
_MOST_NOTES = 1800
_REPLACES = ": a rectangle replaces the traffic loads, and the other loads add to it."
_OWN_RECTANGLES = "Each scenario has its own rectangle: see Working."
_OF_ENVELOPE = " The envelope: at each depth, the scenario that presses hardest."
CONVENTIONS = (
    "Distances run back from the wall face. Y is the position of a load's center along the wall, and depths "
    "are below the top of the wall.",
    "The loads' pressures are summed, each with any factor that it has. One load's tension does not relieve "
    "another. Forces and moments are integrals, so they do not depend on the step of the table.",
    "Caltrans is the Trenching and Shoring Manual, July 2025, chapter 5. AASHTO is the LRFD Bridge Design "
    "Specifications. LADBS is Information Bulletin P/BC 2017-141.",
    "These are pressures only: embedment, struts and members are designed elsewhere.",
)
_YIELDING = (
    "The elastic solutions are multiplied by wall = {} (USACE EM 1110-2-2502). K·Q, Caltrans' line and point "
    "loads, and loads given on the wall are not."
)


def name_rules_in_words(worked: Worked) -> None:
    book = worked.book
    side = worked.side
    floor = worked.floor
    method = worked.settings.method
    label = for_rules(lambda rules: rules.floor.label if rules.floor else "")
    label = side.add("The floor's name", call("IF", method.fluid > 0, "Traffic pressure", label))
    to_Hs = sentence(" down to Hs = {}.", book.as_given(names.HS, _LENGTH))
    reach = call("IF", floor.depth == names.HS, to_Hs, " at every depth.")
    line = join(label, ": ", book.as_given(floor.pressure, Dimension.PRESSURE), reach)
    line = call("IF", worked.is_envelope & (method.fluid > 0), _OWN_RECTANGLES, line)
    book.name(
        names.FLOOR_LINE,
        side.add("The floor, in words", call("IF", label == "", "No minimum applies.", line)),
    )
    texts = side.table("The rules, in words", len(RULES)).add_values(
        "text", [each.description for each in RULES.values()]
    )
    rules = call(
        "IF", method.fluid > 0, join(method.name, _REPLACES), call("INDEX", texts, names.RULES_NUMBER)
    )
    book.name(names.RULES_LINE, side.add("The rules, in words", rules))


def assumptions(worked: Worked) -> Expr:
    """What the job assumes, as one paragraph for the summary."""
    book = worked.book
    rows = worked.rows
    share = names.WALL_SHARE
    stiffness = call(
        "IF", share == 1, "a rigid", call("IF", share == 0.5, "a yielding", join(share, " of a rigid"))
    )
    is_factored = call("SUMPRODUCT", rows.all("acts") * (rows.all("Factor") != 1)) > 0
    factors = call("IF", is_factored, "Loads include their factors.", "The loads are not factored.")
    has_earth = call("SUMPRODUCT", rows.all("acts"), 1 - rows.all("is_surcharge")) > 0
    earth = call(
        "IF", has_earth, "Earth loads are added after the rules.", "Earth and water are not included."
    )
    if worked.layout.soil:
        earth = call("IF", HAS_SOIL, "Earth and water are on the page Soil.", earth)
    worked.loads.attribute("varies_along_wall")
    varies = call("SUMPRODUCT", rows.all("acts"), rows.all("varies_along_wall")) > 0
    is_worst = call("IF", worked.settings.section == WORST, ", where the force is greatest", "")
    section = call(
        "IF",
        varies,
        sentence(" The section is at Y = {}{}.", book.as_given(names.SECTION, _LENGTH), is_worst),
        "",
    )
    scenario = sentence(
        ' Scenario "{}"{}.',
        call("LEFT", names.SCENARIO_USED, 40),
        call("IF", worked.scenario_row > 1, " has the greatest force", ""),
    )
    scenario = call("IF", names.SCENARIO_USED == "", "", scenario)
    scenario = call("IF", worked.is_envelope, _OF_ENVELOPE, scenario)
    wall = "{} {} The surcharge is that on {} vertical wall, from level ground. {} {}{}{}"
    parts = (names.RULES_LINE, names.FLOOR_LINE, stiffness, factors, earth, section, scenario)
    return worked.side.add("The assumptions", sentence(wall, *parts))


def write_inputs(flow: Flow, worked: Worked) -> None:
    book = worked.book
    rows = worked.rows
    _write_long_notes(flow)
    flow.heading("Wall and method")
    height, bottom, spacing = (
        book.as_given(each, _LENGTH) for each in (names.HEIGHT, names.BOTTOM, names.SPACING)
    )
    flow.add(
        join(
            sentence("The excavation is H = {} deep.", height),
            call("IF", names.BOTTOM == names.HEIGHT, "", sentence(" The diagram runs down to {}.", bottom)),
            call("IF", names.SPACING > 0, sentence(" The soldier piles are {} apart.", spacing), ""),
        )
    )
    flow.add(join(names.RULES_LINE, " ", names.FLOOR_LINE), lines=2)
    flow.add(sentence(_YIELDING, names.WALL_SHARE), names.WALL_SHARE < 1, lines=2)

    flow.heading("Loads", call("SUM", rows.all("is_filled")) > 0)
    method = worked.loads.of_type(
        "method, in words", lambda kind: f", {kind.method} method" * (kind.method in METHODS) or " ", ""
    )
    scenario = call("IF", rows.here("Scenario") == "", "", join(". Scenario: ", rows.here("Scenario")))
    force = call(
        "IF",
        rows.here("acts") == 1,
        join(". P = ", book.in_words(rows.here("own force"), _FORCE)),
        ". It does not act here",
    )
    source = call("IF", rows.here("Source") == "", "", join(". Source: ", rows.here("Source")))
    text = join(
        rows.here("number"),
        "  ",
        rows.here("name"),
        ": ",
        rows.here("description"),
        call("TRIM", method),
        scenario,
        force,
        source,
    )
    rows.add(
        "in words",
        call("IF", rows.here("is_filled") == 1, call("SUBSTITUTE", text, NEW_LINE, " "), ""),
    )
    for row in range(rows.count):
        flow.add(rows.at("in words", row), lines=MOST_LINES)
    _write_scenarios(flow, worked)
    # A bound workbook has them once, on its schedule.
    if not book.wall:
        flow.heading("Conventions and sources")
        for convention in CONVENTIONS:
            flow.add(convention, lines=2)


def _write_long_notes(flow: Flow) -> None:
    """Print the notes in full if the title block may have no room for them."""
    notes = call("IFERROR", join(Expr(names.NOTES), ""), "")
    breaks = call("LEN", notes) - call("LEN", call("SUBSTITUTE", notes, NEW_LINE, ""))
    is_long = call("LEN", notes) / NOTES_LETTERS + breaks > NOTES_LINES
    flow.heading("Notes", is_long)
    text = call("SUBSTITUTE", notes, NEW_LINE, "  ")
    part = LETTERS * (MOST_LINES - 1)
    for start in range(0, _MOST_NOTES, part):
        flow.add(call("MID", text, start + 1, part), is_long, lines=MOST_LINES)


def _write_scenarios(flow: Flow, worked: Worked) -> None:
    book = worked.book
    table = worked.scenarios.table
    if table.count == 1:
        return
    flow.heading(
        join("Scenarios, at Y = ", book.as_given(names.SECTION, _LENGTH)), worked.scenarios.are_named
    )
    tag = call("IF", worked.is_envelope, join(worked.scenarios.tag(table.here("number")), "  "), "")
    results = sentence(
        "{}:  force {},  moment about the base {},  peak {}",
        join(tag, call("LEFT", table.here("name"), 60)),
        book.in_words(table.here("force"), _FORCE),
        book.in_words(table.here("moment"), Dimension.MOMENT),
        book.in_words(table.here("peak"), Dimension.PRESSURE),
    )
    is_used = table.here("key") == worked.of_scenario("key")
    elsewhere: Expr | str = ""
    if worked.search:
        own = sentence(
            ". At Y = {} its force is at least {}",
            book.as_given(table.here("its section"), _LENGTH),
            book.in_words(table.here("its greatest"), _FORCE),
        )
        elsewhere = call("IF", table.here("its greatest") > 1.01 * table.here("force"), own, "")
    line = join(results, call("IF", is_used, "  (designed for)", elsewhere))
    table.add("in words", call("IF", table.here("key") == "", "", line))
    for row in range(1, table.count):
        flow.add(table.at("in words", row), lines=2)
