"""The page of the soil's inputs: layers, the pore pressure profile and settings."""

import math
from typing import Any

from ..._core.quantity import Quantity
from ..._core.soil.model import LAYER_NUMBERS, PORE_NUMBERS, SETTINGS, Choice, Settings, Soil
from ..._core.units import Dimension
from ..._tables.soil import LAYER_COLUMNS
from .. import names, styles
from ..book import Book
from ..layout import SoilRoom
from ..page import LINE, Page, if_blank, lines_of
from . import layout

_WIDTHS = {
    "Name": 16,
    "Thickness": 10,
    "Gamma": 7.8,
    "GammaSat": 10.2,
    "Porosity": 8.4,
    "GammaSolid": 11.4,
    "EFP": 7.8,
}
_USUAL_WIDTH = 5.7
# A long decimal is then shown rounded, and not in smaller type.
_INPUT = styles.INPUT._replace(shrink=False)
_MUTED = styles.PARAGRAPH._replace(color=styles.MUTED)
_BLANKS = (
    "A blank GammaSat is Gamma, or comes from Porosity. Nu and OCR are for pressure at rest. K, Ka, K0, Kp "
    "and EFP are horizontal, and replace Phi."
)


def add_inputs(book: Book, soil: Soil, room: SoilRoom, *, is_final: bool) -> Page:
    widths = [4, *(_WIDTHS.get(name, _USUAL_WIDTH) for name in LAYER_COLUMNS)]
    page = Page(book, layout.INPUTS, widths, landscape=True)
    page.start()
    page.put_head("Soil and water", names.SOIL_PROBLEM)
    _put_layers(page, soil, room.layers)
    if not is_final:
        page.paragraph(_BLANKS, style=_MUTED)
    # Deleting a layer's row must not take any working with it.
    page.side.skip_to(page.row)
    if room.points:
        _put_profile(page, soil.settings, room.points)
    _put_settings(page, soil.settings, explains_all=not is_final)
    page.finish()
    if not room.points:
        book.name(
            layout.PORE_TABLE, page.sheet.range(page.row + 1, 3, len(PORE_NUMBERS), layout.POINTS_ACROSS)
        )
    return page


def _typed(value: Any, quantity: Quantity) -> Any:
    return None if value == quantity.default else value


def _heading(book: Book, name: str, dimension: Dimension) -> str:
    return book.label(name, dimension).replace("degrees", "deg").replace(" (", "\n(")


def _put_layers(page: Page, soil: Soil, count: int) -> None:
    book, sheet = page.book, page.sheet
    heading = page.table_heading("Layers, from the top", followed_by=3 * LINE)
    header = [_heading(book, name, quantity.dimension) for name, quantity in LAYER_NUMBERS.items()]
    sheet.put_across(page.take(2 * LINE), 1, ["No.", "Name", *header], styles.HEADER)
    top = page.row
    if count * (LINE + 0.75) > page.room:
        page.repeat(heading, top - 1)
    for index in range(count):
        layer = soil.layers[index] if index < len(soil.layers) else None
        row = page.take(LINE * lines_of(layer.Name if layer else "", _WIDTHS["Name"] - 2) + 0.75)
        sheet.put(row, 1, index + 1, styles.ROW_NUMBER)
        sheet.put(row, 2, layer and layer.Name, styles.INPUT_TEXT)
        numbers = [layer and _typed(getattr(layer, name), each) for name, each in LAYER_NUMBERS.items()]
        sheet.put_across(row, 3, numbers, _INPUT)
    for column, quantity in enumerate(LAYER_NUMBERS.values(), 3):
        sheet.allow_numbers(sheet.range(top, column, count), quantity)
    columns = len(LAYER_COLUMNS)
    book.name(layout.LAYER_TABLE, sheet.range(top, 2, count, columns))
    book.name(layout.BELOW_LAYER_TABLE, sheet.range(page.take(2.25), 2, 1, columns))
    book.name(layout.LAYER_AREA, sheet.range(top - 1, 2, count + 2, columns))


def _put_profile(page: Page, settings: Settings, count: int) -> None:
    book = page.book
    sheet = page.sheet
    across = layout.POINTS_ACROSS
    page.heading("Pore pressure profile, if any: it replaces the water levels' pressures")
    top = page.row
    for start in range(0, count, across):
        size = min(count - start, across)
        for name, quantity in PORE_NUMBERS.items():
            row = page.take(LINE + 0.75)
            values = [getattr(point, name) for point in settings.pore_points[start : start + across]]
            sheet.put(row, 2, book.label(name, quantity.dimension), styles.SMALL)
            sheet.put_across(row, 3, values + [None] * (size - len(values)), _INPUT)
            sheet.allow_numbers(sheet.range(row, 3, 1, size), quantity)
    book.name(layout.PORE_TABLE, sheet.range(top, 3, len(PORE_NUMBERS) * math.ceil(count / across), across))


def _put_settings(page: Page, settings: Settings, *, explains_all: bool) -> None:
    book = page.book
    sheet = page.sheet
    count = len(layout.SHEET_SETTINGS)
    page.heading("Settings", followed_by=count * LINE)
    top = page.take(LINE, count)
    for row, name in enumerate(layout.SHEET_SETTINGS, top):
        setting = SETTINGS[name]
        value = getattr(settings, name)
        is_explained = explains_all or name == "State" or value != getattr(Settings(), name)
        sheet.put(row, 2, name, styles.SMALL if is_explained else styles.NOTE)
        if is_explained:
            sheet.put(row, 5, setting.help, styles.SMALL)
        if isinstance(setting, Choice):
            sheet.allow_words(sheet.put(row, 3, value or None, _INPUT), setting.words)
            continue
        sheet.allow_numbers(sheet.put(row, 3, _typed(value, setting), _INPUT), setting)
        if is_explained:
            sheet.put(row, 4, f" {book.units.label(setting.dimension)}", styles.NOTE)
        if explains_all:
            sheet.put(row, 12, if_blank(setting, book.units), styles.NOTE)
    book.name(layout.SETTINGS_TABLE, sheet.range(top, 2, count, 2))
