"""Earth pressure coefficients, and the pressures from soil, water and GEO4's surcharge methods."""

import warnings
from types import ModuleType
from typing import Any

import numpy as np

from .._core.algebra import Value
from .._core.quantity import Quantity
from .._core.soil import coefficients
from .._core.soil.coefficients import COULOMB_CAUTION, FRICTION_RULE, SLOPE_RULE
from .._core.soil.model import LAYER_NUMBERS, PASSIVE_METHODS, SETTINGS
from .._core.units import Dimension, Units
from .common import DEPTH
from .declaration import declare
from .load_tables import LOADS, SCENARIO
from .parameters import Number, TableArgument, Word


def _number(column: str, name: str) -> Number:
    quantity = LAYER_NUMBERS.get(column) or SETTINGS[column]
    assert isinstance(quantity, Quantity)
    return Number(quantity._replace(name=name))


def _unread(cells: Any, units: Units) -> Any:
    """A table's units are in the settings, so it is read once those are."""
    return cells


_PHI = Number(LAYER_NUMBERS["Phi"]._replace(name="phi", default=None, default_help=""))
_BETA = _number("Beta", "beta")
_ANGLES = (_PHI, _number("Delta", "delta"), _number("Alpha", "alpha"), _BETA)
_KV = Quantity(
    "kv", "Share of gravity that vertical shaking takes off", low=-1, high=1, below_high=True, default=0.0
)
_LAYERS = TableArgument("layers", "The layer table, from the top, with its header row", _unread)
_SETTINGS = TableArgument(
    "settings", "Two columns: each setting's name, and its value", _unread, is_required=False
)


def _tables() -> ModuleType:
    """Imported at the first call, since Excel waits for this module and few workbooks have soil."""
    from . import soil_tables

    return soil_tables


@declare(
    *_ANGLES,
    rules=[FRICTION_RULE, SLOPE_RULE, *coefficients.ACTIVE_RULES],
    gives=Dimension.NONE,
    source="Coulomb, GEO4 2.3",
    example="32, 10",
)
def K_ACTIVE(phi: Value, delta: Value, alpha: Value, beta: Value) -> Value:
    """Active coefficient of the resultant. Its horizontal part is this times cos(alpha + delta)."""
    return coefficients.active(phi, delta, alpha, beta)


@declare(
    *_ANGLES,
    Word("method", "How the coefficient is found", PASSIVE_METHODS, "slipline"),
    rules=[FRICTION_RULE, SLOPE_RULE, *coefficients.PASSIVE_RULES],
    gives=Dimension.NONE,
    source="Slip line field, Coulomb, or Caquot and Kérisel; GEO4 2.4",
    example="30, 15",
)
def K_PASSIVE(phi: Value, delta: Value, alpha: Value, beta: Value, method: Value) -> Value:
    """Passive coefficient of the resultant. Method coulomb overestimates it where delta is above phi/3."""
    holds = COULOMB_CAUTION.holds(phi, delta, method)
    if isinstance(holds, np.bool_ | np.ndarray) and not holds.all():
        from .._core.soil.checks import Check

        warnings.warn(Check(COULOMB_CAUTION).summary, stacklevel=2)
    return coefficients.passive(phi, delta, alpha, beta, method)


@declare(
    _PHI,
    _number("OCR", "OCR"),
    _number("Nu", "nu"),
    _BETA,
    rules=[SLOPE_RULE, *coefficients.REST_RULES],
    gives=Dimension.NONE,
    source="Jaky or elasticity, GEO4 2.5",
    example="30, 2",
)
def K_REST(phi: Value, OCR: Value, nu: Value, beta: Value) -> Value:
    """Coefficient at rest: (1 - sin phi) times OCR^sin phi, or nu/(1 - nu) where nu is above 0."""
    return coefficients.rest(phi, OCR, nu, beta)


@declare(
    _PHI,
    Number(Quantity("kh", "Horizontal acceleration, as a share of gravity", high=1)),
    *_ANGLES[1:],
    Number(_KV),
    rules=[FRICTION_RULE, SLOPE_RULE, *coefficients.ACTIVE_RULES, *coefficients.SEISMIC_RULES],
    gives=Dimension.NONE,
    source="Mononobe and Okabe",
    example="30, 0.2, 15",
)
def K_SEISMIC(phi: Value, kh: Value, delta: Value, alpha: Value, beta: Value, kv: Value) -> Value:
    """Active coefficient of the resultant in an earthquake, static part included. It leaves out (1 - kv)."""
    return coefficients.seismic(phi, delta, alpha, beta, coefficients.seismic_angle(kh, kv))


@declare(
    _LAYERS,
    DEPTH,
    _SETTINGS,
    Word("part", "Which part of the pressure", ("horizontal", "vertical"), "horizontal"),
    source="GEO4 2.1 to 2.7",
    example="A1:D3, 8",
)
def EARTH_SH(layers: Any, h: Value, settings: Any, part: str) -> Value:
    """Effective earth pressure, without water or surcharge. At a boundary it is the lower layer's."""
    return _tables().earth(layers, h, settings, part)


@declare(DEPTH, _SETTINGS._replace(is_required=True), source="GEO4 2.8", example="12, A1:B2")
def WATER_SH(h: Value, settings: Any) -> Value:
    """Net water pressure: that behind the wall, less that in front."""
    return _tables().water(h, settings)


@declare(
    LOADS._replace(read=_unread),
    _LAYERS,
    DEPTH,
    _SETTINGS,
    SCENARIO,
    source="GEO4 2.9",
    example="A1:F4, H1:K3, 8",
)
def WEDGE_SH(loads: Any, layers: Any, h: Value, settings: Any, scenario: str | None) -> Value:
    """Surcharge pressure: by the wedge if active, elastic at rest, and of uniform loads alone if passive."""
    return _tables().wedge(loads, layers, h, settings, scenario)
