"""The ground as numbers: every layer's coefficients, and the stresses and pressures at any depth."""

from typing import NamedTuple

import numpy as np

from ..algebra import Value, at_most
from ..errors import OutOfRange
from . import buoyancy, coefficients, earth, given, heel, point, side
from .earth import Face, Lines
from .model import GroundPoint, Layer, Settings, Soil
from .water import Water, pressure_behind, pressure_in_front, water_of

# Depths closer than this are the same, so that 0.1 + 0.2 is the boundary at 0.3.
SAME_DEPTH = 1e-9


class Point(NamedTuple):
    """The stresses and pressures at a depth. `stress` is effective σz, and `unclipped` may be below 0."""

    unclipped: Value
    stress: Value
    lines: Lines
    horizontal: Value
    vertical: Value
    water: Value
    surface_coefficient: Value
    wedge_width: Value
    cohesive_share: Value


def pore_pressures(settings: Settings, water: Water, h: Value) -> tuple[Value, Value]:
    """Behind the wall and in front of it."""
    if not settings.pore_points:
        return pressure_behind(water, h), pressure_in_front(water, h)
    depths, behind, front = zip(*settings.pore_points, strict=True)
    if np.max(h) > depths[-1] + SAME_DEPTH:
        raise OutOfRange(
            f"A depth of {np.max(h):g} is below the pore pressure profile, which ends at "
            f"PoreDepth{len(depths)}, {depths[-1]:g}."
        )
    return np.interp(h, depths, behind), np.interp(h, depths, front)


def probe(h: Value, is_above: Value) -> Value:
    """A depth just to one side of h, to settle which side of a step is meant."""
    return np.maximum(h + np.where(is_above, -SAME_DEPTH, SAME_DEPTH), 0.0)


def beside_steps(depths: Value) -> Value:
    """Where a depth stands twice, just above it and then just below it."""
    repeats = np.diff(depths) == 0
    is_above = np.append(repeats, False)
    is_below = np.append(False, repeats)
    return np.where(is_above | is_below, probe(depths, is_above), depths)


def rows_at(plain: Value, steps: Value, bottom: float) -> tuple[Value, Value]:
    """The depths in order, with each step twice, and whether each row is the side above its depth."""
    steps = np.maximum(steps, 0.0)
    depths = np.sort(np.concatenate([[0.0], plain, steps]))
    depths = depths[np.append(True, np.diff(depths) > 2 * SAME_DEPTH) & (depths < bottom - 2 * SAME_DEPTH)]
    steps = np.sort(np.append(steps, np.inf))
    is_step = steps[np.searchsorted(steps, depths - 2 * SAME_DEPTH)] <= depths + 2 * SAME_DEPTH
    depths = np.append(np.repeat(depths, 1 + (is_step & (depths > 0))), bottom)
    return depths, np.append(False, np.diff(depths) > 0)


