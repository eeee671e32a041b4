"""The soil's inputs in an engineer's words, for the printed page. Of blanks, it states those that matter."""

from ..._core.quantity import Quantity
from ..._core.soil import side
from ..._core.soil.model import GROUND_NUMBERS, LAYER_NUMBERS, NO_WATER, SETTINGS, Settings, WordSetting
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join, sentence
from . import layout
from .cells import told_if
from .computed import Source
from .ground import Shape
from .layers import Layers
from .printing import PrintedLine, for_each_row, heading, note, on_one_line_or_two, prose
from .reading import Reading
from .symbols import unit_after

_NO_SOIL = "No soil layer is given, so earth and water pressure are not included."
_SYMBOLS = {
    "Gamma": "γ",
    "GammaSat": "γsat",
    "Phi": "φ",
    "C": "c",
    "Delta": "δ",
    "Nu": "ν",
    "Porosity": "porosity",
    "GammaSolid": "γ of the solids",
}
# A line for each topic, and what it says of each setting that is given.
_TOPICS = {
    "Water": {
        "WaterBehind": "Behind the wall at a depth of hb = {}. ",
        "WaterFront": "In front at a depth of hf = {}. ",
        "GammaWater": "γw = {}. ",
    },
    "Seepage": {"SeepageToe": "Water flows under the toe, at a depth of ht = {}."},
    "Ground": {
        "Beta": "It slopes at β = {} away from the wall. ",
        "SlopeHeight": "It is level after a height of d = {}. ",
        "GroundFront": "In front it is at a depth of {}.",
    },
    "Wall": {
        "Alpha": "Its back is battered at α = {}. ",
        "HeelWidth": "It has a heel B = {} wide, ",
        "HeelDepth": "at a depth of hh = {}.",
    },
    "Minimum": {"MinimumActive": "Active pressure is at least {} of the effective vertical stress."},
    "Movement": {
        "Mobilized": "A share of {} of φ is mobilized.",
        "RestShare": "A share of {} of the pressure is that at rest.",
    },
    "Partial factors": {
        "FactorPhi": "φ/{}   ",
        "FactorTanPhi": "(tan φ)/{}   ",
        "FactorC": "c/{}   ",
        "FactorNu": "ν/{}   ",
        "FactorGamma": "γ/{}",
    },
    "Load factors": {"LoadFactorEarth": "{} on earth pressure. ", "LoadFactorWater": "{} on water pressure."},
}
_METHOD = (
    "By the GEO4 manual, chapter 2, “Calculation of earth-pressures in the GEO4 programs”, in effective "
    "stress. Depths h are below the wall's top. α is the batter, β the slope and δ the wall friction, in "
    "degrees."
)
_STATES = {
    "active": (
        "Active pressure, by Coulomb unless a coefficient is given, assumes that the wall yields enough to "
        "mobilize the soil's strength. A “rigid wall” on other pages concerns only the surcharge."
    ),
    "rest": "Pressure at rest assumes that the wall does not move.",
    "passive": "Passive pressure assumes that the wall moves into the soil enough to mobilize its strength.",
}
_STATED_IF_ZERO = ("C", "Delta")
_POINTS_TO_A_LINE = 5
_PASSIVE_METHODS = {"slipline": "a slip-line field", "coulomb": "Coulomb", "caquot": "Caquot and Kérisel"}


def basis(settings: Settings, source: Source) -> Expr:
    """One sentence on what the total is."""
    state, where = side.in_words(settings)
    geo4 = call("IF", source.is_computed, "GEO4 2.9, as computed values", "GEO4 2.9")
    surcharge = join("Surcharge: ", call("IF", source.is_geo4, geo4, "the design pressure"), ".")
    rest = call("IF", side.is_front(settings), "Water: in front less behind.", surcharge)
    factors = (settings.LoadFactorEarth, settings.LoadFactorWater)
    factored = told_if((factors[0] != 1) | (factors[1] != 1), " Earth and water are factored.")
    return call("IF", layout.HAS_SOIL, join("For ", state, " ", where, ". ", rest, factored), _NO_SOIL)


