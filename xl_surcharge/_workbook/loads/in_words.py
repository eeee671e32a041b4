"""A type's equations as lines of text: in symbols, and with a load's numbers put in."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ..._core.loads import LOAD_NUMBERS, LoadType, Place
from ..._core.units import Constant, Dimension, Units
from ..._formulas.expression import Expr, call, fixed, join
from ..._formulas.notation import (
    Choice,
    Symbol,
    Words,
    Written,
    in_locale,
    is_bare,
    with_numbers,
    with_symbols,
)
from ..._formulas.template import filled
from ..._formulas.written_steps import WrittenStep, WrittenSteps
from .. import styles
from ..flow import LETTERS
from .choice import load_of, placeholder
from .settings import CONSTANTS

INPUTS = {name: name for name in (*LOAD_NUMBERS, "H", "y", "z")} | {"Nu": "ν", "Phi": "φ"}
_INDENT = "     "
_GAP = ";   "
# Equations have more narrow letters than prose.
_LETTERS = LETTERS + 10
_USUAL_NUMBER = "00.000"
# A force is given in closed form only if that is so short.
_LONGEST_FORCE = 48
_ZERO: Words = ("0",)


class Variant(NamedTuple):
    """A type's equations as they are printed. They have more terms where ν is below 0.5."""

    kind: LoadType
    is_compressible: bool = False


class Text(NamedTuple):
    """The lines that stand once for all loads of a type, and those of each load."""

    shared: list[str | Expr]
    own: Sequence[Expr]


class Wording(NamedTuple):
    """One type's printed working, at three lengths.

    Formulas whose placeholders are INPUTS and `values`, or those with "_printed" after their name. In `full`,
    an equation stands beside each load's numbers. In `brief` it stands once, above their values. `bare` is
    that without the meanings of the symbols.
    """

    values: dict[str, Expr]
    equations: list[str]
    full: Text
    brief: Text
    bare: Text
    # Its closed form, in symbols and in numbers, down to the depth z_end. None if that is too long.
    force: Expr | None


class _WrittenUnits(Units):
    def constant(self, constant: Constant) -> Written:
        return Written(Expr(constant.name), (Symbol(constant.name),))


def variants_of(kinds: Iterable[LoadType]) -> list[Variant]:
    return [Variant(kind, each) for kind in kinds for each in (False, True)[: 1 + ("Nu" in kind.columns)]]


def as_printed(value: Expr) -> Expr:
    """A number as the working prints it: to five figures, and in brackets if it is negative."""
    size = abs(value)
    rounded = call("ROUND", size, call("MAX", 4 - call("INT", call("LOG10", size + 1e-4)), 0))
    return call("IF", value < -1e-8, join("(−", rounded, ")"), rounded)


@cache
def wording(variant: Variant, system: str) -> Wording:
    kind = variant.kind
    units = Units(system)
    steps = WrittenSteps()
    load = load_of(kind, steps.symbol)._replace(follows_on=False)
    if not variant.is_compressible:
        load = load._replace(Nu=0.5)
    pressure = kind.pressure(
        load, Place(steps.symbol("z"), steps.symbol("H"), steps.symbol("y"), _WrittenUnits(system))
    )
    traced = steps.leading_to([pressure]) | {
        "result": WrittenStep("σ", pressure.formula, pressure.words, 1, 1)
    }

    cells = {key: placeholder(f"value_{place}") for place, key in enumerate(traced)}
    constants = {constant.name: f"{units.constant(constant):.6g}" for constant in CONSTANTS}
    symbols = INPUTS | constants | {key: step.symbol for key, step in traced.items()}
    numbers: dict[str, str | Expr] = {key: placeholder(f"{key}_printed") for key in INPUTS} | constants
    numbers |= {key: placeholder(f"{cell.text[1:-1]}_printed") for key, cell in cells.items()}
    figure = fixed(cells["result"], styles.decimals(Dimension.PRESSURE, units))
    numbers["result"] = join(figure, f" {units.label(Dimension.PRESSURE)}")

    def equations(listed: dict[str, WrittenStep]) -> list[str]:
        """Each step's equation in symbols. One that is taken for each corner or wheel stands once."""
        firsts = (step for step in listed.values() if step.number == 1)
        return [
            f"{step.symbol} = {case}"
            for step in firsts
            for case in with_symbols(_unguarded(step.words), symbols)
        ]

    meanings = textwrap.wrap(kind.symbols, LETTERS)

    def text(listed: dict[str, WrittenStep], own: list[Expr]) -> Text:
        packed = _packed({equation: len(equation) for equation in equations(listed)})
        shared = [in_locale(_GAP.join(line)) for line in packed]
        lines = [filled(join(_INDENT, line), cells) for line in own]
        return Text([*meanings, *shared], lines)

    repeated = {key: step for key, step in traced.items() if step.namesakes > 1}
    *first, result = (
        _worked(key, step, symbols, numbers) for key, step in traced.items() if key not in repeated
    )
    brief = text(traced, _listed(traced, numbers))
    return Wording(
        {cells[key].text[1:-1]: filled(step.formula, cells) for key, step in traced.items()},
        equations(traced),
        text(repeated, [*(line for lines in first for line in lines), *_listed(repeated, numbers), *result]),
        brief,
        brief._replace(shared=brief.shared[len(meanings) :]),
        _force(kind, system, symbols, numbers),
    )


