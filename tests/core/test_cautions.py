"""A method used outside its range says so, and an ordinary job has no warning."""

import re

import numpy as np
import pytest

from tests.support.sites import APPENDIX_C_EXAMPLE, TABLE_5_2, TABLE_5_3
from xl_surcharge import calculate, udfs
from xl_surcharge._core.cautions import CAUTIONS, LOAD_CAUTIONS, Facts, elastic_peak
from xl_surcharge._core.loads import LOAD_NUMBERS, LOAD_TYPES, Load
from xl_surcharge._core.units import Units
from xl_surcharge._formulas.expression import Expr, literal

LANE = {"Type": "strip", "Q": 300, "L1": 4, "L2": 16, "Traffic": "yes"}
BARRIER = {"Type": "line", "Q": 400, "L1": 2}
OUTRIGGER = {"Name": "Outrigger", "Type": "point", "Q": 60_000, "L1": 2}
TRACK = {"Type": "e80", "L1": 15}
ALTERNATE, BRACED = {"rules": "caltrans-alternate", "bottom": 28}, {"rules": "ladbs-braced"}
METHOD_A = BRACED | {"efp": 30}


@pytest.mark.parametrize("rules", ["caltrans", "caltrans-alternate", "ladbs-cantilever", "ladbs-braced"])
@pytest.mark.parametrize(
    ("loads", "height"),
    [
        (TABLE_5_2, 10),
        (TABLE_5_3, 16),
        (APPENDIX_C_EXAMPLE, 20),
        ([LANE, BARRIER], 24),
        ([{"Type": "hs20", "L1": 6}], 24),
        ([{"Type": "hs20", "L1": 4}], 12),
        ([TRACK], 15),
        ([LANE | {"Q": "15 kPa", "L1": "4 ft", "L2": "16 ft"}], 15),
    ],
)
def test_an_ordinary_job_has_no_warning(loads, height, rules):
    assert calculate(loads, height, rules=rules, section="worst", bottom=height).warnings == ()


@pytest.mark.parametrize(
    ("load", "settings", "words"),
    [
        (OUTRIGGER, {}, "Outrigger: for m ≤ 0.4 .* ignores the distance .* area"),
        (OUTRIGGER | {"L1": 0}, {}, "m ≤ 0.4 .* unbounded"),
        (OUTRIGGER | {"L1": 9, "Method": "caltrans"}, BRACED, "asks for the elastic solution"),
        (TRACK, {"wall": "yielding", "rules": "none"}, "railroads assume a rigid wall"),
        (LANE, {"wall": "yielding"} | BRACED, "AASHTO 3.11.6.2, which assumes a rigid wall"),
        (LANE, {"wall": 0.9}, "Caltrans gives no reduction"),
        (TRACK | {"Traffic": "yes"}, ALTERNATE, "light equipment only"),
        (OUTRIGGER | {"Traffic": "yes"}, ALTERNATE, "light equipment only"),
        (LANE | {"Q": 600}, ALTERNATE, "light equipment only"),
        (LANE | {"Factor": 1.75}, ALTERNATE, "does not take its Factor"),
        (LANE, {"rules": "caltrans-alternate"}, "must reach the toe"),
        (TRACK | {"Traffic": "yes"}, METHOD_A, "light equipment only"),
        (LANE | {"Factor": 1.75}, METHOD_A, "does not take its Factor"),
        (LANE | {"L1": 21, "L2": 33}, METHOD_A, "farther away than the wall's height"),
        (LANE | {"Factor": 0.3}, {}, "Factor below 1"),
        (LANE | {"Q": 1.8}, {}, "very small"),
        (OUTRIGGER | {"Q": 60, "L1": 9}, {}, "very small"),
        (LANE | {"Depth": 20}, {}, "adds no force"),
        (LANE, {"bottom": 15}, "stop above the base"),
        (OUTRIGGER | {"Method": "elastic", "Nu": 0.3}, {}, "Nu below 0.5"),
    ],
)
def test_each_warning_stands_alone(load, settings, words):
    warnings = calculate([load], 20, section="worst", **settings).warnings
    (warning,) = (warning for warning in warnings if "No agency rules" not in warning)
    assert re.search(words, warning)


@pytest.mark.parametrize(
    "load",
    [OUTRIGGER, OUTRIGGER | {"Factor": 1.3, "Depth": 4}, {"Type": "line", "Q": 3000, "L1": 2}],
)
def test_the_elastic_peak_in_the_warning_is_that_of_the_elastic_method(load):
    (warning,) = calculate([load], 20).warnings
    peak = udfs.TOTAL_SH([load | {"Method": "elastic"}], 20, np.linspace(0, 8, 8001)).max()
    assert f"peaks at {peak:,.0f} psf" in warning


@pytest.mark.parametrize("L1", [2, 3, 5])
def test_the_elastic_peak_of_a_truck_is_told_as_a_lower_bound(L1):
    warnings = " ".join(calculate([{"Type": "hs20", "L1": L1}], 24).warnings)
    (told,) = re.findall(r"peaks at ([\d,]+) psf or more", warnings)
    peak = udfs.TRUCK_SH(L1, 24, np.linspace(0, 8, 801), method="elastic").max()
    assert 0.85 * peak < float(told.replace(",", "")) < peak


@pytest.mark.parametrize("row", [{"Type": "point", "L1": 5}, {"Type": "line", "L1": 5, "Depth": 2}])
def test_a_close_load_is_warned_of_once_its_peak_is_100_psf_short(row):
    h = np.linspace(0, 20, 2001)
    elastic, caltrans = (
        udfs.TOTAL_SH([row | {"Q": 1, "Method": method}], 20, h).max() for method in ("elastic", "caltrans")
    )
    Q = 100 / (elastic - caltrans)
    assert [len(calculate([row | {"Q": Q * share}], 20).warnings) for share in (0.99, 1.01)] == [0, 1]


def test_many_close_loads_give_three_sentences_with_the_worst_first():
    loads = [OUTRIGGER | {"Name": f"Pad {n}", "Q": 20_000 + 1000 * n} for n in range(8)]
    names = [warning.split(":")[0] for warning in calculate(loads, 20).warnings]
    assert names == ["Pad 7", "Pad 6", "Pad 5 (and 5 more)"]


@pytest.mark.parametrize("kind", LOAD_TYPES, ids=repr)
def test_a_sheet_can_write_every_warning_as_a_formula(kind):
    facts = Facts(*map(Expr, Facts._fields))._replace(units=Units(Expr("units")))
    load = Load(kind, traffic=Expr("traffic"), **{name: Expr(name) for name in LOAD_NUMBERS})
    assert all(isinstance(caution.holds(facts), Expr) for caution in CAUTIONS)
    formulas = [literal(caution.holds(load, facts)).text for caution in LOAD_CAUTIONS]
    assert max(map(len, formulas)) < 500
    assert (formulas[0] != "FALSE") == (kind.method == "caltrans")
    assert "L1" in elastic_peak(load, facts).text
