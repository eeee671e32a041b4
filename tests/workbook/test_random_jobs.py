"""Seeded random jobs, typed into the templates and written as final packages."""

import re

import numpy as np
import pytest

from tests.support import engine
from tests.support.packages import differences, opened
from tests.workbook.agreement import as_shown, assert_agrees, caution_differences
from tests.workbook.jobs import random_job
from tests.workbook.shown import written
from xl_surcharge import udfs
from xl_surcharge._core.diagram import resultant
from xl_surcharge._core.result import table_of
from xl_surcharge._core.rules import RULES


def units_of(seed):
    return "si" if seed % 3 == 2 else "us"


@pytest.fixture(scope="module", params=range(10))
def case(request, us, si):
    """An open template, and the job that it shows."""
    seed = request.param
    job = random_job(seed, 12 if seed < 5 else 3, units_of(seed))
    book = (us if job.units == "us" else si).enter(job)
    return book, job.job(), as_shown(book, job.job()).acting


def test_the_results_are_the_cores_and_no_page_has_an_error(case):
    book, asked, _ = case
    assert_agrees(book, asked)
    assert not re.search("#[A-Z]|Err:|no room for the rest", book.text())


def test_the_warnings_are_those_of_calc(case):
    """A template does not work a raised load out a second time, and so warns of every one."""
    book, asked, _ = case
    differing = caution_differences(book, asked)
    assert all("check that too" in subject and subject in book["Warnings"] for subject in differing), (
        differing
    )


def test_the_printed_table_has_the_loads_that_act_and_marks_where_the_minimum_governs(case):
    book, _, job = case
    table = table_of(job.site, job.depths)
    rows = [row for row in book.page("Table 5-3") if isinstance(row[0], float)]
    assert [row[-1] == "*" for row in rows] == table.minimum_governs.tolist()
    numbers = np.array([[cell for cell in row if cell != "*"] for row in rows]).T
    assert numbers == pytest.approx(np.array([job.depths, *table.by_load, table.sum, table.design]), abs=1e-6)


def test_the_summary_lists_each_loads_force_and_where_the_minimum_governs(case):
    book, _, job = case
    site = job.site
    rows = book.page("Summary")
    rows = rows[next(index for index, row in enumerate(rows) if "Type and place" in row) + 1 :]
    forces = [row[-1] for row in rows if isinstance(row[-1], float)]
    alone = (site._replace(loads=(load,)) for load in site.loads)
    expected = [resultant(each, job.last_depth, each.total).force for each in alone]
    assert forces[: len(expected)] == pytest.approx(expected, rel=0.002, abs=1e-4 * book["Resultant"])
    assert sum(forces[:-1]) == pytest.approx(forces[-1], rel=1e-5)

    depths = np.linspace(0, job.last_depth, 4001)
    governs = depths[table_of(site, depths).minimum_governs]
    if said := re.search(r"minimum, between (\S+) and (\S+)", book.text("Summary")):
        assert [float(depth) for depth in said.groups()] == pytest.approx(governs[[0, -1]], abs=0.07)
    else:
        assert len(governs) < 10


def test_the_comparison_gives_each_methods_force(case):
    book, _, job = case
    units, height, bottom = job.site.units.word, job.site.height, job.last_depth
    shown = {row[0]: row[1:5] for row in book.page("Comparison")}
    support = "braced" if "braced" in book["Rules"] else "cantilever"
    by_rules = {
        "Caltrans": "caltrans",
        "Caltrans alternate": "caltrans-alternate",
        "LADBS Method C": f"ladbs-{support}",
    }
    near = [load.kind.footprint(load, job.site.units).near for load in job.site.loads if load.traffic]
    for place, wall in ((slice(0, 2), 1.0), (slice(2, 4), 0.5)):
        for name, rules in by_rules.items():
            site = job.site._replace(rules=RULES[rules], wall=wall)
            assert shown[name][place] == pytest.approx(resultant(site, bottom), rel=0.002)
        if job.efp:
            others = site._replace(loads=tuple(load for load in site.loads if not load.traffic))
            rectangle = udfs.LADBS_A_SH(job.efp, height, min(near, default=0), support, units)
            force = resultant(others, bottom, others.total).force + rectangle * bottom
            assert shown["LADBS Method A"][place][0] == pytest.approx(force, rel=0.002)


@pytest.mark.parametrize("seed", range(100, 117))
def test_a_final_package_holds_the_cores_results_and_warnings(seed):
    job = random_job(seed, 1 + seed % 3, units_of(seed))
    book = written(job)
    assert_agrees(book, job.job())
    assert not caution_differences(book, job.job())


@pytest.mark.parametrize(
    ("job", "choices"),
    [(random_job(0, 17), {"limit": 9000.0}), (random_job(3, 1, "si"), {"is_final": False})],
    ids=["every type", "live"],
)
def test_every_stored_value_is_that_of_libreoffice(office, job, choices):
    content = written(job, shows_comparison=True, **choices).content
    assert differences(opened(content), office.recalculate([content])[0]) == []


@pytest.mark.parametrize("job", [random_job(5, 1), random_job(13, 1, "si")], ids=["us", "si"])
def test_every_stored_value_is_that_of_formulon(job):
    """That includes the peak's depth, which a parabola through close depths would leave to rounding."""
    content = written(job).content
    assert differences(opened(content), engine.recalculate([content])[0]) == []
