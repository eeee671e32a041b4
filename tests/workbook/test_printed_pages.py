"""The pages as LibreOffice prints them, measured in the PDF."""

import re
import subprocess
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.support.command import run
from tests.support.office import require_program
from tests.support.sites import DATA
from tests.workbook.jobs import STRIP, TEN_LOADS, typed
from tests.workbook.shown import Open, written

PROJECT = "Main Street"
FIVE = "five_loads.csv -H 18 --section worst --spacing 7"
TWO_STAGES = "two_stages_si.csv -H 4.5 --units si --scenario worst --section worst"
# Each job, as the words of `calc` or as it is typed into the template, and the most pages that it may take.
JOBS = {
    "Table 5-3": ("table_5_3_loads.csv -H 16 --step 2", 4),
    "five loads": (FIVE, 7),
    "five loads and soil": (f"{FIVE} --soil two_layers.csv --water-behind 9", 10),
    "two stages": (f"{TWO_STAGES} --soil two_layers_si.csv --water-behind 2.5", 11),
    "one strip, typed": (typed([STRIP]), 8),
    "ten loads, typed": (TEN_LOADS, 8),
}
# pdftohtml gives whole pixels, so it is asked for ten to a point.
ZOOM = 10
each_job = pytest.mark.parametrize("name", JOBS)


class Page(NamedTuple):
    """`texts` are runs of text with their size in points. `used` is how far down its content reaches."""

    texts: list
    is_portrait: bool
    used: float

    def has(self, pattern):
        return any(re.search(pattern, text) for text, _ in self.texts)


def output_of(program, *arguments):
    return subprocess.run([require_program(program), *arguments], capture_output=True, check=True).stdout


def pages_in(pdf):
    root = ElementTree.fromstring(output_of("pdftohtml", "-xml", "-stdout", "-i", "-zoom", str(ZOOM), pdf))
    paper = float(re.search(rb"Page size: *(\S+)", output_of("pdfinfo", pdf))[1])
    scale = float(root.find("page").get("width")) / paper
    sizes = {font.get("id"): float(font.get("size")) / scale for font in root.iter("fontspec")}
    pictures = output_of("pdftoppm", "-gray", "-scale-to-x", "100", "-scale-to-y", "100", pdf)
    pictures = np.frombuffer(pictures, np.uint8).reshape(len(root.findall("page")), -1)[:, -100 * 100 :]
    pages = []
    for page, picture in zip(root.iter("page"), pictures, strict=True):
        texts = [("".join(text.itertext()).strip(), sizes[text.get("font")]) for text in page.iter("text")]
        above_footer = picture.reshape(100, 100)[:93]
        used = np.flatnonzero((above_footer < 240).any(axis=1)).max(initial=0) / len(above_footer)
        is_portrait = float(page.get("height")) > float(page.get("width"))
        pages.append(Page([each for each in texts if each[0]], is_portrait, used))
    return pages


@pytest.fixture(scope="module")
def pages(office, us, tmp_path_factory):
    @cache
    def of_job(name):
        job, _ = JOBS[name]
        if not isinstance(job, str):
            return pages_in(us.enter(job, {us.place_of("Project"): PROJECT}).saved("pdf"))
        path = tmp_path_factory.mktemp("pages") / "calc.xlsx"
        words = (DATA / word if word.endswith(".csv") else word for word in job.split())
        assert run("calc", *words, "--final", "-o", path).status == 0
        with Open(office, path.read_bytes()) as book:
            book.type(Project=PROJECT)
            return pages_in(book.saved("pdf"))

    return of_job


@each_job
def test_it_takes_few_pages_all_in_portrait(pages, name):
    assert len(pages(name)) <= JOBS[name][1]
    assert all(page.is_portrait for page in pages(name))


@each_job
def test_type_is_9_points_or_in_drawings_and_notes_8_and_none_is_shrunk(pages, name):
    texts = [each for page in pages(name) for each in page.texts]
    assert [(text, size) for text, size in texts if size < 8.9 and abs(size - 8) > 0.1] == []
    for page in pages(name):
        if page.has("^Inputs and warnings$"):
            assert sum(size < 8.9 for _, size in page.texts) <= 4


@each_job
def test_no_page_is_nearly_empty(pages, name):
    assert min(page.used for page in pages(name)) > 0.25, [round(page.used, 2) for page in pages(name)]


@each_job
def test_every_page_names_the_project_and_none_shows_an_error(pages, name):
    assert all(page.has(PROJECT) for page in pages(name))
    assert not any(page.has("###|#[A-Z]|Err:|no room for") for page in pages(name))


@pytest.mark.parametrize(
    ("job", "count"),
    [(typed([STRIP], DepthStep=0.2), 2), (typed([STRIP] * 14, WallHeight=30), 2)],
    ids=["long", "wide"],
)
def test_a_long_or_wide_table_continues_with_its_header(office, job, count):
    (pdf,) = office.convert([written(job, entries={"Project": PROJECT}).content], "pdf")
    found = pages_in(pdf)
    tables = [page for page in found if page.has("^Table 5-3")]
    assert len(tables) >= count
    assert all(page.has("Depth") and page.has("Load") for page in tables)
    assert all(page.has(PROJECT) for page in found)
