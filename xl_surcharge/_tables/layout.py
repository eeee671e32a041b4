"""A kind of table, and which of its columns a heading names."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from .cells import tidy
from .measures import find_unit, units_in

_LONGEST_NAME = 80
_REMARKS = re.compile(r"\b(notes?|comments?|remarks?|descriptions?|sources?|ref|references?)\b")
_HARMLESS = ("no", "nr", "id", "item", "by", "time", "date", "#")
_BRACKETED = (r"(.*?) ?[(\[](.*)[)\]][:*]?", r"(.*) ?[(\[](.*)[)\]][:*]?")
# On these a prime means an effective value, not feet.
_PRIMED = ("Phi", "C", "Delta", "Nu", "Gamma", "GammaSat", "GammaSolid")


class Heading(NamedTuple):
    """What a header cell says. `is_own` is whether it uses the column's own name."""

    column: str | None = None
    unit_text: str = ""
    is_own: bool = False


class Names:
    """Our names, and other spellings whose meaning is certain.

    A spelling is a pattern for the name's letters and digits, in lower case. Two may follow each
    other, as in "Friction angle, φ". A spelled name that is not among our own is that of a spare column,
    which is read only by a row that lacks something.
    """

    def __init__(self, own: Sequence[str], spellings: Mapping[str, str]) -> None:
        self.own = {name.casefold(): name for name in own}
        # It is slow to compile, and most runs never need it.
        self._spelled = "|".join(
            f"(?P<{name}>({name.casefold()}|{other}){{1,2}})" for name, other in spellings.items()
        )

    def split(self, cell: Any) -> Heading:
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return Heading()
        return _split(self, cell)

    def find(self, name: str, unit_text: str = "") -> Heading:
        letters = letters_of(name)
        if letters in self.own:
            return Heading(self.own[letters], unit_text, is_own=True)
        match = re.fullmatch(self._spelled, letters)
        return Heading(match.lastgroup, unit_text) if match else Heading()


# A sheet calls its functions many times with one table.
@lru_cache(maxsize=4096)
def _split(names: Names, cell: str) -> Heading:
    for name, unit_text in _readings(tidy(cell)):
        heading = names.find(name, unit_text)
        is_prime = unit_text == "'" and heading.column in _PRIMED
        if heading.column and not is_prime:
            return heading
    return Heading()


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """Each way to take a text as a name and a unit, the likeliest first."""
    bracketed = [(match[1], match[2]) for pattern in _BRACKETED if (match := re.fullmatch(pattern, text))]
    yield from (pair for pair in bracketed if units_in(pair[1]))
    for gap in re.finditer(r",? in |[ ,_/]+|(?=['\"%°]+$)", text):
        # A capital K is the coefficient, as in "Coefficient K".
        if text[gap.end() :] != "K" and find_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]
    yield text, ""
    yield from bracketed


class TableLayout(NamedTuple):
    what: str
    names: Names
    # The column that a table in our own terms always has.
    key: str
    # A header that names a column from two of these groups looks like this table's.
    signs: tuple[tuple[str, ...], ...]
    text_columns: tuple[str, ...]
    # What each column holds, for advice.
    meanings: Mapping[str, str]
    # Names that may mean one of our columns, or something else.
    mistaken_for: Mapping[str, str]
    # Columns that people give in one unit, and often under one heading.
    pairs: tuple[tuple[str, str], ...]
    # Words that change what a name means when they stand above it.
    qualifiers: tuple[str, ...]
    is_row: Callable[[Sequence[Any]], bool]
    # Columns that only qualify a row. They make no row, and no heading is taken for a slip of theirs.
    extras: tuple[str, ...]
    # For a pattern of a whole heading: what to say of a column that is ignored.
    advice: Mapping[str, str]

    def is_spare(self, name: str) -> bool:
        return name.casefold() not in self.names.own

    def partners(self, name: str) -> list[str]:
        return [other for pair in self.pairs if name in pair for other in pair if other != name]

    def advice_on(self, heading: Any) -> str | None:
        text = tidy(str(heading))[:_LONGEST_NAME].casefold()
        return next((advice for pattern, advice in self.advice.items() if re.fullmatch(pattern, text)), None)

    def near_miss(self, heading: str) -> tuple[str, bool] | None:
        """The column that an unknown heading may be meant for, and whether it is surely a slip of it."""
        words = words_of(heading)
        letters = letters_of(words)
        if not letters or letters in _HARMLESS:
            return None
        if letters in self.mistaken_for:
            return self.mistaken_for[letters], False
        for name, column in self.names.own.items():
            if column in self.extras:
                continue
            if name in words.split():
                return column, False
            if _is_slip(letters, name):
                return column, len(name) > 4 and letters.isalpha() and _edits(letters, name) == 1
        return None


def words_of(heading: Any) -> str:
    """A heading's words in lower case, without what follows in brackets."""
    text = re.sub(r" ?[(\[].*", "", tidy(str(heading))[:_LONGEST_NAME])
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()))


def letters_of(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def names_remarks(heading: Any) -> bool:
    return bool(_REMARKS.search(words_of(heading)))


def names_units(heading: Any) -> bool:
    return bool(re.fullmatch(r"(\w+ )?units?( of \w+)?|uom", tidy(str(heading)).casefold()))


def _is_slip(typed: str, name: str) -> bool:
    """Whether a letter or two were dropped, added, changed or swapped."""
    if len(name) == 1:
        return len(typed) == 2 and typed[0] == name
    if len(name) == 2 and typed[0] != name[0]:
        return typed == name[::-1]
    return _edits(typed, name) <= (2 if len(name) >= 6 else 1) or (len(typed) >= 4 and name.startswith(typed))


def _edits(a: str, b: str) -> int:
    """The Damerau-Levenshtein distance. difflib's ratio says too little about names this short."""
    table = [[i + j if not (i and j) else 0 for j in range(len(b) + 1)] for i in range(len(a) + 1)]
    for i, x in enumerate(a, 1):
        for j, y in enumerate(b, 1):
            table[i][j] = min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (x != y))
            if i > 1 and j > 1 and x == b[j - 2] and y == a[i - 2]:
                table[i][j] = min(table[i][j], table[i - 2][j - 2] + 1)
    return table[-1][-1]
