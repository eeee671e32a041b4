"""The soil pages put together: the inputs, the pressures, and the working from one to the other."""

from ..._core.job import Job
from ..._core.soil import side
from ..._formulas.expression import Expr, call, join
from .. import names
from ..book import Book
from ..lines import Lines
from ..loads.at_depths import copy_loads
from ..loads.checked import Checked
from ..page import PORTRAIT_WIDTH, Page
from ..side import Side
from ..typed import WRITE_AGAIN
from . import faults, forces, layout, results
from .cells import first_of
from .computed import NOTICE, STALE, Computed, add_computed
from .corners import Corners, Profile, add_corners
from .forces import Thrust
from .heel import add_heel
from .inputs import add_inputs
from .layers import add_backs, add_layers, caquot_table
from .loads import SurfaceLoads, facts_of_job, list_loads
from .reading import Reading, read_soil
from .steps import write
from .table import add_table

_LABEL_WIDTH = 17
_METHOD = (
    "GEO4 manual, chapter 2, in effective stress. Angles are in degrees. α is Alpha and β is Beta. Depths "
    "are below the top of the wall: hg is that of the ground, and hw that of the water table. A step that "
    "does not apply, or changes nothing, is left out."
)
_CORNERS = (
    "σ0 is the weight on the layer's top. Below that, t is the soil down to h that is above the water",
    "table, and tw that under it. u is the pore pressure in this soil. σ acts at θ to the horizontal.",
)


def add_soil_sheets(book: Book, job: Job, checked: Checked) -> Profile:
    room = checked.layout.soil
    assert job.soil is not None
    assert room is not None
    inputs = add_inputs(book, job.soil, room, is_final=checked.layout.is_final)
    working = _start(book, layout.WORKING, "Soil working", (_LABEL_WIDTH, PORTRAIT_WIDTH - _LABEL_WIDTH))
    page = _start(book, layout.PRESSURES, "Soil, water and surcharge", results.WIDTHS)
    beside = working.side
    lines = Lines()

    reading = read_soil(inputs.side, beside, room, book.units)
    profile = _add_profile(book, beside, lines, reading)
    loads = list_loads(beside, checked, reading.settings)
    facts = faults.gather_facts(beside, reading, profile.layers, profile.backs)
    book.name(layout.FAULT, faults.first_fault(beside, reading, profile.layers, loads, facts))
    bottom = beside.add("Bottom, checked", call("IF", layout.FAULT == "", names.BOTTOM, call("NA")))
    computed = add_computed(book, beside, job, room, reading, loads)

    is_geo4_live = beside.add("GEO4's surcharge is live", loads.is_geo4 & ~computed.is_needed)
    corners = add_corners(book, beside, room, profile, loads, is_geo4_live, bottom)
    lines.heading("Corners", "The pressures are straight from each corner of the diagram to the next")
    for text in _CORNERS:
        lines.add(text)
    write(lines, corners.lines, corners.depths.table)
    copied = copy_loads(page.side, checked, book.units)
    table = add_table(page.side, room.rows, corners, copied, loads, computed, bottom)

    no_room = (
        f"The soil's diagram has more corners or rows than this package holds. For more, {WRITE_AGAIN}. "
    )
    lacks_room = corners.depths.lacks_room(bottom) | call("IFERROR", table.depths.lacks_room(bottom), True)
    problem = beside.add(
        "Problem, or lack of room", first_of(layout.FAULT, call("IF", lacks_room, no_room, ""))
    )
    book.name(
        names.SOIL_PROBLEM,
        beside.add("The same, or stale values", first_of(problem, call("IF", computed.is_stale, STALE, ""))),
    )
    book.name(names.SOIL_BASIS, _basis(beside, reading, loads, computed))

    thrusts = _add_thrusts(book, beside, lines, corners, (loads.is_geo4, is_geo4_live), computed)
    vertical = forces.add_force(
        book,
        beside,
        lines,
        corners,
        ("Vertical force", "Of the earth's vertical pressure"),
        {"h": corners.depths.depth, "σ": corners.vertical},
    )
    wedge = forces.add_force(
        book,
        beside,
        lines,
        corners,
        ("The wedge's weight", "Its width w, summed over σz"),
        {"σz": corners.stress, "w": corners.wedge_width},
    )
    working.paragraph(_METHOD)
    lines.print_on(working, room.lines)

    force = call("IF", computed.is_stale, names.RESULTANT, thrusts[2].force)
    job_facts = facts_of_job(beside, loads, call("MAX", table.soil_K), force)
    warnings = faults.list_warnings(beside, profile.layers, facts, job_facts)
    notice = beside.add(
        "Notice", call("IF", computed.is_needed, first_of(names.SOIL_PROBLEM, join(NOTICE)), "")
    )
    results.put_forces(page, thrusts, vertical, wedge, problem)
    results.put_warnings(
        page, job, first_of(problem, join(warnings, notice)), has_notice=room.stores_surcharge
    )
    results.put_pressures(page, table, problem, len(job.soil_diagram.depth))
    return profile


