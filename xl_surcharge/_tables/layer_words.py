"""The words of a layer table: its columns, what people call them, and the columns that it refuses."""

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .._core.soil import coefficients
from .._core.soil.given import ROUNDED_K, ROUNDED_SHARE
from .._core.soil.model import LAYER_NUMBERS, STATES, Settings
from .._core.units import Dimension, Units
from .cells import NO_WORDS, describe, tidy
from .layout import Names, TableLayout
from .load_words import POISSON
from .measures import leading_number
from .row import Row
from .table import Concerns

LAYER_COLUMNS = ("Name", *LAYER_NUMBERS)

_WEIGHT = "(unit(weight|wt)|γ|gamma)"
_EFP = "(eq(uiv(alent)?)?fluid(pressure|(unit)?weight|density)|ef[pwd])"
_LEVEL = "(depth|elevation|elev|el|level|rl)"
_DATUM = "(bg[sl]|below(ground|grade)(surface|level)?)"
_LAYER = "(layer|stratum|strata|unit)"
_COEFFICIENT = "((earth)?pressure)?coef(f|ficient)?"
_SPELLINGS = {
    "Name": "(layer|soil)name",
    "Thickness": "(layer|stratum)thickness|thick|thk",
    "Gamma": f"(soil|total|moist|bulk|wet)?{_WEIGHT}(t|m|total|moist|bulk)?",
    "GammaSat": f"sat(urated)?({_WEIGHT}|weight)|{_WEIGHT}sat(urated)?|gsat",
    "Phi": "φ|ø|(effective|internal|soil)?frictionangle|angleof(internal)?friction|phiangle",
    "C": "(effective)?cohesion",
    "Delta": "δ|(wall|interface)friction(angle)?|angleofwallfriction",
    "Nu": POISSON,
    "OCR": "overconsolidationratio",
    "K": "(lateral(earth)?|earth)pressurecoef(f|ficient)?",
    "Ka": f"active{_COEFFICIENT}|kactive|kah",
    "K0": f"(at)?rest{_COEFFICIENT}|k(at)?rest|ko",
    "Kp": f"passive{_COEFFICIENT}|kpassive|kph",
    "EFP": _EFP,
    # The spare columns.
    "Top": f"{_LEVEL}?(to|of|at)?{_LAYER}?(top|from|start|upper)(of{_LAYER})?{_LEVEL}?",
    "Bottom": f"{_LEVEL}?(to|of|at)?{_LAYER}?(bottom|bot|base|to|end|lower)(of{_LAYER})?{_LEVEL}?",
    "Level": f"(approx(imate)?)?{_LAYER}?{_LEVEL}s?(range|interval)?{_DATUM}?",
    "Weight": "(soil|total|moist|bulk|wet|mass)?(density|weight)|ρ|rho",
    "WeightSat": "sat(urated)?density|ρsat",
    **{f"EFP_{state}": f"(at)?{state}{_EFP}|{_EFP}(at)?{state}" for state in STATES},
}
_MEANINGS = {
    "Name": "the layer's name",
    "Thickness": "the layer's own thickness, not the depth of its top or bottom",
    "Gamma": "the soil's total unit weight above the water table",
    "GammaSat": "the saturated unit weight, not the submerged one",
    "Phi": "the angle of internal friction",
    "C": "the cohesion that goes with Phi (an undrained strength goes with a Phi of 0)",
    "Delta": "the angle of wall friction",
    "Nu": "Poisson's ratio",
    "OCR": "the overconsolidation ratio",
    "Porosity": "the porosity, not a blow count",
    "GammaSolid": "the unit weight of the solids, not their specific gravity",
    "K": "the horizontal earth pressure coefficient",
    "Ka": "the horizontal active coefficient",
    "K0": "the coefficient at rest",
    "Kp": "the horizontal passive coefficient",
    "EFP": "the equivalent fluid pressure",
}
_MISTAKEN_FOR = {
    "Thickness": ("t", "h", "height"),
    "Gamma": ("weight", "density"),
    "GammaSat": ("sat", "saturated"),
    "Phi": ("friction",),
    "C": ("su", "cu"),
    "Nu": ("v",),
    "Porosity": ("n",),
    "GammaSolid": ("γs", "gs"),
}
_SEISMIC = "Enter a seismic increment in the load table, as a row of type earth, with a Q such as 7H."
IN_PLACE_OF_PHI = ("K", "Ka", "K0", "Kp", "EFP")


def _is_layer(row: Sequence[Any]) -> bool:
    return sum(leading_number(cell) is not None for cell in row) >= 3


