"""Packages that were written for one job, edited into another, and recalculated."""

import re

import numpy as np
import pytest

from tests.support import engine
from tests.support.on_screen import OnScreen
from tests.support.packages import (
    cells_named,
    column,
    differences,
    edited,
    error_cells,
    lean_package,
    named,
    opened,
    under,
    warnings_of,
)
from tests.support.sites import every_type, site_of
from xl_surcharge import udfs
from xl_surcharge._core.diagram import resultant
from xl_surcharge._core.job import Job
from xl_surcharge._core.result import result_of
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.searches import force_at
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._workbook.package import build_package

ROWS = 9
# Four corners of an area, or two edges of a ramp, nearly cancel far from it. This is what is left, in psf.
ROUNDING = 1e-10


def random_edit(seed):
    rng = np.random.default_rng(seed)
    units, scale = ("si", 0.3) if seed % 4 == 3 else ("us", 1)
    height = round(rng.uniform(6, 30) * scale, 1)
    loads = every_type(rng, height=height, close=seed % 2 == 1)
    loads = [loads[index] for index in rng.permutation(len(loads))[: ROWS if seed < 5 else 2]]
    for load in loads:
        if load["Method"] == "caltrans" and seed % 3:
            load["Method"] = ""
    rows = sorted(rng.permutation(ROWS)[: len(loads)].tolist())
    wall = [1.0, 0.5, 0.75][seed % 3]
    bottom = None if seed % 3 == 0 else round(height * rng.uniform(0.9, 1.5), 2)
    Hs = None if seed % 2 else round(rng.uniform(10.5, 14) * scale, 1)
    section = 0.0 if seed % 2 else round(rng.uniform(-10, 10), 1)
    site = site_of(loads, height, units, wall, list(RULES)[seed % len(RULES)], Hs, section)
    job = Job(site, step=scale * [1.0, 0.75, 2.0][seed % 3], bottom=bottom)
    inputs = {
        "WallHeight": height,
        "DepthStep": job.step,
        "BottomDepth": bottom,
        "MinimumDepth": Hs,
        "Section": section,
        "Rules": f" {site.rules.word.upper()}",
        "WallStiffness": {1.0: "Rigid", 0.5: "yielding"}.get(wall, wall),
    }
    return job, loads, rows, inputs


CASES = [random_edit(seed) for seed in range(10)]


def starter(units):
    """The blank templates' job, which has every sheet. With a load above the wall it compares such loads."""
    site = site_of(EXAMPLES / f"starter_{units}_loads.csv", 12, units)
    loads = (site.loads[0]._replace(Depth=-1.0), *site.loads[1:])
    return build_package(Job(site._replace(loads=loads), shows_comparison=True))


@pytest.fixture(scope="module")
def recalculated(office):
    written = {units: starter(units) for units in ("us", "si")}
    cleared = {row: {} for row in range(ROWS)}
    edits = [
        (job.site.units.word, {"loads": cleared | dict(zip(rows, loads, strict=True)), **inputs})
        for job, loads, rows, inputs in CASES
    ]
    on_screen = {units: OnScreen(office, content) for units, content in written.items()}
    # The first is saved and read whole, with the working beside its pages.
    whole = office.recalculate([edited(written[units], **edit) for units, edit in edits[:1]])
    return [*whole, *(on_screen[units].after(**edit) for units, edit in edits[1:])]


@pytest.fixture(params=range(len(CASES)))
def case(request, recalculated):
    job, loads, rows, _ = CASES[request.param]
    return job, loads, rows, recalculated[request.param]


def test_no_cell_is_an_error(case):
    assert error_cells(case[-1]) == []


def test_every_pressure_in_the_table_is_the_cores(case):
    job, _, rows, book = case
    result = result_of(job)
    assert column(book, "Depths") == pytest.approx(result.depth, rel=1e-12)
    assert column(book, "DesignPressure") == pytest.approx(result.design, rel=1e-9, abs=ROUNDING)
    assert column(book, "SumOfLoads") == pytest.approx(result.sum, rel=1e-9, abs=ROUNDING)
    table = cells_named(book, "LoadPressures")[: len(result.depth)]
    for row, pressures in zip(rows, result.by_load, strict=True):
        assert [cells[row].value for cells in table] == pytest.approx(pressures, rel=1e-9, abs=ROUNDING)
    marks = [cell.offset(column=1).value == "*" for (cell,) in cells_named(book, "DesignPressure")]
    assert marks[: len(table)] == result.minimum_governs.tolist()


def test_force_and_peak_are_within_a_fifth_of_a_percent(case):
    job, _, _, book = case
    result = result_of(job)
    assert named(book, "Resultant") == pytest.approx(result.force, rel=0.002)
    assert named(book, "ResultantDepth") == pytest.approx(result.force_depth, rel=0.002)
    assert named(book, "PeakPressure") == pytest.approx(result.peak, rel=0.002)
    assert job.site.design(named(book, "PeakDepth")) == pytest.approx(result.peak, rel=0.002)


def test_the_moment_about_the_base_is_of_the_pressure_above_it_wherever_the_diagram_ends(case):
    job, _, _, book = case
    height = job.site.height
    depths = (np.arange(40_000) + 0.5) / 40_000 * height
    moment = np.mean(job.site.design(depths) * (height - depths)) * height
    assert named(book, "BaseMoment") == pytest.approx(moment, rel=0.002)


def test_the_summary_lists_each_loads_force(case):
    job, _, rows, book = case
    listed = {row[0]: row[8] for row in book["Summary"].iter_rows(max_col=10, values_only=True)}
    for row, load in zip(rows, job.site.loads, strict=True):
        alone = job.site._replace(loads=(load,))
        force = resultant(alone, job.last_depth, alone.total).force
        assert listed[row + 1] == pytest.approx(force, rel=0.002, abs=1e-4 * named(book, "Resultant"))


