"""Which layers and settings have no right answer, and which need a warning.

Each rule names what it takes: a layer's column, a design value, a setting, or a value in `facts`.
A sheet runs the same rules on its cells, and shows each message without the values at its end.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..algebra import Value, at_most
from ..errors import InputError, OutOfRange
from ..quantity import Rule, argument_names
from . import coefficients, given, ground
from .earth import Design, Terrain
from .model import NO_WATER, GroundPoint, Layer, PorePoint, Settings
from .profile import Profile
from .side import WallSide
from .water import Water, water_of

Facts = Mapping[str, Value]


class Totals(NamedTuple):
    """Of all layers and pore points. `pore_front` is the sum of the profile's pressures in front."""

    soil_depth: Value
    greatest_Gamma: Value
    least_Phi: Value
    pore_front: Value


class Given(NamedTuple):
    """A layer's `given.of_state` and `given.stated`, and whether its pressure rests on a given value."""

    own_K: Value
    stated_K: Value
    is_given: Value


class LayerPlace(NamedTuple):
    """A layer's depths, and the strength of the layer above it. For the first layer that is its own."""

    top: Value
    bottom: Value
    Phi_above: Value
    C_above: Value


def uses_given(layer: Layer, share: Value, is_K_given: Value, is_rest_given: Value) -> Value:
    return (layer.Gamma == 0) | ((share < 1) & is_K_given) | ((share > 0) & is_rest_given)


def _call(function: Callable[..., Value], facts: Facts) -> Value:
    return function(*(facts[name] for name in argument_names(function)))


class Check(NamedTuple):
    """A rule, which is waived where `unless` is true."""

    rule: Rule
    unless: Callable[..., Value] = lambda: False

    def holds(self, facts: Facts) -> Value:
        return _call(self.unless, facts) | _call(self.rule.holds, facts)

    @property
    def summary(self) -> str:
        return re.split(r", but| \([^()]*\{", self.rule.message)[0].rstrip(".") + "."


def check(holds: Callable[..., Value], message: str, unless: Callable[..., Value] = lambda: False) -> Check:
    return Check(Rule(holds, message), unless)


def _no_seepage(SeepageToe: Value) -> Value:
    return SeepageToe == 0


