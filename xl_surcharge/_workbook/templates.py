"""The blank calc packages: a small example to type over, with room for a whole job."""

from typing import NamedTuple

from .._core.job import Job
from .._core.site import Site
from .._core.units import Units
from .._examples import EXAMPLES
from .._tables.loads import read_loads
from .package import build_package
from .room import fresh_layout
from .soil.room import FULL_ROOM

_HEIGHTS = {"us": 16.0, "si": 5.0}
_STANDARD_ROWS = 12
_FULL_ROWS = 24


class Template(NamedTuple):
    """A full one has more rows of loads, and pages for soil, water and ground of any shape."""

    units: str
    is_full: bool = False
    uses_addin: bool = False


TEMPLATES = {
    "calc_package_us.xlsx": Template("us"),
    "calc_package_si.xlsx": Template("si"),
    "calc_package_full_us.xlsx": Template("us", is_full=True),
    "calc_package_full_si.xlsx": Template("si", is_full=True),
    "calc_package_udf.xlsx": Template("us", uses_addin=True),
}


def build_template(template: Template) -> bytes:
    units = Units(template.units)
    site = Site(read_loads(EXAMPLES / f"starter_{units.word}_loads.csv", units), _HEIGHTS[units.word], units)
    job = Job(
        site,
        uses_addin=template.uses_addin,
        shows_comparison=True,
        asks_worst_section=True,
        asks_worst_scenario=True,
    )
    layout = fresh_layout(job, _FULL_ROWS if template.is_full else _STANDARD_ROWS)
    if template.is_full:
        # Each load may add a step to the soil's table.
        layout = layout._replace(soil=FULL_ROOM)
    return build_package(job._replace(layout=layout))
