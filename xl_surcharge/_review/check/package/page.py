"""What a package's pages show, which must be what they compute."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Protocol

from ...._tables.cells import is_blank
from ...engine.spreadsheet import displayed
from ...xlsx.book import SavedBook
from ...xlsx.markup import elements
from ...xlsx.references import CellRange, Position, address, area_of, cell_area
from ...xlsx.sheet import SavedSheet
from ...xlsx.values import Scalar, shown
from ..findings import Findings, first_few
from .opened import Opened, input_tables, page_width

# The cells of each series, x and then y. None stands for numbers that are typed into the chart.
Chart = list[CellRange | None]

# A number may be rounded by this share, or, if it is no input, to a whole number.
_COARSEST = 0.05
_NUMBER = re.compile(r"[\d,]*\.?\d+(?:E[-+]\d+)?")
_THOUSANDS = {
    "us": re.compile(r"\W*(?:k|kips?|ksf|klf|kcf)\b", re.IGNORECASE),
    "si": re.compile(r"\W*(?:MPa|MN)\b"),
}
_SERIES = ("xVal", "yVal", "cat", "val")


class AsWritten(Protocol):
    """How the package was written. A sheet goes by the title that it had then."""

    def value(self, cell: CellRange) -> Scalar: ...

    def shows(self, title: str) -> bool: ...

    def charts(self, title: str) -> list[Chart]: ...

    def gave_format(self, title: str, at: Position, number_format: str) -> bool: ...


def judge_pages(package: Opened, written: AsWritten) -> None:
    book = package.book
    findings = package.findings
    for title, sheet in package.sheets.items():
        if sheet.is_hidden:
            if written.shows(title):
                findings.differences.append(f"Sheet {sheet.name}: it is hidden")
            continue
        findings.differences += first_few(list(_hidden_cells(package, sheet, written.value)))
        misstated = _misstated_cells(package, sheet, written.value, partial(written.gave_format, title))
        findings.differences += first_few(list(misstated))
        _judge_charts(sheet, charts_on(book, sheet), written.charts(title), findings)


def _hidden_cells(
    package: Opened, sheet: SavedSheet, value_at: Callable[[CellRange], Scalar]
) -> Iterator[str]:
    """Hidden rows and columns that keep an input, a result or the label of one from the reader."""
    if not sheet.hidden_rows and not sheet.hidden_columns:
        return
    width = page_width(package.book, sheet)
    merged = sheet.merged()
    spare = _spare_labels(package, sheet)
    rows = set()
    columns = set()
    for at in sheet.values.keys() | sheet.formula_at.keys():
        row, column = at
        if row not in sheet.hidden_rows and column not in sheet.hidden_columns:
            continue
        cell = cell_area(sheet.name, *at)
        is_shown = column <= width and at not in spare and (at in sheet.formula_at or sheet.style(at))
        if (is_shown or cell in package.inputs) and not is_blank(sheet.values.get(at, value_at(cell))):
            _, top, left, bottom, right = merged.get(at, cell)
            if _is_mostly_among(range(top, bottom + 1), sheet.hidden_rows):
                rows.add(row)
            if _is_mostly_among(range(left, right + 1), sheet.hidden_columns):
                columns.add(column)
    places = [f"row {row}" for row in sorted(rows)]
    places += (f"column {address(1, column)[:-1]}" for column in sorted(columns))
    for place in places:
        yield f"Sheet {sheet.name}: {place} is hidden, and holds an input or something that is printed"


def _is_mostly_among(span: range, hidden: set[int]) -> bool:
    return 2 * len(hidden.intersection(span)) > len(span)


def _spare_labels(package: Opened, sheet: SavedSheet) -> set[Position]:
    """The headings of a table's empty columns, and the labels in rows whose inputs are all blank."""
    inputs = {cell.corner for cell in package.inputs if cell.sheet == sheet.name}
    typed = {at for at in inputs if at in sheet.formula_at or not is_blank(sheet.values.get(at))}
    blank_rows = {row for row, _ in inputs} - {row for row, _ in typed}
    spare = {at for at in sheet.values.keys() - sheet.formula_at.keys() if at[0] in blank_rows}
    for table in input_tables(package.book):
        if table.sheet == sheet.name:
            used = {column for _, column in table.among(typed)}
            spare |= {(table.top - 1, at) for at in range(table.left, table.right + 1) if at not in used}
    return spare


