"""One load's lines on the Working sheet: its equations with the numbers put in, and its share of the sum."""

import numpy as np

from ..._core.algebra import at_most
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from ..._formulas.template import filled
from .. import names
from ..book import Book
from ..lines import Lines
from .by_type import add_cells
from .checked import Checked
from .in_words import as_printed, wording
from .plans import depth_in_load
from .reading import of_type
from .resultant import BOTTOM, TOP, Resultant
from .search import Peak

_NAME_LETTERS = 44
THRUST_DIMENSIONS = {"force": Dimension.LINE_LOAD, "moment": Dimension.MOMENT}


def write_loads(book: Book, lines: Lines, checked: Checked, resultant: Resultant, peak: Peak) -> None:
    """Also adds the columns "at peak", force and moment to the table of loads."""
    loads, table = resultant.loads, resultant.loads.table
    indexes = range(table.count)
    table.add_values("at peak", [peak.of_load(index) for index in indexes])
    for what, each in resultant.thrust.items():
        table.add_values(what, [each.at(index, BOTTOM) - each.at(index, TOP) for index in indexes])
    table.add("z", depth_in_load(peak.depth, table.here("Depth")))
    table.reserve("span", "z at the end")
    for index in loads.printed:
        to_bottom = depth_in_load(names.BOTTOM, table.at("Depth", index))
        table.put(
            "span",
            index,
            np.minimum(table.at("end", index), to_bottom) if _may_pull(resultant, index) else to_bottom,
        )
    printed = [slot.kinds if slot.is_printed else () for slot in loads.slots]
    add_cells(table, printed, lambda kinds: wording(kinds, loads.units.word).values)
    add_cells(table, printed, lambda kinds: wording(kinds, loads.units.word).printed)

    to_bottom = join("To h = ", book.as_given(names.BOTTOM, Dimension.LENGTH))
    labels = {"pressure": at_depth(book, peak.depth), "thrust": to_bottom}
    for index, slot in loads.printed.items():
        acts = at_most(table.at("Depth", index), peak.depth)
        clause = of_type(checked.types, "clause", slot.given("type number"))
        title = join(call("LEFT", slot.given("name"), _NAME_LETTERS), ", by ", clause)
        lines.heading(slot.name, title, slot.is_used)
        lines.add(slot.given("description"), slot.is_used)
        lines.add(_how_measured(resultant, index, acts), slot.is_used)
        cells = table.cells_in(index)
        for part, label in labels.items():
            lines.label(label)
            for line in wording(slot.kinds, loads.units.word).lines[part].values():
                lines.add(filled(line.formula, cells), acts if part == "pressure" else None)
        _write_share(book, lines, resultant, index)
    if len(loads.printed) < len(loads.slots):
        lines.heading(
            "Other loads", f"Those after row {checked.layout.detailed_rows} count in every sum here"
        )
        lines.add("To have each of them written out too, write the package with xl-surcharge calc --final.")


def at_depth(book: Book, depth: Expr) -> Expr:
    return join("At h = ", as_printed(depth), f" {book.units.label(Dimension.LENGTH)}")


def _may_pull(resultant: Resultant, index: int) -> bool:
    return any("Nu" in kind.columns for kind in resultant.loads.slots[index].kinds)


def _how_measured(resultant: Resultant, index: int, acts: Expr) -> Expr:
    """How z, H and y come from the inputs, where they are not simply h, H and Y."""
    slot = resultant.loads.slots[index]
    level = resultant.loads.table.at("Depth", index)
    buried = join("z and H are from its level, h = ", call("ROUND", level, 4), ". ")
    buried = join(buried, call("IF", level < 0, "What falls above the wall is lost. ", ""))
    terms = (call("ROUND", each, 4) for each in (slot.given("Y"), names.SECTION))
    moved = sentence("From the section checked, y = {} − ({}). ", *terms)
    return join(
        call("IF", level == 0, "", buried),
        call("IF", (names.SECTION == 0) | (slot.given("varies") == 0), "", moved),
        call("IF", acts, "", "The peak is above it, so there σ = 0."),
    )


def _write_share(book: Book, lines: Lines, resultant: Resultant, index: int) -> None:
    """From the load's own equations to what the summary lists for it, where those differ."""
    is_used = resultant.loads.slots[index].is_used

    def cell(label: str) -> Expr:
        return resultant.loads.table.at(label, index)

    def down_to(row: int, what: str) -> Expr:
        return book.figure(resultant.thrust[what].at(index, row), THRUST_DIMENSIONS[what])

    weight = call("ROUND", cell("weight"), 5)
    weighted = sentence(
        "Factor × wall = {}: σ = {}, P = {}. About top: {} × M + {} × ({}) = {}.",
        weight,
        book.figure(cell("at peak"), Dimension.PRESSURE),
        down_to(BOTTOM, "force"),
        weight,
        down_to(BOTTOM, "force"),
        call("ROUND", cell("Depth"), 4),
        down_to(BOTTOM, "moment"),
    )
    lines.label("On this wall")
    lines.add(weighted, call("AND", is_used, (cell("weight") != 1) | (cell("Depth") != 0)))
    top = depth_in_load(0, cell("Depth"))
    is_cut = cell("Depth") < 0
    if _may_pull(resultant, index):
        top = cell("top")
        pulls = is_used & (cell("Nu") < 0.5)
        counted = (call("ROUND", cell(label), 4) for label in ("top", "span"))
        lines.add(sentence("Tension is left out, so only z from {} to {} counts.", *counted), pulls)
        is_cut = top > 0
    above = (down_to(TOP, what) for what in THRUST_DIMENSIONS)
    left = (book.figure(cell(what), dimension) for what, dimension in THRUST_DIMENSIONS.items())
    rest = "The same steps to z = {} give P = {} and M = {}. That leaves P = {} and M = {}."
    lines.add(sentence(rest, call("ROUND", top, 4), *above, *left), is_used & is_cut)
