"""The soil pages put together: the forces, the diagram and the table, with text running on under each."""

from ..._core.job import Job
from ..._formulas.expression import Expr, call, join
from .. import names
from ..book import Book
from ..drawings import DrawnSoil
from ..flow import Flow, Look, lines_left_on
from ..loads.worked import Worked
from ..page import Page
from ..side import Side
from ..typed import WRITE_AGAIN
from . import described, faults, inputs, layout, results
from .cells import first_of, told_if
from .computed import STALE, add_source
from .corners import ProfileCells, add_corners
from .drawing import drawn_soil
from .faults import Caution
from .forces import add_forces
from .ground import add_shape
from .heel import add_heel
from .layers import add_backs, add_layers, layer_lines
from .loads import list_loads
from .printing import PrintedLine, note, notes, write_lines
from .reading import read_soil
from .room import SoilRoom
from .table import add_table

_LEAST_LINES = 2
_NO_ROOM = f"The soil's diagram has more corners than this package holds. For more, {WRITE_AGAIN}. "


def add_soil_sheets(book: Book, job: Job, worked: Worked) -> DrawnSoil:
    """The job has only the loads that act. It may have no soil, as when a template's layers were cleared."""
    room = worked.layout.soil
    assert room is not None
    first = _first_page(book, job, room)
    working = _start(book, layout.WORKING, "Soil diagram and working")
    side = working.side

    reading = read_soil(book, first.side, side, room)
    layers = add_layers(book, side, reading)
    backs = add_backs(side, book.units, reading, layers)
    shape = add_shape(side, reading.ground) if reading.ground else None
    profile = ProfileCells(reading, layers, backs, add_heel(side, book.units, layers), shape)
    loads = list_loads(side, worked)
    source = add_source(book, side, job, room, reading.settings, loads)
    facts = faults.gather_facts(side, reading, layers, backs)
    book.name(layout.FAULT, faults.first_fault(side, reading, loads, source, facts, shape))
    book.name(layout.K_ADVICE, faults.advice_on_K(side, book.units, reading, layers, backs))
    book.name(layout.IS_SOUND, side.add("It is sound", layout.HAS_SOIL & (layout.FAULT == "")))
    bottom = side.add("Bottom, checked", call("IF", layout.FAULT == "", names.BOTTOM, call("NA")))

    corners = add_corners(book, side, room, profile, loads, source, bottom)
    table = add_table(side, room.rows, corners, loads, source, bottom)
    forces = add_forces(book, side, corners, source)
    lacks_room = corners.depths.lacks_room(bottom) | call("IFERROR", table.depths.lacks_room(bottom), True)
    problem = side.add("Problem, or lack of room", first_of(layout.FAULT, told_if(lacks_room, _NO_ROOM)))
    stale = told_if(source.is_stale, STALE)
    book.name(names.SOIL_PROBLEM, side.add("The same, or stale values", first_of(problem, stale)))
    book.name(names.SOIL_BASIS, side.add("What the total is", described.basis(reading.settings, source)))

    force = call("IF", source.is_stale, names.RESULTANT, forces.thrusts[2].force)
    of_job = faults.facts_of_job(side, reading, loads, corners, table.soil_K, force)
    search = corners.search
    of_ground = faults.facts_of_ground(layers, loads, shape, search) if shape and search else {}
    warnings = _warning_lines(book, side, faults.list_warnings(side, layers, facts, of_job, of_ground))

    results.put_forces(first, forces, problem)
    results.put_diagram(working, table)
    last = _start(book, layout.PRESSURES, "Soil, water and surcharge")
    results.put_table(last, table, problem)
    given = [
        *described.describe(book.units, reading, layers, shape),
        note("Warnings", "None.", layout.HAS_SOIL & (names.SOIL_WARNINGS == "")),
        *warnings,
    ]
    of_layers = layer_lines(book.units, side, layers, backs, profile.heel.lines)
    flow = Flow(side)
    book.name(
        layout.LINES_NEEDED, write_lines(flow, side, given, [*of_layers, *corners.lines, *forces.lines])
    )
    _print_flow(flow, (first, working, last), room.lines)
    return drawn_soil(side, layers, shape, search)


def _print_flow(flow: Flow, pages: tuple[Page, Page, Page], lines: int) -> None:
    """Each page has something at its head, so none is blank however little is typed."""
    first, working, last = pages
    under_table = lines_left_on(last)
    # Each page may lose its last line, so that a heading is not left alone there.
    for_titles = len(pages) + lines // lines_left_on(first)
    flow.run_on(first)
    flow.run_on(working, lines + for_titles - flow.lines_held - max(under_table, 0))
    if under_table >= _LEAST_LINES:
        flow.run_on(last)
    flow.print()
    for page in pages:
        page.finish()


def _start(book: Book, title: str, head: str) -> Page:
    page = Page(book, title, results.WIDTHS)
    page.start()
    page.put_head(call("IF", layout.HAS_SOIL, head, "No soil: the surcharge alone"), names.SOIL_PROBLEM)
    return page


def _first_page(book: Book, job: Job, room: SoilRoom) -> Page:
    """With the inputs between it and its working."""
    page = Page(book, layout.INPUTS, results.WIDTHS, unprinted=(3, *inputs.WIDTHS))
    page.start()
    page.put_head("Soil and water", names.SOIL_PROBLEM)
    # Deleting a layer's row must not take any working with it.
    page.side.skip_to(inputs.put_inputs(book, page.sheet, page.columns + 2, job.soil, room))
    return page


def _warning_lines(book: Book, side: Side, warnings: list[Caution]) -> list[PrintedLine]:
    table = side.table("Each line of the warnings", sum(len(texts) for _, texts in warnings))
    table.add_values("text", [told_if(holds, text) for holds, texts in warnings for text in texts])
    text = told_if(table.here("text") != "", join(table.here("text"), " "))
    table.add_running("so far", text, join(Expr("{last}"), text))
    whole = first_of(names.SOIL_PROBLEM, table.at("so far", table.count - 1))
    book.name(names.SOIL_WARNINGS, side.add("The warnings, or the problem", whole))
    cells = (table.at("text", row) for row in range(table.count))
    return [
        line._replace(look=Look.ALERT)
        for holds, texts in warnings
        for line in notes("Warning", [next(cells) for _ in texts], holds)
    ]
