"""The whole pressure diagram on one side of the wall: earth, water, surcharge and their total."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import diagram
from ..algebra import Value
from ..errors import OutOfRange
from ..integration import Resultant, integrate
from ..rules import RULES
from ..site import Site
from . import buoyancy, cautions, checks, earth, ground
from .model import Soil
from .profile import Profile, beside_steps, probe, rows_at
from .side import is_front, is_resistance
from .surcharge import Surcharge, of_envelope, surface_load
from .trial_wedge import TrialWedge
from .water import ground_in_front, water_corners


class SoilDiagram(NamedTuple):
    """Horizontal pressures. A depth stands twice where the diagram may step: above it, then below it.

    `moments` are about the base of the excavation, of each part's pressure above it. `corners` are the
    depths between which earth, water and GEO4's pressure from uniform loads are straight.
    """

    depth: Value
    earth: Value
    water: Value
    surcharge: Value
    total: Value
    resultants: dict[str, Resultant]
    warnings: list[str]
    vertical_force: float
    wedge_weight: float
    moments: dict[str, float]
    corners: Value
    # GEO4's surcharge at any depth, or just above it, if that is the one taken.
    geo4: Callable[[Value, Value], Value] | None


class _Geo4:
    """GEO4's surcharge under the site's rules."""

    def __init__(self, profile: Profile, site: Site) -> None:
        self._settings = profile.settings
        self._scenarios = [_Geo4Scenario(profile, _acting(profile.soil, each)) for each in site.each_scenario]
        self.steps = [depth for each in self._scenarios for depth in each.steps]

    def at(self, h: Value, is_above: Value = False) -> Value:
        return of_envelope(self._settings, [each.at(h, is_above) for each in self._scenarios])


class _Geo4Scenario:
    def __init__(self, profile: Profile, site: Site) -> None:
        self._site = site
        surcharges = [load for load in site.loads if load.kind.is_surcharge]
        others = [load for load in site.loads if not load.kind.is_surcharge]
        self._all = Surcharge(profile, surcharges, site.section)
        self._earth = Surcharge(profile, others, site.section)
        self._traffic = Surcharge(profile, [load for load in site.loads if load.traffic], site.section)
        self.steps = self._all.steps

    def at(self, h: Value, is_above: Value = False) -> Value:
        floor = self._site.floor(probe(h, is_above))
        ruled = self._site.rules.design(self._all.at(h, is_above), self._traffic.at(h, is_above), floor)
        return ruled + self._earth.at(h, is_above)


def _bends(profile: Profile, corners: Value, steps: Value, bottom: float) -> Value:
    """Where tension ends, or another candidate for the pressure takes over."""
    depths, is_above = rows_at(corners, steps, bottom)
    point = profile.at(depths, is_above)
    gaps = earth.gaps(profile.ground, profile.share, point.lines, point.unclipped).values()
    with np.errstate(all="ignore"):
        return np.concatenate([earth.crossing(depths[:-1], depths[1:], gap[:-1], gap[1:]) for gap in gaps])


def _resultant(force: float, moment: float) -> Resultant:
    return Resultant(float(force), float(moment / force) if force else 0.0)


def _straight_resultant(depths: Value, pressure: Value) -> Resultant:
    forces, moments = earth.strip_resultant(depths[:-1], depths[1:], pressure[:-1], pressure[1:])
    return _resultant(forces.sum(), moments.sum())


def _acting(soil: Soil, site: Site) -> Site:
    """No agency's minimum adds to a resistance, and no load stands in front of the wall."""
    if not is_resistance(soil.settings):
        return site
    return site._replace(rules=RULES["none"], loads=() if is_front(soil.settings) else site.loads)


def _warnings(profile: Profile, site: Site, depth: Value, is_above: Value, force: float) -> list[str]:
    settings = profile.settings
    loads = site.loads
    bottom = float(depth[-1])
    near = probe(depth, is_above)
    uniform = [load for load in loads if load.kind.is_surface]
    point = profile.at(depth, is_above)

    def understated_K(scenario: Site) -> float:
        own = [load for load in scenario.loads if load.kind.is_surface]
        by_own_K = surface_load([load._replace(Q=load.Q * load.K) for load in own], near)
        return float(
            cautions.understated_K(surface_load(own, near), by_own_K, point.surface_coefficient).max()
        )

    cut = ground_in_front(settings, site.height)
    has_rival = cautions.uses_geo4(settings) and not is_resistance(settings)
    job = cautions.JobFacts(
        height=site.height,
        last_depth=bottom,
        wall=site.wall,
        loads=len(loads),
        finite_loads=len(loads) - len(uniform),
        wedge_loads=sum(not (load.kind.is_surface or load.kind.is_lateral) for load in loads),
        loads_not_above_wall=sum(load.Depth >= 0 and load.kind.is_surcharge for load in loads),
        factored_or_traffic_surface_loads=sum(load.traffic or load.Factor > 1 for load in uniform),
        soil_K=max(map(understated_K, site.each_scenario)),
        surcharge_force=force,
        design_force=diagram.resultant(site, bottom).force if has_rival else force,
        cohesive_share=point.cohesive_share.min(),
        pore_front_in_cut=sum(
            lower.PoreFront for upper, lower in pairwise(settings.pore_points) if upper.PoreDepth < cut
        ),
    )
    facts = cautions.job_facts(checks.all_facts(profile)[0], settings, job)
    of_soil = checks.warnings(profile, cautions.JOB_LAYER_WARNINGS, last_depth=bottom)
    return of_soil + checks.failures(cautions.JOB_WARNINGS, facts)