class Profile:
    """The layers, water and ground of one soil, from which the pressure at any depth follows.

    Its arrays have one item for each layer. `height` is the wall's, where that is known.
    """

    @np.errstate(all="ignore")
    def __init__(self, soil: Soil, height: float = 0.0) -> None:
        self.soil = soil
        self.height = height
        self.settings = soil.settings
        settings = soil.settings
        *numbers, _ = zip(*soil.layers, strict=True)
        self.given = Layer._make([*(np.array(column, dtype=float) for column in numbers), ""])
        self.bottoms = np.round(np.cumsum(self.given.Thickness), 10)
        self.tops = np.append(0.0, self.bottoms[:-1])
        self.water = water_of(settings, height)
        self.share = earth.rest_share(settings)
        self.design = design = earth.design(self.given, settings, self.water.weight)
        self.side = side.side_of(settings, height, len(settings.pore_points))
        uplift = buoyancy.uplift(design.gamma, design.gamma_sat, self.water.weight)
        first = self.layer_at(self.side.surface)
        self.ground = earth.terrain(settings, self.side, design.phi.min(), design.gamma[first], uplift[first])
        beta = self.ground.beta
        self.own_K = given.of_state(self.given, settings.State)
        self.stated_K = given.stated(self.given, self.own_K)
        rest, self.rest_level = (
            coefficients.rest(design.phi, self.given.OCR, design.nu, slope) for slope in (beta, 0.0)
        )
        at_rest = given.at_rest(self.given, settings, self.stated_K)
        self.is_rest_given = given.replaces(self.given, at_rest, rest)
        self.rest = np.where(self.is_rest_given, at_rest, rest)
        rho = buoyancy.reach(settings, design.phi, design.delta, settings.Alpha, beta)
        self.cap = buoyancy.cap(settings, self.side, design.phi, beta, rho, design.gamma, uplift)
        back = self._face(design.delta, settings.Alpha)
        self.is_K_given = given.replaces(self.given, self.stated_K, back.K, back.tilt)
        K, Kc = given.limit_coefficients(settings, self.is_K_given, self.stated_K, back.tilt, back.K, back.Kc)
        self.back = back._replace(K=K, Kc=Kc, K_wedge=np.where(self.is_K_given, K, back.K_wedge))
        whole = (
            side.weight_down_to(self.side, 0.0, design.gamma, design.gamma_sat, self.tops, self.bottoms),
            side.dry_weight_down_to(self.side, 0.0, design.gamma, self.tops, self.bottoms),
        )
        self._on_top, self._dry_on_top = (np.append(0.0, np.cumsum(weights)) for weights in whole)

        self.wedge = heel.stretch(settings, design.phi, beta, self.tops, self.bottoms)
        narrowed = np.cumsum(self.wedge.narrowing[::-1])[::-1]
        self.widths = settings.HeelWidth - np.append(narrowed[1:], 0.0)
        self.apex = float(heel.apex(self.wedge, self.widths).max())
        top_width = settings.HeelWidth - narrowed[0]
        self.lifts = heel.lifts(settings, beta, design.gamma[0], self.wedge.alpha[0], top_width)
        self.virtual_back = self._face(design.phi, self.wedge.alpha)

    @property
    def ground_pieces(self) -> tuple[GroundPoint, GroundPoint]:
        """The starts and the ends of the ground's straight pieces, as arrays."""
        points = np.array([(0.0, 0.0), *self.settings.ground_points])
        return GroundPoint(*points[:-1].T), GroundPoint(*points[1:].T)

    @property
    @np.errstate(all="ignore")
    def surface_coefficients(self) -> Value:
        settings = self.settings
        return earth.surface_coefficient(
            settings, self.ground, self.share, self.back, self.rest, settings.Alpha
        )

    def _face(self, delta: Value, alpha: Value) -> Face:
        settings = self.settings
        phi = self.design.phi
        beta = self.ground.beta
        K, Kc = earth.state_coefficients(settings, phi, delta, alpha, beta)
        K_level, Kc_level = earth.state_coefficients(settings, phi, delta, alpha, 0.0)
        rho = buoyancy.reach(settings, phi, delta, alpha, beta)
        face = Face(
            K,
            Kc,
            K_level,
            Kc_level,
            earth.tilt(settings, delta, alpha),
            buoyancy.gain(settings, self.side, beta, rho, K, K_level),
            buoyancy.wedge_coefficient(settings, self.cap, K, phi, delta, beta),
        )
        return Face(*np.broadcast_arrays(*face))

    def require_within(self, h: Value) -> None:
        if not at_most(np.max(h), self.bottoms[-1] + SAME_DEPTH):
            raise OutOfRange(
                f"A depth of {np.max(h):g} is below the soil: the last layer, "
                f"{self.soil.where(len(self.tops) - 1)}, ends at {self.bottoms[-1]:g}. Make it thicker."
            )

    def layer_at(self, h: Value) -> Value:
        return np.searchsorted(self.tops, h, side="right") - 1

    def _stratum(self, index: Value, near: Value, in_wedge: Value) -> point.Stratum:
        settings = self.settings
        design = self.design
        pairs = zip(self.virtual_back, self.back, strict=True)
        return point.Stratum(
            top=self.tops[index],
            on_top=self._on_top[index],
            dry_on_top=self._dry_on_top[index],
            gamma=design.gamma[index],
            gamma_sat=design.gamma_sat[index],
            c=design.c[index],
            rest=self.rest[index],
            rest_level=self.rest_level[index],
            fluid=given.fluid(self.given)[index],
            alpha=np.where(in_wedge, self.wedge.alpha[index], settings.Alpha),
            lift=np.where(in_wedge, self.lifts[0], np.where(near >= settings.HeelDepth, self.lifts[1], 0.0)),
            face=Face(*(np.where(in_wedge, virtual[index], real[index]) for virtual, real in pairs)),
            cap=buoyancy.Cap(*(part[index] for part in self.cap)),
        )

    @np.errstate(all="ignore")
    def at(self, h: Value, is_above: Value = False) -> Point:
        """At a step, this is the value just below it, unless `is_above`."""
        self.require_within(h)
        settings = self.settings
        near = probe(h, is_above)
        index = self.layer_at(near)
        in_wedge = (near >= self.apex) & (near < settings.HeelDepth)
        ground = point.Ground(settings, self.side, self.ground, self.water.weight, self.share)
        layer = self._stratum(index, near, in_wedge)
        behind, front = pore_pressures(settings, self.water, h)
        stresses = point.stresses(ground, layer, h, behind, front)
        lines = point.lines(ground, layer, stresses)
        horizontal, vertical = point.earth_pressure(ground, layer, h, near, stresses.effective, lines)
        wedge = heel.VirtualBack(*(part[index] for part in self.wedge))
        return Point(
            stresses.unclipped,
            stresses.effective,
            lines,
            horizontal,
            vertical,
            side.net_water(settings, behind, front),
            point.surface_coefficient(ground, layer),
            np.where(in_wedge, heel.width_at(wedge, self.widths[index], h), 0.0),
            point.cohesive_share(ground, layer, stresses.effective, horizontal),
        )
