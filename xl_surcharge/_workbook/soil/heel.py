"""The earth wedge over a heel, as cells and as printed working."""

from typing import NamedTuple

from ..._core.algebra import Value
from ..._core.soil import buoyancy, earth, heel
from ..._core.soil.earth import Face
from ..._core.soil.model import Settings
from ..._core.units import Units
from ..._formulas.expression import Expr, call, join
from ..side import Side
from .cells import whole
from .layers import Layers, Working, if_sound, shown_if
from .printing import heading, note, prose
from .steps import StepCells, cells_of, listed

# A heel is allowed only in the active state.
_ACTIVE = Settings()
_SYMBOLS = (
    "Its wedge has a virtual back, on which δ = φ. In a layer it ends at hv. Σb is the sum of b so far."
)


class Heel(NamedTuple):
    """`face`, `stretch` and `width`, which is at the stretch's bottom, are cells of any one layer's row."""

    face: Face
    stretch: heel.VirtualBack
    width: Expr
    apex: Expr
    lifts: tuple[Expr, Expr]
    lines: Working


def add_heel(beside: Side, units: Units, layers: Layers) -> Heel:
    table, ground = layers.table, layers.ground
    has_heel = beside.add("There is a heel", ground.settings.HeelWidth > 0)
    applies = table.add("has a heel", layers.is_filled & has_heel)
    steps = StepCells(beside, units, table, applies)
    settings = steps.take_all(ground.settings)
    beta = steps.take("β", ground.terrain.beta)
    depths = (steps.take("top", layers.top), steps.take("bottom", layers.bottom))
    stretch = heel.stretch(settings, steps.take("φ", layers.design.phi), beta, *depths)
    narrowing = cells_of(stretch.narrowing)
    so_far = table.add_running("narrowing so far", narrowing, Expr("{last}") + narrowing)

    wedge = StepCells(beside, units, only_if=has_heel)
    of_job = wedge.take_all(ground.settings)
    narrowed = wedge.take("Σb", table.at("narrowing so far", table.count - 1))
    top_width = wedge.step("w0, width at the top", of_job.HeelWidth - narrowed)
    cells = (ground.terrain.beta, layers.top_gamma, table.of_row(cells_of(stretch.alpha), 0))
    slope, gamma, alpha = map(wedge.take, ("β", "γ", "αv"), cells)
    lifts = heel.lifts(of_job, slope, gamma, alpha, top_width)
    width = steps.step("wb, width at hv", steps.take("w0", cells_of(top_width)) + steps.take("Σb", so_far))
    apex = heel.apex(stretch, width)

    is_shown = shown_if(layers, "The heel", has_heel & (layers.top < ground.settings.HeelDepth))
    face, of_face = _add_face(beside, units, layers, cells_of(stretch.alpha), applies, is_shown)
    is_printed = beside.add("The wedge is printed", if_sound(has_heel))
    is_lifted = is_printed & (ground.settings.Beta > 0)
    equations = [
        heading("The heel", is_printed),
        *prose(_SYMBOLS, is_printed),
        *steps.lines(*((each, is_shown) for each in (stretch.narrowing, width, apex))),
        *wedge.lines((top_width, is_printed), *((each, is_lifted) for each in lifts)),
        *of_face.equations,
    ]
    shape = {"αv": stretch.alpha, "hv": stretch.bottom, "b": stretch.narrowing, "wb": width}
    values = join("Over the heel:  ", listed(units, *((*each, True) for each in shape.items())))
    lines = Working([note(None, values, is_shown), *of_face.values], equations)
    deepest = beside.add("The wedge's apex", call("MAX", whole(table, cells_of(apex))))
    return Heel(face, cells_of(stretch), cells_of(width), deepest, cells_of(lifts), lines)


def _add_face(
    beside: Side, units: Units, layers: Layers, alpha: Expr, applies: Expr, is_shown: Expr
) -> tuple[Face, Working]:
    table, ground = layers.table, layers.ground

    def taken(steps: StepCells) -> tuple[Value, Value, Value, Value]:
        """φ, δ, α and β."""
        cells = (layers.design.phi, layers.design.phi, alpha, ground.terrain.beta)
        phi, delta, batter, beta = map(steps.take, ("φ", "δ", "αv", "β"), cells)
        return phi, delta, batter, beta

    sloped = StepCells(beside, units, table, applies)
    level = StepCells(beside, units, table, applies)
    K, Kc = earth.active_coefficients(*taken(sloped))
    tilt = earth.tilt(_ACTIVE, *taken(sloped)[1:3])
    K_level, Kc_level = earth.active_coefficients(*taken(level)[:3], 0.0)
    wet = StepCells(
        beside, units, table, table.add("has a heel under a rise", applies & (ground.terrain.beta > 0))
    )
    rho = buoyancy.reach(_ACTIVE, *taken(wet))
    gain = buoyancy.gain(_ACTIVE, wet.take_all(ground.side), taken(wet)[-1], rho, K, K_level)

    has_cohesion = layers.design.c > 0
    is_broken = shown_if(layers, "The heel, if level", is_shown & (ground.terrain.plateau != 0))
    gains = shown_if(layers, "The heel's m", is_shown & layers.has_water & (ground.terrain.beta > 0))
    values = listed(
        units,
        ("K", K, True),
        ("Kc", Kc, has_cohesion),
        ("θ", tilt, True),
        ("Kl", K_level, is_broken),
        ("Kcl", Kc_level, is_broken & has_cohesion),
        ("m", gain, gains),
    )
    equations = [
        *sloped.lines((K, is_shown), (Kc, is_shown & has_cohesion), (tilt, is_shown)),
        *wet.lines((gain, gains)),
    ]
    lines = Working([note(None, join("On its back:  ", values), is_shown)], equations)
    return cells_of(Face(K, Kc, K_level, Kc_level, tilt, gain, K_wedge=K)), lines
