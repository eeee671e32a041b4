"""Every definition, made from the functions' declarations."""

from collections.abc import Callable, Iterable
from functools import cache

from .._core import caltrans
from .._core.algebra import Value
from .._formulas.expression import Expr, call
from .._functions import FUNCTIONS, WorksheetFunction
from . import arguments, diagram, load_table
from .arguments import on_each_case
from .definition import COMMENT_LENGTH, MARK, Definition, function, let

_TABLE = Expr("table")
_FORCE = Expr("INDEX(found,1,1)")
_MOMENT = Expr("INDEX(found,1,2)")

Given = dict[str, Value]


def _total(given: Given) -> Value:
    place = (given["Hwall"], given["h"], given["units"].word, given["wall"], given["y"])
    total = call("SUM", *(call("SH.SUM", Expr("each"), part, *place) for part in load_table.PARTS.values()))
    return call("SUM", call("SH.GREATEST", _TABLE, function(["each"], total)))


def _design(given: Given) -> Value:
    wall = (given["units"].word, given["wall"], given["rules"], given["Hs"], given["y"])
    return call("SUM", call("SH.DESIGN", _TABLE, given["Hwall"], given["h"], *wall))


def _from_resultant(given: Given, bottom: Value, Hs: Value, y: Value, result: Value) -> Expr:
    wall = (given["Hwall"], given["units"].word, given["wall"], given["rules"])
    return let({"found": call("SH.RESULTANT", _TABLE, *wall, bottom, Hs, y)}, result)


def _force(given: Given) -> Value:
    bottom = call("IF", given["bottom"] == 0, given["Hwall"], given["bottom"])
    row = call("HSTACK", _FORCE, call("IF", _FORCE == 0, 0, _MOMENT / _FORCE))
    return _from_resultant(given, bottom, given["Hs"], given["y"], row)


def _moment(given: Given) -> Value:
    Hs = given["units"].constant(caltrans.MINIMUM_DEPTH)
    return _from_resultant(given, given["Hwall"], Hs, 0, given["Hwall"] * _FORCE - _MOMENT)


_OF_A_TABLE: dict[str, Callable[[Given], Value]] = {
    "TOTAL_SH": _total,
    "DESIGN_SH": _design,
    "SURCHARGE_FORCE": _force,
    "SURCHARGE_MOMENT": _moment,
}


def _formula(declared: WorksheetFunction) -> Expr:
    if declared.is_plain:
        return on_each_case(declared, lambda given: declared.equation(**given), {})
    rules = Expr("rules_word") if "rules" in declared.names else "none"
    Hwall = Expr("Hwall")
    tallest = Expr("tallest")
    first_reading = Expr("for_tallest")

    def table_for(height: Expr) -> Expr:
        return call("SH.LOADS", Expr("loads"), Expr("units_word"), rules, Expr("TRIM(scenario)"), height)

    def result(given: Given) -> Expr:
        # A table may hold multiples of H, so it is read again for each other height.
        table = call("IF", Hwall == tallest, first_reading, table_for(Hwall))
        return let({_TABLE.text: table}, _OF_A_TABLE[declared.name](given))

    bindings = {tallest.text: call("MAX", Hwall), first_reading.text: table_for(tallest)}
    return on_each_case(declared, result, bindings, [call("SUM", call("LEN", first_reading))])


def _about(declared: WorksheetFunction) -> str:
    """With as much of the summary as fits."""
    sentences = declared.summary.replace("\n", " ").removesuffix(".").split(". ")
    texts = (
        ". ".join([declared.signature, *sentences[:count], declared.source]) + "."
        for count in range(len(sentences), -1, -1)
    )
    return next(text for text in texts if len(f"{text} {MARK}") <= COMMENT_LENGTH)


@cache
def definitions() -> dict[str, Definition]:
    """The functions first, and then the names that they share."""
    defined = (one for one in FUNCTIONS.values() if one.is_plain or one.name in _OF_A_TABLE)
    found = [Definition(one.name, _formula(one).text, _about(one)) for one in defined]
    found += [*arguments.SHARED_NAMES, *load_table.shared_names(), *diagram.shared_names()]
    return {one.name: one for one in found}


def needed_by(names: Iterable[str]) -> list[Definition]:
    """Those of the names that have a definition, with all that these use."""
    every = definitions()
    found: set[str] = set()
    waiting = set(names) & every.keys()
    while waiting:
        found |= waiting
        waiting = {used for name in waiting for used in every[name].uses} - found
    return [every[name] for name in sorted(found)]
