"""What one cell holds: blank, number, word or error, whichever program it came from."""

import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, SupportsFloat, cast

import numpy as np

from .._core.errors import InputError, OutOfRange
from .._core.limits import MAX_MAGNITUDE

# Windows hands an error cell over as one of these integers: #NULL! is the first.
_ERROR_CODES = range(-2146826288, -2146826188)
_ERROR_TEXT = re.compile(r"#[A-Z_/0]{3,}[!?]?|#{3,}")
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–‐‑‒", "-")
    | dict.fromkeys("’‘′´", "'")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad", "")
    | {"º": "°"}
)
_LONGEST_SHOWN = 40
_PLACEHOLDER = re.compile(r"[-—]*|n/a|n\.a\.", re.IGNORECASE)
_FRACTION_SIGN = re.compile("([¼-¾⅐-⅞])")
YES_WORDS = ("yes", "y", "true", "x", "1", "✓", "✔")
NO_WORDS = ("no", "n", "false", "0")


class Unreadable(str):
    """A cell whose value cannot be known. Its text says why."""

    __slots__ = ()


class Formatted(float):
    """A number whose format shows a unit after it, or shows it divided by `scale`."""

    unit_text: str
    scale: float

    def __new__(cls, value: float, unit_text: str = "", scale: float = 1.0) -> "Formatted":
        number = super().__new__(cls, value)
        number.unit_text = unit_text
        number.scale = scale
        return number


# A sheet calls its functions many times with one table.
@lru_cache(maxsize=1024)
def tidy(text: str) -> str:
    """Text without stray spaces, and with typographic signs in their plain form."""
    if not text.isascii():
        # Without the space 1½ would become 11/2, and without the caret 10³ would become 103.
        text = re.sub(r"(?<=\d)(?=[²³¹⁰⁴-⁹])", "^", _FRACTION_SIGN.sub(r" \1", text.translate(_LOOKALIKES)))
        text = unicodedata.normalize("NFKC", text).replace("⁄", "/")
    return " ".join(text.split())


def printable(text: str) -> str:
    """With a space for each control character."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def is_placeholder(cell: Any) -> bool:
    """Blank, or a dash or n/a that stands for a blank."""
    return cell is None or (isinstance(cell, str) and bool(_PLACEHOLDER.fullmatch(tidy(cell))))


def is_error(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_ERROR_TEXT.fullmatch(cell.strip()))
    return isinstance(cell, int | np.integer) and int(cell) in _ERROR_CODES


def describe(cell: Any) -> str:
    """The cell as a message names it, after "it is"."""
    if isinstance(cell, Unreadable):
        return str(cell)
    if is_blank(cell):
        return "blank"
    if is_error(cell):
        return f"the error {cell.strip()}" if isinstance(cell, str) else "an error cell"
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta | np.datetime64):
        return "a date or time (Excel may have made it of a number: format the cell as General and retype it)"
    if isinstance(cell, Formatted) and cell.unit_text:
        return f'"{cell:.15g} {cell.unit_text}"'
    if isinstance(cell, float | np.floating):
        return "NaN" if math.isnan(cell) else f"{cell:.15g}"
    if isinstance(cell, int) and abs(cell) > MAX_MAGNITUDE:
        return "too large"
    text = str(cell).strip()
    text = printable(text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}...")
    return f'"{text}"' if isinstance(cell, str) else text


def plain_number(cell: Any) -> float | None:
    """The cell's number, also where it is stored as text, or None if it holds no plain number."""
    if type(cell) is float:
        return cell + 0.0
    if isinstance(cell, bool | np.bool_) or is_error(cell):
        return None
    if isinstance(cell, str):
        text = tidy(cell)
        return float(text) + 0.0 if len(text) < 100 and _PLAIN_NUMBER.fullmatch(text) else None
    if isinstance(cell, numbers.Number) and not isinstance(
        cell, complex | np.complexfloating | np.timedelta64
    ):
        try:
            # Adding zero turns -0.0 into 0.0, which arctan2 would put on the other side of the wall.
            return float(cast(SupportsFloat, cell)) + 0.0
        except (OverflowError, ValueError):
            return math.inf
    return None


def refusal(allowed: str, cell: Any, subject: str = "") -> InputError:
    """The error for a cell that is not what `allowed` says."""
    number = plain_number(cell)
    kind = InputError if number is None or "number" not in allowed else OutOfRange
    if number is not None and abs(number) > MAX_MAGNITUDE:
        allowed += f", and no larger than {MAX_MAGNITUDE:g}"
    return kind(f"{subject} must be {allowed}, but it is {describe(cell)}.".lstrip())


def either(words: Iterable[str]) -> str:
    *earlier, last = words
    return f"{', '.join(earlier)} or {last}" if earlier else last


def word(cell: Any, choices: Iterable[str], subject: str = "") -> str:
    if isinstance(cell, str) and (found := tidy(cell).casefold()) in choices:
        return found
    raise refusal(either(f'"{choice}"' for choice in choices), cell, subject)


def yes_or_no(cell: Any, subject: str = "") -> bool:
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    number = plain_number(cell)
    text = f"{number:g}" if number is not None else tidy(str(cell)).casefold()
    if text not in YES_WORDS + NO_WORDS:
        raise refusal("yes or no", cell, subject)
    return text in YES_WORDS


def one_line(cell: Any) -> str:
    """A name on one line, without the control characters that a workbook cannot hold."""
    if cell is None or isinstance(cell, Unreadable):
        return ""
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    return " ".join(printable(text).split())
