"""Recomputing a workbook's results, to compare them with those that it stores."""

import warnings
from pathlib import Path

from ..._files.package import read_parts
from ..._workbook.contents import holds_walls
from ..calls import Calls
from ..definitions import set_aside
from ..xlsx.book import SavedBook
from .elsewhere import other_files_read
from .findings import Findings
from .own_formulas import compare_formulas
from .package.judging import judge_package, rewrite


def check(path: Path) -> Findings:
    parts = read_parts(path)
    findings = Findings()
    with warnings.catch_warnings(record=True) as cautions:
        warnings.simplefilter("default", UserWarning)
        # Writing a large package takes much memory, and so does reading it. So one comes after the other.
        rewritten = rewrite(path, parts) if holds_walls(parts) else None
        book = SavedBook(parts, str(path))
        held = set_aside(book)
        findings.differences += held.faults
        if held.names and not held.faults:
            findings.notes.append("It defines the functions itself, and each is as a release wrote it.")
        calls = Calls(book)
        if rewritten:
            judge_package(rewritten, calls, findings)
        else:
            compare_formulas(calls, findings)
    findings.warnings += dict.fromkeys(str(one.message) for one in cautions if one.category is UserWarning)
    if findings.is_verified:
        findings.unverified += other_files_read(book)
    return findings
