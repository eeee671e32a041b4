"""Runs a built file's VBA in pyOpenVBA's interpreter and model of Excel. Added here is what that lacks:
Windows' own calls, COM's conversions, and cells that call VBA functions."""

import os
import re
import shutil
import warnings
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

from pyopenvba.apps.excel import Application, ExcelApplication, Workbook, Worksheet
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    member,
    method,
)
from pyopenvba.interpreter._objects import MemberSpec

from tests.addin.rig import server as com
from xl_surcharge._addin.build import ribbon_markup
from xl_surcharge._addin.wrappers import CLASS_MODULES

NUM, VALUE, NA, DIV0, SPILL = map(VBAErrorValue, (2036, 2015, 2042, 2007, 2045))

# Values of Application.AutomationSecurity.
MACROS_RUN, TRUST_CENTER_DECIDES = 1, 2
BUTTONS = {one.get("id"): one for one in ElementTree.fromstring(ribbon_markup()).iterfind(".//{*}button")}

_NOT_INTERPRETED = re.compile(r"^\w+ Declare .*$|WithEvents ", re.MULTILINE)
_WINDOWS = """
Public Windows32 As Object
Function GetCurrentDirectoryW(size, buffer)
    buffer = Windows32.Current: GetCurrentDirectoryW = Len(buffer)
End Function
Function SetCurrentDirectoryW(folder): SetCurrentDirectoryW = Windows32.Enter(folder): End Function
Function GetFileAttributesW(file): GetFileAttributesW = Windows32.Attributes(file): End Function
Function LoadLibraryW(file): LoadLibraryW = Windows32.Load(file): End Function
Function XLPyDLLActivateAuto(result, command, mode)
    Dim outcome: outcome = Windows32.Activate(command)
    If IsObject(outcome(0)) Then Set result = outcome(0) Else result = outcome(0): XLPyDLLActivateAuto = 1
End Function
"""


def read_modules(content):
    """Each module's source by name, as oletools reads it. It shares no code with the writer."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        from oletools.olevba import VBA_Parser
    parser = VBA_Parser("built.xlsm", data=content)
    return {name.rsplit(".", 1)[0]: source for _, _, name, source in parser.extract_macros()}


def on_drive(path):
    return "C:" + os.path.splitdrive(path)[1].replace("/", "\\")


def _off_drive(path):
    return path.removeprefix("C:").replace("\\", "/")


def _to_python(value):
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(_to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(_to_python(value.get([row, column])) for column in columns) for row in rows)
    if isinstance(value, VBAErrorValue):
        return com.ERROR_BASE + value.number
    if isinstance(value, VBADate):
        return value.to_datetime()
    if isinstance(value, VBACurrency):
        return Decimal(value)
    assert not isinstance(value, VBAObject), "an object was sent to Python"
    return (
        com.MISSING
        if value is MISSING
        else None
        if value is EMPTY
        else int(value)
        if isinstance(value, VBAInt)
        else value
    )


def _to_vba(value):
    if not isinstance(value, list):
        return EMPTY if value is None else value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=value)
    columns = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=columns)


class Dispatch(VBAObject):
    def __init__(self, server):
        self.server = server

    @method
    def CallUDF(self, *arguments):
        try:
            return _to_vba(self.server.call_udf(*map(_to_python, arguments)))
        except com.ComError as error:
            raise VBARuntimeError(440, str(error)) from None


class Windows(VBAObject):
    """The current folder, and xlwings' DLL, which keeps one server for each command."""

    def __init__(self, folder, server=None):
        self.folder, self.server, self.loaded, self.starts = on_drive(str(folder)), server, [], []

    @method
    def Current(self):
        return self.folder

    @method
    def Enter(self, folder):
        self.folder = folder if os.path.isdir(_off_drive(folder)) else self.folder
        return VBAInt(self.folder == folder, "Long")

    @method
    def Attributes(self, file):
        return VBAInt(0 if os.path.exists(_off_drive(file)) else -1, "Long")

    @method
    def Load(self, file):
        self.loaded += [file] * os.path.exists(_off_drive(file))
        return VBAInt(file in self.loaded, "Long")

    @method
    def Activate(self, command):
        assert self.loaded, "Windows would have searched the current folder for the DLL"
        try:
            if self.server is None or not self.server.is_running:
                self.starts.append((self.folder, command))
                self.server = com.Server(command, _off_drive(self.folder))
        except com.ComError as error:
            return VBAArray([(0, 0)], items=[str(error)])
        return VBAArray([(0, 0)], items=[Dispatch(self.server)])


class IRibbonControl(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, element):
        self.element = element

    @member
    def ID(self):
        return self.element.get("id")

    @member
    def Tag(self):
        return self.element.get("tag", "")


