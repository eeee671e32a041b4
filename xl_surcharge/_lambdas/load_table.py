"""Reading a load table of plain numbers under our own headings. Any other table is an error."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .._core.algebra import Value
from .._core.limits import MAX_LOADS, MAX_NAME_LENGTH
from .._core.loads import LOAD_NUMBERS, LOAD_TYPES, SAME_IF_BLANK, Load, LoadType
from .._core.quantity import Quantity
from .._core.rules import RULES
from .._core.scenario_cells import acts, entry, is_in_doubt, listed
from .._core.scenarios import ENVELOPE
from .._core.text import substitute
from .._core.units import Constant, Units
from .._formulas.expression import Expr, call, join, literal
from .._tables.cells import NO_WORDS, YES_WORDS
from .._tables.load_words import LOAD_COLUMNS
from .._tables.loads import has_width
from .._tables.measures import ONE_WORD_UNITS
from .definition import (
    NUM_ERROR,
    VALUE_ERROR,
    Definition,
    choose,
    constants,
    function,
    is_any,
    let,
    shared,
    switch,
    variable,
    worked_out,
)

# The columns of the table once it is read. A load that does not act has no kind.
FIELDS = ("kind", "part", "is_named", *map(variable, LOAD_NUMBERS), "ends_at")
KIND = Expr("kind")

# The sums that the rules tell apart, and the number in a load's field `part`.
PARTS = {"traffic": 1, "others": 0, "earth": 2}

# A heading that only the add-in can read must be an error here, so these are not taken from its list.
_HEADINGS = (*LOAD_COLUMNS, "Width", "Include", "Direction", "Notes")
_NO_LOAD = constants(["", *[0] * (len(FIELDS) - 1)])


def load_of(kind: LoadType) -> Load:
    """A load whose numbers are variables that are named as in FIELDS."""
    numbers: dict[str, Any] = {name: Expr(variable(name)) for name in (*kind.columns, "traffic")}
    return Load(kind, **numbers)


def is_kind(test: Callable[[LoadType], object]) -> Value:
    keys = [kind.key for kind in LOAD_TYPES if test(kind)]
    return True if len(keys) == len(LOAD_TYPES) else is_any(KIND, keys)


def by_kind(tests: Callable[[LoadType], Iterable[Value]]) -> Expr:
    """Whether the load passes the tests of its kind."""
    of_kinds = {kind.key: list(tests(kind)) for kind in LOAD_TYPES}
    joined = {key: call("AND", *each) if each[1:] else each[0] for key, each in of_kinds.items() if each}
    return choose(KIND, joined, True)


def _entry(name: str) -> Expr:
    return call("entry", name)


def _kind() -> Definition:
    spellings: dict[str, Value] = {}
    for kind in LOAD_TYPES:
        for word in (kind.word, *kind.other_words):
            spellings.setdefault(f"{word}/", kind.key)
        if sum(other.word == kind.word for other in LOAD_TYPES) > 1:
            spellings[f"{kind.word}/{kind.method}"] = kind.key
    typed = join(call("TRIM", Expr("word")), "/", call("TRIM", Expr("method")))
    about = "The kind of load that a Type and a Method name."
    return shared("KIND", about, function(["word", "method"], switch(typed, spellings, VALUE_ERROR)))


def _directed() -> Definition:
    trucks = [kind for kind in LOAD_TYPES if kind.is_truck]
    words = {f"{word}/{kind.direction}": kind.word for kind in trucks for word in (trucks[0].word, kind.word)}
    word, direction = Expr("word"), Expr("direction")
    typed = join(call("TRIM", word), "/", call("TRIM", direction))
    result = call("IF", direction == "", word, switch(typed, words, VALUE_ERROR))
    return shared(
        "DIRECTED", "The Type that a truck's Direction makes of it.", function(["word", "direction"], result)
    )


def _multiple() -> Definition:
    """The number is built from its digits, since VALUE would follow the locale, and take 1/2 for a date."""
    return shared(
        "MULTIPLE",
        "A cell such as 7H or 0.6H, as that many times the wall's height. Any other cell stays as it is.",
        """LAMBDA(given,Hwall,
            IF(RIGHT(TRIM(given),1)<>"H",given,LET(
                times,TRIM(LEFT(TRIM(given),LEN(TRIM(given))-1)),
                rest,REDUCE(times,SEQUENCE(10,1,0),LAMBDA(so_far,d,SUBSTITUTE(so_far,d&"",""))),
                decimals,LEN(times)-IFERROR(FIND(".",times),LEN(times)),
                IF(times="",Hwall,
                    IF(OR(rest={"","."}),VALUE(SUBSTITUTE(times,".",""))/10^decimals*Hwall,#VALUE!)))))""",
    )


def _under_rules() -> Definition:
    options = {}
    for word, rules in RULES.items():
        changed = {kind.key: kind.with_method(rules.blank_method).key for kind in LOAD_TYPES}
        firsts = {kind.word: kind.key for kind in reversed(LOAD_TYPES)}.values()
        if others := {key: new for key, new in changed.items() if key in firsts and new != key}:
            options[word] = switch(KIND, others, KIND)
    about = "The kind that the rules give to a load whose Method is blank."
    return shared("UNDER_RULES", about, function(["kind", "rules"], choose(Expr("rules"), options, KIND)))


def _for_kinds(test: Callable[[LoadType], object], value: Value, otherwise: Value) -> Value:
    return np.where(is_kind(test), value, otherwise)


def _column(name: str, quantity: Quantity, if_blank: Value) -> Expr:
    given = _for_kinds(
        lambda kind: name in kind.takes_multiples,
        call("SH.MULTIPLE", _entry(name), Expr("Hwall")),
        _entry(name),
    )
    return call("SH.COLUMN", given, if_blank, function(["v"], quantity.accepts(Expr("v"))))


def _if_blank(name: str) -> Value:
    default = LOAD_NUMBERS[name].default
    if name == "L2":
        far_edge = Expr(variable("L1")) + _column("Width", LOAD_NUMBERS[name], VALUE_ERROR)
        return _for_kinds(has_width, far_edge, VALUE_ERROR)
    if name in SAME_IF_BLANK:
        return _for_kinds(
            lambda kind: name in kind.may_have, Expr(variable(SAME_IF_BLANK[name])), VALUE_ERROR
        )
    if isinstance(default, Constant):
        return Units(Expr("units")).constant(default)
    return VALUE_ERROR if default is None else default


def _number(name: str) -> Value:
    used = _column(name, LOAD_NUMBERS[name], _if_blank(name))
    unused = call("SH.UNUSED", _entry(name), Load._field_defaults[name])
    return _for_kinds(lambda kind: name in kind.columns, used, unused)


def _numbers() -> Definition:
    numbers = {variable(name): _number(name) for name in LOAD_NUMBERS}
    holds = by_kind(lambda kind: (rule.holds(load_of(kind)) for rule in kind.rules))
    ends = {kind.key: end for kind in LOAD_TYPES if (end := kind.end(load_of(kind))) is not None}
    row = call("IF", holds, call("HSTACK", *map(Expr, numbers), choose(KIND, ends, 0)), NUM_ERROR)
    about = f"A load's numbers, checked for its kind: {', '.join(LOAD_NUMBERS)}, and where its pressure ends."
    return shared(
        "LOAD_NUMBERS", about, function(["entry", "kind", "units", "traffic", "Hwall"], let(numbers, row))
    )


def _yes_or_no() -> Definition:
    word = call("TRIM", Expr("given"))
    yes, no = (is_any(word, [one for one in words if one.isascii()]) for words in (YES_WORDS, NO_WORDS))
    answer = np.where(word == "", Expr("if_blank"), np.where(yes, 1, np.where(no, 0, VALUE_ERROR)))
    return shared("YES", "1 for yes and 0 for no.", function(["given", "if_blank"], answer))


def _remark() -> Definition:
    """A few more are refused than the add-in refuses. Short words are also initials, as in K-rail."""
    units = (*ONE_WORD_UNITS, "ton", "tons", "tonne", "tonnes", "t", "kg", "ksi", "thousands")
    long = [f" {word} " for word in units if len(word) > 1 and word != "in"]
    short = [form.format(word) for word in units if f" {word} " not in long for form in ("({})", " in {} ")]
    return shared(
        "REMARK",
        "0 for a name or a note. One that names a unit for the row's numbers is an error.",
        f"""LAMBDA(given,
            IF(given="",0,LET(
                bare,REDUCE(LOWER(given),SEQUENCE(10,1,0),LAMBDA(so_far,d,SUBSTITUTE(so_far,d&" ",d))),
                words,REDUCE(bare,{constants("()[],;.:=/&-")},LAMBDA(so_far,d,SUBSTITUTE(so_far,d," "))),
                both," "&words&" "&bare,
                found,SUM(IFERROR(FIND({constants([*long, *short, " units "])},both),0)),
                IF(found=0,0,#VALUE!))))""",
    )


def _scenario() -> Definition:
    names = listed(Expr("typed"))
    return shared(
        "SCENARIOS",
        'Names as ";one;two;", or ";" for none. A name is letters, digits and the signs of a keyboard.',
        f"""LAMBDA(given,LET(
            typed,LOWER(TRIM(given)),
            names,{names},
            is_plain,MAP(SEQUENCE(LEN(names)),LAMBDA(i,LET(letter,MID(names,i,1),
                OR(ABS(UNICODE(letter)-79)<48,letter="·",NOT(EXACT(letter,UPPER(letter))))))),
            IF(OR(typed={{"","-","n/a","n.a."}}),";",
                IF(AND(is_plain,
                    names<>";",
                    LEN(typed)<={MAX_NAME_LENGTH},
                    ISERROR(FIND(";worst;",names))),names,#VALUE!))))""",
    )


def _doubt() -> Definition:
    names = ["typed", "names", "asked", "entries"]
    is_chosen = (Expr("asked") != ";") & (Expr("names") != ";")
    return shared(
        "IN_DOUBT",
        'Whether a cell such as "all" or "A & B" may be meant for a scenario that it does not name.',
        function(names, call("IF", is_chosen, worked_out(is_in_doubt, names), False)),
    )


def _load() -> Definition:
    is_traffic = _for_kinds(lambda kind: kind.is_traffic, 1, 0)
    part = _for_kinds(lambda kind: not kind.is_surcharge, PARTS["earth"], Expr("traffic"))
    return shared(
        "LOAD",
        "A row of the table: its kind, which sum it is in, whether it names the scenario, and its numbers.",
        f"""LAMBDA(entry,units,rules,asked,entries,Hwall,LET(
            kind,SH.KIND(SH.DIRECTED(entry("Type"),entry("Direction")),entry("Method")),
            names,SH.SCENARIOS(entry("Scenario")),
            is_named,IF(OR(asked=";",ISERROR(FIND(asked,names))),0,1),
            acting,IF(entry("Method")="",SH.UNDER_RULES(kind,rules),kind),
            traffic,SH.YES(entry("Traffic"),{is_traffic}),
            remarks,SH.REMARK(entry("Name"))+SH.REMARK(entry("Notes"))+SH.REMARK(entry("Source")),
            is_in_doubt,SH.IN_DOUBT(TRIM(entry("Scenario")),names,asked,entries),
            IF(AND(kind<>"",traffic>=0,remarks=0,NOT(is_in_doubt),LEN(entry("Name"))<={MAX_NAME_LENGTH}),
                HSTACK(IF({acts(Expr("names"), Expr("asked"))},acting,""),
                    {part},
                    is_named,
                    SH.LOAD_NUMBERS(entry,kind,units,traffic,Hwall)),
                #VALUE!)))""",
    )


def _each_scenario() -> Definition:
    return shared(
        "EACH_SCENARIO",
        'The table of each scenario in ";one;;two;", side by side. With none, that of every row.',
        """LAMBDA(table_of,names,LET(
            first,IF(names="",";",LEFT(names,FIND(";",names,2))),
            rest,SUBSTITUTE(names,first,""),
            IF(rest="",table_of(first),HSTACK(table_of(first),SH.EACH_SCENARIO(table_of,rest)))))""",
    )


def _loads() -> Definition:
    its_entry = entry(Expr('SH.SCENARIOS(SH.ENTRY(loads,i,column_of("Scenario")))'))
    envelope = literal(listed(ENVELOPE))
    # Each name between semicolons of its own.
    apart = substitute(Expr("entries"), (entry(";"), ""), (";", ";;"), ("<;;", ";"), (";;>", ";"))
    return shared(
        "LOADS",
        "A load table, read and checked: an empty row, then one for each load. Any fault is an error. For an "
        "envelope, every scenario's table stands side by side.",
        f"""LAMBDA(loads,units,rules,scenario,Hwall,
            IF(AND(ROWS(loads)<={MAX_LOADS + 1},ROWS(scenario)*COLUMNS(scenario)=1),LET(
                typed,TRIM(loads),
                headings,TAKE(typed,1),
                is_known,MAP(headings,LAMBDA(one,
                    OR(one={constants(_HEADINGS)})*(SUM(--(headings=one))=1))),
                column_of,LAMBDA(heading,MAX((headings=heading)*SEQUENCE(1,COLUMNS(loads)))),
                included,MAP(SEQUENCE(ROWS(loads)),LAMBDA(i,
                    IF(OR(i=1,SUM(LEN(INDEX(typed,i,0)))=0),-1,
                        SH.YES(SH.ENTRY(loads,i,column_of("Include")),2)))),
                asked,SH.SCENARIOS(CONCAT(scenario)),
                entries,IF(asked=";","",REDUCE("",SEQUENCE(ROWS(loads)),LAMBDA(so_far,i,
                    IF(INDEX(included,i,1)<1,so_far,so_far&{its_entry})))),
                table_of,LAMBDA(chosen,REDUCE({_NO_LOAD},SEQUENCE(ROWS(loads)),LAMBDA(so_far,i,
                    IF(INDEX(included,i,1)<1,so_far,
                        VSTACK(so_far,SH.LOAD(
                            LAMBDA(heading,SH.ENTRY(loads,i,column_of(heading))),
                            units,rules,chosen,entries,Hwall)))))),
                is_envelope,AND(asked={envelope},ISERROR(FIND(asked,entries))),
                table,IF(is_envelope,
                    SH.EACH_SCENARIO(table_of,{apart}),
                    table_of(asked)),
                IF(AND(SUM((typed<>"")*(1-is_known))=0,
                    column_of("Type")>0,
                    SUM(--(included=1))*SUM(--(included=2))=0,
                    SUM(LEN(table))>0,
                    LEN(asked)-LEN(SUBSTITUTE(asked,";",""))<3,
                    OR(asked=";",is_envelope,SUM(INDEX(table,0,3))>0)),table,#VALUE!)),
                #VALUE!))""",
    )


def shared_names() -> list[Definition]:
    return [
        shared(
            "ENTRY",
            'The cell in row i and column j of a table, or "" if it is blank or there is no such column.',
            'LAMBDA(loads,i,j, IF(j=0,"",IF(TRIM(INDEX(loads,i,j))="","",INDEX(loads,i,j))))',
        ),
        shared(
            "COLUMN",
            "A number that the load uses.",
            'LAMBDA(given,if_blank,accepts, IF(given="",if_blank,IF(accepts(SH.CELL(given)),given,#NUM!)))',
        ),
        shared(
            "UNUSED",
            "A column that the load does not use must be blank or 0.",
            'LAMBDA(given,usual, IF(OR(given="",given=0),usual,#VALUE!))',
        ),
        _kind(),
        _directed(),
        _multiple(),
        _under_rules(),
        _numbers(),
        _yes_or_no(),
        _remark(),
        _scenario(),
        _doubt(),
        _load(),
        _each_scenario(),
        _loads(),
    ]
