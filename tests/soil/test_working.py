"""The soil's printed working: each line is right as arithmetic, and only a job's own steps are there."""

import re

import pytest
from pytest import approx  # noqa: PT013

from tests.soil.packages import formulas, named_values, printed_lines
from tests.soil.printed import calculate, sums
from tests.soil.random_jobs import random_job
from tests.soil.test_sheet import JOBS, assert_is_the_cores
from xl_surcharge._workbook.package import build_package

# Between them these take the steps of every state and method, and of slopes, water, heels and factors.
SEEDS = (3, 5, 6, 8, 9, 13, 17, 18, 20, 21, 26, 37, 38)


def rounding_in(arithmetic):
    """How far the result moves if each number is off by half of its last digit. 3347.0 is printed as 3347."""
    exact, moved = calculate(arithmetic), 0.0
    for number in re.finditer(r"\d+\.(\d+)|\d{3,}", arithmetic):
        nudged = float(number[0]) - 0.5 * 10.0 ** -len(number[1] or "0")
        moved += abs(
            calculate(f"{arithmetic[: number.start()]}{nudged:.9f}{arithmetic[number.end() :]}") - exact
        )
    return moved


@pytest.mark.parametrize("seed", SEEDS)
def test_each_line_comes_out_on_a_calculator(seed):
    job = random_job(seed)
    content = build_package(job)
    assert_is_the_cores(named_values(content), job)
    assert max(len(text) for text in formulas(content)) <= 2000
    lines = printed_lines(content)
    assert not [text for text in lines if "room" in text]
    found = list(sums(lines))
    assert len(found) > 5
    for symbol, arithmetic, result in found:
        last_digit = 10.0 ** -len(result.partition(".")[2])
        allowed = rounding_in(arithmetic) + min(last_digit, 0.1) * 0.51
        assert calculate(arithmetic) == approx(float(result), abs=allowed), symbol


def test_a_plain_job_prints_no_step_of_a_slope_a_heel_or_another_state():
    symbols = {symbol for symbol, _, _ in sums(printed_lines(build_package(JOBS["final"])))}
    of_layers = {"θ", "r", "K", "Kc"}
    of_corners = {"ub", "σv", "σz", "σ", "σmin", "Earth", "Vertical", "Water"}
    assert symbols == of_layers | of_corners | {"P", "M", "Mbase"}
