"""How long and how many the formulas are, and what an edit gets that needs more room than there is."""

import re

import numpy as np
import pytest

from tests.support.on_screen import OnScreen
from tests.support.packages import formulas_of, named
from tests.support.sites import TABLE_5_3, every_type, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._core.result import result_of
from xl_surcharge._files.package import unpack
from xl_surcharge._formulas.expression import Expr
from xl_surcharge._formulas.steps import Step
from xl_surcharge._workbook.loads.by_type import LONG, Shelf, length
from xl_surcharge._workbook.package import build_package

STRIP = {"Type": "strip", "Q": 100, "L1": 4, "L2": 10}
LINE = {"Type": "line", "Q": 400, "L1": 8}


def every_sheet(**choices):
    loads = every_type(np.random.default_rng(1))
    return formulas_of(build_package(Job(site_of(loads, 14), shows_comparison=True, limit=9000, **choices)))


@pytest.mark.parametrize("uses_addin", [False, True])
def test_a_final_package_has_short_plain_formulas(uses_addin):
    found = every_sheet(is_final=True, uses_addin=uses_addin)
    assert not [formula for formula in found if formula.is_array]
    assert not [formula for formula in found if len(formula.text) > 400 and formula.sheet != "Along the wall"]


def test_no_formula_is_over_2000_characters():
    assert max(len(formula.text) for formula in every_sheet()) <= 2000


def test_more_types_add_cells_and_make_no_formula_longer():
    shelf, step = Shelf("cell", LONG), Step("σ", Expr("+".join(["{Q}*{L1}"] * 20)))
    kinds = [type(kind)() for kind in LOAD_TYPES * 20]
    result = shelf.result(dict.fromkeys(kinds[:30], step), 0)
    for kind in kinds[30:]:
        shelf.place(kind, Step("σ", Expr(f"{step.formula}+{id(kind)}")))
    assert max(length(cell.formula) for cell in shelf.cells().values()) <= LONG
    assert length(result) <= LONG


def test_the_final_table_5_3_example_takes_at_most_1500_formulas():
    assert len(formulas_of(build_package(Job(site_of(TABLE_5_3, 16), step=2, is_final=True)))) <= 1500


def test_a_final_package_stays_live_and_says_how_to_get_more_room(office):
    content = build_package(Job(site_of(TABLE_5_3, 16), step=2, is_final=True))
    loads = [STRIP | {"Q": 900, "Factor": 1.3, "Depth": 3}, {}, STRIP | {"Traffic": "yes"}]
    changes = {"WallHeight": 12, "Rules": "ladbs-braced", "WallStiffness": 0.5}
    on_screen = OnScreen(office, content)
    live = on_screen.after(dict(enumerate(loads)), **changes)
    refused = [on_screen.after({1: LINE}), on_screen.after(WallHeight=17)]
    job = Job(site_of([loads[0], loads[2]], 12, wall=0.5, rules="ladbs-braced"))
    assert named(live, "Resultant") == pytest.approx(result_of(job).force, rel=0.002)
    for book in refused:
        assert named(book, "Resultant") == "#N/A"
        assert "run xl-surcharge calc on this workbook" in named(book, "InputProblem")


def test_twelve_rows_of_a_large_job_may_change_type_and_the_next_is_refused(office):
    content = build_package(Job(site_of([STRIP] * 14, 16)))
    on_screen = OnScreen(office, content)
    twelve = on_screen.after(dict.fromkeys(range(2, 14), LINE))
    thirteen = on_screen.after(dict.fromkeys(range(2, 15), LINE))
    job = Job(site_of([STRIP] * 2 + [LINE] * 12, 16))
    assert named(twelve, "Resultant") == pytest.approx(result_of(job).force, rel=0.002)
    assert named(thirteen, "Resultant") == "#N/A"
    assert "Load 15 (line): This package has no room" in named(thirteen, "InputProblem")


def test_a_live_table_prints_at_least_24_depths_whatever_it_was_written_with():
    """From 24 on, the note above it says how deep it runs, so that a reader can tell if some are cut off."""
    workbook = unpack(build_package(Job(site_of([STRIP], 4), step=2)))["xl/workbook.xml"].decode()
    first = re.search(r'name="Depths">[^<]*\$A\$(\d+):', workbook)[1]
    last = re.search(r"Print_Area[^>]*>'Table 5-3'!\$A\$1:\$\w+\$(\d+)", workbook)[1]
    assert int(last) - int(first) + 1 >= 24
