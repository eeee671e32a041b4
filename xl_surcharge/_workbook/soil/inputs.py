"""Where the soil is typed: layers, settings and the pore pressure profile. It stands beside the page."""

from typing import Any

from ..._core.quantity import Quantity
from ..._core.soil.model import (
    GROUND_NUMBERS,
    LAYER_NUMBERS,
    MAX_GROUND_POINTS,
    MINIMUM_WORDS,
    PORE_NUMBERS,
    SETTINGS,
    Settings,
    Soil,
    WordSetting,
)
from ..._tables.soil import LAYER_COLUMNS
from .. import styles
from ..book import Book
from ..page import if_blank
from ..sheet import Sheet
from . import layout
from .room import SoilRoom

_WIDTHS = {"Name": 20, "Thickness": 10, "GammaSat": 10, "Porosity": 9, "GammaSolid": 11}
# Of the row numbers, and of the layers' columns.
WIDTHS = (4, *(_WIDTHS.get(name, 7.5) for name in LAYER_COLUMNS))
_TITLE = styles.HEADING._replace(border="")
_ADVICE = (
    "Type in the shaded cells. This part is not printed: the page at its left repeats what is typed.",
    "A layer needs Thickness, Gamma and Phi. K, Ka, K0, Kp or EFP from the soils report replaces Phi, and is "
    "horizontal. Nu and OCR are for pressure at rest.",
)


def put_inputs(book: Book, sheet: Sheet, left: int, soil: Soil | None, room: SoilRoom) -> int:
    """From column `left`. Returns the first row below them."""
    soil = soil or Soil((), Settings())
    sheet.put(1, left, "Layers, from the top", _TITLE)
    for place, text in zip(((1, left + 2), (2, left)), _ADVICE, strict=True):
        sheet.put(*place, text, styles.NOTE)
    row = _put_layers(book, sheet, (4, left), soil, room.layers)
    row = _put_settings(book, sheet, (row + 3, left + 1), soil.settings)
    row = _put_profile(book, sheet, (row + 2, left + 1), soil.settings, room.points)
    return _put_ground(book, sheet, (row + 3, left + 1), soil.settings) if room.takes_ground else row


def _typed(value: Any, quantity: Quantity) -> Any:
    return None if value == quantity.default else value


def _put_layers(book: Book, sheet: Sheet, corner: tuple[int, int], soil: Soil, count: int) -> int:
    top, left = corner
    # A table is read back by the row that is just above it.
    headings = [
        book.label(name, each.dimension).replace("degrees", "deg") for name, each in LAYER_NUMBERS.items()
    ]
    sheet.put_across(
        top - 1, left, ["No.", "Name", *(each.replace(" (", "\n(") for each in headings)], styles.HEADER
    )
    for index in range(count):
        layer = soil.layers[index] if index < len(soil.layers) else None
        sheet.put(top + index, left, index + 1, styles.ROW_NUMBER)
        sheet.put(top + index, left + 1, layer and layer.Name, styles.INPUT_TEXT)
        numbers = [layer and _typed(getattr(layer, name), each) for name, each in LAYER_NUMBERS.items()]
        sheet.put_across(top + index, left + 2, numbers, styles.INPUT)
    for column, quantity in enumerate(LAYER_NUMBERS.values(), left + 2):
        sheet.allow_numbers(sheet.range(top, column, count), quantity)
    columns = len(LAYER_COLUMNS)
    book.name(layout.LAYER_TABLE, sheet.range(top, left + 1, count, columns))
    book.name(layout.BELOW_LAYER_TABLE, sheet.range(top + count, left + 1, 1, columns))
    book.name(layout.LAYER_AREA, sheet.range(top - 1, left + 1, count + 2, columns))
    return top + count


def _put_settings(book: Book, sheet: Sheet, corner: tuple[int, int], settings: Settings) -> int:
    top, left = corner
    sheet.put(top - 1, left, "Settings", styles.SIDE_TITLE)
    for row, name in enumerate(layout.SHEET_SETTINGS, top):
        setting = SETTINGS[name]
        value = getattr(settings, name)
        sheet.put(row, left, name, styles.SMALL)
        if isinstance(setting, WordSetting):
            sheet.allow_words(sheet.put(row, left + 1, value or None, styles.INPUT), setting.words)
            sheet.put(row, left + 3, setting.help, styles.NOTE)
            continue
        cell = sheet.put(row, left + 1, _typed(value, setting), styles.INPUT)
        if name == "MinimumActive":
            sheet.allow_words(cell, tuple(MINIMUM_WORDS), only=False)
        else:
            sheet.allow_numbers(cell, setting)
        sheet.put(row, left + 2, f" {book.units.label(setting.dimension)}", styles.NOTE)
        sheet.put(row, left + 3, f"{setting.help}. {if_blank(setting, book.units)}", styles.NOTE)
    book.name(layout.SETTINGS_TABLE, sheet.range(top, left, len(layout.SHEET_SETTINGS), 2))
    return top + len(layout.SHEET_SETTINGS)


def _put_profile(book: Book, sheet: Sheet, corner: tuple[int, int], settings: Settings, count: int) -> int:
    top, left = corner
    across = layout.POINTS_ACROSS
    title = "Pore pressure profile, if any: it replaces the water levels' pressures"
    sheet.put(top - 1, left, title, styles.SIDE_TITLE)
    row = top
    for start in range(0, count, across):
        for name, quantity in PORE_NUMBERS.items():
            values = [getattr(point, name) for point in settings.pore_points[start : start + across]]
            sheet.put(row, left, book.label(name, quantity.dimension), styles.SMALL)
            sheet.put_across(row, left + 1, values + [None] * (across - len(values)), styles.INPUT)
            sheet.allow_numbers(sheet.range(row, left + 1, 1, across), quantity)
            row += 1
    book.name(layout.PORE_TABLE, sheet.range(top, left + 1, row - top, across))
    return row


def _put_ground(book: Book, sheet: Sheet, corner: tuple[int, int], settings: Settings) -> int:
    top, left = corner
    count, columns = MAX_GROUND_POINTS, len(GROUND_NUMBERS)
    title = "Points of the ground, if any, from the wall face and above its top: they replace Beta"
    sheet.put(top - 2, left, title, styles.SIDE_TITLE)
    for column, (name, quantity) in enumerate(GROUND_NUMBERS.items(), left):
        sheet.put(top - 1, column, book.label(name, quantity.dimension), styles.HEADER)
        sheet.allow_numbers(sheet.range(top, column, count), quantity)
    points = [*settings.ground_points, *[(None, None)] * count]
    for index, point in enumerate(points[:count]):
        sheet.put(top + index, left - 1, index + 1, styles.ROW_NUMBER)
        sheet.put_across(top + index, left, point, styles.INPUT)
    book.name(layout.GROUND_TABLE, sheet.range(top, left, count, columns))
    book.name(layout.BELOW_GROUND_TABLE, sheet.range(top + count, left, 1, columns))
    return top + count + 1
