"""What describes the ground: layers and settings. The fields are named as users type them."""

from dataclasses import dataclass
from typing import NamedTuple

from ..algebra import Value
from ..quantity import Quantity
from ..units import UNIT_WORDS, Dimension

# The depth of a water table that is not there. A sheet has no infinity.
NO_WATER = 1e9
# The Phi of a layer that gives none, since 0 is that of an undrained clay.
NO_PHI = -1.0
MAX_PORE_POINTS = 50
MAX_GROUND_POINTS = 40

STATES = ("active", "rest", "passive")
PASSIVE_METHODS = ("slipline", "coulomb", "caquot")

_ANGLE = Dimension.ANGLE
_LENGTH = Dimension.LENGTH
_WEIGHT = Dimension.UNIT_WEIGHT


class Layer(NamedTuple):
    """A row of the layer table. A number that is not given is 0, but for Phi and OCR."""

    Thickness: Value
    Gamma: Value = 0.0
    Phi: Value = NO_PHI
    GammaSat: Value = 0.0
    C: Value = 0.0
    Delta: Value = 0.0
    Nu: Value = 0.0
    OCR: Value = 1.0
    Porosity: Value = 0.0
    GammaSolid: Value = 0.0
    K: Value = 0.0
    Ka: Value = 0.0
    K0: Value = 0.0
    Kp: Value = 0.0
    EFP: Value = 0.0
    Name: str = ""


class PorePoint(NamedTuple):
    PoreDepth: Value
    PoreBehind: Value
    PoreFront: Value = 0.0


class GroundPoint(NamedTuple):
    Distance: Value
    Rise: Value


class Settings(NamedTuple):
    State: Value = "active"
    Units: Value = "us"
    Surcharge: Value = "design"
    PassiveMethod: Value = "slipline"
    MinimumActive: Value = 0.0
    Alpha: Value = 0.0
    Beta: Value = 0.0
    SlopeHeight: Value = 0.0
    HeelDepth: Value = 0.0
    HeelWidth: Value = 0.0
    WaterBehind: Value = NO_WATER
    WaterFront: Value = NO_WATER
    GammaWater: Value = 0.0
    SeepageToe: Value = 0.0
    GroundFront: Value = 0.0
    FactorPhi: Value = 1.0
    FactorTanPhi: Value = 1.0
    FactorC: Value = 1.0
    FactorNu: Value = 1.0
    FactorGamma: Value = 1.0
    Mobilized: Value = 1.0
    RestShare: Value = 0.0
    Side: Value = ""
    AcceptWarnings: Value = "no"
    LoadFactorEarth: Value = 1.0
    LoadFactorWater: Value = 1.0
    pore_points: tuple[PorePoint, ...] = ()
    ground_points: tuple[GroundPoint, ...] = ()


@dataclass(frozen=True)
class Soil:
    layers: tuple[Layer, ...]
    settings: Settings

    def where(self, index: int) -> str:
        name = self.layers[index].Name
        return f"layer {index + 1}" + (f" ({name})" if name else "")


class WordSetting(NamedTuple):
    """A setting that is one of a few words."""

    name: str
    help: str
    words: tuple[str, ...]


def _depth(name: str, help: str, default: float | None = 0.0, default_help: str = "none") -> Quantity:
    return Quantity(name, help, _LENGTH, high=100_000, default=default, default_help=default_help)


def _weight(name: str, help: str, default_help: str) -> Quantity:
    return Quantity(name, help, _WEIGHT, above_low=True, default=0.0, default_help=default_help)


def _tilt(name: str, help: str) -> Quantity:
    return Quantity(name, help, _ANGLE, low=-90, high=90, above_low=True, below_high=True, default=0.0)


def _coefficient(name: str, help: str, high: float) -> Quantity:
    return Quantity(name, help, low=0.05, high=high, default=0.0, default_help="from Phi")


