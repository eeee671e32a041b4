"""What a type is, and the types and values that soils reports need."""

import ast
import json
from pathlib import Path

import numpy as np
import pytest

import xl_surcharge
from tests.support.command import run
from tests.support.sites import site_of
from xl_surcharge import InputError, calculate, udfs
from xl_surcharge._core.loads import LOAD_TYPES, TYPE_WORDS
from xl_surcharge._core.rules import RULES

ROAD = {"Type": "strip", "Q": 300, "L1": 10, "L2": 22, "Traffic": "yes"}
SEISMIC = {"Name": "Seismic", "Type": "earth", "Q": 56, "To": 8}
FLUID_35 = [{"Thickness": 30, "EFP": 35}]
KNOW_THE_WORDS = ("_core/loads/types.py", "_tables/load_words.py")


def test_no_code_goes_by_a_types_word():
    package = Path(xl_surcharge.__file__).parent
    found = []
    for path in package.rglob("*.py"):
        if path.relative_to(package).as_posix().startswith(KNOW_THE_WORDS):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Compare | ast.Match | ast.Dict):
                texts = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
                names = {getattr(part, "attr", getattr(part, "id", "")) for part in ast.walk(node)}
                is_of_a_type = isinstance(node, ast.Compare | ast.Match) and names & {
                    "word",
                    "key",
                    "type_word",
                }
                if texts & (set(TYPE_WORDS) if is_of_a_type else {"hs20", "e80"}):
                    found.append(f"{path.name}:{node.lineno}")
    assert not found


@pytest.mark.parametrize("kind", [kind for kind in LOAD_TYPES if kind.is_truck], ids=str)
def test_a_truck_is_its_six_wheels(kind):
    truck = site_of([{"Type": kind.word, "Method": kind.method, "L1": 3, "Y": 2}], 12)
    wheels = kind.wheels(truck.loads[0], truck.units)
    points = [{"Type": "point", "Method": kind.method, "Q": Q, "L1": x, "Y": y} for _, Q, x, y in wheels]
    assert sorted(wheel.Q for wheel in wheels) == [4000] * 2 + [16000] * 4
    assert truck.total(np.arange(13.0)) == pytest.approx(site_of(points, 12).total(np.arange(13.0)))


def test_a_truck_backed_up_to_the_wall():
    axles = [(16000, 8), (16000, 22), (4000, 36)]
    wheels = [{"Type": "point", "Q": Q, "L1": x, "Y": y} for Q, x in axles for y in (-3, 3)]
    truck = calculate([{"Type": "hs20-perpendicular", "L1": 8}], 10)
    assert truck.design == pytest.approx(calculate(wheels, 10).design)
    assert udfs.TRUCK_SH(8, 10, truck.depth, direction="perpendicular") == pytest.approx(truck.sum)
    assert truck.force == pytest.approx(945, abs=0.5)


@pytest.mark.parametrize("word", dict.fromkeys(kind.word for kind in LOAD_TYPES if kind.is_truck))
def test_every_truck_is_traffic_and_warns_close_to_the_wall(word):
    truck = [{"Type": word, "L1": 2}]
    assert any("m ≤ 0.4" in warning for warning in calculate(truck, 14).warnings)
    assert calculate(truck, 14, rules="caltrans-alternate").force == pytest.approx(1400)


def test_the_minimum_does_not_swallow_a_seismic_increment():
    result = calculate([SEISMIC], 8, soil=FLUID_35)
    assert result.soil["total_force"] == pytest.approx(35 * 8**2 / 2 + 72 * 8 + 56 * 8)
    assert result.sum == pytest.approx(56)
    assert result.minimum_governs.all()


@pytest.mark.parametrize("rules", RULES)
def test_earth_is_added_after_the_rules(rules):
    without, with_earth = (calculate(loads, 8, rules=rules) for loads in ([ROAD], [ROAD, SEISMIC]))
    assert with_earth.design == pytest.approx(without.design + 56)
    assert with_earth.force == pytest.approx(without.force + 56 * 8)
    assert with_earth.peak == pytest.approx(without.peak + 56)


def test_earth_is_added_after_the_rules_by_geo4_too():
    options = {"soil": [{"Thickness": 30, "Gamma": 120, "Phi": 32}], "settings": {"Surcharge": "geo4"}}
    without, with_earth = (calculate(loads, 8, **options).soil for loads in ([ROAD], [ROAD, SEISMIC]))
    assert with_earth["total_force"] == pytest.approx(without["total_force"] + 56 * 8)


def test_earth_is_never_traffic():
    with pytest.raises(InputError, match="Traffic must be no"):
        calculate([SEISMIC | {"Traffic": "yes"}], 8)


def test_the_setback_adds_the_minimum_to_earth_only_where_it_acts():
    deep = {"Type": "earth", "Q": 150, "Depth": 12, "To": 20}
    assert calculate([deep], 20, limit=160).min_setback == 0
    assert calculate([deep | {"Depth": 8}], 20, limit=160).min_setback is None


def test_rows_that_meet_count_once_at_that_depth():
    rows = [(0, 500, 0, 5), (500, 500, 5, 15), (500, 0, 15, 20)]
    trapezoid = [{"Type": "earth", "Q": Q, "Q2": Q2, "Depth": top, "To": end} for Q, Q2, top, end in rows]
    result = calculate(trapezoid, 20, rules="none")
    assert result.design == pytest.approx(np.interp(result.depth, [0, 5, 15, 20], [0, 500, 500, 0]))
    assert result.peak == pytest.approx(500)


def test_multiples_follow_the_height():
    rows = [SEISMIC | {"Q": "7H", "To": "0.5H"}]
    assert udfs.TOTAL_SH(rows, [10, 20], [[5], [10], [10.1]]).tolist() == [[70, 140], [0, 140], [0, 0]]
    assert calculate(rows, 20, rules="none").force == pytest.approx(140 * 10)
    assert site_of(rows, 10)._replace(height=30).loads[0].Q == 210
    with pytest.raises(InputError, match="To must be deeper than Depth, at this height"):
        calculate([rows[0] | {"Depth": 6}], 10)
    with pytest.raises(InputError, match="Q is 7H, but this function takes no wall height"):
        udfs.WEDGE_SH(rows, [{"Thickness": 30, "Gamma": 120, "Phi": 32}], 4)


def test_calc_shows_a_loads_source(tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("Name,Type,Q,To,Source\nSeismic,seismic,7H,H,Soils report p. 12\n")
    assert "Source of Seismic: Soils report p. 12" in run("calc", table, "-H", 8).out
    (load,) = json.loads(run("calc", table, "-H", 8, "--format", "json").out)["loads"]
    assert (load["source"], load["pressure"]) == ("Soils report p. 12", [56] * 9)