def _unguarded(words: Words) -> Words:
    """Without the cases that only keep a formula from dividing by 0."""
    kept: list[str | Symbol | Choice] = []
    for word in words:
        if isinstance(word, Choice) and _ZERO in (word.then, word.otherwise):
            kept += _unguarded(word.otherwise if word.then == _ZERO else word.then)
        else:
            kept.append(word)
    return tuple(kept)


def _in_symbols(words: Words, symbols: Mapping[str, str]) -> Expr:
    """An equation in symbols, showing only the case that applies."""
    return with_numbers(words, symbols, times="·")


def _letters(words: Words, texts: Mapping[str, str]) -> int:
    return max(len(case.partition(", if ")[0]) for case in with_symbols(_unguarded(words), texts))


def _worked(
    key: str, step: WrittenStep, symbols: Mapping[str, str], numbers: Mapping[str, str | Expr]
) -> list[Expr]:
    """The equation beside its numbers, or above them if they are too long for one line."""
    words = step.words
    equation = join(f"{step.symbol} = ", _in_symbols(words, symbols))
    worked = with_numbers((" = ", *(() if is_bare(words) else (*words, " = ")), Symbol(key)), numbers)
    with_figures = _letters(words, dict.fromkeys(symbols, _USUAL_NUMBER)) * 1.15
    fits = _letters(words, symbols) + with_figures + len("     σ =  =  = 000.0 psf") <= _LETTERS
    return [join(equation, worked)] if fits else [equation, join("  ", worked)]


def _listed(steps: Mapping[str, WrittenStep], numbers: Mapping[str, str | Expr]) -> list[Expr]:
    """The values alone, those of one letter together: "R = 20.5, 24.7, 17.6"."""
    by_letter: dict[str, list[str]] = {}
    for key, step in steps.items():
        letter = step.symbol.rstrip("₀₁₂₃₄₅₆₇₈₉")
        by_letter.setdefault("their sum" if key == "result" and letter in by_letter else letter, []).append(
            key
        )
    sizes = {
        letter: len(f"{letter} = ") + len(f"{_USUAL_NUMBER}0, ") * len(keys)
        for letter, keys in by_letter.items()
    }
    lines = []
    for letters in _packed(sizes):
        words: list[str | Symbol] = []
        for letter in letters:
            words += [_GAP * bool(words), f"{letter} = "]
            words += [word for key in by_letter[letter] for word in (Symbol(key), ", ")][:-1]
        lines.append(with_numbers(tuple(words), numbers))
    return lines


def _packed(sizes: Mapping[str, int]) -> list[list[str]]:
    """The items in order, as many to a line as fit."""
    lines: list[list[str]] = []
    used = _LETTERS
    for item, size in sizes.items():
        if used + size > _LETTERS - len(_INDENT):
            lines.append([])
            used = 0
        lines[-1].append(item)
        used += size + len(_GAP)
    return lines


def _force(
    kind: LoadType, system: str, symbols: Mapping[str, str], numbers: Mapping[str, str | Expr]
) -> Expr | None:
    def symbol(key: str) -> Written:
        return Written(placeholder(key), (Symbol(key),))

    if kind.varies_along_wall:
        return None
    at = Place(symbol("z_end"), symbol("H"), symbol("y"), _WrittenUnits(system))
    words = kind.force(load_of(kind, symbol), at).words
    symbols = {**symbols, "z_end": "D"}
    if _letters(words, symbols) > _LONGEST_FORCE:
        return None
    put_in = with_numbers(words, {**numbers, "z_end": placeholder("z_end_printed")})
    return join(_in_symbols(words, symbols), " = ", put_in)
