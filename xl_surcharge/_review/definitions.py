"""Our functions where a workbook holds them itself, as named LAMBDAs."""

import hashlib
import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from .._lambdas.catalog import definitions
from .._lambdas.definition import MARK, SHARED
from .spelling import meaning
from .xlsx.book import Name, SavedBook

SHARED_NAME = re.compile(rf"\b{re.escape(SHARED)}\w+", re.IGNORECASE)


class Held(NamedTuple):
    """Our LAMBDAs in a workbook. `faults` say which are not as this release or an earlier one wrote them."""

    names: list[Name]
    faults: list[str]


def set_aside(book: SavedBook) -> Held:
    """Take our definitions out of the book's names, so that a call of one counts as a call of ours."""
    lambdas = [name for name in book.names.values() if _may_be_ours(name)]
    held = Held([], [])
    for name in lambdas:
        known = _digests().get(name.name.upper())
        if known is None:
            continue
        is_intact = digest(name.formula) in known
        is_marked = MARK in name.element.attributes.get("comment", "")
        if is_intact or is_marked or _shared_names_in(name) & _digests().keys():
            held.names.append(book.names.pop((name.sheet.lower(), name.name.lower())))
            if not is_intact:
                held.faults.append(f"{_title(name)}: its definition was edited, or is a later release's")
    ours = {name.name.upper() for name in held.names}
    others = {name.name.upper() for name in book.names.values()}
    for needed in sorted(set().union(*map(_shared_names_in, held.names))):
        if needed not in ours or needed in others:
            held.faults.append(f"The name {needed}: the functions need it, but it was deleted or replaced")
    return held


def digest(formula: str) -> str:
    """A definition's hash, which is the same however a program spells it or rounds a last digit."""
    words = [f"{word:.11g}" if isinstance(word, float) else word for word in meaning(formula, "")]
    return hashlib.sha256(ascii(words).encode()).hexdigest()[:32]


@cache
def released() -> set[tuple[str, str]]:
    """The name and the digest of each definition that a release has written."""
    lines = (files(__package__) / "released_definitions.txt").read_text().splitlines()
    return {(name, found) for name, found in (line.split() for line in lines if not line.startswith("#"))}


@cache
def _digests() -> dict[str, set[str]]:
    found = {name: {digest(one.stored)} for name, one in definitions().items()}
    for name, earlier in released():
        found.setdefault(name, set()).add(earlier)
    return found


def _shared_names_in(name: Name) -> set[str]:
    return set(map(str.upper, SHARED_NAME.findall(name.formula)))


def _may_be_ours(name: Name) -> bool:
    """A quick test, which spares most workbooks the making of the definitions."""
    return "LAMBDA(" in name.formula.upper() or MARK in name.element.attributes.get("comment", "")


def _title(name: Name) -> str:
    return f"The name {name.name}" + (f" of sheet {name.sheet}" if name.sheet else "")
