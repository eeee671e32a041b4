"""Formulas that read another file, as those of walls that were merged by hand do."""

from collections.abc import Iterator

from ..._core.errors import InputError
from ..xlsx.book import SavedBook
from ..xlsx.dependence import nodes_of
from ..xlsx.sheet import Formula
from ..xlsx.syntax import WORD, Kind


def other_files_read(book: SavedBook) -> Iterator[str]:
    """A line for each sheet that has such formulas."""
    linked = {name for (_, name), defined in book.names.items() if "[" in defined.formula}
    for sheet in book.sheets.values():
        suspects = (
            formula
            for formula in sheet.formulas
            if "[" in formula.written
            or (linked and not linked.isdisjoint(WORD.findall(formula.written.lower())))
        )
        if found := [formula for formula in suspects if _reads_another_file(book, formula)]:
            more = f" So do {len(found) - 1:,} more on that sheet." * (len(found) > 1)
            yield f"{found[0].area}: it depends on another file.{more}"


def _reads_another_file(book: SavedBook, formula: Formula) -> bool:
    """A call names the add-in's file, and is judged as a call."""
    try:
        nodes = [node for node in nodes_of(book, formula) if node.kind is not Kind.CALL]
    except InputError:
        return False
    return any("[" in node.prefix and node.prefix != "[0]" for node in nodes)
