"""Each part's force and moments as a sum of trapezoids, as cells and as printed working."""

from typing import NamedTuple

from ..._core.soil import earth
from ..._core.soil.profile import SAME_DEPTH
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join, sentence
from ..._formulas.notation import Symbol, Written, with_symbols
from .. import names
from ..book import Book
from ..side import Side, above
from .cells import told_if, whole
from .computed import Source
from .corners import Corners
from .layers import if_sound
from .layout import IS_SOUND
from .printing import Detail, PrintedLine, for_each_row, heading, note, prose
from .symbols import rounded, with_unit

_FROM_THE_SUMS = (
    "M is about the top, so a force's depth is M/P. Mbase = P·H − M of the trapezoids above the base."
)


class Thrust(NamedTuple):
    """`moment` is about the top of the wall. `base_moment` is about the base, of the pressure above it."""

    force: Expr
    moment: Expr
    base_moment: Expr

    @property
    def depth(self) -> Expr:
        return call("IF", self.force == 0, 0, self.moment / self.force)


class Forces(NamedTuple):
    """`thrusts` are those of `layout.PARTS`. `vertical` is the earth's, and `wedge` a heel's weight."""

    thrusts: list[Thrust]
    vertical: Expr
    wedge: Expr
    lines: list[PrintedLine]


def add_forces(book: Book, side: Side, corners: Corners, source: Source) -> Forces:
    units, table, depth = book.units, corners.depths.table, corners.depths.depth
    table.add("is above the base", call("IF", depth <= names.HEIGHT + 2 * SAME_DEPTH, 1, 0))
    pressures = {"Earth": corners.earth, "Water": corners.water, "Surcharge": corners.surcharge}
    counts = {"Earth": IS_SOUND, "Water": IS_SOUND, "Surcharge": IS_SOUND & source.is_live}
    thrusts, stretches, sums = [], [], []
    for part, pressure in pressures.items():
        P, M = _trapezoids(corners, part, depth, pressure)
        text = sentence("{}: P = {}, M = {}     ", part, rounded("P", P, units), rounded("M", M, units))
        stretches.append(told_if(counts[part], told_if((P != 0) | (M != 0), text)))
        thrust, text = _summed(side, units, corners, part, (P, M))
        thrusts.append(thrust)
        sums.append(note(part, text, call("IF", counts[part], thrust.force != 0, False)))

    thrusts[-1] = surcharge = _surcharge(side, source, thrusts[-1])
    total = Thrust(*(side.add("Total", a + b + c) for a, b, c in zip(*thrusts, strict=True)))
    of_parts = zip(*thrusts, strict=True)
    is_whole = side.add("The total is printed", if_sound(~source.is_stale))
    how = call("IF", source.is_geo4, "Computed separately: ", "The design pressure: ")
    about_base = join(". Mbase = ", with_unit("M", surcharge.base_moment, units))
    sums.append(
        note("Surcharge", join(how, _in_words(surcharge, units), about_base), is_whole & ~source.is_live)
    )
    for symbol, terms, result in zip(("P", "M", "Mbase"), of_parts, total, strict=True):
        added = sentence("{} = {} + {} + {} = ", symbol, *(rounded(symbol, each, units) for each in terms))
        sums.append(note("Total", join(added, with_unit(symbol, result, units)), is_whole))

    others = []
    for label, words, along, value in (
        ("Vertical force", "the earth's vertical pressure", depth, corners.vertical),
        ("Wedge's weight", "its width w, over σz", corners.stress, corners.wedge_width),
    ):
        force = side.add(label, call("SUM", corners.all(_trapezoids(corners, label, along, value)[0])))
        text = join(f"The same sum of {words}: P = ", with_unit("P", force, units))
        sums.append(note(label, text, if_sound(force != 0)))
        others.append(force)

    ends = join(call("ROUND", above(depth), 3), " to ", book.as_given(depth, Dimension.LENGTH))
    stretch = table.add_running("stretch", " ", told_if(IS_SOUND, ends))
    parts = table.add("its trapezoids", join(*stretches))
    by_stretch = for_each_row(table, note(stretch, parts, parts != "")._replace(detail=Detail.TRAPEZOIDS))
    return Forces([*thrusts, total], others[0], others[1], [*_equations(), *by_stretch, *sums])


def _equations() -> list[PrintedLine]:
    symbols = {name: name for name in ("h1", "h2", "σ1", "σ2")}
    found = earth.strip_resultant(*(Written(Expr(name), (Symbol(name),)) for name in symbols))
    force, moment = (with_symbols(value.words, symbols)[0] for value in found)
    return [
        heading("Forces, as trapezoids from h1 to h2 with the table's pressures σ1 and σ2", IS_SOUND),
        *prose(f"P = {force}        M = {moment}", IS_SOUND),
        *prose(_FROM_THE_SUMS, IS_SOUND),
    ]


def _trapezoids(corners: Corners, part: str, along: Expr, value: Expr) -> tuple[Expr, Expr]:
    """The force and the moment of the stretch that ends in any one row."""
    force, moment = earth.strip_resultant(above(along), along, above(value), value)
    add = corners.depths.table.add_running
    return add(f"{part}: P", 0, force), add(f"{part}: M", 0, moment)


def _summed(
    side: Side, units: Units, corners: Corners, part: str, cells: tuple[Expr, Expr]
) -> tuple[Thrust, Expr]:
    """Also its line of working."""
    table = corners.depths.table
    columns = [whole(table, cell) for cell in cells]
    force, moment = (side.add(f"{part}: a sum", call("SUM", each)) for each in columns)
    P, M = (
        side.add(f"{part}: the same above the base", call("SUMPRODUCT", each, table.all("is above the base")))
        for each in columns
    )
    thrust = Thrust(force, moment, side.add(f"{part}: about the base", P * names.HEIGHT - M))
    numbers = (rounded(name, cell, units) for name, cell in (("P", P), ("H", names.HEIGHT), ("M", M)))
    about_base = sentence(". Mbase = {} × {} − {} = {}", *numbers, with_unit("M", thrust.base_moment, units))
    return thrust, join(_in_words(thrust, units), about_base)


def _in_words(thrust: Thrust, units: Units) -> Expr:
    return sentence("P = {}, M = {}", with_unit("P", thrust.force, units), rounded("M", thrust.moment, units))


def _surcharge(side: Side, source: Source, live: Thrust) -> Thrust:
    moment = names.RESULTANT * names.RESULTANT_DEPTH
    # As for earth and water, a diagram that ends above the base counts only that far.
    about_base = call(
        "IF", names.BOTTOM > names.HEIGHT, names.BASE_MOMENT, names.RESULTANT * names.HEIGHT - moment
    )
    choices = zip(Thrust._fields, live, source.thrust, (names.RESULTANT, moment, about_base), strict=True)
    return Thrust._make(
        side.add(
            f"Surcharge: {label}", call("IF", source.is_live, own, call("IF", source.is_geo4, stored, design))
        )
        for label, own, stored, design in choices
    )