WATER_FAULTS = (
    check(
        lambda WaterBehind, WaterFront: (WaterFront < NO_WATER) & (WaterBehind <= WaterFront),
        "Seepage needs both WaterBehind and WaterFront, with the water in front no higher.",
        _no_seepage,
    ),
    check(
        lambda SeepageToe, outlet: (SeepageToe > outlet) | (outlet >= NO_WATER),
        "SeepageToe must be below the water and the ground in front, but it is {SeepageToe:g} and they "
        "reach down to {outlet:g}.",
        _no_seepage,
    ),
    check(
        lambda pore_count: pore_count == 0,
        "Give SeepageToe or a pore pressure profile, not both.",
        _no_seepage,
    ),
    check(lambda pore_count: pore_count != 1, "A pore pressure profile needs at least two points."),
)
SETTING_FAULTS = (
    *WATER_FAULTS,
    check(
        lambda pore_count, WaterBehind: (pore_count == 0) | (WaterBehind < NO_WATER),
        "A pore pressure profile needs WaterBehind, the depth below which the soil is saturated.",
    ),
    check(
        lambda Beta, SlopeHeight: (Beta != 0) | (SlopeHeight == 0),
        "SlopeHeight needs a slope, but SlopeHeight is {SlopeHeight:g} and Beta is 0.",
    ),
    check(
        lambda HeelDepth, HeelWidth: (HeelDepth > 0) == (HeelWidth > 0),
        "A heel needs both HeelDepth and HeelWidth, but they are {HeelDepth:g} and {HeelWidth:g}.",
    ),
    check(
        lambda HeelWidth, State: (HeelWidth == 0) | (State == "active"),
        "The earth wedge over a heel forms only in the active state, but State is {State}.",
    ),
    check(
        lambda HeelWidth, Side: (HeelWidth == 0) | (Side != "front"),
        "A heel is behind the wall and Side is front.",
    ),
    check(
        lambda Side, WaterFront, pore_front: (Side != "front") | (WaterFront >= NO_WATER) | (pore_front > 0),
        "WaterFront is set and the pore pressure profile, which replaces it, has no PoreFront.",
        lambda pore_count: pore_count == 0,
    ),
    check(
        lambda HeelDepth, soil_depth: at_most(HeelDepth, soil_depth),
        "HeelDepth must be within the layers, but it is {HeelDepth:g} and they end at {soil_depth:g}.",
    ),
    check(
        lambda FactorPhi, FactorTanPhi: (FactorPhi == 1) | (FactorTanPhi == 1),
        "Give FactorPhi or FactorTanPhi, not both, but they are {FactorPhi:g} and {FactorTanPhi:g}.",
    ),
    check(
        lambda Mobilized, RestShare: (Mobilized == 1) | (RestShare == 0),
        "Give Mobilized or RestShare, not both, but they are {Mobilized:g} and {RestShare:g}.",
    ),
)
# Apart from the rest, so that a package that lacks Side can still be read back and given one.
SIDE_FAULTS = (
    check(
        lambda SeepageToe, GroundFront, WaterFront: (
            (SeepageToe + GroundFront == 0) & (WaterFront >= NO_WATER)
        ),
        "These settings make the soil in front of the wall differ from that behind it. For passive "
        "pressure, set Side to front or behind.",
        lambda State, Side: (State != "passive") | (Side != ""),
    ),
)
PORE_FAULTS = (
    check(
        lambda PoreDepth, previous: PoreDepth > previous,
        "Each PoreDepth must be below the one before, but it is {PoreDepth:g} after {previous:g}.",
    ),
    check(
        lambda PoreDepth, PoreBehind, PoreFront: (PoreDepth == 0) | (PoreBehind + PoreFront == 0),
        "The profile must start at depth 0 or with no pressure, but it has pressure at {PoreDepth:g}.",
        lambda previous: previous >= 0,
    ),
)
_GIVEN = "a given coefficient or EFP"
LAYER_FAULTS = (
    check(
        lambda Gamma, EFP, own_K, K: (Gamma > 0) | ((EFP > 0) & (own_K + K == 0)),
        "Gamma is missing. It may be left out only where EFP alone gives the pressure.",
    ),
    check(
        lambda Phi, stated_K, EFP: (Phi >= 0) | (stated_K + EFP > 0),
        "Phi is missing, and there is no coefficient or EFP for the state (State is {State}).",
    ),
    check(
        lambda Phi, K0, share: (Phi >= 0) | (K0 > 0) | (share == 0),
        "RestShare needs Phi or K0.",
        lambda State: State == "rest",
    ),
    check(
        lambda own_K, K: given.agree(own_K, K),
        "K disagrees with the state's own coefficient, so keep one of them (they are {K:g} and {own_K:g}).",
    ),
    check(
        lambda stated_K, EFP, Gamma: given.agree(stated_K, EFP / np.maximum(Gamma, 1e-9)),
        "The coefficient times Gamma disagrees with EFP, so keep one of them (the coefficient is "
        "{stated_K:g}, Gamma is {Gamma:g} and EFP is {EFP:g}).",
    ),
    check(
        lambda EFP, C: (EFP == 0) | (C == 0),
        "A fluid pressure has no term for cohesion, so leave out C or EFP (they are {C:g} and {EFP:g}).",
    ),
    check(
        lambda Gamma, greatest_Gamma: (Gamma > 0) | (greatest_Gamma == 0),
        "Gamma is missing, and another layer has one: give it in every layer or in none.",
    ),
    check(
        lambda bottom, table, pore_count: (bottom <= table) & (pore_count == 0),
        "Water in the soil needs Gamma, to take the buoyancy off EFP.",
        lambda Gamma: Gamma > 0,
    ),
    check(
        lambda Delta, MinimumActive, RestShare, FactorGamma: (
            (Delta + RestShare + MinimumActive == 0) & (FactorGamma == 1)
        ),
        "Delta, MinimumActive, RestShare and FactorGamma need Gamma.",
        lambda Gamma: Gamma > 0,
    ),
    check(
        lambda Phi, Delta: coefficients.FRICTION_RULE.holds(Phi, Delta),
        "Delta must be at most Phi, but Delta is {Delta:g} and Phi is {Phi:g}.",
        lambda Phi: Phi < 0,
    ),
    check(
        lambda GammaSat, water_weight: (GammaSat == 0) | (GammaSat >= water_weight),
        "GammaSat must be at least the weight of water, but it is {GammaSat:g} and water is "
        "{water_weight:g}.",
    ),
    check(
        lambda Porosity, GammaSolid: (Porosity > 0) == (GammaSolid > 0),
        "Porosity and GammaSolid go together, but they are {Porosity:g} and {GammaSolid:g}.",
    ),
    check(
        lambda GammaSat, Porosity: (GammaSat == 0) | (Porosity == 0),
        "Give GammaSat or Porosity, not both, but they are {GammaSat:g} and {Porosity:g}.",
    ),
    check(
        lambda GammaSolid, water_weight: (GammaSolid == 0) | (GammaSolid >= water_weight),
        "GammaSolid must be at least the weight of water, but it is {GammaSolid:g} and water is "
        "{water_weight:g}.",
    ),
)
# What the theory would do to φ's coefficient cannot be done to another.
GIVEN_FAULTS = (
    check(
        lambda Beta: Beta == 0,
        f"A slope has no meaning with {_GIVEN}: enter the report's value for that slope and leave out Beta, "
        "or give Phi alone.",
        lambda is_given: ~is_given,
    ),
    check(
        lambda Alpha, HeelWidth: (Alpha == 0) & (HeelWidth == 0),
        f"A batter or a heel has no meaning with {_GIVEN}: leave out Alpha and HeelWidth, or give Phi alone.",
        lambda is_given: ~is_given,
    ),
    check(
        lambda FactorPhi, FactorTanPhi, Mobilized, State: (
            (FactorPhi * FactorTanPhi == 1) & ((Mobilized == 1) | (State == "rest"))
        ),
        f"FactorPhi, FactorTanPhi and Mobilized have no meaning with {_GIVEN}: use LoadFactorEarth, or give "
        "Phi alone.",
        lambda is_given: ~is_given,
    ),
)
# These take design values, which mean something only once the rules above hold.
DESIGN_FAULTS = (
    check(
        lambda gamma_sat, water_weight: at_most(water_weight, gamma_sat),
        "Soil below the water table must weigh at least as much as water, but its saturated weight is "
        "{gamma_sat:g} and water is {water_weight:g}. Check GammaSat and Units.",
        lambda bottom, table: bottom <= table,
    ),
    check(
        lambda Beta, phi: coefficients.SLOPE_RULE.holds(phi, Beta),
        "Beta can be steeper than the design phi only where the ground rises, SlopeHeight is given and the "
        "state is not passive, but Beta is {Beta:g} and phi is {phi:g}.",
        lambda Beta, SlopeHeight, State: (Beta > 0) & (SlopeHeight > 0) & (State != "passive"),
    ),
    check(
        lambda Beta, phi, HeelWidth: (HeelWidth == 0) | (Beta >= 0) | (Beta + phi > 0),
        "Over a heel the ground must fall less steeply than phi, but Beta is {Beta:g} and phi is {phi:g}.",
    ),
    check(
        lambda nu: at_most(nu, 0.5),
        "Nu over FactorNu must be at most 0.5, but it is {nu:g}.",
        lambda share: share == 0,
    ),
    *(Check(rule, lambda share: share == 0) for rule in coefficients.REST_RULES),
    *(Check(rule, lambda State: State != "active") for rule in coefficients.ACTIVE_RULES),
    *(
        Check(rule, lambda State, is_given: (State != "passive") | is_given)
        for rule in coefficients.PASSIVE_RULES
    ),
    check(
        lambda phi, delta, alpha: phi + delta - alpha < 90,
        "Method coulomb needs phi + delta - alpha below 90 for the level ground, but they are {phi:g}, "
        "{delta:g} and {alpha:g}.",
        lambda State, method, Beta, SlopeHeight: (
            (State != "passive") | (method != "coulomb") | (Beta >= 0) | (SlopeHeight == 0)
        ),
    ),
)