def test_the_summary_says_where_the_minimum_governs(case):
    job, _, _, book = case
    site, depths = job.site, np.linspace(0, job.last_depth, 4001)
    governs = np.broadcast_to(site.rules.shortfall(*site.sums(depths), site.floor(depths)), depths.shape) > 0
    edges = depths[np.minimum(np.flatnonzero(np.diff(np.concatenate([[0], governs, [0]]))), 4000)]
    rows = book["Summary"].iter_rows(max_col=4, values_only=True)
    sentence = next(row[3] for row in rows if row[0] == "The minimum governs")
    assert [float(number) for number in re.findall(r"\d[\d.]*", sentence)] == pytest.approx(
        edges[:6], abs=0.07
    )


def test_table_5_2_sums_the_point_loads_and_wheels(case):
    job, _, _, book = case
    points = job.site._replace(
        loads=tuple(load for load in job.site.loads if load.kind.key in ("point", "hs20"))
    )
    sheet, count = book["Table 5-2"], len(job.depths)
    sums = under(sheet, "Sum", count)
    assert sums == pytest.approx(points.total(job.depths), rel=1e-9)
    headers = [cell.value for row in sheet.iter_rows(max_col=10) for cell in row if "ΣQ·f" in str(cell.value)]
    assert np.sum(
        [np.zeros(count), *(under(sheet, header, count) for header in headers)], axis=0
    ) == pytest.approx(sums)


def test_the_elevation_is_the_sum_at_each_section(case):
    job, _, _, book = case
    rows = list(book["Along the wall"].iter_rows(max_col=14, values_only=True))
    top = next(index for index, row in enumerate(rows) if row[0] == "h \\ Y")
    ys, table = np.array(rows[top][1:], float), np.array(rows[top + 1 : top + 10], float)
    expected = job.site._replace(section=ys).total(table[:, :1])
    assert table[:, 1:] == pytest.approx(expected, rel=1e-9, abs=ROUNDING)


def test_a_worse_section_opposite_a_load_is_warned_of_and_no_other(case):
    job, _, _, book = case
    checked = force_at(job, job.site.section)
    opposite = [force_at(job, load.Y) for load in job.site.loads if load.kind.varies_along_wall]
    found = [
        re.search(r"check Y = (\S+) ", warning) for warning in warnings_of(book) if "not the worst" in warning
    ]
    if max(opposite, default=0) > 1.005 * checked:
        assert found
    for match in found:
        assert force_at(job, float(match[1])) > max(checked, 0.99 * max(opposite))


def test_the_comparison_gives_each_methods_force(case):
    job, _, _, book = case
    units, height, bottom = job.site.units.word, job.site.height, job.last_depth
    shown = {row[0]: row[1:5] for row in book["Comparison"].iter_rows(max_col=5, values_only=True)}
    near = [load.kind.footprint(load, job.site.units).near for load in job.site.loads if load.traffic]
    efp, K, gamma = (named(book, name) for name in ("FluidPressure", "SoilCoefficient", "SoilWeight"))
    rectangles = {
        "LADBS Method A": udfs.LADBS_A_SH(efp, height, min(near, default=0), "cantilever", units),
        "LADBS Method B": udfs.LADBS_B_SH(K, gamma, height, min(near, default=0), "cantilever", units),
    }
    by_rules = {
        "Caltrans": "caltrans",
        "Caltrans alternate": "caltrans-alternate",
        "LADBS Method C": "ladbs-cantilever",
    }
    for place, wall in ((slice(0, 2), 1.0), (slice(2, 4), 0.5)):
        for name, rules in by_rules.items():
            site = job.site._replace(rules=RULES[rules], wall=wall)
            assert shown[name][place] == pytest.approx(resultant(site, bottom), rel=0.002)
        others = site._replace(loads=tuple(load for load in site.loads if not load.traffic))
        for name, pressure in rectangles.items():
            force = resultant(others, bottom, others.total).force + pressure * bottom
            assert shown[name][place][0] == pytest.approx(force, rel=0.002)


def test_the_summary_has_the_command_lines_warnings(case):
    """The sheet names one load for each, where the command line names up to three.

    The warnings of a worse section and of a raised load have tests of their own.
    """
    job, _, _, book = case

    def subjects(warnings):
        kept = (warning for warning in warnings if not re.search("not the worst|SlopeHeight", warning))
        return {re.sub(r"[\d,.]+ (psf|kPa)", "", warning)[-70:] for warning in kept}

    assert subjects(warnings_of(book)) == subjects(result_of(job).warnings)


def test_every_stored_value_is_that_of_both_engines(office):
    rng = np.random.default_rng(5)
    # Each further Depth adds rows to the working, and formulon takes long to load them.
    loads = [
        load | {"Depth": [0, 2, -1][index % 3]} for index, load in enumerate(every_type(rng, close=True))
    ]
    many = site_of([load | {"To": 9} if "To" in load else load for load in loads], 14, wall=0.5)
    one = Job(many._replace(loads=many.loads[4:5]), shows_comparison=True)
    written = [
        build_package(Job(site_of([["Type"]], 3, "si"), is_final=True)),
        lean_package(Job(many, 3, 18, is_final=True, limit=5000), spare_slots=0, grid_rows=40),
        lean_package(one),
    ]
    for content, *books in zip(
        written, office.recalculate(written), engine.recalculate(written), strict=True
    ):
        stored = opened(content)
        assert [differences(stored, book) for book in books] == [[], []]
