"""The ground and each layer's design values and coefficients, as cells and as printed working."""

from typing import Any, NamedTuple

import numpy as np

from ..._core.soil import buoyancy, caquot, checks, coefficients, earth, given, point, side, water
from ..._core.soil.earth import Design, Face
from ..._core.soil.model import NO_WATER
from ..._core.units import Units
from ..._formulas.expression import Expr, call, join
from .. import names
from ..book import Book
from ..side import Columns, Side, above
from . import layout
from .cells import whole
from .printing import Detail, PrintedLine, for_each_row, heading, note, on_one_line_or_two, only_with, prose
from .reading import Reading
from .steps import StepCells, cells_of, listed
from .symbols import rounded

_LEVEL_WATER = (
    "Level water table:  K·σz would take it as parallel to the slope. This correction is not GEO4's: its "
    "factors are fitted to a trial wedge. φs, δs and αs are the slip plane's φ, δ and α. σs starts as σz. "
    "σ0d is the dry weight on the layer's top, and td the layer's thickness above h."
)


class Layers(NamedTuple):
    """What is known before the coefficients. A layer's values are the cells of any one row of `table`.

    `is_shown` holds for a layer that the diagram reaches, while the inputs are sound.
    """

    table: Columns
    ground: point.Ground
    water: water.Water
    top: Expr
    bottom: Expr
    design: Design
    uplift: Expr
    on_top: Expr
    dry_on_top: Expr
    top_gamma: Expr
    least_phi: Expr
    has_water: Expr
    is_filled: Expr
    is_shown: Expr
    lines_of_ground: list[PrintedLine]
    equations: list[PrintedLine]


class Working(NamedTuple):
    """`values` are lines for any one layer's row, and `equations` are printed once."""

    values: list[PrintedLine]
    equations: list[PrintedLine]


class Backs(NamedTuple):
    """Each layer's coefficients on the real back of the wall. `usual` lists the commonest, as text."""

    face: Face
    rest: Expr
    rest_level: Expr
    cap: buoyancy.Cap
    fluid: Expr
    given: checks.Given
    usual: Expr
    lines: Working


def if_sound(test: Any) -> Expr:
    return call("IF", layout.IS_SOUND, test, False)


def shown_if(layers: Layers, label: str, test: Any) -> Expr:
    return layers.table.add(f"{label} is printed", call("IF", layers.is_shown, test, False))