LAYOUT = TableLayout(
    what="a layer table",
    names=Names(LAYER_COLUMNS, _SPELLINGS),
    key="Thickness",
    signs=(("Thickness", "Top", "Bottom", "Level"), ("Gamma", "Weight", "EFP"), ("Phi",)),
    text_columns=("Name",),
    meanings=_MEANINGS,
    mistaken_for={other: column for column, others in _MISTAKEN_FOR.items() for other in others},
    pairs=(("Gamma", "GammaSat"), ("Top", "Bottom")),
    qualifiers=("submerged", "buoyant", "dry"),
    is_row=_is_layer,
    extras=IN_PLACE_OF_PHI,
    advice={
        r"([δ∆] ?|delta ?)?k_?(ae|pe|v)|pga\w*( .*)?|.*(seismic|earthquake).*": _SEISMIC,
        r"k[a-z]? ?[(\[](pci|.*/(in|s|day)\S*)[)\]]": "It is no earth pressure coefficient.",
    },
)


def sample(units: Units) -> str:
    length, weight, pressure = map(units.label, (Dimension.LENGTH, Dimension.UNIT_WEIGHT, Dimension.PRESSURE))
    row = "Sand,6,19,30,0" if units.word == "si" else "Sand,20,120,30,0"
    return f"Name,Thickness ({length}),Gamma ({weight}),Phi (deg),C ({pressure})\n{row}"


_STATE_WORDS = {
    "active": r"\bk ?ah?\b|active",
    "rest": r"\bk ?[0o]\b|\brest\b",
    "passive": r"\bk ?ph?\b|passive",
}
STATE_COLUMNS = {"active": "Ka", "rest": "K0", "passive": "Kp"}
_FLUID = r"\bef[pwd]|fluid|pressure$"


def _from_phi(row: Row, state: str, settings: Settings) -> list[float]:
    """The coefficient that the layer's own numbers give: the resultant's, and its horizontal part."""
    phi, delta, OCR, nu = (row.peek(LAYER_NUMBERS[name]) for name in ("Phi", "Delta", "OCR", "Nu"))
    if phi is None:
        return []
    delta = delta or 0.0
    angles = (phi, delta, settings.Alpha, settings.Beta)
    with np.errstate(all="ignore"):
        if state == "rest":
            return [float(coefficients.rest(phi, OCR or 1.0, nu or 0.0, settings.Beta))]
        if state == "active":
            K = coefficients.active(*angles)
            tilt = settings.Alpha + delta
        else:
            K = coefficients.passive(*angles, settings.PassiveMethod)
            tilt = settings.Alpha - delta
    return [float(K), float(K * coefficients.cos(tilt))]


def _given_coefficient(settings: Settings | None, row: Row, cell: Any, words: str) -> str | None:
    """Under a name that is not ours, it passes only where it is for another state, or is what φ gives."""
    given = leading_number(cell)
    if not given or given < 0:
        return None
    asked = settings.State if settings else None
    state = next((state for state, pattern in _STATE_WORDS.items() if re.search(pattern, words)), asked)
    if settings and state != asked and not (state == "rest" and settings.RestShare):
        return None
    is_fluid = re.search(_FLUID, words)
    gamma = row.peek(LAYER_NUMBERS["Gamma"])
    K = (given / gamma if gamma else None) if is_fluid else given
    if K and state and not (is_fluid and row.peek(LAYER_NUMBERS["C"])):
        computed = _from_phi(row, state, settings or Settings())
        if any(math.isclose(K, each, rel_tol=ROUNDED_SHARE, abs_tol=ROUNDED_K) for each in computed):
            return None
    name = "EFP" if is_fluid else STATE_COLUMNS.get(state or "", "K")
    meaning = f"{_MEANINGS[name]} for State {state}" if state else _MEANINGS[name]
    seismic = f" If it is a seismic coefficient, delete it. {_SEISMIC}" if words in ("kh", "k h") else ""
    return (
        f"is {describe(cell)} in {row.where}, and is not read. If it is {meaning}, name it {name}.{seismic}"
    )


def _slope(row: Row, cell: Any, words: str) -> str | None:
    return "is not a column of the layers. Set Beta." if re.search("[1-9]", str(cell)) else None


def _switch(row: Row, cell: Any, words: str) -> str | None:
    if tidy(str(cell)).casefold().removesuffix(".0") not in NO_WORDS:
        return None
    return f"seems to switch off {row.where}, but every layer counts. Delete the row."


def _blow_count(row: Row, cell: Any, words: str) -> str | None:
    if not 0 < (leading_number(cell) or 0) < 1 and "%" not in str(cell):
        return None
    return f"is not known. If it is {_MEANINGS['Porosity']}, name it Porosity."


def concerns(settings: Settings | None) -> Concerns:
    """`settings` are those that the layers will be used with, where they are known."""
    coefficient = partial(_given_coefficient, settings)
    return {
        r"^k ?([ap]h?|[0oh])?$|\bk ?[ap0o]\b|^k (active|passive|at rest|rest)|\bef[pwd]|fluid": coefficient,
        r"(active|passive|rest|pressure|lateral) coef": coefficient,
        r"^(active|passive|at rest)( earth)? pressure$": coefficient,
        r"^(back ?slope|(backfill |ground )?slope)( angle)?$": _slope,
        r"^(included?|use)$": _switch,
        r"^n$": _blow_count,
    }
