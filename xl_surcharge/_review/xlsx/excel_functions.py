"""What we rely on about Excel's own functions: which arguments take a range, and what comes back."""

from collections.abc import Container
from enum import Enum, auto
from typing import NamedTuple


class Gives(Enum):
    NUMBER = auto()
    # Text that may spell a number.
    TEXT = auto()
    ANYTHING = auto()


class Signature(NamedTuple):
    """`whole` is the positions that take a range. Any other takes one value at a time.

    With `forces_array`, the arithmetic in those positions runs over arrays even in an ordinary formula.
    `is_arithmetic` says that, like an operator, it runs over every item of an array that it is given.
    """

    gives: Gives
    whole: Container[int] = ()
    forces_array: bool = False
    gives_array: bool = False
    is_arithmetic: bool = False


_ALL = range(255)
_NUMBER = Gives.NUMBER
_TEXT = Gives.TEXT
_ANY = Gives.ANYTHING


def _each(names: str, signature: Signature) -> dict[str, Signature]:
    return dict.fromkeys(names.split(), signature)


SIGNATURES = {
    **_each(
        "ABS ACOS ASIN ATAN ATAN2 COS DEGREES EXP INT LN LOG10 PI POWER RADIANS SIGN SIN SQRT TAN",
        Signature(_NUMBER, is_arithmetic=True),
    ),
    **_each("ROUND ROUNDDOWN ROUNDUP", Signature(_NUMBER, is_arithmetic=True)),
    **_each("CEILING CONVERT FLOOR LEN LOG MOD MROUND N TRUNC VALUE FIND SEARCH", Signature(_NUMBER)),
    **_each("CONCATENATE FIXED LEFT LOWER MID RIGHT SUBSTITUTE TEXT TRIM UPPER", Signature(_TEXT)),
    **_each("EXACT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT NA NOT TRUE FALSE", Signature(_ANY)),
    **_each("AVERAGE MAX MIN SUM COUNT COUNTA MEDIAN PRODUCT SUMSQ ROWS COLUMNS", Signature(_NUMBER, _ALL)),
    **_each("AND OR", Signature(_ANY, _ALL)),
    **_each("LARGE SMALL COUNTIF", Signature(_NUMBER, (0,))),
    **_each("VLOOKUP HLOOKUP", Signature(_ANY, (1,))),
    "MATCH": Signature(_NUMBER, (1,)),
    "SUMIF": Signature(_NUMBER, (0, 2)),
    **_each("SUMIFS MAXIFS MINIFS", Signature(_NUMBER, (0, *range(1, 255, 2)))),
    "COUNTIFS": Signature(_NUMBER, range(0, 255, 2)),
    "XLOOKUP": Signature(_ANY, (1, 2), forces_array=True),
    "LOOKUP": Signature(_ANY, (1, 2), forces_array=True),
    "FORECAST": Signature(_NUMBER, (1, 2), forces_array=True),
    "SUMPRODUCT": Signature(_NUMBER, _ALL, forces_array=True),
    "MMULT": Signature(_NUMBER, _ALL, forces_array=True, gives_array=True),
    **_each("TRANSPOSE SEQUENCE FILTER SORT UNIQUE", Signature(_ANY, _ALL, gives_array=True)),
    "ANCHORARRAY": Signature(_ANY, _ALL, gives_array=True),
    "SINGLE": Signature(_ANY, _ALL),
    "INDEX": Signature(_ANY, (0,), forces_array=True),
    "OFFSET": Signature(_ANY, (0,)),
    "INDIRECT": Signature(_ANY),
    **_each("ROW COLUMN", Signature(_NUMBER)),
}

# These hand on one of their arguments, from this position on.
CHOOSERS = {"IF": 1, "CHOOSE": 1, "IFERROR": 0, "IFNA": 0}
# These give a reference, which may have any size.
LOCATORS = ("INDEX", "OFFSET", "INDIRECT", "XLOOKUP")
# Two copies of one of these give two values.
UNREPEATABLE = ("RAND", "RANDBETWEEN", "RANDARRAY", "NOW")
