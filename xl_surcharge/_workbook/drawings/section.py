"""The section through the wall, to scale: what stands where, and the pressure that it gives."""

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, fixed, join, sentence
from .. import names
from ..page import Page
from .canvas import THIN, WALL, Canvas, dimension, head_within
from .dimensions import draw_dimensions
from .ground import DrawnSoil, Surface, draw_ground, draw_soil
from .loads import MOST_DRAWN, DrawnLoads, list_acting
from .pressures import Curve, draw_pressures, draw_resultant
from .scale import BREAK, WALL_AT, Scale, fit_scale
from .section_loads import TALLEST, draw_loads, number_loads

_COLUMNS = tuple(each for each in DrawnLoads._fields if each not in ("count", "acts", "half_length", "Y"))
_MOST_DIMENSIONS = 12
# In points: the loads with their numbers, the rows of dimensions, and what these must leave for the wall.
_LOAD_BAND = TALLEST + 13
_LEAST_SPACING = 10.25
_BEST_SPACING = 13
_LEAST_BELOW = 76
_HEIGHT_AT = 6


def draw_section(
    page: Page,
    row: int,
    size: tuple[float, float],
    loads: DrawnLoads,
    design: Curve,
    simplified: Curve,
    soil: DrawnSoil | None = None,
) -> Expr:
    """Returns its caption, which takes up to two lines."""
    canvas = Canvas(page, "Section", size)
    acting, total = list_acting(canvas, loads, _COLUMNS)
    room = canvas.height - _LOAD_BAND - _LEAST_BELOW
    most = min(acting.count, _MOST_DIMENSIONS, int(room / _LEAST_SPACING))
    count = canvas.cell("loads dimensioned", np.minimum(total, most))
    # They take a third of the height, if they can.
    spacing = np.minimum(np.maximum(canvas.height / 3 / np.maximum(count, 1), _LEAST_SPACING), _BEST_SPACING)
    spacing = canvas.cell("between dimensions", spacing)

    behind, in_front = (soil.behind, soil.in_front) if soil else (Surface(0.0), Surface(names.HEIGHT))
    raised = canvas.cell("the highest load", -call("MIN", 0, acting.all("Depth")))
    lowest = [each.depth + np.where(each.slope < 0, each.drawn_height, 0.0) for each in (behind, in_front)]
    depth = canvas.cell("depth", call("MAX", names.HEIGHT, names.BOTTOM, acting.all("Depth"), *lowest))
    reach = call("MAX", acting.all("near"), acting.all("far"))
    if behind.shape:
        reach, highest = behind.shape.extent(canvas, reach, depth)
        raised = call("MAX", raised, highest)
    rise = canvas.cell("rise", np.maximum(raised, np.where(behind.slope > 0, behind.drawn_height, 0.0)))
    scale = fit_scale(canvas, _LOAD_BAND + count * spacing, reach, rise, depth)

    draw_ground(canvas, scale, behind, in_front)
    draw_loads(canvas, scale, acting)
    _draw_wall(canvas, scale)
    draw_resultant(canvas, scale)
    draw_pressures(canvas, scale, design, simplified)
    if soil:
        draw_soil(canvas, scale, soil, canvas.cell("its foot", scale.y(depth)))
    _dimension_height(canvas, scale)
    number_loads(canvas, scale, acting)
    first = canvas.cell("the lowest dimension", scale.y(-rise) - _LOAD_BAND)
    canvas.line(THIN, [(WALL_AT, scale.top - 3), (WALL_AT, first - (count - 1) * spacing - 4)], count > 0)
    with acting.only_first(most):
        draw_dimensions(canvas, acting, first, spacing)
    canvas.finish(row)
    # A bad input leaves no drawing to describe.
    return call("IFERROR", _caption(canvas, scale, total, most, has_soil=soil is not None), "")


def _draw_wall(canvas: Canvas, scale: Scale) -> None:
    """With the bottom depth, where that is not the base."""
    base, bottom = (canvas.cell(str(each), scale.y(each)) for each in (names.HEIGHT, names.BOTTOM))
    canvas.line(WALL, [(WALL_AT, scale.top), (WALL_AT, np.maximum(base, bottom))])
    canvas.keep_clear((WALL_AT - 1, 0), (WALL_AT + 1, canvas.height))
    differs = names.BOTTOM != names.HEIGHT
    canvas.line(THIN, [(_HEIGHT_AT - 3, bottom), (WALL_AT, bottom)], differs)
    # Over its line, unless the ground is there.
    y = np.where(np.abs(bottom - base - 8) < 8, np.maximum(bottom + 6, base + 9), bottom - 6)
    text = join("Bottom at ", canvas.page.book.as_given(names.BOTTOM, Dimension.LENGTH))
    canvas.fit_label(text, (_HEIGHT_AT, y), (0, 11), "r", when=differs, is_needed=True)


def _dimension_height(canvas: Canvas, scale: Scale) -> None:
    x, base = _HEIGHT_AT, canvas.cell("the base", scale.y(names.HEIGHT))
    head = canvas.cell("H's arrowhead", head_within(base - scale.top))
    canvas.line(THIN, dimension((x, scale.top), (x, base), (0, 1), head))
    for y in (scale.top, base):
        canvas.line(THIN, [(x, y), (x + 40, y)])
    text = join("H = ", canvas.page.book.as_given(names.HEIGHT, Dimension.LENGTH))
    canvas.fit_label(text, (x, (scale.top + base) / 2), (0, 10), "r", is_needed=True)


def _caption(canvas: Canvas, scale: Scale, total: Value, dimensioned: int, *, has_soil: bool) -> Expr:
    at_break = join(fixed(BREAK / scale.near, 1), f" {canvas.page.book.units.label(Dimension.LENGTH)}")
    drawn = call("IF", total > MOST_DRAWN, f", and {MOST_DRAWN} drawn. ", ". ")
    up_to_break = sentence("To scale up to the break, {} from the wall. ", at_break)
    only_first = sentence(f"Of {{}} loads, the first {dimensioned} are dimensioned{{}}", total, drawn)
    return join(
        "Solid: the simplified diagram. Dashed: the design pressure. ",
        call("IF", scale.is_broken, up_to_break, "To scale. "),
        call("IF", total > dimensioned, only_first, ""),
        *(["The pressures are the surcharge's alone."] if has_soil else []),
    )
