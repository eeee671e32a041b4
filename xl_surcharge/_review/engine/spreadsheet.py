"""Cells and names that formulon calculates. No other module imports it."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from itertools import groupby
from typing import Any, NamedTuple

from ..._files import progress
from ..._files.package import MAIN_TYPES, pack
from ..xlsx.book import CONTENT_TYPES
from ..xlsx.markup import cell_text, escaped, quoted
from ..xlsx.references import CellRange, Position, address
from ..xlsx.syntax import TEXT
from ..xlsx.values import Error, Grid, Scalar

# Stands for a result that is not known yet. No formula gives it.
PENDING = Error("#GETTING_DATA")

# In the order of formulon's codes.
_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", PENDING.code, "#SPILL!")
# A function that it knows only by name, such as WEBSERVICE.
_UNAVAILABLE = 3
_LEAST_SPACE = 640 * 2**20
_ROOM_TO_GROW = 128 * 2**20
_ITEM = re.compile(rf'({TEXT}|[^,;{{}}"]*+)([,;}}])')
_WORDS: dict[str, Scalar] = {"": None, "TRUE": True, "FALSE": False}
_MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = b"http://schemas.openxmlformats.org/package/2006"


class EngineStopped(Exception):
    """formulon failed as a whole. It is no InputError, which would pass for the fault of one formula."""


class Live(NamedTuple):
    """A formula for the engine. `shape` is the rows and columns that it fills, if it is an array formula."""

    text: str
    shape: tuple[int, int] | None = None


class Spreadsheet:
    """A workbook in formulon. Each call is slow, so cells go in as a file and come out by the column."""

    def __init__(
        self,
        sheets: Mapping[str, Mapping[Position, Scalar | Live]],
        names: Mapping[tuple[str, str], str],
        *,
        counts_from_1904: bool,
    ) -> None:
        """`names` go by their sheet, which is empty for the whole workbook, and their name."""
        self._numbers = {name: number for number, name in enumerate(sheets)}
        # For each column with formulas, its first row and the row of the cell that writes it out as text.
        self._readers: dict[tuple[str, int], tuple[int, int]] = {}
        self._columns: dict[int, Grid] = {}
        readers: dict[Position, Scalar | Live] = {}
        for row, column in enumerate(_calculated_columns(sheets), 1):
            self._readers[column.sheet, column.left] = column.top, row
            # Alone, an error would not be written out.
            readers[row, 1] = Live(f"_xlfn.ARRAYTOTEXT(_xlfn.VSTACK({column.fixed},0),1)", (1, 1))
        content = _as_file({**sheets, "xls readers": readers}, names, counts_from_1904)
        with _engine() as formulon:
            progress.report("Loading the formulas")
            self._workbook = formulon.Workbook.load(content)

    def calculate(self) -> None:
        self._columns.clear()
        with _engine():
            self._workbook.recalc()

    def put(self, cell: CellRange, value: Scalar) -> None:
        workbook = self._workbook
        place = (self._numbers[cell.sheet], cell.top - 1, cell.left - 1)
        if isinstance(value, float):
            workbook.set_number(*place, value)
        elif isinstance(value, bool):
            workbook.set_bool(*place, value)
        elif isinstance(value, str):
            workbook.set_text(*place, value)
        elif value is None:
            workbook.set_blank(*place)
        else:
            workbook.set_error(*place, _ERRORS.index(_known(value)))

    def value(self, sheet: str, at: Position) -> Scalar:
        """The calculated value of a formula's cell, to 15 digits."""
        top, reader = self._readers[sheet, at[1]]
        if reader not in self._columns:
            with _engine():
                text = self._workbook.get_value(len(self._numbers), reader - 1, 0).text
            self._columns[reader] = grids_in(text)[0]
        return self._columns[reader][at[0] - top][0]


@cache
def has_function(name: str) -> bool:
    with _engine() as formulon:
        found = formulon.Workbook.function_metadata(name)
        return found is not None and found.availability != _UNAVAILABLE


def displayed(value: float | str, number_format: str) -> str:
    """The text that a cell of that format shows."""
    with _engine() as formulon:
        if isinstance(value, str):
            given = formulon.Value(formulon.ValueKind.TEXT, text=value)
        else:
            given = formulon.Value(formulon.ValueKind.NUMBER, number=value)
        return str(_empty_workbook().format_value(given, number_format)[0])


@cache
def _empty_workbook() -> Any:
    with _engine() as formulon:
        return formulon.Workbook.create_default()


def grids_in(text: str) -> list[Grid]:
    """The arrays that ARRAYTOTEXT wrote, one after another."""
    grids: list[Grid] = []
    rows: Grid = [[]]
    for item, mark in _ITEM.findall(text):
        if item in _WORDS:
            rows[-1].append(_WORDS[item])
        elif item[0] == '"':
            rows[-1].append(item[1:-1].replace('""', '"'))
        else:
            rows[-1].append(Error(item) if item[0] == "#" else float(item))
        if mark == ";":
            rows.append([])
        elif mark == "}":
            grids.append(rows)
            rows = [[]]
    return grids