LAYER_NUMBERS = {
    quantity.name: quantity
    for quantity in (
        Quantity("Thickness", "Thickness of the layer", _LENGTH, low=1e-6, high=100_000),
        _weight("Gamma", "Unit weight above the water table", "none"),
        Quantity(
            "Phi",
            "Angle of internal friction",
            _ANGLE,
            high=90,
            below_high=True,
            default=NO_PHI,
            default_help="none",
        ),
        _weight("GammaSat", "Saturated unit weight", "Gamma"),
        Quantity("C", "Cohesion", Dimension.PRESSURE, default=0.0),
        Quantity("Delta", "Angle of wall friction", _ANGLE, high=90, below_high=True, default=0.0),
        Quantity(
            "Nu", "Poisson's ratio, for K at rest by elasticity", high=0.5, default=0.0, default_help="none"
        ),
        Quantity("OCR", "Overconsolidation ratio", low=1.0, default=1.0),
        Quantity("Porosity", "Porosity", high=1.0, below_high=True, default=0.0, default_help="none"),
        _weight("GammaSolid", "Unit weight of the solids", "none"),
        _coefficient("K", "Horizontal coefficient for whichever state is asked", 100),
        _coefficient("Ka", "Horizontal active coefficient", 2),
        _coefficient("K0", "Coefficient at rest", 5),
        _coefficient("Kp", "Horizontal passive coefficient", 100),
        _weight("EFP", "Equivalent fluid pressure for whichever state is asked", "none"),
    )
}

PORE_NUMBERS = {
    quantity.name: quantity
    for quantity in (
        _depth("PoreDepth", "Depth of a point of the pore pressure profile", None),
        Quantity("PoreBehind", "Pore pressure behind the wall", Dimension.PRESSURE),
        Quantity("PoreFront", "Water pressure in front of the wall", Dimension.PRESSURE, default=0.0),
    )
}

GROUND_NUMBERS = {
    "Distance": _depth("Distance", "Distance of a point of the ground from the wall face", None),
    "Rise": Quantity("Rise", "Its height above the top of the wall", _LENGTH, low=-100_000, high=100_000),
}

YES_OR_NO = ("no", "yes")
# What these words mean for MinimumActive. The share is GEO4's.
MINIMUM_WORDS = {"no": 0.0, "yes": 0.2}
_SETTINGS: tuple[Quantity | WordSetting, ...] = (
    WordSetting("State", "State of the soil", STATES),
    WordSetting("Units", "Unit system", UNIT_WORDS),
    WordSetting("Surcharge", "Surcharge in the total: the design pressure, or GEO4's", ("design", "geo4")),
    WordSetting("PassiveMethod", "Method for the passive coefficient", PASSIVE_METHODS),
    Quantity(
        "MinimumActive",
        "Least active pressure, as a share of the vertical stress",
        high=1,
        below_high=True,
        default=0.0,
        default_help="none",
    ),
    _tilt("Alpha", "Batter of the back, positive where soil lies over it"),
    _tilt("Beta", "Slope of the ground, positive where it rises from the wall"),
    _depth("SlopeHeight", "Rise or drop after which the ground is level", default_help="endless"),
    _depth("HeelDepth", "Depth of the top of a heel"),
    _depth("HeelWidth", "Width of the heel, from the back of the wall"),
    _depth("WaterBehind", "Depth of the water table behind the wall", NO_WATER),
    _depth("WaterFront", "Depth of the water level in front of the wall", NO_WATER),
    _weight("GammaWater", "Unit weight of water", "62.4 pcf or 9.81 kN/m³"),
    _depth("SeepageToe", "Depth of the toe, if water seeps under it", default_help="no seepage"),
    _depth("GroundFront", "Depth of the ground in front of the wall", default_help="the wall height"),
    Quantity("FactorPhi", "Partial factor that divides φ", low=1.0, default=1.0),
    Quantity("FactorTanPhi", "Partial factor that divides tan φ", low=1.0, default=1.0),
    Quantity("FactorC", "Partial factor that divides c", low=1.0, default=1.0),
    Quantity("FactorNu", "Partial factor that divides ν", low=0.1, high=10, default=1.0),
    Quantity("FactorGamma", "Partial factor that divides the soil's weight", low=0.1, high=10, default=1.0),
    Quantity(
        "Mobilized", "Share of φ, for increased active or decreased passive", low=0.66, high=1, default=1.0
    ),
    Quantity("RestShare", "Weight of pressure at rest in an average with the state's", high=1, default=0.0),
    WordSetting("Side", "The side of the wall whose soil is taken", ("behind", "front")),
    WordSetting("AcceptWarnings", "Let a function give a number despite a warning", YES_OR_NO),
    Quantity("LoadFactorEarth", "Load factor that multiplies earth pressure", low=0.1, high=10, default=1.0),
    Quantity("LoadFactorWater", "Load factor that multiplies water pressure", low=0.1, high=10, default=1.0),
)
SETTINGS = {setting.name: setting for setting in _SETTINGS}
