"""Warnings about a whole job with soil, which `calc` prints and the sheet shows.

They never stop a worksheet function. Each takes values as those in `checks` do, or a field of `JobFacts`.
"""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, pick
from .checks import LAYER_WARNINGS, Facts, check
from .model import NO_WATER, Settings
from .side import is_resistance
from .water import ground_in_front

# Room for a value that was rounded by hand, such as a K of 0.33 or a Delta of 22.7.
_ROUNDED_K = 0.97
_ROUNDED_ANGLE = 0.05
# The least active pressure that Caltrans is reported to accept, as a share of the vertical stress.
_LEAST_ACTIVE = 0.25
_PCF = {"us": 1.0, "si": 0.1571}
_PSF = {"us": 1.0, "si": 0.04788}


SOIL_K_ADVICE = "If a uniform load with no K is meant to take the soil's, type {:.3f}."


class JobFacts(NamedTuple):
    """`loads` and the next four are counts. Finite loads are not uniform, and wedge loads not lateral either.

    `soil_K` is the greatest `understated_K`, and `cohesive_share` the least of that name in `point`.
    `pore_front_in_cut` is above 0 if the pore pressure profile has water above the ground in front.
    """

    height: Value
    last_depth: Value
    wall: Value
    loads: Value
    finite_loads: Value
    wedge_loads: Value
    loads_not_above_wall: Value
    factored_or_traffic_surface_loads: Value
    soil_K: Value
    surcharge_force: Value
    design_force: Value
    cohesive_share: Value
    pore_front_in_cut: Value


def uses_geo4(settings: Settings) -> Value:
    return (settings.Surcharge == "geo4") | is_resistance(settings)


def takes_finite_loads(settings: Settings) -> Value:
    """Whether GEO4's surcharge counts the loads that are not uniform."""
    return np.where(is_resistance(settings), False, uses_geo4(settings))


def understated_K(surface_load: Value, by_own_K: Value, soil_K: Value) -> Value:
    """The soil's K at a depth where the uniform loads' own K gives less pressure, and otherwise 0."""
    return np.where(by_own_K < _ROUNDED_K * surface_load * soil_K, soil_K, 0.0)


def job_facts(known: Facts, settings: Settings, job: JobFacts) -> Facts:
    cut = ground_in_front(settings, job.height)
    derived = {"is_geo4": uses_geo4(settings), "resists": is_resistance(settings), "cut": cut}
    return {**known, **job._asdict(), **derived}


def _is_usual(value: Value, unit: Value, least: Value, most: Value) -> Value:
    """Whether it is not given, or is from `least` to `most` of the unit."""
    return (value == 0) | ((value >= least * unit) & (value <= most * unit))


