"""Renders the README's pictures again, with LibreOffice and pdftoppm: python -m docs.pictures"""

import subprocess
import tempfile
from pathlib import Path

import openpyxl

from workbook_templates.generate import FUNCTIONS_BOOK, generate
from xl_surcharge._core.job import Job
from xl_surcharge._core.searches import settled
from xl_surcharge._core.site import Site
from xl_surcharge._core.units import US
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._workbook.package import build_package

DOCS = Path(__file__).parent
TITLE_BLOCK = {
    "Project": "Elm Street pump station (a made-up job)",
    "JobNumber": "1042",
    "Revision": "A",
    "WallName": "North wall",
    "Notes": "The outrigger is to stay 9 ft or more from the wall.",
}
# The working starts under the inputs.
WORKING_PAGE = 2


def write_pictured_package(path: Path) -> Path:
    site = Site(read_loads(DOCS / "pictured_loads.csv", US), 16.0, US)
    job = Job(site, entries=TITLE_BLOCK, is_final=True, asks_worst_section=True, spacing=8.0)
    path.write_bytes(build_package(settled(job)))
    return path


def as_pdf(book: Path) -> Path:
    profile = f"-env:UserInstallation={(book.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", book.name]
    subprocess.run(command, cwd=book.parent, check=True, capture_output=True)
    return book.with_suffix(".pdf")


def save_page(pdf: Path, page: int, name: str, *crop: str) -> None:
    command = ["pdftoppm", "-png", "-singlefile", "-r", "90", "-f", str(page), *crop]
    subprocess.run([*command, str(pdf), str(DOCS / name)], check=True)


def keep_stored_values(path: Path, title: str) -> None:
    """Leaves one sheet, with its row and column headings. LibreOffice 7.4 cannot calculate a LAMBDA."""
    book = openpyxl.load_workbook(path, data_only=True)
    book.defined_names.clear()
    for sheet in book.worksheets:
        if sheet.title == title:
            sheet.print_options.headings = True
        else:
            book.remove(sheet)
    book.save(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        package = as_pdf(write_pictured_package(Path(folder) / "wall.xlsx"))
        save_page(package, 1, "summary")
        save_page(package, WORKING_PAGE, "working")
        functions = generate(FUNCTIONS_BOOK, Path(folder))
        keep_stored_values(functions, "Table 5-3")
        save_page(as_pdf(functions), 1, "function", "-y", "25", "-H", "522")
