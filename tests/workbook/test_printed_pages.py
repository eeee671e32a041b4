"""The pages as LibreOffice prints them, measured in the PDF."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.support.office import require_program
from tests.support.sites import TABLE_5_3, random_load, site_of
from workbook_templates import generate
from xl_surcharge._core.job import Job
from xl_surcharge._workbook.package import build_package

FOLDER = Path(generate.__file__).parent
TEMPLATES = [
    name for name in generate.COMMANDS if name not in ("calc_package_udf.xlsx", "appendix_c_tables.xlsx")
]
JOBS = {
    "long": lambda: Job(site_of(TABLE_5_3, 16), step=0.2),
    "wide": lambda: Job(
        site_of([random_load(np.random.default_rng(seed)) for seed in range(14)], 14),
        entries={"Project": "Main Street"},
    ),
}
# pdftohtml gives whole pixels, so it is asked for ten to a point.
ZOOM = 10
each_package = pytest.mark.parametrize("name", [*TEMPLATES, *JOBS])


@pytest.fixture(scope="module")
def pages(office):
    """For each package, each page's runs of text with their size in points."""
    contents = [(FOLDER / name).read_bytes() for name in TEMPLATES] + [
        build_package(job()) for job in JOBS.values()
    ]
    found = {}
    for name, pdf in zip([*TEMPLATES, *JOBS], office.convert(contents, "pdf"), strict=True):
        command = [
            require_program("pdftohtml"),
            "-xml",
            "-stdout",
            "-i",
            "-zoom",
            str(ZOOM),
            "-noroundcoord",
            pdf,
        ]
        root = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
        points = int(root.find("page").get("width").partition(".")[0]) / (595.3 if "_si." in name else 612)
        sizes = {font.get("id"): float(font.get("size")) / points for font in root.iter("fontspec")}
        found[name] = [
            [("".join(text.itertext()).strip(), sizes[text.get("font")]) for text in page.iter("text")]
            for page in root.iter("page")
        ]
    return found


@each_package
def test_text_is_9_points_and_notes_and_chart_labels_8(pages, name):
    for page in pages[name]:
        assert min(size for text, size in page if text) > 7.9
        small = [text for text, size in page if text and size < 8.9]
        has_chart = any(re.match("Cross-section|Pressure diagram|Plan$", text) for text, _ in page)
        head_and_foot = [
            text for text in small if re.match(r"Project:|Main Street|Page \d|xl-surcharge", text)
        ]
        assert has_chart or len(small) <= len(head_and_foot) + 1, small


@each_package
def test_no_page_is_blank_or_shows_an_error(pages, name):
    for page in pages[name]:
        texts = [text for text, size in page if text and 8.9 < size < 12]
        assert texts
        assert not [text for text in texts if re.search("###|#N/A|#VALUE|#REF|Err:", text)]


def test_every_page_names_the_project(pages):
    assert all(any("Main Street" in text for text, _ in page) for page in pages["wide"])


def test_a_page_of_working_names_the_load_that_it_continues(pages):
    working = [[text for text, _ in page] for page in pages["example_site.xlsx"] if page[1][0] == "Working"]
    assert len(working) > 2
    for texts in working:
        head = next(index for index, text in enumerate(texts) if text.startswith("Project"))
        first = next(filter(None, texts[head + 1 :]))
        assert re.fullmatch(r"Load \d+(, continued)?|Rules|Result", first)


def test_the_manuals_example_takes_five_pages(pages):
    assert len(pages["example_table_5_3.xlsx"]) <= 5


@pytest.mark.parametrize(("name", "count"), [("long", 3), ("wide", 2)])
def test_a_long_or_wide_table_continues_with_its_header(pages, name, count):
    table = [
        [text for text, _ in page] for page in pages[name] if any(text == "Table 5-3" for text, _ in page)
    ]
    assert len(table) == count
    for texts in table:
        assert {"Depth", "Surcharge pressures (psf)"} <= set(texts)
        assert any(re.fullmatch(r"Load \d+|spare", text) for text in texts)