def _start(book: Book, title: str, head: str, widths: tuple[float, ...]) -> Page:
    page = Page(book, title, widths)
    page.start()
    page.put_head(head, names.SOIL_PROBLEM)
    return page


def _add_profile(book: Book, beside: Side, lines: Lines, reading: Reading) -> Profile:
    layers = add_layers(book, beside, reading)
    backs = add_backs(book.units, reading, layers)
    heel = add_heel(beside, book.units, layers)
    write(lines, [*layers.lines_of_ground, *caquot_table(beside, layers)])
    write(lines, [*layers.lines_of_layer, *backs.lines, *heel.lines_of_layer], layers.table)
    write(lines, heel.lines_of_wedge)
    return Profile(reading, layers, backs, heel)


def _basis(beside: Side, reading: Reading, loads: SurfaceLoads, computed: Computed) -> Expr:
    """One sentence on what the total is."""
    settings = reading.settings
    state, where = side.in_words(settings)
    geo4 = call("IF", computed.is_needed, "GEO4 2.9, as computed values", "GEO4 2.9")
    surcharge = join("Surcharge: ", call("IF", loads.is_geo4, geo4, "the design pressure"), ".")
    source = beside.add(
        "What the surcharge is",
        call("IF", side.is_front(settings), "Water: in front less behind.", surcharge),
    )
    factors = join(
        " Load factors: earth ", settings.LoadFactorEarth, ", water ", settings.LoadFactorWater, "."
    )
    is_factored = (settings.LoadFactorEarth != 1) | (settings.LoadFactorWater != 1)
    return beside.add(
        "What the total is",
        join("For ", state, " ", where, ". ", source, call("IF", is_factored, factors, "")),
    )


def _add_thrusts(
    book: Book,
    beside: Side,
    lines: Lines,
    corners: Corners,
    geo4: tuple[Expr, Expr],
    computed: Computed,
) -> list[Thrust]:
    """Of each part. `geo4` is whether the surcharge is GEO4's, and whether that is live."""
    is_geo4, is_live = geo4
    forces.introduce(book, lines, corners)
    earth = forces.add_thrust(book, beside, lines, corners, "Earth", corners.earth)
    water = forces.add_thrust(book, beside, lines, corners, "Water", corners.water)
    live = forces.add_thrust(book, beside, lines, corners, "Surcharge", corners.surcharge, is_live)
    design = forces.design_thrust(book, beside, lines, ~is_geo4)
    surcharge = Thrust._make(
        beside.add(
            f"Surcharge: {label}", call("IF", is_live, by_corners, call("IF", is_geo4, stored, by_design))
        )
        for label, by_corners, stored, by_design in zip(
            Thrust._fields, live, computed.thrust, design, strict=True
        )
    )
    is_computed = call("IF", layout.FAULT == "", computed.is_needed, False)
    lines.heading("Surcharge", "Computed values: the table on Soil pressures has every corner", is_computed)
    total = forces.add_total(book, beside, lines, [earth, water, surcharge], names.SOIL_PROBLEM == "")
    return [earth, water, surcharge, total]
