"""The shipped templates, opened once for all the jobs that are typed into them."""

import pytest

from tests.workbook.shown import Open, shipped


def _opened(name):
    @pytest.fixture(scope="session")
    def template(office):
        with Open(office, shipped(name)) as book:
            yield book

    return template


us = _opened("calc_package_us.xlsx")
si = _opened("calc_package_si.xlsx")
full_us = _opened("calc_package_full_us.xlsx")