# With loads, where the surcharge is GEO4's.
GEO4_FAULTS = (
    check(
        lambda greatest_Gamma, surface_loads: (greatest_Gamma > 0) | (surface_loads == 0),
        "GEO4's surcharge from a uniform load needs the soil's K, so give Gamma beside EFP.",
    ),
    check(
        lambda least_Phi, wedge_loads, State: (least_Phi >= 0) | (wedge_loads == 0) | (State != "active"),
        "GEO4's active wedge needs Phi in every layer. Give it, or use the design pressure.",
    ),
)

# The rest of the faults, and GROUND_WARNINGS, hold only where the ground has points.
_POINTS = "The ground's points"
GROUND_FAULTS = (
    check(lambda State: State == "active", f"{_POINTS} are for the active state, but State is {{State}}."),
    check(lambda RestShare: RestShare == 0, f"{_POINTS} are for the active state, so leave out RestShare."),
    check(lambda Beta: Beta == 0, f"{_POINTS} take the place of Beta, so keep one of them."),
    check(lambda Alpha: Alpha == 0, f"{_POINTS} are for a vertical wall, so leave out Alpha."),
    check(lambda HeelWidth: HeelWidth == 0, f"{_POINTS} are for a wall with no heel: leave out HeelWidth."),
    check(lambda Side: Side != "front", f"{_POINTS} are behind the wall, and Side is front."),
    check(
        lambda Surcharge: Surcharge != "geo4",
        f"{_POINTS} do not go with GEO4's surcharge, so set Surcharge to design.",
    ),
)
GROUND_LAYER_FAULTS = (
    check(
        lambda is_given: ~is_given,
        f"{_POINTS} have no meaning with {_GIVEN}: give Phi alone, or leave them out and enter the report's "
        "value for that ground.",
    ),
)
GROUND_POINT_FAULTS = (
    check(
        lambda Distance, previous: Distance > previous,
        "Each Distance must be greater than the one before, if only by 0.01 at a step, but it is "
        "{Distance:g} after {previous:g}.",
    ),
    check(
        lambda Distance, Rise: (Distance > 0) | (Rise == 0),
        "The ground starts at the top of the wall, so at Distance 0 its Rise must be 0, but it is {Rise:g}.",
    ),
)
GROUND_DEPTH_FAULTS = (
    check(
        lambda lowest_ground, last_depth: at_most(lowest_ground, last_depth),
        "The ground falls below the bottom of the diagram, {last_depth:g} down. Raise its lowest points to "
        "that level, and check the bank's own stability.",
    ),
)
GROUND_WARNINGS = (
    check(
        lambda steepest, least_phi: steepest <= least_phi + 1e-6,
        "The ground is steeper than the least design phi, so check its own stability separately. Any thrust "
        "that it gives at depth 0 is put on the top of the wall (it is {steepest:.1f}° and phi is "
        "{least_phi:g}°).",
    ),
)

