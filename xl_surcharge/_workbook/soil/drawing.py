"""The soil's part of the cross-section: the ground with its slope, the layers and the water."""

import numpy as np

from ..._core.algebra import Value
from ..._core.soil.coefficients import tan
from ..._core.soil.model import NO_WATER, Settings
from ..._core.soil.side import is_front
from ..._core.soil.water import ground_in_front
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names
from ..charts import Label, Line, label_at, line_through
from ..drawings.ground import DrawnSoil, Surface
from ..page import Page
from ..scale import FRONT_AT, WALL_AT, Point, Scale
from .layers import Layers

# In points.
RIGHT_MARGIN = 175
LEAST_DEPTH = 150
_LABEL_SPACING = 11
_MOST_LABELS = 11
_NAME_LETTERS = 20
_ENDLESS = 1e9
_LENGTH = Dimension.LENGTH


def drawn_soil(layers: Layers) -> DrawnSoil:
    """The slope is that of the side whose pressure is worked out."""
    table, settings = layers.table, layers.ground.settings
    slope = tan(settings.Beta)
    return DrawnSoil(
        Surface(0.0, np.where(is_front(settings), 0, slope), settings.SlopeHeight),
        Surface(
            ground_in_front(settings, names.HEIGHT),
            np.where(is_front(settings), slope, 0),
            settings.SlopeHeight,
        ),
        settings.WaterBehind,
        settings.WaterFront,
        table.count,
        table.all("name"),
        table.all("bottom"),
    )


def _slope_behind(settings: Settings) -> Value:
    return np.where(is_front(settings), 0, tan(settings.Beta))


def rise_within(layers: Layers, reach: Expr) -> Value:
    """How far the ground behind rises. An endless slope is drawn up to half the wall's height."""
    settings = layers.ground.settings
    most = np.where(settings.SlopeHeight > 0, settings.SlopeHeight, names.HEIGHT / 2)
    return np.minimum(_slope_behind(settings) * reach, most)


def draw(
    page: Page, layers: Layers, scale: Scale, limits: tuple[float, float]
) -> tuple[list[Line], list[Label]]:
    """`limits` are the highest and the lowest y that the drawing may take."""
    side, settings = page.side, layers.ground.settings
    slope = side.add("Cross-section: the slope behind", _slope_behind(settings))
    in_front = side.add("Cross-section: the slope in front", tan(settings.Beta) - slope)
    front = side.add(
        "Cross-section: the ground in front",
        np.minimum(scale.y(ground_in_front(settings, names.HEIGHT)), limits[1]),
    )
    behind = _surface(page, settings, scale, (slope, scale.top, scale.right), limits)
    before = _surface(page, settings, scale, (in_front, front, FRONT_AT), limits)
    lines = [line_through(side, "ground", [*reversed(before), *behind])]

    end = join(
        " over ",
        page.book.as_given(settings.SlopeHeight, _LENGTH),
        call("IF", settings.Beta > 0, " of rise", " of drop"),
    )
    text = join(
        "Slope ",
        call("ROUND", settings.Beta, 2),
        "°",
        call("IF", is_front(settings), " in front", ""),
        call("IF", settings.SlopeHeight > 0, end, ""),
    )
    level = side.add("Cross-section: the slope's label", np.minimum(behind[-1][1], scale.top))
    labels = [label_at(side, call("IF", settings.Beta == 0, " ", text), (scale.right, level), "r")]

    boundaries, names_of_layers = _layers(page, layers, scale, slope, (level, limits[1]))
    waters, names_of_waters = _water(page, settings, scale, limits[1])
    return [boundaries, waters, *lines], labels + names_of_layers + names_of_waters