def add_layers(book: Book, beside: Side, reading: Reading) -> Layers:
    table = reading.layers
    settings = reading.settings
    units = book.units
    add = beside.add
    is_filled = table.here("is filled") == 1
    is_shown = table.add("is printed", if_sound(is_filled))
    bottom = table.add_running("bottom", reading.layer.Thickness, Expr("{last}") + reading.layer.Thickness)
    top = table.add_running("top", 0, above(bottom))

    whole_job = StepCells(beside, units)
    outlet = add("Where seepage leaves the soil", water.outlet(settings, names.HEIGHT))
    gradient = water.gradient(whole_job.take_all(settings), whole_job.take("ho", outlet))
    weight = add("Weight of water", water.water_weight(settings))
    levels = (settings.WaterBehind, settings.WaterFront, settings.SeepageToe)
    found = side.side_of(settings, names.HEIGHT, reading.point_count)
    where = side.WallSide(
        *map(add, ("Depth of the ground", "Depth of the water table", "Water is still"), found)
    )
    has_water = add("The soil has water", (where.table < NO_WATER) | (reading.point_count > 0))

    steps = StepCells(beside, units, table, is_filled)
    design = earth.design(steps.take_all(reading.layer), steps.take_all(settings), steps.take("γw", weight))
    uplift = buoyancy.uplift(design.gamma, design.gamma_sat, steps.take("γw", weight))
    soil = (steps.take("top", top), steps.take("h", bottom))
    weights = (
        side.weight_down_to(steps.take_all(where), 0.0, design.gamma, design.gamma_sat, *soil),
        side.dry_weight_down_to(steps.take_all(where), 0.0, design.gamma, *soil),
    )
    on_top, dry_on_top = (
        table.add_running(label, 0, Expr("{last}") + above(each))
        for label, each in zip(("weight on top", "dry weight on top"), cells_of(weights), strict=True)
    )

    phis = table.add("φ, if filled", call("IF", is_filled, cells_of(design.phi), ""))
    least = add("Least φ", call("MIN", whole(table, phis)))
    first = add("Layer at the ground", call("MATCH", where.surface, whole(table, top), 1))
    top_gamma, top_uplift = (
        add(f"{label} at the ground", call("INDEX", whole(table, cells_of(each)), first))
        for label, each in (("γ", design.gamma), ("Δγ", uplift))
    )
    taken = map(whole_job.take, ("φmin", "γ", "Δγ"), (least, top_gamma, top_uplift))
    terrain = earth.terrain(whole_job.take_all(settings), whole_job.take_all(where), *taken)
    ground = point.Ground(
        settings, where, cells_of(terrain), weight, add("Share at rest", earth.rest_share(settings))
    )

    seeps = add("Seepage is printed", if_sound(settings.SeepageToe > 0))
    breaks = add("The slope is printed", if_sound(settings.SlopeHeight > 0))
    lines_of_ground = [
        heading("Seepage and slope", seeps | breaks),
        *prose("ho is where the rising flow leaves the soil: hf, or the ground in front if lower.", seeps),
        *prose("γ and Δγ are those of the layer at the ground, and φmin is the least design φ.", breaks),
        *whole_job.lines((gradient, seeps), *((each, breaks) for each in terrain)),
    ]
    is_wet_slope = table.add("Δγ is printed", call("IF", is_shown, has_water & (settings.Beta != 0), False))
    is_in_diagram = (bottom > where.surface) & (top < names.BOTTOM)
    return Layers(
        table=table,
        ground=ground,
        water=water.Water(weight, *levels, outlet, cells_of(gradient)),
        top=top,
        bottom=bottom,
        design=cells_of(design),
        uplift=cells_of(uplift),
        on_top=on_top,
        dry_on_top=dry_on_top,
        top_gamma=top_gamma,
        least_phi=least,
        has_water=has_water,
        is_filled=is_filled,
        is_shown=table.add("its coefficients are printed", call("IF", is_shown, is_in_diagram, False)),
        lines_of_ground=lines_of_ground,
        equations=steps.lines(*((each, is_shown) for each in design), (uplift, is_wet_slope)),
    )


def layer_lines(
    units: Units, beside: Side, layers: Layers, backs: Backs, of_heel: Working
) -> list[PrintedLine]:
    """Each layer's design values and coefficients, and then the equations that give them."""
    phi, delta, c, gamma, gamma_sat, _ = layers.design
    typed = layers.table.here
    # The first page has the weights, unless a factor or the porosity changes them.
    design = listed(
        units,
        ("φ", phi, typed("Phi") >= 0),
        ("δ", delta, delta > 0),
        ("c", c, c > 0),
        ("EFP", typed("EFP"), typed("EFP") > 0),
        ("γ", gamma, gamma != typed("Gamma")),
        ("γsat", gamma_sat, layers.has_water & (gamma_sat != typed("GammaSat")) & (gamma_sat != gamma)),
    )
    first = on_one_line_or_two(layers.table, (design, backs.usual), layers.table.here("is printed"))
    title = "Design values of the layers, and each equation for the last layer that uses it"
    return [
        *only_with(Detail.EQUATIONS, *layers.lines_of_ground, *_caquot_table(beside, layers)),
        heading(title, layout.IS_SOUND),
        *for_each_row(
            layers.table, *first, *only_with(Detail.EQUATIONS, *backs.lines.values, *of_heel.values)
        ),
        *only_with(Detail.EQUATIONS, *layers.equations, *backs.lines.equations),
        *only_with(Detail.DERIVATIONS, *of_heel.equations),
    ]


