"""Cells that hold two numbers, or stand for no end: 8 to 20, Below 11 ft, 5 by 5 ft, endless."""

import re
from typing import Any

from .cells import tidy
from .measures import feet_and_inches, leading_number

ENDLESS = "endless"

_LONGEST_TEXT = 60
_NO_END = r"endless|infinite|infinity|inf\.?|∞|unlimited|no (?:end|limit)"
_LENGTH = r"""[+-]?[\d.,]*\d(?:'[ -]?\d+"| ?'| ?(?!to)[a-z]{1,6}\.?)?"""
_SPAN = re.compile(rf"(?:from )?({_LENGTH}) ?(?:to|-|—|~) ?({_LENGTH}|{_NO_END})")
_OPEN_SPAN = re.compile(
    rf"(?:below|beyond|deeper than|>=?|≥) ?({_LENGTH})|({_LENGTH}) (?:and )?(?:below|beyond|deeper)"
)
_OR_MORE = re.compile(r"(?<=[\d'a-z]) ?\+(?= ?[a-z']*$)")
_SIDES = re.compile(rf"({_LENGTH}) ?(?:x|×|by) ?({_LENGTH})")


def _text(cell: Any) -> str:
    is_short_text = isinstance(cell, str) and len(cell) < _LONGEST_TEXT
    return re.sub(r"\bel(ev)?\.? ?(?=[-+\d])", "", tidy(cell).casefold()) if is_short_text else ""


def is_endless(cell: Any) -> bool:
    return bool(re.fullmatch(_NO_END, _text(cell)))


def _with_one_unit(first: str, second: str) -> tuple[str, str]:
    """The ft of "4 to 11 ft" is that of both."""
    unit = re.search(r"(?<=\d) ?('|[a-z]+\.?)$", second)
    return (first + unit[0] if unit and first[-1].isdigit() else first), second


def split_span(cell: Any) -> tuple[str, str] | None:
    """Where a stretch starts and ends, each as text that can be read as a cell."""
    text, is_open = _OR_MORE.subn("", _text(cell))
    if match := _OPEN_SPAN.fullmatch(text):
        return match[1] or match[2], ENDLESS
    if feet_and_inches(text) is None and (match := _SPAN.fullmatch(text)):
        start, end = _with_one_unit(match[1], match[2])
        return start, ENDLESS if is_open else end
    return (text, ENDLESS) if is_open and re.fullmatch(_LENGTH, text) else None


def split_sides(cell: Any) -> tuple[str, str] | None:
    match = _SIDES.fullmatch(_text(cell))
    return _with_one_unit(match[1], match[2]) if match else None


def is_measure(cell: Any) -> bool:
    """Whether a cell gives a size in any of the ways that we read, and so is no name or heading."""
    if leading_number(cell) is not None:
        return True
    return isinstance(cell, str) and bool(is_endless(cell) or split_span(cell) or split_sides(cell))
