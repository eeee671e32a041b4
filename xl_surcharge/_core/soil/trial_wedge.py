"""The search over trial planes under ground of any shape, in numbers."""

from bisect import bisect_right

import numpy as np

from ..algebra import Value
from ..loads import Footprint
from . import checks, ground
from .ground import Stretch, Trial
from .profile import Profile, probe, rows_at

# The corners of a diagram for no particular wall.
_ANY_WALL = np.append(np.arange(0, 4, 0.25), 4 * 1.0625 ** np.arange(200))


class TrialWedge:
    """What the ground adds to a diagram whose corners are the rows `depth` and `is_above`.

    A corner takes the mean over the wall from halfway to the one above to halfway to the one below. So the
    straight lines between them hold the wedge's whole force, wherever its pressure jumps.
    """

    @np.errstate(all="ignore")
    def __init__(self, profile: Profile, depth: Value, is_above: Value) -> None:
        checks.require_ground_above(profile, depth[-1])
        self._profile = profile
        self._depth = depth
        if_level = profile.at(depth, is_above)
        stress = if_level.stress
        heights = np.diff(depth, append=depth[-1])
        gamma = np.where(heights > 0, np.diff(stress, append=0) / heights, 0.0)
        areas = Stretch(gamma, depth, stress).area_to(depth + heights)
        self._stretches = Stretch(gamma, depth, stress, np.cumsum(areas) - areas)
        trials = self._find_trials()
        self._nearer, self._trials = (Trial(*(each[part] for each in trials)) for part in np.s_[:-1, 1:])

        design = profile.design
        layer = profile.layer_at(probe(depth, is_above))
        own = (design.phi[layer], design.delta[layer])
        weakest = (np.minimum.accumulate(design.phi)[layer], np.minimum.accumulate(design.delta)[layer])
        lower = depth + heights / 2
        upper = np.append(0.0, lower[:-1])
        real, level = zip(*(self._greatest(h, *weakest) for h in (upper, lower)), strict=True)
        relief = ground.most_relief(profile.settings, if_level.horizontal, design.c[layer], weakest, own)
        self._added = ground.added_pressure(profile.settings, lower - upper, real, level, relief)

    @classmethod
    def of_any_wall(cls, profile: Profile) -> "TrialWedge":
        """As deep as the soil and its water are known."""
        pore_depths = [point.PoreDepth for point in profile.settings.pore_points]
        bottom = min([profile.bottoms[-1], *pore_depths[-1:]])
        corners = np.concatenate([_ANY_WALL, [profile.water.behind], pore_depths])
        return cls(profile, *rows_at(corners, profile.tops, bottom))

    def _stretch_at(self, h: Value) -> Stretch:
        row = np.searchsorted(self._depth, h, side="right") - 1
        in_air = Stretch(self._profile.design.gamma[0])
        return Stretch(
            *(
                np.where(h > 0, *pair)
                for pair in zip((each[row] for each in self._stretches), in_air, strict=True)
            )
        )

    def _find_trials(self) -> Trial:
        before, points = self._profile.ground_pieces
        stops = [*points.Distance, ground.FARTHEST]
        found = [ground.NEAREST]
        while len(found) < ground.TRIALS and found[-1] < ground.FARTHEST:
            found.append(ground.next_trial(found[-1], stops[bisect_right(stops, found[-1])]))
        x = np.array(found)
        rises = ground.rise_along(before.Distance, points.Distance, ground.slope(before, points), x[:, None])
        y = np.round(rises.sum(axis=1), 8)
        stretch = self._stretch_at(-y)
        stress = stretch.stress_at(-y)
        cover = np.append(0.0, np.cumsum(np.diff(x) * (stress[1:] + stress[:-1]) / 2))
        clear_from = ground.clearing_depth(points, x[:, None], y[:, None]).max(axis=1, initial=0.0)
        return Trial(x, y, stretch.area_to(-y), cover, clear_from)

    def _greatest(self, h: Value, phi: Value, delta: Value) -> tuple[Value, Value]:
        """The thrusts under the real ground, and under level ground.

        At the top they count as 0, so that the thrust of steep ground falls on the first corner.
        """
        given = [each[:, None] for each in (h, self._stretch_at(h).area_to(h), phi, delta)]
        real = np.maximum(*ground.candidates(self._nearer, self._trials, *given))
        level = ground.trial_thrust(Trial(self._trials.x), *given)
        return (h > 0) * real.max(axis=1), (h > 0) * level.max(axis=1)

    def pressures(self, h: Value, is_above: Value = False) -> tuple[Value, Value]:
        """The horizontal and the vertical earth pressure."""
        profile = self._profile
        level = profile.at(h, is_above)
        near = probe(h, is_above)
        added = np.maximum(np.interp(near, self._depth, self._added), -level.horizontal)
        delta = profile.design.delta[profile.layer_at(near)]
        return ground.with_added(level.horizontal, level.vertical, added, delta)

    def is_off_level(self, footprint: Footprint) -> bool:
        far = ground.FARTHEST if footprint.far is None else footprint.far
        return bool(ground.is_off_level(self._nearer, self._trials, footprint.near, far).any())
