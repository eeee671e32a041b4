"""Numbers as people type them: with separators, a unit, or in feet and inches."""

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.limits import MAX_MAGNITUDE
from .._core.quantity import Quantity
from .._core.units import Dimension, Units
from .cells import Formatted, describe, plain_number, refusal, tidy


class Unit(NamedTuple):
    dimension: Dimension
    system: str
    size: float

    def convert(self, value: float, units: Units) -> float:
        if units.word == self.system:
            return value * self.size
        factor = self.dimension.si_per_us
        return value * self.size * factor if self.system == "us" else value * self.size / factor


_GRAVITY = 9.80665
_SPELLINGS: dict[tuple[Dimension, str], dict[str, float]] = {
    (Dimension.NONE, "us"): {"-": 1, "%": 0.01},
    (Dimension.ANGLE, "us"): {"° deg degree degrees": 1},
    (Dimension.LENGTH, "us"): {"' ft foot feet": 1, "\" '' in inch inches": 1 / 12, "yd": 3},
    (Dimension.LENGTH, "si"): {"m meter meters metre metres": 1, "cm": 0.01, "mm": 0.001},
    (Dimension.FORCE, "us"): {"lb lbs lbf pound pounds #": 1, "k kip kips": 1000},
    (Dimension.FORCE, "si"): {"kn kilonewtons": 1, "n": 0.001, "mn": 1000},
    (Dimension.LINE_LOAD, "us"): {
        "plf lb/ft lbs/ft lbf/ft lb/lf lbs/lf #/ft": 1,
        "klf k/ft kip/ft kips/ft k/lf kip/lf kips/lf": 1000,
    },
    (Dimension.LINE_LOAD, "si"): {"kn/m": 1, "n/m": 0.001},
    (Dimension.PRESSURE, "us"): {
        "psf lb/ft2 lbs/ft2 lbf/ft2 lb/sf lbs/sf lb/sqft lbs/sqft": 1,
        "ksf k/ft2 kip/ft2 kips/ft2 k/sf kip/sf kips/sf": 1000,
        "tsf": 2000,
        "psi": 144,
    },
    (Dimension.PRESSURE, "si"): {"kpa kn/m2": 1, "pa n/m2": 0.001, "mpa": 1000},
    (Dimension.UNIT_WEIGHT, "us"): {
        "pcf lb/ft3 lbs/ft3 lbf/ft3 lb/cf lbs/cf lb/cuft psf/ft": 1,
        "kcf k/ft3 kip/ft3 kips/ft3": 1000,
    },
    (Dimension.UNIT_WEIGHT, "si"): {
        "kn/m3 kpa/m": 1,
        "kg/m3": _GRAVITY / 1000,
        "t/m3 mg/m3 g/cm3 g/cc": _GRAVITY,
    },
}
_UNITS = {
    spelling: Unit(dimension, system, size)
    for (dimension, system), sizes in _SPELLINGS.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
DENSITIES = (_UNITS["kg/m3"], _UNITS["t/m3"])
ONE_WORD_UNITS = tuple(spelling for spelling in _UNITS if spelling.isalpha())

_LONGEST_TEXT = 100
_DATUM = re.compile(
    r"(?:(?<=m)|(?<=ft)|(?<=feet)),? ?(bg[sl]|a?od|a?msl|ahd|n[ag]vd ?\d*|below (ground|grade).*)$"
)
_MEASURE = re.compile(
    r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '](?=\d{3}))*(?:(?<=\d)\.)?)(e[+-]?\d+)? ?(.*)", re.I | re.A
)
_FEET_AND_INCHES = re.compile(
    r"(?P<sign>-?)(?:(?P<feet>\d+) ?(?:'|ft\.?)[ -]*)?(?P<inches>\d+(?:\.\d+)?(?![\d/]))?"
    r"(?:[ -]*(?P<above>\d+)/(?P<below>[1-9]\d*))? ?(?P<mark>\"|''|in\.?)?",
    re.I | re.A,
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DIGITS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(\2\d{{3}})*)([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
LOAD_DIMENSIONS = (Dimension.FORCE, Dimension.LINE_LOAD, Dimension.PRESSURE)
_MULTIPLE = re.compile(r"(-?[\d.,]+)? ?[*x×·]? ?H(?: ?/ ?([1-9]\d?))?(?: (.+))?", re.IGNORECASE)
_RATIO = re.compile(r"([+-]?)(\d*\.?\d+) ?([hv]) ?(?::|to|/|on) ?(\d*\.?\d+) ?(?!\3)[hv]")


def find_unit(text: str) -> Unit | None:
    return _UNITS.get(re.sub(r"[ ^.]", "", tidy(text).casefold().replace(" per ", "/")))


def units_in(text: str) -> tuple[Unit, ...] | None:
    """The units of "psf" or "psf, plf or lb", one for each thing that the column may measure."""
    text = _DATUM.sub("", tidy(text).strip("()[]").casefold())
    if not text or text == "-":
        return ()
    for pattern in (r"[,;]|\bor\b", r"[,;/]|\bor\b"):
        units = [find_unit(part) for part in re.split(pattern, text) if part.strip()]
        found = tuple(unit for unit in units if unit)
        # "kips/m" is one unknown unit, not a choice between a force and a length.
        is_choice = len(found) < 2 or not any(unit.dimension is Dimension.LENGTH for unit in found)
        if found and is_choice and len(units) == len({unit.dimension for unit in found}):
            return found
    return None


def leading_number(cell: Any) -> float | None:
    """A cell's number, whatever its unit. Good for telling what a cell is, and not for computing."""
    if not isinstance(cell, str):
        return plain_number(cell)
    match = _MEASURE.fullmatch(tidy(cell)[:_LONGEST_TEXT])
    if not match or (match[4][:1].isalpha() and len(match[4].split()) > 1 and "in" not in match[4].split()):
        return None
    return plain_number(match[1] + re.sub(r"[ ']|[.,](?=.*[.,])", "", match[2]).replace(",", "."))


def has_unit(cell: Any) -> bool:
    """Whether a cell that holds a number gives its unit too."""
    if isinstance(cell, Formatted):
        return bool(cell.unit_text)
    match = _MEASURE.fullmatch(tidy(cell)) if isinstance(cell, str) else None
    return bool(match and match[4])


def split_multiple(cell: Any) -> tuple[str, int, str] | None:
    """The multiplier, divisor and unit of a multiple of the wall's height: 7H psf, 0.6H, 2H/3 or H."""
    match = _MULTIPLE.fullmatch(tidy(cell)) if isinstance(cell, str) else None
    return (match[1] or "1", int(match[2] or 1), match[3] or "") if match else None


def slope_angle(text: str) -> float | None:
    """The degrees of a slope such as 2H:1V, 1V:2H or 10%, or None if it is not written so."""
    text = tidy(text).casefold()
    text = re.sub(r"(\d) ?: ?([\d.]+) ?\(?([hv]) ?: ?([hv])\)?$", r"\1\3:\2\4", text)
    if text in ("level", "flat"):
        return 0.0
    if text.endswith("%") and (grade := plain_number(text[:-1])) is not None:
        return math.degrees(math.atan(grade / 100))
    match = _RATIO.fullmatch(text)
    if not match:
        return None
    sign, first, letter, second = match.groups()
    run, rise = (first, second) if letter == "h" else (second, first)
    return math.degrees(math.atan2(float(sign + rise), float(run))) if float(run) else 90.0


class Notation(NamedTuple):
    """What a table shows about its decimal mark: in its own numbers, and by its column separator."""

    marks: frozenset[str] = frozenset()
    separator: str = ""

    @classmethod
    def of(cls, cells: Iterable[Any], separator: str) -> "Notation":
        marks = set()
        for cell in cells:
            if isinstance(cell, str) and (match := _MEASURE.fullmatch(tidy(cell)[:_LONGEST_TEXT])):
                fitting = [mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(match[2])]
                if len(fitting) == 1:
                    marks.add(fitting[0])
        return cls(frozenset(marks), separator)

    def decimal_mark(self, digits: str, dimension: Dimension, unit: Unit | None) -> str | None:
        """How to read 1,500 or 1.500, or None where nothing settles it."""
        # Only loads come in thousands, so only for them is a thousands separator the likely reading.
        has_comma = "," in digits
        is_large = dimension in LOAD_DIMENSIONS
        if len(self.marks) == 1:
            (mark,) = self.marks
            return mark if is_large or mark in digits else None
        if self.marks or (has_comma and not is_large):
            return None
        if not is_large or self.separator == ",":
            return "."
        # Semicolons are what Excel writes where the comma is the decimal mark.
        is_us_style = digits.endswith(",000") or (unit is not None and unit.system == "us")
        return "." if has_comma and is_us_style and self.separator != ";" else None


def read_number(
    cell: Any,
    quantity: Quantity,
    units: Units,
    notation: Notation = Notation(),  # noqa: B008 (a tuple)
    header_units: tuple[Unit, ...] = (),
    subject: str = "",
) -> float:
    """The cell's number in the table's units. A unit in the cell wins over those in the header."""
    return read_measure(cell, quantity, units, notation, header_units, subject)[0]


def read_measure(
    cell: Any,
    quantity: Quantity,
    units: Units,
    notation: Notation,
    header_units: tuple[Unit, ...],
    subject: str,
) -> tuple[float, Unit | None]:
    """As `read_number`, with the unit that the number was given in, if any."""
    dimension = quantity.dimension
    from_header = next((u for u in header_units if u.dimension is dimension), next(iter(header_units), None))
    try:
        if isinstance(cell, str):
            value, unit = _read_text(tidy(cell), dimension, notation, from_header)
        elif isinstance(cell, Formatted):
            value, unit = float(cell), _unit_in_format(cell, from_header)
        else:
            value, unit = plain_number(cell), from_header
    except InputError as error:
        raise InputError(f"{subject} is {describe(cell)}, {error}".lstrip()) from None
    if value is None:
        raise refusal(quantity.allowed, cell, subject)
    if unit is not None:
        if unit.dimension is not dimension:
            source = "the header's unit makes it" if unit is from_header else f"{describe(cell)} is"
            raise InputError(
                f"{subject} must be {_a(dimension)}, but {source} {_a(unit.dimension)}.".lstrip()
            )
        value = unit.convert(value, units)
    if not (abs(value) <= MAX_MAGNITUDE and quantity.accepts(value)):
        raise refusal(quantity.allowed, cell, subject)
    return value + 0.0, unit


def _a(dimension: Dimension) -> str:
    return f"{'an' if dimension is Dimension.ANGLE else 'a'} {dimension.noun}"


def why_not_converted(unit_text: str) -> str:
    is_ton = re.match("(?i)(short|metric)? ?t(on|$)", unit_text)
    hint = " A ton may be 2,000 lb or 1,000 kg: convert the numbers to lb, kips or kN." if is_ton else ""
    return f'"{unit_text}" is not a unit that can be converted.{hint}'


def _known_unit(text: str, header_unit: Unit | None) -> Unit:
    unit = find_unit(text)
    if unit is None and text == "H":
        raise InputError(
            "but a multiple of H may stand only in Q, Q2, Depth or To of type pressure or earth."
        )
    if unit is None:
        raise InputError(f"and {why_not_converted(text)}")
    # Under Q (ksf), the k of 2k only repeats the header.
    repeats = (
        text.casefold() == "k" and header_unit and (header_unit.system, header_unit.size) == ("us", 1000)
    )
    return header_unit if repeats and header_unit else unit


def _unit_in_format(cell: Formatted, header_unit: Unit | None) -> Unit | None:
    if cell.unit_text:
        return _known_unit(cell.unit_text, header_unit)
    if header_unit and (header_unit.size > 1 or (header_unit.system, header_unit.size) == ("si", 1)):
        raise InputError(
            f"but its format shows {cell / cell.scale:g}, and the header's unit could be meant for either. "
            "Format the cell as General, and give the number in the header's unit."
        )
    return header_unit


def _read_text(
    text: str, dimension: Dimension, notation: Notation, header_unit: Unit | None
) -> tuple[float | None, Unit | None]:
    if len(text) > _LONGEST_TEXT:
        return None, None
    if (feet := feet_and_inches(text)) is not None:
        return feet, _UNITS["ft"]
    match = _MEASURE.fullmatch(text)
    if not match:
        return None, None
    sign, digits, exponent, unit_text = match.groups()
    unit = header_unit
    if unit_text == "-" or (unit_text and not unit_text[0].isalpha() and not find_unit(unit_text)):
        return None, None
    if unit_text:
        unit = _known_unit(unit_text, header_unit)
    if notation.separator == "," and re.fullmatch(r"0\d\d(\.\d*)?", digits):
        raise InputError("which looks like the end of a number that was split at its thousands comma.")
    if _EITHER_WAY.fullmatch(digits) and not exponent:
        mark = notation.decimal_mark(digits, dimension, unit)
        if mark is None:
            thousands = re.sub("[.,]", "", digits)
            decimal = float(digits.replace(",", "."))
            plainly = f"{decimal:g}" if digits.endswith("0") else f"{decimal:g}0"
            raise InputError(f"which could mean {thousands} or {decimal:g}. Write {thousands} or {plainly}.")
    else:
        marks = ",." if exponent and "," in digits else ".,"
        mark = next((mark for mark in marks if _DIGITS[mark].fullmatch(digits)), None)
        if mark is None:
            return None, None
    whole, _, fraction = digits.partition(mark)
    return float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{fraction}{exponent or ''}"), unit


def feet_and_inches(text: str) -> float | None:
    """12'-6", 12 ft 6 1/2 in and the like, in feet."""
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match or not (match["feet"] or match["mark"]) or not (match["inches"] or match["above"]):
        return None
    fraction = int(match["above"]) / int(match["below"]) if match["above"] else 0.0
    inches = float(match["inches"] or 0) + fraction
    if fraction >= 1 or (match["feet"] and inches >= 12) or (not match["feet"] and not match["above"]):
        return None
    feet = int(match["feet"] or 0) + inches / 12
    return -feet if match["sign"] else feet
