"""The soil pages put together: the results beside the inputs, the table, and the working."""

from ..._core.job import Job
from ..._formulas.expression import Expr, call, join
from .. import names
from ..book import Book
from ..drawings import DrawnSoil
from ..loads.worked import Worked
from ..page import Page
from ..side import Side
from ..typed import WRITE_AGAIN
from . import described, faults, inputs, layout, results
from .cells import first_of, told_if
from .computed import STALE, add_source
from .corners import Profile, add_corners
from .drawing import drawn_soil
from .faults import Caution
from .forces import add_forces
from .ground import add_shape
from .heel import add_heel
from .layers import add_backs, add_layers, layer_lines
from .loads import list_loads
from .printing import Detail, Line, note, notes, print_on_pages, print_on_this_page
from .reading import read_soil
from .room import SoilRoom
from .table import add_table

_DIAGRAM_LINES = 23
# A table of no more rows shares its page with the working.
_SHORT_TABLE = 16
_METHOD = (
    "By the GEO4 manual, chapter 2, in effective stress. Angles are in degrees: α is the batter of the "
    "wall's back, β the slope of the ground, and δ the wall friction. Depths h are below the top of the wall."
)
_NO_ROOM = f"The soil's diagram has more corners than this package holds. For more, {WRITE_AGAIN}. "


def add_soil_sheets(book: Book, job: Job, worked: Worked) -> DrawnSoil:
    """The job has only the loads that act. It may have no soil, as when a template's layers were cleared."""
    room = worked.layout.soil
    assert room is not None
    first = _first_page(book, job, room)
    working = _start(book, layout.WORKING, "Soil working")
    side = working.side

    reading = read_soil(book, first.side, side, room)
    layers = add_layers(book, side, reading)
    backs = add_backs(side, book.units, reading, layers)
    shape = add_shape(side, reading.ground) if reading.ground else None
    profile = Profile(reading, layers, backs, add_heel(side, book.units, layers), shape)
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
    results.put_diagram(first, table, _DIAGRAM_LINES)
    first.heading("Layers, water and warnings")
    given = described.describe(book.units, reading, layers, shape)
    none = note("Warnings", "None.", layout.HAS_SOIL & (names.SOIL_WARNINGS == ""))
    left_over = print_on_this_page(first, [*given, none, *warnings], layout.WORKING)
    if room.rows <= _SHORT_TABLE:
        results.put_table(working, table, problem)
    else:
        results.put_table(page := _start(book, layout.PRESSURES, "Soil, water and surcharge"), table, problem)
        page.finish()
    working.paragraph(call("IF", layout.HAS_SOIL, _METHOD, names.SOIL_BASIS), lines=2)
    lines = [*left_over, *layer_lines(book.units, side, layers, backs, profile.heel.lines), *corners.lines]
    # What is typed later cannot add a page to the print area.
    always = Detail.NUMBERS if worked.layout.is_final else Detail.ESSENTIAL
    print_on_pages(working, [*lines, *forces.lines], always)
    return drawn_soil(side, layers, shape, search)


def _start(book: Book, title: str, head: str) -> Page:
    page = Page(book, title, results.WIDTHS)
    page.start()
    page.put_head(head, names.SOIL_PROBLEM)
    return page


def _first_page(book: Book, job: Job, room: SoilRoom) -> Page:
    """With the inputs between it and its working."""
    page = Page(book, layout.INPUTS, results.WIDTHS, unprinted=(3, *inputs.WIDTHS))
    page.start()
    page.put_head("Soil and water", names.SOIL_PROBLEM)
    # Deleting a layer's row must not take any working with it.
    page.side.skip_to(inputs.put_inputs(book, page.sheet, page.columns + 2, job.soil, room))
    return page


def _warning_lines(book: Book, side: Side, warnings: list[Caution]) -> list[Line]:
    lines = [line for holds, texts in warnings for line in notes("Warning", texts, holds)]
    table = side.table("Each line of the warnings", len(lines))
    table.add_values("text", [line.text for line in lines])
    text = told_if(table.here("text") != "", join(table.here("text"), " "))
    table.add_running("so far", text, join(Expr("{last}"), text))
    whole = first_of(names.SOIL_PROBLEM, table.at("so far", table.count - 1))
    book.name(names.SOIL_WARNINGS, side.add("The warnings, or the problem", whole))
    return [line._replace(text=table.at("text", index)) for index, line in enumerate(lines)]
