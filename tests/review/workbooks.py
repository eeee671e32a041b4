"""Making small workbooks, editing them as no library does, and running the two commands on them."""

import io
import re
from typing import NamedTuple

import xlsxwriter

from xl_surcharge._cli import main
from xl_surcharge._files.package import pack, unpack

SHEET = "xl/worksheets/sheet1.xml"
ADDIN = "file:///C:\\Users\\Public\\AppData\\Roaming\\Microsoft\\AddIns\\xl_surcharge.xlam"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

# Published: the AASHTO practice problem, 640 psf from 4 to 14 ft, at a depth of 4 ft.
PRACTICE, PRACTICE_PSF = "STRIP_SH(640,4,14,4)", 302.7
LOAD_TABLE = {"F1": "Type", "G1": "Q", "H1": "K", "F2": "uniform", "G2": 500, "H2": 0.25}


def workbook(cells, names=(), prepare=None):
    """One sheet, Calc. A formula may come with its stored value, and is an array formula in braces."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Calc")
        for place, content in cells.items():
            formula, stored = content if isinstance(content, tuple) else (content, 0)
            if isinstance(formula, str) and formula.startswith("{="):
                first, *rest = stored if isinstance(stored, list) else [stored]
                sheet.write_array_formula(place if ":" in place else f"{place}:{place}", formula, None, first)
                if rest:
                    top, left = xlsxwriter.utility.xl_cell_to_rowcol(place.split(":")[0])
                    sheet.write_column(top + 1, left, rest)
            elif isinstance(formula, str) and formula.startswith("="):
                sheet.write_formula(place, formula, None, stored)
            else:
                sheet.write(place, formula)
        for name, formula in dict(names).items():
            book.define_name(name, formula)
        if prepare:
            prepare(book, sheet)
    return buffer.getvalue()


def without_the_list(parts):
    """The parts of a submitted copy, but for its sheet of calls as typed."""
    return {name: part for name, part in parts.items() if b"What the long formulas" not in part}


def edited(content, old, new, part=SHEET):
    """With each match of a pattern replaced in one part. There must be one."""
    parts = unpack(content)
    text, count = re.subn(old, new, parts[part].decode(), flags=re.DOTALL)
    assert count, f"{old} is not in {part}"
    return pack(parts | {part: text.encode()}, compress=False)


def with_cell(content, place, value, part=SHEET):
    """With a new constant in a cell that the file has. Nothing is recalculated."""
    if isinstance(value, str):
        new = f' t="inlineStr"><is><t xml:space="preserve">{value}</t></is></c>'
    elif isinstance(value, bool):
        new = f' t="b"><v>{value:d}</v></c>'
    else:
        new = "/>" if value is None else f"><v>{value!r}</v></c>"
    return edited(content, f'<c r="{place}"(?:[^>]*/>|.*?</c>)', f'<c r="{place}"{new}', part)


def with_links(content, *targets):
    """With links to other files, laid out as Excel stores them."""
    parts, references, related, types = unpack(content), "", "", ""
    for number, target in enumerate(targets, 1):
        part = f"externalLinks/externalLink{number}.xml"
        parts[f"xl/{part}"] = (
            '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            f'<externalBook xmlns:r="{_RELATIONSHIPS}" r:id="rId1"><sheetNames><sheetName val="Sheet1"/>'
            "</sheetNames></externalBook></externalLink>"
        ).encode()
        parts[f"xl/externalLinks/_rels/externalLink{number}.xml.rels"] = (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{_RELATIONSHIPS}/externalLinkPath" Target="{target}" '
            'TargetMode="External"/></Relationships>'
        ).encode()
        references += f'<externalReference xmlns:r="{_RELATIONSHIPS}" r:id="link{number}"/>'
        related += f'<Relationship Id="link{number}" Type="{_RELATIONSHIPS}/externalLink" Target="{part}"/>'
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
        types += f'<Override PartName="/xl/{part}" ContentType="{kind}"/>'
    listing = f"</sheets><externalReferences>{references}</externalReferences>"
    content = edited(pack(parts), "</sheets>", listing, "xl/workbook.xml")
    content = edited(content, "(?=</Relationships>)", related, "xl/_rels/workbook.xml.rels")
    return edited(content, "(?=</Types>)", types, "[Content_Types].xml")


class Run(NamedTuple):
    status: int
    out: str
    err: str
    written: bytes | None


class Commands:
    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys

    def submit(self, content, *flags, name="in.xlsx", output="out.xlsx"):
        (self.folder / output).unlink(missing_ok=True)
        return self._run("submit", content, name, "-o", str(self.folder / output), *flags, output=output)

    def submitted(self, content, *flags, **names):
        run = self.submit(content, *flags, **names)
        assert run.status == 0, run.err
        return run.written

    def check(self, content, name="in.xlsx"):
        return self._run("check", content, name)

    def _run(self, command, content, name, *flags, output="none"):
        source, target = self.folder / name, self.folder / output
        source.write_bytes(content)
        self.capsys.readouterr()
        status = main([command, str(source), *flags])
        assert source.read_bytes() == content
        return Run(status, *self.capsys.readouterr(), target.read_bytes() if target.exists() else None)
