"""The core's checks and warnings of the soil, run on the sheet's cells."""

import textwrap
from collections.abc import Sequence
from string import Formatter
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value, at_most
from ..._core.soil import cautions, checks, earth, water
from ..._core.soil.checks import Check, Facts
from ..._core.soil.model import GroundPoint
from ..._core.soil.profile import SAME_DEPTH
from ..._core.soil.side import is_resistance
from ..._core.units import Units
from ..._formulas.expression import Expr, call, fixed, join, sentence
from .. import names
from ..flow import LETTERS
from ..side import Columns, Side, above
from . import layout
from .cells import first_of, told_if, whole
from .computed import Source
from .corners import Corners
from .ground import Search, Shape
from .layers import Backs, Layers, if_sound
from .loads import Loads
from .reading import Reading, first_in
from .steps import StepCells, cells_of

_NO_ANSWER = "The soil's values give no result: one is too large or too close to 0. "
_WARNING_LETTERS = LETTERS - len("Warning:  ")
_LAYERS_NAMED = "In layers 1, 2, 3, 4: "


class Caution(NamedTuple):
    """A warning: whether it holds, and its lines."""

    holds: Expr
    lines: list[Expr]


def _filled_in(message: str, facts: Facts) -> Expr:
    pieces: list[Value] = []
    for text, name, _, _ in Formatter().parse(message):
        pieces += [text, call("ROUND", facts[name], 3)] if name else [text]
    return join(*pieces)


def _failure(check: Check, facts: Facts) -> Expr:
    return call("IF", check.holds(facts), "", _filled_in(f"{check.summary} ", facts))


def _of_job(side: Side, label: str, found: Sequence[Check], facts: Facts) -> Expr:
    return side.add(label, join(*(side.add("A check", _failure(each, facts)) for each in found)))


def _of_rows(side: Side, table: Columns, noun: str, found: Sequence[Check], facts: Facts) -> Expr:
    """The messages of the first row that has any."""
    is_filled = table.here("is filled") == 1
    messages = (table.add("a check", told_if(is_filled, _failure(each, facts))) for each in found)
    return side.add(f"{noun}s' conflicts", first_in(table, "conflicts", noun, join(*messages)))


def gather_facts(side: Side, reading: Reading, layers: Layers, backs: Backs) -> Facts:
    """Those of the settings, and of any one layer's row."""
    table, ground, layer = layers.table, layers.ground, reading.layer
    table.add("Phi, if filled", told_if(layers.is_filled, layer.Phi))
    totals = checks.Totals(
        soil_depth=table.of_row(layers.bottom, table.count - 1),
        greatest_Gamma=side.add("Greatest Gamma", call("MAX", table.all("Gamma"))),
        least_Phi=side.add("Least Phi", call("MIN", table.all("Phi, if filled"))),
        pore_front=side.add("Sum of PoreFront", call("SUM", reading.points.all("PoreFront"))),
    )
    known = checks.water_facts(reading.settings, layers.water, reading.point_count)
    known = checks.setting_facts(known, ground.terrain, ground.side, ground.share, totals)
    strength = (table.add_running("of the layer above", each, above(each)) for each in (layer.Phi, layer.C))
    place = checks.LayerPlace(layers.top, layers.bottom, *strength)
    return checks.layer_facts(known, layer, layers.design, backs.given, place)


def first_fault(
    side: Side, reading: Reading, loads: Loads, source: Source, facts: Facts, shape: Shape | None
) -> Expr:
    points, count = reading.points, reading.point_count
    previous = points.add_running("depth before", -1, above(reading.point.PoreDepth))
    last_point = call("IF", count == 0, facts["soil_depth"], call("INDEX", points.all("PoreDepth"), count))
    too_deep = (
        told_if(~at_most(names.BOTTOM, end + SAME_DEPTH), f"The diagram's bottom is below the last {what}. ")
        for end, what in ((facts["soil_depth"], "layer"), (last_point, "pore point"))
    )
    counts = {name: loads.how_many(name) for name in ("surface_loads", "wedge_loads")}
    of_layers = (checks.LAYER_FAULTS, checks.GIVEN_FAULTS, checks.DESIGN_FAULTS)
    # Each stage's formulas make sense only once the stages before it pass.
    of_soil = first_of(
        _of_job(side, "Settings' conflicts", (*checks.SETTING_FAULTS, *checks.SIDE_FAULTS), facts),
        _of_rows(side, points, "Pore point", checks.PORE_FAULTS, checks.point_facts(reading.point, previous)),
        *(_of_rows(side, reading.layers, "Layer", each, facts) for each in of_layers),
        side.add("Depth problems", join(*too_deep)),
        *([_of_ground(side, reading, shape, facts)] if shape else []),
        told_if(
            source.takes_loads, _of_job(side, "GEO4's problems", checks.GEO4_FAULTS, {**facts, **counts})
        ),
    )
    fault = first_of(names.PROBLEM, reading.problem, told_if(layout.HAS_SOIL, of_soil))
    return side.add("First problem", call("IFERROR", fault, _NO_ANSWER))


