"""xl-surcharge submit and check."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._files import progress
from .options import add_command


def add_commands(commands: Any) -> None:
    summary = "copy a workbook with plain Excel formulas in place of the add-in's functions"
    submit = add_command(commands, "submit", summary)
    submit.set_defaults(run=_submit)
    submit.add_argument(
        "workbook", type=Path, metavar="IN", help="an .xlsx or .xlsm file, which is not changed"
    )
    submit.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the copy to write")
    submit.add_argument(
        "--allow-values",
        action="store_true",
        help="turn calls with no plain formula into values, and list them on an added sheet",
    )
    submit.add_argument(
        "--lambda",
        action="store_true",
        dest="keep_calls",
        help="leave the calls as typed, and define the functions inside the copy, for Excel 365 or 2024",
    )
    submit.add_argument("--force", action="store_true", help="replace OUT if it exists")

    summary = "recompute a workbook's surcharge results and compare them with those that it stores"
    check = add_command(commands, "check", summary)
    check.set_defaults(run=_check)
    check.add_argument("workbook", type=Path, metavar="IN", help="an .xlsx or .xlsm file; no macro is run")


@contextmanager
def _working() -> Iterator[None]:
    from .._review.engine.spreadsheet import EngineStopped

    try:
        with progress.shown_on_terminal():
            yield
    except EngineStopped as error:
        raise InputError(str(error)) from None


def _submit(options: argparse.Namespace) -> int:
    from .._files.package import pack, read_parts
    from .._files.writing import require_other_file, require_writable, write_atomically
    from .._review.submit.submission import submit

    source = options.workbook
    output = options.output
    require_other_file(output, source)
    require_writable(output, force=options.force)
    with _working():
        progress.report(f"Reading {source}")
        done = submit(
            read_parts(source),
            str(source),
            output.suffix.lower(),
            allow_values=options.allow_values,
            keep_calls=options.keep_calls,
        )
        write_atomically(output, pack(done.parts), force=options.force)
    print(f"Wrote {output}.", *done.notes, sep="\n")
    return 0


def _check(options: argparse.Namespace) -> int:
    from .._review.check.verify import check

    with _working():
        progress.report(f"Reading {options.workbook}")
        findings = check(options.workbook)
    print(*findings.lines(str(options.workbook)), sep="\n")
    return 0 if findings.is_verified else 1
