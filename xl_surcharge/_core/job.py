"""Everything that goes into one calculation and its calc package."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from . import diagram, rectangle, scenarios
from .algebra import Value
from .quantity import Quantity
from .site import Site
from .soil.diagram import SoilDiagram, soil_diagram
from .soil.model import Soil
from .units import Dimension

SPACING = Quantity("spacing", "Distance between soldier piles", Dimension.LENGTH, above_low=True)

USUAL_STEP = {"us": 1.0, "si": 0.25}


@lru_cache(maxsize=2)
def _soil_diagram(soil: Soil, site: Site, step: float, bottom: float) -> SoilDiagram:
    return soil_diagram(soil, site, diagram.table_depths(step, bottom))


class Job(NamedTuple):
    """One wall to calculate: its site and soil, and what its results and calc package are to show.

    `step` and `bottom` of None are the usual step and the wall's height. `entries` holds the title block and
    the optional sheets' own inputs, by their names in the package.
    """

    site: Site
    step: float | None = None
    bottom: float | None = None
    entries: Mapping[str, Any] = {}
    uses_addin: bool = False
    shows_comparison: bool = False
    soil: Soil | None = None
    # The package is to hold this job and no spare room.
    is_final: bool = False
    # The room of the package that it was read back from.
    layout: Any = None
    # Sentences from the table readers, such as on a column that was ignored.
    notes: tuple[str, ...] = ()
    # The design pressure that the setback is to keep within.
    limit: float | None = None
    # The limit then holds at every section. `searches.at_worst_section` sets this with the site's section.
    asks_worst_section: bool = False
    # As the load table spells it, or "envelope". With None, every row counts.
    scenario: str | None = None
    # The limit then holds in every scenario. `searches.settled` finds the scenario.
    asks_worst_scenario: bool = False
    # Of the soldier piles.
    spacing: float | None = None
    # LADBS Method A takes `efp`, and Method B takes `k` and `gamma`.
    efp: float | None = None
    k: float | None = None
    gamma: float | None = None

    @property
    def acting(self) -> "Job":
        """The job that is computed: the scenario's loads alone, under Method A or B if it asks for one."""
        site = scenarios.site_in(self.scenario, self.site.loads, self.site)
        if self.fluid_pressure is not None:
            site = rectangle.with_own_rectangles(site, self.fluid_pressure)
        return self._replace(site=site)

    @property
    def is_envelope(self) -> bool:
        return scenarios.is_envelope(self.scenario, self.site.loads)

    @property
    def scenarios(self) -> tuple[str, ...]:
        return scenarios.names_in(self.site.loads)

    @property
    def fluid_pressure(self) -> float | None:
        return rectangle.fluid_pressure(self.efp, self.k, self.gamma)

    @property
    def names(self) -> tuple[str, ...]:
        return scenarios.load_names(self.site.loads)

    @property
    def last_depth(self) -> float:
        return self.site.height if self.bottom is None else self.bottom

    @property
    def base_moment(self) -> float:
        return diagram.base_moment(self.acting.site)

    @property
    def soil_diagram(self) -> SoilDiagram:
        """Of a job with soil. It is worked out once, however many sheets show it."""
        assert self.soil is not None
        return _soil_diagram(self.soil, self.site, self.table_step, self.last_depth)

    @property
    def table_step(self) -> float:
        return USUAL_STEP[self.site.units.word] if self.step is None else self.step

    @property
    def depths(self) -> Value:
        return diagram.table_depths(self.table_step, self.last_depth)
