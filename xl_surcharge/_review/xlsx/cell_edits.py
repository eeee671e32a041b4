"""Writing values into a sheet's cells."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping

from .draft import Draft
from .markup import Edit, Span, cell_text, elements, escaped
from .references import Position, address
from .sheet import SavedSheet
from .values import Error, Scalar


def write_values(draft: Draft, sheet: SavedSheet, values: Mapping[Position, Scalar]) -> None:
    """Put constants in place of whatever those cells hold, keeping their styles."""
    edits = draft.edits[sheet.part]
    prefix = b""
    for at in values.keys() & sheet.offsets.keys():
        span = draft.span(sheet.part, sheet.offsets[at])
        prefix = span.prefix
        kind, content = _stored(values[at], prefix)
        edits.append(span.changed(content, t=kind, cm=None, vm=None))
    # Some programs write only the first cell of an array formula.
    missing: dict[int, dict[int, bytes]] = defaultdict(dict)
    for row, column in sorted(values.keys() - sheet.offsets.keys()):
        missing[row][column] = written_cell(row, column, values[row, column], prefix)
    if missing:
        _insert(draft, sheet, missing, prefix)


def with_result(cell: Span, formula: bytes, value: Scalar, **attributes: None) -> Edit:
    """The cell with that formula element and that stored result. With None it stores none."""
    kind, content = _stored(value, cell.prefix)
    if isinstance(value, str):
        kind = "str"
        content = b"<%bv>%b</%bv>" % (cell.prefix, cell_text(value), cell.prefix)
    return cell.changed(formula + content, t=kind, vm=None, **attributes)


def _insert(draft: Draft, sheet: SavedSheet, missing: dict[int, dict[int, bytes]], prefix: bytes) -> None:
    edits = draft.edits[sheet.part]
    rows = {}
    number = 0
    for element in elements(draft.source(sheet.part), "row"):
        if element.parent and element.parent.name == "sheetData":
            number = int(element.attributes.get("r", number + 1))
            rows[number] = element.offset
    numbers = sorted(rows)
    columns = defaultdict(list)
    for row, column in sorted(at for at in sheet.offsets if at[0] in missing):
        columns[row].append(column)
    for row, cells in missing.items():
        if row in columns:
            for column, cell in cells.items():
                index = bisect(columns[row], column)
                beside = draft.span(sheet.part, sheet.offsets[row, columns[row][max(index - 1, 0)]])
                at = beside.end if index else beside.start
                edits.append((at, at, cell))
            continue
        span = draft.span(sheet.part, rows[numbers[bisect(numbers, row) - 1]])
        content = b"".join(cells.values())
        added = span.end, span.end, b'<%brow r="%d">%b</%brow>' % (prefix, row, content, prefix)
        edits.append(span.changed(content, spans=None) if row in rows else added)


def _stored(value: Scalar, prefix: bytes) -> tuple[str | None, bytes]:
    if isinstance(value, str):
        text = b'<%bt xml:space="preserve">%b</%bt>' % (prefix, cell_text(value), prefix)
        return "inlineStr", b"<%bis>%b</%bis>" % (prefix, text, prefix)
    if value is None:
        return None, b""
    kind = "e" if isinstance(value, Error) else "b" if isinstance(value, bool) else None
    written = value.code if isinstance(value, Error) else repr(float(value)).removesuffix(".0")
    return kind, b"<%bv>%b</%bv>" % (prefix, escaped(written), prefix)


def written_cell(row: int, column: int, value: Scalar, prefix: bytes = b"") -> bytes:
    kind, content = _stored(value, prefix)
    attributes = f'r="{address(row, column)}"' + (f' t="{kind}"' if kind else "")
    return b"<%bc %b>%b</%bc>" % (prefix, attributes.encode(), content, prefix)
