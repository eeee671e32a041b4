"""Whose macros a workbook holds. They are read, never run."""

import re
from typing import NamedTuple

from .._addin.identity import is_our_module
from .._addin.vba_text import procedures
from .xlsx.book import SavedBook

_NOT_CODE = re.compile(r"\s*(?:$|'|Attribute\s|Option\s|Rem\s)", re.IGNORECASE)
_DEFINITION = re.compile(r"^\s*(?:Public\s+)?(?:Static\s+)?Function\s+(\w+)", re.IGNORECASE | re.MULTILINE)


class Macros(NamedTuple):
    """`functions` are the names, in capitals, of the worksheet functions that the user's macros define."""

    has_ours: bool = False
    has_users: bool = False
    functions: frozenset[str] = frozenset()


def read_macros(book: SavedBook) -> Macros:
    kinds = {entry.kind for entry in book.relationships(book.main).values()}
    has_macro_sheets = bool(kinds & {"xlMacrosheet", "xlIntlMacrosheet"})
    if "vbaProject" not in kinds:
        return Macros(has_users=has_macro_sheets)
    from pyopenvba.cfb import CFB
    from pyopenvba.vba import parse_vba_project

    from .._addin.wrappers import own_procedures

    try:
        project = parse_vba_project(CFB.from_bytes(book.parts[book.related(book.main, "vbaProject")[0]]))
        sources = {module.name: module.source for module in project.modules}
    except Exception:
        # The reader meets a damaged or disguised project with any exception. It is not one that we wrote.
        return Macros(has_users=True)
    theirs = [source for name, source in sources.items() if not is_our_module(name, source)]
    has_code = any(not _NOT_CODE.match(line) for source in theirs for line in source.splitlines())
    functions = {name.upper() for source in theirs for name in _DEFINITION.findall(source)}
    ours = {name: source for name, source in sources.items() if is_our_module(name, source)}
    for name, source in ours.items():
        added = procedures(source) - own_procedures(name)
        has_code |= bool(added)
        functions |= added & {function.upper() for function in _DEFINITION.findall(source)}
    return Macros(bool(ours), has_code or has_macro_sheets, frozenset(functions))