def _misstated_cells(
    package: Opened,
    sheet: SavedSheet,
    value_at: Callable[[CellRange], Scalar],
    is_as_written: Callable[[Position, str], bool],
) -> Iterator[str]:
    """The cells whose number format shows something other than their value."""
    book = package.book
    units = package.job.site.units
    conditional = conditional_formats(book, sheet)
    for at in sheet.offsets if conditional else sheet.formats:
        given = (sheet.formats.get(at), *(code for area, code in conditional if area.holds(*at)))
        formats = [code for code in given if code is not None and not is_as_written(at, code)]
        if not formats:
            continue
        cell = cell_area(sheet.name, *at)
        value = value_at(cell) if cell not in package.title_block else None
        # A date among the engineer's own notes.
        if at in sheet.dates and at not in sheet.formula_at and not _is_named(book, cell):
            continue
        if isinstance(value, float | str) and value != "":
            for code in formats:
                if not _is_honest(value, code, units.word, cell in package.inputs):
                    yield f'{cell}: its format shows {shown(value)} as "{displayed(value, code).strip()}"'


def _is_named(book: SavedBook, cell: CellRange) -> bool:
    areas = (book.named(name) for scope, name in book.names if not scope)
    return any(area and area.sheet == cell.sheet and area.holds(*cell.corner) for area in areas)


@lru_cache(4096)
def _is_honest(value: float | str, code: str, units: str, is_input: bool) -> bool:
    text = displayed(value, code).strip()
    if isinstance(value, str):
        return value.strip() in text
    numbers = list(_NUMBER.finditer(text))
    if len(numbers) != 1:
        return not numbers and value == 0
    before = text[: numbers[0].start()]
    after = text[numbers[0].end() :]
    scale = 1000 if _THOUSANDS[units].match(after) else 0.01 if after.lstrip().startswith("%") else 1
    sign = -1 if re.search(r"[-−(]\s*$", before) else 1
    off = abs(sign * scale * float(numbers[0][0].replace(",", "")) - value)
    return off <= max(_COARSEST * abs(value), 1e-9 if is_input else 0.5)


def conditional_formats(book: SavedBook, sheet: SavedSheet) -> list[tuple[CellRange, str]]:
    """Each number format that a rule may give to a range. Whether it applies now is not asked."""
    return [
        (area_of(sheet.name, cells), code)
        for ranges, style in (sheet.rule_styles if any(book.rule_formats) else ())
        if (code := book.rule_formats[style])
        for cells in ranges.split()
    ]


def charts_on(book: SavedBook, sheet: SavedSheet) -> list[Chart]:
    found = []
    for drawing in book.related(sheet.part, "drawing"):
        for part in book.related(drawing, "chart"):
            chart: Chart = []
            for element in elements(book.xml(part), *_SERIES, "f"):
                holder = element.parent.parent if element.parent else None
                if element.name in _SERIES and element.parent and element.parent.name == "ser":
                    chart.append(None)
                elif element.name == "f" and holder and holder.name in _SERIES and chart:
                    chart[-1] = book.range(element.text)
            found.append(chart)
    return found


def _judge_charts(sheet: SavedSheet, found: list[Chart], written: list[Chart], findings: Findings) -> None:
    strange = [chart for chart in found if chart not in written]
    missing = [chart for chart in written if chart not in found]
    for chart in strange[: len(missing)]:
        right = max(missing, key=lambda one: len(set(one) & set(chart)))
        told = "other series than its own"
        if len(chart) == len(right):
            plotted, wanted = next(pair for pair in zip(chart, right, strict=True) if pair[0] != pair[1])
            told = f"{plotted or 'typed numbers'} in place of {wanted}"
        findings.differences.append(f"Sheet {sheet.name}: a chart plots {told}")
    if len(strange) != len(missing):
        change = "added, and was not examined" if len(strange) > len(missing) else "deleted"
        findings.notes.append(f"Sheet {sheet.name}: a chart was {change}.")
