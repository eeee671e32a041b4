"""What a package has room for, and what an edit gets that needs more."""

import itertools

import numpy as np
import pytest

from tests.support.sites import random_load
from tests.workbook.agreement import assert_agrees
from tests.workbook.jobs import LINE, STRIP, typed
from tests.workbook.shown import Open, written
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._workbook.loads.in_words import variants_of
from xl_surcharge._workbook.sheets.working import lines_needed


def longest_job(count):
    """The types whose working is longest, with long sources, every scenario that fits, and many warnings."""
    variants = sorted(variants_of(LOAD_TYPES), key=lambda each: -lines_needed([each], "us", "brief"))
    rng = np.random.default_rng(0)
    loads = []
    for kind, is_compressible in itertools.islice(itertools.chain(variants, [variants[0]] * count), count):
        load = random_load(rng, kind, close=True) | {"Factor": 0.95, "Source": "Lift plan, sheet 4. " * 3}
        loads.append(load | ({"Nu": 0.3 if is_compressible else 0.5} if "Nu" in load else {}))
    loads[0]["Scenario"] = "; ".join(f"Stage {number}" for number in range(9))
    inputs = {"Rules": "ladbs-braced", "MethodAFluidPressure": 45, "WallStiffness": 0.8, "Section": 40}
    return typed(loads, BottomDepth=15, **inputs)


@pytest.mark.parametrize(("name", "count"), [("us", 12), ("full_us", 24)])
def test_the_longest_working_prints_whole_in_a_template(request, name, count):
    book = request.getfixturevalue(name).enter(longest_job(count))
    assert len(book.warnings) >= 6
    assert "no room for the rest" not in book.text()
    assert "Check: the design column of Table 5-3" in book.text()


def test_a_final_package_takes_other_numbers_and_says_how_to_get_another_type(office):
    with Open(office, written(typed([STRIP] * 3, DepthStep=2)).content) as book:
        loads = [STRIP | {"Q": 900, "Factor": 1.3, "Depth": 3}, {}, STRIP | {"Traffic": "yes"}]
        for job in (
            typed(loads, WallHeight=24, DepthStep=2),
            typed(loads, WallHeight=12, BottomDepth=11, Rules="ladbs-braced", WallStiffness=0.5),
        ):
            assert_agrees(book.enter(job), job.job())
            assert "no room for the rest" not in book.text()
        book.enter(typed([STRIP, LINE]))
        assert book["Resultant"] == "#N/A"
        assert "run xl-surcharge calc on this workbook" in book["InputProblem"]


def test_the_spare_rows_of_a_large_job_take_any_type(office):
    with Open(office, written(typed([STRIP] * 30), is_final=False).content) as book:
        job = typed([*[STRIP] * 30, LINE, {"Type": "hs20", "L1": 4, "Y": 70}])
        assert_agrees(book.enter(job), job.job())
        assert (
            "Load 1 (Rail): This row has formulas for one Type" in book.enter(typed([LINE]))["InputProblem"]
        )
