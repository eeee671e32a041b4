"""The words of a load table: its columns, its types, and what people call them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from .._core.loads import LOAD_TYPES, TYPE_WORDS, LoadType
from .._core.units import Dimension, Units
from .cells import is_error, one_line, tidy
from .layout import Names, TableLayout, letters_of
from .measures import leading_number

LOAD_COLUMNS = (
    "Name",
    "Type",
    "Q",
    "L1",
    "L2",
    "Y",
    "Length",
    "Q2",
    "K",
    "Nu",
    "Tie",
    "Method",
    "Factor",
    "Depth",
    "Traffic",
    "To",
    "Phi",
    "Scenario",
    "Source",
)
POISSON = "ν|poissons?(ratio)?"

_DISTANCE = "(distance|dist|setback)"
_FROM_WALL = "(from|to|behind)(the)?(faceof)?(wall|shoring)(face)?"
_THING = "(load(ed)?|strip|area|footing|ftg|base|pad|mat|track|lane|wheel|outrigger|column|(stock)?pile)"
_MIDDLE = "(cent(er|re)(line)?|cl)"
_WHOLE = "(total|service|applied|design|characteristic|unfactored|vertical|uniform|surcharge|bearing|ground)"
_SPELLINGS = {
    "Name": "loadname",
    "Type": "(load|loading|surcharge)type|typeof(load|loading|surcharge)|kind",
    "Q": "q1|p|load|surcharge|magnitude|intensity|(bearing|contact)?pressure|force|(point|line)load",
    "L1": (f"x1|(horizontal|horiz)?{_DISTANCE}1?|(offset)?{_FROM_WALL}|({_DISTANCE}(to)?)?near(edge|side)?"),
    "L2": f"x2|{_DISTANCE}(2|l2)|({_DISTANCE}(to)?)?far(edge|side)?({_DISTANCE}|{_FROM_WALL})?",
    "Width": "b|breadth|(load|loaded|strip|footing|lane)width|widthof(load|strip|footing)",
    "Y": "(offset|position|location)along(the)?wall",
    "Length": "lengthalong(the)?wall|loadlength",
    "K": "ka|k0|ko|(lateral)?(earth)?pressurecoeff?(icient)?",
    "Nu": POISSON,
    "Tie": "tielength",
    "Factor": "loadfactor|multiplier",
    "Depth": "loaddepth|depth(of|to)load|depthbelowtopofwall",
    "Traffic": "istraffic",
    "Phi": "φ|(soil)?frictionangle",
    "Scenario": "scenarios",
    "Include": "included",
    "Direction": "orientation|(truck|travel)direction|directionoftravel",
    # The spare columns.
    "OtherQ": f"w|({_THING}|{_WHOLE}){{0,2}}(load|pressure|surcharge|reaction|force|value)|total",
    "OtherL1": f"({_THING}|clear|edge|toe){_DISTANCE}|{_DISTANCE}to({_THING}|edge|toe)",
    "Extent": f"(extents?|edges|range|limits|location)({_FROM_WALL})?",
    "Along": "along(the)?wall",
    "OtherWidth": f"{_THING}width",
    "OtherLength": f"l|{_THING}length",
    "Center": f"({_DISTANCE}|wall|{_FROM_WALL})?(to)?{_THING}?{_MIDDLE}({_DISTANCE}|{_FROM_WALL})?",
    "Size": f"{_THING}?(size|dimensions)",
    "Height": f"{_THING}?(height|ht)",
    "Weight": f"({_THING}|total|unit)?(weight|wt)|γ|gamma|(bulk)?density",
    "From": "start|begin",
    "End": "stop",
}
_MEANINGS = {
    "Name": "the load's name",
    "Type": f"the kind of load, out of {', '.join(TYPE_WORDS)}",
    "Q": "the size of the load",
    "L1": "the distance from the wall face to the load or its near edge",
    "L2": "the distance from the wall face to the far edge (or give Width)",
    "Width": "the load's size at right angles to the wall",
    "Y": "the position of the load's center along the wall",
    "Length": "the load's size along the wall",
    "Q2": "the pressure at a ramp's far edge, or at the depth To",
    "K": "the earth pressure coefficient of a uniform load",
    "Nu": "Poisson's ratio",
    "Tie": "the length of a track's ties",
    "Method": "the choice of equation",
    "Factor": "a number that multiplies the load",
    "Depth": "how far below the top of the wall the load bears, with no pressure above that",
    "Traffic": "whether the load is traffic, as yes or no",
    "To": "the depth at which a load of type pressure ends",
    "Phi": "the soil's friction angle under a horizontal load",
    "Scenario": "the names of the arrangements that hold the load, split by semicolons",
}
_DIRECTIONS = {
    "parallel": "parallel|along(side)?|longitudinal|0",
    "perpendicular": "perp[a-z]*|square|normal|across|transverse|backed(up)?|90",
}

_TYPE_SPELLINGS = {
    "point": "point|concentrated",
    "area": "area|rectangle|rectangular(area)?|patch",
    "hs20": "(aashto)?hs20(44)?(truck)?",
    "e80": "(arema)?(coopers?)?e80(rail(road|way)?|train|track)?(live)?",
    "pressure": "(lateral)?pressure",
    "horizontal": "horizontal(force)?",
    "earth": "earth|seismic(increment|(earth)?pressure)?|apparent(earth)?pressure",
    "hs20-perpendicular": "(aashto)?hs20(44)?(truck)?perpendicular",
}
# Words for a thing and not for its shape, and the types that each may be.
_THINGS = {
    "udl|distributed|traffic|stockpile|spoil(pile)?": ("uniform", "strip", "area"),
    "(strip|wall|continuous)footing": ("strip", "line"),
    "(crane|outrigger)(pad|mat)?|(spread|pad|column|isolated)?footing|pad|mat": ("area", "point"),
}
_TYPE_ADVICE = {
    "lateral|horizontal.*|earthpressure": (
        "A surcharge's pressure on the wall is type pressure, and the soil's own is type earth. A horizontal "
        "force on a footing is type horizontal."
    ),
    "triang.*|trapez.*|stockpile|spoil(pile)?|embankment|slope": (
        "A pressure that varies is type ramp, from Q at L1 to Q2 at L2."
    ),
    "(hs?|hl)\\d+.*|truck|vehicle|wheel|axle": (
        "The only truck is the HS-20. Enter any other vehicle's wheels as point loads."
    ),
    "(coopers?)?e\\d+|rail(road|way)?|train|track": (
        "The only train is the Cooper E80. For another Cooper load use e80 with a Factor, as 1.125 for E90."
    ),
    "udl|distributed|traffic|": "A pressure is uniform on the whole surface, or a strip from L1 to L2.",
    "(strip|wall|continuous)footing": (
        "Use strip with the bearing pressure, or line with the load per length."
    ),
    "crane|outrigger|footing|pad|mat": "A pressure on a rectangle is type area, and a force is type point.",
}

# In US units, and in SI.
_SAMPLE_NUMBERS = {
    Dimension.PRESSURE: (300, 15),
    Dimension.LINE_LOAD: (400, 6),
    Dimension.FORCE: (16000, 70),
    "L1": (6, 2),
    "L2": (16, 5),
    "Length": (20, 6),
    "Q2": (600, 30),
    "K": (0.33, 0.33),
    "Phi": (32, 32),
}


def _type_letters(cell: Any) -> str | None:
    if not isinstance(cell, str) or is_error(cell) or len(cell) > 40:
        return None
    return re.sub("(surcharge)?(load(s|ing)?)?$", "", letters_of(tidy(cell)), count=1)


def type_word(cell: Any) -> str | None:
    """Our word for "Strip load", "HS-20" or "Cooper E80"."""
    return _word_of(_type_letters(cell) or "")


@lru_cache(maxsize=1024)
def _word_of(letters: str) -> str | None:
    return next((word for word in TYPE_WORDS if re.fullmatch(_TYPE_SPELLINGS.get(word, word), letters)), None)


def kind_of(cell: Any) -> LoadType | None:
    """The type that a cell names, by its first method."""
    word = type_word(cell)
    return next((kind for kind in LOAD_TYPES if kind.word == word), None)


def types_of_thing(cell: Any) -> tuple[str, ...]:
    letters = _type_letters(cell) or ""
    return next((words for pattern, words in _THINGS.items() if re.fullmatch(pattern, letters)), ())


def direction_of(cell: Any) -> str | None:
    """Our word for "Square to wall" or "90°"."""
    letters = re.sub("(to)?(the)?(wall|shoring)$|deg(rees)?$", "", letters_of(one_line(cell)))
    return next((word for word, pattern in _DIRECTIONS.items() if re.fullmatch(pattern, letters)), None)


def type_advice(cell: Any) -> str:
    letters = _type_letters(cell)
    if letters is None or not tidy(cell):
        return ""
    return next((f" {advice}" for words, advice in _TYPE_ADVICE.items() if re.fullmatch(words, letters)), "")


def _is_load(row: Sequence[Any]) -> bool:
    numbers = sum(leading_number(cell) is not None for cell in row)
    return any(numbers > (0 if _is_surely_a_type(cell) else 1) for cell in row if numbers and type_word(cell))


def _is_surely_a_type(cell: Any) -> bool:
    """The label of a figure that the table's formulas use may be "Point load" or "Pressure"."""
    kind = kind_of(cell)
    assert kind
    return "Q" not in kind.needs or (tidy(cell).casefold() == kind.word and tidy(cell) != "Pressure")


