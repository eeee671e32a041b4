"""The corners of the diagram, and the stresses and pressures at each, as cells and as printed working."""

from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.rules import RULES
from ..._core.soil import buoyancy, earth, heel, point, side, water
from ..._core.soil.earth import Face, Stresses
from ..._core.soil.ground import slice_height, with_added
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, count_where, join, literal
from .. import names
from ..book import Book
from ..side import Side, above
from . import layout
from .cells import in_row, numbered, told_if, whole
from .computed import Source
from .depths import Depths, add_depths
from .ground import Search, Shape, add_search
from .heel import Heel
from .layers import Backs, Layers, if_sound
from .loads import Loads
from .printing import Detail, PrintedLine, heading, only_with, prose
from .reading import Reading
from .room import SoilRoom
from .steps import StepCells, cells_of

_SYMBOLS = (
    "σ0 is the weight on the layer's top. From there to h, t of the soil is above the water table (at hw) "
    "and tw under it. ub and uf are the pore pressures behind the wall and in front, and u is that in this "
    "soil. The earth pressure σ acts at the angle θ to the horizontal: θ = α + δ, or α − δ if passive."
)


class ProfileCells(NamedTuple):
    """The layers, water and ground as cells: the counterpart of the core's `Profile`."""

    reading: Reading
    layers: Layers
    backs: Backs
    heel: Heel
    shape: Shape | None


class Corners(NamedTuple):
    """Cells of any one row. Each is straight from one row to the next. `steps` are ranges of depths.

    `surcharge` is GEO4's from the uniform loads, and `surface_K` the soil's K for them.
    """

    depths: Depths
    steps: list[Expr]
    layer: Expr
    stress: Expr
    earth: Expr
    vertical: Expr
    water: Expr
    surface_K: Expr
    surcharge: Expr
    wedge_width: Expr
    cohesive_share: Expr
    lines: list[PrintedLine]
    search: Search | None

    def all(self, cell: Expr) -> Expr:
        return whole(self.depths.table, cell)


class _RowValues(NamedTuple):
    """A row's values, as the equations take them. `number` and `in_wedge` are cells."""

    number: Expr
    in_wedge: Expr
    ground: point.Ground
    layer: point.Stratum
    pore_pressures: tuple[Value, Value]
    stresses: Stresses
    lines: earth.Lines


def add_corners(
    book: Book,
    beside: Side,
    room: SoilRoom,
    profile: ProfileCells,
    loads: Loads,
    source: Source,
    bottom: Expr,
) -> Corners:
    plain, steps = _known_corners(beside, profile)
    bends = _add_bends(book, beside, room, profile, (plain, steps), bottom)
    # No agency's minimum adds to a resistance.
    has_rules = beside.add("The rules act", source.is_live & ~side.is_resistance(profile.reading.settings))
    loads.table.add("step", call("IF", source.is_live & source.takes_loads, loads.table.here("Depth"), 0))
    of_floor = beside.table("The minimum's step", 1).add_values(
        "depth", [call("IF", has_rules, loads.floor_depth, 0)]
    )
    all_steps = [steps, loads.table.all("step"), of_floor]
    table = numbered(beside, "Each corner of the diagram", room.corners)
    shape = profile.shape
    slices = None
    if shape:
        slices = beside.add("Between slices", call("IF", shape.is_given, slice_height(bottom), bottom))
    depths = add_depths(table, [plain, bends], all_steps, bottom, slices)

    work = StepCells(beside, book.units, table)
    at = _add_point(work, profile, depths)
    h = work.take("h", depths.depth)
    near = work.take("h", depths.near)
    across, down = point.earth_pressure(at.ground, at.layer, h, near, at.stresses.effective, at.lines)
    cohesive = point.cohesive_share(*cells_of((at.ground, at.layer, at.stresses.effective, across)))
    search = None
    if shape:
        row = (depths, at.number, cells_of(at.stresses.effective), cells_of(across))
        added, delta, search = add_search(beside, book.units, shape, profile.layers, work, row)
        across, down = with_added(across, down, added, delta)
    net = side.net_water(at.ground.settings, *at.pore_pressures)
    K = point.surface_coefficient(at.ground, at.layer)
    surcharge = _add_surcharge(work, depths, loads, (source.takes_loads, has_rules), K)
    width = _add_width(work, profile, at, h)

    is_shown = table.add("is printed", if_sound(~depths.is_spare))

    def shown(label: str, test: Any) -> Expr:
        return table.add(f"{label} is printed", call("IF", is_shown, test, False))

    has_soil = shown("Earth", depths.near >= profile.layers.ground.side.surface)
    has_stress = shown("σz", has_soil & (cells_of(at.layer.gamma) > 0))
    has_water = call("OR", *(each != 0 for each in cells_of(at.pore_pressures)))
    results = (
        (at.stresses.effective, has_stress),
        (across, has_soil),
        (down, shown("Vertical", cells_of(down) != 0)),
        (net, shown("Water", has_water)),
        (surcharge, shown("Surcharge", source.is_live & (cells_of(surcharge) != 0))),
        (width, shown("w", at.in_wedge)),
    )
    cells = cells_of((at.stresses.effective, across, down, net, K, surcharge, width))
    which = call("IF", depths.near < depths.depth, "Just above ", "Just below ")
    where = call("IF", depths.is_step == 1, which, "At ")
    table.add("place", told_if(is_shown, join(where, book.as_given(depths.depth, Dimension.LENGTH))))
    lines = only_with(
        Detail.EQUATIONS,
        *(search.lines if search else ()),
        heading("Pressures, each at the deepest row of the table that uses its equation", layout.IS_SOUND),
        *prose(_SYMBOLS, layout.IS_SOUND),
        *work.lines(*results),
    )
    return Corners._make(
        [depths, all_steps, at.number, *cells, table.add("σ/σz, with cohesion", cohesive), lines, search]
    )


