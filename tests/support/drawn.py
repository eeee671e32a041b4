"""A page with the drawings on it, fed from typed values."""

import numpy as np

from xl_surcharge._core.soil.model import NO_WATER
from xl_surcharge._core.units import US
from xl_surcharge._formulas.expression import Expr
from xl_surcharge._workbook import drawings, names
from xl_surcharge._workbook.book import Book
from xl_surcharge._workbook.drawings.ground import Surface
from xl_surcharge._workbook.page import PORTRAIT_WIDTH, Page
from xl_surcharge._workbook.side import Side

WIDTH = 488
PLAN_HEIGHT = 170
SKETCH_HEIGHT = 90
_NOTHING = '""'


def load(name, near, far, size="300 psf", **others):
    """None is an edge that it does not have."""
    plain = {"acts": 1, "half_length": None, "near_size": 1, "far_size": 1}
    return plain | {"name": name, "near": near, "far": far, "size": size} | others


def drawn_book(
    loads, height, *, bottom=None, section=0, diagram=None, soil=None, units=US, points=260, shown=(1, 1, 1)
):
    """None is an empty row. `diagram` is the simplified one, as shares of the bottom depth and pressures."""
    book = Book(units, "Drawings")
    page = Page(book, "Drawn", [PORTRAIT_WIDTH])
    typed = Side(book.sheet("Typed"), 1)
    typed.sheet.print_through(1, 1)
    bottom = bottom or height
    diagram = diagram or [(0, 75), (0.17, 340), (0.28, 520), (0.39, 605), (0.5, 610), (1, 345)]
    depths, pressures = np.array(diagram + diagram[-1:] * (9 - len(diagram)), float).T * [[bottom], [1]]
    fine = np.linspace(0, 1.25 * bottom, 61)
    exact = 0.95 * np.interp(fine, depths, pressures)
    inputs = (names.HEIGHT, names.BOTTOM, names.SECTION, names.RESULTANT, names.RESULTANT_DEPTH)
    for name, value in zip(
        inputs, (height, bottom, section, pressures.mean() * bottom, 0.53 * bottom), strict=True
    ):
        book.name(name, typed.add(str(name), value))

    table = typed.table("Loads", len(loads))
    rows = [{"number": number} | (row or {"name": None, "far": None}) for number, row in enumerate(loads, 1)]
    columns = [
        _column(book, table, label, [row.get(label, 0) for row in rows])
        for label in drawings.DrawnLoads._fields[1:]
    ]
    drawn = drawings.DrawnLoads(len(loads), *columns)
    curves = (_curve(typed, fine, exact), _curve(typed, depths, pressures))
    soil = soil and _soil(book, typed, **soil)
    row, _ = page.space(points + 6)
    book.name(
        "Caption", page.paragraph(drawings.draw_section(page, row, (WIDTH, points), drawn, *curves, soil), 2)
    )
    row, _ = page.space(PLAN_HEIGHT + 6)
    page.paragraph(drawings.draw_plan(page, row, (WIDTH, PLAN_HEIGHT), drawn))
    if shown:
        row, _ = page.space(SKETCH_HEIGHT + 6)
        sketches = drawings.Sketches(*(typed.add("Is shown", each) == 1 for each in shown))
        drawings.draw_sketches(page, row, (WIDTH, SKETCH_HEIGHT), sketches)
    page.finish()
    return book


def _column(book, table, label, values):
    cells = table.add_values(label, [Expr(_NOTHING) if value is None else value for value in values])
    book.name(f"Typed_{label}", cells)
    return cells


def _curve(typed, depths, pressures):
    table = typed.table("A curve", len(depths))
    return drawings.Curve(table.add_values("h", depths), table.add_values("σ", pressures), len(depths))


def _soil(book, typed, layers, slope=0, front_slope=0, slope_height=0, water=NO_WATER, front_water=NO_WATER):
    """`layers` gives the bottom of each by its name."""
    table = typed.table("Layers", len(layers))
    slope, front_slope, slope_height, water, front_water = (
        typed.add("Of the soil", each) for each in (slope, front_slope, slope_height, water, front_water)
    )
    return drawings.DrawnSoil(
        Surface(0.0, slope, slope_height),
        Surface(names.HEIGHT, front_slope, slope_height),
        water,
        front_water,
        len(layers),
        _column(book, table, "layer", list(layers)),
        _column(book, table, "bottom", list(layers.values())),
    )
