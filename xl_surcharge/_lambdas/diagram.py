"""The pressure diagram of a table that has been read, and its resultant."""

import re
from typing import Any

import numpy as np

from .._core.algebra import Value, at_most
from .._core.integration import lobatto_points
from .._core.loads import LOAD_TYPES, Load, LoadType, Place, contribution
from .._core.rules import RULES
from .._core.site import ABOVE_BASE, OFF_THE_FACE, depth_below
from .._core.units import Units
from .._formulas.expression import Expr, call, literal
from .definition import (
    NUM_ERROR,
    Definition,
    LambdaUnits,
    choose,
    constants,
    function,
    let,
    shared,
    variable,
    worked_out,
)
from .load_table import FIELDS, KIND, PARTS, by_kind, is_kind, load_of

# Of the force. The core's own is 1e-10.
_TOLERANCE = 1e-12
_MOST_HALVINGS = 40
# Only rounding noise keeps more panels than this from settling.
_MOST_PANELS = 2_000
_EVEN_PARTS = 8
# Below each load's level, panels start this many times shorter than the next, down to 1e-9 of the depth.
_RATIO = 8
_GRADED_PARTS = 10


def _row(result: Value) -> Expr:
    """With a variable for each field of row i of the table that the result uses."""
    used = re.findall(r"\w+", literal(result).text)
    fields = {name: f"INDEX(table,i,{at})" for at, name in enumerate(FIELDS, 1) if name in used}
    return let({name: Expr(text) for name, text in fields.items()}, result)


def _column(name: str) -> str:
    return f"INDEX(table,0,{FIELDS.index(name) + 1})"


def _equation(kind: LoadType) -> tuple[Definition, Expr]:
    """A kind's own definition, and the call of it."""
    columns = [name for name in kind.columns if name not in ("Y", "Factor")]
    names = [*map(variable, columns), "z", "height", "along", "units", "follows_on"]

    def pressure(*values: Expr) -> Value:
        *numbers, z, height, along, units, follows_on = values
        given: dict[str, Any] = dict(zip(columns, numbers, strict=True))
        return kind.pressure(
            Load(kind, follows_on=follows_on, **given), Place(z, height, along, LambdaUnits(units))
        )

    result = worked_out(pressure, names)
    used = [name for name in names if name in re.findall(r"\w+", result.text)]
    about = f"The pressure of type {kind.key} on a rigid wall, at z below the load. {kind.clause}."
    definition = shared(f"OF_{re.sub('[ -]', '_', kind.key.upper())}", about, function(used, result))
    return definition, call(definition.name, *map(Expr, used))


def _sum(calls: dict[str, Expr]) -> Definition:
    level = Expr("Depth")
    z = Expr("z")
    Hwall = Expr("Hwall")
    added = contribution(choose(KIND, calls), Expr("Factor"), Expr("share"))
    at_depth = let({"z": depth_below(level, Expr("one"))}, np.where(z < 0, 0, added))
    stands = by_kind(
        lambda kind: [
            *([ABOVE_BASE.holds(load_of(kind), Hwall)] if kind.needs_height else []),
            *([OFF_THE_FACE.holds(load_of(kind))] if kind.is_singular else []),
        ]
    )
    end = Expr("its_end")
    is_met = call("AND", Expr("other") != "", end > 0, at_most(np.abs(end - level), 0))
    meets = call(
        "MAP",
        Expr(_column("kind")),
        Expr(_column("To")),
        function(["other", end.text], call("IF", is_met, 1, 0)),
    )
    place = {
        "height": Hwall - level,
        "along": Expr("Y") - Expr("section"),
        "share": call("IF", is_kind(lambda kind: kind.is_elastic), Expr("wall"), 1),
        "follows_on": call("IF", is_kind(lambda kind: "To" in kind.columns), call("SUM", meets) > 0, False),
    }
    pressures = call("IF", stands, call("MAP", Expr("h"), function(["one"], at_depth)), NUM_ERROR)
    counts = (KIND != "") & (Expr("part") == Expr("wanted"))
    step = _row(Expr("so_far") + call("IF", counts, let(place, pressures), 0))
    return shared(
        "SUM",
        "The sum at depths h of traffic (1), other surcharges (0) or earth rows (2). Tension adds nothing.",
        f"""LAMBDA(table,wanted,Hwall,h,units,wall,section,
            REDUCE(0*h,SEQUENCE(ROWS(table)),LAMBDA(so_far,i,{step})))""",
    )