def _ground_warnings(site: Site, wedge: TrialWedge) -> list[str]:
    on_top = (load for load in site.loads if load.Depth == 0 and not load.kind.is_lateral)
    count = sum(wedge.is_off_level(load.kind.footprint(load, site.units)) for load in on_top)
    return checks.failures(cautions.GROUND_JOB_WARNINGS, {"loads_off_level": count})


def soil_diagram(soil: Soil, site: Site, depths: Value) -> SoilDiagram:
    """At `depths`, and at every other depth down to their last where earth or water pressure bends."""
    settings = soil.settings
    bottom = float(depths[-1])
    profile = Profile(soil, float(site.height))
    if faults := checks.faults(profile):
        raise OutOfRange("\n".join(f"Soil, {where}: {message}" for where, message in faults))
    checks.require_side(profile)
    profile.require_within(bottom)

    corners = [
        float(site.height),
        *water_corners(profile.water),
        *(point.PoreDepth for point in settings.pore_points),
        *np.concatenate(buoyancy.cap_corners(profile.cap, profile.tops, profile.bottoms)),
    ]
    steps = [*profile.tops, profile.side.surface, profile.apex, settings.HeelDepth]
    acting = _acting(soil, site)
    geo4 = _Geo4(profile, site) if cautions.uses_geo4(settings) else None
    load_steps = [depth for load in site.loads for depth in load.steps]
    if acting.rules.floor_ends_at_Hs:
        load_steps.append(site.floor_depth)
    plain = np.concatenate([corners, _bends(profile, corners, steps, bottom)])
    if settings.ground_points:
        plain = np.append(plain, np.arange(0, bottom, ground.slice_height(bottom)))
    depth, is_above = rows_at(
        np.append(depths, plain), steps + load_steps + (geo4.steps if geo4 else []), bottom
    )
    point = profile.at(depth, is_above)
    straight_between = rows_at(plain, steps + (load_steps if geo4 else []), bottom)
    of_ground = []
    if settings.ground_points:
        wedge = TrialWedge(profile, *straight_between)
        across, down = wedge.pressures(depth, is_above)
        point = point._replace(horizontal=across, vertical=down)
        of_ground = _ground_warnings(site, wedge)
    base = min(float(site.height), bottom)

    if geo4:
        surcharge = geo4.at(depth, is_above)
        breaks = np.concatenate([depth, diagram.breaks(site, bottom)])
        force, upper = (integrate(geo4.at, np.minimum(breaks, end)) for end in (bottom, base))
    else:
        surcharge = site.design(beside_steps(depth))
        force = diagram.resultant(site, bottom)
        upper = diagram.resultant(site, base) if base < bottom else force

    resultants = {
        "earth": _straight_resultant(depth, point.horizontal),
        "water": _straight_resultant(depth, point.water),
        "surcharge": force,
    }
    parts = np.array(list(resultants.values()))
    resultants["total"] = _resultant(parts[:, 0].sum(), parts.prod(axis=1).sum())
    # The base is a row, so the rows below it make stretches of no length.
    above_base = {
        "earth": _straight_resultant(np.minimum(depth, base), point.horizontal),
        "water": _straight_resultant(np.minimum(depth, base), point.water),
        "surcharge": upper,
    }
    moments = {part: each.force * (float(site.height) - each.depth) for part, each in above_base.items()}
    return SoilDiagram(
        depth,
        point.horizontal,
        point.water,
        surcharge,
        point.horizontal + point.water + surcharge,
        resultants,
        _warnings(profile, site, depth, is_above, force.force) + of_ground,
        _straight_resultant(depth, point.vertical).force,
        _straight_resultant(point.stress, point.wedge_width).force,
        moments | {"total": sum(moments.values())},
        straight_between[0],
        geo4.at if geo4 else None,
    )