def add_backs(beside: Side, units: Units, reading: Reading, layers: Layers) -> Backs:
    table, ground = layers.table, layers.ground
    steps = StepCells(beside, units, table, layers.is_filled)
    settings, layer, design = map(steps.take_all, (ground.settings, reading.layer, layers.design))
    beta = steps.take("β", ground.terrain.beta)
    tilt = earth.tilt(settings, design.delta, settings.Alpha)
    own = given.of_state(layer, settings.State)
    stated = given.stated(layer, own)
    by_phi = earth.state_coefficients(settings, design.phi, design.delta, settings.Alpha, beta)
    is_K_given = given.replaces(layer, stated, by_phi[0], tilt)
    K, Kc = given.limit_coefficients(settings, is_K_given, stated, tilt, *by_phi)
    at_rest = given.at_rest(layer, settings, stated)
    rest_by_phi = coefficients.rest(design.phi, layer.OCR, design.nu, beta)
    is_rest_given = given.replaces(layer, at_rest, rest_by_phi)
    rest = steps.step("K0", np.where(is_rest_given, at_rest, rest_by_phi))
    is_given = checks.uses_given(reading.layer, ground.share, *cells_of((is_K_given, is_rest_given)))
    facts = checks.Given(cells_of(own), cells_of(stated), table.add("rests on a given value", is_given))

    has_weight = layers.design.gamma > 0
    in_state = shown_if(layers, "K", (ground.share < 1) & has_weight)
    has_cohesion = shown_if(layers, "Kc", in_state & (layers.design.c > 0))
    rests = shown_if(layers, "K0", (ground.share > 0) & has_weight)
    is_tilted = shown_if(layers, "θ", in_state & (cells_of(tilt) != 0))
    results = (("θ", tilt, is_tilted), ("K", K, in_state), ("Kc", Kc, has_cohesion), ("K0", rest, rests))
    equations = steps.lines(*((value, test) for _, value, test in results))
    stated_values = _what_is_given(units, layers, facts, cells_of((is_K_given, at_rest, is_rest_given)))

    level, rest_level, of_level = _add_level(beside, units, reading, layers, (in_state, has_cohesion, rests))
    gain, cap, K_wedge, of_water = _add_buoyancy(beside, units, layers, cells_of(K), level[0])
    face = Face(cells_of(K), cells_of(Kc), *level, cells_of(tilt), gain, K_wedge)
    fluid = cells_of(given.fluid(layer))
    lines = Working([*stated_values, of_level, *of_water.values], equations + of_water.equations)
    return Backs(face, cells_of(rest), rest_level, cap, fluid, facts, listed(units, *results), lines)


def _what_is_given(
    units: Units, layers: Layers, facts: checks.Given, others: tuple[Expr, Expr, Expr]
) -> list[PrintedLine]:
    is_K_given, at_rest, is_rest_given = others
    share = layers.ground.share
    lines = []
    for name, value, is_used, applies in (
        ("Kh", facts.stated_K, is_K_given, share < 1),
        ("K0", at_rest, is_rest_given, share > 0),
    ):
        said = join(f"Given: {name} = ", rounded(name, value, units))
        restated = ", which is what Phi gives, rounded. So Phi is used."
        text = join(said, call("IF", is_used, ", horizontal. It is used in place of Phi.", restated))
        lines.append(note(None, text, call("IF", layers.is_shown, applies & (value > 0), False)))
    return lines


