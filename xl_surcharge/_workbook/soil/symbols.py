"""The symbols of the soil's printed working, and how their numbers are printed."""

from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join

# The symbol of a field of the core's named tuples, where it is not the field's name.
BY_FIELD = {
    "Alpha": "α",
    "MinimumActive": "Kmin",
    "WaterBehind": "hb",
    "WaterFront": "hf",
    "SeepageToe": "ht",
    "SlopeHeight": "d",
    "HeelDepth": "hh",
    "HeelWidth": "B",
    "alpha": "α",
    "beta": "β",
    "phi": "φ",
    "delta": "δ",
    "gamma": "γ",
    "gamma_sat": "γsat",
    "nu": "ν",
    "water_weight": "γw",
    "weight": "γw",
    "behind": "hb",
    "front": "hf",
    "toe": "ht",
    "outlet": "ho",
    "gradient": "i",
    "surface": "hg",
    "table": "hw",
    "share": "RestShare",
    "excess": "q",
    "plateau": "qd",
    "on_top": "σ0",
    "dry_on_top": "σ0d",
    "K_level": "Kl",
    "Kc_level": "Kcl",
    "K_wedge": "Kw",
    "tilt": "θ",
    "gain": "m",
    "rest": "K0",
    "rest_level": "K0l",
    "fluid": "EFP",
    "lift": "qh",
    "start": "hc1",
    "end": "hc2",
    "taper": "j",
    "narrowing": "b",
}
_BY_DIMENSION = {
    Dimension.ANGLE: "Phi Delta Beta φ φf φs φmin δ δs δw α αs αv β Δ θ ϑ μg μw",
    Dimension.LENGTH: (
        "B H d h h1 h2 ha hb hc1 hc2 hf hg hh ho hs ht hv hw top t td tw dw b Σb e w w0 wb x y Depth"
    ),
    Dimension.PRESSURE: (
        "C c q qd qh u u1 u2 ub uf σ σ0 σ0d σc σd σl σmin σq σr σs σt σv σw σz σf Δσ Q Qt Floor "
        "Earth Vertical Water Surcharge"
    ),
    Dimension.UNIT_WEIGHT: "Gamma GammaSat GammaSolid EFP γ γsat γw Δγ",
    Dimension.LINE_LOAD: "P P1 P2 Pl1 Pl2 W",
    Dimension.MOMENT: "M Mbase",
}
_DIMENSIONS = {name: dimension for dimension, names in _BY_DIMENSION.items() for name in names.split()}
# Their numbers are printed in brackets when they are.
MAY_BE_NEGATIVE = frozenset(
    ("Beta", "α", "αs", "β", "φs", "δs", "Δ", "ϑ", "μw", "Kc", "Kcl", "qd", "j", "b", "Σb", "y", "Δσ")
)
# Enough to reproduce a result to about 1 in 10,000, in US and in SI units.
_DECIMALS = {
    Dimension.NONE: (5, 5),
    Dimension.ANGLE: (3, 3),
    Dimension.LENGTH: (4, 4),
    Dimension.PRESSURE: (2, 3),
    Dimension.UNIT_WEIGHT: (3, 3),
    Dimension.LINE_LOAD: (1, 3),
    Dimension.MOMENT: (1, 3),
}


def dimension_of(name: str) -> Dimension:
    return _DIMENSIONS.get(name, Dimension.NONE)


def rounded(name: str, value: Expr, units: Units) -> Expr:
    return call("ROUND", value, _DECIMALS[dimension_of(name)][units.word == "si"])


def unit_after(dimension: Dimension, units: Units) -> str:
    return f" {units.label(dimension)}".replace(" degrees", "°").rstrip()


def with_unit(name: str, value: Expr, units: Units) -> Expr:
    return join(rounded(name, value, units), unit_after(dimension_of(name), units))