def _known_corners(beside: Side, profile: ProfileCells) -> tuple[Expr, Expr]:
    """The ranges of the depths at which the diagram may bend, and may step, before any pressure is known."""
    reading, layers, backs, wedge, _ = profile
    table, ground = layers.table, layers.ground
    of_layer = buoyancy.cap_corners(backs.cap, layers.top, layers.bottom)
    plain = [
        names.HEIGHT,
        *water.water_corners(layers.water),
        *(reading.points.at("PoreDepth", index) for index in range(reading.points.count)),
        *(table.of_row(corner, index) for index in range(table.count) for corner in of_layer),
    ]
    steps = [ground.side.surface, wedge.apex, ground.settings.HeelDepth]
    steps += [table.of_row(layers.top, index) for index in range(1, table.count)]
    return (
        beside.table("Depths of the base, the water, the pore points and the caps", len(plain)).add_values(
            "depth", list(map(literal, plain))
        ),
        beside.table("Depths of the ground, the heel and the layers", len(steps)).add_values("depth", steps),
    )


def _add_bends(
    book: Book, beside: Side, room: SoilRoom, profile: ProfileCells, known: tuple[Expr, Expr], bottom: Expr
) -> Expr:
    """The range of the depths at which tension ends or another pressure takes over, and zeros."""
    table = beside.table("The search for bends between those depths", room.corners)
    depths = add_depths(table, known[:1], known[1:], bottom)
    # Spare rows are not worked out.
    at = _add_point(StepCells(beside, book.units, table, ~depths.is_spare), profile, depths)
    ground = profile.layers.ground
    found = earth.gaps(ground.terrain, ground.share, cells_of(at.lines), cells_of(at.stresses.unclipped))
    gaps = {name: table.add(f"gap, {name}", gap) for name, gap in found.items()}
    first = table.next
    for name, gap in gaps.items():
        table.add_running(
            f"bend, {name}", 0, earth.crossing(above(depths.depth), depths.depth, above(gap), gap)
        )
    return table.sheet.range(table.top, first, table.count, len(gaps))


