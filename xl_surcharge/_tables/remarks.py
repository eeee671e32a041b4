"""Units that a title, a footnote or a remark names. Each casts doubt on numbers that have no unit."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.units import UNIT_WORDS, Dimension, Units
from .cells import describe, tidy
from .measures import LOAD_DIMENSIONS, Unit, find_unit, leading_number, why_not_converted

_LONGEST_TEXT = 400
_NUMBER_OR_WORD = re.compile(r"\d[\d.,]*|[^\W\d_]+(?:/[^\W\d_]+)?(?:\^?[23](?!\d))?")
# These are also initials, states and common words. They count only where a unit is expected.
_SHORT = ("m", "mm", "cm", "in", "yd", "k", "t", "n", "mn", "pa", "psi")
_IN_CAPITALS = ("K", "M", "MM", "CM")
_NUMBERS = r"(q|l[12]|loads?|forces?|values?|distances?|dimensions?|lengths?|depths?|thickness|all( \w+)?)"
_ANNOUNCED = re.compile(rf"(\bunits?\b|\b{_NUMBERS}( is| are)?( given)?( in| ?[(\[]))[ :=(]*$", re.IGNORECASE)
_ALONE = re.compile(r"(^(in )?|[(\[] ?(in )?)$", re.IGNORECASE)
_JOINED = re.compile(r"[ ,;&-]*(and|or)? ?")
_ENDS_PHRASE = re.compile(r" ?($|[)\],;.&-]|(and|or|unless|below|from|above)\b)")
_FIGURE = re.compile(r"""\d ?[%°'"#]|\b(factor|impact|multipl\w+)\b\D{0,30}\d""", re.IGNORECASE)
_NOT_CONVERTED = {
    r"(short|metric)?ton(ne)?s?|t|kgf?|thousands": Dimension.FORCE,
    r"(t|tons?|kgf?)/(m|ft)": Dimension.LINE_LOAD,
    r"(t|tons?|kgf?)/(c?m2|ft2|sf)|ksi": Dimension.PRESSURE,
    r"radians": Dimension.ANGLE,
}
_SYSTEMS = {
    "si": r"(^|\(|\bin |units?\W+)(si|metric)($|\))|\b(si|metric) units",
    "us": r"(^|\(|units?\W+)(us|imperial|english)($|\))|\b(u\.?s\.?|imperial|english) (units|customary)",
}


class Named(NamedTuple):
    """A unit, and the word for it. One that cannot be converted has no size."""

    word: str
    unit: Unit


class Remark(NamedTuple):
    where: str
    text: str
    named: tuple[Named, ...]


@lru_cache(maxsize=4096)
def units_named(text: str, *, is_aside: bool = False) -> tuple[Named, ...]:
    """The units that a text gives for other numbers: the kips of "Loads in kips", but not of "28 kips".

    In an aside, such as a load's name, any unit counts only where one is expected.
    """
    text = re.sub(r"(?<!\d)(?<!\d )[x×] ?1,?000\b", "thousands", tidy(text[:_LONGEST_TEXT]))
    found = [
        Named(system.upper(), Unit(dimension, system, 1))
        for system, pattern in _SYSTEMS.items()
        if re.search(pattern, text, re.IGNORECASE) and not (is_aside and "unit" not in text.casefold())
        for dimension in Dimension
        if dimension.us != dimension.si
    ]
    listed_to = None
    for match in _NUMBER_OR_WORD.finditer(text):
        word = match[0]
        before = text[: match.start()]
        after = text[match.end() :]
        unit = _unit_of(word)
        if unit is None or re.search(r"(\d[ -]?|\b(from|per|not) )$", before):
            continue
        is_listed = listed_to is not None and bool(_JOINED.fullmatch(before[listed_to:]))
        if _is_meant_as_unit(word, before, after, is_listed=is_listed, is_aside=is_aside):
            found.append(Named(word, unit))
            listed_to = match.end()
    return tuple(found)


def _is_meant_as_unit(word: str, before: str, after: str, *, is_listed: bool, is_aside: bool) -> bool:
    """`is_listed` is whether it follows another unit, as the m of "kN and m" does."""
    is_short = word.casefold() in _SHORT
    if not (is_short or is_aside or word in ("Kip", "Ft", "Foot", "Meter")):
        return True
    if not _ENDS_PHRASE.match(after):
        return False
    is_announced = is_listed or bool(_ANNOUNCED.search(before))
    if is_short and word[0].isupper() and word != "Pa":
        return is_announced if word in _IN_CAPITALS else is_listed
    return is_announced or bool(_ALONE.search(before)) or (before.endswith(" in ") and not is_aside)


def _unit_of(word: str) -> Unit | None:
    for pattern, dimension in _NOT_CONVERTED.items():
        if re.fullmatch(pattern, word.casefold().replace("^", "")):
            return Unit(dimension, "us", math.nan)
    return find_unit(word)


def gives_a_figure(text: str) -> bool:
    """Whether a sentence holds a number with a unit, a percentage or a factor."""
    text = tidy(text[:_LONGEST_TEXT])
    words = _NUMBER_OR_WORD.findall(text)
    has_measure = any(
        number[0].isdigit() and _unit_of(word) for number, word in pairwise(words) if word != "in"
    )
    return has_measure or bool(_FIGURE.search(text))


def remarks_in(number: int, row: Sequence[Any]) -> list[Remark]:
    """The remarks of a row that stands outside the table."""
    is_number = [False, *(leading_number(cell) is not None for cell in row), False]
    remarks = []
    for position, cell in enumerate(row):
        if not isinstance(cell, str):
            continue
        # "Wall height (m) | 5" and "Crane | 28 | kips" give the unit of their own number.
        labels_number = is_number[position + 2] and re.search(r"[)\]][ :=]*$", cell)
        follows_number = is_number[position] and _unit_of(tidy(cell))
        if not (labels_number or follows_number) and (named := units_named(cell)):
            remarks.append(Remark(f"row {number}", cell, named))
    return remarks


def doubt(remarks: Iterable[Remark], subject: str, dimension: Dimension, units: Units) -> InputError | None:
    """The error for a number with no unit, if a remark suggests one that is not the job's."""
    for remark in remarks:
        alike = [each for each in remark.named if each.unit.dimension is dimension]
        akin = [each for each in remark.named if _suggests(each.unit.dimension, dimension)]
        for word, unit in alike or akin:
            if unit.convert(1.0, units) != 1:
                own = units.label(dimension)
                fits = unit.dimension is dimension and find_unit(word)
                examples = f"{subject} ({word}) or {subject} ({own})" if fits else f"{subject} ({own})"
                advice = f"Give its unit after its name, as in {examples}."
                if word.lower() in UNIT_WORDS:
                    advice = f"{advice[:-1]}, or set the job's units to {word.lower()}."
                elif math.isnan(unit.size):
                    advice = f"{why_not_converted(word)} Then give the unit that they are in after {subject}."
                return InputError(
                    f"{describe(remark.text)} in {remark.where} names {word}, but {subject} has no unit and "
                    f"would be read in {own}. {advice}"
                )
    return None


def _suggests(named: Dimension, dimension: Dimension) -> bool:
    """Whoever works in kips gives pressures in ksf and unit weights in kcf."""
    if named is Dimension.FORCE and dimension is Dimension.UNIT_WEIGHT:
        return True
    return named in LOAD_DIMENSIONS and dimension in LOAD_DIMENSIONS