@contextmanager
def _engine() -> Iterator[Any]:
    """formulon, which takes seconds to start, and so is imported only when it is needed."""
    try:
        import formulon
        import wasmtime
    except (ImportError, OSError, RuntimeError) as fault:
        raise EngineStopped(
            f"The calculation engine cannot be loaded: {fault}. It needs 64-bit Python, built for this "
            "computer's own processor: on an ARM computer, ARM64 Python, or for the add-in x64 Python 3.11."
        ) from fault
    try:
        if _address_space():
            _start_in_little_space(formulon, wasmtime)
        yield formulon
    except (formulon.FormulonError, wasmtime.WasmtimeError, wasmtime.Trap) as fault:
        cause = str(fault).strip().partition("\n")[0]
        limit = _address_space()
        lack = f"memory, which ulimit -v holds to {limit // 2**20:,} MB" if limit else "memory"
        raise EngineStopped(f"The calculation engine stopped, perhaps for lack of {lack}: {cause}") from fault


@cache
def _address_space() -> int | None:
    """The most bytes that this process may reserve, if there is a limit."""
    if sys.platform == "win32":
        return None
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return None if limit == resource.RLIM_INFINITY else limit


@cache
def _start_in_little_space(formulon: Any, wasmtime: Any) -> None:
    """wasmtime reserves 4 GB for speed, and formulon has no setting for it. So it is handed our engine."""
    if (_address_space() or _LEAST_SPACE) < _LEAST_SPACE:
        # It would end the whole process, with no message.
        raise EngineStopped(
            f"The calculation engine needs a ulimit -v of {_LEAST_SPACE // 2**20} MB or more."
        )
    config = wasmtime.Config()
    config.memory_reservation = 0
    config.memory_reservation_for_growth = _ROOM_TO_GROW
    # Each thread would reserve memory of its own.
    config.parallel_compilation = False
    usual = wasmtime.Engine
    wasmtime.Engine = partial(usual, config)
    try:
        formulon.Workbook.create_default()
    finally:
        wasmtime.Engine = usual


def _calculated_columns(sheets: Mapping[str, Mapping[Position, Scalar | Live]]) -> Iterator[CellRange]:
    for sheet, cells in sheets.items():
        rows = defaultdict[int, list[int]](list)
        for (row, column), content in cells.items():
            if isinstance(content, Live):
                height, width = content.shape or (1, 1)
                for across in range(width):
                    rows[column + across] += (row, row + height - 1)
        yield from (
            CellRange(sheet, min(found), column, max(found), column) for column, found in rows.items()
        )


def _known(error: Error) -> str:
    return error.code if error.code in _ERRORS else "#VALUE!"


def _as_file(
    sheets: Mapping[str, Mapping[Position, Scalar | Live]],
    names: Mapping[tuple[str, str], str],
    counts_from_1904: bool,
) -> bytes:
    parts = {}
    lists = defaultdict[str, list[bytes]](list)
    for number, (name, cells) in enumerate(sheets.items(), 1):
        parts[f"{number}.xml"] = b'<worksheet xmlns="%b"><sheetData>%b</sheetData></worksheet>' % (
            _MAIN,
            b"".join(_rows(cells)),
        )
        lists["sheets"].append(b'<sheet name="%b" sheetId="%d" r:id="r%d"/>' % (quoted(name), number, number))
        lists["related"].append(_relationship(b"worksheet", number))
    for (sheet, name), text in names.items():
        owner = b' localSheetId="%d"' % list(sheets).index(sheet) if sheet else b""
        lists["names"].append(
            b'<definedName name="%b"%b>%b</definedName>' % (quoted(name), owner, escaped(text))
        )
    parts["0.xml"] = (
        b'<workbook xmlns="%b" xmlns:r="%b"><workbookPr date1904="%d"/>'
        b"<sheets>%b</sheets><definedNames>%b</definedNames></workbook>"
    ) % (_MAIN, _OFFICE, counts_from_1904, b"".join(lists["sheets"]), b"".join(lists["names"]))
    listing = b'<Relationships xmlns="%b/relationships">%b</Relationships>'
    parts["_rels/.rels"] = listing % (_PACKAGE, _relationship(b"officeDocument", 0))
    parts["_rels/0.xml.rels"] = listing % (_PACKAGE, b"".join(lists["related"]))
    parts[CONTENT_TYPES] = (
        b'<Types xmlns="%b/content-types"><Override PartName="/0.xml" ContentType="%b"/></Types>'
    ) % (_PACKAGE, MAIN_TYPES[".xlsx"].encode())
    return pack(parts, compress=False)


def _relationship(kind: bytes, number: int) -> bytes:
    return b'<Relationship Id="r%d" Type="%b/%b" Target="%d.xml"/>' % (number, _OFFICE, kind, number)


def _rows(cells: Mapping[Position, Scalar | Live]) -> Iterator[bytes]:
    for row, positions in groupby(sorted(cells), key=lambda at: at[0]):
        yield b'<row r="%d">' % row
        for at in positions:
            yield b'<c r="%b"%b</c>' % (address(*at).encode(), _content(at, cells[at]))
        yield b"</row>"


def _content(at: Position, value: Scalar | Live) -> bytes:
    if isinstance(value, float):
        return b"><v>%r</v>" % value
    if isinstance(value, Live):
        kind = b""
        if value.shape:
            last = address(at[0] + value.shape[0] - 1, at[1] + value.shape[1] - 1)
            kind = f' t="array" ref="{address(*at)}:{last}"'.encode()
        return b"><f%b>%b</f>" % (kind, escaped(value.text))
    if isinstance(value, str):
        return b' t="inlineStr"><is><t xml:space="preserve">%b</t></is>' % cell_text(value)
    if isinstance(value, Error):
        return b' t="e"><v>%b</v>' % _known(value).encode()
    return b">" if value is None else b' t="b"><v>%d</v>' % value
