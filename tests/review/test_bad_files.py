"""Files that are not workbooks, limits, progress, and fuzzing of the formula and workbook readers."""

import contextlib
import io
import random
import re
import sys
import time
import zipfile

import pytest

from tests.review.workbooks import ADDIN, LOAD_TABLE, PRACTICE, SHEET, edited, with_links, workbook
from xl_surcharge import InputError
from xl_surcharge._files import package, progress
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._review.calls import Calls
from xl_surcharge._review.check.findings import Findings
from xl_surcharge._review.check.own_formulas import compare_formulas
from xl_surcharge._review.submit.submission import submit
from xl_surcharge._review.xlsx.book import SavedBook
from xl_surcharge._review.xlsx.syntax import Kind, parse

GOOD = workbook({"A1": f"={PRACTICE}"})
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
ENTITIES = '<!DOCTYPE w [<!ENTITY a "aaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]><worksheet'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (COMPOUND, "old .xls format"),
        (GOOD[: len(GOOD) // 2], "cut short"),
        (b"", "not an Excel workbook"),
        (b"Type,Q\nstrip,1\n", "not an Excel workbook"),
        (pack({"word/document.xml": b"<a/>"}), "not an Excel workbook"),
        (pack({name: part for name, part in unpack(GOOD).items() if name != SHEET}), "damaged"),
        (edited(GOOD, "</sheetData>.*", ""), "damaged"),
        (edited(GOOD, "<worksheet", ENTITIES), "damaged"),
        (edited(GOOD, "<f>", '<f t="array" ref="A1:XFD1048576">'), "2,000,000 cells, which is the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_clear_message_and_no_output(commands, content, cause):
    for run in (commands.submit(content), commands.check(content)):
        assert (run.status, run.out, run.written, run.err.count("\n")) == (2, "", None, 1)
        assert cause in run.err


def test_the_unpacked_size_is_limited(commands, monkeypatch):
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(buffer := io.BytesIO(GOOD), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/big.bin", bytes(2_000_000))
    for run in (commands.submit(buffer.getvalue()), commands.check(buffer.getvalue())):
        assert (run.status, run.written) == (2, None)
        assert "the limit is 1 MB unpacked" in run.err


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("(" * 5000 + PRACTICE + ")" * 5000, "nested more than 100 deep"),
        ("UNIFORM_SH(1," * 101 + "1" + ")" * 101, "nested more than 100 deep"),
        (PRACTICE + "+1" * 30_000, "longer than 50,000 characters"),
        ("UNIFORM_SH(Loop,1)", "depends on itself"),
    ],
    ids=["brackets", "calls", "length", "names"],
)
def test_formulas_are_limited(commands, formula, cause):
    source = workbook({"A1": f"={formula}"}, {"Loop": "=Loop+Loop"})
    submitted, checked = commands.submit(source, "--allow-values"), commands.check(source)
    assert (submitted.status, submitted.written) == (2, None)
    assert checked.status in (1, 2)
    assert cause in submitted.err
    assert cause in checked.out + checked.err


def test_lack_of_memory_is_one_message(commands, monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr(package, "unpack", run_out)
    for run in (commands.submit(GOOD), commands.check(GOOD)):
        assert (run.status, run.out, run.written, run.err.count("\n")) == (2, "", None, 1)
        assert "not enough memory" in run.err


def test_nesting_up_to_the_limit_is_read(commands):
    source = workbook({"A1": ("=" + "-UNIFORM_SH(1,-" * 99 + "-1" + ")" * 99, -1)})
    assert commands.check(source).status == 0
    assert "Excel's limit" in commands.submit(source).err


@pytest.mark.parametrize("command", ["submit", "check"])
def test_slow_work_shows_progress_on_a_terminal(commands, monkeypatch, command):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def report_and_wait(stage):
        report(stage)
        deadline = time.monotonic() + 10
        while stage not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)

    report, terminal = progress.report, Terminal()
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "report", report_and_wait)
    monkeypatch.setattr(sys, "stderr", terminal)
    getattr(commands, command)(GOOD)
    assert "Sheet Calc, formula 1 of 1" in terminal.getvalue()


FUZZED = 500
PIECES = [
    *"+-*/^&=<>%(),;{}:@#!'\"[] $.",
    *("A1", "$B$2", "A1:A3", "A:A", "2:2", "XFD1048576", "A9999999", "Calc!", "'a b'!", "[1]!", "Loads[Q]"),
    *("1", "1e999", "0", '"si"', '""', "TRUE", "#REF!", "#N/A", "Depth", "{1,2;3,4}", "é", "F1:H2", "[@Q]"),
]
CALLED = (
    "STRIP_SH UNIFORM_SH TOTAL_SH SH_WHY K_PASSIVE MIN_SURCHARGE IF IFERROR CHOOSE INDEX OFFSET INDIRECT "
    "ROW ROWS SUM LET SINGLE ANCHORARRAY VLOOKUP TRANSPOSE ROUND FOO MAP LAMBDA REDUCE"
)


def random_formula(generator, depth=3):
    if depth == 0 or generator.random() < 0.25:
        return generator.choice(PIECES[23:] if generator.random() < 0.95 else PIECES)
    arguments = [random_formula(generator, depth - 1) for _ in range(generator.randint(0, 4))]
    if generator.random() < 0.25:
        return generator.choice("+-^&=: ").join(arguments)
    return f"{generator.choice(CALLED.split())}({','.join(arguments)})"


def survives(parts, *, may_be_damaged=True):
    """The copy, if submit gave one. It must be readable, and only InputError may stop either command."""
    with contextlib.suppress(InputError):
        compare_formulas(Calls(SavedBook(parts, "fuzzed")), Findings())
    try:
        copy = submit(parts, "fuzzed", ".xlsx", allow_values=True).parts
    except InputError as error:
        if "damaged" in str(error) and not may_be_damaged:
            raise
        return None
    return SavedBook(copy, "copy")


def test_fuzzed_text_is_a_tree_over_its_own_characters_or_an_input_error():
    generator, read = random.Random(1), 0
    for _ in range(20_000):
        text = "".join(generator.choices([*PIECES, "SUM("], k=generator.randint(0, 7)))
        try:
            tree = parse(text)
        except InputError:
            continue
        read += 1
        assert text[tree.start : tree.end] == text.strip()
    assert read > 500


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_fuzzed_formulas_leave_no_call_behind():
    generator, written = random.Random(2), 0
    base = unpack(
        workbook(LOAD_TABLE | {"A1": 4, "A2": "5", "B2": "si", "D3": "=HERE"}, {"Depth": "=Calc!$A$1:$A$2"})
    )
    for _ in range(FUZZED):
        formula = generator.choice(["UNIFORM_SH(1,{})", "{}+ALT_TRAFFIC_SH()"]).format(
            random_formula(generator)
        )
        text = formula.replace("&", "&amp;").replace("<", "&lt;").replace("]]>", "]]&gt;")
        tag = generator.choice(["<f>", '<f t="array" ref="D3:E4">'])
        if copy := survives(
            base | {SHEET: base[SHEET].replace(b"<f>HERE", (tag + text).encode())}, may_be_damaged=False
        ):
            written += 1
            for left in copy.sheet("Calc").formulas:
                calls = [
                    node for node in parse(left.text).walk() if node.kind is Kind.CALL and not node.prefix
                ]
                assert not [node for node in calls if re.fullmatch("(STRIP|UNIFORM)_SH", node.text)], formula
    assert written > FUZZED / 4


def test_fuzzed_parts():
    def add_table(book, sheet):
        sheet.add_table(
            "F1:H2", {"name": "Loads", "columns": [{"header": name} for name in ("Type", "Q", "K")]}
        )
        sheet.data_validation("A1", {"validate": "custom", "value": "=UNIFORM_SH(A1,1)>0"})

    cells = {"A1": 4, "B1": "=[1]!STRIP_SH(640,4,14,Depth)", "B2:B3": "{=TOTAL_SH(Loads[#All],10,{1;2})}"}
    source = workbook(LOAD_TABLE | cells, {"Calc!Depth": "=Calc!$A$1"}, add_table)
    base = unpack(with_links(source, ADDIN, "other.xlsx"))
    names = [name for name in base if not re.search("theme|docProps", name)] + [SHEET] * 6
    generator, outcomes = random.Random(3), set()
    for _ in range(FUZZED):
        name = generator.choice(names)
        pattern = generator.choice(
            [rb'(?<==")[^"]*', rb' [\w:]+="[^"]*"', rb"<\w[^<>]*/>", rb"(?<=>)[^<]*", rb"."]
        )
        found = list(re.finditer(pattern, base[name]))
        start, end = generator.choice(found).span() if found else (0, len(base[name]))
        new = generator.choice(
            [b"", b"", b"-1", b"0", b"9" * 30, b"A0", b"nan", b"shared", b"s", b"\xff", b"<f/>"]
        )
        parts = base | {name: base[name][:start] + new + base[name][end:]}
        if generator.random() < 0.03:
            del parts[name]
        outcomes.add(survives(parts) is None)
    assert outcomes == {True, False}
