"""The setback. `calc` searches for it, and the sheet works out the pressure with the loads moved that far."""

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import names
from ..lines import Lines
from ..loads.at_depths import add_design, copy_loads
from ..loads.checked import Checked
from ..loads.in_words import design_in_words
from ..loads.rectangle import add_rectangle
from ..page import Page
from ..watch import are_unchanged

_STALE = "The inputs have changed since it was found: run xl-surcharge calc on this workbook again."


def add_setback(page: Page, lines: Lines, checked: Checked) -> Expr:
    """Returns the sentence for the summary."""
    book = page.book
    side = page.side
    layout = checked.layout
    assert layout.setback is not None
    limit, distance, depth, section, in_every_scenario = layout.setback
    is_fresh = are_unchanged(book, side, checked.inputs)
    if isinstance(distance, str):
        return call("IF", is_fresh, distance, _STALE)

    moved = side.add("Setback, as calc found it", distance)
    book.name(names.SETBACK, side.add("Setback", call("IF", is_fresh, moved, _STALE)))
    where = side.add("The section of the peak, with the loads moved back", section)
    loads = copy_loads(side, checked, book.units, "The loads, moved back", section=where, moved=moved)
    if checked.method:
        rows, floor = checked.rows, checked.rules_floor
        rectangle = add_rectangle(
            book, side, rows, checked.method, floor, rows.here("traffic") == 1, "moved", moved
        )
        loads = loads._replace(floor=rectangle.floor)
    table = side.table("The peak, with the loads moved back", 1)
    table.add_values("h", [depth])
    pressures = add_design(table, loads)

    length = book.units.label(Dimension.LENGTH)
    back = f"{distance:.2f} {length}"
    most = f"{limit:g} {book.units.label(Dimension.PRESSURE)}"
    lines.heading(
        "Setback", f"The peak with every load moved back {back}, at Y = {section:g} {length}", is_fresh
    )
    lines.label(f"At h = {depth:.5g} {length}")
    for index, slot in loads.printed.items():
        share = book.in_words(call("MAX", pressures.at(index, 0), 0), Dimension.PRESSURE)
        text = join(slot.name, f", by its equations with {back} added to its distances:  σ = ", share)
        lines.add(text, is_fresh & slot.is_used)
    design = side.add(
        "Its design pressure", design_in_words(book, loads.floor, lambda column: table.at(column, 0))
    )
    lines.add(join("Design: ", design), is_fresh)
    lines.add(f"The limit is {most}.", is_fresh)

    sections = "the section checked" if layout.asked_worst_section is None else "every section"
    within = f"within {most} at {sections}"
    if in_every_scenario:
        within += ", in every scenario"
    if not distance:
        return call("IF", is_fresh, f"None is needed: the design pressure is {within}.", _STALE)
    return call("IF", is_fresh, f"Move all loads back {back} to keep the design pressure {within}.", _STALE)