SETTING_WARNINGS = (
    check(
        lambda excess: excess == 0,
        "The slope is cut back to the least phi and its excess acts as a surcharge in the earth pressure, so "
        "check the slope's own stability separately (Beta is {Beta:g}, phi is {beta:g} and the surcharge is "
        "{excess:.2f}).",
    ),
    check(
        lambda FactorGamma, FactorNu, share: (FactorGamma <= 1) & ((FactorNu <= 1) | (share == 0)),
        "FactorGamma and FactorNu divide, so above 1 they lower the pressure on the wall: make them at "
        "most 1.",
        lambda State: State == "passive",
    ),
)
LAYER_WARNINGS = (
    check(
        lambda gamma_sat, water_weight, gradient: water_weight * gradient <= gamma_sat - water_weight,
        "Heave: the rising flow lifts the soil in front of the wall, so deepen the toe or lower the water "
        "behind it (the gradient is {gradient:.3g} and the saturated weight is {gamma_sat:g}).",
        # Where the layers end above the flow, the last one stands for the soil under it.
        lambda top, bottom, outlet, SeepageToe, soil_depth: (
            ((bottom <= outlet) & (bottom < soil_depth)) | (top >= SeepageToe)
        ),
    ),
    Check(coefficients.COULOMB_CAUTION, lambda State, is_given: (State != "passive") | is_given),
    check(
        lambda State, stated_K: np.where(State == "passive", stated_K >= 1, stated_K <= 1),
        "The given coefficient or EFP looks like another state's, since passive K is above 1 and active K "
        "below it (it is {stated_K:g} and State is {State}).",
        lambda State, stated_K, is_given: (State == "rest") | (stated_K == 0) | ~is_given,
    ),
    check(
        lambda c, Alpha: (c == 0) | (Alpha <= 0),
        "On a battered back, GEO4's term for cohesion can overestimate passive pressure, so leave out C or "
        "check it by a trial wedge.",
        lambda State: State != "passive",
    ),
    check(
        lambda Gamma, GammaSat: (GammaSat == 0) | (GammaSat >= 0.75 * Gamma),
        "GammaSat looks like a submerged weight, so add the weight of water to it (it is {GammaSat:g} and "
        "Gamma is {Gamma:g}).",
    ),
)


def water_facts(settings: Settings, water: Water, pore_count: Value) -> Facts:
    found = {"water_weight": water.weight, "outlet": water.outlet, "gradient": water.gradient}
    return settings._asdict() | found | {"pore_count": pore_count}


def setting_facts(known: Facts, terrain: Terrain, side: WallSide, share: Value, totals: Totals) -> Facts:
    found = {"share": share, **totals._asdict()}
    renamed = {"alpha": known["Alpha"], "method": known["PassiveMethod"]}
    return {**known, **terrain._asdict(), **side._asdict(), **found, **renamed}