LAYOUT = TableLayout(
    what="a load table",
    names=Names((*LOAD_COLUMNS, "Width", "Include", "Direction"), _SPELLINGS),
    key="Type",
    signs=(("Type",), ("Q", "OtherQ", "Weight"), ("L1", "OtherL1", "Center", "From", "Extent")),
    text_columns=("Name", "Type", "Method", "Traffic", "Scenario", "Include", "Direction", "Source"),
    meanings=_MEANINGS,
    mistaken_for={"x": "L1", "z": "Depth", "v": "Nu", "l": "Length"},
    pairs=(
        ("L1", "L2"),
        ("L1", "Width"),
        ("Q", "Q2"),
        ("Depth", "To"),
        ("From", "To"),
        ("From", "End"),
        ("Center", "Width"),
    ),
    qualifiers=("bottom", "to", "end", "max", "water", "excavation"),
    is_row=_is_load,
    extras=("Width", "Include", "To", "Phi", "Direction", "Source"),
    advice={
        r"(load )?(case|combination|combo)s?|stage|phase": (
            "All the rows act together. Put a load factor in a column named Factor, and name loads that "
            "never act at once in a column named Scenario."
        ),
        r"((plan|load|track|skew) )?(angle|skew|rotation|inclination)( ?[(\[].*)?": (
            "Every load is vertical, and has its sides along the wall. Enter a skewed load as several area "
            "or point loads, each with its own L1 and Y. Enter the horizontal part of an inclined one as "
            "type horizontal."
        ),
    },
)


def sample(words: Iterable[str | None], units: Units) -> str:
    """A table that works, with a row for each of these types."""
    known = [word for word in dict.fromkeys(words) if word] or ["strip", "point"]
    kinds = [next(kind for kind in LOAD_TYPES if kind.word == word) for word in known]
    names = [name for name in LOAD_COLUMNS if any(name in kind.needs for kind in kinds)]
    of_Q = dict.fromkeys(units.label(kind.Q_dimension) for kind in kinds if "Q" in kind.needs)
    labels = {
        "Q": f" ({' or '.join(of_Q)})",
        "Q2": f" ({units.label(Dimension.PRESSURE)})",
        "K": "",
        "Phi": "",
    }
    length = f" ({units.label(Dimension.LENGTH)})"
    rows = [["Name", "Type", *(name + labels.get(name, length) for name in names)]]
    for number, kind in enumerate(kinds, 1):
        pairs = {name: _SAMPLE_NUMBERS[kind.Q_dimension if name == "Q" else name] for name in kind.needs}
        numbers = [f"{pairs[name][units.word == 'si']:g}" if name in pairs else "" for name in names]
        rows.append([f"Load {number}", kind.word, *numbers])
    return "\n".join(map(",".join, rows))