class Excel:
    """One VBA project, and a sheet whose cells call it."""

    def __init__(self, modules, windows, *, is_addin=True):
        self.model = ExcelApplication()
        self.model.application.rig, self.caller, self.help, self.addin = self, VBAErrorValue(2023), {}, None
        self.has_window, self.windows = True, windows
        self.documents, self.picked, self.opened, self.security = "", False, [], MACROS_RUN
        self.book = self.model.add_workbook()
        self.book.is_addin = is_addin
        self.sheet = self.model.sheet(1)
        # Unlike Excel, the model leaves the blanks past the last used cell out of a range's values.
        self.sheet.set_value("Z100", "end")
        for name, source in modules.items():
            if name.startswith("Surcharge"):
                source = re.sub(r"StrPtr\((\w+)\)", r"\1", _NOT_INTERPRETED.sub("", source))
                self.model.add_module(
                    source, name=name, kind="class" if name in CLASS_MODULES else "standard"
                )
        windows_module = self.model.add_module(_WINDOWS, name="WindowsCalls")
        windows_module.initialise()
        windows_module.variables["windows32"].set(windows)

    def load_addin(self, addin):
        self.addin = addin
        book = self.model.add_workbook()
        book.name, book.is_addin = "xl_surcharge.xlam", True
        self.model.activate_workbook(self.book)

    def show(self, content, name, folder=""):
        """Make a workbook active. `content` is the file that holds it as it now stands on screen."""
        book = self.model.add_workbook()
        book.content, book.name, book.path = content, name, str(folder)
        return book

    def press(self, name):
        """Press the ribbon's button of that id, and return the message boxes' texts."""
        button = BUTTONS[name]
        before = len(self.model.dialogs)
        self.model.interpreter.run(button.get("onAction"), [IRibbonControl(button)])
        return [dialog[1] for dialog in self.model.dialogs[before:]]

    def range(self, address):
        return self.sheet.sheet.vba_get("Range", [address])

    def fill(self, corner, rows):
        for down, row in enumerate(rows, 1):
            for across, value in enumerate(row, 1):
                if value is not None:
                    self.range(corner).vba_get("Cells", [down, across]).vba_set("Value", value)

    def call_on_cells(self, name, arguments):
        """Put each argument in cells of its own, and return the formula that calls the function on them."""
        ranges = []
        for position, given in enumerate(arguments):
            rows = given if isinstance(given, tuple) else [[given]]
            top = 10 * position + 1
            self.fill(f"A{top}", rows)
            ranges.append(f"A{top}:{'ABCDE'[len(rows[0]) - 1]}{top + len(rows) - 1}")
        return f"={name}({','.join(ranges)})"

    def evaluate(self, formula):
        """A formula of calls, numbers, text and ranges, as the VBA expression that does the same."""

        def translate(token):
            if token["range"]:
                return f'Range("{token["range"].strip("()")}")'
            return f"CDbl({token[0]})" if token["number"] else token[0]

        block = r"[A-Z]\d*:[A-Z]\d*|\d+:\d+|[A-Z]\d+"
        tokens = (
            rf'"[^"]*"|(?P<range>\b(?:{block})\b|(?<!\w)\((?:{block}),(?:{block})\))|(?P<number>\b\d[\d.]*)'
        )
        return self.model.evaluate(re.sub(tokens, translate, formula.removeprefix("=")))

    def enter(self, address, formula):
        """Put the formula in the cell and calculate it. A result that would spill is only returned."""
        cell = self.caller = self.range(address)
        cell.vba_set("Formula", formula)
        cell.vba_get("Value")
        result = self.evaluate(formula)
        self.caller = VBAErrorValue(2023)
        stored = self.sheet.sheet.cells_[cell.first.top, cell.first.left]
        stored.value, stored.stale = 0.0 if isinstance(result, list) else result, False
        return result

    def why(self, address):
        return self.enter("Z99", f"=SH_WHY({address})")


def _macro_options(application, macro, description, category, hints):
    if not application.rig.has_window:
        raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
    application.rig.help[macro] = (category, description, hints.elements())
    application.rig.book.saved = False


def _run_in_addin(application, macro):
    return application.rig.addin.model.interpreter.run(macro.removeprefix("'xl_surcharge.xlam'!"))


def _pick(application, *_):
    picked = application.rig.picked
    return picked and VBAArray([(1, len(picked))], items=list(map(str, picked)))


def _save_copy(book, file):
    book.copied_to = Path(shutil.copyfile(book.content, file))


def _open(books, file):
    rig = books.application.rig
    rig.opened.append((file, rig.security))


def _add(owner, name, getter, *parameters):
    owner._vba_members[name.lower()] = MemberSpec(name, "method", getter, parameters=parameters)


_add(Application, "Caller", lambda application: application.rig.caller)
_add(Application, "MacroOptions", _macro_options, "Macro", "Description", "Category", "ArgumentDescriptions")
_add(Application, "Run", _run_in_addin, "Macro")
_add(Application, "DefaultFilePath", lambda application: application.rig.documents)
_add(Application, "GetOpenFilename", _pick, "FileFilter", "FilterIndex", "Title", "ButtonText", "MultiSelect")
Application._vba_members["automationsecurity"] = MemberSpec(
    "AutomationSecurity",
    "property",
    lambda application: VBAInt(application.rig.security, "Long"),
    lambda application, value: setattr(application.rig, "security", int(value)),
)
_add(Workbooks, "Open", _open, "Filename")
_add(Workbook, "SaveCopyAs", _save_copy, "Filename")
_add(Workbook, "IsAddin", lambda book: book.is_addin)
_add(Worksheet, "Evaluate", lambda sheet, formula: sheet.book.application.rig.evaluate(formula), "Name")