JOB_WARNINGS = (
    check(
        lambda Beta, loads_not_above_wall: (Beta <= 0) | (loads_not_above_wall == 0),
        "The surcharge is that of level ground, so give each load's level on the slope by a negative Depth, "
        "or check the loads by a wedge as well, with Surcharge set to geo4 and State to active.",
        lambda resists, is_geo4, share, finite_loads: (
            resists | (is_geo4 & ((share == 0) | (finite_loads == 0)))
        ),
    ),
    check(
        lambda Alpha, wedge_loads: (Alpha <= 0) | (wedge_loads == 0),
        "The surcharge is that of a vertical wall, so check the loads behind the batter by a wedge as well, "
        "such as with Surcharge set to geo4 and State to active.",
        lambda resists, is_geo4, share: resists | (is_geo4 & (share == 0)),
    ),
    check(
        lambda Beta, share: (Beta <= 0) | (share == 0),
        "At rest under a slope this is GEO4's coefficient. Eurocode 7's K0·(1 + sin β) can be greater, so if "
        "that code governs, give its value as K0 and leave out Beta.",
        lambda resists: resists,
    ),
    check(
        lambda soil_K: soil_K == 0,
        "A uniform load's K is below the soil's K of {soil_K:.3f}, so raise it unless the soils report gives "
        "the lower one.",
        lambda is_geo4: is_geo4,
    ),
    check(
        lambda wall, share: 2 * wall >= 1 + share - 1e-9,
        "Soil stays at rest only behind a wall that does not yield, so make the wall rigid or the soil "
        "active.",
        lambda is_geo4: is_geo4,
    ),
    check(
        lambda surcharge_force, design_force: surcharge_force >= 0.99 * design_force,
        "GEO4's surcharge has less force than the design pressure, so set Surcharge to design unless the "
        "agency accepts GEO4's method.",
        lambda resists: resists,
    ),
    check(
        lambda State, finite_loads: (State != "passive") | (finite_loads == 0),
        "Passive pressure is a resistance, so loads other than uniform are left out of this total: take "
        "their pressure from a run with State active or rest.",
        lambda Side: Side == "front",
    ),
    check(
        lambda Side, loads: (Side != "front") | (loads == 0),
        "The loads stand behind the wall, so they are left out of this total: take their pressure from a run "
        "with Side behind.",
    ),
    check(
        lambda State, factored_or_traffic_surface_loads: (
            (State != "passive") | (factored_or_traffic_surface_loads == 0)
        ),
        "A uniform load that is traffic or has a Factor above 1 raises the passive resistance, so keep only "
        "permanent loads, with a Factor of at most 1.",
        lambda Side: Side == "front",
    ),
    check(
        lambda resists, FactorGamma, FactorNu, share: (
            np.where(resists, np.minimum(FactorGamma, np.where(share > 0, FactorNu, 1.0)), 1.0) >= 1
        ),
        "FactorGamma and FactorNu divide, so below 1 they raise the soil's resistance: make them at least 1.",
    ),
    check(
        lambda resists, LoadFactorEarth, LoadFactorWater: np.where(
            resists, LoadFactorEarth <= 1, np.minimum(LoadFactorEarth, LoadFactorWater) >= 1
        ),
        "LoadFactorEarth and LoadFactorWater multiply, so below 1 they lower a load, and above 1 they raise "
        "a resistance: check that this is meant.",
    ),
    check(
        lambda State, Side, last_depth, height: (State != "passive") | (Side != "") | (last_depth <= height),
        "This is the passive resistance of the soil behind the wall, from its top, so set Side to front for "
        "the soil below the excavation, or to behind if this is meant.",
    ),
    check(
        lambda Side, last_depth, surface: (Side != "front") | (last_depth > surface),
        "The diagram ends before the soil in front begins, so set its bottom to the toe of the wall.",
    ),
    check(
        lambda Side, Beta, Alpha: (Side != "front") | ((Beta <= 0) & (Alpha >= 0)),
        "With Side front, Beta and Alpha are those of the ground and the face in front, where they raise the "
        "resistance, so clear them if they describe the back.",
    ),
    check(
        lambda Side, WaterFront, WaterBehind, last_depth: (
            (Side != "front") | (WaterFront < NO_WATER) | (WaterBehind >= last_depth)
        ),
        "The soil in front is taken as dry below the water table behind the wall, which about doubles its "
        "resistance, so give WaterFront.",
    ),
    check(
        lambda WaterFront, WaterBehind, last_depth: WaterFront >= np.minimum(WaterBehind, last_depth),
        "Water stands higher in front of the wall than behind it and so holds the wall back: check "
        "WaterBehind, and design also for the excavation pumped out.",
        lambda State, Side: (State == "passive") & (Side != "front"),
    ),
    check(
        lambda WaterFront, cut, last_depth, pore_count, pore_front_in_cut: np.where(
            pore_count > 0, pore_front_in_cut == 0, WaterFront >= np.minimum(cut, last_depth)
        ),
        "Water stands in the excavation and holds the wall back, so unless it stays flooded, set WaterFront "
        "(or the start of PoreFront) no higher than the base.",
        # Where it is the higher, the warning before this one is given.
        lambda State, Side, WaterFront, WaterBehind: (
            ((State == "passive") & (Side != "front")) | (WaterFront < WaterBehind)
        ),
    ),
    check(
        lambda cohesive_share, MinimumActive: np.maximum(cohesive_share, MinimumActive) >= _LEAST_ACTIVE,
        "Cohesion takes the active pressure below a quarter of the vertical stress, so set MinimumActive "
        "to 0.25 unless the soils report justifies less.",
        lambda State, resists: (State != "active") | resists,
    ),
    check(
        lambda GammaWater, Units: _is_usual(GammaWater, pick(Units, _PCF), 55, 100),
        "GammaWater suits another unit, so leave it blank, or type it in pcf for a US job and in kN/m³ for "
        "SI (it is {GammaWater:g}).",
    ),
)
GROUND_JOB_WARNINGS = (
    check(
        lambda loads_off_level: loads_off_level == 0,
        "A load with no Depth stands on ground that is not level with the top of the wall, and is taken at "
        "the top's level. Give its own as Depth, negative if higher, and for a uniform load the slope's K.",
    ),
)
JOB_LAYER_WARNINGS = (
    *LAYER_WARNINGS,
    check(
        lambda Phi, Delta: Delta <= 2 * Phi / 3 + _ROUNDED_ANGLE,
        "GEO4 2.2 allows even a rough wall no more friction than two thirds of Phi, so lower Delta (it is "
        "{Delta:g} and Phi is {Phi:g}).",
        # With Delta equal to Beta it is Rankine's pressure under a slope, which needs no friction.
        lambda share, Phi, Delta, Beta, State: (
            (share == 1) | (Phi < 0) | ((State == "active") & (np.abs(Delta - Beta) <= _ROUNDED_ANGLE))
        ),
    ),
    check(
        lambda Phi, C, Phi_above, C_above: (Phi <= Phi_above) & (C_above >= C),
        "It is stronger than the layer above, and GEO4 has both follow the slope. If they are level the "
        "pressure is greater, so check also with the weaker Phi and C in both.",
        lambda Beta, State, Side, top, last_depth: (
            (Beta <= 0) | (State != "active") | (Side == "front") | (top >= last_depth)
        ),
    ),
    check(
        lambda Gamma, GammaSat, Units: (
            _is_usual(Gamma, pick(Units, _PCF), 25, 200) & _is_usual(GammaSat, pick(Units, _PCF), 25, 200)
        ),
        "Its weight suits another unit, so unless it is lightweight fill, type Gamma and GammaSat in pcf for "
        "a US job and in kN/m³ for SI (Gamma is {Gamma:g}).",
    ),
    check(
        lambda EFP, State, Units: _is_usual(
            EFP, pick(Units, _PCF), 20, np.where(State == "passive", 1000, 150)
        ),
        "EFP suits another unit or state, so unless it is lightweight fill, type this state's in pcf for a "
        "US job and in kN/m³ for SI (it is {EFP:g}).",
    ),
    check(
        lambda C, Phi, Units: _is_usual(C, pick(Units, _PSF), 20, np.where(Phi > 0, 2000, 5000)),
        "C suits another unit, so unless the soils report gives that figure, type it in psf for a US job and "
        "in kPa for SI (it is {C:g}).",
    ),
)
