"""The add-in file, and workbooks that hold their own wrappers. Building needs neither Excel nor Windows."""

import re
import tempfile
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.cfb import CFB

from .._files.package import MAIN_TYPES, pack, unpack
from .identity import ADDIN_FILE
from .settings import AddinSettings
from .wrappers import CLASS_MODULES, addin_modules, vba_modules

_PROJECT = "xl/vbaProject.bin"
# [MS-OVBA] 2.3.4.1. The version FFFF is no Excel's, so each compiles the source and trusts no cache.
_NOT_COMPILED = bytes.fromhex("CC61 FFFF 00 0000")
_RELATIONSHIPS = "_rels/.rels"
_RIBBON = "customUI/customUI.xml"
_RIBBON_RELATIONSHIP = (
    f'<Relationship Id="ribbon" Target="{_RIBBON}" '
    'Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/>'
).encode()


def build_addin(settings: AddinSettings) -> bytes:
    """An .xlam file."""
    with tempfile.TemporaryDirectory() as folder, ExcelFile.create_new(Path(folder, ADDIN_FILE)) as file:
        file.vba_project().delete_module("Module1")
        parts = _saved_with_modules(file, addin_modules(settings), Path(folder, "built.xlam"))
    # The library's blank add-in names its own author.
    parts["docProps/core.xml"] = re.sub(
        rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1xl-surcharge", parts["docProps/core.xml"]
    )
    parts[_RIBBON] = ribbon_markup()
    end = b"</Relationships>"
    parts[_RELATIONSHIPS] = parts[_RELATIONSHIPS].replace(end, _RIBBON_RELATIONSHIP + end)
    return pack(parts)


def ribbon_markup() -> bytes:
    return Path(__file__).with_name("ribbon.xml").read_bytes()


def has_ribbon(parts: dict[str, bytes]) -> bool:
    """Whether an add-in holds this version's tab, where Excel looks for it."""
    return parts.get(_RIBBON) == ribbon_markup() and _RIBBON.encode() in parts.get(_RELATIONSHIPS, b"")


def with_wrappers(xlsx: bytes) -> bytes:
    """The workbook as an .xlsm file whose cells need no add-in. Stored values and charts stay as they are."""
    parts = unpack(xlsx)
    plain, with_macros = (MAIN_TYPES[suffix].encode() for suffix in (".xlsx", ".xlsm"))
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(plain, with_macros)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "source.xlsm")
        source.write_bytes(pack(parts))
        with ExcelFile(source) as file:
            file.add_vba_project()
            modules = vba_modules(AddinSettings.of_this_python())
            return pack(_saved_with_modules(file, modules, Path(folder, "built.xlsm")))


def _saved_with_modules(file: ExcelFile, modules: dict[str, str], scratch: Path) -> dict[str, bytes]:
    for name, source in modules.items():
        kind = VBAModuleKind.other if name in CLASS_MODULES else VBAModuleKind.standard
        module = file.vba_project().add_module(name, source, kind=kind)
        module.is_private = name in CLASS_MODULES
    file.save(scratch)
    parts = unpack(scratch.read_bytes())
    project = CFB.from_bytes(parts[_PROJECT])
    project.write_stream_in_storage("VBA", "_VBA_PROJECT", _NOT_COMPILED)
    parts[_PROJECT] = project.to_bytes()
    return parts
