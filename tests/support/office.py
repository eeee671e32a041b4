"""LibreOffice, with the settings that it is installed with, as the independent judge of formulas."""

import html
import io
import itertools
import os
import re
import shutil
import socket
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

_MOST_SECONDS = 300
_FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "pdf": "calc_pdf_Export"}
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>{}</value></prop></item>
</oor:items>"""
_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
    script:name="Module1" script:language="StarBasic">{}
Function Setting(key, value)
    Dim made As New com.sun.star.beans.PropertyValue
    made.Name = key
    made.Value = value
    Setting = made
End Function
</script:module>"""
_CELL = re.compile(rb'(<c r="([A-Z]+\d+)"[^>]*(?<!/)>)(.*?)</c>', re.DOTALL)
_STORED = re.compile(rb"<v\s*/>|<v[ >].*?</v>", re.DOTALL)


def require_program(name):
    """Its path. A missing program skips the test with a notice, but fails it in CI."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def without_stored_values(content):
    """The workbook with no value stored for any formula, so that a result cannot be an old one."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, _strip_sheet(part) if name.startswith("xl/worksheets/sheet") else part)
    return result.getvalue()


def _strip_sheet(xml):
    in_arrays = {
        f"{openpyxl.utils.get_column_letter(column)}{row}".encode()
        for tag in re.findall(rb'<f [^>]*t="array"[^>]*>', xml)
        for row, column in CellRange(re.search(rb'ref="([^"]+)"', tag)[1].decode()).cells
    }

    def strip(cell):
        if b"<f" not in cell[3] and cell[2] not in in_arrays:
            return cell[0]
        body = _STORED.sub(b"", cell[3]) if b"<f" in cell[3] else b""
        return re.sub(rb' t="\w+"', b"", cell[1]) + body + b"</c>"

    return _CELL.sub(strip, xml)


class Profile:
    """LibreOffice's settings and macros, in a folder of their own. `locale` is as in de-DE."""

    def __init__(self, folder, basic, locale="en-US"):
        self._command = [require_program("soffice"), f"-env:UserInstallation={folder.as_uri()}", "--headless"]
        (folder / "user").mkdir(parents=True)
        (folder / "user" / "registrymodifications.xcu").write_text(_SETTINGS.format(locale))
        # The first start makes the profile's empty module.
        subprocess.run(
            [*self._command, "--terminate_after_init"], check=True, capture_output=True, timeout=_MOST_SECONDS
        )
        module = folder / "user" / "basic" / "Standard" / "Module1.xba"
        module.write_text(_MODULE.format(html.escape(basic, quote=False)))

    def macro_command(self, name, *arguments):
        quoted = ",".join(f'"{argument}"' for argument in arguments)
        return [*self._command, f"macro:///Standard.Module1.{name}({quoted})"]


class Office:
    """One LibreOffice that keeps running, since it takes seconds to start. office.bas is its side."""

    def __init__(self, folder, locale="en-US"):
        self._folder = folder
        self._numbers = itertools.count(1)
        profile = Profile(folder / "profile", Path(__file__).with_suffix(".bas").read_text(), locale)
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.settimeout(_MOST_SECONDS)
            command = profile.macro_command("Serve", folder, listener.getsockname()[1])
            self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
            self._link, _ = listener.accept()
        self._link.settimeout(_MOST_SECONDS)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._link.close()
        self._process.wait(_MOST_SECONDS)

    def ask(self, commands):
        lines = ("\t".join(map(str, fields)) for fields in commands)
        (self._folder / "request").write_text("\n".join(lines), encoding="utf-8")
        (self._folder / "answer").unlink(missing_ok=True)
        self._link.sendall(b"?")
        assert self._link.recv(1), "LibreOffice has ended"
        return (self._folder / "answer").read_text(encoding="utf-8")

    def open(self, content):
        """Returns the number by which later commands know the workbook (bytes)."""
        number, path = self._as_file(content)
        self.ask([("open", number, path)])
        return number

    def saving(self, number, kind):
        """The command that saves a copy of an open workbook, and the path of that copy."""
        path = self._folder / f"{next(self._numbers)}-saved.{kind}"
        return ("save", number, path, _FILTERS[kind]), path

    def convert(self, contents, kind="xlsx"):
        """Each workbook (bytes) as LibreOffice saves it, as a list of paths."""
        paths = []
        for number, source in map(self._as_file, contents):
            paths.append(self._folder / f"{number}-saved.{kind}")
            self.ask([("convert", number, source, paths[-1], _FILTERS[kind])])
        return paths

    def recalculate(self, contents):
        """Each workbook (bytes), stripped and recalculated, as an openpyxl workbook of values."""
        saved = self.convert([without_stored_values(content) for content in contents])
        return [openpyxl.load_workbook(path, data_only=True) for path in saved]

    def _as_file(self, content):
        number = next(self._numbers)
        path = self._folder / f"{number}.xlsx"
        path.write_bytes(content)
        return number, path
