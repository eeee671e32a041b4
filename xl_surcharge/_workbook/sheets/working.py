"""The calculation written out: each load with its numbers put in, what the rules add, and the result."""

from typing import NamedTuple

from ..._formulas.expression import Expr, join
from ..book import Book
from ..lines import WIDTHS, Lines
from ..loads.at_depths import copy_loads
from ..loads.checked import Checked
from ..loads.in_words import design_in_words
from ..loads.rectangle import write_rectangle
from ..loads.resultant import Resultant, add_resultant
from ..loads.search import Grid, Peak, add_grid, find_peak
from ..loads.written_out import at_depth, write_loads
from ..page import Page
from .outcome import Total, write_base_moment, write_design, write_rules
from .setback import add_setback

TITLE = "Working"


class Diagram(NamedTuple):
    """The design force and its moment about the top, with what they come from. `setback` is a sentence."""

    grid: Grid
    resultant: Resultant
    peak: Peak
    force: Expr
    moment: Expr
    above_base: Total
    setback: Expr | None


def add_working(book: Book, checked: Checked) -> Diagram:
    page = Page(book, TITLE, WIDTHS)
    page.start()
    page.put_head("Working")
    side = page.side
    lines = Lines()
    loads = copy_loads(side, checked, book.units)
    grid = add_grid(side, checked)
    resultant = add_resultant(side, loads, grid.table, checked.layout.stretches)
    peak = find_peak(side, loads, grid.table)

    write_loads(book, lines, checked, resultant, peak)
    if checked.method and checked.rectangle:
        write_rectangle(book, lines, checked.method, checked.rectangle)
    write_rules(book, lines, resultant)
    total = write_design(book, side, lines, resultant)
    lines.label(at_depth(book, peak.depth))
    lines.add(join("Peak: ", design_in_words(book, loads.floor, peak.of)))
    above_base = write_base_moment(book, side, lines, checked, resultant, total)
    setback = add_setback(page, lines, checked) if checked.layout.setback else None
    lines.print_on(page, checked.layout.working_lines)
    return Diagram(grid, resultant, peak, total.force, total.moment, above_base, setback)