def _add_point(work: StepCells, profile: ProfileCells, depths: Depths) -> _RowValues:
    reading, layers, backs, wedge, _ = profile
    add = depths.table.add
    near = depths.near
    settings = layers.ground.settings
    number = add("layer", call("MATCH", near, whole(layers.table, layers.top), 1))
    in_wedge = add("is on the wedge", (near >= wedge.apex) & (near < settings.HeelDepth))

    def of_layer(cell: Expr) -> Expr:
        return in_row(layers.table, cell, number)

    faces = zip(Face._fields, wedge.face, backs.face, strict=True)
    below_heel = call("IF", near >= settings.HeelDepth, wedge.lifts[1], 0)
    stratum = point.Stratum(
        top=of_layer(layers.top),
        on_top=add("weight on the layer", of_layer(layers.on_top)),
        dry_on_top=of_layer(layers.dry_on_top),
        gamma=add("γ", of_layer(layers.design.gamma)),
        gamma_sat=of_layer(layers.design.gamma_sat),
        c=add("c", of_layer(layers.design.c)),
        rest=of_layer(backs.rest),
        rest_level=of_layer(backs.rest_level),
        fluid=of_layer(backs.fluid),
        alpha=call("IF", in_wedge, of_layer(wedge.stretch.alpha), settings.Alpha),
        lift=add("lift", call("IF", in_wedge, wedge.lifts[0], below_heel)),
        face=Face(
            *(
                add(name, call("IF", in_wedge, of_layer(virtual), of_layer(real)))
                for name, virtual, real in faces
            )
        ),
        cap=buoyancy.Cap(
            *(add(f"cap's {name}", of_layer(cell)) for name, cell in backs.cap._asdict().items())
        ),
    )
    ground = work.take_all(layers.ground)
    layer = work.take_all(stratum, weight="Δγ")
    h = work.take("h", depths.depth)
    levels = work.take_all(layers.water)
    pore_pressures = (water.pressure_behind(levels, h), water.pressure_in_front(levels, h))
    pore_pressures = _from_profile(work, reading, depths, pore_pressures)
    stresses = point.stresses(ground, layer, h, *pore_pressures)
    return _RowValues(
        number, in_wedge, ground, layer, pore_pressures, stresses, point.lines(ground, layer, stresses)
    )


def _from_profile(
    work: StepCells, reading: Reading, depths: Depths, otherwise: tuple[Value, Value]
) -> tuple[Value, Value]:
    """The pore pressures behind and in front, straight between the profile's points if it has any."""
    points = reading.points
    count = work.take("count", reading.point_count)
    passed = count_where(points.all("PoreDepth") <= depths.depth)
    before = depths.table.add(
        "pore point before", call("MAX", call("MIN", passed, reading.point_count - 1), 1)
    )

    def ends(symbol: str, name: str) -> list[Any]:
        return [
            work.take(f"{symbol}{end}", call("INDEX", points.all(name), before + (end - 1))) for end in (1, 2)
        ]

    upper, lower = ends("h", "PoreDepth")
    h = work.take("h", depths.depth)
    share = work.step(
        "p, between pore points", np.where((count > 0) & (h > upper), (h - upper) / (lower - upper), 0.0)
    )
    found = []
    for label, name, still in zip(
        ("ub, water behind", "uf, water in front"), ("PoreBehind", "PoreFront"), otherwise, strict=True
    ):
        first, second = ends("u", name)
        found.append(work.step(label, np.where(count == 0, still, first + share * (second - first))))
    return found[0], found[1]


def _add_surcharge(
    work: StepCells, depths: Depths, loads: Loads, applies: tuple[Expr, Expr], K: Value
) -> Value:
    takes_loads, has_rules = applies

    def given(symbol: str, value: Expr) -> Any:
        return work.take(symbol, depths.table.add(symbol, call("IF", takes_loads, value, 0)))

    sums = (given("Q", loads.at("Q", depths.near)), given("Qt", loads.at("traffic", depths.near)))
    total, traffic = (
        work.step(label, np.where(load > 0, load * K, 0.0))
        for label, load in zip(("σq, uniform loads", "σt, their traffic"), sums, strict=True)
    )
    floor = given("Floor", loads.floor_at(depths.near))
    in_force = call("IF", has_rules, names.RULES_NUMBER, 0)
    number = work.take("rules", depths.table.add("rules", in_force))
    design: Value = total
    for place, rules in enumerate(RULES.values(), 1):
        design = np.where(number == place, rules.design(total, traffic, floor), design)
    return work.step("Surcharge, by the rules", design)


def _add_width(work: StepCells, profile: ProfileCells, at: _RowValues, h: Value) -> Value:
    wedge = profile.heel
    stretch = heel.VirtualBack(*(in_row(profile.layers.table, cell, at.number) for cell in wedge.stretch))
    widest = work.take("wb", in_row(profile.layers.table, wedge.width, at.number))
    width = heel.width_at(work.take_all(stretch, bottom="hv"), widest, h)
    return work.step("w, the wedge's width", np.where(work.take("in the wedge", at.in_wedge), width, 0.0))