def _design() -> Definition:
    traffic = Expr("of_traffic")
    others = Expr("of_others")
    h = Expr("one")
    designs = {
        word: rules.design(traffic + others, traffic, rules.floor_at(h, Expr("Hs"), Units(Expr("units"))))
        for word, rules in RULES.items()
    }
    sums = ",".join(f"SH.SUM(table,{part},Hwall,h,units,wall,section)" for part in PARTS.values())
    names = ",".join(f"of_{name}" for name in PARTS)
    return shared(
        "DESIGN",
        "The design pressure at depths h: the surcharges' sum under the agency's rules, plus earth rows.",
        f"""LAMBDA(tables,Hwall,h,units,wall,rules,Hs,section,
            SH.GREATEST(tables,LAMBDA(table,MAP(h,{sums},
                LAMBDA(one,{names},{choose(Expr("rules"), designs) + Expr("of_earth")})))))""",
    )


def _greatest() -> Definition:
    return shared(
        "GREATEST",
        "At each depth, the greatest pressure of the tables that stand side by side.",
        f"""LAMBDA(tables,pressure_of,
            IF(COLUMNS(tables)={len(FIELDS)},pressure_of(tables),
                MAP(pressure_of(tables),SH.GREATEST(DROP(tables,0,{len(FIELDS)}),pressure_of),
                    LAMBDA(one,other,MAX(one,other)))))""",
    )


def _panels() -> Definition:
    nodes, weights = (values.round(15) for values in lobatto_points())
    return shared(
        "PANELS",
        "Two columns: each panel's force and its moment about the top, by Lobatto's rule of seven points.",
        f"""LAMBDA(pressure,top,width,LET(
            h,top+width*{constants(nodes)},
            weights,TOCOL({constants(weights)}),
            forces,width*pressure(h),
            HSTACK(MMULT(forces,weights),MMULT(forces*h,weights))))""",
    )


def _integral() -> Definition:
    return shared(
        "INTEGRAL",
        "The panels' force and moment. Each panel is halved until that no longer changes its force.",
        f"""LAMBDA(pressure,top,width,estimate,allowed,halvings,LET(
            half,width/2,
            above,SH.PANELS(pressure,top,half),
            below,SH.PANELS(pressure,top+half,half),
            both,above+below,
            changes,1*(ABS(INDEX(both-estimate,0,1))>allowed),
            is_open,changes*AND(halvings<{_MOST_HALVINGS},SUM(changes)<{_MOST_PANELS}),
            settled,both*(1-is_open),
            found,HSTACK(SUM(INDEX(settled,0,1)),SUM(INDEX(settled,0,2))),
            open_of,LAMBDA(one,two,FILTER(VSTACK(one,two),VSTACK(is_open,is_open)=1)),
            IF(SUM(is_open)=0,found,
                found+SH.INTEGRAL(pressure,open_of(top,top+half),open_of(half,half),
                    open_of(above,below),allowed,halvings+1))))""",
    )


def _resultant() -> Definition:
    return shared(
        "RESULTANT",
        "The design force down to bottom, and its moment about the top. Panels end at each step.",
        f"""LAMBDA(table,Hwall,units,wall,rules,bottom,Hs,section,LET(
            levels,UNIQUE({_column("Depth")}),
            depths,VSTACK(bottom*SEQUENCE({_EVEN_PARTS + 1},1,0)/{_EVEN_PARTS},Hs,levels,{_column("ends_at")},
                TOCOL(levels+bottom/{_RATIO}^SEQUENCE(1,{_GRADED_PARTS}))),
            edges,SORT(UNIQUE(FILTER(depths,(depths>=0)*(depths<=bottom)=1))),
            top,DROP(edges,-1),
            width,DROP(edges,1)-top,
            pressure,LAMBDA(h,SH.DESIGN(table,Hwall,h,units,wall,rules,Hs,section)),
            estimate,SH.PANELS(pressure,top,width),
            allowed,{literal(_TOLERANCE)}*SUM(INDEX(estimate,0,1)),
            SH.INTEGRAL(pressure,top,width,estimate,allowed,1)))""",
    )


def shared_names() -> list[Definition]:
    equations = {kind.key: _equation(kind) for kind in LOAD_TYPES}
    return [
        *(definition for definition, _ in equations.values()),
        _sum({key: called for key, (_, called) in equations.items()}),
        _greatest(),
        _design(),
        _panels(),
        _integral(),
        _resultant(),
    ]
