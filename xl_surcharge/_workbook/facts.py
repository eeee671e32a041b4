"""A job's inputs and results as a list of facts, so that two revisions of it can be compared."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from .._core.elastic import WALL_WORDS
from .._core.job import Job
from .._core.loads import LOAD_NUMBERS
from .._core.result import Result
from .._core.scenarios import WORST
from .._core.soil.model import GROUND_NUMBERS, LAYER_NUMBERS, PORE_NUMBERS, SETTINGS, Settings, Soil
from .._core.units import Dimension, Units
from .._formulas.expression import Expr
from .._tables.cells import is_blank, printable
from .._tables.loads import LOAD_COLUMNS
from . import names
from .sheets.inputs import as_entered
from .soil.layout import SHEET_SETTINGS

# By subject, such as a load, and then by item, such as its Q. What is blank is left out.
WallFacts = dict[str, dict[str, Any]]
# By the wall's name. A package that is not bound has the one wall ONLY_WALL.
Facts = dict[str, WallFacts]
ONLY_WALL = "The wall"
# Stands among the walls, for the earlier file's name and its title block.
WORKBOOK = ""
FILE = "File"
BLANK = "(blank)"
TITLE_BLOCK = "Title block"
WALL = "Wall"
SOIL = "Soil"
RESULTS = "Results"

_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD
_MOMENT = Dimension.MOMENT
# Each result's label and dimension, and the same from the core.
RESULT_NAMES: dict[str, tuple[str, Dimension, Callable[[Result], Any]]] = {
    names.SCENARIO_USED.text: ("Scenario used", Dimension.NONE, lambda found: found.scenario),
    names.SECTION.text: ("Section used", _LENGTH, lambda found: found.section),
    names.RESULTANT.text: ("Design force", _FORCE, lambda found: found.force),
    names.RESULTANT_DEPTH.text: ("Depth of the force", _LENGTH, lambda found: found.force_depth),
    names.BASE_MOMENT.text: ("Moment about the base", _MOMENT, lambda found: found.base_moment),
    names.PEAK_PRESSURE.text: ("Peak pressure", Dimension.PRESSURE, lambda found: found.peak),
    names.PEAK_DEPTH.text: ("Depth of the peak", _LENGTH, lambda found: found.peak_depth),
    names.TOTAL_FORCE.text: (
        "Force with earth and water",
        _FORCE,
        lambda found: found.soil and found.soil["total_force"],
    ),
    names.TOTAL_MOMENT.text: (
        "Moment with earth and water",
        _MOMENT,
        lambda found: found.soil and found.soil["total_moment"],
    ),
    names.PILE_FORCE.text: ("Force on a pile", Dimension.FORCE, lambda found: found.pile_force),
    names.PILE_MOMENT.text: ("Moment on a pile", Dimension.FORCE, lambda found: found.pile_moment),
    names.SETBACK.text: ("Setback", _LENGTH, lambda found: found.min_setback),
}


def as_text(value: Any, units: Units | None = None, dimension: Dimension = Dimension.NONE) -> str:
    """An input on one line, with digits enough that any change to it shows."""
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float):
        return f"{value + 0.0:,.10g} {units.label(dimension)}".strip() if units else f"{value:.10g}"
    return "" if is_blank(value) else " ".join(printable(str(value)).split())


def name_of(job: Job) -> str:
    return as_text(job.entries.get(names.WALL_NAME))


def results_of(job: Job, value_of: Callable[[Expr], Any]) -> dict[str, Any]:
    """Those that the job has, by their names."""
    of_soil = (names.TOTAL_FORCE.text, names.TOTAL_MOMENT.text)
    values = {name: value_of(Expr(name)) for name in RESULT_NAMES if job.soil or name not in of_soil}
    return {name: value for name, value in values.items() if not is_blank(value)}


def inputs_of(job: Job) -> WallFacts:
    """A load is known by its name, or else by its type. So moving a row changes nothing."""
    units = job.site.units
    facts = {WALL: _filled(_of_wall(job), units)}
    seen = Counter[str]()
    for load in job.site.loads:
        subject = f'Load "{as_text(load.name)}"' if load.name else f"Unnamed {load.kind.word} load"
        seen[subject] += 1
        dimensions = {name: each.dimension for name, each in LOAD_NUMBERS.items()}
        dimensions["Q"] = load.kind.Q_dimension
        items = {
            name: (as_entered(load, name), dimensions.get(name, Dimension.NONE))
            for name in LOAD_COLUMNS
            if name != "Name"
        }
        facts[subject + f" ({seen[subject]})" * (seen[subject] > 1)] = _filled(items, units)
    if job.soil:
        facts |= {subject: _filled(items, units) for subject, items in _of_soil(job.soil)}
    return facts


def _filled(items: Mapping[str, tuple[Any, Dimension]], units: Units) -> dict[str, str]:
    texts = {label: as_text(value, units, dimension) for label, (value, dimension) in items.items()}
    return {label: text for label, text in texts.items() if text}


def _of_wall(job: Job) -> dict[str, tuple[Any, Dimension]]:
    site = job.site
    word = Dimension.NONE
    stiffness = next((name for name, share in WALL_WORDS.items() if share == site.wall), site.wall)
    items = {
        "Height, H": (site.height, _LENGTH),
        "Bottom depth": (job.bottom, _LENGTH),
        "Rules": (site.rules.word, word),
        "Stiffness": (stiffness, word),
        "Section": (WORST if job.asks_worst_section else site.section, _LENGTH),
        "Scenario": (WORST if job.asks_worst_scenario else job.scenario, word),
        "Pile spacing": (job.spacing, _LENGTH),
        "Depth of the minimum, Hs": (site.Hs, _LENGTH),
        "Depth step of the table": (job.table_step, _LENGTH),
        "Limit for the setback": (job.limit, Dimension.PRESSURE),
        "To compare: support": (job.entries.get(names.SUPPORT_INPUT.text), word),
    }
    for quantity, value in zip(names.LADBS_INPUTS, (job.efp, job.k, job.gamma), strict=True):
        items[quantity.help] = value, quantity.dimension
    for quantity in (*names.LANE_INPUTS, *names.COMPARISON_INPUTS):
        items[quantity.help] = job.entries.get(quantity.name), quantity.dimension
    return items


def _of_soil(soil: Soil) -> Iterator[tuple[str, dict[str, tuple[Any, Dimension]]]]:
    for number, layer in enumerate(soil.layers, 1):
        items = {"Name": (layer.Name, Dimension.NONE)}
        for name, quantity in LAYER_NUMBERS.items():
            if getattr(layer, name) != quantity.default:
                items[name] = getattr(layer, name), quantity.dimension
        yield f"Layer {number}", items
    settings = {
        name: (value, getattr(SETTINGS[name], "dimension", Dimension.NONE))
        for name in SHEET_SETTINGS
        if (value := getattr(soil.settings, name)) != getattr(Settings(), name)
    }
    yield SOIL, settings
    for noun, points, numbers in (
        ("Pore pressure point", soil.settings.pore_points, PORE_NUMBERS),
        ("Ground point", soil.settings.ground_points, GROUND_NUMBERS),
    ):
        for number, point in enumerate(points, 1):
            items = {name: (getattr(point, name), each.dimension) for name, each in numbers.items()}
            yield f"{noun} {number}", items
