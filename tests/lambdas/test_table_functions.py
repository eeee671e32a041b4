"""The definitions of the functions of a load table, against the core."""

import numpy as np
import pytest

from tests.lambdas.engines import ENGINES, Call, Cell, agrees, calculate
from tests.support.sites import random_load
from xl_surcharge._core.loads import LOAD_NUMBERS, LOAD_TYPES, Strip
from xl_surcharge._core.rules import RULES
from xl_surcharge._functions import FUNCTIONS

HEIGHT = 12.0
NAMES = ("TOTAL_SH", "DESIGN_SH", "SURCHARGE_FORCE", "SURCHARGE_MOMENT")
STRIP = {"Type": "strip", "Q": 300, "L1": 4, "L2": 10}
POINT = {"Type": "point", "Q": 16000, "L1": 5}
GIVEN = {"Type": "pressure", "Q": 100}
EARTH = {"Type": "earth", "Q": 40}
TRUCK = {"Type": "hs20", "L1": 5}


def table(*loads):
    headings = list(dict.fromkeys(name for load in loads for name in load))
    return [headings, *([load.get(name) for name in headings] for load in loads)]


def call(name, loads, **given):
    given = {"loads": loads, "Hwall": HEIGHT, "h": 5} | given
    arguments = [given.get(one) for one in FUNCTIONS[name].names]
    while arguments[-1] is None:
        arguments.pop()
    return Call(name, arguments)


def random_call(rng, name, kinds, rules):
    def maybe(value):
        return [None, Cell(None), value, Cell(value)][rng.integers(4)]

    loads = [random_load(rng, kind, height=HEIGHT, close=rng.random() < 0.25) for kind in kinds]
    for load in loads:
        # So that the sum crosses the rules' floor.
        load["Factor"] *= rng.choice([1, 0.3])
        load["Scenario"] = [None, "North", "south; NORTH", "South"][rng.integers(4)]
        for optional in ("Method", "Traffic", "Factor", "Depth", "Y"):
            if rng.random() < 0.3 and not (optional == "Method" and "Nu" in load):
                load.pop(optional, None)
    rows = table(*loads[:1], {}, *loads[1:])
    order = rng.permutation(len(rows[0]))
    is_ranged = name != "SURCHARGE_FORCE" and rng.random() < 0.5
    return call(
        name,
        [[row[at] for at in order] for row in rows],
        Hwall=[[HEIGHT, 15.5]] if is_ranged else HEIGHT,
        h=[[0], [2], [rng.uniform(0, 20)]] if rng.random() < 0.7 else rng.uniform(0, 20),
        units=maybe(str(rng.choice(["us", " SI"]))),
        wall=maybe([0.8, "yielding"][rng.integers(2)]),
        rules=rules,
        bottom=maybe(rng.uniform(5, 25)),
        Hs=maybe(rng.uniform(10, 14)),
        y=maybe(rng.uniform(-5, 5)),
        scenario=maybe((loads[0]["Scenario"] or " ").split(";")[0]),
    )


def random_calls(name):
    """Every type and all the rules, in tables of three loads."""
    rng = np.random.default_rng(list(name.encode()))
    rounds = 4 if name.endswith("_SH") else 1
    kinds = [LOAD_TYPES[at] for _ in range(rounds) for at in rng.permutation(len(LOAD_TYPES))]
    rules = [None, *RULES] * rounds
    groups = (kinds[at :: len(rules)] for at in range(len(rules)))
    return [random_call(rng, name, each, word) for each, word in zip(groups, rules, strict=True)]


