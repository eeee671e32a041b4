"""Recalculates an .xlsm in LibreOffice, whose Basic runs the workbook's own wrappers against real Python."""

import ast
import contextlib
import socketserver
import subprocess
import threading
from pathlib import Path

import numpy as np
import openpyxl
from pyopenvba import ExcelFile

from tests.support.office import Profile, without_stored_values

_FOR_WINDOWS = ("SurchargeLauncher", "SurchargeSettings", "SurchargeEvents", "SurchargeRepair")
# Converting from the command line would load the workbook with its macros off.
_MACRO = """
Sub Recalculate(source, result, report)
    On Error GoTo done
    Dim book As Object
    opening = Array(Setting("MacroExecutionMode", 4), Setting("Hidden", True))
    Set book = StarDesktop.loadComponentFromURL(ConvertToURL(source), "_blank", 0, opening)
    book.calculateAll()
    book.storeToURL(ConvertToURL(result), Array(Setting("FilterName", "Calc MS Excel 2007 XML")))
    book.close(True)
done:
    Open report For Output As #1
    Print #1, Erl, Error$
    Close #1
    StarDesktop.terminate()
End Sub
"""


def _as_com(value):
    if isinstance(value, list):
        return tuple(map(_as_com, value))
    return float(value) if type(value) is int else value


class _Link(socketserver.StreamRequestHandler):
    disable_nagle_algorithm = True

    def handle(self):
        with contextlib.suppress(ConnectionResetError):
            self._answer_calls()

    def _answer_calls(self):
        while length := self.rfile.read(20).decode("utf-16-le"):
            name, *arguments = ast.literal_eval(self.rfile.read(2 * int(length)).decode("utf-16-le"))
            answer = self.server.python(name, *_as_com(arguments))
            if not isinstance(answer, str):
                answer = ";".join(",".join(map(repr, row)) for row in np.atleast_2d(answer).tolist())
            self.wfile.write(f"{len(answer):010}{answer}".encode("utf-16-le"))


def recalculate_with_python(xlsm, python, folder):
    """The workbook, stripped of its values and recalculated, as an openpyxl workbook of values."""
    source, result, log = (folder / name for name in ("source.xlsm", "result.xlsx", "fault.txt"))
    profile = Profile(folder / "profile", _MACRO)
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Link) as link:
        link.python, link.daemon_threads = python, True
        source.write_bytes(without_stored_values(xlsm))
        with ExcelFile(source) as file:
            stand_in = Path(__file__).with_name("SurchargePython.bas").read_text()
            file.set_module("SurchargePython", stand_in.replace("PORT", str(link.server_address[1])))
            file.set_module("SurchargeHelp", "Public Sub SurchargeOfferHelp()\r\nEnd Sub\r\n")
            for name in _FOR_WINDOWS:
                file.vba_project().delete_module(name)
            file.save()
        threading.Thread(target=link.serve_forever, daemon=True).start()
        try:
            subprocess.run(profile.macro_command("Recalculate", source, result, log), check=True, timeout=900)
        finally:
            link.shutdown()
    assert result.exists(), log.read_text()
    return openpyxl.load_workbook(result, data_only=True)