def _add_level(
    beside: Side, units: Units, reading: Reading, layers: Layers, printed: tuple[Expr, Expr, Expr]
) -> tuple[tuple[Expr, Expr], Expr, PrintedLine]:
    """K and Kc, and K0, under level ground. `printed` says which of them are printed under the slope."""
    table, ground = layers.table, layers.ground
    is_wet_passive = layers.has_water & (ground.settings.State == "passive") & (ground.terrain.beta > 0)
    steps = StepCells(beside, units, table, layers.is_filled)
    settings = steps.take_all(ground.settings)
    design = steps.take_all(layers.design)
    K, Kc = earth.state_coefficients(settings, design.phi, design.delta, settings.Alpha, 0.0)
    rest = coefficients.rest(design.phi, steps.take("OCR", reading.layer.OCR), design.nu, 0.0)
    is_shown = shown_if(layers, "Level ground", (ground.terrain.plateau != 0) | is_wet_passive)
    values = listed(units, *zip(("Kl", "Kcl", "K0l"), (K, Kc, rest), printed, strict=True))
    return cells_of((K, Kc)), cells_of(rest), note(None, join("With β = 0:  ", values), is_shown)


def _add_buoyancy(
    beside: Side, units: Units, layers: Layers, K: Expr, K_level: Expr
) -> tuple[Expr, buoyancy.Cap, Expr, Working]:
    """The back's gain, the cap and the wedge's K, for a level water table under a slope."""
    table, ground = layers.table, layers.ground
    is_sloped = table.add("is under a slope", layers.is_filled & (ground.terrain.beta != 0))
    steps = StepCells(beside, units, table, is_sloped)
    settings, where, design = map(steps.take_all, (ground.settings, ground.side, layers.design))
    beta, dry_K, level_K, uplift = map(
        steps.take, ("β", "K", "Kl", "Δγ"), (ground.terrain.beta, K, K_level, layers.uplift)
    )
    rho = buoyancy.reach(settings, design.phi, design.delta, settings.Alpha, beta)
    gain = buoyancy.gain(settings, where, beta, rho, dry_K, level_K)
    cap = buoyancy.cap(settings, where, design.phi, beta, rho, design.gamma, uplift)
    K_wedge = buoyancy.wedge_coefficient(settings, cap, dry_K, design.phi, design.delta, beta)
    gains = shown_if(layers, "m", layers.has_water & (cells_of(gain) != 0))
    has_cap = shown_if(layers, "The cap", cells_of(cap.weight) > 0)
    results = (
        ("m", gain, gains),
        ("hc1", cap.start, has_cap),
        ("hc2", cap.end, has_cap),
        ("Kw", K_wedge, has_cap),
    )
    table.add("is corrected", call("IF", gains | has_cap, 1, 0))
    is_shown = beside.add("A layer is corrected", call("SUM", table.all("is corrected")) > 0)
    derived = steps.lines(*((value, test) for _, value, test in results))
    equations = [*prose(_LEVEL_WATER, is_shown), *only_with(Detail.DERIVATIONS, *derived)]
    values = note(None, join("For the water table:  ", listed(units, *results)), gains | has_cap)
    K_wedge = table.add("Kw", call("IF", is_sloped, cells_of(K_wedge), K))
    return cells_of(gain), cells_of(cap), K_wedge, Working([values], equations)


def _caquot_table(beside: Side, layers: Layers) -> list[PrintedLine]:
    settings = layers.ground.settings
    is_used = (settings.State == "passive") & (settings.PassiveMethod == "caquot")
    is_shown = beside.add("Caquot's table is printed", if_sound(is_used))
    ratios = ", ".join(f"{ratio:g}" for ratio in caquot.RATIOS)
    rows = (
        note(f"φ = {phi}", f"Kφ {rough:g}.   ψ {',  '.join(f'{each:.3f}' for each in reductions)}", is_shown)
        for phi, (rough, reductions) in caquot.TABLE.items()
    )
    how = (
        f"Kφ is Kp at δ = φ, and ψ its reduction at δ/φ of {ratios}. "
        "ψ is interpolated linearly, and Kφ in its logarithm."
    )
    return [heading("Caquot and Kérisel", is_shown), *prose(how, is_shown), *rows]