READ = {
    "no loads": table(STRIP)[:1],
    "words in any case": [[" type", "q ", "l1", "L2", "TRAFFIC"], [" Strip ", 300, 4, 10, True]],
    "zeros in unused columns": table(STRIP | {"K": 0, "Y": 0}, POINT | {"L2": 0, "Nu": 0}),
    "width": table({"Type": "strip", "Q": 300, "L1": 4, "Width": 6}, STRIP | {"Width": 2}, POINT),
    "include": table(STRIP | {"Include": "yes"}, POINT | {"Include": "No"}),
    "include left blank": table(STRIP, POINT | {"Include": False}),
    "names and notes": table(STRIP | {"Name": "K-rail in lane 2"}, POINT | {"Notes": "A 16 kip wheel"}),
    "a blank column": [["Type", None, "Q", "K"], ["uniform", None, 250, 0.3]],
    "a blank method": table(POINT, {"Type": "hs20", "L1": 3}, {"Type": "line", "Q": 900, "L1": 2}),
    "the usual tie": table({"Type": "e80", "L1": 9}),
    "given pressures": table(
        GIVEN, GIVEN | {"Depth": 4.99, "To": 5}, GIVEN | {"Depth": -2, "To": 7, "Q2": 0}
    ),
    "earth": table(STRIP, EARTH, EARTH | {"Type": "Seismic", "Traffic": "no"}),
    "multiples of H": table(
        EARTH | {"Q": "7H", "To": "h"}, GIVEN | {"Q2": " 12.5 H", "Depth": ".25H", "To": "0.6H"}
    ),
    "rows that meet": table(EARTH | {"To": 5}, EARTH | {"Q": 90, "Depth": 5}),
    "directions": table(*(TRUCK | {"Direction": word} for word in ("Perpendicular", "parallel", None))),
    "a source": table(STRIP | {"Source": "Sheet S-2"}),
    "a load above the top": table(STRIP | {"Depth": -3}, POINT | {"Depth": -2}),
    "tension": table(POINT | {"Method": "elastic", "Nu": 0.1, "Y": 4}),
    "a strip at the wall face": table(STRIP | {"L1": 0}, STRIP | {"L1": 0, "L2": 0.001, "Depth": 5}),
}
# The add-in reads these. A definition cannot, and must say so.
ONLY_THE_ADD_IN = {
    "a unit in a cell": table(STRIP | {"Q": "0.3 ksf"}),
    "a unit in a heading": table({"Type": "strip", "Q (ksf)": 0.3, "L1": 4, "L2": 10}),
    "a unit on an optional column": table(STRIP | {"Depth (in)": 24}),
    "a row of units": table({"Type": None, "Q": "ksf"}, STRIP),
    "a column of units": table(STRIP | {"Unit": "ksf"}),
    "another name for a column": table(STRIP | {"Load factor": 1.6}),
    "another name for a type": table(STRIP | {"Type": "Strip load"}),
    "a number as text": table(STRIP | {"Factor": "1.6"}),
    "a friction angle that goes unused": table(STRIP | {"Phi": 30}),
    "a fraction of H": table(EARTH | {"To": "2H/3"}),
    "a dash": table(STRIP | {"Factor": "-"}),
    "a title": [["Loads", None, None, None], *table(STRIP)],
}
BAD = {
    "no header": table(STRIP)[1:],
    "one cell": Cell(3),
    "an error for the table": "#N/A",
    "no type": table(STRIP, STRIP | {"Type": None}),
    "an unknown type": table(STRIP, STRIP | {"Type": "s*"}),
    "an unknown method": table(POINT | {"Method": "exact"}),
    "a method that the type lacks": table({"Type": "uniform", "Q": 250, "K": 0.3, "Method": "elastic"}),
    "a missing number": table(STRIP, STRIP | {"L2": None}),
    "a missing column": table({"Type": "strip", "L1": 4, "L2": 10}),
    "a column twice": [["Type", "Q", "K", "K"], ["uniform", 250, 0.3, None]],
    "a misspelled column": table(STRIP | {"Facter": 1.6}),
    "a number under no name": [["Type", "Q", "K", None], ["uniform", 250, 0.3, 2]],
    "edges out of order": table(STRIP | {"L2": 3}),
    "an end above the start": table(GIVEN | {"Depth": 5, "To": 4}),
    "a second pressure with no end": table(GIVEN | {"Q2": 50}),
    "a ramp with one pressure": table(STRIP | {"Type": "ramp"}),
    "a width with no near edge": table({"Type": "horizontal", "Q": 500, "Phi": 30, "Width": 4}),
    "a track over the wall": table({"Type": "e80", "L1": 3}),
    "a load below the base": table(POINT | {"Depth": HEIGHT}),
    "traffic that is neither": table(STRIP | {"Traffic": "maybe"}),
    "include in doubt": table(STRIP | {"Include": "yes"}, POINT),
    "earth as traffic": table(EARTH | {"Traffic": "yes"}),
    "a multiple on a strip": table(STRIP | {"Q": "7H"}),
    "a multiple that ends too high": table(EARTH | {"Depth": 7, "To": "0.5H"}),
    "a word that ends in H": table(EARTH | {"Q": "high"}),
    "a track square to the wall": table({"Type": "e80", "L1": 9, "Direction": "perpendicular"}),
    "a name alone": table(STRIP, {"Name": "Crane"}),
    "a unit in a name": table(POINT | {"Name": "Crane (kips)", "Q": 16}),
    "a unit in a note": table(POINT | {"Notes": "Distances in m"}),
    **{f"{bad} for a number": table(STRIP | {"Factor": bad}) for bad in ("x", True, -1, 2e15, "#N/A")},
    **{
        f"{name} unused": table(STRIP | {name: 0.3})
        for name in LOAD_NUMBERS
        if name not in (*Strip().columns, "Phi")
    },
}
BAD_ARGUMENTS = [
    {"Hwall": 0},
    {"Hwall": Cell(None)},
    {"Hwall": "#N/A"},
    {"units": "metric"},
    {"wall": 0.2},
    {"h": [[1], [-1]]},
    {"rules": "aashto"},
    {"rules": [["none"], ["none"]]},
    {"Hs": 9},
    {"bottom": 0},
    {"y": "left"},
    {"scenario": "East"},
    {"scenario": "Nor"},
    {"scenario": "North;South"},
    {"scenario": "worst"},
    {"scenario": [["North"], ["South"]]},
]