def layer_facts(known: Facts, layer: Layer, design: Design, stated: Given, place: LayerPlace) -> Facts:
    return {**known, **layer._asdict(), **design._asdict(), **stated._asdict(), **place._asdict()}


def point_facts(point: PorePoint | GroundPoint, previous: Value) -> Facts:
    """`previous` is the depth or the distance of the point before, and negative for the first."""
    return point._asdict() | {"previous": previous}


def failures(checks: tuple[Check, ...], facts: Facts) -> list[str]:
    return [check.rule.message.format(**facts) for check in checks if not check.holds(facts)]


def _point_faults(
    label: str, checks: tuple[Check, ...], points: Iterable[PorePoint | GroundPoint]
) -> Iterator[tuple[str, str]]:
    previous = -1.0
    for number, point in enumerate(points, 1):
        for message in failures(checks, point_facts(point, previous)):
            yield f"{label}{number}", message
        previous = point[0]


def water_faults(settings: Settings) -> list[tuple[str, str]]:
    """The place and message of each fault that bears on water pressure alone."""
    facts = water_facts(settings, water_of(settings), len(settings.pore_points))
    of_points = _point_faults("PoreDepth", PORE_FAULTS, settings.pore_points)
    return [*(("settings", text) for text in failures(WATER_FAULTS, facts)), *of_points]


def all_facts(profile: Profile) -> tuple[Facts, list[Facts]]:
    """Those of the settings, and each layer's."""
    settings = profile.settings
    water = profile.water
    pore_front = sum(point.PoreFront for point in settings.pore_points)
    totals = Totals(profile.bottoms[-1], profile.given.Gamma.max(), profile.given.Phi.min(), pore_front)
    known = water_facts(settings, water, len(settings.pore_points))
    known = setting_facts(known, profile.ground, profile.side, profile.share, totals)
    is_given = uses_given(profile.given, profile.share, profile.is_K_given, profile.is_rest_given)
    stated = map(Given, profile.own_K, profile.stated_K, is_given)
    designs = map(Design._make, zip(*profile.design, strict=True))
    above = (np.append(each[0], each[:-1]) for each in (profile.given.Phi, profile.given.C))
    places = map(LayerPlace, profile.tops, profile.bottoms, *above)
    rows = zip(profile.soil.layers, designs, stated, places, strict=True)
    return known, [layer_facts(known, *row) for row in rows]


@np.errstate(all="ignore")
def faults(profile: Profile) -> list[tuple[str, str]]:
    """The place and message of each fault."""
    known, layers = all_facts(profile)
    settings = profile.settings
    has_points = bool(settings.ground_points)
    found = [("settings", text) for text in failures(SETTING_FAULTS + GROUND_FAULTS * has_points, known)]
    found += _point_faults("PoreDepth", PORE_FAULTS, settings.pore_points)
    found += _point_faults("ground point ", GROUND_POINT_FAULTS, settings.ground_points)
    of_given = GIVEN_FAULTS + GROUND_LAYER_FAULTS * has_points
    for index, facts in enumerate(layers):
        messages = (
            failures(LAYER_FAULTS, facts) or failures(of_given, facts) or failures(DESIGN_FAULTS, facts)
        )
        found += [(profile.soil.where(index), text) for text in messages]
    return found


def require_side(profile: Profile) -> None:
    if found := failures(SIDE_FAULTS, profile.settings._asdict()):
        raise InputError(" ".join(found))


def require_ground_above(profile: Profile, last_depth: float) -> None:
    lowest = -min(point.Rise for point in profile.settings.ground_points)
    if found := failures(GROUND_DEPTH_FAULTS, {"lowest_ground": lowest, "last_depth": last_depth}):
        raise OutOfRange(" ".join(found))


def warnings(profile: Profile, of_layer: tuple[Check, ...] = LAYER_WARNINGS, **more: Value) -> list[str]:
    """`more` are facts that `of_layer` takes beyond the soil's own."""
    known, layers = all_facts(profile)
    found = failures(SETTING_WARNINGS, known)
    if profile.settings.ground_points:
        steepest = np.rad2deg(np.arctan(np.abs(ground.slope(*profile.ground_pieces)).max()))
        found += failures(GROUND_WARNINGS, {"steepest": steepest, "least_phi": profile.design.phi.min()})
    for index, facts in enumerate(layers):
        failed = failures(of_layer, {**facts, **more})
        found += [f"In {profile.soil.where(index)}: {text}" for text in failed]
    return found