def _surface(
    page: Page,
    settings: Settings,
    scale: Scale,
    ground: tuple[Expr, Expr, float],
    limits: tuple[float, float],
) -> list[Point]:
    """From the wall outward. `ground` is its slope, its y at the wall, and the x at which it ends."""
    slope, start, end = ground
    room = np.where(slope > 0, start - limits[0], limits[1] - start)
    drawn = np.where(settings.SlopeHeight > 0, settings.SlopeHeight * scale.points_per_length, _ENDLESS)
    height = page.side.add("Cross-section: a slope's height", drawn)
    run = call("IF", slope == 0, 0, call("MIN", np.minimum(room, height) / np.abs(slope), abs(end - WALL_AT)))
    run = page.side.add("Cross-section: its run", run)
    x = page.side.add("Cross-section: its far x", WALL_AT + run if end > WALL_AT else WALL_AT - run)
    y = page.side.add("Cross-section: its far y", start - run * slope)
    # A slope that leaves the drawing is not shown to level off.
    return [(WALL_AT, start), (x, y), (call("IF", (slope == 0) | (height <= room + 0.01), end, x), y)]


def _layers(
    page: Page, layers: Layers, scale: Scale, slope: Expr, limits: tuple[Expr, float]
) -> tuple[Line, list[Label]]:
    """A line under each, and its name and depths at the right, moved apart where layers are thin."""
    book, settings, (highest, lowest) = page.book, layers.ground.settings, limits
    table = page.side.table("The layers, as drawn", layers.table.count)
    for label, cell in (
        ("number", layers.table.here("number")),
        ("name", layers.table.here("name")),
        ("top", layers.top),
        ("bottom", layers.bottom),
    ):
        table.add_values(label, [layers.table.of_row(cell, index) for index in range(table.count)])
    number, name, top, bottom = map(table.here, ("number", "name", "top", "bottom"))
    is_drawn = table.add("is drawn", call("IF", (bottom > top) & (scale.y(top) < lowest - 1), 1, 0)) == 1
    y = table.add("y", np.minimum(scale.y(bottom), lowest))
    is_cut = (slope < 0) & ((settings.SlopeHeight == 0) | (bottom < settings.SlopeHeight))
    far = call("IF", is_cut, scale.x(-bottom / slope), scale.right)
    x = table.add("x", call("IF", is_drawn & (y < lowest), far, WALL_AT))
    points = [
        point
        for index in range(table.count)
        for point in (
            (WALL_AT, table.of_row(y, index)),
            (table.of_row(x, index), table.of_row(y, index)),
            None,
        )
    ]

    count = page.side.add(
        "Cross-section: layers labeled", np.minimum(call("SUM", table.all("is drawn")), _MOST_LABELS)
    )
    middle = np.minimum((scale.y(top) + y) / 2, lowest - _LABEL_SPACING * np.maximum(count - number, 0))
    table.add_running(
        "label's y",
        np.maximum(middle, highest + _LABEL_SPACING),
        np.minimum(np.maximum(middle, Expr("{last}") + _LABEL_SPACING), lowest),
    )
    named = call("IF", name == "", join("Layer ", number), call("TRIM", call("LEFT", name, _NAME_LETTERS)))
    table.add(
        "label",
        call(
            "IF",
            is_drawn,
            join(named, ", ", call("ROUND", top, 2), " to ", book.as_given(bottom, _LENGTH)),
            " ",
        ),
    )
    right = page.side.add("Cross-section: the layers' labels", scale.right)
    labels = [
        Label(table.at("label", index), right, table.at("label's y", index))
        for index in range(min(table.count, _MOST_LABELS))
    ]
    return line_through(page.side, "layers", points, color=charts.GRAY, width=0.75, dash="sysDot"), labels


def _water(page: Page, settings: Settings, scale: Scale, lowest: float) -> tuple[Line, list[Label]]:
    """A level that is below the drawing is named at its foot."""
    points: list[Point | None] = []
    labels = []
    sides = (
        (settings.WaterBehind, scale.right, (WALL_AT + scale.right) / 2, "t"),
        (settings.WaterFront, FRONT_AT, FRONT_AT, "l"),
    )
    for depth, end, at, position in sides:
        y = page.side.add("Cross-section: a water level", np.minimum(scale.y(depth), lowest))
        points += [(WALL_AT, y), (call("IF", scale.y(depth) > lowest + 0.01, WALL_AT, end), y), None]
        text = call("IF", depth < NO_WATER, join("Water at ", page.book.as_given(depth, _LENGTH)), " ")
        labels.append(label_at(page.side, text, (at, y), position))
    return line_through(page.side, "water", points, color=charts.BLUE, width=1.25, dash="dash"), labels