def describe(units: Units, reading: Reading, layers: Layers, shape: Shape | None) -> list[PrintedLine]:
    settings = reading.settings
    has_soil = layout.HAS_SOIL
    is_dry = layers.has_water & (settings.WaterFront == NO_WATER) & (reading.point_count == 0)
    lines = [heading("Method and source", has_soil), *prose(_METHOD, has_soil)]
    for state, movement in _STATES.items():
        lines += prose(movement, has_soil & (settings.State == state))
    lines += [
        heading("Layers, water and warnings", has_soil),
        *_layers(units, reading, layers),
        note("Water", "None, behind the wall or in the excavation.", has_soil & ~layers.has_water),
    ]
    for topic, phrases in _TOPICS.items():
        said = [
            _if_given(text, SETTINGS[name], getattr(settings, name), units) for name, text in phrases.items()
        ]
        if "WaterFront" in phrases:
            said.append(told_if(is_dry, "The excavation is dry, with no water pressure in front."))
        lines.append(note(topic, join(*said), join(*said) != ""))
    for word, name in _PASSIVE_METHODS.items():
        is_used = (settings.State == "passive") & (settings.PassiveMethod == word)
        lines.append(note("Passive pressure", f"By {name}.", is_used))
    depth, behind, front = (
        _figure(cell, dimension, units)
        for cell, dimension in zip(reading.point, (Dimension.LENGTH, *[Dimension.PRESSURE] * 2), strict=True)
    )
    point = join(
        "At ", depth, ": ", behind, told_if(reading.point.PoreFront > 0, join(", in front ", front)), ".   "
    )
    points = reading.points
    points.add("in words", told_if(points.here("is filled") == 1, point))
    for index in range(0, points.count, 2):
        pair = join(points.at("in words", index), points.at("in words", index + 1))
        lines.append(note(None if index else "Pore pressure", pair, pair != ""))
    return lines + (_ground(units, shape) if shape else [])


def _ground(units: Units, shape: Shape) -> list[PrintedLine]:
    points = shape.points
    point = sentence("({}; {})   ", *(call("ROUND", points.here(name), 3) for name in GROUND_NUMBERS))
    points.add("in words", told_if(points.here("is filled") == 1, point))
    listed = (
        join(*(points.at("in words", index) for index in range(start, start + _POINTS_TO_A_LINE)))
        for start in range(0, points.count, _POINTS_TO_A_LINE)
    )
    unit = units.label(Dimension.LENGTH)
    start = f"It runs from the top of the wall through these (distance; rise), in {unit}, and is then level."
    return [
        note("Ground", start, shape.is_given),
        *(note(None, line, line != "") for line in listed),
        note(None, "Each load is taken at its own Depth, and is not moved to the ground.", shape.is_given),
    ]


def _layers(units: Units, reading: Reading, layers: Layers) -> list[PrintedLine]:
    table = layers.table
    given = (
        _if_given(
            f"{_SYMBOLS.get(name, name)} = {{}}    ", LAYER_NUMBERS[name], getattr(reading.layer, name), units
        )
        for name in dict.fromkeys([*_SYMBOLS, *LAYER_NUMBERS])
        if name != "Thickness"
    )
    name = table.here("name")
    depths = (call("ROUND", layers.top, 3), _figure(layers.bottom, Dimension.LENGTH, units))
    start = join(told_if(name != "", join(name, ", ")), sentence("{} to {}:  ", *depths))
    return for_each_row(table, *on_one_line_or_two(table, (start, join(*given)), layers.is_filled))


def _figure(value: Expr, dimension: Dimension, units: Units) -> Expr:
    return join(call("ROUND", value, 4), unit_after(dimension, units))


def _if_given(phrase: str, quantity: Quantity | WordSetting, value: Expr, units: Units) -> Expr:
    assert isinstance(quantity, Quantity)
    text = sentence(phrase, _figure(value, quantity.dimension, units))
    return text if quantity.name in _STATED_IF_ZERO else told_if(value != quantity.default, text)