@pytest.fixture(scope="module")
def cases():
    scenarios = table(STRIP | {"Scenario": "North;South"}, POINT | {"Scenario": "-"}, POINT | {"Scenario": 2})
    on_the_face = table(POINT | {"L1": 0, "Method": "elastic"})
    found = {name: random_calls(name) for name in NAMES}
    found["read"] = [
        call("DESIGN_SH", one, rules=word) for one in READ.values() for word in (None, "ladbs-braced")
    ]
    found["read"] += [call("SURCHARGE_FORCE", READ[one], rules="none") for one in ("no loads", "tension")]
    found["read"] += [
        call("SURCHARGE_FORCE", READ[one]) for one in ("a strip at the wall face", "given pressures")
    ]
    found["read"] += [call("TOTAL_SH", scenarios, scenario=one) for one in (None, "south", 2)]
    found["read"] += [
        call(name, READ["multiples of H"], Hwall=[[10, 16]]) for name in ("DESIGN_SH", "SURCHARGE_MOMENT")
    ]
    for names in (
        ("Stage-1", "stage 1; x 2.5"),
        ("Stage 1 & x", "Stage 1"),
        ("Stage 1 & 2", "Stage 1; Stage 1 & 2"),
    ):
        respelled = table(STRIP | {"Scenario": names[0]}, POINT | {"Scenario": names[1]})
        found["read"] += [call("TOTAL_SH", respelled, scenario="Stage1")]
    stages = table(
        STRIP | {"Q": 900, "L1": 1, "L2": 3, "Scenario": "Dig; Strut"},
        STRIP | {"L2": 40, "Scenario": "Store"},
        EARTH | {"To": 5, "Scenario": "strut"},
        EARTH | {"Q": 90, "Depth": 5, "Scenario": "Store; Dig"},
        POINT | {"Q": 2000},
    )
    named = table(STRIP | {"Scenario": "Envelope"}, POINT | {"Scenario": "South"})
    found["read"] += [call(name, stages, scenario="envelope", h=[[1], [5], [9]]) for name in NAMES]
    found["read"] += [
        call("DESIGN_SH", one, scenario=" Envelope") for one in (named, table(STRIP), scenarios)
    ]
    found["only the add-in"] = [call("TOTAL_SH", one) for one in ONLY_THE_ADD_IN.values()]
    found["bad"] = [call("TOTAL_SH", one) for one in BAD.values()]
    for typed in (
        "All",
        "*",
        "North, South",
        "south/north",
        "South & North",
        "North\nSouth",
        "Every stage",
        "Permanent",
    ):
        in_doubt = table(
            STRIP | {"Scenario": typed}, *(POINT | {"Scenario": one} for one in ("North", "South"))
        )
        found["read"] += [call("TOTAL_SH", in_doubt)]
        found["bad"] += [call("TOTAL_SH", in_doubt, scenario=one) for one in ("North", "envelope")]
    found["bad"] += [call(name, BAD["a missing number"]) for name in NAMES]
    found["bad"] += [call(name, on_the_face) for name in NAMES]
    found["bad"] += [call("SURCHARGE_FORCE", scenarios, Hwall=[[10], [12]])]
    for name in NAMES:
        taken = (one for one in BAD_ARGUMENTS if one.keys() <= set(FUNCTIONS[name].names))
        found["bad"] += [call(name, scenarios, **one) for one in taken]
    return found


@pytest.fixture(scope="module", params=ENGINES)
def results(request, cases, tmp_path_factory):
    calls = [call for each in cases.values() for call in each]
    found = calculate(request.param, calls, tmp_path_factory.mktemp("tables"))
    return dict(zip(map(id, calls), found, strict=True))


@pytest.mark.parametrize("group", [*NAMES, "read"])
def test_it_gives_the_cores_result(cases, results, group):
    for one in cases[group]:
        assert not isinstance(one.right, str), one
        assert agrees(results[id(one)], one.right), (one, results[id(one)], one.right)


@pytest.mark.parametrize("group", ["only the add-in", "bad"])
def test_any_other_table_or_a_bad_argument_is_an_error(cases, results, group):
    for one in cases[group]:
        assert isinstance(one.right, str) == (group == "bad"), one
        assert results[id(one)] in ("#VALUE!", "#NUM!", "#N/A"), one