def _of_ground(side: Side, reading: Reading, shape: Shape, facts: Facts) -> Expr:
    points = shape.points
    previous = call("IF", points.here("number") == 1, -1, points.here("start"))
    of_point = checks.point_facts(GroundPoint(*map(points.here, GroundPoint._fields)), previous)
    depths = {"lowest_ground": -call("MIN", points.all("Rise")), "last_depth": names.BOTTOM}
    found = first_of(
        _of_job(side, "The ground's conflicts", checks.GROUND_FAULTS, facts),
        _of_rows(side, points, "Ground point", checks.GROUND_POINT_FAULTS, of_point),
        _of_rows(side, reading.layers, "Layer", checks.GROUND_LAYER_FAULTS, facts),
        _of_job(side, "The ground's depth", checks.GROUND_DEPTH_FAULTS, depths),
    )
    return side.add("The ground's first problem", told_if(shape.is_given, found))


def advice_on_K(side: Side, units: Units, reading: Reading, layers: Layers, backs: Backs) -> Expr:
    has_K = (reading.layer.Gamma > 0) & ((reading.layer.Phi >= 0) | (backs.given.stated_K > 0))
    steps = StepCells(side, units, layers.table, layers.table.add("has a K", has_K))
    settings, _, terrain, _, share = steps.take_all(layers.ground)
    face, rest = steps.take_all(backs.face), steps.take("K0", backs.rest)
    K = cells_of(earth.surface_coefficient(settings, terrain, share, face, rest, settings.Alpha))
    most = side.add("The soil's greatest K", call("IFERROR", call("MAX", whole(layers.table, K)), 0))
    advice = sentence(cautions.SOIL_K_ADVICE.replace(":.3f", ""), fixed(most, 3))
    return side.add(
        "Advice on K",
        told_if((most > 0) & (reading.problem == "") & ~is_resistance(reading.settings), advice),
    )


def facts_of_ground(layers: Layers, loads: Loads, shape: Shape, search: Search) -> Facts:
    slopes = shape.points.all("slope")
    return {
        "steepest": np.rad2deg(np.arctan(call("MAX", call("MAX", slopes), -call("MIN", slopes)))),
        "least_phi": layers.least_phi,
        "loads_off_level": loads.count_on_top(lambda *edges: shape.or_zero(search.is_off_level(*edges))),
    }


def facts_of_job(
    side: Side, reading: Reading, loads: Loads, corners: Corners, soil_K: Expr, surcharge_force: Expr
) -> cautions.JobFacts:
    points = reading.points
    previous = points.all("depth before")
    is_in_cut = (previous >= 0) * (previous < water.ground_in_front(reading.settings, names.HEIGHT))
    found = {name: loads.how_many(name) for name in cautions.JobFacts._fields if name in loads.table} | {
        "soil_K": call("MAX", soil_K),
        "surcharge_force": surcharge_force,
        "cohesive_share": call("MIN", corners.all(corners.cohesive_share)),
        "pore_front_in_cut": call("SUMPRODUCT", is_in_cut * points.all("PoreFront")),
    }
    return cautions.JobFacts(
        height=names.HEIGHT,
        last_depth=names.BOTTOM,
        wall=names.WALL_SHARE,
        design_force=names.RESULTANT,
        **{name: side.add(name, value) for name, value in found.items()},
    )


def list_warnings(
    side: Side, layers: Layers, facts: Facts, job: cautions.JobFacts, of_ground: Facts
) -> list[Caution]:
    """`of_ground` is empty where there is no room for the ground's points."""
    facts = cautions.job_facts({**facts, **of_ground}, layers.ground.settings, job)
    table = layers.table

    def of_job(check: Check) -> Caution:
        holds = side.add("A warning holds", if_sound(call("IFERROR", ~check.holds(facts), False)))
        return Caution(
            holds, [_filled_in(line, facts) for line in textwrap.wrap(check.summary, _WARNING_LETTERS)]
        )

    def of_layers(check: Check) -> Caution:
        fails = call("IF", if_sound(layers.is_filled), ~check.holds(facts), False)
        number = told_if(fails, join(", ", table.here("number")))
        so_far = table.add_running("layers with a warning", number, join(Expr("{last}"), number))
        numbers = side.add(
            "Layers with a warning", call("MID", table.of_row(so_far, table.count - 1), 3, 500)
        )
        noun = call("IF", call("ISNUMBER", call("FIND", ",", numbers)), "In layers ", "In layer ")
        first, *rest = textwrap.wrap(check.summary, _WARNING_LETTERS, initial_indent=_LAYERS_NAMED)
        first = first.removeprefix(_LAYERS_NAMED)
        return Caution(numbers != "", [join(noun, numbers, ": ", first), *map(join, rest)])

    return [
        *map(of_job, checks.SETTING_WARNINGS),
        *map(of_job, checks.GROUND_WARNINGS if of_ground else ()),
        *map(of_layers, cautions.JOB_LAYER_WARNINGS),
        *map(of_job, cautions.JOB_WARNINGS),
        *map(of_job, cautions.GROUND_JOB_WARNINGS if of_ground else ()),
    ]
