"""A workbook as LibreOffice prints it."""

import subprocess

from tests.support.office import require_program


def printed(office, path):
    """The text of each page."""
    (pdf,) = office.convert([path.read_bytes()], "pdf")
    command = [require_program("pdftotext"), "-layout", pdf, "-"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\f")[:-1]
